// Spares a printer the same long question before each job.
import { unlessAborted } from "../../base/abort.ts";
import { BoundedCache } from "../../base/cache.ts";
import { type Capabilities, readCapabilities } from "./capabilities.ts";
import { type ClientOptions, IppClient } from "./client.ts";

/** Where a printer is. */
export interface Target {
  readonly uri: string;
  /** Its name, if it was found by a search. */
  readonly name?: string;
  readonly address?: string;
  readonly socketPath?: string;
  /** Where it is also announced without TLS. */
  readonly plainUri?: string;
}

interface Entry {
  readonly capabilities: Promise<Capabilities>;
  /** The signal of the caller that asked. */
  readonly signal: AbortSignal | undefined;
  expires: number;
}

/** In milliseconds. It is short, since the loaded paper is among the capabilities. */
const LIFETIME = 30_000;
/** About what a printer's capabilities take. */
const PRINTER_BYTES = 2 ** 16;

const entries = new BoundedCache<string, Entry>(64 * PRINTER_BYTES);

const keyOf = ({ uri, address, socketPath }: Target): string => JSON.stringify([uri, address, socketPath]);

export function clientFor({ uri, address, socketPath, plainUri }: Target, options: ClientOptions = {}): IppClient {
  const { signal, timeout, credentials, allowPlaintext, trustCertificate, user, pin } = options;
  const login = { credentials, allowPlaintext, trustCertificate, user, pin };
  return new IppClient(uri, { address, socketPath, plainUri, signal, timeout, ...login });
}

/** Callers that ask at the same time share one request. Failures are not kept. */
export async function cachedCapabilities(target: Target, options: ClientOptions = {}): Promise<Capabilities> {
  const key = keyOf(target);
  const known = entries.get(key);
  const { signal } = options;
  if (known && known.expires > Date.now() && options.trustCertificate === undefined) {
    try {
      return await unlessAborted(known.capabilities, signal);
    } catch (error) {
      // Another caller's abort is no failure of this one's.
      if (signal?.aborted || !known.signal?.aborted) throw error;
      return cachedCapabilities(target, options);
    }
  }
  const capabilities = clientFor(target, options).getPrinterAttributes().then(readCapabilities);
  const entry: Entry = { capabilities, signal, expires: Infinity };
  entries.set(key, entry, PRINTER_BYTES);
  capabilities.then(() => {
    entry.expires = Date.now() + LIFETIME;
  }, () => {
    entry.expires = 0;
  });
  return capabilities;
}

export function forgetCapabilities(target: Target): void {
  entries.delete(keyOf(target));
}
