// The settings' fields, and sending them. Only the newest change counts.
import { byId, element, tell } from "./dom.js";
import { ask, Refusal } from "./server.js";

/** @typedef {HTMLInputElement | HTMLSelectElement} Field */

/** In milliseconds. A quicker change needs no word. */
const NOTICEABLE = 200;

const form = byId("controls");
const fields = /** @type {Field[]} */ ([...form.querySelectorAll("[name]")]);

export class Controls {
  /** The texts that the shown sheets were made with. @type {Record<string, string>} */
  #settled = {};
  /** @type {{ texts: string, request: AbortController, isTaken: Promise<boolean> } | undefined} */
  #newest;
  /** The field that each refusal was about. @type {Map<string, Field>} */
  #blamed = new Map();
  #isSending = false;
  #onState;

  /** @param {(state: import("./server.js").State) => void} onState */
  constructor(onState) {
    this.#onState = onState;
    form.onsubmit = (event) => event.preventDefault();
    form.onchange = ({ target }) => this.#send(/** @type {Field} */ (target));
  }

  /**
   * Shows the settings of new sheets, which another tab may have chosen. What is being typed stays.
   *
   * @param {Record<string, string>} texts
   */
  show(texts) {
    const before = this.#settled;
    this.#settled = texts;
    this.#blamed.clear();
    if (this.#isSending) return;
    for (const field of fields) {
      const isTyped = textOf(field) !== (before[field.name] ?? "") && field === document.activeElement;
      if (!isTyped) setField(field, texts[field.name] ?? "");
    }
    if (fields.every((field) => textOf(field) === (texts[field.name] ?? ""))) showRefusal();
    this.#newest = undefined;
  }

  /**
   * Disables the fields that do not apply, and shows what an empty field stands for.
   *
   * @param {import("./server.js").State} state
   */
  describe({ disabled, printer, resolution: { x, y } }) {
    /** @type {Record<string, string>} */
    const hints = { printer: printer ?? "none", resolution: x === y ? `${x}` : `${x}x${y}` };
    for (const field of fields) {
      field.disabled = disabled.includes(field.name) && textOf(field) === (this.#settled[field.name] ?? "");
      if (field instanceof HTMLInputElement && field.name in hints) {
        field.placeholder = field.name in this.#settled ? "automatic" : hints[field.name];
        field.title = field.placeholder;
      }
    }
  }

  /**
   * Sends whatever has been typed, and says whether the sheets then agree with the fields.
   *
   * @returns {Promise<boolean>}
   */
  async settle() {
    const changed = fields.find((field) => textOf(field) !== (this.#settled[field.name] ?? ""));
    if (changed) this.#send(changed);
    const newest = this.#newest;
    const isTaken = await newest?.isTaken ?? true;
    return newest === this.#newest || !this.#newest ? isTaken : await this.settle();
  }

  /** @param {Field} changed */
  #send(changed) {
    const body = Object.fromEntries(fields.map((field) => [field.name, textOf(field)]));
    const texts = JSON.stringify(body);
    if (this.#newest?.texts === texts && this.#isSending) return;
    this.#newest?.request.abort();
    const request = new AbortController();
    this.#newest = { texts, request, isTaken: this.#post(body, changed, request.signal) };
  }

  /**
   * @param {Record<string, string>} body
   * @param {Field} changed
   * @param {AbortSignal} signal
   */
  async #post(body, changed, signal) {
    const timer = setTimeout(() => showWork(true), NOTICEABLE);
    this.#isSending = true;
    showRefusal();
    try {
      this.#onState(await (await ask("settings", { body, signal })).json());
      return true;
    } catch (error) {
      if (error instanceof Refusal && !signal.aborted) showRefusal(error.message, this.#blame(error.message, changed));
      return false;
    } finally {
      clearTimeout(timer);
      if (!signal.aborted) {
        this.#isSending = false;
        showWork(false);
      }
    }
  }

  /**
   * A field that was changed earlier may still be the wrong one.
   *
   * @param {string} message
   * @param {Field} changed
   */
  #blame(message, changed) {
    const unsettled = fields.filter((field) => textOf(field) !== (this.#settled[field.name] ?? ""));
    const plain = inPlainWords(message);
    const suspects = [
      this.#blamed.get(message),
      unsettled.find((field) => plain.includes(labelOf(field)) || message.includes(`"${textOf(field)}"`)),
      changed,
      ...unsettled,
    ];
    const wrong = suspects.find((field) => field && unsettled.includes(field)) ?? changed;
    this.#blamed.set(message, wrong);
    return wrong;
  }
}

/**
 * Puts the fields' labels in the place of the names that programs use.
 *
 * @param {string} message
 */
export function inPlainWords(message) {
  const forPage = message
    .replace(/Raise it with limits\.\w+ in a program, or with/, "To raise it, start the preview with")
    .replace(/the limit "\w+" is/, "the limit is");
  return fields.reduce((text, field) => {
    const option = field.name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    const anywhere = option === field.name ? "" : `|\\b${option}\\b`;
    return text.replace(new RegExp(`--${field.name}\\b|^${option}\\b(?= cannot)${anywhere}`, "g"), labelOf(field));
  }, forPage);
}

/** @param {Field} field */
function labelOf(field) {
  return `“${field.labels?.[0].firstElementChild?.textContent}”`;
}

/** @param {boolean} isWorking */
function showWork(isWorking) {
  const wasWorking = byId("view").classList.contains("busy");
  byId("view").classList.toggle("busy", isWorking);
  if (isWorking || (wasWorking && byId("message").className === "")) tell(isWorking ? "Making the sheets…" : "");
}

/**
 * With no message, it takes the last one away.
 *
 * @param {string} [message]
 * @param {Field} [wrong]
 */
function showRefusal(message, wrong) {
  form.querySelector(".refusal")?.remove();
  for (const field of fields) field.ariaInvalid = `${field === wrong}`;
  if (!message || !wrong) return;
  const note = element("p", "refusal error", {}, inPlainWords(message));
  note.role = "alert";
  wrong.parentElement?.after(note);
  note.scrollIntoView({ block: "nearest" });
}

/** @param {Field} field */
function textOf(field) {
  if (field instanceof HTMLInputElement && field.type === "checkbox") return field.checked ? "true" : "";
  return field.value.trim();
}

/**
 * @param {Field} field
 * @param {string} text
 */
function setField(field, text) {
  if (field instanceof HTMLSelectElement && ![...field.options].some(({ value }) => value === text)) {
    field.add(new Option(text));
  }
  if (field instanceof HTMLInputElement && field.type === "checkbox") field.checked = text === "true";
  else if (field.value !== text) field.value = text;
}
