// Writes a scene as JSON for Platen and Skia, and as PDF for the other peers.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { type Job, SCENES, seededRandom } from "./scenes.ts";
import { toPdf } from "./to-pdf.ts";

const LIBERATION_SERIF = "/usr/share/fonts/truetype/liberation2/LiberationSerif-Regular.ttf";

export const FONT: string = existsSync(LIBERATION_SERIF)
  ? LIBERATION_SERIF
  : createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuSerif.ttf");

export interface SceneFiles {
  readonly job: Job;
  readonly json: string;
  readonly pdf: string;
}

export async function makeScene(name: string, folder: string, pageCount = SCENES[name].pageCount): Promise<SceneFiles> {
  const { resolution, colorMode, page } = SCENES[name];
  const random = seededRandom(1);
  const job: Job = { resolution, colorMode, font: FONT, pages: [] };
  for (let index = 0; index < pageCount; index++) job.pages.push(await page(random, folder, index));
  const files = { job, json: `${folder}/${name}.json`, pdf: `${folder}/${name}.pdf` };
  await Deno.writeTextFile(files.json, JSON.stringify(job));
  await Deno.writeFile(files.pdf, await toPdf(job));
  return files;
}
