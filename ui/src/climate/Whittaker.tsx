// Biomes by yearly temperature and rain, after Whittaker.

import type { JSX, ReactNode } from "react";

import biomes from "../../../presets/biomes.json";
import type { Pair } from "../backend";
import type { ClimateRange } from "../bindings";
import { Levels, type Scale, points, scale } from "../controls/graph";
import { clamp } from "../numbers";

/** The adaptation from which a species thrives, and how many widths from its ideal that is. */
export const THRIVES = 0.5;
export const THRIVING_WIDTHS = Math.sqrt(-2 * Math.log(THRIVES));

const WARMTH = scale([-16, 32], [50, 316]);
const RAIN = scale([0, 4600], [196, 6], 0.5);
/** Short names, and where each fits. */
const LABELS: [string, number, number][] = [
  ["Tundra", -9, 230],
  ["Boreal", 0.5, 560],
  ["Temperate", 12, 1330],
  ["Rainforest", 13.5, 2350],
  ["Tropical", 25, 3150],
  ["Savanna", 25, 1350],
  ["Desert", 24, 170],
  ["Shrubland", 14, 640],
  ["Grassland", 8, 90],
];

/** Eq. 13 of the thesis, as `ClimateRange::adaptation` has it, so that it can follow a drag. */
export function adaptation(range: ClimateRange, meanC: number, totalMm: number): number {
  const warmth = (meanC - range.temperature_c) / range.temperature_width_c;
  const rain = (Math.log(totalMm / range.precipitation_mm) * range.precipitation_mm) / range.precipitation_width_mm;
  return Math.exp(-0.5 * (warmth ** 2 + rain ** 2));
}

export function placeOf(meanC: number, totalMm: number): Pair {
  const inside = (place: number, { range }: Scale): number => clamp(place, Math.min(...range), Math.max(...range));
  return [inside(WARMTH.place(meanC), WARMTH), inside(RAIN.place(totalMm), RAIN)];
}

export function climateAt([x, y]: Pair): Pair {
  return [WARMTH.value(x), Math.max(10, RAIN.value(y))];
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
  const holds = (outline: Pair[]): boolean =>
    outline.reduce((inside, [c, mm], index) => {
      const [lastC, lastMm] = outline.at(index - 1) ?? [c, mm];
      const crosses = mm > totalMm !== lastMm > totalMm && meanC < c + ((lastC - c) * (totalMm - mm)) / (lastMm - mm);
      return inside !== crosses;
    }, false);
  return biomes.find(({ outline }) => holds(outline as Pair[]))?.name;
}

export function RangeOutline({
  range,
  colour,
  opacity,
  isFilled,
}: {
  range: ClimateRange;
  colour: string;
  opacity: number;
  isFilled?: boolean;
}): JSX.Element {
  const outline = Array.from({ length: 48 }, (_, step) => edgeOf(range, (step * Math.PI) / 24));
  return (
    <polygon
      className="range"
      points={points(outline)}
      stroke={colour}
      fill={isFilled ? `${colour}30` : "none"}
      opacity={opacity}
    />
  );
}

/** The axis of rain is curved, so a side is drawn in pieces. */
function curved(outline: Pair[]): Pair[] {
  return outline.flatMap(([c, mm], index) => {
    const [lastC, lastMm] = outline.at(index - 1) ?? [c, mm];
    return [1, 2, 3, 4, 5, 6].map((piece) =>
      placeOf(lastC + ((c - lastC) * piece) / 6, lastMm + ((mm - lastMm) * piece) / 6),
    );
  });
}

const BACKGROUND = (
  <>
    <Levels y={RAIN} ticks={[0, 250, 1000, 2000, 4000]} across={WARMTH.range} name={(tick) => `${tick} mm`} />
    {biomes.map(({ name, colour, outline }) => (
      <polygon key={name} className="biome" points={points(curved(outline as Pair[]))} fill={colour}>
        <title>{name}</title>
      </polygon>
    ))}
    {LABELS.map(([name, meanC, totalMm]) => (
      <text key={name} className="biome-name" x={WARMTH.place(meanC)} y={RAIN.place(totalMm)} textAnchor="middle">
        {name}
      </text>
    ))}
    {[-10, 0, 10, 20, 30].map((tick) => (
      <text key={tick} className="axis" x={WARMTH.place(tick)} y={210} textAnchor="middle">
        {tick} °C
      </text>
    ))}
  </>
);

export function Whittaker({ children }: { children: ReactNode }): JSX.Element {
  return (
    <svg className="graph" viewBox="0 0 320 214" role="group" aria-label="Biomes by yearly temperature and rain">
      {BACKGROUND}
      {children}
    </svg>
  );
}
