// Biomes by yearly temperature and rain, after Whittaker.

import type { JSX, ReactNode } from "react";

import biomes from "../../../presets/biomes.json";
import type { Pair } from "../backend";
import type { ClimateRange } from "../bindings";
import { GridLines } from "../controls/graph";
import { points } from "../controls/scale";
import { RAIN, TEMPERATURE, edgeOf, placeOf } from "./biomes";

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
    <GridLines y={RAIN} ticks={[0, 250, 1000, 2000, 4000]} xRange={TEMPERATURE.range} name={(tick) => `${tick} mm`} />
    {biomes.map(({ name, colour, outline }) => (
      <polygon key={name} className="biome" points={points(curved(outline as Pair[]))} fill={colour}>
        <title>{name}</title>
      </polygon>
    ))}
    {LABELS.map(([name, meanC, totalMm]) => (
      <text key={name} className="biome-name" x={TEMPERATURE.place(meanC)} y={RAIN.place(totalMm)} textAnchor="middle">
        {name}
      </text>
    ))}
    {[-10, 0, 10, 20, 30].map((tick) => (
      <text key={tick} className="axis" x={TEMPERATURE.place(tick)} y={210} textAnchor="middle">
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
