// Serves the preview on loopback. Every path starts with a secret, and the Host must be ours, so neither another site
// nor another user of the machine can read or drive it.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { type FormatName, type Input, PlatenError, printFiles } from "../../mod.ts";
import { UsageError } from "../flags.ts";
import { count } from "../terminal.ts";
import { PAGE, STYLE } from "./page.ts";
import { Proof, TILE } from "./proof.ts";
import { SCRIPT } from "./script.ts";
import type { Settings } from "./settings.ts";

interface Session {
  readonly inputs: readonly Input[];
  settings: Settings;
  proof: Proof;
}

const FILES = new Map([["", [PAGE, "text/html"]], ["style.css", [STYLE, "text/css"]], ["script.js", [
  SCRIPT,
  "text/javascript",
]]]);
const SAVED_FORMATS = ["pdf", "ps", "pwg", "urf", "pclm", "platen"];
const MOST_BODY = 2 ** 14;
const HEADERS = {
  "content-security-policy": "default-src 'self'; frame-ancestors 'none'; base-uri 'none'",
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
      session.proof.close();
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
  /** Changes with the settings, so that a browser never shows an old tile. */
  #version = 1;
  #changes = 0;

  constructor(session: Session) {
    this.#session = session;
  }

  async answer({ pathname, searchParams }: URL, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const route = `${request.method} ${pathname}`;
    const file = request.method === "GET" && FILES.get(pathname.slice(1));
    const json = (value: unknown): void => send(response, JSON.stringify(value), "application/json");
    const whole = (name: string): number => {
      if (!/^\d{1,9}$/.test(searchParams.get(name) ?? "")) throw new UsageError(`${name} must be a whole number.`);
      return Number(searchParams.get(name));
    };
    const gone = new AbortController();
    response.on("close", () => gone.abort());
    if (file) return send(response, file[0], `${file[1]}; charset=utf-8`);
    if (route === "GET /state") return json(this.#state(whole("from")));
    if (route === "GET /tile") {
      const png = await this.#session.proof.tile(
        whole("sheet"),
        whole("dpi"),
        whole("column"),
        whole("row"),
        gone.signal,
      );
      return send(response, png, "image/png");
    }
    if (route === "GET /save") return this.#save(searchParams.get("format") ?? "", response, gone.signal);
    if (route === "POST /settings") return json(await this.#change(await readJson(request)));
    if (route === "POST /print") return json(await this.#print());
    send(response, "", "text/plain", 404);
  }

  async stopPrinting(): Promise<void> {
    this.#stop.abort();
    await Promise.allSettled(this.#jobs);
  }

  #state(from: number): unknown {
    const { settings: { title, controls, commandLine }, proof } = this.#session;
    const { isComplete, job } = proof;
    return {
      version: this.#version,
      title,
      controls,
      commandLine,
      tile: TILE,
      dpi: Math.round(job.resolution.x),
      isTwoSided: job.duplex !== "none",
      sheets: proof.sheets.slice(from),
      isComplete,
      warnings: [...proof.warnings.values()],
      error: (proof.failure as Error | undefined)?.message,
    };
  }

  /** Settings that fail leave the last good ones in force. */
  async #change(controls: Record<string, unknown>): Promise<unknown> {
    const session = this.#session;
    const settings = session.settings.with(controls);
    const change = ++this.#changes;
    const proof = await Proof.open(session.inputs, await settings.options());
    await proof.sheet(0);
    if (change !== this.#changes) proof.close();
    else {
      session.proof.close();
      Object.assign(session, { settings, proof });
      this.#version++;
    }
    return this.#state(0);
  }

  async #save(format: string, response: ServerResponse, signal: AbortSignal): Promise<void> {
    if (!SAVED_FORMATS.includes(format)) throw new UsageError(`Give a format: ${SAVED_FORMATS.join(", ")}.`);
    const { inputs, settings, proof } = this.#session;
    const { copies, pageOrder } = await settings.options();
    await printFiles(inputs, {
      ...proof.options,
      copies,
      pageOrder,
      format: format as FormatName,
      signal,
      output: {
        ...proof.options.output as object,
        async send(document, { contentType }): Promise<void> {
          for await (const part of document) {
            const disposition = `attachment; filename="document.${format}"`;
            if (!response.headersSent) {
              response.writeHead(200, { ...HEADERS, "content-type": contentType, "content-disposition": disposition });
            }
            if (!response.write(part)) await once(response, "drain", { signal });
          }
        },
      },
    });
    response.end();
  }

  async #print(): Promise<unknown> {
    const { inputs, settings } = this.#session;
    const printing = printFiles(inputs, { printer: "default", ...await settings.options(), signal: this.#stop.signal });
    this.#jobs.add(printing);
    const { pages, job } = await printing.finally(() => this.#jobs.delete(printing));
    return { message: `Sent ${count(pages, "page")} to ${job?.printerUri}.` };
  }
}

function send(response: ServerResponse, body: string | Uint8Array, type: string, status = 200): void {
  const cache = type === "image/png" ? "private, max-age=3600" : "no-store";
  response.writeHead(status, { ...HEADERS, "content-type": type, "cache-control": cache }).end(body);
}

async function readJson(request: IncomingMessage): Promise<Record<string, unknown>> {
  let text = "";
  for await (const part of request.setEncoding("utf8")) {
    text += part;
    if (text.length > MOST_BODY) throw new UsageError("The settings are too long.");
  }
  try {
    return JSON.parse(text);
  } catch {
    throw new UsageError("The settings are not JSON.");
  }
}
