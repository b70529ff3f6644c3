// Between values and places in a graph or on a slider.

import type { Pair } from "../backend";
import { clamp } from "../numbers";

export interface Scale {
  domain: Pair;
  range: Pair;
  place: (value: number) => number;
  /** It stays within the domain. */
  value: (place: number) => number;
}

/** With a `power` under 1, small values get more room. */
export function scale(domain: Pair, range: Pair, power = 1): Scale {
  const [[low, high], [from, to]] = [domain, range];
  return {
    domain,
    range,
    place: (value) =>
      from +
      (to - from) * (power === 1 ? (value - low) / (high - low) : Math.max(0, (value - low) / (high - low)) ** power),
    value: (place) => low + (high - low) * clamp((place - from) / (to - from), 0, 1) ** (1 / power),
  };
}

/** As an SVG polyline takes them. */
export function points(places: Pair[]): string {
  return places.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");
}
