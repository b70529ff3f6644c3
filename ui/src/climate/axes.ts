// The axes of the climate's graphs. Each leaves room to drag its highest and lowest handle further.

import type { Change } from "./changes";

const MAX_MONTH_MM = 12_000;
const RAIN_TOPS_MM = [50, 100, 150, 200, 300, 400, 600, 1_000, 2_000, 4_000, MAX_MONTH_MM];
const MARGIN_C = 3;
const RAIN_HEADROOM = 1.2;
const YEARS_HEADROOM = 1.15;
/** A wider axis has a line every 20 °C, so that the labels stay apart. */
const MAX_SPAN_FOR_TENS_C = 40;

export function monthAxes(monthsC: number[], monthsMm: number[]): { lowC: number; highC: number; topMm: number } {
  return {
    lowC: 10 * Math.floor((Math.min(...monthsC) - MARGIN_C) / 10),
    highC: 10 * Math.ceil((Math.max(...monthsC) + MARGIN_C) / 10),
    topMm: RAIN_TOPS_MM.find((top) => top > RAIN_HEADROOM * Math.max(...monthsMm)) ?? MAX_MONTH_MM,
  };
}

export function temperatureTicks(lowC: number, highC: number): number[] {
  const stepC = highC - lowC > MAX_SPAN_FOR_TENS_C ? 20 : 10;
  const first = Math.ceil(lowC / stepC);
  return Array.from({ length: Math.floor(highC / stepC) - first + 1 }, (_, index) => stepC * (first + index));
}

export function changeAxes(changes: Change[], year: number): { endYear: number; spanC: number; maxFactor: number } {
  return {
    endYear: 100 * Math.ceil((YEARS_HEADROOM * Math.max(year, changes.at(-1)?.[0] ?? 0) + 1) / 100),
    spanC: 5 * Math.ceil(Math.max(1, ...changes.map(([, warmingC]) => Math.abs(warmingC) + 1)) / 5),
    maxFactor: Math.max(2, ...changes.map(([, , factor]) => Math.ceil(factor))),
  };
}
