// Relocates commands that were copied whole from one recording into another.
import {
  BoxField,
  BrushField,
  BrushKind,
  Colorant,
  ColorField,
  CommandField,
  EmbeddedField,
  Hint,
  ImageField,
  MarkField,
  Op,
  PatternField,
  StyleField,
  TextField,
  TintField,
} from "../../assembly/layout.ts";
import type { Transform } from "../base/geometry/transform.ts";
import { TRAITS, unknownCommand } from "./commands.ts";
import { colorsOfBrush, endOfColor, styleFields } from "./paint-words.ts";
import type { Style } from "./values.ts";

export interface Move {
  readonly transform: Transform;
  /** Gives the hints that the commands leave to the device. */
  readonly hints: Style;
  /** The new place of each resource, by its old one. */
  readonly fonts: readonly number[];
  readonly images: readonly number[];
  readonly pictures: readonly number[];
  readonly documents: readonly number[];
  /** The new number of each spot. */
  readonly spots: readonly number[];
  readonly firstText: number;
}

export function keepsPlaces({ fonts, images, pictures, documents, spots }: Move): boolean {
  return spots.every((number, old) => number === Colorant.Spots + old) &&
    [fonts, images, pictures, documents].every((places) => places.every((place, old) => place === old));
}

/** It relocates each command that starts before `end`, and gives where the next starts. */
export function relocate(words: Float64Array, start: number, end: number, move: Move): number {
  const hints = styleFields(move.hints);
  const renumber = (at: number, places: readonly number[]): void => {
    words[at] = places[words[at]];
  };
  let at = start;
  for (; at < end; at += words[at + CommandField.Length]) {
    const op: Op = words[at];
    if (TRAITS[op].hasBox) moveBox(words, at, move.transform);
    switch (op) {
      case Op.Transform:
        moveTransform(words, at + CommandField.Fields, move.transform);
        break;
      case Op.Style:
        for (let field = StyleField.Antialias; field <= StyleField.Smoothing; field++) {
          if (words[at + field] === Hint.Auto) words[at + field] = hints[field - CommandField.Fields];
        }
        break;
      case Op.Brush:
        if (words[at + BrushField.Kind] === BrushKind.Image) renumber(at + PatternField.Resource, move.images);
        if (words[at + BrushField.Kind] === BrushKind.Picture) renumber(at + PatternField.Resource, move.pictures);
        if (move.spots.length > 0) renumberSpots(words, at, move.spots);
        break;
      case Op.Text:
        renumber(at + TextField.Font, move.fonts);
        words[at + TextField.Source] += move.firstText;
        break;
      case Op.Image:
        renumber(at + ImageField.Image, move.images);
        break;
      case Op.EmbeddedPage:
        renumber(at + EmbeddedField.Document, move.documents);
        break;
      case Op.Mark:
        words[at + MarkField.Text] += move.firstText;
        words[at + MarkField.Detail] += move.firstText;
        break;
      case Op.Pen:
      case Op.Fill:
      case Op.Barcode:
      case Op.Stroke:
      case Op.PushClip:
      case Op.PopClip:
      case Op.BeginLayer:
      case Op.BeginMask:
      case Op.EndLayer:
        break;
      default:
        unknownCommand(op);
    }
  }
  return at;
}

function renumberSpots(words: Float64Array, brush: number, numbers: readonly number[]): void {
  for (const color of colorsOfBrush(words, brush)) {
    for (let at = color + ColorField.Inks + TintField.Colorant; at < endOfColor(words, color); at += TintField.End) {
      if (words[at] >= Colorant.Spots) words[at] = numbers[words[at] - Colorant.Spots];
    }
  }
}

function moveBox(words: Float64Array, at: number, { a, b, c, d, e, f }: Transform): void {
  const halfWidth = (words[at + BoxField.Right] - words[at + BoxField.Left]) / 2;
  const halfHeight = (words[at + BoxField.Bottom] - words[at + BoxField.Top]) / 2;
  const u = words[at + BoxField.Left] + halfWidth;
  const v = words[at + BoxField.Top] + halfHeight;
  const reachX = Math.abs(a) * halfWidth + Math.abs(c) * halfHeight;
  const reachY = Math.abs(b) * halfWidth + Math.abs(d) * halfHeight;
  words[at + BoxField.Left] = a * u + c * v + e - reachX;
  words[at + BoxField.Top] = b * u + d * v + f - reachY;
  words[at + BoxField.Right] = a * u + c * v + e + reachX;
  words[at + BoxField.Bottom] = b * u + d * v + f + reachY;
}

function moveTransform(words: Float64Array, at: number, { a, b, c, d, e, f }: Transform): void {
  for (let column = at; column < at + 6; column += 2) {
    const x = words[column];
    const y = words[column + 1];
    words[column] = a * x + c * y;
    words[column + 1] = b * x + d * y;
  }
  words[at + 4] += e;
  words[at + 5] += f;
}
