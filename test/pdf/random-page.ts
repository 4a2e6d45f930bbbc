// A page that mixes images, masks, groups, patterns, shadings, clips and fonts at random.
import { Buffer } from "node:buffer";
import { deflateSync } from "node:zlib";
import type { Random } from "../support/scenes.ts";
import { type Body, form, image, onePage, stream } from "./support.ts";
import { TYPE_1 } from "./type1.ts";

const BLENDS = "Multiply Screen Overlay Darken Lighten HardLight SoftLight Difference Exclusion Luminosity".split(" ");
const FIRST_OBJECT = 5;

export function randomPage(random: Random): Uint8Array {
  const objects: Body[] = [];
  const add = (body: Body) => `${FIRST_OBJECT + objects.push(body) - 1} 0 R`;
  const several = (count: number, make: (at: number) => unknown) =>
    Array.from({ length: count }, (_, at) => make(at)).join(" ");
  const number = (low: number, high: number) => +random.between(low, high).toFixed(2);
  const maybe = (chance: number, make: () => string) => random.chance(chance) ? make() : "";
  const point = () => `${number(0, 300)} ${number(0, 200)}`;
  const units = (count: number) => several(count, () => number(0, 1));
  const bytes = (length: number) => Uint8Array.from({ length }, () => random.below(256));
  const turn = () => `${number(0.6, 1.2)} ${number(-0.3, 0.3)} ${number(-0.3, 0.3)} ${number(0.6, 1.2)} ${units(2)}`;
  const ramp = (count: number) =>
    `<</FunctionType 2/Domain[0 1]/N ${random.pick([1, 2])}/C0[${units(count)}]/C1[${units(count)}]>>`;
  const path = () =>
    random.pick([
      () => `${number(0, 150)} ${number(0, 100)} ${number(40, 200)} ${number(40, 150)} re`,
      () => `${point()} m ${several(4, () => `${point()} l`)} h`,
      () => `${point()} m ${several(2, () => `${several(3, point)} c`)} h`,
    ])();
  const space = (): [string, number] =>
    random.pick<() => [string, number]>([
      () => ["/DeviceRGB", 3],
      () => ["/DeviceRGB", 3],
      () => ["/DeviceGray", 1],
      () => [`[/Separation/Spot/DeviceRGB${ramp(3)}]`, 1],
      () => [
        `[/CalRGB<</WhitePoint[.9505 1 1.089]/Gamma[1.8 1.8 1.8]/Matrix[.45 .245 .025 .316 .672 .141 .185 .083 .923]>>]`,
        3,
      ],
    ])();

  const shading = () => {
    const [name, count] = space();
    const type = random.pick([1, 2, 2, 3, 3, 4, 5, 6, 7]);
    const head = `/ShadingType ${type}/ColorSpace${name}${maybe(0.2, () => "/BBox[30 20 250 170]")}`;
    const extend = `/Extend[${several(2, () => random.chance(0.5))}]`;
    const stitched = `/Function<</FunctionType 3/Domain[0 1]/Bounds[.4]/Encode[0 1 1 0]/Functions[${
      several(2, () => ramp(count))
    }]>>`;
    if (type === 2) return `<<${head}/Coords[${several(2, point)}]${extend}${stitched}>>`;
    if (type === 3) {
      return `<<${head}/Coords[${several(2, () => `${point()} ${number(0, 120)}`)}]${extend}${stitched}>>`;
    }
    if (type === 1) {
      const code = count === 1 ? "{mul}" : "{2 copy mul}";
      const place = add(stream(code, `/FunctionType 4/Domain[0 1 0 1]/Range[${several(count, () => "0 1")}]`));
      return `<<${head}/Matrix[200 20 -20 150 50 10]/Function ${place}>>`;
    }
    const hasFunction = random.chance(0.3);
    const values = hasFunction ? 1 : count;
    const vertex = () => [...bytes(2 + values)];
    // Readers differ on what is on top where a patch folds, so these do not.
    const grid = [0, 1, 2, 3, 7, 11, 15, 14, 13, 12, 8, 4, 5, 6, 10, 9].slice(0, type === 6 ? 12 : 16);
    const data = type === 4
      ? [0, 0, 0, 1, 2].flatMap((flag) => [flag, ...vertex()])
      : type === 5
      ? [0, 1, 2, 3, 4, 5].flatMap((
        at,
      ) => [at % 2 * 180 + random.below(70), (at >> 1) * 100 + random.below(50), ...bytes(values)])
      : [
        0,
        ...grid.flatMap((at) => [at >> 2, at & 3].map((step) => 70 * step + random.below(40))),
        ...bytes(4 * values),
      ];
    return add(stream(
      Uint8Array.from(data),
      `${head}/BitsPerCoordinate 8/BitsPerComponent 8${type === 5 ? "/VerticesPerRow 2" : "/BitsPerFlag 8"}` +
        `/Decode[0 300 0 200 ${several(values, () => "0 1")}]${hasFunction ? `/Function${ramp(count)}` : ""}`,
    ));
  };

  const samples = (
    entries: string,
    count: number,
    bits: number,
    width = 2 + random.below(5),
    height = 2 + random.below(4),
  ) => {
    const data = bytes(Math.ceil(width * count * bits / 8) * height);
    const decode = maybe(entries.includes("Indexed") ? 0 : 0.3, () => `/Decode[${several(count, () => "1 0")}]`);
    return add(
      image(deflateSync(data), width, height, `${entries}/BitsPerComponent ${bits}/Filter/FlateDecode${decode}`),
    );
  };
  const picture = () => {
    if (random.chance(0.2)) return samples("/ImageMask true", 1, 1);
    const isIndexed = random.chance(0.2);
    const [name, count] = isIndexed
      ? [`[/Indexed/DeviceRGB 255<${Buffer.from(bytes(768)).toString("hex")}>]`, 1]
      : space();
    const bits = random.pick(isIndexed ? [1, 4, 8] : [1, 2, 4, 8, 8, 16]);
    const mask = random.pick([
      () => "",
      () => `/SMask ${samples("/ColorSpace/DeviceGray", 1, random.pick([1, 8]))}`,
      () => `/Mask ${samples("/ImageMask true", 1, 1)}`,
      () => bits === 16 ? "" : `/Mask[${several(count, () => `0 ${2 ** (bits - 1) - 1}`)}]`,
    ])();
    return samples(`/ColorSpace${name}${mask}`, count, bits);
  };

  /** Gives a stream's content, and its resources. */
  const contentOf = (things: number, depth: number): [string, string] => {
    const resources: Record<string, string> = {};
    let names = 0;
    const use = (kind: string, value: string) => {
      resources[kind] = `${resources[kind] ?? ""}/R${++names} ${value}`;
      return `/R${names}`;
    };
    const nested = (entries: string) => {
      const [content, own] = contentOf(1 + random.below(3), depth + 1);
      return add(form(content, `${entries}/Resources<<${own}>>`));
    };
    const group = () => `/Group<</S/Transparency/CS/DeviceRGB/I ${random.chance(0.4)}>>`;
    const tiles = () => {
      const step = random.pick([40, 60, 90]);
      const cell = `${units(3)} rg 0 0 30 25 re f ${units(3)} rg 10 10 m 55 20 l 30 55 l f`;
      return add(
        stream(
          cell,
          `/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 50 50]/XStep ${step}/YStep ${step}/Matrix[${turn()}]/Resources<<>>`,
        ),
      );
    };
    const ink = () => {
      if (random.chance(0.7)) {
        const [name, count] = space();
        const [chosen, color] = [use("ColorSpace", name), units(count)];
        return `${chosen} cs ${color} scn ${chosen} CS ${color} SCN`;
      }
      const pattern = use(
        "Pattern",
        random.chance(0.5) ? tiles() : `<</PatternType 2/Shading ${shading()}/Matrix[${turn()}]>>`,
      );
      return `/Pattern cs ${pattern} scn /Pattern CS ${pattern} SCN`;
    };
    const softMask = () => {
      const kind = random.pick(["Alpha", "Luminosity"]);
      const backdrop = maybe(kind === "Alpha" ? 0 : 0.3, () => `/BC[${units(3)}]`);
      return `/SMask<</S/${kind}/G ${nested(group())}${backdrop}${maybe(0.3, () => `/TR${ramp(1)}`)}>>`;
    };
    const state = () => {
      const alpha = maybe(0.4, () => "/ca .6/CA .6");
      const settings = alpha + maybe(0.25, () => `/BM/${random.pick(BLENDS)}`) + maybe(depth < 2 ? 0.2 : 0, softMask);
      return `${use("ExtGState", `<<${settings}>>`)} gs`;
    };
    const text = (mode: number) => {
      const glyph = add(stream("900 0 0 0 800 800 d1 0 0 m 800 0 l 400 800 l f"));
      const font = random.chance(0.5)
        ? `<</Type/Font/Subtype/Type1/BaseFont/Any/FirstChar 65/LastChar 66/Widths[700 700]/FontDescriptor<</Type/FontDescriptor/FontName/Any/Flags 32/FontFile ${
          add(stream(TYPE_1))
        }>>>>`
        : `<</Type/Font/Subtype/Type3/FontBBox[0 0 800 800]/FontMatrix[.001 0 0 .001 0 0]/FirstChar 65/LastChar 65/Widths[900]/Encoding<</Differences[65/A]>>/CharProcs<</A ${glyph}>>>>`;
      const shown = font.includes("Type3") ? 0 : mode;
      return `BT ${use("Font", font)} 80 Tf ${shown} Tr ${random.pick([100, 70])} Tz ${number(0, 9)} Tc ${
        number(0, 99)
      } ${number(0, 120)} Td [(A)-200(AA)]TJ ET`;
    };
    const thing = () =>
      random.pick([
        () => `${ink()} ${path()} ${random.pick(["f", "f*"])}`,
        () =>
          `${ink()} ${number(6, 25)} w ${random.below(3)} J ${random.below(3)} j ${
            maybe(0.3, () => "[40 30] 9 d")
          } ${path()} S`,
        () => `${use("Shading", shading())} sh`,
        () =>
          `${ink()} ${number(90, 200)} 0 0 ${number(70, 150)} ${number(0, 99)} ${number(0, 60)} cm ${
            use("XObject", picture())
          } Do`,
        () => `${ink()} 5 w ${text(random.pick([0, 0, 1]))}`,
        () => `${text(7)} ${ink()} 0 0 300 200 re f`,
        ...depth < 2
          ? [1, 1].map(() => () => `${use("XObject", nested(`/Matrix[${turn()}]${maybe(0.7, group)}`))} Do`)
          : [],
      ])();
    const clip = () => `${path()} ${random.pick(["W", "W*"])} n`;
    const content = several(
      things,
      () => `q ${maybe(0.3, () => `${turn()} cm`)} ${maybe(0.3, clip)} ${state()} ${thing()} Q\n`,
    );
    return [content, Object.entries(resources).map(([kind, list]) => `/${kind}<<${list}>>`).join("")];
  };

  const [content, resources] = contentOf(1 + random.below(3), 0);
  const page = add(
    form(`1 .9 .6 rg 0 0 300 100 re f .6 .8 1 rg 0 100 300 100 re f 0 g ${content}`, `/Resources<<${resources}>>`),
  );
  return onePage("/Page Do", { resources: `/XObject<</Page ${page}>>`, objects });
}
