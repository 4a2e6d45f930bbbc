// What HTML's elements look like before any sheet of the page's own (HTML, 15).
import { BLOCK, CONTENTS, FORMULA, VALUE } from "../markup/names.ts";

/** What they mean, in any look. */
export const BASE_SHEET = `
html, body, address, article, aside, blockquote, center, dd, details, dir, div, dl, dt, fieldset, figcaption, figure,
footer, form, h1, h2, h3, h4, h5, h6, header, hgroup, hr, legend, listing, main, menu, nav, ol, optgroup, option, p,
plaintext, pre, search, section, summary, ul, xmp, dialog, math[display=block], ${FORMULA}[display], ${CONTENTS}, ${BLOCK}
{ display: block }
head, title, meta, link, base, style, script, template, datalist, param, source, track, area, rp, noembed, noframes,
annotation, [hidden], dialog:not([open]), [popover], input[type=hidden], audio { display: none }
li { display: list-item }
table { display: table; box-sizing: border-box }
caption { display: table-caption }
colgroup { display: table-column-group }
col { display: table-column }
thead { display: table-header-group }
tbody { display: table-row-group }
tfoot { display: table-footer-group }
tr { display: table-row }
td, th { display: table-cell }
slot { display: contents }
b, strong { font-weight: bolder }
th { font-weight: bold }
i, em, cite, dfn, var, address { font-style: italic }
u, ins { text-decoration: underline }
s, del, strike { text-decoration: line-through }
small { font-size: smaller }
big { font-size: larger }
sub { vertical-align: sub }
sup { vertical-align: super }
rt { font-size: 50%; line-height: 1.1 }
nobr { white-space: nowrap }
center { text-align: -webkit-center }
q::before { content: open-quote }
q::after { content: close-quote }
[dir], bdi { unicode-bidi: isolate }
bdo, bdo[dir] { unicode-bidi: isolate-override }
${VALUE} { white-space: pre-wrap }
`;

/** What Platen's theme does not say. */
export const THEMED_SHEET = `
pre, listing, plaintext, xmp, textarea { white-space: pre-wrap }
sub, sup { font-size: 70% }
mark { background-color: #fff3a3 }
dl, details { margin: 0.75em 0 }
dd { margin: 0 0 0.4em 2em }
figure { margin: 0.75em 0; break-inside: avoid }
fieldset { margin: 0.75em 0; padding: 0.5em 0.75em; border: 1px solid #999 }
`;

export const BROWSER_SHEET = `
body { margin: 8px }
p, dl, pre, listing, plaintext, xmp, ul, ol, menu, dir { margin: 1em 0 }
blockquote, figure { margin: 1em 40px }
dd { margin-inline-start: 40px }
h1, h2, h3, h4, h5, h6 { font-weight: bold }
h1 { font-size: 2em; margin: 0.67em 0 }
h2 { font-size: 1.5em; margin: 0.83em 0 }
h3 { font-size: 1.17em; margin: 1em 0 }
h4 { margin: 1.33em 0 }
h5 { font-size: 0.83em; margin: 1.67em 0 }
h6 { font-size: 0.67em; margin: 2.33em 0 }
ul, ol, menu, dir { padding-inline-start: 40px; list-style-type: disc }
ol { list-style-type: decimal }
:is(ul, ol, menu, dl) :is(ul, ol, menu, dl) { margin: 0 }
:is(ul, ol, menu) ul { list-style-type: circle }
:is(ul, ol, menu) :is(ul, ol, menu) ul { list-style-type: square }
hr { color: gray; border: 1px inset #eee; margin: 0.5em auto; overflow: hidden }
pre, listing, plaintext, xmp { white-space: pre }
pre, listing, plaintext, xmp, code, kbd, samp, tt { font-family: monospace }
sub, sup { font-size: smaller }
mark { background-color: yellow; color: black }
a:any-link { color: #0000ee; text-decoration: underline }
abbr[title] { text-decoration: underline dotted }
table {
  border-collapse: separate; border-spacing: 2px; border-color: gray; text-indent: 0;
  --platen-cell-padding: 1px; --platen-cell-border: 0 none
}
caption { text-align: -webkit-center }
thead, tbody, tfoot { vertical-align: middle; border-color: inherit }
thead, tfoot { break-inside: avoid }
tr { vertical-align: inherit; border-color: inherit }
td, th { vertical-align: inherit; padding: var(--platen-cell-padding) }
table[border] > * > tr > td, table[border] > * > tr > th { border: var(--platen-cell-border); border-color: inherit }
details > summary:first-of-type { display: list-item; list-style: disclosure-closed inside }
details[open] > summary:first-of-type { list-style-type: disclosure-open }
dialog {
  position: absolute; left: 0; right: 0; width: fit-content; margin: auto; border: solid; padding: 1em;
  background: white; color: black
}
fieldset { margin: 0 2px; padding: 0.35em 0.75em 0.625em; border: 2px groove #efefef; min-width: min-content }
legend { padding: 0 2px }
iframe { border: 2px inset #eee }
input, textarea, select, button {
  display: inline-block; font: 13.333px Arial; color: black; letter-spacing: normal; word-spacing: normal;
  text-transform: none; text-indent: 0; text-shadow: none; text-align: start; appearance: auto
}
input { padding: 1px 2px; border: 2px inset #767676; background-color: white; overflow: clip }
textarea {
  padding: 2px; border: 1px solid #767676; background-color: white; font-family: monospace; white-space: pre-wrap;
  overflow-wrap: break-word; overflow: hidden
}
select { box-sizing: border-box; border: 1px solid #767676; background-color: white; white-space: pre; overflow: clip }
button, input:is([type=button], [type=submit], [type=reset]) {
  box-sizing: border-box; padding: 1px 6px; border: 2px outset #767676; background-color: #efefef; text-align: center
}
input:is([type=checkbox], [type=radio], [type=range]) {
  box-sizing: border-box; margin: 3px 3px 3px 4px; padding: 0; border: none; background: none; overflow: visible
}
input::placeholder, textarea::placeholder { color: #757575 }
progress, meter { display: inline-block; width: 10em; height: 1em; vertical-align: -0.2em }
meter { width: 5em }
`;

export const QUIRKS_SHEET = `
table { font-size: medium; font-weight: normal; font-style: normal; line-height: normal; white-space: normal; text-align: start }
form { margin-bottom: 1em }
input, textarea { box-sizing: border-box }
`;
