import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { printFiles } from "platen";
import { objectsOf, onePage, readWith, words } from "../pdf/support.ts";
import { platen } from "../support/cli.ts";
import { inFolder } from "../support/folder.ts";
import { testWith } from "../support/tools.ts";
import { print } from "./vector-support.ts";

const EN_16931 = "urn:cen.eu:en16931:2017";
const LETTER = onePage(words("Invoice"));
const invoice = (guideline, root = "CrossIndustryInvoice") =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<r:${root} xmlns:r="urn:r" xmlns:a="urn:a"><r:ExchangedDocumentContext>` +
  `<a:GuidelineSpecifiedDocumentContextParameter><a:ID>${guideline}</a:ID>` +
  `</a:GuidelineSpecifiedDocumentContextParameter></r:ExchangedDocumentContext><a:Name>Müller €</a:Name></r:${root}>`;
const write = async (options, input = LETTER) => (await printFiles(input, { format: "pdf", ...options })).bytes;
const attachment = (pdf, name) => readWith(pdf, "qpdf", `--show-attachment=${name}`, "%");

/** The names and relationships of the files that the catalog calls its own. */
async function associatedIn(pdf) {
  const { catalog, follow } = await objectsOf(pdf);
  return follow(catalog["/AF"]).map(follow).map((file) => [file["/UF"].slice(2), file["/AFRelationship"]]);
}

testWith(["qpdf"], "attachments come back whole from painted pages, documents and PDFs", async () => {
  const text = "Port,Tonnes\r\nÆrø,12\r\n";
  const attachments = [
    { name: "z) (ü.csv", bytes: Buffer.from(text), relationship: "data" },
    { name: "empty", bytes: new Uint8Array() },
  ];
  for (
    const pdf of [
      await print({ format: "pdf", attachments }, () => {}),
      await write({ attachments, inputType: "markdown" }, Buffer.from("# Title")),
      await write({ attachments }),
      await write({ attachments, nUp: 2, pdfVersion: "a-3b" }),
    ]
  ) {
    assert.deepEqual([await attachment(pdf, "z) (ü.csv"), await attachment(pdf, "empty")], [text, ""]);
    assert.deepEqual((await associatedIn(pdf)).sort(), [["empty", "/Unspecified"], ["z) (ü.csv", "/Data"]]);
  }
});

testWith(["qpdf", "pdfinfo"], "an e-invoice has the name, relationship and metadata of its profile", async () => {
  for (
    const [xml, name, relationship, level, space] of [
      [invoice("urn:factur-x.eu:1p0:minimum"), "factur-x.xml", "/Data", "MINIMUM", "factur-x"],
      [invoice("urn:factur-x.eu:1p0:basicwl"), "factur-x.xml", "/Data", "BASIC WL", "factur-x"],
      [invoice(`${EN_16931}#compliant#urn:factur-x.eu:1p0:basic`), "factur-x.xml", "/Alternative", "BASIC", "factur-x"],
      [invoice(EN_16931), "factur-x.xml", "/Alternative", "EN 16931", "factur-x"],
      [
        invoice(`${EN_16931}#conformant#urn:zugferd.de:2p0:extended`),
        "zugferd-invoice.xml",
        "/Alternative",
        "EXTENDED",
        "zugferd",
      ],
      [
        invoice(`${EN_16931}#compliant#urn:xeinkauf.de:kosit:xrechnung_3.0`),
        "xrechnung.xml",
        "/Alternative",
        "XRECHNUNG",
        "factur-x",
      ],
      [
        invoice("urn:ferd:CrossIndustryDocument:invoice:1p0:comfort", "CrossIndustryDocument"),
        "ZUGFeRD-invoice.xml",
        "/Alternative",
        "COMFORT",
        "ferd",
      ],
    ]
  ) {
    const pdf = await write({ eInvoice: xml });
    assert.deepEqual([await associatedIn(pdf), await attachment(pdf, name)], [[[name, relationship]], xml]);
    const metadata = await readWith(pdf, "pdfinfo", "-meta", "%");
    for (const part of [`ConformanceLevel>${level}<`, `DocumentFileName>${name}<`, `"urn:${space}:pdfa:`]) {
      assert.ok(metadata.includes(part), part);
    }
    assert.match(metadata, /pdfaid:part\W+3/);
  }
});

testWith(
  ["qpdf"],
  "an e-invoice's file is attached byte for byte, however it was saved",
  () =>
    inFolder(async (folder) => {
      const xml = invoice(`\r\n  ${EN_16931}\r\n`);
      const wide = Buffer.from(`\ufeff${xml.replace("UTF-8", "UTF-16")}`, "utf16le");
      const latin = Buffer.from(xml.replace("UTF-8", "ISO-8859-1").replace("€", ""), "latin1");
      await Deno.writeFile(`${folder}/in.pdf`, LETTER);
      for (const bytes of [Buffer.from(`\ufeff${xml}`), wide, latin]) {
        await Deno.writeFile(`${folder}/in.xml`, bytes);
        const args = ["render", "in.pdf", "--e-invoice", "in.xml", "--attach", "in.pdf", "-o", "out.pdf"];
        assert.equal((await platen(args, { cwd: folder })).status, 0);
        for (const [name, expected] of [["factur-x.xml", bytes], ["in.pdf", LETTER]]) {
          const args = [`--show-attachment=${name}`, `${folder}/out.pdf`];
          assert.deepEqual((await new Deno.Command("qpdf", { args }).output()).stdout, new Uint8Array(expected));
        }
      }
    }),
);

testWith(["qpdf", "pdfinfo"], "an e-invoice stays one when it is stamped or archived again", async () => {
  const original = await write({ eInvoice: invoice(EN_16931) });
  for (const options of [{ watermark: "Paid" }, { pdfVersion: "a-3b" }]) {
    const pdf = await write(options, original);
    assert.deepEqual(await associatedIn(pdf), [["factur-x.xml", "/Alternative"]]);
    assert.match(await readWith(pdf, "pdfinfo", "-meta", "%"), /ConformanceLevel\W+EN 16931/);
  }
  await assert.rejects(write({ pdfVersion: "a-2b" }, original), { code: "does-not-conform", message: /a-3b/ });
});

testWith(["qpdf"], "a new e-invoice takes the place of the one that a PDF had", async () => {
  const xml = invoice("urn:factur-x.eu:1p0:minimum");
  const pdf = await write({ eInvoice: xml }, await write({ eInvoice: invoice(EN_16931) }));
  assert.deepEqual([await associatedIn(pdf), await attachment(pdf, "factur-x.xml")], [
    [["factur-x.xml", "/Data"]],
    xml,
  ]);
});

Deno.test("what cannot be attached is an error, and no file is left", () =>
  inFolder(async (folder) => {
    const file = (name) => ({ name, bytes: new Uint8Array(1) });
    const output = `${folder}/out.pdf`;
    for (
      const [options, code, message] of [
        [{ eInvoice: invoice(EN_16931).slice(0, -9) }, "invalid-e-invoice", /not well-formed/],
        [{ eInvoice: invoice(EN_16931, "Invoice") }, "invalid-e-invoice", /UBL/],
        [{ eInvoice: invoice("urn:mine") }, "invalid-e-invoice", /unknown profile "urn:mine"/],
        [{ eInvoice: invoice(EN_16931), pdfVersion: "1.7" }, "invalid-option", /PDF\/A-3b/],
        [{ eInvoice: invoice(EN_16931), attachments: [file("factur-x.xml")] }, "invalid-option", /Two attachments/],
        [{ attachments: [file("../a")] }, "invalid-option", /no folder/],
        [{ attachments: [file("a")], pdfVersion: "a-2b" }, "invalid-option", /a-3b/],
        [{ attachments: [file("a")], format: "ps" }, "invalid-option", /cannot hold files/],
        [{ attachments: [`${folder}/missing`] }, "unreadable-file", /missing/],
      ]
    ) {
      await assert.rejects(printFiles(LETTER, { output, ...options }), { code, message });
      assert.ok(!existsSync(output));
    }
  }));
