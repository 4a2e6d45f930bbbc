// Reads the code units of strings in hot loops.

const { charCodeAt } = String.prototype;

/**
 * As `text.charCodeAt(at)`. V8 has many kinds of string, and once a place in the code has seen five of them, it looks
 * up the method, or `length`, afresh each time. So a hot loop calls this, and reads the length once.
 */
export function codeAt(text: string, at: number): number {
  return charCodeAt.call(text, at);
}
