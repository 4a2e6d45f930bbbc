// Answers for a server in multicast DNS (RFC 6762), on each interface that it listens on.
import type { RemoteInfo, Socket } from "node:dgram";
import { BlockList } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
// @ts-types="../../send/ipp/dns-packet.d.ts"
import dnsPacket from "npm:dns-packet@5.6.1";
import type { DnsRecord, Packet } from "../../send/ipp/dns-packet.d.ts";
import { type Link, links, openSocket, PORT } from "../../send/ipp/mdns.ts";
import { type Announcement, recordsOf, SERVICE_TYPES } from "./records.ts";

const AUTHORITATIVE = 1 << 10;
/** In milliseconds. */
const PAUSES = { probe: 250, announce: 1000, repeat: 1000, review: 10_000 };
/** In seconds: how long a plain resolver may keep an answer. */
const UNICAST_LIFE = 10;

interface Channel {
  readonly link: Link;
  readonly socket: Socket;
  readonly group: string;
  /** When each kind of record last went to the group. */
  readonly sentAt: Map<string, number>;
}

const isSameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

export class Announcer {
  readonly #stop = new AbortController();
  readonly #given: Omit<Announcement, "instance">;
  readonly #host: string;
  readonly #done: Promise<void>;
  #channels: Channel[] = [];
  /** Which printer of its name it is, from 1. */
  #number = 1;
  /** Whether it has asked if its name is free, and heard of no other. */
  #hasName = false;
  #wake = new AbortController();

  /** `host` is the address that the server listens on. */
  constructor(given: Omit<Announcement, "instance">, host: string) {
    this.#given = given;
    this.#host = host;
    this.#done = this.#run().catch(() => {});
  }

  async close(): Promise<void> {
    this.#stop.abort();
    this.#wake.abort();
    await this.#done;
    if (this.#hasName) await this.#tellAll((records) => response(records.map((record) => ({ ...record, ttl: 0 }))));
    for (const { socket } of this.#channels.splice(0)) socket.close();
  }

  /** The library would cut a name at its dots. */
  get #instance(): string {
    return this.#given.service.name.replaceAll(".", "\u2024") + (this.#number > 1 ? ` (${this.#number})` : "");
  }

  /** Interfaces come and go, and what the printer can do may change. */
  async #run(): Promise<void> {
    for (let known = "", told = 0; !this.#stop.signal.aborted;) {
      const own = links().filter((link) => this.#addressesOn(link).length > 0);
      this.#wake = new AbortController();
      if (JSON.stringify(own) !== known) {
        known = JSON.stringify(own);
        this.#hasName = false;
        await this.#open(own);
      }
      if (!this.#hasName || told !== this.#given.service.target.changedAt) {
        told = this.#given.service.target.changedAt;
        if (!this.#hasName) await this.#probe();
        await this.#tellAll(response);
        await sleep(PAUSES.announce, 0, this.#stop);
        if (this.#hasName) await this.#tellAll(response);
      }
      if (this.#hasName) await sleep(PAUSES.review, 0, this.#wake).catch(() => {});
    }
  }

  async #open(own: readonly Link[]): Promise<void> {
    for (const { socket } of this.#channels.splice(0)) socket.close();
    for (const link of own) {
      const opened = await openSocket(link, PORT, (packet, from) => {
        const channel = this.#channels.find((each) => each.link === link);
        if (packet.type === "response") this.#yieldTo(packet);
        else if (channel && this.#hasName) this.#answer(channel, packet, from);
      });
      if (opened) this.#channels.push({ ...opened, link, sentAt: new Map() });
    }
  }

  async #probe(): Promise<void> {
    for (let quiet = 0; quiet < 3;) {
      const number = this.#number;
      const questions = SERVICE_TYPES.map((type) => ({ name: `${this.#instance}.${type}`, type: "ANY" }));
      await this.#tellAll((all) => ({
        type: "query",
        questions,
        authorities: all.filter(({ type }) => type === "SRV"),
      }));
      await sleep(PAUSES.probe, 0, this.#stop);
      quiet = number === this.#number ? quiet + 1 : 0;
    }
    this.#hasName = true;
  }

  /** Takes the next name if another has this one. Of two that have it already, the lesser gives way. */
  #yieldTo({ answers, additionals }: Packet): void {
    const { hostName } = this.#given;
    const isRival = (record: DnsRecord): boolean =>
      record.type === "SRV" && record.ttl > 0 && record.data.target !== hostName &&
      (!this.#hasName || record.data.target > hostName) &&
      SERVICE_TYPES.some((type) => isSameName(record.name, `${this.#instance}.${type}`));
    if (![...answers, ...additionals].some(isRival)) return;
    this.#number = this.#number % 99 + 1;
    this.#hasName = false;
    this.#wake.abort();
  }

  #answer(channel: Channel, { id, questions, answers: known, authorities }: Packet, from: RemoteInfo): void {
    const all = this.#recordsOn(channel.link);
    const isKnown = (record: DnsRecord): boolean =>
      record.type === "PTR" &&
      known.some(({ name, data, ttl }) => name === record.name && data === record.data && ttl > record.ttl / 2);
    const answers = all.filter((record) =>
      !isKnown(record) &&
      questions.some(({ name, type }) => isSameName(name, record.name) && [record.type, "ANY"].includes(type))
    );
    if (answers.length === 0) return;
    const isWanted = ({ name, type }: DnsRecord): boolean =>
      type === "A" || type === "AAAA" || (type !== "PTR" && answers.some(({ data }) => data === name));
    const additionals = all.filter((record) => !answers.includes(record) && isWanted(record));
    if (from.port !== PORT) {
      // An answer is longer than its question, so it goes to no one beyond the link.
      if (!isOnLink(from, channel.link)) return;
      const plain = (records: DnsRecord[]): DnsRecord[] =>
        records.map((each) => ({ ...each, ttl: UNICAST_LIFE, flush: false }));
      const asked = questions.filter(({ name }) => answers.some((record) => isSameName(name, record.name)));
      const reply = {
        ...response(plain(answers)),
        id,
        questions: asked.map(({ name, type }) => ({ name, type })),
        additionals: plain(additionals),
      };
      return void send(channel.socket, reply, from.port, from.address);
    }
    const now = performance.now();
    // A probe is answered at once, or its sender would take the name.
    const due = answers.filter(({ name, type }) =>
      authorities.length > 0 || now - (channel.sentAt.get(name + type) ?? -Infinity) >= PAUSES.repeat
    );
    for (const { name, type } of due) channel.sentAt.set(name + type, now);
    if (due.length > 0) void send(channel.socket, { ...response(due), additionals }, PORT, channel.group);
  }

  /** Each kind of service has a packet of its own, since both would not fit. */
  async #tellAll(packetOf: (records: DnsRecord[]) => Partial<Packet>): Promise<void> {
    await Promise.all(this.#channels.flatMap(({ link, socket, group }) =>
      SERVICE_TYPES.map((_, index) => {
        const records = this.#recordsOn(link).filter(({ name }) => !name.endsWith(SERVICE_TYPES[1 - index]));
        return send(socket, packetOf(records), PORT, group);
      })
    ));
  }

  #recordsOn(link: Link): DnsRecord[] {
    return recordsOf({ ...this.#given, instance: this.#instance }, this.#addressesOn(link));
  }

  #addressesOn({ addresses }: Link): string[] {
    const host = this.#host;
    return addresses.filter(({ address, family }) =>
      host === "::" || (host === "0.0.0.0" ? family === "IPv4" : address === host)
    )
      .map(({ address }) => address);
  }
}

function response(answers: DnsRecord[]): Partial<Packet> {
  return { type: "response", flags: AUTHORITATIVE, answers };
}

function send(socket: Socket, packet: Partial<Packet>, port: number, address: string): Promise<unknown> {
  return new Promise((resolve) => socket.send(dnsPacket.encode(packet), port, address, resolve)).catch(() => {});
}

function isOnLink({ address, family }: RemoteInfo, { addresses }: Link): boolean {
  const subnets = new BlockList();
  const kind = family.toLowerCase() as "ipv4" | "ipv6";
  for (const own of addresses.filter((own) => own.family === family && own.cidr)) {
    subnets.addSubnet(own.address, Number(own.cidr!.split("/")[1]), kind);
  }
  return subnets.check(address.split("%")[0], kind);
}
