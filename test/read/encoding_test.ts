// Bytes become the right letters, in every reader.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { writeFileSync } from "node:fs";
import { createMultibyteEncoder } from "@exodus/bytes/multi-byte.js";
import { createSinglebyteEncoder } from "@exodus/bytes/single-byte.js";
import { printFiles } from "platen";
import { readText } from "../../src/read/encoding.ts";
import { decodeText } from "../../src/host/decode.ts";
import { openInput, PIECE_BYTES } from "../../src/host/input-file.ts";
import { inFolder } from "../support/folder.ts";
import { cellsOf, print } from "./table-support.ts";

const CZECH = ["Jméno", "Město", "Jiří Dvořák", "Plzeň", "Věra Růžičková", "Děčín"];
const SAMPLES = {
  "windows-1250": CZECH,
  "iso-8859-2": ["Imię", "Miejscowość", "Małgorzata Wąsik", "Łódź", "Stanisław Śliwiński", "Częstochowa"],
  "windows-1251": ["Имя", "Город", "Иван Петров", "Москва", "Анна Смирнова", "Казань"],
  "windows-1252": ["Größe", "Straße", "Jürgen Müller", "Köln", "café", "5 €"],
  "windows-1253": ["Όνομα", "Πόλη", "Γιώργος Παπαδόπουλος", "Αθήνα", "Μαρία", "Θεσσαλονίκη"],
  "windows-1254": ["Adı", "Şehir", "Çağla Yılmaz", "İstanbul", "Barış Doğan", "Muğla"],
  "shift_jis": ["品名", "産地", "りんご", "青森県", "みかん", "愛媛県"],
  "gbk": ["姓名", "城市", "王小明", "北京市", "张伟", "上海市"],
  "euc-kr": ["이름", "도시", "김민수", "서울특별시", "이영희", "부산광역시"],
};

function encode(text, encoding) {
  return (/^(windows|iso-8859)/.test(encoding) ? createSinglebyteEncoder : createMultibyteEncoder)(encoding)(text);
}

async function textOf(input) {
  const file = await openInput(input);
  let text = "";
  for await (const piece of await readText(file, { warn: assert.fail })) text += piece;
  await file.close();
  return text;
}

Deno.test("a short table in a legacy encoding has the right letters, and no warning", async () => {
  for (const [encoding, cells] of Object.entries(SAMPLES)) {
    const csv = cells.map((cell, index) => cell + (index % 2 ? "\r\n" : ";")).join("");
    assert.equal(await textOf(encode(csv, encoding)), csv, encoding);
  }
  const csv = CZECH.map((cell, index) => cell + (index % 2 ? "\n" : ";")).join("");
  const { pages, warnings } = await print(encode(csv, "windows-1250"), { inputType: "table" });
  assert.deepEqual([pages[0].slice(0, 6), warnings], [CZECH, []]);
  assert.equal(await textOf(encode("名前はまだ無い。", "iso-2022-jp")), "名前はまだ無い。");
});

Deno.test("the encoding is found wherever its letters stand, in a file or a stream", () =>
  inFolder(async (folder) => {
    const filler = "plain words\n".repeat(PIECE_BYTES / 8);
    const words = CZECH.join("\n");
    const japanese = SAMPLES.shift_jis.join("");
    const cases = [
      [filler + words, "windows-1250"],
      // The first piece alone would pass for Western.
      [`Jméno\n${filler}${filler}${words}`, "windows-1250"],
      // A character lies across two pieces.
      [filler.slice(0, PIECE_BYTES - 1) + japanese, "shift_jis"],
      [filler.slice(0, PIECE_BYTES - 1) + japanese, "utf-8"],
      [`${japanese}\n`.repeat(PIECE_BYTES / 16), "utf-8"],
    ];
    for (const [text, encoding] of cases) {
      const bytes = encoding === "utf-8" ? Buffer.from(text) : encode(text, encoding);
      writeFileSync(`${folder}/a.txt`, bytes);
      for (const input of [`${folder}/a.txt`, new Blob([bytes]).stream()]) {
        assert.ok(await textOf(input) === text, `${encoding}: ${text.slice(0, 8)}`);
      }
    }
  }));

Deno.test("Markdown, code, HTML and style sheets are decoded as text is, and a declaration wins", () =>
  inFolder(async (folder) => {
    const words = CZECH.join(" ");
    const printed = async (name, text, encoding = "windows-1250") => {
      writeFileSync(`${folder}/${name}`, encode(text, encoding));
      return (await print(new URL(`file://${folder}/${name}`))).pages.flat().join("").trim();
    };
    for (const name of ["a.md", "a.py", "a.html"]) assert.equal(await printed(name, words), words, name);
    assert.equal(await printed("b.html", '<meta charset="windows-1250">Jiří'), "Jiří");
    assert.equal(await printed("c.html", '<!-- <meta charset="koi8-r"> -->Größe', "windows-1252"), "Größe");
    writeFileSync(`${folder}/a.css`, encode(`p::before { content: "${words}" }`, "windows-1250"));
    assert.equal(await printed("d.html", '<link rel="stylesheet" href="a.css"><p>!'), `${words}!`);
  }));

Deno.test("British prices keep their pound signs", async () => {
  const prices = encode("Item,Price\nTea,£5.00\nCake,£3.20\n", "windows-1252");
  assert.deepEqual(await cellsOf(prices), [["Item", "Price", "Tea", "£5.00", "Cake", "£3.20"]]);
  for (const text of ["It’s £3", "Café £3.20", "© 2020 Acme", "¥500", "± 3", "¼ inch"]) {
    assert.deepEqual(await cellsOf(encode(text, "windows-1252")), [[text]]);
  }
});

Deno.test("a unit or a lone name is read rightly, in an input and in a template or a style sheet", async () => {
  const cases = {
    "windows-1252": ["Water,12 m³\n", "12cm³", "5 µm", "Revenue,£m", "£bn", "GB£", "£{price}", "José", "Müller,3 m³"],
    "windows-1250": ["Michał", "12 zł", "Łukasz", "młody"],
  };
  for (const [encoding, texts] of Object.entries(cases)) {
    for (const text of texts) {
      assert.equal(await textOf(encode(text, encoding)), text);
      assert.equal(decodeText(encode(text, encoding)), text);
    }
  }
  assert.equal(decodeText(Buffer.from("Jiří é").subarray(0, -1)), "Jiří \ufffd");
});

Deno.test("a given encoding wins over the detector, and a byte order mark over both", async () => {
  assert.deepEqual(await cellsOf(encode("Jiří", "windows-1250"), { encoding: "cp1250" }), [["Jiří"]]);
  assert.deepEqual(await cellsOf(Buffer.from("\ufeffJiří"), { encoding: "cp1250" }), [["Jiří"]]);
  const bare = Buffer.from("Jiří Dvořák\n", "utf16le");
  await assert.rejects(printFiles(bare), { code: "unsupported-input", message: /--encoding utf-16le/ });
  assert.deepEqual(await cellsOf(bare, { encoding: "utf-16le" }), [["Jiří Dvořák"]]);
  await assert.rejects(printFiles(bare, { encoding: "klingon" }), { code: "invalid-option" });
  const { warnings } = await printFiles(encode("Jiří", "windows-1250"), { encoding: "utf-8" });
  assert.deepEqual(warnings.map(({ code }) => code), ["wrong-encoding"]);
});
