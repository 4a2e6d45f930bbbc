// Spans and blocks within a table's cells.
import { optionError } from "../../base/check.ts";
import type { Size } from "../../base/geometry/rect.ts";
import { unguarded } from "../../host/turn-guard.ts";
import type { ContentMaker } from "../table/reader.ts";
import { type Box, type Extent, Galley, type Shop, slicesOf, type Steps, WIDE } from "./block-layout.ts";
import { setBare } from "./list.ts";
import type { TextLook } from "./computed-style.ts";
import { rootBox, setBlock } from "./blocks-to-fragments.ts";
import { DEFAULT_THEME } from "./theme.ts";

/** Of a column's height: what one slice of a cell may take, beside the table's repeated rows. */
export const CELL_SHARE = 0.8;

/** `around` is the box that the table stands in. */
export function contentMaker(shop: Shop, around: Box): ContentMaker {
  const { guard = unguarded } = shop;
  return ({ text, blocks }, look) => {
    if (blocks !== undefined && !Array.isArray(blocks)) throw optionError("A cell's blocks", blocks, "a list");
    const { align = "auto", lineHeight } = look.style;
    const inherited: TextLook = { ...around.text, ...look.text, lineHeight, align: align === "auto" ? "start" : align };
    const height = CELL_SHARE * around.height;
    function* set(galley: Galley, width: number): Steps {
      const box = { ...around, x: 0, width, height, frame: undefined, tag: "", text: inherited, lists: 0 };
      if (text !== undefined) yield* setBare(galley, text, box);
      for (const block of blocks ?? []) yield* shop.set(galley, block, box);
      yield* galley.finish(box);
    }
    return {
      measure(): Extent {
        const extent = { word: 0, whole: 0 };
        guard(() => slicesOf(set(new Galley(shop, true, extent), WIDE)));
        return extent;
      },
      lay: (width) => guard(() => slicesOf(set(new Galley(shop, true), width))),
    };
  };
}

/** For a table that stands in no document. */
export function contentMakerFor(room: Size, warn: Shop["warn"]): ContentMaker {
  const shop: Shop = { set: setBlock, name: "", keys: 0, warn };
  return contentMaker(shop, rootBox(room, DEFAULT_THEME, { size: 9 }));
}
