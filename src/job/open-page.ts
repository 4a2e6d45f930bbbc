import type { Decoration } from "../sheets/decoration/decorator.ts";

/** What tables and documents keep about a Printer's open page. */
export class OpenPage {
  /** A later one of a name takes an earlier one's place. */
  readonly decorations: Map<string, Decoration>;
  /** Where the last table or document on it ended, down from the top margin. */
  bottom = 0;

  /** `lasting` are the decorations of each later page. */
  constructor(readonly lasting = new Map<string, Decoration>()) {
    this.decorations = new Map(lasting);
  }
}
