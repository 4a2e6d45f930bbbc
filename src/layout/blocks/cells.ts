// Spans and blocks within the cells of a table that the tiler cuts.
import { optionError } from "../../base/check.ts";
import { unguarded } from "../../host/turn-guard.ts";
import { BLOCK, blockBox } from "../box/block.ts";
import { addExtra, type Box } from "../box/box.ts";
import { type Fragment, LAST_RESORT } from "../box/fragment.ts";
import { layOutOnce } from "../box/layout.ts";
import { anonymousStyle, BREAKS, SOFT_BOTTOM, SOFT_TOP, type TextStyle } from "../box/style.ts";
import { Cutter } from "../pages/cutter.ts";
import { callsIn } from "../pages/footnotes.ts";
import { paintFragment } from "../painting/stacking.ts";
import type { CellContent, ContentMaker, Stack } from "../table/reader.ts";
import { bareText } from "./paragraph.ts";
import type { Scope } from "./scope.ts";

/** Of a column's height: what cannot be cut in a cell may take this much, beside the table's repeated rows. */
export const CELL_SHARE = 0.8;
const EMPTY: Stack = { height: 0, notes: () => [], cut: () => [EMPTY, undefined], paint() {} };

/** A box for the content of a cell, a note or a label. */
export function holderOf(text: TextStyle, children?: readonly Box[]): Box {
  const box = blockBox(anonymousStyle(text), "", children);
  box.isRoot = true;
  return addExtra(box, { trims: SOFT_TOP | SOFT_BOTTOM });
}

/** `around` is where the table stands. `ceilingOf` gives the height of its column, once that is known. */
export function contentMaker(around: Scope, ceilingOf: () => number): ContentMaker {
  const texts = new Map<number, TextStyle>();
  return ({ text, blocks }, style) => {
    if (blocks !== undefined && !Array.isArray(blocks)) throw optionError("A cell's blocks", blocks, "a list");
    const { align = "auto", lineHeight } = style.specified;
    if (!texts.has(style.id)) {
      texts.set(style.id, { ...around.text, ...style.text, lineHeight, align: align === "auto" ? "start" : align });
    }
    const scope = { ...around, tag: "", text: texts.get(style.id)!, lists: 0, isNested: true };
    const make = (): Box =>
      holderOf(scope.text, [
        ...text === undefined ? [] : [bareText(text, scope)],
        ...(blocks ?? []).map((block) => scope.boxOf(block, scope)),
      ]);
    // A long table's spans are made twice and not kept. Blocks may hold tables, which would double at each depth.
    const made = blocks && make();
    return contentOf(made ? () => made : make, scope, ceilingOf);
  };
}

export function contentOf(
  make: () => Box,
  { context: { guard = unguarded } }: Scope,
  ceilingOf: () => number,
): CellContent {
  return {
    measure: () => guard(() => BLOCK.measure(make(), NaN)),
    lay(width): Stack {
      const ceiling = CELL_SHARE * ceilingOf();
      return stackOf(guard(() => layOutOnce(make(), { width, height: NaN, ceiling }, width, "own")), ceiling);
    },
  };
}

function stackOf(fragment: Fragment, ceiling: number): Stack {
  const stack: Stack = {
    height: fragment.height,
    notes: () => callsIn(fragment).map(({ note }) => note),
    paint: (tagged, x, y) => paintFragment(tagged, fragment, x, y),
    cut(room, mustAdvance) {
      if (fragment.height <= room + 1e-6) return [stack, undefined];
      // The row decides where the page ends, so as much is kept as fits.
      const cutter = new Cutter({ height: ceiling, hasColumns: false });
      const cut = cutter.attempt(fragment, {
        room,
        tolerance: mustAdvance ? LAST_RESORT : BREAKS.hold,
        isAtTop: mustAdvance,
      });
      return cut
        ? [stackOf(cut.head, ceiling), cut.tail && stackOf(settled(cut.tail, cutter), ceiling)]
        : [EMPTY, stack];
    },
  };
  return stack;
}

/** A tail with all its children in place, ready to be painted. */
function settled(tail: Fragment, cutter: Cutter): Fragment {
  const cut = cutter.attempt(tail, { room: Infinity, tolerance: LAST_RESORT, isAtTop: true });
  return cut && !cut.tail ? cut.head : tail;
}
