// A shader gives the colours of one cell at a time, in `shaded`: four planes, premultiplied.

export const enum ShaderKind {
  Gradient,
  Image,
  Embedded,
}

@unmanaged
export class Shader {
  kind: ShaderKind;
  /** Its alpha is 255 everywhere. */
  isOpaque: bool;
  isNeutral: bool;
}

export const shaded = memory.data(64, 64);
