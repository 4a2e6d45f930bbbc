// Says why TLS could not be set up, and what may work.
import process from "node:process";
import { PrinterError } from "../../base/errors.ts";
import { causeOf, codeOf } from "../../host/system-error.ts";
import type { Endpoint } from "./endpoint.ts";

/** No signer is asked for. So Deno says this only if it cannot use the certificate to check the handshake. */
const UNUSABLE_CERTIFICATE = /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY)|CERT_SIGNATURE/;

/** `plainUri` is where the printer is announced without TLS. */
export function handshakeError(endpoint: Endpoint, cause: unknown, plainUri?: string | false): PrinterError {
  const why = UNUSABLE_CERTIFICATE.test(codeOf(cause))
    ? "its certificate's key cannot be used, as when an RSA key has under 2048 bits"
    : causeOf(cause).trim();
  const sentences = [
    `The TLS handshake with ${endpoint.uri} failed: ${why}.`,
    "The printer may have only an old TLS, or none.",
    ...process.versions.deno ? ["Node takes older ciphers and keys than Deno, so Platen may work there."] : [],
    `Update its firmware or renew its certificate${plainWay(endpoint, plainUri)}.`,
  ];
  return new PrinterError("tls-failed", sentences.join(" "), { cause });
}

function plainWay({ uri, port, isSecure }: Endpoint, plainUri?: string | false): string {
  // The printer itself has asked for TLS, or a secret needs it.
  if (!isSecure || plainUri === false) return "";
  const start = ", or on a network that you trust";
  if (plainUri) return `${start} use its address without TLS, ${plainUri}`;
  const guess = uri.replace("ipps:", "ipp:");
  return `${start} try it without TLS, as ${port === 443 ? guess.replace(":443/", ":631/") : guess}`;
}
