// A page as plain data, on its way from the thread that read it to the main one.
import { contentOf, imageOfSource } from "../image/image.ts";
import type { ImageSource } from "../image/content.ts";
import { nextRecordingId } from "./recorder.ts";
import type { Recording } from "./recording.ts";
import { BoundedCache } from "../base/cache.ts";
import { nextGlyphSourceId, OutlineFont, type PackedGlyphs, type RecordedFont } from "../text/glyph-source.ts";
import type { Font } from "../text/font.ts";
import { isShared } from "../host/shared-memory.ts";
import { addGlyphsUsed } from "./glyph-use.ts";

/** A recording whose resources are places in the page's lists. */
interface PackedRecording extends Omit<Recording, "id" | "fonts" | "images" | "pictures" | "documents"> {
  readonly fonts: readonly number[];
  readonly images: readonly number[];
  readonly pictures: readonly number[];
}

export interface PackedPage {
  /** A number is the key of a whole font, which goes its own way. */
  readonly fonts:
    readonly (number | { readonly digest: string; readonly name: string; readonly glyphs: PackedGlyphs })[];
  readonly images: readonly { readonly digest: string; readonly name: string; readonly source: ImageSource }[];
  /** Each comes after the tiles that it uses, and the page is the last. */
  readonly recordings: readonly PackedRecording[];
}

/** In bytes. Less is quicker to copy, and a long list of buffers to move takes time by its square. */
const MOVED_FROM = 2 ** 12;

/** A font that keeps its id from page to page keeps its glyphs in the kernel's cache. */
const fontIds = new BoundedCache<string, number>(2 ** 20);

/** `keyOf` is needed only if the page has whole fonts, as a PDF's never does. */
export function packPage(page: Recording, keyOf?: (font: Font) => number): PackedPage {
  const fonts = new Map<RecordedFont, number>();
  const images = new Map<Recording["images"][number], number>();
  const places = new Map<Recording, number>();
  const recordings: PackedRecording[] = [];
  const pack = (recording: Recording): number => {
    const { id: _, documents: __, ...facts } = recording;
    if (!places.has(recording)) {
      const packed = {
        ...facts,
        fonts: facts.fonts.map((font) => placeIn(fonts, font)),
        images: facts.images.map((image) => placeIn(images, image)),
        pictures: facts.pictures.map(pack),
      };
      places.set(recording, recordings.push(packed) - 1);
    }
    return places.get(recording)!;
  };
  pack(page);
  const used = [...fonts.keys()].map((font) => font instanceof OutlineFont ? new Set<number>() : undefined);
  for (const recording of places.keys()) {
    addGlyphsUsed(
      recording,
      recording.fonts.map((font) => used[fonts.get(font)!]),
    );
  }
  return {
    fonts: [...fonts.keys()].map((font, place) => {
      return font instanceof OutlineFont
        ? { digest: font.digest, name: font.postscriptName, glyphs: font.pack(used[place]!) }
        : keyOf!(font);
    }),
    images: [...images.keys()].map((image) => {
      const { id: _, name, digest, ...source } = contentOf(image);
      return { digest, name, source: withData(source, ownOrShared) };
    }),
    recordings,
  };
}

/** The buffers that nothing else uses, and that can be moved to another thread. */
export function buffersOf({ fonts, images, recordings }: PackedPage): ArrayBuffer[] {
  const views = [
    ...fonts.flatMap((font) => typeof font === "number" ? [] : [font.glyphs.data]),
    ...images.map(({ source }) => dataOf(source)),
    ...images.flatMap(({ source }) => source.kind === "raw" && source.inks ? [source.inks.tints] : []),
    ...recordings.map(({ words }) => words),
  ];
  return [...new Set(views.map(({ buffer }) => buffer))].filter((buffer) => buffer instanceof ArrayBuffer)
    .filter(({ byteLength }) => byteLength >= MOVED_FROM);
}

export interface Unpacking {
  /** Is told of an image that proves damaged when it is decoded, in the place of the normal error or warning. */
  readonly onDamage?: () => void;
  readonly fontOf?: (key: number) => Font;
}

export function unpackPage(packed: PackedPage, { onDamage, fontOf }: Unpacking): Recording {
  const fonts = packed.fonts.map((font) => {
    if (typeof font === "number") return fontOf!(font);
    const { digest, name, glyphs } = font;
    // Each thread counts these for itself.
    if (digest.startsWith("unfiled")) {
      const id = nextGlyphSourceId();
      return new OutlineFont(id, `unfiled ${id}`, name, glyphs);
    }
    return new OutlineFont(fontIds.get(digest) ?? fontIds.set(digest, nextGlyphSourceId(), 0), digest, name, glyphs);
  });
  const images = packed.images.map(({ digest, name, source }) =>
    imageOfSource(source.kind === "encoded" ? { ...source, onDamage } : source, name, digest)
  );
  const recordings: Recording[] = [];
  for (const recording of packed.recordings) {
    recordings.push({
      ...recording,
      id: nextRecordingId(),
      fonts: recording.fonts.map((place) => fonts[place]),
      images: recording.images.map((place) => images[place]),
      pictures: recording.pictures.map((place) => recordings[place]),
      documents: [],
    });
  }
  return recordings.at(-1)!;
}

export function bytesOf(source: ImageSource): number {
  return dataOf(source).length + (source.kind === "raw" ? source.inks?.tints.length ?? 0 : 0);
}

function dataOf(source: ImageSource): Uint8Array {
  return source.kind === "encoded" ? source.bytes : source.data;
}

/** With each of its arrays changed. */
export function withData(source: ImageSource, change: (data: Uint8Array) => Uint8Array): ImageSource {
  if (source.kind === "encoded") return { ...source, bytes: change(source.bytes) };
  const { data, inks } = source;
  return { ...source, data: change(data), inks: inks && { ...inks, tints: change(inks.tints) } };
}

/** Moving a part of a buffer would take the rest from whatever else uses it. */
function ownOrShared(data: Uint8Array): Uint8Array {
  return isShared(data) || data.length === data.buffer.byteLength ? data : new Uint8Array(data);
}

function placeIn<T>(places: Map<T, number>, item: T): number {
  if (!places.has(item)) places.set(item, places.size);
  return places.get(item)!;
}
