// The calls on files that Platen makes. Deno has its own, since it is slow to load Node's.
import { builtin, deno } from "./runtime.ts";

export interface FileFacts {
  readonly isFile: boolean;
  readonly isDirectory: boolean;
  readonly size: number;
  /** In milliseconds. */
  readonly modified: number;
  readonly mode: number;
  /** It is the same for each name of one file. Some file systems have none. */
  readonly identity: string | undefined;
}

/** Both calls give how many bytes they moved. Without a position they go on from the last. */
export interface OpenFile {
  read(into: Uint8Array, position?: number): Promise<number>;
  write(bytes: Uint8Array, position?: number): Promise<number>;
  close(): Promise<void>;
}

/** A file that is read in the middle of painting, which cannot await. */
export interface BlockingFile {
  facts(): FileFacts;
  read(into: Uint8Array, position: number): number;
  close(): void;
}

/** "write" needs a file that is there, and leaves its bytes. "create" needs that there is none, and can read too. */
type Access = "read" | "write" | "replace" | "create";

interface FileSystem {
  open(path: string, access: Access, mode?: number): Promise<OpenFile>;
  openSync(path: string): BlockingFile;
  readFile(path: string | URL): Promise<Uint8Array>;
  readFileSync(path: string | URL): Uint8Array;
  stat(path: string): Promise<FileFacts>;
  statSync(path: string | URL): FileFacts;
  listSync(folder: string): string[];
  realPathSync(path: string): string;
  readLink(path: string): Promise<string>;
  chmod(path: string, mode: number): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  removeSync(path: string): void;
}

let own: FileSystem | undefined;

/** @throws {StateError} In a browser. */
export function fileSystem(): FileSystem {
  own ??= deno ? denoFiles(deno) : nodeFiles(builtin("node:fs"));
  return own;
}

function denoFiles(system: typeof Deno): FileSystem {
  const factsOf = ({ isFile, isDirectory, size, mtime, mode, dev, ino }: Deno.FileInfo): FileFacts => {
    const identity = ino ? `${dev} ${ino}` : undefined;
    return { isFile, isDirectory, size, modified: mtime?.getTime() ?? 0, mode: mode ?? 0o666, identity };
  };
  const options: Record<Access, Deno.OpenOptions> = {
    read: { read: true },
    write: { write: true },
    replace: { write: true, truncate: true },
    create: { read: true, write: true, createNew: true },
  };
  return {
    async open(path, access, mode): Promise<OpenFile> {
      const file = await system.open(path, { ...options[access], mode });
      const at = (position: number | undefined): Deno.FsFile => {
        if (position !== undefined) file.seekSync(position, system.SeekMode.Start);
        return file;
      };
      return {
        read: async (into, position) => await at(position).read(into) ?? 0,
        write: async (bytes, position) => await at(position).write(bytes),
        close: () => Promise.resolve().then(() => file.close()),
      };
    },
    openSync(path): BlockingFile {
      const file = system.openSync(path);
      return {
        facts: () => factsOf(file.statSync()),
        read(into, position): number {
          file.seekSync(position, system.SeekMode.Start);
          return file.readSync(into) ?? 0;
        },
        close: () => file.close(),
      };
    },
    readFile: system.readFile,
    readFileSync: system.readFileSync,
    stat: (path) => system.stat(path).then(factsOf),
    statSync: (path) => factsOf(system.statSync(path)),
    listSync: (folder) => Array.from(system.readDirSync(folder), ({ name }) => name),
    realPathSync: system.realPathSync,
    readLink: system.readLink,
    chmod: system.chmod,
    rename: system.rename,
    removeSync: system.removeSync,
  };
}

function nodeFiles(fs: typeof import("node:fs")): FileSystem {
  const { promises } = fs;
  const exact = { bigint: true } as const;
  const factsOf = (stats: import("node:fs").BigIntStats): FileFacts => ({
    isFile: stats.isFile(),
    isDirectory: stats.isDirectory(),
    size: Number(stats.size),
    modified: Number(stats.mtimeNs) / 1e6,
    mode: Number(stats.mode),
    identity: stats.ino ? `${stats.dev} ${stats.ino}` : undefined,
  });
  // Small files come as parts of a shared pool, which must not be kept or transferred.
  const unpooled = (file: Uint8Array): Uint8Array =>
    file.byteLength === file.buffer.byteLength ? new Uint8Array(file.buffer) : new Uint8Array(file);
  const flags = { read: "r", write: fs.constants.O_WRONLY, replace: "w", create: "wx+" };
  return {
    async open(path, access, mode): Promise<OpenFile> {
      const handle = await promises.open(path, flags[access], mode);
      return {
        read: async (into, position) => (await handle.read(into, 0, into.length, position)).bytesRead,
        write: async (bytes, position) => (await handle.write(bytes, 0, bytes.length, position)).bytesWritten,
        close: () => handle.close(),
      };
    },
    openSync(path): BlockingFile {
      const descriptor = fs.openSync(path, "r");
      return {
        facts: () => factsOf(fs.fstatSync(descriptor, exact)),
        read: (into, position) => fs.readSync(descriptor, into, 0, into.length, position),
        close: () => fs.closeSync(descriptor),
      };
    },
    readFile: (path) => promises.readFile(path).then(unpooled),
    readFileSync: (path) => unpooled(fs.readFileSync(path)),
    stat: (path) => promises.stat(path, exact).then(factsOf),
    statSync: (path) => factsOf(fs.statSync(path, exact)),
    listSync: (folder) => fs.readdirSync(folder),
    realPathSync: fs.realpathSync,
    readLink: promises.readlink,
    chmod: promises.chmod,
    rename: promises.rename,
    removeSync: fs.unlinkSync,
  };
}

/** Lends a file that is open for reading. */
export function withFile<T>(path: string, use: (file: BlockingFile) => T): T {
  const file = fileSystem().openSync(path);
  try {
    return use(file);
  } finally {
    file.close();
  }
}

/** It gives fewer bytes only at the file's end. */
export function readPart(file: BlockingFile, offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(Math.max(0, length));
  let filled = 0;
  while (filled < bytes.length) {
    const count = file.read(bytes.subarray(filled), offset + filled);
    if (count === 0) break;
    filled += count;
  }
  return bytes.subarray(0, filled);
}

/** Writes all the bytes, though the system may take only some at a time. */
export async function writeAll(file: OpenFile, bytes: Uint8Array, position?: number): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    done += await file.write(bytes.subarray(done), position === undefined ? undefined : position + done);
  }
}
