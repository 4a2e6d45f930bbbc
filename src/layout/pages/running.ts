// What is found on a document's pages: its running strings and elements, and the pages of its anchors.
import type { Box, PageFacts } from "../box/box.ts";
import { FLAGS, walk } from "../box/fragment.ts";
import { pieceAt } from "../../text/pieces.ts";
import { forEachStart, type Sheet } from "./pager.ts";

type Running = string | Box;

/** In points. What stands higher than this starts its page. */
const AT_START = 1;

/** For each page in turn, its running values (CSS GCPM 3, 1.1.2). */
export function runningValues(): (sheet: Sheet) => PageFacts["running"] {
  const current = new Map<string, Running>();
  return (sheet) => {
    const entry = new Map(current);
    const first = new Map<string, { value: Running; y: number }>();
    forEachStart(sheet, ({ extra }, fragment, y) => {
      for (const [name, value] of extra!.strings ?? []) {
        if (!first.has(name)) first.set(name, { value, y: y - fragment.firmMargin });
        current.set(name, value);
      }
    });
    const last = new Map(current);
    return (name, which) => {
      const own = first.get(name);
      if (which === "last") return last.get(name);
      if (which === "first-except") return own ? undefined : entry.get(name);
      return own && (which !== "start" || own.y < AT_START) ? own.value : entry.get(name);
    };
  };
}

/** The index of the page that each anchor is on. */
export function pagesOfAnchors(sheets: readonly Sheet[]): Map<string, number> {
  const pages = new Map<string, number>();
  sheets.forEach(({ columns }, index) => {
    const add = (names: readonly string[] = []): void => {
      for (const name of names) if (!pages.has(name)) pages.set(name, index);
    };
    for (const root of columns.flatMap(({ text, notes }) => [text ?? [], notes ?? []].flat())) {
      walk(root, ({ box, extra, line, flags }) => {
        if (!(flags & FLAGS.openTop)) add([...box?.extra?.anchors ?? [], ...extra?.anchors ?? []]);
        if (!line) return;
        const { pieces, placed: { start, end } } = line;
        for (let at = pieceAt(pieces, start); at <= pieceAt(pieces, Math.max(start, end - 1)); at++) {
          add(pieces[at].anchors);
        }
      });
    }
  });
  return pages;
}
