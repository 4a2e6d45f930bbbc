// Documents that are made to be slow. What would hang is simply printed here, and what is cut off must lose nothing.
import assert from "node:assert/strict";
import { compile } from "css-select";
import { parse } from "css-what";
import * as fc from "fast-check";
import { drawDocument, Font, Printer, printFiles } from "platen";
import { childrenOf, elementsOf } from "../../src/base/xml/element.ts";
import { addPlaces, Selectors } from "../../src/read/css/selectors.ts";
import { readAsset } from "../../src/host/assets.ts";
import { OutOfTime, withDeadline } from "../../src/base/stop-flag.ts";
import { hereOrOnWorker, interruptibly } from "../../src/host/turn-guard.ts";
import { highlight } from "../../src/layout/blocks/highlight.ts";
import { toolText } from "../support/tools.ts";
import { bytesOf, drawn, lines, painted, printed, SMALL } from "./support.ts";

Deno.test("selectors match what css-select matches by itself", () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.record({
      name: fc.constantFrom("a", "b"),
      attributes: fc.constantFrom({}, { class: "x" }),
      children: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie("tree"), { minLength: 1, maxLength: 4 })),
    }),
  }));
  const combinator = fc.constantFrom(" ", " > ", " + ", " ~ ");
  const chain = (part) =>
    fc.tuple(part, fc.array(fc.tuple(combinator, part), { maxLength: 2 })).map((parts) => parts.flat(2).join(""));
  const formula = fc.constantFrom("odd", "even", "2", "n+2", "-n + 2", "3n-1", "+2n", "0n+1");
  const simple = fc.oneof(
    fc.constantFrom("a", "b", "*", ".x", "a.x"),
    fc.tuple(fc.constantFrom(":first", ":last", ":only"), fc.constantFrom("-child", "-of-type")).map((it) =>
      it.join("")
    ),
    fc.tuple(fc.constantFrom("child", "last-child", "of-type", "last-of-type"), formula)
      .map(([kind, counted]) => `a:nth-${kind}(${counted})`),
  );
  // With no combinator first, css-select lets :has() start from the element itself, which CSS does not.
  const holders = fc.constantFrom(":is(", ":not(", ":where(b, ", ":has(> ", ":has(+ ", ":has(~ ");
  const nested = fc.tuple(holders, chain(simple)).map(([start, inner]) => `${start}${inner})`);
  const property = fc.property(tree, chain(fc.oneof(simple, nested, fc.constant(":has(.x)"))), (body, selector) => {
    const root = JSON.parse(JSON.stringify({ name: "root", attributes: {}, children: [body] }));
    const all = elementsOf(root);
    const parentOf = (element) => all.find(({ children }) => children.includes(element)) ?? null;
    const adapter = {
      isTag: () => true,
      getAttributeValue: ({ attributes }, name) => attributes[name],
      getName: ({ name }) => name,
      getChildren: childrenOf,
      getParent: parentOf,
      getSiblings: (element) => parentOf(element)?.children ?? [element],
    };
    const theirs = compile(selector, { adapter, cacheResults: false });
    addPlaces(root);
    assert.deepEqual(all.map(new Selectors(false).testOf(parse(selector)[0])), all.map((it) => theirs(it)));
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});

Deno.test("a selector with many ways through a page is matched, in HTML and in SVG", async () => {
  const sheet = (box, leaf) =>
    `<style>.x ${`${box} `.repeat(9)}${leaf}, .x${`~${leaf}`.repeat(9)} { color: red; fill: red }
    ${`${box} `.repeat(9)}${leaf}:last-child { color: blue; fill: blue }</style>`;
  const within = (box, inner) => `<${box}>`.repeat(50) + inner.repeat(50) + `</${box}>`.repeat(50);
  const html = await drawn({ html: sheet("div", "p") + within("div", "<p>text</p>") });
  const colors = html.pages.flatMap(({ runs }) => runs.map(({ color }) => color));
  assert.deepEqual(colors.slice(-2), ["#000000", "#0000ff"]);
  const shapes = within("g", '<rect width="9" height="9"/>');
  const svg = await printed(bytesOf(`<svg xmlns="http://www.w3.org/2000/svg">${sheet("g", "rect")}${shapes}</svg>`));
  assert.deepEqual(svg.page.fills.slice(-2).map(({ color }) => color), ["#000000", "#0000ff"]);
});

Deno.test("a very long line of code stays plain, and the lines around it are coloured", () => {
  const long = `int ${"a".repeat(300_000)}`;
  const spans = highlight(`int b;\n${long}\nreturn 0;`, "c");
  assert.deepEqual(spans.flatMap((span) => span.text ?? []), ["int", "return", "0"]);
  assert.ok(spans.includes(long));
});

Deno.test("a call that never returns is cut off, and the rest comes from elsewhere", async () => {
  const endless = () => /(a+)+b/.test("a".repeat(99));
  assert.throws(() => withDeadline(5, () => interruptibly(endless)), OutOfTime);
  async function* here() {
    yield "here";
    interruptibly(endless, 5);
  }
  assert.deepEqual(await Array.fromAsync(hereOrOnWorker(here, () => ["again", "aside"])), ["here", "aside"]);
});

Deno.test("a call that ends just as its time does is done or cut off, and the process lives", async () => {
  const script = `
    import { interruptibly } from "${new URL("../../src/host/turn-guard.ts", import.meta.url)}";
    for (let round = 0; round < 12; round++) {
      const end = performance.now() + 1 + round / 30;
      try {
        interruptibly(() => { while (performance.now() < end); }, 1);
      } catch {}
      await new Promise((resolve) => setTimeout(resolve));
    }
    console.log("alive");`;
  assert.equal(await toolText(Deno.execPath(), ["eval", script]), "alive\n");
});

/** Runs a job with a clock that leaps an hour at each reading once `isLate` says so, as if each step were slow. */
async function withSlowSteps(isLate, job) {
  const { now } = performance;
  let leaps = 0;
  performance.now = () => now.call(performance) + (isLate() ? ++leaps : leaps) * 3.6e6;
  try {
    return await job();
  } finally {
    delete performance.now;
    assert.ok(leaps > 0);
  }
}

Deno.test("a document that moves to a side thread has the same pages, links and warnings", async () => {
  const font = await Font.load(readAsset("dejavu-fonts-ttf/ttf/DejaVuSerif.ttf"));
  const markdown = `# Title\n\n[down](#end) ![gone](gone.png)\n\n${lines(40).replaceAll("\n", "\n\n")}\n\n## End`;
  const summary = ({ pages, codes }) => ({
    codes,
    runs: pages.map(({ runs }) =>
      runs.map(({ text, x, y, font, tag }) => [text, x.toFixed(3), y.toFixed(3), font.family, tag])
    ),
    marks: pages.map(({ marks }) => marks.map(({ kind, text, detail }) => [kind, text, detail])),
  });
  const onPrinter = (onProgress) =>
    painted(async (printer, painter) => {
      painter.translate(10, 30);
      onProgress?.(() => printer.pageNumber);
      const { pages, bottom } = await drawDocument(printer, { markdown, style: { font } });
      painter.drawText({ x: 0, y: bottom }, `after ${pages}`);
    }, SMALL);
  const expected = summary(await onPrinter());
  for (const lastHere of [0, 2]) {
    let pageNumber = () => 0;
    const moved = await withSlowSteps(() => pageNumber() > lastHere, () =>
      onPrinter((get) => {
        pageNumber = get;
      }));
    assert.deepEqual(summary(moved), expected);
  }
  const asFile = () => printed(bytesOf(markdown), { ...SMALL, inputType: "markdown", documentStyle: { font } });
  assert.deepEqual(summary(await withSlowSteps(() => true, asFile)), summary(await asFile()));
});

Deno.test("a document that takes very long is stopped by its signal", async () => {
  const html = `<style>i::before { content: "${"a ".repeat(7000)}" }</style>${"<i></i>".repeat(2000)}`;
  await assert.rejects(printFiles(bytesOf(html), { inputType: "html", signal: AbortSignal.timeout(500) }), {
    code: "aborted",
  });
  const printer = new Printer({ signal: AbortSignal.timeout(500) });
  await assert.rejects(printer.print(() => drawDocument(printer, { html })), { code: "aborted" });
});

Deno.test("a short document that would swell without bound is refused with the cause", async () => {
  const refuses = (document, message) => assert.rejects(drawn(document), { code: "limit-exceeded", message });
  const open = Array.from({ length: 150 }, (_, at) => `<b id=${at}>`).join("");
  await refuses({ html: `<p>${open}${"<p>a".repeat(2000)}` }, /Close its formatting tags/);
  await refuses({ html: `<table><tr>${"<td colspan=1000>".repeat(17)}` }, /16384 columns/);
});
