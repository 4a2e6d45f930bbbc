import assert from "node:assert/strict";
import { PageLayout, toMargins } from "../../src/base/page/page-layout.ts";

const invalid = { code: "invalid-margins" };

Deno.test("a PageLayout gives its rectangles in any unit", () => {
  const layout = new PageLayout({ orientation: "landscape", margins: { top: "1cm", left: "20mm", right: "4.5mm" } });
  assert.deepEqual(layout.fullRect("mm"), { x: 0, y: 0, width: 297, height: 210 });
  assert.deepEqual(layout.paintRect("mm"), { x: 20, y: 10, width: 272.5, height: 200 });
  assert.deepEqual([layout.marginsIn("cc").right, layout.marginsIn("dd").right], [1, 12]);
  assert.deepEqual(new PageLayout({ pageSize: "Ledger", orientation: "landscape" }).fullRect("pc").width, 66);
  assert.throws(() => layout.fullRect("em" as never), { code: "invalid-option" });
});

Deno.test("pixel margins and the paint rectangle add up to the page", () => {
  const layout = new PageLayout({ margins: "10mm" });
  const dpi = { x: 300, y: 600 };
  assert.deepEqual(layout.fullRectPixels(dpi), { x: 0, y: 0, width: 2480, height: 7015 });
  assert.deepEqual(layout.marginsPixels(dpi), { top: 236, right: 118, bottom: 236, left: 118 });
  assert.deepEqual(layout.paintRectPixels(dpi), { x: 118, y: 236, width: 2244, height: 6543 });
});

Deno.test("margins below the minimum are rejected or clamped", () => {
  const options = { pageSize: "Letter", minimumMargins: { left: 10, bottom: 20 } };
  assert.deepEqual(new PageLayout(options).margins, { top: 0, right: 0, bottom: 20, left: 10 });
  assert.deepEqual(new PageLayout(options).maximumMargins, { top: 772, right: 602, bottom: 792, left: 612 });
  assert.throws(() => new PageLayout({ ...options, margins: 15 }), { ...invalid, message: /bottom margin/ });
  const clamped = new PageLayout({ ...options, margins: 15, outOfBounds: "clamp" });
  assert.deepEqual(clamped.margins, { top: 15, right: 15, bottom: 20, left: 15 });
  assert.throws(() => new PageLayout({ margins: -1 }), invalid);
  assert.throws(() => new PageLayout({ minimumMargins: -1 }), invalid);
});

Deno.test("margins must leave room, unless the full page is used", () => {
  const options = { pageSize: "2x1in", margins: "0.5in" };
  assert.throws(() => new PageLayout(options), { ...invalid, message: /top and bottom .* 25.4 mm high/ });
  assert.throws(() => new PageLayout({ ...options, outOfBounds: "clamp" }), invalid);
  const full = new PageLayout({ ...options, fullPage: true });
  assert.deepEqual([full.paintRect(), full.paintRectPixels(72)], [full.fullRect(), full.fullRect()]);
  assert.equal(full.margins.top, 36);
});

Deno.test("with() changes only what it is given", () => {
  const layout = new PageLayout({ pageSize: "Letter", margins: 10 });
  const changed = layout.with({ orientation: "landscape", pageSize: undefined, margins: { top: 1 } });
  assert.deepEqual(changed.paintRect(), { x: 10, y: 1, width: 772, height: 601 });
  assert.deepEqual(layout.with({ minimumMargins: { left: 30 } }).margins, toMargins({ left: 30 }, toMargins(10)));
  assert.ok(layout.with({}).equals(layout) && Object.isFrozen(layout) && Object.isFrozen(layout.margins));
});

Deno.test("equivalent layouts may differ in names, mode and minimum", () => {
  const layout = new PageLayout({ pageSize: "Letter", margins: "1in" });
  assert.ok(layout.equals(layout.with({ margins: "25.4mm" })));
  for (const change of [{ pageSize: "Note" }, { fullPage: true }, { minimumMargins: 1 }]) {
    assert.deepEqual([layout.equals(layout.with(change)), layout.isEquivalentTo(layout.with(change))], [false, true]);
  }
  for (const change of [{ pageSize: "A4" }, { margins: 1 }, { orientation: "landscape" as const }]) {
    assert.ok(!layout.isEquivalentTo(layout.with(change)));
  }
});

Deno.test("a PageLayout refuses misspelt options", () => {
  for (const options of [{ margin: 1 }, { margins: { up: 1 } }, { orientation: "wide" }, { fullPage: 1 }]) {
    assert.throws(() => new PageLayout(options as never), { code: "invalid-option" });
  }
});
