// The incoming air by height, beside a parcel that rises from the ground.

import { type JSX, useState } from "react";

import * as backend from "../backend";
import type { Profile } from "../bindings";
import { Section, SelectRow } from "../controls/fields";
import { GridLines } from "../controls/graph";
import { points, scale } from "../controls/scale";
import { count, reading } from "../format";
import { WARM, WET } from "../palette";
import { useQuery } from "../state/live";
import { useStatus } from "../state/studio";

interface Quantity {
  label: string;
  unit: string;
  /** Each with its name. */
  lines: (profile: Profile) => [string, number[]][];
}

const both = ([air, parcel]: [number[], number[]]): [string, number[]][] => [
  ["Rising parcel", parcel],
  ["Air", air],
];
const TEMPERATURE: Quantity = { label: "Temperature", unit: "°C", lines: (air) => both(air.temperature_c) };
const QUANTITIES: Quantity[] = [
  TEMPERATURE,
  { label: "Density", unit: "kg/m³", lines: (air) => both(air.density_kg_per_m3) },
  { label: "Buoyancy", unit: "m/s²", lines: (air) => [["Rising parcel", air.buoyancy_m_per_s2]] },
  {
    label: "Vapour",
    unit: "g/kg",
    lines: ({ vapour_g_per_kg: [held, saturation] }) => [
      ["Rising parcel", held],
      ["Saturation", saturation],
    ],
  },
  { label: "Humidity", unit: "%", lines: (air) => both(air.humidity_percent) },
];
const COLOURS = [WARM, WET];

export function Profiles(): JSX.Element {
  const [quantity, setQuantity] = useState(TEMPERATURE);
  const profile = useQuery(useStatus().world_serial, backend.airProfile);
  return (
    <Section title="Air profile">
      <SelectRow
        id="profile-quantity"
        label="Show"
        hint="Clouds begin where a rising parcel saturates, and end where it stops being lighter than the air"
        options={QUANTITIES.map((option) => [option, option.label] as const)}
        value={quantity}
        change={setQuantity}
      />
      {profile && <Graph profile={profile} quantity={quantity} />}
    </Section>
  );
}

function Graph({ profile, quantity }: { profile: Profile; quantity: Quantity }): JSX.Element {
  const { height_m, cloud_base_m } = profile;
  const lines = quantity.lines(profile);
  const values = lines.flatMap(([, series]) => series);
  const [low, topM] = [Math.min(...values), height_m.at(-1) ?? 1];
  const [x, y] = [scale([low, Math.max(low + 0.01, ...values)], [48, 312]), scale([0, topM], [134, 18])];
  return (
    <svg id="profile" className="graph" viewBox="0 0 320 150" role="img" aria-label={`${quantity.label} by height`}>
      <GridLines y={y} ticks={[0, topM / 2, topM]} xRange={x.range} name={(heightM) => `${count(heightM)} m`} />
      {x.domain[0] < 0 && x.domain[1] > 0 && <line className="now" x1={x.place(0)} x2={x.place(0)} y1={18} y2={134} />}
      {cloud_base_m !== null && (
        <g className="axis">
          <path className="now" d={`M48 ${y.place(cloud_base_m)}H312`} />
          <text x={312} y={y.place(cloud_base_m) - 3} textAnchor="end">
            Cloud base, {count(cloud_base_m)} m
          </text>
        </g>
      )}
      {lines.map(([name, series], index) => (
        <g key={name}>
          <polyline
            points={points(series.map((value, step) => [x.place(value), y.place(height_m[step] ?? 0)]))}
            stroke={COLOURS[index]}
          />
          <text x={48 + 80 * index} y={8} fill={COLOURS[index]}>
            {name}
          </text>
        </g>
      ))}
      {(["start", "middle", "end"] as const).map((anchor, index) => (
        <text key={anchor} className="axis" x={48 + 132 * index} y={147} textAnchor={anchor}>
          {reading(x.value(48 + 132 * index))} {quantity.unit}
        </text>
      ))}
    </svg>
  );
}
