// Writes a page, or a pattern's tile, as SVG elements.
import "../../host/sha256-in-script.ts";
import type { FillRule, Path } from "../../base/geometry/path.ts";
import { inflate, type Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { Drawn, Layer, Paint, PaintEngine, PaintFeature, PaintState } from "../../devices/engine/engine.ts";
import { glyphsToPath, type OutlineFontTaker } from "../../devices/engine/vectors.ts";
import type { Image } from "../../image/image.ts";
import type { RecordedRun } from "../../record/recorder.ts";
import { DEFAULT_STYLE, type LineStyle } from "../../record/values.ts";
import type { JobSettings } from "../../options/format.ts";
import { floats } from "../vector/rounding.ts";
import { withSquareDots } from "../vector/square-dots.ts";
import { Tile, type TilePaint } from "../vector/brush-tile.ts";
import type { Definitions } from "./definitions.ts";
import { ElementList } from "./element-list.ts";
import { unseenText, usedGlyphs } from "./text.ts";
import { type Attributes, element, hexColor, matrix, opacityValue } from "./xml.ts";

const DECIMALS = 3;
/** The attribute is for SVG 1.1 viewers, and the style for browsers. */
const CRISP = { "image-rendering": "optimizeSpeed", style: "image-rendering:pixelated" };

interface OpenLayer {
  readonly layer: Layer;
  readonly under: ElementList;
  readonly content: ElementList;
}

export class SvgEngine implements PaintEngine, OutlineFontTaker {
  readonly takesOutlineFonts = true;
  // deno-fmt-ignore
  readonly features: readonly PaintFeature[] = [
    "transform", "transparency", "linear-gradient", "radial-gradient", "gradient-spread", "gradient-alpha",
    "image-brush", "picture-brush", "blend-modes",
  ];
  readonly #definitions: Definitions;
  readonly #settings: JobSettings;
  readonly #layers: OpenLayer[] = [];
  #elements = new ElementList();
  #state: PaintState = { ...DEFAULT_STYLE, transform: Transform.identity };

  constructor(definitions: Definitions, settings: JobSettings) {
    this.#definitions = definitions;
    this.#settings = settings;
  }

  /** The markup of all that was drawn. */
  finish(): readonly string[] {
    return this.#elements.finish();
  }

  updateState(changes: Partial<PaintState>): void {
    this.#state = { ...this.#state, ...changes };
  }

  fillPath(path: Path, paint: Paint, fillRule: FillRule): Drawn {
    const { transform } = this.#state;
    const d = path.transformed(transform).toSvg(DECIMALS);
    return this.#addPath({ d, "fill-rule": fillRule === "evenodd" ? fillRule : undefined }, "fill", paint, transform);
  }

  strokePath(given: Path, paint: Paint, line: LineStyle): Drawn {
    const path = withSquareDots(given, line);
    const { transform } = this.#state;
    const scale = Math.max(...transform.toArray().slice(0, 4).map(Math.abs));
    const attributes = {
      d: path.toSvg(Math.min(15, DECIMALS + Math.max(0, Math.ceil(Math.log10(scale))))),
      transform: matrix(transform),
      fill: "none",
      "stroke-width": line.width,
      "stroke-linecap": line.cap === "butt" ? undefined : line.cap,
      "stroke-linejoin": line.join === "miter" ? undefined : line.join,
      "stroke-miterlimit": line.join === "miter" ? Math.max(1, line.miterLimit) : undefined,
      "stroke-dasharray": floats(...line.dash) || undefined,
      "stroke-dashoffset": line.dashOffset || undefined,
    };
    return this.#addPath(attributes, "stroke", paint, Transform.identity);
  }

  drawGlyphs(run: RecordedRun, paint: Paint): Drawn {
    const { transform, opacity, blendMode } = this.#state;
    const alpha = paint.type === "solid" ? paint.color.alpha : 1;
    if (!this.#settings.textAsOutlines) this.#elements.add(unseenText(run, transform), "normal");
    if (alpha === 0) return;
    // Glyph by glyph, a gradient would start anew in each, and translucent ones would darken where they overlap.
    if (paint.type !== "solid" || alpha * opacity < 1) return this.fillPath(glyphsToPath(run), paint, "nonzero");
    this.#elements.add(usedGlyphs(run, transform, hexColor(paint.color), this.#definitions), blendMode);
  }

  async drawImage({ x, y, width, height }: Rect, image: Image): Promise<void> {
    const { transform, opacity, blendMode, smoothImages } = this.#state;
    const { id, toUnit, isBlackAndWhite } = await this.#definitions.image(image);
    const place = matrix(transform.translate(x, y).scale(width, height).multiply(toUnit));
    const rendering = (smoothImages === "auto" ? isBlackAndWhite : !smoothImages) ? CRISP : {};
    const attributes = { "xlink:href": `#${id}`, transform: place, opacity: opacityValue(opacity), ...rendering };
    this.#elements.add(element("use", attributes), blendMode);
  }

  pushClip(path: Path, fillRule: FillRule): void {
    const outline = element("path", { d: path.toSvg(DECIMALS) || "M0 0", "clip-rule": fillRule });
    this.#elements.pushClip(this.#definitions.share("clipPath", {}, outline));
  }

  popClip(): void {
    this.#elements.popClip();
  }

  beginLayer(layer: Layer): void {
    const content = new ElementList();
    this.#layers.push({ layer, under: this.#elements, content });
    this.#elements = content;
  }

  beginMask(): void {
    this.#elements = new ElementList();
  }

  endLayer(): void {
    const { layer, under, content } = this.#layers.pop()!;
    const mask = layer.mask && this.#definitions.add("mask", {
      maskUnits: "userSpaceOnUse",
      ...inflate(layer.bounds, 1),
      style: `mask-type:${layer.mask}`,
    }, this.finish().join(""));
    const attributes = {
      opacity: opacityValue(layer.opacity),
      mask: mask && `url(#${mask})`,
      style: "isolation:isolate",
    };
    under.add(element("g", attributes, content.finish().join("")), layer.blendMode);
    this.#elements = under;
  }

  /** `toElement` takes the coordinates of the call to those of the element. */
  #addPath(attributes: Attributes, role: "fill" | "stroke", paint: Paint, toElement: Transform): Drawn {
    const { opacity, blendMode, antialias } = this.#state;
    const add = (value: string, alpha = 1): void => {
      const painted = { ...attributes, [role]: value, [`${role}-opacity`]: opacityValue(opacity * alpha) };
      const edges = antialias === false ? "crispEdges" : undefined;
      this.#elements.add(element("path", { ...painted, "shape-rendering": edges }), blendMode);
    };
    if (paint.type === "solid") return add(hexColor(paint.color), paint.color.alpha);
    const transform = toElement.multiply(paint.transform);
    if (!transform.invert()) return;
    if (paint.type === "image" || paint.type === "picture") {
      return this.#pattern(paint, transform).then((id) => add(`url(#${id})`));
    }
    add(`url(#${this.#definitions.gradient(paint, transform)})`);
  }

  async #pattern(paint: TilePaint, transform: Transform): Promise<string> {
    const definitions = this.#definitions;
    const { smoothImages } = this.#state;
    const tile = new Tile(paint, this.#state.transform.multiply(paint.transform));
    const { width, height } = tile.cell;
    const id = await definitions.storedTiles.nameOf(tile, smoothImages, async () => {
      const engine = new SvgEngine(definitions, { ...this.#settings, textAsOutlines: true });
      await tile.play(engine, smoothImages, this.#settings);
      return definitions.add("g", {}, engine.finish().join(""));
    });
    return definitions.share(
      "pattern",
      { patternUnits: "userSpaceOnUse", width, height, patternTransform: matrix(transform.multiply(tile.fromCell)) },
      element("use", { "xlink:href": `#${id}` }),
    );
  }
}
