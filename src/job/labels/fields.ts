// Finds the fields in a template's text.
import { ArgumentError, show } from "../../base/errors.ts";
import { BARCODE_TYPES, type BarcodeType } from "../../paint/barcode/types.ts";

export interface TextField {
  readonly column: string;
}

export interface BarcodeField {
  readonly type: BarcodeType;
  /** What it holds. */
  readonly parts: readonly (string | TextField)[];
}

export type Field = TextField | BarcodeField;

/** Doubled braces, a field, the start of a barcode that holds fields, text, or a brace on its own. */
const TOKEN = /\{\{|\}\}|\{(?<name>[^{}\n]+)\}|\{\s*(?<prefix>[\w-]+)\s*:|[^{}]+|[{}]/y;

/** @throws {ArgumentError} If a brace belongs to no field. */
export function parseFields(template: string): (string | Field)[] {
  const parts: (string | Field)[] = [];
  for (let at = 0; at < template.length;) {
    const { token, name, prefix } = tokenAt(template, at);
    if (prefix !== undefined) {
      const { field, end } = barcodeAt(template, at);
      parts.push(field);
      at = end;
      continue;
    }
    parts.push(name === undefined ? literalOf(token, template, at) : fieldOf(name));
    at += token.length;
  }
  return parts;
}

export function columnsOf(field: Field): string[] {
  return "column" in field
    ? [field.column]
    : field.parts.flatMap((part) => typeof part === "string" ? [] : part.column);
}

function tokenAt(template: string, at: number): { token: string; name?: string; prefix?: string } {
  TOKEN.lastIndex = at;
  const match = TOKEN.exec(template)!;
  return { token: match[0], ...match.groups };
}

function typeOf(prefix: string): BarcodeType | undefined {
  return BARCODE_TYPES.find((name) => name === prefix.toLowerCase());
}

/** A column's own name may have a colon. */
function fieldOf(name: string): Field {
  const [, prefix = "", column] = /^\s*([\w-]+)\s*:(.*)$/.exec(name) ?? [];
  const type = typeOf(prefix);
  return type ? { type, parts: [{ column: column.trim() }] } : { column: name.trim() };
}

/** Reads one such as `{qr:{tool};{vendor}}`. Within it, `}}` is a brace only where it closes a `{{`. */
function barcodeAt(template: string, start: number): { field: BarcodeField; end: number } {
  const opening = tokenAt(template, start);
  const type = typeOf(opening.prefix!);
  if (!type) {
    const message = `The template has ${show(opening.token)}, but there is no such barcode. ` +
      `Give one of ${BARCODE_TYPES.join(", ")}, or write {{ for a brace.`;
    throw new ArgumentError("invalid-option", message);
  }
  const parts: (string | TextField)[] = [];
  let openBraces = 0;
  for (let at = start + opening.token.length; at < template.length;) {
    const { token, name } = tokenAt(template, at);
    if (token === "}" || (token === "}}" && openBraces === 0)) return { field: { type, parts }, end: at + 1 };
    if (token === "{{") openBraces++;
    if (token === "}}") openBraces--;
    const part = name === undefined ? literalOf(token, template, at) : { column: name.trim() };
    // The space of `{qr: {id}}` is no part of the code.
    if (parts.length > 0 || typeof part !== "string") parts.push(part);
    else if (part.trim() !== "") parts.push(part.trimStart());
    at += token.length;
  }
  throw braceError(template, start);
}

function literalOf(token: string, template: string, at: number): string {
  if (token === "{{" || token === "}}") return token[0];
  if (/^[{}]/.test(token)) throw braceError(template, at);
  return token;
}

function braceError(template: string, at: number): ArgumentError {
  const lines = template.slice(0, at).split("\n");
  const line = template.split("\n")[lines.length - 1];
  const message = `Line ${lines.length} of the template, ${show(line)}, has a brace that belongs to no field. ` +
    "Write a field as {column}, and a brace as {{ or }}.";
  return new ArgumentError("invalid-option", message);
}
