// The operators that draw a whole object: an image, a form or a shading.
import { rectData } from "../../base/geometry/path-data.ts";
import { inflate, intersect, isEmpty, type Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { Image } from "../../image/image.ts";
import type { Recorder } from "../../record/recorder.ts";
import type { BlendMode, Hint } from "../../record/values.ts";
import { Dict, Stream } from "../file/objects.ts";
import { hasOwnMask, isStencil, type Layer } from "../images/read.ts";
import { isHidden } from "../optional-content.ts";
import { Damage } from "../problems.ts";
import { type Clip, rectOutline } from "./clip.ts";
import { drawForm } from "./groups.ts";
import type { Interpreter, Operators } from "./interpreter.ts";
import { composite, paintCoats, paintMark } from "./painting.ts";
import { shadingCoats } from "../shadings/coats.ts";
import { BLACK } from "./state.ts";

const UNIT_SQUARE: Rect = { x: 0, y: 0, width: 1, height: 1 };
/** An image's first row is at the top of the unit square. */
const FROM_ROWS = new Transform(1, 0, 0, -1, 0, 1);
/** In points. Larger pixels are meant to be seen, as in a heat map or a barcode, unless the image says otherwise. */
const MAX_SMOOTHED = 1.5;
/** Reading an image costs as much as an operator for each so many of its pixels. */
const PIXELS_PER_OPERATOR = 64;

export const OBJECT_OPERATORS: Operators = {
  Do(interpreter, { operands, count }): void {
    const object = interpreter.resource("XObject", operands[count - 1]);
    if (!(object instanceof Stream)) throw new Damage("an image or a form is missing");
    if (isHidden(interpreter.page.stores.document, object.get("OC"))) return;
    const kind = object.name("Subtype") ?? (object.entries.has("Width") ? "Image" : "Form");
    if (kind === "Image") drawImage(interpreter, object);
    else if (kind === "Form") drawForm(interpreter, object);
    else interpreter.page.problems.damaged("it holds an object that is neither an image nor a form");
  },
  BI(interpreter, { operands }): void {
    const image = operands[0] as Stream;
    interpreter.page.spend(
      Math.abs((image.number("Width") ?? 0) * (image.number("Height") ?? 0)) / PIXELS_PER_OPERATOR,
    );
    if (interpreter.kernel.calls.isShown()) drawImage(interpreter, image);
  },
  sh(interpreter, { operands, count }): void {
    const { state } = interpreter;
    const shading = interpreter.resource("Shading", operands[count - 1]);
    if (!(shading instanceof Dict)) throw new Damage("a shading is missing");
    const { box } = state.clip;
    const placing = { transform: state.transform, box, isPattern: false, overprints: state.overprint !== "none" };
    paintCoats(interpreter, state, shadingCoats(interpreter, shading, placing), state.fillAlpha, {
      transform: Transform.identity,
      outline: rectOutline(box),
      box: () => box,
      draw: (recorder, paint) => recorder.fill(rectData(box), paint, "nonzero", "rects"),
    });
  },
};

function drawImage(interpreter: Interpreter, stream: Stream): void {
  const { state, page, canvas } = interpreter;
  const transform = state.transform.multiply(FROM_ROWS);
  const box = (): Rect => inflate(transform.mapRect(UNIT_SQUARE), 1);
  const ink = isStencil(stream) ? state.fill : { ...BLACK, overprint: state.overprint };
  if (!ink || !transform.invert() || isEmpty(intersect(box(), state.clip.box))) return;
  const { color: own } = ink.type === "solid" ? state.transferred(ink) : BLACK;
  // An image overprints by the inks that it names.
  const named = ink.overprint === "nonzero" ? { ...own, inks: own.inks!.filter(({ tint }) => tint > 0) } : own;
  const overprint = ink.overprint === "none" ? "none" : "named";
  if (named.inks?.length === 0) return;
  const image = page.stores.images.image(stream, named, {
    problems: page.problems,
    transfer: state.transfer,
    defaults: interpreter.defaults,
    isRedrawn: interpreter.page.keepsText,
    spaceOf: (value) => interpreter.colorSpace(value),
    decoded: (stream, jpeg) => page.jpegs.get(stream, jpeg),
  });
  if (!image) return;
  const { color, mask } = image;
  if (ink.type === "pattern") {
    const draw = (recorder: Recorder): void => record(recorder, color);
    return paintMark(interpreter, state, ink, state.fillAlpha, { transform, isStencil: true, box, draw });
  }
  const { blendSpace } = state;
  const overprints = overprint !== "none";
  const paint = (layer: Layer<Image>, clip: Clip, opacity = 1, blendMode: BlendMode = "normal"): void => {
    canvas.useClip(clip);
    canvas.useStyle({
      opacity,
      blendMode,
      blendSpace,
      overprint: layer === color ? overprint : "none",
      smoothImages: smoothingOf(stream, layer, transform),
    });
    canvas.recorder.transform = transform;
    record(canvas.recorder, layer);
  };
  const softMask = hasOwnMask(stream) ? undefined : state.softMask;
  const compositing = { clip: state.clip, blendMode: state.blendMode, blendSpace, softMask };
  composite(
    interpreter,
    compositing,
    { alpha: state.fillAlpha, isOneStroke: true, overprints, box },
    (clip, opacity, blendMode) => {
      if (!mask) return paint(color, clip, opacity, blendMode);
      const masking = { kind: mask.kind, paint: () => paint(mask, clip) };
      const seesBackdrop = overprints && blendMode === "normal";
      const how = {
        opacity,
        blendMode: blendMode === "source" ? "normal" : blendMode,
        blendSpace,
        seesBackdrop,
      } as const;
      canvas.layer(clip, how, () => paint(color, clip), masking);
    },
  );
}

function record(recorder: Recorder, { content, share }: Layer<Image>): void {
  recorder.image({ ...UNIT_SQUARE, height: share }, content, {
    x: 0,
    y: 0,
    width: content.width,
    height: content.height,
  });
}

function smoothingOf(stream: Stream, { content, share }: Layer<Image>, { a, b, c, d }: Transform): Hint {
  const pixel = Math.max(Math.hypot(a, b) / content.width, Math.hypot(c, d) * share / content.height);
  if (pixel <= MAX_SMOOTHED) return "auto";
  return stream.get("Interpolate") === true;
}
