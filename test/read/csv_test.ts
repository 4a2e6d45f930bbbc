import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { looksLikeTable } from "../../src/read/csv/dialect.ts";
import { readRecords } from "../../src/read/csv/records.ts";
import { findHead } from "../../src/read/csv/head.ts";
import { cellsOf, print } from "./table-support.ts";

const CLEAN = "code,name,price\n007,Zoë,1.50\n008,Bo,12.00\n009,Al,1e3\n";
const numbered = (count) => Array.from({ length: count }, (_, at) => `${at},item${at},${at}.5\n`).join("");

Deno.test("cells print as typed, with the page's number", async () => {
  assert.deepEqual((await print(CLEAN)).pages[0].sort(), [...CLEAN.trim().split(/[,\n]/), "Page 1 of 1"].sort());
});

Deno.test("the ways that people save a CSV give the same pages", async () => {
  const variants = [
    ...[";", "\t"].map((delimiter) => CLEAN.replaceAll(",", delimiter)),
    ...["\r\n", "\r", "\n\n", ",,\n", "\n,,\n"].map((end) => CLEAN.replaceAll("\n", end)),
    `sep=|\r\n${CLEAN.replaceAll(",", "|")}`,
    CLEAN.replace(/[^,\n]+/g, '"$&"'),
    CLEAN.replace(/,([^,\n]+)/g, ', "$1"'),
    CLEAN.normalize("NFD"),
    CLEAN.replace("Bo", "Bo\0"),
    CLEAN.trim(),
    `\ufeff${CLEAN}`,
    Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
    Buffer.from(CLEAN, "latin1"),
  ];
  const expected = await cellsOf(CLEAN);
  for (const variant of variants) assert.deepEqual(await cellsOf(variant), expected, String(variant));
  assert.deepEqual(await cellsOf(CLEAN.replace("Bo", "\x1b[32mBo\x1b[0m"), { inputType: "table" }), expected);
});

Deno.test("the header repeats, a title does not, and data gets no header", async () => {
  const pages = await cellsOf(`Stock list\n\nid,name,price\n${numbered(6)}`, { rowsPerPage: 2 });
  assert.deepEqual(pages.map((page) => page.includes("price")), [true, true, true]);
  assert.deepEqual(pages.map((page) => page.includes("Stock list")), [true, false, false]);
  const bare = await cellsOf(numbered(6), { rowsPerPage: 2 });
  assert.deepEqual(bare.map((page) => page.includes("item0")), [true, false, false]);
  assert.equal(findHead([["Who", "", "Sums", ""], ["id", "name", "net", "tax"], ["1", "Al", "2", "3"]]).headerRows, 2);
  assert.equal(findHead([["", "2023", "2024"], ["North", "5", "7"], ["South", "6", "8"]]).headerRows, 1);
});

Deno.test("an unclosed quote names its line", async () => {
  for (const rest of ["3,z\n", '3,"z"\n']) {
    const job = print(`a,b\n1,"x\ny"\n2,"open\n${rest}`, { inputType: "table" });
    await assert.rejects(job, { code: "invalid-table", message: /line 4/ });
  }
});

Deno.test("records are the same wherever the pieces end", async () => {
  const cell = fc.string({ unit: fc.constantFrom("a", ",", '"', "\n", " "), maxLength: 4 });
  const tables = fc.array(fc.array(cell, { minLength: 2, maxLength: 3 }), { minLength: 1, maxLength: 5 });
  const property = fc.asyncProperty(tables, fc.integer({ min: 1, max: 9 }), async (rows, size) => {
    const text = rows.map((row) => row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(",")).join("\r\n");
    const pieces = ReadableStream.from(text.match(new RegExp(`.{1,${size}}`, "gs")));
    assert.deepEqual((await Array.fromAsync(readRecords(pieces, "", ","))).flat(), rows);
  });
  await fc.assert(property, { seed: 1 });
});

Deno.test("prose, source code and logs stay text", async () => {
  const texts = [
    "Dear Ann, hello\nWell, it rained\nSo, we stayed in\nYours, Bo\n",
    "int a = 1;\nint b = 2;\nint c = 3;\n",
    "move(1, 2, 3)\nmove(4, 5, 6)\nmove(7, 8, 9)\n",
    "\tone\n\ttwo\n\tthree\n",
    "2024-01-01 10:00:00,123 INFO started\n2024-01-01 10:00:01,456 WARN slow\n2024-01-01 10:00:02,789 INFO done\n",
  ];
  for (const text of texts) assert.equal(looksLikeTable(text), false, text);
  assert.equal((await cellsOf(CLEAN, { inputType: "text" }))[0][0], "code,name,price");
});
