import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { Image, PlatenError, printFiles } from "platen";
import { withoutMetadata } from "../../src/image/metadata.ts";
import { loadSharp } from "../../src/host/sharp.ts";

const sharp = await loadSharp();
const FORMATS = ["jpeg", "png", "webp", "tiff", "gif", "avif"];
const SECRET = /Ann Lee|Harbour Road|MOTION-PHOTO|A-COMMENT/;
const XMP = '<x:xmpmeta xmlns:x="adobe:ns:meta/"><place>4 Harbour Road</place></x:xmpmeta>';

/** A photo that is stored on its side, with its owner, its place and a clip after it. */
async function photo(format, options = {}) {
  const pixels = Uint8Array.from({ length: 48 * 32 * 3 }, (_, at) => (at * 7 + (at >> 6) * 13) % 256);
  const made = await sharp(pixels, { raw: { width: 48, height: 32, channels: 3 } })
    .withMetadata({ orientation: 6, density: 300 }).withExifMerge({ IFD0: { Artist: "Ann Lee" } }).withXmp(XMP)
    .toFormat(format, options).toBuffer();
  const at = format === "gif" ? made.lastIndexOf(Buffer.of(0x21, 0xf9, 4)) : 2;
  const comment = { jpeg: "\xff\xfe\0\x0bA-COMMENT", gif: "\x21\xfe\x09A-COMMENT\0" }[format] ?? "";
  const parts = [made.subarray(0, at), Buffer.from(comment, "latin1"), made.subarray(at)];
  return new Uint8Array(Buffer.concat([...parts, Buffer.from("\0\0\0\x14mpvdMOTION-PHOTO")]));
}

/** With the data URIs of an SVG, and the ASCII85 of PostScript, decoded beside it. */
function readable(bytes) {
  const text = Buffer.from(bytes).toString("latin1");
  const uris = Array.from(text.matchAll(/base64,([^"]+)/g), ([, data]) => Buffer.from(data, "base64"));
  const blocks = Array.from(text.matchAll(/\n((?:[!-uz]+\n)*[!-uz]*\n?)~>/g), ([, data]) => {
    const groups = data.replace(/\s/g, "").replaceAll("z", "!!!!!").match(/.{5}/g) ?? [];
    const words = groups.map((group) => [...group].reduce((sum, digit) => sum * 85 + digit.charCodeAt(0) - 33, 0));
    return Buffer.from(Uint32Array.from(words).buffer).swap32();
  });
  return [text, ...[...uris, ...blocks].map((part) => part.toString("latin1"))].join("");
}

Deno.test("no output has an image's metadata", async () => {
  for (const kind of FORMATS) {
    const bytes = await photo(kind);
    assert.match(readable(bytes), SECRET, kind);
    for (const format of ["pdf", "ps", "svg", "platen"]) {
      const output = readable((await printFiles(bytes, { format })).bytes);
      assert.doesNotMatch(output, SECRET, `${kind} in ${format}`);
      if (kind === "jpeg") assert.match(output, /\xff\xd8\xff/, `the JPEG is found in ${format}`);
    }
  }
});

Deno.test("a stored image keeps its pixels, orientation and resolution", async () => {
  for (const [kind, options] of [...FORMATS.map((kind) => [kind]), ["jpeg", { progressive: true }]]) {
    const bytes = await photo(kind, options);
    const expected = await sharp(bytes).raw().toBuffer();
    assert.deepEqual(await sharp(withoutMetadata(bytes), { failOn: "warning" }).raw().toBuffer(), expected, kind);
    const direct = await printFiles(bytes, { format: "png", resolution: 30 });
    const stored = await printFiles(bytes, { format: "platen" });
    const again = await printFiles(stored.bytes, { format: "png", resolution: 30 });
    assert.deepEqual(again.bytes, direct.bytes, kind);
  }
  for (const kind of ["jpeg", "png"]) {
    const { width, height, resolution } = await Image.load(withoutMetadata(await photo(kind)));
    assert.deepEqual({ width, height, resolution }, { width: 32, height: 48, resolution: { x: 300, y: 300 } }, kind);
  }
});

Deno.test("a damaged image loses its metadata or is refused, and never breaks the cutting", async () => {
  const photos = await Promise.all(FORMATS.map((kind) => photo(kind)));
  const changes = fc.array(fc.tuple(fc.nat(600), fc.nat(255)), { maxLength: 6 });
  fc.assert(
    fc.property(fc.constantFrom(...photos), changes, fc.nat(6000), (whole, changed, length) => {
      const bytes = whole.slice(0, 24 + length);
      for (const [at, value] of changed) bytes[16 + at] = value;
      try {
        assert.ok(withoutMetadata(bytes).length <= 2 * bytes.length + 400);
      } catch (error) {
        if (!(error instanceof PlatenError)) throw error;
      }
    }),
    { seed: 1, numRuns: 1500 },
  );
});
