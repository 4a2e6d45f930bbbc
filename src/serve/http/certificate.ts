// A certificate that a server signs itself (RFC 5280), as printers do. No runtime can make one.
import { Buffer } from "node:buffer";
import { generateKeyPairSync, randomBytes, sign } from "node:crypto";

const Der = {
  integer: 0x02,
  bits: 0x03,
  octets: 0x04,
  id: 0x06,
  text: 0x0c,
  shortTime: 0x17,
  longTime: 0x18,
  sequence: 0x30,
  set: 0x31,
  hostName: 0x82,
  version: 0xa0,
  extensions: 0xa3,
} as const;
const IDS = {
  ecdsaWithSha256: "2a8648ce3d040302",
  commonName: "550403",
  otherNames: "551d11",
  keyUsage: "551d25",
  serverUsage: "2b06010505070301",
};
/** Clients trust a printer's first certificate and balk at the next, so it has the date that stands for no end. */
const NO_END = "99991231235959Z";
const DAY = 86_400_000;

function der(tag: number, ...parts: (Uint8Array | string)[]): Buffer {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part as string)));
  const { length } = content;
  const size = length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255];
  return Buffer.concat([Buffer.of(tag, ...size), content]);
}

/** Gives the key and then the certificate, as PEM. */
export function selfSigned(hostNames: readonly string[]): string {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const id = (name: keyof typeof IDS): Buffer => der(Der.id, Buffer.from(IDS[name], "hex"));
  const sequence = (...parts: Buffer[]): Buffer => der(Der.sequence, ...parts);
  const extension = (name: keyof typeof IDS, ...parts: Buffer[]): Buffer =>
    sequence(id(name), der(Der.octets, sequence(...parts)));
  const algorithm = sequence(id("ecdsaWithSha256"));
  const subject = sequence(der(Der.set, sequence(id("commonName"), der(Der.text, hostNames[0]))));
  // A client's clock may be behind.
  const start = new Date(Date.now() - DAY).toISOString().replace(/^\d\d|[-:T]|\.\d+/g, "");
  const signed = sequence(
    der(Der.version, der(Der.integer, Buffer.of(2))),
    der(Der.integer, Buffer.of(1), randomBytes(15)),
    algorithm,
    subject,
    sequence(der(Der.shortTime, start), der(Der.longTime, NO_END)),
    subject,
    publicKey.export({ type: "spki", format: "der" }),
    der(
      Der.extensions,
      sequence(
        extension("otherNames", ...hostNames.map((name) => der(Der.hostName, name))),
        extension("keyUsage", id("serverUsage")),
      ),
    ),
  );
  const whole = sequence(signed, algorithm, der(Der.bits, Buffer.of(0), sign("sha256", signed, privateKey)));
  const lines = whole.toString("base64").match(/.{1,64}/g)!.join("\n");
  const key = privateKey.export({ type: "pkcs8", format: "pem" });
  return `${key}-----BEGIN CERTIFICATE-----\n${lines}\n-----END CERTIFICATE-----\n`;
}
