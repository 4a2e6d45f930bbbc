// Writes the notices of all that the package holds of other packages.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const NOTICE = /^(licen[cs]e|copying|notice)/i;
const OWN_NOTICES = {
  "The Foxit fonts": "assets/LICENSE-foxit.txt",
  "The Adobe Glyph List": "assets/LICENSE-glyph-list.txt",
  "The default CMYK profile": "assets/LICENSE-cmyk-profile.txt",
  "Adobe's CMaps": "node_modules/pdfjs-dist/cmaps/LICENSE",
  "OpenJPEG": "node_modules/pdfjs-dist/wasm/LICENSE_OPENJPEG",
  "OpenJPEG, as pdf.js builds it": "node_modules/pdfjs-dist/wasm/LICENSE_PDFJS_OPENJPEG",
  "PDFium's JBIG2 decoder": "node_modules/pdfjs-dist/wasm/LICENSE_JBIG2",
  "PDFium's JBIG2 decoder, as pdf.js builds it": "node_modules/pdfjs-dist/wasm/LICENSE_PDFJS_JBIG2",
};

/** `sources` are the paths of the files that went into it. */
export function writeLicences(sources: readonly string[]): void {
  const folders = sources.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const notices = new Map(Object.entries(OWN_NOTICES).map(([name, path]) => [name, readFileSync(path, "utf8")]));
  for (const folder of new Set(folders)) {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const texts = readdirSync(folder).filter((file) => NOTICE.test(file)).map((file) =>
      readFileSync(join(folder, file), "utf8")
    );
    notices.set(`${name} ${version}`, [`Licence: ${license}`, ...texts].join("\n\n"));
  }
  const sections = [...notices].sort().map(([title, text]) =>
    `${title}\n${"=".repeat(title.length)}\n\n${text.trim()}\n`
  );
  writeFileSync("dist/LICENSES.txt", sections.join("\n\n"));
}
