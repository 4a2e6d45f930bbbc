import assert from "node:assert/strict";
import { drawTable, Picture, Printer, printFiles } from "platen";
import { inFolder } from "../support/folder.ts";
import { testWith, toolText } from "../support/tools.ts";
import { bytesOf, lines, painted, printed } from "../documents/support.ts";

const pagesOf = (count) => async (printer, painter) => {
  for (let page = 1; page <= count; page++) {
    if (page > 1) await printer.newPage();
    painter.drawText({ x: 0, y: 50 }, `body${page}`);
  }
};

Deno.test("a header and a footer stand in the margins, in three parts, with their fields filled in", async () => {
  const { texts, page } = await painted(pagesOf(2), {
    header: "{title}|a \\| b|{date}",
    footer: "{page} of {pages}",
    title: "A|{page}",
  });
  assert.match(texts[1], /^body2 A\|\{page\} a \| b \d{4}-\d\d-\d\d 2 of 2$/);
  const [, left, , right, footer] = page.runs;
  const { x, y, width, height } = page.layout.paintRect();
  assert.deepEqual(
    [left.x, right.right, footer.x + footer.right].map(Math.round),
    [x, x + width, page.layout.width].map(Math.round),
  );
  assert.ok(left.y < y && footer.y - footer.size > y + height);
  assert.throws(() => new Printer({ footer: "a|b|c|d" }), /at most/);
});

Deno.test("{pages} counts the whole job: all its files, and the pages that a range leaves out", async () => {
  const inputs = [bytesOf("a\fb"), bytesOf("x,y\n1,2\n3,4\n5,6\n"), bytesOf("c")];
  const { texts } = await printed(inputs, { footer: "{page}/{pages}", pages: "2-3" });
  assert.deepEqual(texts, ["b 2/4", "x y 1 2 3 4 5 6 3/4"]);
  assert.deepEqual((await painted(pagesOf(5), { footer: "{page}/{pages}", pages: "2" })).texts, ["body2 2/5"]);
});

Deno.test("pages that share a sheet keep their own numbers", async () => {
  const options = { footer: "{page}/{pages}" };
  assert.deepEqual((await printed(bytesOf("a\fb\fc"), { ...options, nUp: 2 })).texts, ["a 1/3 b 2/3", "c 3/3"]);
  assert.deepEqual((await printed(bytesOf("a\fb\fc\fd"), { ...options, booklet: true })).texts, [
    "d 4/4 a 1/4",
    "b 2/4 c 3/4",
  ]);
});

Deno.test("pages wait for the count on disk, and come back whole", async () => {
  const { texts } = await printed(bytesOf(lines(400, "x".repeat(3000)).replaceAll("\n", "\f")), {
    footer: "{page}/{pages}",
  });
  assert.equal(texts.length, 400);
  assert.match(texts[399].replaceAll(" ", ""), /^x{3000}399400\/400$/);
});

Deno.test("callbacks see each page, an underlay goes first, and an overlay and a watermark last", async () => {
  const { texts, page } = await painted(pagesOf(2), {
    underlay: (painter, { page, pages }) => painter.drawText({ x: 0, y: 9 }, `under${page}${pages}`),
    overlay: async (painter, { width }) => painter.drawText({ x: 0, y: 99 }, `over${await Math.round(width)}`),
    header: ({ page }) => page > 1 ? { right: "later" } : undefined,
    watermark: "DRAFT",
    margins: 50,
  });
  assert.deepEqual(texts, ["under12 body1 over595 DRAFT", "under22 body2 later over595 DRAFT"]);
  const { size, transform } = page.find("DRAFT");
  assert.ok(size > 100 && transform.b < 0 && page.runs[0].x === 0);
  await assert.rejects(painted(pagesOf(1), { footer: () => assert.fail("mine") }), /mine/);
});

testWith(
  ["pdftotext"],
  "a letterhead's second page serves the later pages, and an SVG can be a stamp",
  () =>
    inFolder(async (folder) => {
      await printFiles(bytesOf("first\flater"), { output: `${folder}/head.pdf` });
      const overlay = new URL("../../examples/logo.svg", import.meta.url);
      await printFiles(bytesOf("\na\f\nb\f\nc"), {
        output: `${folder}/out.pdf`,
        underlay: `${folder}/head.pdf`,
        overlay,
      });
      const words = (await toolText("pdftotext", ["-raw", `${folder}/out.pdf`, "-"])).replace(/\s+/g, " ");
      assert.equal(words.replaceAll("East Quay SHIP SUPPLIES", "*"), "first a * later b * later c * ");
      assert.ok((await painted(pagesOf(1), { overlay })).page.fills.length > 0);
      const underlay = await Picture.load(`${folder}/head.pdf`, { page: 2 });
      await printFiles(`${folder}/head.pdf`, { output: `${folder}/out.pdf`, underlay, footer: "p{page}", pages: "1" });
      assert.match(await toolText("pdftotext", ["-raw", `${folder}/out.pdf`, "-"]), /later\s*first\s+p1/);
      await assert.rejects(
        printFiles(bytesOf("a"), { output: `${folder}/no.pdf`, underlay: `${folder}/absent.pdf` }),
        /absent/,
      );
      assert.throws(() => Deno.statSync(`${folder}/no.pdf`));
    }),
);

Deno.test("two tables number their pages once, by the whole job, and so does the page after them", async () => {
  const table = (name) => ({ rows: [[name], [name]], rowsPerPage: 1, pageFooter: "{page} of {pages}" });
  const { texts, pages } = await painted(async (printer, painter) => {
    const { bottom } = await drawTable(printer, table("a"));
    await drawTable(printer, { ...table("b"), top: bottom });
    await printer.newPage();
    painter.drawText({ x: 0, y: 20 }, "after");
    await printer.newPage();
    painter.drawText({ x: 0, y: painter.bounds.height }, "low");
  });
  assert.deepEqual(texts, ["a 1 of 5", "a b 2 of 5", "b 3 of 5", "after 4 of 5", "low 5 of 5"]);
  assert.equal(pages[3].runs[1].y, pages[0].runs[1].y);
  assert.ok(pages[4].runs[1].y - 8 > pages[4].runs[0].y);
});

Deno.test('"Brought forward" spans its empty cells, and does not widen the first', async () => {
  const columns = [{ width: 20 }, { width: 100 }, { width: 60, total: true }];
  const rows = [[1, "a", 5], [2, "b", 7]];
  const { pages } = await painted((printer) =>
    drawTable(printer, { columns, rows, rowsPerPage: 1, carryForward: true })
  );
  assert.equal(pages[1].find("Brought forward").size, 9);
});
