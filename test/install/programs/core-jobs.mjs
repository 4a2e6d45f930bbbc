// What "platen/core" does in any runtime. `files` has the bytes of the inputs, and the result those of each job.
const TEXT = "Well-made pages (1/2), \u05e9\u05dc\u05d5\u05dd \u2603. ".repeat(60);

export async function coreJobs({ Image, Picture, Printer }, files) {
  const logo = await Image.load(files["logo.png"]);
  const results = {};
  const warnings = [];
  const print = async (name, options, paint) => {
    const printer = new Printer({
      threads: 2,
      margins: 12,
      onWarning: ({ code }) => warnings.push(`${name}: ${code}`),
      ...options,
    });
    results[name] = (await printer.print((painter) => paint(painter, printer))).bytes;
  };
  const paintPages = (count) => async (painter, printer) => {
    for (let page = 0; page < count; page++) {
      if (page > 0) await printer.newPage();
      painter.fillRect({ x: 0, y: 0, width: 200, height: 30 }, "#0a58ca20");
      painter.drawText({ x: 0, y: 20 }, `Page ${page + 1}`, { size: 14, bold: true });
      painter.drawTextBox({ x: 0, y: 40, width: 250, height: 200 }, TEXT, { size: 6 });
      painter.drawBarcode({ x: 0, y: 250, width: 70, height: 70 }, { type: "qr", text: `Page ${page}` });
      painter.drawImage({ x: 100, y: 250, width: 64, height: 64 }, logo);
    }
  };
  const addPages = (name, options) => async (_, printer) => {
    for await (const page of Picture.loadPages(results[name] ?? files[name], options)) await printer.addPage(page);
  };
  await print("pwg", { format: "pwg", footer: "{page} of {pages}" }, paintPages(12));
  await print("urf", { format: "urf", resolution: 300 }, paintPages(2));
  await print("png", { format: "png", resolution: 100 }, paintPages(1));
  await print("zpl", { format: "zpl" }, paintPages(1));
  await print("pdf", { format: "pdf", outputPassword: "open" }, paintPages(3));
  await print("own pdf", { format: "pwg", resolution: 300 }, addPages("pdf", { password: "open" }));
  await print("real pdf", { format: "pwg", resolution: 300 }, addPages("real.pdf"));
  await print("pdfium", { format: "pwg", resolution: 100 }, addPages("real.pdf", { pdfEngine: "pdfium" }));
  await print("photo pdf", { format: "png", resolution: 72, pages: "2" }, addPages("photo.pdf"));
  await print("copied pdf", { format: "pdf" }, addPages("photo.pdf"));
  await print("cut pdf", { format: "pdf" }, async (painter) => {
    painter.clipRect({ x: 0, y: 0, width: 100, height: 100 });
    painter.drawImage({ x: 0, y: 0, width: 200, height: 150 }, await Image.load(files["large.jpg"]));
  });
  return { results, warnings };
}
