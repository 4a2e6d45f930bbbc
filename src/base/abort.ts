// How a job is stopped: by its own failure, or by the caller's signal.
import { AbortError, messageOf } from "./errors.ts";

/** The error for a job that was stopped from outside. */
export function abortedError(cause?: unknown): AbortError {
  const isExplained = cause !== undefined && (cause as Error)?.name !== "AbortError";
  return new AbortError("aborted", `The job was aborted${isExplained ? `: ${messageOf(cause)}` : "."}`, { cause });
}

/** Aborting it fails its job with the reason. It follows the caller's signal until it is detached. */
export class JobStop extends AbortController {
  readonly #given: AbortSignal | undefined;
  readonly #follow = (): void => this.abort(abortedError(this.#given?.reason));

  constructor(given: AbortSignal | undefined) {
    super();
    this.#given = given;
    if (given?.aborted) this.#follow();
    else given?.addEventListener("abort", this.#follow);
  }

  detach(): void {
    this.#given?.removeEventListener("abort", this.#follow);
  }
}

/** Work that throws a caller's signal's own reason fails as its job would. */
export async function unlessStopped<Result>(signal: AbortSignal | undefined, work: Promise<Result>): Promise<Result> {
  try {
    return await work;
  } catch (error) {
    throw signal?.aborted && error === signal.reason ? abortedError(error) : error;
  }
}

/** Resolves as the promise does, or rejects as soon as the signal fires. */
export function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort, { once: true });
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** The same items, but a wait for one ends when the signal fires. The source is then closed once it gets that far. */
export async function* untilAborted<T>(items: Iterable<T> | AsyncIterable<T>, signal: AbortSignal): AsyncGenerator<T> {
  const source = Symbol.asyncIterator in items ? items[Symbol.asyncIterator]() : items[Symbol.iterator]();
  let isWaiting = false;
  try {
    for (;;) {
      isWaiting = true;
      const next = await unlessAborted(Promise.resolve(source.next()), signal);
      if (next.done) return;
      isWaiting = false;
      yield next.value;
    }
  } finally {
    const closing = Promise.resolve(source.return?.());
    if (isWaiting) closing.catch(() => {});
    else await closing;
  }
}
