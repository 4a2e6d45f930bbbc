// Reads from a font's GSUB and GPOS tables where shaping could do more than kern a pair. It tells what a rule matches,
// never what it does, and any doubt counts as a match. The fast paths of simple-shaper.ts rest on it.
import { firstAtLeast } from "./cmap.ts";
import { type Sfnt, tagAt } from "./sfnt.ts";
import type { ShapingOptions } from "./style.ts";

export type GlyphTest = (glyph: number) => boolean;

/** The glyphs that a rule needs in order to apply. */
export interface Rule {
  /** The glyph that it starts at, then those that must follow. */
  readonly ahead: readonly GlyphTest[];
  /** Those that must come before. */
  readonly behind: readonly GlyphTest[];
  /** Whether it applies only when another rule calls it. */
  readonly nested: boolean;
}

export interface LayoutRules {
  /** Every rule but those that only change a glyph's advance by the glyph after it. */
  readonly rules: readonly Rule[];
  /** Whether some rule looks past glyphs that are not marks. */
  readonly skipsLetters: boolean;
}

/** What HarfBuzz turns on for left-to-right text in a script that has no shaper of its own. */
const DEFAULT_FEATURES =
  "rvrn ltra ltrm rand trak Harf HARF Buzz BUZZ abvm blwm ccmp locl mark mkmk rlig calt clig curs dist kern liga rclt"
    .split(" ");
/** HarfBuzz tries these scripts in turn when the font lacks the text's own. */
const FALLBACK_SCRIPTS = ["DFLT", "dflt", "latn"];
const APPLE_TABLES = ["morx", "mort", "kerx", "trak"];
const IGNORE_BASES_OR_LIGATURES = 0x6;
const X_ADVANCE_AND_ITS_DEVICE = 0x44;
const NO_FEATURE = 0xffff;
/** Tables can share their parts, so a small damaged font could otherwise take very long to read. */
const MAX_STEPS = 500_000;

const anyGlyph: GlyphTest = () => true;

/** The rules that may apply to text in `script`. Undefined if the font's shaping is not fully understood. */
export function readLayoutRules(sfnt: Sfnt, script: string, options: ShapingOptions): LayoutRules | undefined {
  if (APPLE_TABLES.some((tag) => sfnt.has(tag))) return undefined;
  try {
    if (!hasOnlyPairs(sfnt.view("kern"))) return undefined;
    const readers = (["GSUB", "GPOS"] as const).flatMap((tag) => {
      const table = sfnt.view(tag);
      return table ? [new RuleReader(table, tag === "GPOS").read(script, options)] : [];
    });
    return { rules: readers.flatMap(({ rules }) => rules), skipsLetters: readers.some((each) => each.skipsLetters) };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Whether an old-style `kern` table is only lists of horizontal pairs. */
function hasOnlyPairs(kern: DataView | undefined): boolean {
  if (!kern) return true;
  if (kern.getUint16(0) !== 0) return false;
  for (let left = kern.getUint16(2), at = 4; left > 0; left--, at += kern.getUint16(at + 2)) {
    if (kern.getUint16(at + 4) !== 1) return false;
  }
  return true;
}

/** Reads one table. Positions are in bytes from its start, and whatever is damaged or unknown throws a RangeError. */
class RuleReader {
  readonly rules: Rule[] = [];
  skipsLetters = false;
  /** The lookups to read, which grow as rules call others. */
  readonly #lookups = new Set<number>();
  #nested = false;
  #steps = 0;

  constructor(private readonly table: DataView, private readonly positions: boolean) {}

  read(script: string, options: ShapingOptions): this {
    if (this.#u16(0) !== 1) throw new RangeError("unknown version");
    if (this.#u16(4) === 0 || this.#u16(6) === 0 || this.#u16(8) === 0) return this;
    this.#addLookupsOf(this.#activeFeatures(script, options));
    const direct = new Set(this.#lookups);
    const lookups = this.#offsets(this.#u16(8), this.#u16(8));
    for (const index of this.#lookups) {
      this.#nested = !direct.has(index);
      if (index < lookups.length) this.#readLookup(lookups[index]);
    }
    return this;
  }

  #activeFeatures(script: string, { language, features }: ShapingOptions): Set<number> {
    const active = new Set<number>();
    const scripts = this.#u16(4);
    const featureList = this.#u16(6);
    const isOn = (tag: string): boolean => (features.get(tag) ?? Number(DEFAULT_FEATURES.includes(tag))) > 0;
    const offered = this.#tagged(scripts, scripts);
    const chosen = [script.toLowerCase(), ...FALLBACK_SCRIPTS].find((tag) => offered.some((each) => each.tag === tag));
    for (const { at } of offered.filter(({ tag }) => tag === chosen)) {
      const systems = this.#tagged(at + 2, at).filter(({ tag }) => language !== undefined || tag === "dflt");
      if (this.#u16(at) !== 0) systems.push({ tag: "dflt", at: at + this.#u16(at) });
      for (const system of systems) {
        if (this.#u16(system.at + 2) !== NO_FEATURE) active.add(this.#u16(system.at + 2));
        for (const index of this.#list(system.at + 4)) {
          if (isOn(tagAt(this.table, featureList + 2 + 6 * index))) active.add(index);
        }
      }
    }
    return active;
  }

  #addLookupsOf(features: Set<number>): void {
    const addFeature = (at: number): void => this.#list(at + 2).forEach((index) => this.#lookups.add(index));
    const featureList = this.#u16(6);
    for (const index of features) addFeature(featureList + this.#u16(featureList + 6 + 6 * index));
    // A variable font can swap a feature's lookups along its axes. All of them are taken.
    const variations = this.#u16(2) > 0 ? this.table.getUint32(10) : 0;
    for (let i = 0; variations !== 0 && i < this.table.getUint32(variations + 4); i++) {
      const offset = this.table.getUint32(variations + 12 + 8 * i);
      const swaps = variations + offset;
      for (let j = 0; offset !== 0 && j < this.#u16(swaps + 4); j++) {
        if (features.has(this.#u16(swaps + 6 + 6 * j))) addFeature(swaps + this.table.getUint32(swaps + 8 + 6 * j));
      }
    }
  }

  #readLookup(lookup: number): void {
    const type = this.#u16(lookup);
    const isExtension = type === (this.positions ? 9 : 7);
    const skips = (this.#u16(lookup + 2) & IGNORE_BASES_OR_LIGATURES) !== 0;
    const firstRule = this.rules.length;
    for (const at of this.#offsets(lookup + 4, lookup)) {
      if (isExtension) this.#readSubtable(this.#u16(at + 2), at + this.table.getUint32(at + 4), skips);
      else this.#readSubtable(type, at, skips);
    }
    if (!skips) return;
    // The glyph that such a rule needs next may be any distance away.
    this.skipsLetters = true;
    for (let i = firstRule; i < this.rules.length; i++) {
      this.rules[i] = { ...this.rules[i], ahead: this.rules[i].ahead.slice(0, 1) };
    }
  }

  #readSubtable(type: number, at: number, skips: boolean): void {
    const context = this.positions ? 7 : 5;
    if (type === context || type === context + 1) return this.#readContext(at, type !== context);
    if (this.#u16(at) > 2 || type === 0 || type > 8) throw new RangeError("unknown format");
    const first = this.#coverage(at + this.#u16(at + 2));
    if (this.positions && type === 2) {
      const onlyKerns = (this.#u16(at + 4) & ~X_ADVANCE_AND_ITS_DEVICE) === 0 && this.#u16(at + 6) === 0;
      if (!onlyKerns || skips) this.#add([first, anyGlyph]);
    } else if (!this.positions && type === 4) {
      this.#forEachRuleSet(at, (start, ligature) => {
        this.#add([start, ...this.#values(ligature + 4, this.#u16(ligature + 2) - 1).map(exactly)]);
      });
    } else if (!this.positions && type === 8) {
      const behind = this.#coverages(at + 4, at);
      this.#add([first, ...this.#coverages(at + 6 + 2 * behind.length, at)], behind);
    } else this.#add([first]);
  }

  #readContext(at: number, chained: boolean): void {
    const format = this.#u16(at);
    if (format === 1) {
      this.#forEachRuleSet(at, (start, rule) => this.#readSequence(rule, chained, start, [exactly, exactly, exactly]));
    } else if (format === 2) {
      const covered = this.#coverage(at + this.#u16(at + 2));
      const classes = (chained ? [4, 6, 8] : [4, 4, 4]).map((field) => this.#classes(at, this.#u16(at + field)));
      this.#offsets(at + (chained ? 10 : 6), at).forEach((set, index) => {
        const inClass = classes[1](index);
        const start: GlyphTest = (glyph) => covered(glyph) && inClass(glyph);
        if (set !== at) {
          for (const rule of this.#offsets(set, set)) this.#readSequence(rule, chained, start, classes);
        }
      });
    } else if (format === 3) {
      const coverage = (offset: number): GlyphTest => this.#coverage(at + offset);
      this.#readSequence(at + 2, chained, undefined, [coverage, coverage, coverage]);
    } else throw new RangeError("unknown format");
  }

  /** Reads the glyphs before, in and after a contextual rule. Its first glyph is `start`, or else is listed too. */
  #readSequence(at: number, chained: boolean, start: GlyphTest | undefined, tests: ((value: number) => GlyphTest)[]) {
    const next = (): number => {
      at += 2;
      return this.#u16(at - 2);
    };
    const take = (count: number, part: number): GlyphTest[] => {
      const values = this.#values(at, count);
      at += 2 * values.length;
      return values.map(tests[part]);
    };
    const behind = chained ? take(next(), 0) : [];
    const inputCount = next();
    let calls = chained ? 0 : next();
    const ahead = start ? [start, ...take(inputCount - 1, 1)] : take(inputCount, 1);
    if (chained) {
      ahead.push(...take(next(), 2));
      calls = next();
    }
    if (ahead.length === 0) throw new RangeError("empty rule");
    for (let i = 0; i < calls; i++) this.#lookups.add(this.#u16(at + 4 * i + 2));
    this.#add(ahead, behind);
  }

  /** Visits the rules of a subtable that has a set of them for each glyph of its coverage. */
  #forEachRuleSet(at: number, visit: (start: GlyphTest, rule: number) => void): void {
    const indexOf = this.#ranges(at + this.#u16(at + 2), true);
    this.#offsets(at + 4, at).forEach((set, index) => {
      const start: GlyphTest = (glyph) => indexOf(glyph) === index;
      if (set !== at) { for (const rule of this.#offsets(set, set)) visit(start, rule); }
    });
  }

  #add(ahead: GlyphTest[], behind: GlyphTest[] = []): void {
    this.rules.push({ ahead, behind, nested: this.#nested });
  }

  #coverages(at: number, base: number): GlyphTest[] {
    return this.#offsets(at, base).map((coverage) => this.#coverage(coverage));
  }

  #coverage(at: number): GlyphTest {
    const indexOf = this.#ranges(at, true);
    return (glyph) => indexOf(glyph) >= 0;
  }

  #classes(base: number, offset: number): (wanted: number) => GlyphTest {
    const classOf = offset === 0 ? () => 0 : this.#ranges(base + offset, false);
    return (wanted) => (glyph) => Math.max(0, classOf(glyph)) === wanted;
  }

  /** Looks a glyph up in a coverage table (giving its index) or in a table of classes. -1 if it is not listed. */
  #ranges(at: number, isCoverage: boolean): (glyph: number) => number {
    const { table } = this;
    const format = this.#u16(at);
    if (format !== 1 && format !== 2) throw new RangeError("unknown format");
    const isClassArray = format === 1 && !isCoverage;
    const items = at + (isClassArray ? 6 : 4);
    const count = this.#u16(items - 2);
    const itemBytes = format === 1 ? 2 : 6;
    // Checked now, so that no later look-up can fail.
    if (items + count * itemBytes > table.byteLength) throw new RangeError("cut short");
    const field = (index: number, offset = 0): number => table.getUint16(items + itemBytes * index + offset);
    return (glyph) => {
      if (isClassArray) {
        const index = glyph - table.getUint16(at + 2);
        return index >= 0 && index < count ? field(index) : -1;
      }
      const index = firstAtLeast(count, format === 1 ? field : (i) => field(i, 2), glyph);
      if (index === count || field(index) > glyph) return -1;
      return format === 1 ? index : field(index, 4) + (isCoverage ? glyph - field(index) : 0);
    };
  }

  /** A count, then that many tags with offsets from `base`. */
  #tagged(at: number, base: number): { tag: string; at: number }[] {
    return Array.from({ length: this.#u16(at) }, (_, i) => ({
      tag: tagAt(this.table, at + 2 + 6 * i),
      at: base + this.#u16(at + 6 + 6 * i),
    }));
  }

  /** A count, then that many offsets from `base`. */
  #offsets(at: number, base: number): number[] {
    return this.#list(at).map((offset) => base + offset);
  }

  /** A count, then that many numbers. */
  #list(at: number): number[] {
    return this.#values(at + 2, this.#u16(at));
  }

  #values(at: number, count: number): number[] {
    const values = [];
    for (let i = 0; i < count; i++) values.push(this.#u16(at + 2 * i));
    return values;
  }

  #u16(at: number): number {
    if (++this.#steps > MAX_STEPS) throw new RangeError("too many rules");
    return this.table.getUint16(at);
  }
}

function exactly(wanted: number): GlyphTest {
  return (glyph) => glyph === wanted;
}
