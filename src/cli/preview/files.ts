// The files that some sheets were made from, each as it was then.
import { statSync } from "node:fs";
import { resolve } from "node:path";

export class FollowedFiles {
  readonly #stamps = new Map<string, string | undefined>();
  readonly #start = Date.now();

  /** They are known before the job reads them. */
  constructor(paths: readonly string[]) {
    for (const path of paths) this.#stamps.set(resolve(path), factsOf(path).stamp);
  }

  get haveChanged(): boolean {
    return [...this.#stamps].some(([path, stamp]) => factsOf(path).stamp !== stamp);
  }

  /** Word of a file may come after it was read. So one that has changed since the job began counts as changed. */
  add(path: string): void {
    if (this.#stamps.has(path)) return;
    const { stamp, changedAt } = factsOf(path);
    this.#stamps.set(path, changedAt > this.#start && changedAt <= Date.now() ? undefined : stamp);
  }
}

/** What is missing, or no plain file, has an empty stamp. */
function factsOf(path: string): { stamp: string; changedAt: number } {
  try {
    const facts = statSync(path);
    const changedAt = Math.floor(facts.ctimeMs);
    if (facts.isFile()) return { stamp: `${facts.ino} ${facts.size} ${facts.mtimeMs} ${facts.ctimeMs}`, changedAt };
  } catch {
    // The job says why.
  }
  return { stamp: "", changedAt: 0 };
}
