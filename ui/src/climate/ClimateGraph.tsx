import type { JSX } from "react";

import type { Pair } from "../backend";
import type { ClimateInfo } from "../bindings";
import { Handle, GridLines, useFrozenDuringDrag } from "../controls/graph";
import { points, scale } from "../controls/scale";
import { MONTHS } from "../format";
import { clamp, replaced, roundTo } from "../numbers";
import { WARM, WET } from "../palette";
import { useLive } from "../state/live";
import { drag } from "../state/studio";
import { monthAxes, temperatureTicks } from "./axes";

const X_RANGE: Pair = [44, 318];
const MONTH_WIDTH = (X_RANGE[1] - X_RANGE[0]) / 12;

export function ClimateGraph({ climate }: { climate: ClimateInfo }): JSX.Element {
  const [monthsC, setMonthsC] = useLive(climate.temperature_c, (value, gesture) =>
    drag(gesture, { key: "temperature_c", value }),
  );
  const [monthsMm, setMonthsMm] = useLive(climate.precipitation_mm, (value, gesture) =>
    drag(gesture, { key: "precipitation_mm", value }),
  );
  const [{ lowC, highC, topMm }, dragListeners] = useFrozenDuringDrag(monthAxes(monthsC, monthsMm));
  const [temperature, rain] = [scale([lowC, highC], [84, 8]), scale([0, topMm], [166, 102])];
  const x = (month: number): number => X_RANGE[0] + MONTH_WIDTH * (month + 0.5);
  return (
    <svg
      className="graph"
      viewBox="0 0 320 182"
      role="group"
      aria-label="Temperature and rain by month"
      {...dragListeners}
    >
      <GridLines y={temperature} ticks={temperatureTicks(lowC, highC)} xRange={X_RANGE} name={(tick) => `${tick} °C`} />
      <GridLines y={rain} ticks={[0, topMm / 2, topMm]} xRange={X_RANGE} name={(tick) => `${tick} mm`} />
      <polyline points={points(monthsC.map((monthC, month) => [x(month), temperature.place(monthC)]))} stroke={WARM} />
      {monthsMm.map((monthMm, month) => (
        <g key={month}>
          <rect
            x={x(month) - 8}
            width={16}
            y={rain.place(monthMm)}
            height={rain.place(0) - rain.place(monthMm)}
            fill={WET}
            opacity={0.4}
          />
          <text className="axis" x={x(month)} y={179} textAnchor="middle">
            {MONTHS[month]?.charAt(0)}
          </text>
        </g>
      ))}
      {monthsC.map((monthC, month) => (
        <Handle
          key={month}
          id={`month-c-${month + 1}`}
          at={[x(month), temperature.place(monthC)]}
          colour={WARM}
          label={`${MONTHS[month] ?? ""}'s temperature`}
          reading={`${monthC.toFixed(1)} °C`}
          move={([, y]) => setMonthsC(replaced(monthsC, month, clamp(roundTo(temperature.value(y), 0.1), -80, 60)))}
        />
      ))}
      {monthsMm.map((monthMm, month) => (
        <Handle
          key={month}
          id={`month-mm-${month + 1}`}
          at={[x(month), rain.place(monthMm)]}
          colour={WET}
          label={`${MONTHS[month] ?? ""}'s rain`}
          reading={`${monthMm.toFixed(0)} mm`}
          move={([, y]) => setMonthsMm(replaced(monthsMm, month, Math.round(rain.value(y))))}
        />
      ))}
    </svg>
  );
}
