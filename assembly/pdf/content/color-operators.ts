// The operators that choose what is filled and stroked with. Only the device's grey and RGB are worked out here.
import { InkField, InkKind, Space, StateField } from "../layout";
import { frame, setStated, stated } from "./frame";
import { Token } from "./lexer";
import { runByResources } from "./look-up";
import { define, numberAt, Trait } from "./operators";

export function defineColorOperators(): void {
  define("g", 1, Trait.KeepsRun, (): void => chooseGray(StateField.Fill));
  define("G", 1, Trait.KeepsRun, (): void => chooseGray(StateField.Stroke));
  define("rg", 3, Trait.KeepsRun, (): void => chooseRgb(StateField.Fill));
  define("RG", 3, Trait.KeepsRun, (): void => chooseRgb(StateField.Stroke));
  define("k K", 4, Trait.KeepsRun, (): void => askHost(0));
  define("cs CS", 0, Trait.KeepsRun, (): void => askHost(0));
  define("sc scn", 0, Trait.KeepsRun, (): void => chooseInSpace(StateField.Fill));
  define("SC SCN", 0, Trait.KeepsRun, (): void => chooseInSpace(StateField.Stroke));
}

function chooseGray(ink: StateField): void {
  if (stated(StateField.HasDefaultSpaces) != 0) askHost(0);
  else setGray(ink, numberAt(0));
}

function chooseRgb(ink: StateField): void {
  if (stated(StateField.HasDefaultSpaces) != 0) askHost(0);
  else setColor(ink, Space.Rgb, numberAt(0), numberAt(1), numberAt(2));
}

function setGray(ink: StateField, gray: f64): void {
  setColor(ink, Space.Gray, gray, gray, gray);
}

function setColor(ink: StateField, space: Space, red: f64, green: f64, blue: f64): void {
  if (stated(StateField.IsColorFixed) != 0) return;
  setStated(ink + InkField.Kind, InkKind.Solid);
  setStated(ink + InkField.Red, min(1, max(0, red)));
  setStated(ink + InkField.Green, min(1, max(0, green)));
  setStated(ink + InkField.Blue, min(1, max(0, blue)));
  setStated(ink + InkField.Tints, -1);
  setStated(ink + InkField.IsDeviceCmyk, 0);
  setStated(ink + InkField.Space, space);
}

function askHost(space: i32): void {
  if (stated(StateField.IsColorFixed) == 0) runByResources(frame.start, frame.lexer.at, space);
}

function chooseInSpace(ink: StateField): void {
  const space = <i32> stated(ink + InkField.Space);
  if (space == Space.Gray && hasOnlyNumbers(1)) setGray(ink, frame.operand(0).number);
  else if (space == Space.Rgb && hasOnlyNumbers(3)) {
    setColor(ink, space, frame.operand(0).number, frame.operand(1).number, frame.operand(2).number);
  } else askHost(space);
}

function hasOnlyNumbers(count: i32): bool {
  for (let index = 0; index < frame.count; index++) if (frame.operand(index).kind != Token.Number) return false;
  return frame.count == count;
}
