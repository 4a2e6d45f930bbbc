// Conditional formats.
import { childrenOf, type Element, textOf } from "../../../base/xml/element.ts";
import type { Rect } from "../../../base/geometry/rect.ts";
import { wallClock } from "../../../base/clock.ts";
import type { Painter } from "../../../paint/painter.ts";
import type { Value } from "../cells.ts";
import { type Overlay, readOverlay } from "../formats.ts";
import type { Compiler } from "../formulas/compiler.ts";
import { FormulaError } from "../formulas/scalars.ts";
import type { Losses } from "../losses.ts";
import { nameOfCell, parseRanges, type Range } from "../range.ts";
import { serialOf } from "../serials.ts";
import type { StoredSheet } from "../stored-sheet.ts";
import { type Plain, plainOf, type Values } from "../values.ts";
import { child, descendants, isTrue, numberOf, textAt } from "../xml.ts";
import { once } from "./once.ts";
import { barOf, colorScaleOf, iconsOf } from "./scales.ts";
import { type Subject, testOf } from "./tests.ts";
import { maxOf, minOf } from "../../../base/arithmetic.ts";

const LITERAL = /^\s*(?:(-?\d+\.?\d*)|"([^"]*)")\s*$/;

/** What the rules do to one cell. */
export interface Effects {
  /** The first wins. */
  readonly overlays: Overlay[];
  bar?: (painter: Painter, rect: Rect, isRightToLeft: boolean) => void;
  icon?: (painter: Painter, rect: Rect) => void;
  hidesValue?: boolean;
}

/** Says whether the rule holds. */
export type Apply = (effects: Effects, value: Plain, row: number, column: number) => boolean;

/** One of the ranges of a rule. */
export interface RuleRange extends Range {
  readonly priority: number;
  /** Where it holds, later rules do not count. */
  readonly stops: boolean;
  apply(effects: Effects, value: Value, row: number, column: number): boolean;
}

export interface RuleSource {
  readonly stored: StoredSheet;
  readonly values: Values;
  readonly losses: Losses;
}

export async function readRules(source: RuleSource): Promise<RuleRange[]> {
  const { stored: { root }, values, losses } = source;
  const groups = descendants(root, "conditionalFormatting");
  const compiler = groups.some(hasFormulas) ? await loadCompiler(values) : undefined;
  // What newer versions add to a rule stands apart, under an id.
  const byId = new Map(
    groups.flatMap((group) => childrenOf(group, "cfRule")).map((rule) => [rule.attributes.id, rule]),
  );
  const extended = new Set<Element | undefined>();
  const found: RuleRange[] = [];
  for (const group of groups) {
    const ranges = parseRanges(group.attributes.sqref ?? textAt(group, "sqref") ?? "");
    for (const rule of ranges.length > 0 ? childrenOf(group, "cfRule") : []) {
      if (extended.has(rule)) continue;
      const id = textAt(descendants(rule, "id")[0]);
      const extension = id ? byId.get(id) : undefined;
      extended.add(extension);
      let apply: Apply | undefined;
      const giveUp = (error: unknown): false => {
        if (!(error instanceof FormulaError)) throw error;
        const what = `a conditional format that is left out, since it needs ${error.message}`;
        losses.format(what, nameOfCell(ranges[0].top, ranges[0].left));
        apply = undefined;
        return false;
      };
      try {
        apply = applierOf(rule, extension, subjectOf(ranges, compiler, source), source);
      } catch (error) {
        giveUp(error);
      }
      const own: Omit<RuleRange, keyof Range> = {
        priority: numberOf(rule.attributes.priority) ?? 0,
        stops: isTrue(rule.attributes.stopIfTrue),
        apply(effects, value, row, column): boolean {
          try {
            return apply?.(effects, plainOf(value), row, column) ?? false;
          } catch (error) {
            return giveUp(error);
          }
        },
      };
      for (const range of ranges) found.push({ ...range, ...own });
    }
  }
  await values.load();
  return found;
}

/** Whether any of its operands is more than a number or a text. */
function hasFormulas(group: Element): boolean {
  const texts = ["formula", "f"].flatMap((name) => descendants(group, name)).map(textOf);
  const stops = descendants(group, "cfvo").map(({ attributes }) => attributes.val || "0");
  return [...texts, ...stops].some((text) => !LITERAL.test(text));
}

async function loadCompiler(values: Values): Promise<Compiler> {
  const { Compiler } = await import("../formulas/compiler.ts");
  return await Compiler.for(values);
}

function subjectOf(ranges: readonly Range[], compiler: Compiler | undefined, { values, stored }: RuleSource): Subject {
  const { sheet, book: { is1904 } } = stored;
  const top = minOf(ranges.map((range) => range.top));
  const left = minOf(ranges.map((range) => range.left));
  const right = maxOf(ranges.map((range) => range.right));
  const all = (): () => Plain[] => {
    for (const { left, right } of ranges) values.want(sheet, left, right);
    return once(() => ranges.flatMap((range) => [...values.filled({ ...range, sheet })]));
  };
  return {
    compile(formula): (row: number, column: number) => Plain {
      const literal = LITERAL.exec(formula);
      if (literal) return () => literal[2] ?? Number(literal[1]);
      // It is written for the first cell, and moves with each.
      return compiler!.compileRule(formula, { sheet, row: top, column: left, columns: [left, right] });
    },
    values: all,
    numbers(): () => Float64Array {
      const filled = all();
      return once(() => Float64Array.from(filled().filter((value) => typeof value === "number")).sort());
    },
    today: Math.floor(serialOf(wallClock().getTime(), is1904)),
    is1904,
  };
}

function applierOf(rule: Element, extension: Element | undefined, subject: Subject, { stored }: RuleSource): Apply {
  const { colorOf, dxfs } = stored.book;
  const [scale, bar, icons] = ["colorScale", "dataBar", "iconSet"].map((name) => child(rule, name));
  if (scale) return colorScaleOf(scale, subject, colorOf);
  if (bar) return barOf(bar, child(extension, "dataBar"), subject, colorOf);
  if (icons) return iconsOf(icons, subject);
  const overlay = readOverlay(child(rule, "dxf") ?? dxfs[Number(rule.attributes.dxfId)], stored.book);
  const test = testOf(rule, subject);
  return (effects, value, row, column) => test(value, row, column) && effects.overlays.push(overlay) > 0;
}
