// The operators that build a path, and paint or clip with it.
import { Matrix } from "../../geometry";
import { Rule, Verb } from "../../layout";
import { field, word } from "../../memory";
import { fillOnHost, report, strokeOnHost } from "../host";
import { PathShape, Problem, StateField } from "../layout";
import { Bounds, IDENTITY, RECT_BYTES } from "./bounds";
import { narrowTo } from "./clip";
import { currentClip, frame, isVisible, setStated, stack, transform } from "./frame";
import { beginMark, putFill, putStroke, Way, wayToPaint } from "./marks";
import { define, numberAt, Trait } from "./operators";
import { NO_CLIP } from "./path";

const NO_FILL = -1;
/** Some writers fill a rectangle this large to mean the whole page. */
const VAST: f64 = 1e7;
/** In points: a dot at 600 dpi. */
const FINE_RULE: f64 = 0.12;

const bounds = new Bounds();
let maxSegments: f64 = 0;

export function setMaxSegments(count: f64): void {
  maxSegments = count;
}

export function definePathOperators(): void {
  define("m", 2, Trait.None, (): void => frame.path.moveTo(numberAt(0), numberAt(1)));
  define("l", 2, Trait.None, (): void => frame.path.lineTo(numberAt(0), numberAt(1)));
  define("c", 6, Trait.None, (): void => {
    frame.path.curveTo(numberAt(0), numberAt(1), numberAt(2), numberAt(3), numberAt(4), numberAt(5));
  });
  define("v", 4, Trait.None, (): void => {
    frame.path.curveTo(frame.path.x, frame.path.y, numberAt(0), numberAt(1), numberAt(2), numberAt(3));
  });
  define("y", 4, Trait.None, (): void => {
    frame.path.curveTo(numberAt(0), numberAt(1), numberAt(2), numberAt(3), numberAt(2), numberAt(3));
  });
  define("h", 0, Trait.None, (): void => frame.path.close());
  define("re", 4, Trait.None, (): void => addRect(numberAt(0), numberAt(1), numberAt(2), numberAt(3)));
  define("W", 0, Trait.None, (): void => {
    frame.path.clipRule = Rule.NonZero;
  });
  define("W*", 0, Trait.None, (): void => {
    frame.path.clipRule = Rule.EvenOdd;
  });
  define("n", 0, Trait.None, (): void => endPath(NO_FILL, false));
  define("f F", 0, Trait.None, (): void => endPath(Rule.NonZero, false));
  define("f*", 0, Trait.None, (): void => endPath(Rule.EvenOdd, false));
  define("S", 0, Trait.None, (): void => endPath(NO_FILL, true));
  define("B", 0, Trait.None, (): void => endPath(Rule.NonZero, true));
  define("B*", 0, Trait.None, (): void => endPath(Rule.EvenOdd, true));
  define("s", 0, Trait.None, (): void => closeAndStroke(NO_FILL));
  define("b", 0, Trait.None, (): void => closeAndStroke(Rule.NonZero));
  define("b*", 0, Trait.None, (): void => closeAndStroke(Rule.EvenOdd));
}

function addRect(x: f64, y: f64, width: f64, height: f64): void {
  const path = frame.path;
  path.moveTo(x, y);
  path.lineTo(x + width, y);
  path.lineTo(x + width, y + height);
  path.lineTo(x, y + height);
  path.close();
}

function closeAndStroke(rule: i32): void {
  frame.path.close();
  endPath(rule, true);
}

function endPath(rule: i32, strokes: bool): void {
  const path = frame.path;
  const shape = path.isRect ? PathShape.Rects : PathShape.Path;
  if (<f64> path.segments > maxSegments) report(Problem.TooManySegments, 0, 0);
  if (path.segments > 0 && isVisible()) {
    const mark = stack.mark;
    if (rule != NO_FILL) fillWithinReach(path.start, path.end, rule, shape);
    if (strokes) stroke(path.start, path.end);
    else if (rule != NO_FILL && path.hasFlat) fillFlatSubpaths(path.start, path.end);
    stack.release(mark);
  }
  if (path.clipRule != NO_CLIP && path.hasPoint) {
    const clip = narrowTo(currentClip(), path.start, path.end, transform(), path.clipRule, shape);
    setStated(StateField.Clip, <f64> changetype<usize>(clip));
  }
  path.clear();
}

function fillWithinReach(start: usize, end: usize, rule: Rule, shape: PathShape): void {
  const isBox = shape == PathShape.Rects && transform().isUpright;
  if (isBox) bounds.measure(start, end);
  if (!isBox || bounds.width + bounds.height < VAST) return fill(start, end, transform(), rule, shape);
  bounds.map(transform(), 0);
  bounds.intersect(currentClip(), 1);
  const data = stack.allocate(RECT_BYTES);
  bounds.writeRect(data);
  fill(data, data + RECT_BYTES, IDENTITY, Rule.NonZero, shape);
}

function fill(start: usize, end: usize, matrix: Matrix, rule: Rule, shape: PathShape): void {
  const ink = field(frame.state, StateField.Fill);
  const way = wayToPaint(ink);
  if (way == Way.ByHost) fillOnHost(start, end, changetype<usize>(matrix), rule, shape);
  if (way != Way.Plain) return;
  beginMark(ink, matrix);
  putFill(start, end, matrix, rule, shape);
}

function stroke(start: usize, end: usize): void {
  const ink = field(frame.state, StateField.Stroke);
  const way = wayToPaint(ink);
  if (way == Way.ByHost) strokeOnHost(start, end);
  if (way != Way.Plain) return;
  beginMark(ink, transform());
  putStroke(start, end, transform());
}

/** A fill marks each pixel that it touches, so a rectangle of no height or no width is a fine rule. */
function fillFlatSubpaths(start: usize, end: usize): void {
  const matrix = transform();
  const data = stack.allocate(RECT_BYTES);
  for (let first = start, at = start; first < end; first = at) {
    do at = field(at, word(at, 0) == Verb.Cubic ? 7 : word(at, 0) == Verb.Close ? 1 : 3);
    while (at < end && word(at, 0) != Verb.Move);
    bounds.measure(first, at);
    if ((bounds.width == 0) == (bounds.height == 0)) continue;
    const across = bounds.width == 0 ? FINE_RULE / 2 / Math.hypot(matrix.a, matrix.b) : 0;
    const down = bounds.height == 0 ? FINE_RULE / 2 / Math.hypot(matrix.c, matrix.d) : 0;
    if (!isFinite(across + down)) continue;
    bounds.set(f64x2.sub(bounds.low, f64x2(across, down)), f64x2.add(bounds.high, f64x2(across, down)));
    bounds.writeRect(data);
    fill(data, data + RECT_BYTES, matrix, Rule.NonZero, PathShape.Rects);
  }
}
