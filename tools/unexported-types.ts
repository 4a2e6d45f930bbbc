/**
 * The bases and parts of public types that no program needs to name. `deno doc` shows a member only where it is
 * declared, so it is given this file beside `src/mod.ts`.
 *
 * @module
 */
export type { AttachmentOptions } from "../src/options/attachments.ts";
export type { InkOptions } from "../src/devices/ink-options.ts";
export type { InkReport } from "../src/job/coverage.ts";
export type { PressProfile, PressSetting } from "../src/image/press.ts";
export type { NodeWritable } from "../src/host/streams.ts";
export type { NearestPageSizeOptions } from "../src/base/page/page-size.ts";
export type { LineMetrics } from "../src/text/measure.ts";
export type { BlendSpace, Hint, Overprint, Style } from "../src/record/values.ts";
export type { Gradient } from "../src/paint/brush.ts";
export type { TextColor } from "../src/paint/painter.ts";
export type { PainterState } from "../src/paint/painter-state.ts";
export type { PictureSource } from "../src/paint/picture-content.ts";
export type { PlacedPdfPage } from "../src/options/format.ts";
export type { Span } from "../src/send/ipp/attribute-reader.ts";
export type { PrinterTarget } from "../src/send/ipp/found-printer.ts";
export type { CustomSizes, MediaSupport } from "../src/send/ipp/media.ts";
export type { Rasters, RasterSupport } from "../src/send/ipp/raster-support.ts";
export type { PdfLimits } from "../src/options/destination.ts";
export type { OfficeOptions } from "../src/options/office.ts";
export type { BlockBase, BlockTextStyle, FigureBase, TypedBlock } from "../src/layout/blocks/blocks.ts";
export type { LabelInputOptions } from "../src/job/labels/options.ts";
export type { CanvasElement } from "../src/canvas/canvas.ts";
export type { PathBuilder } from "../src/canvas/path.ts";
export type { ContextState } from "../src/canvas/state.ts";
