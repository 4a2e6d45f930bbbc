// What documents hold or come in: formulas, HTML within SVG, e-mail and remote files.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import sharp from "sharp";
import { allowHosts, printLabels } from "platen";
import { platen } from "../support/cli.ts";
import { bytesOf, drawn, printed } from "./support.ts";

const PNG = await sharp({ create: { width: 8, height: 8, channels: 3, background: "red" } }).png().toBuffer();
const markdown = (text, options) => printed(bytesOf(text), { inputType: "markdown", ...options });

// deno-fmt-ignore
const PROSE = [
  'Use "$b". Pay in US$ or not.', "Rated $$ or $$$.", "$$-$$$", "$('a').on($.noop)", "${a}/${b}", "Price ($): 5, total ($): 6",
  "From $20k+ to ~$.", "$$ or $$", "To ~$. Then ^a$",
];

Deno.test("formulas are typeset, and prices are not", async () => {
  const typeset = [
    "$a*b*c$",
    "$[0,1)$",
    "$f(x)$",
    "$ab+c$",
    "$x, y$",
    "$-$",
    "$$\nx\n=\n\\frac{1}{2}\n$$",
    "```math\nx^2\n```",
    "$`a_b`$",
    "$$E \\tag{1}$$",
    "<math><mi>x</mi></math>",
    "<b>$x$</b>",
  ];
  for (const formula of typeset) {
    const { page, codes } = await markdown(`Text\n\n${formula}`);
    const isOnPage = page.fills.every(({ x, y, width }) => x > 50 && y > 70 && x + width < 545 && width < 30);
    assert.deepEqual([page.text, page.fills.length > 0, isOnPage, codes], ["Text", true, true, []], formula);
  }
  for (const text of ["From $5 to $10.", "$5-$10", "US$5 or 6$", "$HOME/$USER", "$ a $", "$(CC) $(FLAGS)", ...PROSE]) {
    assert.equal((await markdown(text)).page.text, text);
  }
  const { page, codes } = await markdown("$\\nope{a}$ $\\def\\a{\\a}\\a$");
  assert.deepEqual([page.text, codes], ["$\\nope{a}$ $\\def\\a{\\a}\\a$", ["invalid-formula", "invalid-formula"]]);
  assert.deepEqual((await markdown("$\\newcommand{\\R}{x}\\R$ and $\\R$")).codes, []);
});

Deno.test("the HTML in a foreignObject is laid out in its box, in the SVG's styles", async () => {
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" id="d" width="400" height="100"><style>#d .node p { color: #010203; margin: 0 }</style>
    <g class="node" transform="translate(100, 20)" font-size="20"><foreignObject x="20" width="200" height="60">
    <div xmlns="http://www.w3.org/1999/xhtml" style="text-align: right"><p>Order</p></div></foreignObject></g></svg>`;
  const { page, codes } = await printed(bytesOf(svg));
  const { text, right, size, color } = page.runs[0];
  assert.deepEqual([text, Math.round(right), Math.round(size), color, codes], ["Order", 240, 15, "#010203", []]);
  const inner = svg.replace("<p>", '<svg width="9" height="9"><rect width="9" height="9" fill="#abcdef"/></svg><p>');
  assert.ok((await printed(bytesOf(inner))).page.fills.some(({ color }) => color === "#abcdef"));
  const filtered = svg.replace('class="node"', 'filter="url(#f)"').replace(
    "<style>",
    '<filter id="f"><feMorphology radius="0.1"/></filter><style>',
  );
  assert.equal((await printed(bytesOf(filtered))).page.images.length, 1);
});

Deno.test("an e-mail has its headers and inline images, and lists its attachments", async () => {
  const part = (headers, body) =>
    `--b\r\n${headers}\r\nContent-Transfer-Encoding: base64\r\n\r\n${Buffer.from(body).toString("base64")}\r\n`;
  const mail =
    "From: Ann <ann@example.com>\r\nTo: bo@example.com\r\nSubject: =?utf-8?Q?Caf=C3=A9_<b>?=\r\nMIME-Version: 1.0\r\n" +
    'Content-Type: multipart/related; boundary="b"\r\n\r\n' +
    part(
      "Content-Type: text/html",
      '<style>div { display: none }</style><p>Hello <img src="cid:logo@a"><img src="http://127.0.0.1:9/seen.png">',
    ) +
    part("Content-Type: image/png\r\nContent-ID: <logo@a>", PNG) +
    part('Content-Type: application/pdf\r\nContent-Disposition: attachment; filename="bill.pdf"', "%PDF") + "--b--\r\n";
  const { page, codes } = await printed(bytesOf(mail));
  assert.equal(
    page.text,
    "From: Ann <ann@example.com> To: bo@example.com Subject: Café <b> Attachments: bill.pdf Hello",
  );
  assert.deepEqual([page.images.length, codes], [1, ["ignored-element", "refused-reference"]]);
  assert.match(
    (await printed(bytesOf("Subject: Hi\n\n<b>one\ntwo"), { inputType: "email" })).page.text,
    /^Subject: Hi <b>one two$/,
  );
  assert.match(
    (await printed(bytesOf("To: bo@example.com\rSubject: Hi\r\rText"), { inputType: "email" })).page.text,
    /Hi Text$/,
  );
  await assert.rejects(printed(bytesOf("\n"), { inputType: "email" }), { code: "empty-input" });
  const covering = 'Subject: Hi\nContent-Type: text/html\n\n<p style="position:absolute;top:0;margin:0">Body';
  const covered = (await printed(bytesOf(covering), { inputType: "email" })).page;
  assert.ok(covered.find("Body").y > covered.find("Hi").y + 12);
  await assert.rejects(printed(bytesOf(`From a Mon\n${mail}\nFrom b Tue\n${mail}`)), { message: /several e-mails/ });
});

Deno.test("in a label's template, a dollar sign is a dollar sign", async () => {
  const { bytes } = await printLabels([{ p: 3 }], {
    template: "$**{p}** or {p}$ $x^2$",
    pageSize: "4x2in",
    format: "platen",
  });
  assert.equal((await printed(bytes)).page.text, "$3 or 3$ $x^2$");
});

Deno.test("remote files come only from allowed hosts, and a redirect cannot leave those", async () => {
  const heard = [];
  const serve = (name, answer) =>
    Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
      heard.push(name + new URL(url).pathname);
      return answer(new URL(url).pathname);
    });
  await using other = serve("other", () => new Response(PNG));
  const redirects = {
    "/away": `http://127.0.0.1:${other.addr.port}/a.png`,
    "/near": "/css/a.png",
    "/loop": "/loop",
    "/file": "file:///etc/hosts",
  };
  await using own = serve(
    "own",
    (path) =>
      redirects[path]
        ? new Response(null, { status: 302, headers: { location: redirects[path] } })
        : new Response(path.endsWith(".css") ? "p { color: #010203 } p::after { content: url(a.png) }" : PNG, {
          status: path === "/gone" ? 404 : 200,
        }),
  );
  const host = `127.0.0.1:${own.addr.port}`;
  const images = ["near", "away", "loop", "file", "gone"].map((path) => `<img src="http://${host}/${path}">`).join("");
  const html =
    `<link rel=stylesheet href="http://${host}/css/a.css"><p>Text${images}<img src="http://127.0.0.1:${other.addr.port}/b.png">`;

  const refused = await printed(bytesOf(html), { inputType: "html" });
  assert.deepEqual([heard, refused.codes], [[], ["refused-reference"]]);
  const fetch = allowHosts([host]);
  const onWorker = bytesOf(html + "<i></i>".repeat(6000));
  for (
    const { page, warnings } of [await drawn({ html, fetch }), await printed(onWorker, { inputType: "html", fetch })]
  ) {
    assert.deepEqual([page.find("Text").color, page.images.length], ["#010203", 2]);
    assert.deepEqual(warnings.map(({ message }) => /redirects (to|over)|answered 404|its host/.exec(message)?.[0]), [
      "redirects to",
      "redirects over",
      "redirects to",
      "answered 404",
      "its host",
    ]);
  }
  heard.length = 0;
  const { status } = await platen(["render", "-", "-o", "-", "--input-type", "html", "--allow-host", host], {
    input: html,
  });
  assert.deepEqual([status, heard.includes("own/css/a.png"), heard.filter((path) => path.startsWith("other"))], [
    0,
    true,
    [],
  ]);
  for (const bad of ["https://example.com", "", "*", "a/b"]) {
    assert.throws(() => allowHosts([bad]), { code: "invalid-option" });
  }
});

Deno.test("any function that gives bytes can fetch", async () => {
  const asked = [];
  const fetch = (url) => asked.push(`${url}`) && PNG;
  const { page } = await markdown("![a](https://example.com/a.png) ![b](https://example.com/a.png)", { fetch });
  assert.deepEqual([page.images.length, asked], [2, ["https://example.com/a.png"]]);
});
