// The space of yearly temperature and rain: its biomes, a species' range in it, and places on its diagram.

import biomes from "../../../presets/biomes.json";
import type { Pair } from "../backend";
import type { ClimateRange } from "../bindings";
import { type Scale, scale } from "../controls/scale";
import { clamp } from "../numbers";

/** The adaptation from which a species thrives, and how many widths from its ideal that is. */
export const THRIVES = 0.5;
export const THRIVING_WIDTHS = Math.sqrt(-2 * Math.log(THRIVES));

/** Below this adaptation the panels warn that a species is out of place. */
export const STRUGGLES = 0.2;
/** The logarithm of the rain needs some. */
const MIN_RAIN_MM = 10;

/** The axes of the diagram. */
export const TEMPERATURE = scale([-16, 32], [50, 316]);
export const RAIN = scale([0, 4600], [196, 6], 0.5);

/** How well a climate suits a species, from 0 to 1. It repeats `ClimateRange::adaptation`, so as to follow a drag. */
export function adaptation(range: ClimateRange, meanC: number, totalMm: number): number {
  const temperature = (meanC - range.temperature_c) / range.temperature_width_c;
  const rain = (Math.log(totalMm / range.precipitation_mm) * range.precipitation_mm) / range.precipitation_width_mm;
  return Math.exp(-0.5 * (temperature ** 2 + rain ** 2));
}

export function placeOf(meanC: number, totalMm: number): Pair {
  const inside = (place: number, { range }: Scale): number => clamp(place, Math.min(...range), Math.max(...range));
  return [inside(TEMPERATURE.place(meanC), TEMPERATURE), inside(RAIN.place(totalMm), RAIN)];
}

export function climateAt([x, y]: Pair): Pair {
  return [TEMPERATURE.value(x), Math.max(MIN_RAIN_MM, RAIN.value(y))];
}

/** The point of a range's outline at an angle from the warm side toward the wet. */
export function edgeOf(range: ClimateRange, angle: number): Pair {
  const rainWidths = (THRIVING_WIDTHS * Math.sin(angle) * range.precipitation_width_mm) / range.precipitation_mm;
  return placeOf(
    range.temperature_c + THRIVING_WIDTHS * Math.cos(angle) * range.temperature_width_c,
    range.precipitation_mm * Math.exp(rainWidths),
  );
}

export function biomeAt(meanC: number, totalMm: number): string | undefined {
  const contains = (outline: Pair[]): boolean =>
    outline.reduce((inside, [c, mm], index) => {
      const [lastC, lastMm] = outline.at(index - 1) ?? [c, mm];
      const crosses = mm > totalMm !== lastMm > totalMm && meanC < c + ((lastC - c) * (totalMm - mm)) / (lastMm - mm);
      return inside !== crosses;
    }, false);
  return biomes.find(({ outline }) => contains(outline as Pair[]))?.name;
}
