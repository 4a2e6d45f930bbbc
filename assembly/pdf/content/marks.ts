// Writes the commands that paint in one colour, and those that clip, with the boxes that the rasterizer trusts.
import { Matrix } from "../../geometry";
import { BoxField, Cap, CommandField, Join, MAX_DISTANCE, MAX_PAGE, Op, Overprint, PathField, PenField, Rule } from "../../layout";
import { field, integer, setWord, word } from "../../memory";
import { drain, report } from "../host";
import { FactField, InkField, InkKind, PathShape, Problem, StateField } from "../layout";
import { Bounds } from "./bounds";
import { useClip } from "./canvas";
import { Clip } from "./clip";
import { beginCommand, commandBytes, facts, useColor, usePen, useStyle, useTransform } from "./commands";
import { currentClip, frame, stated } from "./frame";
import { countSteps } from "./meter";
import { describePen } from "./pen";

/** A batch of this size is still in the cache when the host copies it. */
const BATCH_BYTES: usize = 1 << 18;
const LINE_BYTES: usize = 48;

export const enum Way {
  /** It leaves no mark. */
  Not,
  Plain,
  ByHost,
}

export function wayToPaint(ink: usize): Way {
  const kind = word(ink, InkField.Kind);
  const isKnockout = frame.canvas.isKnockout;
  if (kind == InkKind.None || (word(ink, InkField.Alpha) == 0 && !isKnockout)) return Way.Not;
  const isDirect = stated(StateField.SoftMask) == 0 && stated(StateField.Transfer) == 0;
  return kind == InkKind.Solid && isDirect && !isKnockout ? Way.Plain : Way.ByHost;
}

/** Writes the state for something whose way is plain. */
export function beginMark(ink: usize, matrix: Matrix): void {
  if (commandBytes > BATCH_BYTES) drain();
  useClip(frame.canvas, currentClip());
  useTransform(matrix);
  const skipsZeros = word(ink, InkField.IsDeviceCmyk) * stated(StateField.OverprintMode) != 0;
  const overprint = word(ink, InkField.Overprints) == 0 ? Overprint.None : skipsZeros ? Overprint.NonZero : Overprint.Named;
  useStyle(word(ink, InkField.Alpha), stated(StateField.Blend), overprint, stated(StateField.BlendSpace));
  useColor(ink);
}

export function putFill(start: usize, end: usize, matrix: Matrix, rule: Rule, shape: PathShape): void {
  addInk(putPath(Op.Fill, start, end, matrix, 0, rule, shape));
}

export function putStroke(start: usize, end: usize, matrix: Matrix): void {
  const pen = describePen();
  countSteps(integer(pen, CommandField.Length) - PenField.Dashes);
  const hasMiters = word(pen, PenField.Join) == Join.Miter && end - start > LINE_BYTES;
  const corner = max(hasMiters ? word(pen, PenField.MiterLimit) : 1, word(pen, PenField.Cap) == Cap.Square ? Math.SQRT2 : 1);
  usePen(pen);
  addInk(putPath(Op.Stroke, start, end, matrix, word(pen, PenField.Width) / 2 * corner, Rule.NonZero, PathShape.Path));
}

export function putClip(clip: Clip): void {
  useTransform(clip.matrix);
  putPath(Op.PushClip, clip.start, clip.end, clip.matrix, 0, clip.rule, clip.shape);
}

/** Gives its box. */
function putPath(op: Op, start: usize, end: usize, matrix: Matrix, margin: f64, rule: Rule, shape: PathShape): Bounds {
  const words = <i32> ((end - start) >> 3);
  const command = beginCommand(op, PathField.Data + words);
  const box = changetype<Bounds>(field(command, BoxField.Left));
  box.measure(start, end);
  place(box, matrix, margin);
  setWord(command, PathField.Rule, rule);
  setWord(command, PathField.Shape, shape);
  memory.copy(field(command, PathField.Data), start, end - start);
  addWork(FactField.Outlines, min(MAX_PAGE, box.width + box.height) + <f64> words / 4);
  return box;
}

/** Takes a box onto the canvas. */
export function place(box: Bounds, matrix: Matrix, margin: f64): void {
  box.map(matrix, margin);
  if (!(box.farthest <= MAX_DISTANCE)) report(Problem.FarShape, 0, 0);
}

export function addInk(box: Bounds): void {
  changetype<Bounds>(facts).unite(box.low, box.high);
}

export function addWork(kind: FactField, amount: f64): void {
  setWord(facts, kind, word(facts, kind) + amount);
}
