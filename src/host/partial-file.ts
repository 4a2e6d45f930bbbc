// Files that are read a part at a time, from any thread.
import { InputError, messageOf } from "../base/errors.ts";
import { fileSystem, readPart, withFile } from "./file-system.ts";
import { absolutePath } from "./paths.ts";

/** A file that need not be in memory. */
export interface PartialFile {
  readonly size: number;
  /** It gives fewer bytes at the end. They must not be changed. */
  read(offset: number, length: number): Uint8Array;
}

/** A file as it was when it was first looked at. It is plain data. */
export interface FileVersion {
  readonly path: string;
  readonly size: number;
  readonly modified: number;
}

/** Small reads are served from a block of this size, since they tend to lie together. */
const BLOCK_BYTES = 2 ** 16;
/** A reader goes to and fro between a few places, such as a table and what it lists. */
const KEPT_BLOCKS = 8;

export function fileOfBytes(bytes: Uint8Array): PartialFile {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

/** It is undefined for a file that has gone. */
export async function versionOf(path: string): Promise<FileVersion | undefined> {
  const facts = await fileSystem().stat(path).catch(() => undefined);
  // The program may change its directory before the last page is read.
  return facts && { path: absolutePath(path), size: facts.size, modified: facts.modified };
}

/** It holds no descriptor, so it needs no closing. Reading throws if the file has changed. */
export function fileOfVersion(version: FileVersion): PartialFile {
  /** The most recently used comes first. */
  const blocks: { start: number; bytes: Uint8Array }[] = [];
  return {
    size: version.size,
    read(offset, length): Uint8Array {
      if (length > BLOCK_BYTES / 2) return readVersion(version, offset, length);
      const end = Math.min(offset + length, version.size);
      const found = blocks.findIndex(({ start, bytes }) => offset >= start && end <= start + bytes.length);
      const block = found < 0
        ? { start: offset, bytes: readVersion(version, offset, BLOCK_BYTES) }
        : blocks.splice(found, 1)[0];
      if (blocks.unshift(block) > KEPT_BLOCKS) blocks.pop();
      // A copy, so that what is kept of it does not keep the whole block.
      return block.bytes.slice(offset - block.start, offset - block.start + length);
    },
  };
}

function readVersion({ path, size, modified }: FileVersion, offset: number, length: number): Uint8Array {
  const wanted = offset < 0 ? 0 : Math.min(length, size - offset);
  try {
    return withFile(path, (file) => {
      const now = file.facts();
      if (now.size !== size || now.modified !== modified) throw new Error("it changed while it was being printed");
      const bytes = readPart(file, offset, wanted);
      if (bytes.length < wanted) throw new Error("it was cut short while it was being printed");
      return bytes;
    });
  } catch (cause) {
    const message = `Cannot read the input "${path}": ${messageOf(cause)}. Print it again.`;
    throw new InputError("unreadable-file", message, { cause });
  }
}
