// Conditional formats.
import type { Rect } from "../../../geometry/rect.ts";
import type { Painter } from "../../../paint/painter.ts";
import type { Value } from "../cells.ts";
import { type Overlay, readOverlay } from "../formats.ts";
import { nameOfCell, parseRanges, type Range } from "../range.ts";
import type { Studio } from "../sheet/extras.ts";
import { type Plain, plainOf } from "../values.ts";
import { child, childrenOf, descendants, type Element, isTrue, numberOf } from "../xml.ts";
import { FormulaError, Formulas } from "./formula.ts";
import { once } from "./once.ts";
import { barOf, colorScaleOf, iconsOf } from "./scales.ts";
import { readTables } from "./table-references.ts";
import { type Subject, testOf } from "./tests.ts";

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

export async function readRules(studio: Studio): Promise<RuleRange[]> {
  const { stored: { root, book }, values, losses } = studio;
  const formulas = new Formulas(values, book.is1904, await readTables(book));
  const groups = descendants(root, "conditionalFormatting");
  // What newer versions add to a rule stands apart, under an id.
  const byId = new Map(
    groups.flatMap((group) => childrenOf(group, "cfRule")).map((rule) => [rule.attributes.id, rule]),
  );
  const extended = new Set<Element | undefined>();
  const found: RuleRange[] = [];
  for (const group of groups) {
    const ranges = parseRanges(group.attributes.sqref ?? child(group, "sqref")?.text ?? "");
    for (const rule of ranges.length > 0 ? childrenOf(group, "cfRule") : []) {
      if (extended.has(rule)) continue;
      const id = descendants(rule, "id")[0]?.text;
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
        apply = applierOf(rule, extension, subjectOf(ranges, formulas, studio), studio);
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

function subjectOf(ranges: readonly Range[], formulas: Formulas, { values, stored }: Studio): Subject {
  const over = ranges.reduce((all, { top, left, bottom, right }) => ({
    top: Math.min(all.top, top),
    left: Math.min(all.left, left),
    bottom: Math.max(all.bottom, bottom),
    right: Math.max(all.right, right),
  }));
  const all = (): () => Plain[] => {
    for (const { left, right } of ranges) values.want(values.home, left, right);
    return once(() => ranges.flatMap((range) => [...values.filled({ ...range, sheet: values.home })]));
  };
  return {
    compile: (formula) => formulas.compile(formula, over),
    values: all,
    numbers(): () => Float64Array {
      const filled = all();
      return once(() => Float64Array.from(filled().filter((value) => typeof value === "number")).sort());
    },
    today: Math.floor(formulas.now),
    is1904: stored.book.is1904,
  };
}

function applierOf(rule: Element, extension: Element | undefined, subject: Subject, { stored }: Studio): Apply {
  const { colorOf, styles } = stored.book;
  const [scale, bar, icons] = ["colorScale", "dataBar", "iconSet"].map((name) => child(rule, name));
  if (scale) return colorScaleOf(scale, subject, colorOf);
  if (bar) return barOf(bar, child(extension, "dataBar"), subject, colorOf);
  if (icons) return iconsOf(icons, subject);
  const overlay = readOverlay(
    child(rule, "dxf") ?? child(styles, "dxfs")?.children[Number(rule.attributes.dxfId)],
    colorOf,
  );
  const test = testOf(rule, subject);
  return (effects, value, row, column) => test(value, row, column) && effects.overlays.push(overlay) > 0;
}
