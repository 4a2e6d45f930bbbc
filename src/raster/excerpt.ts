// The part of a large page that one slice needs. Each thread's kernel has its own copy of what it paints.
import { BoxField, CommandField, Hint, Op, Placement, StyleField } from "../../assembly/layout.ts";
import type { PageData, Slice } from "./page-data.ts";

/** In pixels. It is more than the kernel allows for ink outside a command's box. */
const SPILL = 32;

export interface Excerpt {
  /** In words. */
  readonly length: number;
  /** Writes the commands, and gives their placements. */
  write(into: Float64Array): Float64Array;
}

export function excerptOf(page: PageData, slice: Slice): Excerpt {
  const { words } = page;
  let length = 0;
  visitNeeded(page, slice, (at) => {
    length += words[at + CommandField.Length];
  });
  const write = (into: Float64Array): Float64Array => {
    const placements = page.placements.slice();
    let next = Placement.Command;
    let end = 0;
    visitNeeded(page, slice, (at) => {
      if (page.placements[next] === at) {
        placements[next] = end;
        next += Placement.End;
      }
      const size = words[at + CommandField.Length];
      for (let word = 0; word < size; word++) into[end + word] = words[at + word];
      end += size;
    });
    return placements;
  };
  return { length, write };
}

/** Leaves out the shapes and text that lie above or below the slice, and the state that only they use. */
function visitNeeded({ words, placements, spec }: PageData, { top, bottom }: Slice, visit: (at: number) => void): void {
  const [, b, , d, , f] = spec.transform;
  const isNear = (at: number): boolean => {
    const halfWidth = (words[at + BoxField.Right] - words[at + BoxField.Left]) / 2;
    const halfHeight = (words[at + BoxField.Bottom] - words[at + BoxField.Top]) / 2;
    const y = b * (words[at + BoxField.Left] + halfWidth) + d * (words[at + BoxField.Top] + halfHeight) + f;
    const reach = Math.abs(b) * halfWidth + Math.abs(d) * halfHeight + SPILL;
    return y + reach > top && y - reach < bottom;
  };
  /** For each kind of state, where its last command is, if that has not been visited. */
  const waiting = new Int32Array(Op.Pen + 1).fill(-1);
  let isSnapped = false;
  let next = Placement.Command;
  for (let at = 0; at < words.length; at += words[at + CommandField.Length]) {
    const op: Op = words[at];
    if (op === Op.Style) isSnapped = words[at + StyleField.Snap] === Hint.On;
    if (op === Op.Transform || op === Op.Style || op === Op.Brush || op === Op.Pen) {
      waiting[op] = at;
      continue;
    }
    // Snapped rectangles depend on those before them.
    const mayGo = op === Op.Stroke || op === Op.Text || (op === Op.Fill && !isSnapped);
    if (placements[next] === at) next += Placement.End;
    else if (mayGo && !isNear(at)) continue;
    for (const state of waiting) if (state >= 0) visit(state);
    waiting.fill(-1);
    visit(at);
  }
}
