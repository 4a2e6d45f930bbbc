// What `target-counter()` and `target-text()` refer to. A counter there is known only after a first making of the pages.
import { type Element, textOf } from "../../base/xml/element.ts";
import type { Counters } from "../markup/counters.ts";
import type { Links } from "../markup/links.ts";

export class Targets {
  #byId: Map<string, Element> | undefined;
  /** The counters that some content asks for, and their values at each id in the last pass and in this one. */
  readonly #names = new Set<string>();
  #earlier = new Map<string, number[]>();
  #values = new Map<string, number[]>();
  #pageOf: ((anchor: string) => number | undefined) | undefined;
  /** Each checks one value that was given in this pass. */
  #given: ((pageOf: (anchor: string) => number | undefined) => boolean)[] = [];

  constructor(private readonly elements: readonly Element[], private readonly links: Links) {}

  begin(pageOf: ((anchor: string) => number | undefined) | undefined): void {
    this.#pageOf = pageOf;
    this.#earlier = this.#values;
    this.#values = new Map();
    this.#given = [];
  }

  elementAt(id: string): Element | undefined {
    this.#byId ??= new Map(
      this.elements.toReversed().flatMap((element) =>
        element.attributes.id === undefined ? [] : [[element.attributes.id, element]]
      ),
    );
    return this.#byId.get(id);
  }

  /** Hears of each element that has an id. */
  pass(id: string, counters: Counters): void {
    for (const name of this.#names) this.#values.set(`${name} ${id}`, counters.valuesOf(name));
  }

  /** It is empty while it is not known, and for a link that leads elsewhere. */
  counterAt(href: string, name: string): number[] {
    const target = href.trim().startsWith("#") ? this.links.targetOf(href) : undefined;
    if (typeof target !== "object") return [];
    if (name === "page") {
      const page = this.#pageOf?.(target.anchor);
      this.#given.push((pageOf) => pageOf(target.anchor) === page);
      return page === undefined ? [] : [page];
    }
    const key = `${name} ${href.trim().slice(1)}`;
    const isNew = !this.#names.has(name);
    const values = this.#earlier.get(key) ?? [];
    this.#names.add(name);
    this.#given.push(() => !isNew && `${this.#values.get(key) ?? ""}` === `${values}`);
    return values;
  }

  textAt(href: string): string {
    return textOf(this.elementAt(href.trim().replace(/^#/, ""))).replace(/\s+/g, " ").trim();
  }

  isStale(pageOf: (anchor: string) => number | undefined): boolean {
    return !this.#given.every((holds) => holds(pageOf));
  }
}
