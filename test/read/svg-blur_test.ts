import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Resvg } from "@resvg/resvg-js";
import sharp from "sharp";
import { printFiles } from "platen";

const BLUR = '<feGaussianBlur in="SourceAlpha" stdDeviation="4"/><feOffset dx="5" dy="5" result="a"/>';
const hardAlpha = 'values="0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 127 0"';
const SOFT = {
  "a drop shadow": '<feDropShadow dx="5" dy="5" stdDeviation="4" flood-color="navy" flood-opacity=".6"/>',
  "a merge": `${BLUR}<feMerge><feMergeNode in="a"/><feMergeNode in="SourceGraphic"/></feMerge>`,
  "a design program's shadow":
    `<feFlood flood-opacity="0" result="b"/><feColorMatrix in="SourceAlpha" ${hardAlpha} result="h"/>` +
    '<feOffset dy="4"/><feGaussianBlur stdDeviation="3"/><feComposite in2="h" operator="out"/>' +
    '<feBlend in2="b" result="s"/><feBlend in="SourceGraphic" in2="s"/>',
  "a blur": '<feGaussianBlur stdDeviation="3"/>',
};
const SHARP = {
  "a blur that is made hard again": `<feGaussianBlur stdDeviation="3"/><feColorMatrix ${hardAlpha}/>`,
  "an inner shadow": `${BLUR}<feComposite in2="SourceGraphic" operator="in"/>`,
};

for (const [name, filter] of Object.entries({ ...SOFT, ...SHARP })) {
  Deno.test(`${name} looks as resvg paints it, with ${name in SOFT ? "few" : "all the job's"} pixels`, async () => {
    const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="96" height="96">' +
      `<filter id="f" x="-.5" y="-.5" width="2" height="2">${filter}</filter>` +
      '<rect x="24" y="24" width="48" height="48" fill="gold" filter="url(#f)"/></svg>';
    const { bytes } = await printFiles(Buffer.from(svg), { format: "png", resolution: 384 });
    const theirs = new Resvg(svg, { background: "white", fitTo: { mode: "zoom", value: 4 } }).render().asPng();
    const [a, b] = await Promise.all([bytes, theirs].map((png) => sharp(png).removeAlpha().raw().toBuffer()));
    const unlike = a.filter((value, at) => Math.abs(value - b[at]) > 24).length;
    assert.ok(unlike < a.length / 200, `${unlike} of ${a.length} differ`);
    const pdf = await printFiles(Buffer.from(svg), { format: "pdf" });
    assert.equal(Number(/\/Width (\d+)/.exec(Buffer.from(pdf.bytes).toString("latin1"))[1]), name in SOFT ? 96 : 600);
  });
}
