// Runs the core's jobs in a page, or as a worker that is sent the same arguments.
import { coreJobs } from "./core-jobs.mjs";

export async function runInBrowser(entry, names) {
  const read = async (name) => [name, await (await fetch(`/inputs/${name}`)).bytes()];
  const files = Object.fromEntries(await Promise.all(names.map(read)));
  const { results, warnings } = await coreJobs(await import(entry), files);
  const texts = Object.entries(results).map(([name, bytes]) => [name, bytes.toBase64()]);
  return { results: Object.fromEntries(texts), warnings, isIsolated: crossOriginIsolated };
}

self.onmessage = async ({ data }) => self.postMessage(await runInBrowser(...data).catch(({ stack }) => ({ stack })));
