// What both entries export.
export {
  AbortError,
  ArgumentError,
  InputError,
  LimitError,
  OutputError,
  PlatenError,
  PrinterError,
  StateError,
  type Warning,
  type WarningCode,
} from "./base/errors.ts";
export { type Limits, limits } from "./base/limits.ts";
export type { Source } from "./host/files.ts";
export type { InputStream, OutputStream } from "./host/streams.ts";

export type { Color } from "./base/color/color.ts";
export type { Alternate, Colorant, Ink, RenderingIntent } from "./base/color/inks.ts";
export type { ColorLike, SpotColor } from "./paint/color.ts";
export type { Halftone } from "./raster/page-data.ts";
export type { PageBoxes } from "./record/page-content.ts";
export type { Plate } from "./job/coverage.ts";
export { type Length, toPoints, type Unit } from "./base/geometry/length.ts";
export { type FillRule, Path, type PathVisitor } from "./base/geometry/path.ts";
export type { Point, Rect, Size } from "./base/geometry/rect.ts";
export { Transform } from "./base/geometry/transform.ts";

export {
  type Margins,
  type MarginsLike,
  type Orientation,
  PageLayout,
  type PageLayoutOptions,
} from "./base/page/page-layout.ts";
export { PageSize, type PageSizeLike } from "./base/page/page-size.ts";
export type { Resolution } from "./base/page/resolution.ts";

export { Font, type FontOptions, type FontQuery } from "./text/font.ts";
export { textToPath } from "./text/measure.ts";
export type { TextBoxStyle, TextStyle } from "./text/style.ts";

export { Image, type PixelData, type RgbaPixels } from "./image/image.ts";
export type { PixelFormat } from "./base/pixel-format.ts";
export type { GlyphRun } from "./record/recorder.ts";
export type {
  BlendMode,
  GradientPaint,
  ImagePaint,
  LineCap,
  LineJoin,
  LineStyle,
  MaskKind,
  PicturePaint,
  SolidPaint,
  Spread,
} from "./record/values.ts";
export type { Band, BandEncoding } from "./raster/page-data.ts";

export type { Barcode } from "./paint/barcode/draw.ts";
export type { BarcodeType } from "./paint/barcode/types.ts";
export { Bitmap } from "./devices/bitmap.ts";
export type {
  Brush,
  ConicalGradient,
  HatchBrush,
  ImageBrush,
  LinearGradient,
  PictureBrush,
  RadialGradient,
} from "./paint/brush.ts";
export type { DeviceMetrics, PaintCallback, PaintDevice, PaintResult } from "./paint/device.ts";
export type { Drawn, Layer, Paint, PaintEngine, PaintFeature, PaintState, PdfPage } from "./devices/engine/engine.ts";
export { EngineDevice, type EngineDeviceOptions } from "./devices/engine/engine-device.ts";
export type { HatchPattern } from "./paint/hatch.ts";
export type { Attachment, Relationship } from "./options/attachments.ts";
export type { TagRole } from "./record/marks.ts";
export type { LinkTarget } from "./paint/links.ts";
export { measureText, type TextMetrics } from "./paint/measure-text.ts";
export type { Painter, ShapeStyle } from "./paint/painter.ts";
export type { LayerOptions } from "./paint/painter-state.ts";
export type { DashName, Pen } from "./paint/pen.ts";
export { Picture } from "./devices/picture.ts";
export type { PixelOptions } from "./devices/pixel-options.ts";
export type { RichText, SpanStyle, TextSpan } from "./paint/spans.ts";
export type { TextBoxResult } from "./paint/text.ts";

export type {
  ColorMode,
  JobSettings,
  OutputPage,
  PageFormat,
  PdfVersion,
  Quality,
  RasterRequest,
  Sides,
} from "./options/format.ts";
export type { ThermalOptions } from "./options/thermal.ts";
export { type FormatInfo, type FormatName, formats } from "./options/formats.ts";

export type { Credentials } from "./options/printer.ts";
export type { FollowOptions, JobState, JobStatus, PrintJob } from "./options/print-job.ts";

export type { Delivery, Destination, Paper, Receipt, Sender, Settlement } from "./options/destination.ts";
export type { DecorationOptions, PageArt, PageInfo } from "./options/decorations.ts";
export type { RunningText } from "./options/running-text.ts";
export type { Fallback, PrintResult } from "./job/job.ts";
export type { PdfOptions } from "./pdf/options.ts";
export type { BackSide, PageOptions, PrinterOptions, Progress } from "./options/printer.ts";
export { Printer, type PrinterState } from "./job/printer.ts";
export type { AttributeValue, StackTurn } from "./options/office.ts";
export type { DryRun, JobDescription, ManualDuplex } from "./options/description.ts";
export { placePicture } from "./sheets/place.ts";
export { type Fit } from "./sheets/fit.ts";
export type { InkOptions } from "./devices/ink-options.ts";
