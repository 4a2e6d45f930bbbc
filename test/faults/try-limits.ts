// Tries each limit, and prints what came of it.
import process from "node:process";
import { limits } from "../../src/mod.ts";
import { CASES } from "./limit-cases.ts";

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
    peakKilobytes: process.resourceUsage().maxRSS,
  };
  globalThis.gc();
}
console.log(JSON.stringify(outcomes));
