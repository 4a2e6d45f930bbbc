// An element's computed style: what layout needs, and what only the making of its boxes does.
import { type ImageValue, INITIAL, type Style } from "../../layout/box/style.ts";
import type { Token } from "../css/tokens.ts";
import type { Variables } from "../css/variables.ts";

export interface Inherited {
  /** It is undefined where the caller's font, or the theme's, holds. */
  readonly families: readonly string[] | undefined;
  readonly weight: number;
  /** The size as a multiple of "medium", if no length has set it. */
  readonly sizeFactor: number | undefined;
  /** The features that each of `font-variant-*` and `font-feature-settings` asks for. */
  readonly caps: Readonly<Record<string, number>>;
  readonly numerals: Readonly<Record<string, number>>;
  readonly ligatures: Readonly<Record<string, number>>;
  readonly settings: Readonly<Record<string, number>>;
  /** Gives the signs that a symbol font would show for some text. */
  readonly toSigns: ((text: string) => string) | undefined;
  readonly transform: "none" | "uppercase" | "lowercase" | "capitalize";
  /** A style's name, or a label in quotes. It is undefined where Platen's own lists choose. */
  readonly listType: string | undefined;
  readonly listPosition: "inside" | "outside";
  readonly listImage: ImageValue | undefined;
  readonly quotes: readonly string[] | undefined;
  /** How many lists are around it, and whether a table's cell is. */
  readonly lists: number;
  readonly isInCell: boolean;
  /** How many boxes with columns it is in. */
  readonly columnSets: number;
  readonly variables: Variables | undefined;
}

export type Counts = readonly (readonly [name: string, value: number])[];

/** What is not inherited. */
export interface Own {
  readonly content: readonly Token[] | undefined;
  readonly resets: Counts;
  readonly increments: Counts;
  readonly sets: Counts;
  readonly strings: readonly (readonly [name: string, content: readonly Token[]])[];
  /** The name that `position: running()` gives it. */
  readonly running: string | undefined;
  readonly isFootnote: boolean;
  readonly page: string | undefined;
  readonly bookmarkLevel: number | undefined;
  readonly bidi: string;
  readonly appearance: string;
  /** Its own decoration, which its text has as well as those of its ancestors. */
  readonly lines: string;
  readonly lineColor: string | undefined;
  readonly lineStyle: string;
  readonly lineThickness: number;
  /** Whether a screen would give it a scroll bar across. */
  readonly scrolls: boolean;
  readonly wasInline: boolean;
  /** Whether its children are flex or grid items. */
  readonly holdsItems: boolean;
  /** Whether its display is the old `-webkit-box`, and what way that runs. */
  readonly isOldBox: boolean;
  readonly boxOrient: string;
}

export interface Computed {
  readonly style: Style;
  readonly inherited: Inherited;
  readonly own: Own;
  /** The longhands that a sheet or an attribute has set. */
  readonly given?: ReadonlySet<string>;
  /** By name, such as "before". */
  readonly pseudos?: ReadonlyMap<string, Computed>;
}

const NO_FEATURES = {};

// deno-fmt-ignore
export const INITIAL_COMPUTED: Computed = {
  style: INITIAL,
  inherited: {
    families: undefined, weight: 400, sizeFactor: undefined, caps: NO_FEATURES, numerals: NO_FEATURES,
    ligatures: NO_FEATURES, settings: NO_FEATURES, toSigns: undefined, transform: "none", listType: undefined,
    listPosition: "outside", listImage: undefined, quotes: undefined, lists: 0, isInCell: false, columnSets: 0, variables: undefined,
  },
  own: {
    content: undefined, resets: [], increments: [], sets: [], strings: [], running: undefined, isFootnote: false,
    page: undefined, bookmarkLevel: undefined, bidi: "normal", appearance: "none", lines: "none", lineColor: undefined,
    lineStyle: "solid", lineThickness: NaN, scrolls: false, wasInline: false, holdsItems: false, isOldBox: false, boxOrient: "horizontal",
  },
};
