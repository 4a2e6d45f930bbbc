// Has an SVG read on a worker thread, where it can be stopped.
import type { Resolution } from "../../base/page/resolution.ts";
import { type Picture, pictureOf, storedOf } from "../../devices/picture.ts";
import type { FontChoice } from "../svg/fonts.ts";
import type { SvgFile } from "../svg/read.ts";
import { packFont, PictureStream } from "./messages.ts";
import type { SvgInput } from "./svg-task.ts";
import { resultOf } from "../../host/threads/long-call.ts";
import { defineTask } from "../../host/threads/task.ts";
import type { Warning } from "../../base/errors.ts";

const READ_SVG = defineTask("read/threads/svg", () => import("./svg-task.ts"));

export async function svgOnWorker(
  bytes: Uint8Array,
  file: SvgFile,
  resolution: Resolution,
  choice: FontChoice,
  signal: AbortSignal | undefined,
): Promise<Picture> {
  const { name, folder, access: { folder: allowed, onRead = () => {} } = {} } = file;
  const input: SvgInput = { name, folder, allowed, bytes, resolution, ...choice, fonts: choice.fonts.map(packFont) };
  const warnings: Warning[] = [];
  const warn = (warning: Warning): unknown => warnings.push(warning);
  const sent = await resultOf(READ_SVG, { input, subject: `the SVG ${name}`, services: { onRead }, signal, warn });
  const { recording, ...stored } = storedOf(new PictureStream().unpack(sent));
  return pictureOf({ ...stored, recording: { ...recording, warnings: [...warnings, ...recording.warnings] } });
}
