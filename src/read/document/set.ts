// A document as the pages of a flow, on whichever thread.
import type { Warning } from "../../base/errors.ts";
import { unguarded } from "../../host/turn-guard.ts";
import type { DocumentStyle } from "../../layout/blocks/blocks.ts";
import { styleOnRoll } from "../../layout/blocks/theme.ts";
import { FIRST_PAGE, type FlowPage, type FlowSource, type Paper, type Start } from "../../layout/pages/flow.ts";
import { flowPages } from "../../layout/pages/pages.ts";
import type { PageOptions } from "../../options/printer.ts";
import type { Loaded, Loading } from "./markup.ts";

/** Where a document goes on a Printer's pages. */
export interface Placement extends Start {
  readonly columns: number;
  /** The job's. */
  readonly language: string | undefined;
  readonly defaultLanguage: string | undefined;
}

/** The Printer, to a document. */
export interface Placer {
  /** Hears what the first page asks of the paper, and then says where the document goes. */
  place(options: PageOptions | undefined): Promise<Placement>;
  paperFor(options: PageOptions | undefined): Promise<Paper>;
}

export type Source = FlowSource & Pick<Loaded, "language">;

export function sourceOf({ parts, rules, language }: Loaded): Source {
  return {
    rules,
    language,
    async *boxes(scope, size, pageOf) {
      const { guard = unguarded } = scope.context;
      for await (const part of parts({ size, scope, pageOf })) yield guard(() => part.boxIn(scope));
    },
  };
}

export async function* setDocument(
  load: (loading: Loading) => Promise<Source>,
  given: Omit<Loading, "warn">,
  { place, paperFor }: Placer,
): AsyncGenerator<FlowPage> {
  const warnings: Warning[] = [];
  const paper = async () => (await paperFor({ margins: 0 })).size;
  const source = await load({ ...given, paper, warn: (warning) => void warnings.push(warning) });
  const { language, ...placement } = await place(source.rules?.optionsOf(FIRST_PAGE));
  const { style: own, signal, guard } = given;
  const style: DocumentStyle = {
    ...placement.isRoll ? styleOnRoll(own) : own,
    language: own.language ?? source.language ?? language,
  };
  yield* flowPages(source, { ...placement, paperFor, style, staysOpen: true, warnings, signal, guard });
}
