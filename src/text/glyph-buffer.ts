/** The numbers that a glyph takes: its id, x, y and cluster. */
export const GLYPH_STRIDE = 4;

/** Shaped glyphs from left to right, in the font's units with y down, each placed from the start of the run. */
export class GlyphBuffer {
  data: Float64Array = new Float64Array(256 * GLYPH_STRIDE);
  count = 0;
  /** Where the next glyph would go. */
  advance = 0;

  clear(): void {
    this.count = 0;
    this.advance = 0;
  }

  /** Makes room for more glyphs, and returns the data. */
  reserve(glyphs: number): Float64Array {
    const needed = (this.count + glyphs) * GLYPH_STRIDE;
    if (needed > this.data.length) {
      const larger = new Float64Array(Math.max(needed, 2 * this.data.length));
      larger.set(this.data);
      this.data = larger;
    }
    return this.data;
  }
}
