// Writes a page, or a pattern's tile, as PostScript in coordinates whose y grows downward.
import "../../host/sha256-in-script.ts";
import { isNeutral } from "../../base/color/color.ts";
import type { FillRule, Path } from "../../base/geometry/path.ts";
import type { Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { latin1 } from "../../base/bytes.ts";
import type { Drawn, Paint, PaintEngine, PaintFeature, PaintState } from "../../devices/engine/engine.ts";
import { glyphsToPath, type OutlineFontTaker } from "../../devices/engine/vectors.ts";
import type { Image } from "../../image/image.ts";
import type { RecordedRun } from "../../record/recorder.ts";
import { CAPS, DEFAULT_STYLE, JOINS, type LineStyle, type SolidPaint } from "../../record/values.ts";
import { GLYPH_STRIDE } from "../../text/glyph-buffer.ts";
import type { JobSettings } from "../../options/format.ts";
import { fixed, floats } from "../vector/rounding.ts";
import { withSquareDots } from "../vector/square-dots.ts";
import { StoredTiles, Tile, type TilePaint } from "../vector/brush-tile.ts";
import { type Character, PageFonts } from "./fonts.ts";
import { flateData, imageCode } from "./images.ts";
import { type AxialOrRadial, shading } from "./shading.ts";
import { array, components, matrix, pathOperators } from "./syntax.ts";
import { isCmyk } from "../../base/color/inks.ts";
import { inksToWrite, withoutEmptyInks } from "../vector/inks.ts";
import { PageSpaces } from "./color-spaces.ts";

const GLYPHS_A_SHOW = 64;

/** What a page must define before it paints. */
export class PageResources {
  readonly fonts: PageFonts = new PageFonts();
  readonly storedTiles: StoredTiles = new StoredTiles();
  readonly spaces: PageSpaces = new PageSpaces();
  readonly tiles: string[] = [];
}

export class PostScriptEngine implements PaintEngine, OutlineFontTaker {
  readonly takesOutlineFonts = true;
  // deno-fmt-ignore
  readonly features: readonly PaintFeature[] = [
    "transform", "linear-gradient", "radial-gradient", "image-brush", "picture-brush", "overprint",
  ];
  readonly code: string[] = [];
  readonly #resources: PageResources;
  readonly #settings: JobSettings;
  #state: PaintState = { ...DEFAULT_STYLE, transform: Transform.identity };
  /** The operators that last set parts of the graphics state, which need not be repeated. */
  #current: { color?: string; line?: string; font?: string; overprint?: string } = {};
  /** Until something overprints, nothing need say that it does not. */
  #hasOverprinted = false;

  constructor(resources: PageResources, settings: JobSettings) {
    this.#resources = resources;
    this.#settings = settings;
  }

  updateState(changes: Partial<PaintState>): void {
    this.#state = { ...this.#state, ...changes };
  }

  fillPath(path: Path, paint: Paint, fillRule: FillRule): Drawn {
    const outline = pathOperators(path.transformed(this.#state.transform));
    const star = fillRule === "evenodd" ? "*" : "";
    return this.#paint(paint, `${outline}f${star}\n`, `${outline}W${star}\n`);
  }

  strokePath(given: Path, paint: Paint, line: LineStyle): Drawn {
    const path = withSquareDots(given, line);
    const { transform } = this.#state;
    const { a, b, c, d } = transform;
    const outline = pathOperators(path.transformed(transform));
    const shape = floats(line.width, CAPS.indexOf(line.cap), JOINS.indexOf(line.join), Math.max(1, line.miterLimit));
    this.#set("line", `${shape}\n${array(line.dash.map((length) => floats(length)))} ${floats(line.dashOffset)} Line`);
    const pen = new Transform(a, b, c, d, 0, 0);
    // The path is already on the page, so the matrix shapes only the pen.
    const withPen = (operator: string): string =>
      pen.equals(Transform.identity) ? operator : `matrix currentmatrix ${matrix(pen)} concat ${operator} setmatrix`;
    return this.#paint(paint, `${outline}${withPen("S")}\n`, `${outline}${withPen("strokepath")} W\n`);
  }

  drawGlyphs(run: RecordedRun, paint: Paint): Drawn {
    if (this.#settings.textAsOutlines) return this.fillPath(glyphsToPath(run), paint, "nonzero");
    const characters = this.#resources.fonts.encode(run);
    let code = "";
    for (let start = 0, end = 0; start < run.count; start = end) {
      while (end < run.count && end - start < GLYPHS_A_SHOW && characters[end].font === characters[start].font) end++;
      code += this.#show(run, characters.slice(start, end), start);
    }
    // Only a solid colour is painted without a gsave, so only then does the font stay selected.
    if (paint.type !== "solid") this.#current.font = undefined;
    return this.#paint(paint, code);
  }

  async drawImage({ x, y, width, height }: Rect, image: Image): Promise<void> {
    const { transform, smoothImages } = this.#state;
    this.#setOverprint();
    this.code.push(
      await imageCode(image, transform.translate(x, y).scale(width, height), smoothImages, this.#resources.spaces),
    );
  }

  pushClip(path: Path, fillRule: FillRule): void {
    this.code.push(`q\n${path.isEmpty ? "0 0 m\n" : pathOperators(path)}${fillRule === "evenodd" ? "W*" : "W"}\n`);
  }

  popClip(): void {
    this.code.push("Q\n");
    this.#current = {};
  }

  #show({ size, origin, glyphs }: RecordedRun, characters: readonly Character[], first: number): string {
    const { transform } = this.#state;
    const { a, b, c, d } = transform;
    const font = `/${characters[0].font} [${floats(a * size, b * size, -c * size, -d * size)} 0 0] selectfont\n`;
    const selection = font === this.#current.font ? "" : font;
    this.#current.font = font;
    const places = characters.map((_, index) => {
      const at = (first + index) * GLYPH_STRIDE;
      const { x, y } = transform.mapPoint({ x: origin.x + glyphs[at + 1], y: origin.y + glyphs[at + 2] });
      return [fixed(x), fixed(y)];
    });
    const isLevel = places.every(([, y]) => y === places[0][1]);
    const steps = places.flatMap(([x, y], index) => {
      const [nextX, nextY] = places[index + 1] ?? [x, y];
      return isLevel ? [fixed(nextX - x)] : [fixed(nextX - x), fixed(nextY - y)];
    });
    const codes = characters.map(({ code }) => code.toString(16).padStart(2, "0")).join("");
    return `${selection}${places[0].join(" ")} m <${codes}>\n${array(steps)} ${isLevel ? "xshow" : "xyshow"}\n`;
  }

  /** `marks` paints a shape in the current colour, and `clip` clips to the same shape. */
  #paint(paint: Paint, marks: string, clip?: string): Drawn {
    this.#setOverprint();
    if (paint.type === "solid") return this.#paintSolid(paint, marks);
    const toPage = this.#state.transform.multiply(paint.transform);
    if (!toPage.invert()) return;
    if (paint.type === "image" || paint.type === "picture") return this.#paintTiles(paint, toPage, marks);
    const dictionary = shading(paint as AxialOrRadial, this.#resources.spaces);
    this.code.push(
      clip
        ? `q\n${clip}${matrix(toPage)} concat\n${dictionary} shfill Q\n`
        : `q << /PatternType 2 /Shading\n${dictionary} >>\n${matrix(toPage)} makepattern setpattern\n${marks}Q\n`,
    );
  }

  #paintSolid({ color }: SolidPaint, marks: string): void {
    const { overprint } = this.#state;
    const all = inksToWrite(color, overprint);
    const inks = all && withoutEmptyInks(all, overprint);
    const values = components({ ...color, inks }, isNeutral(color)) || "0";
    if (!inks) this.#set("color", `${values} ${isNeutral(color) ? "g" : "rg"}`);
    else if (isCmyk(inks)) this.#set("color", `${values} setcmykcolor`);
    else this.#set("color", `${this.#resources.spaces.nameOf(inks)} setcolorspace ${values} setcolor`);
    this.code.push(marks);
  }

  #setOverprint(): void {
    const isOn = this.#state.overprint !== "none";
    this.#hasOverprinted ||= isOn;
    if (this.#hasOverprinted) this.#set("overprint", `${isOn} setoverprint`);
  }

  async #paintTiles(paint: TilePaint, toPage: Transform, marks: string): Promise<void> {
    const tile = new Tile(paint, toPage);
    const { width, height } = tile.cell;
    const name = await this.#resources.storedTiles.nameOf(tile, this.#state.smoothImages, () => this.#store(tile));
    this.code.push(`q << /PatternType 1 /PaintType 1 /TilingType 2 /BBox [0 0 ${floats(width, height)}]
/XStep ${floats(width)} /YStep ${floats(height)} /PaintProc { pop ${name} Replay } >>
${matrix(toPage.multiply(tile.fromCell))} makepattern setpattern\n${marks}Q\n`);
  }

  /** A tile is kept as a stream, since a procedure can hold neither image data nor more than 65,535 words. */
  async #store(tile: Tile): Promise<string> {
    const engine = new PostScriptEngine(this.#resources, this.#settings);
    const { tiles } = this.#resources;
    await tile.play(engine, this.#state.smoothImages, this.#settings);
    const data = await flateData(latin1(engine.code.join("")));
    const name = `T${tiles.length}`;
    tiles.push(`/${name} Keep\n${data}`);
    return name;
  }

  #set(part: "color" | "line" | "overprint", operators: string): void {
    if (this.#current[part] === operators) return;
    this.#current[part] = operators;
    this.code.push(`${operators}\n`);
  }
}
