// The ZIP archive that holds a workbook. Its parts are unpacked as they are read.
import { Inflate } from "npm:fflate@0.8.4";
import { InputError, messageOf } from "../../base/errors.ts";
import { joinBytes } from "../../base/bytes.ts";
import { jobLimits, limitError } from "../../base/limits.ts";
import { crc32 } from "../../host/digest.ts";

const END = 0x06054b50;
const ENTRY = 0x02014b50;
const ZIP64_LOCATOR = 0x07064b50;
const IN_ZIP64 = 0xffffffff;
/** Deflate packs at most about 1000 to 1, so a step unpacks to 16 MB at worst. */
const STEP_BYTES = 2 ** 14;

interface Entry {
  readonly isEncrypted: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly packed: Uint8Array;
}

export class Archive {
  readonly #entries = new Map<string, Entry>();
  /** Follows a noun in a message. */
  readonly name: string;

  constructor(bytes: Uint8Array, name: string) {
    this.name = name;
    try {
      this.#readDirectory(bytes);
    } catch (error) {
      throw error instanceof RangeError ? this.broken("its list of parts is cut short or missing") : error;
    }
  }

  has(path: string): boolean {
    return this.#entries.has(path.toLowerCase());
  }

  /** The error for a workbook that cannot be understood. */
  broken(reason: string): InputError {
    const advice = "Open it in a spreadsheet and save it again, or get a new copy.";
    return new InputError("invalid-workbook", `The workbook ${this.name} is damaged: ${reason}. ${advice}`);
  }

  bytes(path: string): Uint8Array {
    return joinBytes([...this.pieces(path)]);
  }

  *pieces(path: string): Generator<Uint8Array> {
    const entry = this.#entries.get(path.toLowerCase());
    if (!entry) throw this.broken(`it lacks ${path}`);
    if (entry.isEncrypted) {
      throw new InputError("unsupported-input", `The input ${this.name} is encrypted. Save it without the password.`);
    }
    const { packed, method } = entry;
    const ready: Uint8Array[] = [];
    const inflate = new Inflate((piece) => ready.push(piece));
    let size = 0;
    let checksum = 0;
    for (let at = 0; at < packed.length; at += STEP_BYTES) {
      const step = packed.subarray(at, at + STEP_BYTES);
      try {
        method === 0 ? ready.push(step) : inflate.push(step, at + STEP_BYTES >= packed.length);
      } catch (error) {
        throw this.broken(`${path} cannot be unpacked (${messageOf(error)})`);
      }
      for (const piece of ready.splice(0)) {
        size += piece.length;
        if (size > jobLimits().unpackedBytes) {
          throw limitError("unpackedBytes", `${path} in the workbook ${this.name} unpacks to ${size} bytes or more`);
        }
        if (piece.length === 0) continue;
        checksum = crc32(piece, checksum);
        yield piece;
      }
    }
    if (checksum !== entry.checksum) throw this.broken(`${path} does not match its checksum`);
  }

  #readDirectory(bytes: Uint8Array): void {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const decoder = new TextDecoder();
    const u16 = (at: number): number => view.getUint16(at, true);
    const u32 = (at: number): number => view.getUint32(at, true);
    const u64 = (at: number): number => Number(view.getBigUint64(at, true));
    let end = bytes.length - 22;
    while (u32(end) !== END) end--;
    let at = end >= 20 && u32(end - 20) === ZIP64_LOCATOR ? u64(u64(end - 12) + 48) : u32(end + 16);
    for (; u32(at) === ENTRY; at += 46 + u16(at + 28) + u16(at + 30) + u16(at + 32)) {
      const nameEnd = at + 46 + u16(at + 28);
      let fields = [u32(at + 24), u32(at + 20), u32(at + 42)];
      if (fields.includes(IN_ZIP64)) {
        let extra = nameEnd;
        while (u16(extra) !== 1) extra += 4 + u16(extra + 2);
        fields = fields.map((field) => {
          if (field !== IN_ZIP64) return field;
          extra += 8;
          return u64(extra - 4);
        });
      }
      const [, length, header] = fields;
      const start = header + 30 + u16(header + 26) + u16(header + 28);
      this.#entries.set(decoder.decode(bytes.subarray(at + 46, nameEnd)).replaceAll("\\", "/").toLowerCase(), {
        isEncrypted: (u16(at + 8) & 1) === 1,
        method: u16(at + 10),
        checksum: u32(at + 16),
        packed: bytes.subarray(start, start + length),
      });
    }
  }
}
