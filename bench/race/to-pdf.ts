// Writes a job as a plain PDF, the input of the peers. Making it is not timed.
import * as pdf from "pdf-lib";
import * as fontkitModule from "@pdf-lib/fontkit";
import { A4, type Job } from "./scenes.ts";

const rgb = (hex: string): [number, number, number] =>
  [1, 3, 5].map((i) => +(parseInt(hex.slice(i, i + 2), 16) / 255).toFixed(4)) as [number, number, number];

function pathOperators(svgPath: string): pdf.PDFOperator[] {
  return [...svgPath.matchAll(/([MLCZ])([^MLCZ]*)/g)].map(([, verb, rest]) => {
    const [a, b, c, d, e, f] = rest.split(" ").map(Number);
    if (verb === "M") return pdf.moveTo(a, b);
    if (verb === "L") return pdf.lineTo(a, b);
    return verb === "C" ? pdf.appendBezierCurve(a, b, c, d, e, f) : pdf.closePath();
  });
}

export async function toPdf(job: Job): Promise<Uint8Array> {
  const document = await pdf.PDFDocument.create();
  document.registerFontkit((fontkitModule as unknown as { default: typeof fontkitModule }).default);
  const font = await document.embedFont(await Deno.readFile(job.font));
  for (const ops of job.pages) {
    const page = document.addPage([A4.width, A4.height]);
    const fontName = page.node.newFontDictionary("F", font.ref);
    const put = (...operators: pdf.PDFOperator[]) => page.pushOperators(...operators);
    let alpha = 1;
    const setAlpha = (value: number) => {
      if (value === alpha) return;
      alpha = value;
      put(pdf.setGraphicsState(page.node.newExtGState("GS", document.context.obj({ ca: alpha }))));
    };
    put(pdf.concatTransformationMatrix(1, 0, 0, -1, 0, A4.height), pdf.setLineJoin(pdf.LineJoinStyle.Round));
    for (const op of ops) {
      setAlpha(op[0] === "fill" ? op[3] : 1);
      if (op[0] === "rect") {
        put(pdf.setFillingRgbColor(...rgb(op[5])), pdf.rectangle(op[1], op[2], op[3], op[4]), pdf.fill());
      } else if (op[0] === "fill") {
        put(pdf.setFillingRgbColor(...rgb(op[2])), ...pathOperators(op[1]), pdf.fill());
      } else if (op[0] === "stroke") {
        put(pdf.setStrokingRgbColor(...rgb(op[2])), pdf.setLineWidth(op[3]), ...pathOperators(op[1]), pdf.stroke());
      } else if (op[0] === "text") {
        put(pdf.setFillingGrayscaleColor(0), pdf.beginText(), pdf.setFontAndSize(fontName, op[3]));
        put(pdf.setTextMatrix(1, 0, 0, -1, op[1], op[2]), pdf.showText(font.encodeText(op[4])), pdf.endText());
      } else {
        const image = await document.embedJpg(await Deno.readFile(op[5]));
        put(pdf.pushGraphicsState(), pdf.concatTransformationMatrix(op[3], 0, 0, -op[4], op[1], op[2] + op[4]));
        put(pdf.drawObject(page.node.newXObject("I", image.ref)), pdf.popGraphicsState());
      }
    }
  }
  return document.save();
}
