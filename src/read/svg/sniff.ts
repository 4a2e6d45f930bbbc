// Knows an SVG by its first bytes. It is apart from the reader, which other jobs must not load.
import { sniffImageFormat } from "../../image/header.ts";
import { textOfHead } from "../encoding.ts";
import { gunzipStart } from "../../host/gzip.ts";

/** A declaration, a comment or a document type. */
const PROLOG_PART = /\s*(?:<\?[^]*?\?>|<!--[^]*?-->|<!DOCTYPE[^[>]*(?:\[[^]*?\]\s*)?>)/y;
/** This much unpacks to a few megabytes at most. */
const PACKED_SAMPLE_BYTES = 4096;

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

export function isSvg(head: Uint8Array): boolean {
  const bytes = isGzip(head) ? gunzipStart(head.subarray(0, PACKED_SAMPLE_BYTES)) : head;
  if (!/^\s*(<|$)/.test(textOfHead(bytes.subarray(0, 256)))) return false;
  const text = textOfHead(bytes);
  let at = 0;
  PROLOG_PART.lastIndex = at;
  while (PROLOG_PART.test(text)) at = PROLOG_PART.lastIndex;
  return /^\s*<([\w.-]+:)?svg[\s/>]/.test(text.slice(at));
}

/** For the file of an image. */
export function isDrawing(bytes: Uint8Array): boolean {
  return !sniffImageFormat(bytes) && isSvg(bytes);
}
