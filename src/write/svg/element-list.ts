// The elements of a page, a layer, a mask or a tile, inside the groups that clip them.
import type { BlendMode } from "../../record/values.ts";

export class ElementList {
  readonly #parts: string[] = [];
  readonly #clipIds: string[] = [];
  /** How many of the clips have their group open. */
  #open = 0;

  pushClip(id: string): void {
    this.#clipIds.push(id);
  }

  popClip(): void {
    this.#clipIds.pop();
    this.#closeTo(this.#clipIds.length);
  }

  add(markup: string, blendMode: BlendMode): void {
    if (blendMode === "normal") return this.#addClipped(markup);
    // A clipped group is isolated from what is under it, so the blending must be outside the clips.
    this.#closeTo(0);
    this.#parts.push(`<g style="mix-blend-mode:${blendMode}">\n`);
    this.#addClipped(markup);
    this.#closeTo(0);
    this.#parts.push("</g>\n");
  }

  finish(): readonly string[] {
    this.#closeTo(0);
    return this.#parts;
  }

  #addClipped(markup: string): void {
    while (this.#open < this.#clipIds.length) {
      this.#parts.push(`<g clip-path="url(#${this.#clipIds[this.#open++]})">\n`);
    }
    this.#parts.push(markup);
  }

  #closeTo(depth: number): void {
    for (; this.#open > depth; this.#open--) this.#parts.push("</g>\n");
  }
}
