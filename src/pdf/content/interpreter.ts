// Runs one content stream. The operators are in tables, each in the file of its subject.
import { ArgumentError } from "../../base/errors.ts";
import { isEmpty } from "../../base/geometry/rect.ts";
import type { Transform } from "../../base/geometry/transform.ts";
import { limitError, limits } from "../../base/limits.ts";
import type { ColorSpace } from "../color/spaces.ts";
import type { Dict, Stream, Value } from "../file/objects.ts";
import { Damage, isDamage } from "../problems.ts";
import type { Canvas } from "./canvas.ts";
import { COLOR_OPERATORS } from "./color-operators.ts";
import type { PageContext } from "./context.ts";
import { OBJECT_OPERATORS } from "./objects.ts";
import { Operations } from "./operations.ts";
import { PATH_OPERATORS, PathBuilder } from "./paths.ts";
import type { GraphicsState } from "./state.ts";
import { STATE_OPERATORS } from "./state-operators.ts";
import { costOfStream, findResource, STREAM_COST } from "./survey.ts";
import { TEXT_OPERATORS, Typesetter } from "./text.ts";

export interface Operator {
  /** How many numbers it takes, last among its operands. */
  readonly numbers?: number;
  /** Whether glyphs before and after it can be one run. */
  readonly keepsRun?: boolean;
  run(interpreter: Interpreter, numbers: Float64Array, operations: Operations): void;
}

export type Operators = Readonly<Record<string, Operator>>;

const OPERATORS = new Map<string, Operator>(Object.entries({
  ...STATE_OPERATORS,
  ...COLOR_OPERATORS,
  ...PATH_OPERATORS,
  ...TEXT_OPERATORS,
  ...OBJECT_OPERATORS,
}));

const MAX_NUMBERS = 6;
const OPERATORS_PER_PATH_CHECK = 4096;
/** A line takes this many numbers of a path's data. */
const SEGMENT_NUMBERS = 3;
/** Of `pathSegments`: what any path may have, however small its file is. */
const FREE_PATH_SHARE = 40;

export class Interpreter {
  readonly path: PathBuilder = new PathBuilder();
  readonly saved: GraphicsState[] = [];
  /** For each stretch of marked content that is open, whether it is hidden. */
  readonly marks: boolean[] = [];
  /** How many sections are open in which unknown operators are allowed. */
  tolerance = 0;
  /** Patterns are placed in the coordinates that the stream began in. */
  readonly base: Transform;
  #typesetter: Typesetter | undefined;

  /** `resources` are searched from the last, since forms may lean on those of what holds them. */
  constructor(
    readonly page: PageContext,
    readonly canvas: Canvas,
    public state: GraphicsState,
    readonly resources: readonly Dict[],
  ) {
    this.base = state.transform;
  }

  get typesetter(): Typesetter {
    this.#typesetter ??= new Typesetter(this);
    return this.#typesetter;
  }

  /** Whether what is painted now can show. */
  get isVisible(): boolean {
    return this.marks.at(-1) !== true && !isEmpty(this.state.clip.box);
  }

  resource(kind: string, name: Value): Value {
    return findResource(this.resources, kind, name);
  }

  colorSpace(value: Value): ColorSpace {
    return this.page.stores.spaces.read(value, (name) => this.resource("ColorSpace", name));
  }

  /** Runs a form, a pattern's cell or a glyph. The state is its own to change. */
  runNested(form: Stream, canvas: Canvas, state: GraphicsState, resources = form.dict("Resources")): void {
    const { page } = this;
    const { running } = page;
    if (running.some((other) => other === form || (other.id === form.id && form.id !== 0))) {
      throw new Damage("a form or a pattern draws itself");
    }
    if (running.length >= limits.nesting) throw limitError("nesting", "A PDF's forms and patterns are nested deeper");
    running.push(form);
    try {
      const all = resources ? [...this.resources, resources] : this.resources;
      new Interpreter(page, canvas, state, all).run(page.contentOf(form));
    } finally {
      running.pop();
    }
  }

  run(content: Uint8Array): void {
    this.page.spend(costOfStream(content));
    const operations = new Operations(content);
    for (let isDone = false; !isDone;) {
      const start = operations.end;
      try {
        this.#runRest(operations);
        isDone = true;
      } catch (error) {
        this.#excuse(error);
        isDone = operations.end === start;
      }
    }
  }

  #runRest(operations: Operations): void {
    const numbers = new Float64Array(MAX_NUMBERS);
    for (let count = 1; operations.next(); count++) {
      this.page.spend(1);
      if (count % OPERATORS_PER_PATH_CHECK === 0) this.#checkPath();
      const operator = OPERATORS.get(operations.operator);
      if (!operator) {
        if (this.tolerance === 0) this.page.problems.damaged("its content has words that are no operators");
        continue;
      }
      if (!operator.keepsRun) this.#typesetter?.endRun();
      if (takeNumbers(operations, operator.numbers ?? 0, numbers)) operator.run(this, numbers, operations);
      else this.page.problems.damaged(`the operator ${operations.operator} lacks its numbers`);
    }
    this.#typesetter?.endRun();
  }

  /** Formats write a path in one piece, on the main thread. No real file holds more than two segments a byte. */
  #checkPath(): void {
    const max = limits.pathSegments / FREE_PATH_SHARE + 2 * this.page.stores.document.file.size;
    if (this.path.data.length / SEGMENT_NUMBERS <= max) return;
    throw limitError("pathSegments", `A path in a small PDF has over 1/${FREE_PATH_SHARE} of the limit's segments`);
  }

  /** An operator that fails is left out, and the rest go on. */
  #excuse(error: unknown): void {
    // Errors are slow to make, and a hostile page could be all errors.
    this.page.spend(STREAM_COST);
    if (error instanceof ArgumentError) this.page.problems.unsupported("a shape that lies too far from the page");
    else if (!isDamage(error)) throw error;
    else this.page.problems.damaged(error instanceof Damage ? error.message : "part of its content cannot be read");
  }
}

function takeNumbers({ operands, count }: Operations, wanted: number, into: Float64Array): boolean {
  if (count < wanted) return false;
  for (let at = 0; at < wanted; at++) {
    const operand = operands[count - wanted + at];
    if (typeof operand !== "number") return false;
    into[at] = operand;
  }
  return true;
}
