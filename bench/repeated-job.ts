// usage: repeated-job.ts FILE OUTPUT   Prints it as PWG Raster seven times, then the milliseconds of each.
import { printFiles } from "platen";

const [file, output] = Deno.args;
const times: number[] = [];
for (let job = 0; job < 7; job++) {
  const start = performance.now();
  await printFiles(file, { output, resolution: 600 });
  times.push(performance.now() - start);
  await Deno.remove(output);
}
console.log(JSON.stringify(times));
