import assert from "node:assert/strict";
import * as fc from "fast-check";
import { drawDocument, drawTable, Image, Picture } from "platen";
import { drawn, lines, painted, SMALL } from "./support.ts";

const PIXEL = Image.fromPixels({ width: 2, height: 1, pixelFormat: "gray8", data: new Uint8Array(2) });

/** Blocks whose texts are counts of words, which `spell` fills in. */
const { blocks: shapes } = fc.letrec((tie) => {
  const count = fc.integer({ min: 1, max: 60 });
  const few = fc.integer({ min: 1, max: 6 });
  const inner = fc.array(tie("block"), { minLength: 1, maxLength: 3 });
  const style = fc.record({
    padding: fc.nat(12),
    margin: fc.nat(25),
    background: fc.constant("#eee"),
    keepTogether: fc.boolean(),
    align: fc.constantFrom("justify", "right", "center"),
    indent: fc.integer({ min: -20, max: 20 }),
    breakBefore: fc.constantFrom(undefined, undefined, undefined, "page", "column"),
  }, { requiredKeys: [] });
  const typed = (type, members) => fc.record({ type: fc.constant(type), ...members });
  return {
    blocks: fc.array(tie("block"), { maxLength: 14, size: "max" }),
    block: fc.oneof(
      { maxDepth: 3, depthSize: "small" },
      typed("paragraph", { text: count, note: fc.option(count, { freq: 2 }), style }),
      typed("heading", { text: few, level: fc.integer({ min: 2, max: 6 }) }),
      typed("code", { lines: fc.array(few, { minLength: 1, maxLength: 30 }) }),
      typed("image", { height: fc.integer({ min: 1, max: 900 }), caption: few }),
      typed("table", {
        cells: fc.array(fc.array(few, { minLength: 2, maxLength: 2 }), { minLength: 1, maxLength: 25 }),
      }),
      typed("rule", {}),
      typed("page-break", {}),
      typed("list", { items: fc.array(inner, { minLength: 1, maxLength: 3 }) }),
      typed("quote", { blocks: inner }),
      typed("group", { blocks: inner, style }),
      typed("columns", { blocks: inner, count: fc.constant(2) }),
    ),
  };
});

/** Numbers the words: those of the text as "w1", and those of notes as "n1". */
function spell(shapes) {
  const counts = { w: 0, n: 0 };
  const words = (count, kind = "w") => Array.from({ length: count }, () => `${kind}${++counts[kind]};`).join(" ");
  const one = ({ note, lines, cells, ...shape }) => {
    const block = { ...shape };
    if (shape.text) block.text = [{ text: `${words(1)} `, bold: true }, words(shape.text)];
    if (note) block.text.push({ footnote: words(note, "n") });
    if (lines) block.text = lines.map((count) => words(count)).join("\n");
    if (cells) block.rows = cells.map(([plain, rich]) => [words(plain), [{ text: words(rich), italic: true }]]);
    if (shape.caption) Object.assign(block, { source: PIXEL, caption: words(shape.caption) });
    if (shape.items) block.items = shape.items.map((blocks) => ({ blocks: blocks.map(one) }));
    if (shape.blocks) block.blocks = shape.blocks.map(one);
    return block;
  };
  return { blocks: shapes.map(one), counts };
}

Deno.test("for any blocks, page and columns, each word appears once, in order, inside the margins", async () => {
  const setting = fc.record({
    width: fc.integer({ min: 240, max: 700 }),
    height: fc.integer({ min: 160, max: 900 }),
    columns: fc.integer({ min: 1, max: 3 }),
    top: fc.nat(150),
  });
  const property = fc.asyncProperty(shapes, setting, async (given, { width, height, columns, top }) => {
    const { blocks, counts } = spell(given);
    const { pages } = await drawn({ blocks, columns, top }, { pageSize: { width, height }, margins: 15 });
    const runs = pages.flatMap((page) => page.runs);
    for (const { text, x, right, y, size } of runs) {
      const isInside = x > 14.9 && right < width - 14.9 && y - 0.7 * size > 14.9 && y < height - 14.9;
      assert.ok(isInside, `"${text}" is at ${x} to ${right}, ${y}`);
    }
    for (const [kind, isNote] of [["w", false], ["n", true]]) {
      const own = runs.filter(({ tag }) => tag.includes("/Note:") === isNote && !/\/(Lbl|Link):/.test(tag));
      // The cells of a row that is cut are read side by side.
      const cellOf = ({ tag }) => /^.*\/TD:\d+/.exec(tag)?.[0];
      const placed = own.map((
        run,
        index,
      ) => [cellOf(run) ? own.findIndex((it) => cellOf(it) === cellOf(run)) : index, run]);
      const text = placed.sort(([a], [b]) => a - b).map(([, run]) => run.text).join("").replace(/\s/g, "");
      assert.equal(text, Array.from({ length: counts[kind] }, (_, at) => `${kind}${at + 1};`).join(""));
    }
  });
  await fc.assert(property, { seed: Number(Deno.env.get("SEED") ?? 1), numRuns: Number(Deno.env.get("RUNS") ?? 150) });
});

Deno.test("no widow, orphan or heading stands alone at a page's edge", async () => {
  const followers = [lines(5, "p"), { type: "table", rows: [["p0"], ["p1"]] }, { type: "list", items: ["p0", "p1"] }];
  for (let before = 1; before < 14; before++) {
    const { texts } = await drawn({ blocks: [lines(before, "a"), lines(5, "p")] }, SMALL);
    assert.ok(texts.every((text) => text.match(/p\d/g)?.length !== 1), texts.join(" | "));
    for (const follower of [...followers, { type: "columns", count: 2, blocks: [lines(8, "p")] }]) {
      const { texts } = await drawn({
        blocks: [lines(before, "a"), { type: "heading", level: 3, text: "Title" }, follower],
      }, SMALL);
      assert.match(texts.find((text) => text.includes("Title")), /p0/);
    }
  }
});

Deno.test("no page has a table's first or last row alone, unless its rows are tall or counted", async () => {
  const countsOf = async (above, table) => {
    const { texts } = await drawn({ blocks: [lines(above), { type: "table", headerRows: 1, ...table }] }, SMALL);
    return texts.map((text) => text.match(/\br\d+/g)?.length ?? 0).filter(Boolean);
  };
  const rowsOf = (count) => [["head"], ...Array.from({ length: count }, (_, at) => [`r${at}`])];
  for (let above = 1; above < 11; above++) {
    // A stream is read 256 rows at a time.
    for (const count of [2, 9, 256, 257]) {
      const counts = await countsOf(above, { rows: rowsOf(count).values(), columns: [{ width: 60 }] });
      assert.ok(!counts.includes(1), `${above} lines above: ${counts}`);
    }
  }
  assert.deepEqual(await countsOf(1, { rows: rowsOf(4), rowsPerPage: 3 }), [3, 1]);
  assert.deepEqual(await countsOf(1, { rows: [...rowsOf(3), [`r3\n${lines(8)}`]] }), [3, 1]);
});

Deno.test("a footnote stands on the page of its call, and a long one goes on to the next", async () => {
  for (let before = 1; before < 14; before++) {
    const { texts } = await drawn(
      { blocks: [lines(before), [{ text: "called", footnote: "the note" }], lines(12)] },
      SMALL,
    );
    assert.match(texts.find((text) => text.includes("called")), /called 1 .*1 the note$/);
  }
  const { texts } = await drawn({ blocks: [{ text: "called", footnote: lines(30, "n") }, lines(12)] }, SMALL);
  assert.match(texts[0], /^called 1 .*n0 n1/);
  assert.equal(texts.join(" ").match(/\bn\d+/g).length, 30);
});

Deno.test("it starts where the painter is, goes on under what came before, and says where it ended", async () => {
  const { page } = await painted(async (printer, painter) => {
    painter.translate(30, 100);
    const { bottom, pages } = await drawDocument(printer, { markdown: "first", style: { size: 10, lineHeight: 2 } });
    assert.deepEqual([bottom, pages, painter.transform.f], [20, 1, 100]);
    await drawTable(printer, { rows: [["cell"]], top: bottom });
    await drawDocument(printer, { html: "second" });
  }, { margins: 10 });
  const [first, cell, second] = page.runs;
  assert.deepEqual([first.x, Math.floor(first.y / 10)], [40, 12]);
  assert.ok(first.y < cell.y && cell.y + 10 < second.y && second.y < cell.y + 25);
});

Deno.test("blocks stream: pages go out before the last is asked for, and a failure closes the source", async () => {
  let isClosed = false;
  await assert.rejects(
    painted((printer) => {
      async function* blocks() {
        try {
          for (let count = 0; count < 100; count++) yield `paragraph ${count}`;
          assert.ok(printer.pageNumber > 10);
          yield { type: "chart" };
        } finally {
          isClosed = true;
        }
      }
      return drawDocument(printer, { blocks: blocks() });
    }, SMALL),
    { code: "invalid-option", message: /type cannot be "chart".*drawing/ },
  );
  assert.ok(isClosed);
});

Deno.test("the last page's columns are even, and a block can have its own", async () => {
  const { page } = await drawn({ blocks: ["above", { type: "columns", count: 3, blocks: [lines(9)] }, "below"] });
  assert.equal(new Set(["line0", "line3", "line6"].map((text) => page.find(text).y)).size, 1);
  assert.ok(page.find("line3").x > 200 && page.find("below").y > page.find("line8").y);
  assert.equal(page.find("below").x, page.find("above").x);
});

Deno.test("words are hyphenated by language, and only when asked", async () => {
  const textOf = async (style, text) => (await drawn({ blocks: [text], style }, { pageSize: "60x300mm" })).page.text;
  const german = "Die Geschwindigkeitsbegrenzungen der Donaudampfschifffahrtsgesellschaft";
  assert.doesNotMatch(await textOf({ language: "de" }, german), /-/);
  const broken = await textOf({ language: "de", hyphenate: true }, german);
  assert.match(broken, /(Do|nau|dampf|schiff|fahrts|ge|sell)- /);
  assert.equal(broken.replaceAll("- ", ""), german);
  assert.deepEqual(
    (await drawn({ blocks: [german], style: { language: "tlh", hyphenate: true } }, { pageSize: "60x300mm" })).codes,
    [
      "no-hyphenation",
    ],
  );
});

Deno.test("columns of a table take shares and percentages, and its header repeats", async () => {
  const columns = [{ header: "A", width: "*" }, { header: "B", width: "30%" }, { header: "C", width: "3*" }];
  const rows = Array.from({ length: 30 }, () => ["a", "b", "c"]);
  const { pages } = await drawn({ blocks: [{ type: "table", columns, rows, style: { padding: 2 } }] }, {
    ...SMALL,
    margins: 0,
  });
  assert.ok(pages.length > 1);
  for (const page of pages) {
    assert.deepEqual(["A", "B", "C"].map((text) => +page.find(text).x.toFixed(3)), [2, 54.5, 144.5]);
  }
});

Deno.test("figures shrink to the page, keep their captions, and may be painted by a program", async () => {
  const picture = new Picture();
  await picture.print((painter) => painter.fillRect({ x: 5, y: 5, width: 2000, height: 1000 }, "#ff0000"));
  const paint = (painter, size) => painter.fillRect({ x: 0, y: 0, ...size }, "#0000ff");
  const blocks = [lines(4), { type: "image", source: picture, caption: "Red" }, {
    type: "drawing",
    height: 40,
    width: "50%",
    paint,
  }];
  const { pages, texts } = await drawn({ blocks }, SMALL);
  const [red, blue] = pages.flatMap(({ fills }) => fills);
  assert.deepEqual([texts[1], +(red.width / red.height).toFixed(6)], ["Red", 2]);
  assert.ok(red.x >= 20 && red.y + red.height < pages[1].find("Red").y);
  assert.deepEqual([blue.x, blue.width, Math.round(blue.height)], [85, 130, 40]);
});

Deno.test("the contents give each heading's true page, wherever the document starts", async () => {
  const chapters = Array.from(
    { length: 25 },
    (_, at) => [{ type: "heading", level: 2, text: `Part${at}x` }, lines(at)],
  );
  const { texts } = await painted(async (printer) => {
    await printer.newPage();
    await drawDocument(printer, { blocks: ["Title page", { type: "contents" }, ...chapters.flat()] });
  }, SMALL);
  for (let at = 0; at < chapters.length; at++) {
    const [, number] = new RegExp(`Part${at}x (\\d+)`).exec(texts.join(" "));
    assert.equal(Number(number), texts.findLastIndex((text) => text.includes(`Part${at}x`)) + 1);
  }
  assert.match(texts[1], /^Title page Contents Part0x/);
});

Deno.test("lists count in letters and numerals, and a style restyles each kind of block", async () => {
  const list = (marker, start) => ({ type: "list", marker, start, items: ["x", { text: "y", number: 49 }, "z"] });
  const { page } = await drawn({
    blocks: [{ type: "heading", text: "Head" }, list("upper-roman", 4), list("lower-alpha", 26), {
      type: "list",
      items: [[]],
    }],
    style: { font: "serif", size: 8, heading: { color: "#112233" }, headings: [{ size: "3em" }] },
  });
  assert.equal(page.text, "Head IV. x XLIX. y L. z z. x aw. y ax. z •");
  const { font, size, color } = page.runs[0];
  assert.deepEqual([font.family, font.weight, size, color], ["DejaVu Serif", 700, 24, "#112233"]);
});

Deno.test("a document that makes no sense is refused by name", async () => {
  const cases = [
    [{}, /just one of: markdown, html/],
    [{ markdown: "a", style: { colour: "red" } }, /no option "colour"/],
    [{ blocks: [{ type: "heading", text: "a", level: 7 }] }, /level cannot be 7/],
    [{ blocks: [{ text: "a", blod: true }] }, /A span has no option "blod"/],
    [{ blocks: [{ type: "paragraph" }] }, /text cannot be undefined/],
    [{ blocks: [{ text: "a", link: " java\tscript:alert(1)" }] }, /runs no script/],
    [{ blocks: [{ type: "image", source: "absent.png" }] }, /absent\.png/],
    [{ blocks: [{ type: "contents" }, { type: "contents" }] }, /one table of contents/],
  ];
  for (const [document, message] of cases) await assert.rejects(drawn(document), message);
});

Deno.test("a table's rows give the same pages from a list as from a stream", async () => {
  const cell = fc.nat(14).map((count) => "word ".repeat(count));
  const rows = fc.array(fc.array(cell, { minLength: 3, maxLength: 3 }), { maxLength: 30, size: "max" });
  const columns = fc.constantFrom(undefined, [{ width: 60 }, { width: "*" }, { width: "30%" }]);
  const placesOf = async (above, table) => {
    const { pages } = await drawn({ blocks: [lines(above), { type: "table", headerRows: 1, ...table }, "end"] }, SMALL);
    return pages.map(({ runs }) => runs.map(({ text, x, y, tag }) => [text, x, y.toFixed(5), tag]));
  };
  const property = fc.asyncProperty(fc.nat(11), rows, columns, async (above, rows, columns) => {
    assert.deepEqual(await placesOf(above, { rows, columns }), await placesOf(above, { rows: rows.values(), columns }));
  });
  await fc.assert(property, { seed: 5, numRuns: 40 });
});
