import assert from "node:assert/strict";
import { Chart } from "chart.js/auto";
import { Canvas, type Painter, Printer } from "../../src/mod.ts";
import { testWith, toolText } from "../support/tools.ts";
import { AREA, pixel, render } from "./support.ts";

const TYPES = ["bar", "line", "pie", "radar", "scatter"] as const;

function drawChart(painter: Painter, type: typeof TYPES[number], y = 0): Chart {
  const data = type === "scatter" ? [{ x: 1, y: 3 }, { x: 2, y: 5 }, { x: 3, y: 4 }] : [3, 5, 4];
  return new Chart(new Canvas(painter, { ...AREA, y }), {
    type,
    data: { labels: ["Ash", "Elm", "Oak"], datasets: [{ data, backgroundColor: "red", borderColor: "red" }] },
    options: { plugins: { legend: { display: false }, title: { display: true, text: `Trees-${type}` } } },
  }) as Chart;
}

for (const type of TYPES) {
  Deno.test(`Chart.js draws a ${type} chart, which shows once however often it is rendered`, async () => {
    let chart!: Chart;
    const once = await render((painter) => {
      chart = drawChart(painter, type);
    });
    for (const element of chart.getDatasetMeta(0).data) {
      const { x, y } = element.tooltipPosition(true);
      assert.deepEqual(pixel(once.data, Math.floor(x!), Math.floor(y!) + (type === "bar" ? 3 : 0)), [255, 0, 0]);
    }
    chart.destroy();
    assert.deepEqual(once.warnings, []);
    assert.deepEqual(await render((painter) => drawChart(painter, type).render()), once);
  });
}

testWith(["pdftotext", "pdfimages"], "Charts in a PDF are vectors with text that is found once", async () => {
  const output = await Deno.makeTempFile({ suffix: ".pdf" });
  try {
    await new Printer({ output, pageSize: "4x15in" }).print((painter) => {
      TYPES.forEach((type, index) => drawChart(painter, type, index * 200).update());
    });
    const text = await toolText("pdftotext", ["-raw", output, "-"]);
    assert.deepEqual(text.match(/Trees-\w+/g), TYPES.map((type) => `Trees-${type}`));
    assert.doesNotMatch(await toolText("pdfimages", ["-list", output]), /^\s+1\s/m);
  } finally {
    await Deno.remove(output);
  }
});
