// The plugin comes with no types.
import type { MarkdownIt } from "markdown-it";

export default function footnotes(parser: MarkdownIt): void;
