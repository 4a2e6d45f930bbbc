// Markdown as boxes. Each block's text is parsed only when the pages reach it.
import type { Env, Token } from "npm:markdown-it@15.0.3";
import { show, type Warning } from "../../base/errors.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import { type Guard, unguarded } from "../../host/turn-guard.ts";
import { isLanguage } from "../../text/language.ts";
import type { Element } from "../../base/xml/element.ts";
import { splitFrontMatter } from "./front-matter.ts";
import { Omissions } from "../html/omissions.ts";
import type { HtmlPage } from "../html/page.ts";
import { BoxBuilder } from "../markup/builder.ts";
import { CONTENTS, FOOTNOTE, FORMULA, IS_CHECKED } from "../markup/names.ts";
import { Resources } from "../markup/resources.ts";
import { plainStylerOf } from "../markup/theming.ts";
import { loadDrawing } from "../document/drawing.ts";
import type { Loaded, Loading, Markup, Part, View } from "../document/markup.ts";
import { BlockReader, isTitle } from "./block-reader.ts";
import { labelOf, parser, parseText } from "./parser.ts";

const SHOWN_FACTS = ["title", "subtitle", "author", "date", "abstract"];
const TASK = /^\[([ xX])\](?:\s+|$)/;
const ALERT = /^\[!(NOTE|TIP|IMPORTANT|WARNING|CAUTION)\][ \t]*\n/;

interface Tree {
  readonly tree: Element;
  readonly hasHtml: boolean;
}

let html: typeof import("../html/page.ts") | undefined;

export async function loadMarkdown(markup: Markup, loading: Loading): Promise<Loaded> {
  const { rest, facts } = splitFrontMatter(markup.text.replace(/^\ufeff/, ""));
  const { guard = unguarded } = loading;
  const reader = new BlockReader(parser(), markup.name, guard);
  const { env, notes } = reader;
  env.keepsDollars = markup.isTemplate;
  for (const _ of reader.survey(withTitle(rest, facts), markup.rest, markup.toc)) {
    await yieldIfBusy();
    loading.signal?.throwIfAborted();
  }
  const unshown = [...facts.keys()].filter((key) => !SHOWN_FACTS.includes(key) && key !== "lang");
  if (unshown.length > 0) {
    const message = `The document ${markup.name} has facts at its start that are not printed: ${unshown.join(", ")}.`;
    loading.warn({ code: "front-matter", message });
  }

  const resources = new Resources(markup, loading, (bytes, name) => loadDrawing(bytes, { name }, loading));
  const omissions = new Omissions();
  let notesHaveHtml = false;
  for (const [label, tokens] of notes) {
    const { tree, hasHtml } = await treeOf(tokens, env, guard);
    await resources.prepare(tree);
    resources.notes.set(label, tree);
    notesHaveHtml ||= hasHtml;
  }
  const pageOf = async (tree: Element): Promise<HtmlPage> => {
    html ??= await import("../html/page.ts");
    return await html.HtmlPage.load(resources, tree, { mode: "standard", isDesigned: false, omissions });
  };
  let lacksContents = markup.toc;
  const read = async (tokens: Token[]): Promise<Tree> => {
    const parsed = await treeOf(tokens, env, guard, markup.isTemplate);
    if (lacksContents) {
      parsed.tree.children.splice(reader.titles === 1 && isTitle(tokens[0]) ? 1 : 0, 0, element(CONTENTS));
    }
    lacksContents = false;
    return parsed;
  };
  // A style sheet covers all of the text.
  const whole = reader.hasSheet ? await pageOf((await read([...reader.parts()].flat())).tree) : undefined;

  async function* parts(view: View): AsyncGenerator<Part> {
    if (whole) return yield await whole.partIn(view);
    for (const tokens of reader.parts()) {
      const { tree, hasHtml } = await read(tokens);
      if (hasHtml || notesHaveHtml) {
        yield await (await pageOf(tree)).partIn(view);
        continue;
      }
      await resources.prepare(tree);
      yield {
        tree,
        boxIn: (scope, filled) =>
          new BoxBuilder(resources, plainStylerOf(scope.theme), scope, filled).build(filled?.tree ?? tree),
      };
    }
  }
  const warnings = (): Warning[] => {
    const unused = [...notes.keys()].find((label) => !resources.called.has(label));
    const message = `The document ${markup.name} never calls its footnote ${show(unused)}, so that is left out.`;
    return [
      ...unused === undefined ? [] : [{ code: "unused-footnote", message } as const],
      ...omissions.warningsFor(markup.name),
    ];
  };
  const language = facts.get("lang");
  return {
    parts: (view) => resources.framed(parts(view), warnings),
    rules: whole?.rules,
    language: isLanguage(language) ? language : undefined,
  };
}

/** Those facts go first, as they would on a title page. */
function withTitle(text: string, facts: ReadonlyMap<string, string>): string {
  const [title, subtitle, author, date, abstract = ""] = SHOWN_FACTS.map((key) => facts.get(key));
  const isRepeated = text.trimStart().startsWith(`# ${title}`);
  if (facts.size === 0) return text;
  const byline = [subtitle, author, date].filter(Boolean).join("\\\n");
  return `${title && !isRepeated ? `# ${title}` : ""}\n\n${byline}\n\n${abstract}\n\n${text}`;
}

function element(name: string, attributes: Element["attributes"] = {}, children: Element["children"] = []): Element {
  return { name, attributes, children };
}

/** Only tokens that hold HTML go through an HTML parser. */
async function treeOf(tokens: Token[], env: Env, guard: Guard, keepsLines = false): Promise<Tree> {
  if (!guard(() => parseTexts(tokens, env, keepsLines))) {
    return { tree: withChildren(element("div"), tokens), hasHtml: false };
  }
  const { parseFragment } = await import("../html/parse.ts");
  const { renderer, options } = parser();
  return { tree: guard(() => parseFragment(renderer.render(tokens, options, env))), hasHtml: true };
}

/** Gives each block's text its tokens, and says whether any is HTML. */
function parseTexts(tokens: readonly Token[], env: Env, keepsLines: boolean): boolean {
  let hasHtml = false;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    checkNotStopped();
    const align = token.attrs && /^text-align:(\w+)$/.exec(`${token.attrGet("style")}`)?.[1];
    if (align) token.attrs = [["align", align]];
    hasHtml ||= token.type === "html_block";
    if (token.type !== "inline") continue;
    token.children = parseText(withGitHubMarks(token.content, tokens[index - 2]), env);
    hasHtml = resolveInline(token.children, keepsLines) || hasHtml;
  }
  return hasHtml;
}

/** Says whether any of them is HTML. */
function resolveInline(tokens: readonly Token[], keepsLines = false): boolean {
  let hasHtml = false;
  for (const token of tokens) {
    if (token.type === "text_special") token.type = "text";
    if (keepsLines && token.type === "softbreak") token.type = "hardbreak";
    if (token.children) resolveInline(token.children);
    hasHtml ||= token.type === "html_inline";
  }
  return hasHtml;
}

/** The box of a task goes to its item, and an alert's kind becomes its first line. */
function withGitHubMarks(text: string, container: Token | undefined): string {
  if (container?.type === "blockquote_open") {
    return text.replace(ALERT, (_, kind) => `**${kind[0]}${kind.slice(1).toLowerCase()}**\\\n`);
  }
  const task = container?.type === "list_item_open" ? TASK.exec(text) : null;
  if (task) container!.attrSet(IS_CHECKED, `${task[1] !== " "}`);
  return task ? text.slice(task[0].length) : text;
}

/** Adds the elements of some tokens to `outer`, and gives that. */
function withChildren(outer: Element, tokens: readonly Token[]): Element {
  const around: Element[] = [];
  let parent = outer;
  for (const token of tokens) {
    if (token.hidden) continue;
    if (token.nesting < 0) parent = around.pop()!;
    else if (token.nesting > 0) {
      const child = element(token.tag, attributesOf(token));
      parent.children.push(child);
      around.push(parent);
      parent = child;
    } else if (token.type === "inline") withChildren(parent, token.children!);
    else parent.children.push(leafOf(token));
  }
  return outer;
}

function attributesOf({ attrs }: Token): Element["attributes"] {
  const attributes: Element["attributes"] = {};
  for (const [name, value] of attrs ?? []) attributes[name] = `${value}`;
  return attributes;
}

function leafOf(token: Token): Element | string {
  switch (token.type) {
    case "text":
      return token.content;
    case "softbreak":
      return "\n";
    case "code_inline":
      return element("code", {}, [token.content]);
    case "code_block":
    case "fence":
      if (token.info.trim() === "math") return element(FORMULA, { display: "block" }, [token.content]);
      return element("pre", { class: `language-${token.info.trim().split(/\s/)[0]}` }, [token.content]);
    case "image": {
      // An empty alt would say that it is an ornament, which Markdown cannot mean.
      const { alt: _, ...attributes } = attributesOf(token);
      const alt = parser().renderer.renderInlineAsText(token.children!, parser().options, {});
      return element("img", alt ? { ...attributes, alt } : attributes);
    }
    case "formula":
      return element(FORMULA, attributesOf(token), [token.content]);
    case "footnote_ref":
      return element("sup", { [FOOTNOTE]: labelOf(token) });
    default:
      return element(token.tag, attributesOf(token));
  }
}
