// Has the kernel run one content stream, and does what it asks: finds resources, loads fonts, and runs the rare
// operators. Those are in tables, each in the file of its subject.
import { Problem, StateField } from "../../../assembly/pdf/layout.ts";
import { ArgumentError } from "../../base/errors.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { jobLimits, limitError } from "../../base/limits.ts";
import { readTransform } from "../../record/paint-words.ts";
import { FILL_RULES, SHAPES } from "../../record/values.ts";
import { type ColorSpace, GRAY, RGB } from "../color/spaces.ts";
import { charactersOf, type Dict, type Stream, type Value } from "../file/objects.ts";
import { type Address, type ContentHost, type PdfKernel, pdfKernel } from "../kernel.ts";
import { isHidden } from "../optional-content.ts";
import { Damage, isDamage } from "../problems.ts";
import type { Canvas } from "./canvas.ts";
import { narrow } from "./clip.ts";
import type { PageContext } from "./context.ts";
import { LOOK_UPS } from "./look-ups.ts";
import { OBJECT_OPERATORS } from "./objects.ts";
import { Operations } from "./operations.ts";
import { fillOutline, strokeOutline } from "./painting.ts";
import { GraphicsState } from "./state.ts";
import { costOfStream, findResource, STREAM_COST } from "./survey.ts";
import { describeFont, describeGlyph, paintRun, useGlyph } from "./text.ts";

export type Operators<Result = void> = Readonly<
  Record<string, (interpreter: Interpreter, operations: Operations) => Result>
>;

/** Of `pathSegments`: what any path may have, however small its file is. */
const FREE_PATH_SHARE = 40;
const DEFAULT_SPACES = ["DefaultGray", "DefaultRGB", "DefaultCMYK"];

export class Interpreter implements ContentHost {
  readonly kernel: PdfKernel = pdfKernel();
  /** Patterns are placed in the coordinates that the stream began in. */
  readonly base: Transform;
  /** The outlines of the glyphs that are to clip, on the canvas. */
  readonly clipping: number[] = [];
  readonly #start: GraphicsState;
  #content: Uint8Array = new Uint8Array();
  #contentAddress: Address = 0;

  /** `resources` are searched from the last, since forms may lean on those of what holds them. */
  constructor(
    readonly page: PageContext,
    readonly canvas: Canvas,
    start: GraphicsState,
    readonly resources: readonly Dict[],
  ) {
    this.#start = start;
    this.base = start.transform;
  }

  /** As it is now. It is only for the stream that is running innermost. */
  get state(): GraphicsState {
    const start = this.kernel.calls.stateSpace();
    return new GraphicsState(this.kernel.copyOf(start, start + 8 * StateField.End), this.page);
  }

  resource(kind: string, name: Value): Value {
    return findResource(this.resources, kind, name);
  }

  colorSpace(value: Value): ColorSpace {
    return this.page.stores.spaces.read(value, (name) => this.resource("ColorSpace", name));
  }

  /** The same for the same default colour spaces. */
  get defaults(): string {
    const stated = this.resources.map((dict) => dict.dict("ColorSpace"));
    return stated.filter((spaces) => DEFAULT_SPACES.some((name) => spaces?.entries.has(name))).map((spaces) =>
      DEFAULT_SPACES.map((name) => (spaces!.list(name).at(1) as Dict | undefined)?.id)
    ).join();
  }

  /** Runs a form, a pattern's cell or a glyph. */
  runNested(form: Stream, canvas: Canvas, state: GraphicsState, resources = form.dict("Resources")): void {
    const { page } = this;
    const { running } = page;
    if (running.some((other) => other === form || (other.id === form.id && form.id !== 0))) {
      throw new Damage("a form or a pattern draws itself");
    }
    if (running.length >= jobLimits().nesting) {
      throw limitError("nesting", "A PDF's forms and patterns are nested deeper");
    }
    running.push(form);
    try {
      const all = resources ? [...this.resources, resources] : this.resources;
      new Interpreter(page, canvas, state, all).run(page.contentOf(form));
    } finally {
      running.pop();
    }
  }

  /** The kernel has no commands waiting before it, nor after. */
  run(content: Uint8Array): void {
    const { kernel } = this;
    const { calls, content: outer } = kernel;
    this.page.spend(costOfStream(content));
    const hasDefaults = this.colorSpace("DeviceGray") !== GRAY || this.colorSpace("DeviceRGB") !== RGB;
    const frame = calls.enterStream(this.canvas.address);
    kernel.content = this;
    try {
      this.#content = content;
      this.#contentAddress = kernel.put(content, calls.contentSpace(content.length));
      kernel.words(calls.stateSpace(), StateField.End).set(this.#start.words);
      kernel.words(calls.stateSpace(), StateField.End)[StateField.HasDefaultSpaces] = Number(hasDefaults);
      calls.runStream();
      this.drain();
    } finally {
      kernel.content = outer;
      calls.leaveStream(frame);
    }
  }

  // The rest is what the kernel asks.

  /** An operator that fails is left out, and the rest go on. */
  excuse(error: unknown): void {
    if (error instanceof ArgumentError) return this.report(Problem.FarShape, 0, 0);
    if (!isDamage(error)) throw error;
    // Errors are slow to make, and a hostile page could be all errors.
    this.page.spend(STREAM_COST);
    this.page.problems.damaged(error instanceof Damage ? error.message : "part of its content cannot be read");
  }

  spend(operators: number, pathSegments: number): void {
    this.page.spend(operators);
    if (pathSegments > jobLimits().pathSegments) this.report(Problem.TooManySegments, 0, 0);
    // Formats write a path in one piece, on the main thread. No real file holds more than two segments a byte.
    if (pathSegments <= jobLimits().pathSegments / FREE_PATH_SHARE + 2 * this.page.stores.document.file.size) return;
    throw limitError("pathSegments", `A path in a small PDF has over 1/${FREE_PATH_SHARE} of the limit's segments`);
  }

  report(problem: Problem, start: Address, end: Address): void {
    this.page.report(problem, problem === Problem.MissingNumbers ? charactersOf(this.#bytesAt(start, end)) : "");
  }

  drain(): void {
    this.canvas.drain();
  }

  lookUp(start: Address, end: Address): boolean {
    const operations = this.#operationAt(start, end);
    return LOOK_UPS[operations.operator](this, operations);
  }

  isHidden(start: Address, end: Address): boolean {
    const { operands, count } = this.#operationAt(start, end);
    const given = operands[count - 1];
    return isHidden(this.page.stores.document, this.resource("Properties", given) ?? given);
  }

  drawObject(start: Address): Address {
    this.drain();
    const operations = this.#operationAt(start);
    try {
      OBJECT_OPERATORS[operations.operator](this, operations);
    } catch (error) {
      this.excuse(error);
    }
    return start + operations.end;
  }

  fillPath(start: Address, end: Address, matrix: Address, rule: number, shape: number): void {
    this.drain();
    const data = this.kernel.copyOf(start, end);
    fillOutline(this, { data, transform: this.#matrixAt(matrix), rule: FILL_RULES[rule], shape: SHAPES[shape] });
  }

  strokePath(start: Address, end: Address): void {
    this.drain();
    strokeOutline(this, this.kernel.copyOf(start, end));
  }

  paintRun(run: Address, start: Address, end: Address): void {
    this.drain();
    paintRun(this, run, this.kernel.copyOf(start, end));
  }

  describeFont(font: Address): boolean {
    describeFont(this, font);
    return true;
  }

  placeOfFont(font: Address): number {
    return this.canvas.recorder.placeOfFont(this.page.fontAt(font).outlines);
  }

  lengthOfCode(font: Address, start: Address, end: Address): number {
    return this.page.fontAt(font).font.lengthAt(this.kernel.bytes(start, end - start), 0);
  }

  describeGlyph(font: Address, code: number, length: number, needsOutline: number): boolean {
    return describeGlyph(this, this.page.fontAt(font), code >>> 0, length, needsOutline !== 0);
  }

  useGlyph(address: Address, code: number, length: number, uses: number, line: Address, x: number, y: number): void {
    this.drain();
    const font = this.page.fontAt(address);
    useGlyph(this, font, font.font.glyphOf(code >>> 0, length), { uses, line: this.#matrixAt(line), x, y });
  }

  clipToGlyphs(): void {
    const outline = {
      data: this.clipping.splice(0),
      transform: Transform.identity,
      rule: "nonzero",
      shape: "path",
    } as const;
    const { address } = narrow(this.state.clip, outline);
    this.kernel.words(this.kernel.calls.stateSpace(), StateField.End)[StateField.Clip] = address;
  }

  #matrixAt(address: Address): Transform {
    return readTransform(this.kernel.words(address, 6), 0);
  }

  #bytesAt(start: Address, end?: Address): Uint8Array {
    const offsetOf = (address: Address): number => (address - this.#contentAddress) >>> 0;
    return this.#content.subarray(offsetOf(start), end === undefined ? undefined : offsetOf(end));
  }

  /** The kernel knows where an operator lies, and the reader of a file's objects what its operands are. */
  #operationAt(start: Address, end?: Address): Operations {
    const operations = new Operations(this.#bytesAt(start, end));
    operations.next();
    return operations;
  }
}
