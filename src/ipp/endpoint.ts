// A printer's URI, taken apart.
import { ArgumentError, show } from "../errors.ts";

/** Who to log in as, at a printer that asks. */
export interface Credentials {
  /** The user's name. Jobs are sent under it too. */
  readonly username: string;
  /** It never appears in a message. */
  readonly password: string;
}

export interface Endpoint {
  /** Without credentials, so it is safe to show and to send. */
  readonly uri: string;
  /** An IPv6 address has its brackets. */
  readonly host: string;
  readonly port: number;
  readonly path: string;
  readonly isSecure: boolean;
  readonly credentials: Credentials | undefined;
}

const IPP_PORT = 631;

export function toEndpoint(uri: string): Endpoint {
  const url = URL.canParse(uri) ? new URL(uri) : undefined;
  if (!url?.hostname || !/^ipps?:$/.test(url.protocol)) {
    throw new ArgumentError(
      "invalid-option",
      `${show(uri.replace(/^(\w+:\/\/)?.*@/s, "$1"))} is not a printer's URI. Give one such as ` +
        '"ipp://192.168.1.20/ipp/print", and percent-encode any password in it.',
    );
  }
  const path = (url.pathname || "/") + url.search;
  return {
    uri: `${url.protocol}//${url.host}${path}`,
    host: url.hostname.toLowerCase().replace(/\.$/, ""),
    port: Number(url.port || IPP_PORT),
    path,
    isSecure: url.protocol === "ipps:",
    credentials: url.username ? { username: unescaped(url.username), password: unescaped(url.password) } : undefined,
  };
}

/** A stray percent sign stands for itself. */
function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
