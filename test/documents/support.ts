// Prints a job, and reads back what its pages recorded.
import { drawDocument, Printer, printFiles } from "platen";
import { recordingOf } from "../../src/paint/picture-content.ts";
import { Op, Reader } from "../../src/record/reader.ts";
import { glyphsOf } from "../../src/text/glyph-source.ts";

function readPage({ picture, layout }) {
  const page = { layout, runs: [], marks: [], fills: [], images: [], strokes: 0 };
  let tag = "";
  for (const reader = new Reader(recordingOf(picture)); reader.next();) {
    const { op, transform, paint } = reader;
    const channels = paint?.color && [paint.color.red, paint.color.green, paint.color.blue];
    const color = channels &&
      `#${channels.map((level) => Math.round(255 * level).toString(16).padStart(2, "0")).join("")}`;
    if (op === Op.Mark && reader.mark.kind === "tag") tag = reader.mark.text;
    else if (op === Op.Mark) page.marks.push({ ...reader.mark, area: reader.box });
    else if (op === Op.Fill) page.fills.push({ ...reader.box, color });
    else if (op === Op.Image) page.images.push(reader.box);
    else if (op === Op.Stroke) page.strokes++;
    if (op !== Op.Text) continue;
    const { text, font, size, origin, glyphs } = reader.run;
    const last = 4 * Math.max(0, glyphs.length / 4 - 1 - (text.length - text.trimEnd().length));
    const { x, y } = transform.mapPoint({ x: origin.x + glyphs[1], y: origin.y });
    const right =
      transform.mapPoint({ x: origin.x + glyphs[last + 1] + glyphsOf(font).advance(glyphs[last]) * size, y: 0 }).x;
    const ids = glyphs.filter((_, at) => at % 4 === 0);
    page.runs.push({
      text,
      font,
      size: size * Math.hypot(transform.a, transform.b),
      x,
      y,
      right,
      color,
      tag,
      ids: [...ids],
      transform,
    });
  }
  // Runs on one baseline that touch are one word.
  page.text = page.runs.map((run, index) => {
    const before = page.runs[index - 1];
    return before && Math.abs(before.y - run.y) < 1e-6 && Math.abs(before.right - run.x) < 0.5
      ? run.text
      : ` ${run.text}`;
  }).join("").replace(/\s+/g, " ").trim();
  page.find = (text) => page.runs.find((run) => run.text.includes(text));
  return page;
}

async function collect(print) {
  const pages = [];
  const format = {
    mediaType: "application/octet-stream",
    async *write(given) {
      for await (const page of given) {
        pages.push(readPage(page));
        yield new Uint8Array(1);
      }
    },
  };
  const { warnings } = await print(format);
  return {
    pages,
    warnings,
    codes: warnings.map(({ code }) => code),
    texts: pages.map(({ text }) => text),
    page: pages[0],
  };
}

/** `paint` gets the printer and its painter. */
export function painted(paint, options = {}) {
  return collect((format) => {
    const printer = new Printer({ ...options, format });
    return printer.print((painter) => paint(printer, painter));
  });
}

export function drawn(document, options) {
  return painted((printer) => drawDocument(printer, document), options);
}

export function printed(inputs, options) {
  return collect((format) => printFiles(inputs, { ...options, format }));
}

export const bytesOf = (text) => new TextEncoder().encode(text);
export const SMALL = { pageSize: { width: 300, height: 200 }, margins: 20 };
export const lines = (count, name = "line") => Array.from({ length: count }, (_, at) => `${name}${at}`).join("\n");
