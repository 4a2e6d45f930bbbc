// This thread's instance of the PDF kernel, and the calls that it makes back.
import { GlyphDamage, type Inflated, type Part, type Problem } from "../../assembly/pdf/layout.ts";
import { fromBase64 } from "../host/base64.ts";
import { KERNEL } from "./kernel.generated.ts";
import { Damage } from "./problems.ts";

/** An address in the kernel's memory. */
export type Address = number;
type Flag = number;

/** What a running stream asks for. `assembly/pdf/host.ts` says what each is to do. */
export interface ContentHost {
  spend(operators: number, pathSegments: number): void;
  report(problem: Problem, start: Address, end: Address): void;
  lookUp(start: Address, end: Address): boolean;
  isHidden(start: Address, end: Address): boolean;
  drawObject(start: Address): Address;
  drain(): void;
  fillPath(start: Address, end: Address, matrix: Address, rule: number, shape: number): void;
  strokePath(start: Address, end: Address): void;
  paintRun(run: Address, start: Address, end: Address): void;
  describeFont(font: Address): boolean;
  placeOfFont(font: Address): number;
  lengthOfCode(font: Address, start: Address, end: Address): number;
  describeGlyph(font: Address, code: number, length: number, needsOutline: Flag): boolean;
  useGlyph(font: Address, code: number, length: number, uses: number, line: Address, x: number, y: number): void;
  clipToGlyphs(): void;
  /** Hears what any of the others threw. If it returns, the stream goes on. */
  excuse(error: unknown): void;
}

export type PartReader = (part: Part, index: number) => Uint8Array | undefined;

export interface KernelCalls {
  readonly memory: WebAssembly.Memory;
  beginPage(keepsText: boolean, maxClips: number, maxSegments: number): void;
  enterStream(canvas: Address): Address;
  contentSpace(bytes: number): Address;
  stateSpace(): Address;
  runStream(): void;
  leaveStream(frame: Address): void;
  isShown(): Flag;
  change(field: number, value: number): void;
  dashSpace(count: number): Address;
  setDashes(count: number, offset: number): void;
  describePen(): Address;
  addFont(): Address;
  metricsSpace(): Address;

  beginCanvas(x: number, y: number, width: number, height: number, isKnockout: boolean): Address;
  outermostOf(canvas: Address): Address;
  renewCanvas(canvas: Address): void;
  clipsOf(canvas: Address): number;
  setFloor(canvas: Address, floor: number): number;
  useClip(canvas: Address, clip: Address): void;
  popClips(canvas: Address, count: number): void;
  outlineSpace(words: number): Address;
  narrow(parent: Address, words: number, rule: number, shape: number): Address;
  takeCommands(): number;
  commandSpace(): Address;
  factSpace(): Address;

  drawingSpace(): Address;
  partSpace(bytes: number): Address;
  outlineStart(): Address;
  outlineEnd(): Address;
  decrypt(start: Address, length: number, key: number): void;
  drawType1(glyph: number, randomBytes: number): number;
  drawType2(glyph: number, localSubroutines: number, globalSubroutines: number): number;
  drawTrueType(glyph: number, shift: number): void;

  faxSpace(bytes: number): Address;
  beginFax(columns: number, k: number, isAligned: boolean, setsWhite: boolean): void;
  readFaxRows(rows: number): number;
  faxRowSpace(): Address;
  isFaxWhole(): Flag;

  packedSpace(bytes: number): Address;
  inflate(maxBytes: number): Inflated;
  inflatedStart(): Address;
  inflatedLength(): number;
}

// deno-fmt-ignore
const CONTENT_CALLS = [
  "spend", "report", "lookUp", "isHidden", "drawObject", "drain", "fillPath", "strokePath", "paintRun", "describeFont",
  "placeOfFont", "lengthOfCode", "describeGlyph", "useGlyph", "clipToGlyphs",
] as const satisfies (keyof ContentHost)[];

const GLYPH_DAMAGE: Readonly<Record<GlyphDamage, string>> = {
  [GlyphDamage.NoEnd]: "a glyph has no end",
  [GlyphDamage.MissingNumbers]: "a glyph lacks some of its numbers",
  [GlyphDamage.MissingPart]: "part of a glyph is missing",
  [GlyphDamage.UnknownOperator]: "a glyph has an unknown operator",
  [GlyphDamage.Disorder]: "a glyph's contours are out of order",
  [GlyphDamage.CutShort]: "a glyph is cut short",
};
/** The kernel's memory never shrinks, so one that a huge stream has swollen is replaced. */
const MAX_KEPT_MEMORY = 64 * 2 ** 20;

let module: WebAssembly.Module | undefined;
let own: PdfKernel | undefined;

export function pdfKernel(): PdfKernel {
  module ??= new WebAssembly.Module(fromBase64(KERNEL));
  own ??= new PdfKernel(module);
  return own;
}

/** For work that may swell the kernel, or break it. */
export function withPdfKernel<T>(work: (kernel: PdfKernel) => T): T {
  const kernel = pdfKernel();
  try {
    return work(kernel);
  } catch (error) {
    kernel.isBroken ||= error instanceof WebAssembly.RuntimeError;
    throw error;
  } finally {
    if (!kernel.content && (kernel.isBroken || kernel.size > MAX_KEPT_MEMORY)) own = undefined;
  }
}

export class PdfKernel {
  readonly calls: KernelCalls;
  /** That of the innermost stream that is running. */
  content: ContentHost | undefined;
  /** That of the glyph that is being drawn. */
  readPart: PartReader | undefined;
  isBroken = false;
  #bytes: Uint8Array = new Uint8Array();
  #words: Float64Array = new Float64Array();

  constructor(module: WebAssembly.Module) {
    const host = {
      fail(): never {
        throw new WebAssembly.RuntimeError("out of memory");
      },
    };
    const pdf: WebAssembly.ModuleImports = {
      readPart: (part: Part, index: number): number => {
        const bytes = this.readPart!(part, index);
        if (bytes) this.put(bytes, this.calls.partSpace(bytes.length));
        return bytes?.length ?? -1;
      },
      failGlyph(damage: GlyphDamage): never {
        throw new Damage(GLYPH_DAMAGE[damage]);
      },
    };
    for (const name of CONTENT_CALLS) pdf[name] = (...values: number[]): unknown => this.#ask(name, values);
    this.calls = new WebAssembly.Instance(module, { host, pdf }).exports as WebAssembly.Exports & KernelCalls;
  }

  get size(): number {
    return this.#refresh().length;
  }

  /** A view of the kernel's memory, which is good until its next call. */
  bytes(start: Address, length: number): Uint8Array {
    return this.#refresh().subarray(start >>> 0, (start >>> 0) + length);
  }

  words(start: Address, length: number): Float64Array {
    this.#refresh();
    return this.#words.subarray(start >>> 3, (start >>> 3) + length);
  }

  /** A copy of the words between two addresses. */
  copyOf(start: Address, end: Address): Float64Array {
    this.#refresh();
    return this.#words.slice(start >>> 3, end >>> 3);
  }

  put(bytes: Uint8Array, start: Address): Address {
    this.#refresh().set(bytes, start >>> 0);
    return start;
  }

  #refresh(): Uint8Array {
    // The views are emptied when the memory grows.
    if (this.#bytes.length > 0) return this.#bytes;
    this.#bytes = new Uint8Array(this.calls.memory.buffer);
    this.#words = new Float64Array(this.calls.memory.buffer);
    return this.#bytes;
  }

  #ask(name: typeof CONTENT_CALLS[number], values: number[]): unknown {
    const content = this.content!;
    try {
      return (content[name] as (...values: number[]) => unknown)(...values);
    } catch (error) {
      content.excuse(error);
    }
  }
}
