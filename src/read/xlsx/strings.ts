// A workbook's texts, which are plain or in runs.
import type { Attributes, TreeBuilder, XmlHandlers } from "../../base/xml/parse.ts";
import type { Archive } from "./archive.ts";
import type { ColorReader } from "./colors.ts";
import { readFont, type Typeface } from "./formats.ts";
import { scanXml, treeBuilderFor, unescapeText } from "./xml.ts";

export interface Run {
  readonly text: string;
  /** Without one, it is in the cell's font. */
  readonly font?: Partial<Typeface>;
}

export interface RichString {
  readonly text: string;
  readonly runs: readonly Run[];
}

/** Is fed what lies within a shared string or a cell's own. */
export class StringReader implements XmlHandlers {
  #runs: Run[] = [];
  #text = "";
  #font: Run["font"];
  #properties: TreeBuilder | undefined;
  #isText = false;
  #isPhonetic = false;

  constructor(private readonly archive: Archive, private readonly colorOf: ColorReader) {}

  open(name: string, attributes: Attributes): void {
    if (name === "rPr") this.#properties = treeBuilderFor(this.archive);
    this.#properties?.open(name, attributes);
    if (name === "rPh") this.#isPhonetic = true;
    this.#isText = name === "t" && !this.#isPhonetic;
  }

  text(text: string): void {
    if (this.#isText) this.#text += text;
  }

  close(name: string): void {
    this.#isText = false;
    this.#properties?.close();
    if (name === "rPh") this.#isPhonetic = false;
    else if (name === "rPr") {
      this.#font = readFont(this.#properties?.root, this.colorOf);
      this.#properties = undefined;
    } else if (name === "r") this.#endRun();
  }

  /** What was fed since the last call. */
  take(): string | RichString {
    if (this.#runs.length === 0) {
      const text = unescapeText(this.#text);
      this.#text = "";
      return text;
    }
    this.#endRun();
    const runs = this.#runs.splice(0);
    const text = runs.map((run) => run.text).join("");
    return runs.some(({ font }) => font) ? { text, runs } : text;
  }

  #endRun(): void {
    if (this.#text !== "") this.#runs.push({ text: unescapeText(this.#text), font: this.#font });
    this.#text = "";
    this.#font = undefined;
  }
}

export async function readStrings(
  archive: Archive,
  path: string | undefined,
  colorOf: ColorReader,
): Promise<(string | RichString)[]> {
  const strings: (string | RichString)[] = [];
  if (path === undefined) return strings;
  const reader = new StringReader(archive, colorOf);
  const scan = scanXml(archive, path, {
    open: (name, attributes) => reader.open(name, attributes),
    text: (text) => reader.text(text),
    close: (name) => name === "si" ? strings.push(reader.take()) : reader.close(name),
  });
  for await (const _ of scan);
  return strings;
}
