// Forms, transparency groups and soft masks.
import { inflate, isEmpty } from "../../base/geometry/rect.ts";
import type { Recording } from "../../record/recording.ts";
import { levelsOf } from "../color/transfer.ts";
import { deviceSpaceOf, GRAY } from "../color/spaces.ts";
import { Dict, resolve, type Stream } from "../file/objects.ts";
import { Damage } from "../problems.ts";
import { Canvas } from "./canvas.ts";
import { narrow, rectOutline } from "./clip.ts";
import type { Interpreter } from "./interpreter.ts";
import { composite } from "./painting.ts";
import { BLACK, GraphicsState, type SoftMask, solid, WHITE } from "./state.ts";
import { Knockout } from "./knockout.ts";
import type { BlendSpace } from "../../record/values.ts";

/** In operators. */
const TRANSFER_COST = 256;

export function drawForm(interpreter: Interpreter, form: Stream): void {
  const { state, canvas } = interpreter;
  const group = form.dict("Group");
  const inner = enter(form, state);
  if (isEmpty(inner.clip.box)) return;
  if (group?.name("S") !== "Transparency") return interpreter.runNested(form, canvas, inner);
  // Most groups turn out to need no layer, so each is recorded first.
  const ownSpace = group.get("I") === true
    ? blendSpaceOf(group, form.dict("Resources") ?? interpreter.resources.at(-1)!)
    : undefined;
  const recording = recordGroup(interpreter, form, ownSpace ? inner.blendingIn(ownSpace) : inner);
  if (recording.words.length === 0) return;
  const { blends, overprints } = recording;
  const isIsolated = (blends || overprints) && group.get("I") === true;
  const thing = {
    alpha: state.fillAlpha,
    isOneStroke: false,
    isIsolated,
    blends,
    overprints,
    box: () => inflate(recording.box, 2),
  };
  composite(interpreter, inner, thing, (clip) => {
    canvas.useClip(clip);
    canvas.append(recording);
  });
}

/** It is undefined if a group leaves that to what it lies on. */
export function blendSpaceOf(group: Dict | undefined, resources: Dict): BlendSpace | undefined {
  const stated = group?.get("CS") ?? null;
  const [family, profile] = [(typeof stated === "string" ? resources.dict("ColorSpace")?.get(stated) : null) ?? stated]
    .flat().map(resolve);
  const components = profile instanceof Dict ? profile.number("N") : undefined;
  if (family === "DeviceCMYK" || components === 4) return "inks";
  return family === "DeviceRGB" || family === "CalRGB" || components === 3 ? "srgb" : undefined;
}

function recordGroup(interpreter: Interpreter, form: Stream, state: GraphicsState): Recording {
  const own = new Canvas(state.clip.box, form.dict("Group")?.get("K") === true ? new Knockout() : undefined);
  interpreter.runNested(form, own, state.placed(state.transform, own.outermost).opaque());
  return own.knockout?.finish(own, interpreter.page) ?? own.finish();
}

/** The mask lies where the transform is now, whatever that becomes. */
export function softMaskOf(interpreter: Interpreter, dict: Dict): SoftMask {
  const form = dict.stream("G");
  if (!form) throw new Damage("a soft mask is missing");
  const { transform } = interpreter.state;
  const { box } = interpreter.canvas.outermost;
  const kind = dict.name("S") === "Alpha" ? "alpha" : "luminosity";
  interpreter.page.spend(dict.dict("TR") ? TRANSFER_COST : 0);
  const levels = levelsOf(dict.get("TR"));
  // More formats can keep a mask that is inverted by painting than one that has a function.
  const isInverse = levels?.every((level, at) => Math.abs(level + at - 255) <= 1) ?? false;
  let recording: Recording | undefined;
  const record = (): Recording => {
    const canvas = new Canvas(box);
    const everywhere = canvas.outermost;
    const inner = enter(form, GraphicsState.initial(transform, everywhere, interpreter.page));
    const group = recordGroup(interpreter, form, inner);
    const append = (): void => canvas.append(group);
    const paintGroup = (): void => {
      canvas.useClip(inner.clip);
      // Other readers blend nothing with the backdrop of a mask.
      if (group.blends) canvas.layer(inner.clip, { opacity: 1, blendMode: "normal" }, append);
      else append();
    };
    if (kind === "alpha" && isInverse) {
      canvas.flood(everywhere, BLACK);
      canvas.layer(everywhere, { opacity: 1, blendMode: "destination-out" }, paintGroup);
      return canvas.finish();
    }
    const backdrop = kind === "luminosity" ? backdropOf(interpreter, form, dict.numbers("BC")) : BLACK;
    const { red, green, blue } = backdrop.color;
    if (red + green + blue > 0 || isInverse) {
      canvas.flood(everywhere, backdrop);
    }
    paintGroup();
    if (isInverse) {
      canvas.useStyle({ blendMode: "difference" });
      canvas.flood(everywhere, WHITE);
    }
    return canvas.finish();
  };
  return {
    kind,
    transfer: isInverse ? undefined : levels,
    recording: () => {
      recording ??= record();
      return recording;
    },
  };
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
