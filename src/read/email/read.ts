// An e-mail as a page of HTML under its headers.
import PostalMime, { type Address, type Email } from "npm:postal-mime@4.2.1";
import { latin1Text } from "../../base/bytes.ts";
import { InputError } from "../../base/errors.ts";
import { escapeXml } from "../../base/xml/write.ts";
import type { InputFile } from "../../host/input-file.ts";
import type { SourcePage } from "../../sheets/sheet.ts";
import { pagesOfMarkup } from "../document/read.ts";
import type { ReaderContext } from "../input.ts";

/** The message's own sheets must not restyle or hide its headers. */
const RESET = "all:revert!important;";
const HEADER =
  `${RESET}display:block!important;font:10pt/1.35 sans-serif!important;color:black!important;background:white!important;` +
  "border-bottom:1px solid #808080!important;padding:0 0 6pt!important;margin:0 0 9pt!important;overflow-wrap:anywhere!important";
const LINE = `${RESET}display:block!important;padding-left:7em!important;text-indent:-7em!important`;
const LABEL =
  `${RESET}display:inline-block!important;width:7em!important;text-indent:0!important;font-weight:bold!important`;
/** Apple Mail's files start with their length. */
const EMLX_LENGTH = /^(\d+) *\n/;

/** Each message of a mailbox follows such a line. */
const MAILBOX = /^From [^]*?\n\r?\nFrom \S.*\r?\n[\w-]+:/;

export async function* read(file: InputFile, context: ReaderContext): AsyncGenerator<SourcePage> {
  const { name } = file;
  const mail = await parse(await file.bytes(), name);
  if (mail.headers.every(({ value }) => value === "") && !(mail.html ?? mail.text)?.trim()) return;
  const embedded = new Map<string, Uint8Array>();
  const attached: string[] = [];
  let images = "";
  for (const { content, contentId, filename, mimeType, disposition } of mail.attachments) {
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : new Uint8Array(content);
    const url = `cid:${contentId?.replace(/^<|>$/g, "") ?? `part${embedded.size}`}`;
    embedded.set(url, bytes).set(encodeURI(url).replace("@", "%40"), bytes);
    if (mail.html?.includes(url)) continue;
    if (disposition !== "attachment" && mimeType.startsWith("image/")) {
      images += `<p><img style="max-width:100%" src="${escapeXml(url)}">`;
    } else attached.push(filename ?? mimeType);
  }
  const body = mail.html ??
    `<!doctype html><div style="font:10.5pt/1.35 sans-serif;white-space:pre-wrap;overflow-wrap:anywhere" dir="auto">${
      escapeXml(mail.text?.replace(/\r\n/g, "\n") ?? "")
    }</div>`;
  if (attached.length > 0) {
    context.warn({
      code: "ignored-element",
      message: `The e-mail ${name} has attachments, which are only listed: ${
        attached.join(", ")
      }. Save and print each.`,
    });
  }
  yield* pagesOfMarkup(
    { kind: "html", text: body + images, heading: headerOf(mail, attached), name, embedded },
    context,
  );
}

async function parse(given: Uint8Array, name: string): Promise<Email> {
  // Old Macs end their lines with a return alone.
  const bytes = given.includes(0x0a) ? given : given.map((byte) => byte === 0x0d ? 0x0a : byte);
  if (MAILBOX.test(latin1Text(bytes))) {
    throw new InputError(
      "unsupported-input",
      `The input ${name} holds several e-mails. Save each as an .eml file, and print those.`,
    );
  }
  const [line, length] = EMLX_LENGTH.exec(new TextDecoder().decode(bytes.subarray(0, 32))) ?? [];
  try {
    return await PostalMime.parse(line ? bytes.subarray(line.length, line.length + Number(length)) : bytes);
  } catch (cause) {
    throw new InputError("unsupported-input", `The e-mail ${name} cannot be read: ${(cause as Error).message}.`, {
      cause,
    });
  }
}

function headerOf({ from, to, cc, subject, headers }: Email, attached: readonly string[]): string {
  const named = ({ name, address, group }: Address): string =>
    group ? `${name}: ${group.map(named).join(", ")}` : name && address ? `${name} <${address}>` : name || address;
  const lines = Object.entries({
    From: from && named(from),
    To: to?.map(named).join(", "),
    Cc: cc?.map(named).join(", "),
    Date: headers.find(({ key }) => key === "date")?.value,
    Subject: subject,
    Attachments: attached.join(", "),
  }).flatMap(([label, value]) =>
    value ? `<div style="${LINE}"><div style="${LABEL}">${label}:</div>${escapeXml(value)}</div>` : []
  );
  return `<div style="${HEADER}">${lines.join("")}</div>`;
}
