// The resources that some content uses, out of those that it can reach.
import { findResource } from "../content/survey.ts";
import { Dict, type Entry, type Value } from "../file/objects.ts";

/** The resources that a form may lean on, the nearest last. */
export type Scope = readonly Dict[];

/** These take the place of the device's spaces, without being named. */
const DEFAULT_SPACES = ["DefaultGray", "DefaultRGB", "DefaultCMYK"];

/** Stands for an object that already has its number in the copy. */
export class Copied extends Dict {
  constructor(readonly objectNumber: number) {
    super();
  }
}

export class UsedResources {
  readonly #kinds = new Map<string, Dict>();
  #added = 0;

  constructor(readonly scope: Scope) {
    for (const name of DEFAULT_SPACES) this.use("ColorSpace", name);
  }

  get dict(): Dict {
    return new Dict(new Map<string, Entry>(this.#kinds));
  }

  find(kind: string, name: Value): Value {
    return findResource(this.scope, kind, name);
  }

  /** Says whether there is such a resource. */
  use(kind: string, name: Value): boolean {
    if (typeof name !== "string") return false;
    if (this.#kinds.get(kind)?.entries.has(name)) return true;
    const holder = this.#holderOf(kind, name);
    if (holder) this.set(kind, name, holder.entries.get(name)!);
    return holder !== undefined;
  }

  set(kind: string, name: string, entry: Entry): void {
    if (!this.#kinds.has(kind)) this.#kinds.set(kind, new Dict());
    this.#kinds.get(kind)!.entries.set(name, entry);
  }

  /** Gives the new resource's name. */
  add(kind: string, entry: Entry): string {
    do this.#added++; while (this.#holderOf(kind, `Cut${this.#added}`));
    this.set(kind, `Cut${this.#added}`, entry);
    return `Cut${this.#added}`;
  }

  #holderOf(kind: string, name: Value): Dict | undefined {
    if (typeof name !== "string") return undefined;
    return this.scope.map((resources) => resources.dict(kind)).findLast((list) => list && list.get(name) !== null);
  }
}

export function within(scope: Scope, owner: Dict): Scope {
  const resources = owner.dict("Resources");
  return resources ? [...scope, resources] : scope;
}
