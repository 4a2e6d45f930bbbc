// Targets for the reader of PDFs, the interpreter and the parsers of fonts.
import { Buffer } from "node:buffer";
import { defaultFont } from "../../src/text/font.ts";
import { faceOf } from "../../src/text/face-of.ts";
import { subsetFace } from "../../src/text/subset.ts";
import { FEATURES } from "../pdf/features.ts";
import { onePage, stream } from "../pdf/support.ts";
import { TYPE_1 } from "../pdf/type1.ts";
import fonts from "../../assets/foxit-fonts.json" with { type: "json" };
import type { Random } from "../support/scenes.ts";
import { mutateBytes, ODD_NUMBERS } from "./mutate.ts";
import { printPdf } from "./print-pdf.ts";

const CFF = Uint8Array.from(atob(fonts.Fixed), (byte) => byte.charCodeAt(0));
const ODD_VALUES = ["null", "true", "[]", "<<>>", "()", "/X", "1 0 R", "3 0 R", "5 0 R", "99 0 R"];

export async function pdf(random: Random): Promise<void> {
  const sample = random.pick(Object.values(FEATURES));
  if (random.chance(0.3)) return await printPdf(random, mutateBytes(random, sample));
  const text = Buffer.from(sample).toString("latin1");
  const change = (token: string): string => {
    if (!random.chance(0.02)) return token;
    return ` ${
      random.chance(0.5)
        ? random.pick(ODD_NUMBERS).toLocaleString("en", { useGrouping: false })
        : random.pick(ODD_VALUES)
    } `;
  };
  const body = text.slice(0, text.lastIndexOf("xref\n0")).replace(/(?<=[ [])-?[\d.]+(?! obj)|\/[A-Z]\w*/g, change);
  await printPdf(random, Buffer.from(body, "latin1"));
}

export async function pdfFont(random: Random): Promise<void> {
  const glyphs = Array.from({ length: 200 }, (_, glyph) => glyph);
  const trueType = subsetFace(faceOf(defaultFont()), glyphs, { keepGlyphIds: false }).bytes;
  const [key, kind, program] = random.pick(
    [
      ["FontFile", "Type1", TYPE_1],
      ["FontFile2", "TrueType", trueType],
      ["FontFile3", "Type1", CFF],
    ] as const,
  );
  const damaged = Uint8Array.from(program);
  for (let count = 0; count < 6; count++) {
    const start = random.chance(0.3) ? 0 : random.below(damaged.length);
    damaged.set(mutateBytes(random, damaged.subarray(start, start + 400)).subarray(0, damaged.length - start), start);
  }
  const facts = `/BaseFont/Any/FontDescriptor<</Flags ${random.pick([4, 32])}/${key} 5 0 R>>`;
  const font = random.chance(0.7)
    ? `<</Subtype/${kind}${facts}>>`
    : `<</Subtype/Type0/Encoding/Identity-H/DescendantFonts[<</Subtype/CIDFontType2${facts}>>]>>`;
  const codes = glyphs.map((code) => code.toString(16).padStart(4, "0")).join("");
  await printPdf(
    random,
    onePage(`BT /T 2 Tf 5 90 Td <${codes}> Tj ET`, { fonts: `/T${font}`, objects: [stream(damaged)] }),
  );
}
