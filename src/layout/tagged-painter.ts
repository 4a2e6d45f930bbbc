import type { Painter } from "../paint/painter.ts";
import { recorderOf } from "../paint/painter-state.ts";
import { ARTIFACT, UNTAGGED } from "../record/marks.ts";

/** A painter, and the element that the tags of fragments go on from. Without one, nothing is tagged. */
export class TaggedPainter {
  /** The last path that it was given, and the tag that came of that. */
  #path: string | undefined;
  #tag = UNTAGGED;

  constructor(readonly painter: Painter, private readonly root?: string, private readonly last = { tag: UNTAGGED }) {}

  /** Says what the ink from here on belongs to. */
  tag(path: string, alternative?: string): void {
    if (this.root === undefined) return;
    if (path !== this.#path) {
      this.#path = path;
      // Joining gives one flat string, where adding would leave each reader of it a rope to flatten.
      const tag = [this.root, path].join("");
      this.#tag = tag.startsWith(ARTIFACT) || tag.startsWith(ARTIFACT, this.root.length) ? ARTIFACT : tag;
    }
    if (this.#tag !== this.last.tag) recorderOf(this.painter).tag(this.#tag, alternative);
    this.last.tag = this.#tag;
  }

  /** Its painter, for what is no part of the text. */
  artifact(): Painter {
    this.tag(ARTIFACT);
    return this.painter;
  }

  within(path: string): TaggedPainter {
    const root = this.root === undefined || path.startsWith(ARTIFACT) ? this.root && path : this.root + path;
    return new TaggedPainter(this.painter, root, this.last);
  }

  end(): void {
    if (this.last.tag !== UNTAGGED) recorderOf(this.painter).tag(UNTAGGED);
    this.last.tag = UNTAGGED;
  }
}
