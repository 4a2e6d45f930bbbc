// A printer's URI, taken apart.
import { isIPv6 } from "node:net";
import { ArgumentError, show } from "../../base/errors.ts";
import type { Credentials } from "../../options/printer.ts";

export interface Endpoint {
  /** Without credentials, so it is safe to show and to send. */
  readonly uri: string;
  /** An IPv6 address has its brackets. */
  readonly host: string;
  /** The interface that a link-local IPv6 address is on, by name or by number. */
  readonly zone: string | undefined;
  readonly port: number;
  readonly path: string;
  readonly isSecure: boolean;
  readonly credentials: Credentials | undefined;
}

const SCHEMES = new Map([
  ["ipp:", { isSecure: false, port: 631 }],
  ["ipps:", { isSecure: true, port: 631 }],
  ["http:", { isSecure: false, port: 80 }],
  ["https:", { isSecure: true, port: 443 }],
]);
/** `URL` takes no zone. They are written [fe80::1%eth0], [fe80::1%25eth0], or by CUPS [v1.fe80::1+eth0]. */
const ZONED = /^(\w+:\/\/(?:[^/]*@)?)\[(?:v1\.)?([\da-f:.]+)(?:%25|%|\+)([\w.~%-]+)\]/i;

/** An http:// or https:// URI becomes the ipp:// or ipps:// one of the same port. */
export function toEndpoint(uri: string): Endpoint {
  const zone = ZONED.exec(uri)?.[3];
  const bare = withoutZone(uri);
  const url = URL.canParse(bare) ? new URL(bare) : undefined;
  const scheme = url && SCHEMES.get(url.protocol);
  if (!url?.hostname || !scheme) {
    throw new ArgumentError(
      "invalid-option",
      `${show(withoutLogin(uri))} is not a printer's URI. Give one such as ` +
        '"ipp://192.168.1.20/ipp/print", and percent-encode any password in it.',
    );
  }
  const { isSecure } = scheme;
  const port = Number(url.port || scheme.port);
  const path = (url.pathname || "/") + url.search;
  const host = zone ? url.hostname.replace("]", `%25${zone}]`) : url.hostname;
  const shownPort = url.port || url.protocol.startsWith("http") ? `:${port}` : "";
  return {
    uri: `${isSecure ? "ipps" : "ipp"}://${host}${shownPort}${path}`,
    host: url.hostname.toLowerCase().replace(/\.$/, ""),
    zone: zone && unescaped(zone),
    port,
    path,
    isSecure,
    credentials: url.username ? { username: unescaped(url.username), password: unescaped(url.password) } : undefined,
  };
}

/** A zone means nothing to another machine. */
export function withoutZone(uri: string): string {
  return uri.replace(ZONED, "$1[$2]");
}

/** For a message about a URI that may be damaged. */
export function withoutLogin(uri: string): string {
  return uri.replace(/^(\w+:\/\/)?.*@/s, "$1");
}

/** An IP address as the host of a URI. Anything else stays as it is. */
export function asHost(address: string): string {
  const [bare, zone] = address.split("%");
  return isIPv6(bare) ? `[${bare}${zone ? `%25${encodeURIComponent(zone)}` : ""}]` : address;
}

/** A stray percent sign stands for itself. */
export function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
