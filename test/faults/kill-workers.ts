// Ends workers as they are given work, and prints what came of the jobs.
import { Buffer } from "node:buffer";
import { readdirSync, readFileSync } from "node:fs";
import { tuning } from "../../src/raster/plan.ts";
import { killWorkers } from "../support/deaths.ts";
import { printPages } from "../support/raster.ts";
import { scene } from "../support/scenes.ts";

const [folder] = Deno.args;
const output = `${folder}/out`;
const outcomes: Record<string, object> = {};
let deaths = 0;
killWorkers(() => deaths-- > 0);

tuning.workers = true;
for (const format of ["pwg", "raster-pdf"] as const) {
  const print = async (count: number): Promise<Uint8Array> => {
    deaths = count;
    await printPages({ format, output, pageSize: "2x2in", resolution: 150, threads: 1 }, scene(1), scene(2));
    return readFileSync(output);
  };
  // A PDF holds its date, and an identifier that follows from it.
  const plain = (bytes: Uint8Array) =>
    Buffer.from(bytes).toString("latin1").replace(/D:\d+|\/ID ?\[.*?\]|\d{4}-\d\d-\d\dT[\d:]+/g, "");
  const whole = plain(await print(0));
  const isSame = plain(await print(1)) === whole;
  const failure = await print(Infinity).then(() => "none", (error) => error.code);
  const files = readdirSync(folder);
  const isIntact = plain(readFileSync(output)) === whole;
  outcomes[format] = { isSame, failure, files, isIntact, isSameAfter: plain(await print(0)) === whole };
}
console.log(JSON.stringify(outcomes));
