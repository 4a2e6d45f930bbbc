// usage: skia.ts JOB.json   Paints a job with native Skia. It encodes and writes nothing, which favours it.
import { createCanvas, GlobalFonts, loadImage, Path2D } from "@napi-rs/canvas";
import type { Job } from "./scenes.ts";

const job: Job = JSON.parse(await Deno.readTextFile(Deno.args[0]));
GlobalFonts.registerFromPath(job.font, "race");
const scale = job.resolution / 72;
const canvas = createCanvas(Math.floor(595.28 * scale), Math.floor(841.89 * scale));
const context = canvas.getContext("2d");
context.scale(scale, scale);
context.lineJoin = "round";
let fontSize = 0;
for (const ops of job.pages) {
  context.globalAlpha = 1;
  context.fillStyle = "white";
  context.fillRect(0, 0, 596, 842);
  for (const op of ops) {
    context.globalAlpha = op[0] === "fill" ? op[3] : 1;
    if (op[0] === "rect") {
      context.fillStyle = op[5];
      context.fillRect(op[1], op[2], op[3], op[4]);
    } else if (op[0] === "fill") {
      context.fillStyle = op[2];
      context.fill(new Path2D(op[1]));
    } else if (op[0] === "stroke") {
      context.strokeStyle = op[2];
      context.lineWidth = op[3];
      context.stroke(new Path2D(op[1]));
    } else if (op[0] === "text") {
      if (fontSize !== op[3]) {
        fontSize = op[3];
        context.font = `${fontSize}px race`;
      }
      context.fillStyle = "black";
      context.fillText(op[4], op[1], op[2]);
    } else {
      context.drawImage(await loadImage(op[5]), op[1], op[2], op[3], op[4]);
    }
  }
  context.getImageData(0, 0, 1, 1); // Skia defers drawing until a pixel is read.
}
