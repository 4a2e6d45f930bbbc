// A small file of each kind that Platen reads.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { strToU8, zipSync } from "fflate";
import sharp from "sharp";

const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="60">';

function relation(type: string, target: string): Uint8Array {
  return strToU8(
    '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">' +
      `<Relationship Id="r1" Type="${RELATIONS}/${type}" Target="${target}"/></Relationships>`,
  );
}

function workbook(): Uint8Array {
  return zipSync({
    "[Content_Types].xml": strToU8("<Types/>"),
    "_rels/.rels": relation("officeDocument", "xl/workbook.xml"),
    "xl/_rels/workbook.xml.rels": relation("worksheet", "worksheets/sheet1.xml"),
    "xl/workbook.xml": strToU8(
      `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets><sheet name="A" sheetId="1" r:id="r1"/></sheets></workbook>`,
    ),
    "xl/worksheets/sheet1.xml": strToU8(
      `<worksheet xmlns="${MAIN}"><sheetData><row r="1"><c r="A1"><v>12.5</v></c>` +
        `<c r="B1"><f>SQRT(SUM(A1,3.5))</f></c></row></sheetData></worksheet>`,
    ),
  });
}

/** Writes the files, and gives their names. */
export async function writeInputs(folder: string): Promise<string[]> {
  const files: Record<string, string | Uint8Array> = {
    "notes.txt": "Some well-made notes.\n".repeat(150),
    "sales.csv": "item,price\nink,12.5\npaper,4\n",
    "book.xlsx": workbook(),
    "photo.jpg": await sharp({ create: { width: 40, height: 30, channels: 3, background: "teal" } }).jpeg().toBuffer(),
    "plain.svg": `${SVG}<circle cx="30" cy="30" r="20" fill="red"/><text y="20">Hi</text></svg>`,
    "blurred.svg": `${SVG}<filter id="f"><feGaussianBlur stdDeviation="2"/></filter>` +
      '<circle cx="30" cy="30" r="20" filter="url(#f)"/></svg>',
  };
  for (const [name, data] of Object.entries(files)) writeFileSync(join(folder, name), data);
  return Object.keys(files);
}
