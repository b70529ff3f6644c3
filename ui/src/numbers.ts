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
  return list.map((own, at) => (at === index ? item : own)) as List;
}
