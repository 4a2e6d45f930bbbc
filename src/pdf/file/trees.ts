// Name trees and number trees.
import { Dict, type Entry, resolve, type Value } from "./objects.ts";

/** All the pairs of a tree. `list` is the key under which its leaves have them. */
export function* pairsOf(root: Value, list: "Names" | "Nums"): Generator<[key: Value, entry: Entry]> {
  const seen = new Set<number>();
  const nodes = [root];
  for (const node of nodes) {
    if (!(node instanceof Dict) || seen.has(node.id)) continue;
    seen.add(node.id);
    for (const kid of node.list("Kids")) nodes.push(kid);
    const pairs = node.get(list);
    for (let at = 0; Array.isArray(pairs) && at + 1 < pairs.length; at += 2) yield [resolve(pairs[at]), pairs[at + 1]];
  }
}
