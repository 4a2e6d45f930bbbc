// Pictures, fonts and layouts as plain data, on their way between a worker thread and the main one.
import type { Rect } from "../../base/geometry/rect.ts";
import { PageLayout, type PageLayoutOptions } from "../../base/page/page-layout.ts";
import type { DocumentStyle } from "../../layout/blocks/blocks.ts";
import { type Picture, pictureOf, storedOf } from "../../devices/picture.ts";
import { type PackedPage, packPage, unpackPage } from "../../record/packed.ts";
import type { FaceSource } from "../../text/face.ts";
import { Font, fontFromBytes } from "../../text/font.ts";
import { faceOf } from "../../text/face-of.ts";

export type FontMessage = Pick<FaceSource, "bytes" | "index" | "variations">;

export interface PictureMessage {
  readonly page: PackedPage;
  /** Those that no earlier message of the task had. A font's key is its place among them all. */
  readonly newFonts: readonly FontMessage[];
  readonly layout?: PageLayoutOptions;
  readonly boundingRect?: Rect;
}

export function packFont(font: Font): FontMessage {
  const { bytes, index, variations } = faceOf(font);
  return { bytes, index, variations };
}

export function unpackFont({ bytes, index, variations }: FontMessage): Font {
  return fontFromBytes(bytes, { index, variations });
}

/** A style in which each font is `{ fontMessage }`. */
export type StyleMessage = object;

/** Whether it holds only plain data and fonts. A brush may hold an image or a picture, and a table's style a callback. */
export function canPack(value: unknown): boolean {
  if (typeof value !== "object" || value === null || value instanceof Font) return typeof value !== "function";
  return (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype) &&
    Object.values(value).every(canPack);
}

export function packStyle(style: DocumentStyle): StyleMessage {
  const messageOf = (value: object) => value instanceof Font ? { fontMessage: packFont(value) } : undefined;
  return mapDeep(style, messageOf) as StyleMessage;
}

export function unpackStyle(message: StyleMessage): DocumentStyle {
  const fontOf = (value: object): Font | undefined =>
    "fontMessage" in value ? unpackFont(value.fontMessage as FontMessage) : undefined;
  return mapDeep(message, fontOf) as DocumentStyle;
}

function mapDeep(value: unknown, change: (value: object) => unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => mapDeep(item, change));
  return change(value) ?? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapDeep(item, change)]));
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

  pack(picture: Picture): PictureMessage {
    const { recording, layout, boundingRect } = storedOf(picture);
    const fonts = this.#fonts;
    const known = fonts.length;
    const page = packPage(recording, (font) => fonts.includes(font) ? fonts.indexOf(font) : fonts.push(font) - 1);
    return { page, newFonts: fonts.slice(known).map(packFont), layout: layout && packLayout(layout), boundingRect };
  }

  /** A layout that the job knows has more than a message holds, such as its paper's name. */
  unpack({ page, newFonts, layout, boundingRect }: PictureMessage, known: readonly PageLayout[] = []): Picture {
    this.#fonts.push(...newFonts.map(unpackFont));
    const recording = unpackPage(page, { fontOf: (key) => this.#fonts[key] });
    const text = JSON.stringify(layout);
    const same = known.find((candidate) => JSON.stringify(packLayout(candidate)) === text);
    return pictureOf({ recording, layout: layout && (same ?? new PageLayout(layout)), boundingRect });
  }
}

/** A later page may use the same images and tiles again. */
export function movableOf({ page }: PictureMessage): ArrayBuffer[] {
  const { words } = page.recordings.at(-1)!;
  return words.length > 0 ? [words.buffer as ArrayBuffer] : [];
}
