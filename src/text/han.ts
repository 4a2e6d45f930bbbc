// Han characters have one code and several forms. Which is right turns on the language, and most fonts have only one.

export type HanLanguage = "ja" | "ko" | "zh-Hans" | "zh-Hant" | "zh-HK";

/** Fonts say only in their names which forms they have first. */
const FAMILIES: readonly (readonly [HanLanguage, RegExp])[] = [
  ["zh-HK", /\b(HK|HC)\b|HKSCS/],
  ["zh-Hant", /\b(TC|TW)\b|JhengHei|MingLiU|DFKai|LiHei|LiSong|細明體|正黑體|標楷體/],
  [
    "zh-Hans",
    /\b(SC|CN|GB)\b|YaHei|Sim(Sun|Hei)|DengXian|KaiTi|FangSong|WenQuanYi|^ST[A-Z][a-z]|宋体|黑体|楷体|仿宋|雅黑|等线/,
  ],
  ["ko", /\b(KR|K)$|Malgun|Gulim|Batang|Dotum|Gungsuh|Nanum|Apple ?(SD |Gothic|Myungjo)|[가-힣]/],
  ["ja", /\bJP\b|Meiryo|^(Yu|MS) ?(P|UI )?(Gothic|Mincho)|Hiragino|^IPA|Takao|^VL |Osaka|[ァ-ヶ]|明朝/],
];

/** The forms that a language uses, if it has any of its own. */
export function hanLanguageOf(tag: string | undefined): HanLanguage | undefined {
  if (tag === undefined || !/^(ja|ko|zh|yue|cmn)([-_]|$)/i.test(tag)) return undefined;
  const [language, ...subtags] = tag.toLowerCase().split(/[-_]/);
  if (language === "ja" || language === "ko") return language;
  if (subtags.includes("hans")) return "zh-Hans";
  if (language === "yue" || subtags.includes("hk") || subtags.includes("mo")) return "zh-HK";
  return subtags.includes("hant") || subtags.includes("tw") ? "zh-Hant" : "zh-Hans";
}

/** The forms that a font family has, as far as its name tells. */
export function hanLanguageOfFamily(family: string): HanLanguage | undefined {
  return FAMILIES.find(([, names]) => names.test(family))?.[0];
}
