// Decides what an engine can be given as it is.
import { optionError } from "../../base/check.ts";
import { contentOf, type Image } from "../../image/image.ts";
import { Op, Reader } from "../../record/reader.ts";
import type { Paint, Recording } from "../../record/recording.ts";
import { type BlendMode, isPorterDuff } from "../../record/values.ts";
import type { PaintEngine, PaintFeature } from "./engine.ts";

export class Abilities {
  readonly clips: boolean;
  readonly layers: boolean;
  readonly masks: boolean;
  readonly transform: boolean;
  readonly transparency: boolean;
  readonly overprints: boolean;
  /** Whether it takes clear text, which is there to be searched, even without transparency. */
  readonly hidesText: boolean;
  readonly #features: ReadonlySet<PaintFeature>;
  readonly #tiles = new WeakMap<Recording, boolean>();

  constructor(engine: PaintEngine, drawsOverprint = false) {
    if (typeof engine?.fillPath !== "function" || typeof engine.drawImage !== "function") {
      throw optionError("A paint engine", engine, "an object with the methods fillPath and drawImage");
    }
    this.#features = new Set(engine.features);
    this.transform = this.#features.has("transform");
    this.transparency = this.#features.has("transparency");
    this.overprints = this.#features.has("overprint") && !drawsOverprint;
    this.hidesText = "hidesText" in engine && engine.drawGlyphs !== undefined;
    this.clips = Boolean(engine.pushClip && engine.popClip);
    this.layers = Boolean(engine.beginLayer && engine.endLayer) && this.transparency;
    this.masks = this.layers && Boolean(engine.beginMask);
  }

  blends(mode: BlendMode): boolean {
    return mode === "normal" || this.#features.has(isPorterDuff(mode) ? "porter-duff" : "blend-modes");
  }

  takesImage(image: Image): boolean {
    return this.transparency || !contentOf(image).hasAlpha;
  }

  takesPaint(paint: Paint): boolean {
    const features = this.#features;
    switch (paint.type) {
      case "solid":
        return this.transparency || paint.color.alpha === 1;
      case "image":
        return features.has("image-brush") && this.takesImage(paint.image);
      case "picture":
        return features.has("picture-brush") && this.#takesTile(paint.picture);
      default:
        return features.has(`${paint.type}-gradient`) && (paint.spread === "pad" || features.has("gradient-spread")) &&
          (features.has("gradient-alpha") || paint.stops.every(({ color }) => color.alpha === 1));
    }
  }

  /** A patch is opaque, so a tile that would need one cannot keep its clear gaps. */
  #takesTile(tile: Recording): boolean {
    let takes = this.#tiles.get(tile);
    if (takes !== undefined) return takes;
    takes = true;
    for (const reader = new Reader(tile); takes && reader.next();) {
      if (reader.op === Op.BeginLayer) takes = this.transparency && this.blends(reader.layer.blendMode);
      else if (reader.isInk) {
        takes = this.blends(reader.style.blendMode) &&
          (this.transparency || (reader.usesPaint && reader.style.opacity === 1 && this.takesPaint(reader.paint)));
      } else takes = this.clips || this.transparency;
    }
    this.#tiles.set(tile, takes);
    return takes;
  }
}
