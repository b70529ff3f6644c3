import type { JSX } from "react";

import type { Pair } from "../backend";
import type { ClimateInfo } from "../bindings";
import { Handle, Levels, points, scale, useSteady } from "../controls/graph";
import { MONTHS } from "../format";
import { clamp, replaced, roundTo } from "../numbers";
import { WARM, WET } from "../palette";
import { useLive } from "../state/live";
import { drag } from "../state/studio";

const ACROSS: Pair = [44, 318];
const MONTH_WIDTH = (ACROSS[1] - ACROSS[0]) / 12;
const RAIN_TOPS_MM = [50, 100, 150, 200, 300, 400, 600, 1_000, 2_000, 4_000, 12_000];

export function ClimateGraph({ climate }: { climate: ClimateInfo }): JSX.Element {
  const [monthsC, setMonthsC] = useLive(climate.temperature_c, (value, gesture) =>
    drag(gesture, { key: "temperature_c", value }),
  );
  const [monthsMm, setMonthsMm] = useLive(climate.precipitation_mm, (value, gesture) =>
    drag(gesture, { key: "precipitation_mm", value }),
  );
  const [{ lowC, highC, topMm }, steadying] = useSteady({
    lowC: 10 * Math.floor(Math.min(...monthsC) / 10 - 0.3),
    highC: 10 * Math.ceil(Math.max(...monthsC) / 10 + 0.3),
    topMm: RAIN_TOPS_MM.find((top) => top > 1.2 * Math.max(...monthsMm)) ?? 12_000,
  });
  const [warmth, rain] = [scale([lowC, highC], [84, 8]), scale([0, topMm], [166, 102])];
  const stepC = highC - lowC > 40 ? 20 : 10;
  const ticksC = Array.from({ length: 16 }, (_, index) => stepC * (index - 8)).filter(
    (tick) => tick >= lowC && tick <= highC,
  );
  const x = (month: number): number => ACROSS[0] + MONTH_WIDTH * (month + 0.5);
  return (
    <svg className="graph" viewBox="0 0 320 182" role="group" aria-label="Temperature and rain by month" {...steadying}>
      <Levels y={warmth} ticks={ticksC} across={ACROSS} name={(tick) => `${tick} °C`} />
      <Levels y={rain} ticks={[0, topMm / 2, topMm]} across={ACROSS} name={(tick) => `${tick} mm`} />
      <polyline points={points(monthsC.map((monthC, month) => [x(month), warmth.place(monthC)]))} stroke={WARM} />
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
          at={[x(month), warmth.place(monthC)]}
          colour={WARM}
          label={`${MONTHS[month] ?? ""}'s temperature`}
          reading={`${monthC.toFixed(1)} °C`}
          move={([, y]) => setMonthsC(replaced(monthsC, month, clamp(roundTo(warmth.value(y), 0.1), -80, 60)))}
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
