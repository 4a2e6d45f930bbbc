// SVG, a page to a file, at the paper's true size.
import { escapeXml } from "../../base/xml/write.ts";
import type { FormatWriter } from "../../options/format.ts";
import { fixed } from "../vector/rounding.ts";
import { textChunks } from "../vector/text-chunks.ts";
import { Definitions } from "./definitions.ts";
import { SvgEngine } from "./engine.ts";
import { element, startTag } from "./xml.ts";

export const svg: FormatWriter = {
  onePage: true,
  async *write(pages, settings) {
    for await (const page of pages) {
      const definitions = new Definitions();
      const engine = new SvgEngine(definitions, settings);
      await page.play(engine);
      const width = fixed(page.layout.width);
      const height = fixed(page.layout.height);
      const root = startTag("svg", {
        xmlns: "http://www.w3.org/2000/svg",
        "xmlns:xlink": "http://www.w3.org/1999/xlink",
        width: `${width}pt`,
        height: `${height}pt`,
        viewBox: `0 0 ${width} ${height}`,
      });
      yield* textChunks([
        `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`,
        settings.title ? element("title", {}, escapeXml(settings.title)) : "",
        "<defs>\n",
        ...definitions.elements,
        "</defs>\n",
        // The paper, which blend modes need under them.
        element("rect", { width, height, fill: "#ffffff" }),
        ...engine.finish(),
        "</svg>\n",
      ]);
    }
  },
};
