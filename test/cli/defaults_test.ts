// What a job does when it is told little, and what it says of that which it is told in vain.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { PDFDocument } from "pdf-lib";
import { Printer, printFiles } from "platen";
import { Tag, values } from "../../src/send/ipp/message.ts";
import { bytesOf, printed } from "../documents/support.ts";
import { onePage, readWith, words } from "../pdf/support.ts";
import { platen } from "../support/cli.ts";
import { inFolder } from "../support/folder.ts";
import { mockPrinter } from "../support/mock-printer.ts";
import { testWith, toolText } from "../support/tools.ts";

const PDF = onePage(words("order"));
const ZPL = bytesOf("^XA^FO9,9^FDone^FS^XZ\r\n^XA^FO9,9^FD\xfc^FS^XZ\r\n");

Deno.test("on the command line, paper and language follow the locale where nothing else decides them", async () => {
  const made = async (env, input, ...flags) => {
    const { bytes } = await platen(["render", "-", "-o", "-", ...flags], {
      input,
      env: { LC_ALL: "", LANG: "", ...env },
    });
    const document = await PDFDocument.load(bytes);
    const language = [...document.catalog.entries()].find(([key]) => `${key}` === "/Lang")?.[1].decodeText();
    return [Math.round(document.getPage(0).getWidth()), language];
  };
  const american = { LC_ALL: "en_US.UTF-8" };
  const cases = [
    [[american, "a"], [612, "en-US"]],
    [[{ LANG: "de_DE.UTF-8@euro", LC_PAPER: "es_MX" }, "a"], [612, "de-DE"]],
    [[{ LC_ALL: "C.UTF-8", LANG: "en_US" }, "a"], [595, undefined]],
    [[american, "a", "--page-size", "A5", "--language", "fr"], [420, "fr"]],
    [[american, onePage("", { catalog: "/Lang(nl)" })], [300, "nl"]],
    [[american, '<!doctype html><html lang="de"><style>@page{size:A5}</style>a'], [420, "de"]],
  ];
  assert.deepEqual(await Promise.all(cases.map(([given]) => made(...given))), cases.map(([, expected]) => expected));
});

Deno.test("no file that a job reads is replaced, and on the command line it reads under the current folder", () =>
  inFolder(async (cwd) => {
    const figure = (await printFiles(bytesOf("a"), { format: "png", resolution: 9 })).bytes;
    const files = { "head.pdf": PDF, "figure.png": figure, "docs/a.md": "![](../figure.png)", "style.ps": "{}" };
    mkdirSync(`${cwd}/docs`);
    for (const [name, content] of Object.entries(files)) writeFileSync(`${cwd}/${name}`, content);
    const flags = ["--underlay head.pdf -o ./head.pdf", "-o figure.png", "--document-style style.ps -o style.ps"];
    for (const more of flags) {
      const { status, stderr } = await platen(["render", "docs/a.md", ...more.split(" ")], { cwd });
      assert.ok(status > 0 && /would be lost/.test(stderr), stderr);
    }
    for (const [name, content] of Object.entries(files)) {
      assert.deepEqual(readFileSync(`${cwd}/${name}`), Buffer.from(content));
    }
    assert.equal(readdirSync(cwd).length, 4);
  }));

Deno.test("a name's suffix must be that of a format, unless the format is given", () =>
  inFolder(async (folder) => {
    const write = (name, format) => printFiles(bytesOf("a"), { output: `${folder}/${name}`, format });
    for (const name of ["page.bmp", "a.parquet", "a.PDFF"]) {
      await assert.rejects(write(name), { code: "invalid-option" });
    }
    for (const [name, format] of [["a.bmp", "pdf"], ["invoice.2025"], ["lp0"], ["tmp.x81KqZ0aBc"]]) {
      await write(name, format);
    }
    assert.equal(readdirSync(folder).length, 4);
  }));

Deno.test("an option that does nothing is named", async () => {
  const named = async (input, options) =>
    (await printFiles(input, options)).warnings.map(({ code, message }) =>
      `${code} ${/option (\w+)/.exec(message)[1]}`
    );
  const idle = {
    tileOrder: "down-then-across",
    password: "a",
    binding: "right",
    sheet: 2,
    pagesWide: 1,
    toc: true,
    finishings: "staple",
  };
  for (const input of [bytesOf("a"), PDF]) {
    for (const [name, value] of Object.entries(idle)) {
      assert.deepEqual(await named(input, { [name]: value }), [`unused-option ${name}`]);
    }
  }
  assert.deepEqual(await named(PDF, { format: "ps", pdfVersion: "1.4" }), ["unused-option pdfVersion"]);
  assert.deepEqual(await named(PDF, { poster: "1x2", marks: false, annotations: "none", pdfVersion: "1.4" }), []);
  await assert.rejects(printFiles(PDF, { format: "ps", outputPassword: "a" }), { message: /cannot be locked/ });
});

Deno.test("a format that asks for bands of no known kind is refused", async () => {
  for (const request of [{ pixelFormat: "cmyk9" }, { encoding: "zip" }, { stripRows: 0 }]) {
    const format = { mediaType: "text/plain", raster: () => request, async *write() {} };
    await assert.rejects(new Printer({ format }).print(() => {}), {
      code: "invalid-option",
      message: new RegExp(Object.keys(request)[0]),
    });
  }
});

Deno.test("a header can name each page's file", () =>
  inFolder(async (folder) => {
    const paths = ["a.py", "b.txt"].map((name) => `${folder}/${name}`);
    for (const path of paths) writeFileSync(path, "x");
    const { pages } = await printed(paths, { header: "{title} {file}" });
    assert.deepEqual(pages.map(({ runs }) => runs.at(-1).text), ["a.py a.py", "a.py b.txt"]);
    const { page } = await printed(paths, { footer: "in {file}", nUp: 2 });
    assert.ok(page.find("in a.py") && page.find("in b.txt"));
  }));

testWith(
  [["sh", "-c", "fc-list | grep -q 'Noto Sans CJK SC'"]],
  "a header has the Han forms of the job's language",
  async () => {
    const headerIn = async (language) =>
      (await printFiles(bytesOf("a"), { header: "直", language, format: "png", resolution: 99 })).bytes;
    assert.notDeepEqual(await headerIn("zh-CN"), await headerIn("ja"));
  },
);

Deno.test("a ZPL file goes to a ZPL printer as it is, and nowhere else", async () => {
  const takes = (type) => ({
    attributes: { "document-format-supported": values(Tag.mimeMediaType, "image/urf", type) },
  });
  await using zebra = await mockPrinter(takes("application/vnd.zebra-zpl"));
  await using laser = await mockPrinter(takes("application/pdf"));
  const print = (options) => printFiles(ZPL, { inputType: "zpl", ...options });
  const { pages, warnings } = await print({ printer: zebra.uri });
  assert.deepEqual([pages, warnings, zebra.documents], [2, [], [ZPL]]);
  assert.deepEqual(Buffer.from((await print({ format: "zpl", copies: 2 })).bytes), Buffer.concat([ZPL, ZPL]));
  for (const options of [{ printer: laser.uri }, { format: "pdf" }, { format: "escpos" }]) {
    await assert.rejects(print(options), { code: "unsupported-input", message: /is ZPL/ });
  }
  await assert.rejects(print({ format: "zpl", footer: "a" }), { code: "invalid-option", message: /footer/ });
  assert.notDeepEqual((await printFiles(ZPL, { format: "zpl" })).bytes, ZPL);
  assert.deepEqual(laser.documents, []);
});

testWith(
  ["qpdf"],
  "a PDF is locked if any of its inputs was, or the environment has a password",
  () =>
    inFolder(async (cwd) => {
      writeFileSync(`${cwd}/open.pdf`, PDF);
      await toolText("qpdf", ["--encrypt", "secret", "owner", "256", "--", `${cwd}/open.pdf`, `${cwd}/locked.pdf`]);
      const render = async (args, env) => (await platen(["render", "-o", "-", ...args.split(" ")], { cwd, env })).bytes;
      const open = (pdf, password) => readWith(pdf, "qpdf", `--password=${password}`, "--show-encryption", "%");
      const merged = await render("open.pdf locked.pdf --password secret");
      assert.match(await open(merged, "secret"), /R = 6[^]*user password/);
      const stamped = await render("open.pdf --underlay locked.pdf --password secret --strict");
      assert.match(await open(stamped, "secret"), /R = 6[^]*user password/);
      assert.match(
        await open(await render("open.pdf", { PLATEN_OUTPUT_PASSWORD: "other" }), "other"),
        /R = 6[^]*user password/,
      );
      assert.match(await open(await render("locked.pdf --password secret --no-output-password"), ""), /not encrypted/);
      await using printer = await mockPrinter({
        attributes: { "document-format-supported": values(Tag.mimeMediaType, "application/pdf") },
      });
      await printFiles(`${cwd}/locked.pdf`, { password: "secret", printer: printer.uri });
      assert.match(await open(printer.documents[0], ""), /not encrypted/);
    }),
);
