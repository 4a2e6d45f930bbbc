// The selectors that test an element by itself.
import type { AttributeSelector } from "npm:css-what@8.1.0";
import type { Element } from "../../base/xml/element.ts";

export type Test = (element: Element) => boolean;

/** HTML compares the values of these without regard to case. */
const CASELESS =
  /^(align|checked|clear|color|dir|disabled|face|frame|lang|media|method|rel|rules|scope|shape|target|type|valign)$/;
const CONTROL = /^(button|input|select|textarea|option|optgroup|fieldset)$/;

const has = (name: string): Test => ({ attributes }) => attributes[name] !== undefined;
const isLink: Test = (element) => (element.name === "a" || element.name === "area") && has("href")(element);
const isControl: Test = ({ name }) => CONTROL.test(name);
const never: Test = () => false;

export const PSEUDO_CLASSES: ReadonlyMap<string, Test> = new Map(Object.entries<Test>({
  "link": isLink,
  "any-link": isLink,
  "empty": ({ children }) => children.every((child) => child === ""),
  "checked": (element) => has(element.name === "option" ? "selected" : "checked")(element),
  "disabled": (element) => isControl(element) && has("disabled")(element),
  "enabled": (element) => isControl(element) && !has("disabled")(element),
  "required": has("required"),
  "optional": (element) => isControl(element) && !has("required")(element),
  "read-only": (element) => !isControl(element) || has("readonly")(element),
  "placeholder-shown": (element) =>
    has("placeholder")(element) && !element.attributes.value && element.children.length === 0,
  "open": has("open"),
  "defined": () => true,
  // What cannot happen on paper.
  ...Object.fromEntries(
    ("hover active visited focus focus-visible focus-within target host indeterminate valid invalid user-valid " +
      "user-invalid autofill -webkit-autofill fullscreen modal popover-open").split(" ").map((name) => [name, never]),
  ),
}));

export function attributeTest(selector: AttributeSelector, isXml: boolean, isQuirky: boolean): Test {
  const name = isXml ? selector.name : selector.name.toLowerCase();
  const { action, ignoreCase } = selector;
  if (action === "exists") return has(name);
  const isCaseless = ignoreCase === "quirks" ? isQuirky : ignoreCase ?? (!isXml && CASELESS.test(name));
  const wanted = isCaseless ? selector.value.toLowerCase() : selector.value;
  const tests: Partial<Record<string, (value: string) => boolean>> = {
    equals: (value) => value === wanted,
    element: (value) => value === wanted || (value.includes(wanted) && value.split(/\s+/).includes(wanted)),
    hyphen: (value) => value === wanted || value.startsWith(`${wanted}-`),
    start: (value) => value.startsWith(wanted),
    end: (value) => value.endsWith(wanted),
    any: (value) => value.includes(wanted),
  };
  const test = tests[action];
  if (!test) throw new SyntaxError(action);
  if (wanted === "" && action !== "equals" && action !== "hyphen") return never;
  return ({ attributes }) => {
    const value = attributes[name];
    return value !== undefined && test(isCaseless ? value.toLowerCase() : value);
  };
}
