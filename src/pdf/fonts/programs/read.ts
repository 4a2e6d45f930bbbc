import { charactersOf } from "../../file/objects.ts";
import { CffProgram } from "./cff.ts";
import type { FontProgram } from "./program.ts";
import { readSfntProgram } from "./truetype.ts";
import { Type1Program } from "./type1.ts";

const SFNT_TAGS = ["\0\x01\0\0", "\0\x02\0\0", "true", "OTTO", "ttcf"];
const CFF_VERSION = 1;

/**
 * Reads a font file by its content, since PDFs often call one kind by another's name.
 *
 * @throws {Damage | RangeError} If it is damaged.
 */
export function readProgram(bytes: Uint8Array, index = 0): FontProgram {
  if (SFNT_TAGS.includes(charactersOf(bytes.subarray(0, 4)))) return readSfntProgram(bytes, index);
  return bytes[0] === CFF_VERSION ? new CffProgram(bytes) : new Type1Program(bytes);
}
