// Damage that the decoder forgives. It shows only when an image is decoded, which one job may do for many.
import { BoundedCache } from "../base/cache.ts";
import type { Warning } from "../base/errors.ts";
import type { ImageContent } from "./content.ts";

/** The digests of damaged images. */
const damaged = new BoundedCache<string, true>(2 ** 19);
let hasDamage = false;

export function noteDamage({ digest }: ImageContent): void {
  hasDamage = damaged.set(digest, true, digest.length);
}

export function isDamaged(content: ImageContent): boolean {
  return hasDamage && content.kind === "encoded" && damaged.get(content.digest) === true;
}

/** The warning for an image that has been decoded, if it proved damaged. */
export function damageWarning(content: ImageContent): Warning | undefined {
  if (!isDamaged(content)) return undefined;
  const message = `The image ${content.name} is damaged or cut short, and part of it may be wrong or missing. ` +
    "Get a whole copy, or export it again.";
  return { code: "damaged-image", message };
}
