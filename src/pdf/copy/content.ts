// Gets a content stream ready to be copied: finds the resources that it uses, and cuts what must not be printed.
import { inflate, type Rect } from "../../base/geometry/rect.ts";
import { Region } from "../../base/geometry/region.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { Operations } from "../content/operations.ts";
import { STREAM_COST } from "../content/survey.ts";
import { Dict, dictOf, resolve, Stream, type Value, withEntries } from "../file/objects.ts";
import { nameSyntax, numbersSyntax, numberSyntax } from "../file/syntax.ts";
import { isDamage, type Problems } from "../problems.ts";
import { Edits, type Span } from "./edits.ts";
import type { CopiedFont } from "./fonts.ts";
import { PathCutter } from "./paths.ts";
import type { Copied, Scope, UsedResources } from "./resources.ts";
import { type Shown, TextCutter } from "./text.ts";
import { type CopyState, isInside, type View } from "./view.ts";

/** What the editing of a page's streams shares. */
export interface EditHost {
  readonly problems: Pick<Problems, "damaged">;
  readonly crop: View["crop"];
  /** Whether the copy has layers of its own. */
  readonly keepsLayers: boolean;
  /** Whether what belongs to a layer is left out. */
  hides(membership: Value): boolean;
  /** Counts operators against the page's limit. */
  spend(operators: number): void;
  /** It is undefined for text whose font was set by whatever draws the content. */
  fontOf(dict: Value): CopiedFont | undefined;
  /** A form, or a pattern's tile, without what lies outside the state's region. It is undefined if that is nothing. */
  cutForm(form: Stream, state: CopyState, scope: Scope): Copied | undefined;
  /** `visible` is in the image's unit square, and so is the box of the part. It is undefined if the image stays whole. */
  cutImage(
    image: Stream,
    visible: Region,
    transform: Transform,
    resources: UsedResources,
  ): { part: Copied; box: Rect } | undefined;
}

export interface Edited {
  /** The very bytes that were given, if nothing had to change. */
  readonly content: Uint8Array;
  /** Whether anything was left out for lying outside the view. */
  readonly hasLoss: boolean;
  /** The numbers of the marked stretches that lost something. */
  readonly cutMarks: ReadonlySet<number>;
}

/** A stretch of marked content. */
interface Mark extends Span {
  readonly tag: Value;
  /** A dictionary, or its name. */
  readonly properties: Value;
  readonly isHidden: boolean;
  hasLoss: boolean;
}

const PATH_BUILDING = new Set("m l c v y h re".split(" "));
const PATH_PAINTING = new Set("S s f F f* B B* b b* n".split(" "));
const FILL_COLORS = new Set("g rg k sc".split(" "));
const STROKE_COLORS = new Set("G RG K SC".split(" "));
const OTHER_OPERATORS = new Set("J j ri i d0 d1 MP".split(" "));
/** The operators that set one number of the state. */
const SETTINGS = new Map<
  string,
  "lineWidth" | "miterLimit" | "characterSpacing" | "wordSpacing" | "leading" | "rise" | "textMode"
>([
  ["w", "lineWidth"],
  ["M", "miterLimit"],
  ["Tc", "characterSpacing"],
  ["Tw", "wordSpacing"],
  ["TL", "leading"],
  ["Ts", "rise"],
  ["Tr", "textMode"],
]);
/** The properties that spell out what a stretch shows. */
const WORDINGS = ["ActualText", "Alt", "E"];
const UNIT_SQUARE: Rect = { x: 0, y: 0, width: 1, height: 1 };
const OPERATORS_PER_COUNT = 1024;
/** Readers draw text in this where its font is missing. */
const LAST_RESORT = dictOf({ Subtype: "Type1", BaseFont: "Helvetica" });
/** Takes the place of a pattern that paints nothing any more. */
const NO_PATTERN = new Stream(
  dictOf({ PatternType: 1, PaintType: 1, TilingType: 1, BBox: [0, 0, 1, 1], XStep: 1, YStep: 1 }).entries,
  0,
  () => new Uint8Array(),
);

/** `patternMatrix` is for a page's content that will be drawn under a transform, which patterns do not follow. */
export function editContent(
  content: Uint8Array,
  resources: UsedResources,
  state: CopyState,
  host: EditHost,
  patternMatrix: Transform = Transform.identity,
): Edited {
  return new Editor(content, resources, state, host).run(patternMatrix);
}

class Editor {
  readonly #operations: Operations;
  readonly #edits: Edits;
  readonly #text: TextCutter;
  readonly #paths: PathCutter;
  /** The one that the content starts in, whose coordinates its patterns have. */
  readonly #first: CopyState;
  #state: CopyState;
  readonly #saved: CopyState[] = [];
  readonly #marks: Mark[] = [];
  readonly #cutMarks = new Set<number>();
  /** By its name, where on the page each pattern paints. */
  readonly #patterns = new Map<string, Region>();
  #hasLoss = false;
  #tolerance = 0;

  constructor(content: Uint8Array, readonly resources: UsedResources, state: CopyState, readonly host: EditHost) {
    this.#operations = new Operations(content);
    this.#edits = new Edits(content);
    this.#text = new TextCutter(this.#edits, host.crop);
    this.#paths = new PathCutter(this.#edits, host.crop);
    this.#first = state;
    this.#state = { ...state, fill: undefined, stroke: undefined };
  }

  run(patternMatrix: Transform): Edited {
    const operations = this.#operations;
    let end = this.#edits.content.length;
    try {
      for (let count = 0; operations.next(); count++) {
        if (count % OPERATORS_PER_COUNT === 0) this.host.spend(count === 0 ? STREAM_COST : OPERATORS_PER_COUNT);
        this.#visit(operations);
      }
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.host.problems.damaged("part of its content cannot be read");
    }
    const closing = (this.#text.isOpen ? "\nET" : "") + "\nEMC".repeat(this.#marks.length) +
      "\nQ".repeat(this.#saved.length);
    // What follows the last operator may be half of a string, which would swallow the closing ones.
    if (operations.count > 0 || closing !== "") end = operations.end;
    while (this.#marks.length > 0) this.#endMark();
    for (const [name, painted] of this.#patterns) this.#resolvePattern(name, painted, patternMatrix);
    return { content: this.#edits.apply(end, closing), hasLoss: this.#hasLoss, cutMarks: this.#cutMarks };
  }

  get #isHidden(): boolean {
    return this.#marks.at(-1)?.isHidden === true;
  }

  #visit(operations: Operations): void {
    const { operator, operands, count } = operations;
    if (PATH_BUILDING.has(operator)) return this.#paths.add(operations);
    const state = this.#state;
    const last = operands[count - 1];
    if (PATH_PAINTING.has(operator)) return this.#paintPath(operator);
    switch (operator) {
      case "q":
        return void this.#saved.push({ ...state });
      case "Q":
        if (this.#saved.length === 0) return this.#replace("");
        this.#state = this.#saved.pop()!;
        return;
      case "cm":
        state.transform = state.transform.multiply(this.#matrix());
        return;
      case "W":
      case "W*":
        this.#paths.clips = true;
        return;
      case "d":
        state.isDashed = Array.isArray(operands[0]) && operands[0].length > 0;
        return;
      case "gs":
        return this.#setParameters(last);
      case "cs":
      case "CS":
        return void this.resources.use("ColorSpace", last);
      case "scn":
      case "SCN":
        return this.#setPattern(operator === "scn" ? "fill" : "stroke", last);
      case "sh":
        return this.#isHidden || state.region?.isEmpty ? this.#replace("") : this.#need("Shading", last, "a shading");
      case "Do":
        return this.#drawObject(last);
      case "BI":
        if (this.#isHidden) return this.#replace("");
        for (const name of (last as Stream).list("ColorSpace")) this.resources.use("ColorSpace", name);
        return void this.#cutImage(last as Stream);
      case "BMC":
      case "BDC":
        return this.#beginMark(operands[0], operator === "BDC" ? last : null);
      case "EMC":
        return this.#marks.length === 0 ? this.#replace("") : this.#endMark();
      case "DP":
        return void this.resources.use("Properties", last);
      case "BX":
        return void this.#tolerance++;
      case "EX":
        this.#tolerance = Math.max(0, this.#tolerance - 1);
        return;
      default:
        return this.#visitText(operations, state);
    }
  }

  #visitText(operations: Operations, state: CopyState): void {
    const { operator, operands, count } = operations;
    const text = this.#text;
    switch (operator) {
      case "Tj":
      case "TJ":
        return this.#show("");
      case "Td":
        return text.moveBy(this.#number(2), this.#number(1), operations);
      case "Tm":
        return text.moveTo(this.#matrix(), operations);
      case "BT":
        return text.begin();
      case "ET":
        return text.end(operations);
      case "Tf":
        if (!this.resources.use("Font", operands[count - 2])) this.host.problems.damaged("a font is missing");
        state.font = this.host.fontOf(this.resources.find("Font", operands[count - 2]) ?? LAST_RESORT);
        state.fontSize = this.#number(1);
        return;
      case "Tz":
        state.stretch = this.#number(1) / 100;
        return;
      case "TD":
        state.leading = -this.#number(1);
        return text.moveBy(this.#number(2), this.#number(1));
      case "T*":
        return text.moveBy(0, -state.leading);
      case "'":
        text.moveBy(0, -state.leading);
        return this.#show("T*");
      case '"':
        state.wordSpacing = this.#number(3);
        state.characterSpacing = this.#number(2);
        text.moveBy(0, -state.leading);
        return this.#show(`${numberSyntax(state.wordSpacing)} Tw ${numberSyntax(state.characterSpacing)} Tc T*`);
      default:
        return this.#visitOther(operator, state);
    }
  }

  #visitOther(operator: string, state: CopyState): void {
    if (FILL_COLORS.has(operator)) state.fill = undefined;
    else if (STROKE_COLORS.has(operator)) state.stroke = undefined;
    else if (SETTINGS.has(operator)) state[SETTINGS.get(operator)!] = this.#number(1);
    else if (!OTHER_OPERATORS.has(operator)) {
      if (this.#tolerance === 0) this.host.problems.damaged("its content has words that are no operators");
      this.#replace("");
    }
  }

  /** An operand, counted from the last, which is 1. */
  #number(place: number): number {
    const operand = this.#operations.operands[this.#operations.count - place];
    return typeof operand === "number" ? operand : 0;
  }

  #matrix(): Transform {
    if (this.#operations.count < 6) return Transform.identity;
    return new Transform(
      this.#number(6),
      this.#number(5),
      this.#number(4),
      this.#number(3),
      this.#number(2),
      this.#number(1),
    );
  }

  #need(kind: string, name: Value, what: string): void {
    if (this.resources.use(kind, name)) return;
    this.host.problems.damaged(`${what} is missing`);
    this.#replace("");
  }

  #setParameters(name: Value): void {
    const state = this.#state;
    const parameters = this.resources.find("ExtGState", name);
    if (!(parameters instanceof Dict)) return this.#need("ExtGState", name, "a graphics state");
    state.lineWidth = parameters.number("LW") ?? state.lineWidth;
    state.miterLimit = parameters.number("ML") ?? state.miterLimit;
    state.isDashed ||= parameters.entries.has("D");
    const [font, size] = parameters.array("Font") ?? [];
    if (typeof size === "number") Object.assign(state, { font: this.host.fontOf(font), fontSize: size });
    const mask = parameters.dict("SMask");
    const group = this.host.crop && state.region ? mask?.stream("G") : undefined;
    const G = group && this.#cutForm(group, state);
    if (!G) return void this.resources.use("ExtGState", name);
    this.#replace(
      `${
        nameSyntax(this.resources.add("ExtGState", withEntries(parameters, { SMask: withEntries(mask!, { G }) })))
      } gs`,
    );
  }

  #setPattern(target: "fill" | "stroke", name: Value): void {
    this.#state[target] = typeof name === "string" ? name : undefined;
    if (typeof name !== "string") return;
    this.#need("Pattern", name, "a pattern");
    if (!this.#patterns.has(name)) this.#patterns.set(name, Region.EMPTY);
  }

  /** Notes what became of something that paints. Without a box, it may paint wherever the clips allow. */
  #note({ hasInk, hasLoss }: Shown, box?: Rect): void {
    if (hasLoss) {
      this.#hasLoss = true;
      for (let at = this.#marks.length - 1; at >= 0 && !this.#marks[at].hasLoss; at--) this.#marks[at].hasLoss = true;
    }
    const { fill, stroke, region } = this.#state;
    if (!hasInk || !region || !this.host.crop || this.#patterns.size === 0) return;
    const painted = box ? region.intersect(Region.of(inflate(box, 1e-6))) : region;
    for (const name of [fill, stroke]) {
      if (name !== undefined) this.#patterns.set(name, Region.of(this.#patterns.get(name)!.unite(painted).box));
    }
  }

  #resolvePattern(name: string, painted: Region, matrix: Transform): void {
    const given = this.resources.find("Pattern", name);
    if (!(given instanceof Dict)) return;
    const isMoved = !matrix.equals(Transform.identity);
    const pattern = isMoved ? withEntries(given, { Matrix: matrix.multiply(given.matrix("Matrix")).toArray() }) : given;
    if (isMoved) this.resources.set("Pattern", name, pattern);
    if (!(pattern instanceof Stream) || !this.host.crop || !this.#first.region) return;
    const state = this.#soleTile(given, painted);
    const cut = painted.isEmpty ? NO_PATTERN : state && this.host.cutForm(pattern, state, this.resources.scope);
    if (cut) this.resources.set("Pattern", name, cut);
    this.#hasLoss ||= cut !== undefined;
  }

  /** The state of a pattern's tile, if only one shows. Writers draw a whole photograph so. */
  #soleTile(pattern: Dict, painted: Region): CopyState | undefined {
    const toPage = this.#first.transform.multiply(pattern.matrix("Matrix"));
    const { box } = painted.before(toPage);
    const cell = pattern.rect("BBox") ?? box;
    const shiftOf = (axis: "x" | "y", side: "width" | "height", given = 0): number => {
      const step = Math.abs(given);
      const first = Math.ceil((box[axis] - cell[axis] - cell[side]) / step + 1e-3);
      return first === Math.floor((box[axis] + box[side] - cell[axis]) / step - 1e-3) ? first * step : NaN;
    };
    const x = shiftOf("x", "width", pattern.number("XStep"));
    const y = shiftOf("y", "height", pattern.number("YStep"));
    if (painted.isEmpty || !Number.isFinite(x + y)) return undefined;
    return { ...this.#first, transform: toPage.translate(x, y), region: painted };
  }

  #paintPath(operator: string): void {
    const span = this.#operations;
    // A hidden path may still clip.
    if (this.#isHidden && operator !== "n") this.#replace("n");
    const isUnused = this.#isHidden && !this.#paths.clips;
    const state = isUnused ? { ...this.#state, region: Region.EMPTY } : this.#state;
    const shown = this.#paths.paint(state, this.#isHidden ? "n" : operator, span);
    if (!this.#isHidden && operator !== "n") this.#note(shown ?? { hasInk: true, hasLoss: false }, shown?.box);
  }

  #show(before: string): void {
    const { operands, count } = this.#operations;
    const state = this.#state;
    const font = state.font ?? this.host.fontOf(null);
    if (!font) return this.#isHidden ? this.#replace(before) : undefined;
    const region = this.#isHidden ? Region.EMPTY : state.region;
    const shown = this.#text.show(state, font, operands[count - 1] ?? null, region, this.#operations, before);
    if (!this.#isHidden) this.#note(shown);
  }

  #drawObject(name: Value): void {
    const object = this.resources.find("XObject", name);
    if (this.#isHidden || (object instanceof Dict && this.host.hides(object.get("OC")))) return this.#replace("");
    const isImage = object instanceof Stream &&
      (object.name("Subtype") ?? (object.entries.has("Width") ? "Image" : "")) === "Image";
    const isCut = object instanceof Stream && (isImage ? this.#cutImage(object) : this.#drawForm(object));
    if (!isCut) this.#need("XObject", name, "an image or a form");
  }

  /** Says whether something else has taken its place. */
  #drawForm(form: Stream): boolean {
    const { region, transform } = this.#state;
    const bounds = form.rect("BBox");
    const box = bounds && transform.multiply(form.matrix("Matrix")).mapRect(bounds);
    if (region && box && !region.meets(box)) return this.#drawInstead(undefined);
    const cut = this.#cutForm(form, this.#state);
    if (!cut) this.#note({ hasInk: true, hasLoss: false }, box);
    return cut !== undefined && this.#drawInstead(cut);
  }

  #cutForm(form: Stream, state: CopyState): Copied | undefined {
    const transform = state.transform.multiply(form.matrix("Matrix"));
    const bounds = form.rect("BBox");
    const { region } = state;
    if (!region || (bounds && isInside(transform.mapRect(bounds), region, this.host.crop))) return undefined;
    const inner = bounds && this.host.crop ? region.intersect(Region.of(bounds).transformed(transform)) : region;
    return this.host.cutForm(form, { ...state, transform, region: inner }, this.resources.scope);
  }

  /** Says whether something else has taken its place. */
  #cutImage(image: Stream): boolean {
    const { region, transform } = this.#state;
    const box = transform.mapRect(UNIT_SQUARE);
    if (region && !isInside(box, region, this.host.crop)) {
      const visible = region.before(transform).intersect(Region.of(UNIT_SQUARE));
      if (visible.isEmpty) return this.#drawInstead(undefined);
      const cut = this.host.cutImage(image, visible, transform, this.resources);
      if (cut) {
        return this.#drawInstead(
          cut.part,
          `${numbersSyntax([cut.box.width, 0, 0, cut.box.height, cut.box.x, cut.box.y])} cm`,
        );
      }
    }
    this.#note({ hasInk: true, hasLoss: false }, box);
    return false;
  }

  #drawInstead(object: Copied | undefined, placing = ""): true {
    this.#replace(object ? `q ${placing} ${nameSyntax(this.resources.add("XObject", object))} Do Q` : "");
    this.#note({ hasInk: object !== undefined, hasLoss: true });
    return true;
  }

  #beginMark(tag: Value, properties: Value): void {
    const { start, end } = this.#operations;
    const isHidden = this.#isHidden || (tag === "OC" && this.host.hides(this.#propertiesOf(properties)));
    this.#marks.push({ start, end, tag, properties, isHidden, hasLoss: false });
  }

  /** The properties of what is hidden or cut may spell out its text. */
  #endMark(): void {
    const mark = this.#marks.pop()!;
    const { tag, isHidden, hasLoss } = mark;
    const properties = this.#propertiesOf(mark.properties);
    const dict = properties instanceof Dict ? properties : new Dict();
    const number = dict.number("MCID");
    if (number !== undefined && (hasLoss || isHidden)) this.#cutMarks.add(number);
    const isBare = isHidden || (tag === "OC" && !this.host.keepsLayers) ||
      (hasLoss && WORDINGS.some((key) => dict.entries.has(key)));
    if (!isBare) return void this.resources.use("Properties", mark.properties);
    const name = typeof tag === "string" && tag !== "OC" ? nameSyntax(tag) : "/Span";
    this.#edits.replace(mark, number === undefined ? `${name} BMC` : `${name} <</MCID ${numberSyntax(number)}>> BDC`);
  }

  #propertiesOf(given: Value): Value {
    return typeof given === "string" ? this.resources.find("Properties", given) : resolve(given);
  }

  #replace(syntax: string): void {
    this.#edits.replace(this.#operations, syntax);
  }
}
