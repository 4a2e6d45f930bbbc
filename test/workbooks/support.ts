import { printFiles } from "platen";
import { partsOf, zip } from "../read/table-support.ts";

export { sheetData } from "../read/table-support.ts";

const hex = ({ red, green, blue }) =>
  [red, green, blue].map((part) => Math.round(255 * part).toString(16).padStart(2, "0")).join("");

/** Each page's size, its runs of text and its shapes, in points on the paper. */
export async function pagesOf(input, options = {}, print = printFiles) {
  const pages = [];
  const format = {
    mediaType: "text/plain",
    async *write(given) {
      for await (const sheet of given) {
        const page = { ...sheet.layout.fullRect(), runs: [], fills: [], strokes: [], images: [] };
        let transform;
        const onPaper = (rect) => transform?.mapRect(rect) ?? rect;
        const shapeOf = (path, paint) => ({ ...onPaper(path.boundingRect), color: paint.color && hex(paint.color) });
        await sheet.play({
          features: ["transform", "transparency", "linear-gradient", "picture-brush"],
          updateState(changes) {
            transform = changes.transform ?? transform;
          },
          pushClip() {},
          popClip() {},
          fillPath: (path, paint) => void page.fills.push(shapeOf(path, paint)),
          strokePath: (path, paint, line) => void page.strokes.push({ ...shapeOf(path, paint), line }),
          drawImage: (rect) => void page.images.push(onPaper(rect)),
          drawGlyphs({ text, origin, size, font, glyphs }, paint) {
            const { x, y } = onPaper({ x: origin.x + glyphs[1], y: origin.y, width: 0, height: 0 });
            const { a = 1, b = 0 } = transform ?? {};
            page.runs.push({
              text,
              x,
              y,
              size: size * Math.hypot(a, b),
              isTurned: b !== 0,
              font,
              color: hex(paint.color),
            });
          },
        });
        page.texts = page.runs.map(({ text }) => text);
        page.run = (text) => page.runs.find((run) => run.text === text);
        page.filled = (color) => page.fills.filter((fill) => fill.color === color);
        pages.push(page);
        yield new Uint8Array(1);
      }
    },
  };
  const { warnings } = await print(input, { format, ...options });
  return Object.assign(pages, { said: warnings.map(({ message }) => message).join("\n") });
}

/** The parts of a workbook. `linked` has more for its first sheet, each as its type and XML, with ids from "r0". */
export function partsWith(sheets, { linked = [], more = {}, ...options } = {}) {
  const links = linked.map(([type], id) =>
    `<Relationship Id="r${id}" Type="http://x/${type}" Target="part${id}.xml"/>`
  );
  return {
    ...partsOf([sheets].flat(), options),
    "xl/_rels/sheet0.xml.rels": `<Relationships>${links.join("")}</Relationships>`,
    ...Object.fromEntries(linked.map(([, xml], id) => [`xl/part${id}.xml`, xml])),
    ...more,
  };
}

export const bookOf = (sheets, options) => zip(partsWith(sheets, options));

export const named = (name, ranges) =>
  `<definedNames><definedName name="_xlnm.${name}" localSheetId="0">${ranges}</definedName></definedNames>`;

export const cell = (format, value) =>
  typeof value === "number" ? `<c s="${format}"><v>${value}</v></c>` : `<c s="${format}" t="str"><v>${value}</v></c>`;

export const DRAWING = '<drawing r:id="r0"/>';

/** From B2 to I21. */
export const anchored = (item, data = "<clientData/>") =>
  "<wsDr><twoCellAnchor><from><col>1</col><row>1</row></from><to><col>8</col><row>20</row></to>" +
  `${item}${data}</twoCellAnchor></wsDr>`;

const pointsOf = (values) => values.map((value, at) => `<pt idx="${at}"><v>${value}</v></pt>`).join("");

export const series = (index, values, more = "") =>
  `<ser><idx val="${index}"/><tx><v>Series ${"AB"[index]}</v></tx>${more}` +
  `<cat><strLit>${pointsOf(["Jan", "Feb", "Mar"])}</strLit></cat>` +
  `<val><numLit><ptCount val="3"/>${pointsOf(values)}</numLit></val></ser>`;

export function chartParts(plots, sheet = "<sheetData/>") {
  const axes =
    '<catAx><axId val="1"/></catAx><valAx><axId val="2"/><majorGridlines/><scaling><max val="50"/></scaling></valAx>';
  const chart = plots.replace(/<\/\w+Chart>/g, '<axId val="1"/><axId val="2"/>$&') + axes;
  const frame =
    '<graphicFrame><graphic><graphicData uri="x/chart"><chart r:id="c"/></graphicData></graphic></graphicFrame>';
  return partsWith(sheet + DRAWING, {
    linked: [["drawing", anchored(frame)]],
    more: {
      "xl/_rels/part0.xml.rels":
        '<Relationships><Relationship Id="c" Type="x/chart" Target="chart.xml"/></Relationships>',
      "xl/chart.xml": `<chartSpace><chart><plotArea>${chart}</plotArea><legend/></chart></chartSpace>`,
    },
  });
}
