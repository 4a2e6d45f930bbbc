// Forms, transparency groups and soft masks.
import { inflate, isEmpty } from "../../base/geometry/rect.ts";
import type { Recording } from "../../record/recording.ts";
import { functionOf } from "../color/functions.ts";
import { deviceSpaceOf, GRAY } from "../color/spaces.ts";
import { Dict, type Stream, type Value } from "../file/objects.ts";
import { Damage } from "../problems.ts";
import { Canvas } from "./canvas.ts";
import { narrow, rectOutline } from "./clip.ts";
import type { Interpreter } from "./interpreter.ts";
import { composite } from "./painting.ts";
import { BLACK, GraphicsState, type SoftMask, solid, WHITE } from "./state.ts";

const TRANSFER_PROBES = [0, 0.1, 0.25, 0.5, 0.75, 0.9, 1];
const UNSEEN = 0.02;

export function drawForm(interpreter: Interpreter, form: Stream): void {
  const { state, canvas } = interpreter;
  const group = form.dict("Group");
  const inner = enter(form, state);
  if (isEmpty(inner.clip.box)) return;
  if (group?.name("S") !== "Transparency") return interpreter.runNested(form, canvas, inner);
  // Most groups turn out to need no layer, so each is recorded first.
  const own = new Canvas(inner.clip.box, group.get("K") === true);
  interpreter.runNested(form, own, inner.placed(inner.transform, own.outermost).opaque());
  const recording = own.finish();
  if (recording.words.length === 0) return;
  const isIsolated = recording.blends && (own.hasReplaced || group.get("I") === true);
  const thing = {
    alpha: state.fillAlpha,
    isOneStroke: false,
    isIsolated,
    seesBackdrop: !isIsolated,
    box: () => inflate(recording.box, 2),
  };
  composite(interpreter, inner, thing, (clip) => {
    canvas.useClip(clip);
    canvas.append(recording);
  });
}

/** The mask lies where the transform is now, whatever that becomes. */
export function softMaskOf(interpreter: Interpreter, dict: Dict): SoftMask {
  const form = dict.stream("G");
  if (!form) throw new Damage("a soft mask is missing");
  const { transform } = interpreter.state;
  const { box } = interpreter.canvas.outermost;
  const kind = dict.name("S") === "Alpha" ? "alpha" : "luminance";
  let recording: Recording | undefined;
  const record = (): Recording => {
    const canvas = new Canvas(box);
    const everywhere = canvas.outermost;
    const transfer = transferOf(dict.get("TR"));
    if (transfer === "other") interpreter.page.problems.unsupported("a soft mask with a transfer function");
    const paintGroup = (): void => {
      interpreter.runNested(form, canvas, enter(form, GraphicsState.initial(transform, everywhere, interpreter.page)));
      canvas.useStyle(1);
    };
    if (kind === "alpha" && transfer === "inverse") {
      canvas.flood(everywhere, BLACK);
      canvas.layer(everywhere, { opacity: 1, blendMode: "destination-out" }, paintGroup);
      return canvas.finish();
    }
    const backdrop = kind === "luminance" ? backdropOf(interpreter, form, dict.numbers("BC")) : BLACK;
    const { red, green, blue } = backdrop.color;
    if (red + green + blue > 0 || transfer === "inverse") canvas.flood(everywhere, backdrop);
    paintGroup();
    if (transfer === "inverse") {
      canvas.useStyle(1, "difference");
      canvas.flood(everywhere, WHITE);
    }
    return canvas.finish();
  };
  return {
    kind,
    recording: () => {
      recording ??= record();
      return recording;
    },
  };
}

/** What a transfer function does to a tone. */
export function transferOf(value: Value): "identity" | "inverse" | "other" {
  if (!(value instanceof Dict)) return "identity";
  const transfer = functionOf(value);
  const follows = (expected: (tone: number) => number): boolean =>
    TRANSFER_PROBES.every((tone) => Math.abs(transfer([tone])[0] - expected(tone)) <= UNSEEN);
  if (follows((tone) => tone)) return "identity";
  return follows((tone) => 1 - tone) ? "inverse" : "other";
}

/** The state that a form begins in. */
function enter(form: Stream, state: GraphicsState): GraphicsState {
  const { clip } = state;
  const transform = state.transform.multiply(form.matrix("Matrix"));
  const bounds = form.rect("BBox");
  return state.placed(transform, bounds ? narrow(clip, rectOutline(bounds, transform)) : clip);
}

function backdropOf(interpreter: Interpreter, form: Stream, values: number[] | undefined): typeof BLACK {
  if (!values) return BLACK;
  const named = form.dict("Group")?.get("CS") ?? null;
  const stated = named === null ? undefined : interpreter.colorSpace(named);
  const space = stated?.components === values.length ? stated : deviceSpaceOf(values.length) ?? GRAY;
  return solid(space.toRgb(values));
}
