// The parser alone loads several times faster than all of css-tree, whose types do not name it.
import type { parse } from "@types/css-tree";

declare const parser: typeof parse;
export default parser;
