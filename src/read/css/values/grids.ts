// The tracks, areas and lines of grids (CSS Grid 1, 7 and 8).
import { clamp } from "../../../base/arithmetic.ts";
import { MAX_LINE } from "../../../layout/box/grid-placement.ts";
import type { Breadth, GridLine, Track, TrackList } from "../../../layout/box/style.ts";
import { isIdent, split } from "../tokens.ts";
import { all, either, integerOf, keyword, type Parser, sizeOf, type TokenParser } from "./numbers.ts";

const breadthOf: TokenParser<Breadth> = either(
  (token) =>
    token?.type === "number" && token.name === "fr" && token.number >= 0 ? { fraction: token.number } : undefined,
  keyword("auto", "min-content", "max-content"),
  sizeOf,
);

export const trackOf: TokenParser<Track> = (token, context) => {
  if (token?.name === "fit-content" && token.type === "function") {
    const cap = sizeOf(token.args[0], context);
    return cap === undefined ? undefined : { min: "auto", max: "max-content", cap };
  }
  const [min, max] = token?.name === "minmax"
    ? [token.args[0], token.args[2]].map((arg) => breadthOf(arg, context))
    : new Array(2).fill(breadthOf(token, context));
  return min === undefined || max === undefined ? undefined : { min: min.fraction === undefined ? min : "auto", max };
};

export const tracksOf: Parser<TrackList> = (tokens, context) => {
  if (isIdent(tokens[0], "none", "subgrid")) return [];
  const lists = all(tokens.map((token): TrackList | undefined => {
    if (token.type === "block") return [token.args.map(({ text }) => text)];
    if (token.name !== "repeat") return all([trackOf(token, context)]);
    const [[count], inner = []] = split(token.args, ",");
    const list = inner.some(({ name }) => name === "repeat") ? undefined : tracksOf(inner, context);
    if (!list?.some((item) => "min" in item)) return undefined;
    if (isIdent(count, "auto-fill", "auto-fit")) return [{ repeats: count.name as "auto-fill", list }];
    const times = integerOf(count, context) ?? 0;
    return times > 0 ? new Array(Math.min(times, Math.ceil(MAX_LINE / list.length))).fill(list).flat() : undefined;
  }));
  return lists?.slice(0, 200).flat(1) as TrackList | undefined;
};

export const areasOf: Parser<string[][]> = (tokens) => {
  if (isIdent(tokens[0], "none")) return [];
  const rows = all(
    tokens.map(({ type, text }) =>
      type === "string" ? text.match(/\.+|[^\s.]+/g)?.map((name) => name.startsWith(".") ? "." : name) : undefined
    ),
  );
  return rows?.every(({ length }) => length === rows[0].length) ? rows : undefined;
};

export const lineOf: Parser<GridLine> = (tokens, context) => {
  if (tokens.length === 1 && isIdent(tokens[0], "auto")) return {};
  const isSpan = tokens.some((token) => isIdent(token, "span"));
  const name = tokens.find((token) => isIdent(token) && token.name !== "span")?.text;
  const number = tokens.map((token) => integerOf(token, context)).find((it) => it !== undefined);
  const count = Number(isSpan) + Number(name !== undefined) + Number(number !== undefined);
  if (count !== tokens.length || count === Number(isSpan) || number === 0 || (isSpan && number! < 0)) return undefined;
  return { isSpan, name, number: number && clamp(number, -MAX_LINE, MAX_LINE) };
};
