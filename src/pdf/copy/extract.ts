// Some pages as a PDF of their own: well formed, and with layers and annotations flattened.
import type { Warning } from "../../base/errors.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { latin1 } from "../../base/bytes.ts";
import type { PdfDocument } from "../document.ts";
import { Encryption } from "../file/encryption.ts";
import type { Lock } from "../file/security.ts";
import { numbersSyntax } from "../file/syntax.ts";
import { PdfFile } from "../file/writer.ts";
import { warnAbout } from "../problems.ts";
import { Copier } from "./copier.ts";

/** All its pages, of which those that are not kept are blank. */
export function excerptOf(document: PdfDocument, keeps: (index: number) => boolean, lock?: Lock): Uint8Array {
  const indexes = Array.from({ length: document.pages.count }, (_, index) => keeps(index) ? index : undefined);
  return extractPages(document, indexes, () => {}, lock);
}

/** `indexes` count from 0, and none is a blank page. Each page is upright, and its unit is the point. */
export function extractPages(
  document: PdfDocument,
  indexes: readonly (number | undefined)[],
  warn: (warning: Warning) => void,
  lock?: Lock,
): Uint8Array {
  const file = new PdfFile("%PDF-1.7\n%\xe2\xe3\xcf\xd3\n", lock && new Encryption(""));
  file.encryption?.inherit(lock!);
  const copier = new Copier(document, file);
  const tree = file.reserve();
  const kids = indexes.map((index) => {
    if (index === undefined) return file.object(`<</Type /Page /Parent ${tree} 0 R /MediaBox [0 0 72 72]>>`);
    const page = document.pages.page(index);
    const { width, height } = page.size;
    const matrix = new Transform(1, 0, 0, -1, 0, height).multiply(page.transform);
    const form = copier.pageAsForm(page, matrix, { notes: warnAbout(document.access.name, index, warn) }, false);
    const group = page.dict.dict("Group");
    return file.object(
      `<</Type /Page /Parent ${tree} 0 R /MediaBox [0 0 ${numbersSyntax([width, height])}] ` +
        `/Resources <</XObject <</P ${form} 0 R>>>> /Contents ${file.stream("", latin1("/P Do"))} 0 R ` +
        `${group ? `/Group ${copier.value(group)}` : ""}>>`,
    );
  });
  file.object(`<</Type /Pages /Count ${kids.length} /Kids [${kids.map((kid) => `${kid} 0 R`).join(" ")}]>>`, tree);
  file.finish(`/Root ${file.object(`<</Type /Catalog /Pages ${tree} 0 R>>`)} 0 R`);
  return file.take();
}
