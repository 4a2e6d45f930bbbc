// A workbook's pictures, and those of them that lie within cells.
import { childrenOf, type Element } from "../../../base/xml/element.ts";
import { InputError } from "../../../base/errors.ts";
import type { Rect } from "../../../base/geometry/rect.ts";
import { Image } from "../../../image/image.ts";
import { drawArt, naturalSize } from "../../../paint/art.ts";
import type { Painter } from "../../../paint/painter.ts";
import type { Picture } from "../../../devices/picture.ts";
import { isSpecial, type Special } from "../cells.ts";
import { nameOfCell } from "../range.ts";
import type { SheetContext } from "../sheet/extras.ts";
import { pathOfId, pathOfType, readLinks, readPart } from "../workbook.ts";
import { paths } from "../../../host/paths.ts";
import { child, descendants, prefixed, textAt } from "../xml.ts";
import { fitRect } from "../../../sheets/fit.ts";

export type Art = Image | Picture;

export class ImageLoader {
  readonly #loaded = new Map<string, Art>();

  constructor(private readonly context: SheetContext) {}

  /** One that cannot be had gives a warning. */
  async load(path: string | undefined, cell: string | undefined): Promise<Art | undefined> {
    const { stored: { book: { archive } }, losses } = this.context;
    if (!path || !archive.has(path)) {
      return void losses.drawing("a picture that lies outside the file, which is left out", cell);
    }
    if (this.#loaded.has(path)) return this.#loaded.get(path);
    const bytes = archive.bytes(path);
    try {
      this.#loaded.set(path, await Image.load(bytes));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const kind = paths().posix.extname(path).slice(1).toUpperCase();
      const what = `a picture that Platen cannot read (${kind}), which is left out`;
      losses.drawing(what, cell, "Insert it again as a PNG.");
    }
    return this.#loaded.get(path);
  }
}

export interface CellPictures {
  /** Says whether the value is a picture, or something else that has no text. */
  paint(painter: Painter, rect: Rect, value: Special): boolean;
}

export async function readCellPictures(context: SheetContext): Promise<CellPictures> {
  const { stored, losses } = context;
  const { archive, links } = stored.book;
  const partOf = (type: string): Promise<Element | undefined> => readPart(archive, pathOfType(links, type));
  const metadata = await partOf("sheetMetadata");
  const values = childrenOf(await partOf("rdRichValue"), "rv");
  const structures = childrenOf(await partOf("rdRichValueStructure"), "s");
  const relations = childrenOf(await partOf("richValueRel"), "rel");
  const media = await readLinks(archive, pathOfType(links, "richValueRel") ?? "none");
  const records = childrenOf(child(metadata, "valueMetadata"));
  const blocks = childrenOf(
    childrenOf(metadata, "futureMetadata").find(({ attributes }) => attributes.name === "XLRICHVALUE"),
  );
  const imageLoader = new ImageLoader(context);
  const arts = new Map<number, Art | undefined>();
  for await (const rows of values.length > 0 ? stored.rows() : []) {
    for (const { index, cells } of rows) {
      for (const { column, value } of cells) {
        if (!isSpecial(value) || !value.richValue || arts.has(value.richValue)) continue;
        const block = child(records[value.richValue - 1], "rc")?.attributes.v;
        const rich = values[Number(descendants(blocks[Number(block)], "rvb")[0]?.attributes.i)];
        const structure = structures[Number(rich?.attributes.s)];
        const key = childrenOf(structure).findIndex(({ attributes }) => attributes.n?.endsWith("LocalImageIdentifier"));
        const cell = nameOfCell(index, column);
        if (structure?.attributes.t === "_error") continue;
        const path = pathOfId(media, prefixed(relations[Number(textAt(childrenOf(rich)[key]))], "id"));
        if (key < 0) losses.drawing("a linked value or a picture from the web, which is left out", cell);
        arts.set(value.richValue, key < 0 ? undefined : await imageLoader.load(path, cell));
      }
    }
  }
  return {
    paint(painter, rect, { richValue = 0 }): boolean {
      const art = arts.get(richValue);
      if (!art) return arts.has(richValue);
      drawArt(painter, fitRect(naturalSize(art), rect, "contain"), art);
      return true;
    },
  };
}
