import assert from "node:assert/strict";
import { printFiles } from "platen";
import { platen } from "../support/cli.ts";

Deno.test("render reads standard input, and writes what printFiles does to standard output", async () => {
  const flags = ["--format", "pwg", "-r", "100x200", "--page-size", "A6", "--margins", "5mm,1cm", "--no-antialias"];
  const { status, bytes, stderr } = await platen(["render", "-", "-o", "-", ...flags], { input: "one\ftwo" });
  assert.deepEqual([status, stderr], [0, ""]);
  const expected = await printFiles(new TextEncoder().encode("one\ftwo"), {
    format: "pwg",
    resolution: { x: 100, y: 200 },
    pageSize: "A6",
    margins: { top: "5mm", right: "1cm", bottom: "5mm", left: "1cm" },
    antialias: false,
  });
  assert.equal(expected.pages, 2);
  assert.deepEqual(bytes, expected.bytes);
});

Deno.test("render numbers the files of a one-page format, and leaves none if it cannot", async () => {
  const cwd = await Deno.makeTempDir();
  const names = () => Array.from(Deno.readDirSync(cwd), ({ name }) => name).sort();
  const refused = await platen(["render", "-", "-o", "page.png", "-r", "30"], { input: "a\fb", cwd });
  assert.equal(refused.status, 1);
  assert.match(refused.stderr, /%d/);
  assert.deepEqual(names(), []);
  const done = await platen(["render", "-", "-o", "page-%02d.png", "-r", "30"], { input: "a\fb", cwd });
  assert.equal(done.stdout, "Wrote 2 pages to page-%02d.png\n");
  assert.deepEqual(names(), ["page-01.png", "page-02.png"]);
  await Deno.remove(cwd, { recursive: true });
});

Deno.test("wrong usage exits with 2 and failed work with 1, each naming the cause", async () => {
  const cases = [
    [["render", "a.txt"], 2, /-o FILE/],
    [["render", "a.txt", "-o", "a.pwg", "--colour-mode", "gray"], 2, /no flag --colour-mode.*--color-mode/],
    [["render", "a.txt", "-o", "a.pwg", "--page-size", "A44"], 2, /"A44" is not a page size/],
    [["rendr"], 2, /no command "rendr"/],
    [["render", "no-such-file.txt", "-o", "a.pwg"], 1, /no-such-file.txt.*no such file/],
  ];
  await Promise.all(cases.map(async ([args, status, message]) => {
    const result = await platen(args);
    assert.equal(result.status, status, result.stderr);
    assert.match(result.stderr, message);
    assert.equal(result.stdout, "");
  }));
});

Deno.test("--help shows examples and the flags", async () => {
  const { status, stdout } = await platen(["render", "--help"]);
  assert.equal(status, 0);
  assert.match(stdout, /Examples:\n {2}platen render [^]*--resolution DPI/);
});
