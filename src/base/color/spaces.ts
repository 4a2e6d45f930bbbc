// Conversions to sRGB, as CSS Color 4 defines them. Results run from 0 to 1, and beyond for colours that sRGB lacks.

/** Three channels of a colour. */
export type Triple = readonly [number, number, number];
type Matrix = readonly [Triple, Triple, Triple];

const D50_WHITE: Triple = [0.3457 / 0.3585, 1, (1 - 0.3457 - 0.3585) / 0.3585];
/** With Bradford's adaptation from D50 to D65. */
const XYZ_D50_TO_LINEAR: Matrix = [
  [3.1341359570, -1.6173863322, -0.4906619460],
  [-0.9787955029, 1.9162545673, 0.0334427312],
  [0.0719553799, -0.2289768264, 1.4053860583],
];
const OKLAB_TO_CONES: Matrix = [
  [1, 0.3963377774, 0.2158037573],
  [1, -0.1055613458, -0.0638541728],
  [1, -0.0894841775, -1.2914855480],
];
const CONES_TO_LINEAR: Matrix = [
  [4.0767416621, -3.3077115913, 0.2309699292],
  [-1.2684380046, 2.6097574011, -0.3413193965],
  [-0.0041960863, -0.7034186147, 1.7076147010],
];

/** The hue is in degrees; saturation and lightness run from 0 to 1. */
export function fromHsl(hue: number, saturation: number, lightness: number): Triple {
  const reach = saturation * Math.min(lightness, 1 - lightness);
  return each([0, 8, 4], (offset) => {
    const hour = (offset + hue % 360 / 30 + 12) % 12;
    return lightness - reach * Math.max(-1, Math.min(hour - 3, 9 - hour, 1));
  });
}

/** The hue is in degrees; white and black run from 0 to 1. */
export function fromHwb(hue: number, white: number, black: number): Triple {
  const pure = Math.max(0, 1 - white - black);
  const base = white / Math.max(1, white + black);
  return each(fromHsl(hue, 1, 0.5), (channel) => channel * pure + base);
}

/** CIE Lab under D50. Lightness runs from 0 to 100. */
export function fromLab(lightness: number, a: number, b: number): Triple {
  const y = (lightness + 16) / 116;
  const [u, v, w] = each([y + a / 500, y, y - b / 200], (f) => f > 6 / 29 ? f ** 3 : (116 * f - 16) * 27 / 24389);
  // Rounding in the matrix would tint a grey, and a tinted grey is printed with coloured ink.
  if (a === 0 && b === 0) return each([v, v, v], encodeSrgb);
  return each(multiply(XYZ_D50_TO_LINEAR, [u * D50_WHITE[0], v, w * D50_WHITE[2]]), encodeSrgb);
}

/** Oklab. Lightness runs from 0 to 1. */
export function fromOklab(lightness: number, a: number, b: number): Triple {
  const cones = each(multiply(OKLAB_TO_CONES, [lightness, a, b]), (root) => root ** 3);
  return each(a === 0 && b === 0 ? cones : multiply(CONES_TO_LINEAR, cones), encodeSrgb);
}

/** The linear sRGB of a colour in CIE XYZ under D50. */
export function xyzToLinear(xyz: Triple): Triple {
  return multiply(XYZ_D50_TO_LINEAR, xyz);
}

export function encodeSrgb(linear: number): number {
  if (linear >= 1) return 1;
  return linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055;
}

function multiply(matrix: Matrix, [x, y, z]: Triple): Triple {
  return each([0, 1, 2], (row) => matrix[row][0] * x + matrix[row][1] * y + matrix[row][2] * z);
}

function each(values: Triple, convert: (value: number) => number): Triple {
  return [convert(values[0]), convert(values[1]), convert(values[2])];
}
