// The system's errors in plain words.
import { messageOf } from "../base/errors.ts";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "part of its path is a file, not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  NotCapable: "Deno has not been given permission",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is larger than the system allows",
  EPIPE: "the pipe was closed at the other end",
  ELOOP: "its symbolic links go round in a loop",
  ENAMETOOLONG: "its name is too long",
  EMFILE: "too many files are open",
  ENFILE: "too many files are open",
};

/** The code of a system error, such as "ENOENT". Deno's own errors have only a name. */
export function codeOf(error: unknown): string {
  const { code, name } = (error ?? {}) as { code?: unknown; name?: unknown };
  return String(name === "NotCapable" ? name : code ?? name);
}

/** Why a call to the system failed, as a clause. */
export function causeOf(error: unknown): string {
  return CAUSES[codeOf(error)] ?? messageOf(error).replace(/\.$/, "");
}
