// What a workbook's sheets share: their list, their strings and their formats.
import { posix } from "node:path";
import type { Archive } from "./archive.ts";
import { type Loss, lossOfRun } from "./losses.ts";
import { parseRanges, type Range } from "./range.ts";
import { type CellFormat, readFormats } from "./styles.ts";
import { child, type Element, isTrue, readXml, scanXml, unescapeText } from "./xml.ts";

export interface Sheet {
  readonly name: string;
  readonly path: string;
  readonly isHidden: boolean;
  readonly printAreas: readonly Range[];
  /** Whole rows and whole columns, to repeat on each page. */
  readonly printTitles: readonly Range[];
}

export interface Workbook {
  readonly archive: Archive;
  readonly sheets: readonly Sheet[];
  readonly strings: readonly string[];
  /** By the strings' places. */
  readonly stringLosses: ReadonlyMap<number, Loss>;
  readonly formats: readonly CellFormat[];
  readonly is1904: boolean;
}

interface Link {
  readonly id?: string;
  readonly type: string;
  readonly path: string;
}

/** Gives nothing if the archive holds something else. */
export async function readWorkbook(archive: Archive, fontSize?: number): Promise<Workbook | undefined> {
  const path = (await readLinks(archive, "")).find(({ type }) => type === "officeDocument")?.path ?? "xl/workbook.xml";
  const root = archive.has(path) && !path.endsWith(".bin") ? await readXml(archive, path) : undefined;
  if (root?.name !== "workbook") return undefined;
  const links = await readLinks(archive, path);
  const partOf = (type: string): string | undefined =>
    links.find((link) => link.type === type && archive.has(link.path))?.path;
  const [styles, theme] = await Promise.all(
    [partOf("styles"), partOf("theme")].map((part) => part === undefined ? undefined : readXml(archive, part)),
  );
  const sheets = (child(root, "sheets")?.children ?? []).map(({ attributes }, index): Sheet => {
    const { name = `Sheet${index + 1}`, state = "visible" } = attributes;
    const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
    const link = links.find((link) => link.id === id);
    if (!link) throw archive.broken(`it lacks the sheet "${name}"`);
    const printAreas = definedRanges(root, "Print_Area", index);
    const printTitles = definedRanges(root, "Print_Titles", index);
    return { name, path: link.path, isHidden: state !== "visible", printAreas, printTitles };
  });
  return {
    archive,
    sheets,
    ...await readStrings(archive, partOf("sharedStrings")),
    formats: readFormats(styles, theme, fontSize),
    is1904: isTrue(child(root, "workbookPr")?.attributes.date1904),
  };
}

function definedRanges(root: Element, name: string, sheet: number): Range[] {
  const text = child(root, "definedNames")?.children
    .find(({ attributes }) => attributes.name?.endsWith(name) && Number(attributes.localSheetId) === sheet)?.text ?? "";
  // An area that a formula works out is not stored, and all of the sheet is safer than a guess.
  return text.replace(/'[^']*'/g, "").includes("(") ? [] : parseRanges(text);
}

async function readLinks(archive: Archive, owner: string): Promise<Link[]> {
  const folder = posix.dirname(owner);
  const path = posix.join(folder, "_rels", `${posix.basename(owner)}.rels`);
  if (!archive.has(path)) return [];
  return (await readXml(archive, path)).children.map(({ attributes: { Id, Type = "", Target = "" } }) => ({
    id: Id,
    type: posix.basename(Type),
    path: posix.resolve("/", folder, Target).slice(1),
  }));
}

async function readStrings(
  archive: Archive,
  path: string | undefined,
): Promise<Pick<Workbook, "strings" | "stringLosses">> {
  const strings: string[] = [];
  const stringLosses = new Map<number, Loss>();
  if (path === undefined) return { strings, stringLosses };
  let text = "";
  let isText = false;
  let isPhonetic = false;
  const scan = scanXml(archive, path, {
    open(name, attributes) {
      const loss = lossOfRun(name, attributes, stringLosses.get(strings.length));
      if (loss) stringLosses.set(strings.length, loss);
      isText = name === "t" && !isPhonetic;
      if (name === "rPh") isPhonetic = true;
    },
    text(more) {
      if (isText) text += more;
    },
    close(name) {
      isText = false;
      if (name === "rPh") isPhonetic = false;
      if (name !== "si") return;
      strings.push(unescapeText(text));
      text = "";
    },
  });
  for await (const _ of scan);
  return { strings, stringLosses };
}
