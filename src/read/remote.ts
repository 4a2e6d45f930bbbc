// Remote files, within a job's limits of size and time.
import { unlessAborted } from "../base/abort.ts";
import { joinBytes } from "../base/bytes.ts";
import { jobLimits, limitError } from "../base/limits.ts";
import type { Fetch } from "../options/fetch.ts";

/** Each URL is fetched once. For one that cannot be had, it gives the reason. */
export function remoteFiles(
  fetch: Fetch,
  stop: AbortSignal | undefined,
): (url: string) => Promise<Uint8Array | string> {
  const known = new Map<string, Promise<Uint8Array | string>>();
  let bytes = 0;
  let milliseconds = 0;
  const get = async (href: string): Promise<Uint8Array | string> => {
    const url = URL.parse(href);
    if (!url) return "that is no URL";
    const own = new AbortController();
    const start = performance.now();
    const timer = setTimeout(
      () => own.abort(limitError("remoteSeconds", `Fetching ${url.origin} takes too long`)),
      1000 * jobLimits().remoteSeconds - milliseconds,
    );
    const signal = AbortSignal.any([own.signal, ...stop ? [stop] : []]);
    const count = (length: number): void => {
      bytes += length;
      if (bytes > jobLimits().remoteBytes) {
        own.abort(limitError("remoteBytes", `With a file from ${url.origin}, the remote files are too large`));
      }
      signal.throwIfAborted();
    };
    try {
      return await unlessAborted(bytesOf(async () => await fetch(url, { signal }), count), signal);
    } catch (error) {
      signal.throwIfAborted();
      const { message, cause } = error as Error;
      return `${message ?? error}${cause instanceof Error ? ` (${cause.message})` : ""}`.replace(/\.$/, "");
    } finally {
      clearTimeout(timer);
      milliseconds += performance.now() - start;
    }
  };
  return (href) => {
    if (!known.has(href)) known.set(href, get(href));
    return known.get(href)!;
  };
}

async function bytesOf(
  fetch: () => Promise<Awaited<ReturnType<Fetch>>>,
  count: (length: number) => void,
): Promise<Uint8Array | string> {
  const got = await fetch();
  if (got instanceof Uint8Array || got instanceof ArrayBuffer) {
    count(got.byteLength);
    return new Uint8Array(got);
  }
  if (!got) return "the option fetch gave nothing for it";
  if (!got.ok) {
    await got.body?.cancel();
    return `its server answered ${got.status}`;
  }
  const parts = [];
  for await (const part of got.body ?? []) {
    count(part.length);
    parts.push(part);
  }
  return joinBytes(parts);
}
