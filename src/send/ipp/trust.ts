// Trust on first use. Printers sign their own certificates, so all that can be checked is that one stays the same.
import { createHash } from "node:crypto";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { PrinterError } from "../../base/errors.ts";
import { uniqueName } from "../../host/leftovers.ts";
import { causeOf, codeOf } from "../../host/system-error.ts";
import type { Endpoint } from "./endpoint.ts";

/** Fingerprints that could not be stored, as in a read-only container. They hold for this process. */
const unstored = new Map<string, string>();

const plain = (fingerprint: string): string => fingerprint.replace(/^sha-?256|[\s:]/gi, "").toLowerCase();

/** `trusted` is a fingerprint that the caller vouches for. It replaces the stored one. */
export async function checkCertificate(endpoint: Endpoint, certificate: Uint8Array, trusted?: string): Promise<void> {
  const folder = join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), "platen", "certificates");
  const { host, zone, port } = endpoint;
  const path = join(folder, `${encodeURIComponent(zone ? `${host}%${zone}` : host)}_${port}`);
  const seen = createHash("sha256").update(certificate).digest("hex");
  const stored = unstored.get(path) ?? await load(path);
  const expected = trusted === undefined ? stored : plain(trusted);
  if (expected !== undefined && expected !== seen) {
    throw new PrinterError(
      "certificate-changed",
      `The certificate of ${endpoint.uri} is not the trusted one. Its SHA-256 fingerprint was ${expected} and is now ` +
        `${seen}. If the printer was reset or updated, trust it with --trust-certificate ${seen} ` +
        "(in a program, the option trustCertificate).",
    );
  }
  if (stored !== seen) await store(path, seen).then(() => unstored.delete(path), () => unstored.set(path, seen));
}

async function load(path: string): Promise<string | undefined> {
  try {
    return plain(await readFile(path, "utf8"));
  } catch (cause) {
    if (["ENOENT", "ENOTDIR"].includes(codeOf(cause))) return undefined;
    const message = `Cannot read the printer's stored fingerprint in ${path}: ${causeOf(cause)}. ` +
      "Make it readable, or set XDG_CONFIG_HOME to another folder.";
    throw new PrinterError("tls-failed", message, { cause });
  }
}

async function store(path: string, fingerprint: string): Promise<void> {
  const draft = `${path}.${uniqueName()}`;
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  await writeFile(draft, `${fingerprint}\n`);
  await rename(draft, path);
}
