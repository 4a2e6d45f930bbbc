// Spans and blocks within a table's cells.
import { optionError } from "../../base/check.ts";
import { unguarded } from "../../host/turn-guard.ts";
import type { ContentMaker } from "../table/reader.ts";
import {
  BlockLayout,
  type Box,
  type Extent,
  fragmentsOf,
  type LayoutContext,
  type Steps,
  WIDE,
} from "./block-layout.ts";
import { setBare } from "./list.ts";
import type { ComputedTextStyle } from "./computed-style.ts";

/** Of a column's height: what one fragment of a cell may take, beside the table's repeated rows. */
export const CELL_SHARE = 0.8;

/** `around` is the box that the table stands in. */
export function contentMaker(context: LayoutContext, around: Box): ContentMaker {
  const { guard = unguarded } = context;
  return ({ text, blocks }, style) => {
    if (blocks !== undefined && !Array.isArray(blocks)) throw optionError("A cell's blocks", blocks, "a list");
    const { align = "auto", lineHeight } = style.specified;
    const inherited: ComputedTextStyle = {
      ...around.text,
      ...style.text,
      lineHeight,
      align: align === "auto" ? "start" : align,
    };
    const height = CELL_SHARE * around.height;
    function* set(flow: BlockLayout, width: number): Steps {
      const box = { ...around, x: 0, width, height, frame: undefined, tag: "", text: inherited, lists: 0 };
      if (text !== undefined) yield* setBare(flow, text, box);
      for (const block of blocks ?? []) yield* context.set(flow, block, box);
      yield* flow.finish(box);
    }
    return {
      measure(): Extent {
        const extent = { word: 0, whole: 0 };
        guard(() => fragmentsOf(set(new BlockLayout(context, true, extent), WIDE)));
        return extent;
      },
      lay: (width) => guard(() => fragmentsOf(set(new BlockLayout(context, true), width))),
    };
  };
}
