// Moves a connection to TLS within HTTP (RFC 2817), as CUPS does when a printer answers 426.
import type { Duplex } from "node:stream";
import type { Endpoint } from "./endpoint.ts";
import { requestHead } from "./http-head.ts";
import { HttpReader, SWITCHING_PROTOCOLS } from "./http-reader.ts";

/** The printer does not upgrade. It may still take TLS from a connection's first byte. */
export class UpgradeRefusal extends Error {}

/** The handshake comes next. */
export async function askToUpgrade(plain: Duplex, endpoint: Endpoint): Promise<void> {
  const reader = new HttpReader(plain);
  // This list is the one that printers know from CUPS. The handshake negotiates the version.
  plain.write(requestHead(endpoint, "OPTIONS *", { Connection: "Upgrade", Upgrade: "TLS/1.2,TLS/1.1,TLS/1.0" }));
  const head = await reader.head().catch(() => undefined);
  reader.release();
  if (head?.status !== SWITCHING_PROTOCOLS) throw new UpgradeRefusal();
}

/** Reads the answer to the request itself, which comes after the handshake. */
export async function finishUpgrade(secure: Duplex): Promise<void> {
  const reader = new HttpReader(secure);
  const head = await reader.head();
  // CUPS's reference printer announces chunks here, and sends none.
  if (head.fields.has("content-length") && !head.fields.has("transfer-encoding")) await reader.body(head);
  reader.release();
}
