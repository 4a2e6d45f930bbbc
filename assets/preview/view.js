// The large view of a sheet, or of both its sides. Only the tiles in view are asked for.
import { byId, element, keepChildren, setText } from "./dom.js";
import { nameOfSheet } from "./server.js";
import { tileImage } from "./tiles.js";

const POINTS_PER_INCH = 72;
const SCREEN_DPI = 96;
/** In pixels: the view's padding, the gap between two sides, and the room for a caption. */
const ROOM = { padding: 24, gap: 20, caption: 26 };
const LEAST_SCALE = 0.05;
/** The most screen pixels to one of the printer's dots. */
const LARGEST_DOT = 16;

const frame = byId("view");

export class View {
  /** @type {import("./server.js").State | undefined} */
  #state;
  /** @type {readonly number[]} */
  #shown = [];
  /** Screen pixels to a point, or `undefined` for the whole sheet. @type {number | undefined} */
  #zoom;
  /** What is in the middle of the view, as shares of all that scrolls. It outlasts the sheets. */
  #spot = { x: 0.5, y: 0 };
  #plates;

  /** @param {import("./plates.js").PlateChoice} plates */
  constructor(plates) {
    this.#plates = plates;
    frame.onscroll = () => this.#drawTiles();
    frame.onpointerdown = ({ pointerId, pointerType, target }) => {
      if (pointerType === "mouse" && target !== frame) frame.setPointerCapture(pointerId);
    };
    frame.onpointermove = ({ pointerId, movementX, movementY }) => {
      if (frame.hasPointerCapture(pointerId)) frame.scrollBy(-movementX, -movementY);
    };
  }

  /** Screen pixels to a point. */
  get scale() {
    const sheets = this.#shown.flatMap((index) => this.#state?.sheets[index] ?? []);
    const width = sheets.reduce((sum, sheet) => sum + sheet.width, 0);
    const height = Math.max(...sheets.map((sheet) => sheet.height));
    const across = (frame.offsetWidth - ROOM.padding - ROOM.gap * (sheets.length - 1)) / width;
    const down = (frame.offsetHeight - ROOM.padding - ROOM.caption) / height;
    return this.#zoom ?? Math.max(0.001, Math.min(across, down));
  }

  /** @param {number} way Above 0 for down. */
  canScroll(way) {
    return way > 0 ? frame.scrollTop + frame.clientHeight < frame.scrollHeight - 1 : frame.scrollTop > 0;
  }

  /**
   * @param {import("./server.js").State} state
   * @param {readonly number[]} shown
   */
  show(state, shown) {
    this.#state = state;
    this.#shown = shown;
    const { scale } = this;
    const keys = shown.map((index) => `${index} ${shown.length} ${scale} ${state.version} ${this.#plates.ink}`);
    const before = frame.firstElementChild;
    if (before) {
      const x = (frame.scrollLeft + frame.clientWidth / 2) / frame.scrollWidth;
      this.#spot = { x, y: (frame.scrollTop + frame.clientHeight / 2) / frame.scrollHeight };
    }
    keepChildren(frame, keys, (key) => this.#figure(state, parseInt(key), scale));
    if (frame.firstElementChild !== before) {
      const { x, y } = this.#spot;
      frame.scrollTo(x * frame.scrollWidth - frame.clientWidth / 2, y * frame.scrollHeight - frame.clientHeight / 2);
    }
    setText(byId("zoom"), shown.length > 0 ? `${Math.round(scale * POINTS_PER_INCH / SCREEN_DPI * 100)}%` : "");
    this.#drawTiles();
  }

  /**
   * It keeps the middle of the view where it is.
   *
   * @param {number | undefined} scale
   */
  zoomTo(scale) {
    if (!this.#state) return;
    this.#zoom = scale && Math.max(LEAST_SCALE, Math.min(scale, this.#state.dpi / POINTS_PER_INCH * LARGEST_DOT));
    this.show(this.#state, this.#shown);
  }

  zoomToDots() {
    if (this.#state) this.zoomTo(2 * this.#state.dpi / POINTS_PER_INCH);
  }

  /** @param {import("./server.js").State} state */
  #dpi(state) {
    return Math.min(state.dpi, Math.ceil(this.scale * POINTS_PER_INCH * devicePixelRatio));
  }

  /**
   * @param {import("./server.js").State} state
   * @param {number} index
   * @param {number} scale
   */
  #figure(state, index, scale) {
    const { width, height, unprintable: { top, right, bottom, left } } = state.sheets[index];
    const widths = [top, right, bottom, left].map((side) => `${side * scale}px`).join(" ");
    const margin = element("div", "unprintable", { "border-width": widths });
    const className = this.#dpi(state) === state.dpi ? "paper sheet dots" : "paper sheet";
    const sheet = element("div", className, { width: width * scale, height: height * scale }, margin);
    const ink = state.sheets[index].plate ?? this.#plates.ink;
    const caption = `Page ${nameOfSheet(state, index)}${ink && `: ${ink}`}`;
    return element("figure", "", {}, sheet, element("figcaption", "", {}, caption));
  }

  #drawTiles() {
    const state = this.#state;
    if (!state) return;
    const dpi = this.#dpi(state);
    const pixel = this.scale * POINTS_PER_INCH / dpi;
    const side = state.tile * pixel;
    const seen = frame.getBoundingClientRect();
    frame.querySelectorAll("figure").forEach((figure) => {
      const index = parseInt(figure.dataset.key ?? "");
      const sheet = /** @type {HTMLElement} */ (figure.firstElementChild);
      const box = sheet.getBoundingClientRect();
      const width = Math.floor(state.sheets[index].width * dpi / POINTS_PER_INCH + 1e-6) * pixel;
      const height = Math.floor(state.sheets[index].height * dpi / POINTS_PER_INCH + 1e-6) * pixel;
      const columns = tilesBetween(seen.left - box.left, Math.min(width, seen.right - box.left), side);
      const rows = tilesBetween(seen.top - box.top, Math.min(height, seen.bottom - box.top), side);
      keepChildren(sheet, rows.flatMap((row) => columns.map((column) => `${column} ${row}`)), (key) => {
        const [column, row] = key.split(" ").map(Number);
        const left = column * side;
        const top = row * side;
        const style = { left, top, width: Math.min(side, width - left), height: Math.min(side, height - top) };
        return tileImage(
          { sheet: index, dpi, column, row, version: state.version, plate: this.#plates.ink },
          style,
          true,
        );
      });
    });
  }
}

/**
 * @param {number} start
 * @param {number} end
 * @param {number} side
 */
function tilesBetween(start, end, side) {
  const first = Math.max(0, Math.floor(start / side));
  return Array.from({ length: Math.max(0, Math.ceil(end / side - 1e-6) - first) }, (_, at) => first + at);
}
