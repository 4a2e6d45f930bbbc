// The ends of the scale: one huge page, and a stream of labels.
import { type Painter, Printer } from "platen";
import { peakMegabytes, script, type Suite, timeCommands } from "./measure.ts";
import { seededRandom } from "./race/scenes.ts";

export const huge: Suite = ({ runs }) => {
  for (const mode of ["color", "cmyk"]) {
    const page = (threads: number): readonly string[] => script("huge-page.ts", `${threads}`, mode);
    const { one, two } = timeCommands({ one: page(1), two: page(2) }, runs);
    const peak = peakMegabytes(page(2)).toFixed(0);
    console.log(`A0 at 1200 dpi in ${mode}: two threads are ${(one / two).toFixed(2)}× one, and peak at ${peak} MB`);
  }
  return Promise.resolve();
};

export function paintLabel(painter: Painter, number: number): void {
  const random = seededRandom(number);
  const address = [`Parcel ${number}`, "Harbour Stores Ltd", "12 Quay Street", "Northport NP4 7QD"];
  painter.drawRect({ x: 8, y: 8, width: 272, height: 416 }, { stroke: { width: 2 } });
  address.forEach((line, index) => painter.drawText({ x: 20, y: 50 + 26 * index }, line, { size: 18 }));
  painter.snap = true;
  for (let x = 24; x < 258;) {
    const width = 1 + Math.floor(random() * 3);
    painter.fillRect({ x, y: 280, width, height: 100 }, "black");
    x += width + 1 + Math.floor(random() * 3);
  }
}

export const labels: Suite = async () => {
  const printAll = (count: number): Promise<unknown> => {
    let next = 0;
    return Promise.all(Array.from({ length: 50 }, async () => {
      while (next < count) {
        const number = next++;
        const printer = new Printer({ format: "pwg", pageSize: "4x6in", resolution: 203, colorMode: "mono" });
        await printer.print((painter) => paintLabel(painter, number));
      }
    }));
  };
  await printAll(2000);
  const count = 5000;
  const start = performance.now();
  let longest = 0;
  let last = start;
  const tick = (): void => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 1);
  await printAll(count);
  tick();
  clearInterval(timer);
  const rate = count / (performance.now() - start) * 1000;
  console.log(
    `4 × 6 in labels at 203 dpi, 50 at once: ${rate.toFixed(0)} a second; the event loop was held for at most ${
      longest.toFixed(1)
    } ms`,
  );
};
