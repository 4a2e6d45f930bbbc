// A painter with the page that it records. It brings in all of painting, so devices load it as they begin.
import type { Rect } from "../base/geometry/rect.ts";
import { jobLimits, underLimits } from "../base/limits.ts";
import { Recorder } from "../record/recorder.ts";
import type { Recording } from "../record/recording.ts";
import { Painter } from "./painter.ts";
import { attach } from "./painter-state.ts";
import { finishWithReservations, hasReservations } from "./reservation.ts";

/** A painter, and the page that it is recording. */
export class PageRecorder {
  readonly painter: Painter = new Painter();
  readonly #limits = jobLimits();
  #recorder!: Recorder;

  /** `area` is where the painter's origin and bounds lie on the page. */
  constructor(area: Rect) {
    this.start(area);
  }

  get isEmpty(): boolean {
    return this.#recorder.isEmpty && !hasReservations(this.#recorder);
  }

  /** Points the same painter at a new page. */
  start(area: Rect): void {
    this.#recorder = underLimits(this.#limits, () => new Recorder());
    attach(this.painter, this.#recorder, area);
  }

  finish(): Recording {
    attach(this.painter, undefined);
    return finishWithReservations(this.#recorder);
  }
}
