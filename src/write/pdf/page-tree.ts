// The tree of pages, written as it fills. It has two levels, since PDF 1.4 limits the length of an array.
import { type Entries, ref } from "./objects.ts";
import type { ObjectStore } from "./store.ts";

const PAGES_PER_BRANCH = 512;

export class PageTree {
  readonly #store: ObjectStore;
  readonly #root: number;
  readonly #branches: number[] = [];
  #leaves: number[] = [];
  #count = 0;

  constructor(store: ObjectStore) {
    this.#store = store;
    this.#root = store.file.reserve();
  }

  add(page: Entries, id: number): void {
    if (this.#leaves.length === 0) this.#branches.push(this.#store.file.reserve());
    this.#leaves.push(this.#store.add({ Type: "Page", Parent: ref(this.#branches.at(-1)!), ...page }, id));
    this.#count++;
    if (this.#leaves.length === PAGES_PER_BRANCH) this.#endBranch();
  }

  /** Gives the number of the root. */
  finish(): number {
    if (this.#leaves.length > 0) this.#endBranch();
    return this.#store.add({ Type: "Pages", Kids: this.#branches.map(ref), Count: this.#count }, this.#root);
  }

  #endBranch(): void {
    const Kids = this.#leaves.map(ref);
    this.#store.add({ Type: "Pages", Parent: ref(this.#root), Kids, Count: Kids.length }, this.#branches.at(-1));
    this.#leaves = [];
  }
}
