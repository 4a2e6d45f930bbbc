// A queue's PPD: its statements, and the settings of the page device in its options' PostScript.
import type { Margins } from "../../base/page/margins.ts";
import type { Size } from "../../base/geometry/rect.ts";

export type DeviceSettings = Record<string, string | number | number[]>;

/** A size of paper as it feeds, in points. */
export interface PpdPaper extends Size {
  readonly name: string;
  readonly margins: Margins;
}

/** `*Keyword Choice/Translation: value`, of which only the keyword and the value must be there. */
const STATEMENT = /^\*([^\s:%]+)(?:[ \t]+([^\s:/]+)[^:\n]*)?:[ \t]*(?:"([^"]*)"|(.*))/gm;
const SETTING = /\/([A-Za-z]+)(\d*)\s*(?:\(([^)]*)\)|\[([^\]]*)\]|(true|false|-?[\d.]+))/g;

export class Ppd {
  /** By keyword in lower case, and then by choice. A statement that has no choice is under "". */
  readonly #statements = new Map<string, Map<string, string>>();

  constructor(text: string) {
    for (const [, keyword, choice = "", quoted, bare] of text.matchAll(STATEMENT)) {
      const choices = this.#statements.get(keyword.toLowerCase()) ?? new Map<string, string>();
      this.#statements.set(keyword.toLowerCase(), choices.set(choice, (quoted ?? bare).trim()));
    }
  }

  /** The keywords of its options. */
  get options(): string[] {
    return this.choices("OpenUI").map((keyword) => keyword.slice(1));
  }

  value(keyword: string, choice = ""): string | undefined {
    return this.#statements.get(keyword.toLowerCase())?.get(choice);
  }

  choices(keyword: string): string[] {
    return [...this.#statements.get(keyword.toLowerCase())?.keys() ?? []];
  }

  /** The choice that a word means. CUPS spells IPP's "tray-2" as "Tray2". */
  choice(keyword: string, word: string | undefined): string | undefined {
    const plain = (text: string): string => text.replace(/[-_]/g, "").toLowerCase();
    return word ? this.choices(keyword).find((choice) => plain(choice) === plain(word)) : undefined;
  }

  /** What a choice's code hands to `setpagedevice`. A numbered key, such as cupsInteger3, is a place in a list. */
  settingsOf(keyword: string, choice: string, into: DeviceSettings): void {
    for (const [, name, index, text, list, word] of this.value(keyword, choice)?.matchAll(SETTING) ?? []) {
      const value = text ?? (list ? numbersIn(list) : word === "true" ? 1 : Number(word) || 0);
      if (index === "") into[name] = value;
      else if (Number(index) < 16) {
        into[name] = Object.assign([into[name] ?? []].flat(), { [index]: value }) as number[];
      }
    }
  }

  get papers(): PpdPaper[] {
    return this.choices("PaperDimension").flatMap((name) => {
      const [width, height] = numbersIn(this.value("PaperDimension", name)!);
      const [left = 0, bottom = 0, right = width, top = height] = numbersIn(this.value("ImageableArea", name));
      const margins = { left, bottom, right: Math.max(0, width - right), top: Math.max(0, height - top) };
      return width > 0 && height > 0 ? [{ name, width, height, margins }] : [];
    });
  }

  /** It gives none if the printer takes no such size. */
  customPaper({ width, height }: Size): PpdPaper | undefined {
    const fits = (side: string, length: number): boolean => {
      const [min, max] = numbersIn(this.value("ParamCustomPageSize", side)?.replace(/^.*points/, ""));
      return length >= min - 1 && length <= max + 1;
    };
    const [left = 0, bottom = 0, right = 0, top = 0] = numbersIn(this.value("HWMargins"));
    const name = `Custom.${Math.round(width)}x${Math.round(height)}`;
    const isTaken = fits("Width", width) && fits("Height", height);
    return isTaken ? { name, width, height, margins: { left, bottom, right, top } } : undefined;
  }
}

function numbersIn(text = ""): number[] {
  return text.match(/-?[\d.]+/g)?.map(Number) ?? [];
}
