// Media queries and @supports, for paper (Media Queries 4, CSS Conditional 3).
import type { Size } from "../../base/geometry/rect.ts";
import { POINTS_PER_UNIT } from "../../base/geometry/length.ts";
import { isIdent, split, type Token, tokensOf } from "./tokens.ts";

/** What a sheet's conditions are tested against. */
export interface Medium extends Size {
  supports(property: string, value: readonly Token[]): boolean;
}

const UNITS: Readonly<Record<string, number>> = {
  ...POINTS_PER_UNIT,
  em: 12,
  rem: 12,
  "": 1,
  dppx: 1,
  x: 1,
  dpi: 1 / 96,
  dpcm: 2.54 / 96,
};
// deno-fmt-ignore
const KEYWORDS: Readonly<Record<string, string>> = {
  "prefers-color-scheme": "light", "prefers-reduced-motion": "no-preference", "prefers-contrast": "no-preference",
  "forced-colors": "none", "hover": "none", "any-hover": "none", "pointer": "none", "scripting": "none",
  "update": "none", "overflow-block": "paged", "color-gamut": "srgb",
};

export function matchesMedia(query: string, medium: Medium): boolean {
  return query.trim() === "" || split(tokensOf(query), ",").some((tokens) => {
    const [first] = tokens;
    const isNegated = isIdent(first, "not") && isIdent(tokens[1]);
    const rest = isNegated || isIdent(first, "only") ? tokens.slice(1) : tokens;
    const holds = conditionHolds(
      rest,
      (token) => token.type === "ident" ? isIdent(token, "all", "print") : featureHolds(token.args, medium),
    );
    return tokens.length > 0 && holds !== isNegated;
  });
}

export function isSupported(condition: string, medium: Medium): boolean {
  return conditionHolds(tokensOf(condition), ({ type, name, args: [property, colon, ...value] }) => {
    if (type === "function") return name === "selector";
    return colon?.name === ":" && medium.supports(property.name, value);
  });
}

function conditionHolds(tokens: readonly Token[], test: (token: Token) => boolean): boolean {
  const holds = (token: Token): boolean =>
    token.type === "block" && (token.args[0]?.type === "block" || isIdent(token.args[0], "not"))
      ? conditionHolds(token.args, test)
      : test(token);
  if (isIdent(tokens[0], "not")) return !conditionHolds(tokens.slice(1), test);
  const parts = tokens.filter((token) => !isIdent(token, "and", "or"));
  return tokens.some((token) => isIdent(token, "or")) ? parts.some(holds) : parts.every(holds);
}

function featureHolds(tokens: readonly Token[], { width, height }: Medium): boolean {
  const at = tokens.findIndex((token) => token.type === "ident");
  const [, bound, name] = /^(?:-webkit-)?(?:(min|max)-)?(?:device-)?(.*)$/.exec(tokens[at]?.name ?? "")!;
  const after = tokens.slice(at + 1);
  const keyword = name === "orientation"
    ? width > height ? "landscape" : "portrait"
    : Object.hasOwn(KEYWORDS, name)
    ? KEYWORDS[name]
    : undefined;
  if (keyword) return after.length === 0 ? !/^no/.test(keyword) : isIdent(after[1], keyword);
  const own = new Map(
    Object.entries({
      width,
      height,
      "aspect-ratio": width / height,
      resolution: 1,
      "pixel-ratio": 1,
      color: 8,
      monochrome: 0,
    }),
  ).get(name);
  if (own === undefined) return false;
  const signOf = (part: readonly Token[]): string =>
    part.filter(({ name }) => /^[<>=]$/.test(name)).map(({ name }) => name).join("");
  const valueOf = (part: readonly Token[]): number => {
    const [first, second] = part.filter(({ type }) => type === "number");
    return first ? first.number * UNITS[first.name] / (second?.number ?? 1) : NaN;
  };
  if (tokens.length === 1) return own !== 0;
  if (after[0]?.name === ":") {
    return compares(own, bound === "min" ? ">=" : bound === "max" ? "<=" : "=", valueOf(after));
  }
  const before = tokens.slice(0, at);
  return (before.length === 0 || compares(valueOf(before), signOf(before), own)) &&
    (after.length === 0 || compares(own, signOf(after), valueOf(after)));
}

function compares(left: number, sign: string, right: number): boolean {
  return (sign.includes("=") && Math.abs(left - right) < 1e-6) || (sign.includes("<") && left < right) ||
    (sign.includes(">") && left > right);
}
