// An encoder for JBIG2's generic regions, as scanners write them. Neither Debian nor npm has one.
import { Buffer } from "node:buffer";
import { int32Bytes } from "../../src/base/bytes.ts";

/** T.88's table E.1: each state's estimate, and the states after its likelier and its rarer symbol. */
const STATES = `5601 1 1 3401 2 6 1801 3 9 0ac1 4 c 0521 5 1d 0221 26 21 5601 7 6 5401 8 e 4801 9 e 3801 a e 3001 b 11
  2401 c 12 1c01 d 14 1601 1d 15 5601 f e 5401 10 e 5101 11 f 4801 12 10 3801 13 11 3401 14 12 3001 15 13 2801 16 13
  2401 17 14 2201 18 15 1c01 19 16 1801 1a 17 1601 1b 18 1401 1c 19 1201 1d 1a 1101 1e 1b 0ac1 1f 1c 09c1 20 1d
  08a1 21 1e 0521 22 1f 0441 23 20 02a1 24 21 0221 25 22 0141 26 23 0111 27 24 0085 28 25 0049 29 26 0025 2a 27
  0015 2b 28 0009 2c 29 0005 2d 2a 0001 2d 2b`.split(/\s+/).map((digits) => parseInt(digits, 16));
/** The states in which the rarer symbol becomes the likelier. */
const SWITCHES = [0, 6, 14];
/** Template 0, with its four movable pixels in their usual places. */
const TEMPLATE = [0, 3, -1, -3, -1, 2, -2, -2, -2];

class ArithmeticEncoder {
  /** The first byte only takes a carry. */
  readonly #bytes = [0];
  /** For each context: twice its state, plus its likelier symbol. */
  readonly #contexts = new Uint8Array(2 ** 16);
  #range = 0x8000;
  #code = 0;
  #room = 12;

  encode(context: number, bit: number): void {
    const state = this.#contexts[context] >> 1;
    const likelier = this.#contexts[context] & 1;
    const estimate = STATES[3 * state];
    this.#range -= estimate;
    if ((bit === likelier) === (this.#range < estimate)) this.#range = estimate;
    else this.#code += estimate;
    if (this.#range & 0x8000) return;
    this.#contexts[context] = bit === likelier
      ? 2 * STATES[3 * state + 1] + likelier
      : 2 * STATES[3 * state + 2] + (SWITCHES.includes(state) ? bit : likelier);
    for (; this.#range < 0x8000; this.#range <<= 1) this.#shift(1);
  }

  finish(): Uint8Array {
    const end = this.#code + this.#range;
    this.#code |= 0xffff;
    if (this.#code >= end) this.#code -= 0x8000;
    this.#shift(this.#room);
    this.#shift(this.#room);
    return Uint8Array.from([...this.#bytes.slice(1), ...this.#bytes.at(-1) === 0xff ? [] : [0xff], 0xac]);
  }

  #shift(bits: number): void {
    this.#code <<= bits;
    this.#room -= bits;
    if (this.#room > 0) return;
    const last = this.#bytes.length - 1;
    if (this.#bytes[last] !== 0xff && this.#code >= 2 ** 27) {
      this.#bytes[last]++;
      this.#code -= 2 ** 27;
    }
    this.#room = this.#bytes[last] === 0xff ? 7 : 8;
    this.#bytes.push(this.#code >> 27 - this.#room);
    this.#code &= (1 << 27 - this.#room) - 1;
  }
}

/** `rows` are of whole bytes, where 1 is black. The result is a PDF's stream. */
export function encodeJbig2(rows: Uint8Array, width: number, height: number): Uint8Array {
  const stride = Math.ceil(width / 8);
  const at = (x: number, y: number): number => x < width && y >= 0 ? rows[y * stride + (x >> 3)] >> 7 - (x & 7) & 1 : 0;
  const encoder = new ArithmeticEncoder();
  for (let y = 0; y < height; y++) {
    let top = at(0, y - 2) << 1 | at(1, y - 2);
    let middle = at(0, y - 1) << 2 | at(1, y - 1) << 1 | at(2, y - 1);
    for (let x = 0, own = 0; x < width; x++) {
      top = (top << 1 | at(x + 2, y - 2)) & 0x1f;
      middle = (middle << 1 | at(x + 3, y - 1)) & 0x7f;
      encoder.encode(top << 11 | middle << 4 | own, at(x, y));
      own = (own << 1 | at(x, y)) & 0xf;
    }
  }
  const size = int32Bytes(width, height, 0, 0);
  return Buffer.concat([
    segment(0, 48, size, new Uint8Array(3)),
    segment(1, 38, size, Uint8Array.of(0, ...TEMPLATE), encoder.finish()),
  ]);
}

function segment(number: number, type: number, ...parts: Uint8Array[]): Uint8Array {
  const data = Buffer.concat(parts);
  return Buffer.concat([int32Bytes(number), Uint8Array.of(type, 0, 1), int32Bytes(data.length), data]);
}
