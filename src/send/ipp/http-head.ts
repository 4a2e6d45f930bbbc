// The head of an HTTP request.
import { Buffer } from "node:buffer";
import type { Endpoint } from "./endpoint.ts";

/** `start` is the method and its target. The fields' characters stand for bytes. */
export function requestHead({ host, port }: Endpoint, start: string, own: Record<string, string>): Uint8Array {
  const fields = {
    // CUPS refuses any other name on a loopback connection.
    Host: `${host === "127.0.0.1" || host === "[::1]" ? "localhost" : host}:${port}`,
    "User-Agent": "Platen",
    ...own,
  };
  const lines = Object.entries(fields).map(([name, value]) => `${name}: ${value}\r\n`);
  return Buffer.from(`${start} HTTP/1.1\r\n${lines.join("")}\r\n`, "latin1");
}
