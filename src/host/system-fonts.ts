// Finds and reads the font files of the machine. A folder or file that cannot be read counts as absent.
import type { PartialFile } from "./partial-file.ts";
import { fileSystem, readPart, withFile } from "./file-system.ts";
import { environment, platform } from "./runtime.ts";

const FONT_FILE = /\.(ttf|otf|ttc|otc)$/i;

/** The paths of the installed fonts, in an order that is the same on every run. */
export function listSystemFonts(): string[] {
  const paths: string[] = [];
  const visited = new Set<string>();
  const visit = (folder: string): void => {
    const real = orAbsent(() => fileSystem().realPathSync(folder));
    if (!real || visited.has(real)) return;
    visited.add(real);
    for (const name of orAbsent(() => fileSystem().listSync(real).sort()) ?? []) {
      const path = `${real}/${name}`;
      const stats = orAbsent(() => fileSystem().statSync(path));
      if (stats?.isDirectory) visit(path);
      else if (stats?.isFile && FONT_FILE.test(name)) paths.push(path);
    }
  };
  fontFolders().forEach(visit);
  return paths;
}

/** Lends an open file to `use`. Gives undefined if the file cannot be read, or if `use` throws. */
export function withFontFile<T>(path: string, use: (file: PartialFile) => T): T | undefined {
  return orAbsent(() =>
    withFile(path, (file) => {
      const { size } = file.facts();
      return use({ size, read: (offset, length) => readPart(file, offset, Math.min(length, size - offset)) });
    })
  );
}

function fontFolders(): string[] {
  const under = (variable: string, ...parts: string[]): string[] => {
    const base = orAbsent(() => environment(variable));
    return base ? [[base, ...parts].join("/")] : [];
  };
  if (platform === "win32") {
    return [...under("LOCALAPPDATA", "Microsoft", "Windows", "Fonts"), ...under("WINDIR", "Fonts")];
  }
  if (platform === "darwin") {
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
