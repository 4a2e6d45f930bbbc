// A printer's raw port as a destination. It cannot take a job back, so nothing is sent until the document is whole, and
// nothing is ever sent twice.
import { ArgumentError, show, type Warning } from "../base/errors.ts";
import { formats } from "../options/formats.ts";
import { Spool } from "../host/spool.ts";
import { unlessAborted } from "../base/abort.ts";
import { DEFAULT_TIMEOUT } from "./ipp/connection.ts";
import type { Endpoint } from "./ipp/endpoint.ts";
import { takeTurn } from "./ipp/turns.ts";
import type { OwnSender, Settlement } from "../options/destination.ts";
import type { PrinterOptions } from "../options/printer.ts";
import { THERMAL_DPI } from "../options/thermal-defaults.ts";
import { RawPort, type Waits } from "./raw-port.ts";
import { checkSaid } from "../options/unsent.ts";

const DEFAULT_PORT = 9100;
/** A printer reads no faster than it prints, and cannot say that it is busy, so it is given this many timeouts. */
const TIMEOUTS_WHILE_PRINTING = 30;
const PIECE_BYTES = 2 ** 16;
/** ZPL's "host identification". The answer is the model, its firmware, its dots a millimetre, and more. */
const IDENTIFY = { question: "~HI\r\n", answer: /[^,]*,V[^,]*,(6|8|12|24),/, within: 2000 };
const DPI_OF_HEAD: Readonly<Record<string, number>> = { 6: 152, 8: 203, 12: 300, 24: 600 };

/** A laser that has only black makes nonsense of colour, and a port cannot say which it is. */
const IN_BLACK: Settlement = {
  options: { colorMode: "mono" },
  reasons: ['Colour: mono, which every laser takes. For a colour laser, give the colour mode "color".'],
};

const UNCONFIRMED: Warning = {
  code: "port-not-closed",
  message: "The printer did not close the connection, so it is not known whether it read the job's end.",
};

export async function negotiateWithSocket(
  uri: string,
  requested: PrinterOptions,
  signal: AbortSignal,
): Promise<{ settlement: Settlement; sender: OwnSender }> {
  const endpoint = endpointOf(uri);
  const format = checkFormat(requested);
  checkSaid(requested, "A raw port");
  const { timeout = DEFAULT_TIMEOUT, resolution = "high" } = requested;
  const waits = { timeout, patience: requested.timeout ?? TIMEOUTS_WHILE_PRINTING * DEFAULT_TIMEOUT, signal };
  const asked = format === "zpl" && typeof resolution === "string" ? await askHead(endpoint, waits, requested) : {};
  const head = format === "pcl" && requested.colorMode === undefined ? IN_BLACK : asked;
  const reason = `Format: ${format}, as asked. A raw port cannot say what it takes, nor whether a job was printed.`;
  const send: OwnSender["send"] = async (document, { signal, warn, beforeSending }) => {
    const spool = new Spool();
    try {
      for await (const part of document) await spool.append(part);
      const own = { ...waits, signal };
      const isConfirmed = await inTurn(endpoint, own, (port) => beforeSending().then(() => upload(port, spool, own)));
      if (!isConfirmed) warn(UNCONFIRMED);
    } finally {
      await spool.close();
    }
  };
  const settlement = { ...head, printer: endpoint.uri, reasons: [reason, ...head.reasons ?? []] };
  return { settlement, sender: { readsOnce: true, saysWhenSending: true, send } };
}

function endpointOf(uri: string): Endpoint {
  const url = URL.canParse(uri) ? new URL(uri) : undefined;
  if (!url?.hostname || url.port === "0" || url.username || url.pathname.length > 1) {
    const message = `${
      show(uri.replace(/\/\/.*@/, "//"))
    } is no address of a raw port. Give socket://HOST or socket://HOST:PORT.`;
    throw new ArgumentError("invalid-option", message);
  }
  const host = url.hostname.toLowerCase();
  const port = Number(url.port || DEFAULT_PORT);
  return {
    uri: `socket://${host}:${port}`,
    host,
    port,
    path: "",
    isSecure: false,
    credentials: undefined,
    zone: undefined,
  };
}

function checkFormat({ format }: PrinterOptions): string {
  if (typeof format === "object") return format.mediaType;
  const names: string[] = formats.filter(({ isForPrinters }) => isForPrinters).map(({ name }) => name);
  if (format && names.includes(format)) return format;
  const message = `A raw port cannot say what its printer reads. Give the format: one of ${names.join(", ")}.`;
  throw new ArgumentError("invalid-option", message);
}

async function inTurn<Result>(
  endpoint: Endpoint,
  waits: Waits,
  use: (port: RawPort) => Promise<Result>,
): Promise<Result> {
  const turn = takeTurn(endpoint.uri);
  let port: RawPort | undefined;
  try {
    await unlessAborted(turn.ready, waits.signal);
    port = await RawPort.open(endpoint, waits);
    return await use(port);
  } catch (error) {
    port?.reset();
    throw error;
  } finally {
    turn.release();
  }
}

/** A label is so many dots, so on another head than it was made for it comes out in another size. */
async function askHead(endpoint: Endpoint, waits: Waits, { dryRun }: PrinterOptions): Promise<Settlement> {
  const { question, answer, within } = IDENTIFY;
  const [, dots] = await inTurn(endpoint, waits, async (port) => {
    const said = await port.ask(question, answer, within, waits.signal);
    if (dryRun) port.close();
    else port.keep(waits.signal);
    return said ?? [];
  });
  const resolution = DPI_OF_HEAD[dots];
  if (resolution) return { options: { resolution }, reasons: [`Resolution: ${resolution} dpi, as the printer says.`] };
  const message = `The printer did not say its resolution, so ${THERMAL_DPI} dpi is assumed. On another head the ` +
    "labels have the wrong size. Give resolution (-r), which also saves asking.";
  return { warnings: [{ code: "resolution-assumed", message }], reasons: [`Resolution: ${THERMAL_DPI} dpi, assumed.`] };
}

/** Says whether the printer confirmed the end by closing. */
async function upload(port: RawPort, spool: Spool, waits: Waits): Promise<boolean> {
  for (let index = 0; index < spool.length; index++) {
    const part = await spool.read(index);
    for (let at = 0; at < part.length; at += PIECE_BYTES) await port.write(part.subarray(at, at + PIECE_BYTES), waits);
  }
  const isClosed = await port.end(waits);
  port.close();
  return isClosed;
}
