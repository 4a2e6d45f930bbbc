// The paint engine that writes a page, or a pattern's tile, as content streams.
// It applies transforms itself wherever it can, so that a change of transform never costs the graphics state.
import { type FillRule, Path } from "../../base/geometry/path.ts";
import { inflate, intersect, isEmpty, type Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type {
  Drawn,
  Layer,
  MarkTaker,
  Paint,
  PaintEngine,
  PaintFeature,
  PaintState,
} from "../../devices/engine/engine.ts";
import type { ClippedPdfPage } from "../../devices/engine/placed-pages.ts";
import { glyphsToPath, type OutlineFontTaker } from "../../devices/engine/vectors.ts";
import type { Warning } from "../../base/errors.ts";
import type { Image } from "../../image/image.ts";
import type { Mark } from "../../record/marks.ts";
import type { RecordedRun } from "../../record/recorder.ts";
import { DEFAULT_STYLE, type Hint, type LineStyle, type SolidPaint } from "../../record/values.ts";
import { withSquareDots } from "../vector/square-dots.ts";
import { Clips } from "./clips.ts";
import { Content, type Target } from "./content.ts";
import type { CopiedSheet } from "./copied/sheet.ts";
import type { EmbeddedPages } from "./embedded.ts";
import { type Fonts, MAX_CODES } from "./fonts.ts";
import { addShading, type Gradient } from "./gradients.ts";
import { type Images, placement } from "./images.ts";
import type { PageMarks } from "./marks.ts";
import { ref } from "./objects.ts";
import type { ObjectStore } from "./store.ts";
import { TextWriter } from "./text.ts";
import type { TilePaint, Tiles } from "./brush-tiles.ts";
import { redraws } from "./standard.ts";

/** What all the pages of a file share. */
export interface Shared {
  readonly store: ObjectStore;
  /** There are none if text is drawn as outlines. */
  readonly fonts: Fonts | undefined;
  readonly images: Images;
  readonly tiles: Tiles;
  embeddedPages(): Promise<EmbeddedPages>;
}

/** The content of the page, of a layer or of a mask. */
interface Surface {
  readonly content: Content;
  readonly text: TextWriter;
  readonly clips: Clips;
}

// deno-fmt-ignore
const OPAQUE_FEATURES: readonly PaintFeature[] = [
  "transform", "linear-gradient", "radial-gradient", "gradient-spread", "image-brush", "picture-brush", "overprint",
];
const ALL_FEATURES: readonly PaintFeature[] = [...OPAQUE_FEATURES, "transparency", "gradient-alpha", "blend-modes"];
const IDENTITY = Transform.identity;

export class PdfEngine implements PaintEngine, OutlineFontTaker, MarkTaker {
  readonly takesOutlineFonts = true;
  readonly hidesText = true;
  readonly features: readonly PaintFeature[];
  readonly drawGlyphs?: (run: RecordedRun, paint: Paint) => Drawn;
  /** Another PDF need not keep to a standard's rules, so it is redrawn, unless it is a page of PDF/UA with its tags. */
  readonly drawPdfPage?: PaintEngine["drawPdfPage"];
  readonly #shared: Shared;
  readonly #page: Rect;
  readonly #state: PaintState = { ...DEFAULT_STYLE, transform: IDENTITY };
  readonly #layers: { readonly layer: Layer; readonly under: Surface; masked?: Surface; hasText?: boolean }[] = [];
  readonly #marks: PageMarks | undefined;
  #surface: Surface;

  constructor(shared: Shared, content: Content, page: Rect, marks?: PageMarks, private readonly copied?: CopiedSheet) {
    this.#marks = marks;
    this.features = shared.store.standard.hasTransparency ? ALL_FEATURES : OPAQUE_FEATURES;
    if (shared.fonts) this.drawGlyphs = this.#drawGlyphs;
    const { standard } = shared.store;
    if (standard.isAccessible ? copied?.hasMainPage : !redraws(standard)) {
      this.drawPdfPage = (page, warn) => this.#drawPdfPage(page as ClippedPdfPage, warn);
    }
    this.#shared = shared;
    this.#page = page;
    this.#surface = surfaceOf(content);
  }

  updateState(changes: Partial<PaintState>): void {
    Object.assign(this.#state, changes);
  }

  takeMark(mark: Mark): void {
    // PDF/X allows no annotation on what is printed.
    if (mark.kind === "link" && this.#shared.store.standard.isForPress) return;
    this.#marks?.take(mark, this.#layers.length > 0);
  }

  fillPath(path: Path, paint: Paint, fillRule: FillRule): Drawn {
    const { transform } = this.#state;
    this.#beforeInk(false);
    const operator = fillRule === "evenodd" ? "f*\n" : "f\n";
    const draw = ({ content }: Surface): void => content.path(path, transform, operator);
    if (paint.type === "solid") return draw(this.#withColor("fill", paint));
    return this.#withPattern("fill", paint, path.boundingRect, draw);
  }

  strokePath(given: Path, paint: Paint, line: LineStyle): Drawn {
    const { transform } = this.#state;
    const { a, b, c, d } = transform;
    const scale = Math.hypot(a, b) || 1;
    const path = withSquareDots(given, line);
    this.#beforeInk(false);
    const draw = ({ content }: Surface): void => {
      content.endText();
      content.setLineStyle(line, scale);
      if (a === d && b === -c) return content.path(path, transform, "S\n");
      // Only the reader can stretch the pen. The path stays at about the page's scale, for its digits' sake.
      content.save();
      content.transform(transform.scale(1 / scale));
      content.path(path, IDENTITY.scale(scale), "S\n");
      content.restore();
    };
    if (paint.type === "solid") return draw(this.#withColor("stroke", paint));
    const margin = line.width * Math.max(1, line.join === "miter" ? line.miterLimit / 2 : 0);
    return this.#withPattern("stroke", paint, inflate(path.boundingRect, margin), draw);
  }

  drawRects(rects: readonly Rect[], paint: Paint, line?: LineStyle): Drawn {
    const { transform } = this.#state;
    if (!line && paint.type === "solid" && transform.isUpright) {
      this.#beforeInk(false);
      const { content } = this.#withColor("fill", paint);
      for (const rect of rects) content.fillRect(transform.mapRect(rect));
      return;
    }
    const path = new Path();
    for (const rect of rects) path.addRect(rect);
    return line ? this.strokePath(path, paint, line) : this.fillPath(path, paint, "nonzero");
  }

  async drawImage(rect: Rect, image: Image): Promise<void> {
    const { transform, opacity, blendMode, smoothImages, snap } = this.#state;
    this.#beforeInk(false);
    const { content } = this.#clipped();
    if (content.isFullOfObjects) {
      return content.placeInline(
        await this.#shared.images.inline(image),
        transform.multiply(placement({ orientation: 1 }, rect)),
      );
    }
    const smooth: Hint = smoothImages === "auto" && snap === true ? false : smoothImages;
    const stored = await this.#shared.images.add(image, smooth, true);
    content.setCompositing(opacity, blendMode);
    if (stored.color) content.setColor("fill", stored.color);
    this.#overprintByNames(content);
    content.place(stored, transform.multiply(placement(stored, rect)));
  }

  async #drawPdfPage(page: ClippedPdfPage, warn: (warning: Warning) => void): Promise<void> {
    const { transform, opacity, blendMode } = this.#state;
    const { content } = this.#clipped();
    content.setCompositing(opacity, blendMode);
    if (this.#layers.length === 0 && await this.copied?.drawAsPage(page, transform, content)) return;
    content.placeForeign(await (await this.#shared.embeddedPages()).add(page, transform, warn), transform);
  }

  pushClip(path: Path, fillRule: FillRule): void {
    if (this.#layers.length === 0) this.#marks?.beforeClip();
    this.#surface.clips.push(path, fillRule);
  }

  popClip(): void {
    if (this.#layers.length === 0) this.#marks?.beforeClip();
    this.#surface.clips.pop();
  }

  beginLayer(layer: Layer): void {
    this.#layers.push({ layer, under: this.#surface });
    this.#surface = surfaceOf(new Content(this.#shared.store));
  }

  beginMask(): void {
    this.#layers.at(-1)!.masked = this.#surface;
    this.#surface = surfaceOf(new Content(this.#shared.store));
  }

  endLayer(): void {
    const { layer, under, masked, hasText = false } = this.#layers.pop()!;
    const last = this.#surface.content;
    this.#surface = under;
    if (isEmpty(layer.bounds)) return;
    this.#beforeInk(hasText);
    const { content } = this.#clipped();
    content.setOverprint("none");
    content.save();
    if (masked) {
      // Some readers draw a mask in the state that it is set in.
      content.setCompositing(1, "normal");
      content.setMask(layer.mask === "alpha" ? "Alpha" : "Luminosity", last.toForm(layer.bounds, "mask"));
    }
    content.setCompositing(layer.opacity, layer.blendMode);
    content.place((masked?.content ?? last).toForm(layer.bounds, "layer"));
    content.restore();
  }

  #drawGlyphs(run: RecordedRun, paint: Paint): Drawn {
    this.#beforeInk(true);
    this.#marks?.noteText(run.text);
    if (run.count > MAX_CODES) return this.fillPath(glyphsToPath(run), paint, "nonzero");
    if (paint.type !== "solid") {
      return this.#withPattern(
        "fill",
        paint,
        glyphsToPath(run).boundingRect,
        (surface) => this.#show(surface, run, true),
      );
    }
    const isSeen = paint.color.alpha > 0;
    this.#show(isSeen ? this.#withColor("fill", paint) : this.#clipped(), run, isSeen);
  }

  #show({ content, text }: Surface, run: RecordedRun, isSeen: boolean): void {
    content.set("textMode", isSeen ? "0 Tr\n" : "3 Tr\n");
    text.draw(run, this.#shared.fonts!, this.#state.transform);
  }

  #beforeInk(isText: boolean): void {
    const innermost = this.#layers.at(-1);
    if (innermost) innermost.hasText ||= isText && !innermost.masked && this.#shared.store.standard.isAccessible;
    else this.#marks?.beforeInk(isText);
  }

  /** The surface, ready to be drawn on. */
  #clipped(): Surface {
    this.#surface.clips.apply();
    return this.#surface;
  }

  #withColor(target: Target, { color }: SolidPaint): Surface {
    const surface = this.#clipped();
    surface.content.setCompositing(this.#state.opacity * color.alpha, this.#state.blendMode);
    surface.content.setColor(target, color, this.#state.overprint);
    return surface;
  }

  /** Only a solid colour can leave its empty inks. */
  #overprintByNames(content: Content): void {
    content.setOverprint(this.#state.overprint === "none" ? "none" : "named");
  }

  /** `box` holds the shape, before the state's transform. */
  #withPattern(target: Target, paint: Exclude<Paint, SolidPaint>, box: Rect, draw: (surface: Surface) => void): Drawn {
    const { transform } = this.#state;
    const toPage = transform.multiply(paint.transform);
    const fromPage = toPage.invert();
    const area = intersect(inflate(transform.mapRect(box), 1), this.#page);
    if (!fromPage || isEmpty(area)) return;
    if (paint.type === "image" || paint.type === "picture") return this.#withTiles(target, paint, toPage, area, draw);

    const gradient = paint as Gradient;
    const { store } = this.#shared;
    const { content } = this.#clipped();
    const setShading = (into: Content, on: Target, part: "color" | "alpha"): void => {
      const { id, hasColor } = addShading(store, gradient, fromPage.mapRect(area), part);
      const pattern = store.share({ PatternType: 2, Shading: ref(id), Matrix: into.base.multiply(toPage).toArray() });
      into.setPattern(on, { id: pattern, hasColor });
    };
    const { alpha } = gradient.stops[0].color;
    const fades = gradient.stops.some(({ color }) => color.alpha !== alpha);
    if (fades) {
      const mask = new Content(store);
      setShading(mask, "fill", "alpha");
      mask.fillRect(area);
      content.setOverprint("none");
      content.save();
      content.setCompositing(1, "normal");
      content.setMask("Luminosity", mask.toForm(area, "mask"));
    }
    content.setCompositing(this.#state.opacity * (fades ? 1 : alpha), this.#state.blendMode);
    setShading(content, target, "color");
    this.#overprintByNames(content);
    draw(this.#surface);
    if (fades) content.restore();
  }

  async #withTiles(
    target: Target,
    paint: TilePaint,
    toPage: Transform,
    area: Rect,
    draw: (surface: Surface) => void,
  ): Promise<void> {
    const { opacity, blendMode, smoothImages } = this.#state;
    // Readers differ on whether opacity applies to a pattern as a whole or to each thing in it. A layer decides that.
    const needsLayer = opacity < 1 || blendMode !== "normal";
    if (needsLayer) this.beginLayer({ opacity, blendMode, mask: undefined, bounds: area });
    const { content } = this.#clipped();
    content.setCompositing(1, "normal");
    this.#overprintByNames(content);
    content.setPattern(target, await this.#shared.tiles.add(this.#shared, paint, toPage, content.base, smoothImages));
    draw(this.#surface);
    if (needsLayer) this.endLayer();
  }
}

function surfaceOf(content: Content): Surface {
  return { content, text: new TextWriter(content), clips: new Clips(content) };
}
