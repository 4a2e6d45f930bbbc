// Multicast DNS (RFC 6762): asks on every interface, over IPv4 and IPv6, and passes on the records that it hears.
import { Buffer } from "node:buffer";
import { createSocket, type RemoteInfo, type Socket } from "node:dgram";
import { type NetworkInterfaceInfo, networkInterfaces } from "node:os";
import process from "node:process";
// @ts-types="./dns-packet.d.ts"
import dnsPacket from "npm:dns-packet@5.6.1";
import type { DnsRecord, Packet } from "./dns-packet.d.ts";

export interface Question {
  /** The name in its parts, since a printer's own may hold a dot. */
  readonly labels: readonly string[];
  readonly type: keyof typeof TYPES;
}

/** Where an answer came from. */
export interface Sender {
  readonly address: string;
  /** The interface, if it is known. */
  readonly zone: string | undefined;
}

export interface Mdns {
  /** False on a machine that has no multicast. */
  readonly isOpen: boolean;
  /** One to a packet, since a direct answer may be cut off at 512 bytes. */
  ask(question: Question): void;
  close(): void;
}

type Listener = (records: readonly DnsRecord[], sender: Sender) => void;

/** One interface, in one version of IP. */
export interface Link {
  /** All that it has, in either version. */
  readonly addresses: readonly NetworkInterfaceInfo[];
  readonly name: string;
  readonly type: "udp4" | "udp6";
  /** What a socket's options call it. */
  readonly handle: string;
}

export const PORT = 5353;
const GROUPS = { udp4: "224.0.0.251", udp6: "ff02::fb" } as const;
const TYPES = { A: 1, PTR: 12, TXT: 16, AAAA: 28, SRV: 33 } as const;
const INTERNET_CLASS = 1;

export async function openMdns(listener: Listener): Promise<Mdns> {
  // A question from another port is answered directly. That works where 5353 is taken, and tells the interface, which
  // Deno does not. But a firewall may let in only what is sent to the group.
  const opening = links().flatMap((link) =>
    [PORT, 0].map((port) =>
      openSocket(link, port, ({ type, answers, additionals }, from) => {
        const [address, zone = port === PORT ? undefined : link.name] = from.address.split("%");
        if (from.port === PORT && type === "response") listener([...answers, ...additionals], { address, zone });
      })
    )
  );
  const sockets = (await Promise.all(opening)).filter((open) => open !== undefined);
  return {
    isOpen: sockets.length > 0,
    ask(question): void {
      const query = encodeQuery(question);
      for (const { socket, group } of sockets) socket.send(query, PORT, group, () => {});
    },
    close: () => sockets.splice(0).forEach(({ socket }) => socket.close()),
  };
}

export function links(): Link[] {
  try {
    return Object.entries(networkInterfaces()).flatMap(([name, addresses = []]) => linksOf(name, addresses));
  } catch {
    // Deno lists them only with --allow-sys. The routing table then picks one.
    return [{ addresses: [], name: "", type: "udp4", handle: "0.0.0.0" }];
  }
}

function linksOf(name: string, addresses: readonly NetworkInterfaceInfo[]): Link[] {
  const four = addresses.find(({ family }) => family === "IPv4");
  const six = addresses.find(({ scopeid }) => scopeid);
  const found: Link[] = [];
  if (four) found.push({ addresses, name, type: "udp4", handle: four.address });
  if (six) {
    found.push({ addresses, name, type: "udp6", handle: `::%${process.platform === "win32" ? six.scopeid : name}` });
  }
  return found;
}

/** Gives nothing if the link has no multicast, or the port is taken. */
export async function openSocket(
  { type, handle }: Link,
  port: number,
  onPacket: (packet: Packet, from: RemoteInfo) => void,
): Promise<{ socket: Socket; group: string } | undefined> {
  const group = GROUPS[type];
  const socket = createSocket({ type, reuseAddr: port === PORT, ipv6Only: type === "udp6" });
  socket.on("message", (bytes: Buffer, from: RemoteInfo) => {
    const packet = decoded(bytes);
    if (packet) onPacket(packet, from);
  });
  try {
    await new Promise<void>((resolve, reject) => socket.on("error", reject).bind({ port, exclusive: true }, resolve));
    if (port === PORT) socket.addMembership(group, handle);
    socket.setMulticastInterface(handle);
    socket.setMulticastTTL(255);
    return { socket, group };
  } catch {
    socket.close();
    return undefined;
  }
}

/** Anything on the network may send here, so a damaged packet is passed over. */
function decoded(bytes: Buffer): Packet | undefined {
  try {
    return dnsPacket.decode(bytes);
  } catch {
    return undefined;
  }
}

/** The package would cut a label at its dots. */
function encodeQuery({ labels, type }: Question): Buffer {
  // An id and flags of 0, one question, and no records.
  const header = Buffer.of(0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0);
  const name = [...labels, ""].flatMap((label) => [Buffer.of(Buffer.byteLength(label)), Buffer.from(label)]);
  return Buffer.concat([header, ...name, Buffer.of(0, TYPES[type], 0, INTERNET_CLASS)]);
}
