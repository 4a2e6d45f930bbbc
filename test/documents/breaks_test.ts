// No break makes a blank page.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { drawn, lines, SMALL } from "./support.ts";

const BREAK = { type: "page-break" };
const HEADING = { type: "heading", text: "Head" };

Deno.test("a break after the contents, after another break or at the end gives no blank page", async () => {
  const textsOf = async (...blocks) => (await drawn({ blocks }, SMALL)).texts;
  assert.deepEqual(await textsOf("one", BREAK, BREAK, "two", BREAK), ["one", "two"]);
  assert.deepEqual(await textsOf(HEADING, { type: "contents" }, BREAK, HEADING), ["Head Contents Head 2", "Head"]);
});

Deno.test("no mix of breaks and blocks gives a page without text", async () => {
  const leaf = fc.constantFrom(
    BREAK,
    BREAK,
    { type: "column-break" },
    HEADING,
    "words",
    lines(11),
    { ...HEADING, style: { breakBefore: "page" } },
    { type: "paragraph", text: "last", style: { breakAfter: "page" } },
    { type: "group", blocks: [], anchor: "here" },
    { type: "table", rows: [["a"], ["b"]] },
    { type: "code", text: "code" },
  );
  const holder = fc.constantFrom(
    (blocks) => ({ type: "group", blocks }),
    (blocks) => ({ type: "group", blocks, style: { padding: 4, background: "#eee" } }),
    (blocks) => ({ type: "columns", count: 2, blocks }),
    (blocks) => ({ type: "list", items: [{ blocks }] }),
  );
  const some = fc.array(leaf, { maxLength: 2 });
  const held = fc.tuple(holder, some, some).map(([hold, before, after]) => hold([...before, "within", ...after]));
  const document = fc.record({
    blocks: fc.array(fc.oneof(leaf, leaf, held), { maxLength: 5 }),
    contentsAt: fc.nat(9),
    columns: fc.constantFrom(1, 2),
  });
  const property = fc.asyncProperty(document, async ({ blocks, contentsAt, columns }) => {
    const all = contentsAt > blocks.length ? [...blocks] : blocks.toSpliced(contentsAt, 0, { type: "contents" });
    const { texts } = await drawn({ blocks: all, columns }, SMALL);
    assert.ok(texts.length === 1 || !texts.includes(""), JSON.stringify(texts));
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
});
