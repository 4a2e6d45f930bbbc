// Compiles the formulas of cells and of rules. fx parses them, and IronCalc has most of the functions.
import { type AstExpression, parse, tokenize } from "npm:@borgar/fx@5.1.4";
import { wallClock } from "../../../base/clock.ts";
import { checkNotStopped } from "../../../base/stop-flag.ts";
import { BoundedCache } from "../../../base/cache.ts";
import { parseRanges, type Range } from "../range.ts";
import { serialOf } from "../serials.ts";
import { MAX_FORMULA_LENGTH } from "../stored-formulas.ts";
import { cellError, type Plain, SheetValues, type Values } from "../values.ts";
import type { Sheet } from "../workbook.ts";
import { child, descendants, lookUp } from "../xml.ts";
import { CHOICES } from "./choices.ts";
import { CRITERIA } from "./criteria.ts";
import { type Definitions, kindsOf, type Workspace } from "./definition.ts";
import { libraryFunction } from "./library.ts";
import { LOOKUPS } from "./lookups.ts";
import { ArrayValue, attempt, broadcast, type CellSource, firstOf, type Position } from "./operands.ts";
import { OVERRIDES } from "./overrides.ts";
import { PLACES } from "./places.ts";
import { joined, References, type Site } from "./references.ts";
import { RowGroups } from "./row-groups.ts";
import { FormulaError, operationOf } from "./scalars.ts";
import { Summaries } from "./summaries.ts";
import { type NamedTable, readTables } from "./table-references.ts";
import { asValue, called, chosen, combined, constant, type Term, variable } from "./terms.ts";
import { TOTALS } from "./totals.ts";

type Node = AstExpression | null;

interface Scope {
  readonly site: Site;
  /** Operators and functions of single values work on each cell of a range. */
  readonly isArray: boolean;
  /** Those of LET and LAMBDA, by their names in lower case. */
  readonly variables: ReadonlyMap<string, Term>;
  readonly depth: number;
}

const FUNCTIONS: Definitions = { ...TOTALS, ...CRITERIA, ...LOOKUPS, ...PLACES, ...OVERRIDES };
const MAX_DEPTH = 500;
/** Names that stand for other names can multiply a short formula without end. */
const MAX_TERMS = 20_000;
const RESULTS_BUDGET = 2 ** 26;
const A1: Position = { row: 0, column: 0 };
const GIVES_RANGES = /^(INDEX|OFFSET|INDIRECT|XLOOKUP|ANCHORARRAY)$/;
/** They reach cells that their arguments do not name. */
const REACHES_FURTHER = /^(OFFSET|INDIRECT|ANCHORARRAY)$/;

export class Compiler {
  readonly workspace: Workspace;
  readonly #references: References;
  #termCount = 0;

  private constructor(values: Values, private readonly tables: ReadonlyMap<string, NamedTable>) {
    const { is1904 } = values.book;
    this.#references = new References(values, tables);
    this.workspace = {
      is1904,
      now: serialOf(wallClock().getTime(), is1904),
      summaries: new Summaries(),
      groups: new RowGroups(),
      results: new BoundedCache(RESULTS_BUDGET),
      filteredRanges: (source) => this.#filteredRanges(source),
    };
  }

  static async for(values: Values): Promise<Compiler> {
    return new Compiler(values, await readTables(values.book));
  }

  /**
   * The term can be used after the next load of the values. Outside an array formula it gives no range.
   *
   * @throws {FormulaError} And so may the term.
   */
  compile(text: string, site: Site, isArray: boolean): Term {
    this.#termCount = 0;
    const term = this.#term(treeOf(text), { site, isArray, variables: new Map(), depth: 0 });
    return asValue(term, isArray);
  }

  /** A name's formula, whose term gives a range as it is. */
  compileRange(text: string, sheet: Sheet): Term {
    const site: Site = { sheet, ...A1, columns: [0, 0] };
    return this.#term(treeOf(text), { site, isArray: true, variables: new Map(), depth: 0 });
  }

  /** A rule's formula is an array formula whose first value counts. */
  compileRule(text: string, site: Site): (row: number, column: number) => Plain {
    const { at } = this.compile(text, site, true);
    return (row, column) => {
      checkNotStopped();
      return firstOf(at({ row, column }));
    };
  }

  #term(node: Node, outer: Scope): Term {
    const [term, more] = this.#terms(node, outer);
    if (more) throw new FormulaError("several ranges where one belongs");
    return term;
  }

  /** A list of ranges, or a range on several sheets, is many. */
  #terms(node: Node, outer: Scope): Term[] {
    const scope = { ...outer, depth: outer.depth + 1 };
    if (scope.depth > MAX_DEPTH || ++this.#termCount > MAX_TERMS) {
      throw new FormulaError("more nesting than is allowed");
    }
    switch (node?.type) {
      case undefined:
        return [constant(null)];
      case "Literal":
        return [constant(node.value)];
      case "ErrorLiteral":
        return [constant(cellError(node.value.toUpperCase()))];
      case "ArrayExpression": {
        const rows = node.elements.map((row) => row.map((item) => firstOf(this.#term(item, scope).at(A1))));
        return [constant(new ArrayValue(rows.length, rows[0].length, (row, column) => rows[row][column] ?? null))];
      }
      case "ReferenceIdentifier":
        return this.#reference(node.value, scope);
      case "UnaryExpression":
        return [this.#unary(node.operator, node.arguments[0], scope)];
      case "BinaryExpression": {
        if (node.operator === ",") return node.arguments.flatMap((part) => this.#terms(part, scope));
        return [this.#binary(node.operator, node.arguments.map((part) => this.#term(part, scope)), scope)];
      }
      case "CallExpression":
        return [this.#call(node.callee, node.arguments, scope)];
      default:
        throw new FormulaError("a function as a value");
    }
  }

  #reference(text: string, scope: Scope): Term[] {
    const own = scope.variables.get(plainName(text).toLowerCase());
    if (own) return [own];
    const found = this.#references.parse(text, scope.site);
    return "formula" in found ? this.#terms(treeOf(found.formula), nameScope(scope)) : found;
  }

  #unary(operator: string, operand: Node, scope: Scope): Term {
    if (operator === "+") return this.#term(operand, scope);
    if (operator === "@" || operator === "#") {
      return this.#function(operator === "@" ? "SINGLE" : "ANCHORARRAY", [operand], scope);
    }
    const term = this.#term(operand, scope);
    return operator === "-"
      ? this.#binary("*", [term, constant(-1)], scope)
      : this.#binary("/", [term, constant(100)], scope);
  }

  #binary(operator: string, operands: readonly Term[], { isArray }: Scope): Term {
    if (operator === ":" || operator === " ") {
      if (operator === ":") this.#references.wantAll();
      const at: Term["at"] = (position) =>
        attempt((ends) => joined(operator, ends), operands.map((it) => it.at(position)));
      return { ...combined(operands, at), mayBeRange: true };
    }
    const operate = operationOf(operator, this.workspace.is1904);
    const [a, b] = operands.map((term) => asValue(term, isArray));
    return combined([a, b], (position) => broadcast([a.at(position), b.at(position)], operate));
  }

  #call(
    callee: Node | { readonly type: "Identifier"; readonly name: string },
    args: readonly Node[],
    scope: Scope,
  ): Term {
    if (callee?.type !== "Identifier") return this.#lambda(callee, args, scope, scope);
    const name = plainName(callee.name).toUpperCase();
    if (name === "LET") return this.#let(args, scope);
    const named = scope.site.sheet.names.get(name.toLowerCase());
    const isLambda = named !== undefined && /^\s*(_xlfn\.)?LAMBDA\(/i.test(named);
    return isLambda ? this.#lambda(treeOf(named), args, scope, nameScope(scope)) : this.#function(name, args, scope);
  }

  #let(args: readonly Node[], outer: Scope): Term {
    const variables = new Map(outer.variables);
    const scope = { ...outer, variables, isArray: true };
    for (let at = 0; at + 2 < args.length; at += 2) {
      variables.set(variableName(args[at]), variable(this.#term(args[at + 1], scope)));
    }
    return this.#term(args.at(-1) ?? null, scope);
  }

  /** The arguments stand in `caller`, and the function in `home`. */
  #lambda(lambda: Node, args: readonly Node[], caller: Scope, home: Scope): Term {
    const isLambda = lambda?.type === "CallExpression" && /LAMBDA$/i.test(lambda.callee.name);
    if (!isLambda || lambda.arguments.length !== args.length + 1) throw new FormulaError("a function as a value");
    const variables = new Map(home.variables);
    for (const [at, arg] of args.entries()) {
      variables.set(variableName(lambda.arguments[at]), variable(this.#term(arg, { ...caller, isArray: true })));
    }
    return this.#term(lambda.arguments.at(-1)!, { ...home, variables });
  }

  #function(name: string, args: readonly Node[], scope: Scope): Term {
    const { site, isArray } = scope;
    const choice = lookUp(CHOICES, name);
    const definition = lookUp(FUNCTIONS, name) ?? libraryFunction(name);
    const { parameters } = choice ?? definition;
    const kinds = kindsOf(parameters, args.length);
    if (kinds === undefined) throw new FormulaError(`${name} with ${args.length} arguments`);
    if (choice) return chosen(choice, args.map((arg) => this.#term(arg, scope)), isArray);
    if (REACHES_FURTHER.test(name)) this.#references.wantAll();
    const terms = args.flatMap((arg, at) => {
      const inner = { ...scope, isArray: isArray || kinds[at] === "a" };
      if (!arg) return constant(definition.omitted ?? null);
      return parameters.endsWith("r(r)") && kinds[at] === "r" ? this.#terms(arg, inner) : this.#term(arg, inner);
    });
    const references = this.#references;
    const isOfOwnCell = (name === "ROW" || name === "COLUMN") && args.length === 0;
    const term = called(
      { ...definition, isVolatile: definition.isVolatile || isOfOwnCell },
      kindsOf(parameters, terms.length)!,
      terms,
      {
        workspace: this.workspace,
        isArray,
        areaNamed: (text, isR1C1, position) => references.areaNamed(text, isR1C1, { ...site, ...position }),
      },
    );
    return { ...term, mayBeRange: GIVES_RANGES.test(name) };
  }

  #filteredRanges(source: CellSource): Range[] {
    if (!(source instanceof SheetValues)) return [];
    const filter = child(source.stored?.root, "autoFilter");
    const isOn = descendants(filter, "filterColumn").some(({ children }) => children.length > 0);
    const tables = [...this.tables.values()].filter(({ sheet, isFiltered }) => isFiltered && sheet === source.sheet);
    return [...isOn ? parseRanges(filter!.attributes.ref ?? "") : [], ...tables.map(({ whole }) => whole)];
  }
}

function treeOf(text: string): AstExpression {
  if (text.length > MAX_FORMULA_LENGTH) throw new FormulaError("more characters than a formula may have");
  try {
    // fx has nodes of its own for LET and LAMBDA, but only where they lack the prefix that files give them.
    const tokens = tokenize(text.replace(/("[^"]*")|(?:'(?:[^']|'')*'|[\w.]+)!(?=#REF!)/g, "$1"))
      .map((token) =>
        token.type === "func" && /^(LET|LAMBDA)$/i.test(token.value)
          ? { ...token, value: `_xlfn.${token.value}` }
          : token
      );
    return parse(tokens, { looseRefCalls: true });
  } catch {
    throw new FormulaError("a syntax that is not Excel's");
  }
}

/** Without the prefixes of newer functions and of their variables. */
function plainName(name: string): string {
  return name.replace(/^(_xl(fn|ws|pm|udf)\.)+/i, "");
}

function variableName(node: Node): string {
  if (node?.type !== "ReferenceIdentifier") throw new FormulaError("a variable that has no name");
  return plainName(node.value).toLowerCase();
}

/** A name's formula is written as for A1, and is worked out as an array formula. */
function nameScope(scope: Scope): Scope {
  return { ...scope, site: { ...scope.site, ...A1 }, isArray: true, variables: new Map() };
}
