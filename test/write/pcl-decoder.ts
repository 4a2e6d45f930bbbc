// Reads the rasters of a PCL 5 job. It follows HP's reference, and its test tries it on Ghostscript's output first.
import assert from "node:assert/strict";

export interface PclPage {
  /** The last value of each command, such as "&lA" for the paper. */
  readonly values: Record<string, number>;
  /** As they came, plane by plane. What a short row leaves out is zero. */
  readonly rows: Uint8Array[][];
  readonly colorSetup?: number[];
}

const [ESC, FORM_FEED] = [0x1b, 0x0c];

function unpackBits(data: Uint8Array): Uint8Array {
  const bytes = [];
  for (let at = 0; at < data.length;) {
    const code = data[at++];
    if (code < 128) bytes.push(...data.subarray(at, at += code + 1));
    else if (code > 128) bytes.push(...Array(257 - code).fill(data[at++]));
  }
  return Uint8Array.from(bytes);
}

function applyChanges(data: Uint8Array, seed: Uint8Array): Uint8Array {
  const bytes = [...seed];
  for (let at = 0, place = 0; at < data.length;) {
    const [count, offset] = [(data[at] >> 5) + 1, data[at++] & 31];
    place += offset;
    for (let more = offset === 31; more; more = data[at++] === 255) place += data[at];
    assert.ok(at + count <= data.length);
    for (const byte of data.subarray(at, at += count)) bytes[place++] = byte;
  }
  return Uint8Array.from(bytes, (byte) => byte ?? 0);
}

export function decodePcl(file: Uint8Array): { pjl: string[]; pages: PclPage[] } {
  const text = Array.from(file, (byte) => String.fromCharCode(byte)).join("");
  const [pjl, pages] = [[], []];
  let [values, rows, planes, seeds, colorSetup] = [{}, [], [], [], undefined];
  const endPage = () => {
    if (rows.length > 0) pages.push({ values: { ...values }, rows, colorSetup });
    rows = [];
  };
  const obey = (command: string, value: number, data: Uint8Array) => {
    values[command] = value;
    if (command === "*rA" || command === "*bY") seeds = [];
    if (command === "*rC") values["*bM"] = 0;
    if (command === "*bY") rows.push(...Array(value).fill([]));
    if (command === "*vW") colorSetup = [...data];
    if (command !== "*bW" && command !== "*bV") return;
    const method = values["*bM"] ?? 0;
    assert.ok([0, 2, 3].includes(method));
    planes.push(method === 0 ? data : method === 2 ? unpackBits(data) : applyChanges(data, seeds[planes.length] ?? []));
    if (command === "*bV") return;
    rows.push(seeds = planes);
    planes = [];
  };
  const match = (pattern: RegExp, at: number) => Object.assign(pattern, { lastIndex: at }).exec(text);
  for (let at = 0; at < file.length;) {
    if (text.startsWith("@PJL", at)) {
      pjl.push(text.slice(at + 4, at = text.indexOf("\n", at) + 1).trim());
    } else if (file[at] === FORM_FEED) {
      endPage();
      at++;
    } else if (text.startsWith("\x1bE", at)) {
      endPage();
      [values, colorSetup] = [{}, undefined];
      at += 2;
    } else {
      assert.equal(file[at], ESC, `Byte ${at} would print as text.`);
      const [prefix] = match(/[!-/][`-~]?/y, at + 1);
      at += 1 + prefix.length;
      for (let isLast = false; !isLast;) {
        const [all, digits, letter] = match(/([-+]?[\d.]*)([@-~])/y, at);
        const command = prefix + letter.toUpperCase();
        const length = /^\*(bW|bV|vW)$/.test(command) ? Number(digits) : 0;
        at += all.length;
        // A move down the page, by Ghostscript, is in its dots.
        if (command === "*pY" && digits.startsWith("+")) obey("*bY", Number(digits), new Uint8Array());
        else obey(command, Number(digits), file.subarray(at, at += length));
        isLast = letter < "`";
      }
    }
  }
  return { pjl, pages };
}

/** In RGB. A page is in bits of black, in planes of bits for cyan, magenta and yellow, or in bytes of RGB. */
export function pixelsOf({ rows, colorSetup }: PclPage, width: number, height: number): Uint8Array {
  const pixels = new Uint8Array(3 * width * height).fill(255);
  for (const [y, planes] of rows.slice(0, height).entries()) {
    for (let at = 0; at < 3 * width && planes.length > 0; at++) {
      const x = Math.floor(at / 3);
      const bit = planes[at % 3 % planes.length][x >> 3] >> (7 - x % 8) & 1;
      pixels[3 * width * y + at] = colorSetup ? planes[0][at] ?? 0 : 255 - 255 * bit;
    }
  }
  return pixels;
}
