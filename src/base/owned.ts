// Large buffers are freed at once by whoever owns them. Left to the collector they pile up by tens of megabytes in each
// thread, since a thread that makes little other garbage seldom collects.
import { StateError } from "./errors.ts";

interface Holding<T> {
  readonly value: T;
  readonly dispose: ((value: T) => void) | undefined;
  owners: number;
}

/** One owner's hold on a value. When the last owner has let go, the value is disposed of. */
export class Owned<T> {
  readonly #noun: string;
  #holding: Holding<T> | undefined;

  private constructor(noun: string, holding: Holding<T>) {
    this.#noun = noun;
    this.#holding = holding;
    holding.owners++;
  }

  /** `noun` names it in an error. Without `dispose`, the value is only borrowed. */
  static of<T>(noun: string, value: T, dispose?: (value: T) => void): Owned<T> {
    return new Owned(noun, { value, dispose, owners: 0 });
  }

  /** @throws {StateError} Once it is released. */
  get value(): T {
    return this.#held().value;
  }

  /** A hold for one more owner. */
  share(): Owned<T> {
    return new Owned(this.#noun, this.#held());
  }

  release(): void {
    const holding = this.#holding;
    this.#holding = undefined;
    if (holding && --holding.owners === 0) holding.dispose?.(holding.value);
  }

  #held(): Holding<T> {
    if (this.#holding) return this.#holding;
    throw new StateError(
      "not-active",
      `The ${this.#noun} was released when the next one was asked for. Read it sooner.`,
    );
  }
}
