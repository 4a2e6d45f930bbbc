// Language tags.
import { optionError } from "../base/check.ts";

export function isLanguage(tag: unknown): tag is string {
  return typeof tag === "string" && /^[a-z]{2,8}([-_][a-z\d]{1,8})*$/i.test(tag);
}

export function checkLanguage(tag: unknown): string {
  if (isLanguage(tag)) return tag;
  throw optionError("language", tag, 'a language tag such as "en" or "zh-Hant"');
}
