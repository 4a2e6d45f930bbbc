// An invoice as Factur-X has it, in the profile BASIC. Accounting programs export such XML themselves.
export interface Party {
  readonly name: string;
  readonly street: string;
  readonly postcode: string;
  readonly town: string;
  readonly country: string;
  readonly vatNumber: string;
}

export interface Invoice {
  readonly number: string;
  readonly issued: Date;
  readonly due: Date;
  readonly seller: Party;
  readonly buyer: Party;
  readonly vatPercent: number;
  readonly items: readonly { name: string; detail: string; count: number; price: number }[];
}

const SPACES = {
  rsm: "CrossIndustryInvoice",
  ram: "ReusableAggregateBusinessInformationEntity",
  udt: "UnqualifiedDataType",
};

const escape = (text: string): string => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const ram = (name: string, ...content: string[]): string =>
  `<ram:${name}>${content.join("")}</ram:${name.split(" ")[0]}>`;
const amount = (name: string, value: number): string => ram(name, value.toFixed(2));
const day = (name: string, date: Date): string =>
  ram(
    name,
    `<udt:DateTimeString format="102">${date.toISOString().slice(0, 10).replaceAll("-", "")}</udt:DateTimeString>`,
  );

function party(role: string, { name, street, postcode, town, country, vatNumber }: Party): string {
  const address = Object.entries({ PostcodeCode: postcode, LineOne: street, CityName: town, CountryID: country });
  return ram(
    `${role}TradeParty`,
    ram("Name", escape(name)),
    ram("PostalTradeAddress", ...address.map(([part, text]) => ram(part, escape(text)))),
    ram("SpecifiedTaxRegistration", ram('ID schemeID="VA"', escape(vatNumber))),
  );
}

export function totalsOf({ items, vatPercent }: Invoice): { net: number; vat: number; gross: number } {
  const net = items.reduce((sum, { count, price }) => sum + count * price, 0);
  const vat = Math.round(net * vatPercent) / 100;
  return { net, vat, gross: net + vat };
}

export function invoiceXml(invoice: Invoice): string {
  const { net, vat, gross } = totalsOf(invoice);
  const rate = ram("CategoryCode", "S") + ram("RateApplicablePercent", `${invoice.vatPercent}`);
  const lines = invoice.items.map(({ name, detail, count, price }, index) =>
    ram(
      "IncludedSupplyChainTradeLineItem",
      ram("AssociatedDocumentLineDocument", ram("LineID", `${index + 1}`)),
      ram("SpecifiedTradeProduct", ram("Name", escape(`${name}, ${detail}`))),
      ram("SpecifiedLineTradeAgreement", ram("NetPriceProductTradePrice", amount("ChargeAmount", price))),
      ram("SpecifiedLineTradeDelivery", ram('BilledQuantity unitCode="C62"', `${count}`)),
      ram(
        "SpecifiedLineTradeSettlement",
        ram("ApplicableTradeTax", ram("TypeCode", "VAT"), rate),
        ram("SpecifiedTradeSettlementLineMonetarySummation", amount("LineTotalAmount", count * price)),
      ),
    )
  );
  const settlement = ram(
    "ApplicableHeaderTradeSettlement",
    ram("InvoiceCurrencyCode", "EUR"),
    ram(
      "ApplicableTradeTax",
      amount("CalculatedAmount", vat),
      ram("TypeCode", "VAT"),
      amount("BasisAmount", net),
      rate,
    ),
    ram("SpecifiedTradePaymentTerms", day("DueDateDateTime", invoice.due)),
    ram(
      "SpecifiedTradeSettlementHeaderMonetarySummation",
      amount("LineTotalAmount", net),
      amount("TaxBasisTotalAmount", net),
      amount('TaxTotalAmount currencyID="EUR"', vat),
      amount("GrandTotalAmount", gross),
      amount("DuePayableAmount", gross),
    ),
  );
  const spaces = Object.entries(SPACES)
    .map(([prefix, name]) => `xmlns:${prefix}="urn:un:unece:uncefact:data:standard:${name}:100"`);
  const profile = ram("ID", "urn:cen.eu:en16931:2017#compliant#urn:factur-x.eu:1p0:basic");
  return `<?xml version="1.0" encoding="UTF-8"?>
<rsm:CrossIndustryInvoice ${spaces.join(" ")}>
<rsm:ExchangedDocumentContext>${
    ram("GuidelineSpecifiedDocumentContextParameter", profile)
  }</rsm:ExchangedDocumentContext>
<rsm:ExchangedDocument>
${ram("ID", escape(invoice.number))}${ram("TypeCode", "380")}${day("IssueDateTime", invoice.issued)}
</rsm:ExchangedDocument>
<rsm:SupplyChainTradeTransaction>
${lines.join("\n")}
${ram("ApplicableHeaderTradeAgreement", party("Seller", invoice.seller), party("Buyer", invoice.buyer))}
${
    ram(
      "ApplicableHeaderTradeDelivery",
      ram("ActualDeliverySupplyChainEvent", day("OccurrenceDateTime", invoice.issued)),
    )
  }
${settlement}
</rsm:SupplyChainTradeTransaction>
</rsm:CrossIndustryInvoice>
`;
}
