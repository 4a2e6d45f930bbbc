// The part of papaparse that Platen uses. Its published types leave the core parser's constructor untyped.
declare const Papa: {
  Parser: new (config: { delimiter: string; newline: string }) => {
    parse(text: string, baseIndex: number, ignoreLastRow: boolean): {
      data: string[][];
      errors: { code: string; index: number }[];
      meta: { cursor: number };
    };
  };
};
export default Papa;
