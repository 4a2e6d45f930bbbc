// Gets a content stream ready to be copied: finds the resources that it uses, and cuts what must not be printed.
import { joinBytes, latin1 } from "../../io/streams.ts";
import { Operations } from "../content/operations.ts";
import type { PdfDocument } from "../document.ts";
import { Dict, type Entry, type Stream, type Value } from "../file/objects.ts";
import { numberSyntax } from "../file/syntax.ts";
import { loadFont } from "../fonts/load.ts";
import type { PdfFont, PdfGlyph } from "../fonts/pdf-font.ts";
import { isHidden } from "../optional-content.ts";
import { isDamage, type Problems, UNHEARD } from "../problems.ts";

/** What the width of text depends on. */
interface TextState {
  font?: Value;
  size: number;
  characterSpacing: number;
  wordSpacing: number;
}

const PATH_PAINTING = new Set("S s f F f* B B* b b*".split(" "));
const OTHER_OPERATORS = new Set(
  ("w J j M d ri i cm m l c v y h re n W W* BT ET Tz TL Ts Tr Td TD Tm T* d0 d1 SC sc G g RG rg K k MP").split(" "),
);
/** These take the place of the device's spaces, without being named. */
const DEFAULT_SPACES = ["DefaultGray", "DefaultRGB", "DefaultCMYK"];

/** The resources that some content uses, out of those that it can reach. */
export class UsedResources {
  readonly #kinds = new Map<string, Dict>();

  /** `scope` is searched from the last. */
  constructor(readonly scope: readonly Dict[]) {
    for (const name of DEFAULT_SPACES) this.use("ColorSpace", name);
  }

  get dict(): Dict {
    return new Dict(new Map<string, Entry>(this.#kinds));
  }

  find(kind: string, name: Value): Value {
    return this.#holderOf(kind, name)?.get(name as string) ?? null;
  }

  /** Says whether there is such a resource. */
  use(kind: string, name: Value): boolean {
    if (typeof name !== "string") return false;
    if (this.#kinds.get(kind)?.entries.has(name)) return true;
    const holder = this.#holderOf(kind, name);
    if (!holder) return false;
    if (!this.#kinds.has(kind)) this.#kinds.set(kind, new Dict());
    this.#kinds.get(kind)!.entries.set(name, holder.entries.get(name)!);
    return true;
  }

  #holderOf(kind: string, name: Value): Dict | undefined {
    if (typeof name !== "string") return undefined;
    return this.scope.map((resources) => resources.dict(kind)).findLast((list) => list && list.get(name) !== null);
  }
}

/** Gives the very bytes that it was given if nothing had to change. */
export function editContent(
  document: PdfDocument,
  content: Uint8Array,
  resources: UsedResources,
  problems: Pick<Problems, "damaged">,
): Uint8Array {
  return new Editor(document, content, resources, problems).run();
}

class Editor {
  readonly #operations: Operations;
  readonly #parts: Uint8Array[] = [];
  /** The content before this is in the parts. */
  #done = 0;
  #text: TextState = { size: 0, characterSpacing: 0, wordSpacing: 0 };
  readonly #saved: TextState[] = [];
  /** For each stretch of marked content that is open, whether it is hidden. */
  readonly #marks: boolean[] = [];
  #tolerance = 0;
  readonly #fonts = new Map<number | Dict, PdfFont>();

  constructor(
    readonly document: PdfDocument,
    readonly content: Uint8Array,
    readonly resources: UsedResources,
    readonly problems: Pick<Problems, "damaged">,
  ) {
    this.#operations = new Operations(content);
  }

  run(): Uint8Array {
    const operations = this.#operations;
    let end = this.content.length;
    try {
      while (operations.next()) this.#visit(operations);
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.problems.damaged("part of its content cannot be read");
    }
    // What follows the last operator may be half of a string, which would swallow the closing ones.
    if (operations.count > 0 || this.#saved.length + this.#marks.length > 0) end = operations.end;
    const closing = "\nEMC".repeat(this.#marks.length) + "\nQ".repeat(this.#saved.length);
    if (this.#parts.length === 0 && closing === "" && end === this.content.length) return this.content;
    return joinBytes([...this.#parts, this.content.subarray(this.#done, end), latin1(closing)]);
  }

  get #isHidden(): boolean {
    return this.#marks.at(-1) === true;
  }

  #visit({ operator, operands, count }: Operations): void {
    if (OTHER_OPERATORS.has(operator)) return;
    const last = operands[count - 1];
    if (PATH_PAINTING.has(operator)) return this.#isHidden ? this.#replace("n") : undefined;
    switch (operator) {
      case "q":
        return void this.#saved.push({ ...this.#text });
      case "Q":
        if (this.#saved.length === 0) return this.#replace("");
        this.#text = this.#saved.pop()!;
        return;
      case "gs":
        return this.#need("ExtGState", last, "a graphics state");
      case "cs":
      case "CS":
        return void this.resources.use("ColorSpace", last);
      case "scn":
      case "SCN":
        return typeof last === "string" ? this.#need("Pattern", last, "a pattern") : undefined;
      case "sh":
        return this.#isHidden ? this.#replace("") : this.#need("Shading", last, "a shading");
      case "Do":
        return this.#drawObject(last);
      case "BI":
        if (this.#isHidden) return this.#replace("");
        for (const name of (last as Stream).list("ColorSpace")) this.resources.use("ColorSpace", name);
        return;
      case "BMC":
      case "BDC":
        return this.#beginMark(operands[0], last);
      case "EMC":
        return this.#marks.pop() === undefined ? this.#replace("") : undefined;
      case "DP":
        return void this.resources.use("Properties", last);
      case "BX":
        return void this.#tolerance++;
      case "EX":
        this.#tolerance = Math.max(0, this.#tolerance - 1);
        return;
      default:
        return this.#visitText(operator, operands.slice(0, count));
    }
  }

  #visitText(operator: string, operands: readonly Value[]): void {
    const text = this.#text;
    const [first, second] = operands.map((operand) => typeof operand === "number" ? operand : 0);
    switch (operator) {
      case "Tf":
        if (!this.resources.use("Font", operands[0])) this.problems.damaged("a font is missing");
        text.font = operands[0];
        text.size = second;
        return;
      case "Tc":
        text.characterSpacing = first;
        return;
      case "Tw":
        text.wordSpacing = first;
        return;
      case "Tj":
      case "TJ":
        return this.#show("", operands.at(-1));
      case "'":
        return this.#show("T*", operands.at(-1));
      case '"':
        text.wordSpacing = first ?? 0;
        text.characterSpacing = second ?? 0;
        return this.#show(`${numberSyntax(first ?? 0)} Tw ${numberSyntax(second ?? 0)} Tc T*`, operands.at(-1));
      default:
        if (this.#tolerance === 0) this.problems.damaged("its content has words that are no operators");
        return this.#replace("");
    }
  }

  #need(kind: string, name: Value, what: string): void {
    if (this.resources.use(kind, name)) return;
    this.problems.damaged(`${what} is missing`);
    this.#replace("");
  }

  #drawObject(name: Value): void {
    const object = this.resources.find("XObject", name);
    if (this.#isHidden || (object instanceof Dict && isHidden(this.document, object.get("OC")))) this.#replace("");
    else this.#need("XObject", name, "an image or a form");
  }

  #beginMark(tag: Value, properties: Value): void {
    const isLayer = tag === "OC";
    const membership = typeof properties === "string" ? this.resources.find("Properties", properties) : properties;
    this.#marks.push(this.#isHidden || (isLayer && isHidden(this.document, membership)));
    // The copy has no layers, and the properties of what is hidden may spell out its text.
    if (isLayer || this.#isHidden) this.#replace("/Span BMC");
    else if (this.#operations.operator === "BDC") this.resources.use("Properties", properties);
  }

  /** Hidden text still moves what follows it. */
  #show(before: string, shown: Value | undefined): void {
    if (!this.#isHidden) return;
    const { size, characterSpacing, wordSpacing } = this.#text;
    const glyphs: PdfGlyph[] = [];
    let move = 0;
    for (const item of [shown].flat()) {
      if (typeof item === "number") move += item;
      else if (item instanceof Uint8Array) this.#font()?.decode(item, glyphs);
    }
    for (const { width, vertical, isWordSpace } of glyphs) {
      const spacing = characterSpacing + (isWordSpace ? wordSpacing : 0);
      move -= 1000 * ((vertical?.advance ?? width) + (size ? spacing / size : 0));
    }
    this.#replace(`${before} [${numberSyntax(move)}] TJ`);
  }

  #font(): PdfFont | undefined {
    const dict = this.resources.find("Font", this.#text.font ?? null);
    if (!(dict instanceof Dict)) return undefined;
    const key = dict.id || dict;
    if (!this.#fonts.has(key)) this.#fonts.set(key, loadFont(dict, UNHEARD));
    return this.#fonts.get(key);
  }

  #replace(syntax: string): void {
    const { start, end } = this.#operations;
    this.#parts.push(this.content.subarray(this.#done, start), latin1(` ${syntax}`));
    this.#done = end;
  }
}
