// usage: floor.ts JOB.json OUTPUT BYTES   Does only what no engine can skip: reads the job, decodes its images, writes.
import type { Job } from "./scenes.ts";

const [json, output, size] = Deno.args;
const { pages }: Job = JSON.parse(await Deno.readTextFile(json));
const images = pages.flatMap((ops) => ops.flatMap((op) => op[0] === "image" ? [op[5]] : []));

async function decode(): Promise<void> {
  if (images.length === 0) return;
  const { default: sharp } = await import("sharp");
  for (const image of images) await sharp(image).raw().toBuffer();
}

async function write(): Promise<void> {
  using file = await Deno.open(output, { write: true, create: true, truncate: true });
  const chunk = new Uint8Array(2 ** 20).fill(1);
  for (let left = Number(size); left > 0;) left -= await file.write(chunk.subarray(0, left));
}

await Promise.all([decode(), write()]);
