// Links, bookmarks and tags, as readers that we did not write see them.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { drawDocument, Picture, Printer, printFiles } from "platen";
import { inFolder } from "../support/folder.ts";
import { runTool, testWith, toolText } from "../support/tools.ts";
import { bytesOf, lines } from "./support.ts";

const TOOLS = ["qpdf", "pdfinfo"];

/** Each link with its page and its target, and each bookmark with its depth and its page. */
async function navigationOf(path) {
  await runTool("qpdf", ["--check", path]);
  const { pages, outlines, qpdf: [, objects] } = JSON.parse(await toolText("qpdf", ["--json", path]));
  const at = (value) => typeof value === "string" ? objects[`obj:${value}`].value : value;
  const numberOf = (reference) => pages.findIndex(({ object }) => object === reference) + 1;
  const links = pages.flatMap(({ object }, index) =>
    (at(at(object)["/Annots"]) ?? []).map(at).map((link) => {
      return {
        page: index + 1,
        to: link["/Dest"] ? numberOf(link["/Dest"][0]) : link["/A"]["/URI"].slice(2),
        rect: link["/Rect"],
      };
    })
  );
  const flat = (items, depth) =>
    items.flatMap((
      { title, destpageposfrom1, kids },
    ) => [`${depth}${title} ${destpageposfrom1}`, ...flat(kids, `${depth}-`)]);
  return { links, ways: links.map(({ page, to }) => `${page} ${to}`), outline: flat(outlines, "") };
}

async function paintLinked(options) {
  const printer = new Printer({ margins: 0, pageSize: { width: 200, height: 300 }, ...options });
  await printer.print(async (painter) => {
    for (const [index, title] of ["One", "Twö (2)", "Three", "Four"].entries()) {
      if (index > 0) await printer.newPage();
      painter.addBookmark({ x: 0, y: 10 }, title, index === 1 ? 2 : 1);
      painter.addAnchor({ x: 0, y: 0 }, `p${index + 1}`);
      if (index > 0) continue;
      painter.translate(10, 20);
      painter.addLink({ x: 0, y: 0, width: 50, height: 10 }, "#p4");
      painter.addLink({ x: 0, y: 20, width: 50, height: 10 }, "https://example.com/a (b)é");
    }
  });
}

testWith(
  TOOLS,
  "links and bookmarks survive ranges, copies, reversal, n-up and .platen files",
  () =>
    inFolder(async (folder) => {
      const output = `${folder}/out.pdf`;
      const stored = `${folder}/job.platen`;
      const url = "https://example.com/a%20(b)%C3%A9";
      await paintLinked({ output });
      const whole = await navigationOf(output);
      assert.deepEqual([whole.ways, whole.outline], [["1 4", `1 ${url}`], [
        "One 1",
        "-Twö (2) 2",
        "Three 3",
        "Four 4",
      ]]);
      assert.deepEqual(whole.links[0].rect, [10, 270, 60, 280]);
      await paintLinked({ output: stored });
      const after = async (options) => {
        await printFiles(stored, { output, ...options });
        return navigationOf(output);
      };
      assert.deepEqual(await after({}), whole);
      assert.deepEqual((await after({ colorMode: "gray", pdfVersion: "a-1b" })).ways, whole.ways);
      assert.deepEqual((await after({ pages: "1,4" })).ways, ["1 2", `1 ${url}`]);
      assert.deepEqual((await after({ pages: "1-2" })).ways, [`1 ${url}`]);
      assert.deepEqual((await after({ copies: 2 })).outline, whole.outline);
      assert.deepEqual((await after({ pageOrder: "last-page-first" })).outline, [
        "One 4",
        "-Twö (2) 3",
        "Three 2",
        "Four 1",
      ]);
      assert.deepEqual((await after({ booklet: true })).outline, ["One 1", "-Twö (2) 2", "Three 2", "Four 1"]);
      const { ways, outline, links: [{ rect }] } = await after({ nUp: 2 });
      assert.deepEqual([ways, outline], [["1 2", `1 ${url}`], ["One 1", "-Twö (2) 1", "Three 2", "Four 2"]]);
      assert.ok(rect[2] - rect[0] < 40);
    }),
);

Deno.test("marks are no ink", async () => {
  const picture = new Picture();
  await picture.print((painter) => painter.addLink({ x: 0, y: 0, width: 5, height: 5 }, "#a"));
  assert.ok(!picture.isNull);
  assert.equal(picture.boundingRect.width, 0);
});

testWith(
  TOOLS,
  "several files are one manual: one table of contents, and links that lead between them",
  () =>
    inFolder(async (folder) => {
      mkdirSync(`${folder}/docs`);
      writeFileSync(
        `${folder}/a.md`,
        "# A\n\n[there](docs/b.md#the-options) [here](#the-options) [away](c.md)\n\n## The options",
      );
      writeFileSync(
        `${folder}/docs/b.md`,
        `# B\n\n${lines(50).replaceAll("\n", "\n\n")}\n\n## The options\n\n[back](../a.md)`,
      );
      await printFiles([`${folder}/a.md`, `${folder}/docs/b.md`], { output: `${folder}/out.pdf`, toc: true });
      const { ways, outline } = await navigationOf(`${folder}/out.pdf`);
      assert.deepEqual(outline, ["Contents 1", "A 2", "-The options 2", "B 3", "-The options 4"]);
      assert.deepEqual(ways, ["1 2", "1 2", "1 3", "1 4", "2 4", "2 2", "4 2"]);
    }),
);

testWith(
  TOOLS,
  "a screen reader gets headings, lists, tables and alternative text in order, and no furniture",
  () =>
    inFolder(async (folder) => {
      const output = `${folder}/out.pdf`;
      const printer = new Printer({ output, footer: "foot", watermark: "mark", pageSize: "A6", language: "en-GB" });
      const dot =
        "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' width='9' height='9'%3E%3Ccircle r='5'/%3E%3C/svg%3E";
      await printer.print(async (painter) => {
        await drawDocument(printer, {
          markdown: `# Head\n\nsee [this](https://example.com)[^1]\n\n1. item\n\n|a|\n|-|\n${
            "|b|\n".repeat(30)
          }\n![A dot](<${dot}>)\n\n[^1]: note`,
        });
        painter.drawText({ x: 0, y: 300 }, "signed");
      });
      await runTool("qpdf", ["--check", output]);
      assert.match(await toolText("pdfinfo", [output]), /Tagged: +yes/);
      const tree = await toolText("pdfinfo", ["-struct-text", output]);
      const order = tree.match(/^ *(\w+|".*")/gm).map((line) => line.trim()).filter((word) => word !== "Object").join(
        " ",
      );
      const rows = ' TR TD "b"'.repeat(30);
      assert.equal(
        order,
        `Document H1 "Head" P "see " Link "this" Link "1" L LI Lbl "1." LBody P "item" Table TR TH "a"${rows} Note Lbl "1" P "note" Div Figure "" P "signed"`,
      );
      const file = readFileSync(output, "latin1");
      const hex = (text) =>
        `<feff${[...text].map((letter) => letter.charCodeAt(0).toString(16).padStart(4, "0")).join("")}>`;
      assert.ok(file.includes(`/Alt${hex("A dot")}`) && file.includes(`/Lang ${hex("en-GB")}`));
    }),
);

testWith(TOOLS, "a page's own language is the PDF's, and plain text stays untagged", () =>
  inFolder(async (folder) => {
    const output = `${folder}/out.pdf`;
    await printFiles(bytesOf('<html lang="de"><p>Tag'), { output });
    assert.match(readFileSync(output, "latin1"), /\/Lang <feff00640065>/);
    await printFiles(bytesOf("words"), { output, footer: "{page}" });
    assert.match(await toolText("pdfinfo", [output]), /Tagged: +no/);
  }));

testWith(
  TOOLS,
  "a link to #top leads to its file's start, unless the file has such an id",
  () =>
    inFolder(async (folder) => {
      const output = `${folder}/out.pdf`;
      const turn = '<p style="break-before: page">';
      writeFileSync(`${folder}/a.html`, `<p><a href="#top">on</a>${turn}<a id="top">here</a>`);
      writeFileSync(`${folder}/b.html`, `<p>start${turn}<a href="#TOP">back</a>`);
      const { warnings } = await printFiles([`${folder}/a.html`, `${folder}/b.html`], { output });
      assert.deepEqual([(await navigationOf(output)).ways, warnings], [["1 2", "4 3"], []]);
    }),
);

testWith(TOOLS, "no character of a link's URL can end its string", () =>
  inFolder(async (folder) => {
    const output = `${folder}/out.pdf`;
    const urls = ["https://example.com/a)>>/JS(b", "https://example.com/(", "https://example.com/\\n\\"];
    await new Printer({ output }).print((painter) => {
      for (const url of urls) painter.addLink({ x: 0, y: 0, width: 9, height: 9 }, url);
    });
    assert.deepEqual((await navigationOf(output)).links.map(({ to }) => to), urls);
  }));

testWith(
  TOOLS,
  "a link that wraps is one element, and a very long list goes on as a second",
  () =>
    inFolder(async (folder) => {
      const output = `${folder}/out.pdf`;
      const rolesOf = async (blocks) => {
        const printer = new Printer({ output, pageSize: "A6" });
        await printer.print(() => drawDocument(printer, { blocks }));
        return (await toolText("pdfinfo", ["-struct", output])).match(/^ *[A-Z]\w*/gm).map((line) => line.trim());
      };
      const wrapped = await rolesOf([
        ["see ", { text: "far ".repeat(900), link: "https://example.com" }, "too"],
        "next",
      ]);
      assert.deepEqual(wrapped.filter((role) => role !== "Object"), ["Document", "P", "Link", "P"]);
      const long = await rolesOf([{ type: "list", items: Array(4001).fill("a"), style: { size: 2 } }]);
      assert.deepEqual(["L", "LI", "P"].map((role) => long.filter((it) => it === role).length), [2, 4001, 4001]);
      // The last paragraph that fits stays one, though it goes on over a page.
      const full = await rolesOf([
        { type: "group", blocks: Array(3999).fill("a"), style: { size: 2 } },
        lines(60),
        "next",
      ]);
      assert.deepEqual(["Document", "P"].map((role) => full.filter((it) => it === role).length), [2, 4001]);
    }),
);
