import { Printer, printFiles } from "platen";
import { assertSameBytes } from "../support/raster.ts";

Deno.test("a stored job prints as the job itself does, with no second set of margins", async () => {
  const print = async (options) => {
    const printer = new Printer({ pageSize: "A6", ...options });
    const { bytes } = await printer.print(async (painter) => {
      painter.drawText({ x: 0, y: 20 }, "Stored");
      await printer.newPage({ orientation: "landscape", pageSize: "Letter" });
      painter.drawEllipse({ x: 0, y: 0, width: 200, height: 90 }, { fill: "teal" });
    });
    return bytes;
  };
  const raster = { format: "pwg", resolution: 150 };
  assertSameBytes((await printFiles(await print({ format: "platen" }), raster)).bytes, await print(raster));
});
