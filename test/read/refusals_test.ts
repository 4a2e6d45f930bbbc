// Inputs whose pages would be useless are refused.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync, writeFileSync } from "node:fs";
import { printFiles } from "platen";
import { printed } from "../documents/support.ts";
import { inFolder } from "../support/folder.ts";

const MAIL = "From: a@example.com\nSubject: Bill\nMIME-Version: 1.0\nContent-Transfer-Encoding: base64\n\nUGxlYXNl\n";

function saved(folder, name, content) {
  writeFileSync(`${folder}/${name}`, content);
  return `${folder}/${name}`;
}

Deno.test("an input with nothing to print is an error, and nothing is written", () =>
  inFolder(async (folder) => {
    const empties = {
      "a.txt": "",
      "b.txt": " \n\t\n\f\f\x1b[0m\n",
      "c.txt": "\ufeff",
      "a.csv": ",,\n,,\n",
      "a.md": "<!-- to do -->\n",
      "a.html": "<!doctype html><title>App</title><div id=root></div><script>start()</script>",
      "a.py": "\n",
    };
    const output = `${folder}/out.pdf`;
    const paths = Object.entries(empties).map(([name, content]) => saved(folder, name, content));
    for (const input of [...paths, paths, new Uint8Array(), new Blob([]).stream()]) {
      await assert.rejects(printFiles(input, { output, footer: "{page}" }), {
        name: "InputError",
        code: "empty-input",
      });
    }
    for (const options of [{ toc: true }, { lineNumbers: true }]) {
      await assert.rejects(printFiles(paths, { output, ...options }), { code: "empty-input" });
    }
    await assert.rejects(printFiles(`${folder}/a.md`, { output, toc: true }), { code: "empty-input" });
    assert.ok(!existsSync(output));
  }));

Deno.test("an empty file among others takes no page, and is named", () =>
  inFolder(async (folder) => {
    const files = [saved(folder, "__init__.py", ""), saved(folder, "a.py", "pass"), saved(folder, "b.txt", "\n")];
    const { pages, warnings } = await printFiles(files);
    assert.equal(pages, 1);
    assert.deepEqual(warnings.map(({ code, message }) => [code, /\w+\.\w+/.exec(message.split("/").at(-1))[0]]), [
      ["empty-input", "__init__.py"],
      ["empty-input", "b.txt"],
    ]);
  }));

Deno.test("an e-mail is known by its name or its header, and a memo is not", () =>
  inFolder(async (folder) => {
    const mails = [saved(folder, "a.eml", "Subject: Hi\n\nHi"), Buffer.from(MAIL), Buffer.from(`From a Mon\n${MAIL}`)];
    for (const mail of mails) {
      assert.notEqual((await printed(mail)).page.runs[0].font.family, "DejaVu Sans Mono");
      assert.equal((await printed(mail, { inputType: "text" })).page.runs[0].font.family, "DejaVu Sans Mono");
    }
    const texts = [Buffer.from("From: Ann\nTo: Bo\nSubject: Lunch\n\nAt noon."), saved(folder, "a.patch", MAIL)];
    for (const text of texts) assert.equal((await printed(text)).page.runs[0].font.family, "DejaVu Sans Mono");
  }));

Deno.test("an Outlook message is called one, even with a workbook attached", () =>
  inFolder(async (folder) => {
    const container = (...streams) =>
      Buffer.concat([
        Buffer.from("d0cf11e0a1b11ae1", "hex"),
        Buffer.alloc(504),
        Buffer.from(streams.join("\0"), "utf16le"),
      ]);
    for (const input of [container("Workbook", "__substg1.0_0037001F"), saved(folder, "a.msg", container())]) {
      await assert.rejects(printFiles(input), { code: "unsupported-input", message: /an Outlook message/ });
    }
  }));

Deno.test("ZPL is known by its suffix or by inputType, and is not drawn as text", () =>
  inFolder(async (folder) => {
    const zpl = Buffer.from("^XA^FO20,20^FDHello^FS^XZ");
    const path = saved(folder, "label.ZPL", zpl);
    await assert.rejects(printFiles(path), { code: "unsupported-input", message: /is ZPL/ });
    await assert.rejects(printFiles(zpl, { inputType: "zpl" }), { code: "unsupported-input", message: /is ZPL/ });
    assert.equal((await printFiles(zpl)).pages, 1);
    assert.equal((await printFiles(path, { inputType: "text" })).pages, 1);
  }));
