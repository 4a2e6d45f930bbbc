// The simplest blocks that HTML becomes.
import type { Block, BlockStyle, ParagraphBlock } from "../../layout/flow/blocks.ts";
import { isTyped } from "../../layout/flow/blocks-to-fragments.ts";

/** The style of text that no paragraph holds. */
export const BARE: BlockStyle = { margin: 0 };

export function isParagraph(block: Block): block is ParagraphBlock {
  return isTyped(block) && block.type === "paragraph";
}

export function isBare(block: Block): block is ParagraphBlock {
  return isParagraph(block) && block.style === BARE;
}

export function anchorBlock(anchor: string): Block {
  return { type: "group", blocks: [], anchor };
}
