// What PDF/UA needs that only an author can give.
import { contentOf } from "../../image/image.ts";
import type { JobSettings } from "../../options/format.ts";
import { UNTAGGED } from "../../record/marks.ts";
import { Op, Reader } from "../../record/reader.ts";
import type { Recording } from "../../record/recording.ts";
import { nonconformity, type Standard } from "./standard.ts";

const DESCRIBE =
  'Give it one: ![description](file) in Markdown, alt in HTML or a block, or painter.beginTag("Figure", ' +
  'description). For a mere ornament, give an empty alt or the tag "Artifact".';

/** @throws {OutputError} If the job's own options rule the standard out. */
export function checkSettings(standard: Standard, { textAsOutlines }: JobSettings): void {
  if (textAsOutlines) {
    throw nonconformity(standard, "a screen reader cannot read outlines", "Leave out textAsOutlines.");
  }
}

/** @throws {OutputError} If the document lacks either. */
export function checkNaming(standard: Standard, title: string | undefined, language: string | undefined): void {
  const lacks = [...title?.trim() ? [] : ["title"], ...language ? [] : ["language"]];
  if (lacks.length === 0) return;
  const options = lacks.map((name) => `${name} (--${name})`).join(" and ");
  throw nonconformity(standard, `the document has no ${lacks.join(" and no ")}`, `Give the option ${options}.`);
}

/** @throws {OutputError} If a page comes again, or before one that it should follow. */
export function checkOrder(standard: Standard, number: number, last: number): void {
  if (number > last) return;
  throw nonconformity(standard, "its pages are not in the order of reading", "Leave out copies and pageOrder.");
}

/** @throws {OutputError} If a figure, or an image that has no tag, has no description. */
export function checkDescribed(standard: Standard, recording: Recording, page: number): void {
  let tag = UNTAGGED;
  let isUndescribed = false;
  let layers = 0;
  for (const reader = new Reader(recording); reader.next();) {
    const { op } = reader;
    layers += op === Op.BeginLayer ? 1 : op === Op.EndLayer ? -1 : 0;
    // Tags within a layer are not written.
    if (op === Op.Mark && reader.mark.kind === "tag" && layers === 0) {
      if (isUndescribed) break;
      tag = reader.mark.text;
      isUndescribed = /\/Figure:[^/]*$/.test(tag) && reader.mark.detail.trim() === "";
    } else if (op === Op.Image && (isUndescribed || tag === UNTAGGED)) {
      throw nonconformity(
        standard,
        `the image ${contentOf(reader.image.image).name} on page ${page} has no description`,
        DESCRIBE,
      );
    }
  }
  if (isUndescribed) throw nonconformity(standard, `a figure on page ${page} has no description`, DESCRIBE);
}
