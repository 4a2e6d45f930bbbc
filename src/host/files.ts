import { InputError, show } from "../base/errors.ts";
import { causeOf, codeOf } from "./system-error.ts";
import { fileSystem } from "./file-system.ts";
import { builtin } from "./runtime.ts";

/** Where something is read from: a path, a file URL, or the bytes themselves. */
export type Source = string | URL | Uint8Array | ArrayBuffer;

const WAYS_OUT: Readonly<Record<string, string>> = {
  EISDIR: "Give the path of a file.",
  EACCES: "Check the file's permissions.",
  EPERM: "Check the file's permissions.",
  NotCapable: "Run with --allow-read.",
};

/**
 * Reads a source whole. A caller's bytes are copied, so that changing them later does no harm.
 * `what` names the content for messages, as in "font".
 *
 * @throws {InputError} If it cannot be read.
 */
export async function readSource(source: Source, what: string): Promise<Uint8Array> {
  if (source instanceof ArrayBuffer) return new Uint8Array(source.slice(0));
  if (source instanceof Uint8Array) return new Uint8Array(source);
  if (typeof source !== "string" && !(source instanceof URL)) {
    const message = `Cannot read the ${what} from ${show(source)}. Give a path, a file URL or a Uint8Array.`;
    throw new InputError("unreadable-file", message);
  }
  const path = toPath(source);
  const system = fileSystem();
  try {
    return await system.readFile(path);
  } catch (cause) {
    const why = codeOf(cause) === "ENOENT" ? "there is no such file" : causeOf(cause);
    const wayOut = WAYS_OUT[codeOf(cause)] ?? "Check the path.";
    const message = `Cannot read the ${what} ${describeSource(source)}: ${why}. ${wayOut}`;
    throw new InputError("unreadable-file", message, { cause });
  }
}

export function isBytes(source: unknown): source is Uint8Array | ArrayBuffer {
  return source instanceof Uint8Array || source instanceof ArrayBuffer;
}

/** A source as a message names it after a noun: a quoted path, or `given as 120 bytes`. */
export function describeSource(source: Source): string {
  if (isBytes(source)) return `given as ${source.byteLength} ${source.byteLength === 1 ? "byte" : "bytes"}`;
  let name = String(source);
  try {
    name = toPath(source);
  } catch {
    // What is not a file is named as it was given.
  }
  // The end of a path says the most.
  return `"${name.length > 200 ? `...${name.slice(-197)}` : name}"`;
}

/**
 * The path that a path or a file URL names. A URL may be given as a string, as `import.meta.resolve` returns it.
 *
 * @throws {InputError} If it is a URL of another kind.
 */
export function toPath(source: string | URL): string {
  if (typeof source === "string" && !/^(?:[a-z][a-z0-9+.-]+:\/\/|file:\/|data:\w+\/)/i.test(source)) return source;
  const { fileURLToPath } = builtin("node:url");
  try {
    return fileURLToPath(source);
  } catch (cause) {
    const message = `${show(String(source))} is not a file URL. Give a path, or fetch it yourself and give its bytes.`;
    throw new InputError("unreadable-file", message, { cause });
  }
}

/** Which of `others` is the plain file at `path`, through whatever links and spelling. */
export async function findSameFile(path: string, others: readonly string[]): Promise<string | undefined> {
  const identify = async (path: string): Promise<string | undefined> => {
    const facts = await fileSystem().stat(path).catch(() => undefined);
    return facts?.isFile ? facts.identity ?? fileSystem().realPathSync(path) : undefined;
  };
  const identity = others.length > 0 ? await identify(path) : undefined;
  if (identity === undefined) return undefined;
  for (const other of others) if (await identify(other) === identity) return other;
}
