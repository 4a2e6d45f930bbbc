// Platen as a printer: the filter beside gstoraster, a label's way through a server, and a server's memory.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { Printer, serve } from "platen";
import { install } from "./cold.ts";
import { type CommandLine, median, report, run, script, type Suite, timeCommands } from "./measure.ts";
import { DOCUMENTS } from "./race/documents.ts";

const FILTERS = "/usr/lib/cups/filter";
/** As `lpadmin -m everywhere` writes it for a colour printer, less what does not bear on the raster. */
const PPD = `*PPD-Adobe: "4.3"
*ColorDevice: True
*cupsManualCopies: True
*cupsFilter2: "image/pwg-raster image/pwg-raster 100 -"
*OpenUI *PageSize: PickOne
*DefaultPageSize: A4
*PageSize A4: "<</PageSize[595.276 841.89]>>setpagedevice"
*CloseUI: *PageSize
*ImageableArea A4: "9.6 9.6 585.6 832.3"
*PaperDimension A4: "595.276 841.89"
*DefaultResolution: 600dpi
*OpenUI *ColorModel: PickOne
*DefaultColorModel: RGB
*ColorModel Gray: "<</cupsColorSpace 18/cupsBitsPerColor 8/cupsColorOrder 0>>setpagedevice"
*ColorModel RGB: "<</cupsColorSpace 19/cupsBitsPerColor 8/cupsColorOrder 0>>setpagedevice"
*CloseUI: *ColorModel
`;
const JOBS = 6000;

export const filter: Suite = async ({ folder, runs }) => {
  if (!existsSync(`${FILTERS}/gstoraster`)) return console.log("Install cups-filters to compare with gstoraster.");
  const { pages, make } = DOCUMENTS.text;
  const [ppd, arranged, output] = ["queue.ppd", "arranged.pdf", "out"].map((name) => `${folder}/${name}`);
  writeFileSync(ppd, PPD);
  const asFilter = (command: CommandLine, options: string, from: string, to: string): CommandLine => [
    ...["env", `PPD=${ppd}`, "FINAL_CONTENT_TYPE=image/pwg-raster", "sh", "-c", `"$@" <"${from}" >"${to}"`, "sh"],
    ...[...command, "1", "ada", "Text", "1", options],
  ];
  run(asFilter([`${FILTERS}/pdftopdf`], "", await make(folder, pages), arranged));
  const installed = install(folder);
  const commands = {
    "gstoraster": [`${FILTERS}/gstoraster`],
    "Platen, the checkout": script("../src/cli/main.ts", "filter"),
    "Platen, installed, Deno": [Deno.execPath(), "run", "-A", installed, "filter"],
    "Platen, installed, Node": ["node", installed, "filter"],
  };
  for (const model of ["RGB", "Gray"]) {
    const lines = Object.entries(commands).map((
      [name, command],
    ) => [name, asFilter(command, `ColorModel=${model}`, arranged, output)]);
    report(
      `${pages} pages of text, ${model}, 600 dpi`,
      pages,
      "pages",
      timeCommands(Object.fromEntries(lines), runs, { output }),
    );
  }
};

export const serving: Suite = async () => {
  // The clients and the port are those of the tests, which have no types.
  const [{ crowd }, { print, rawPort, settled, ZPL }] = await Promise.all(
    ["crowd", "support"].map((name) => import(`../test/serve/${name}.ts`)),
  );
  // A real disk, since each job waits for it.
  const folder = await Deno.makeTempDir({ prefix: "platen-bench-" });
  try {
    let arrivedAt = 0;
    const onConnection = (socket: { on(event: string, listener: () => void): void }): void =>
      socket.on("end", () => {
        arrivedAt = performance.now();
      });
    await using port = await rawPort({ onConnection });
    await using server = await serve({
      printer: port.uri,
      ...ZPL,
      spool: `${folder}/one`,
      listen: "0",
      announce: false,
    });
    const pdf = await shippingLabel();
    const times = [];
    for (let count = 0; count < 100; count++) {
      const start = performance.now();
      await settled(server, (await print(server, pdf)).id);
      times.push(arrivedAt - start);
    }
    console.log(
      `a label's PDF, from the request to the port: ${median(times).toFixed(1)} ms, and the first ${
        times[0].toFixed(1)
      }`,
    );

    const sizes: string[] = [];
    const onPrinted = (count: number, pid: number): void => {
      if (count % 1000 !== 0 && count !== 200) return;
      const [, kilobytes] = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))!;
      sizes.push(`${Math.round(Number(kilobytes) / 1024)} MB at ${count}`);
    };
    const command = script("../src/cli/main.ts");
    await crowd({ command, spool: `${folder}/many`, jobs: JOBS, clients: 20, killsAt: [], onPrinted });
    console.log(`${JOBS} jobs from 20 clients, by labels printed: ${sizes.join(", ")}`);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
};

async function shippingLabel(): Promise<Uint8Array> {
  const { bytes } = await new Printer({ pageSize: "4x6in" }).print((painter) => {
    const address = "Sample Ferries Limited\n1 Example Road, Unit 12\nNorth Harbour NH9 8ZY";
    painter.drawTextBox({ x: 8, y: 20, width: 272, height: 110 }, address, { bold: true, size: 18 });
    painter.drawBarcode({ x: 4, y: 290, width: 280, height: 110 }, {
      type: "code128",
      text: "PARCEL-0042",
      showText: true,
    });
  });
  return bytes!;
}
