// usage: server.ts FOLDER COUNT platen MODULE, or server.ts FOLDER COUNT chromium PROGRAM
// Prints invoices one after another. It gives the median milliseconds of the last half, and the megabytes then in use.
import { spawn } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { invoice } from "./pages.ts";

const [folder, count, name, program] = process.argv.slice(2);
const page = `${folder}/warm.html`;

interface Server {
  /** Of the process whose memory counts, with that of those under it. */
  readonly id: number;
  print(): Promise<unknown>;
  stop?(): Promise<unknown>;
}

async function platen(): Promise<Server> {
  const { printFiles } = await import(pathToFileURL(program).href);
  return { id: process.pid, print: () => printFiles(page) };
}

/** One tab, which stays open. It is driven as Puppeteer does, but with nothing of that to load. */
async function chromium(): Promise<Server> {
  const flags = ["--headless", "--no-sandbox", "--disable-background-networking", "--remote-debugging-port=0"];
  const browser = spawn(program, [...flags, `--user-data-dir=${folder}/warm-profile`, "about:blank"]);
  const address = await new Promise<string>((resolve) =>
    browser.stderr.on("data", (text) => /ws:\S+/.exec(`${text}`)?.forEach((found) => resolve(found)))
  );
  const socket = new WebSocket(address);
  await new Promise((resolve) => socket.addEventListener("open", resolve));
  const waiting = new Map<number | string, (result: Record<string, string>) => void>();
  socket.addEventListener("message", ({ data }) => {
    const { id, method, result } = JSON.parse(data);
    waiting.get(id ?? method)?.(result);
  });
  const heard = (key: number | string): Promise<Record<string, string>> =>
    new Promise((resolve) => waiting.set(key, resolve));
  let id = 0;
  const ask = (method: string, params = {}, sessionId?: string): Promise<Record<string, string>> => {
    socket.send(JSON.stringify({ id: ++id, method, params, sessionId }));
    return heard(id);
  };
  const { targetId } = await ask("Target.createTarget", { url: "about:blank" });
  const { sessionId } = await ask("Target.attachToTarget", { targetId, flatten: true });
  await ask("Page.enable", {}, sessionId);
  return {
    id: browser.pid!,
    async print() {
      await Promise.all([
        heard("Page.loadEventFired"),
        ask("Page.navigate", { url: pathToFileURL(page).href }, sessionId),
      ]);
      return atob((await ask("Page.printToPDF", { printBackground: true, preferCSSPageSize: true }, sessionId)).data);
    },
    stop: () => Promise.all([ask("Browser.close"), new Promise((resolve) => browser.on("exit", resolve))]),
  };
}

/** A page that processes share counts once. */
function megabytesOf(id: number): number {
  const below = readdirSync(`/proc/${id}/task`).flatMap((task) =>
    readFileSync(`/proc/${id}/task/${task}/children`, "utf8").match(/\d+/g) ?? []
  );
  const own = Number(/^Pss:\s*(\d+)/m.exec(readFileSync(`/proc/${id}/smaps_rollup`, "utf8"))?.[1] ?? 0) / 1024;
  return below.reduce((total, child) => total + megabytesOf(Number(child)), own);
}

const server = await (name === "platen" ? platen() : chromium());
const times = [];
for (let number = 1; number <= Number(count); number++) {
  writeFileSync(page, invoice(number));
  const start = performance.now();
  await server.print();
  times.push(performance.now() - start);
}
console.log(times.slice(times.length / 2).sort((a, b) => a - b)[times.length >> 2], megabytesOf(server.id));
await server.stop?.();
process.exit();
