import { withLimitsOf } from "../../options/limits.ts";
import type { PrintResult } from "../job.ts";
import type { LabelData, PrintLabelsOptions } from "./options.ts";

/**
 * Prints a label for each row of a CSV file, a workbook or an iterable. A cell's value is always text, never markup.
 *
 * @throws {PlatenError} If the data cannot be read, a row does not fit its label, a barcode cannot be made, or the job
 * fails. No label is written or sent until every row has been made.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { printLabels } from "platen";
 *
 * const parts = [{ name: "Bolt", id: "B-120" }, { name: "Nut", id: "N-85" }];
 * const { pages } = await printLabels(parts, { stock: "L7160", template: "**{name}**\n{code128:id}" });
 * assert.equal(pages, 1);
 * ```
 */
export async function printLabels(data: LabelData, options: PrintLabelsOptions): Promise<PrintResult> {
  const { runLabels } = await import("./job.ts");
  return await withLimitsOf(options, () => runLabels(data, options));
}
