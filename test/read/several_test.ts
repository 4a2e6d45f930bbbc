// A job of several files tells them apart.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import sharp from "sharp";
import { printFiles } from "platen";
import { lines, printed } from "../documents/support.ts";
import { inFolder } from "../support/folder.ts";
import { testWith, toolText } from "../support/tools.ts";

async function filesIn(folder) {
  const files = {
    "a.py": lines(100),
    "empty.py": "",
    "lib/a.py": "pass",
    "guide.md": "# Guide\n\n## Start\n\nWords",
    "notes.md": "Words\n\n## Later",
    "stock.csv": "part,count\nbolt,1\n",
    "photo.png": await sharp({ create: { width: 8, height: 8, channels: 3, background: "red" } }).png().toBuffer(),
    "letter.pdf": (await printFiles(new TextEncoder().encode("Dear Ann"))).bytes,
  };
  mkdirSync(`${folder}/src/lib`, { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(`${folder}/src/${name}`, content);
  return Object.keys(files).map((name) => `${folder}/src/${name}`);
}

testWith(
  [["mutool", "-v"]],
  "each file gets a bookmark, unless it opens with a title",
  () =>
    inFolder(async (folder) => {
      const output = `${folder}/out.pdf`;
      await printFiles(await filesIn(folder), { output });
      const outline = await toolText("mutool", ["show", output, "outline"]);
      assert.deepEqual(
        Array.from(outline.matchAll(/\t(\t*)"(.*)"\t#page=(\d+)/g), (found) => found.slice(1).join(" ")),
        [
          " src/a.py 1",
          " lib/a.py 3",
          " Guide 4",
          "\t Start 4",
          " notes.md 5",
          "\t Later 5",
          " stock.csv 6",
          " photo.png 7",
          " letter.pdf 8",
        ],
      );
    }),
);

Deno.test("the contents have a line for each file, which leads to a page of that number", () =>
  inFolder(async (folder) => {
    const { pages, texts, codes } = await printed(await filesIn(folder), { toc: true });
    assert.equal(
      texts[0],
      "Contents src/a.py 2 lib/a.py 4 Guide 5 Start 5 notes.md 6 Later 6 stock.csv 7 photo.png 8 letter.pdf 9 1",
    );
    assert.deepEqual(texts.slice(3, 7), ["pass 4", "Guide Start Words 5", "Words Later 6", "part count bolt 1 7"]);
    const pageOf = ({ detail }) => 1 + pages.findIndex(({ marks }) => marks.some(({ text }) => text === detail));
    assert.deepEqual(pages[0].marks.filter(({ kind }) => kind === "link").map(pageOf), [2, 4, 5, 5, 6, 6, 7, 8, 9]);
    assert.deepEqual(codes, ["empty-input"]);
  }));
