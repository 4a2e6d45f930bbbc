// The line's style. The state has its numbers as the stream gave them, and they are put right as a pen is written.
import { Cap, CommandField, Join, Op, PenField } from "../../layout";
import { field, Region, setWord, word } from "../../memory";
import { StateField } from "../layout";
import { setStated, stack, stated } from "./frame";

/** Beyond this no corner is cut, and the box around a stroke would be vast. */
const MAX_MITER_LIMIT: f64 = 1000;

const given = new Region();
const described = new Region();

export function dashSpace(count: i32): usize {
  return given.reserve(<usize> count << 3);
}

/** Takes the lengths in `dashSpace`. The state gets their count, and then an even number of them. */
export function setDashes(count: i32, offset: f64): void {
  let total: f64 = 0;
  for (let index = 0; index < count; index++) total += abs(word(given.start, index));
  setStated(StateField.Dashes, 0);
  setStated(StateField.DashOffset, total > 0 ? offset : 0);
  if (!(total > 0)) return;
  const even = count << (count & 1);
  const dashes = stack.allocate(<usize> (even + 1) << 3);
  setWord(dashes, 0, even);
  for (let index = 0; index < even; index++) setWord(dashes, index + 1, abs(word(given.start, index % count)));
  setStated(StateField.Dashes, <f64> dashes);
}

/** Gives the command for the current pen, which holds until the next call. */
export function describePen(): usize {
  const dashes = <usize> stated(StateField.Dashes);
  const count = dashes ? <i32> word(dashes, 0) : 0;
  const pen = described.reserve(<usize> (PenField.Dashes + count) << 3);
  const cap = stated(StateField.Cap);
  const join = stated(StateField.Join);
  setWord(pen, 0, Op.Pen);
  setWord(pen, CommandField.Length, PenField.Dashes + count);
  setWord(pen, PenField.Width, abs(stated(StateField.LineWidth)));
  setWord(pen, PenField.Cap, cap == Cap.Round || cap == Cap.Square ? cap : Cap.Butt);
  setWord(pen, PenField.Join, join == Join.Round || join == Join.Bevel ? join : Join.Miter);
  setWord(pen, PenField.MiterLimit, min(MAX_MITER_LIMIT, max(1, stated(StateField.MiterLimit))));
  setWord(pen, PenField.Cosmetic, 0);
  setWord(pen, PenField.DashOffset, stated(StateField.DashOffset));
  if (count > 0) memory.copy(field(pen, PenField.Dashes), dashes + 8, <usize> count << 3);
  return pen;
}
