// The pages of the HTML benchmarks.

/** It links to all of Bootstrap, in the file bootstrap.min.css beside it. */
export function invoice(number: number): string {
  const rows = Array.from(
    { length: 12 },
    (_, at) =>
      `<tr><td class="text-center">${at + 1}<td><p class="fw-bold mb-1">Mooring line, ${number + at} mm</p>
     <div class="text-secondary small">Spliced, with a thimble</div><td class="text-center">${at + 1}
     <td class="text-end">€6.40<td class="text-end">€${(6.4 * (at + 1)).toFixed(2)}`,
  );
  return `<!doctype html><html lang="en"><meta charset="utf-8"><title>Invoice ${number}</title>
    <link rel="stylesheet" href="bootstrap.min.css">
    <style>@page { size: A4; margin: 12mm } body { font: 13px/1.4 Arial, sans-serif }</style>
    <div class="container-fluid"><div class="card"><div class="card-header d-flex justify-content-between">
    <h1 class="h3 mb-0">Invoice ${number}</h1><span class="badge text-bg-primary align-self-center">Due in 30 days</span></div>
    <div class="card-body"><div class="row mb-3">
    <div class="col-6"><p class="h5">East Quay Supplies</p><address>4 Quay Street<br>Port Town<br>PT1 2AB</address></div>
    <div class="col-6 text-end"><p class="h5">Sample Ferries</p><address>1 Example Road<br>Port Town<br>PT3 4CD</address></div>
    </div><table class="table table-sm table-striped"><thead><tr><th><th>Item<th class="text-center">Quantity
    <th class="text-end">Price<th class="text-end">Amount<tbody>${rows.join("")}
    <tr><td colspan="4" class="fw-bold text-end text-uppercase">Total<td class="fw-bold text-end">€499.20</table>
    <div class="alert alert-light mb-0">Please pay within <strong>30 days</strong>, at
    <a href="https://example.com/pay">our site</a>.</div></div></div></div>`;
}

export function ledger(count: number): string {
  const rows = Array.from(
    { length: count },
    (_, at) =>
      `<tr><td>${at}</td><td>Mooring line, ${at % 97} mm</td><td>2026-03-${`${1 + at % 28}`.padStart(2, "0")}</td>` +
      `<td class=n>${7 * at % 500}</td><td class=n>${(13.37 * at % 9000).toFixed(2)}</td></tr>`,
  );
  return `<!doctype html><style>body { font: 12px sans-serif } table { border-collapse: collapse; width: 100% }
    td, th { border: 1px solid #999; padding: 2px 4px } tr:nth-child(even) { background: #eee } .n { text-align: right }
    </style><table><thead><tr><th>No<th>Item<th>Date<th>Count<th>Sum</thead><tbody>${rows.join("\n")}</table>`;
}
