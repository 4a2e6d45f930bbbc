// Finds the printers that announce themselves on the local network.
import type { EventEmitter } from "node:events";
import { isIPv4 } from "node:net";
import { type FindPrintersOptions, type FoundPrinter, isNamed } from "./found-printer.ts";

interface Announcement {
  readonly fqdn: string;
  readonly host: string;
  readonly port: number;
  readonly addresses?: string[];
  readonly referer?: { readonly address: string };
  readonly txt?: Record<string, unknown>;
}

const USUAL_WAIT = 2000;
/** Multicast gets lost, and a responder answers at most once a second. */
const ASK_AGAIN = 1100;

/** A printer that offers both is listed once, with TLS. With `name`, the search ends when that one is found. */
export async function browse(
  { signal, wait = USUAL_WAIT }: FindPrintersOptions,
  name?: string,
): Promise<FoundPrinter[]> {
  const { Bonjour } = (await import("bonjour-service")).default;
  if (signal?.aborted) return [];
  const found = new Map<string, FoundPrinter>();
  let finish!: () => void;
  const finished = new Promise<void>((resolve) => {
    finish = resolve;
  });
  const bonjour = new Bonjour({}, finish);
  // The package leaves its socket's errors unheard. A machine without multicast simply has no such printers.
  (bonjour as unknown as { server: { mdns: EventEmitter } }).server.mdns.on("error", finish);
  const browsers = ["ipps", "ipp"].map((scheme) =>
    bonjour.find({ type: scheme }, (announcement: Announcement) => {
      const printer = toPrinter(scheme, announcement);
      const key = printer.name.toLowerCase();
      if (scheme === "ipps" || !found.has(key)) found.set(key, printer);
      if (scheme === "ipps" && name !== undefined && isNamed(printer, name)) finish();
    })
  );
  const asking = setInterval(() => browsers.forEach((browser) => browser.update()), ASK_AGAIN);
  const timer = setTimeout(finish, wait);
  signal?.addEventListener("abort", finish);
  await finished;
  signal?.removeEventListener("abort", finish);
  clearInterval(asking);
  clearTimeout(timer);
  bonjour.destroy();
  return [...found.values()].sort((a, b) => a.name.localeCompare(b.name));
}

function toPrinter(
  scheme: string,
  { fqdn, host, port, addresses = [], referer, txt = {} }: Announcement,
): FoundPrinter {
  const facts = new Map(Object.entries(txt).map(([key, value]) => [key.toLowerCase(), String(value)]));
  const path = (facts.get("rp") ?? "ipp/print").replace(/^\//, "");
  // Of several addresses, the one that the answer came from is known to be on our network.
  const address = addresses.find((own) => own === referer?.address) ?? addresses.find(isIPv4) ?? referer?.address;
  return {
    name: fqdn.replace(/\._ipps?\._tcp\.local\.?$/i, ""),
    uri: `${scheme}://${host.replace(/\.$/, "")}:${port}/${path}`,
    address,
    source: "dns-sd",
    model: facts.get("ty") || undefined,
    location: facts.get("note") || undefined,
    isDefault: false,
  };
}
