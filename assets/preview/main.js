// The preview's page: it follows the server's sheets, turns pages, and saves and prints what is shown.
import { Controls, inPlainWords } from "./controls.js";
import { byId, element, keepChildren, setText, showCommand, tell } from "./dom.js";
import { PlateChoice } from "./plates.js";
import { ask, fetchState, Refusal } from "./server.js";
import { drawStrip, revealInStrip, strip } from "./strip.js";
import { View } from "./view.js";

// In milliseconds.
const POLL = { counting: 150, counted: 500 };
/** A wheel sends many events for one flick. */
const WHEEL_PAUSE = 250;
const ZOOM_STEP = 1.5;

const number = /** @type {HTMLInputElement} */ (byId("number"));
const plates = new PlateChoice(() => draw());
const view = new View(plates);
const controls = new Controls(adopt);
let state = await fetchState(0);
/** The sheet that was asked for. It may not have been counted yet. */
let wanted = 0;
let turnedAt = 0;
let hasStopped = false;

function shownSheets() {
  const index = state.isComplete ? Math.min(wanted, state.sheets.length - 1) : wanted;
  const sides = state.isTwoSided ? [index - index % 2, index - index % 2 + 1] : [index];
  return sides.filter((side) => side in state.sheets);
}

function draw() {
  const { length } = state.sheets;
  const shown = shownSheets();
  const isWaiting = shown.length === 0 && !state.isComplete && !state.error;
  if (state.isComplete && wanted >= length && length > 0) return go(length - 1);
  document.title = `${state.title} – Platen`;
  setText(byId("purpose"), `${state.command.purpose}:`);
  showCommand(byId("command"), state.command);
  if (!hasStopped) controls.describe(state);
  setText(byId("count"), `of ${length}${state.isComplete ? "" : " so far"}${isWaiting ? ", counting on…" : ""}`);
  const warnings = state.warnings.map(({ message, page }) => `${page ? `Page ${page}: ` : ""}${inPlainWords(message)}`);
  keepChildren(byId("warnings"), warnings, (text) => element("li", "", {}, text));
  drawStrip(state, shown, go);
  plates.show(state, shown);
  view.show(state, shown);
}

/** @param {number} index */
function go(index) {
  wanted = Math.max(0, Math.floor(index) || 0);
  number.value = wanted === Infinity ? "" : `${wanted + 1}`;
  draw();
  revealInStrip(Math.min(wanted, state.sheets.length - 1));
}

/** @param {number} way 1 or -1. */
function turn(way) {
  const next = Math.min(wanted, state.sheets.length - 1) + way * (state.isTwoSided ? 2 : 1);
  if (next < 0 || next >= state.sheets.length) return;
  go(next);
  byId("view").scrollTop = way > 0 ? 0 : byId("view").scrollHeight;
}

/** @param {import("./server.js").State} next It has all of its sheets. */
function adopt(next) {
  if (next.version < state.version) return;
  if (next.version > state.version) {
    controls.show(next.controls);
    forgetOutcome();
  }
  if (next.error && (next.error !== state.error || next.version > state.version)) tell(inPlainWords(next.error), true);
  state = next;
  draw();
}

/** What was said of saving or printing, or of a failure, is true only of the sheets and settings of that time. */
function forgetOutcome() {
  if (!document.querySelector("footer [aria-busy]") && !byId("view").classList.contains("busy")) tell("");
}

async function poll() {
  const { version, sheets } = state;
  try {
    const next = await fetchState(sheets.length);
    adopt(next.version === version ? { ...next, sheets: [...sheets, ...next.sheets] } : await fetchState(0));
    setTimeout(poll, state.isComplete || state.error ? POLL.counted : POLL.counting);
  } catch {
    hasStopped = true;
    const command = element("code", "", {});
    showCommand(command, state.restart);
    tell(`The preview has stopped. ${state.restart.purpose}, run: `, true);
    byId("message").append(command);
    for (const control of document.querySelectorAll("input, select, footer button")) {
      control.setAttribute("disabled", "");
    }
  }
}

/**
 * Saves or prints, once the sheets agree with what has been typed.
 *
 * @param {"save" | "print"} button
 * @param {() => Promise<string>} work It gives what to say.
 */
function onClick(button, work) {
  const done = { save: "saved", print: "printed" }[button];
  // A message that comes as a field loses the focus must not move the button from under the click.
  byId(button).onmousedown = (event) => event.preventDefault();
  byId(button).onclick = async () => {
    if (byId(button).ariaBusy) return;
    byId(button).ariaBusy = "true";
    try {
      if (!await controls.settle()) throw new Refusal("A setting was refused.");
      tell({ save: "Saving…", print: "Printing…" }[button]);
      tell(await work());
    } catch (error) {
      const why = error instanceof Refusal ? inPlainWords(error.message) : "It broke off before its end.";
      // New sheets may be the cause, and their coming must not take the message away.
      await fetchState(0).then(adopt, () => {});
      if (!hasStopped) tell(`Not ${done}. ${why}`, true);
    } finally {
      byId(button).ariaBusy = null;
    }
  };
}

onClick("save", async () => {
  const { value: format } = /** @type {HTMLSelectElement} */ (byId("format"));
  const link = element("a", "", {});
  link.download = `${state.stem}.${format}`;
  link.href = URL.createObjectURL(await (await ask(`save?format=${format}&version=${state.version}`)).blob());
  link.click();
  URL.revokeObjectURL(link.href);
  return `Saved ${link.download}.`;
});
onClick("print", async () => (await (await ask(`print?version=${state.version}`, { body: {} })).json()).message);

byId("controls").oninput = () => state.error || forgetOutcome();
number.onchange = () => go(Number(number.value) - 1);
byId("in").onclick = () => view.zoomTo(view.scale * ZOOM_STEP);
byId("out").onclick = () => view.zoomTo(view.scale / ZOOM_STEP);
byId("whole").onclick = () => view.zoomTo(undefined);
byId("dots").onclick = () => view.zoomToDots();
byId("view").addEventListener("wheel", ({ deltaY, ctrlKey, timeStamp }) => {
  if (deltaY === 0 || ctrlKey || view.canScroll(deltaY) || timeStamp - turnedAt < WHEEL_PAUSE) return;
  turnedAt = timeStamp;
  turn(Math.sign(deltaY));
}, { passive: true });
document.onkeydown = (event) => {
  const { key, target } = event;
  if (target instanceof HTMLInputElement || target instanceof HTMLSelectElement) return;
  const isInStrip = target instanceof Node && strip.contains(target);
  const way = { PageDown: 1, ArrowDown: 1, PageUp: -1, ArrowUp: -1 }[key];
  if (key === "Home" || key === "End") go(key === "Home" ? 0 : Infinity);
  else if (way && (isInStrip || !view.canScroll(way))) turn(way);
  else return;
  event.preventDefault();
};
strip.onscroll = () => drawStrip(state, shownSheets(), go);
new ResizeObserver(draw).observe(byId("view"));

controls.show(state.controls);
if (state.error) tell(inPlainWords(state.error), true);
draw();
poll();
