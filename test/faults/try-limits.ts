// Tries each limit, and prints what came of it.
import process from "node:process";
import { limits } from "../../src/mod.ts";
import { CASES } from "./limit-cases.ts";

/** On Linux, `maxRSS` starts from that of the process that started this one. */
function peakKilobytes(): number {
  if (Deno.build.os !== "linux") return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync("/proc/self/status"))![1]);
}

const defaults = { ...limits };
const outcomes: Record<string, object> = {};
for (const [name, { limit, refused, lowered, raised, work }] of Object.entries(CASES)) {
  const attempt = (size: number, value = defaults[limit]): Promise<string> => {
    Object.assign(limits, defaults, { [limit]: value });
    return work(size).then(() => "done", (error) => `${error.code}: ${error.message}`);
  };
  outcomes[name] = {
    refusals: [await attempt(refused, lowered), await attempt(raised.size, raised.from)],
    raised: await attempt(raised.size, raised.to),
    peakKilobytes: peakKilobytes(),
  };
  globalThis.gc();
}
console.log(JSON.stringify(outcomes));
