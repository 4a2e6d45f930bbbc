/**
 * Platen paints pages, and sends them to a file or straight to a printer.
 *
 * @module
 */
import "./services.ts";

export * from "./exports.ts";

export type { Capabilities, OutputBin, Supply } from "./send/ipp/capabilities.ts";
export type { FindPrintersOptions, FoundPrinter } from "./send/ipp/found-printer.ts";
export type { LoadedMedium, Medium } from "./send/ipp/media.ts";

export type { QueuedJob } from "./send/ipp/queue.ts";
export { cancelJob, listJobs, type QueueOptions, releaseJob } from "./send/queue.ts";
export { findPrinters, type PrinterInfo, printerInfo, type PrinterInfoOptions } from "./send/discovery.ts";

export type { PlacingOptions } from "./sheets/impose.ts";
export type {
  Block,
  BlockStyle,
  BreakBlock,
  CodeBlock,
  ColumnsBlock,
  ContentsBlock,
  DocumentStyle,
  DrawingBlock,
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
} from "./layout/blocks/blocks.ts";
export { drawTable } from "./job/draw-table.ts";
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
} from "./layout/table/types.ts";
export type { TileOrder } from "./layout/tiler.ts";

export type { Input } from "./host/input-file.ts";
export { type DocumentResult, drawDocument, type FlowDocument } from "./job/draw-document.ts";
export type { InputOptions } from "./read/input.ts";
export type {
  LabelData,
  LabelGrid,
  LabelInfo,
  LabelPainter,
  LabelRow,
  PrintLabelsOptions,
} from "./job/labels/options.ts";
export { printLabels } from "./job/labels/print-labels.ts";
export { loadSvg, type SvgOptions } from "./job/load-svg.ts";
export { describeFiles, printFiles, type PrintFilesOptions, printPictures } from "./job/print-files.ts";

export type { PrintServer, ServedJob, ServeOptions } from "./serve/options.ts";
export { serve } from "./serve/serve.ts";
export { filterJob, type FilterOptions } from "./serve/filter/filter.ts";

export { Canvas, type CanvasOptions } from "./canvas/canvas.ts";
export type { CanvasContext, CanvasImageSource } from "./canvas/context.ts";
export { CanvasError } from "./canvas/error.ts";
export type { CanvasImageData } from "./canvas/images.ts";
export type { CanvasMatrix } from "./canvas/matrix.ts";
export type { CanvasGradient, CanvasPattern } from "./canvas/paints.ts";
export { Path2D } from "./canvas/path.ts";
export type { CanvasTextMetrics } from "./canvas/text.ts";
export { allowHosts, type Fetch } from "./options/fetch.ts";
