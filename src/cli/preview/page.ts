// The preview's markup and style. They hold nothing of the user's: the script adds that, as text.

function select(name: string, label: string, choices: readonly string[]): string {
  const options = choices.map((choice) => `<option>${choice}</option>`).join("");
  return `<label>${label}<select name="${name}"><option value="">automatic</option>${options}</select></label>`;
}

function field(name: string, label: string, hint: string, list = ""): string {
  return `<label>${label}<input name="${name}" placeholder="${hint}" ${
    list && `list="${list}"`
  } autocomplete="off"></label>`;
}

export const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Platen preview</title>
<link rel="stylesheet" href="style.css">
<script type="module" src="script.js"></script>
<form id="controls">
  <h1>Platen</h1>
  <h2>Paper</h2>
  ${field("page-size", "Size", "automatic", "sizes")}
  <datalist id="sizes"><option>A4<option>A3<option>A5<option>Letter<option>Legal<option>Tabloid<option>4x6in</datalist>
  ${select("orientation", "Orientation", ["portrait", "landscape"])}
  ${field("margins", "Margins", "10mm")}
  ${select("duplex", "Two-sided", ["none", "long-edge", "short-edge", "book"])}
  <h2>Ink</h2>
  ${select("color-mode", "Colour", ["color", "gray", "mono"])}
  ${field("resolution", "Resolution", "600")}
  <h2>Placing</h2>
  ${select("fit", "Fit", ["shrink", "contain", "cover", "none"])}
  ${select("n-up", "Pages a side", ["1", "2", "4", "6", "9", "16"])}
  ${field("poster", "Poster", "such as 3x2")}
  <label>Booklet<input name="booklet" type="checkbox"></label>
  ${field("pages", "Pages", "all")}
  <h2>Output</h2>
  ${field("copies", "Copies", "1")}
  ${field("printer", "Printer", "default")}
  <div class="buttons">
    <select id="format" aria-label="Format to save"><option>pdf<option>ps<option>pwg<option>urf<option>pclm<option>platen</select>
    <a id="save" download>Save</a>
    <button id="print" type="button">Print</button>
  </div>
  <p id="message" role="status"></p>
  <ul id="warnings"></ul>
</form>
<nav id="strip" aria-label="Sheets"><div id="thumbnails"></div></nav>
<header>
  <label>Page <input id="number" type="number" min="1" value="1"></label><span id="count"></span>
  <button id="out" aria-label="Zoom out">−</button><span id="zoom"></span><button id="in" aria-label="Zoom in">+</button>
  <button id="whole">Whole sheet</button><button id="dots">Printer's dots</button>
</header>
<main id="view"></main>
<footer><code id="command"></code></footer>
</html>`;

export const STYLE = `
* { box-sizing: border-box }
body { margin: 0; height: 100vh; font: 13px system-ui, sans-serif; color: #14213d; display: grid;
  grid: "controls strip bar" auto "controls strip view" minmax(0, 1fr) "controls command command" auto / 270px 150px minmax(0, 1fr) }
form { grid-area: controls; padding: 4px 16px; overflow: auto; border-right: 1px solid #d5dae3 }
h1 { font-size: 20px; margin: 10px 0 0 }
h2 { font-size: 11px; margin: 14px 0 4px; color: #667085; text-transform: uppercase; letter-spacing: .06em }
form label { display: flex; justify-content: space-between; align-items: center; height: 30px }
input, select, button, #save { font: inherit; color: inherit; height: 26px; padding: 0 8px; background: white;
  border: 1px solid #c3cad6; border-radius: 5px }
form label > :not([type=checkbox]) { width: 140px }
.buttons { display: flex; gap: 6px; margin-top: 10px }
#save { line-height: 24px; text-decoration: none }
#print { flex: 1; color: white; background: #0a58ca; border-color: #0a58ca }
#message.error { color: #b42318 }
#warnings { padding-left: 16px; color: #93500b }
nav { grid-area: strip; overflow: auto; background: #f2f5fa }
#thumbnails { position: relative }
#thumbnails button { position: absolute; width: 100%; height: 150px; padding: 0; border: 0; border-radius: 0; background: none;
  display: grid; place-content: center; gap: 4px; justify-items: center }
#thumbnails button[aria-current] { background: #cfe0ff }
#thumbnails img, .sheet { background: white; box-shadow: 0 1px 4px #14213d55 }
header { grid-area: bar; display: flex; gap: 8px; align-items: center; padding: 8px 14px; border-bottom: 1px solid #d5dae3 }
#number { width: 70px }
#count { flex: 1 }
main { grid-area: view; overflow: auto; display: flex; gap: 20px; padding: 20px; background: #dde2ea }
figure { margin: auto }
figcaption { text-align: center; margin-top: 6px; color: #475467 }
.sheet { position: relative; overflow: hidden }
.sheet img { position: absolute }
.sheet.dots img { image-rendering: pixelated }
.unprintable { position: absolute; inset: 0; z-index: 1; border: 0 solid #f0443833; pointer-events: none }
footer { grid-area: command; padding: 9px 14px; color: #e6edf7; background: #14213d; overflow-wrap: anywhere; user-select: all }
`;
