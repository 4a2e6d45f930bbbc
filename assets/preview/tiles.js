// Loads the images of sheets: the large view's before the strip's, and none that has left the page.
import { element, tell } from "./dom.js";
import { ask, Refusal } from "./server.js";

/** A browser has six connections to a server, and settings must always find one free. */
const MOST_AT_ONCE = 3;

/** @type {{ image: HTMLImageElement, path: string }[]} */
let waiting = [];
/** @type {Map<HTMLImageElement, AbortController>} */
const loading = new Map();

/**
 * An image that loads once it is on the page.
 *
 * @param {Record<"sheet" | "dpi" | "column" | "row" | "version", number> & { plate?: string }} tile
 * @param {Record<string, number>} style
 * @param {boolean} isUrgent
 */
export function tileImage(tile, style, isUrgent) {
  const image = element("img", "", style);
  const path = `tile?${Object.entries(tile).map((pair) => pair.map(encodeURIComponent).join("=")).join("&")}`;
  image.alt = "";
  if (isUrgent) waiting.unshift({ image, path });
  else waiting.push({ image, path });
  queueMicrotask(advance);
  return image;
}

function advance() {
  for (const [image, request] of loading) if (!image.isConnected) request.abort();
  waiting = waiting.filter(({ image }) => image.isConnected);
  for (const { image, path } of waiting.splice(0, MOST_AT_ONCE - loading.size)) load(image, path);
}

/**
 * @param {HTMLImageElement} image
 * @param {string} path
 */
async function load(image, path) {
  const request = new AbortController();
  loading.set(image, request);
  try {
    const url = URL.createObjectURL(await (await ask(path, { signal: request.signal })).blob());
    image.src = url;
    await image.decode().finally(() => URL.revokeObjectURL(url));
  } catch (error) {
    image.classList.add("failed");
    if (error instanceof Refusal && error.message && image.isConnected) tell(error.message, true);
  } finally {
    loading.delete(image);
    advance();
  }
}
