import type { Dict } from "../file/objects.ts";
import type { Problems } from "../problems.ts";
import { CompositeFont } from "./composite-font.ts";
import type { PdfFont, StandInMaker } from "./pdf-font.ts";
import { SimpleFont } from "./simple-font.ts";

export function loadFont(dict: Dict, problems: Problems, standInFor: StandInMaker): PdfFont {
  return dict.name("Subtype") === "Type0"
    ? new CompositeFont(dict, problems, standInFor)
    : new SimpleFont(dict, problems, standInFor);
}
