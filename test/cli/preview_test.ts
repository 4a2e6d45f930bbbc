import assert from "node:assert/strict";
import { request } from "node:http";
import { chromium } from "playwright-core";
import { printFiles } from "platen";
import sharp from "sharp";
import { Tag, values } from "../../src/ipp/message.ts";
import { PLATEN } from "../support/cli.ts";
import { mockPrinter } from "../support/mock-printer.ts";
import { assertSameBytes } from "../support/raster.ts";
import { testWith, toolText } from "../support/tools.ts";

async function preview(text, ...flags) {
  const cwd = await Deno.makeTempDir();
  const name = "<b>it's.txt";
  await Deno.writeTextFile(`${cwd}/${name}`, text);
  const child = new Deno.Command(PLATEN[0], {
    args: [...PLATEN.slice(1), "preview", name, ...flags],
    cwd,
    stdout: "piped",
  }).spawn();
  const reader = child.stdout.getReader();
  const [url] = /http\S+/.exec(new TextDecoder().decode((await reader.read()).value));
  return {
    url,
    file: `${cwd}/${name}`,
    async [Symbol.asyncDispose]() {
      child.kill("SIGINT");
      await reader.cancel();
      assert.equal((await child.status).code, 0);
      await Deno.remove(cwd, { recursive: true });
    },
  };
}

function statusOf(url, options = {}, body = "") {
  return new Promise((resolve, reject) => {
    request(url, { agent: false, ...options }, (response) => resolve(response.resume().statusCode)).on("error", reject)
      .end(body);
  });
}

Deno.test("another site cannot read or drive the preview, and the page cannot name files or programs", async () => {
  await using server = await preview("one");
  const { origin, hostname, port } = new URL(server.url);
  const state = `${server.url}state?from=0`;
  const settings = `${server.url}settings`;
  assert.equal(hostname, "127.0.0.1");
  assert.equal(await statusOf(state), 200);
  assert.equal(await statusOf(`${origin}/state?from=0`), 403);
  assert.equal(await statusOf(state, { headers: { host: `rebound.example:${port}` } }), 403);
  assert.equal(await statusOf(state, { headers: { "sec-fetch-site": "cross-site" } }), 403);
  assert.equal(await statusOf(settings, { method: "POST", headers: { origin: "http://other.example" } }, "{}"), 403);
  assert.equal(await statusOf(settings, { method: "POST" }, '{"font":"a.ttf"}'), 400);
  assert.equal(await statusOf(settings, { method: "POST" }, '{"fit":"cover"}'), 200);
});

Deno.test("at the job's resolution a tile has the printer's dots, also of a sheet that had been dropped", async () => {
  await using server = await preview(
    Array.from({ length: 1000 }, (_, page) => `Page ${page}\f`).join(""),
    "--color-mode",
    "mono",
    "-r",
    "203",
  );
  while (!(await (await fetch(`${server.url}state?from=1000`)).json()).isComplete) continue;
  const tile = await (await fetch(`${server.url}tile?sheet=990&dpi=203&column=0&row=0`)).bytes();
  const { bytes } = await printFiles(server.file, { format: "png", colorMode: "mono", resolution: 203, pages: "991" });
  const expected = await sharp(bytes).extract({ left: 0, top: 0, width: 768, height: 768 }).raw().toBuffer();
  assertSameBytes(await sharp(tile).raw().toBuffer(), expected);
});

testWith(
  ["chromium"],
  "in a browser, the controls change the sheets and the command, and the buttons save and print",
  async () => {
    const margins = ["top", "right", "bottom", "left"].map((
      side,
    ) => [`media-${side}-margin-supported`, values(Tag.integer, 500)]);
    const attributes = {
      ...Object.fromEntries(margins),
      "sides-supported": values(Tag.keyword, "one-sided", "two-sided-long-edge"),
    };
    await using printer = await mockPrinter({ attributes });
    await using server = await preview(
      Array.from({ length: 1000 }, (_, page) => `Page ${page}\f`).join(""),
      "-d",
      printer.uri,
    );
    const args = [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ];
    const browser = await chromium.launch({
      executablePath: (await toolText("sh", ["-c", "command -v chromium"])).trim(),
      args,
    });
    try {
      const page = await browser.newPage();
      const errors = [];
      const isPainted = () => page.waitForFunction(() => [...document.images].every((image) => image.naturalWidth > 0));
      const fill = async (name, text) => {
        await page.fill(`[name=${name}]`, text);
        await page.press(`[name=${name}]`, "Tab");
      };
      page.on("pageerror", (error) => errors.push(error));
      await page.goto(server.url);
      await page.getByText("of 1000", { exact: true }).waitFor();
      assert.ok(await page.locator("#thumbnails img").count() < 10);
      assert.ok(await page.locator(".unprintable").evaluate((margin) => margin.clientTop) > 5);
      await page.click("#dots");
      await page.locator(".sheet.dots img").first().waitFor();
      await isPainted();

      await page.click("#whole");
      await fill("pages", "1-3");
      await page.selectOption("[name=orientation]", "landscape");
      await page.selectOption("[name=duplex]", "long-edge");
      await page.getByText("Page 2, back").waitFor();
      await page.getByText("of 4", { exact: true }).waitFor();
      const { width, height } = await page.locator(".sheet").first().boundingBox();
      assert.ok(width > height);
      const flags = `--orientation landscape --duplex long-edge --pages 1-3 --printer ${printer.uri}`;
      assert.equal(await page.textContent("#command"), `platen print '<b>it'\\''s.txt' ${flags}`);

      const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
      assert.match(await Deno.readTextFile(await download.path()), /^%PDF[^]*\/Count 4/);
      await page.click("#print");
      await page.getByText("Sent 4 pages").waitFor();
      assert.equal(printer.documents.length, 1);
      await fill("page-size", "A44");
      await page.getByText('"A44" is not a page size').waitFor();
      assert.deepEqual(errors, []);
    } finally {
      await browser.close();
    }
  },
);
