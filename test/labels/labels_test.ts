import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import sharp from "sharp";
import { PageSize, printLabels, toPoints } from "platen";
import { NAMED_SHEETS } from "../../src/job/labels/sheets.ts";
import { placesOn } from "../../src/job/labels/stock.ts";
import { platen } from "../support/cli.ts";
import { inFolder } from "../support/folder.ts";
import { mockPrinter } from "../support/mock-printer.ts";
import { testWith } from "../support/tools.ts";
import { bookOf } from "../workbooks/support.ts";
import { bytesOf, dotsOf, eachPage, inkBox, MONO, scan, textOf } from "./support.ts";

/** Each page's runs of text, with their places on it. */
async function labelsOf(data, options) {
  const pages = [];
  const format = {
    mediaType: "text/plain",
    async *write(given) {
      for await (const page of given) {
        const runs = [];
        let transform = { mapPoint: (point) => point };
        await page.play({
          features: ["transform", "transparency"],
          updateState: (state) => void (transform = state.transform ?? transform),
          drawGlyphs: ({ text, size, origin }) => void runs.push({ text, size, ...transform.mapPoint(origin) }),
          fillPath() {},
          drawImage() {},
          pushClip() {},
          popClip() {},
        });
        pages.push(runs);
        yield new Uint8Array(1);
      }
    },
  };
  const { warnings } = await printLabels(data, { stock: "L7160", format, ...options });
  return {
    pages,
    texts: pages.flat().map(({ text }) => text),
    said: warnings.map(({ message }) => message).join("\n"),
  };
}

const numbered = (count) => Array.from({ length: count }, (_, at) => ({ n: `${at + 1}` }));

Deno.test("labels fill a sheet across and down from the start, each row as often as it asks, moved by the offset", async () => {
  const rows = [{ n: "a", many: "2" }, { n: "b", many: 0 }, { n: "c", many: 2 }];
  const { pages } = await labelsOf(rows, { template: "{n}", start: 19, count: "many" });
  const placeOf = ({ text, x, y }) => `${text}${Math.floor((y - 42.9) / 108) * 3 + Math.floor((x - 20.4) / 187.2) + 1}`;
  assert.deepEqual(pages.map((runs) => runs.map(placeOf)), [["a19", "a20", "c21"], ["c1"]]);
  const [[moved]] = (await labelsOf(rows, { template: "{n}", start: 19, offset: { x: -3, y: "0.5in" } })).pages;
  assert.deepEqual([moved.x - pages[0][0].x, moved.y - pages[0][0].y].map(Math.round), [-3, 36]);
  assert.equal((await labelsOf(numbered(2), { template: "{n}", count: ({ n }) => n * 2 })).texts.join(""), "112222");
});

Deno.test("a label at the sheet's edge keeps its content within the printer's reach, and the others keep their room", async () => {
  const minimumMargins = { top: 36, right: 0, bottom: 0, left: 20 };
  const output = { settle: () => ({ paper: (pageSize) => ({ pageSize, minimumMargins }) }), send: eachPage().send };
  const stock = { pageSize: "4x4in", width: 144, height: 72, columns: 2, rows: 4 };
  const { pages: [runs], said } = await labelsOf([{ n: "Ann" }], {
    template: "{n}",
    count: 4,
    stock,
    padding: 5,
    output,
  });
  assert.deepEqual([runs.map(({ x }) => Math.round(x)), said], [[20, 149, 20, 149], ""]);
  assert.equal(Math.round(runs[2].y - runs[0].y), Math.round(72 - (36 - 5) / 2));
  const job = labelsOf([{ n: "a\nb\nc\nd\ne\nf\ng" }], { template: "{n}", stock, output });
  await assert.rejects(job, { code: "does-not-fit", message: /^Row 1 .* beyond the printer's reach/ });
});

Deno.test("a grid of the user's own is centred or placed, and outlined on request", async () => {
  const grid = { pageSize: "4x4in", width: 100, height: 50, columns: 2, rows: 3, columnGap: 10 };
  const boxOf = async (stock) => {
    const options = { format: "png", resolution: 144, antialias: false, template: () => {}, outlines: true, stock };
    const { left, right, top, bottom } = inkBox(
      await dotsOf((await printLabels(numbered(1), { ...options, colorMode: "mono" })).bytes),
    );
    return [left, top, right, bottom].map((dots) => Math.floor(dots / 2 + 0.25));
  };
  assert.deepEqual(await boxOf(grid), [39, 69, 249, 219]);
  assert.deepEqual(await boxOf({ ...grid, left: 10, top: 20, rowGap: 5 }), [10, 20, 220, 180]);
  await assert.rejects(boxOf({ ...grid, columns: 3 }), /does not lie within the paper/);
});

Deno.test("a cell's value is text, whatever markup it looks like", async () => {
  const marks = [
    "*",
    "**",
    "_",
    "`",
    "<b>",
    "<!--",
    "# ",
    "|",
    "{b}",
    "{qr:a}",
    "![](x)",
    "&amp;",
    "\\",
    "---",
    "a",
    "\uf8f00\uf8f1",
  ];
  const values = fc.array(fc.constantFrom(...marks), { minLength: 1, maxLength: 5 }).map((parts) =>
    parts.join("").trim()
  );
  const templates = fc.constantFrom("{a}", "**{a}**", "# {a}", "| {a} |\n|-|", "> {a}", "`{a}`", "<u>{a}</u>");
  const property = fc.asyncProperty(values, templates, async (a, template) => {
    const { texts } = await labelsOf([{ a, b: "B" }], { template, stock: "8x2in" });
    assert.equal(texts.join(""), a);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

Deno.test("lines stay lines, one of only empty fields closes up, and braces can be doubled", async () => {
  const { pages: [runs] } = await labelsOf([{ a: "Ann", b: null, c: 0 }], { template: "{a}\n{ B }\n{{{c}}}" });
  assert.deepEqual([runs.map(({ text }) => text), Math.round(runs[1].y - runs[0].y)], [["Ann", "{0}"], 12]);
});

Deno.test("text shrinks to fit without breaking a word", async () => {
  const rows = ["short", "word ".repeat(80), "W".repeat(30)].map((a) => ({ a }));
  const { pages, said } = await labelsOf(rows, { template: "{a}", stock: "63x38mm" });
  const sizes = pages.map(([{ size }]) => size);
  assert.ok(sizes[0] === 10 && sizes[1] < 10 && sizes[1] > 5, `${sizes}`);
  assert.deepEqual([pages[1].map(({ text }) => text).join(" ").match(/word/g).length, pages[2].length], [80, 1]);
  assert.equal(said, "");
});

Deno.test("a row that does not fit is an error that names it, and no label leaves, however late it comes", async () => {
  const rows = [...numbered(120), { n: "basil, salt, ".repeat(200) }];
  for (const [template, last, code] of [["{n}", rows, "does-not-fit"], ["{ean8:n}", rows, "invalid-barcode"]]) {
    const data = last.map(({ n }) => ({ n: n.padStart(7, "0") }));
    let received = 0;
    const output = new WritableStream({ write: (bytes) => void (received += bytes.length) });
    const job = printLabels(data, { template, stock: "2x1in", format: "zpl", output });
    await assert.rejects(job, { code, message: /^Row 121\b/ });
    assert.equal(received, 0);
  }
  await using printer = await mockPrinter();
  const job = printLabels(rows, {
    template: "{n}",
    stock: { width: 72, height: 72, columns: 1, rows: 1 },
    printer: printer.uri,
  });
  await assert.rejects(job, { code: "does-not-fit" });
  assert.deepEqual(printer.requests.filter(({ hasDocument }) => hasDocument), []);
  assert.equal((await labelsOf(rows, { template: "{n}", stock: "2x1in", pages: "2-3" })).texts.join(), "2,3");
});

Deno.test("a table that is wider than its label, and a callback's white text or barcode beyond it, do not fit", async () => {
  const templates = [
    `|${" {n} |".repeat(60)}\n|${"-|".repeat(60)}`,
    (painter) => painter.drawText({ x: 120, y: 20 }, "CONTAINS NUTS", { color: "white" }),
    (painter) => painter.drawBarcode({ x: 100, y: 0, width: 60, height: 60 }, { type: "qr", text: "a" }),
  ];
  for (const template of templates) {
    await assert.rejects(labelsOf([{ n: "W" }], { template, stock: "2x1in" }), { code: "does-not-fit" });
  }
});

Deno.test("a barcode holds several fields and text, and a stray brace is an error", async () => {
  const row = { tool: "T17", vendor: "AC{M}E", none: "" };
  for (
    const [template, held] of [
      ["{qr:{tool};{vendor}}", "T17;AC{M}E"],
      ["{QR: https://a.example/{ tool }?v={none}}", "https://a.example/T17?v="],
      ['{datamatrix:{{"id":"{tool}"}}}', '{"id":"T17"}'],
      ["| {tool} | {qr:{tool}|*{tool}*\n{tool}} |\n|-|-|", "T17|*T17*\nT17"],
      ["{{{code128:A-{tool}}}}", "A-T17"],
    ]
  ) {
    const { bytes } = await printLabels([row], { ...MONO, stock: "3x2in", template });
    assert.deepEqual(await scan(bytes), [held]);
  }
  assert.match((await labelsOf([row], { template: "{tool}{qr:id={none}}" })).said, /nothing in the column "none"/);
  for (
    const [template, message] of [
      ["{qrcode:{tool}}", /no such barcode/],
      ["a\n{tool", /Line 2 .* belongs to no field/],
      ["{qr:{tool};{vendor}", /belongs to no field/],
      ["{tool}}", /belongs to no field/],
      ["{qr:{tool};{vendr}}", /no column "vendr"/],
    ]
  ) await assert.rejects(labelsOf([row], { template }), { code: "invalid-option", message });
});

Deno.test("rows of units and of totals get no label, and one that only may be totals gets one and a warning", async () => {
  const people = "Ann,4 Quay,2\nBob,9 Mill,3\n";
  for (
    const [body, labelled, isDoubted = false] of [
      [`,,kg\n${people}Total,,5`, "Ann 2,Bob 3"],
      [`${people}Summe,,5`, "Ann 2,Bob 3"],
      [`${people}Subtotal,,5\nCy,1 Elm,"1,50"\nSubtotal,,"1,50"\n,合計,"6,50"`, "Ann 2,Bob 3,Cy 1,50"],
      [`${people}Total,2 Place Jean Millier,5`, "Ann 2,Bob 3,Total 5"],
      [`${people}Cy,1 Elm,5`, "Ann 2,Bob 3,Cy 5"],
      [`Di,,n/a\n${people}`, "Di n/a,Ann 2,Bob 3"],
      [`${people}Total,,7`, "Ann 2,Bob 3,Total 7", true],
      [`${people}Cy,,5`, "Ann 2,Bob 3,Cy 5", true],
    ]
  ) {
    const { texts, said } = await labelsOf(bytesOf(`name,street,weight\n${body}`), { template: "{name} {weight}" });
    assert.deepEqual([texts.join(), /looks like totals/.test(said)], [labelled, isDoubted], body);
  }
});

Deno.test("an image shrinks with the text, and the output replaces neither it nor the template", () =>
  inFolder(async (folder) => {
    const logo = await sharp({ create: { width: 900, height: 900, channels: 3, background: "black" } }).png()
      .toBuffer();
    await Deno.writeFile(`${folder}/logo.png`, logo);
    const templateFile = `${folder}/jar.md`;
    for (const template of ["![](logo.png)\n\n{n}", "![](logo.png) {n}"]) {
      await Deno.writeTextFile(templateFile, template);
      const { bytes } = await printLabels(numbered(1), { ...MONO, stock: "2x1in", templateFile });
      const { top, bottom } = inkBox(await dotsOf(bytes));
      assert.ok(top >= 13 && bottom <= 190 && bottom - top > 120, `${top} ${bottom}`);
    }
    for (const output of [templateFile, `${folder}/logo.png`]) {
      const before = await Deno.readFile(output);
      const job = printLabels(numbered(1), { ...MONO, templateFile, output });
      await assert.rejects(job, { code: "write-failed", message: /would be lost/ });
      assert.deepEqual(await Deno.readFile(output), before);
    }
  }));

Deno.test("each label's barcodes scan, on a line of their own or in a table", async () => {
  const rows = [{ name: "Bolt", id: "B-120" }, { name: "A very long name for a part, ".repeat(3), id: "N-85" }];
  for (
    const [stock, template, each] of [
      ["63x38mm", "**{name}**\n{code128:id}", 1],
      ["50x25mm", "| {name} | {qr:id} |\n|-|-|", 1],
      ["4x6in", "# {name}\n{qr:id}\n---\n{code39:id}", 2],
      ["roll-62mm", "{name} {datamatrix:id}", 1],
    ]
  ) {
    const output = eachPage();
    const { warnings } = await printLabels(rows, { ...MONO, output, stock, template });
    const found = await Promise.all(output.pages.map(scan));
    assert.deepEqual([found, warnings], [rows.map(({ id }) => Array(each).fill(id)), []], stock);
  }
});

Deno.test("a callback paints within its label, and hears its size and row", async () => {
  const seen = [];
  async function* rows() {
    yield* numbered(2);
  }
  const template = (painter, { n }, label) => {
    seen.push([label, painter.bounds.width]);
    painter.drawText({ x: 0, y: 10 }, `Number ${n}`);
  };
  const { pages, said } = await labelsOf(rows(), { template, stock: { width: 120, height: 60 }, padding: 10 });
  assert.deepEqual([seen[1], pages[0][0].x, pages[0][0].y], [[{ width: 100, height: 40, row: 2 }, 100], 10, 20]);
  assert.equal(said, "");
});

Deno.test("a file's header is found under its title, and a workbook's cells read as it shows them", async () => {
  const csv = bytesOf('\ufeffGuests\r\n\r\nName ;Zip\r\n"Lee; Ann";01234\r\n;\r\nBo;9;\r\n');
  const { texts, said } = await labelsOf(csv, { template: "{name} {zip}" });
  assert.deepEqual(texts, ["Lee; Ann 01234", "Bo 9"]);
  assert.equal(said, "");
  const text = (words) => `<c t="inlineStr"><is><t>${words}</t></is></c>`;
  const book = bookOf(
    `<sheetData><row>${text("Name")}${text("Zip")}</row><row>${text("Ann")}<c s="1"><v>1234</v></c></row>` +
      `<row hidden="1">${text("Filtered")}</row></sheetData>`,
    {
      styles:
        '<numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs>',
    },
  );
  assert.deepEqual((await labelsOf(book, { template: "{Name} {Zip}" })).texts, ["Ann 01234"]);
});

Deno.test("a cell that loses something warns only if the label may show it", async () => {
  const text = (words) => `<c t="inlineStr"><is><t>${words}</t></is></c>`;
  const book = bookOf(
    `<sheetData><row>${text("Name")}${text("Price")}${text("Sum")}</row>` +
      `<row>${text("Ann")}<c s="1"><v>12</v></c><c><f>B2*2</f></c></row></sheetData>`,
    {
      styles:
        '<numFmts><numFmt numFmtId="164" formatCode="[DBNum1]0"/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs>',
    },
  );
  const saidFor = async (data, template) => (await labelsOf(data, { template })).said;
  assert.equal(await saidFor(book, "{name}"), "");
  assert.match(await saidFor(book, "{price}"), /^The workbook .* Save it as CSV\.$/);
  assert.match(await saidFor(book, () => {}), /Save it as CSV/);
});

Deno.test("what cannot make labels is an error that names the cause", async () => {
  const csv = bytesOf("Name,Code,Many\nAnn,4006381333931,1\nBo,12,x\n");
  const cases = [
    [csv, { template: "{nmae}" }, /no column "nmae". The columns are: "Name", "Code", "Many"/],
    [numbered(2), { template: "{m}" }, /no column "m". The columns are: "n"/],
    [csv, { template: "{ean13:code}" }, /^Row 3: .* cannot hold "12"/],
    [csv, { template: "{name}", count: "many" }, /count of row 3 cannot be "x"/],
    [csv, { template: "{code128:code}", stock: "20x10mm" }, /^Row 2: .* too small to scan/],
    [csv, { template: "[a](https://example.com/{name})" }, /The field "name" stands where/],
    [csv, { template: "{name}", start: 22 }, /from 1 to 21/],
    [csv, { template: "{name}", stock: "L716" }, /no stock "L716".*L7160/],
    [csv, { template: "{name}", pageSize: "Letter" }, /The stock is A4/],
    [bytesOf("Name,Town\nLee, Ann,Hull\n"), { template: "{name}" }, /^Row 2 .* more cells than the header/],
    [bytesOf("Name,name\nAnn,Lee\n"), { template: "{name}" }, /two columns named "name"/],
    [csv, { template: "{name}", templateFile: "a.md" }, /either it or templateFile/],
    [[], { template: "{name}" }, /no rows/],
    [[{ a: {} }], { template: "{a}" }, /column "a" of row 1 cannot be an object/],
  ];
  for (const [data, options, message] of cases) await assert.rejects(labelsOf(data, options), { message });
});

const GLABELS = "/usr/share/libglabels-3.0/templates";

testWith([["test", "-d", GLABELS]], "the named sheets lie where gLabels has them", () => {
  const xml = ["iso", "us"].map((part) => readFileSync(`${GLABELS}/avery-${part}-templates.xml`, "utf8")).join("");
  const entries = new Map(
    Array.from(xml.matchAll(/<Template [^>]*part="([^"]+)"[^]*?(?=<Template |$)/g), ([all, part]) => [part, all]),
  );
  const checked = new Set();
  const misses = [];
  for (const [name, grid] of NAMED_SHEETS) {
    const entry = entries.get(/equiv="([^"]+)"/.exec(entries.get(name))?.[1] ?? name);
    if (!entry) continue;
    const valueOf = (key) => new RegExp(` ${key}="([^"]+)"`).exec(entry)[1];
    const [width, height, x, y, dx, dy] = ["width", "height", "x0", "y0", "dx", "dy"].map((key) =>
      toPoints(+valueOf(key) || valueOf(key).replace(".in", "in"))
    );
    const places = placesOn(PageSize.from(grid.pageSize), grid);
    assert.deepEqual([name, grid.columns, grid.rows], [name, +valueOf("nx"), +valueOf("ny")]);
    const last = places.at(-1);
    const ours = [places[0].x, places[0].y, last.x, last.y, last.width, last.height];
    const theirs = [x, y, x + dx * (grid.columns - 1), y + dy * (grid.rows - 1), width, height];
    const off = Math.max(...ours.map((length, at) => Math.abs(length - theirs[at]))) / toPoints("1mm");
    if (!checked.has(grid) && off > 1) misses.push(name);
    checked.add(grid);
  }
  // For these, LibreOffice's table has our figures to 0.2 mm, and gLabels' sheets would be lopsided.
  assert.deepEqual([misses, checked.size >= 40], [["L7163", "L7164", "L7169", "J8658"], true]);
});

Deno.test("the command makes labels from a template with its own images, and counts them out in ZPL", () =>
  inFolder(async (cwd) => {
    await Deno.writeTextFile(`${cwd}/parts.csv`, "Name,Many\nBolt,40\nNut,2\n");
    await Deno.writeTextFile(
      `${cwd}/logo.svg`,
      '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"><circle cx="10" cy="10" r="9"/></svg>',
    );
    await Deno.writeTextFile(`${cwd}/part.md`, "![](logo.svg) **{name}**\r\n{code128:name}\r\n");
    const run = (flags) => platen(["labels", "parts.csv", "--stock", "2x1in", ...flags.split(" ")], { cwd });
    const { bytes, stderr } = await run("--template-file part.md --count many -f zpl -o -");
    assert.deepEqual([textOf(bytes).match(/\^PQ\d+/g), stderr], [["^PQ40", "^PQ2"], ""]);
    assert.match((await run("--template {name}")).stderr, /Say where the labels go/);
  }));
