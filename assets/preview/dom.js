// Small helpers for the page. What comes from the user's files is only ever set as text.

/**
 * @template {HTMLElement} [Kind=HTMLElement]
 * @param {string} id
 * @returns {Kind}
 */
export function byId(id) {
  return /** @type {Kind} */ (document.getElementById(id));
}

/**
 * A number in the style is in pixels.
 *
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {Record<string, string | number>} style
 * @param {(Node | string)[]} children
 */
export function element(tag, className, style, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  for (const [name, value] of Object.entries(style)) {
    made.style.setProperty(name, typeof value === "number" ? `${value}px` : value);
  }
  made.append(...children);
  return made;
}

/**
 * Leaves text that is the same alone, and with it the user's selection.
 *
 * @param {HTMLElement} target
 * @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/**
 * Gives a parent just the children with these keys, and keeps those that it has.
 *
 * @param {HTMLElement} parent
 * @param {readonly string[]} keys
 * @param {(key: string) => HTMLElement} make
 */
export function keepChildren(parent, keys, make) {
  const missing = new Set(keys);
  for (const child of parent.querySelectorAll(":scope > [data-key]")) {
    if (!missing.delete(child.getAttribute("data-key") ?? "")) child.remove();
  }
  for (const key of missing) {
    const child = make(key);
    child.dataset.key = key;
    parent.append(child);
  }
}

/**
 * @param {HTMLElement} target
 * @param {import("./server.js").Command} command
 */
export function showCommand(target, { parts }) {
  if (target.textContent === parts.join(" ")) return;
  target.replaceChildren(...parts.flatMap((part) => [" ", element("span", "", {}, part)]).slice(1));
}

/**
 * @param {string} text
 * @param {boolean} [isError]
 */
export function tell(text, isError = false) {
  setText(byId("message"), text);
  byId("message").className = isError ? "error" : "";
}
