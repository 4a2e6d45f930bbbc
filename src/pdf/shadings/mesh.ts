// Reads the data of a mesh shading: triangles, free or in a lattice, and Coons or tensor patches.
import type { Point } from "../../base/geometry/rect.ts";
import type { Transform } from "../../base/geometry/transform.ts";
import type { Dict } from "../file/objects.ts";
import { Damage } from "../problems.ts";

export interface Vertex extends Point {
  /** A colour in the shading's space, or the one input of its function. */
  readonly values: readonly number[];
}

export interface Patch {
  /** Four rows of four control points. A row runs along v, and the rows follow one another along u. */
  readonly points: readonly Point[];
  /** At the corners (u, v) = (0, 0), (0, 1), (1, 1) and (1, 0). */
  readonly colors: readonly Vertex["values"][];
}

export interface MeshSink {
  triangle(a: Vertex, b: Vertex, c: Vertex): void;
  patch(patch: Patch): void;
}

const FREE_FORM = 4;
const LATTICE = 5;
const COONS = 6;
/** Where each point of the data goes among a patch's: round the edge, and then round the inside. */
const PLACES = [0, 1, 2, 3, 7, 11, 15, 14, 13, 12, 8, 4, 5, 6, 10, 9];
const EDGE_POINTS = 12;

class MeshData {
  #bit = 0;
  readonly #decode: readonly number[];
  readonly #coordinateBits: number;
  readonly #componentBits: number;
  readonly #flagBits: number;

  constructor(
    dict: Dict,
    private readonly bytes: Uint8Array,
    private readonly components: number,
    private readonly transform: Transform,
  ) {
    this.#decode = dict.numbers("Decode") ?? [];
    this.#coordinateBits = dict.number("BitsPerCoordinate") ?? 0;
    this.#componentBits = dict.number("BitsPerComponent") ?? 0;
    this.#flagBits = dict.number("BitsPerFlag") ?? 8;
    const isSound = [this.#coordinateBits, this.#componentBits, this.#flagBits].every((bits) =>
      Number.isInteger(bits) && bits >= 1 && bits <= 32
    );
    if (!isSound || this.#decode.length < 4 + 2 * components) throw new Damage("a shading cannot be read");
  }

  /** Writers leave a line's end after the data. */
  get hasMore(): boolean {
    return this.bytes.length - this.#bit / 8 > 2;
  }

  get isOverrun(): boolean {
    return this.#bit > 8 * this.bytes.length;
  }

  align(): void {
    this.#bit = 8 * Math.ceil(this.#bit / 8);
  }

  flag(): number {
    return this.#take(this.#flagBits) % 4;
  }

  point(): Point {
    return this.transform.mapPoint({
      x: this.#value(this.#coordinateBits, 0),
      y: this.#value(this.#coordinateBits, 1),
    });
  }

  color(): number[] {
    return Array.from({ length: this.components }, (_, at) => this.#value(this.#componentBits, 2 + at));
  }

  vertex(): Vertex {
    const { x, y } = this.point();
    const values = this.color();
    this.align();
    return { x, y, values };
  }

  #value(bits: number, range: number): number {
    const low = this.#decode[2 * range];
    return low + (this.#decode[2 * range + 1] - low) * this.#take(bits) / (2 ** bits - 1);
  }

  #take(bits: number): number {
    let value = 0;
    for (let left = bits; left > 0;) {
      const used = this.#bit % 8;
      const count = Math.min(left, 8 - used);
      value = value * (1 << count) + (this.bytes[(this.#bit - used) / 8] >> 8 - used - count & (1 << count) - 1);
      this.#bit += count;
      left -= count;
    }
    return value;
  }
}

/**
 * Gives the points under `transform`, and says whether the data ended where a shape did.
 *
 * @throws {Damage} If its dictionary makes no sense.
 */
export function readMesh(
  dict: Dict,
  bytes: Uint8Array,
  components: number,
  transform: Transform,
  sink: MeshSink,
): boolean {
  const data = new MeshData(dict, bytes, components, transform);
  const type = dict.number("ShadingType");
  if (type === FREE_FORM) readFreeForm(data, sink);
  else if (type === LATTICE) readLattice(data, dict.number("VerticesPerRow") ?? 0, sink);
  else readPatches(data, type === COONS, sink);
  return !data.isOverrun;
}

function readFreeForm(data: MeshData, sink: MeshSink): void {
  const next = (): Vertex => {
    data.flag();
    return data.vertex();
  };
  let last: Vertex[] | undefined;
  while (data.hasMore) {
    const flag = data.flag();
    const vertex = data.vertex();
    last = flag === 0 || !last ? [vertex, next(), next()] : [last[flag === 1 ? 1 : 0], last[2], vertex];
    if (!data.isOverrun) sink.triangle(last[0], last[1], last[2]);
  }
}

function readLattice(data: MeshData, columns: number, sink: MeshSink): void {
  if (!(Number.isInteger(columns) && columns >= 2)) throw new Damage("a shading cannot be read");
  for (let above: Vertex[] = [], row: Vertex[] = []; data.hasMore;) {
    const column = row.push(data.vertex()) - 1;
    if (column > 0 && above.length > 0 && !data.isOverrun) {
      sink.triangle(above[column - 1], above[column], row[column - 1]);
      sink.triangle(above[column], row[column - 1], row[column]);
    }
    if (row.length < columns) continue;
    above = row;
    row = [];
  }
}

function readPatches(data: MeshData, isCoons: boolean, sink: MeshSink): void {
  for (let given: Point[] = [], colors: number[][] = []; data.hasMore;) {
    const flag = data.flag();
    // A patch may start with one of the other three edges of the last.
    const shares = flag !== 0 && given.length > 0;
    given = shares ? [0, 1, 2, 3].map((at) => given[(3 * flag + at) % EDGE_POINTS]) : [];
    colors = shares ? [colors[flag], colors[(flag + 1) % 4]] : [];
    while (given.length < (isCoons ? EDGE_POINTS : PLACES.length)) given.push(data.point());
    while (colors.length < 4) colors.push(data.color());
    data.align();
    const points = new Array<Point>(PLACES.length);
    for (const [at, point] of given.entries()) points[PLACES[at]] = point;
    if (isCoons) fillInside(points);
    if (!data.isOverrun) sink.patch({ points, colors });
  }
}

/** The inner points that make a tensor patch the Coons patch of its edges. */
function fillInside(points: Point[]): void {
  for (const [u, v] of [[0, 0], [0, 3], [3, 0], [3, 3]]) {
    // As seen from this corner.
    const placeOf = (row: number, column: number): number => 4 * Math.abs(u - row) + Math.abs(v - column);
    const along = (axis: "x" | "y"): number => {
      const at = (row: number, column: number): number => points[placeOf(row, column)][axis];
      return (-4 * at(0, 0) + 6 * (at(0, 1) + at(1, 0)) - 2 * (at(0, 3) + at(3, 0)) + 3 * (at(3, 1) + at(1, 3)) -
        at(3, 3)) / 9;
    };
    points[placeOf(1, 1)] = { x: along("x"), y: along("y") };
  }
}
