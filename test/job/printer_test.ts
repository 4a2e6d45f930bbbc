import assert from "node:assert/strict";
import { PageLayout, Picture, Printer, printFiles } from "platen";
import { archive } from "../../examples/custom-destination.ts";
import { zpl } from "../../examples/custom-format.ts";

const SMALL = { format: "urf", resolution: 50 };

Deno.test("the state follows the job", async () => {
  const printer = new Printer(SMALL);
  assert.equal(printer.state, "idle");
  await printer.begin();
  assert.equal(printer.state, "active");
  await printer.abort();
  assert.equal(printer.state, "aborted");
  await assert.rejects(printer.end(), { code: "aborted" });
  await printer.print(() => {});
  assert.equal(printer.state, "idle");
  printer.configure({ output: "/no/such/folder/a.urf" });
  await assert.rejects(printer.begin(), { code: "write-failed" });
  assert.equal(printer.state, "error");
});

Deno.test("a setting that cannot change during a job says so, and a layout changes from the next page on", async () => {
  const printer = new Printer(SMALL);
  const painter = await printer.begin();
  assert.throws(() => printer.configure({ copies: 2 }), {
    code: "already-active",
    message: /copies cannot be changed/,
  });
  await assert.rejects(printer.newPage({ copies: 2 }), { code: "invalid-option", message: /"copies"/ });
  await printer.newPage(new PageLayout({ pageSize: "Letter", orientation: "landscape", margins: "1in" }));
  await printer.newPage();
  assert.deepEqual(painter.bounds, { x: 0, y: 0, width: 648, height: 468 });
  assert.deepEqual(printer.paperRect("in"), { x: 0, y: 0, width: 11, height: 8.5 });
  assert.deepEqual(printer.pageRect("pixels"), { x: 50, y: 50, width: 450, height: 325 });
  assert.equal((await printer.end()).pages, 3);
});

Deno.test("margins are 10 mm, but 0 on a label", () => {
  assert.equal(new Printer().pageRect("mm").x.toFixed(6), "10.000000");
  assert.equal(new Printer({ pageSize: "4x6in" }).pageRect().x, 0);
});

Deno.test("a program can skip the pages that are out of range", async () => {
  const printer = new Printer({ ...SMALL, pages: "2,4-" });
  const included = [];
  await printer.print(async () => {
    for (; printer.pageNumber < 6; await printer.newPage()) included.push(printer.includesPage());
  });
  assert.deepEqual(included, [false, true, false, true, true]);
});

Deno.test("describe() gives the settled job, and isValid() whether there is one", async () => {
  const ps = await new Printer({
    output: "a.PS",
    copies: 2,
    resolution: "high",
    duplex: "book",
    orientation: "landscape",
  }).describe();
  assert.deepEqual(
    [ps.contentType, ps.makesCopies, ps.copies, ps.resolution, ps.duplex],
    ["application/postscript", true, 2, { x: 1200, y: 1200 }, "short-edge"],
  );
  assert.equal((await new Printer().describe()).contentType, "application/pdf");
  assert.equal(await new Printer({ output: "a.urf" }).isValid(), true);
  assert.equal(await new Printer({ output: "a.urf", resolution: { x: 300, y: 600 } }).isValid(), false);
  assert.equal((await new Printer({ output: "report.2026" }).describe()).contentType, "application/pdf");
  await assert.rejects(new Printer({ output: "a.docx" }).begin(), { code: "invalid-option", message: /suffix/ });
});

Deno.test("text beyond the paper gives one warning, which stops a strict job", async () => {
  const paint = (painter) =>
    [0, 1].forEach((line) => painter.drawText({ x: 540, y: 20 * line }, "Too far to the right"));
  const heard = [];
  const { warnings } = await new Printer({ ...SMALL, onWarning: (warning) => heard.push(warning) }).print(paint);
  assert.deepEqual(warnings.map(({ code, page }) => [code, page]), [["unprintable-area", 1]]);
  assert.deepEqual(heard, warnings);
  await assert.rejects(new Printer({ ...SMALL, strict: true }).print(paint), { code: "strict-warning" });
});

Deno.test("addPage() prints a picture in its own layout, and the painter adds to it", async () => {
  const layout = { pageSize: "A6", margins: 20 };
  const page = new Picture(layout);
  const box = { x: 0, y: 0, width: 50, height: 50 };
  await page.print((painter) => painter.fillRect(box, "red"));
  const added = new Printer(SMALL);
  const painted = new Printer({ ...SMALL, ...layout });
  const { bytes } = await added.print(async (painter) => {
    await added.addPage(page);
    painter.fillRect({ ...box, x: 25 }, "blue");
  });
  const expected = await painted.print((painter) => {
    painter.fillRect(box, "red");
    painter.fillRect({ ...box, x: 25 }, "blue");
  });
  assert.deepEqual(bytes, expected.bytes);
});

Deno.test("a custom format gets 1-bit rows", async () => {
  const printer = new Printer({ format: zpl, pageSize: "16x2pt", resolution: 72, colorMode: "mono" });
  const { bytes, contentType } = await printer.print((painter) =>
    painter.fillRect({ x: 0, y: 1, width: 4, height: 1 }, "black")
  );
  assert.equal(new TextDecoder().decode(bytes), "^XA^PW16^LL2\n^FO0,0^GFA,4,4,2,0000f000^FS\n^XZ\n");
  assert.equal(contentType, zpl.mediaType);
});

Deno.test("a custom destination settles the job, and gets nothing of one that fails", async () => {
  const folder = await Deno.makeTempDir();
  const printer = new Printer({ output: archive(folder), format: "png", copies: 3 });
  await assert.rejects(printer.print(() => Promise.reject(new Error("no data"))), /no data/);
  assert.deepEqual([...Deno.readDirSync(folder)], []);
  const { pages, contentType } = await printer.print(() => {});
  assert.deepEqual([pages, contentType, [...Deno.readDirSync(folder)].length], [1, "application/pdf", 1]);
  await Deno.remove(folder, { recursive: true });
});

Deno.test("a stream is aborted even if the job fails before it starts", async () => {
  const failures = [
    (output) => new Printer({ output, format: "urf", resolution: { x: 300, y: 600 } }).begin(),
    (output) => printFiles("no-such-file.txt", { output }),
  ];
  for (const fail of failures) {
    const { readable, writable } = new TransformStream();
    const error = await fail(writable).catch((error) => error);
    await assert.rejects(readable.getReader().read(), error);
  }
});
