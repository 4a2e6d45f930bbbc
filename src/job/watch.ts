// Holds a job to its limits of time and memory.
import { jobLimits, limitError, underLimits } from "../base/limits.ts";
import { backgroundTimer } from "../host/event-loop.ts";
import { residentBytes } from "../host/runtime.ts";
import { endUnusedThreads } from "../host/threads/pool.ts";

/** In milliseconds. */
const INTERVAL = 25;

const watches = new WeakMap<AbortSignal, JobWatch>();

/** It must be closed. */
export class JobWatch {
  readonly #limits = jobLimits();
  readonly #stops: AbortController[] = [];
  readonly #memoryBefore = residentBytes();
  #worked = 0;
  /** It is undefined while the job waits for its destination. */
  #workingSince: number | undefined = performance.now();
  #cancelLook: (() => void) | undefined;

  /** Gives none to a job that has no such limit. */
  static start(): JobWatch | undefined {
    const { jobSeconds, jobMemory } = jobLimits();
    return Math.min(jobSeconds, jobMemory) < Infinity ? new JobWatch() : undefined;
  }

  /** The one that guards the work of a signal. */
  static of(signal: AbortSignal): JobWatch | undefined {
    return watches.get(signal);
  }

  /** Has `stop` aborted with a LimitError, once the job is past a limit. */
  guard(stop: AbortController): void {
    this.#stops.push(stop);
    watches.set(stop.signal, this);
    this.#lookLater();
  }

  pause(): void {
    this.#worked = this.milliseconds;
    this.#workingSince = undefined;
  }

  resume(): void {
    this.#workingSince ??= performance.now();
    this.#lookLater();
  }

  close(): void {
    this.pause();
    this.#stops.length = 0;
    this.#cancelLook?.();
  }

  /** How long the job has worked. */
  get milliseconds(): number {
    return this.#worked + (this.#workingSince === undefined ? 0 : performance.now() - this.#workingSince);
  }

  #lookLater(): void {
    if (this.#stops.length > 0) this.#cancelLook ??= backgroundTimer(() => this.#look(), INTERVAL);
  }

  #look(): void {
    const { jobSeconds, jobMemory } = this.#limits;
    const growth = residentBytes() - this.#memoryBefore;
    this.#cancelLook = undefined;
    if (this.milliseconds <= 1000 * jobSeconds && growth <= jobMemory) return this.#lookLater();
    const error = underLimits(
      this.#limits,
      () =>
        growth > jobMemory
          ? limitError("jobMemory", `The job has taken ${growth} bytes of memory`)
          : limitError("jobSeconds", `The job has worked for ${(this.milliseconds / 1000).toFixed(2)} s`),
    );
    for (const stop of this.#stops.splice(0)) stop.abort(error);
    // Or the next job could take as much again on top of this one's.
    backgroundTimer(endUnusedThreads, INTERVAL);
  }
}
