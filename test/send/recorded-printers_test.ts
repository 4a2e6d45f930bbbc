// Replies of real printers. They are not ours to publish, so they lie beside the checkout.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import process from "node:process";
import { readCapabilities } from "../../src/send/ipp/capabilities.ts";
import { decodeMessage } from "../../src/send/ipp/codec.ts";
import { type Attributes, Group, groupOf, type IppValue, stringsOf } from "../../src/send/ipp/message.ts";
import type { PrinterOptions } from "../../src/mod.ts";
import { layoutFor } from "../../src/options/paper.ts";
import { negotiateJob } from "../../src/send/ipp/job/negotiate.ts";

const FOLDER = new URL("../../../shared/printing/printers/", import.meta.url);

type Value = IppValue["value"];

function allows(offer: Value, value: Value): boolean {
  if (offer instanceof Map && value instanceof Map) {
    return [...value].every(([name, [member]]) => allows(offer.get(name)?.[0].value, member.value));
  }
  if (typeof offer === "object" && "low" in offer) return offer.low <= Number(value) && Number(value) <= offer.high;
  return JSON.stringify(offer) === JSON.stringify(value);
}

function assertSupported(job: Attributes, printer: Attributes): void {
  for (const [name, [{ value }]] of job) {
    const offers = printer.get(`${name}-supported`);
    if (name === "media-col") {
      for (const member of (value as Attributes).keys()) {
        assert.ok(offers?.some(({ value }) => value === member), member);
      }
      assertSupported(value as Attributes, printer);
    } else if (offers || name !== "media-size") {
      assert.ok(offers?.some((offer) => allows(offer.value, value)), `${name} is not supported`);
    }
  }
}

function checkJobs(reply: Attributes): void {
  const printer = readCapabilities(reply);
  const requested: PrinterOptions[] = [
    {},
    { colorMode: "gray", copies: 3, quality: "draft", resolution: "high", pageSize: "A4" },
    ...printer.sides.map((duplex) => ({ duplex })),
    ...printer.finishings.flatMap((finishings) => [
      { finishings, copies: 2 },
      ...finishings === "staple-top-left" ? [{ finishings, orientation: "landscape" as const }] : [],
    ]),
    { side: "backs", duplex: "short-edge" },
    ...printer.paperSources.map((paperSource) => ({ paperSource })),
    ...printer.paperTypes.map((paperType) => ({ paperType })),
    ...printer.outputBins.map(({ name }) => ({ outputBin: name })),
    ...printer.media.map(({ width, height, borderless }) => {
      return { pageSize: `${width / 100}x${height / 100}mm`, borderless };
    }),
    ...(["urf", "pwg", "pclm"] as const).filter((format) => printer.rasters[format]).map((format) => ({ format })),
  ];
  assert.throws(() => negotiateJob({ hold: "indefinite" }, printer), { code: "unsupported-by-printer" });
  if (reply.has("job-password-supported")) {
    assert.ok(negotiateJob({ pin: "1234" }, printer).secrets.has("job-password"));
  } else assert.throws(() => negotiateJob({ pin: "1234" }, printer), { code: "unsupported-by-printer" });
  const { pdfLimits } = negotiateJob({}, printer);
  assert.equal(pdfLimits!.version, reply.has("pdf-k-octets-supported") ? 1.7 : undefined);
  for (const preference of requested) {
    const { documentFormat, jobAttributes, ...settlement } = negotiateJob(preference, printer);
    const layout = layoutFor({ ...preference, ...settlement.options }, settlement);
    const job = jobAttributes({ layout, paperSource: preference.paperSource });
    assert.ok(stringsOf(reply, "document-format-supported").includes(documentFormat));
    assert.ok(job.has("sides") && job.has("media") !== job.has("media-col"));
    assertSupported(job, reply);
    if (documentFormat !== "image/urf") continue;
    const listed = stringsOf(reply, "urf-supported").find((word) => word.startsWith("RS"))!.slice(2).split("-");
    assert.ok(listed.includes(`${(settlement.options!.resolution as { x: number }).x}`));
  }
}

Deno.test({
  name: "each recorded reply decodes, and yields jobs that its printer says it supports",
  ignore: !process.env.CI && !existsSync(FOLDER),
  async fn(t) {
    const models = readdirSync(FOLDER, { withFileTypes: true }).filter((entry) => entry.isDirectory());
    assert.ok(models.length > 0);
    for (const { name } of models) {
      await t.step(name, () => {
        const read = (file: string) => decodeMessage(readFileSync(new URL(`${name}/${file}`, FOLDER)));
        for (const file of readdirSync(new URL(name, FOLDER))) assert.equal(read(file).groups[0].tag, Group.operation);
        checkJobs(groupOf(read("Get-Printer-Attributes.bin"), Group.printer));
      });
    }
  },
});
