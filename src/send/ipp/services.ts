// Puts printers' DNS-SD services (RFC 6763) together from records, which come in any order and grouping.
import { isIPv4 } from "node:net";
import type { DnsRecord } from "./dns-packet.d.ts";
import type { Question, Sender } from "./mdns.ts";

export interface ServiceName {
  readonly name: string;
  readonly scheme: "ipp" | "ipps";
}

export interface Service extends ServiceName {
  readonly host: string;
  readonly port: number;
  /** A link-local IPv6 one has its zone. */
  readonly address: string | undefined;
  /** The TXT record, with its keys in lower case. */
  readonly facts: ReadonlyMap<string, string>;
  /** Whether all its records have come. */
  readonly isWhole: boolean;
}

interface Entry extends ServiceName {
  place?: { readonly host: string; readonly port: number };
  facts?: Map<string, string>;
  /** The addresses that its SRV record came from. */
  readonly senders: Set<string>;
}

const INSTANCE = /^(.+)\._(ipps?)\._tcp\.local$/is;
const LINK_LOCAL = /^fe[89ab][\da-f]:/i;
/** A busy network must not fill the memory during a long search. */
const MAX_NAMES = 4096;
const MAX_ADDRESSES = 32;

export const keyOf = ({ name, scheme }: ServiceName): string => `${scheme} ${name.normalize().toLowerCase()}`;

export class Services {
  readonly #entries = new Map<string, Entry>();
  readonly #addresses = new Map<string, Set<string>>();

  /** Notes a service whose records are to be asked for. */
  expect(service: ServiceName): Entry | undefined {
    const key = keyOf(service);
    const hasRoom = this.#entries.size < MAX_NAMES;
    if (hasRoom && !this.#entries.has(key)) this.#entries.set(key, { ...service, senders: new Set() });
    return this.#entries.get(key);
  }

  take(record: DnsRecord, sender: Sender): void {
    if (record.type === "A" || record.type === "AAAA") return this.#takeAddress(record, record.data, sender);
    const [, name, scheme] = INSTANCE.exec(record.type === "PTR" ? record.data : record.name) ?? [];
    if (!name || !["PTR", "SRV", "TXT"].includes(record.type)) return;
    const service = { name, scheme: scheme.toLowerCase() as ServiceName["scheme"] };
    // A printer that leaves says so with a life of 0.
    if (record.ttl === 0) {
      if (record.type !== "TXT") this.#entries.delete(keyOf(service));
      return;
    }
    const entry = this.expect(service);
    if (entry && record.type === "TXT") entry.facts = factsIn(record.data.map(String));
    if (entry && record.type === "SRV") {
      entry.place = { host: record.data.target, port: record.data.port };
      addAddress(entry.senders, sender.address, sender);
    }
  }

  /** The questions for the records that have not come. A responder need not add them to its first answer. */
  missing(): Question[] {
    return [...this.#entries.values()].flatMap(({ name, scheme, place, facts }) => {
      const labels = [name, `_${scheme}`, "_tcp", "local"];
      const questions: Question[] = [];
      if (!place) questions.push({ labels, type: "SRV" });
      if (!facts) questions.push({ labels, type: "TXT" });
      if (place && this.#addressesOf(place.host).length === 0) {
        const labels = place.host.split(".");
        questions.push({ labels, type: "A" }, { labels, type: "AAAA" });
      }
      return questions;
    });
  }

  /** Those whose host and port are known. Port 0 only reserves a name. */
  list(): Service[] {
    return [...this.#entries.values()].flatMap(({ name, scheme, place, facts, senders }) => {
      if (!place?.port) return [];
      const announced = this.#addressesOf(place.host);
      // Of several addresses, one that an answer came from is known to be on our network.
      const proven = announced.filter((address) => senders.has(address));
      const candidates = announced.length > 0 ? [...proven, ...announced] : [...senders];
      const address = candidates.find((address) => isIPv4(address)) ?? candidates[0];
      const isWhole = facts !== undefined && announced.length > 0;
      return { name, scheme, ...place, address, facts: facts ?? new Map(), isWhole };
    });
  }

  /** Whether a service has been named, but has not yet said where it is. */
  isPending(service: ServiceName): boolean {
    const entry = this.#entries.get(keyOf(service));
    return entry !== undefined && !entry.place;
  }

  #addressesOf(host: string): string[] {
    return [...this.#addresses.get(host.toLowerCase()) ?? []];
  }

  #takeAddress({ name, ttl }: DnsRecord, address: string, sender: Sender): void {
    const key = name.toLowerCase();
    if (!this.#addresses.has(key) && this.#addresses.size < MAX_NAMES) this.#addresses.set(key, new Set());
    const known = this.#addresses.get(key);
    if (ttl === 0) known?.delete(LINK_LOCAL.test(address) ? `${address}%${sender.zone}` : address);
    else if (known) addAddress(known, address, sender);
  }
}

/** A link-local address is of no use without its interface. */
function addAddress(known: Set<string>, address: string, { zone }: Sender): void {
  if (known.size >= MAX_ADDRESSES) return;
  if (!LINK_LOCAL.test(address)) known.add(address);
  else if (zone) known.add(`${address}%${zone}`);
}

/** The first of a repeated key counts. */
function factsIn(strings: readonly string[]): Map<string, string> {
  const pairs = strings.map((text): [string, string] => {
    const [key, ...value] = text.split("=");
    return [key.toLowerCase(), value.join("=")];
  });
  return new Map(pairs.reverse());
}
