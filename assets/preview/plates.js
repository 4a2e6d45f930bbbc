// The choice of one ink's plate. Each sheet has spots of its own, so they are asked for as it comes into view.
import { byId } from "./dom.js";
import { ask } from "./server.js";

const select = /** @type {HTMLSelectElement} */ (byId("plate"));

export class PlateChoice {
  /** What the list is of. */
  #listed = "";

  /** @param {() => void} onChange */
  constructor(onChange) {
    select.onchange = onChange;
  }

  /** It is empty for all inks. */
  get ink() {
    return select.hidden ? "" : select.value;
  }

  /**
   * @param {import("./server.js").State} state
   * @param {readonly number[]} shown
   */
  async show({ hasPlates, version }, shown) {
    select.hidden = !hasPlates;
    const listed = `${version} ${shown}`;
    if (!hasPlates || listed === this.#listed) return;
    this.#listed = listed;
    // The sheet's own image tells of any failure.
    const lists = await Promise.all(
      shown.map((index) => ask(`inks?sheet=${index}`).then((reply) => reply.json(), () => [])),
    );
    if (listed !== this.#listed) return;
    const chosen = select.value;
    const inks = new Set(["", ...lists.flat(), chosen]);
    select.replaceChildren(...Array.from(inks, (ink) => new Option(ink || "All inks", ink, false, ink === chosen)));
  }
}
