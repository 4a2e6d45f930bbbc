// A shipping label, and HTTP handlers that serve it. Run it with: deno run -A examples/shipping-label.ts [PRINTER]
// To serve labels, give either handler to `Deno.serve`, and ask for /?parcel=PL0042.
import { Font, type Painter, Printer } from "platen";
import { target } from "./target.ts";

const LABEL = { pageSize: "4x6in", margins: "5mm", colorMode: "mono", title: "Shipping label" } as const;
const bold = await Font.find({ family: "sans-serif", weight: "bold" });
const parcelOf = (request: Request): string => new URL(request.url).searchParams.get("parcel") || "PL0042";

function paintLabel(painter: Painter, parcel: string): void {
  const { width } = painter.bounds;
  painter.fillRect({ x: 0, y: 0, width, height: 52 }, "black");
  painter.drawText({ x: 12, y: 36 }, "NEXT DAY", { font: bold, size: 28, color: "white" });
  painter.drawText({ x: 12, y: 76 }, "From East Quay Ship Supplies, Port Town", { size: 9 });
  painter.drawTextBox({ x: 12, y: 112, width: width - 24, height: 120 }, "Sample Ferries\n1 Example Road\nPort Town", {
    font: bold,
    size: 22,
    lineHeight: 1.4,
  });
  const barcode = { type: "code128", text: parcel, showText: true, textStyle: { size: 16 } } as const;
  painter.drawBarcode({ x: 8, y: 256, width: width - 16, height: 128 }, barcode);
  for (const y of [92, 232]) painter.drawLine({ x: 0, y }, { x: width, y }, { width: 1.5 });
  painter.drawRect(painter.bounds, { stroke: { width: 1.5 } });
}

/** Answers with the finished document, so a failure can still become an error status. */
export async function labelAsBytes(request: Request): Promise<Response> {
  const { bytes, contentType } = await new Printer(LABEL).print((painter) => paintLabel(painter, parcelOf(request)));
  return new Response(bytes, { headers: { "content-type": contentType } });
}

/** Answers at once, and sends the document as it is made. */
export function labelAsStream(request: Request): Response {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  // A failure aborts the stream, which is how the client learns of it.
  new Printer({ ...LABEL, output: writable }).print((painter) => paintLabel(painter, parcelOf(request)))
    .catch(console.error);
  return new Response(readable, { headers: { "content-type": "application/pdf" } });
}

if (import.meta.main) {
  await new Printer({ ...LABEL, ...await target("shipping-label.pdf") }).print((painter) =>
    paintLabel(painter, "PL0042")
  );
}
