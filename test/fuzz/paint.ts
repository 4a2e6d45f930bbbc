// Targets for the kernel and the vector formats: random scenes, some of whose numbers are extreme.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { inflateSync } from "node:zlib";
import { ArgumentError, type Painter, Path, type PrinterOptions, Transform } from "../../src/mod.ts";
import { printPages } from "../support/raster.ts";
import { Random, scene, SCENE_SIZE } from "../support/scenes.ts";
import { mutateBytes, ODD_NUMBERS } from "./mutate.ts";
import { Press } from "../../src/image/press.ts";

const RASTERS = ["pwg", "urf", "pclm", "png"] as const;
const VECTORS = ["pdf", "ps", "svg"] as const;
const FINITE = ODD_NUMBERS.filter(Number.isFinite);

export function smallJob(random: Random, formats: readonly string[] = [...RASTERS, ...VECTORS]): PrinterOptions {
  return {
    format: random.pick(formats) as PrinterOptions["format"],
    pageSize: { width: SCENE_SIZE, height: SCENE_SIZE },
    margins: 0,
    resolution: random.pick([72, 72, 150, 300, 600, { x: 200, y: 50 }]),
    colorMode: random.pick(["color", "gray", "mono"]),
    antialias: random.chance(0.5),
    threads: 1,
  };
}

/** A painter that makes some of the numbers in its arguments extreme, and passes over the calls that are refused. */
function distorting(painter: Painter, random: Random): Painter {
  const share = random.pick([0, 0.02, 0.1, 0.3]);
  const distort = (value: unknown): unknown => {
    if (typeof value === "number") return random.chance(share) ? random.pick(FINITE) : value;
    if (value instanceof Transform) return new Transform(...value.toArray().map(distort) as []);
    if (value instanceof Path) {
      return Path.fromSvg(value.toSvg().replace(/-?[\d.]+(e[-+]?\d+)?/g, (number) => ` ${distort(Number(number))}`));
    }
    if (Array.isArray(value)) return value.map(distort);
    if (value?.constructor !== Object) return value;
    return Object.fromEntries(Object.entries(value as object).map(([key, member]) => [key, distort(member)]));
  };
  const attempt = (call: () => unknown): true => {
    try {
      call();
    } catch (error) {
      if (!(error instanceof ArgumentError)) throw error;
    }
    return true;
  };
  return new Proxy(painter, {
    set: (_, key, value) => attempt(() => Reflect.set(painter, key, distort(value))),
    get(_, key: string) {
      const method = Reflect.get(painter, key).bind(painter);
      if (!/^(draw|fill|stroke|clip)/.test(key)) return method;
      return (...args: unknown[]) =>
        attempt(() => {
          if (random.chance(share)) painter.scale(random.pick(FINITE), random.pick([1, random.pick(FINITE)]));
          if (random.chance(share / 2)) painter.shear(random.pick(FINITE), 0);
          if (random.chance(share / 2)) painter.translate(random.pick(FINITE), random.pick(FINITE));
          method(...args.map(distort));
        });
    },
  });
}

function print(random: Random, options: PrinterOptions, hasInks = false): Promise<Uint8Array> {
  const seed = random.below(2 ** 31);
  return printPages(options, (painter) => scene(seed, hasInks)(distorting(painter, new Random(~seed))));
}

export async function kernel(random: Random): Promise<void> {
  await print(random, smallJob(random, [...RASTERS, "raster-pdf"]));
}

export async function inks(random: Random): Promise<void> {
  const options = smallJob(random, ["pwg", "tiff", "pcl", "pnm", "png", "raster-pdf", ...VECTORS]);
  const more = random.pick([{}, { colorMode: "cmyk" }, { colorMode: "cmyk", dotGain: 0.2 }, { separations: true }]);
  const halftone = random.pick([undefined, undefined, "clustered", "diffusion"]);
  await print(random, { ...options, ...more, halftone, marks: random.chance(0.1) }, true);
}

export async function outputProfile(random: Random): Promise<void> {
  const profile = mutateBytes(random, Press.of().profile, random.pick([400, 2000, 200_000]));
  await print(random, { ...smallJob(random, ["pwg", "pdf"]), colorMode: "cmyk", outputProfile: profile }, true);
}

export async function vector(random: Random): Promise<void> {
  const bytes = await print(random, smallJob(random, VECTORS));
  const unpack = (_: string, stream: string): string => inflateSync(Buffer.from(stream, "latin1")).toString("latin1");
  const text = Buffer.from(bytes).toString("latin1").replace(
    /(?<=\bstream\n)(x[^]*?)(?=\nendstream)/g,
    unpack,
  );
  assert.equal(/[\s"(\[]-?(NaN|Infinity|undefined)[\s")\]]/.exec(text)?.[0], undefined);
}
