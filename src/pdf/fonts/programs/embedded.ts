// The font files of a PDF. Fonts that share a file share its program, and a page of a thousand fonts does not keep
// them all unpacked: one that was let go is read again if another of its glyphs is wanted.
import { BoundedCache } from "../../../base/cache.ts";
import { type Dict, type ObjectSource, Ref, type Stream } from "../../file/objects.ts";
import { decodeStream } from "../../filters/decode.ts";
import type { Problems } from "../../problems.ts";
import type { CodeMap, FontProgram } from "./program.ts";
import { readProgram } from "./read.ts";

const FILE_KEYS = ["FontFile", "FontFile2", "FontFile3"];
const CACHED_BYTES = 48 * 2 ** 20;

interface Unpacked {
  readonly program: FontProgram | undefined;
  readonly isWhole: boolean;
}

/** For each document, by the ids of the files' streams. */
const caches = new WeakMap<ObjectSource, BoundedCache<number, Unpacked>>();

/**
 * It is undefined if the descriptor has no file, or an empty one. `what` names the font for `problems`.
 *
 * @throws {Damage | RangeError} If the file is damaged.
 */
export function programOf(descriptor: Dict, problems: Problems, what: string): FontProgram | undefined {
  const key = FILE_KEYS.find((key) => descriptor.stream(key));
  const reference = descriptor.entries.get(key ?? "");
  if (!key || !(reference instanceof Ref)) return undefined;
  if (!caches.has(reference.source)) caches.set(reference.source, new BoundedCache(CACHED_BYTES));
  const cache = caches.get(reference.source)!;
  const file = descriptor.stream(key)!;
  const { program, isWhole } = cache.get(file.id) ?? unpack(file, cache);
  if (!isWhole) problems.damaged(`${what} cannot be unpacked`);
  return program && cachedProgram(program, loaderOf(file, cache));
}

function unpack(file: Stream, cache: BoundedCache<number, Unpacked>): Unpacked {
  let isWhole = true;
  const bytes = decodeStream(file, {
    damaged(): void {
      isWhole = false;
    },
  });
  return cache.set(file.id, { program: bytes.length > 0 ? readProgram(bytes) : undefined, isWhole }, bytes.length);
}

/** A file that is needed a third time stays, or fonts that take turns would each be read for every glyph. */
function loaderOf(file: Stream, cache: BoundedCache<number, Unpacked>): () => FontProgram {
  let readings = 1;
  let kept: FontProgram | undefined;
  return () => {
    const known = kept ?? cache.get(file.id)?.program;
    if (known) return known;
    const program = unpack(file, cache).program!;
    if (++readings > 2) kept = program;
    return program;
  };
}

/** It takes from the program only which parts that has, and does not keep it alive. */
function cachedProgram({ encoding, glyphOfCid, maps }: FontProgram, load: () => FontProgram): FontProgram {
  const mapOf = (kind: "unicode" | "symbol" | "macRoman"): CodeMap => (code) => load().maps![kind]!(code);
  return {
    draw: (glyph) => load().draw(glyph),
    glyphNamed: (name) => load().glyphNamed(name),
    encoding,
    glyphOfCid: glyphOfCid && ((cid) => load().glyphOfCid!(cid)),
    maps: maps && {
      unicode: maps.unicode && mapOf("unicode"),
      symbol: maps.symbol && mapOf("symbol"),
      macRoman: maps.macRoman && mapOf("macRoman"),
    },
  };
}
