// Locks a PDF as it is written: the standard security handler in revision 6, which is AES-256.
import { joinBytes, latin1, toHex } from "../../base/bytes.ts";
import { Lexer } from "./lexer.ts";
import { ALL_PERMISSIONS, hardenedHash, type Lock, passwordBytes } from "./security.ts";
import { stringSyntax } from "./syntax.ts";
import { aes } from "../../host/ciphers.ts";

const BLOCK = 16;
const KEY_BYTES = 32;
const SALT_BYTES = 8;
/** Screen readers may always read. */
const ACCESSIBILITY = 0x200;
/** The two lowest bits of `P` must be clear, and all that mean nothing must be set. */
const RESERVED = ~ALL_PERMISSIONS & ~3;
const NOTHING = new Uint8Array();

export class Encryption {
  /** In hexadecimal. */
  readonly fileId: string = toHex(random(BLOCK));
  /** A PDF 1.7 says so in its catalogue if it has this cipher. */
  readonly extensions = "<</ADBE <</BaseVersion /1.7 /ExtensionLevel 8>>>>";
  readonly #key = random(KEY_BYTES);
  #password: string;
  #permissions = ALL_PERMISSIONS;
  /** For each source that restricts, what lifts that, if it is known. */
  readonly #ownerPasswords = new Set<string | undefined>();

  /** With an empty password, the file opens for anyone. */
  constructor(password: string) {
    this.#password = password;
  }

  /** Forbids what a source forbids, and takes its password if it has none. It may come at any time before the end. */
  inherit({ password, permissions, ownerPassword }: Lock): void {
    this.#password ||= password;
    this.#permissions &= permissions;
    if (permissions !== ALL_PERMISSIONS) this.#ownerPasswords.add(ownerPassword);
  }

  /** Some syntax, with each string in it encrypted. */
  strings(syntax: string): string {
    const starts = /<<|[(<]/g;
    let lexer: Lexer | undefined;
    let done = 0;
    let result = "";
    for (let found = starts.exec(syntax); found; found = starts.exec(syntax)) {
      if (found[0] === "<<") continue;
      lexer ??= new Lexer(latin1(syntax));
      lexer.at = found.index;
      result += syntax.slice(done, found.index) + stringSyntax(this.whole(lexer.next() as Uint8Array));
      done = lexer.at;
      starts.lastIndex = done;
    }
    return result + syntax.slice(done);
  }

  whole(data: Uint8Array): Uint8Array {
    const vector = random(BLOCK);
    return joinBytes([vector, aes("encrypt", this.#key, vector, padded(data))]);
  }

  async *pieces(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    let vector = random(BLOCK);
    let rest: Uint8Array = NOTHING;
    yield vector;
    for await (const piece of pieces) {
      const data = joinBytes([rest, piece]);
      const end = data.length - data.length % BLOCK;
      rest = data.subarray(end);
      if (end === 0) continue;
      const blocks = aes("encrypt", this.#key, vector, data.subarray(0, end));
      // Each block is the next one's vector.
      vector = blocks.slice(-BLOCK);
      yield blocks;
    }
    yield aes("encrypt", this.#key, vector, padded(rest));
  }

  /** ISO 32000-2, algorithms 8 to 10. */
  dictionary(): string {
    const [user, userKey] = this.#record(passwordBytes(this.#password), NOTHING);
    const [owner, ownerKey] = this.#record(this.#ownerPassword(), user);
    const permissions = this.#permissions | ACCESSIBILITY | RESERVED;
    const block = joinBytes([new Uint8Array(8).fill(255), latin1("Tadb"), random(4)]);
    new DataView(block.buffer).setInt32(0, permissions, true);
    const strings = { U: user, UE: userKey, O: owner, OE: ownerKey, Perms: encryptBlocks(this.#key, block) };
    return "<</Filter /Standard /V 5 /R 6 /Length 256 /StmF /StdCF /StrF /StdCF " +
      `/CF <</StdCF <</CFM /AESV3 /AuthEvent /DocOpen /Length ${KEY_BYTES}>>>> /P ${permissions}` +
      `${Object.entries(strings).map(([key, bytes]) => ` /${key} ${stringSyntax(bytes)}`).join("")}>>`;
  }

  /** Whoever could not lift a source's restrictions must not lift the copy's, so then it is one that nobody knows. */
  #ownerPassword(): Uint8Array {
    const [known, ...others] = this.#ownerPasswords.size === 0 ? [this.#password] : this.#ownerPasswords;
    return known === undefined || others.length > 0 ? random(KEY_BYTES) : passwordBytes(known);
  }

  /** What proves a password, and the file's key wrapped with it. */
  #record(password: Uint8Array, extra: Uint8Array): [Uint8Array, Uint8Array] {
    const proofSalt = random(SALT_BYTES);
    const keySalt = random(SALT_BYTES);
    return [
      joinBytes([hardenedHash(password, proofSalt, extra), proofSalt, keySalt]),
      encryptBlocks(hardenedHash(password, keySalt, extra), this.#key),
    ];
  }
}

function random(count: number): Uint8Array {
  return globalThis.crypto.getRandomValues(new Uint8Array(count));
}

function encryptBlocks(key: Uint8Array, blocks: Uint8Array): Uint8Array {
  return aes("encrypt", key, new Uint8Array(BLOCK), blocks);
}

/** Each added byte says how many there are. */
function padded(data: Uint8Array): Uint8Array {
  const count = BLOCK - data.length % BLOCK;
  return joinBytes([data, new Uint8Array(count).fill(count)]);
}
