// A field's histogram, and its course over the year.

import { type JSX, useId } from "react";

import type { Pair } from "../backend";
import type { Curve, Statistics, When } from "../bindings";
import { shareOfYear } from "../calendar";
import { GridLines } from "../controls/graph";
import { points, scale } from "../controls/scale";
import { MONTHS, reading } from "../format";
import { clamp } from "../numbers";
import { ACCENT, WET } from "../palette";

interface HistogramProps {
  statistics: Statistics;
  /** The values at the ends of the colours. */
  range: Pair;
  colours: string[];
  unit: string;
  /** Under the pointer. */
  value: number | null | undefined;
}

/** It is the legend too: its bars stand on the colours of their values. */
export function Histogram({
  statistics: { histogram, range: binned },
  range,
  colours,
  unit,
  value,
}: HistogramProps): JSX.Element {
  const [gradient, x] = [useId(), scale(binned, [4, 316])];
  // Heights go by the square root, so that rare values show beside a common one.
  const [y, width] = [scale([0, Math.max(...histogram)], [52, 14], 0.5), 312 / histogram.length];
  const pointed = typeof value === "number" ? clamp(x.place(value), 4, 316) : null;
  return (
    <svg
      className="graph"
      viewBox="0 0 320 78"
      role="img"
      aria-label={`A histogram from ${reading(binned[0])} to ${reading(binned[1])} ${unit}`}
    >
      <linearGradient id={gradient} gradientUnits="userSpaceOnUse" x1={x.place(range[0])} x2={x.place(range[1])}>
        {colours.map((colour, index) => (
          <stop key={index} offset={index / (colours.length - 1)} stopColor={colour} />
        ))}
      </linearGradient>
      {histogram.map((share, bin) => (
        <rect
          key={bin}
          className="bin"
          x={4 + bin * width}
          width={width - 1}
          y={y.place(share)}
          height={52 - y.place(share)}
        />
      ))}
      <rect x={4} y={54} width={312} height={10} rx={2} fill={`url(#${gradient})`} />
      {(["start", "middle", "end"] as const).map((anchor, index) => (
        <text key={anchor} className="axis" x={4 + 156 * index} y={76} textAnchor={anchor}>
          {reading(x.value(4 + 156 * index))} {unit}
        </text>
      ))}
      {pointed !== null && (
        <>
          <path className="arrow" d={`M${pointed} 12V64`} />
          <text className="pointed" x={clamp(pointed, 34, 286)} y={9} textAnchor="middle">
            {reading(value ?? 0)} {unit}
          </text>
        </>
      )}
    </svg>
  );
}

/** The terrain's mean by month or by day, with the rain behind it. */
export function YearCurve({
  curve: { values, precipitation_mm },
  unit,
  when,
}: {
  curve: Curve;
  unit: string;
  when: When;
}): JSX.Element {
  const [low, high, topMm] = [Math.min(0, ...values), Math.max(0.01, ...values), Math.max(1, ...precipitation_mm)];
  const [x, y, rain] = [scale([0, 1], [34, 284]), scale([low, high], [78, 16]), scale([0, topMm], [78, 16])];
  const nowShare = shareOfYear(when);
  const width = 250 / precipitation_mm.length;
  return (
    <svg
      className="graph year-curve"
      viewBox="0 0 320 94"
      role="img"
      aria-label="The terrain's mean over the year, and the rain"
    >
      <GridLines y={y} ticks={[low, (low + high) / 2, high]} xRange={x.range} name={reading} />
      {precipitation_mm.map(
        (stepMm, step) =>
          stepMm > 0 && (
            <rect
              key={step}
              x={34 + (step + 0.1) * width}
              width={Math.max(0.8, 0.8 * width)}
              y={rain.place(stepMm)}
              height={78 - rain.place(stepMm)}
              fill={WET}
              opacity={width > 1 ? 0.3 : 0.7}
            />
          ),
      )}
      <polyline
        points={points(values.map((value, step) => [x.place((step + 0.5) / values.length), y.place(value)]))}
        stroke={ACCENT}
      />
      {nowShare !== null && <line className="now" x1={x.place(nowShare)} x2={x.place(nowShare)} y1={12} y2={78} />}
      <text x={4} y={8} fill={ACCENT}>
        The terrain's mean{unit && `, ${unit}`}
      </text>
      <text x={316} y={8} textAnchor="end" fill={WET}>
        Rain, mm
      </text>
      <text x={289} y={19} fill={WET}>
        {reading(topMm)}
      </text>
      {MONTHS.map((month, index) => (
        <text key={month} className="axis" x={x.place((index + 0.5) / 12)} y={91} textAnchor="middle">
          {month.charAt(0)}
        </text>
      ))}
    </svg>
  );
}
