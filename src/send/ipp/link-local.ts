// Connects to an IPv6 address that means something only on one interface, its zone.
import { connect } from "node:net";
import { networkInterfaces } from "node:os";
import process from "node:process";
import { Duplex } from "node:stream";

interface DenoConnection {
  read(into: Uint8Array): Promise<number | null>;
  write(bytes: Uint8Array): Promise<number>;
  setNoDelay(noDelay: boolean): void;
  close(): void;
}
type DenoConnect = (options: { hostname: string; port: number }) => Promise<DenoConnection>;

const READ_BYTES = 16 * 1024;

/** The stream emits "connect". It throws at once if this machine lacks the zone. */
export function connectInZone(address: string, zone: string, port: number): Duplex {
  const links = Object.entries(networkInterfaces()).flatMap(([name, own = []]) =>
    own.flatMap(({ scopeid }) => scopeid ? { name, number: `${scopeid}` } : [])
  );
  const link = links.find(({ name, number }) => zone === name || zone === number);
  if (!link) throw new Error(`this machine has no interface "${zone}" with a link-local IPv6 address`);
  // Deno's node:net drops the zone.
  const { Deno } = globalThis as { Deno?: { connect: DenoConnect } };
  if (Deno) return streamOf(Deno.connect({ hostname: `${address}%${link.number}`, port }));
  const host = `${address}%${process.platform === "win32" ? link.number : link.name}`;
  return connect({ host, port }).setNoDelay(true);
}

function streamOf(opening: Promise<DenoConnection>): Duplex {
  const read = async (): Promise<Uint8Array | null> => {
    const bytes = new Uint8Array(READ_BYTES);
    const length = await (await opening).read(bytes);
    return length === null ? null : bytes.subarray(0, length);
  };
  const write = async (bytes: Uint8Array): Promise<void> => {
    for (let at = 0; at < bytes.length;) at += await (await opening).write(bytes.subarray(at));
  };
  const stream: Duplex = new Duplex({
    read: () => void read().then((bytes) => stream.push(bytes), (error) => stream.destroy(error)),
    write: (bytes, _, done) => void write(bytes).then(() => done(), done),
    destroy(error, done): void {
      opening.then((connection) => connection.close()).catch(() => {});
      done(error);
    },
  });
  opening.then((connection) => {
    connection.setNoDelay(true);
    stream.emit("connect");
  }).catch((error) => stream.destroy(error));
  return stream;
}
