// The files that documents and SVGs refer to: which are read, and that the job hears of each.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { relative } from "node:path";
import sharp from "sharp";
import { printFiles } from "platen";
import { inFolder } from "../support/folder.ts";
import { printed } from "../documents/support.ts";

const PNG = await sharp({ create: { width: 8, height: 8, channels: 3, background: "red" } }).png().toBuffer();
const svg = (inner) => `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40">${inner}</svg>`;

function write(folder, files) {
  mkdirSync(`${folder}/docs`, { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(`${folder}/${name}`, content);
}

Deno.test("a job hears of each file that a document or an SVG reads or looks for, and never replaces one", () =>
  inFolder(async (folder) => {
    write(folder, {
      "figure.png": PNG,
      "a.md": "![](figure.png) ![](gone.png)",
      "long.md": `![](figure.png)\n\n<!-- ${"x".repeat(40_000)} -->`,
      "a.html": '<link rel="stylesheet" href="docs/a.css"><p style="font-family:Own"><img src="figure.png">',
      "docs/a.css": '@import "b.css"; @font-face { font-family: Own; src: url(own.ttf) }',
      "docs/b.css": "p { color: red }",
      "a.svg": svg('<style>@import "docs/b.css";</style><image href="figure.png"/>'),
    });
    const expected = {
      "a.md": ["figure.png", "gone.png"],
      "long.md": ["figure.png"],
      "a.html": ["docs/a.css", "docs/b.css", "figure.png", "docs/own.ttf"],
      "a.svg": ["docs/b.css", "figure.png"],
    };
    for (const [name, others] of Object.entries(expected)) {
      const heard = [];
      const options = { output: `${folder}/figure.png`, resolution: 10, onRead: (path) => heard.push(path) };
      await assert.rejects(printFiles(`${folder}/${name}`, options), { code: "write-failed", message: /figure\.png/ });
      assert.deepEqual(heard.map((path) => relative(folder, path)), [name, ...others]);
      assert.deepEqual(readFileSync(`${folder}/figure.png`), PNG);
    }
  }));

Deno.test("files under the option folder are read too, and no others", () =>
  inFolder(async (outer) => {
    const folder = `${outer}/project`;
    write(folder, {
      "photo.png": PNG,
      "../secret.png": PNG,
      "docs/guide.md": "Guide ![](../photo.png)",
      "docs/guide.svg": svg('<image href="../photo.png"/>'),
      "docs/prying.md": "Guide ![](../../secret.png) ![](../link.png)",
    });
    symlinkSync(`${outer}/secret.png`, `${folder}/link.png`);
    const outcome = async (input, options) => {
      const { pages, warnings } = await printed(input, options);
      return [pages[0].images.length, ...warnings.map(({ code }) => code)];
    };
    for (const name of ["guide.md", "guide.svg"]) {
      assert.deepEqual(await outcome(`${folder}/docs/${name}`), [0, "refused-reference"]);
      assert.deepEqual(await outcome(`${folder}/docs/${name}`, { folder }), [1]);
      assert.deepEqual(await outcome(`${folder}/docs/${name}`, { folder: new URL(`file://${folder}/`) }), [1]);
    }
    assert.deepEqual(await outcome(`${folder}/docs/prying.md`, { folder }), [
      0,
      "refused-reference",
      "refused-reference",
    ]);
    assert.deepEqual(await outcome(Buffer.from("![](photo.png)"), { folder, inputType: "markdown" }), [1]);
  }));
