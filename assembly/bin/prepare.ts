// Reads a recording, and makes items of the commands that touch one slice of the page.
import { Box, Matrix, pixelAt } from "../geometry";
import { countShape } from "../host";
import { BarcodeField, BoxField, CommandField, Hint, LayerField, LayerFlag, Op, PathField, PenField, Placement, Rule } from "../layout";
import { field, integer, sliceArena, word } from "../memory";
import { addPolygon, beginShape, endShape, Shape } from "../outline/edges";
import { addFill, Fitting } from "../outline/fill";
import { flattenSubpath, polyline } from "../outline/flatten";
import { fitModules } from "../outline/modules";
import { pen } from "../outline/pen";
import { forgetSides, isUprightRectangle } from "../outline/snap";
import { addStroke } from "../outline/stroke";
import { toDevice, width } from "../page";
import { forgetRamp } from "../paint/gradient";
import { toByte } from "../paint/pixel";
import { prepareStencil } from "../paint/stencil";
import { forgetTextures } from "../paint/texture";
import { trimGlyphs } from "../text/cache";
import { SHARP_FILL_ERROR, SOFT_FILL_ERROR } from "../tolerances";
import { binItems, clearItems, Item, ItemKind } from "./items";
import { addScopedItem, beginLayer, beginMask, beginScopes, endLayer, popClip, pushBoxClip, pushShapeClip, scope } from "./scope";
import { applyBitColor, applyBrush, applyEmbedded, applyImage, resetState, setStyle, state } from "./state";
import { addText } from "./text";

/** Hairlines, snapping and miters on widened pens put ink this many pixels outside a command's box. */
const SPILL: f64 = 16;
/** A line of this radius, or less, is too thin for a screen. */
const FINE_RADIUS: f64 = 1.5;
/** In pixels. A thinner clip is only what rounding has left between two that touch. */
const SLIVER: f64 = 1.0 / 64;

const box = new Box();

/** The host has checked the commands. `placements` are in their order, and end with one that is for none. */
export function prepare(commands: usize, end: usize, fontIds: usize, placements: usize, top: i32, bottom: i32): void {
  sliceArena.reset();
  trimGlyphs();
  forgetTextures();
  forgetRamp();
  forgetSides();
  clearItems();
  resetState();
  box.set(0, top, width, bottom);
  beginScopes(box);
  for (let at = commands; at < end; at = endOf(at)) {
    const op = integer(at, 0);
    switch (op) {
      case Op.Transform:
        state.matrix.compose(toDevice, changetype<Matrix>(field(at, CommandField.Fields)));
        break;
      case Op.Style:
        setStyle(at);
        break;
      case Op.Brush:
        state.brush = at;
        break;
      case Op.Pen:
        state.pen = at;
        break;
      case Op.PushClip:
        addClip(at);
        break;
      case Op.PopClip:
        popClip();
        break;
      case Op.BeginLayer:
        addLayer(at);
        break;
      case Op.BeginMask:
        beginMask(at);
        break;
      case Op.EndLayer:
        endLayer();
        break;
      case Op.Mark:
        break;
      case Op.Fill:
      case Op.Barcode:
      case Op.Stroke:
      case Op.Text:
      case Op.Image:
      case Op.EmbeddedPage: {
        countShape();
        if (field(commands, integer(placements, Placement.Command)) == at) {
          state.placement = placements;
          placements = field(placements, Placement.End);
          if (integer(state.placement, Placement.Source) < 0) break;
        }
        addInk(at, op, fontIds);
        break;
      }
      default:
        unreachable();
    }
  }
  binItems(top, bottom);
}

@inline
function addInk(command: usize, op: Op, fontIds: usize): void {
  // Snapped rectangles depend on those before them, so every slice must see them all.
  if (!isVisible(command) && !(op == Op.Fill && state.snap == Hint.On)) return;
  if (op == Op.Fill) addFilled(command);
  else if (op == Op.Stroke) addStroked(command);
  else if (op == Op.Text) addText(command, fontIds);
  else if (op == Op.Barcode) addBarcode(command);
  else addImage(op);
}

function addLayer(command: usize): void {
  const flags = integer(command, LayerField.Flags);
  const opacity = toByte(word(command, LayerField.Opacity));
  beginLayer(opacity, integer(command, LayerField.Blend), (flags & LayerFlag.SeesBackdrop) != 0, flags / LayerFlag.BlendSpace);
}

@inline
function endOf(command: usize): usize {
  return field(command, integer(command, CommandField.Length));
}

@inline
function isVisible(command: usize): bool {
  const halfWidth = (word(command, BoxField.Right) - word(command, BoxField.Left)) / 2;
  const halfHeight = (word(command, BoxField.Bottom) - word(command, BoxField.Top)) / 2;
  const u = word(command, BoxField.Left) + halfWidth;
  const v = word(command, BoxField.Top) + halfHeight;
  const x = toDevice.x(u, v);
  const reachX = abs(toDevice.a) * halfWidth + abs(toDevice.c) * halfHeight + SPILL;
  const y = toDevice.y(u, v);
  const reachY = abs(toDevice.b) * halfWidth + abs(toDevice.d) * halfHeight + SPILL;
  return y + reachY > <f64> scope.top && y - reachY < <f64> scope.bottom && x + reachX > <f64> scope.left &&
    x - reachX < <f64> scope.right && !scope.isEmpty;
}

function addShape(shape: Shape): Item {
  const item = addScopedItem(ItemKind.Shape, shape);
  item.shape = shape;
  return item;
}

function outlineOf(command: usize, fitting: Fitting): Shape | null {
  beginShape(scope, state.antialias);
  addFill(
    field(command, PathField.Data),
    endOf(command),
    state.matrix,
    state.antialias ? SOFT_FILL_ERROR : SHARP_FILL_ERROR,
    fitting,
  );
  return endShape(integer(command, PathField.Rule) == Rule.EvenOdd);
}

function addFilled(command: usize): void {
  const isSnapped = state.snap == Hint.On;
  const shape = outlineOf(command, (isSnapped ? Fitting.Snap : 0) | (state.antialias ? 0 : Fitting.KeepThin));
  if (shape) applyBrush(addShape(shape), state.antialias, isSnapped);
}

function addBarcode(command: usize): void {
  const fitted = fitModules(state.matrix, word(command, BarcodeField.Columns), word(command, BarcodeField.Rows));
  const isSoft = state.antialias && !fitted;
  const matrix = fitted ? fitted : state.matrix;
  beginShape(scope, isSoft);
  addFill(field(command, BarcodeField.Data), endOf(command), matrix, SHARP_FILL_ERROR, Fitting.Exact);
  const shape = endShape(false);
  if (shape) applyBrush(addShape(shape), isSoft, true);
}

function addStroked(command: usize): void {
  const penMatrix = word(state.pen, PenField.Cosmetic) != 0 ? toDevice : state.matrix;
  beginShape(scope, state.antialias);
  addStroke(
    field(command, PathField.Data),
    endOf(command),
    state.matrix,
    state.pen,
    penMatrix,
    state.antialias,
    state.snap,
  );
  const shape = endShape(false);
  if (shape) applyBrush(addShape(shape), state.antialias, pen.radius <= FINE_RADIUS);
}

function addImage(op: Op): void {
  const corners = field(state.placement, Placement.Corners);
  polyline.count = 0;
  for (let index = 0; index < 8; index += 2) polyline.add(word(corners, index), word(corners, index + 1));
  // The host puts an upright image on whole pixels.
  beginShape(scope, state.antialias && !isUprightRectangle(polyline));
  addPolygon(polyline);
  const shape = endShape(false);
  if (!shape) return;
  if (op == Op.EmbeddedPage) applyEmbedded(addShape(shape));
  else if (integer(state.placement, Placement.Channels) == 0) addBits(shape);
  else applyImage(addShape(shape));
}

function addBits(shape: Shape): void {
  const paper = integer(state.placement, Placement.Paper);
  if (paper >= 0) applyBitColor(addShape(shape), paper, true);
  const item = addScopedItem(ItemKind.Stencil, shape);
  item.stencil = prepareStencil(state.placement, item);
  applyBitColor(item, integer(state.placement, Placement.Ink), false);
}

function addClip(command: usize): void {
  if (!isVisible(command) || field(command, PathField.Data) == endOf(command)) return pushShapeClip(null);
  const isShort = integer(command, CommandField.Length) <= PathField.Data + 16;
  if (
    isShort && flattenSubpath(field(command, PathField.Data), endOf(command), state.matrix) == endOf(command) &&
    isUprightRectangle(polyline)
  ) {
    const a = polyline.at(0);
    const c = polyline.at(2);
    box.set(pixelAt(min(a.x, c.x)), pixelAt(min(a.y, c.y)), pixelAt(max(a.x, c.x)), pixelAt(max(a.y, c.y)));
    // A rule that is drawn through a thin clip must not fall between the pixels' centres.
    if (box.left == box.right && abs(a.x - c.x) > SLIVER) {
      box.left = pixelAt((a.x + c.x - 1) / 2);
      box.right = box.left + 1;
    }
    if (box.top == box.bottom && abs(a.y - c.y) > SLIVER) {
      box.top = pixelAt((a.y + c.y - 1) / 2);
      box.bottom = box.top + 1;
    }
    pushBoxClip(box);
  } else pushShapeClip(outlineOf(command, state.antialias ? Fitting.Exact : Fitting.KeepThin));
}
