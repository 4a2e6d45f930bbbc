// Turns a job's options into what paints on each page.
import { isEmpty, type Size } from "../../base/geometry/rect.ts";
import { sniffImageFormat } from "../../image/header.ts";
import { Image } from "../../image/image.ts";
import { readSource, type Source } from "../../host/files.ts";
import { drawArt, naturalSize } from "../../paint/art.ts";
import { measureText } from "../../paint/measure-text.ts";
import type { Painter } from "../../paint/painter.ts";
import { Picture } from "../../devices/picture.ts";
import { contentOfPicture } from "../../paint/picture-content.ts";
import { isPdf } from "../../pdf/sniff.ts";
import { isPictureFile } from "../../record/chunks.ts";
import { fillFields, hasField } from "../../options/running-text.ts";
import type { Decoration } from "./decorator.ts";
import { fieldsOf, infoOf, lineDecoration } from "./lines.ts";
import { artLoaders, type ArtLoading, type DecorationOptions, type PageArt } from "../../options/decorations.ts";

/** Art whose sides are in this proportion to the paper's, give or take, was made for a whole page. */
const SAME_SHAPE = 0.02;
const WATERMARK = { bold: true, align: "center", wrap: false, color: "rgb(110 110 110 / 20%)" } as const;
/** Of each side of the paper. */
const WATERMARK_REACH = 0.8;

/** @throws {InputError} If a file cannot be read. */
export async function loadDecorations(options: DecorationOptions, loading: ArtLoading): Promise<Decoration[]> {
  const { header, footer, underlay, overlay, watermark } = options;
  const decorations = [
    underlay && { ...await artDecoration("underlay", underlay, loading), isUnder: true },
    header && lineDecoration("header", header),
    footer && lineDecoration("footer", footer),
    overlay && await artDecoration("overlay", overlay, loading),
    watermark && watermarkDecoration(watermark),
  ];
  return decorations.flatMap((decoration) => decoration || []);
}

async function artDecoration(name: string, art: PageArt, loading: ArtLoading): Promise<Decoration> {
  if (typeof art === "function") return { countsPages: true, paint: (painter, page) => art(painter, infoOf(page)) };
  const pages = art instanceof Picture || art instanceof Image ? [art] : await loadArt(name, art, loading);
  return {
    countsPages: false,
    paint: (painter, page) => paintArt(painter, pages[Math.min(page.page, pages.length) - 1], page),
  };
}

async function loadArt(
  name: string,
  source: Source,
  { signal, password, onRead }: ArtLoading,
): Promise<(Picture | Image)[]> {
  const bytes = await readSource(source, name);
  if (isPictureFile(bytes) || (isPdf(bytes) && !sniffImageFormat(bytes))) {
    const pages = [];
    for await (const page of Picture.loadPages(source, { password })) pages.push(page);
    return pages;
  }
  return [await artLoaders.svg?.(source, bytes, signal, onRead) ?? await Image.load(source)];
}

/** It has its own size, from the paper's corner, unless it is too large or has the paper's shape. */
function paintArt(painter: Painter, art: Picture | Image, paper: Size): void {
  const hasNoFrame = art instanceof Picture && !art.layout && !contentOfPicture(art)!.boundingRect;
  if (hasNoFrame) return painter.drawPicture({ x: 0, y: 0 }, art);
  const size = naturalSize(art);
  if (isEmpty(size)) return;
  const across = paper.width / size.width;
  const down = paper.height / size.height;
  const scale = Math.min(across, down, Math.abs(across / down - 1) <= SAME_SHAPE ? Infinity : 1);
  const x = scale === 1 ? 0 : (paper.width - size.width * scale) / 2;
  drawArt(painter, { x, y: 0, width: size.width * scale, height: size.height * scale }, art);
}

function watermarkDecoration(given: string): Decoration {
  return {
    countsPages: hasField(given, "pages"),
    paint(painter, page): void {
      const text = fillFields(given, fieldsOf(page));
      const style = { ...WATERMARK, language: page.language };
      const unit = measureText(text, { ...style, size: 1 });
      const angle = Math.atan2(page.height, page.width);
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      const size = WATERMARK_REACH * Math.min(
        page.width / (unit.width * cos + unit.height * sin),
        page.height / (unit.width * sin + unit.height * cos),
      );
      painter.translate(page.width / 2, page.height / 2);
      painter.rotate(-angle * 180 / Math.PI);
      const width = unit.width * size;
      const height = unit.height * size;
      painter.drawTextBox({ x: -width / 2, y: -height / 2, width, height }, text, { ...style, size });
    },
  };
}
