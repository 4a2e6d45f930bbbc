// The paper and the language that the user's locale implies. They count only where nothing else decides.
import type { PrinterOptions } from "../mod.ts";
import { environment, platform } from "../host/runtime.ts";

/** The regions whose offices use Letter, as Unicode's CLDR lists them. */
const LETTER_REGIONS = "BZ CA CL CO CR GT MX NI PA PH PR SV US VE".split(" ");

export function localeOptions(): Pick<PrinterOptions, "defaultPageSize" | "defaultLanguage"> {
  const region = localeOf("LC_PAPER")?.split("-")[1];
  // What the language changes most is how a workbook writes numbers and dates.
  const defaultLanguage = localeOf("LC_NUMERIC");
  return { ...region && LETTER_REGIONS.includes(region) && { defaultPageSize: "Letter" }, defaultLanguage };
}

/** As a BCP 47 tag. The locales "C" and "POSIX" say nothing. */
function localeOf(category: string): string | undefined {
  const name = environment("LC_ALL") || environment(category) || environment("LANG") ||
    (platform === "win32" ? new Intl.DateTimeFormat().resolvedOptions().locale : "");
  const [, language, region] = /^([a-z]{2,3})(?:[_-]([A-Z]{2}))?(?:$|[.@-])/.exec(name) ?? [];
  return region ? `${language}-${region}` : language;
}
