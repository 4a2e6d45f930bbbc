/**
 * Platen paints pages, and sends them to a file or straight to a printer.
 *
 * @module
 */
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
} from "./errors.ts";
export { type Limits, limits } from "./limits.ts";
export type { Source } from "./io/files.ts";
export type { InputStream, NodeWritable, OutputStream } from "./io/streams.ts";

export type { Color } from "./color/color.ts";
export { type Length, toPoints, type Unit } from "./geometry/length.ts";
export { type FillRule, Path, type PathVisitor } from "./geometry/path.ts";
export type { Point, Rect, Size } from "./geometry/rect.ts";
export { Transform } from "./geometry/transform.ts";

export {
  type Margins,
  type MarginsLike,
  type Orientation,
  PageLayout,
  type PageLayoutOptions,
} from "./page/page-layout.ts";
export { type NearestPageSizeOptions, PageSize, type PageSizeLike } from "./page/page-size.ts";
export type { Resolution } from "./page/resolution.ts";

export { Font, type FontOptions, type FontQuery } from "./text/font.ts";
export { type LineMetrics, textToPath } from "./text/measure.ts";
export type { TextBoxStyle, TextStyle } from "./text/style.ts";

export { Image, type PixelData, type PixelFormat, type RgbaPixels } from "./image/image.ts";
export type { GlyphRun } from "./record/recorder.ts";
export type {
  BlendMode,
  GradientPaint,
  Hint,
  ImagePaint,
  LineCap,
  LineJoin,
  LineStyle,
  MaskKind,
  PicturePaint,
  SolidPaint,
  Spread,
  Style,
} from "./record/values.ts";
export type { Band, BandEncoding } from "./raster/task.ts";

export type { Barcode } from "./paint/barcode/draw.ts";
export type { BarcodeType } from "./paint/barcode/types.ts";
export { Bitmap } from "./paint/bitmap.ts";
export type {
  Brush,
  ConicalGradient,
  Gradient,
  HatchBrush,
  ImageBrush,
  LinearGradient,
  PictureBrush,
  RadialGradient,
} from "./paint/brush.ts";
export type { DeviceMetrics, PaintCallback, PaintDevice, PaintResult } from "./paint/device.ts";
export type { Drawn, Layer, Paint, PaintEngine, PaintFeature, PaintState, PdfPage } from "./paint/engine/engine.ts";
export { EngineDevice, type EngineDeviceOptions } from "./paint/engine/engine-device.ts";
export type { HatchPattern } from "./paint/hatch.ts";
export type { LinkTarget } from "./paint/links.ts";
export { measureText, type TextMetrics } from "./paint/measure-text.ts";
export type { Painter, ShapeStyle, TextColor } from "./paint/painter.ts";
export type { LayerOptions, PainterState } from "./paint/painter-state.ts";
export type { DashName, Pen } from "./paint/pen.ts";
export { Picture } from "./paint/picture.ts";
export type { Halftone, PixelOptions } from "./paint/pixel-options.ts";
export type { RichText, SpanStyle, TextSpan } from "./paint/spans.ts";
export type { TextBoxResult } from "./paint/text.ts";

export type {
  ColorMode,
  JobSettings,
  OutputPage,
  PageFormat,
  PdfVersion,
  PlacedPdfPage,
  Quality,
  RasterRequest,
  Sides,
} from "./formats/format.ts";
export type { ThermalOptions } from "./formats/thermal/options.ts";
export { type FormatInfo, type FormatName, formats } from "./formats/table.ts";

export type { Span } from "./ipp/attribute-reader.ts";
export type { Capabilities, OutputBin, Supply } from "./ipp/capabilities.ts";
export type { FindPrintersOptions, FoundPrinter, PrinterTarget } from "./ipp/found-printer.ts";
export type { CustomSizes, LoadedMedium, MediaSupport, Medium } from "./ipp/media.ts";
export type { Rasters, RasterSupport } from "./ipp/raster-support.ts";

export type { QueuedJob } from "./ipp/queue.ts";
export type { Credentials } from "./ipp/endpoint.ts";
export type { FollowOptions, JobState, JobStatus, PrintJob } from "./ipp/print-job.ts";

export type { Delivery, Destination, Paper, PdfLimits, Receipt, Sender, Settlement } from "./print/destination.ts";
export type { FurnitureOptions, PageArt, PageInfo } from "./print/furniture/options.ts";
export type { RunningText } from "./print/running-text.ts";
export type { Fallback, PrintResult } from "./print/job.ts";
export type { PdfOptions } from "./pdf/options.ts";
export type { BackSide, PageOptions, PrinterOptions, Progress } from "./print/options.ts";
export { Printer, type PrinterState } from "./print/printer.ts";
export type { DryRun } from "./print/dry-run.ts";
export type { ManualDuplex } from "./print/manual-duplex.ts";
export type { AttributeValue, OfficeOptions, StackTurn } from "./print/office-options.ts";
export { cancelJob, listJobs, type QueueOptions, releaseJob } from "./print/queue.ts";
export type { JobDescription } from "./print/plan.ts";
export { findPrinters, type PrinterInfo, printerInfo, type PrinterInfoOptions } from "./print/discovery.ts";

export type { PlacingOptions } from "./paginate/impose.ts";
export { type Fit, placePicture } from "./paginate/place.ts";
export type {
  Block,
  BlockBase,
  BlockStyle,
  BlockTextStyle,
  BreakBlock,
  CodeBlock,
  ColumnsBlock,
  ContentsBlock,
  DocumentStyle,
  DrawingBlock,
  FigureBase,
  GroupBlock,
  HeadingBlock,
  ImageBlock,
  ListBlock,
  ListItem,
  ListMarker,
  MarkupBlock,
  ParagraphBlock,
  TableBlock,
  TableStyle,
  TypedBlock,
} from "./paginate/flow/blocks.ts";
export { drawTable } from "./paginate/table/draw.ts";
export type {
  Border,
  Cell,
  CellBorders,
  CellInfo,
  CellStyle,
  CellValue,
  Column,
  DetailedRow,
  PaintedCell,
  Row,
  RowSource,
  StyledCell,
  Table,
  TableBorders,
  TablePage,
  TableResult,
} from "./paginate/table/types.ts";
export type { TileOrder } from "./paginate/tiler.ts";

export type { Input } from "./io/input-file.ts";
export { type DocumentResult, drawDocument, type FlowDocument } from "./inputs/document/draw.ts";
export type { InputOptions } from "./inputs/input.ts";
export type {
  LabelData,
  LabelGrid,
  LabelInfo,
  LabelInputOptions,
  LabelPainter,
  LabelRow,
  PrintLabelsOptions,
} from "./inputs/labels/options.ts";
export { printLabels } from "./inputs/labels/print-labels.ts";
export { loadSvg, type SvgOptions } from "./inputs/load-svg.ts";
export { describeFiles, printFiles, type PrintFilesOptions, printPictures } from "./inputs/print-files.ts";

export { Canvas, type CanvasElement, type CanvasOptions } from "./canvas/canvas.ts";
export type { CanvasContext, CanvasImageSource } from "./canvas/context.ts";
export { CanvasError } from "./canvas/error.ts";
export type { CanvasImageData } from "./canvas/images.ts";
export type { CanvasMatrix } from "./canvas/matrix.ts";
export type { CanvasGradient, CanvasPattern } from "./canvas/paints.ts";
export { Path2D, type PathBuilder } from "./canvas/path.ts";
export type { ContextState } from "./canvas/state.ts";
export type { CanvasTextMetrics } from "./canvas/text.ts";
