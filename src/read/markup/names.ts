// Names of our own, for what Markdown, labels and the parser hand on among a document's elements.
import type { Element } from "../../base/xml/element.ts";

export const CONTENTS = "platen-contents";
/** Its text is TeX. */
export const FORMULA = "platen-formula";
/** A field's value, whose spaces and lines stay as they are. */
export const VALUE = "platen-value";
/** It stands for one of a caller's blocks. */
export const BLOCK = "platen-block";
export const FOOTNOTE = "data-platen-footnote";
export const IS_CHECKED = "data-platen-checked";

export function levelOf(name: string): number | undefined {
  return name.length === 2 && name[0] === "h" && name[1] >= "1" && name[1] <= "6" ? Number(name[1]) : undefined;
}

export function isList(name: string): boolean {
  return name === "ul" || name === "ol" || name === "menu";
}

export function integerOf(text: string | undefined): number | undefined {
  const number = text === undefined ? NaN : parseInt(text);
  return Number.isSafeInteger(number) ? number : undefined;
}

/** Enough of its text to tell its direction. */
export function firstWordsOf(element: Element, length = 200): string {
  let text = "";
  for (const child of element.children) {
    text += typeof child === "string" ? child.trim().slice(0, length) : firstWordsOf(child, length - text.length);
    if (text.length >= length) break;
  }
  return text;
}
