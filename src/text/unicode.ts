// The properties of characters that layout needs. They come from the runtime's regular expressions, each made on first
// use because its Unicode sets take a while to build.

/** What ends a line, whoever typed it. */
export const LINE_END: RegExp = /\r\n|[\n\v\f\r\x85\u2028\u2029]/;

/** The script of digits, punctuation and marks, which take that of the letters around them. */
export const COMMON_SCRIPT = "Zyyy";

/** ISO 15924 codes, the likeliest first. */
const SCRIPTS = (
  "Zyyy Latn Grek Cyrl Hani Hira Kana Hang Arab Hebr Deva Thai Beng Guru Gujr Orya Taml Telu Knda Mlym Sinh Laoo " +
  "Tibt Mymr Khmr Geor Armn Ethi Syrc Thaa Nkoo Mong Bopo Adlm Aghb Ahom Armi Avst Bali Bamu Bass Batk Bhks Brah " +
  "Bugi Buhd Cakm Cans Cari Cham Cher Chrs Copt Cpmn Cprt Diak Dogr Dsrt Dupl Egyp Elba Elym Gara Glag Gong Gonm " +
  "Goth Gran Gukh Hano Hatr Hluw Hmng Hmnp Hung Ital Java Kali Kawi Khar Khoj Kits Krai Kthi Lana Lepc Limb Lina " +
  "Linb Lisu Lyci Lydi Mahj Maka Mand Mani Marc Medf Mend Merc Mero Modi Mroo Mtei Mult Nagm Nand Narb Nbat Newa " +
  "Nshu Ogam Olck Onao Orkh Osge Osma Ougr Palm Pauc Perm Phag Phli Phlp Phnx Plrd Prti Rjng Rohg Runr Samr Sarb " +
  "Saur Sgnw Shaw Shrd Sidd Sind Sogd Sogo Sora Soyo Sund Sunu Sylo Tagb Takr Tale Talu Tang Tavt Tfng Tglg Tirh " +
  "Tnsa Todr Toto Tutg Ugar Vaii Vith Wara Wcho Xpeo Xsux Yezi Yiii Zanb"
).split(" ");

/** The scripts whose letters join, so that spacing would break them. */
export const JOINED_SCRIPTS: ReadonlySet<string> = new Set([
  "Arab",
  "Syrc",
  "Mand",
  "Mong",
  "Nkoo",
  "Phag",
  "Rohg",
  "Adlm",
]);

function lazyPattern(source: string, flags: string): () => RegExp {
  let pattern: RegExp | undefined;
  return () => {
    pattern ??= new RegExp(source, flags);
    return pattern;
  };
}

const scriptPatterns: RegExp[] = [];
/** For each code point, one more than its place in SCRIPTS, or 0 until it is asked for. */
let knownScripts: Uint8Array | undefined;

export function scriptOf(codePoint: number): string {
  if (codePoint < 0x80) return (codePoint | 0x20) >= 0x61 && (codePoint | 0x20) <= 0x7a ? "Latn" : COMMON_SCRIPT;
  knownScripts ??= new Uint8Array(0x110000);
  if (knownScripts[codePoint] === 0) {
    const character = String.fromCodePoint(codePoint);
    const index = SCRIPTS.findIndex((script, i) => {
      scriptPatterns[i] ??= scriptPattern(script);
      return scriptPatterns[i].test(character);
    });
    knownScripts[codePoint] = Math.max(0, index) + 1;
  }
  return SCRIPTS[knownScripts[codePoint] - 1];
}

function scriptPattern(script: string): RegExp {
  try {
    return new RegExp(script === COMMON_SCRIPT ? "[\\p{sc=Zyyy}\\p{sc=Zinh}\\p{Co}]" : `\\p{sc=${script}}`, "u");
  } catch {
    // The script is newer than the runtime.
    return /(?!)/;
  }
}

const VIRAMAS = "\\u094d\\u09cd\\u0acd\\u0b4d\\u0c4d\\u0d4d\\u1039\\u17d2";
const EXTENDERS =
  "\\p{M}\\p{Emoji_Modifier}\\u200c\\u200d\\u0e33\\u0eb3\\u1160-\\u11ff\\uff9e\\uff9f\\u{e0020}-\\u{e007f}";
const cluster = lazyPattern(
  `\\p{RI}{2}|[^](?:\\u200d\\p{Extended_Pictographic}|[${VIRAMAS}]\\u200d?\\p{Lo}|[${EXTENDERS}]){0,64}`,
  "uy",
);
const FIRST_MARK = 0x300;

/** Where the grapheme that starts at `start` ends. Intl.Segmenter is not used: it takes quadratic time on Node 20. */
export function graphemeEnd(text: string, start: number): number {
  if (start + 1 >= text.length || text.charCodeAt(start + 1) < FIRST_MARK) return start + 1;
  const pattern = cluster();
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start + 1;
}

/** Where each grapheme in a stretch of text ends. */
export function graphemeEnds(text: string, start: number, end: number): number[] {
  const ends = [];
  for (let at = start; at < end;) {
    at = Math.min(end, graphemeEnd(text, at));
    ends.push(at);
  }
  return ends;
}

const ignorable = lazyPattern("\\p{Default_Ignorable_Code_Point}", "gu");
const space = lazyPattern("^\\p{Zs}$", "u");

const emoji = lazyPattern("^(?:\\p{Emoji_Presentation}(?!\\ufe0e)|\\p{Emoji}(?:\\ufe0f|\\p{Emoji_Modifier}))", "u");
const FIRST_EMOJI = 0x231a;

/** Whether a grapheme is meant as a picture, and not as a sign in the text's colour. */
export function isEmoji(grapheme: string): boolean {
  return (grapheme.length > 1 || grapheme.charCodeAt(0) >= FIRST_EMOJI) && emoji().test(grapheme);
}

/** The characters that need a glyph. */
export function visibleCharacters(text: string): string {
  return text.replace(ignorable(), "");
}

export function isSpace(character: string): boolean {
  return space().test(character);
}

/** Controls, line ends, and the few ignorable characters that HarfBuzz would draw. */
// deno-lint-ignore no-control-regex
const UNDRAWN = /[\0-\x1f\x7f-\x9f\u2028\u2029\u115f\u1160\u3164\uffa0]|\u180f|\ud82f[\udca0-\udca3]/g;
const WORD_JOINER = "\u2060";

/** Text of the same length, in which a tab is a space and all that draws nothing is something that HarfBuzz drops. */
export function withoutControls(text: string): string {
  return text.replace(UNDRAWN, (found) => found === "\t" ? " " : WORD_JOINER.repeat(found.length));
}
