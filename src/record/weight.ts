import { contentOf } from "../image/image.ts";
import type { Recording } from "./recording.ts";

/** The bytes that a page holds while it waits, at most: its commands, and its images once decoded. */
export function weigh({ words, images }: Recording): number {
  return images.map(contentOf).reduce((bytes, { kind, width, height, isGray }) => {
    return bytes + width * height * (kind === "bits" ? 1 / 8 : isGray ? 1 : 3);
  }, words.byteLength);
}
