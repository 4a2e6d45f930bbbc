// The preview's page, in a browser.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createServer } from "node:net";
import { describeFiles, printFiles } from "platen";
import { Tag, values } from "../../src/send/ipp/message.ts";
import { listen, mockPrinter } from "../support/mock-printer.ts";
import { browser, counted, fill, inShell, numberedPages, painted, preview, save } from "../support/preview.ts";
import { testWith } from "../support/tools.ts";
import { box, GOLD } from "../inks/support.ts";
import { pixelsOf } from "../support/look.ts";
import { printPages } from "../support/raster.ts";

const test = (name, fn) => testWith(["chromium"], name, fn);
const shows = (page, caption) => page.locator("figcaption").getByText(caption, { exact: true }).waitFor();

test("the controls change the sheets and the command, and the buttons save and print", async () => {
  const sides = ["top", "right", "bottom", "left"];
  const attributes = {
    ...Object.fromEntries(sides.map((side) => [`media-${side}-margin-supported`, values(Tag.integer, 500)])),
    "sides-supported": values(Tag.keyword, "one-sided", "two-sided-long-edge"),
  };
  await using printer = await mockPrinter({ attributes });
  await using server = await preview(numberedPages(1000), ["-d", printer.uri]);
  await using chromium = await browser();
  const page = await chromium.open(server.url);
  await counted(page, 1000);
  assert.ok(await page.locator("#thumbnails img").count() < 10);
  assert.ok(await page.locator(".unprintable").evaluate((margin) => margin.clientTop) > 5);
  await page.click("#dots");
  await page.locator(".sheet.dots img[src]").first().waitFor();

  await page.click("#whole");
  await fill(page, "pages", "1-3");
  await page.selectOption("[name=orientation]", "landscape");
  await page.selectOption("[name=duplex]", "long-edge");
  await shows(page, "Page 2, back");
  await counted(page, 4);
  const { width, height } = await page.locator(".sheet").first().boundingBox();
  assert.ok(width > height);
  const flags = `--orientation landscape --duplex long-edge --pages 1-3 --printer ${printer.uri}`;
  assert.equal(await page.textContent("#command"), `platen print '<b>it'\\''s.txt' ${flags}`);
  assert.match((await save(page)).text, /^%PDF[^]*\/Count 4/);
  await page.click("#print");
  await page.getByText("Sent 4 pages").waitFor();
  assert.equal(printer.documents.length, 1);
});

test("the sheets follow the file, a second tab, and what was typed before Save", async () => {
  await using server = await preview(numberedPages(2), [], { name: "report.txt" });
  await using chromium = await browser();
  const page = await chromium.open(server.url);
  await Deno.writeTextFile(server.file, numberedPages(2000));
  await counted(page, 2000);

  await page.fill("[name=pages]", "5-7");
  const saved = await save(page);
  assert.equal(saved.name, "report.pdf");
  assert.match(saved.text, /\/Count 3\b/);

  await fill(await chromium.open(server.url), "pages", "1-9");
  await counted(page, 9);
  assert.equal(await page.inputValue("[name=pages]"), "1-9");

  page.on("download", () => assert.fail("It saved."));
  await page.fill("[name=pages]", "x");
  await page.click("#save");
  await page.getByText("Not saved.").waitFor();
  await fill(page, "pages", "1");
  await counted(page, 1);
  await Deno.remove(server.file);
  await page.getByText("there is no such file").waitFor();
  await page.click("#save");
  await page.getByText(/Not saved\..*no such file/).waitFor();
});

test("only the newest change counts, and one that hangs says so and blocks no other", async () => {
  const sockets = [];
  const silent = createServer((socket) => sockets.push(socket.on("error", () => {})));
  const port = await listen(silent);
  try {
    await using server = await preview(numberedPages(3000));
    await using chromium = await browser();
    const page = await chromium.open(server.url);
    await fill(page, "pages", "9000");
    await fill(page, "pages", "2-3");
    await counted(page, 2);
    await fill(page, "printer", `ipp://127.0.0.1:${port}/`);
    await page.getByText("Making the sheets…").waitFor();
    await fill(page, "printer", "");
    await fill(page, "pages", "2-6");
    await counted(page, 5);
    assert.equal(await page.locator(".refusal").count(), 0);
    assert.equal(await page.textContent("#message"), "");
    await painted(page);

    await server[Symbol.asyncDispose]();
    await page.getByText(/The preview has stopped.*run: platen preview /).waitFor();
    assert.ok(await page.isDisabled("[name=pages]"));
    await painted(page);
  } finally {
    sockets.forEach((socket) => socket.destroy());
    await new Promise((resolve) => silent.close(resolve));
  }
});

test("in a small window the sheet, the buttons and each message are on the screen", async () => {
  await using server = await preview(numberedPages(3));
  await using chromium = await browser();
  for (const [width, height] of [[400, 700], [360, 560], [760, 400]]) {
    const page = await chromium.open(server.url, { width, height });
    await fill(page, "copies", "0");
    await page.getByText("“Copies” cannot be 0").waitFor();
    for (const selector of [".sheet", "#save", "#print", "#dots", "#number", ".refusal", "[name=copies]"]) {
      const box = await page.locator(selector).boundingBox();
      const isInside = box.x >= 0 && box.y >= 0 && box.x + box.width <= width && box.y + box.height <= height;
      assert.ok(isInside && box.height > (selector === ".sheet" ? 120 : 10), `${selector} at ${width}`);
    }
    assert.equal(await page.locator("label:has([name=copies]) + .refusal").count(), 1);
  }
});

test("pages turn and pan as in a browser's own preview, and what is in view loads first", async () => {
  await using server = await preview(numberedPages(3000));
  await using chromium = await browser();
  const page = await chromium.open(server.url);
  await page.fill("#number", "2900");
  await page.press("#number", "Enter");
  await shows(page, "Page 2900");
  await page.selectOption("[name=color-mode]", "gray");
  await page.getByText("--color-mode gray").waitFor();
  await counted(page, 3000);
  await shows(page, "Page 2900");

  await page.click("#command");
  await page.waitForResponse(/state/);
  await page.waitForResponse(/state/);
  assert.match(await page.evaluate(() => `${getSelection()}`), /^platen render/);

  await page.press("#view", "PageDown");
  await shows(page, "Page 2901");
  await page.hover(".sheet");
  await page.mouse.wheel(0, 100);
  await shows(page, "Page 2902");
  await page.press("#view", "Home");
  await shows(page, "Page 1");
  await painted(page);

  const asked = [];
  const gate = Promise.withResolvers();
  await page.route(/tile\?/, async (route) => {
    asked.push(Number(/sheet=(\d+)/.exec(route.request().url())[1]));
    await gate.promise;
    await route.continue().catch(() => {});
  });
  await page.press("#view", "End");
  await shows(page, "Page 3000");
  assert.equal(await page.locator(".sheet").evaluate((it) => getComputedStyle(it, "::before").content), '"Loading…"');
  gate.resolve();
  await painted(page);
  assert.ok(asked.filter((sheet) => sheet < 2990).length <= 3, `${asked}`);
  await page.press("#strip", "Tab");
  assert.equal(await page.evaluate(() => document.activeElement.id), "number");

  await page.click("#dots");
  const before = await page.locator("#view").evaluate((view) => view.scrollLeft);
  await page.mouse.move(800, 400);
  await page.mouse.down();
  await page.mouse.move(700, 400, { steps: 4 });
  assert.equal(await page.locator("#view").evaluate((view) => view.scrollLeft), before + 100);
});

const LABELS = ["--stock", "2x1in", "--template", "{name}\\n{qr:name}", "--offset=-1mm,0"];

test("each command that is shown does what the page says, and controls that do not apply are disabled", async () => {
  await using printer = await mockPrinter();
  await using chromium = await browser();
  const disabledOf = (page) => page.locator("[name]:disabled").evaluateAll((all) => all.map(({ name }) => name));
  for (
    const [content, flags, name, output, disabled] of [
      ["name\nAnn\n", LABELS, "people.csv", "people.pdf", ["page-size", "fit", "n-up", "poster", "booklet"]],
      [(await printFiles(Buffer.from("one"))).bytes, ["--n-up", "2", "--user", "a"], "a.pdf", "a-sheets.pdf", [
        "poster",
        "booklet",
      ]],
    ]
  ) {
    await using server = await preview(content, flags, { name });
    const page = await chromium.open(server.url);
    assert.deepEqual(await disabledOf(page), disabled);
    assert.equal(await page.textContent("#purpose"), "To save from a terminal:");
    await inShell(await page.textContent("#command"), server.folder);
    assert.match(await Deno.readTextFile(`${server.folder}/${output}`), /^%PDF/);
    const lines = await page.locator("#command span").evaluateAll((all) => all.map((it) => it.getClientRects().length));
    assert.ok(lines.length >= 4 && lines.every((count) => count === 1));
  }

  await using server = await preview("name\nAnn\n", LABELS.slice(2), { name: "people.csv", printer: printer.uri });
  const page = await chromium.open(server.url);
  const { printer: named } = await describeFiles({ printer: printer.uri });
  assert.deepEqual([await page.getAttribute("[name=printer]", "placeholder"), typeof named], [named, "string"]);
  assert.equal(await page.textContent("#purpose"), "To print from a terminal:");
  await inShell(await page.textContent("#command"), server.folder, { LPDEST: printer.uri });
  assert.equal(printer.documents.length, 1);
  await server[Symbol.asyncDispose]();
  await page.getByText(/To start it again, run: platen preview people.csv --template/).waitFor();
});

test("the view keeps its spot, an error stays with its field, and old news goes", async () => {
  await using server = await preview(numberedPages(3), [], { name: "report.txt" });
  await using chromium = await browser();
  const page = await chromium.open(server.url);
  const spot = () => page.locator("#view").evaluate((view) => [view.scrollLeft, view.scrollTop]);
  await page.click("#dots");
  await page.locator("#view").evaluate((view) => view.scrollTo(700, 900));
  await save(page);
  await page.getByText("Saved report.pdf.").waitFor();
  await Deno.writeTextFile(server.file, numberedPages(4));
  await counted(page, 4);
  assert.deepEqual([await spot(), await page.textContent("#message")], [[700, 900], ""]);
  await page.selectOption("[name=color-mode]", "gray");
  await page.getByText("--color-mode gray").waitFor();
  assert.deepEqual(await spot(), [700, 900]);

  const refusalAfter = async (change, name) => {
    await Promise.all([page.waitForResponse(/settings/), change()]);
    return await page.locator(`label:has([name=${name}]) + .refusal`).textContent();
  };
  assert.match(await refusalAfter(() => fill(page, "margins", "-5mm"), "margins"), /Give a larger one\.$/);
  await refusalAfter(() => page.selectOption("[name=color-mode]", "mono"), "margins");
  await page.click("#save");
  await page.getByText("Not saved.").waitFor();
  await page.fill("[name=margins]", "");
  assert.equal(await page.textContent("#message"), "");
  await Promise.all([page.waitForResponse(/settings/), page.press("[name=margins]", "Tab")]);
  const tooMany = await refusalAfter(() => fill(page, "copies", "20000"), "copies");
  assert.match(tooMany, /the limit is 10000\. To raise it, start the preview with --limit copies=N\.$/);
});

test("a plate can be picked, separations are sheets, and Save keeps inks and trim boxes", async () => {
  const card = await printPages({ format: "pdf", pageSize: { width: 200, height: 100 }, margins: 0 }, (painter) => {
    painter.fillRect(box(0, 0, 100, 100), "device-cmyk(1 0 0 0)");
    painter.fillRect(box(100, 0, 100, 100), GOLD);
  });
  await using chromium = await browser();
  /** The red of the sheet's left and right halves. */
  const halves = async (page) => {
    await painted(page);
    const { data, width, height } = await pixelsOf(await page.locator(".sheet").screenshot());
    return [0.3, 0.7].map((across) => data[3 * (Math.round(height / 2) * width + Math.round(across * width))]);
  };

  await using server = await preview(card, ["--color-mode", "cmyk", "--marks"], { name: "card.pdf" });
  const page = await chromium.open(server.url);
  const [cyan, gold] = await halves(page);
  assert.ok(cyan < 40 && gold > 200);
  for (const [ink, expected] of Object.entries({ Gold: [255, 0], Cyan: [0, 255], Black: [255, 255] })) {
    await page.selectOption("#plate", ink);
    await shows(page, `Page 1: ${ink}`);
    assert.deepEqual(await halves(page), expected, ink);
  }
  assert.match((await save(page)).text, /\/TrimBox/);

  await using separated = await preview(card, ["--separations"], { name: "card.pdf" });
  const plates = await chromium.open(separated.url);
  await counted(plates, 5);
  await shows(plates, "Page 1: Cyan");
  assert.deepEqual(await halves(plates), [0, 255]);
  assert.match((await save(plates)).text, /\/Count 5/);
});
