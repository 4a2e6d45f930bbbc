// usage: job.ts WORKBOOK LAYOUT OUTPUT. It ends by giving its peak memory.
import { printFiles } from "../../src/mod.ts";
import { printPeak } from "../peak.ts";

const [input, layout, output] = Deno.args;
await printFiles(input, { output, sheetLayout: layout as "table" });
printPeak();
