import { Printer, type PrintResult } from "platen";

await using printer = new Printer({ output: "typed.pdf", pageSize: "A4" });
const result: PrintResult = await printer.print((painter) => {
  painter.drawText({ x: 0, y: 20 }, "Typed");
});
console.log(result.pages);

// @ts-expect-error: were the types lost, this would pass.
export const wrong = (): Printer => new Printer({ output: "typed.pdf", orientation: "sideways" });
