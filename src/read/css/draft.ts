// One element's style while it is computed: its declarations are applied in turn, and one that is not valid changes nothing.
import { clamp } from "../../base/arithmetic.ts";
import type { Size } from "../../base/geometry/rect.ts";
import {
  type ImageValue,
  INITIAL,
  PIXEL,
  resolve,
  SOFT_BOTTOM,
  SOFT_TOP,
  type Writable,
} from "../../layout/box/style.ts";
import { metricsOfText } from "../../layout/box/text-metrics.ts";
import { faceOf } from "../../text/face-of.ts";
import { layoutLine } from "../../text/line.ts";
import { type Computed, INITIAL_COMPUTED } from "../markup/computed.ts";
import { type Groups, LONGHANDS } from "./longhands.ts";
import type { Declaration } from "./sheet.ts";
import { physicalOf, type Shorthand, SHORTHANDS } from "./shorthands.ts";
import { isIdent, type Token, tokensOf } from "./tokens.ts";
import { numberOf, sizeOf, type ValueContext } from "./values/numbers.ts";

/** What all the styles of a document are computed against. */
export interface Environment {
  /** The sizes of "medium" and of the root's text. */
  readonly medium: number;
  rem: number;
  viewport: Size;
  readonly isQuirky: boolean;
  imageAt(url: string): ImageValue;
  /** Hears of a property that is not followed. */
  omit(property: string, value: string): void;
}

/** These are computed first, since other values depend on them. */
const EARLY = /^(font|color$|direction$)/;
// deno-fmt-ignore
const SIZE_FACTORS: ReadonlyMap<string, number> = new Map(Object.entries({
  "xx-small": 9 / 16, "x-small": 10 / 16, "small": 13 / 16, "medium": 1, "large": 18 / 16, "x-large": 1.5,
  "xx-large": 2, "xxx-large": 3,
}));
const STEP = 1.2;
/** The theme's sizes are shares of their parent's, and must be above 0. */
const SMALLEST_THEMED = 0.1;
const LARGEST_TEXT = 10_000 * PIXEL;
const MEDIUM_BORDERS = {
  borderTopWidth: 3 * PIXEL,
  borderRightWidth: 3 * PIXEL,
  borderBottomWidth: 3 * PIXEL,
  borderLeftWidth: 3 * PIXEL,
};
const SOFT = new Map([["margin-top", SOFT_TOP], ["margin-bottom", SOFT_BOTTOM]]);
const INITIALS: Groups = { ...INITIAL, ...INITIAL_COMPUTED, style: { ...INITIAL, ...MEDIUM_BORDERS } };
/** Those that set more than one field, or depend on the parent's value, and the fields that inheriting them copies. */
const SPECIAL: ReadonlyMap<string, readonly (readonly [keyof Groups, string])[]> = new Map(Object.entries(
  {
    "font-size": [["text", "size"], ["inherited", "sizeFactor"]],
    "font-weight": [["inherited", "weight"]],
    "text-align": [["text", "align"], ["text", "alignsBlocks"]],
  } as const,
));

export function isFollowed(property: string): boolean {
  const name = physicalOf(property, false);
  return LONGHANDS.has(name) || SHORTHANDS.has(name) || SPECIAL.has(name);
}

export class Draft implements ValueContext {
  readonly groups: Groups;
  /** The longhands that were set. */
  readonly given = new Set<string>();
  readonly #parent: Groups;
  readonly #copied = new Set<keyof Groups>(["style"]);
  #isEarly = true;

  /** `defaults` are the browser's declarations, which `revert` goes back to. */
  constructor(
    parent: Computed,
    private readonly environment: Environment,
    private readonly defaults: readonly Declaration[] = [],
  ) {
    const { style, inherited, own } = parent;
    this.#parent = { style, inherited, own, text: style.text, arrangement: style.arrangement, effects: style.effects };
    const { arrangement, effects } = INITIAL;
    this.groups = {
      style: { ...INITIALS.style },
      text: style.text,
      arrangement,
      effects,
      inherited,
      own: INITIAL_COMPUTED.own,
    };
  }

  get em(): number {
    return (this.#isEarly ? this.#parent : this.groups).text.size;
  }

  get rem(): number {
    return this.environment.rem;
  }

  get viewport(): Size {
    return this.environment.viewport;
  }

  get isQuirky(): boolean {
    return this.environment.isQuirky;
  }

  get color(): string {
    const { color } = (this.#isEarly ? this.#parent : this.groups).text;
    return typeof color === "string" ? color : "black";
  }

  fontUnit(unit: string): number {
    const text = { ...(this.#isEarly ? this.#parent : this.groups).text, letterSpacing: undefined };
    const { resolved, strut } = metricsOfText(text);
    const { xHeight, capHeight } = faceOf(resolved.font);
    return unit === "ch"
      ? layoutLine("0", resolved, 0)
      : unit === "lh"
      ? strut.height
      : text.size * (unit === "ex" ? xHeight : capHeight);
  }

  imageAt(url: string): ImageValue {
    return this.environment.imageAt(url);
  }

  /** A group that it alone has, and so may change. */
  writable<Name extends keyof Groups>(name: Name): Writable<Groups[Name]> {
    if (!this.#copied.has(name)) this.groups[name] = { ...this.groups[name] };
    this.#copied.add(name);
    return this.groups[name];
  }

  /** Applies the early declarations, or the others. */
  apply(declarations: readonly Declaration[], isEarly: boolean): void {
    this.#isEarly = isEarly;
    for (const { property, value } of declarations) {
      if (property.startsWith("--")) continue;
      const name = physicalOf(property, this.groups.text.direction === "rtl");
      if (name !== "font" && EARLY.test(name) !== isEarly) continue;
      const filled = this.groups.inherited.variables!.fillIn(value);
      const isSet = filled !== undefined && this.set(name, tokensOf(filled));
      // What a variable has made wrong is unset, since the value before it is long gone.
      if (!isSet && filled !== value) this.set(name, tokensOf("unset"));
      else if (!isSet && !property.startsWith("-") && !isFollowed(name)) this.environment.omit(name, value);
    }
  }

  /** Says whether the value is valid. */
  set(name: string, tokens: readonly Token[]): boolean {
    if (tokens.length === 0) return false;
    const wide = tokens.length === 1 && isIdent(tokens[0], "inherit", "initial", "unset", "revert", "revert-layer")
      ? tokens[0].name
      : undefined;
    const shorthand = SHORTHANDS.get(name);
    const names = name === "all" && wide
      ? [...LONGHANDS.keys()].filter((it) => it !== "direction")
      : shorthand?.longhands.map((own) => physicalOf(own, this.groups.text.direction === "rtl")) ?? [name];
    const parts = wide ? [] : shorthand ? shorthand.split(tokens, this) : [tokens];
    const changes = parts &&
      names.map((own, at) => parts[at] ? this.#changeOf(own, parts[at]) : this.#resetOf(own, wide ?? "initial"));
    if (!changes || changes.includes(undefined)) return false;
    names.forEach((own, at) => {
      if (EARLY.test(own) !== this.#isEarly) return;
      changes[at]!();
      this.given.add(own);
      if (SOFT.has(own)) this.writable("style").softMargins &= ~SOFT.get(own)!;
    });
    return true;
  }

  #store(group: keyof Groups, field: string, value: unknown): void {
    if (this.groups[group][field as never] !== value) (this.writable(group) as Record<string, unknown>)[field] = value;
  }

  #resetOf(name: string, wide: string): (() => void) | undefined {
    const longhand = LONGHANDS.get(name);
    const fields = SPECIAL.get(name) ?? (longhand && [[longhand.group, longhand.field] as const]);
    if (name === "font-size" && wide === "initial") return this.#changeOf(name, tokensOf("medium"));
    return fields && (() => {
      const given = wide.startsWith("revert")
        ? this.defaults.findLast(({ property }) =>
          property === name || SHORTHANDS.get(property)?.longhands.includes(name)
        )
        : undefined;
      if (given) {
        const { longhands = [name], split = (tokens) => [tokens] }: Partial<Shorthand> =
          SHORTHANDS.get(given.property) ?? {};
        return this.#changeOf(name, split(tokensOf(given.value), this)?.[longhands.indexOf(name)] ?? [])?.();
      }
      for (const [group, field] of fields) {
        const isInherited = wide === "inherit" || (wide !== "initial" && (group === "text" || group === "inherited"));
        this.#store(group, field, (isInherited ? this.#parent : INITIALS)[group][field as never]);
      }
    });
  }

  #changeOf(name: string, tokens: readonly Token[]): (() => void) | undefined {
    const [first] = tokens;
    if (!first) return undefined;
    if (SPECIAL.has(name)) return tokens.length === 1 ? this.#specialOf(name, first) : undefined;
    if (name === "position" && first.name === "running") {
      return () => this.#store("own", "running", first.args[0]?.text);
    }
    if (name === "float" && isIdent(first, "footnote")) return () => this.#store("own", "isFootnote", true);
    const longhand = LONGHANDS.get(name);
    const value = longhand?.parse(tokens, this);
    return value === undefined ? undefined : () => {
      this.#store(longhand!.group, longhand!.field, value ?? undefined);
      if (name === "display") this.#store("own", "isOldBox", first.name.endsWith("-box"));
      if (name === "overflow-x") this.#store("own", "scrolls", isIdent(first, "auto", "scroll"));
      if (name === "text-indent") this.#store("text", "hangs", tokens.some((token) => isIdent(token, "hanging")));
      if (name === "position" && first.name === "sticky") this.given.add("sticky");
      else if (name === "position") this.given.delete("sticky");
    };
  }

  #specialOf(name: string, token: Token): (() => void) | undefined {
    const { text, inherited } = this.#parent;
    if (name === "text-align") {
      const [, prefix, align] = /^(-webkit-)?(start|end|left|right|center|justify|match-parent)$/.exec(token.name) ??
        [];
      return !align ? undefined : () => {
        this.#store("text", "align", align === "match-parent" ? text.align : align);
        this.#store("text", "alignsBlocks", Boolean(prefix) && align !== "match-parent");
      };
    }
    if (name === "font-weight") {
      const { weight } = inherited;
      const named = {
        normal: 400,
        bold: 700,
        bolder: weight < 350 ? 400 : weight < 550 ? 700 : 900,
        lighter: weight < 550 ? 100 : weight < 750 ? 400 : 700,
      };
      const own = token.type === "ident" ? new Map(Object.entries(named)).get(token.name) : numberOf(token, this);
      return own! >= 1 && own! <= 1000 ? () => this.#store("inherited", "weight", own) : undefined;
    }
    const keyword = token.type === "ident" ? SIZE_FACTORS.get(token.name) : undefined;
    const length = isIdent(token, "smaller", "larger")
      ? text.size * (token.name === "larger" ? STEP : 1 / STEP)
      : sizeOf(token, this);
    if (keyword === undefined && length === undefined) return undefined;
    const size = keyword ? keyword * this.environment.medium : resolve(length!, text.size);
    const isRelative = /^(em|%|smaller|larger)$/.test(token.name) && inherited.sizeFactor !== undefined;
    return () => {
      this.#store("text", "size", clamp(size, text.isThemed ? SMALLEST_THEMED : 0, LARGEST_TEXT));
      this.#store(
        "inherited",
        "sizeFactor",
        keyword ?? (isRelative ? inherited.sizeFactor! * size / text.size || 0 : undefined),
      );
    };
  }
}
