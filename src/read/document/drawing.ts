// An SVG within a document.
import type { Picture } from "../../devices/picture.ts";
import type { SvgFile } from "../svg/read.ts";
import type { Loading } from "./markup.ts";
import { isPoolThread } from "../../host/runtime.ts";

/** A worker thread reads an SVG itself. */
export async function loadDrawing(
  bytes: Uint8Array,
  { name, folder }: Pick<SvgFile, "name" | "folder">,
  { resolution, signal, folder: allowed, onRead }: Loading,
): Promise<Picture> {
  const file = { name, folder, access: { folder: allowed, onRead } };
  const choice = { fonts: [], systemFonts: true };
  if (isPoolThread()) {
    const { svgPicture } = await import("../svg/read.ts");
    return await svgPicture(bytes, file, resolution, choice);
  }
  const { svgOnWorker } = await import("../threads/svg.ts");
  return await svgOnWorker(bytes, file, resolution, choice, signal);
}
