import { checkChoice, checkInteger, checkKeys, checkText, optionError } from "../base/check.ts";
import { dataOf, type FillRule, Path } from "../base/geometry/path.ts";
import { LINE, MOVE, rectData } from "../base/geometry/path-data.ts";
import { checkPoint, checkRect, intersect, isEmpty, type Point, type Rect } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import type { Image } from "../image/image.ts";
import { replay } from "../record/reader.ts";
import { isForCopying } from "../record/recording.ts";
import { FILL_RULES, type Shape } from "../record/values.ts";
import type { TextBoxStyle, TextStyle } from "../text/style.ts";
import { type Barcode, paintBarcode } from "./barcode/draw.ts";
import { type Brush, checkImage, toPaint } from "./brush.ts";
import { fillWithLargeTiles } from "./large-brush-tiles.ts";
import { linkMark, type LinkTarget } from "./links.ts";
import { checkPath, PainterState, recorderOf } from "./painter-state.ts";
import { type Pen, toLineStyle } from "./pen.ts";
import { type PictureSource, recordingOf } from "./picture-content.ts";
import type { RichText } from "./spans.ts";
import { paintLine, paintTextBox, type TextBoxResult } from "./text.ts";
import { ARTIFACT, NEW_KEY, TAG_ROLES, type TagRole, UNTAGGED } from "../record/marks.ts";
import { type ColorLike, isSpotColor } from "./color.ts";
import { overprinting, paintIn } from "./overprint.ts";

/** How a closed shape is drawn. With neither member, it is outlined in black. */
export interface ShapeStyle {
  /** What its inside is filled with. */
  readonly fill?: Brush;
  /** Its outline, drawn over the fill: a pen, or a CSS colour. */
  readonly stroke?: Pen | ColorLike;
  /** Which parts are inside. "convex" is a promise that lets a paint engine take a short cut. */
  readonly fillRule?: FillRule | "convex";
}

/** The brush that text is painted with. */
export interface TextColor {
  /** A CSS colour, or any other brush. The default is black. */
  readonly color?: Brush;
}

const SHAPE_KEYS = ["fill", "stroke", "fillRule"];
const POLYGON_RULES = [...FILL_RULES, "convex"] as const;

/**
 * Paints on a device, from whose `begin()` it comes. Coordinates are points (1/72 inch) from the top left corner inside
 * the margins, and angles are degrees clockwise from three o'clock. Calls only record, so they are quick, and what is
 * passed to them may be changed afterwards. A value that makes no sense throws an `ArgumentError`.
 */
export class Painter extends PainterState {
  /** Fills a rectangle. */
  fillRect(rect: Rect, brush: Brush): void {
    this.#fill(rectData(checkRect(rect)), brush, "nonzero", "rects");
  }

  /** Fills the inside of a path. Open subpaths are closed. */
  fillPath(path: Path, brush: Brush, fillRule: FillRule = "nonzero"): void {
    this.#fill(checkPath(path), brush, checkChoice("fillRule", fillRule, FILL_RULES), "path");
  }

  /** Draws a line along a path. */
  strokePath(path: Path, pen: Pen | ColorLike = {}): void {
    this.#stroke(checkPath(path), pen, "path");
  }

  /** Fills a path, outlines it, or both. */
  drawPath(path: Path, style: ShapeStyle = {}): void {
    this.#draw(checkPath(path), style, "path");
  }

  /** Draws a dot as wide as the pen at each point: round with a round cap, else square. */
  drawPoints(points: Iterable<Point>, pen: Pen | ColorLike = {}): void {
    const path = new Path();
    const given = typeof pen === "string" || isSpotColor(pen) ? { color: pen } : pen;
    for (const { x, y } of checkPoints(points)) path.moveTo(x, y).lineTo(x, y);
    const cap = given?.cap === "round" ? "round" : "square";
    this.#stroke(dataOf(path), { ...given, cap, dash: undefined }, "points");
  }

  /** Draws a straight line. */
  drawLine(from: Point, to: Point, pen: Pen | ColorLike = {}): void {
    this.#stroke([MOVE, checkPoint(from).x, from.y, LINE, checkPoint(to).x, to.y], pen, "lines");
  }

  /** Draws separate lines, each given by its two ends. */
  drawLines(lines: Iterable<readonly [Point, Point]>, pen: Pen | ColorLike = {}): void {
    const path = new Path();
    for (const line of checkList("lines", lines)) path.addPolyline([line?.[0], line?.[1]]);
    this.#stroke(dataOf(path), pen, "lines");
  }

  /** Draws joined lines through the points. */
  drawPolyline(points: Iterable<Point>, pen: Pen | ColorLike = {}): void {
    this.#stroke(dataOf(new Path().addPolyline(checkPoints(points))), pen, "polyline");
  }

  /** Draws the closed shape that has these corners. */
  drawPolygon(points: Iterable<Point>, style: ShapeStyle = {}): void {
    const path = new Path().addPolyline(checkPoints(points)).close();
    this.#draw(dataOf(path), style, style?.fillRule === "convex" ? "convex" : "polygon");
  }

  /** Draws a rectangle. */
  drawRect(rect: Rect, style: ShapeStyle = {}): void {
    this.#draw(rectData(checkRect(rect)), style, "rects");
  }

  /** Draws a rectangle with round corners, or elliptical ones if the radius is `{ x, y }`. */
  drawRoundedRect(rect: Rect, radius: number | Point, style: ShapeStyle = {}): void {
    const { x, y } = typeof radius === "number" ? { x: radius, y: radius } : checkPoint(radius);
    this.#draw(dataOf(new Path().addRoundedRect(rect, x, y)), style, "path");
  }

  /** Draws the ellipse that fills a rectangle. */
  drawEllipse(rect: Rect, style: ShapeStyle = {}): void {
    this.#draw(dataOf(new Path().addEllipse(rect)), style, "ellipse");
  }

  /** Draws part of the outline of the ellipse that fills a rectangle. */
  drawArc(rect: Rect, startAngle: number, sweepAngle: number, pen: Pen | ColorLike = {}): void {
    this.#stroke(dataOf(new Path().arc(rect, startAngle, sweepAngle)), pen, "path");
  }

  /** Draws an arc whose ends are joined to the ellipse's centre. A full turn is the whole ellipse. */
  drawPie(rect: Rect, startAngle: number, sweepAngle: number, style: ShapeStyle = {}): void {
    const { x, y, width, height } = checkRect(rect);
    const path = new Path();
    if (!(Math.abs(sweepAngle) >= 360)) path.moveTo(x + width / 2, y + height / 2);
    this.#draw(dataOf(path.arc(rect, startAngle, sweepAngle).close()), style, "path");
  }

  /** Draws an arc whose ends are joined to each other. */
  drawChord(rect: Rect, startAngle: number, sweepAngle: number, style: ShapeStyle = {}): void {
    this.#draw(dataOf(new Path().arc(rect, startAngle, sweepAngle).close()), style, "path");
  }

  /** Stretches an image over a rectangle. `source` picks a part of it, in its pixels. */
  drawImage(rect: Rect, image: Image, source?: Rect): void {
    const recorder = recorderOf(this);
    const target = checkRect(rect);
    const whole = { x: 0, y: 0, width: checkImage(image).width, height: image.height };
    const wanted = source === undefined ? whole : checkRect(source);
    const part = intersect(whole, wanted);
    if (isEmpty(target) || isEmpty(part)) return;
    const placed = source === undefined ? target : Transform.between(wanted, target).mapRect(part);
    if (!isEmpty(placed)) recorder.image(placed, image, part);
  }

  /** Fills a rectangle with copies of an image. `tile` is where one copy lies; by default a pixel is a point. */
  drawTiledImage(rect: Rect, image: Image, tile?: Rect): void {
    const { x, y } = checkRect(rect);
    const { width, height } = checkImage(image);
    const transform = Transform.between({ x: 0, y: 0, width, height }, checkRect(tile ?? { x, y, width, height }));
    this.fillRect(rect, { type: "image", image, transform });
  }

  /**
   * Draws text whose baseline starts at a point. A line end starts a new line below. A character that no font has
   * gives a warning.
   */
  drawText(point: Point, text: string, style: TextStyle & TextColor = {}): void {
    paintLine(recorderOf(this), checkPoint(point), text, style);
  }

  /** Draws text or spans wrapped and aligned in a rectangle, whose height may be `Infinity`. Gives the room it took. */
  drawTextBox(rect: Rect, text: RichText, style: TextBoxStyle & TextColor = {}): TextBoxResult {
    const box = rect?.height === Infinity
      ? { ...checkRect({ ...rect, height: 0 }), height: Infinity }
      : checkRect(rect);
    return paintTextBox(this, box, text, style);
  }

  /**
   * Draws a barcode as large as fits a rectangle, with its quiet zone, and gives the rectangle that it took. In a
   * raster, each of its modules is a whole number of dots.
   *
   * @throws {ArgumentError} If its type cannot hold the text, or the rectangle is too small for it to be scanned.
   */
  drawBarcode(rect: Rect, barcode: Barcode): Rect {
    return paintBarcode(this, checkRect(rect), barcode);
  }

  /** Replays a picture with its origin at a point, under the painter's transform, clip, opacity and blend mode. */
  drawPicture(point: Point, picture: PictureSource): void {
    const recording = recordingOf(picture);
    const recorder = recorderOf(this);
    const { transform, style } = recorder;
    const placed = transform.translate(checkPoint(point).x, point.y);
    recorder.checkRoom(recording.words.length);
    recorder.within(() => {
      if (style.opacity < 1 || style.blendMode !== "normal") recorder.beginLayer(style.opacity, style.blendMode);
      if (style.overprint !== "none") return replay(overprinting(recording), recorder, placed, style);
      if (!isForCopying(recording)) return replay(recording, recorder, placed, style);
      recorder.transform = placed;
      recorder.append(recording);
    });
    for (const warning of recording.warnings) recorder.warn(warning);
  }

  /** Makes a rectangle a link in a PDF. It paints nothing. */
  addLink(rect: Rect, target: LinkTarget): void {
    recorderOf(this).mark(linkMark(checkRect(rect), target));
  }

  /** Names a point, so that a link to "#name" from any page of the job leads to it. The first of a name holds. */
  addAnchor(point: Point, name: string): void {
    recorderOf(this).mark({ kind: "anchor", area: areaAt(point), text: checkText("name", name), detail: "" });
  }

  /** Lists a point in a PDF's outline, under the last bookmark of a lower level. */
  addBookmark(point: Point, title: string, level: number = 1): void {
    const detail = `${checkInteger("level", level, 1)}`;
    recorderOf(this).mark({ kind: "bookmark", area: areaAt(point), text: checkText("title", title), detail });
  }

  /** Tells a screen reader what is painted from here to `endTag()` or the next tag. `alt` describes a figure. */
  beginTag(role: TagRole, alt: string = ""): void {
    checkChoice("A tag's role", role, TAG_ROLES);
    recorderOf(this).tag(role === ARTIFACT ? ARTIFACT : `/${role}:${NEW_KEY}`, checkText("alt", alt));
  }

  /** Ends what `beginTag()` began. */
  endTag(): void {
    recorderOf(this).tag(UNTAGGED);
  }

  #fill(data: readonly number[], brush: Brush, rule: FillRule, shape: Shape): void {
    const recorder = recorderOf(this);
    const paint = paintIn(recorder, toPaint(brush));
    if (paint.type === "picture" && fillWithLargeTiles(recorder, data, paint, rule)) return;
    recorder.fill(data, paint, rule, shape);
  }

  #stroke(data: readonly number[], pen: Pen | ColorLike, shape: Shape): void {
    const given = typeof pen === "string" || isSpotColor(pen) ? { color: pen } : pen;
    const line = toLineStyle(given);
    const recorder = recorderOf(this);
    recorder.stroke(data, paintIn(recorder, toPaint(given.color ?? "black")), line, shape);
  }

  #draw(data: readonly number[], style: ShapeStyle, shape: Shape): void {
    checkKeys("A shape's style", style, SHAPE_KEYS);
    const { fill, stroke, fillRule = "nonzero" } = style;
    const rule = checkChoice("fillRule", fillRule, POLYGON_RULES) === "evenodd" ? "evenodd" : "nonzero";
    if (fill !== undefined) this.#fill(data, fill, rule, shape);
    if (stroke !== undefined || fill === undefined) this.#stroke(data, stroke ?? {}, shape);
  }
}

function areaAt(point: Point): Rect {
  return { x: checkPoint(point).x, y: point.y, width: 0, height: 0 };
}

function checkList<T>(name: string, list: Iterable<T>): Iterable<T> {
  if (typeof list?.[Symbol.iterator] === "function") return list;
  throw optionError(name, list, "a list");
}

function checkPoints(points: Iterable<Point>): Point[] {
  return Array.from(checkList("points", points), checkPoint);
}
