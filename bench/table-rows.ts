// The rows that the table benchmarks print: twelve columns of orders.
export const HEADINGS = "Order Date Customer City Product Units Price Discount Total Status Rep Ref".split(" ");

const CUSTOMERS = ["Acme Ltd", "Birch & Co", "Corvid Inc", "Delta Foods", "Evans Tools", "Fjord AS", "Globex"];
const CITIES = ["Lisbon", "Oslo", "Nairobi", "Osaka", "Denver"];
const PRODUCTS = ["Hex bolt", "Washer", "Wing nut", "Bracket", "Hinge", "Dowel"];
const STATUSES = ["Open", "Shipped", "Paid"];

export function orderRow(index: number): string[] {
  const pick = (list: readonly string[]): string => list[index % list.length];
  const units = index * 7919 % 500 + 1;
  const price = (index * 104729 % 9000 + 100) / 100;
  return [
    String(1_000_000 + index),
    `2025-${String(index % 12 + 1).padStart(2, "0")}-${String(index % 28 + 1).padStart(2, "0")}`,
    pick(CUSTOMERS),
    pick(CITIES),
    pick(PRODUCTS),
    String(units),
    price.toFixed(2),
    `${index % 20}%`,
    (units * price).toFixed(2),
    pick(STATUSES),
    `R${index % 97}`,
    (index * 31 + 50_000).toString(36),
  ];
}
