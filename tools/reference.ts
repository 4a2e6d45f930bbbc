// Writes the API reference from the doc comments. With `--check` it writes nothing, and fails if a page is stale.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";

const ROOT = new URL("../", import.meta.url);

// What is read here of `deno doc --json`.

interface JsDoc {
  doc?: string;
  tags?: { kind: string; name?: string; doc?: string; tsType?: Type }[];
}

type Literal =
  | { kind: "string"; string: string }
  | { kind: "number"; number: number }
  | { kind: "boolean"; boolean: boolean }
  | { kind: "template"; tsTypes: Type[] };

type Type =
  | { kind: "this" }
  | { kind: "keyword" | "typeQuery"; value: string }
  | { kind: "literal"; value: Literal }
  | { kind: "typeRef"; value: { typeName: string; typeParams?: Type[] } }
  | { kind: "union" | "intersection" | "tuple"; value: Type[] }
  | { kind: "array" | "parenthesized" | "optional" | "rest"; value: Type }
  | { kind: "typeOperator"; value: { operator: string; tsType: Type } }
  | { kind: "indexedAccess"; value: { objType: Type; indexType: Type } }
  | { kind: "fnOrConstructor"; value: Callable & { tsType: Type } }
  | { kind: "typeLiteral"; value: Definition }
  | { kind: "mapped"; value: { readonly?: boolean; optional?: boolean; typeParam: TypeParameter; tsType: Type } }
  | { kind: "conditional"; value: Record<"checkType" | "extendsType" | "trueType" | "falseType", Type> }
  | { kind: "infer"; value: { typeParam: TypeParameter } };

interface TypeParameter {
  name: string;
  constraint?: Type;
  default?: Type;
}

interface Parameter {
  kind: "identifier" | "assign" | "rest" | "object" | "array";
  name?: string;
  optional?: boolean;
  tsType?: Type;
  /** What has a default value. */
  left?: Parameter;
  /** What takes the remaining arguments. */
  arg?: Parameter;
  props?: { key: string }[];
}

interface Callable {
  typeParams?: TypeParameter[];
  params?: Parameter[];
  returnType?: Type;
  hasBody?: boolean;
}

interface MemberNode extends Callable {
  name: string;
  kind?: "method" | "getter" | "setter";
  location: { filename: string; line: number };
  jsDoc?: JsDoc;
  accessibility?: "public" | "protected" | "private";
  isStatic?: boolean;
  readonly?: boolean;
  optional?: boolean;
  tsType?: Type;
  functionDef?: Callable;
}

interface Definition extends Callable {
  /** A class names its base, and an interface lists types. */
  extends?: string | Type[];
  superTypeParams?: Type[];
  isAbstract?: boolean;
  constructors?: MemberNode[];
  properties?: MemberNode[];
  methods?: MemberNode[];
  indexSignatures?: MemberNode[];
  tsType?: Type;
}

interface Declaration {
  kind: "class" | "interface" | "typeAlias" | "function" | "variable" | "reference";
  declarationKind: "export" | "private";
  location: { filename: string };
  jsDoc?: JsDoc;
  def: Definition;
}

interface ApiSymbol {
  name: string;
  declarations: Declaration[];
}

interface Module {
  symbols: ApiSymbol[];
  imports?: { importedName: string; originalName?: string; src: string }[];
}

function deno(args: string[], input?: string): string {
  return execFileSync(Deno.execPath(), args, { cwd: fileURLToPath(ROOT), input, maxBuffer: 2 ** 26 }).toString();
}

const modules = new Map<string, Module>();

function readModule(url: string, ...flags: string[]): Module {
  const key = [url, ...flags].join(" ");
  if (!modules.has(key)) modules.set(key, JSON.parse(deno(["doc", "--quiet", "--json", ...flags, url])).nodes[url]);
  return modules.get(key)!;
}

// Signatures

/** The types that stand for a base's type parameters. */
type Bindings = ReadonlyMap<string, string>;

const NO_BINDINGS: Bindings = new Map();

function typeText(type: Type | undefined, bindings = NO_BINDINGS): string {
  const text = (part: Type | undefined): string => typeText(part, bindings);
  switch (type?.kind) {
    case undefined:
      return "unknown";
    case "this":
      return "this";
    case "keyword":
      return type.value;
    case "typeQuery":
      return `typeof ${type.value}`;
    case "literal":
      return literalText(type.value);
    case "typeRef": {
      const { typeName, typeParams } = type.value;
      return bindings.get(typeName) ?? typeName + (typeParams?.length ? `<${typeParams.map(text).join(", ")}>` : "");
    }
    case "union":
      return type.value.map(text).join(" | ");
    case "intersection":
      return type.value.map(text).join(" & ");
    case "tuple":
      return `[${type.value.map(text).join(", ")}]`;
    case "array":
      return `${text(type.value)}[]`;
    case "parenthesized":
      return `(${text(type.value)})`;
    case "optional":
      return `${text(type.value)}?`;
    case "rest":
      return `...${text(type.value)}`;
    case "typeOperator":
      return `${type.value.operator} ${text(type.value.tsType)}`;
    case "indexedAccess":
      return `${text(type.value.objType)}[${text(type.value.indexType)}]`;
    case "fnOrConstructor":
      return `${parametersText(type.value, bindings)} => ${text(type.value.tsType)}`;
    case "typeLiteral":
      return `{ ${ownMembers(type.value, bindings).map(({ signature }) => signature).join("; ")} }`;
    case "mapped": {
      const { readonly, optional, typeParam, tsType } = type.value;
      const key = `[${typeParam.name} in ${text(typeParam.constraint)}]`;
      return `{ ${readonly ? "readonly " : ""}${key}${optional ? "?" : ""}: ${text(tsType)} }`;
    }
    case "conditional": {
      const { checkType, extendsType, trueType, falseType } = type.value;
      return `${text(checkType)} extends ${text(extendsType)} ? ${text(trueType)} : ${text(falseType)}`;
    }
    case "infer":
      return `infer ${type.value.typeParam.name}`;
    default:
      throw new Error(`The reference cannot show this type. Add its kind to typeText: ${JSON.stringify(type)}`);
  }
}

function literalText(literal: Literal): string {
  switch (literal.kind) {
    case "string":
      return JSON.stringify(literal.string);
    case "number":
      return String(literal.number);
    case "boolean":
      return String(literal.boolean);
    case "template": {
      const parts = literal.tsTypes.map((part) =>
        part.kind === "literal" && part.value.kind === "string" ? part.value.string : `\${${typeText(part)}}`
      );
      return `\`${parts.join("")}\``;
    }
  }
}

function typeParametersText({ typeParams = [] }: Callable): string {
  const texts = typeParams.map(({ name, constraint, default: fallback }) =>
    name + (constraint ? ` extends ${typeText(constraint)}` : "") + (fallback ? ` = ${typeText(fallback)}` : "")
  );
  return texts.length > 0 ? `<${texts.join(", ")}>` : "";
}

function parameterText(parameter: Parameter, bindings: Bindings): string {
  const { name, props, tsType = parameter.tsType } = parameter.left ?? parameter.arg ?? parameter;
  const pattern = name ?? (props ? `{ ${props.map(({ key }) => key).join(", ")} }` : "values");
  const isOptional = parameter.optional || parameter.kind === "assign";
  return `${parameter.kind === "rest" ? "..." : ""}${pattern}${isOptional ? "?" : ""}: ${typeText(tsType, bindings)}`;
}

function parametersText(callable: Callable, bindings: Bindings): string {
  const parameters = (callable.params ?? []).map((parameter) => parameterText(parameter, bindings));
  return `${typeParametersText(callable)}(${parameters.join(", ")})`;
}

function callText(callable: Callable, bindings = NO_BINDINGS): string {
  return `${parametersText(callable, bindings)}: ${typeText(callable.returnType, bindings)}`;
}

/** `deno doc` drops the names and the `?` of a tuple's elements, so such a rest parameter is read from the source. */
function withTupleNames(signature: string, { location }: MemberNode): string {
  const rest = /\.\.\.\w+: \[[^()]*(?=\))/;
  if (!rest.test(signature)) return signature;
  const source = readFileSync(new URL(location.filename), "utf8").split("\n").slice(location.line).join(" ");
  const [written] = rest.exec(source.replace(/\s+/g, " "))!;
  return signature.replace(rest, written.replaceAll("[ ", "[").replace(/,? \]/g, "]").trim());
}

// Members

interface Member {
  readonly name: string;
  readonly group: "Constructor" | "Static members" | "Properties" | "Methods";
  readonly signature: string;
  readonly jsDoc?: JsDoc;
}

const GROUPS: readonly Member["group"][] = ["Constructor", "Static members", "Properties", "Methods"];

function isPublic({ accessibility = "public", jsDoc }: MemberNode): boolean {
  return accessibility === "public" && !jsDoc?.tags?.some(({ kind }) => kind === "internal");
}

function ownMembers(definition: Definition, bindings: Bindings): Member[] {
  const { constructors = [], properties = [], methods = [], indexSignatures = [] } = definition;
  const member = (node: MemberNode, group: Member["group"], signature: string): Member => ({
    name: node.name,
    group: node.isStatic ? "Static members" : group,
    signature: (node.isStatic ? "static " : "") + signature,
    jsDoc: node.jsDoc,
  });
  const property = (node: MemberNode, readonly = node.readonly, type = node.tsType): Member => {
    const name = `${readonly ? "readonly " : ""}${node.name}${node.optional ? "?" : ""}`;
    return member(node, "Properties", `${name}: ${typeText(type, bindings)}`);
  };
  const method = (node: MemberNode): Member[] => {
    const callable = node.functionDef ?? node;
    const namesakes = methods.filter(({ name, isStatic }) => name === node.name && isStatic === node.isStatic);
    if (node.kind === "getter") return [property(node, namesakes.length === 1, callable.returnType)];
    // A setter is shown with its getter, and an overloaded method by its overloads alone.
    if (node.kind === "setter" || (callable.hasBody && namesakes.length > 1)) return [];
    const signature = `${node.name}${node.optional ? "?" : ""}${callText(callable, bindings)}`;
    return [member(node, "Methods", withTupleNames(signature, node))];
  };
  return [
    ...constructors.filter(isPublic).map((node) =>
      member(node, "Constructor", `constructor${parametersText(node, bindings)}`)
    ),
    ...properties.filter(isPublic).map((node) => property(node)),
    ...indexSignatures.map((node) => property({ ...node, name: `[${parameterText(node.params![0], bindings)}]` })),
    ...methods.filter(isPublic).flatMap(method),
  ];
}

function basesOf({ def }: Declaration): Type[] {
  if (typeof def.extends === "string") {
    return [{ kind: "typeRef", value: { typeName: def.extends, typeParams: def.superTypeParams } }];
  }
  return def.extends ?? (def.tsType ? [def.tsType] : []);
}

function nameOf(type: Type): string {
  return type.kind === "typeRef" ? type.value.typeName : "";
}

/** A module's exports, and the members that they declare and inherit. */
class Api {
  readonly exports: ReadonlyMap<string, ApiSymbol>;

  constructor(entry: URL) {
    const { symbols } = readModule(entry.href);
    const isExported = (symbol: ApiSymbol): boolean => symbol.declarations[0].declarationKind === "export";
    this.exports = new Map(symbols.filter(isExported).map((symbol) => [symbol.name, symbol]));
  }

  /** Its own members, then those of `bases` that it does not override. An override may inherit its comment. */
  membersOf(declaration: Declaration, bases = basesOf(declaration), bindings = NO_BINDINGS): Member[] {
    const inherited = bases.flatMap((base) => this.#membersOfType(base, declaration.location.filename, bindings))
      .filter(({ group }) => group !== "Constructor");
    const own = ownMembers(declaration.def, bindings).map((member) => ({
      ...member,
      jsDoc: member.jsDoc ?? inherited.find(({ name }) => name === member.name)?.jsDoc,
    }));
    return [...own, ...inherited.filter(({ name }) => !own.some((member) => member.name === name))];
  }

  #membersOfType(type: Type, file: string, bindings: Bindings): Member[] {
    if (type.kind === "typeLiteral") return ownMembers(type.value, bindings);
    if (type.kind === "intersection") return type.value.flatMap((part) => this.#membersOfType(part, file, bindings));
    if (type.kind !== "typeRef") return [];
    const { typeName, typeParams = [] } = type.value;
    if (typeName === "Pick" || typeName === "Omit") {
      const keys = typeText(typeParams[1]).split(" | ");
      return this.#membersOfType(typeParams[0], file, bindings)
        .filter(({ name }) => keys.includes(`"${name}"`) === (typeName === "Pick"));
    }
    if (typeName in globalThis || ["Partial", "Readonly", "Record", "Required"].includes(typeName)) return [];
    const base = this.exports.get(typeName)?.declarations[0] ?? findPrivate(typeName, file);
    const bound = (base.def.typeParams ?? []).map(({ name, default: fallback }, index) =>
      [name, typeText(typeParams[index] ?? fallback, bindings)] as const
    );
    return this.membersOf(base, basesOf(base), new Map(bound));
  }
}

/** Finds a type that is not exported: in the file that names it, or by following that file's import. */
function findPrivate(name: string, file: string): Declaration {
  const { symbols, imports = [] } = readModule(file, "--private");
  const imported = imports.find(({ importedName }) => importedName === name);
  if (imported) return findPrivate(imported.originalName ?? name, imported.src);
  const declaration = symbols.find((symbol) => symbol.name === name)?.declarations[0];
  if (!declaration) throw new Error(`deno doc does not show the base type ${name} in ${file}. Is it marked @ignore?`);
  return declaration;
}

// Pages

const TITLES = { classes: "Classes", functions: "Functions and constants", options: "Options", types: "Types" };
type Page = keyof typeof TITLES;
const PAGES = Object.keys(TITLES) as Page[];

/** The reference's files, from the project's root. */
export const REFERENCE_FILES: readonly string[] = [
  "docs/reference.md",
  ...PAGES.map((it) => `docs/reference/${it}.md`),
];

const NOTICE = "<!-- Made by `deno task reference` from the doc comments. Do not edit. -->";

function pageOf({ name, declarations: [{ kind }] }: ApiSymbol): Page {
  if (kind === "class") return "classes";
  if (kind === "function" || kind === "variable") return "functions";
  return name.endsWith("Options") ? "options" : "types";
}

function link(symbol: ApiSymbol, folder = ""): string {
  return `[\`${symbol.name}\`](${folder}${pageOf(symbol)}.md#${symbol.name.toLowerCase()})`;
}

/** The fence does not say `ts`, which in the manual marks a whole program that the tests run. */
function declarationBlock(code: string): string {
  return `\`\`\`typescript\n${code}\n\`\`\``;
}

/** A doc comment as paragraphs of Markdown. */
function commentText({ doc = "", tags = [] }: JsDoc = {}): string[] {
  const tagged = tags.map(({ kind, name, doc = "", tsType }) => {
    if (kind === "throws") return `Throws${tsType ? ` \`${typeText(tsType)}\`` : ""}: ${doc}`;
    if (kind === "param") return `\`${name}\`: ${doc}`;
    if (kind === "return") return `Returns: ${doc}`;
    return kind === "deprecated" ? `Deprecated. ${doc}` : doc;
  });
  return [doc, ...tagged].map(toMarkdown).filter(Boolean);
}

/** Outside code, an asterisk before a closing quote, as in "2*", would be taken for emphasis. */
function toMarkdown(comment: string): string {
  return comment.trim()
    .replace(/\{@link(?:code)? ([^}]+)\}/g, "`$1`")
    .replace(/```.*?```|`[^`]*`|\*(?=")/gs, (match) => match === "*" ? "\\*" : match);
}

/** What is left of 120 columns after a list's marker, the backticks and a line break. */
const MAX_SPAN_LENGTH = 111;

/** The formatter never breaks a code span, so a long signature becomes several. */
function codeSpans(signature: string): string {
  const lines = [""];
  for (const part of signature.split(/(?<=[,;]) | (?=\| )/)) {
    if (lines.at(-1)!.length + part.length >= MAX_SPAN_LENGTH) lines.push(part);
    else lines.push(`${lines.pop()} ${part}`.trim());
  }
  return lines.filter(Boolean).map((line) => line.includes("`") ? `\`\` ${line} \`\`` : `\`${line}\``).join(" ");
}

function memberItem({ signature, jsDoc }: Member): string {
  const comment = commentText(jsDoc).join("\n\n");
  return `- ${codeSpans(signature)}${comment && `\\\n${comment}`}`.replace(/\n(?=.)/g, "\n  ");
}

function declarationText(name: string, { kind, def }: Declaration): string | undefined {
  if (kind === "function") return `function ${name}${callText(def)};`;
  if (kind === "variable") return `const ${name}: ${typeText(def.tsType)};`;
  if (kind === "typeAlias") return `type ${name}${typeParametersText(def)} = ${typeText(def.tsType)};`;
  if (def.typeParams?.length) return `${def.isAbstract ? "abstract " : ""}${kind} ${name}${typeParametersText(def)} {}`;
}

/** `isValue` is false for a class that is exported only as a type, which a program cannot construct. */
function section(api: Api, symbol: ApiSymbol, isValue: boolean): string[] {
  const { name, declarations } = symbol;
  const [first] = declarations;
  const overloads = declarations.filter(({ def }) => declarations.length === 1 || !def.hasBody);
  const code = overloads.flatMap((declaration) => declarationText(name, declaration) ?? []).join("\n");

  // An options type links to the public options that it extends. Everything else repeats what it inherits.
  const hasMembers = first.kind !== "variable" &&
    !(first.kind === "typeAlias" && api.exports.has(nameOf(first.def.tsType!)));
  const bases = hasMembers ? basesOf(first) : [];
  const publicBases = bases.flatMap((base) => api.exports.get(nameOf(base)) ?? []);
  const linked = publicBases.filter((base) => pageOf(symbol) === "options" && pageOf(base) === "options");
  const repeated = bases.filter((base) => !linked.some(({ name }) => name === nameOf(base)));
  const members = api.membersOf(first, repeated).filter(({ group }) => isValue || group !== "Constructor");
  const shown = first.kind === "typeAlias" && !members.some(({ jsDoc }) => jsDoc) ? [] : members;

  const lists = GROUPS.flatMap((group) => {
    const items = shown.filter((member) => member.group === group).map(memberItem).join("\n");
    if (!items) return [];
    return first.kind === "class" ? [`**${group}**`, items] : [items];
  });
  const words = [code, ...shown.map(({ signature }) => signature)].join(" ").replace(/".*?"/g, "").match(/\b[A-Z]\w+/g);
  const mentioned = [...new Set(words)].sort().filter((word) => word !== name).flatMap((it) =>
    api.exports.get(it) ?? []
  );
  const links = (symbols: ApiSymbol[]): string => symbols.map((it) => link(it)).join(", ");
  return [
    `## ${name}`,
    code && declarationBlock(code),
    ...overloads.flatMap(({ jsDoc }) => commentText(jsDoc)),
    linked.length > 0 ? `It also has every option of ${links(linked)}.` : "",
    publicBases.length > linked.length ? `Extends ${links(publicBases.filter((it) => !linked.includes(it)))}.` : "",
    first.kind === "class" ? lists.join("\n\n") : lists.join("\n"),
    mentioned.length > 0 ? `See also ${links(mentioned)}.` : "",
  ].filter(Boolean);
}

/** The formatted text of each of `REFERENCE_FILES`. Names come in the order of the module's exports. */
export async function referencePages(entry: URL = new URL("src/mod.ts", ROOT)): Promise<string[]> {
  const api = new Api(entry);
  const values = await import(entry.href);
  const core = new Set(readModule(new URL("src/core.ts", ROOT).href).symbols.map(({ name }) => name));
  const symbols = [...api.exports.values()].sort((a, b) => Number(core.has(b.name)) - Number(core.has(a.name)));
  const symbolsOn = (page: Page): ApiSymbol[] => symbols.filter((it) => pageOf(it) === page);
  const beyondCore = symbols.filter(({ name }) => name in values && !core.has(name)).map(({ name }) => `\`${name}\``);
  const index = [
    "# Reference",
    NOTICE,
    'Everything that `"platen"` exports, with related names together. Inherited members are listed too.',
    `\`"platen/core"\` has all its classes and functions but ${beyondCore.join(", ")}.`,
    ...PAGES.flatMap((page) => [`## ${TITLES[page]}`, symbolsOn(page).map((it) => link(it, "reference/")).join(", ")]),
  ];
  const pages = PAGES.map((page) => [
    `# Reference: ${TITLES[page].toLowerCase()}`,
    NOTICE,
    "The [index](../reference.md) lists every name.",
    ...symbolsOn(page).flatMap((symbol) => section(api, symbol, symbol.name in values)),
  ]);
  return [index, ...pages].map((blocks) => deno(["fmt", "--ext", "md", "-"], `${blocks.join("\n\n")}\n`));
}

if (import.meta.main) {
  const pages = await referencePages();
  const stale = REFERENCE_FILES.map((path, index) => ({ path, url: new URL(path, ROOT), text: pages[index] }))
    .filter(({ url, text }) => !existsSync(url) || readFileSync(url, "utf8") !== text);
  if (!process.argv.includes("--check")) {
    mkdirSync(new URL("docs/reference/", ROOT), { recursive: true });
    for (const { url, text } of stale) writeFileSync(url, text);
  } else if (stale.length > 0) {
    console.error(`Out of date: ${stale.map(({ path }) => path).join(", ")}. Run "deno task reference".`);
    process.exitCode = 1;
  }
}
