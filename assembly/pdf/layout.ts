// The numbers that the PDF kernel and its host share. This file is both AssemblyScript and TypeScript.
// Each `Field` enum gives places in an array of 64-bit floats. None of this is ever stored.

/** The graphics state, which `q` saves and `Q` restores. A handle stands for an object of the host's. */
export const enum StateField {
  /** Six numbers, from user space to the canvas. */
  Transform,
  Clip = 6,
  Fill,
  Stroke = 19,
  /** Within a glyph or a pattern that takes its colour from outside. */
  IsColorFixed = 31,
  Blend,
  BlendSpace,
  OverprintMode,
  /** A handle, or 0. */
  SoftMask,
  /** A handle, or 0. */
  Transfer,
  /** Whether the stream's resources put other spaces in the place of the device's grey or RGB. */
  HasDefaultSpaces,
  LineWidth,
  Cap,
  Join,
  MiterLimit,
  /** Where the kernel has them, or 0. */
  Dashes,
  DashOffset,
  /** Where the kernel has it, or 0. */
  Font,
  FontSize,
  CharacterSpacing,
  WordSpacing,
  /** The horizontal scaling of text, where 1 is none. */
  Stretch,
  Leading,
  Rise,
  TextMode,
  End,
}

/** What is filled with, or stroked with. */
export const enum InkField {
  Kind,
  Red,
  Green,
  Blue,
  /** Four numbers: the tints of a colour in CMYK. The first is -1 for any other. */
  Tints,
  /** Whether it is in the device's CMYK, which alone may leave the plates of its empty inks. */
  IsDeviceCmyk = 8,
  Overprints,
  Alpha,
  Space,
  End,
}
/** Any other kind is the handle of a pattern, or of a colour in spots. */
export const enum InkKind {
  /** For text that is there only to be searched and copied, as over a scan. */
  Clear = -2,
  None = -1,
  Solid = 0,
}
/** Any other space is a handle, whose colours the host works out. */
export const enum Space {
  Gray = -1,
  Rgb = -3,
}

export const enum FontField {
  /** The same from page to page, so that its glyphs are found again. It is 0 until the host has described the font. */
  Serial,
  /** The units of text space in one em of its outlines. */
  Em,
  /** The bytes of each code, or 0 if they differ. */
  CodeLength,
  IsVertical,
  IsType3,
  End,
}

/** Lengths are in text space, where the font's size is 1. */
export const enum MetricsField {
  Id,
  /** Along the line, whichever way that runs. */
  Advance,
  /** The position vector of vertical writing. */
  X,
  Y,
  /** Four numbers in ems, with y down. Left is past right if it has no outline. */
  Bounds,
  /** A Type 3 glyph that is more than one shape, which the host draws as it does a form. */
  IsDrawn = 8,
  End = 10,
}

/** A run of glyphs that the host is to paint. The glyphs are laid out as in a recording. */
export const enum RunField {
  Transform,
  Ink = 6,
  Font = 18,
  Size,
  X,
  Y,
  /** Four numbers, around the outlines of its glyphs. */
  Bounds,
  End = 26,
}

/** What the host is to do with one glyph. */
export const enum GlyphUse {
  Stroke = 1,
  Clip = 2,
  Draw = 4,
}

/** What the recorder must know of the commands that it is given. */
export const enum FactField {
  /** Four numbers, around their ink. */
  Box,
  Glyphs = 4,
  Outlines,
  /** In force at once. */
  MaxClips,
  Blends,
  Overprints,
  HasInks,
  BlendsInInks,
  End,
}

/** The places of two shapes in the list that recordings use. */
export const enum PathShape {
  Path,
  Rects,
}

/** After the first few, the host throws. */
export const enum Problem {
  UnknownWord,
  MissingNumbers,
  MissingText,
  DeepObjects,
  FarShape,
  TooManyClips,
  TooManySegments,
}

export const enum GlyphDamage {
  NoEnd,
  MissingNumbers,
  MissingPart,
  UnknownOperator,
  Disorder,
  CutShort,
}

/** What a glyph's program may need of its font. */
export const enum Part {
  Glyph,
  /** By its code in the standard encoding, as a letter or an accent. */
  StandardGlyph,
  Subroutine,
  GlobalSubroutine,
  /** Of a multiple-master font's designs, as 64-bit floats. */
  Weights,
}

/** Of one part of a TrueType glyph that is made of others. */
export const enum PartFlag {
  Words = 1,
  Offsets = 2,
  Scale = 8,
  More = 0x20,
  TwoScales = 0x40,
  Matrix = 0x80,
  UseMyMetrics = 0x200,
  ScaledOffsets = 0x800,
}

/** How a stream's packed data ended. */
export const enum Inflated {
  Whole,
  Cut,
  Damaged,
  TooLarge,
}
