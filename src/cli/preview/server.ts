// Serves the preview on loopback. Every path starts with a secret, and the Host must be ours, so neither another site
// nor another user of the machine can read or drive it.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import process from "node:process";
import { type Destination, type FormatName, type OutputPage, PlatenError, Printer } from "../../mod.ts";
import { UsageError } from "../flags.ts";
import { printInputs } from "../label-flags.ts";
import { count } from "../terminal.ts";
import { previewCommand, printCommand, saveCommand, stemOf } from "./commands.ts";
import type { Session } from "./session.ts";
import { dotsPerInch, TILE } from "./tiles.ts";

/** This module is in src/cli/preview/, or once it is built, in dist/. */
const PAGE_FOLDER = new URL(`${import.meta.url.endsWith(".ts") ? "../../.." : ".."}/assets/preview/`, import.meta.url);
const PAGE_FILE = /^[a-z]+\.(html|css|js)$/;
const FILE_TYPES: Readonly<Record<string, string>> = { html: "text/html", css: "text/css", js: "text/javascript" };
const SAVED_FORMATS = ["pdf", "ps", "pwg", "urf", "pclm", "tiff", "pcl", "platen"];
/** What a saved file takes from the job that is shown. */
// deno-fmt-ignore
const AS_SHOWN = [
  "resolution", "colorMode", "screenFrequency", "dotGain", "separations", "antialias", "duplex", "title", "creator",
  "language", "pdfVersion", "textAsOutlines",
] as const;
const MAX_BODY = 2 ** 14;
const HEADERS = {
  "content-security-policy": "default-src 'self'; img-src blob:; frame-ancestors 'none'; base-uri 'none'",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

export async function servePreview(session: Session, port: number): Promise<{ url: string; close(): Promise<void> }> {
  const root = `/${randomBytes(16).toString("hex")}/`;
  const routes = new Routes(session);
  const server = createServer((request, response) => {
    const { host, origin, "sec-fetch-site": site } = request.headers;
    const ours = [`127.0.0.1:${port}`, `localhost:${port}`];
    const isForeign = (origin !== undefined && origin !== `http://${host}`) ||
      (request.url !== root && /-site$/.test(`${site}`));
    if (!ours.includes(host!) || isForeign || !request.url!.startsWith(root)) return void response.writeHead(403).end();
    routes.answer(new URL(request.url!.slice(root.length - 1), "http://localhost"), request, response).catch(
      (error) => {
        if (response.headersSent) return response.destroy();
        const isKnown = error instanceof PlatenError || error instanceof UsageError;
        send(response, JSON.stringify({ error: error?.message }), "application/json", isKnown ? 400 : 500);
      },
    );
  });
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (cause) {
    throw new UsageError(`Cannot listen on port ${port}: ${(cause as Error).message}.`);
  }
  port = (server.address() as AddressInfo).port;
  return {
    url: `http://127.0.0.1:${port}${root}`,
    async close(): Promise<void> {
      session.close();
      server.close();
      server.closeAllConnections();
      await routes.stopPrinting();
    },
  };
}

class Routes {
  readonly #session: Session;
  readonly #stop = new AbortController();
  readonly #jobs = new Set<Promise<unknown>>();

  constructor(session: Session) {
    this.#session = session;
  }

  async answer({ pathname, searchParams }: URL, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const session = this.#session;
    const json = (value: unknown): void => send(response, JSON.stringify(value), "application/json");
    const whole = (name: string): number => {
      if (!/^\d{1,9}$/.test(searchParams.get(name) ?? "")) throw new UsageError(`${name} must be a whole number.`);
      return Number(searchParams.get(name));
    };
    const version = searchParams.has("version") ? whole("version") : session.shown.version;
    const gone = new AbortController();
    response.on("close", () => gone.abort());
    switch (`${request.method} ${pathname}`) {
      case "GET /state":
        session.follow();
        return json(this.#state(whole("from")));
      case "GET /tile": {
        const plate = searchParams.get("plate") || undefined;
        const tile = { dpi: whole("dpi"), column: whole("column"), row: whole("row"), plate };
        const { proof } = session.shown;
        const isOld = (): boolean => version !== session.shown.version;
        const png = isOld() ? undefined : await proof.tile(whole("sheet"), tile, gone.signal).catch((error) => {
          if (!isOld()) throw error;
        });
        // The page is about to hear of the new sheets, so an old one's absence needs no message.
        return png ? send(response, png, "image/png") : send(response, "{}", "application/json", 410);
      }
      case "GET /inks":
        return json(await (await session.shown.proof.sheet(whole("sheet"), gone.signal)).inks());
      case "GET /save":
        return await this.#save(searchParams.get("format") ?? "", version, response, gone.signal);
      case "POST /settings":
        await session.change(await readJson(request), gone.signal);
        return json(this.#state(0));
      case "POST /print":
        return json(await this.#print(version));
      default:
        return await sendPageFile(pathname.slice(1) || "index.html", response);
    }
  }

  async stopPrinting(): Promise<void> {
    this.#stop.abort();
    await Promise.allSettled(this.#jobs);
  }

  #state(from: number): unknown {
    const { version, settings, proof, noPrinter } = this.#session.shown;
    const { isComplete, job, options = {} } = proof;
    const forFile = noPrinter
      ? [{ code: noPrinter.code, message: `These sheets are for a file. ${noPrinter.message}` }]
      : [];
    return {
      version,
      title: settings.title,
      stem: stemOf(settings.names),
      controls: settings.controls,
      disabled: settings.disabledControls(options, job.layout.pageSize.isRoll),
      printer: noPrinter ? undefined : job.printer,
      command: noPrinter ? saveCommand(settings) : printCommand(settings),
      restart: previewCommand(settings),
      tile: TILE,
      resolution: job.resolution,
      dpi: dotsPerInch(job.resolution),
      hasPlates: job.colorMode === "color" || job.colorMode === "cmyk",
      isTwoSided: job.duplex !== "none",
      sheets: proof.sheets.slice(from),
      isComplete,
      warnings: [...forFile, ...proof.warnings.values()],
      error: (proof.failure as Error | undefined)?.message,
    };
  }

  async #save(format: string, version: number, response: ServerResponse, signal: AbortSignal): Promise<void> {
    if (!SAVED_FORMATS.includes(format)) throw new UsageError(`Give a format: ${SAVED_FORMATS.join(", ")}.`);
    const session = this.#session;
    session.checkCurrent(version);
    const { settings, proof, noPrinter } = session.shown;
    await proof.sheet(0, signal);
    const { copies, collate, pageOrder, outputPassword, attachments, eInvoice } = proof.options!;
    const { outputProfile, renderingIntent, marks, bleed } = proof.options!;
    const disposition = `attachment; filename*=UTF-8''${
      encodeURIComponent(`${stemOf(settings.names)}.${format}`).replace(/['()*]/g, "_")
    }`;
    const send: Destination["send"] = async (document, { contentType }) => {
      for await (const part of document) {
        if (!response.headersSent) {
          response.writeHead(200, { ...HEADERS, "content-type": contentType, "content-disposition": disposition });
        }
        if (!response.write(part)) await once(response, "drain", { signal });
      }
    };
    const { screensInks, halftone, ...job } = proof.job;
    const options = {
      ...Object.fromEntries(AS_SHOWN.map((name) => [name, job[name]])),
      ...(screensInks || job.colorMode === "mono") && { halftone },
      ...format === "pdf" && { attachments, eInvoice },
      ...{ copies, collate, pageOrder, outputProfile, renderingIntent },
      format: format as FormatName,
      outputPassword: outputPassword ?? (format === "pdf" && process.env.PLATEN_OUTPUT_PASSWORD || undefined),
      output: { send },
      signal,
    };
    const onProgress = session.fileGuard();
    // Only the job itself knows where its pages are trimmed, and for a file it gives the same sheets.
    if (noPrinter && (marks || bleed !== undefined)) await proof.rehearse({ ...options, onProgress });
    else {
      const file = new Printer(options);
      // Each plate of a page has all of its picture.
      const onPage = ({ picture, plate = "Cyan" }: OutputPage): unknown => plate === "Cyan" && file.addPage(picture);
      await file.print(() => proof.rehearse({ dryRun: { onPage }, signal, onProgress }));
    }
    response.end();
  }

  async #print(version: number): Promise<unknown> {
    const session = this.#session;
    const { signal } = this.#stop;
    session.checkCurrent(version);
    await session.checkPrinter(signal);
    session.checkCurrent(version);
    const { proof } = session.shown;
    const printing = printInputs(session.inputs, { ...proof.options, signal, onProgress: session.fileGuard() });
    this.#jobs.add(printing);
    const { pages, job } = await printing.finally(() => this.#jobs.delete(printing));
    return {
      message: `Sent ${count(pages, "page")} to ${proof.job.printer ?? job?.printerUri ?? proof.options?.printer}.`,
    };
  }
}

async function sendPageFile(name: string, response: ServerResponse): Promise<void> {
  const [, suffix] = PAGE_FILE.exec(name) ?? [];
  const file = suffix && await readPageFile(new URL(name, PAGE_FOLDER)).catch(() => undefined);
  if (file) send(response, file, `${FILE_TYPES[suffix]}; charset=utf-8`);
  else send(response, "", "text/plain", 404);
}

function send(response: ServerResponse, body: string | Uint8Array, type: string, status = 200): void {
  const cache = type === "image/png" ? "private, max-age=3600" : "no-store";
  response.writeHead(status, { ...HEADERS, "content-type": type, "cache-control": cache }).end(body);
}

async function readJson(request: IncomingMessage): Promise<Record<string, unknown>> {
  let text = "";
  for await (const part of request.setEncoding("utf8")) {
    text += part;
    if (text.length > MAX_BODY) throw new UsageError("The settings are too long.");
  }
  try {
    return JSON.parse(text);
  } catch {
    throw new UsageError("The settings are not JSON.");
  }
}

/** Platen itself may have been imported by URL. */
async function readPageFile(url: URL): Promise<Uint8Array | undefined> {
  if (url.protocol === "file:") return await readFile(url);
  const response = await fetch(url);
  return response.ok ? new Uint8Array(await response.arrayBuffer()) : undefined;
}
