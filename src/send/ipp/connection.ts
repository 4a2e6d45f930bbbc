// Opens a socket to a printer, plain or over TLS.
import { connect, isIP } from "node:net";
import type { Duplex } from "node:stream";
import { PrinterError } from "../../base/errors.ts";
import { unlessAborted } from "../../base/abort.ts";
import { causeOf, codeOf } from "../../host/system-error.ts";
import type { Endpoint } from "./endpoint.ts";
import { handshakeError } from "./handshake-error.ts";
import { connectInZone } from "./link-local.ts";
import { askToUpgrade, finishUpgrade } from "./upgrade.ts";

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
  /**
   * Where the printer is also announced without TLS. It is named if the handshake fails, and never used. With `false`,
   * no way without TLS is suggested.
   */
  readonly plainUri?: string | false;
  /** Whether a plain connection moves to TLS within HTTP before it is used. */
  readonly upgrades?: boolean;
}

export const DEFAULT_TIMEOUT = 20_000;

const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: "it refused the connection",
  ENOTFOUND: "its host name is not known",
  EAI_AGAIN: "its host name cannot be looked up",
  EHOSTUNREACH: "there is no route to it",
  ENETUNREACH: "there is no route to its network",
  ENOENT: "its socket does not exist",
  NotCapable: "Deno needs --allow-net, and for an IPv6 zone --allow-sys",
};

/** @throws {UpgradeRefusal} If it was to upgrade, and the printer does not. */
export async function openConnection(endpoint: Endpoint, options: ConnectionOptions): Promise<Duplex> {
  const { signal, timeout = DEFAULT_TIMEOUT, plainUri } = options;
  const { uri, isSecure } = endpoint;
  const upgrades = options.upgrades && !isSecure;
  const tls = isSecure || upgrades ? await import("node:tls") : undefined;
  const host = endpoint.host.replace(/^\[|\]$/g, "");
  signal?.throwIfAborted();
  const plain = dial(host, endpoint, options);
  let socket = plain;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(timeoutError(uri, timeout)), timeout);
  });
  const withDeadline = (step: Promise<void>): Promise<void> => unlessAborted(Promise.race([step, late]), signal);
  try {
    await withDeadline(eventOf(plain, "connect", (cause) => unreachableError(uri, cause)));
    if (!tls) return plain;
    if (upgrades) await withDeadline(askToUpgrade(plain, endpoint));
    const failure = (cause: unknown): PrinterError => handshakeError(endpoint, cause, plainUri);
    const secure = tls.connect({ socket: plain, servername: isIP(host) ? undefined : host, rejectUnauthorized: false });
    socket = secure.once("close", () => plain.destroy());
    await withDeadline(eventOf(secure, "secureConnect", failure));
    const { raw } = secure.getPeerCertificate();
    if (!raw) throw failure("it showed no certificate");
    if (upgrades) await withDeadline(finishUpgrade(secure).catch((cause) => Promise.reject(failure(cause))));
    const { checkCertificate } = await import("./trust.ts");
    await checkCertificate(endpoint, raw, options.trustCertificate);
    return secure;
  } catch (error) {
    socket.destroy();
    plain.destroy();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

function dial(host: string, { uri, port, zone }: Endpoint, { address, socketPath }: ConnectionOptions): Duplex {
  if (socketPath) return connect({ path: socketPath });
  const [place, ownZone = zone] = address?.split("%") ?? [host];
  if (!ownZone) return connect({ host: place, port, autoSelectFamily: true }).setNoDelay(true);
  try {
    return connectInZone(place, ownZone, port);
  } catch (cause) {
    throw unreachableError(uri, cause);
  }
}

/** It goes on listening for errors, since one that nobody hears would end the process. */
function eventOf(socket: Duplex, event: string, failure: (cause: unknown) => Error): Promise<void> {
  return new Promise((resolve, reject) => socket.once(event, resolve).on("error", (cause) => reject(failure(cause))));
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
