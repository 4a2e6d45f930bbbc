// Counters (CSS Lists 3, 4).
import { childrenOf, type Element } from "../../base/xml/element.ts";
import type { Computed } from "./computed.ts";
import { integerOf, isList } from "./names.ts";

interface Counter {
  value: number;
  readonly step: number;
  /** That of the element that made it. It lasts until that element's parent ends. */
  readonly depth: number;
}

export const LIST_ITEM = "list-item";

export class Counters {
  readonly #byName = new Map<string, Counter[]>();
  /** The names of all that are open, in the order in which they were made. */
  readonly #open: string[] = [];

  /** Counts an element, or a pseudo-element, that is `depth` deep. */
  enter(element: Element, { own, style }: Computed, depth: number): void {
    const { name, attributes } = element;
    const names = (counts: typeof own.resets): boolean => counts.some(([name]) => name === LIST_ITEM);
    if (isList(name) && !names(own.resets)) {
      const step = attributes.reversed === undefined ? 1 : -1;
      this.#reset(
        LIST_ITEM,
        (integerOf(attributes.start) ?? (step > 0 ? 1 : childrenOf(element, "li").length)) - step,
        depth,
        step,
      );
    }
    for (const [name, value] of own.resets) this.#reset(name, value, depth, 1);
    for (const [name, value] of own.increments) this.#innermost(name, depth).value += value;
    if (style.display === "list-item" && name !== "summary" && !names(own.increments)) {
      const counter = this.#innermost(LIST_ITEM, depth);
      counter.value = integerOf(attributes.value) ?? counter.value + counter.step;
    }
    for (const [name, value] of own.sets) this.#innermost(name, depth).value = value;
  }

  /** Ends those that the children of an element made. */
  leave(depth: number): void {
    const open = this.#open;
    while (open.length > 0 && this.#byName.get(open.at(-1)!)!.at(-1)!.depth > depth) {
      this.#byName.get(open.pop()!)!.pop();
    }
  }

  /** The outermost first. */
  valuesOf(name: string): number[] {
    const values = this.#byName.get(name)?.map(({ value }) => value);
    return values?.length ? values : [0];
  }

  #reset(name: string, value: number, depth: number, step: number): void {
    const counters = this.#byName.get(name) ?? [];
    this.#byName.set(name, counters);
    // One that a sibling made gives way.
    if (counters.at(-1)?.depth === depth) counters.pop();
    else this.#open.push(name);
    counters.push({ value, step, depth });
  }

  #innermost(name: string, depth: number): Counter {
    if (!this.#byName.get(name)?.length) this.#reset(name, 0, depth, 1);
    return this.#byName.get(name)!.at(-1)!;
  }
}
