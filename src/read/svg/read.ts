// An SVG as a Picture, and as an input's page.
import { ArgumentError, type Warning, type WarningCode } from "../../base/errors.ts";
import type { InputFile } from "../../host/input-file.ts";
import type { Resolution } from "../../base/page/resolution.ts";
import type { SourcePage } from "../../sheets/sheet.ts";
import type { Picture } from "../../devices/picture.ts";
import type { ReaderContext } from "../input.ts";
import { accessOf, folderOf, type Origin } from "../references.ts";
import { readDrawing } from "./drawing.ts";
import type { FontChoice } from "./fonts.ts";
import { paintDrawing, record } from "./paint.ts";
import { invalidSvg } from "./parse.ts";
import { PIXELS_PER_INCH } from "./values.ts";

const POINTS_PER_PIXEL = 72 / PIXELS_PER_INCH;
/** A damaged file can have a broken reference on every line. */
const MAX_WARNINGS = 50;

export type SvgFile = Pick<Origin, "name" | "folder" | "access">;

export async function* read(file: InputFile, context: ReaderContext): AsyncGenerator<SourcePage> {
  const { options, resolution } = context;
  const access = accessOf(context);
  const origin = { name: file.name, folder: folderOf(file.path, access), access };
  const fonts = [options.font ?? []].flat();
  const picture = await svgPicture(await file.bytes(), origin, resolution, { fonts, systemFonts: true });
  yield { kind: "page", picture, area: picture.boundingRect };
}

export async function svgPicture(
  bytes: Uint8Array,
  { name, folder, access }: SvgFile,
  resolution: Resolution,
  choice: FontChoice,
): Promise<Picture> {
  const warnings = new Map<string, Warning>();
  const warn = (code: WarningCode, message: string): void => {
    if (warnings.size < MAX_WARNINGS) warnings.set(message, { code, message });
  };
  const drawingOf: Origin["drawingOf"] = (inner, name) => svgPicture(inner, { name }, resolution, choice);
  const drawing = await readDrawing(bytes, { name, folder, access, warn, drawingOf }, choice);
  const area = { x: 0, y: 0, width: drawing.width * POINTS_PER_PIXEL, height: drawing.height * POINTS_PER_PIXEL };
  try {
    return record(area, (painter, recorder) => {
      painter.scale(POINTS_PER_PIXEL, POINTS_PER_PIXEL);
      paintDrawing(drawing, { painter, area, density: Math.max(resolution.x, resolution.y) / 72 });
      for (const warning of warnings.values()) recorder.warn(warning);
    });
  } catch (cause) {
    throw cause instanceof ArgumentError ? invalidSvg(name, `a value is out of range. ${cause.message}`, cause) : cause;
  }
}
