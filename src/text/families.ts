// The font that CSS means by a family's name.
import { facesOfFamily, PACKAGE_ENTRIES, systemEntries } from "./catalog.ts";
import { type Font, fontOfEntry, fontOfPackageEntry } from "./font.ts";

const STAND_INS: ReadonlyMap<string, string> = new Map([
  ...["helvetica", "helvetica neue", "arial", "system-ui", "ui-sans-serif", "cursive", "fantasy"].map((name) =>
    [name, "Arimo"] as const
  ),
  ["ui-serif", "serif"],
  ["ui-monospace", "monospace"],
]);

/** It looks among the package's fonts, then the system's. */
export function fontOfFamily(family: string, weight: number, italic: boolean): Font | undefined {
  const name = family.toLowerCase();
  const [packaged] = facesOfFamily(PACKAGE_ENTRIES, STAND_INS.get(name) ?? name, weight, italic);
  if (packaged) return fontOfPackageEntry(packaged);
  const [installed] = facesOfFamily(systemEntries(), name, weight, italic);
  return installed && fontOfEntry(installed, weight);
}
