import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import spec from "commonmark-spec";
import * as fc from "fast-check";
import markdownIt from "markdown-it";
import { drawDocument, limits } from "platen";
import { parseFragment } from "parse5";
import { luminance, parseColor } from "../../src/base/color/color.ts";
import { inFolder } from "../support/folder.ts";
import { bytesOf, drawn, lines, painted, printed } from "./support.ts";

const LOGO = new URL("../../examples/logo.svg", import.meta.url);
const html = (text, options) => printed(bytesOf(text), { inputType: "html", footer: "", ...options });
const markdown = (text, options) => printed(bytesOf(text), { inputType: "markdown", footer: "", ...options });

Deno.test("each example of the CommonMark spec prints with all its text, and with no markup", async () => {
  const textOf = ({ nodeName, value, childNodes = [], attrs }) => {
    if (nodeName === "img") return attrs.find(({ name }) => name === "alt")?.value ?? "";
    return /^(script|style)$/.test(nodeName) ? "" : nodeName === "#text" ? value : childNodes.map(textOf).join("");
  };
  const bare = (text) => text.replace(/[\s\u2066-\u2069]/g, "");
  const { pages } = await painted(async (printer) => {
    for (const { markdown, number } of spec.tests) {
      if (number > 1) await printer.newPage();
      await drawDocument(printer, { markdown: markdown.replaceAll("→", "\t") });
    }
  });
  assert.deepEqual([pages.length, spec.tests.length], [652, 652]);
  const wrong = spec.tests.filter(({ html }, index) => {
    const shown = pages[index].runs.filter(({ tag }) => !tag.includes("/Lbl:")).map(({ text }) => text).join("");
    return bare(shown) !== bare(textOf(parseFragment(html.replaceAll("→", "\t"))));
  });
  assert.deepEqual(wrong.map(({ number }) => number), []);
});

Deno.test("GitHub's tables, tasks, strike, footnotes and alerts", async () => {
  const { page, codes } = await markdown(
    "a[^x] ~~b~~ c[^x]\n\n- [x] done\n- [ ] open\n\n|left|right|\n|-|-:|\n|1|2|\n\n> [!NOTE]\n> mind\n\n[^x]: note[^x]\n[^y]: lost",
  );
  assert.equal(page.text, "a 1 b c 1 ☑ done ☐ open left right 1 2 Note mind 1 note 1");
  const [left, right] = page.runs.filter(({ tag }) => tag.includes("/TD:"));
  assert.deepEqual([left.x, right.right.toFixed(3)], [page.find("left").x, page.find("right").right.toFixed(3)]);
  assert.ok(page.fills.some(({ x, height }) => Math.abs(x - page.find("b").x) < 1e-6 && height < 1));
  assert.ok(page.runs.at(-1).y > 750);
  assert.deepEqual(codes, ["unused-footnote"]);
});

Deno.test("a link to an id that its file lacks gives a warning", () =>
  inFolder(async (folder) => {
    const saidOf = async (name, text) => {
      await Deno.writeTextFile(`${folder}/${name}`, text);
      return (await printed(`${folder}/${name}`)).warnings.map(({ code, message }) => `${code} ${message}`).join("\n");
    };
    assert.equal(await saidOf("a.md", '[a](#größe-2) [b](#) [c](#own)\n\n# Größe 2\n\n<a name="own"></a>'), "");
    assert.match(await saidOf("b.md", "[a](#gone) [b](#lost)\n\n# Here"), /^missing-anchor .*"#gone" and 1 more/);
    assert.equal(
      await saidOf("c.html", '<body id="top"><a href="#top">a</a><a href="#r">a</a><table><tbody id="r"><tr><td>b'),
      "",
    );
    assert.match(await saidOf("d.html", '<a href="#x">a</a><p id="x" hidden>b'), /^missing-anchor .*"#x"/);
  }));

Deno.test("front matter gives the title, and names what it does not print", async () => {
  const typed = ["---", "title: 'Notes'", "author:", "  - A", "  - B", "layout: post", "---", "Text"];
  for (const lineEnd of ["\n", "\r\n", "\r"]) {
    const { page, warnings } = await markdown(typed.join(lineEnd));
    assert.equal(page.text, "Notes A, B Text");
    assert.match(warnings[0].message, /not printed: layout/);
  }
});

Deno.test("a document's own title is the job's, unless one is given", () =>
  inFolder(async (folder) => {
    const titleOf = async (name, content, options) => {
      writeFileSync(`${folder}/${name}`, content);
      return (await printed(`${folder}/${name}`, { footer: "{title}", ...options })).page.runs.at(-1).text;
    };
    const notes = "---\r\ntitle: 'Tide tables'\r\n---\r\nText";
    assert.equal(await titleOf("a.md", `\ufeff${notes}`), "Tide tables");
    assert.equal(await titleOf("a.md", notes, { title: "Mine" }), "Mine");
    assert.equal(await titleOf("a.txt", notes), "a.txt");
    assert.equal(await titleOf("a.md", "Write `<title>x</title>`."), "a.md");
    const page = "<meta charset=windows-1250><!-- <title>no --><TITLE>\n Fish &amp;\n \xe8aj</TITLE>Text";
    assert.equal(await titleOf("a.html", Uint8Array.from(page, (it) => it.charCodeAt(0))), "Fish & čaj");
    assert.equal(await titleOf("a.html", "<svg><title>Icon</title></svg>Text"), "a.html");
    assert.equal(await titleOf("a.html", "<!-- <title>Old</title> --><title>New</title><body>Text"), "New");
    assert.equal(await titleOf("a.html", "<title>Mine</title><svg><title>Icon</title></svg>Text"), "Mine");
    assert.equal(await titleOf("a.html", "<title> </title>Text"), "a.html");
  }));

Deno.test("a style sheet, a footnote or a title far down a file still counts at its start", async () => {
  const between = "Words.\n\n".repeat(2500);
  const { page } = await markdown(`*First*\n\n${between}<STYLE>em { color: red }</STYLE>`);
  assert.equal(page.find("First").color, "#ff0000");
  assert.match((await markdown(`First[^a]\n\n${between}[^a]: Noted.`)).page.text, /^First ?1 .*Noted\.$/);
  assert.match((await markdown(`# One\n\n${between}\n\n## Two`, { toc: true })).page.text, /^One Contents/);
  assert.match((await markdown(`# One\n\n${between}# Two`, { toc: true })).page.text, /^Contents One/);
});

Deno.test("a long file is read in stretches, with the same result and its references from afar", async () => {
  const part = (at) =>
    `## H${at}\n\n[far] *a*\n\n\`\`\`\nx\n\n# no\n\`\`\`\n\n1. p\n\n   q\n\n2. r\n\n<div>\n\ns\n\n</div>\n\n<!-- ${
      "-x".repeat(2000)
    } -->\n\n`;
  for (const count of [40, 600]) {
    const { texts, page } = await markdown(
      `${Array.from({ length: count }, (_, at) => part(at)).join("")}[far]: /url\n`,
    );
    assert.equal(
      texts.join(" "),
      Array.from({ length: count }, (_, at) => `H${at} far a x # no 1. p q 2. r s`).join(" "),
    );
    assert.equal(page.marks.find(({ kind }) => kind === "link").text, "/url");
  }
});

Deno.test("CSS gives text, colour, borders, spacing, widths and page breaks", async () => {
  const { pages: [page, second], warnings } = await html(
    `<style>
    :root { --ink: #123456 } body { font: 20px/2 Arial } @media screen { p { display: none } }
    .box { width: 200px; margin: 0 auto; padding: 8px; border: 4px solid #ff0000; background: #00ff00 }
    div > p:first-child { color: var(--ink); font-size: 1.5em; margin: 0; text-transform: uppercase }
    p::after { content: "!"; font-weight: bold } .next { page-break-before: always; text-align: right } .off { display: none }
    </style><div class=box><p>one</p></div><span class=off>hidden</span><div class=next>two</div>`,
    { margins: 0 },
  );
  const { size, color, x } = page.find("ONE");
  const [ground, left] = page.fills;
  assert.deepEqual([page.text, size, color, page.find("!").font.weight], ["ONE!", 22.5, "#123456", 700]);
  assert.deepEqual([ground.color, left.color], ["#00ff00", "#ff0000"]);
  assert.deepEqual([ground.width, ground.height, x - ground.x, 2 * ground.x + 168].map(Math.round), [
    168,
    63,
    9,
    596,
  ]);
  assert.deepEqual([second.text, Math.round(second.runs[0].right), warnings], ["two", 590, []]);
});

Deno.test("@page gives the paper, its margins and its numbers, unless the job does", async () => {
  const page =
    '<style>body { margin: 0 } @page { size: A5 landscape; margin: 1in; @bottom-right { content: counter(page) "/" counter(pages) } }</style>' +
    '<div>a</div><div style="break-before: page">b</div>';
  for (const { pages, texts } of [await html(page, { footer: undefined }), await drawn({ html: page })]) {
    assert.deepEqual([texts, pages.map(({ layout }) => Math.round(layout.height)), pages[1].runs[0].x], [
      ["a 1/2", "b 2/2"],
      [420, 420],
      72,
    ]);
  }
  const { texts, page: { layout } } = await html(page, { pageSize: "A3", footer: "own" });
  assert.deepEqual([texts[0], Math.round(layout.height)], ["a own", 842]);
});

Deno.test("tables have spans, repeat their head, and hold lists and tables", async () => {
  const { pages, page } = await html(
    `<table><tfoot><tr><td colspan=3>end</tfoot><thead><tr><th rowspan=2>a<th colspan=2>b<tr><th>c<th>d</thead>
    <tr><td><ul><li>e</ul><td><table><tr><td>f<td>g</table><td>h${"<tr><td>i<td>j<td>k".repeat(60)}</table>`,
  );
  assert.match(page.text, /^a b c d • e f g h i j k/);
  assert.match(pages[1].text, /^a b c d i j k .* end$/);
  assert.deepEqual([page.find("c").x, page.find("d").x], [page.find("j").x, page.find("k").x]);
  const [left, right] = (await html('<table style="display: block"><tr><td>a<td>b</table>')).page.runs;
  assert.equal(left.y, right.y);
});

Deno.test("a mail that is all in one cell still flows over pages", async () => {
  const inner = `<table><tr><td>side<td>${lines(200).replaceAll("\n", "<br>")}</table>`;
  const { texts, codes } = await html(`<table width=600 cellpadding=0 align=center><tr><td>${inner}</table>`);
  assert.deepEqual([texts.join(" "), codes], [`side ${lines(200).replaceAll("\n", " ")}`, []]);
});

Deno.test("CSS that we do not follow gives one warning, scripts never run, and all the text is printed", async () => {
  const { page, warnings, codes } = await html(
    `<p style="filter:blur(1px)">a</p><p style="writing-mode:vertical-rl">b</p>
    <script>document.write("ran")</script><noscript>f</noscript><a href="javascript:alert(1)">g</a>`,
  );
  assert.deepEqual([page.text, page.marks, codes], ["a b fg", [], ["ignored-css", "ignored-element"]]);
  assert.match(warnings[0].message, /: filter, writing-mode\./);
});

Deno.test("files are read from the document's folder and data URLs, and from nowhere else", () =>
  inFolder(async (folder) => {
    mkdirSync(`${folder}/site/css`, { recursive: true });
    copyFileSync(LOGO, `${folder}/secret.svg`);
    copyFileSync(LOGO, `${folder}/site/a logo.svg`);
    Deno.symlinkSync(`${folder}/secret.svg`, `${folder}/site/link.svg`);
    writeFileSync(`${folder}/site/css/look.css`, "p { color: #010203 }");
    const dot =
      'data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9" fill="%23abcdef"/></svg>';
    const refused = [
      "../secret.svg",
      `${folder}/secret.svg`,
      `file://${folder}/secret.svg`,
      "link.svg",
      "http://127.0.0.1:9/a.png",
    ];
    const images = ["a%20logo.svg", dot, ...refused, "absent.png"].map((src, at) =>
      `<img src='${src}' alt="alt${at} ">`
    );
    writeFileSync(`${folder}/site/page.html`, `<link rel=stylesheet href=css/look.css><p>${images.join("")}`);
    const { page, codes } = await printed(`${folder}/site/page.html`);
    assert.deepEqual([page.text, page.find("alt2").color], [
      "East Quay SHIP SUPPLIES alt2 alt3 alt4 alt5 alt6 alt7",
      "#010203",
    ]);
    assert.deepEqual(codes, [
      ...refused.slice(1).map(() => "refused-reference"),
      "missing-reference",
      "refused-reference",
    ]);
    assert.ok(page.fills.some(({ color }) => color === "#abcdef"));
    assert.deepEqual((await drawn({ markdown: "![x](a%20logo.svg)" })).codes, ["refused-reference"]);
    assert.deepEqual((await drawn({ markdown: "![x](a%20logo.svg)", folder: `${folder}/site` })).codes, []);
  }));

Deno.test("a page's own encoding is followed, and a page is known by its start", async () => {
  const bytes = Uint8Array.from(
    '<!DOCTYPE html><meta charset="windows-1250"><p>\xe8',
    (letter) => letter.charCodeAt(0),
  );
  assert.equal((await printed(bytes)).page.text, "č");
  assert.match((await printed(bytes, { inputType: "text" })).page.text, /^<!DOCTYPE/);
});

Deno.test("nesting past the limit is refused, and not cut short in silence", async () => {
  const depth = 5 * limits.nesting;
  await assert.rejects(markdown(`${">".repeat(depth)} deep`), { code: "limit-exceeded" });
  await assert.rejects(html(`${"<div>".repeat(depth)}deep`), { code: "limit-exceeded" });
  assert.equal((await markdown(`${">".repeat(60)} deep`)).page.text, "deep");
});

Deno.test("code is coloured by its suffix, in dark colours, with numbers and a mark where a line wraps", () =>
  inFolder(async (folder) => {
    const source = `def f():\n\treturn "<a>" + 1  # ${"long ".repeat(30)}\n\nend`;
    writeFileSync(`${folder}/a.py`, source);
    const { page } = await printed(`${folder}/a.py`, { lineNumbers: true });
    assert.equal(page.text, `1 def f(): 2 return "<a>" + 1 # ${"long ".repeat(30)}3 4 end`);
    assert.deepEqual([page.find("def").font.weight, page.find("#").font.style, page.strokes], [700, "italic", 2]);
    assert.ok(new Set(page.runs.map(({ color }) => color)).size > 4);
    assert.ok(page.runs.every(({ color }) => luminance(parseColor(color)) < 0.45));
    const plain = (await printed(`${folder}/a.py`, { inputType: "text" })).page;
    assert.deepEqual([new Set(plain.runs.map(({ color }) => color)).size, plain.strokes], [1, 0]);
  }));

Deno.test("a line of code that wraps goes on under its own indentation, unless that leaves little room", async () => {
  const startsOf = async (spaces) => {
    const { page } = await printed(bytesOf(`${" ".repeat(spaces)}${"long ".repeat(60)}`), { inputType: "code" });
    const { x, width } = page.layout.paintRect();
    assert.ok(page.runs.every(({ right }) => right <= x + width + 1e-6));
    return { x: page.runs[1].x, letter: page.runs[1].size * 0.602, width };
  };
  const [flush, indented, deep] = [await startsOf(0), await startsOf(8), await startsOf(70)];
  assert.equal(Math.round((indented.x - flush.x) / flush.letter), 8);
  assert.equal(Math.round(deep.x - flush.x), Math.round(flush.width / 3));
});

Deno.test("a long word of code starts on its own line, after any indentation", async () => {
  for (const spaces of [1, 8, 70, 200]) {
    const source = `a\n${" ".repeat(spaces)}${"x".repeat(120)} y`;
    const { page } = await printed(bytesOf(source), { inputType: "code" });
    assert.equal(page.text.replaceAll(" ", ""), source.replace(/\s/g, ""));
    if (spaces < 200) assert.ok(page.find("x").y - page.find("a").y < 2 * page.find("a").size, `${spaces} spaces`);
  }
});

Deno.test("text takes columns, and an option that no input can use gives a warning", async () => {
  const { pages, page } = await printed(bytesOf(lines(100)), { columns: 2 });
  assert.deepEqual([pages.length, page.find("line50").y], [1, page.find("line0").y]);
  assert.deepEqual((await printed(bytesOf("words"), { toc: true })).codes, ["unused-option"]);
});

Deno.test("a veil that is closed and fixed over the page paints nothing", async () => {
  const { page } = await html(
    'Text<div style="position:fixed;width:0;height:100%;overflow:hidden;background:black">Menu</div>',
  );
  assert.deepEqual([page.text, page.fills], ["Text", []]);
});

Deno.test("text that lies directly in a CSS table, a group of rows or a row gets a cell of its own", async () => {
  const { pages } = await html(
    '<div style="display:table">one <b>two</b> three<div style="display:table-row-group">four' +
      '<div style="display:table-row">five<div style="display:table-cell">six</div></div></div></div>',
  );
  const { runs } = pages[0];
  const lineOf = (word) => runs.find(({ text }) => text.includes(word))?.y;
  const [one, two, three, four, five, six] = ["one", "two", "three", "four", "five", "six"].map(lineOf);
  assert.ok(one === two && two === three && three < four && four < five && five === six);
});

Deno.test("a link's URL is encoded as CommonMark's renderers do it", async () => {
  const rest = fc.string({ unit: fc.constantFrom(..."aaZ9_./#?=&~-é% |^"), maxLength: 8 });
  const starts = fc.constantFrom("https://example.com/", "http://a-.b../", "https://bücher.example/");
  const urls = Array.from(
    await fc.sample(fc.tuple(starts, rest), { seed: 2, numRuns: 300 }),
    (parts) => `${parts.join("")}z`,
  );
  const { pages } = await drawn({ markdown: urls.map((url) => `[a](<${url}>)`).join("\n\n") });
  const library = markdownIt();
  assert.deepEqual(
    pages.flatMap(({ marks }) => marks.map(({ text }) => text)),
    urls.map((url) => library.normalizeLink(url)),
  );
});
