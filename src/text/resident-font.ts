import { harfBuzz, IN_PLACE } from "./harfbuzz.ts";
import { tagNumber } from "./sfnt.ts";
import { viewOf } from "../base/bytes.ts";

/** Holds several CJK fonts. The collector cannot see HarfBuzz's heap, so it alone would not keep that bounded. */
const MAX_RESIDENT_BYTES = 160 * 2 ** 20;

/** Oldest first. */
const residents = new Set<ResidentFont>();
let residentBytes = 0;

/** A font's copy in HarfBuzz's heap. It is made on demand, and gives way to newer ones when there are too many. */
export class ResidentFont {
  #font = 0;
  #face = 0;
  #data = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly index: number,
    private readonly variations: Readonly<Record<string, number>>,
  ) {}

  /** The `hb_font_t`, good until another font is used. Its scale is the font's own units. */
  get font(): number {
    if (this.#font === 0) this.#load();
    return this.#font;
  }

  /** The `hb_face_t`, good until another font is used. */
  get face(): number {
    if (this.#font === 0) this.#load();
    return this.#face;
  }

  release(): void {
    if (!residents.delete(this)) return;
    const { c } = harfBuzz();
    c.hb_font_destroy(this.#font);
    c.hb_face_destroy(this.#face);
    c.free(this.#data);
    this.#font = 0;
    residentBytes -= this.bytes.length;
  }

  #load(): void {
    for (const oldest of residents) {
      if (residentBytes + this.bytes.length <= MAX_RESIDENT_BYTES) break;
      oldest.release();
    }
    const hb = harfBuzz();
    const { c } = hb;
    this.#data = hb.copyIn(this.bytes);
    const blob = c.hb_blob_create(this.#data, this.bytes.length, IN_PLACE, 0, 0);
    this.#face = c.hb_face_create(blob, this.index);
    c.hb_blob_destroy(blob);
    this.#font = c.hb_font_create(this.#face);
    residents.add(this);
    residentBytes += this.bytes.length;

    const settings = Object.entries(this.variations);
    if (settings.length === 0) return;
    const records = viewOf(new Uint8Array(8 * settings.length));
    settings.forEach(([tag, value], i) => {
      records.setUint32(8 * i, tagNumber(tag), true);
      records.setFloat32(8 * i + 4, value, true);
    });
    const pointer = hb.copyIn(records);
    c.hb_font_set_variations(this.#font, pointer, settings.length);
    c.free(pointer);
  }
}
