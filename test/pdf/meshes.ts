// A shading of each type that is not a gradient. Each is red at the page's lower left corner, and blue at its right.
import { onePage, stream } from "./support.ts";

const [RED, GREEN, BLUE] = [[255, 0, 0], [0, 255, 0], [0, 0, 255]];
const BITS = "/ColorSpace/DeviceRGB/BitsPerCoordinate 8/BitsPerComponent 8";
const RGB = `${BITS}/Decode[0 300 0 200 0 1 0 1 0 1]`;
/** Clockwise from the lower left corner. The top edge sags. */
const OUTLINE = [0, 0, 0, 85, 0, 170, 0, 255, 85, 150, 170, 150, 255, 255, 255, 170, 255, 85, 255, 0, 170, 0, 85, 0];
const CORNERS = [...RED, ...GREEN, ...GREEN, ...BLUE];

/** The data of each, and its entries. */
export const MESHES: Record<string, [number[], string]> = {
  "free triangles": [
    [0, 0, 0, ...RED, 0, 0, 255, ...GREEN, 0, 255, 0, ...BLUE, 1, 200, 200, ...RED],
    `/ShadingType 4/BitsPerFlag 8${RGB}`,
  ],
  "triangles through a function": [
    [0, 0, 0, 0, 0, 0, 255, 128, 0, 255, 0, 255],
    `/ShadingType 4/BitsPerFlag 8${BITS}/Decode[0 300 0 200 0 1]` +
    "/Function<</FunctionType 2/Domain[0 1]/N 2/C0[1 0 0]/C1[0 0 1]>>",
  ],
  "a lattice": [
    [0, 0, ...RED, 255, 0, ...BLUE, 30, 220, ...GREEN, 200, 255, ...RED],
    `/ShadingType 5/VerticesPerRow 2${RGB}`,
  ],
  "a Coons patch": [[0, ...OUTLINE, ...CORNERS], `/ShadingType 6/BitsPerFlag 8${RGB}`],
  "a tensor patch": [
    [0, ...OUTLINE, 40, 60, 40, 120, 120, 120, 120, 60, ...CORNERS],
    `/ShadingType 7/BitsPerFlag 8${RGB}`,
  ],
};

export function meshPage(data: ArrayLike<number>, entries: string): Uint8Array {
  return onePage("/S sh", { resources: "/Shading<</S 5 0 R>>", objects: [stream(Uint8Array.from(data), entries)] });
}
