// What is too large for its page is made to fit, or refused.
import assert from "node:assert/strict";
import { drawn, SMALL } from "./support.ts";

Deno.test("a line that is spaced past the page's height is printed on it, and letters that are too tall fail", async () => {
  const { page, codes } = await drawn({ html: '<p style="line-height: 900px">Centred</p>' }, SMALL);
  assert.ok(page.find("Centred").y < 160);
  assert.deepEqual(codes, []);
  const huge = drawn({ blocks: [{ text: "A", size: 200 }] }, SMALL);
  await assert.rejects(huge, { code: "does-not-fit", message: /page 1 is taller than the 160 points/ });
});

Deno.test("a table that would shrink past reading goes onto further pages, unless it is told to be one wide", async () => {
  const row = Array.from({ length: 40 }, (_, at) => `cell${at}`);
  const spread = await drawn({ blocks: [{ type: "table", rows: [row] }] }, SMALL);
  assert.equal(spread.texts.join(" "), row.join(" "));
  assert.ok(spread.pages.every(({ runs }) => runs.every(({ size }) => size > 5)));
  assert.deepEqual(spread.codes, []);
  const shrunk = await drawn({ blocks: [{ type: "table", rows: [row], pagesWide: 1 }] }, SMALL);
  assert.deepEqual([shrunk.pages.length, shrunk.codes], [1, ["shrunk-table"]]);
});

Deno.test("an abstract in front matter is printed under the title", async () => {
  const { page, codes } = await drawn({
    markdown: "---\ntitle: Tides\nabstract: |\n  They rise\n  and fall.\n---\nText",
  });
  assert.deepEqual([page.text, codes], ["Tides They rise and fall. Text", []]);
});
