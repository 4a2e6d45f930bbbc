// HTML with a style sheet, as a browser lays it out. Places are in pixels.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { printFiles } from "platen";
import { bytesOf, lines, printed } from "./support.ts";

const RESET = "<!doctype html><style>body { margin: 0; font: 10px/20px sans-serif } p { margin: 0 }</style>";
const html = (text, options) =>
  printed(bytesOf(RESET + text), { inputType: "html", pageSize: { width: 300, height: 300 }, margins: 0, ...options });
const pixels = (...points) => points.map((length) => Math.round(length / 0.75) + 0);
const RED = "background:red;";

/** The rectangles of the red boxes, by page. */
async function redOf(text) {
  const { pages } = await html(text);
  return pages.map(({ fills }) =>
    fills.filter(({ color }) => color === "#ff0000").map(({ x, y, width, height }) =>
      pixels(x, y, width, height).join(" ")
    ).join(", ")
  ).join(" | ");
}

// Each was worked out from the specification, for a page of 400 by 400.
const BOXES = {
  "margins collapse, also through an empty box and when negative": [
    `<div style="height:10px;margin-bottom:30px"></div><div style="margin:20px 0"></div><div style="${RED}height:10px;margin:-5px 50px 0"></div>`,
    "50 35 300 10",
  ],
  "floats stand side by side, and are cleared": [
    `<div style="float:left;width:300px;height:30px"></div><div style="${RED}float:right;width:50px;height:9px"></div><div style="${RED}clear:both;height:5px"></div>`,
    "0 30 400 5, 350 0 50 9",
  ],
  "a positioned box is placed in its containing block": [
    `<div style="position:relative;margin:10px;height:100px;border:5px solid"><div style="${RED}position:absolute;right:10%;bottom:0;width:20px;height:50%"></div></div>`,
    "328 65 20 50",
  ],
  "flex items grow, shrink and are aligned": [
    `<div style="display:flex;gap:10px;height:50px;align-items:center"><div style="width:90px"></div><div style="${RED}flex:2;height:10px"></div><div style="flex:1"></div></div>`,
    "100 20 193 10",
  ],
  "a grid has areas, fractions and repeats": [
    `<div style='display:grid;grid-template:"a b c" 20px "a d d" 30px / 100px repeat(2, 1fr);gap:10px'><div style="${RED}grid-area:d"></div></div>`,
    "110 30 290 30",
  ],
  "right to left mirrors flex, tables and floats' text": [
    `<div dir=rtl style="display:flex"><div style="${RED}width:30px;height:9px;margin-inline-start:5px"></div></div>` +
    `<table dir=rtl style="width:100%;border-spacing:0;table-layout:fixed"><tr><td style="${RED}padding:0;height:9px"><td></table>`,
    "200 9 200 9, 365 0 30 9",
  ],
  "calc, variables, nesting, layers, queries and viewport units": [
    `<style>@layer a, b; @layer b { i { --w: 10px } } @layer a { #x { --w: 99px } } body { & i { display: block; height: min(5vh, 3em);
    @media (width < 500px) { width: calc(50% - var(--w) * 2); background: oklch(62.8% 0.2577 29.23) } } }</style><i id=x></i>`,
    "0 0 180 20",
  ],
  "a transform moves what is painted": [
    `<div style="${RED}width:20px;height:10px;transform:translate(100%, 5px) scale(2)"></div>`,
    "10 0 40 20",
  ],
  "boxes in flex and grid go on over pages": [
    `<div style="display:flex"><div style="display:grid;width:10px"><div style="${RED}height:500px"></div></div></div>`,
    "0 0 10 400 | 0 0 10 100",
  ],
};

for (const [name, [markup, expected]] of Object.entries(BOXES)) {
  Deno.test(name, async () => assert.deepEqual((await redOf(markup)).split(", ").sort(), expected.split(", ").sort()));
}

Deno.test("what a browser hides is not in the output", async () => {
  const { page } = await html(`a<dialog>no</dialog><details><summary style="display:block">b</summary>no</details>
    <div style="height:0;overflow:hidden">no</div><p style="position:absolute;left:-9999px">no</p><p style="visibility:hidden">no</p>
    <p style="position:absolute;width:1px;height:1px;overflow:hidden;clip:rect(0,0,0,0)">no</p><p style="opacity:0">no</p><input type=password value=no>`);
  assert.equal(page.text, "a b ••");
});

Deno.test("a table or code that would scroll across loses nothing", async () => {
  const words = lines(16, "word").split("\n");
  for (
    const markup of [
      `<div style="overflow-x:auto"><table><tr><td>${words.join("<td>")}</table></div>`,
      `<pre style="overflow:auto">${words.join(" ")}</pre>`,
    ]
  ) {
    const { page } = await html(markup);
    assert.deepEqual(page.text.match(/word\d+/g), words);
    assert.ok(page.runs.every(({ right }) => right <= 300.5));
  }
});

Deno.test("capitals follow the language, however its tag is written", async () => {
  const { page } = await html(`<div style="text-transform:uppercase"><p lang=en_US>i<p lang=tr_TR>i</div>`);
  assert.equal(page.text, "I İ");
});

Deno.test("counters, ruby, and a table's second head", async () => {
  const { page } = await html(
    `<style>ol { counter-reset: n; list-style: none } li::before { counter-increment: n; content: counters(n, ".") " " }</style>
    <ol><li>a<ol><li>b<li>c</ol><li>d</ol><table><thead><tr><td>e<tbody><tr><td>f<thead><tr><td>g</table><ruby>base<rt>over</ruby>`,
  );
  assert.match(page.text, /^1 a 1\.1 b 1\.2 c 2 d e f g /);
  assert.ok(page.find("over").y < page.find("base").y);
});

Deno.test("no hyphen is added to a word that may not break, and a wide page shrinks", async () => {
  const path = "/srv/" + "international".repeat(8);
  const { page } = await html(`<p lang=en style="hyphens:auto"><span style="hyphens:none">${path}</span>`);
  assert.equal(page.text, path);
  assert.ok(page.runs[0].right <= 300.5 && page.runs[0].size < 7.5);
});

Deno.test("a table's head and foot, and a fixed box, are on each page", async () => {
  const rows = lines(30).replace(/^/gm, "<tr><td>");
  const { texts } = await html(
    `<p style="position:fixed;right:0">fixed</p><table><thead><tr><td>head<tfoot><tr><td>foot<tbody>${rows}</table>`,
  );
  assert.ok(texts.length > 1 && texts.every((text) => /^head line.* foot fixed$/.test(text)), `${texts}`);
});

Deno.test("pages have names, sides, running headers, references, leaders and footnotes", async () => {
  const { texts, pages } = await html(
    `<style>@page { size: 300pt 400pt; margin: 40pt; @top-left { content: string(title) } @bottom-center { content: counter(page) "/" counter(pages) } }
    @page :first { @top-left { content: none } } @page :left { margin-left: 60pt } @page wide { size: 400pt 300pt }
    h2 { string-set: title content(); break-before: page } a::after { content: leader(".") target-counter(attr(href), page) }</style>
    <a href=#b>See</a><h2>One</h2>text<span style="float:footnote">note</span><h2 id=b style="page:wide">Two</h2>`,
    { pageSize: undefined, margins: undefined },
  );
  assert.match(texts[0], /^See ?\.{20,} ?3 1\/3$/);
  assert.deepEqual(texts.slice(1), ["One text 1 1 note One 2/3", "Two Two 3/3"]);
  assert.deepEqual(pages.map(({ layout, runs }) => [layout.width, Math.round(runs[0].x)]), [[300, 40], [300, 60], [
    400,
    40,
  ]]);
  assert.ok(pages[1].find("note").y > 340);
  assert.match(pages[1].runs[0].tag, /\/H2:/);
});

Deno.test("Calibri and Times New Roman get the stand-ins that workbooks do", async () => {
  const { page, codes } = await html(`<p style="font-family:Calibri">a<p style="font-family:'Times New Roman'">b`);
  assert.deepEqual([page.runs.map(({ font }) => font.family), codes], [["Carlito", "Tinos"], []]);
});

Deno.test("with no sheet, an Arabic table starts at the right, and old markup prints", async () => {
  const plain = (text, inputType = "html") => printed(bytesOf(text), { inputType });
  const { page } = await plain("| الصنف | ب |\n|-|-|\n| 1 | 2 |", "markdown");
  assert.ok(page.find("1").x > page.find("2").x);
  assert.equal((await plain(`${"<font color=red>".repeat(400)}deep`)).page.text, "deep");
  assert.deepEqual((await plain("<table><tr><td colspan=999>wide<tr><td>a<td>b</table>")).codes, []);
});

Deno.test("a long Markdown file has page numbers, and a line that ends in a colon stays with the next", async () => {
  const textsOf = async (text, options) => (await printed(bytesOf(text), { inputType: "markdown", ...options })).texts;
  const long = "a\n\n".repeat(40);
  assert.deepEqual((await textsOf(long)).map((text) => text.at(-1)), ["1", "2"]);
  assert.deepEqual((await textsOf(long, { footer: "" })).map((text) => text.at(-1)), ["a", "a"]);
  assert.deepEqual(await textsOf("a"), ["a"]);
  for (let count = 26; count < 34; count++) {
    const texts = await textsOf(`${"a\n\n".repeat(count)}Run:\n\n    code\n    more`);
    assert.ok(texts.some((text) => text.includes("Run: code")), `${count}`);
  }
  assert.deepEqual(
    (await printed(bytesOf("**时间：**明天"), { inputType: "markdown" })).page.text.includes("*"),
    false,
  );
});

// deno-fmt-ignore
const STYLES = [
  "", "float:left;width:40%", "float:right", "clear:both", "display:flex", "display:flex;flex-wrap:wrap;gap:5px",
  "display:flex;flex-direction:column", "display:grid;grid-template-columns:1fr 1fr", "display:grid;grid-auto-rows:minmax(30px,auto)",
  "display:inline-block", "display:table", "display:table-cell", "display:list-item;list-style:none", "columns:2", "display:inline",
  "padding:9px;border:1px solid", "margin:20px 0", "min-height:450px", "break-inside:avoid", "break-before:page",
  "break-after:avoid", "--clears:1", "--clears:1", "position:relative", "flex:1", "grid-row:span 2", "direction:rtl", "align-items:center",
];

const CLEARFIX =
  '<style>[style*=clears]::before, [style*=clears]::after { content: " "; display: table; clear: both }</style>';

Deno.test("a float that is taller than a page starts on the first, between clearing boxes", async () => {
  const { texts } = await html(
    `${CLEARFIX}<div style="--clears:1"><div style="--clears:1"><div style="float:left;white-space:pre">${
      lines(30)
    }</div></div></div>end`,
  );
  assert.deepEqual(texts.map((text) => text.split(" ").length), [20, 11]);
});

Deno.test("for any floats, flex, grids, tables and breaks, each word appears once", async () => {
  const style = fc.array(fc.constantFrom(...STYLES), { minLength: 1, maxLength: 2 }).map((all) => all.join(";"));
  const { node } = fc.letrec((tie) => ({
    node: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      fc.integer({ min: 1, max: 250 }),
      fc.tuple(style, fc.array(tie("node"), { minLength: 1, maxLength: 4 })),
    ),
  }));
  const property = fc.asyncProperty(fc.array(node, { minLength: 1, maxLength: 5 }), async (nodes) => {
    const words = [];
    const write = (own) =>
      typeof own === "number"
        ? ` ${Array.from({ length: own }, () => words[words.push(`w${words.length}x`) - 1]).join(" ")} `
        : `<div style="${own[0]}">${own[1].map(write).join("")}</div>`;
    const { pages, codes } = await html(CLEARFIX + nodes.map(write).join(""), {
      pageSize: { width: 940, height: 240 },
      margins: 20,
    });
    const found = pages.flatMap(({ runs }) => runs.flatMap(({ text }) => text.match(/w\d+x/g) ?? []));
    assert.deepEqual([found.length, new Set(found).size, codes], [words.length, words.length, []]);
  });
  await fc.assert(property, { seed: 1, numRuns: 260 });
});

Deno.test("no kind of box takes exponential time in its nesting", async () => {
  const kinds = [
    "display:flex",
    "display:flex;flex-direction:column;flex:1",
    "display:grid",
    "display:table",
    "float:left",
    "display:inline-block",
    "display:inline-grid;align-items:baseline",
    "columns:2",
    "position:absolute",
    "display:flex;flex-wrap:wrap;flex-direction:column;height:100%",
    "display:table;height:100%",
  ];
  for (const styles of [...kinds.map((kind) => [kind]), kinds]) {
    const open = Array.from({ length: 60 }, (_, at) => `<div style="${styles[at % styles.length]}">a`).join("");
    // With twice the work for each level, it would never end.
    const { pages } = await printFiles(bytesOf(`${RESET}${open}${"b<br>".repeat(80)}`), {
      inputType: "html",
      signal: AbortSignal.timeout(100_000),
    });
    assert.ok(pages >= 1);
  }
});
