// A document as a series of pages that are ready to paint.
//
//   boxes  →  layout: fragments  →  cuts: columns and notes  →  pages
import type { Block } from "../blocks/blocks.ts";
import { unguarded } from "../../host/turn-guard.ts";
import type { FlowOptions, FlowPage, FlowSource } from "./flow.ts";
import { Pager } from "./pager.ts";
import { StreamedPages } from "./streamed-pages.ts";

export async function* flowPages(source: FlowSource, options: FlowOptions): AsyncGenerator<FlowPage> {
  const pager = new Pager(options);
  try {
    if (!source.rules) return yield* new StreamedPages(pager).pagesOf(source);
    const { StyledPages } = await import("./styled-pages.ts");
    yield* new StyledPages(pager, source, source.rules).pages();
  } finally {
    await pager.close();
  }
}

/** `blocks` are read once, as the pages fill. */
export function sourceOfBlocks(blocks: Iterable<Block> | AsyncIterable<Block>): FlowSource {
  return {
    async *boxes(scope) {
      const { guard = unguarded } = scope.context;
      for await (const block of blocks) yield guard(() => scope.boxOf(block, scope));
    },
  };
}
