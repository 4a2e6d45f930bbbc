// What was locked stays locked.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Picture, printFiles, printPictures } from "platen";
import { inFolder } from "../support/folder.ts";
import { runTool, testWith } from "../support/tools.ts";
import { manyPages, onePage, readWith, words } from "./support.ts";

const TOOLS = ["qpdf", "pdftotext", "pdfimages"];
const OPEN = onePage(words("Open"));
const PAYSLIP = onePage(words("Payslip"), {
  page:
    "/Annots[<</Subtype/Text/Rect[0 0 9 9]/Contents(Raise \\(soon\\))>><</Subtype/Link/Rect[0 0 9 9]/A<</S/URI/URI(https://example.com/pay)>>>>]",
});

function locked(user: string, ...more: string[]): Promise<Uint8Array> {
  return lock(PAYSLIP, user, ...more);
}

function lock(pdf: Uint8Array, user: string, ...more: string[]): Promise<Uint8Array> {
  return inFolder(async (folder) => {
    await Deno.writeFile(`${folder}/in.pdf`, pdf);
    return await runTool("qpdf", [
      "--encrypt",
      user,
      "owner",
      "128",
      "--use-aes=y",
      ...more,
      "--",
      `${folder}/in.pdf`,
      "-",
    ]);
  });
}

const lockOf = (pdf, password) => readWith(pdf, "qpdf", `--password=${password}`, "--check", "%");
const textOf = async (pdf, password) => (await readWith(pdf, "pdftotext", "-upw", password, "%", "-")).trim();

testWith(TOOLS, "a PDF made from a locked one has its password, in AES-256, on every string and stream", async () => {
  const source = await locked("secret");
  for (const options of [{}, { colorMode: "gray" }, { format: "raster-pdf", resolution: 36 }]) {
    const { bytes } = await printFiles([OPEN, source], {
      format: "pdf",
      password: "secret",
      title: "Wages",
      ...options,
    });
    await assert.rejects(lockOf(bytes, ""), /invalid password/);
    assert.match(await lockOf(bytes, "secret"), /R = 6[^]*AESv3[^]*No syntax or stream encoding errors/);
    const raw = Buffer.from(bytes).toString("latin1");
    for (const text of ["example.com", Buffer.from("Raise").toString("hex"), "005700610067"]) {
      assert.ok(!raw.includes(text));
    }
    const all = await readWith(bytes, "qpdf", "--password=secret", "--json=2", "%");
    assert.match(all, /u:Wages/);
    if (options.format) continue;
    assert.match(await textOf(bytes, "secret"), /Open\s+Payslip/);
    assert.match(all, /u:https:\/\/example.com\/pay/);
  }
});

testWith(TOOLS, "outputPassword gives another password, or none", async () => {
  const source = await locked("secret");
  const other = await printFiles(source, { format: "pdf", password: "secret", outputPassword: "größer 5€" });
  await assert.rejects(lockOf(other.bytes, "secret"), /invalid password/);
  assert.equal((await printFiles(other.bytes, { format: "png", resolution: 9, password: "größer 5€" })).pages, 1);
  await lockOf(other.bytes, "größer 5€");
  const open = await printFiles(source, { format: "pdf", password: "secret", outputPassword: false });
  assert.match(await lockOf(open.bytes, ""), /not encrypted/);
});

testWith(TOOLS, "restrictions are kept, and only the owner's password lifts them", async () => {
  const restricted = await locked("", "--extract=n");
  const { bytes } = await printFiles([OPEN, restricted], { format: "pdf" });
  assert.match(await lockOf(bytes, ""), /extract for any purpose: not allowed[^]*print high resolution: allowed/);
  assert.doesNotMatch(await lockOf(bytes, ""), /is owner password/);
  const both = await locked("secret", "--extract=n");
  const asUser = await printFiles(both, { format: "pdf", password: "secret" });
  assert.doesNotMatch(await lockOf(asUser.bytes, "secret"), /is owner password/);
  const asOwner = await printFiles(both, { format: "pdf", password: "owner" });
  assert.match(await lockOf(asOwner.bytes, "owner"), /is owner password/);
});

testWith(TOOLS, "pictures of a locked PDF lock the output, or fail where it is too late or not allowed", async () => {
  const source = await locked("secret");
  const picture = await Picture.load(source, { password: "secret" });
  const { bytes } = await printPictures([picture]);
  await assert.rejects(lockOf(bytes, ""), /invalid password/);
  assert.equal(await textOf(bytes, "secret"), "Payslip");
  await assert.rejects(printPictures([await Picture.load(OPEN), picture]), {
    code: "invalid-option",
    message: /is locked.*outputPassword/,
  });
  for (const pdfVersion of ["a-1b", "1.4"]) {
    await assert.rejects(printPictures([picture], { pdfVersion }), {
      code: "invalid-option",
      message: /outputPassword: false/,
    });
    await printPictures([picture], { pdfVersion, outputPassword: false });
  }
});

testWith(TOOLS, "a stored job or picture holds a locked PDF locked", async () => {
  const source = await lock(manyPages([{ content: words("Payslip") }, { content: words("Other") }]), "secret");
  const job = await printFiles(source, { format: "platen", password: "secret", pages: "1" });
  for (const stored of [job.bytes, (await Picture.load(source, { password: "secret", page: 1 })).toBytes()]) {
    await assert.rejects(printFiles(stored, { format: "png" }), { code: "wrong-password" });
    const { bytes } = await printPictures(Picture.loadPages(stored, { password: "secret" }));
    await assert.rejects(lockOf(bytes, ""), /invalid password/);
    assert.equal(await textOf(bytes, "secret"), "Payslip");
  }
  await assert.rejects(printFiles(OPEN, { format: "platen", outputPassword: "secret" }), /cannot be locked/);
});
