// The records by which a server is found (RFC 6763), with the keys that IPP Everywhere and AirPrint look for.
import { Buffer } from "node:buffer";
import type { DnsRecord } from "../../send/ipp/dns-packet.d.ts";
import { kindsOf, urfOf } from "../ipp/printer-attributes.ts";
import { PATH, type Service } from "../service.ts";

export interface Announcement {
  readonly service: Service;
  readonly instance: string;
  readonly hostName: string;
  readonly port: number;
}

export const SERVICE_TYPES: readonly string[] = ["_ipp._tcp.local", "_ipps._tcp.local"];
/** IPP Everywhere's, and AirPrint's. */
const SUBTYPES = ["_print", "_universal"];
/** In seconds. */
const LIVES = { host: 120, other: 4500 };
const MAX_ENTRY = 255;

export function recordsOf(
  { service, instance, hostName, port }: Announcement,
  addresses: readonly string[],
): DnsRecord[] {
  const { traits } = service.target;
  const facts = {
    txtvers: 1,
    qtotal: 1,
    rp: PATH.slice(1),
    ty: service.model,
    note: service.settings.location ?? "",
    pdl: "application/pdf,image/urf,image/pwg-raster,image/jpeg,image/png",
    URF: urfOf(traits).join(),
    Color: traits.color ? "T" : "F",
    Duplex: traits.sides.length > 1 ? "T" : "F",
    kind: kindsOf(traits).join(),
    UUID: service.uuid,
    TLS: "1.2",
    air: service.settings.users ? "username,password" : "none",
    adminurl: `http://${hostName}:${port}/`,
  };
  const text = Object.entries(facts).map(([key, value]) => Buffer.from(`${key}=${value}`).subarray(0, MAX_ENTRY));
  const services = SERVICE_TYPES.flatMap((type): DnsRecord[] => {
    const name = `${instance}.${type}`;
    const pointers = [type, ...SUBTYPES.map((subtype) => `${subtype}._sub.${type}`)];
    return [
      { name: "_services._dns-sd._udp.local", type: "PTR", data: type, ttl: LIVES.other },
      ...pointers.map((from) => ({ name: from, type: "PTR", data: name, ttl: LIVES.other }) as const),
      { name, type: "SRV", data: { target: hostName, port }, ttl: LIVES.host, flush: true },
      { name, type: "TXT", data: text, ttl: LIVES.other, flush: true },
    ];
  });
  const places = addresses.map((data): DnsRecord => {
    return { name: hostName, type: data.includes(":") ? "AAAA" : "A", data, ttl: LIVES.host, flush: true };
  });
  return [...services, ...places];
}
