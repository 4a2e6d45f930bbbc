// Finds the printers that announce themselves on the local network.
import type { Target } from "./capability-cache.ts";
import { asHost } from "./endpoint.ts";
import type { FindPrintersOptions, FoundPrinter } from "./found-printer.ts";
import type { Question } from "./mdns.ts";
import { isNamed, isNamedInCups } from "./names.ts";
import type { ServiceUri } from "./service-uri.ts";
import { keyOf, type Service, Services } from "./services.ts";
import { printable } from "./status.ts";

export type NetworkPrinter = FoundPrinter & Target;

/** Says how much longer to listen, in milliseconds. */
type Patience = (whole: readonly Service[]) => number;

const DEFAULT_WAIT = 2000;
/** Multicast gets lost, and a responder answers at most once a second. */
const ASK_AGAIN = 1100;
/** Responders hold an answer back for up to 120 ms. */
const STRAGGLERS = 250;
const BROWSING = ["_ipps", "_ipp"].map((type): Question => ({ labels: [type, "_tcp", "local"], type: "PTR" }));

/** A printer that offers both is listed once, with TLS. With `name`, the search ends when that one is found. */
export async function browse(options: FindPrintersOptions, name?: string): Promise<NetworkPrinter[]> {
  const services = new Services();
  await listen(services, BROWSING, options, (whole) => name === undefined ? Infinity : patienceFor(name, whole));
  const found = new Map(services.list().map((service) => [keyOf(service), service]));
  return [...found.values()].flatMap((service) => {
    const secure = { ...service, scheme: "ipps" } as const;
    const plain = found.get(keyOf({ ...service, scheme: "ipp" }));
    if (service.scheme === "ipps") return toPrinter(service, plain);
    // A lost packet must not send a job in plain text.
    return found.has(keyOf(secure)) || services.isPending(secure) ? [] : toPrinter(service);
  }).sort((a, b) => a.name.localeCompare(b.name));
}

/** Asks for one service by its name. */
export async function lookUp(wanted: ServiceUri, options: FindPrintersOptions): Promise<Target | undefined> {
  const { name, scheme, uuid, login, isSecure } = wanted;
  const isWanted = (service: Service): boolean =>
    keyOf(service) === keyOf(wanted) && (!uuid || (service.facts.get("uuid")?.toLowerCase() ?? uuid) === uuid);
  const services = new Services();
  services.expect({ name, scheme });
  services.expect({ name, scheme: "ipp" });
  await listen(services, [], options, (whole) => {
    if (!whole.some(isWanted)) return Infinity;
    return whole.some((service) => keyOf(service) === keyOf({ name, scheme: "ipp" })) ? 0 : STRAGGLERS;
  });
  const found = services.list();
  const service = found.find(isWanted);
  if (!service) return undefined;
  const plain = found.find((other) => keyOf(other) === keyOf({ name, scheme: "ipp" }));
  const { uri, address, plainUri } = toPrinter({ ...service, scheme: isSecure ? "ipps" : "ipp" }, plain);
  return { uri: uri.replace("//", () => `//${login}`), address, plainUri };
}

function patienceFor(name: string, whole: readonly Service[]): number {
  const printers = whole.map((service) => ({ ...service, source: "dns-sd" } as const));
  const exact = printers.filter((printer) => isNamed(printer, name));
  if (exact.length === 2) return 0;
  // Its plain address may still come, or another printer that CUPS spells the same.
  const likely = [...exact, ...printers.filter((printer) => isNamedInCups(printer, name))];
  return likely.some(({ scheme }) => scheme === "ipps") ? STRAGGLERS : Infinity;
}

/** Asks the questions, and then for whatever the answers leave out. */
async function listen(
  services: Services,
  questions: readonly Question[],
  { signal, wait = DEFAULT_WAIT }: FindPrintersOptions,
  patience: Patience,
): Promise<void> {
  const { openMdns } = await import("./mdns.ts");
  if (signal?.aborted) return;
  let finish!: () => void;
  const finished = new Promise<void>((resolve) => {
    finish = resolve;
  });
  const asked = new Set<string>();
  let review: ReturnType<typeof setTimeout> | undefined;
  let lastCall: ReturnType<typeof setTimeout> | undefined;
  let isListening = false;
  const mdns = await openMdns((records, sender) => {
    for (const record of records) services.take(record, sender);
    // Packets come in bursts, and the next may hold what this one lacks.
    if (isListening) review ??= setTimeout(followUp);
  });

  function followUp(): void {
    review = void clearTimeout(review);
    for (const question of [...questions, ...services.missing()]) {
      const key = JSON.stringify(question);
      if (!asked.has(key)) mdns.ask(question);
      asked.add(key);
    }
    const left = patience(services.list().filter(({ isWhole }) => isWhole));
    if (left === 0) finish();
    else if (left < Infinity) lastCall ??= setTimeout(finish, left);
  }

  const asking = setInterval(() => {
    asked.clear();
    followUp();
  }, ASK_AGAIN);
  const timer = setTimeout(finish, mdns.isOpen && !signal?.aborted ? wait : 0);
  signal?.addEventListener("abort", finish);
  isListening = true;
  followUp();
  await finished;
  isListening = false;
  signal?.removeEventListener("abort", finish);
  clearInterval(asking);
  for (const each of [timer, review, lastCall]) clearTimeout(each);
  mdns.close();
}

function toPrinter(service: Service, plain?: Service): NetworkPrinter {
  const { name, host, address, facts } = service;
  return {
    name,
    uri: uriOf(service, host),
    address,
    // It is for a person to type, and the system may not resolve a .local name.
    plainUri: plain && printable(uriOf(plain, asHost(plain.address ?? plain.host))),
    source: "dns-sd",
    model: facts.get("ty") || undefined,
    location: facts.get("note") || undefined,
    isDefault: false,
  };
}

function uriOf({ scheme, port, facts }: Service, host: string): string {
  return `${scheme}://${host}:${port}/${(facts.get("rp") ?? "ipp/print").replace(/^\//, "")}`;
}
