// IPP's finishings (PWG 5100.1), which travel as numbers.

const CORNERS = ["top-left", "bottom-left", "top-right", "bottom-right"];
const EDGES = ["left", "top", "right", "bottom"];
// deno-fmt-ignore
const PLAIN = [
  "none", "staple", "punch", "cover", "bind", "saddle-stitch", "edge-stitch", "fold", "trim", "bale", "booklet-maker",
  "jog-offset", "coat", "laminate",
];
// deno-fmt-ignore
const FOLDS = [
  "accordion", "double-gate", "gate", "half", "half-z", "left-gate", "letter", "parallel", "poster", "right-gate", "z",
  "engineering-z",
];

function numbered(first: number, prefix: string, endings: readonly string[]): [number, string][] {
  return endings.map((ending, index) => [first + index, prefix + ending]);
}

export const FINISHING_NAMES: ReadonlyMap<number, string> = new Map([
  ...numbered(3, "", PLAIN),
  ...numbered(20, "staple-", CORNERS),
  ...numbered(24, "edge-stitch-", EDGES),
  ...numbered(28, "staple-dual-", EDGES),
  ...numbered(32, "staple-triple-", EDGES),
  ...numbered(50, "bind-", EDGES),
  ...numbered(60, "trim-after-", ["pages", "documents", "copies", "job"]),
  ...numbered(70, "punch-", CORNERS),
  ...numbered(74, "punch-dual-", EDGES),
  ...numbered(78, "punch-triple-", EDGES),
  ...numbered(82, "punch-quad-", EDGES),
  ...numbered(86, "punch-multiple-", EDGES),
  ...numbered(90, "fold-", FOLDS),
]);

export function finishingCode(name: string): number | undefined {
  return [...FINISHING_NAMES].find(([, known]) => known === name)?.[0];
}

/** IPP names places on the sheet as it feeds. This gives the name of one on a page that was turned onto it. */
export function onTurnedPage(name: string, isClockwise: boolean): string {
  const [place] = /(top|bottom)-(left|right)$|(left|top|right|bottom)$/.exec(name) ?? [];
  if (!place) return name;
  const turned = place.split("-").map((edge) => EDGES[(EDGES.indexOf(edge) + (isClockwise ? 1 : 3)) % 4]);
  return name.slice(0, -place.length) + turned.reverse().join("-");
}
