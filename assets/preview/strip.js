// The strip of thumbnails. Only those in view exist.
import { byId, element, keepChildren } from "./dom.js";
import { nameOfSheet } from "./server.js";
import { tileImage } from "./tiles.js";

// In pixels.
const ROW = 150;
const SIDE = 116;
/** A thumbnail has twice the pixels that it takes, for fine screens. */
const DPI_PER_SCALE = 2 * 72;

export const strip = byId("strip");

/**
 * @param {import("./server.js").State} state
 * @param {readonly number[]} shown The sheets in the large view.
 * @param {(index: number) => void} choose
 */
export function drawStrip(state, shown, choose) {
  const list = byId("thumbnails");
  list.style.height = `${state.sheets.length * ROW}px`;
  const first = Math.floor(strip.scrollTop / ROW);
  const end = Math.min(state.sheets.length, Math.ceil((strip.scrollTop + strip.clientHeight) / ROW));
  const keys = Array.from({ length: Math.max(0, end - first) }, (_, row) => `${first + row} ${state.version}`);
  keepChildren(list, keys, (key) => thumbnail(state, parseInt(key), choose));
  for (const button of list.querySelectorAll("button")) {
    button.ariaCurrent = shown.includes(parseInt(button.dataset.key ?? "")) ? "true" : null;
  }
}

/** @param {number} index */
export function revealInStrip(index) {
  const top = index * ROW;
  strip.scrollTop = Math.min(top, Math.max(strip.scrollTop, top + ROW - strip.clientHeight));
}

/**
 * @param {import("./server.js").State} state
 * @param {number} index
 * @param {(index: number) => void} choose
 */
function thumbnail(state, index, choose) {
  const { width, height } = state.sheets[index];
  const scale = SIDE / Math.max(width, height);
  const size = { width: width * scale, height: height * scale };
  const tile = { sheet: index, dpi: Math.ceil(scale * DPI_PER_SCALE), column: 0, row: 0, version: state.version };
  const paper = element("div", "paper", size, tileImage(tile, { ...size, left: 0, top: 0 }, false));
  const button = element("button", "", { top: index * ROW }, paper, nameOfSheet(state, index));
  // The strip is one stop for Tab, and the arrow keys move within it.
  button.tabIndex = -1;
  button.onclick = () => choose(index);
  return button;
}
