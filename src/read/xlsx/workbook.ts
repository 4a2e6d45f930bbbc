// What a workbook's sheets share: their list, their strings and their formats.
import { childrenOf, type Element, textOf } from "../../base/xml/element.ts";
import type { HanLanguage } from "../../text/han.ts";
import type { Archive } from "./archive.ts";
import { builtInFormats } from "./built-in-formats.ts";
import { colorReader, readTheme, type Theme } from "./colors.ts";
import { type CellFormat, type FormatContext, readFormats, regionOf } from "./formats.ts";
import type { Notation } from "./number-format.ts";
import { parseRanges, type Range } from "./range.ts";
import { type ResultOrigin, resultOriginOf } from "./stored-formulas.ts";
import { readStrings, type RichString } from "./strings.ts";
import { paths } from "../../host/paths.ts";
import { child, isTrue, prefixed, readXml } from "./xml.ts";

export interface Sheet {
  readonly name: string;
  /** One that has no part is empty. */
  readonly path: string | undefined;
  readonly isHidden: boolean;
  /** Those that are plain ranges. */
  readonly printAreas: readonly Range[];
  /** Whole rows and whole columns, to repeat on each page. */
  readonly printTitles: readonly Range[];
  /** The formulas that names stand for here, by the names in lower case. */
  readonly names: ReadonlyMap<string, string>;
}

export interface Workbook extends FormatContext, Notation {
  readonly archive: Archive;
  readonly links: readonly Link[];
  readonly sheets: readonly Sheet[];
  readonly strings: readonly (string | RichString)[];
  readonly formats: readonly CellFormat[];
  readonly styles: Element | undefined;
  /** The formats that rules and table styles lay over cells. */
  readonly dxfs: readonly Element[];
  readonly theme: Theme;
  readonly region: HanLanguage | undefined;
  readonly resultOrigin: ResultOrigin;
}

export interface Link {
  readonly id?: string;
  readonly type: string;
  readonly path: string;
}

/** Gives nothing if the archive holds something else. */
export async function readWorkbook(archive: Archive, language: string | undefined): Promise<Workbook | undefined> {
  const path = (await readLinks(archive, "")).find(({ type }) => type === "officeDocument")?.path ?? "xl/workbook.xml";
  const root = archive.has(path) && !path.endsWith(".bin") ? await readXml(archive, path) : undefined;
  if (root?.name !== "workbook") return undefined;
  const links = await readLinks(archive, path);
  const styles = await readPart(archive, pathOfType(links, "styles"));
  const theme = readTheme(await readPart(archive, pathOfType(links, "theme")));
  const colorOf = colorReader(styles, theme);
  const region = regionOf(styles, language);
  const context = { colorOf, builtInFormats: builtInFormats(language, region) };
  const defined = childrenOf(child(root, "definedNames"), "definedName");
  const sheets = childrenOf(child(root, "sheets")).map((element, index): Sheet => {
    const { name = `Sheet${index + 1}`, state = "" } = element.attributes;
    const id = prefixed(element, "id");
    const path = pathOfId(links, id);
    if (id && !path) throw archive.broken(`it lacks the sheet "${name}"`);
    const names = namesFor(defined, index);
    const printAreas = rangesOf(names, "print_area");
    const printTitles = rangesOf(names, "print_titles");
    return { name, path, isHidden: /hidden/i.test(state), printAreas, printTitles, names };
  });
  const stringsPath = pathOfType(links, "sharedStrings");
  return {
    archive,
    links,
    sheets,
    strings: await readStrings(archive, stringsPath && archive.has(stringsPath) ? stringsPath : undefined, colorOf),
    formats: readFormats(styles, context),
    styles,
    dxfs: childrenOf(child(styles, "dxfs")),
    theme,
    ...context,
    region,
    language,
    is1904: isTrue(child(root, "workbookPr")?.attributes.date1904),
    resultOrigin: resultOriginOf(child(root, "calcPr")?.attributes ?? {}, pathOfType(links, "calcChain") !== undefined),
  };
}

/** The sheet's own names hide the workbook's. */
function namesFor(defined: readonly Element[], sheet: number): Map<string, string> {
  const shared = defined.filter(({ attributes }) => !attributes.localSheetId && !/print_/i.test(attributes.name ?? ""));
  const own = defined.filter(({ attributes }) => attributes.localSheetId === `${sheet}`);
  const keyOf = (name = ""): string => name.toLowerCase().replace("_xlnm.", "");
  return new Map([...shared, ...own].map((one) => [keyOf(one.attributes.name), textOf(one)]));
}

function rangesOf(names: Sheet["names"], name: string): Range[] {
  const text = names.get(name) ?? "";
  return text.replace(/'[^']*'/g, "").includes("(") || names.has(text.toLowerCase()) ? [] : parseRanges(text);
}

/** The parts that a part refers to. What lies outside the file is never among them. */
export async function readLinks(archive: Archive, owner: string): Promise<Link[]> {
  const folder = paths().posix.dirname(owner);
  const root = await readPart(archive, paths().posix.join(folder, "_rels", `${paths().posix.basename(owner)}.rels`));
  const inside = childrenOf(root).filter(({ attributes }) => attributes.TargetMode !== "External");
  return inside.map(({ attributes: { Id, Type = "", Target = "" } }) => ({
    id: Id,
    type: paths().posix.basename(Type),
    path: paths().posix.resolve("/", folder, Target).slice(1),
  }));
}

export async function readPart(archive: Archive, path: string | undefined): Promise<Element | undefined> {
  return path !== undefined && archive.has(path) ? await readXml(archive, path) : undefined;
}

export function pathOfId(links: readonly Link[], id: string | undefined): string | undefined {
  return id === undefined ? undefined : links.find((link) => link.id === id)?.path;
}

export function pathOfType(links: readonly Link[], type: string): string | undefined {
  return links.find((link) => link.type.toLowerCase() === type.toLowerCase())?.path;
}
