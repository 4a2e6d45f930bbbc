// The numbers that the kernel and its host share. This file is both AssemblyScript and TypeScript.
//
// A recording is an array of 64-bit floats. Each command is its Op, its length in words, then its fields.
// The enums below give each field's place, counted from the Op. Stored pictures hold these numbers too,
// so none may change.

export const enum Op {
  Transform = 1,
  Style = 2,
  Brush = 3,
  Pen = 4,
  Fill = 5,
  Stroke = 6,
  Text = 7,
  Image = 8,
  EmbeddedPage = 9,
  PushClip = 10,
  PopClip = 11,
  BeginLayer = 12,
  BeginMask = 13,
  EndLayer = 14,
  Mark = 15,
  Barcode = 16,
}

export const enum CommandField {
  Length = 1,
  Fields = 2,
}

/** Fill to PushClip, Mark and Barcode start with a box that holds all their ink, in the picture's own coordinates. */
export const enum BoxField {
  Left = 2,
  Top,
  Right,
  Bottom,
}

export const enum StyleField {
  Opacity = 2,
  Blend,
  Antialias,
  Snap,
  Smoothing,
  Overprint,
  BlendSpace,
  End,
}
export const enum PenField {
  Width = 2,
  Cap,
  Join,
  MiterLimit,
  Cosmetic,
  DashOffset,
  Dashes,
}
export const enum PathField {
  Rule = 6,
  Shape,
  Data,
}
/** Its path is measured in modules, from the corner of its quiet zone. With no rows, it is bars that are 1 high. */
export const enum BarcodeField {
  Columns = 6,
  Rows,
  Data,
}
export const enum TextField {
  Font = 6,
  Size,
  X,
  Y,
  Source,
  RightToLeft,
  Glyphs,
}
export const enum GlyphField {
  Id,
  X,
  Y,
  Cluster,
  End,
}
export const enum ImageField {
  Image = 6,
  Target = 7,
  Source = 11,
  End = 15,
}
export const enum EmbeddedField {
  Document = 6,
  Page,
  Width,
  Height,
  End,
}
export const enum MarkField {
  Kind = 6,
  Text,
  Detail,
  Area,
  End = 13,
}
export const enum LayerField {
  Opacity = 2,
  Blend,
  Flags,
  End,
}
/** A layer that sees the backdrop starts as a copy of it, so that what blends within it blends with that too. */
export const enum LayerFlag {
  /** A paint engine gets it as an image. Only the pages of a PDF have it, and their commands are never stored. */
  AsPixels = 2,
  SeesBackdrop = 1,
  /** Its `BlendSpace` is so many times this. Only the pages of a PDF have one. */
  BlendSpace = 4,
}

/** A solid brush has a colour after its kind. The others have a transform from the brush's own space. */
export const enum BrushField {
  Kind = 2,
  Color = 3,
  Transform = 3,
}
/** Geometry is x0 y0 x1 y1 (linear), focus x y radius then centre x y radius (radial), or x y degrees (conical). */
export const enum GradientField {
  Spread = 9,
  Geometry = 10,
  Stops = 16,
}
/** The stops of one gradient all have the same inks. */
export const enum StopField {
  Offset,
  Color,
}
/** A colour starts with its count of inks, which is 0 for sRGB, and with how it looks. Then come its inks. */
export const enum ColorField {
  InkCount,
  Red,
  Green,
  Blue,
  Alpha,
  Inks,
}
export const enum TintField {
  Colorant,
  Tint,
  End,
}
export const enum Colorant {
  Cyan,
  Magenta,
  Yellow,
  Black,
  /** Every plate, as for a registration mark. */
  All,
  /** A spot is this plus its place in the recording's list. */
  Spots,
}
export const enum PatternField {
  Resource = 9,
  Tile = 10,
  End = 14,
}

export const enum Verb {
  Move,
  Line,
  Cubic,
  Close,
}
export const enum BrushKind {
  Solid,
  Linear,
  Radial,
  Conical,
  Image,
  Picture,
}
export const enum Spread {
  Pad,
  Repeat,
  Reflect,
}
export const enum Cap {
  Butt,
  Round,
  Square,
}
export const enum Join {
  Miter,
  Round,
  Bevel,
}
export const enum Rule {
  NonZero,
  EvenOdd,
}
export const enum Hint {
  Auto,
  On,
  Off,
}
export const enum Overprint {
  None,
  Named,
  NonZero,
}
export const enum BlendSpace {
  Auto,
  Srgb,
  Inks,
}
export const enum MaskKind {
  Alpha,
  Luminance,
  /** By PDF's weights. Only the pages of a PDF have it, and their commands are never stored. */
  Luminosity,
}
export const enum MaskField {
  Kind = 2,
  /** None, or how much shows for each of the mask's 256 levels. Only the pages of a PDF have them. */
  Transfer,
}

export const enum Blend {
  Normal,
  Multiply,
  Screen,
  Overlay,
  Darken,
  Lighten,
  ColorDodge,
  ColorBurn,
  HardLight,
  SoftLight,
  Difference,
  Exclusion,
  Hue,
  Saturation,
  Color,
  Luminosity,
  // Porter-Duff modes. From Clear to DestinationAtop, they change the backdrop even where the source is clear.
  Clear,
  Source,
  SourceIn,
  SourceOut,
  DestinationIn,
  DestinationAtop,
  Destination,
  DestinationOver,
  DestinationOut,
  SourceAtop,
  Xor,
  Plus,
}

/** Beyond this many points from the page, floats can no longer place a line to a fraction of a pixel. */
export const MAX_DISTANCE = 1e12;
/** A shape counts for at most this many points in a recording's workload, as the rest of it is off the page. */
export const MAX_PAGE = 3400.0;

// What follows passes from host to kernel for each page, and is never stored.

export const enum Pixels {
  Black1,
  Gray8,
  Rgb8,
  Rgba8,
  Cmyk8,
  Cmyk1,
}
export const enum Rows {
  Runs,
  Plain,
  PngFiltered,
  Group4,
  Pcl,
}
export const enum Halftone {
  None,
  Threshold,
  /** By a tile of thresholds for each plate. */
  Screen,
  Diffusion,
}
/** What a page's plates are painted for. */
export const enum Plates {
  None,
  /** To show in sRGB or grey what they would print. */
  Proof,
  /** All of them, as CMYK. */
  Composite,
  /** One of them, as grey. */
  Separation,
}

export const enum Setting {
  Width,
  Height,
  BandRows,
  /** Six numbers, from the picture's coordinates to pixels. */
  Transform,
  Pixels = 9,
  Rows,
  Antialias,
  /** Colours turn grey before they are painted. */
  PaintGray,
  Halftone,
  /** After how many pixels a screen repeats: 64 or `SCREEN_SIZE`. */
  ScreenPeriod,
  /** Whether tones go through the curve that makes up for dot gain. */
  HasCurve,
  Plates,
  /** The `Colorant` of a separation. */
  Plate,
  /** How many spots the page has. */
  Spots,
  /** Where things blend whose style does not say. */
  BlendSpace,
  /** It changes with the host's profiles. */
  Press,
  /** Premultiplied, with red in the lowest byte. */
  Background,
  /** A repeat count never crosses a multiple of this many rows, so slices can start there. */
  Grain,
  DashLimit,
  FastPaths,
  End,
}

/** Says how to sample an image. The host gives one for each command that paints an image, pattern or page. */
export const enum Placement {
  Source,
  /** The bytes of a pixel, or 0 for one bit. */
  Channels,
  Smooth,
  Tiled,
  /** The source's rows are read as columns. All the fields below see it that way. */
  Transposed,
  /** Six numbers, from the page's pixels to the source's. */
  Inverse,
  /** The source pixels that may be read: left, top, right, bottom. */
  Window = 11,
  /** An image's four corners, in the page's pixels. */
  Corners = 15,
  /** Where the command that it is for starts, in words. */
  Command = 23,
  /** The colours of one-bit pixels, with red in the lowest byte. Paper that is clear is -1. */
  Ink,
  Paper,
  /** A `SourceInks`. */
  Inks,
  /** Where its colours start among the words that follow the placements. */
  Colors,
  End,
}

/** What an image has for a page's plates. */
export const enum SourceInks {
  Srgb,
  Neutral,
  /**
   * It has a colour whose tints are the sources of its plates, each of which is grey. An image of one bit has two plain
   * colours instead: its ink's and its paper's.
   */
  Plates,
  /** Likewise, but each plate has four channels, and so its own alpha. */
  Tile,
  OverprintingTile,
}

// The host works out two tables from its profiles. An entry has four bytes, and the first axis changes slowest.
/** From sRGB to the tones of the four plates. A tone is 255 where there is no ink. With fewer, dark colours are 4% off. */
export const SEPARATION_SIDE = 52;
/** From the tones of black, cyan, magenta and yellow to sRGB. */
export const PROOF_SIDE = 17;
/** Any more spots on one page are painted by their looks, unless each plate is painted alone. */
export const MAX_SPOTS = 24;

/** What lies between one row, or column, and the next. The tiler breaks a page at the weakest that it can. */
export const enum Joint {
  Free,
  Keep,
  Span,
  Break,
}

export const enum Fault {
  TooManyDashes = 1,
  OutOfMemory,
}

export const SCREEN_SIZE = 256;
export const BLUE_NOISE_SIZE = 64;
