// Where a job's bytes come from and go to.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { PassThrough, Readable, Writable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { printFiles } from "platen";
import { platen } from "../support/cli.ts";
import { inFolder } from "../support/folder.ts";
import { assertSameBytes } from "../support/raster.ts";

const SMALL = { format: "png", resolution: 20 };

Deno.test("a job does not replace its input, however that is spelled", () =>
  inFolder(async (folder) => {
    const input = `${folder}/1.png`;
    await printFiles(Buffer.from("x"), { ...SMALL, output: input });
    const before = fs.readFileSync(input);
    fs.symlinkSync(input, `${folder}/soft.png`);
    fs.linkSync(input, `${folder}/hard.png`);
    for (const name of ["1.png", "./1.png", "soft.png", "hard.png", "%d.png"]) {
      await assert.rejects(printFiles(input, { output: `${folder}/${name}` }), { message: /it is the input/ });
    }
    assert.deepEqual(fs.readFileSync(input), before);
    assert.deepEqual(fs.readdirSync(folder).sort(), ["1.png", "hard.png", "soft.png"]);
  }));

Deno.test("only the name of a one-page format's file is numbered", () =>
  inFolder(async (root) => {
    const folder = `${root}/100%done-%d`;
    fs.mkdirSync(folder);
    const names = {
      "one.png": "one.png",
      "50%discount.png": "50%discount.png",
      "100%%-%02d.png": "100%-01.png",
      "a%%d.png": "a%d.png",
      "p%d_x.png": "p1_x.png",
      "all-%d.pdf": "all-%d.pdf",
    };
    for (const name of Object.keys(names)) {
      await printFiles(Buffer.from("x"), { resolution: 20, output: `${folder}/${name}` });
    }
    assert.deepEqual(fs.readdirSync(folder).sort(), Object.values(names).sort());
  }));

Deno.test("Node's streams and an ArrayBuffer serve as input and output", () =>
  inFolder(async (folder) => {
    const text = new TextEncoder().encode("Grüße");
    const { bytes } = await printFiles(text, SMALL);
    for (const input of [text.slice().buffer, Readable.from([text]), Readable.from(["Grü", "ße"])]) {
      assertSameBytes((await printFiles(input, SMALL)).bytes, bytes);
    }
    await printFiles(text, { ...SMALL, output: fs.createWriteStream(`${folder}/a`) });
    assertSameBytes(fs.readFileSync(`${folder}/a`), bytes);
    const output = new PassThrough();
    assertSameBytes((await Promise.all([buffer(output), printFiles(text, { ...SMALL, output })]))[0], bytes);

    const full = new Writable({ write: (_bytes, _encoding, done) => done(new Error("no room")) });
    await assert.rejects(printFiles(text, { ...SMALL, output: full }), { code: "write-failed", message: /no room/ });
    const unused = new PassThrough();
    await assert.rejects(printFiles(`${folder}/missing`, { output: unused }), { code: "unreadable-file" });
    assert.ok(unused.destroyed);
  }));

Deno.test("a decimal comma in the margins is named", async () => {
  const render = (margins) => platen(["render", "-", "-o", "-", "-f", "pdf", "--margins", margins], { input: "x" });
  for (const margins of ["1,5cm", "0,5in", "2cm 1,5cm"]) {
    assert.match((await render(margins)).stderr, /a comma separates/);
  }
  for (const margins of ["1cm,5cm", "0,10mm", "10,20,10,20"]) assert.equal((await render(margins)).status, 0, margins);
});
