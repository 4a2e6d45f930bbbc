// The fonts, WebAssembly and scripts that come with Platen, each named by its package and its path in that. All of it is
// synchronous, because painting is, and none of it is read until it is needed.
import { InputError, messageOf } from "../base/errors.ts";
import { howToInstall, readPackageFile, runPackageFile } from "./packages.ts";

export { hasPackageFile as hasModule } from "./packages.ts";

function attempt<T>(specifier: string, load: (specifier: string) => T): T {
  try {
    return load(specifier);
  } catch (cause) {
    const why = messageOf(cause).split("\n")[0].replace(/\.$/, "");
    const message = `Cannot load ${specifier}, which comes with Platen: ${why}. ${howToInstall(specifier)}`;
    throw new InputError("missing-dependency", message, { cause });
  }
}

/** @throws {InputError} If it is missing. */
export function readAsset(specifier: string): Uint8Array<ArrayBuffer> {
  return attempt(specifier, readPackageFile) as Uint8Array<ArrayBuffer>;
}

/**
 * Runs a script that is too slow to import for the jobs that do not need it. Each call gives a copy of its own.
 *
 * @throws {InputError} If it is missing.
 */
export function loadModule<T>(specifier: string): T {
  return attempt(specifier, runPackageFile) as T;
}
