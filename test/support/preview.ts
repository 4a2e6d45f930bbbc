// Runs `platen preview`, and opens its page in Chromium.
import assert from "node:assert/strict";
import { writeFile } from "node:fs/promises";
import { createServer } from "node:net";
import { chromium } from "playwright-core";
import { PLATEN } from "./cli.ts";
import { listen } from "./mock-printer.ts";
import { toolText } from "./tools.ts";

const QUIET = ["gpu", "quic", "background-networking", "component-update", "sync"].map((it) => `--disable-${it}`);

export const numberedPages = (count) => Array.from({ length: count }, (_, page) => `Page ${page + 1}\f`).join("");

/** The default printer is one of our own that hangs up, unless `printer` names another. "" leaves it to be found. */
export async function preview(content, flags = [], { name = "<b>it's.txt", printer = undefined, files = {} } = {}) {
  const cwd = await Deno.makeTempDir();
  const dead = createServer((socket) => socket.destroy());
  const deadUri = `ipp://127.0.0.1:${await listen(dead)}/`;
  for (const [path, data] of Object.entries({ ...files, [name]: content })) await writeFile(`${cwd}/${path}`, data);
  const args = [...PLATEN.slice(1), "preview", name, ...flags];
  const env = { LPDEST: printer ?? deadUri, PRINTER: "", XDG_CONFIG_HOME: cwd };
  const child = new Deno.Command(PLATEN[0], { args, cwd, env, stdout: "piped" }).spawn();
  const reader = child.stdout.getReader();
  const [url] = /http\S+/.exec(new TextDecoder().decode((await reader.read()).value));
  let stopping;
  const stop = async () => {
    child.kill("SIGINT");
    await reader.cancel();
    assert.equal((await child.status).code, 0);
    await new Promise((resolve) => dead.close(resolve));
    await Deno.remove(cwd, { recursive: true });
  };
  return {
    url,
    folder: cwd,
    file: `${cwd}/${name}`,
    [Symbol.asyncDispose]() {
      stopping ??= stop();
      return stopping;
    },
  };
}

/** Runs a command as the page shows it. */
export async function inShell(command, cwd, env = {}) {
  const args = ["-c", command.replace(/^platen/, '"$@"'), "sh", ...PLATEN];
  const { code, stderr } = await new Deno.Command("sh", { args, cwd, env: { XDG_CONFIG_HOME: cwd, ...env } }).output();
  assert.equal(code, 0, new TextDecoder().decode(stderr));
}

export async function launchChromium() {
  const executablePath = (await toolText("sh", ["-c", "command -v chromium"])).trim();
  return await chromium.launch({ executablePath, args: QUIET });
}

export async function browser() {
  const running = await launchChromium();
  const errors = [];
  return {
    async open(url, viewport = { width: 1280, height: 800 }) {
      const page = await running.newPage({ viewport });
      page.on("pageerror", (error) => errors.push(error));
      await page.goto(url);
      await painted(page);
      return page;
    },
    async [Symbol.asyncDispose]() {
      await running.close();
      assert.deepEqual(errors, []);
    },
  };
}

export async function painted(page) {
  await page.locator(".sheet img[src]").first().waitFor();
  await page.locator("img:not([src])").first().waitFor({ state: "detached" });
}

export async function fill(page, name, text) {
  await page.fill(`[name=${name}]`, text);
  await page.press(`[name=${name}]`, "Tab");
}

export function counted(page, count) {
  return page.getByText(`of ${count}`, { exact: true }).waitFor();
}

/** Clicks Save, and gives the file's name and its bytes as text. */
export async function save(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
  return { name: download.suggestedFilename(), text: await Deno.readTextFile(await download.path()) };
}
