// What content is painted on: a page, a group, a mask or a pattern's cell. The kernel writes its clips and its plain
// marks, and the host the rest, so the kernel's commands are drained into the recording before the host adds any.
import { FactField } from "../../../assembly/pdf/layout.ts";
import { rectData } from "../../base/geometry/path-data.ts";
import { type Rect, rectFromEdges } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { Recorder } from "../../record/recorder.ts";
import type { Paint, Recording } from "../../record/recording.ts";
import { type BlendMode, DEFAULT_STYLE, type LayerTraits, type MaskStyle, type Style } from "../../record/values.ts";
import { type Address, pdfKernel } from "../kernel.ts";
import { type Clip, clipAt } from "./clip.ts";
import type { Knockout } from "./knockout.ts";

/** It lasts until the operator in hand is done. An inner one is finished before its outer one goes on. */
export class Canvas {
  recorder: Recorder = newRecorder();
  readonly address: Address;
  readonly outermost: Clip;
  readonly #kernel = pdfKernel();

  constructor(box: Rect, readonly knockout?: Knockout) {
    const { calls } = this.#kernel;
    this.address = calls.beginCanvas(box.x, box.y, box.width, box.height, knockout !== undefined);
    this.outermost = clipAt(calls.outermostOf(this.address));
  }

  /** Adds what the kernel has written. */
  drain(): void {
    const kernel = this.#kernel;
    const length = kernel.calls.takeCommands();
    if (length === 0) return;
    const facts = kernel.words(kernel.calls.factSpace(), FactField.End);
    this.recorder.adopt({
      words: kernel.words(kernel.calls.commandSpace(), length),
      box: facts[0] <= facts[2] ? rectFromEdges(facts[0], facts[1], facts[2], facts[3]) : undefined,
      workload: { glyphs: facts[FactField.Glyphs], outlines: facts[FactField.Outlines] },
      clips: kernel.calls.clipsOf(this.address),
      maxClips: facts[FactField.MaxClips],
      blends: facts[FactField.Blends] !== 0,
      overprints: facts[FactField.Overprints] !== 0,
      hasInks: facts[FactField.HasInks] !== 0,
      blendsInInks: facts[FactField.BlendsInInks] !== 0,
    });
  }

  finish(): Recording {
    this.#popTo(0);
    return this.recorder.finish();
  }

  useClip(clip: Clip): void {
    this.#kernel.calls.useClip(this.address, clip.address);
    this.drain();
  }

  /** What it leaves out is as by default. */
  useStyle(style?: Partial<Style>): void {
    this.recorder.style = style ? { ...DEFAULT_STYLE, ...style } : DEFAULT_STYLE;
  }

  /** Fills all that the clip lets through. */
  flood(clip: Clip, paint: Paint): void {
    this.useClip(clip);
    this.recorder.transform = Transform.identity;
    this.recorder.fill(rectData(clip.box), paint, "nonzero", "rects");
  }

  append(recording: Recording, transform: Transform = Transform.identity): void {
    this.useStyle();
    this.recorder.transform = transform;
    this.recorder.append(recording);
  }

  /** Paints things as one, within `clip`, and perhaps through a mask. */
  layer(
    clip: Clip,
    how: { opacity: number; blendMode: BlendMode } & LayerTraits,
    paint: () => void,
    mask?: MaskStyle & { paint(): void },
  ): void {
    this.useClip(clip);
    const { calls } = this.#kernel;
    this.recorder.beginLayer(how.opacity, how.blendMode, how);
    const floor = calls.clipsOf(this.address);
    const outerFloor = calls.setFloor(this.address, floor);
    try {
      paint();
      this.#popTo(floor);
      if (mask) this.recorder.beginMask(mask);
      mask?.paint();
    } finally {
      this.#popTo(floor);
      calls.setFloor(this.address, outerFloor);
      this.recorder.endLayer();
    }
  }

  /** Gives what has been painted so far, and starts anew. No layer may be open. */
  take(): Recording {
    const earlier = this.finish();
    this.recorder = newRecorder();
    this.#kernel.calls.renewCanvas(this.address);
    return earlier;
  }

  #popTo(count: number): void {
    this.#kernel.calls.popClips(this.address, count);
    this.drain();
  }
}

/** Its first text is the empty one, which the kernel's runs have for theirs. */
function newRecorder(): Recorder {
  const recorder = new Recorder();
  recorder.placeOfText("");
  return recorder;
}
