// The points of a climate's change over the years.

import { clamp, replaced } from "../numbers";

/** A year, its warming in °C, and its factor on rain. */
export type Change = [number, number, number];

export const LAST_YEAR = 1_000_000;
export const MAX_WARMING_C = 30;
const YEARS_TO_NEW_POINT = 100;

/** The point stays between its neighbours, so that the years stay in order. */
export function withPointMoved(changes: Change[], index: number, [year, warmingC, factor]: Change): Change[] {
  const earliest = (changes[index - 1]?.[0] ?? -1) + 1;
  const latest = (changes[index + 1]?.[0] ?? LAST_YEAR) - 1;
  return replaced(changes, index, [
    clamp(Math.round(year), earliest, latest),
    clamp(warmingC, -MAX_WARMING_C, MAX_WARMING_C),
    factor,
  ]);
}

/** The first points are an example that starts now: a century that grows warmer and drier. */
export function withPointAdded(changes: Change[], year: number): Change[] {
  const last = changes.at(-1);
  if (last) return [...changes, [last[0] + YEARS_TO_NEW_POINT, last[1], last[2]]];
  return [
    [year, 0, 1],
    [year + YEARS_TO_NEW_POINT, 2, 0.8],
  ];
}
