// A task's end of the channel, for one call.
import { checkNotStopped } from "../../base/stop-flag.ts";
import type { FromTask, Port, Task, ToTask } from "./task.ts";

/** How many values may wait for the caller. */
const VALUES_AHEAD = 8;

export class Session implements Port<unknown> {
  readonly #answers: unknown[] = [];
  #moved: ArrayBufferLike[] = [];
  #room = VALUES_AHEAD;
  #wake: (() => void) | undefined;
  #isStopped = false;
  /** It is made on request, since most calls are over in a millisecond. */
  #stop: AbortController | undefined;

  constructor(private readonly post: (message: FromTask, moved: ArrayBufferLike[]) => void) {}

  /** It never rejects: the last message has the result or the error. */
  async run(load: Task["load"], input: unknown): Promise<void> {
    try {
      const { run } = await load();
      const result = await run(input as never, this as Port<never, never>);
      this.post({ result }, this.#moved);
    } catch (error) {
      this.post({ error }, []);
    }
  }

  hear(message: ToTask): void {
    if (message === "more") this.#room++;
    else if (message !== "stop") this.#answers.push(message.answer);
    else {
      this.#isStopped = true;
      this.#stop?.abort();
    }
    this.#wake?.();
  }

  get signal(): AbortSignal {
    this.#stop ??= new AbortController();
    if (this.#isStopped) this.#stop.abort();
    return this.#stop.signal;
  }

  tell(service: string, argument: unknown): void {
    this.post({ service, argument, wantsAnswer: false }, []);
  }

  async ask(service: string, argument: unknown): Promise<never> {
    this.post({ service, argument, wantsAnswer: true }, []);
    await this.#until(() => this.#answers.length > 0);
    return this.#answers.shift() as never;
  }

  async give(value: unknown): Promise<void> {
    await this.#until(() => this.#room > 0);
    this.#room--;
    this.post({ value }, this.#moved.splice(0));
  }

  move(buffers: readonly ArrayBufferLike[]): void {
    this.#moved = [...this.#moved, ...buffers];
  }

  async #until(isSo: () => boolean): Promise<void> {
    for (;;) {
      checkNotStopped();
      if (this.#isStopped) throw new Error("the job was stopped");
      if (isSo()) return;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
  }
}
