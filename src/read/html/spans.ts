// Gathers an element's text into spans, with its white space as CSS has it.
import { leaveMainThread } from "../../host/turn-guard.ts";
import type { TextSpan } from "../../paint/spans.ts";
import type { Inherited } from "./style.ts";

const LOOSE_SPACE = /[\t\n\r\f]| {2}/;
/** In characters. A paragraph is broken into lines in one piece, and a style sheet can make one of any length. */
const QUICK_LENGTH = 100_000;

export class SpanList {
  #spans: (string | TextSpan)[] = [];
  /** Whether a space here would be dropped. */
  #isAfterSpace = true;
  #hasContent = false;
  #breaks = 0;
  #length = 0;

  addText(given: string, { whiteSpace, transform, isHidden, toSigns }: Inherited, inline: TextSpan | undefined): void {
    if (isHidden || given === "") return;
    this.#length += given.length;
    if (this.#length > QUICK_LENGTH) leaveMainThread();
    let text = given;
    const keepsSpaces = whiteSpace.startsWith("pre") ? whiteSpace !== "pre-line" : whiteSpace === "break-spaces";
    if (whiteSpace === "pre-line") text = text.replace(/[ \t\r\f]+/g, " ").replace(/ ?\n ?/g, "\n");
    else if (!keepsSpaces && LOOSE_SPACE.test(text)) text = text.replace(/[\t\n\r\f]/g, " ").replace(/ {2,}/g, " ");
    if (!keepsSpaces && this.#isAfterSpace && text.startsWith(" ")) text = text.slice(1);
    if (text === "") return;
    const startsWord = this.#isAfterSpace;
    this.#isAfterSpace = text.endsWith("\n") || (!keepsSpaces && text.endsWith(" "));
    if (whiteSpace === "nowrap") text = text.replace(/(?<=.) (?=.)/g, "\u00a0");
    if (transform === "uppercase") text = text.toUpperCase();
    else if (transform === "lowercase") text = text.toLowerCase();
    else if (transform === "capitalize") {
      text = text.replace(/(?<=^|\s)\p{Ll}/gu, (letter, at) => at > 0 || startsWord ? letter.toUpperCase() : letter);
    }
    if (toSigns) text = toSigns(text);
    this.#push(inline ? { ...inline, text } : text);
  }

  /** An image or a note. */
  add(span: TextSpan): void {
    this.#push(span);
    this.#isAfterSpace = false;
  }

  addAnchor(anchor: string): void {
    this.#spans.push({ anchor });
  }

  /** A line end at the very end starts no line, so each waits for what follows. */
  addBreak(): void {
    this.#breaks++;
    this.#isAfterSpace = true;
  }

  /** Ends the line, unless nothing is on it. */
  endLine(): void {
    if (this.#hasContent && this.#breaks === 0) this.addBreak();
  }

  /** Starts afresh. Unless `hasContent`, the spans are only anchors. */
  take(): { spans: (string | TextSpan)[]; hasContent: boolean } {
    if (this.#breaks > 0) {
      this.#breaks--;
      this.#push("");
    }
    const taken = { spans: this.#spans, hasContent: this.#hasContent };
    this.#spans = [];
    this.#length = 0;
    this.#isAfterSpace = true;
    this.#hasContent = false;
    return taken;
  }

  #push(span: string | TextSpan): void {
    if (this.#breaks > 0) this.#append("\n".repeat(this.#breaks));
    this.#append(span);
    this.#breaks = 0;
    this.#hasContent = true;
  }

  #append(span: string | TextSpan): void {
    const spans = this.#spans;
    if (typeof span === "string" && typeof spans.at(-1) === "string") spans[spans.length - 1] += span;
    else spans.push(span);
  }
}
