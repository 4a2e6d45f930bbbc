// A multicast DNS responder that gives only the record that it is asked for. Use it only inside with-printer.
import { Buffer } from "node:buffer";
import { createSocket } from "node:dgram";
import dnsPacket from "dns-packet";

export interface Announced {
  readonly name: string;
  readonly scheme?: "ipp" | "ipps";
  readonly port?: number;
  readonly address?: string;
  readonly txt?: readonly string[];
  /** The types of record that it never gives. */
  readonly without?: readonly string[];
}

/** `link` is an interface's IPv4 address, or for IPv6 "::%NAME". */
export async function responder(services: readonly Announced[], link = "127.0.0.1"): Promise<Disposable> {
  const isSix = link.includes(":");
  const group = isSix ? "ff02::fb" : "224.0.0.251";
  const records = services.flatMap(recordsOf);
  const socket = createSocket({ type: isSix ? "udp6" : "udp4", reuseAddr: true, ipv6Only: isSix });
  socket.on("message", (bytes, from) => {
    if (bytes.length < 12) return;
    const { type, id, questions } = dnsPacket.decode(bytes);
    if (type !== "query") return;
    const answers = records.filter((record) =>
      questions.some(({ name, type }) => name === record.name && type === record.type) && bytes.includes(record.label)
    );
    const [port, address] = from.port === 5353 ? [5353, group] : [from.port, from.address];
    if (answers.length === 0) return;
    // Something damaged comes first.
    socket.send(Buffer.of(0, 0, 0x84), port, address, () => {});
    socket.send(dnsPacket.encode({ type: "response", id, answers }), port, address, () => {});
  });
  await new Promise((resolve) => socket.bind(5353, resolve));
  socket.addMembership(group, link);
  socket.setMulticastInterface(link);
  return { [Symbol.dispose]: () => socket.close() };
}

function recordsOf({ name, scheme = "ipp", port = 631, address = "127.0.0.1", txt = [], without = [] }: Announced) {
  const service = `_${scheme}._tcp.local`;
  const instance = `${name}.${service}`;
  const target = `${name.replace(/\W/g, "").toLowerCase()}.local`;
  // A question must have the whole name as one label, dots and all.
  const label = Buffer.concat([Buffer.of(Buffer.byteLength(name)), Buffer.from(name)]);
  return [
    { name: service, type: "PTR", data: instance, label: "" },
    { name: instance, type: "SRV", data: { target, port }, label },
    { name: instance, type: "TXT", data: ["txtvers=1", ...txt], label },
    { name: target, type: address.includes(":") ? "AAAA" : "A", data: address, label: "" },
  ].filter(({ type }) => !without.includes(type)).map((record) => ({ ...record, ttl: 120 }));
}

// As a program, for another network namespace. It runs until its input ends.
if (import.meta.main) {
  using _ = await responder(JSON.parse(Deno.args[0]), Deno.args[1]);
  console.log("ready");
  await new Response(Deno.stdin.readable).arrayBuffer();
}
