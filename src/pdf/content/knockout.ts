// A knockout group, in which each thing replaces what came before it, and blends only with what is under the group.
//
// An opaque thing does that by itself. While nothing blends, a translucent one is painted in the mode that replaces.
// Any other starts a new piece, and its shape is masked out of the earlier pieces that it overlaps.
import { inflate, intersect, isEmpty } from "../../base/geometry/rect.ts";
import type { Recording } from "../../record/recording.ts";
import type { BlendMode } from "../../record/values.ts";
import type { Canvas } from "./canvas.ts";
import { narrow, rectOutline, STRAY } from "./clip.ts";
import type { PageContext } from "./context.ts";
import { BLACK } from "./state.ts";
import { costOfRecording } from "./survey.ts";

export interface KnockingThing {
  readonly alpha: number;
  readonly blendMode: BlendMode;
  /** Whether one command paints it, with no mask. */
  readonly isSimple: boolean;
  /** Whether all that it paints is opaque, apart from its alpha. */
  readonly isSolid: boolean;
  /** Paints it opaquely, and in the normal mode. */
  paintShape(): void;
}

const BOXES_PER_OPERATOR = 4;

export class Knockout {
  /** Each with the shape of the thing that ended it. */
  readonly #pieces: { readonly painted: Recording; readonly shape?: Recording }[] = [];
  /** Whether the first piece has a thing that replaces, and so needs a layer of its own. */
  #hasReplaced = false;

  /** Makes way for a thing, and gives the mode to paint it in. */
  admit(canvas: Canvas, { alpha, blendMode, isSimple, isSolid, paintShape }: KnockingThing): BlendMode {
    if (blendMode === "normal" && isSolid && alpha === 1) return "normal";
    if (blendMode === "normal" && isSimple && this.#pieces.length === 0) {
      this.#hasReplaced = true;
      return "source";
    }
    const painted = canvas.take();
    paintShape();
    this.#pieces.push({ painted, shape: canvas.take() });
    return blendMode;
  }

  finish(canvas: Canvas, page: PageContext): Recording {
    const pieces = [...this.#pieces, { painted: canvas.take() }];
    if (pieces.length === 1 && !this.#hasReplaced) return pieces[0].painted;
    for (const [index, { painted }] of pieces.entries()) {
      if (painted.words.length === 0) continue;
      const box = inflate(painted.box, STRAY);
      const later = pieces.slice(index).map(({ shape }) => shape);
      const shapes = later.filter((shape) => shape && !isEmpty(intersect(box, shape.box))) as Recording[];
      page.spend(
        shapes.reduce((sum, shape) => sum + costOfRecording(shape), later.length / BOXES_PER_OPERATOR),
      );
      const isIsolated = index === 0 && this.#hasReplaced;
      const clip = narrow(canvas.outermost, rectOutline(box));
      const paint = (): void => canvas.append(painted);
      const paintMask = (): void => {
        canvas.useStyle();
        canvas.flood(clip, BLACK);
        canvas.layer(
          clip,
          { opacity: 1, blendMode: "destination-out" },
          () => shapes.forEach((shape) => canvas.append(shape)),
        );
      };
      const mask = shapes.length > 0 ? { kind: "alpha", paint: paintMask } as const : undefined;
      if (mask || isIsolated) {
        canvas.layer(clip, { opacity: 1, blendMode: "normal", seesBackdrop: !isIsolated }, paint, mask);
      } else {
        canvas.useClip(canvas.outermost);
        paint();
      }
    }
    return canvas.finish();
  }
}
