// What the checks of installing and importing share.
import { deepStrictEqual, strictEqual } from "node:assert/strict";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import sharp from "sharp";
import { writeInputs } from "./inputs.ts";
import { JBIG2, jpxSample, randomScan, scanPage } from "../pdf/scans.ts";
import { onePage } from "../pdf/support.ts";
import { Random } from "../support/scenes.ts";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const PROGRAMS = join(ROOT, "test/install/programs");
export const DENO = Deno.execPath();
export const CHECKOUT = [DENO, "run", "-Aq", "--config", join(ROOT, "deno.json")];

export async function attempt(cwd, [program, ...args]) {
  const { code, stdout, stderr } = await new Deno.Command(program, {
    args,
    cwd,
    // Older Denos do not trust the machine's own authorities unless told to.
    env: { NO_COLOR: "1", DENO_TLS_CA_STORE: "mozilla,system" },
    signal: AbortSignal.timeout(180_000),
  }).output();
  return { code, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr) };
}

export async function run(cwd, ...command) {
  const { code, out, err } = await attempt(cwd, command);
  strictEqual(code, 0, `${command.join(" ")}\n${out}${err}`);
  return out;
}

/** Runs a program that prints JSON, and must say nothing on standard error. */
export async function jobs(cwd, ...command) {
  const { code, out, err } = await attempt(cwd, command);
  // The oldest Deno says this of each native module that makes a Buffer, as sharp does.
  deepStrictEqual({ code, err: err.replace(/.*\[DEP0005\].*\n/g, "") }, { code: 0, err: "" });
  return JSON.parse(out);
}

/** The folder inputs/, which every-job.mjs reads. */
export async function writeEveryInput(parent) {
  const folder = join(parent, "inputs");
  const real = join(ROOT, "test/fixtures/real");
  mkdirSync(folder, { recursive: true });
  await writeInputs(folder);
  const copies = {
    "real.pdf": "ghostscript-type1.pdf",
    "photo.pdf": "writer.pdf",
    "profiles.pdf": "ghostscript-colour.pdf",
    "ledger.xlsx": "ledger.xlsx",
    "invoice.html": "invoice.html",
  };
  for (const [name, source] of Object.entries(copies)) cpSync(join(real, source), join(folder, name));
  const { data, width, height } = randomScan(new Random(1));
  writeFileSync(join(folder, "jbig2.pdf"), scanPage(data, width, height, JBIG2));
  writeFileSync(join(folder, "jpx.pdf"), scanPage(jpxSample("rgb.jp2"), 8, 8, "/Filter/JPXDecode"));
  const fonts = "/T<</Subtype/Type0/Encoding/90ms-RKSJ-H/DescendantFonts[<</Subtype/CIDFontType0/BaseFont/Any" +
    "/CIDSystemInfo<</Registry(Adobe)/Ordering(Japan1)>>>>]>>";
  writeFileSync(join(folder, "cmap.pdf"), onePage("BT /T 40 Tf 20 90 Td (Quay) Tj ET", { fonts }));
  writeFileSync(
    join(folder, "notes.md"),
    `# Notes\n\n${"Extraordinarily uncharacteristic. ".repeat(30)}\n\n\`\`\`js\nlet a;\n\`\`\`\n`,
  );
  await sharp(join(real, "sources/photo.jpg")).resize(800, 600).toFile(join(folder, "large.jpg"));
  const pixels = new Uint8Array(16 * 16 * 3).map((_, at) => at * 37);
  await sharp(pixels, { raw: { width: 16, height: 16, channels: 3 } }).png().toFile(join(folder, "logo.png"));
}

/** Serves a folder on loopback. */
export function serveFolder(folder, more = {}) {
  const types = {
    ts: "application/typescript",
    json: "application/json",
    html: "text/html",
    js: "text/javascript",
    mjs: "text/javascript",
  };
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const path = decodeURIComponent(new URL(request.url).pathname).replace(/\/$/, "/index.html");
    const body = await Deno.readFile(join(folder, path)).catch(() => null);
    const headers = {
      "content-type": types[path.split(".").pop()] ?? "application/octet-stream",
      "access-control-allow-origin": "*",
      ...more,
    };
    return new Response(body, { status: body ? 200 : 404, headers });
  });
  return { url: `http://127.0.0.1:${server.addr.port}`, [Symbol.asyncDispose]: () => server.shutdown() };
}
