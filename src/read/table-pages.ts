// A table as pictures, for file inputs.
import type { PageLayout } from "../base/page/page-layout.ts";
import type { Picture } from "../devices/picture.ts";
import { paintSheet } from "../sheets/sheet.ts";
import { type Setting, sheetsOf } from "../layout/table/sheets.ts";
import type { Table } from "../layout/table/types.ts";

/**
 * Takes the first of the layouts that fits best. The table may be scaled down as far as `shrinkTo` to save a page
 * across. Each page prints once.
 */
export async function* tablePages(
  table: Table,
  layouts: readonly PageLayout[],
  options: Pick<Setting, "shrinkTo" | "signal" | "makeContent" | "tagKey"> = {},
): AsyncGenerator<Picture> {
  const sizes = layouts.map((layout) => layout.paintRect());
  for await (const { choice, paint } of sheetsOf(table, { ...options, sizes, firstNumber: 1 })) {
    yield await paintSheet(layouts[choice], (painter) => {
      painter.translate(sizes[choice].x, sizes[choice].y);
      paint(painter);
    });
  }
}
