// The operators that change the graphics state, those that mark content, and those that draw a whole object.
import { Matrix } from "../../geometry";
import { field, setWord } from "../../memory";
import { drawObject, isHidden } from "../host";
import { StateField } from "../layout";
import { frame, isVisible, setStated, stack, STATE_BYTES, transform } from "./frame";
import { isText, Token } from "./lexer";
import { runByResources } from "./look-up";
import { countFreeStep } from "./meter";
import { define, numberAt, numbers, Trait } from "./operators";
import { dashSpace, setDashes } from "./pen";

/** Deeper states are not saved: only content that never restores them has so many. */
const MAX_SAVED: usize = 100_000;

const product = new Matrix();

export function defineStateOperators(): void {
  define("q", 0, Trait.None, save);
  define("Q", 0, Trait.None, restore);
  define("cm", 6, Trait.None, (): void => {
    product.compose(transform(), changetype<Matrix>(numbers));
    transform().copy(product);
  });
  define("w", 1, Trait.None, (): void => setStated(StateField.LineWidth, numberAt(0)));
  define("J", 1, Trait.None, (): void => setStated(StateField.Cap, numberAt(0)));
  define("j", 1, Trait.None, (): void => setStated(StateField.Join, numberAt(0)));
  define("M", 1, Trait.None, (): void => setStated(StateField.MiterLimit, numberAt(0)));
  define("d", 1, Trait.None, readDashes);
  define("gs", 0, Trait.None, (): void => runByResources(frame.start, frame.lexer.at, 0));
  define("d1", 0, Trait.None, (): void => setStated(StateField.IsColorFixed, 1));
  define("MP DP ri i d0", 0, Trait.KeepsRun, (): void => {});

  define("BMC", 0, Trait.KeepsRun, (): void => {
    frame.marks++;
  });
  define("BDC", 0, Trait.KeepsRun, beginMarkWithProperties);
  define("EMC", 0, Trait.KeepsRun, (): void => {
    if (frame.hiddenFrom == frame.marks) frame.hiddenFrom = 0;
    frame.marks = max(0, frame.marks - 1);
  });
  define("BX", 0, Trait.None, (): void => {
    frame.tolerance++;
  });
  define("EX", 0, Trait.None, (): void => {
    frame.tolerance = max(0, frame.tolerance - 1);
  });

  define("Do sh", 0, Trait.None, (): void => {
    if (isVisible()) draw();
  });
  // Only the host can find where an inline image ends.
  define("BI", 0, Trait.None, draw);
}

function save(): void {
  const used = frame.state - frame.states.start + STATE_BYTES;
  if (used > MAX_SAVED * STATE_BYTES) {
    frame.unsaved++;
    return;
  }
  const next = frame.states.reserve(used + STATE_BYTES) + used;
  store<usize>(field(next - STATE_BYTES, StateField.End), stack.mark);
  for (let at = next; at < field(next, StateField.End); at += 16) v128.store(at, v128.load(at - STATE_BYTES));
  frame.state = next;
}

function restore(): void {
  if (frame.unsaved > 0) frame.unsaved--;
  else if (frame.state > frame.states.start) {
    frame.state -= STATE_BYTES;
    stack.release(load<usize>(field(frame.state, StateField.End)));
  }
}

/** Anything but an array of numbers makes the line solid. */
function readDashes(): void {
  const pattern = frame.fromEnd(2);
  const items = frame.items;
  let count = 0;
  items.open(pattern.start + 1, pattern.kind == Token.Array ? pattern.end : 0);
  for (let token = items.next(); token != Token.End; token = items.next()) {
    countFreeStep();
    if (token == Token.Word) continue;
    if (token != Token.Number) return setDashes(0, 0);
    setWord(dashSpace(count + 1), count, items.number);
    count++;
  }
  setDashes(count, numberAt(0));
}

function beginMarkWithProperties(): void {
  frame.marks++;
  const tag = frame.fromEnd(2);
  const isOptional = tag.kind == Token.Name && isText(tag.start, tag.end, "/OC");
  if (isOptional && frame.hiddenFrom == 0 && isHidden(frame.start, frame.lexer.at)) frame.hiddenFrom = frame.marks;
}

function draw(): void {
  const mark = stack.mark;
  const end = drawObject(frame.start);
  frame.lexer.at = min(frame.lexer.end, max(frame.lexer.at, end));
  stack.release(mark);
}

/** For the host, which is asked about an inline image wherever it lies. */
export function isShown(): bool {
  return isVisible();
}
