import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { chmod, lstat, mkdir, open, readdir, readFile, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import process from "node:process";
import { AtomicFile } from "../../src/host/atomic-file.ts";
import { writeAll } from "../../src/host/file-system.ts";
import { inFolder } from "../support/folder.ts";
import { startProgram } from "./support.ts";

const ignore = process.platform === "win32";
const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
const failure = (message: RegExp) => ({ name: "OutputError", code: "write-failed", message });

async function save(path: string, text: string): Promise<void> {
  const file = await AtomicFile.open(path);
  await file.write(encode(text));
  await file.commit();
}

Deno.test("an AtomicFile replaces its target only at commit(), with writes in order", () =>
  inFolder(async (folder) => {
    const path = join(folder, "out.pdf");
    const listeners = process.listenerCount("exit");
    await writeFile(path, "old");
    const file = await AtomicFile.open(path);
    await Promise.all([file.write(encode("-ne").subarray(1)), file.write(encode("w")), file.close()]);
    assert.equal(await readFile(path, "utf8"), "old");
    await file.commit();
    await file.discard();
    assert.equal(await readFile(path, "utf8"), "new");
    assert.deepEqual(await readdir(folder), ["out.pdf"]);
    assert.equal(process.listenerCount("exit"), listeners);
  }));

Deno.test("a discarded AtomicFile leaves the folder as it was", () =>
  inFolder(async (folder) => {
    const path = join(folder, "out.pdf");
    await writeFile(path, "old");
    const file = await AtomicFile.open(path);
    await Promise.all([file.write(encode("new")), file.discard(), file.discard()]);
    await assert.rejects(file.write(encode("more")), failure(/already closed/));
    await assert.rejects(file.commit(), failure(/already closed/));
    assert.equal(await readFile(path, "utf8"), "old");
    assert.deepEqual(await readdir(folder), ["out.pdf"]);
  }));

Deno.test("an AtomicFile keeps the mode, and writes through links", { ignore }, () =>
  inFolder(async (folder) => {
    const target = join(folder, "x".repeat(250));
    const link = join(folder, "link");
    await symlink("x".repeat(250), link);
    await save(link, "first");
    await chmod(target, 0o662);
    await save(link, "second");
    assert.ok((await lstat(link)).isSymbolicLink());
    assert.equal((await lstat(target)).mode & 0o777, 0o662);
    assert.equal(await readFile(target, "utf8"), "second");
  }));

Deno.test(
  "an AtomicFile writes a pipe in place, and reports a reader that left",
  { ignore },
  () =>
    inFolder(async (folder) => {
      const path = join(folder, "pipe");
      execFileSync("mkfifo", [path]);
      const [text] = await Promise.all([readFile(path, "utf8"), save(path, "page")]);
      assert.equal(text, "page");
      assert.ok((await lstat(path)).isFIFO());

      const [reader, file] = await Promise.all([open(path), AtomicFile.open(path)]);
      await reader.close();
      await assert.rejects(file.write(new Uint8Array(2 ** 20)), failure(/the pipe was closed/));
      await assert.rejects(file.commit(), failure(/the pipe was closed/));
    }),
);

Deno.test("an AtomicFile says why it cannot be written", () =>
  inFolder(async (folder) => {
    await assert.rejects(AtomicFile.open(join(folder, "none", "a.pdf")), failure(/a\.pdf": its folder does not exist/));
    await assert.rejects(AtomicFile.open(folder), failure(/it is a folder/));
    await assert.rejects(AtomicFile.open(join(folder, "new/")), failure(/it is a folder/));
    const file = await AtomicFile.open(join(folder, "taken"));
    await mkdir(join(folder, "taken"));
    await assert.rejects(file.commit(), failure(/taken/));
    assert.deepEqual(await readdir(folder), ["taken"]);
  }));

Deno.test(
  "an AtomicFile respects write protection",
  { ignore: ignore || Deno.uid() === 0 },
  () =>
    inFolder(async (folder) => {
      await writeFile(join(folder, "kept"), "old", { mode: 0o444 });
      await assert.rejects(AtomicFile.open(join(folder, "kept")), failure(/permission is denied/));
    }),
);

Deno.test("writeAll() finishes short writes", async () => {
  const taken: number[] = [];
  const write = (bytes: Uint8Array) => {
    taken.push(bytes[0]);
    return Promise.resolve(1);
  };
  await writeAll({ write }, Uint8Array.of(1, 2, 3));
  assert.deepEqual(taken, [1, 2, 3]);
});

Deno.test("a process that ends before commit() leaves no file", async () => {
  for (const ending of ["", "process.exit(3)", "Deno.exit(3)"]) {
    await inFolder(async (folder) => {
      const code = `await (await AtomicFile.open("out.pdf")).close(); console.log("open"); ${ending}`;
      const { stdout } = await (await startProgram(folder, code)).output();
      assert.deepEqual(stdout, encode("open\n"));
      assert.deepEqual(await readdir(folder), ["main.js"], ending);
    });
  }
});

Deno.test(
  "writeStandardOutput() delivers every byte, and reports a reader that left",
  { ignore },
  () =>
    inFolder(async (folder) => {
      const code = `try {
      for (let i = 0; i < 20; i++) await writeStandardOutput(new Uint8Array(200000).fill(i));
    } catch (error) { console.error(error.code, error.message); }`;
      const whole = await (await startProgram(folder, code)).output();
      assert.equal(whole.stdout.length, 4e6);
      assert.ok(whole.stdout.every((byte, at) => byte === Math.floor(at / 200000)));
      assert.equal(whole.stderr.length, 0);

      const cut = await startProgram(folder, code);
      await cut.stdout.cancel();
      assert.match(
        await new Response(cut.stderr).text(),
        /^write-failed Cannot write to standard output: the pipe was/,
      );
      assert.equal((await cut.status).code, 0);
    }),
);
