// Rules of the standard that few files use, each with the value that other readers give.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { printFiles } from "platen";
import sharp from "sharp";
import { inFolder } from "../support/folder.ts";
import { pixelsOf } from "../support/look.ts";
import { assertSameBytes } from "../support/raster.ts";
import { PYTHON, runTool, testWith } from "../support/tools.ts";
import { MESHES, meshPage } from "./meshes.ts";
import { scanPage } from "./scans.ts";
import { draw, form, image, onePage, stream, words, wordsIn } from "./support.ts";

const OURS = { pdfEngine: "platen" };
const [BLACK, WHITE] = [[0, 0, 0], [255, 255, 255]];
const ALL = "0 0 300 200 re f";
const CJK = ["sh", "-c", "fc-list :lang=ja | grep -q ."];
const latin1 = (bytes) => Buffer.from(bytes).toString("latin1");
const bytesOf = (text) => Buffer.from(text, "latin1");
const inkOf = ({ data }) => data.filter((level) => level < 128).length / 3;

async function assertSamePage(found, expected, options = {}) {
  const ours = await draw(found, { ...OURS, ...options });
  assert.deepEqual([ours.warnings, inkOf(ours) > 0], [[], true]);
  assertSameBytes(ours.data, (await draw(expected)).data);
}

function assertNear(found, expected, levels = 2) {
  assert.ok(found.every((level, at) => Math.abs(level - expected[at]) <= levels), `${found} is not ${expected}`);
}

Deno.test("an update's own table comes before the stream that its trailer still names", async () => {
  let file = latin1(onePage(words("Old")));
  const add = (text) => (file += text).length - text.length;
  const first = file.indexOf("xref\n0");
  const entries = [1, 2, 3, 4].map((number) => file.indexOf(`${number} 0 obj`)).flatMap((at) => [1, at >> 8, at & 255]);
  const hidden = add(
    `5 0 obj${latin1(stream(Uint8Array.from(entries), "/Type/XRef/Size 6/Index[1 4]/W[1 2 0]"))}endobj\n`,
  );
  const trailer = (last) => `trailer<</Root 1 0 R/Size 6/Prev ${last}/XRefStm ${hidden}>>\n`;
  const second = add(`xref\n0 0\n${trailer(first)}`);
  const content = add(`4 0 obj${latin1(stream(words("New")))}endobj\n`);
  add(`startxref\n${add(`xref\n4 1\n${String(content).padStart(10, "0")} 00000 n \n${trailer(second)}`)}\n%%EOF\n`);
  await assertSamePage(bytesOf(file), onePage(words("New")));
});

Deno.test("a file that is rebuilt takes no object from a PDF that is attached to it", async () => {
  const outer = onePage(words("Outer"), { objects: [stream(onePage(words("Inner")), "/Type/EmbeddedFile")] });
  const broken = bytesOf(latin1(outer).replace(/startxref\n\d+\n%%EOF\n$/, ""));
  assertSameBytes((await draw(broken, OURS)).data, (await draw(onePage(words("Outer")))).data);
});

testWith(["qpdf"], "a password with a euro sign opens a file with 128-bit AES", () =>
  inFolder(async (folder) => {
    const plain = onePage(words("Open"));
    await Deno.writeFile(`${folder}/in.pdf`, plain);
    const lock = ["--password-mode=hex-bytes", "--encrypt", "35a0", "6f", "128", "--use-aes=y", "--"];
    await assertSamePage(await runTool("qpdf", [...lock, `${folder}/in.pdf`, "-"]), plain, { password: "5€" });
  }));

Deno.test("a TrueType font that is flagged symbolic still follows its encoding", async () => {
  const program = stream(await Deno.readFile("node_modules/dejavu-fonts-ttf/ttf/DejaVuSerif.ttf"));
  const page = (flags, encoding, text) =>
    onePage(`BT /T 40 Tf 20 90 Td (${text}) Tj ET`, {
      fonts:
        `/T<</Subtype/TrueType/BaseFont/Any/Encoding${encoding}/FontDescriptor<</Flags ${flags}/FontFile2 5 0 R>>>>`,
      objects: [program],
    });
  const expected = page(32, "/WinAnsiEncoding", "\xfc\xdf\x80");
  await assertSamePage(page(4, "<</BaseEncoding/WinAnsiEncoding>>", "\xfc\xdf\x80"), expected);
  await assertSamePage(page(4, "<</Differences[65/udieresis/germandbls/Euro]>>", "ABC"), expected);
});

Deno.test("a form that asks for new appearances shows its ticks, and not the values that were cleared", async () => {
  const page = (field) =>
    onePage("", {
      page: "/Annots[5 0 R]",
      catalog: "/AcroForm<</Fields[5 0 R]/NeedAppearances true/DA(/Helv 0 Tf 0 g)>>",
      objects: [`<</Subtype/Widget/F 4/T(a)/Rect[20 20 120 120]${field}>>`, form(ALL)],
    });
  const box = (state) => page(`/FT/Btn/V/${state}/AS/${state}/MK<</CA(4)>>/AP<</N<<>>>>`);
  assert.ok(inkOf(await draw(box("Yes"))) > 300);
  assert.equal(inkOf(await draw(box("Off"))), 0);
  assert.equal(inkOf(await draw(page("/FT/Tx/AP<</N 6 0 R>>"))), 0);
});

Deno.test("every rule prints, be it a fill of no height or a fill through a thin clip", async () => {
  for (const rule of [(y) => `20 ${y} 200 0 re f`, (y) => `q 20 ${y} 200 .12 re W n ${ALL} Q`]) {
    const pdf = onePage(Array.from({ length: 20 }, (_, at) => rule(10 + 8.37 * at)).join(" "));
    for (const resolution of [203, 300, 600]) {
      const { at, height } = await draw(pdf, { resolution, colorMode: "mono" });
      const column = Array.from({ length: height }, (_, y) => at(resolution, y)[0] ? " " : "x").join("");
      assert.equal(column.match(/x+/g)?.length, 20, `${rule(0)} at ${resolution} dpi`);
    }
  }
});

Deno.test("an inline image ends where its data does, and any white space may follow", async () => {
  const page = (data) => onePage(`q 80 0 0 80 0 0 cm BI /W 4 /H 2 /CS /G /BPC 8 ${data}Q ${words("After")}`);
  const expected = page("/F /AHx ID 0000 0c1c 0000 0000> EI ");
  await assertSamePage(page("/F /A85 ID !!!\nEI\nz~> EI "), expected);
  await assertSamePage(page("ID \0\0\x0c\x1c\0\0\0\0 EI\0"), expected);
});

testWith([[PYTHON, "-c", "import PIL"]], "Group 3 whose rows start on whole bytes is read whole", async () => {
  const script =
    "import io, sys; from PIL import Image; bits = Image.frombytes('1', (1728, 40), bytes.fromhex(sys.argv[1]));" +
    "file = io.BytesIO(); bits.save(file, 'TIFF', compression='tiff_ccitt'); tags = Image.open(file).tag_v2;" +
    "sys.stdout.buffer.write(file.getvalue()[tags[273][0]:][:tags[279][0]])";
  // A row's first run is 29 long, whose code starts with six zeros. With the padding, they look like the end of a line.
  const rows = Buffer.alloc(216 * 40);
  for (let row = 0; row < 40; row++) rows.fill(255, 216 * row + 3, 216 * row + 5 + 3 * row)[216 * row + 3] = 7;
  const fax = await runTool(PYTHON, ["-c", script, rows.toString("hex")]);
  const bits = "/ColorSpace/DeviceGray/BitsPerComponent 1";
  const filter = "/Filter/CCITTFaxDecode/DecodeParms<</EncodedByteAlign true/BlackIs1 true>>";
  await assertSamePage(scanPage(fax, 1728, 40, bits + filter), scanPage(rows, 1728, 40, bits));
});

const masked = (content, mask, { entries = "", objects = [] } = {}) =>
  onePage(`/M gs ${content}`, {
    resources: `/ExtGState<</M<</SMask<</S/Luminosity/G 5 0 R${entries}>>>>>>/XObject<</I 6 0 R>>`,
    objects: [form(mask, "/Group<</S/Transparency/CS/DeviceRGB>>"), ...objects],
  });
const GRAY = "/ColorSpace/DeviceGray/BitsPerComponent 8";
const INVERSE = "<</FunctionType 2/Domain[0 1]/N 1/C0[1]/C1[0]>>";

Deno.test("an image's own mask replaces the state's", async () => {
  for (const [key, mask] of [["SMask", image("\xff", 1, 1, GRAY)], ["Mask", image("\0", 1, 1, "/ImageMask true")]]) {
    const objects = [image("\0", 1, 1, `${GRAY}/${key} 7 0 R`), mask];
    const { at } = await draw(masked("300 0 0 200 0 0 cm /I Do", "1 g 0 0 100 200 re f", { objects }));
    assert.deepEqual([at(50, 50), at(250, 50)], [BLACK, BLACK], key);
  }
});

Deno.test("a mask's luminosity has the standard's weights, and goes through its transfer function", async () => {
  const stripes = "1 0 0 rg 0 0 70 200 re f 0 1 0 rg 70 0 70 200 re f 0 0 1 rg 140 0 70 200 re f";
  const levelsOf = ({ at }) => [30, 100, 170, 250].map((x) => at(x, 50)[0]);
  assertNear(levelsOf(await draw(masked(ALL, stripes), OURS)), [178, 105, 227, 255]);
  assertNear(levelsOf(await draw(masked(ALL, stripes, { entries: `/TR${INVERSE}` }), OURS)), [77, 150, 28, 0]);
});

Deno.test("a transfer function changes fills and images", async () => {
  const pdf = onePage("/T gs 1 .2 0 rg 0 0 99 99 re f 99 0 0 99 150 0 cm /I Do", {
    resources: `/ExtGState<</T<</TR${INVERSE}>>>>/XObject<</I 5 0 R>>`,
    objects: [image("\x30", 1, 1, GRAY)],
  });
  const { at } = await draw(pdf, OURS);
  assert.deepEqual([at(50, 50), at(200, 50), at(50, 150)], [[0, 204, 255], [207, 207, 207], WHITE]);
});

Deno.test("calibrated, profiled and default colour spaces give their true colours", async () => {
  const white = "/WhitePoint[.9505 1 1.089]";
  const linear = `[/CalRGB<<${white}/Matrix[.4124 .2126 .0193 .3576 .7152 .1192 .1805 .0722 .9505]>>]`;
  const brick = sharp({ create: { width: 1, height: 1, channels: 3, background: "#b04030" } }).withIccProfile("p3");
  const inP3 = await brick.png().toBuffer();
  const samples = [...await sharp(inP3, { ignoreIcc: true }).raw().toBuffer()];
  const objects = [stream((await sharp(inP3).metadata()).icc, "/N 3")];
  for (
    const [name, space, levels, expected] of [
      ["C", linear, [64, 64, 64], [137, 137, 137]],
      ["C", `[/CalGray<<${white}/Gamma 1>>]`, [64], [137, 137, 137]],
      ["C", `[/CalRGB<<${white}>>]`, WHITE, WHITE],
      ["DefaultRGB", linear, [64, 64, 64], [137, 137, 137]],
      ["C", "[/ICCBased 5 0 R]", samples, [0xb0, 0x40, 0x30]],
    ]
  ) {
    const color = levels.map((level) => (level / 255).toFixed(4)).join(" ");
    const content = `${name === "C" ? `/C cs ${color} sc` : `${color} rg`} 0 0 99 99 re f 99 0 0 99 150 0 cm /I Do`;
    const picture = image(
      Uint8Array.from(levels),
      1,
      1,
      `/BitsPerComponent 8/ColorSpace${name === "C" ? space : "/DeviceRGB"}`,
    );
    const resources = `/ColorSpace<</${name}${space}>>/XObject<</I 6 0 R>>`;
    const { at } = await draw(onePage(content, { resources, objects: [...objects, picture] }), OURS);
    assertNear([...at(50, 50), ...at(200, 50)], [...expected, ...expected]);
  }
});

Deno.test("a mesh has its corners' colours, and no seams", async () => {
  for (const mesh of Object.values(MESHES)) {
    const { at } = await draw(meshPage(...mesh), OURS);
    assertNear([...at(2, 2), ...at(295, 1)], [255, 0, 0, 0, 0, 255], 14);
    // Each colour that is mixed has 255 in all, so any paper that shows adds to that.
    for (let x = 30; x < 150; x++) assertNear([at(x, 70).reduce((sum, level) => sum + level)], [255], 6);
  }
});

testWith(["mutool"], "a page that blends in CMYK still does when it shares a sheet", () =>
  inFolder(async (folder) => {
    const pdf = onePage(`0 0 1 0 k ${ALL} /D gs 1 0 0 0 k ${ALL}`, {
      page: "/Group<</S/Transparency/CS/DeviceCMYK>>",
      resources: "/ExtGState<</D<</BM/Difference>>>>",
    });
    const colorIn = async (bytes) => {
      await Deno.writeFile(`${folder}/in.pdf`, bytes);
      const { data, width, height } = await pixelsOf(
        await runTool("mutool", ["draw", "-q", "-F", "png", "-o", "-", `${folder}/in.pdf`]),
      );
      return [...data.subarray(3 * (width * (height >> 2) + (width >> 2))).subarray(0, 3)];
    };
    for (const how of [{ nUp: 4 }, { footer: "{page}" }]) {
      assertNear(await colorIn((await printFiles(pdf, { format: "pdf", ...how })).bytes), await colorIn(pdf));
    }
  }));

testWith([CJK, "pdftotext"], "text in Adobe's CMaps is drawn in the machine's fonts, across and down", async () => {
  const page = (cmap, ordering, codes) =>
    onePage(`BT /T 40 Tf 100 150 Td <${codes}> Tj ET`, {
      fonts: `/T<</Subtype/Type0/BaseFont/Song/Encoding/${cmap}/DescendantFonts[<</Subtype/CIDFontType0/BaseFont/Song` +
        `/CIDSystemInfo<</Registry(Adobe)/Ordering(${ordering})/Supplement 2>>/FontDescriptor<</Flags 6>>>>]>>`,
    });
  // 一, whose ink is a bar across the middle of its square, and then 日.
  for (
    const [cmap, ordering, codes] of [
      ["90ms-RKSJ", "Japan1", "88ea93fa"],
      ["UniJIS-UTF16", "Japan1", "4e0065e5"],
      ["GBK-EUC", "GB1", "d2bbc8d5"],
      ["ETen-B5", "CNS1", "a440a4e9"],
      ["KSCms-UHC", "Korea1", "ece9eced"],
    ]
  ) {
    for (const [mode, second] of [["H", [140, 145]], ["V", [80, 70]]]) {
      const pdf = page(`${cmap}-${mode}`, ordering, codes);
      const { at, codes: warned } = await draw(pdf, OURS);
      const square = Array.from(
        { length: 1600 },
        (_, index) => at(second[0] + index % 40, second[1] + (index / 40 | 0)),
      );
      assert.ok(square.filter(([level]) => level < 128).length > 120, cmap + mode);
      assert.deepEqual(warned, []);
      const redrawn = await printFiles(pdf, { format: "pdf", colorMode: "gray" });
      assert.equal((await wordsIn(redrawn.bytes)).join(""), "一日", cmap + mode);
    }
  }
});

Deno.test("a large sample of a stencil covers the pixels that a rectangle in its place would", async () => {
  const bars = [0, 2, 4, 6].map((at) => `${10.45 + at * 10.27} 20 10.27 50 re f`).join(" ");
  const objects = [image("\x55", 8, 1, "/ImageMask true")];
  const pdf = onePage("82.16 0 0 50 10.45 20 cm /I Do", { resources: "/XObject<</I 5 0 R>>", objects });
  const [found, expected] = await Promise.all([pdf, onePage(bars)].map((file) => draw(file, { colorMode: "mono" })));
  assertSameBytes(found.data, expected.data);
});

Deno.test("a function shading keeps each of its fine stripes, however wide it is", async () => {
  const pdf = onePage("/S sh", {
    page: "/MediaBox[0 0 600 40]",
    resources: "/Shading<</S<</ShadingType 1/ColorSpace/DeviceGray/Domain[0 600 0 40]/Function 5 0 R>>>>",
    objects: [
      stream("{pop 3 div dup floor sub .25 lt {0} {1} ifelse}", "/FunctionType 4/Domain[0 600 0 40]/Range[0 1]"),
    ],
  });
  const { at, width } = await draw(pdf, { ...OURS, resolution: 300 });
  const row = Array.from({ length: width }, (_, x) => at(x, 80)[0] < 128 ? "x" : " ").join("");
  assert.equal(row.match(/x+/g).length, 200);
});
