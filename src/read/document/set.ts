// A document as the pages of a flow, on whichever thread.
import type { Warning } from "../../base/errors.ts";
import type { Size } from "../../base/geometry/rect.ts";
import type { DocumentStyle } from "../../layout/flow/blocks.ts";
import { type FlowPage, flowPages } from "../../layout/flow/pages.ts";
import { styleOnRoll } from "../../layout/flow/theme.ts";
import type { Loaded, Loading, PageRules } from "./markup.ts";

/** Where a document goes on a Printer's pages. */
export interface Placement {
  readonly size: Size;
  readonly top: number;
  readonly firstNumber: number;
  readonly columns: number;
  readonly isRoll: boolean;
  /** The job's. */
  readonly language: string | undefined;
  readonly defaultLanguage: string | undefined;
}

/** `place` hears what the document asks of the paper, and then says where it goes. */
export async function* setDocument(
  load: (loading: Loading) => Promise<Loaded>,
  given: Omit<Loading, "warn">,
  place: (rules: PageRules | undefined) => Promise<Placement>,
): AsyncGenerator<FlowPage> {
  const warnings: Warning[] = [];
  const loaded = await load({ ...given, warn: (warning) => void warnings.push(warning) });
  const { isRoll, language, ...placement } = await place(loaded.page);
  const { style: own, signal, guard } = given;
  const style: DocumentStyle = {
    ...isRoll ? styleOnRoll(own) : own,
    language: own.language ?? loaded.language ?? language,
  };
  yield* flowPages(loaded.blocks, { ...placement, style, staysOpen: true, warnings, signal, guard });
}
