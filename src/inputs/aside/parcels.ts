// Pictures, fonts and layouts as plain data, on their way between a side thread and the main one.
import type { Rect } from "../../geometry/rect.ts";
import { PageLayout, type PageLayoutOptions } from "../../page/page-layout.ts";
import { type Picture, pictureOf, storedOf } from "../../paint/picture.ts";
import { type PackedPage, packPage, unpackPage } from "../../record/packed.ts";
import type { FaceSource } from "../../text/face.ts";
import { faceOf, type Font, fontFromBytes } from "../../text/font.ts";

export type FontParcel = Pick<FaceSource, "bytes" | "index" | "variations">;

export interface PictureParcel {
  readonly page: PackedPage;
  /** Those that no earlier parcel of the task had. A font's key is its place among them all. */
  readonly newFonts: readonly FontParcel[];
  readonly layout?: PageLayoutOptions;
  readonly boundingRect?: Rect;
}

export function packFont(font: Font): FontParcel {
  const { bytes, index, variations } = faceOf(font);
  return { bytes, index, variations };
}

export function unpackFont({ bytes, index, variations }: FontParcel): Font {
  return fontFromBytes(bytes, { index, variations });
}

export function packLayout(
  { pageSize, orientation, margins, minimumMargins, fullPage }: PageLayout,
): PageLayoutOptions {
  const { width, height, isRoll, name } = pageSize;
  return { pageSize: isRoll ? name : { width, height }, orientation, margins, minimumMargins, fullPage };
}

/** One end of a task's stream of pictures. Each font goes only once. */
export class PictureStream {
  readonly #fonts: Font[] = [];

  pack(picture: Picture): PictureParcel {
    const { recording, layout, boundingRect } = storedOf(picture);
    const fonts = this.#fonts;
    const known = fonts.length;
    const page = packPage(recording, (font) => fonts.includes(font) ? fonts.indexOf(font) : fonts.push(font) - 1);
    return { page, newFonts: fonts.slice(known).map(packFont), layout: layout && packLayout(layout), boundingRect };
  }

  /** A layout that the job knows has more than a parcel holds, such as its paper's name. */
  unpack({ page, newFonts, layout, boundingRect }: PictureParcel, known: readonly PageLayout[] = []): Picture {
    this.#fonts.push(...newFonts.map(unpackFont));
    const recording = unpackPage(page, { fontOf: (key) => this.#fonts[key] });
    const text = JSON.stringify(layout);
    const same = known.find((candidate) => JSON.stringify(packLayout(candidate)) === text);
    return pictureOf({ recording, layout: layout && (same ?? new PageLayout(layout)), boundingRect });
  }
}
