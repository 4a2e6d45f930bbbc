// The page's side of the preview's server.

/**
 * @typedef {{ width: number, height: number, unprintable: Record<"top" | "right" | "bottom" | "left", number>, plate?: string }} Sheet
 * @typedef {{ purpose: string, parts: string[] }} Command
 *
 * @typedef {object} State
 * @property {number} version It changes whenever the sheets do.
 * @property {string} title
 * @property {string} stem The name of a saved file, without its suffix.
 * @property {Record<string, string>} controls
 * @property {string[]} disabled The controls that do not apply.
 * @property {string} [printer] The name of the one that the sheets are for.
 * @property {Command} command What prints the sheets, or with no printer saves them.
 * @property {Command} restart
 * @property {number} tile The side of a tile, in pixels.
 * @property {{ x: number, y: number }} resolution
 * @property {number} dpi The finer of those.
 * @property {boolean} hasPlates Whether one ink of a sheet can be picked.
 * @property {boolean} isTwoSided
 * @property {Sheet[]} sheets
 * @property {boolean} isComplete
 * @property {{ message: string, page?: number }[]} warnings
 * @property {string} [error]
 */

/** The server answered, and said no. Any other failure means that it could not be reached. */
export class Refusal extends Error {}

/**
 * @param {string} path
 * @param {{ body?: unknown, signal?: AbortSignal }} [request] With a body, it is a POST.
 */
export async function ask(path, { body, signal } = {}) {
  const response = await fetch(path, body ? { method: "POST", body: JSON.stringify(body), signal } : { signal });
  if (!response.ok) throw new Refusal((await response.json()).error);
  return response;
}

/**
 * @param {number} from The first sheet to list.
 * @returns {Promise<State>}
 */
export async function fetchState(from) {
  return await (await ask(`state?from=${from}`)).json();
}

/**
 * Such as "3, front".
 *
 * @param {State} state
 * @param {number} index
 */
export function nameOfSheet({ isTwoSided }, index) {
  const side = index % 2 === 0 ? ", front" : ", back";
  return `${index + 1}${isTwoSided ? side : ""}`;
}
