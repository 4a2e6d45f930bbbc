import type { Size } from "../../base/geometry/rect.ts";
import type { ContentMaker } from "../table/reader.ts";
import { rootScope } from "./boxes.ts";
import { contentMaker } from "./cells.ts";
import { type BuildContext, newContext } from "./scope.ts";
import { BASE_TEXT, DEFAULT_THEME } from "./theme.ts";

/** For a table that stands in no document. */
export function contentMakerFor(room: Size, warn: BuildContext["warn"]): ContentMaker {
  return contentMaker(rootScope(newContext("", warn), DEFAULT_THEME, BASE_TEXT), () => room.height);
}
