// The box that a display asks for, and the boxes that CSS adds where a table's parts or columns need them.
import { blockBox } from "../../layout/box/block.ts";
import { type Box, newBox } from "../../layout/box/box.ts";
import { FLEX } from "../../layout/box/flex.ts";
import { GRID } from "../../layout/box/grid.ts";
import { anonymousStyle, BREAKS, type Display, isOutOfFlow, type Style } from "../../layout/box/style.ts";
import { TABLE_PART, tableBox } from "../../layout/box/table.ts";
import { columnsBox, hasColumns } from "../../layout/pages/multicol.ts";
import type { Container } from "../markup/container.ts";

const SECTION = /^table-(row|header|footer)-group$/;

/** Gives a box all that a container has gathered. */
export function boxOfDisplay(style: Style, container: Container): Box {
  const { display } = style;
  const { tag, isHeld } = container.place;
  switch (display) {
    case "flex":
    case "inline-flex":
    case "grid":
    case "inline-grid":
      return newBox(display.endsWith("flex") ? FLEX : GRID, style, tag, container.children().map(asRoot));
    case "table":
    case "inline-table":
      return tableOf(style, tag, container.children(), isHeld);
    case "table-row":
      return rowOf(style, tag, container.children());
    case "table-column":
    case "table-column-group":
      return newBox(
        TABLE_PART,
        style,
        tag,
        container.children().filter((child) => child.style.display === "table-column"),
      );
  }
  if (SECTION.test(display)) return sectionOf(style, tag, container.children());
  if (hasColumns(style) && display !== "table-cell") {
    return inColumns(style, tag, inFlow(container.children(), style, tag));
  }
  const box = container.fill((own) => blockBox(style, own));
  box.children = inFlow(box.children, style, tag);
  box.isRoot = isRoot(style);
  return box;
}

function isRoot(style: Style): boolean {
  const { display, float, overflowY, contain, arrangement } = style;
  return (display !== "block" && display !== "list-item") || float !== "none" || isOutOfFlow(style) ||
    overflowY === "hidden" ||
    (contain !== "" && /layout|paint/.test(contain)) || arrangement.alignContent !== "normal";
}

function asRoot(box: Box): Box {
  box.isRoot = true;
  return box;
}

/** Wraps each run of the boxes that `belongs` is false for. */
function wrapped(
  boxes: readonly Box[],
  belongs: (display: Display) => boolean,
  wrap: (run: Box[]) => Box,
): readonly Box[] {
  if (boxes.every(({ style }) => belongs(style.display))) return boxes;
  const all: Box[] = [];
  let run: Box[] = [];
  for (const box of boxes) {
    if (!belongs(box.style.display)) {
      run.push(box);
      continue;
    }
    if (run.length > 0) all.push(wrap(run));
    run = [];
    all.push(box);
  }
  return run.length > 0 ? [...all, wrap(run)] : all;
}

function anonymous({ text }: Style, display: Display): Style {
  return { ...anonymousStyle(text), display };
}

/** The children of a block. A table's parts get a table, and a change of the kind of page is a break. */
function inFlow(children: readonly Box[], style: Style, tag: string): readonly Box[] {
  const boxes = wrapped(
    children,
    (display) => !display.startsWith("table-"),
    (run) => tableOf(anonymous(style, "table"), tag, run, false),
  );
  let previous: Box | undefined;
  for (const box of boxes) {
    if (!isInFlow(box)) continue;
    if (previous && (box.extra?.hasPages || previous.extra?.hasPages) && pageAt(previous, -1) !== pageAt(box, 0)) {
      box.style = { ...box.style, breakBefore: Math.max(box.style.breakBefore, BREAKS.page) as typeof BREAKS.page };
    }
    previous = box;
  }
  return boxes;
}

function isInFlow({ style }: Box): boolean {
  return style.float === "none" && !isOutOfFlow(style);
}

/** The name of the page where a box starts, or ends. */
function pageAt(box: Box, end: 0 | -1): string | undefined {
  const child = box.extra?.hasPages && box.formatting.name === "block"
    ? box.children.filter(isInFlow).at(end)
    : undefined;
  return (child && pageAt(child, end)) ?? box.extra?.page;
}

function tableOf(style: Style, tag: string, children: readonly Box[], isHeld: boolean): Box {
  const belongs = (display: Display): boolean => SECTION.test(display) || /caption|column/.test(display);
  return tableBox(
    style,
    tag,
    wrapped(children, belongs, (run) => sectionOf(anonymous(style, "table-row-group"), tag, run)),
    isHeld,
  );
}

function sectionOf(style: Style, tag: string, children: readonly Box[]): Box {
  return newBox(
    TABLE_PART,
    style,
    tag,
    wrapped(children, (display) => display === "table-row", (run) => rowOf(anonymous(style, "table-row"), tag, run)),
  );
}

function rowOf(style: Style, tag: string, children: readonly Box[]): Box {
  const cellOf = (run: Box[]): Box => asRoot(blockBox(anonymous(style, "table-cell"), tag, inFlow(run, style, tag)));
  return newBox(TABLE_PART, style, tag, wrapped(children, (display) => display === "table-cell", cellOf));
}

/** What spans all columns stands between sets of them. */
function inColumns(style: Style, tag: string, children: readonly Box[]): Box {
  const spans = ({ style }: Box): boolean => style.arrangement.columnSpan === "all";
  const setOf = (own: Style, boxes: readonly Box[]): Box =>
    columnsBox(own, tag, (flow) => {
      flow.children = boxes;
    });
  if (!children.some(spans)) return setOf(style, children);
  const inner = {
    ...anonymousStyle(style.text),
    arrangement: { ...style.arrangement, columnFill: "balance", alignContent: "normal" },
  } as const;
  const runs: Box[][] = [[]];
  for (const box of children) {
    if (spans(box)) runs.push([box], []);
    else runs.at(-1)!.push(box);
  }
  return asRoot(
    blockBox(
      style,
      tag,
      runs.flatMap((run) => run.length === 0 ? [] : spans(run[0]) ? asRoot(run[0]) : setOf(inner, run)),
    ),
  );
}
