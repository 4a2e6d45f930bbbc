// A Type 1 font program. Its A is a triangle, its B has a curve and calls a subroutine, and its C is made of both.
import { Buffer } from "node:buffer";

const OPERATORS: Record<string, number[]> = {
  rlineto: [5],
  rrcurveto: [8],
  closepath: [9],
  callsubr: [10],
  return: [11],
  seac: [12, 6],
  hsbw: [13],
  endchar: [14],
  rmoveto: [21],
};

function encrypt(plain: ArrayLike<number>, key: number): string {
  return Buffer.from([0x7b, 0, 0, 0, ...Array.from(plain)].map((byte) => {
    const cipher = byte ^ key >> 8;
    key = ((cipher + key) * 52845 + 22719) % 65536;
    return cipher;
  })).toString("latin1");
}

function charString(source: string): string {
  const bytes = source.split(" ").flatMap((word) =>
    OPERATORS[word] ?? [255, ...[24, 16, 8, 0].map((shift) => +word >> shift & 255)]
  );
  return `${bytes.length + 4} RD ${encrypt(bytes, 4330)}`;
}

const OPEN = `%!PS-AdobeFont-1.0: Any
10 dict begin /FontName /Any def /FontType 1 def /PaintType 0 def
/FontMatrix [0.001 0 0 0.001 0 0] readonly def /FontBBox {0 0 1000 1000} readonly def
/Encoding StandardEncoding def currentdict end currentfile eexec
`;
const CLOSED = `dup /Private 8 dict dup begin /RD {string currentfile exch readstring pop} executeonly def
/ND {noaccess def} executeonly def /NP {noaccess put} executeonly def /BlueValues [] def /password 5839 def
/Subrs 1 array
dup 0 ${charString("300 0 0 300 -300 0 rrcurveto closepath return")} NP
ND 2 index /CharStrings 4 dict dup begin
/.notdef ${charString("0 500 hsbw endchar")} ND
/A ${charString("50 700 hsbw 0 0 rmoveto 600 0 rlineto -300 500 rlineto closepath endchar")} ND
/B ${charString("80 500 hsbw 0 0 rmoveto 0 callsubr endchar")} ND
/C ${charString("50 700 hsbw 80 250 550 65 66 seac")} ND
end end readonly put noaccess put dup /FontName get exch definefont pop mark currentfile closefile
`;

export const TYPE_1: Uint8Array = Buffer.from(
  `${OPEN}${encrypt(Buffer.from(CLOSED, "latin1"), 55665)}\n${"0".repeat(512)}\ncleartomark\n`,
  "latin1",
);
