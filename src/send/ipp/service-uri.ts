// Addresses that name a DNS-SD service in place of a host, as those in CUPS's lists of devices do.
import { Buffer } from "node:buffer";
import { ArgumentError, show } from "../../base/errors.ts";
import { unescaped, withoutLogin } from "./endpoint.ts";
import type { ServiceName } from "./services.ts";

export interface ServiceUri extends ServiceName {
  /** "USER:PASSWORD@", or empty. */
  readonly login: string;
  /** An ipps:// address demands TLS, whichever service it names. */
  readonly isSecure: boolean;
  /** The printer's own, in lower case, if the address gives it. */
  readonly uuid: string | undefined;
}

/** A name may hold an @ too. So only what has a colon before it is a login. */
const SERVICE_URI = /^(?:(dnssd|ipps?):\/\/([^/@]*:[^/]*@)?)?([^/]+)\._(ipps?)\._tcp\.local\.?(?::\d+)?([/?].*)?$/i;
const LABEL_BYTES = 63;

/**
 * Gives nothing for an ordinary URI or name.
 *
 * @throws {ArgumentError} If it is a dnssd:// address that Platen cannot use.
 */
export function parseServiceUri(text: string): ServiceUri | undefined {
  const [, protocol = "", login = "", instance, service, rest = ""] = SERVICE_URI.exec(text) ?? [];
  if (!instance && !/^dnssd:\/\//i.test(text)) return undefined;
  const name = instance && (protocol ? unescaped(instance) : instance);
  if (!name || Buffer.byteLength(name) > LABEL_BYTES) {
    throw new ArgumentError(
      "invalid-option",
      `${show(withoutLogin(text))} is not an IPP service on the local network. Give one such as ` +
        `"dnssd://Office%20Laser._ipps._tcp.local/", whose name has at most ${LABEL_BYTES} bytes.`,
    );
  }
  const scheme = service.toLowerCase() as ServiceName["scheme"];
  const isSecure = scheme === "ipps" || protocol.toLowerCase() === "ipps";
  return { name, scheme, login, isSecure, uuid: /[?&]uuid=([^&]+)/i.exec(rest)?.[1].toLowerCase() };
}
