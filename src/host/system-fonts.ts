// Finds and reads the font files of the machine. A folder or file that cannot be read counts as absent.
import { closeSync, fstatSync, openSync, readdirSync, readSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import type { PartialFile } from "./partial-file.ts";

const FONT_FILE = /\.(ttf|otf|ttc|otc)$/i;

/** The paths of the installed fonts, in an order that is the same on every run. */
export function listSystemFonts(): string[] {
  const paths: string[] = [];
  const visited = new Set<string>();
  const visit = (folder: string): void => {
    const real = orAbsent(() => realpathSync(folder));
    if (!real || visited.has(real)) return;
    visited.add(real);
    for (const name of orAbsent(() => readdirSync(real).sort()) ?? []) {
      const path = join(real, name);
      const stats = orAbsent(() => statSync(path));
      if (stats?.isDirectory()) visit(path);
      else if (stats?.isFile() && FONT_FILE.test(name)) paths.push(path);
    }
  };
  fontFolders().forEach(visit);
  return paths;
}

/** Lends an open file to `use`. Gives undefined if the file cannot be read, or if `use` throws. */
export function withFontFile<T>(path: string, use: (file: PartialFile) => T): T | undefined {
  return orAbsent(() => {
    const descriptor = openSync(path, "r");
    try {
      const { size } = fstatSync(descriptor);
      return use({ size, read: (offset, length) => readPart(descriptor, offset, Math.min(length, size - offset)) });
    } finally {
      closeSync(descriptor);
    }
  });
}

function readPart(descriptor: number, offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(Math.max(0, length));
  let filled = 0;
  while (filled < bytes.length) {
    const count = readSync(descriptor, bytes, filled, bytes.length - filled, offset + filled);
    if (count === 0) break;
    filled += count;
  }
  return bytes.subarray(0, filled);
}

function fontFolders(): string[] {
  const under = (variable: string, ...parts: string[]): string[] => {
    const base = orAbsent(() => process.env[variable]);
    return base ? [join(base, ...parts)] : [];
  };
  if (process.platform === "win32") {
    return [...under("LOCALAPPDATA", "Microsoft", "Windows", "Fonts"), ...under("WINDIR", "Fonts")];
  }
  if (process.platform === "darwin") {
    return [...under("HOME", "Library", "Fonts"), "/Library/Fonts", "/System/Library/Fonts"];
  }
  return [
    ...under("XDG_DATA_HOME", "fonts"),
    ...under("HOME", ".local", "share", "fonts"),
    ...under("HOME", ".fonts"),
    "/usr/local/share/fonts",
    "/usr/share/fonts",
  ];
}

function orAbsent<T>(get: () => T): T | undefined {
  try {
    return get();
  } catch {
    return undefined;
  }
}
