// The clips in force in a content stream. Only `Q` ends a clip, and PDF/A-1 lets `q` nest just 28 deep.
import type { FillRule, Path } from "../../base/geometry/path.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { Content } from "./content.ts";

/** So many clips have a level each, and all deeper ones share the next. That leaves three for what is drawn. */
const OWN_LEVELS = 24;

export class Clips {
  readonly #content: Content;
  #levels = 0;
  readonly #deep: { readonly path: Path; readonly fillRule: FillRule }[] = [];
  /** How many of the deep clips are written. Their level is open if any is. */
  #written = 0;

  constructor(content: Content) {
    this.#content = content;
  }

  push(path: Path, fillRule: FillRule): void {
    if (this.#levels === OWN_LEVELS) return void this.#deep.push({ path, fillRule });
    this.#levels++;
    this.#content.save();
    this.#write(path, fillRule);
  }

  pop(): void {
    if (!this.#deep.pop()) {
      this.#levels--;
      this.#content.restore();
    } else if (this.#written > this.#deep.length) {
      this.#written = 0;
      this.#content.restore();
    }
  }

  /** Comes before anything is drawn. Deep clips wait for it, so a run of pops does not write them over and over. */
  apply(): void {
    if (this.#written === this.#deep.length) return;
    if (this.#written === 0) this.#content.save();
    for (const { path, fillRule } of this.#deep.slice(this.#written)) this.#write(path, fillRule);
    this.#written = this.#deep.length;
  }

  #write(path: Path, fillRule: FillRule): void {
    this.#content.path(path, Transform.identity, fillRule === "evenodd" ? "W* n\n" : "W n\n");
  }
}
