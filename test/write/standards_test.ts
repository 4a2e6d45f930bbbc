// veraPDF passes each file that claims a standard.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Image, printFiles } from "platen";
import { FEATURES } from "../pdf/features.ts";
import { image, onePage, readWith, words } from "../pdf/support.ts";
import { namesIn } from "../support/corpus.ts";
import { inFolder } from "../support/folder.ts";
import { scene, SCENE_SIZE } from "../support/scenes.ts";
import { runTool, testWith } from "../support/tools.ts";
import { brokenRules } from "../support/verapdf.ts";
import { print, sharp } from "./vector-support.ts";
import { jpxSample, scanPage } from "../pdf/scans.ts";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const CORPUS = `${ROOT}../shared/corpus/pdf-pages/`;
const REAL = `${ROOT}test/fixtures/real/`;
const MANUAL = ["README.md", ...readdirSync(`${ROOT}docs`).map((name) => `docs/${name}`)]
  .filter((name) => name.endsWith(".md")).map((name) => ROOT + name);
const NAMED = { format: "pdf", title: "Tides & <times>", language: "en", resolution: 50 };
const ACCESSIBLE = { ...NAMED, pdfVersion: "ua-1" };
const ORIGIN = { x: 20, y: 40 };
const BOX = { x: 20, y: 60, width: 50, height: 50 };
const PNG = await sharp({ create: { width: 4, height: 4, channels: 3, background: "teal" } }).png().toBuffer();
const PNG_URL = `data:image/png;base64,${PNG.toString("base64")}`;
const link = (action) => `<</Subtype/Link/Rect[20 80 99 99]/A<<${action}>>>>`;
const MANY = Array.from({ length: 4200 }, (_, at) => at);
/** Each has what PDF/A forbids or limits. */
const AWKWARD = {
  actions: onePage(words("Links"), { page: `/Annots[${link("/S/Launch/F(a.txt)")}${link("/S/Named/N/GoBack")}]` }),
  "a long line": onePage("-50000.5 100 m 50000.5 120 l S"),
  "a bare codestream": scanPage(jpxSample("bare.j2k"), 8, 8, "/Filter/JPXDecode"),
  "many images": onePage(MANY.map((at) => `q 1 0 0 1 ${at % 99} ${at / 99} cm /I${at} Do Q`).join(" "), {
    resources: `/XObject<<${MANY.map((at) => `/I${at} ${5 + at} 0 R`).join("")}>>`,
    objects: MANY.map((at) => image(Uint8Array.of(at >> 8, at, 9), 1, 1, "/ColorSpace/DeviceRGB/BitsPerComponent 8")),
  }),
};
const bytesOf = async (input, options) => (await printFiles(input, options)).bytes;
const markup = (inputType, text, options = ACCESSIBLE) => bytesOf(Buffer.from(text), { ...options, inputType });

/** The PDFs that the examples write. */
let examples;
function examplePdfs() {
  const names = ["invoice", "shipping-label", "ledger", "chart-report", "poster", "booklet"];
  return examples ??= inFolder(async (cwd) => {
    for (const name of names) {
      const args = ["run", "-A", "--quiet", "--config", `${ROOT}deno.json`, `${ROOT}examples/${name}.ts`];
      assert.ok((await new Deno.Command(Deno.execPath(), { args, cwd }).output()).success);
    }
    return Object.fromEntries(names.map((name) => [name, Deno.readFileSync(`${cwd}/out/${name}.pdf`)]));
  });
}

for (const flavour of ["1b", "2b", "3b"]) {
  const options = { ...NAMED, pdfVersion: `a-${flavour}` };

  testWith(
    ["verapdf"],
    `painted pages, documents, PDFs, the examples and the manual are PDF/A-${flavour}`,
    async () => {
      const { invoice, ...others } = await examplePdfs();
      const files = { manual: await bytesOf(MANUAL, { ...options, toc: true }), plain: onePage(words("No claim")) };
      const real = readdirSync(REAL).filter((name) => /\.(pdf|xlsx|html|svg)$/.test(name)).map((
        name,
      ) => [name, REAL + name]);
      for (const [name, input] of [...Object.entries({ ...FEATURES, ...AWKWARD, ...others }), ...real]) {
        files[name] = await bytesOf(input, options);
      }
      for (let seed = 1; seed <= 20; seed++) {
        const pageSize = { width: SCENE_SIZE, height: SCENE_SIZE };
        files[`scene ${seed}`] = await print({ ...options, pageSize, margins: 0 }, scene(seed));
      }
      // A copy keeps its claim.
      files.stamped = await bytesOf(files["a translucent group"], { format: "pdf", footer: "{page}" });
      if (flavour === "3b") {
        files.invoice = invoice;
        files["invoice, redrawn"] = await bytesOf(invoice, { ...options, nUp: 2 });
        files.attached = await bytesOf(invoice, {
          format: "pdf",
          attachments: [`${ROOT}LICENSE`, `${REAL}cargo.xlsx`],
        });
      }
      const { plain, ...broken } = await brokenRules(flavour, files);
      assert.deepEqual([broken, plain.length > 0], [{}, true]);
    },
  );

  testWith(["verapdf", ["test", "-d", CORPUS]], `real PDFs become PDF/A-${flavour}`, async () => {
    const files = {};
    const all = namesIn(CORPUS, ".pdf");
    for (const name of all) {
      await bytesOf(CORPUS + name, { ...options, pages: "1", outputPassword: false }).then(
        (bytes) => files[name] = bytes,
        (error) => assert.match(error.message, /is an XFA form/),
      );
    }
    assert.ok(Object.keys(files).length > 0.95 * all.length);
    assert.deepEqual(await brokenRules(flavour, files), {});
  });
}

testWith(["pdfimages"], "only the first PDF/A turns transparency into pixels", async () => {
  const imagesIn = async (pdfVersion) =>
    (await readWith(await bytesOf(FEATURES["blend modes"], { ...NAMED, pdfVersion }), "pdfimages", "-list", "%"))
      .includes(" image ");
  assert.deepEqual([await imagesIn("a-1b"), await imagesIn("a-2b"), await imagesIn("a-3b")], [true, false, false]);
});

testWith(["verapdf"], "the manual, documents, tables and tagged painting are PDF/UA-1", async () => {
  const picture = await Image.load(PNG);
  const files = {
    plain: await markup("markdown", "No claim", NAMED),
    manual: await bytesOf(MANUAL, { ...ACCESSIBLE, toc: true, footer: "{title}||{page}" }),
    "skipped headings": await markup(
      "markdown",
      `### Low\n\n![A square](${PNG_URL}) note[^1]\n\n# High\n\n#### Lower\n\n[^1]: Foot`,
    ),
    spans: await markup(
      "html",
      `<img src="${PNG_URL}" alt=""><table><tr><th colspan=2>A<tr><td rowspan=2>B<td>C<tr><td><a href="https://example.com">D</a></table>`,
    ),
    table: await markup("table", `Port,Tonnes\n${"North,12\n".repeat(150)}`),
    text: await markup("text", "Some\nlines"),
    workbook: await bytesOf(`${REAL}ledger.xlsx`, ACCESSIBLE),
    painted: await print({ ...ACCESSIBLE, attachments: [`${ROOT}LICENSE`] }, (painter) => {
      painter.beginTag("H1");
      painter.drawText(ORIGIN, "Cargo");
      painter.beginTag("Figure", "A teal square");
      painter.drawImage(BOX, picture);
      painter.endTag();
      painter.fillRect(BOX, "#0004");
      painter.drawText({ x: 20, y: 200 }, "With no tag");
    }),
  };
  files.copied = await bytesOf(files.spans, { format: "pdf", pdfVersion: "ua-1" });
  const { plain, ...broken } = await brokenRules("ua1", files);
  assert.deepEqual([broken, plain.length > 0], [{}, true]);
});

testWith(["pdfinfo"], "a program's tags are the file's structure", () =>
  inFolder(async (folder) => {
    await Deno.writeFile(
      `${folder}/in.pdf`,
      await print(ACCESSIBLE, (painter) => {
        for (const [index, role] of ["H1", "P", "Artifact", "P"].entries()) {
          painter.beginTag(role);
          painter.drawText({ x: 20, y: 40 + 20 * index }, `Line${index}`);
        }
      }),
    );
    const structure = Buffer.from(await runTool("pdfinfo", ["-struct-text", `${folder}/in.pdf`])).toString();
    assert.deepEqual(structure.match(/\b(H1|P|Line\d)\b/g), ["H1", "Line0", "P", "Line1", "P", "Line3"]);
  }));

Deno.test("what cannot be PDF/UA is an error that says what to add", async () => {
  const picture = await Image.load(PNG);
  for (
    const [job, message] of [
      [() => markup("markdown", "Words", { format: "pdf", pdfVersion: "ua-1", title: "T" }), /no language.*--language/],
      [() => print({ ...ACCESSIBLE, title: " " }, () => {}), /no title.*--title/],
      [() => markup("markdown", `![](${PNG_URL})`), /on page 1 has no description.*!\[description\]/],
      [() => markup("html", `<p>A</p><img src="${PNG_URL}">`), /has no description/],
      [() => print(ACCESSIBLE, (painter) => painter.drawImage(BOX, picture)), /beginTag\("Figure"/],
      [() => bytesOf(onePage(words("Untagged")), ACCESSIBLE), /has no tags/],
      [() => markup("text", "A", { ...ACCESSIBLE, textAsOutlines: true }), /Leave out textAsOutlines/],
      [() => markup("text", "A\fB", { ...ACCESSIBLE, pageOrder: "last-page-first" }), /order of reading/],
    ]
  ) await assert.rejects(job, { code: "does-not-conform", message });
});
