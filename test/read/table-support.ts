import { strToU8, zipSync } from "fflate";
import { printFiles } from "platen";

/** Each page's runs of text, in the order painted, and the job's warnings. */
export async function print(input, options = {}) {
  const pages = [];
  const format = {
    mediaType: "text/plain",
    async *write(given) {
      for await (const page of given) {
        const runs = [];
        const drawGlyphs = (run) => void runs.push(run.text);
        await page.play({ fillPath() {}, drawImage() {}, pushClip() {}, popClip() {}, drawGlyphs });
        pages.push(runs);
        yield new Uint8Array(1);
      }
    },
  };
  const { warnings } = await printFiles(typeof input === "string" ? strToU8(input) : input, { format, ...options });
  return { pages, warnings: warnings.map(({ code }) => code) };
}

/** Each page's text without its footer. */
export async function cellsOf(input, options = {}) {
  return (await print(input, options)).pages.map((runs) => runs.filter((run) => !/^Page \d+ of \d+$/.test(run)));
}

const links = (list) =>
  `<Relationships>${
    list.map(([type, target], id) => `<Relationship Id="r${id}" Type="http://x/${type}" Target="${target}"/>`).join("")
  }</Relationships>`;

/** The parts of a workbook whose sheets are named A, B and so on. */
export function partsOf(sheets, { book = "", styles = "", strings = "", hidden = -1 } = {}) {
  const list = sheets.map((_, at) =>
    `<sheet name="${"ABC"[at]}" r:id="r${at}"${at === hidden ? ' state="hidden"' : ""}/>`
  );
  return {
    "_rels/.rels": links([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": `<workbook xmlns:r="r"><sheets>${list.join("")}</sheets>${book}</workbook>`,
    "xl/_rels/workbook.xml.rels": links([
      ...sheets.map((_, at) => ["worksheet", `/xl/sheet${at}.xml`]),
      ["styles", "styles.xml"],
      ["sharedStrings", "strings.xml"],
    ]),
    "xl/styles.xml": `<styleSheet>${styles}</styleSheet>`,
    "xl/strings.xml": `<sst>${strings}</sst>`,
    ...Object.fromEntries(sheets.map((sheet, at) => [`xl/sheet${at}.xml`, `<worksheet>${sheet}</worksheet>`])),
  };
}

export function zip(parts, level = 6) {
  const files = Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]));
  return zipSync(files, { level, mtime: "2020-01-01" });
}

/** A sheet's rows. A cell is a number, text, or its own XML. */
export function sheetData(rows) {
  const cell = (value) =>
    typeof value === "number"
      ? `<c><v>${value}</v></c>`
      : value.startsWith("<c")
      ? value
      : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  return `<sheetData>${rows.map((row) => `<row>${row.map(cell).join("")}</row>`).join("")}</sheetData>`;
}
