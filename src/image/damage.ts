// Damage that the decoder forgives. It shows only when an image is decoded, which one job may do for many.
import type { Warning } from "../base/errors.ts";
import type { ImageContent } from "./content.ts";

const MAX_KEPT = 1024;

/** The digests of damaged images, the oldest first. */
const damaged = new Set<string>();

export function noteDamage({ digest }: ImageContent): void {
  damaged.delete(digest);
  if (damaged.add(digest).size > MAX_KEPT) damaged.delete(damaged.values().next().value!);
}

export function isDamaged(content: ImageContent): boolean {
  return damaged.size > 0 && content.kind === "encoded" && damaged.has(content.digest);
}

/** The warning for an image that has been decoded, if it proved damaged. */
export function damageWarning(content: ImageContent): Warning | undefined {
  if (!isDamaged(content)) return undefined;
  const message = `The image ${content.name} is damaged or cut short, and part of it may be wrong or missing. ` +
    "Get a whole copy, or export it again.";
  return { code: "damaged-image", message };
}
