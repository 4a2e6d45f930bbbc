// Finds a way to a printer on which a password or a PIN is safe from listeners.
import { lookup } from "node:dns/promises";
import { isIP } from "node:net";
import { PrinterError } from "../../base/errors.ts";
import type { AttributeReader } from "./attribute-reader.ts";
import { type ConnectionOptions, openConnection } from "./connection.ts";
import { type Endpoint, toEndpoint } from "./endpoint.ts";

export interface Route {
  readonly endpoint: Endpoint;
  /** Whether a plain connection moves to TLS within HTTP. */
  readonly upgrades?: boolean;
}

export const LOOPBACK: RegExp = /^(::1$|(::ffff:)?127\.)/i;

export function listsTls(printer: AttributeReader | undefined): boolean {
  return printer !== undefined && (
    printer.keywords("uri-security-supported").some((word) => /^(tls|ssl3)$/.test(word)) ||
    printer.keywords("printer-uri-supported").some((uri) => /^(ipps|https):/.test(uri))
  );
}

/**
 * `printer` is what it says of itself, if it says anything without a login. One that lists no TLS is still tried, since
 * CUPS lists it only to those who already use it.
 *
 * @throws {PrinterError} If the TLS that it lists fails, or it has none and the secret would leave this machine.
 */
export async function routeForSecrets(
  plain: Endpoint,
  printer: AttributeReader | undefined,
  options: ConnectionOptions & { readonly allowPlaintext?: boolean },
): Promise<Route> {
  const isListed = listsTls(printer);
  const isLocal = await isLoopback(options.address ?? plain.host);
  if (isLocal && printer && !isListed) return { endpoint: plain };
  const failures: unknown[] = [];
  for (const route of routesTo(plain, printer)) {
    try {
      (await openConnection(route.endpoint, { ...options, upgrades: route.upgrades, plainUri: false })).destroy();
      return route;
    } catch (error) {
      options.signal?.throwIfAborted();
      if (error instanceof PrinterError && error.code === "certificate-changed") throw error;
      failures.push(error);
    }
  }
  const cause = failures.find((error) => error instanceof PrinterError);
  if (isListed) {
    const message = `The printer at ${plain.uri} offers TLS, which fails, so the password or PIN was not sent. `;
    throw new PrinterError("tls-failed", message + cause?.message, { cause });
  }
  if (isLocal || options.allowPlaintext) return { endpoint: plain };
  const message = `The printer at ${plain.uri} has no TLS, so others on the network could read the password or PIN. ` +
    "It was not sent. Turn on TLS at the printer, or on a network that you trust give allowPlaintext " +
    "(--allow-plaintext).";
  throw new PrinterError("tls-required", message, { cause });
}

/** The host is always the one that was reached. That in a printer's own URIs may be another's, or none at all. */
function routesTo(plain: Endpoint, printer: AttributeReader | undefined): Route[] {
  const at = ({ port, path }: Endpoint): Route => {
    const host = /^ipp:\/\/(\[[^\]]*\]|[^:/]*)/.exec(plain.uri)![1];
    return { endpoint: toEndpoint(`ipps://${host}:${port}${path}`) };
  };
  const own = (printer?.texts("printer-uri-supported") ?? []).flatMap((uri) => {
    try {
      return toEndpoint(uri);
    } catch {
      return [];
    }
  });
  // Of several queues or paths, the job must stay with the one that was asked for.
  const isListed = own.some(({ isSecure, port, path }) => !isSecure && port === plain.port && path === plain.path);
  const listed = own.filter(({ isSecure }) => isSecure).map((secure) =>
    isListed ? secure : { ...secure, path: plain.path }
  );
  const upgrade = { endpoint: plain, upgrades: true };
  // A printer that does not list the port that we reached is behind a forwarder, and its other ports may be too.
  return isListed ? [...listed.map(at), upgrade, at(plain)] : [upgrade, at(plain), ...listed.map(at)];
}

async function isLoopback(host: string): Promise<boolean> {
  const bare = host.replace(/^\[|\]$/g, "");
  const found = isIP(bare) ? [{ address: bare }] : await lookup(bare, { all: true }).catch(() => []);
  return found.length > 0 && found.every(({ address }) => LOOPBACK.test(address));
}
