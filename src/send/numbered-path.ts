// The names of a one-page format's files.
import { paths } from "../host/paths.ts";

/** "%d" or "%03d", unless a letter follows, as in "50%discount"; or "%%". */
const CODE = /%%|%(0\d)?d(?!\p{L})/gu;

/** Whether the file's own name has a place for the page's number. Its folder's name does not count. */
export function isNumbered(path: string): boolean {
  return numberedPath(path, 1) !== numberedPath(path, 2);
}

export function numberedPath(path: string, page: number): string {
  const start = path.lastIndexOf(paths().basename(path));
  const fill = (code: string, width = "0"): string => code === "%%" ? "%" : `${page}`.padStart(Number(width), "0");
  return path.slice(0, start) + path.slice(start).replace(CODE, fill);
}
