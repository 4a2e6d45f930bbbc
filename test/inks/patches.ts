// A page of patches: each way of giving a colour, under each rule of overprint and blending, over the same inks.
import { form, image, onePage, stream } from "../pdf/support.ts";

const tint = (cmyk) => `/DeviceCMYK<</FunctionType 2/Domain[0 1]/N 1/C0[0 0 0 0]/C1[${cmyk}]>>`;
const SPACES = `/A[/Separation/Gold${tint("0 .2 .8 .1")}]/B[/Separation/Teal${tint(".9 0 .4 .1")}]
  /C[/Separation/Cyan${tint("1 0 0 0")}]/K[/Separation/Black${tint("0 0 0 1")}]
  /All[/Separation/All${tint("1 1 1 1")}]/None[/Separation/None${tint("0 0 0 1")}]
  /N[/DeviceN[/Magenta/Teal]/DeviceCMYK 5 0 R]/NN[/DeviceN[/Yellow/None]/DeviceCMYK 5 0 R]
  /I[/Indexed/DeviceCMYK 0<00cc0000>]/IB[/Indexed[/Separation/Teal${tint(".9 0 .4 .1")}]0<cc>]
  /P[/Pattern/DeviceCMYK]`;
const BOX = "0 0 10 10 re f";
const scaled = (name) => `10 0 0 10 0 0 cm/${name} Do`;
const axial = (space, color) =>
  `<</ShadingType 2/ColorSpace${space}/Coords[0 0 10 0]/Function<</FunctionType 2/Domain[0 1]/N 1/C0[${color}]/C1[${color}]>>>>`;
const tile = (type, content) =>
  stream(content, `/PatternType 1/PaintType ${type}/TilingType 1/BBox[0 0 20 20]/XStep 20/YStep 20/Resources<<>>`);
const group = (entries, content) => form(content, `/Group<</S/Transparency${entries}>>`);
const TWO = `0 .8 0 0 k ${BOX}/Over gs 0 0 .7 0 k ${BOX}`;

const OBJECTS = [
  stream("{0 0}", "/FunctionType 4/Domain[0 1 0 1]/Range[0 1 0 1 0 1 0 1]"),
  image("\0\xcc\0\0", 1, 1, "/ColorSpace/DeviceCMYK/BitsPerComponent 8"),
  image("\xcc", 1, 1, `/ColorSpace[/Separation/Teal${tint(".9 0 .4 .1")}]/BitsPerComponent 8`),
  image("\x40", 1, 1, "/ColorSpace/DeviceGray/BitsPerComponent 8"),
  image("\0", 1, 1, "/ImageMask true"),
  image("\xcc\x66", 1, 1, "/ColorSpace[/DeviceN[/Magenta/Teal]/DeviceCMYK 5 0 R]/BitsPerComponent 8"),
  tile(1, "0 .8 0 0 k 0 0 20 20 re f"),
  tile(2, "0 0 20 20 re f"),
  group("", TWO),
  group("/I true", TWO),
  group("/K true", `/Half gs 0 .8 0 0 k ${BOX} 0 0 .7 0 k ${BOX}`),
  group("/I true/CS/DeviceCMYK", `/B cs .8 scn ${BOX}`),
  group("/CS/DeviceGray", `.4 g ${BOX}`),
  stream(
    "\0\0\0\0\xcc\0\0" + "\0\xff\0\0\xcc\0\0" + "\0\0\xff\0\xcc\0\0",
    "/ShadingType 4/ColorSpace/DeviceCMYK/BitsPerCoordinate 8/BitsPerComponent 8/BitsPerFlag 8/Decode[0 30 0 30 0 1 0 1 0 1 0 1]",
  ),
  image("\0", 1, 1, "/ColorSpace[/Indexed/DeviceCMYK 0<00cc0000>]/BitsPerComponent 8"),
];

const SOURCES = {
  "CMYK with zeros": `0 .8 0 0 k ${BOX}`,
  "CMYK": `.7 .1 .5 .1 k ${BOX}`,
  "white": `0 0 0 0 k ${BOX}`,
  "grey": `.25 g ${BOX}`,
  "stroke": "0 0 .8 .5 K 10 w 0 5 m 10 5 l S",
  "text": "0 .8 0 0 k BT/F 100 Tf -11 -20 Td(l)Tj ET",
  "cyan plate": `/C cs .9 scn ${BOX}`,
  "black plate": `/K cs .9 scn ${BOX}`,
  "the same spot": `/A cs .2 scn ${BOX}`,
  "another spot": `/B cs .8 scn ${BOX}`,
  "All": `/All cs .8 scn ${BOX}`,
  "None": `/None cs .8 scn ${BOX}`,
  "DeviceN": `/N cs 0 .7 scn ${BOX}`,
  "DeviceN with None": `/NN cs .9 .7 scn ${BOX}`,
  "indexed CMYK": `/I cs 0 scn ${BOX}`,
  "indexed spot": `/IB cs 0 scn ${BOX}`,
  "CMYK image": scaled("Cmyk"),
  "indexed image": scaled("Indexed"),
  "spot image": scaled("Spot"),
  "grey image": scaled("Grey"),
  "DeviceN image": scaled("Duotone"),
  "stencil": `0 .8 0 0 k ${scaled("Stencil")}`,
  "CMYK shading": "/Cmyk sh",
  "spot shading": "/Spot sh",
  "mesh": "/Mesh sh",
  "tiles": `/Pattern cs/Colored scn ${BOX}`,
  "stencil tiles": `/P cs 0 .8 0 0/Plain scn ${BOX}`,
  "group": "/Group Do",
  "isolated group": "/Isolated Do",
  "knockout group": "/Knockout Do",
};

const OVER = "/op true/OP true";
const BLENDS = "Multiply Screen Overlay Darken Lighten ColorDodge ColorBurn HardLight SoftLight Difference Exclusion " +
  "Hue Saturation Color Luminosity";
export const PLAIN_STATES = {
  Plain: "",
  Named: `${OVER}/OPM 0`,
  Over: `${OVER}/OPM 1`,
  Strokes: "/op false/OP true/OPM 1",
};
export const CLEAR_STATES = {
  Half: "/ca .5/CA .5",
  HalfOver: `${OVER}/OPM 1/ca .5/CA .5`,
  Masked: "/SMask<</S/Luminosity/G 17 0 R>>",
  MultiplyOver: `${OVER}/OPM 1/BM/Multiply`,
  HueOver: `${OVER}/OPM 1/BM/Hue`,
  ...Object.fromEntries(BLENDS.split(" ").map((mode) => [mode, `/BM/${mode}`])),
};

/** Each patch has a name, and the index of its middle pixel. */
export function patchPage(states: Record<string, string>, page = "") {
  const patches = Object.keys(states).flatMap((state, row) =>
    Object.entries(SOURCES).map(([source, content], column) => ({
      name: `${source}, ${state}`,
      pixel: (194 - 10 * row) * 300 + 10 * column + 5,
      content: `q 1 0 0 1 ${10 * column} ${10 * row} cm 0 0 10 10 re W n/${state} gs ${content} Q\n`,
    }))
  );
  const all = Object.entries({ ...PLAIN_STATES, ...CLEAR_STATES }).map(([name, entries]) => `/${name}<<${entries}>>`);
  const backdrop = ".2 .4 .1 .3 k 0 0 300 200 re f q/Named gs/A cs .6 scn 0 0 300 200 re f Q\n";
  const pdf = onePage(backdrop + patches.map(({ content }) => content).join(""), {
    page,
    objects: OBJECTS,
    resources: `/ColorSpace<<${SPACES}>>/ExtGState<<${all.join("")}>>/Pattern<</Colored 11 0 R/Plain 12 0 R>>
      /XObject<</Cmyk 6 0 R/Spot 7 0 R/Grey 8 0 R/Stencil 9 0 R/Duotone 10 0 R/Group 13 0 R/Isolated 14 0 R
        /Knockout 15 0 R/Indexed 19 0 R>>
      /Shading<</Mesh 18 0 R/Cmyk${axial("/DeviceCMYK", "0 .8 0 0")}
        /Spot${axial(`[/Separation/Teal${tint(".9 0 .4 .1")}]`, ".8")}>>`,
  });
  return { pdf, patches };
}
