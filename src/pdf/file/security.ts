// The standard security handler, revisions 2 to 6. Either the user's password or the owner's opens a file.
import { Locked } from "../problems.ts";
import type { Dict } from "./objects.ts";
import { joinBytes, latin1, utf8 } from "../../base/bytes.ts";
import { aes, hash } from "../../host/ciphers.ts";
import { inDocEncoding } from "./text-string.ts";

type Cipher = "none" | "rc4" | "aes-128" | "aes-256";

const CIPHERS: Readonly<Record<string, Cipher>> = { None: "none", V2: "rc4", AESV2: "aes-128", AESV3: "aes-256" };
const PADDING = latin1(
  "\x28\xbf\x4e\x5e\x4e\x75\x8a\x41\x64\x00\x4e\x56\xff\xfa\x01\x08" +
    "\x2e\x2e\x00\xb6\xd0\x68\x3e\x80\x2f\x0c\xa9\xfe\x64\x53\x69\x7a",
);
const NOTHING = new Uint8Array();
const BLOCK = 16;

/** What keeps a PDF from being opened, or from being used in every way. */
export interface Lock {
  /** What opened it. It is empty for a file that opens for anyone, and only restricts. */
  readonly password: string;
  /** The bits of `P`. */
  readonly permissions: number;
  /** What lifts the restrictions, if that is what was given. */
  readonly ownerPassword?: string;
}

interface Opening {
  readonly key: Uint8Array;
  readonly isOwner: boolean;
}

/** The bits of `P` that allow something. */
export const ALL_PERMISSIONS = 0xf3c;
/** In bytes of UTF-8. */
const MAX_PASSWORD = 127;

export class Security {
  /** A file that asks for nothing and forbids nothing has none. */
  readonly lock: Lock | undefined;
  readonly #key: Uint8Array;
  readonly #streamCipher: Cipher;
  readonly #stringCipher: Cipher;
  readonly #hasPlainMetadata: boolean;

  /** @throws {Locked} */
  constructor(settings: Dict, fileId: Uint8Array, password: string) {
    const revision = settings.number("R") ?? 0;
    if (settings.name("Filter") !== "Standard" || revision < 2 || revision > 6) throw new Locked("security");
    this.#streamCipher = cipherOf(settings, "StmF");
    this.#stringCipher = cipherOf(settings, "StrF");
    this.#hasPlainMetadata = revision >= 4 && settings.get("EncryptMetadata") === false;
    const open = (spelling: Uint8Array): Opening | undefined =>
      revision >= 5 ? modernKey(settings, spelling.subarray(0, MAX_PASSWORD)) : legacyKey(settings, fileId, spelling);
    // Writers disagree on how a password's letters become bytes. A file that needs none opens whatever is given.
    const spellings = password === "" ? [] : [passwordBytes(password), inDocEncoding(password), latin1(password)];
    const given = spellings.reduce<Opening | undefined>((found, bytes) => found ?? (bytes && open(bytes)), undefined);
    const free = open(NOTHING);
    const opening = given ?? free;
    if (!opening) throw new Locked("password");
    this.#key = opening.key;
    const permissions = (settings.number("P") ?? 0) & ALL_PERMISSIONS;
    const ownerPassword = given?.isOwner ? password : undefined;
    const isOpen = free && (free.isOwner || permissions === ALL_PERMISSIONS);
    this.lock = isOpen ? undefined : { password: free ? "" : password, permissions, ownerPassword };
  }

  decryptString(bytes: Uint8Array, number: number, generation: number): Uint8Array {
    return this.#decrypt(this.#stringCipher, bytes, number, generation);
  }

  decryptStream(bytes: Uint8Array, stream: Dict, number: number, generation: number): Uint8Array {
    const [parameters] = stream.list("DecodeParms") as (Dict | null)[];
    const optsOut = stream.list("Filter")[0] === "Crypt" && (parameters?.name?.("Name") ?? "Identity") === "Identity";
    const isPlain = optsOut || (this.#hasPlainMetadata && stream.name("Type") === "Metadata");
    return isPlain ? bytes : this.#decrypt(this.#streamCipher, bytes, number, generation);
  }

  #decrypt(cipher: Cipher, bytes: Uint8Array, number: number, generation: number): Uint8Array {
    if (cipher === "none") return bytes;
    if (cipher === "aes-256") return unpadded(this.#key, bytes);
    const object = Uint8Array.of(number, number >> 8, number >> 16, generation, generation >> 8);
    const salt = cipher === "rc4" ? NOTHING : latin1("sAlT");
    const key = hash("md5", this.#key, object, salt).subarray(0, this.#key.length + object.length);
    return cipher === "rc4" ? rc4(key, bytes) : unpadded(key, bytes);
  }
}

export function passwordBytes(password: string): Uint8Array {
  return utf8(password.normalize("NFKC")).subarray(0, MAX_PASSWORD);
}

function cipherOf(settings: Dict, use: "StmF" | "StrF"): Cipher {
  if ((settings.number("V") ?? 0) < 4) return "rc4";
  const method = settings.dict("CF")?.dict(settings.name(use) ?? "Identity")?.name("CFM") ?? "None";
  const fitsKey = method === "None" || (method === "AESV3") === (settings.number("R")! >= 5);
  if (!Object.hasOwn(CIPHERS, method) || !fitsKey) throw new Locked("security");
  return CIPHERS[method];
}

function legacyKey(settings: Dict, fileId: Uint8Array, password: Uint8Array): Opening | undefined {
  const revision = settings.number("R")!;
  const version = settings.number("V") ?? 0;
  const stated = version >= 4 ? 128 : version < 2 ? 40 : settings.number("Length") ?? 40;
  // Some writers state the length in bytes.
  const length = Math.max(5, Math.min(16, stated < 40 ? stated : stated >> 3));
  const owner = (settings.string("O") ?? NOTHING).subarray(0, 32);
  const user = settings.string("U") ?? NOTHING;
  const flags = settings.number("P") ?? 0;
  const permissions = Uint8Array.of(flags, flags >> 8, flags >> 16, flags >> 24);
  const metadata = new Uint8Array(revision >= 4 && settings.get("EncryptMetadata") === false ? 4 : 0).fill(255);
  const rounds = Array.from({ length: revision >= 3 ? 20 : 1 }, (_, round) => round);

  const stretch = (digest: Uint8Array, kept: number): Uint8Array => {
    for (let round = 0; revision >= 3 && round < 50; round++) digest = hash("md5", digest.subarray(0, kept));
    return digest.subarray(0, length);
  };
  const scramble = (key: Uint8Array, data: Uint8Array, order: number[]): Uint8Array =>
    order.reduce((bytes, round) => rc4(key.map((byte) => byte ^ round), bytes), data);
  const keyOfUser = (padded: Uint8Array): Uint8Array | undefined => {
    const key = stretch(hash("md5", padded, owner, permissions, fileId, metadata), length);
    const proof = scramble(key, revision >= 3 ? hash("md5", PADDING, fileId) : PADDING, rounds);
    return startsWith(user, proof) ? key : undefined;
  };

  const padded = joinBytes([password, PADDING]).subarray(0, 32);
  const asOwner = keyOfUser(scramble(stretch(hash("md5", padded), 16), owner, rounds.toReversed()));
  const key = asOwner ?? keyOfUser(padded);
  return key && { key, isOwner: asOwner !== undefined };
}

function modernKey(settings: Dict, password: Uint8Array): Opening | undefined {
  const user = (settings.string("U") ?? NOTHING).subarray(0, 48);
  const digest = (salt: Uint8Array, extra: Uint8Array): Uint8Array =>
    settings.number("R") === 5 ? hash("sha256", password, salt, extra) : hardenedHash(password, salt, extra);
  for (const [role, extra] of [["O", user], ["U", NOTHING]] as const) {
    const record = settings.string(role) ?? NOTHING;
    const wrapped = settings.string(`${role}E`) ?? NOTHING;
    if (wrapped.length < 32 || !startsWith(record, digest(record.subarray(32, 40), extra))) continue;
    const key = aes("decrypt", digest(record.subarray(40, 48), extra), new Uint8Array(BLOCK), wrapped.subarray(0, 32));
    return { key, isOwner: role === "O" };
  }
}

/** ISO 32000-2, algorithm 2.B. */
export function hardenedHash(password: Uint8Array, salt: Uint8Array, extra: Uint8Array): Uint8Array {
  let key = hash("sha256", password, salt, extra);
  for (let round = 0, last = 0; round < 64 || last > round - 32; round++) {
    const repeated = joinBytes(new Array(64).fill(joinBytes([password, key, extra])));
    const encrypted = aes("encrypt", key.subarray(0, 16), key.subarray(16, 32), repeated);
    const remainder = encrypted.subarray(0, 16).reduce((sum, byte) => sum + byte, 0) % 3;
    key = hash((["sha256", "sha384", "sha512"] as const)[remainder], encrypted);
    last = encrypted.at(-1)!;
  }
  return key.subarray(0, 32);
}

function startsWith(bytes: Uint8Array, start: Uint8Array): boolean {
  return start.every((byte, at) => bytes[at] === byte);
}

/** The first block is the vector, and the last byte counts the padding. */
function unpadded(key: Uint8Array, bytes: Uint8Array): Uint8Array {
  if (bytes.length < 2 * BLOCK) return NOTHING;
  const own = bytes.slice(0, bytes.length - bytes.length % BLOCK);
  const plain = aes("decrypt", key, own.subarray(0, BLOCK), own.subarray(BLOCK));
  const padding = plain.at(-1)!;
  return padding <= BLOCK ? plain.subarray(0, plain.length - padding) : plain;
}

/** OpenSSL 3 leaves this cipher out. */
function rc4(key: Uint8Array, bytes: Uint8Array): Uint8Array {
  const state = new Uint8Array(256).map((_, index) => index);
  const swap = (i: number, j: number): void => {
    const held = state[i];
    state[i] = state[j];
    state[j] = held;
  };
  for (let i = 0, j = 0; i < 256; i++) {
    j = (j + state[i] + key[i % key.length]) & 255;
    swap(i, j);
  }
  const result = new Uint8Array(bytes.length);
  for (let at = 0, j = 0; at < bytes.length; at++) {
    const i = (at + 1) & 255;
    j = (j + state[i]) & 255;
    swap(i, j);
    result[at] = bytes[at] ^ state[(state[i] + state[j]) & 255];
  }
  return result;
}
