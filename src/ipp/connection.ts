// Opens a socket to a printer, plain or over TLS.
import { connect, isIP, type Socket } from "node:net";
import { PrinterError } from "../errors.ts";
import { unlessAborted } from "../io/streams.ts";
import { causeOf, codeOf } from "../io/system-error.ts";
import type { Endpoint } from "./endpoint.ts";

export interface ConnectionOptions {
  readonly signal?: AbortSignal;
  /** In milliseconds: how long the printer may stay silent. */
  readonly timeout?: number;
  /** Connects here in place of the URI's host, which the system may be unable to resolve. */
  readonly address?: string;
  /** Connects to this Unix socket in place of the URI's host. */
  readonly socketPath?: string;
  /** The SHA-256 fingerprint of the certificate to trust from now on. */
  readonly trustCertificate?: string;
}

export const DEFAULT_TIMEOUT = 20_000;

const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: "it refused the connection",
  ENOTFOUND: "its host name is not known",
  EAI_AGAIN: "its host name cannot be looked up",
  EHOSTUNREACH: "there is no route to it",
  ENETUNREACH: "there is no route to its network",
  ENOENT: "its socket does not exist",
};

export async function openConnection(endpoint: Endpoint, options: ConnectionOptions): Promise<Socket> {
  const { signal, timeout = DEFAULT_TIMEOUT, address, socketPath } = options;
  const { uri, port, isSecure } = endpoint;
  const tls = isSecure ? await import("node:tls") : undefined;
  const host = endpoint.host.replace(/^\[|\]$/g, "");
  signal?.throwIfAborted();
  const place = socketPath ? { path: socketPath } : { host: address ?? host, port, autoSelectFamily: true };
  const secure = tls?.connect({ ...place, servername: isIP(host) ? undefined : host, rejectUnauthorized: false });
  const socket = secure ?? connect(place);
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isReached = false;
  const opened = new Promise<void>((resolve, reject) => {
    timer = setTimeout(() => reject(timeoutError(uri, timeout)), timeout);
    socket.once("connect", () => {
      isReached = true;
    }).once(secure ? "secureConnect" : "connect", resolve);
    socket.on("error", (cause) => reject(isReached ? handshakeError(uri, cause) : unreachableError(uri, cause)));
  });
  try {
    await unlessAborted(opened, signal);
    if (secure) {
      const { checkCertificate } = await import("./trust.ts");
      const { raw } = secure.getPeerCertificate();
      if (!raw) throw handshakeError(uri, "it showed no certificate");
      await checkCertificate(endpoint, raw, options.trustCertificate);
    }
    return socket.setNoDelay(true);
  } catch (error) {
    socket.destroy();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

export function timeoutError(uri: string, timeout: number, more = ""): PrinterError {
  const message = `The printer at ${uri} did not answer within ${timeout / 1000} s. ${more}` +
    "Check that it is awake, or raise the timeout.";
  return new PrinterError("printer-timeout", message);
}

function unreachableError(uri: string, cause: unknown): PrinterError {
  const message = `Cannot reach the printer at ${uri}: ${CAUSES[codeOf(cause)] ?? causeOf(cause)}. ` +
    "Check that it is switched on, and that the address is right.";
  return new PrinterError("printer-unreachable", message, { cause });
}

function handshakeError(uri: string, cause: unknown): PrinterError {
  const message = `The TLS handshake with ${uri} failed: ${causeOf(cause).trim()}. The printer may have only an old ` +
    "TLS, or none. Update its firmware, or on a network that you trust use ipp:// in place of ipps://.";
  return new PrinterError("tls-failed", message, { cause });
}
