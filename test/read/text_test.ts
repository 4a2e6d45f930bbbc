import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { printFiles } from "platen";

/** Each page's runs of text, in the order painted. */
async function linesOf(input, options = {}) {
  const pages = [];
  const format = {
    mediaType: "text/plain",
    async *write(given) {
      for await (const page of given) {
        const lines = [];
        const drawGlyphs = (run) => void lines.push(run.text);
        await page.play({ fillPath() {}, drawImage() {}, drawGlyphs });
        pages.push(lines);
        yield new Uint8Array(1);
      }
    },
  };
  await printFiles(typeof input === "string" ? new TextEncoder().encode(input) : input, { format, ...options });
  return pages;
}

Deno.test("every kind of line end gives the same lines", async () => {
  for (const end of ["\n", "\r\n", "\r"]) {
    assert.deepEqual(await linesOf(`one${end}two${end}`), [["one", "two"]]);
  }
});

Deno.test("a form feed starts a page, and one at the end adds none", async () => {
  assert.deepEqual(await linesOf("one\n\f\ntwo\fthree\n\f"), [["one"], ["two"], ["three"]]);
  assert.deepEqual(await linesOf("one\f\ftwo"), [["one"], [], ["two"]]);
  assert.deepEqual(await linesOf("\fone"), [[], ["one"]]);
});

Deno.test("tabs reach the next multiple of eight columns, and a terminal's colours are left out", async () => {
  assert.deepEqual(await linesOf("a\tb\n12345678\tc\n\x1b[31mred\x1b[0m"), [["a       b", "12345678        c", "red"]]);
});

Deno.test("long text wraps and runs over pages without losing a word, also across its pieces", async () => {
  const words = Array.from({ length: 40_000 }, (_, index) => `wörd${index}`);
  const pages = await linesOf(words.map((word, index) => word + (index % 50 ? " " : "\r\n")).join(""));
  assert.ok(pages.length > 50);
  assert.deepEqual(pages.flat().join(" ").split(" "), words);
});

Deno.test("UTF-8, UTF-16 and Windows-1252 are told apart", async () => {
  const text = "Größe: 5 € “net”";
  const utf16 = (given) => Buffer.from(given, "utf16le");
  const saved = [
    Buffer.from(`\ufeff${text}`),
    utf16(`\ufeff${text}`),
    utf16(`\ufeff${text}`).swap16(),
    Buffer.from("Größe: 5 \x80 \x93net\x94", "latin1"),
  ];
  for (const bytes of saved) assert.deepEqual(await linesOf(bytes), [[text]]);
});

Deno.test("a binary file is refused", async () => {
  const bytes = Uint8Array.from({ length: 512 }, (_, index) => index * 7 % 256);
  await assert.rejects(linesOf(bytes), { code: "unsupported-input" });
});
