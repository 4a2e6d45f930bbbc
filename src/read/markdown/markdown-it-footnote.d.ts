// The plugin comes with no types.
import type { MarkdownIt } from "npm:markdown-it@15.0.3";

export default function footnotes(parser: MarkdownIt): void;
