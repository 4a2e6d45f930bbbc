// Two-dimensional codes that a PDF brings.
import assert from "node:assert/strict";
import bwip from "bwip-js";
import * as fc from "fast-check";
import { printFiles } from "platen";
import { box, grays } from "../paint/support.ts";
import { image, onePage } from "../pdf/support.ts";
import { dotsOf, inkBox, MONO, painted, scan } from "./support.ts";

const DOT = 72 / 203;
const PAGE = { page: "/MediaBox[0 0 432 432]" };
const GRAY = "/ColorSpace/DeviceGray/BitsPerComponent 8";
const ENCODERS = ["qrcode", "datamatrix", "datamatrixrectangular", "pdf417", "azteccode"];

/** Rows of square modules, from the top. */
function modulesOf(bcid, text, options) {
  const [{ pixs, pixx, pixy }] = bwip.raw({ bcid, text, ...options });
  const each = pixy * pixx / pixs.length;
  return Array.from({ length: pixy }, (_, y) => [...pixs].slice(Math.floor(y / each) * pixx).slice(0, pixx));
}

function asImage(rows, each, margin = 0) {
  const [width, height] = [rows[0].length + 2 * margin, rows.length + 2 * margin];
  const [across, down] = [width, height].map((length) => Math.round(length * each));
  const data = Uint8Array.from({ length: across * down }, (_, at) => {
    const row = rows[Math.floor((Math.floor(at / across) + 0.5) * height / down) - margin];
    return row?.[Math.floor((at % across + 0.5) * width / across) - margin] ? 0 : 255;
  });
  const parts = { resources: "/XObject<</I 5 0 R>>", objects: [image(data, across, down, GRAY)] };
  return [`${width} 0 0 ${height} ${-margin} ${-margin} cm /I Do`, parts];
}

const squaresOf = (rows) =>
  rows.flatMap((row, y) => row.flatMap((ink, x) => ink ? `${x} ${rows.length - 1 - y} 1 1 re` : []));

/** Each is drawn with a module as its unit. */
const WAYS = {
  "squares": (rows) => [squaresOf(rows).map((square) => `${square} f`).join(" ")],
  "one path": (rows) => [`${squaresOf(rows).join(" ")} f`],
  "a pixel a module": (rows) => asImage(rows, 1),
  "an image with a margin, at no whole scale": (rows) => asImage(rows, 4.3, 4),
};

const turned = (rows) => rows[0].map((_, x) => rows.map((row) => row.at(-1 - x)));
const enlarged = (rows, each) =>
  rows.flatMap((row) => Array(each).fill(row.map((ink) => `${ink}`.repeat(each)).join("")));

function inkOf(page) {
  const { left, right, top, bottom } = inkBox(page);
  const rowAt = (y) => page.dots.subarray(y * page.width + left, y * page.width + right).join("");
  return Array.from({ length: bottom - top }, (_, y) => rowAt(top + y));
}

for (const [way, draw] of Object.entries(WAYS)) {
  Deno.test(`a PDF's two-dimensional code as ${way} gets modules of whole dots`, async () => {
    const sizes = fc.constantFrom([2.03, 2], [2.5, 2], [3.4, 3], [4.7, 4]);
    const texts = fc.stringMatching(/^[A-Z0-9]{8,40}$/);
    for (const encoder of ENCODERS) {
      const property = fc.asyncProperty(texts, sizes, fc.boolean(), async (text, [size, dots], isTurned) => {
        const rows = modulesOf(encoder, text);
        const [content, parts] = draw(rows);
        const module = size * DOT;
        const matrix = isTurned ? `0 ${module} ${-module} 0 300.2 20.3` : `${module} 0 0 ${module} 20.3 120.1`;
        const { bytes } = await printFiles(onePage(`${matrix} cm ${content}`, { ...parts, ...PAGE }), MONO);
        assert.deepEqual(inkOf(await dotsOf(bytes)), enlarged(isTurned ? turned(rows) : rows, dots), encoder);
        assert.deepEqual(await scan(bytes), [text]);
      });
      await fc.assert(property, { seed: Number(Deno.env.get("SEED") ?? 5), numRuns: 3, endOnFailure: true });
    }
  });
}

Deno.test("squares that are no code, and a code with something over it or with large modules, keep their size", async () => {
  const code = modulesOf("qrcode", "https://example.com/");
  const spoilt = code.map((row, y) => row.map((ink, x) => x === 3 && y === 3 ? 0 : ink));
  for (const [rows, size, more] of [[spoilt, 3.5, ""], [code, 3.5, "10.5 10.5 4 4 re f"], [code, 7.5, ""]]) {
    const pdf = onePage(`${size * DOT} 0 0 ${size * DOT} 20 20 cm ${WAYS.squares(rows)} ${more}`, PAGE);
    const { length } = inkOf(await dotsOf((await printFiles(pdf, MONO)).bytes));
    assert.ok(Math.abs(length - size * rows.length) <= 1, `${length}`);
  }
});

Deno.test("a code that a program paints over a PDF's page keeps its size", async () => {
  const rows = modulesOf("qrcode", "https://example.com/");
  const side = 3.5 * DOT * rows.length;
  const pixels = grays(rows.length, rows.flat().map((ink) => ink ? 0 : 255));
  const ways = [
    (painter) => painter.drawImage(box(0, 0, rows.length, rows.length), pixels),
    (painter) => rows.forEach((row, y) => row.forEach((ink, x) => ink && painter.fillRect(box(x, y, 1, 1), "black"))),
  ];
  for (const draw of ways) {
    const { bytes } = await painted({ ...MONO, underlay: onePage("", PAGE) }, (painter) => {
      painter.translate(20, 20);
      painter.scale(3.5 * DOT);
      draw(painter);
    });
    const { length } = inkOf(await dotsOf(bytes));
    assert.ok(Math.abs(length - side / DOT) <= 2, `${length}`);
  }
});

for (const [way, draw] of Object.entries(WAYS)) {
  Deno.test(`a QR code as ${way} still scans under a logo, and in a tight clip`, async () => {
    const text = "https://example.com/track/0123456789";
    const rows = modulesOf("qrcode", text, { eclevel: "H" });
    const side = rows.length;
    const [content, parts] = draw(rows);
    const logo = `1 g ${side / 2 - 6} ${side / 2 - 6} 12 12 re f`;
    for (const [size, before, after] of [[2.8, "", logo], [2.87, `0 0 ${side} ${side} re W n`, ""]]) {
      const drawing = `${size * DOT} 0 0 ${size * DOT} 20 20 cm ${before} q ${content} Q ${after}`;
      const { bytes } = await printFiles(onePage(drawing, { ...parts, ...PAGE }), MONO);
      assert.deepEqual(await scan(bytes), [text], `${size}`);
    }
  });
}

Deno.test("a clip that cuts nothing, and a frame around a code, do not stop its fitting", async () => {
  const rows = modulesOf("qrcode", "https://example.com/");
  const side = rows.length;
  for (const [size, dots, room] of [[2.5, 2, 0], [2.87, 3, 2]]) {
    const clip = `${-room} ${-room} ${side + 2 * room} ${side + 2 * room} re W n`;
    const frame = `1 G -5 -5 ${side + 10} ${side + 10} re S`;
    const pdf = onePage(`${size * DOT} 0 0 ${size * DOT} 20 20 cm q ${clip} ${WAYS.squares(rows)} Q ${frame}`, PAGE);
    assert.deepEqual(inkOf(await dotsOf((await printFiles(pdf, MONO)).bytes)), enlarged(rows, dots));
  }
});
