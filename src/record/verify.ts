// Checks that words from a file are well-formed commands. Nothing else that reads a recording checks them again.
import {
  BarcodeField,
  Blend,
  BrushField,
  BrushKind,
  Colorant,
  ColorField,
  CommandField,
  EmbeddedField,
  GlyphField,
  GradientField,
  ImageField,
  LayerField,
  LayerFlag,
  MarkField,
  Op,
  PathField,
  PatternField,
  PenField,
  StopField,
  StyleField,
  TextField,
  TintField,
} from "../../assembly/layout.ts";
import { CLOSE, MOVE, roughBounds, VERB_LENGTHS } from "../base/geometry/path-data.ts";
import { contains } from "../base/geometry/rect.ts";
import { glyphsOf, OutlineFont } from "../text/glyph-source.ts";
import { TRAITS } from "./commands.ts";
import { MARK_KINDS } from "./marks.ts";
import { endOfColor } from "./paint-words.ts";
import type { Resources } from "./recording.ts";
import { BLEND_MODES, SHAPES } from "./values.ts";
import { MAX_INKS } from "../base/color/inks.ts";

/** Says what is wrong with the first faulty command, if there is one. */
export function findFault(words: Float64Array, resources: Resources): string | undefined {
  if (!words.every(Number.isFinite)) return "a number is not finite";
  const open: Op[] = [];
  let hasBrush = false;
  let hasPen = false;
  let blend = Blend.Normal;
  let layers = 0;
  for (let at = 0, count = 1; at < words.length; count++) {
    const length = words[at + CommandField.Length];
    if (!(Number.isInteger(length) && length >= CommandField.Fields && at + length <= words.length)) {
      return `command ${count} has a wrong length`;
    }
    const command = words.subarray(at, at + length);
    const op: Op = command[0];
    at += length;
    if (!isWellFormed(command, resources)) return `command ${count} is malformed`;

    hasBrush ||= op === Op.Brush;
    hasPen ||= op === Op.Pen;
    if (op === Op.Style) blend = command[StyleField.Blend];
    const usedBlend = op === Op.BeginLayer ? command[LayerField.Blend] : TRAITS[op].isInk ? blend : Blend.Normal;
    const isMisplaced = (TRAITS[op].usesPaint && !hasBrush) || (op === Op.Stroke && !hasPen) ||
      (usedBlend >= Blend.Clear && layers === 0) || !track(open, op);
    if (isMisplaced) return `command ${count} is out of place`;
    layers += op === Op.BeginLayer ? 1 : op === Op.EndLayer ? -1 : 0;
  }
  return open.length > 0 ? "a clip or a layer is never closed" : undefined;
}

/** Follows the nesting of clips and layers, and says whether a command fits it. */
function track(open: Op[], op: Op): boolean {
  if (op === Op.PushClip || op === Op.BeginLayer) return open.push(op) > 0;
  if (op === Op.PopClip) return open.pop() === Op.PushClip;
  if (op === Op.BeginMask) return open.pop() === Op.BeginLayer && open.push(op) > 0;
  return op !== Op.EndLayer || [Op.BeginLayer, Op.BeginMask].includes(open.pop()!);
}

function isBelow(value: number, count: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < count;
}

function isFraction(value: number): boolean {
  return value >= 0 && value <= 1;
}

function isWellFormed(command: Float64Array, resources: Resources): boolean {
  const { length } = command;
  const op: Op = command[0];
  switch (op) {
    case Op.Transform:
      return length === CommandField.Fields + 6;
    case Op.Style:
      return length === StyleField.End && isFraction(command[StyleField.Opacity]) &&
        isBelow(command[StyleField.Blend], BLEND_MODES.length) &&
        command.subarray(StyleField.Antialias).every((choice) => isBelow(choice, 3));
    case Op.Brush:
      return isBrush(command, resources);
    case Op.Pen: {
      const dashes = command.subarray(PenField.Dashes);
      const period = dashes.reduce((sum, dash) => sum + dash, 0);
      return length >= PenField.Dashes && command[PenField.Width] >= 0 && isBelow(command[PenField.Cap], 3) &&
        isBelow(command[PenField.Join], 3) && command[PenField.MiterLimit] >= 1 &&
        isBelow(command[PenField.Cosmetic], 2) && dashes.length % 2 === 0 && dashes.every((dash) => dash >= 0) &&
        (dashes.length === 0 || (period > 0 && period < Infinity));
    }
    case Op.Fill:
    case Op.Stroke:
    case Op.PushClip:
      return length >= PathField.Data && isBelow(command[PathField.Rule], 2) &&
        isBelow(command[PathField.Shape], SHAPES.length) && isPathData(command.subarray(PathField.Data));
    case Op.Barcode:
      return length >= BarcodeField.Data && isBarcode(command);
    case Op.Text:
      return isText(command, resources);
    case Op.Image: {
      const image = resources.images[command[ImageField.Image]];
      const [, , width, height, x, y, sourceWidth, sourceHeight] = command.subarray(ImageField.Target);
      return length === ImageField.End && image !== undefined &&
        Math.min(width, height, sourceWidth, sourceHeight) > 0 &&
        Math.min(x, y) >= 0 && x + sourceWidth <= image.width + 1e-6 && y + sourceHeight <= image.height + 1e-6;
    }
    case Op.EmbeddedPage:
      return length === EmbeddedField.End && isBelow(command[EmbeddedField.Document], resources.documents.length) &&
        isBelow(command[EmbeddedField.Page], 2 ** 31) && command[EmbeddedField.Width] > 0 &&
        command[EmbeddedField.Height] > 0;
    case Op.BeginLayer:
      return length === LayerField.End && isFraction(command[LayerField.Opacity]) &&
        isBelow(command[LayerField.Blend], BLEND_MODES.length) &&
        isBelow(command[LayerField.Flags], 2 * LayerFlag.SeesBackdrop);
    case Op.BeginMask:
      return length === CommandField.Fields + 1 && isBelow(command[CommandField.Fields], 2);
    case Op.Mark:
      return length === MarkField.End && isBelow(command[MarkField.Kind], MARK_KINDS.length) &&
        command.subarray(MarkField.Text, MarkField.Area).every((text) => isBelow(text, resources.texts.length)) &&
        command.subarray(MarkField.Area + 2).every((side) => side >= 0);
    case Op.PopClip:
    case Op.EndLayer:
      return length === CommandField.Fields;
    default:
      op satisfies never;
      return false;
  }
}

function isColor(color: Float64Array, { spots }: Resources): boolean {
  const colorants = colorantsOf(color);
  const tints = color.subarray(ColorField.Inks).filter((_, at) => at % TintField.End === TintField.Tint);
  return color.length === endOfColor(color, 0) && isBelow(color[ColorField.InkCount], MAX_INKS + 1) &&
    color.subarray(ColorField.Red, ColorField.Inks).every(isFraction) && tints.every(isFraction) &&
    colorants.every((number) => isBelow(number, Colorant.Spots + spots.length)) &&
    new Set(colorants).size === colorants.length;
}

function colorantsOf(color: Float64Array): Float64Array {
  return color.subarray(ColorField.Inks).filter((_, at) => at % TintField.End === TintField.Colorant);
}

function isBrush(command: Float64Array, resources: Resources): boolean {
  const kind = command[BrushField.Kind];
  if (kind === BrushKind.Solid) return isColor(command.subarray(BrushField.Color), resources);
  if (kind === BrushKind.Image || kind === BrushKind.Picture) {
    const count = kind === BrushKind.Image ? resources.images.length : resources.pictures.length;
    return command.length === PatternField.End && isBelow(command[PatternField.Resource], count) &&
      command[PatternField.Tile + 2] > 0 && command[PatternField.Tile + 3] > 0;
  }
  if (!isBelow(kind, BrushKind.Image) || !isBelow(command[GradientField.Spread], 3)) return false;
  const radii = [command[GradientField.Geometry + 2], command[GradientField.Geometry + 5]];
  if (kind === BrushKind.Radial && Math.min(...radii) < 0) return false;
  let inks: string | undefined;
  for (let at = GradientField.Stops, min = 0; at < command.length; at = endOfColor(command, at + StopField.Color)) {
    const offset = command[at + StopField.Offset];
    const color = command.subarray(at + StopField.Color, endOfColor(command, at + StopField.Color));
    inks ??= colorantsOf(color).join();
    if (offset < min || offset > 1 || !isColor(color, resources) || colorantsOf(color).join() !== inks) return false;
    min = offset;
  }
  return command.length > GradientField.Stops;
}

export function isPathData(data: Float64Array): boolean {
  let at = 0;
  for (let previous = CLOSE; at < data.length; previous = data[at], at += VERB_LENGTHS[previous]) {
    if (!isBelow(data[at], VERB_LENGTHS.length) || (previous === CLOSE && data[at] !== MOVE)) return false;
  }
  return at === data.length;
}

/** Its path must lie within its modules, since its box comes from them. */
function isBarcode(command: Float64Array): boolean {
  const [columns, rows] = command.subarray(BarcodeField.Columns);
  const data = command.subarray(BarcodeField.Data);
  if (!(columns > 0 && rows >= 0 && isPathData(data))) return false;
  return contains({ x: 0, y: 0, width: columns, height: rows || 1 }, roughBounds(data));
}

function isText(command: Float64Array, { fonts, texts }: Resources): boolean {
  const font = fonts[command[TextField.Font]];
  const text = texts[command[TextField.Source]];
  if (!font || text === undefined || !(command[TextField.Size] > 0) || !isBelow(command[TextField.RightToLeft], 2)) {
    return false;
  }
  let at = TextField.Glyphs;
  for (; at < command.length; at += GlyphField.End) {
    const glyph = command[at + GlyphField.Id];
    if (!isBelow(glyph, glyphsOf(font).glyphCount) || (font instanceof OutlineFont && !font.has(glyph))) return false;
    if (!isBelow(command[at + GlyphField.Cluster], text.length + 1)) return false;
  }
  return at === command.length;
}
