import type { Size } from "../../base/geometry/rect.ts";
import type { ContentMaker } from "../table/reader.ts";
import type { LayoutContext } from "./block-layout.ts";
import { rootBox, setBlock } from "./blocks-to-fragments.ts";
import { DEFAULT_THEME } from "./theme.ts";
import { contentMaker } from "./cells.ts";

/** For a table that stands in no document. */
export function contentMakerFor(room: Size, warn: LayoutContext["warn"]): ContentMaker {
  const context: LayoutContext = { set: setBlock, name: "", keys: 0, warn };
  return contentMaker(context, rootBox(room, DEFAULT_THEME, { size: 9 }));
}
