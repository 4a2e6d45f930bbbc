// The parser alone loads several times faster than all of css-tree, and comes with no types. This is the part in use.
interface Raw {
  readonly type: "Raw";
  readonly value: string;
}

interface Parent {
  readonly type: "StyleSheet" | "Block" | "DeclarationList";
  readonly children: { toArray(): Node[] };
}

type Node =
  | Raw
  | Parent
  | { readonly type: "Rule"; readonly prelude: Raw; readonly block: Parent }
  | { readonly type: "Atrule"; readonly name: string; readonly prelude: Raw | null; readonly block: Parent | null }
  | { readonly type: "Declaration"; readonly property: string; readonly value: Raw; readonly important: boolean };

interface Options {
  readonly context?: "declarationList";
  readonly parseRulePrelude: boolean;
  readonly parseAtrulePrelude: boolean;
  readonly parseValue: boolean;
}

export default function parse(text: string, options: Options): Node;
