// Puts one thing on the canvas: in its ink, within its clip, and through its soft mask.
import { CommandField } from "../../../assembly/layout.ts";
import { roughBounds } from "../../base/geometry/path-data.ts";
import { inflate, intersect, isEmpty, type Rect } from "../../base/geometry/rect.ts";
import type { Transform } from "../../base/geometry/transform.ts";
import type { Recorder } from "../../record/recorder.ts";
import type { Paint } from "../../record/recording.ts";
import type { BlendMode, Overprint, Style } from "../../record/values.ts";
import type { Canvas } from "./canvas.ts";
import { boxOf, type Clip, narrow, type Outline, rectOutline, STRAY } from "./clip.ts";
import type { Interpreter } from "./interpreter.ts";
import { type Coat, coatsOf } from "./patterns.ts";
import { BLACK, type GraphicsState, type Ink } from "./state.ts";
import { readPen } from "../../record/paint-words.ts";

/** A shape that ink is put through. */
export interface Mark {
  /** What the recorder's transform must be. */
  readonly transform: Transform;
  /** If it is a fill. */
  readonly outline?: Outline;
  /** If it is an image, which takes no paint. */
  readonly isStencil?: boolean;
  /** On the canvas. */
  box(): Rect;
  draw(recorder: Recorder, paint: Paint): void;
}

/** The parts of the state that say how a thing meets what is under it. */
type Compositing = Pick<GraphicsState, "clip" | "blendMode" | "blendSpace" | "softMask">;

interface Thing {
  readonly alpha: number;
  readonly isOneStroke: boolean;
  readonly isIsolated?: boolean;
  /** Whether things within it blend. */
  readonly blends?: boolean;
  /** Whether it leaves some plates as they are, and so must see its backdrop. */
  readonly overprints?: boolean;
  box(): Rect;
}

type PaintThing = (clip: Clip, opacity: number, blendMode: BlendMode) => void;

export function fillOutline(interpreter: Interpreter, outline: Outline): void {
  const { state } = interpreter;
  paintMark(interpreter, state, state.fill, state.fillAlpha, {
    transform: outline.transform,
    outline,
    box: () => boxOf(outline),
    draw: (recorder, paint) => recorder.fill(outline.data, paint, outline.rule, outline.shape),
  });
}

/** The data is in user space. */
export function strokeOutline(interpreter: Interpreter, data: ArrayLike<number>): void {
  const { state, kernel } = interpreter;
  const { transform } = state;
  const pen = kernel.calls.describePen();
  const line = readPen(kernel.words(pen, kernel.words(pen, CommandField.Fields)[CommandField.Length]), 0);
  paintMark(interpreter, state, state.stroke, state.strokeAlpha, {
    transform,
    box: () => transform.mapRect(inflate(roughBounds(data), line.width * line.miterLimit)),
    draw: (recorder, paint) => recorder.stroke(data, paint, line, "path"),
  });
}

export function paintMark(interpreter: Interpreter, how: GraphicsState, given: Ink, alpha: number, mark: Mark): void {
  const { canvas } = interpreter;
  const ink = given?.type === "solid" ? how.transferred(given) : given;
  if (!ink || (alpha === 0 && !canvas.knockout)) return;
  const { overprint } = given!;
  if (ink.type === "solid" && !how.softMask && !canvas.knockout) {
    return draw(
      canvas,
      how.clip,
      { opacity: alpha, blendMode: how.blendMode, blendSpace: how.blendSpace, overprint },
      mark,
      ink,
    );
  }
  const box = intersect(how.clip.box, inflate(mark.box(), STRAY));
  if (isEmpty(box)) return;
  const coats = ink.type === "solid" ? [{ paint: ink, overprint }] : coatsOf(interpreter, ink, box, overprint);
  paintCoats(interpreter, how, coats, alpha, mark);
}

export function paintCoats(interpreter: Interpreter, how: Compositing, coats: Coat[], alpha: number, mark: Mark): void {
  const { canvas } = interpreter;
  const isOneStroke = coats.length === 1 && "paint" in coats[0] && !mark.isStencil;
  const box = (): Rect => inflate(mark.box(), STRAY);
  const { blendSpace } = how;
  const overprints = coats.some((coat) => "cell" in coat ? coat.cell.overprints : overprintOf(coat) !== "none");
  composite(interpreter, how, { alpha, isOneStroke, overprints, box }, (clip, opacity, blendMode) => {
    for (const coat of coats) {
      const within = (coat.clips ?? []).reduce(narrow, clip);
      if (isEmpty(within.box)) continue;
      if ("paint" in coat && !mark.isStencil) {
        draw(canvas, within, { opacity, blendMode, blendSpace, overprint: overprintOf(coat) }, mark, coat.paint);
      } else if (mark.outline) {
        spread(canvas, narrow(within, mark.outline), coat);
      } else {
        const around = narrow(within, rectOutline(box()));
        const mask = { kind: "alpha", paint: () => draw(canvas, around, {}, mark, BLACK) } as const;
        canvas.layer(
          around,
          { opacity, blendMode, blendSpace, seesBackdrop: overprints && blendMode === "normal" },
          () => spread(canvas, around, coat),
          mask,
        );
      }
    }
  });
}

/**
 * Has something painted, in a layer if it needs one. What takes more than one stroke of the recorder is asked only to
 * paint opaquely and in the normal mode.
 */
export function composite(
  interpreter: Interpreter,
  how: Compositing,
  thing: Thing,
  paint: PaintThing,
): void {
  const { canvas } = interpreter;
  const { softMask, blendSpace } = how;
  const { alpha, isOneStroke } = thing;
  const blendMode = canvas.knockout?.admit(canvas, {
    alpha,
    blendMode: how.blendMode,
    isSimple: isOneStroke && !softMask && !thing.overprints,
    isSolid: !softMask && !thing.blends && !thing.overprints,
    paintShape: () => paint(how.clip, 1, "normal"),
  }) ?? how.blendMode;
  const isPlain = alpha === 1 && blendMode === "normal" && !thing.isIsolated;
  if (!softMask && (isOneStroke || isPlain)) return paint(how.clip, alpha, blendMode);
  // A layer costs by its area.
  const clip = narrow(how.clip, rectOutline(thing.box()));
  if (isEmpty(clip.box)) return;
  const recording = softMask?.recording();
  const mask = softMask && { ...softMask, paint: () => canvas.append(recording!) };
  const paintPlainly = (): void => paint(clip, 1, "normal");
  const seesBackdrop = (thing.blends || thing.overprints) && !thing.isIsolated;
  if (!seesBackdrop || blendMode === "normal") {
    return canvas.layer(clip, { opacity: alpha, blendMode, blendSpace, seesBackdrop }, paintPlainly, mask);
  }
  // It blends with the backdrop twice: thing by thing, and then as a whole.
  const blendTwice = (): void =>
    canvas.layer(clip, { opacity: alpha, blendMode, blendSpace, seesBackdrop }, paintPlainly, {
      kind: "alpha",
      paint: paintPlainly,
    });
  if (mask) canvas.layer(clip, { opacity: 1, blendMode: "normal", seesBackdrop }, blendTwice, mask);
  else blendTwice();
}

/** A gradient or a picture is placed on the canvas, whatever the mark's transform. */
function draw(canvas: Canvas, clip: Clip, style: Partial<Style>, mark: Mark, paint: Paint): void {
  canvas.useClip(clip);
  canvas.useStyle(style);
  canvas.recorder.transform = mark.transform;
  if (paint.type === "solid") return mark.draw(canvas.recorder, paint);
  const inverse = mark.transform.invert();
  if (inverse) mark.draw(canvas.recorder, { ...paint, transform: inverse.multiply(paint.transform) });
}

function overprintOf({ overprint = "none" }: Coat): Overprint {
  return overprint;
}

function spread(canvas: Canvas, clip: Clip, coat: Coat): void {
  canvas.useStyle({ overprint: overprintOf(coat) });
  if ("paint" in coat) return canvas.flood(clip, coat.paint);
  canvas.useClip(clip);
  for (const place of coat.places) canvas.append(coat.cell, place);
}
