// A small page for each thing that the interpreter draws.
import { Buffer } from "node:buffer";
import { deflateSync } from "node:zlib";
import { MESHES, meshPage } from "./meshes.ts";
import { form, image, onePage, stream } from "./support.ts";
import { TYPE_1 } from "./type1.ts";

const RAMP = "<</FunctionType 2/Domain[0 1]/N 1/C0[1 0 0]/C1[0 0 1]>>";
const AXIAL = `<</ShadingType 2/ColorSpace/DeviceRGB/Coords[40 0 260 60]/Function${RAMP}>>`;
const FADE = "<</ShadingType 2/ColorSpace/DeviceGray/Coords[0 0 300 0]/Function<</FunctionType 2/Domain[0 1]/N 1>>>>";
const GROUND = "1 .8 0 rg 0 60 300 80 re f ";
const PAIR = "1 0 0 rg 40 30 120 120 re f 0 0 1 rg 110 70 120 110 re f";
const STAR = "80 20 m 150 190 l 220 20 l 40 130 l 260 130 l h";
/** Each of a small image's pixels covers whole pixels at 200 dpi, so readers agree on where its edges lie. */
const PLACE = "144 0 0 144 36 38 cm";
const BLENDS = "Multiply Screen Overlay Darken Lighten ColorDodge ColorBurn HardLight SoftLight Difference Exclusion " +
  "Hue Saturation Color Luminosity";

const samples = (count: number, sample: (at: number) => number) =>
  Uint8Array.from({ length: count }, (_, at) => sample(at));
const SMOOTH_RGB = samples(3 * 200 * 200, (at) => [at / 3 % 200, at / 600, 128][at % 3]);
const withImage = (...objects: Uint8Array[]) =>
  onePage(`${GROUND} 0 .5 0 rg ${PLACE} /I Do`, { resources: "/XObject<</I 5 0 R>>", objects });
const group = (entries: string, outside: string, inside = "") =>
  onePage(`${GROUND} /Out gs /X Do`, {
    resources: `/XObject<</X 5 0 R>>/ExtGState<</Out<<${outside}>>>>`,
    objects: [
      form(`/In gs ${PAIR}`, `/Group<</S/Transparency${entries}>>/Resources<</ExtGState<</In<<${inside}>>>>>>`),
    ],
  });
const masked = (kind: string, content: string) =>
  onePage(`${GROUND} /M gs ${PAIR}`, {
    resources: `/ExtGState<</M<</SMask<</S/${kind}/G 5 0 R>>>>>>`,
    objects: [form(content, `/Group<</S/Transparency/CS/DeviceGray>>/Resources<</Shading<</S${FADE}>>>>`)],
  });

export const FEATURES: Record<string, Uint8Array> = {
  "fill rules and curves": onePage(`${STAR} f* 0 .6 0 rg 10 10 m 10 90 90 90 90 10 c 60 40 50 0 v 20 30 10 10 y f`),
  "caps, joins and dashes": onePage(
    "12 w 1 J 1 j 20 20 m 60 90 l 100 20 l S 2 J 2 j 120 20 m 160 90 l 200 20 l s " +
      "0 J 0 j [20 8] 5 d 4 w 1 0 0 RG 30 120 200 60 re S",
  ),
  "clips within clips": onePage(
    `q ${STAR} W* n q 0 0 144 200 re W n ${PAIR} Q 0 1 0 rg 144 0 156 200 re f Q 5 5 20 20 re f`,
  ),
  "a form's matrix and box": onePage("/X Do", {
    resources: "/XObject<</X 5 0 R>>",
    objects: [form("-50 -50 500 150 re f", "/Matrix[.4 .2 -.2 .4 90 20]")],
  }),
  "an axial shading": onePage(`${STAR} W n /S sh`, { resources: `/Shading<</S${AXIAL}>>` }),
  "a radial shading as a stroke": onePage("/Pattern CS /P SCN 50 w 60 50 180 100 re S", {
    resources: "/Pattern<</P<</PatternType 2/Shading<</ShadingType 3/ColorSpace/DeviceRGB" +
      `/Coords[130 100 20 150 100 120]/Extend[true true]/Function${RAMP}>>>>>>`,
  }),
  "a cone whose ends are not extended": onePage("/S sh", {
    resources: `/Shading<</S<</ShadingType 3/ColorSpace/DeviceRGB/Coords[50 90 5 190 110 70]/Function${RAMP}>>>>`,
  }),
  ...Object.fromEntries(Object.entries(MESHES).map(([name, mesh]) => [name, meshPage(...mesh)])),
  "a function shading": onePage("/S sh", {
    resources: "/Shading<</S<</ShadingType 1/ColorSpace/DeviceRGB/Matrix[200 30 -20 140 50 10]/Function 5 0 R>>>>",
    objects: [stream("{2 copy mul}", "/FunctionType 4/Domain[0 1 0 1]/Range[0 1 0 1 0 1]")],
  }),
  "a pattern that overlaps itself many times": onePage("/Pattern cs /P scn 40 40 210 136 re f", {
    resources: "/Pattern<</P 5 0 R>>",
    objects: [
      stream(
        "1 0 0 rg 0 0 9 9 re f 0 0 1 rg 189 189 9 9 re f",
        "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 198 198]/XStep 18/YStep 18/Resources<<>>",
      ),
    ],
  }),
  "a tiling pattern": onePage(`/C cs 0 .4 1 /P scn ${STAR} f`, {
    resources: "/ColorSpace<</C[/Pattern/DeviceRGB]>>/Pattern<</P 5 0 R>>",
    objects: [
      stream("0 0 9 9 re f", "/PatternType 1/PaintType 2/TilingType 1/BBox[0 0 18 18]/XStep 18/YStep 18/Resources<<>>"),
    ],
  }),
  "spot, indexed, Lab and CMYK colours": onePage(
    "/Spot cs .8 scn 10 10 60 180 re f /List cs 1 scn 80 10 60 180 re f /Lab cs 50 60 40 scn 150 10 60 180 re f " +
      "0 0 1 0 k 220 10 60 180 re f",
    {
      resources: "/ColorSpace<</Spot[/Separation/Teal/DeviceRGB 5 0 R]/List[/Indexed/DeviceRGB 1<000000ff00ff>]" +
        "/Lab[/Lab<</WhitePoint[.96 1 .82]>>]>>",
      objects: [stream("{1 exch sub 0.5 0.5}", "/FunctionType 4/Domain[0 1]/Range[0 1 0 1 0 1]")],
    },
  ),
  "blend modes": onePage(
    ".9 .6 .2 rg 0 0 300 100 re f .2 .4 .7 rg 0 100 300 100 re f .3 .8 .5 rg " +
      BLENDS.split(" ").map((mode, at) => `/${mode} gs ${20 * at} 40 16 120 re f`).join(" "),
    { resources: `/ExtGState<<${BLENDS.split(" ").map((mode) => `/${mode}<</BM/${mode}>>`).join("")}>>` },
  ),
  "a translucent group": group("", "/ca .5"),
  "an isolated group": group("/I true", "", "/BM/Multiply"),
  "a group that blends with its backdrop": group("", "/ca .9", "/BM/Multiply"),
  "a group that blends within and without": group("", "/BM/Screen", "/BM/Multiply"),
  "a knockout group": group("/K true", "", "/ca .5"),
  "a knockout group that blends": group("/K true", "", "/BM/Multiply"),
  "a soft mask by luminosity": masked("Luminosity", "/S sh"),
  "a soft mask by alpha": masked("Alpha", `${STAR} f`),
  "an image with a soft mask": withImage(
    image(deflateSync(SMOOTH_RGB), 200, 200, "/ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/FlateDecode/SMask 6 0 R"),
    image(samples(100 * 100, (at) => at % 100 * 2.5), 100, 100, "/ColorSpace/DeviceGray/BitsPerComponent 8"),
  ),
  "a stencil": withImage(image(Buffer.from("f0ccaa0f33550180", "hex"), 8, 8, "/ImageMask true/Decode[1 0]")),
  "an indexed image with a colour key": withImage(
    image(
      "\x1b\x6c\xb1\xc6",
      4,
      4,
      "/ColorSpace[/Indexed/DeviceRGB 3<000000ff000000ff000000ff>]/BitsPerComponent 2/Mask[1 1]",
    ),
  ),
  "an inline image": onePage(`${PLACE} BI /W 2 /H 2 /CS /G /BPC 8 /F /AHx ID 00 80 c0 40 > EI`),
  "a Type 1 font": onePage("BT /T 110 Tf 30 60 Td (ABC) Tj 1 Tr 0 -50 Td (A) Tj ET", {
    fonts: "/T<</Type/Font/Subtype/Type1/BaseFont/Any/FirstChar 65/LastChar 67/Widths[700 500 700]" +
      "/FontDescriptor<</FontName/Any/Flags 32/FontFile 5 0 R>>>>",
    objects: [stream(TYPE_1)],
  }),
  "a Type 3 font that counts in pixels": onePage("BT /T .5 Tf 30 60 Td (aba) Tj ET", {
    fonts: "/T<</Type/Font/Subtype/Type3/FontBBox[0 0 100 100]/FontMatrix[1 0 0 1 0 0]/FirstChar 97/LastChar 98" +
      "/Widths[120 120]/Encoding<</Differences[97/a/b]>>/CharProcs<</a 5 0 R/b 6 0 R>>>>",
    objects: [
      stream("120 0 0 0 100 100 d1 0 0 m 50 100 l 100 0 l f"),
      stream("120 0 d0 1 0 0 rg 0 0 50 100 re f 0 0 1 rg 50 0 50 50 re f"),
    ],
  }),
};
