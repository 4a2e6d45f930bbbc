// Targets for the PDF kernel. A write out of bounds seldom traps, so each ends by drawing a page that is known.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { constants, deflateRawSync, inflateRawSync } from "node:zlib";
import { printFiles, Transform } from "../../src/mod.ts";
import { Dict } from "../../src/pdf/file/objects.ts";
import { decodeFax } from "../../src/pdf/filters/fax.ts";
import { inflate } from "../../src/pdf/filters/flate.ts";
import { drawGlyph } from "../../src/pdf/fonts/programs/program.ts";
import { Damage } from "../../src/pdf/problems.ts";
import { form, image, onePage, stream, words } from "../pdf/support.ts";
import type { Random } from "../support/scenes.ts";
import { mutateBytes, ODD_NUMBERS } from "./mutate.ts";
import { printPdf } from "./print-pdf.ts";

/** Each with its operands: a letter for a number, a string, a name or an array. */
const OPERATORS = `q:;q:;Q:;cm:nnnnnn;w:n;J:n;j:n;M:n;d:an;gs:/;m:nn;m:nn;l:nn;l:nn;c:nnnnnn;v:nnnn;y:nnnn;h:;re:nnnn;
re:nnnn;S:;s:;f:;f*:;B:;b*:;n:;W:;W*:;W n:;BT:;BT /F 9 Tf:;ET:;Tc:n;Tw:n;Tz:n;TL:n;Tf:/n;Tr:n;Ts:n;Td:nn;TD:nn;Tm:nnnnnn;
T*:;Tj:s;Tj:s;TJ:a;':s;":nns;d0:nn;d1:nnnnnn;cs:/;CS:/;sc:nnn;scn:/;SCN:n/;g:n;G:n;rg:nnn;RG:nnn;k:nnnn;sh:/;Do:/;Do:/;
BMC:/;BDC://;EMC:;BX:;EX:;BI/W 2/H 1/BPC 8/CS/G ID ab EI:`.split(/;\n?/).map((entry) => entry.split(":"));
const NAMES = "F F T3 Cid X X I P Pattern Sh G Masked OC Off DeviceRGB Missing #4 #00".split(" ");
const RUBBISH = ["(", ")", "<", ">", "<<", ">>", "[", "]", "{", "/", "%", "\\", "\0", "\xff", "-", ".", "1.2.3", "--4"];
const RAMP = "/Function<</FunctionType 2/Domain[0 1]/N 1>>";
const RESOURCES = `/XObject<</X 5 0 R/I 6 0 R>>/Pattern<</P 7 0 R>>/Properties<</Off 9 0 R>>
/Shading<</Sh<</ShadingType 2/ColorSpace/DeviceGray/Coords[0 0 99 9]${RAMP}>>>>
/ExtGState<</G<</ca .5/BM/Multiply/D[[3 1]2]>>/Masked<</SMask<</S/Alpha/G 5 0 R>>>>>>`;
const FONTS = `/T3<</Subtype/Type3/FontMatrix[.01 0 0 .01 0 0]/FirstChar 65/Widths[50]/Encoding<</Differences[65/A]>>
/CharProcs<</A 8 0 R>>>>/Cid<</Subtype/Type0/Encoding/Identity-V/DescendantFonts[<</Subtype/CIDFontType2
/BaseFont/Arial/CIDSystemInfo<</Ordering(Identity)>>>>]/ToUnicode/Identity-H>>`;
const KNOWN = onePage(`q 0 0 99 199 re W n ${words("Known")} [3 2] 0 d 9 9 m 80 150 90 9 200 70 c S Q`);

let knownPage: Uint8Array | undefined;

async function staysSound(work: () => unknown): Promise<void> {
  const draw = async () => (await printFiles(KNOWN, { format: "pwg", resolution: 40, pdfEngine: "platen" })).bytes;
  knownPage ??= await draw();
  try {
    await work();
  } finally {
    assert.deepEqual(await draw(), knownPage);
  }
}

function bytesOf(random: Random, length: number, byte = () => random.below(256)): Uint8Array {
  return Uint8Array.from({ length }, byte);
}

function content(random: Random, operators: number): string {
  const oddness = random.pick([0, 0.01, 0.1]);
  const several = (make: () => string) => Array.from({ length: random.below(random.pick([4, 4, 4, 90])) }, make);
  const operands: Record<string, () => string> = {
    "n": () =>
      random.chance(oddness)
        ? random.pick(ODD_NUMBERS).toLocaleString("en", { useGrouping: false, maximumFractionDigits: 20 })
        : `${random.pick([0, 1, 1, random.below(8), random.between(-20, 200).toFixed(2)])}`,
    "s": () =>
      random.chance(0.5) ? `(${several(() => random.pick(["A", " ", "\\101", "\\(", "g"])).join("")})` : "<0041 4>",
    "/": () => `/${random.pick(NAMES)}`,
    "a": () => `[${several(() => operands[random.pick(["n", "s"])]()).join(" ")}]`,
  };
  return Array.from({ length: operators }, () => {
    const [name, kinds] = random.pick(OPERATORS);
    const given = random.chance(oddness) ? random.pick(OPERATORS)[1] : kinds;
    const text = `${[...given].map((kind) => operands[kind]()).join(" ")} ${name} `;
    return (random.chance(oddness) ? random.pick(RUBBISH) : text).repeat(random.chance(oddness / 4) ? 700 : 1);
  }).join("");
}

export function pdfContent(random: Random): Promise<void> {
  const pdf = onePage(content(random, 150), {
    resources: RESOURCES,
    fonts: FONTS,
    catalog: "/OCProperties<</OCGs[9 0 R]/D<</OFF[9 0 R]>>>>",
    objects: [
      form(content(random, 20), random.pick(["", "/Group<</S/Transparency>>"])),
      image("abcd", 2, 2, "/BitsPerComponent 8/ColorSpace/DeviceGray"),
      stream(content(random, 8), "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 30 30]/XStep 30/YStep 30"),
      stream(content(random, 8)),
      "<</Type/OCG>>",
    ],
  });
  return staysSound(() => printPdf(random, pdf));
}

export function pdfGlyph(random: Random): Promise<void> {
  const kind = random.pick(["type1", "type2", "trueType"]);
  const share = random.pick([0.02, 0.15, 0.3]);
  const code = () => random.chance(share) ? random.below(32) : random.pick([139, 32, 255, 32 + random.below(224)]);
  const small = () => random.pick([0, 0, 1, 9, 0x31, 0x37, 255, random.below(256)]);
  const contours = () => [...random.pick([[0, 1], [0, 2], [255, 255]]), ...Array(8).fill(0), 0, random.below(40)];
  const parts = Array.from({ length: 4 }, () => {
    const length = random.below(random.pick([8, 60, 600]));
    return kind === "trueType"
      ? Uint8Array.of(...contours(), ...bytesOf(random, length, small))
      : bytesOf(random, length, code);
  });
  return staysSound(() => {
    try {
      drawGlyph(Transform.identity, (_, index) => parts[index & 3], (calls) => {
        if (kind === "trueType") return calls.drawTrueType(0, 0), 0;
        return kind === "type1" ? calls.drawType1(0, random.pick([-1, -1, 0, 4, 9999])) : calls.drawType2(0, 4, 4);
      });
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
    }
  });
}

export function pdfFax(random: Random): Promise<void> {
  const columns = random.pick([1, 7, 64, 65, 1728, 70_000]);
  const parameters = new Dict(
    new Map<string, never>(
      Object.entries({ K: random.pick([-1, -1, 0, 2]), Columns: columns, EncodedByteAlign: random.chance(0.2) }),
    ),
  );
  // Set bits are the shortest codes, which go on for many rows.
  const bytes = bytesOf(random, random.below(3000), () => random.pick([255, 0x6d, 0x49, 0, 1, random.below(256)]));
  const rows = random.pick([1, 40, 300]);
  return staysSound(() => {
    const { data } = decodeFax(bytes, parameters, rows, random.pick(["black", "white"]));
    assert.equal(data.length, Math.ceil(columns / 8) * rows);
  });
}

/** What zlib unpacks must give the same bytes, and what is cut short must give the start of them. */
export function pdfFlate(random: Random): Promise<void> {
  const letters = random.pick([1, 2, 20, 256]);
  const pieces = Array.from(
    { length: 20 },
    () => bytesOf(random, random.below(random.pick([9, 3000])), () => random.below(letters)),
  );
  const plain = Buffer.concat(Array.from({ length: random.below(80) }, () => random.pick(pieces)));
  const strategy = random.pick([constants.Z_DEFAULT_STRATEGY, constants.Z_FIXED, constants.Z_HUFFMAN_ONLY]);
  const sound = deflateRawSync(plain, { level: random.pick([0, 1, 9]), strategy });
  const packed = random.pick([
    () => sound,
    () => sound.subarray(0, random.below(sound.length)),
    () => mutateBytes(random, sound, random.pick([40, sound.length])),
  ])();
  let expected: Uint8Array | undefined;
  try {
    expected = inflateRawSync(packed);
  } catch { /* It is damaged. */ }
  return staysSound(() => {
    const { bytes, isWhole } = inflate(Buffer.concat([Uint8Array.of(0x78, 0x9c), packed]));
    if (expected) assert.ok(isWhole && Buffer.from(expected).equals(bytes));
    else if (packed.buffer === sound.buffer) assert.ok(plain.subarray(0, bytes.length).equals(bytes));
  });
}
