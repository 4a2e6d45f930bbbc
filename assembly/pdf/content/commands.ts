// The commands that wait for the host's recorder, and the state that they have written. The recorder writes commands of
// its own between two batches, so each batch starts with nothing written.
import { Matrix } from "../../geometry";
import { BlendSpace, BrushField, BrushKind, ColorField, CommandField, Hint, TintField, Op, Overprint, StyleField } from "../../layout";
import { field, integer, Region, setWord, word } from "../../memory";
import { FactField, InkField } from "../layout";
import { Bounds } from "./bounds";

const space = new Region();
export let commandBytes: usize = 0;
export const facts = memory.data(FactField.End * 8, 16);

// Where the last command of each kind starts, or NONE.
const NONE: usize = usize.MAX_VALUE;
let lastTransform = NONE;
let lastStyle = NONE;
let lastBrush = NONE;
let lastPen = NONE;

export function commandSpace(): usize {
  return space.start;
}

/** The facts of the batch that was taken last. */
export function factSpace(): usize {
  return takenFacts;
}

const takenFacts = memory.data(FactField.End * 8, 16);

/** Ends the batch, and gives its length in words. */
export function takeCommands(): i32 {
  const words = <i32> (commandBytes >> 3);
  memory.copy(takenFacts, facts, FactField.End * 8);
  memory.fill(facts, 0, FactField.End * 8);
  changetype<Bounds>(facts).clear();
  commandBytes = 0;
  lastTransform = NONE;
  lastStyle = NONE;
  lastBrush = NONE;
  lastPen = NONE;
  return words;
}

export function noteClips(count: i32): void {
  setWord(facts, FactField.MaxClips, max(word(facts, FactField.MaxClips), <f64> count));
}

/** Gives where it starts, until the next command. */
export function beginCommand(op: Op, words: i32): usize {
  const bytes = <usize> words << 3;
  const command = space.reserve(commandBytes + bytes) + commandBytes;
  commandBytes += bytes;
  setWord(command, 0, op);
  setWord(command, CommandField.Length, words);
  return command;
}

/** Takes a command back if it only repeats the last of its kind, and gives where the one that holds starts. */
function unlessRepeated(command: usize, last: usize): usize {
  const start = command - space.start;
  if (last == NONE) return start;
  for (let index = 0, words = integer(command, CommandField.Length); index < words; index++) {
    if (word(command, index) != word(space.start + last, index)) return start;
  }
  commandBytes = start;
  return last;
}

export function useTransform(matrix: Matrix): void {
  const command = beginCommand(Op.Transform, CommandField.Fields + 6);
  changetype<Matrix>(field(command, CommandField.Fields)).copy(matrix);
  lastTransform = unlessRepeated(command, lastTransform);
}

export function useStyle(opacity: f64, blend: f64, overprint: Overprint, space: f64): void {
  const command = beginCommand(Op.Style, StyleField.End);
  setWord(command, StyleField.Opacity, opacity);
  setWord(command, StyleField.Blend, blend);
  for (let hint: i32 = StyleField.Antialias; hint <= StyleField.Smoothing; hint++) setWord(command, hint, Hint.Auto);
  setWord(command, StyleField.Overprint, overprint);
  setWord(command, StyleField.BlendSpace, space);
  lastStyle = unlessRepeated(command, lastStyle);
  if (blend != 0) setWord(facts, FactField.Blends, 1);
  if (overprint != Overprint.None) setWord(facts, FactField.Overprints, 1);
  if (space == BlendSpace.Inks && (blend != 0 || opacity < 1)) setWord(facts, FactField.BlendsInInks, 1);
}

export function useColor(ink: usize): void {
  const inks = word(ink, InkField.Tints) < 0 ? 0 : 4;
  const command = beginCommand(Op.Brush, BrushField.Color + ColorField.Inks + inks * TintField.End);
  const color = field(command, BrushField.Color);
  setWord(command, BrushField.Kind, BrushKind.Solid);
  setWord(color, ColorField.InkCount, inks);
  memory.copy(field(color, ColorField.Red), field(ink, InkField.Red), 3 * 8);
  setWord(color, ColorField.Alpha, 1);
  for (let colorant = 0; colorant < inks; colorant++) {
    const pair = field(color, ColorField.Inks + colorant * TintField.End);
    setWord(pair, TintField.Colorant, colorant);
    setWord(pair, TintField.Tint, word(ink, InkField.Tints + colorant));
  }
  if (inks) setWord(facts, FactField.HasInks, 1);
  lastBrush = unlessRepeated(command, lastBrush);
}

/** `pen` is a whole command. */
export function usePen(pen: usize): void {
  const words = integer(pen, CommandField.Length);
  const command = beginCommand(Op.Pen, words);
  memory.copy(command, pen, <usize> words << 3);
  lastPen = unlessRepeated(command, lastPen);
}
