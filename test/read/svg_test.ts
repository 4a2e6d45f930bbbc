import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import sharp from "sharp";
import { Bitmap, Font, limits, loadSvg, PlatenError, printFiles, type Source, type SvgOptions } from "../../src/mod.ts";
import { assertKnown, namesIn } from "../support/corpus.ts";
import { pixelsOf, wrongPixels } from "../support/look.ts";

const RED = [255, 0, 0];
const BLUE = [0, 0, 255];
const BLACK = [0, 0, 0];
const WHITE = [255, 255, 255];
const ALL = 'width="40" height="40"';
const LEFT = 'width="20" height="40"';

function markup(body: string, root = ALL): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" ${root}>${body}</svg>`;
}

function svg(body: string, root = ALL): Uint8Array {
  return Buffer.from(markup(body, root));
}

interface Rendered {
  readonly data: Uint8Array;
  readonly codes: string[];
  expect(x: number, y: number, color: number[]): void;
}

async function render(source: Source, options: SvgOptions = {}): Promise<Rendered> {
  const picture = await loadSvg(source, { resolution: 96, systemFonts: false, ...options });
  const bitmap = new Bitmap({ pageSize: { width: 30, height: 30 }, resolution: 96, pixelFormat: "rgb8" });
  const { warnings } = await bitmap.print((painter) => painter.drawPicture({ x: 0, y: 0 }, picture));
  return {
    data: bitmap.data,
    codes: warnings.map(({ code }) => code),
    expect(x, y, color): void {
      const found = [...bitmap.data.subarray(y * bitmap.stride + x * 3).subarray(0, 3)];
      assert.ok(found.every((value, at) => Math.abs(value - color[at]) <= 3), `(${x}, ${y}) is ${found}, not ${color}`);
    },
  };
}

const RED_BLUE = await sharp(Buffer.from([...RED, ...BLUE]), { raw: { width: 2, height: 1, channels: 3 } }).png()
  .toBuffer();
const PNG_URL = `data:image/png;base64,${RED_BLUE.toString("base64")}`;
const SVG_URL = `data:image/svg+xml,${encodeURIComponent(markup(`<rect ${LEFT} fill="red"/>`))}`;
const NO_BLUR = '<filter id="f"><feOffset/></filter>';
const STOPS = '<stop stop-color="red"/><stop offset="1" stop-color="blue"/>';

/** The colours at (10, 20) and at (30, 20). */
const SCENES: Record<string, [body: string, left: number[], right: number[]]> = {
  "a dashed stroke": ['<path d="M0 20H40" stroke="red" stroke-width="4" stroke-dasharray="20"/>', RED, WHITE],
  "a gradient": [`<linearGradient id="g">${STOPS}</linearGradient><rect ${ALL} fill="url('#g')"/>`, [188, 0, 67], [
    61,
    0,
    194,
  ]],
  "a focal radius": [
    `<radialGradient id="g" cx=".25" r=".4" fr=".3">${STOPS}</radialGradient><rect ${ALL} fill="url(#g)"/>`,
    RED,
    BLUE,
  ],
  "a pattern": [
    `<pattern id="p" width="1" height=".25"><rect ${LEFT} fill="red"/></pattern><rect ${ALL} fill="url(#p)"/>`,
    RED,
    WHITE,
  ],
  "overlapping clip shapes, united": [
    `<clipPath id="c"><path d="M0 0H20V40H0"/><path d="M0 0V40H15V0"/></clipPath><rect ${ALL} clip-path="url(#c)"/>`,
    BLACK,
    WHITE,
  ],
  "a clipped clip": [
    `<clipPath id="a"><rect ${LEFT}/></clipPath><clipPath id="c" clip-path="url(#a)"><rect ${ALL}/></clipPath>` +
    `<rect ${ALL} clip-path="url(#c)"/>`,
    BLACK,
    WHITE,
  ],
  "a clip of a moved use": [
    `<defs><rect id="r" ${LEFT} transform="translate(5)"/></defs><clipPath id="c"><use href="#r" x="15"/>` +
    `</clipPath><rect ${ALL} clip-path="url(#c)"/>`,
    WHITE,
    BLACK,
  ],
  "a clip with an empty, moved shape": [
    `<clipPath id="c"><rect transform="scale(2)"/><rect ${LEFT}/></clipPath><rect ${ALL} clip-path="url(#c)"/>`,
    BLACK,
    WHITE,
  ],
  "an inner viewport's effects, once": [
    `<svg transform="translate(20)" opacity=".5"><rect ${LEFT}/></svg>`,
    WHITE,
    [127, 127, 127],
  ],
  "a use of what a clip holds": [`<clipPath><g><rect id="r" ${LEFT}/></g></clipPath><use href="#r"/>`, BLACK, WHITE],
  "a luminance mask": [
    `<mask id="m"><rect ${LEFT} fill="gray"/></mask><rect ${ALL} mask="url(#m)"/>`,
    [127, 127, 127],
    WHITE,
  ],
  "an alpha mask, set in a style": [
    `<mask id="m" style="mask-type:alpha"><rect ${LEFT}/></mask><rect ${ALL} mask="url(#m)"/>`,
    BLACK,
    WHITE,
  ],
  "a group's opacity": [`<g opacity=".5"><rect ${ALL}/><rect ${LEFT} fill="red"/></g>`, [255, 127, 127], [
    127,
    127,
    127,
  ]],
  "a blend mode": [
    `<rect ${LEFT} fill="red"/><rect ${ALL} fill="blue" style="mix-blend-mode:screen"/>`,
    [255, 0, 255],
    BLUE,
  ],
  "isolation": [
    `<rect ${LEFT} fill="red"/><g style="isolation:isolate">` +
    `<rect ${ALL} fill="blue" style="mix-blend-mode:screen"/></g>`,
    BLUE,
    BLUE,
  ],
  "CSS": [
    `<style>:root{--c:rgb(254.9 0 0)} svg .a{fill:var(--c)!important} ` +
    `rect+rect{fill:#0f0} rect:last-child{fill:blue}</style>` +
    `<g><rect ${ALL}/><rect ${ALL}/></g><rect class="a" ${LEFT} style="fill:#000"/>`,
    RED,
    BLUE,
  ],
  "transform-origin": [`<rect ${LEFT} style="transform:rotate(.5turn);transform-origin:center"/>`, WHITE, BLACK],
  "a reversed marker in its line's colour": [
    '<marker id="m" orient="auto-start-reverse" markerWidth="15" markerHeight="10" refY="5">' +
    '<rect width="15" height="10" fill="context-stroke"/></marker>' +
    '<path d="M20 20h1" stroke="red" marker-start="url(#m)"/>',
    RED,
    WHITE,
  ],
  "an image's pixels": [`<image width="40" y="10" style="image-rendering:pixelated" href="${PNG_URL}"/>`, RED, BLUE],
  "an SVG image": [`<image href="${SVG_URL}"/>`, RED, WHITE],
  "a filter": [
    `<filter id="f" width="3"><feOffset dx="20"/></filter>` +
    `<rect ${LEFT} fill="red" fill-opacity=".5" filter="url(#f)"/>`,
    WHITE,
    [255, 127, 127],
  ],
  "a filtered image": [
    `${NO_BLUR}<image ${ALL} image-rendering="optimizeSpeed" href="${PNG_URL}" filter="url(#f)"/>`,
    RED,
    BLUE,
  ],
  "a filtered SVG image": [`${NO_BLUR}<image href="${SVG_URL}" filter="url(#f)"/>`, RED, WHITE],
  "crisp edges": [
    '<rect width="10.6" height="40" shape-rendering="crispEdges"/><rect x="30.5" width="5" height="40"/>',
    BLACK,
    [127, 127, 127],
  ],
  "text with two gradients": [
    ["red", "blue"].map((color, at) =>
      `<linearGradient id="${color}"><stop stop-color="${color}"/>` +
      `<stop offset="1" stop-color="${color}"/></linearGradient>` +
      `<text x="${at * 20}" y="28" font-size="24" fill="url(#${color})">█</text>`
    ).join(""),
    RED,
    BLUE,
  ],
  "a clip of text in two spans": [
    `<clipPath id="c"><text y="28" font-size="28" transform="translate(1)">█<tspan fill="red">█</tspan></text>` +
    `</clipPath><rect ${ALL} clip-path="url(#c)"/>`,
    BLACK,
    BLACK,
  ],
};

for (const [name, [body, left, right]] of Object.entries(SCENES)) {
  Deno.test(`loadSvg() paints ${name}`, async () => {
    const { expect, codes } = await render(svg(body));
    expect(10, 20, left);
    expect(30, 20, right);
    assert.deepEqual(codes, []);
  });
}

Deno.test("an SVG has its own size, at 96 pixels to the inch", async () => {
  const { boundingRect } = await loadSvg(svg("", 'width="2in" viewBox="0 0 10 5"'));
  assert.deepEqual(boundingRect, { x: 0, y: 0, width: 144, height: 72 });
  const { bytes } = await printFiles(gzipSync(svg("", 'width="123" height="77"')), { format: "png", resolution: 96 });
  const { width, height } = await sharp(bytes).metadata();
  assert.deepEqual([width, height], [123, 77]);
});

Deno.test("an SVG is read in UTF-16 and in a declared encoding", async () => {
  const text = markup('<text y="30" font-size="30">é</text>');
  const { data } = await render(Buffer.from(text));
  assert.ok(data.includes(0));
  assert.deepEqual((await render(Buffer.from(`\ufeff${text}`, "utf16le"))).data, data);
  assert.deepEqual(
    (await render(Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${text}`, "latin1"))).data,
    data,
  );
});

Deno.test("text takes the family that it names, and warns of what is lacking", async () => {
  const text = (family: string, content = "Ri"): Uint8Array =>
    svg(`<text y="30" style="font:24px ${family}">${content}</text>`);
  const serif = await render(text("Absent, serif"));
  assert.notDeepEqual(serif.data, (await render(text("sans-serif"))).data);
  const fonts = await Font.find("serif");
  assert.deepEqual((await render(svg('<text y="30" font-size="24">Ri</text>'), { fonts })).data, serif.data);
  assert.deepEqual((await render(text("Absent"))).codes, ["font-not-found"]);
  assert.deepEqual((await render(text("serif", "漢"))).codes, ["missing-glyph"]);
});

Deno.test("only a filtered group becomes an image in a PDF", async () => {
  const hasImage = async (name: string): Promise<boolean> => {
    const { bytes } = await printFiles(svg(SCENES[name][0]), { format: "pdf" });
    return /\/Subtype\s*\/Image/.test(Buffer.from(bytes!).toString("latin1"));
  };
  for (const name of Object.keys(SCENES)) {
    assert.equal(await hasImage(name), name.includes("filter") || name.includes("pixels"), name);
  }
});

Deno.test("an SVG reads files in its folder, and neither others nor the network", async () => {
  const folder = await Deno.makeTempDir();
  let requests = 0;
  const server = createServer((_, response) => (requests++, response.end(RED_BLUE)));
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    await Deno.mkdir(`${folder}/own`);
    for (const path of ["outside.png", "own/in side.png"]) await Deno.writeFile(`${folder}/${path}`, RED_BLUE);
    await Deno.symlink(`${folder}/outside.png`, `${folder}/own/link.png`);
    const show = async (href: string): Promise<Rendered> => {
      await Deno.writeFile(`${folder}/own/a.svg`, svg(`<image ${ALL} href="${href}"/>`));
      return render(`${folder}/own/a.svg`);
    };
    (await show("in%20side.png")).expect(2, 20, RED);
    assert.deepEqual((await show("absent.png")).codes, ["missing-reference"]);
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/a.png`;
    const outside = `${folder}/outside.png`;
    for (const href of ["../outside.png", "%2e%2e/outside.png", "link.png", outside, `file://${outside}`, url]) {
      const { expect, codes } = await show(href);
      expect(2, 20, WHITE);
      assert.deepEqual(codes, ["refused-reference"], href);
    }
    assert.equal(requests, 0);
  } finally {
    await new Promise((resolve) => server.close(resolve));
    await Deno.remove(folder, { recursive: true });
  }
});

Deno.test("a broken SVG's error names the line", async () => {
  await assert.rejects(loadSvg(svg("\n\n<g></rect>")), { code: "invalid-svg", message: /line 3/ });
});

Deno.test("entities, nesting, unpacking and filters are bounded", async () => {
  const entities = Array.from({ length: 12 }, (_, at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(10)}">`).join("");
  for (const declared of [`<!ENTITY e0 "ha">${entities}`, '<!ENTITY e12 "&e12;">']) {
    await assert.rejects(loadSvg(Buffer.from(`<!DOCTYPE svg [${declared}]>${markup("&e12;")}`)), {
      code: "limit-exceeded",
    });
  }
  await assert.rejects(loadSvg(svg("<g>".repeat(5000) + "</g>".repeat(5000))), { code: "limit-exceeded" });
  const before = { ...limits };
  try {
    Object.assign(limits, { unpackedBytes: 1000, imagePixels: 2000 });
    await assert.rejects(loadSvg(gzipSync(svg(" ".repeat(5000)))), { code: "limit-exceeded" });
    assert.deepEqual((await render(svg(SCENES["a filter"][0]), { resolution: 600 })).codes, ["reduced-resolution"]);
  } finally {
    Object.assign(limits, before);
  }
});

Deno.test("any path data or markup gives a result or a PlatenError", async () => {
  const tokens = fc.constantFrom(..."MmLHVCSQTAaZ,-.", "0", "1", "1", "7", "35", "1e9", "1e38", "1e-30");
  const paths = fc.array(tokens, { maxLength: 40, size: "max" })
    .map((parts) => markup(`<path stroke="red" stroke-dasharray="3" d="M1 1 ${parts.join(" ")}"/>`));
  const scenes = fc.constantFrom(...Object.values(SCENES).map(([body]) => markup(body)));
  const damaged = fc.tuple(scenes, fc.nat(), fc.nat(3), fc.oneof(tokens, fc.string({ maxLength: 3 })))
    .map(([text, at, cut, added]) => text.slice(0, at % text.length) + added + text.slice(at % text.length + cut));
  const property = fc.asyncProperty(fc.oneof(paths, damaged), async (text) => {
    await render(Buffer.from(text)).catch((error) => assert.ok(error instanceof PlatenError, error));
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
});

const CORPUS = fileURLToPath(new URL("../../../shared/corpus/svg/", import.meta.url));
const KNOWN = { refused: [], unlike: ["painting--marker--recursive-5.svg"] };

Deno.test(
  "the reference SVGs match their pictures",
  { ignore: !existsSync(CORPUS) && !Deno.env.get("CI") },
  async () => {
    const found = { refused: [], unlike: [] };
    for (const name of namesIn(CORPUS, ".svg")) {
      // The pictures are 500 pixels wide for 200 CSS pixels.
      const printed = await printFiles(CORPUS + name, { format: "png", resolution: 240 }).catch((error) => {
        if (!(error instanceof PlatenError)) throw error;
        found.refused.push(name);
      });
      if (!printed) continue;
      const ours = await pixelsOf(printed.bytes);
      const theirs = await pixelsOf(CORPUS + name.replace(/svg$/, "png"));
      const isSameSize = ours.width === theirs.width && ours.height === theirs.height;
      if (!isSameSize || wrongPixels(ours, theirs, 24).length > 60) found.unlike.push(name);
    }
    assertKnown(found, KNOWN);
  },
);

Deno.test("a stroke that does not scale keeps its width under a view box and a transform", async () => {
  const line =
    '<path d="M2 0V4" stroke="red" stroke-width="4" transform="scale(2 1)" vector-effect="non-scaling-stroke"/>';
  const { expect, codes } = await render(svg(line, `${ALL} viewBox="0 0 8 8"`));
  for (const [x, color] of [[17, WHITE], [18, RED], [21, RED], [22, WHITE]] as const) expect(x, 10, color);
  assert.deepEqual(codes, []);
});

Deno.test("an SVG that a CSS shape clips is refused, so what was cut off is never shown", async () => {
  await assert.rejects(render(svg(`<rect ${ALL} style="clip-path: circle(40%)"/>`)), {
    code: "unsupported-input",
    message: /circle\(40%\)/,
  });
});
