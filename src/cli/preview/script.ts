// The preview's script, which runs in the browser. It asks only for the thumbnails and tiles that can be seen.

export const SCRIPT = `
const THUMBNAIL = { row: 150, side: 116 }, SCREEN_DPI = 96;
const byId = (id) => document.getElementById(id), form = byId("controls"), view = byId("view"), strip = byId("strip");
let state, current = 0;
/** Screen pixels to a point, or undefined to show the whole sheet. */
let zoom;

function element(tag, properties, style, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  for (const [name, value] of Object.entries(style)) made.style[name] = typeof value === "number" ? value + "px" : value;
  made.append(...children);
  return made;
}

async function call(path, body) {
  const reply = await (await fetch(path, body && { method: "POST", body: JSON.stringify(body) })).json();
  if (reply.error && !reply.version) throw new Error(reply.error);
  return reply;
}

function tell(text, isError) {
  Object.assign(byId("message"), { textContent: text, className: isError ? "error" : "" });
}

const tileUrl = (sheet, dpi, column, row) => "tile?" + new URLSearchParams({ sheet, dpi, column, row, version: state.version });
const nameOf = (index) => index + 1 + (state.isTwoSided ? index % 2 ? ", back" : ", front" : "");
const shown = () => (state.isTwoSided ? [current & ~1, current | 1] : [current]).filter((index) => state.sheets[index]);

/** Gives a parent just the children with these keys, and keeps those that it has. */
function keep(parent, selector, keys, make) {
  const missing = new Set(keys);
  for (const child of parent.querySelectorAll(selector)) if (!missing.delete(child.key)) child.remove();
  for (const key of missing) parent.append(Object.assign(make(key), { key }));
}

function drawThumbnails() {
  const first = Math.floor(strip.scrollTop / THUMBNAIL.row), indexes = [], list = byId("thumbnails");
  for (let index = first; index < state.sheets.length && (index - first - 1) * THUMBNAIL.row < strip.clientHeight; index++) indexes.push(index);
  list.style.height = state.sheets.length * THUMBNAIL.row + "px";
  keep(list, "button", indexes, (index) => {
    const { width, height } = state.sheets[index], scale = THUMBNAIL.side / Math.max(width, height);
    const image = element("img", { alt: "", src: tileUrl(index, Math.ceil(scale * 144), 0, 0) }, { width: width * scale, height: height * scale });
    return element("button", { onclick: () => go(index) }, { top: index * THUMBNAIL.row }, image, nameOf(index));
  });
  for (const button of list.children) button.ariaCurrent = shown().includes(button.key) ? "true" : null;
}

function scale() {
  const sheets = shown().map((index) => state.sheets[index]), width = sheets.reduce((sum, sheet) => sum + sheet.width, 0);
  return zoom ?? Math.min((view.clientWidth - 24 - 20 * sheets.length) / width, (view.clientHeight - 70) / Math.max(...sheets.map((sheet) => sheet.height)));
}

function drawSheets() {
  const factor = scale(), dpi = Math.min(state.dpi, Math.ceil(factor * 72 * devicePixelRatio));
  view.replaceChildren(...shown().map((index) => {
    const { width, height, unprintable: { top, right, bottom, left } } = state.sheets[index];
    const borderWidth = [top, right, bottom, left].map((side) => side * factor + "px").join(" ");
    const margin = element("div", { className: "unprintable" }, { borderWidth });
    const className = dpi === state.dpi ? "sheet dots" : "sheet";
    const sheet = element("div", { className, index, dpi, factor }, { width: width * factor, height: height * factor }, margin);
    return element("figure", {}, {}, sheet, element("figcaption", {}, {}, "Page " + nameOf(index)));
  }));
  byId("zoom").textContent = Math.round(factor * 72 / SCREEN_DPI * 100) + "%";
  drawTiles();
}

function drawTiles() {
  const frame = view.getBoundingClientRect();
  for (const sheet of view.querySelectorAll(".sheet")) {
    const { index, dpi, factor } = sheet, box = sheet.getBoundingClientRect(), pixel = factor * 72 / dpi, side = state.tile * pixel;
    const [width, height] = ["width", "height"].map((axis) => Math.floor(state.sheets[index][axis] * dpi / 72 + 1e-6)), keys = [];
    for (let row = Math.max(0, Math.floor((frame.top - box.top) / side)); row * state.tile < height && box.top + row * side < frame.bottom; row++) {
      for (let column = Math.max(0, Math.floor((frame.left - box.left) / side)); column * state.tile < width && box.left + column * side < frame.right; column++) {
        keys.push(column + " " + row);
      }
    }
    keep(sheet, "img", keys, (key) => {
      const [column, row] = key.split(" "), extent = (pixels, place) => Math.min(state.tile, pixels - place * state.tile) * pixel;
      const onerror = () => call(tileUrl(index, dpi, column, row)).catch((error) => error instanceof SyntaxError || tell(error.message, true));
      const style = { left: column * side, top: row * side, width: extent(width, column), height: extent(height, row) };
      return element("img", { alt: "", src: tileUrl(index, dpi, column, row), onerror }, style);
    });
  }
}

function go(index) {
  current = Math.max(0, Math.min(state.sheets.length - 1, index || 0));
  byId("number").value = current + 1;
  const top = current * THUMBNAIL.row;
  strip.scrollTop = Math.min(top, Math.max(strip.scrollTop, top + THUMBNAIL.row - strip.clientHeight));
  drawThumbnails();
  drawSheets();
}

/** Keeps the middle of the view where it is. */
function zoomTo(factor) {
  const x = (view.scrollLeft + view.clientWidth / 2) / view.scrollWidth, y = (view.scrollTop + view.clientHeight / 2) / view.scrollHeight;
  zoom = factor && Math.max(0.05, Math.min(factor, state.dpi / 72 * 16));
  drawSheets();
  view.scrollTo(x * view.scrollWidth - view.clientWidth / 2, y * view.scrollHeight - view.clientHeight / 2);
}

function show(next) {
  const isNew = next.version !== state?.version, before = state && shown().length;
  state = isNew ? next : { ...next, sheets: state.sheets.concat(next.sheets) };
  const { length } = state.sheets;
  document.title = state.title + " – Platen";
  byId("command").textContent = state.commandLine;
  byId("count").textContent = "of " + length + (state.isComplete ? "" : " so far");
  byId("warnings").replaceChildren(...state.warnings.map(({ message, page }) => element("li", {}, {}, (page ? "Page " + page + ": " : "") + message)));
  if (state.error) tell(state.error, true);
  if (isNew) byId("thumbnails").replaceChildren();
  drawThumbnails();
  if (isNew || shown().length !== before) go(current);
}

async function poll() {
  try {
    const { version, sheets } = state, next = await call("state?from=" + sheets.length);
    if (state.version === version) show(next.version === version ? next : await call("state?from=0"));
    setTimeout(poll, state.isComplete ? 1500 : 150);
  } catch {
    tell("The preview has stopped.", true);
  }
}

const controls = [...form.elements].filter(({ name }) => name);
let changed = Promise.resolve(true);
form.onsubmit = (event) => event.preventDefault();
form.onchange = ({ target }) => {
  byId("save").href = "save?format=" + byId("format").value;
  if (!target.name) return;
  const texts = controls.map(({ name, type, value, checked }) => [name, type === "checkbox" ? checked ? "true" : "" : value.trim()]);
  tell("");
  changed = changed.then(() => call("settings", Object.fromEntries(texts)))
    .then((next) => (next.version === state.version || show(next), true), (error) => tell(error.message, true));
};
byId("print").onclick = async ({ target }) => {
  target.disabled = true;
  // Settings that were refused must not print as the ones before them.
  if (await changed) {
    tell("Printing…");
    await call("print", {}).then(({ message }) => tell(message), (error) => tell(error.message, true));
  }
  target.disabled = false;
};
byId("number").onchange = ({ target }) => go(target.value - 1);
byId("in").onclick = () => zoomTo(scale() * 1.5);
byId("out").onclick = () => zoomTo(scale() / 1.5);
byId("whole").onclick = () => zoomTo(undefined);
byId("dots").onclick = () => zoomTo(state.dpi / 72 * 2);
strip.onscroll = drawThumbnails;
view.onscroll = drawTiles;
onresize = () => go(current);

show(await call("state?from=0"));
for (const control of controls) {
  const text = state.controls[control.name] ?? "";
  if (control.options && ![...control.options].some(({ value }) => value === text)) control.add(new Option(text));
  Object.assign(control, control.type === "checkbox" ? { checked: text === "true" } : { value: text });
}
byId("save").href = "save?format=pdf";
poll();
`;
