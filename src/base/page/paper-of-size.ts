import type { Size } from "../geometry/rect.ts";
import { PageSize } from "./page-size.ts";

/** A wide page of a standard size is that paper on its side. */
export function paperOfSize({ width, height }: Size): { pageSize: Size; orientation: "portrait" | "landscape" } {
  const turned = { width: height, height: width };
  if (width > height && PageSize.nearest(turned) !== undefined) return { pageSize: turned, orientation: "landscape" };
  return { pageSize: { width, height }, orientation: "portrait" };
}
