// usage: file-job.ts FILE   Prints it to nowhere as PWG Raster, then its peak memory.
import { printFiles } from "platen";
import { NOWHERE, printPeak } from "./peak.ts";

await printFiles(Deno.args[0], { output: NOWHERE, format: "pwg", resolution: 600 });
printPeak();
