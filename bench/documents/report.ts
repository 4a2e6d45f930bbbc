// A seeded report, and the same text in each contender's own form. All are A4, in Arimo at 10.5 points, with margins of
// 22 mm and the page's number at its foot.

export type Run = { readonly text: string; readonly mark?: "bold" | "italic" | "link" };

export type Part =
  | { readonly kind: "heading"; readonly level: 1 | 2; readonly text: string }
  | { readonly kind: "paragraph"; readonly runs: readonly Run[] }
  | { readonly kind: "list"; readonly items: readonly string[] }
  | { readonly kind: "table"; readonly rows: readonly (readonly string[])[] };

export const LINK = "https://example.com/report";
/** About how many pages a section takes. */
const SECTION_PAGES = 0.925;
const WORDS = ("the of and to in for with on at by from that which was were has had their its this each about " +
  "harbour vessel cargo berth season traffic figures quarter revenue container passenger terminal dredging channel " +
  "efficient significant official difficult maintenance investment infrastructure authority capacity forecast " +
  "rose fell reached remained opened completed reported expects north-east (provisional) 2024 12.5% €4,300").split(" ");

export function* report(pages: number, seed = 1): Generator<Part> {
  let state = seed;
  const random = (count: number): number => {
    state = state * 48271 % 0x7fffffff;
    return state % count;
  };
  const words = (count: number): string => Array.from({ length: count }, () => WORDS[random(WORDS.length)]).join(" ");
  const sentence = (): string => `The ${words(6 + random(14))}${random(3) === 0 ? `, ${words(5)}` : ""}.`;
  const paragraph = (): Part => {
    const runs = Array.from({ length: 3 + random(4) }, (): Run[] => {
      const mark = (["bold", "italic", "link"] as const)[random(8)];
      return [{ text: `${sentence()} ` }, ...mark ? [{ text: `See ${words(2)} here`, mark }, { text: ". " }] : []];
    });
    return { kind: "paragraph", runs: runs.flat() };
  };
  for (let section = 0; section < pages / SECTION_PAGES; section++) {
    if (section % 10 === 0) yield { kind: "heading", level: 1, text: `Part ${section / 10 + 1}` };
    yield { kind: "heading", level: 2, text: `On ${words(3)}` };
    for (let count = 0; count < 4; count++) yield paragraph();
    yield { kind: "list", items: Array.from({ length: 4 }, sentence) };
    if (section % 2 === 0) {
      const rows = Array.from({ length: 8 }, () => [words(2), words(3), `${random(900)}`, `${random(90_000) / 100}`]);
      yield { kind: "table", rows: [["Berth", "Cargo", "Calls", "Tonnes"], ...rows] };
    }
    yield paragraph();
  }
}

function write(
  parts: Iterable<Part>,
  forms: { [Kind in Part["kind"]]: (part: Extract<Part, { kind: Kind }>) => string },
): string {
  return Array.from(parts, (part) => forms[part.kind](part as never)).join("\n\n");
}

function marked(runs: readonly Run[], forms: Record<NonNullable<Run["mark"]>, (text: string) => string>): string {
  return runs.map(({ text, mark }) => mark ? forms[mark](text) : text).join("");
}

export function asMarkdown(parts: Iterable<Part>): string {
  const row = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  return write(parts, {
    heading: ({ level, text }) => `${"#".repeat(level)} ${text}`,
    paragraph: ({ runs }) =>
      marked(runs, { bold: (it) => `**${it}**`, italic: (it) => `*${it}*`, link: (it) => `[${it}](${LINK})` }),
    list: ({ items }) => items.map((item) => `- ${item}`).join("\n"),
    table: ({ rows: [head, ...rows] }) => [head, head.map(() => "-"), ...rows].map(row).join("\n"),
  });
}

export function asHtml(parts: Iterable<Part>, fonts: readonly string[]): string {
  const row = (cells: readonly string[], tag = "td"): string =>
    `<tr>${cells.map((cell) => `<${tag}>${cell}`).join("")}`;
  const faces = fonts.map((path) => {
    const face = `font-weight: ${path.includes("Bold") ? 700 : 400}; font-style: ${
      path.includes("Italic") ? "italic" : "normal"
    }`;
    return `@font-face { font-family: Arimo; src: url("file://${path}"); ${face} }`;
  });
  return `<!doctype html><meta charset="utf-8"><style>${faces.join("")}
    @page { size: A4; margin: 22mm; @bottom-center { content: counter(page) } }
    body { font: 10.5pt/1.4 Arimo; margin: 0 } p, ul { margin: 0 0 0.75em } h1, h2 { break-after: avoid }
    table { border-collapse: collapse; font-size: 0.92em; margin: 1em 0 } th { background: #eef0f3 }
    td, th { border-bottom: 0.5pt solid #c9ced6; padding: 3pt 6pt; text-align: left }</style>` + write(parts, {
    heading: ({ level, text }) => `<h${level}>${text}</h${level}>`,
    paragraph: ({ runs }) =>
      `<p>${
        marked(runs, {
          bold: (it) => `<b>${it}</b>`,
          italic: (it) => `<i>${it}</i>`,
          link: (it) => `<a href="${LINK}">${it}</a>`,
        })
      }</p>`,
    list: ({ items }) => `<ul>${items.map((item) => `<li>${item}`).join("")}</ul>`,
    table: ({ rows: [head, ...rows] }) =>
      `<table><thead>${row(head, "th")}<tbody>${rows.map((it) => row(it)).join("")}</table>`,
  });
}

export function asTypst(parts: Iterable<Part>): string {
  const cells = (row: readonly string[]): string => row.map((cell) => `"${cell}"`).join(", ");
  return `#set page(paper: "a4", margin: 22mm, numbering: "1")
#set text(font: "Arimo", size: 10.5pt)
#set par(leading: 0.71em, spacing: 1.46em)
#set table(inset: 6pt, stroke: 0.5pt + gray)

` + write(parts, {
    heading: ({ level, text }) => `${"=".repeat(level)} ${text}`,
    paragraph: ({ runs }) =>
      marked(runs, { bold: (it) => `*${it}*`, italic: (it) => `_${it}_`, link: (it) => `#link("${LINK}")[${it}];` }),
    list: ({ items }) => items.map((item) => `- ${item}`).join("\n"),
    table: ({ rows: [head, ...rows] }) =>
      `#table(columns: 4, table.header(${cells(head)}), ${rows.map(cells).join(", ")})`,
  });
}
