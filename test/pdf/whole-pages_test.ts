// What a PDF's page keeps when it is copied whole, and that nothing of the other pages comes with it.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { printFiles } from "platen";
import { inFolder } from "../support/folder.ts";
import { testWith } from "../support/tools.ts";
import {
  draw,
  everythingIn,
  form,
  manyPages,
  objectsOf,
  onePage,
  readWith,
  stream,
  words,
  wordsIn,
} from "./support.ts";

const TOOLS = ["qpdf", "pdfinfo", "pdfdetach", "pdftotext", "mutool"];
const copy = (pdf, options = {}) => printFiles(pdf, { format: "pdf", ...options });
const losses = ({ warnings }) =>
  warnings.map(({ code, message }) => code === "lost-pdf-feature" ? message : code).join("\n");
const fieldsOf = async (pdf) =>
  JSON.parse(await readWith(pdf, "qpdf", "--json=2", "--json-key=acroform", "%")).acroform.fields
    .map(({ fullname, value, pageposfrom1 }) => `${pageposfrom1} ${fullname}=${value.slice(2)}`);
const xmp = (properties) =>
  stream(
    '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">' +
      '<rdf:Description rdf:about="" xmlns:id="http://www.aiim.org/pdfa/ns/id/" id:part="3" id:conformance="B" ' +
      'xmlns:fx="urn:factur-x:pdfa:CrossIndustryDocument:invoice:1p0#" xmlns:xmp="http://ns.adobe.com/xap/1.0/">' +
      `${properties}</rdf:Description></rdf:RDF></x:xmpmeta>`,
    "/Type/Metadata/Subtype/XML",
  );

/** Two tagged pages. All that belongs to the second says "second". */
const REPORT = manyPages([
  {
    content: `/H1<</MCID 0>>BDC ${words("Invoice")} EMC`,
    page: "/StructParents 0/Annots[7 0 R 8 0 R 19 0 R]/TrimBox[10 10 290 190]/BleedBox[5 5 295 195]",
  },
  { content: `/P<</MCID 0>>BDC ${words("second")} EMC /X Do`, page: "/StructParents 1/Annots[9 0 R 20 0 R]" },
], {
  resources: "/XObject<</X 21 0 R>>",
  trailer: "/Info<</Title(Invoice 41)/Author(East Quay)>>",
  catalog:
    "/AcroForm<</Fields[10 0 R]/DA(/F 12 Tf)/DR<</Font<</F<</Subtype/Type1/BaseFont/Helvetica>>>>/XObject<</X 21 0 R>>>>>>/Lang(de-CH)/Metadata 17 0 R" +
    "/Names<</EmbeddedFiles<</Names[(factur-x.xml)11 0 R(z)22 0 R]>>>>/AF[11 0 R]/StructTreeRoot 13 0 R" +
    "/PageLabels<</Nums[0<</S/r/St 4>>1<</P(second)>>]>>/Outlines<</First<</Title(second)/Dest[5 0 R/Fit]>>>>" +
    "/OutputIntents[<</S/GTS_PDFA1/OutputConditionIdentifier(Press)/DestOutputProfile 18 0 R>>]",
  objects: [
    "<</Subtype/Widget/Parent 10 0 R/T(name)/V(Ann)/F 4/Rect[100 20 200 40]/P 3 0 R/AP<</N 23 0 R>>>>",
    "<</Subtype/Highlight/F 4/Rect[20 90 90 120]/QuadPoints[20 120 90 120 20 90 90 90]/Contents(Check it)/IRT 20 0 R>>",
    "<</Subtype/Widget/Parent 10 0 R/T(pay)/V(second)/F 4/Rect[100 20 200 40]/P 5 0 R/AP<</N 21 0 R>>>>",
    "<</FT/Tx/T(buyer)/Kids[7 0 R 9 0 R]>>",
    "<</Type/Filespec/F(factur-x.xml)/UF(factur-x.xml)/AFRelationship/Alternative/EF<</F 12 0 R>>>>",
    stream("<invoice/>", "/Type/EmbeddedFile"),
    "<</Type/StructTreeRoot/K 14 0 R/RoleMap<</Heading/H1>>>>",
    "<</S/Document/T(Invoice and second)/K[15 0 R 16 0 R]>>",
    "<</S/Heading/Pg 3 0 R/P 14 0 R/K 0>>",
    "<</S/P/Pg 5 0 R/P 14 0 R/ActualText(second)/K 0>>",
    xmp("<fx:DocumentFileName>factur-x.xml</fx:DocumentFileName><xmp:Thumbnails>second</xmp:Thumbnails>"),
    stream("a profile", "/N 3"),
    "<</Subtype/Link/Rect[0 0 9 9]/Dest[5 0 R/Fit]>>",
    "<</Subtype/FileAttachment/Rect[0 0 9 9]/FS 22 0 R/Contents(second)/P 5 0 R>>",
    form(words("second", 20)),
    "<</Type/Filespec/F(second.txt)/EF<</F 24 0 R>>>>",
    form(words("Ann", 20)),
    stream("second", "/Type/EmbeddedFile"),
  ],
});

testWith(TOOLS, "a range with a footer keeps all that its page has, and nothing of the other", async () => {
  const { bytes } = await copy(REPORT, { pages: "1", footer: "Page {page}", strict: true });
  await readWith(bytes, "qpdf", "--check", "%");
  assert.doesNotMatch(await everythingIn(bytes), /second/);
  assert.match(await everythingIn((await copy(REPORT)).bytes), /second/);
  assert.deepEqual(await fieldsOf(bytes), ["1 buyer.name=Ann"]);
  assert.match(await readWith(bytes, "pdfdetach", "-list", "%"), /^1 embedded files\n1: factur-x.xml/);
  assert.match(await readWith(bytes, "pdfinfo", "-struct-text", "%"), /^Document\n +H1 \(block\)\n +"Invoice"\n$/);
  assert.match(await readWith(bytes, "pdfinfo", "%"), /Title: +Invoice 41\nAuthor: +East Quay/);
  assert.match(await readWith(bytes, "pdfinfo", "-meta", "%"), /<id:part>3<[^]*<fx:DocumentFileName>factur-x.xml</);
  const { catalog, pages: [page], follow } = await objectsOf(bytes);
  assert.equal(follow(follow(catalog["/AF"])[0])["/AFRelationship"], "/Alternative");
  assert.equal(catalog["/Lang"], "u:de-CH");
  assert.deepEqual(catalog["/PageLabels"]["/Nums"], [0, { "/S": "/r", "/St": 4 }]);
  assert.equal(catalog["/OutputIntents"][0]["/OutputConditionIdentifier"], "u:Press");
  assert.ok(page["/TrimBox"] && page["/BleedBox"]);
  assert.deepEqual(follow(page["/Annots"]).map((item) => follow(item)["/Contents"]), [undefined, "u:Check it"]);
});

testWith(TOOLS, "a merge and copies keep fields, tags and attachments apart", async () => {
  const expected = ["1 buyer.name=Ann", "2 buyer.pay=second", "3 buyer_2.name=Ann", "4 buyer_2.pay=second"];
  const merged = (await copy([REPORT, REPORT])).bytes;
  for (const bytes of [merged, (await copy(REPORT, { copies: 2 })).bytes]) {
    await readWith(bytes, "qpdf", "--check", "%");
    assert.deepEqual(await fieldsOf(bytes), expected);
    assert.deepEqual(
      (await readWith(bytes, "pdfinfo", "-struct-text", "%")).match(/"\w+"/g).join(),
      '"Invoice","second","Invoice","second"',
    );
  }
  assert.match(await readWith(merged, "pdfdetach", "-list", "%"), /factur-x\.xml[^]*factur-x_2\.xml/);
});

testWith(TOOLS, "boxes, annotations and patterns follow a page that is shrunk or turned", async () => {
  const small = await objectsOf((await copy(REPORT, { pages: "1", pageSize: { width: 100, height: 150 } })).bytes);
  assert.deepEqual(small.pages[0]["/TrimBox"], [5, 5, 145, 95]);
  assert.deepEqual(small.follow(small.follow(small.pages[0]["/Annots"])[1])["/QuadPoints"], [
    10,
    60,
    45,
    60,
    10,
    45,
    45,
    45,
  ]);

  const pdf = onePage("/Pattern cs /P scn 0 100 300 100 re f", {
    page: "/Annots[<</Subtype/Stamp/F 4/Rect[0 0 100 50]/AP<</N 6 0 R>>>>]",
    resources: "/Pattern<</P 5 0 R>>",
    objects: [
      stream(
        "0 0 40 40 re f",
        "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 40 40]/XStep 80/YStep 80/Resources<<>>",
      ),
      form("1 0 0 rg 0 0 150 200 re f"),
    ],
  });
  for (const options of [{ rotate: 90 }, { rotate: 180 }, { rotate: 270 }, { pageSize: { width: 100, height: 150 } }]) {
    const { bytes } = await copy(pdf, options);
    const [drawn, copied] = [await draw(pdf, options), await draw(bytes)];
    const differing = drawn.data.filter((value, at) => Math.abs(value - copied.data[at]) > 128).length;
    assert.deepEqual([copied.width, differing], [drawn.width, 0], JSON.stringify(options));
    assert.match(await everythingIn(bytes), /\/Stamp/);
  }
});

testWith(TOOLS, "a letterhead adds only its ink, and does not take the page's place", async () => {
  const underlay = onePage(words("Letterhead", 160), { trailer: "/Info<</Author(Designer)>>" });
  const result = await copy(REPORT, { pages: "1", underlay });
  assert.deepEqual(await fieldsOf(result.bytes), ["1 buyer.name=Ann"]);
  assert.match(await readWith(result.bytes, "pdfinfo", "%"), /Author: +East Quay/);
  assert.ok((await wordsIn(result.bytes)).includes("Letterhead"));
  // Nothing says that the letterhead keeps to the standard.
  assert.match(losses(result), /^[^\n]*is PDF\/A, which the copy may not be[^\n]*$/);
  assert.doesNotMatch(await readWith(result.bytes, "pdfinfo", "-meta", "%"), /id:part/);
});

testWith(TOOLS, "what cannot last is named", async () => {
  const twoUp = await copy(REPORT, { nUp: 2 });
  for (const what of [/form fields/, /notes/, /tags/, /PDF\/A/]) assert.match(losses(twoUp), what);
  assert.match(await readWith(twoUp.bytes, "pdfdetach", "-list", "%"), /factur-x\.xml/);
  assert.ok((await wordsIn(twoUp.bytes)).includes("Ann"));
  const cropped = await copy(REPORT, { pages: "1", crop: { x: 0, y: 0, width: 300, height: 50 } });
  assert.match(losses(cropped), /attachments/);
  assert.doesNotMatch(await everythingIn(cropped.bytes), /<invoice|\(Ann\)/);

  const signed = await copy(onePage("", {
    page: "/Annots[5 0 R]",
    catalog: "/AcroForm<</Fields[5 0 R]/SigFlags 3>>",
    objects: [
      "<</Subtype/Widget/FT/Sig/T(s)/V<</ByteRange[0 1 2 3]>>/F 4/Rect[0 0 300 200]/AP<</N 6 0 R>>>>",
      form(words("Signed")),
    ],
  }));
  assert.match(losses(signed), /digital signature/);
  assert.deepEqual(await wordsIn(signed.bytes), ["Signed"]);
  assert.doesNotMatch(await everythingIn(signed.bytes), /ByteRange/);
});

testWith(TOOLS, "a printer gets the fields as ink, with no attachment and no warning", async () => {
  const { bytes, warnings } = await inFolder(async (folder) => {
    await Deno.writeTextFile(`${folder}/printer`, `#!/bin/sh\ncat > ${folder}/job\n`, { mode: 0o755 });
    const result = await copy(REPORT, { printProgram: `${folder}/printer`, pages: "1" });
    return { ...result, bytes: await Deno.readFile(`${folder}/job`) };
  });
  assert.deepEqual(warnings, []);
  assert.ok((await wordsIn(bytes)).includes("Ann"));
  assert.doesNotMatch(await everythingIn(bytes), /\/Widget|<invoice/);
});

Deno.test("the option annotations decides what prints from a copy", async () => {
  const stamp = (flags, x) => `<</Subtype/Stamp/F ${flags}/Rect[${x} 0 ${x + 50} 50]/AP<</N 5 0 R>>>>`;
  const pdf = onePage("", { page: `/Annots[${stamp(4, 0)}${stamp(0, 100)}]`, objects: [form("0 0 300 200 re f")] });
  for (const [annotations, expected] of Object.entries({ printable: [0, 255], all: [0, 0], none: [255, 255] })) {
    const { at } = await draw((await copy(pdf, { annotations, strict: true })).bytes);
    assert.deepEqual([at(20, 20)[0], at(120, 20)[0]], expected, annotations);
  }
});

testWith(TOOLS, "layers stay layers, and one that is only for the screen still does not print", async () => {
  const pdf = onePage(
    `/OC /A BDC ${words("Plan")} EMC /OC /B BDC 0 0 50 50 re f EMC /OC /C BDC ${words("Hidden")} EMC`,
    {
      resources: "/Properties<</A 5 0 R/B 6 0 R/C 7 0 R>>",
      catalog: "/OCProperties<</OCGs[5 0 R 6 0 R 7 0 R]/D<</OFF[7 0 R]>>>>",
      objects: [
        "<</Type/OCG/Name(Walls)>>",
        "<</Type/OCG/Name(Guides)/Usage<</Print<</PrintState/OFF>>>>>>",
        "<</Type/OCG/Name(Hidden)>>",
      ],
    },
  );
  const { bytes } = await copy(pdf);
  const { catalog, follow } = await objectsOf(bytes);
  assert.deepEqual(catalog["/OCProperties"]["/OCGs"].map((group) => follow(group)["/Name"]), ["u:Walls", "u:Guides"]);
  assert.deepEqual((await draw(bytes)).at(20, 20), [255, 255, 255]);
  assert.doesNotMatch(await everythingIn(bytes), /Hidden/);
});

testWith(TOOLS, "a field's value in any script is drawn from glyphs in the file", async () => {
  for (const value of ["Иван Образцов", "Łódź, Plzeň", "שלום", "مرحبا"]) {
    const hex = Buffer.from(`\ufeff${value}`, "utf16le").swap16().toString("hex");
    const pdf = onePage("", {
      page: "/Annots[5 0 R]",
      catalog: "/AcroForm<</Fields[5 0 R]/NeedAppearances true/DA(/Helv 20 Tf 0 g)>>",
      objects: [`<</Subtype/Widget/FT/Tx/T(name)/V<${hex}>/F 4/Rect[20 80 280 120]>>`],
    });
    const { bytes } = await copy(pdf, { strict: true });
    assert.equal((await readWith(bytes, "pdftotext", "%", "-")).replace(/[\u202a-\u202c]/g, "").trim(), value);
    assert.doesNotMatch(await everythingIn(bytes), /NeedAppearances|Helvetica/);
    assert.ok((await draw(pdf, { strict: true })).data.filter((level) => level < 128).length > 200, value);
  }
});

testWith(TOOLS, "only web, mail and telephone links are live, whatever their source", async () => {
  const live = ["https://example.com/a", "mailto:ann@example.com", "tel:+4412345"];
  const dead = ["file:///home/ann/local.txt", "\\\\local\\share", "local.html", "smb://local/share", "//local/share"];
  const urls = [...live, ...dead];
  const actions = [
    ...urls.map((url) => `/S/URI/URI(${url.replaceAll("\\", "\\\\")})/Next<</S/JavaScript/JS(local)>>`),
    "/S/Launch/F(local.exe)",
    "/S/GoToR/F(local.pdf)/D[0/Fit]",
    "/S/JavaScript/JS(local)",
  ];
  const links = actions.map((action) => `<</Subtype/Link/Rect[0 0 50 50]/A<<${action}>>>>`).join("");
  const button =
    "<</Subtype/Widget/FT/Btn/Ff 65536/T(b)/Rect[0 0 9 9]/A<</S/Launch/F(local)>>/AA<</D<</S/JavaScript/JS(local)>>>>>>";
  const pdf = onePage("", {
    page: `/Annots[${links}${button}<</Subtype/FileAttachment/Rect[0 0 9 9]/FS<</F(/local)>>>>]`,
    catalog: "/OpenAction<</S/JavaScript/JS(local)>>",
  });
  const html = new TextEncoder().encode(urls.map((url) => `<p><a href="${url}">Link</a>`).join(""));
  for (const [input, options] of [[pdf, {}], [pdf, { nUp: 2 }], [html, { inputType: "html" }]]) {
    const all = await everythingIn((await copy(input, options)).bytes);
    assert.deepEqual(Array.from(all.matchAll(/\/URI \((.*)\)/g), ([, url]) => url), live);
    assert.doesNotMatch(all, /local/);
  }
  const stored = await printFiles(html, { inputType: "html", format: "platen" });
  assert.doesNotMatch(Buffer.from(stored.bytes).toString("latin1"), /local/);
});
