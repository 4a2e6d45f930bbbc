// How a language writes numbers and dates, in the terms of number formats.
import { addLocale, getLocale } from "npm:numfmt@4.1.5";

/** Each field has one digit, so that it shows whether the language pads it. */
const SAMPLE = Date.UTC(2001, 1, 3, 4, 5);
const WESTERN = { calendar: "gregory", numberingSystem: "latn", timeZone: "UTC" } as const;
const FIELDS: Readonly<Record<string, string>> = { month: "m", day: "d", hour: "h", minute: "m" };
const DIRECTION_MARKS = /[\u200e\u200f\u061c]/g;

/** Nothing for a language that the runtime does not know, which it would take for the machine's own. */
function known(language: string | undefined): string | undefined {
  try {
    return language && Intl.DateTimeFormat.supportedLocalesOf(language.replaceAll("_", "-"))[0];
  } catch {
    return undefined;
  }
}

function codeOf(tag: string, options: Intl.DateTimeFormatOptions): string {
  return new Intl.DateTimeFormat(tag, { ...WESTERN, ...options }).formatToParts(SAMPLE).map(({ type, value }) => {
    if (type === "year") return "yyyy";
    return FIELDS[type]?.repeat(value.length) ??
      value.replace(DIRECTION_MARKS, "").replace(/\s/g, " ").replace(/./g, "\\$&");
  }).join("");
}

/** Without a language it is in ISO form. */
export function shortDateOf(language: string | undefined): string {
  const tag = known(language);
  return tag ? codeOf(tag, { dateStyle: "short" }) : "yyyy-mm-dd";
}

export function shortTimeOf(language: string | undefined): string {
  const tag = known(language);
  return tag && !/^en(-US)?$/.test(tag) ? codeOf(tag, { timeStyle: "short", hourCycle: "h23" }) : "h:mm";
}

const registered = new Map<string, string>();

/** The name of a locale of numfmt's that has the language's separators, and its months and days if numfmt has them. */
export function localeOf(language: string | undefined): string {
  if (language === undefined) return "";
  if (!registered.has(language)) registered.set(language, register(known(language)));
  return registered.get(language)!;
}

function register(tag: string | undefined): string {
  if (!tag) return "";
  const { language, region } = new Intl.Locale(tag).maximize();
  const parts = new Intl.NumberFormat(tag, WESTERN).formatToParts(1234567.5);
  // Many fonts lack the narrow space.
  const [group, decimal] = ["group", "decimal"]
    .map((wanted) => parts.find(({ type }) => type === wanted)?.value.replace(/\s/, "\u00a0"));
  const name = `x${registered.size}`;
  addLocale({ ...getLocale(`${language}-${region}`), group, decimal }, name);
  return name;
}
