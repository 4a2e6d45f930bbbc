// What a form's controls show on paper.
import { type Element, elementsOf, textOf } from "../../base/xml/element.ts";

/** It is undefined for an element whose children say what it shows. */
export function textOfControl(element: Element): string | undefined {
  const { type = "", checked, value = "" } = element.attributes;
  if (element.name === "wbr") return "\u200b";
  if (element.name === "select") {
    const options = elementsOf(element).filter(({ name }) => name === "option");
    const selected = options.filter(({ attributes }) => attributes.selected !== undefined);
    return (selected.length > 0 ? selected : options.slice(0, 1)).map(textOf).join(", ");
  }
  if (element.name !== "input") return undefined;
  switch (type.toLowerCase()) {
    case "hidden":
      return "";
    case "checkbox":
      return checked === undefined ? "☐" : "☑";
    case "radio":
      return checked === undefined ? "○" : "◉";
    case "password":
      return "•".repeat(value.length);
    default:
      return value || "__________";
  }
}
