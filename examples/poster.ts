// One page enlarged over four sheets, with marks to cut by. Run it with: deno run -A examples/poster.ts [PRINTER]
import { Picture, printPictures } from "platen";
import { paintReport } from "./sample-report.ts";
import { target } from "./target.ts";

const page = new Picture({ pageSize: "A4", margins: "18mm" });
await page.print(paintReport);
await printPictures([page], { ...await target("poster.pdf"), pageSize: "A4", poster: "2x2", overlap: "10mm" });
