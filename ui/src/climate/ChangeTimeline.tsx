import { Plus, X } from "lucide-react";
import type { JSX } from "react";

import type { Pair } from "../backend";
import { Button, IconButton } from "../controls/buttons";
import { NumberBox } from "../controls/fields";
import { Handle, GridLines, useFrozenDuringDrag } from "../controls/graph";
import { type Scale, points, scale } from "../controls/scale";
import { count, signed } from "../format";
import { roundTo } from "../numbers";
import { WARM, WET } from "../palette";
import { useLive } from "../state/live";
import { drag } from "../state/studio";
import { changeAxes } from "./axes";
import { type Change, LAST_YEAR, MAX_WARMING_C, withPointAdded, withPointMoved } from "./changes";

const X_RANGE: Pair = [44, 310];

export function ChangeTimeline({ changes: saved, year }: { changes: Change[]; year: number }): JSX.Element {
  const [changes, setChanges] = useLive(saved, (all, gesture) =>
    drag(gesture, { key: "climate_change", value: all.flat() }),
  );
  const last = changes.at(-1);
  const [{ endYear, spanC, maxFactor }, dragListeners] = useFrozenDuringDrag(changeAxes(changes, year));
  const [time, warming, rain] = [
    scale([0, endYear], X_RANGE),
    scale([-spanC, spanC], [58, 8]),
    scale([0, maxFactor], [124, 74]),
  ];

  const change = (index: number, point: Change): void => setChanges(withPointMoved(changes, index, point));

  function line(y: Scale, part: 1 | 2): string {
    const places = changes.map((point): Pair => [time.place(point[0]), y.place(point[part])]);
    return points([[X_RANGE[0], places[0]?.[1] ?? 0], ...places, [X_RANGE[1], places.at(-1)?.[1] ?? 0]]);
  }

  return (
    <>
      {last ? (
        <svg
          className="graph"
          viewBox="0 0 320 142"
          role="group"
          aria-label="Warming and rain over the years"
          {...dragListeners}
        >
          <GridLines y={warming} ticks={[-spanC, 0, spanC]} xRange={X_RANGE} name={(tick) => `${signed(tick)} °C`} />
          <GridLines y={rain} ticks={[0, 1, maxFactor]} xRange={X_RANGE} name={(tick) => `${100 * tick}%`} />
          {[0, endYear / 2, endYear].map((tick) => (
            <text key={tick} className="axis" x={time.place(tick)} y={138} textAnchor="middle">
              {tick}
            </text>
          ))}
          <line className="now" x1={time.place(year)} x2={time.place(year)} y1={4} y2={128} />
          <polyline points={line(warming, 1)} stroke={WARM} />
          <polyline points={line(rain, 2)} stroke={WET} />
          {changes.map(([at, warmingC, factor], index) => (
            <g key={index}>
              <Handle
                id={`warming-${index}`}
                at={[time.place(at), warming.place(warmingC)]}
                colour={WARM}
                label={`Warming in year ${at}`}
                reading={`Year ${at}: ${signed(warmingC)} °C`}
                move={([x, y]) => change(index, [time.value(x), roundTo(warming.value(y), 0.1), factor])}
              />
              <Handle
                id={`drying-${index}`}
                at={[time.place(at), rain.place(factor)]}
                colour={WET}
                label={`Rain in year ${at}`}
                reading={`Year ${at}: ${count(100 * factor)}%`}
                move={([x, y]) => change(index, [time.value(x), warmingC, roundTo(rain.value(y), 0.01)])}
              />
            </g>
          ))}
        </svg>
      ) : (
        <p>The climate is the same in every year.</p>
      )}
      {changes.map(([at, warmingC, factor], index) => (
        <div key={index} className="change">
          Year
          <NumberBox
            label="Year"
            hint="When this point is reached"
            value={at}
            min={0}
            max={LAST_YEAR}
            step={1}
            unit=""
            change={(value) => change(index, [value, warmingC, factor])}
          />
          <NumberBox
            label="Warming"
            hint="Added to every month's temperature"
            value={warmingC}
            min={-MAX_WARMING_C}
            max={MAX_WARMING_C}
            step={0.1}
            unit="°C"
            change={(value) => change(index, [at, value, factor])}
          />
          <NumberBox
            label="Rain"
            hint="The share of the graph's rain that falls"
            value={factor}
            min={0}
            max={10}
            step={0.01}
            unit="%"
            change={(value) => change(index, [at, warmingC, value])}
          />
          <IconButton
            icon={X}
            label={`Remove year ${at}`}
            act={() => setChanges(changes.filter((_, other) => other !== index))}
          />
        </div>
      ))}
      <Button
        id="add-change"
        icon={Plus}
        hint="Between two points the climate changes evenly, and beyond the last it stays"
        act={() => setChanges(withPointAdded(changes, year))}
      >
        {last ? "Add a point" : "Add climate change"}
      </Button>
    </>
  );
}
