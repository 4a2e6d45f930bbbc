/**
 * Platen's core paints pages, reads PDFs, and gives the bytes of every format. It has no printers and reads no documents,
 * so it runs in a browser too.
 *
 * @module
 */
import "./host/sha256-in-script.ts";

export * from "./exports.ts";
