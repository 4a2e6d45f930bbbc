// Opens a pipe or a device, whose writes wait for its reader.
import { open } from "node:fs/promises";

/** Those calls of a FileHandle that writing uses. */
export interface WriteHandle {
  write(bytes: Uint8Array, offset: number, length: number, position: number | null): Promise<{ bytesWritten: number }>;
  close(): Promise<void>;
}

interface DenoFiles {
  open(path: string, options: object): Promise<{ write(bytes: Uint8Array): Promise<number>; close(): void }>;
}

/** Under Deno a FileHandle writes on the main thread, so a printer that is out of paper would freeze the process. */
export async function openDevice(path: string): Promise<WriteHandle> {
  const { Deno } = globalThis as { Deno?: DenoFiles };
  if (!Deno) return await open(path, "w");
  const file = await Deno.open(path, { write: true, truncate: true });
  return {
    write: async (bytes, offset, length) => ({
      bytesWritten: await file.write(bytes.subarray(offset, offset + length)),
    }),
    close: () => Promise.resolve().then(() => file.close()),
  };
}
