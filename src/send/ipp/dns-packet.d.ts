// The package comes with no types. These are the parts that are used.
import type { Buffer } from "node:buffer";

export type DnsRecord =
  & { readonly name: string; readonly ttl: number; readonly flush?: boolean }
  & (
    | { readonly type: "PTR" | "A" | "AAAA"; readonly data: string }
    | { readonly type: "SRV"; readonly data: { readonly target: string; readonly port: number } }
    | { readonly type: "TXT"; readonly data: readonly Buffer[] }
  );

export interface Packet {
  readonly type: "query" | "response";
  readonly id: number;
  readonly flags: number;
  readonly questions: readonly { readonly name: string; readonly type: string }[];
  readonly authorities: readonly DnsRecord[];
  readonly answers: readonly DnsRecord[];
  readonly additionals: readonly DnsRecord[];
}

declare const dnsPacket: { decode(bytes: Buffer): Packet; encode(packet: Partial<Packet>): Buffer };
export default dnsPacket;
