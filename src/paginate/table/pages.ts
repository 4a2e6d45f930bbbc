import type { PageLayout } from "../../page/page-layout.ts";
import type { Picture } from "../../paint/picture.ts";
import type { Table } from "./types.ts";

export async function* tablePages(
  _table: Table,
  _layouts: readonly PageLayout[],
  _options: { readonly shrinkTo?: number } = {},
): AsyncGenerator<Picture> {}
