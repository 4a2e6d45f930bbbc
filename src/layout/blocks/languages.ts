// Programming languages, by the suffixes of their files.

/** Each is the name of a highlight.js grammar, then its suffixes. */
const GRAMMARS = "ada adb ads,armasm s,awk awk,bash sh bash zsh ksh,c c h,clojure clj cljs edn,cmake cmake," +
  "coffeescript coffee,cpp cpp cc cxx c++ hpp hh hxx ino cu,crystal cr,csharp cs c#,css css,d d,dart dart," +
  "delphi pas dpr,diff diff patch,dockerfile dockerfile,dos bat cmd,elixir ex exs,elm elm,erlang erl hrl," +
  "fortran f f90 f95 for,fsharp fs fsx,glsl glsl,go go golang,gradle gradle,graphql graphql gql,groovy groovy," +
  "haskell hs,ini ini toml cfg,java java,javascript js mjs cjs jsx,json json jsonc json5,julia jl,kotlin kt kts," +
  "latex tex sty,less less,lisp lisp el,lua lua,makefile mk mak makefile,markdown md,nim nim,nix nix,objectivec m mm," +
  "ocaml ml mli,perl pl pm,php php,powershell ps1 psm1,properties properties,protobuf proto,python py pyi pyw," +
  "r r,ruby rb rake,rust rs,scala scala,scheme scm,scss scss,shell console,sql sql,swift swift,tcl tcl," +
  "typescript ts mts cts tsx,vbnet vb,verilog v sv,vhdl vhd vhdl,vim vim,wasm wat,x86asm asm," +
  "xml xml html htm xhtml svg xsl xsd vue,yaml yaml yml";

const BY_SUFFIX: ReadonlyMap<string, string> = new Map(
  GRAMMARS.split(",").flatMap((row) => {
    const [grammar, ...suffixes] = row.split(" ");
    return suffixes.map((suffix) => [suffix, grammar]);
  }),
);

export function grammarOf(language: string): string {
  const name = language.toLowerCase();
  return BY_SUFFIX.get(name) ?? name;
}

/** The language of a file of source code, by its suffix or by a whole name such as "Makefile". */
export function languageOfFile(path: string): string | undefined {
  const [, suffix, whole] = /\.([^./\\]+)$|(?:^|[/\\])(makefile|dockerfile)$/i.exec(path) ?? [];
  return BY_SUFFIX.get((suffix ?? whole ?? "").toLowerCase());
}
