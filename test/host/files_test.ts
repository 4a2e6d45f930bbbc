import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describeSource, readSource, toPath } from "../../src/host/files.ts";
import { inFolder } from "../support/folder.ts";

Deno.test("readSource() reads a path or a file URL into a plain array of its own", () =>
  inFolder(async (folder) => {
    const path = join(folder, "a b#.bin");
    await writeFile(path, "abc");
    for (const source of [path, pathToFileURL(path), pathToFileURL(path).href]) {
      const bytes = await readSource(source, "font");
      assert.deepEqual(bytes, Uint8Array.of(97, 98, 99));
      assert.equal(bytes.buffer.byteLength, 3);
      assert.equal(describeSource(source), `"${path}"`);
    }
  }));

Deno.test("readSource() copies a caller's bytes at once", async () => {
  const given = Buffer.from([1, 2]);
  const reading = readSource(given, "font");
  given.fill(0);
  assert.deepEqual(await reading, Uint8Array.of(1, 2));
  assert.equal(describeSource(given), "given as 2 bytes");
});

Deno.test("readSource() says why it cannot read", () =>
  inFolder(async (folder) => {
    const cases = [
      [join(folder, "none.ttf"), /the font ".*none\.ttf": there is no such file/],
      [folder, /it is a folder/],
      [new URL("https://example.invalid/a.ttf"), /is not a file URL/],
      ["https://example.invalid/a.ttf", /is not a file URL/],
      [7 as never, /Give a path, a file URL or a Uint8Array/],
    ] as const;
    for (const [source, message] of cases) {
      await assert.rejects(readSource(source, "font"), { name: "InputError", code: "unreadable-file", message });
    }
  }));

Deno.test("toPath() leaves paths with colons alone", () => {
  for (const path of ["C:\\a.png", "C://a.png", "scan:1.png"]) assert.equal(toPath(path), path);
});
