export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

export function roundTo(value: number, step: number): number {
  return Number((Math.round(value / step) * step).toPrecision(12));
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** A copy with one item replaced. */
export function replaced<List extends unknown[]>(list: List, index: number, item: List[number]): List {
  return list.map((other, at) => (at === index ? item : other)) as List;
}

/** The decimal places that show a step. */
export function decimalsOf(step: number): number {
  // The allowance keeps the logarithm of 0.01 from rounding up to a third place.
  return Math.max(0, Math.ceil(-Math.log10(step) - 1e-6));
}

/**
 * The number that some text starts with, or NaN. It may have a decimal comma, grouped thousands and a unit after it.
 * A lone comma before three digits, as in 1,200, groups thousands, since the page writes numbers so.
 */
export function parseNumber(text: string): number {
  const bare = text.replace(/[−–]/g, "-").replace(/[\s'’]/g, "");
  if (/^[-+]?[1-9]\d{0,2}(,\d{3})+(?![\d,])/.test(bare)) return parseFloat(bare.replaceAll(",", ""));
  const hasGroupingPoints = /^[-+]?[1-9]\d{0,2}(\.\d{3})+(,|\.\d{3})/.test(bare);
  return parseFloat((hasGroupingPoints ? bare.replaceAll(".", "") : bare).replace(",", "."));
}
