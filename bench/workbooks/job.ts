// usage: job.ts WORKBOOK LAYOUT OUTPUT. It gives the seconds of CPU time that the job took, and its peak memory.
import process from "node:process";
import { printFiles } from "../../src/mod.ts";
import { printPeak } from "../peak.ts";

const [input, layout, output] = Deno.args;
const before = process.cpuUsage();
await printFiles(input, { output, sheetLayout: layout as "table" });
const { user, system } = process.cpuUsage(before);
console.log((user + system) / 1e6);
printPeak();
