// Measures any stretch of a paragraph after one pass over it, where its text is Latin and only kerned.
import { firstAtLeast } from "./cmap.ts";
import { faceOf } from "./font.ts";
import { type Piece, type Segment, segmentsOf } from "./pieces.ts";
import { hasLatinLetter, NOT_KNOWN, simpleShaperFor } from "./simple-shaper.ts";
import type { ResolvedStyle } from "./style.ts";

/** In code units. A shorter paragraph takes few tries anyway. */
const SHORTEST = 64;
const LONGEST = 2 ** 14;

/** Where each character starts and ends, in its font's units. All rulers share it, so only the newest can measure. */
let edges: Float64Array | undefined;
let newest: readonly Segment<Piece>[] | undefined;

export class Ruler {
  private constructor(private readonly text: string, private readonly segments: readonly Segment<Piece>[]) {}

  /** `offset` is where the paragraph starts among the pieces. */
  static of(text: string, offset: number, style: ResolvedStyle, given?: readonly Piece[]): Ruler | undefined {
    if (text.length < SHORTEST || text.length > LONGEST || style.direction === "rtl") return undefined;
    const whole = { text, start: offset, end: offset + text.length, rightToLeft: false };
    const segments = segmentsOf(whole, given ?? [{ end: whole.end, style, rise: 0 }]);
    edges ??= new Float64Array(2 * LONGEST);
    newest = segments;
    for (const { start, end, piece: { style: own, box } } of segments) {
      if (box || own.direction === "rtl" || own.letterSpacing !== 0) return undefined;
      simpleShaperFor(faceOf(own.font), "a", own.shaping)!.knownEdges(text, start, end, edges);
    }
    return new Ruler(text, segments);
  }

  /** The first character from `start` on that seems to end beyond `room`, or else the text's length. */
  overflowAt(start: number, room: number): number {
    let left = room;
    for (const segment of newest === this.segments ? this.segments : []) {
      const from = Math.max(start, segment.start);
      if (from >= segment.end) continue;
      const { font, size } = segment.piece.style;
      const scale = size / faceOf(font).unitsPerEm;
      const edge = edges![2 * from] + left / scale;
      left = (edge - edges![2 * segment.end - 1]) * scale;
      if (left < 0) return from + firstAtLeast(segment.end - from, (index) => edges![2 * (from + index) + 1], edge);
    }
    return this.text.length;
  }

  /** Exactly what shaping the stretch would give, or NaN if it takes shaping to tell. */
  measure(start: number, end: number): number {
    if (newest !== this.segments) return NaN;
    let width = 0;
    for (const segment of this.segments) {
      if (segment.start >= end) break;
      const from = Math.max(start, segment.start);
      const to = Math.min(end, segment.end);
      if (from >= to) continue;
      const units = edges![2 * to - 1] - edges![2 * from];
      // Text with no letter is kerned by the rules of no script.
      if (units > NOT_KNOWN / 2 || !hasLatinLetter(this.text, from, to)) return NaN;
      const { font, size } = segment.piece.style;
      width += units * (size / faceOf(font).unitsPerEm);
    }
    return width;
  }
}
