import { Plus, X } from "lucide-react";
import type { JSX } from "react";

import type { Pair } from "../backend";
import { Button, IconButton } from "../controls/buttons";
import { NumberBox } from "../controls/fields";
import { Handle, Levels, type Scale, points, scale, useSteady } from "../controls/graph";
import { count, signed } from "../format";
import { clamp, replaced, roundTo } from "../numbers";
import { WARM, WET } from "../palette";
import { useLive } from "../state/live";
import { drag } from "../state/studio";

/** A year, its warming, and its factor on rain. */
type Change = [number, number, number];

const ACROSS: Pair = [44, 310];
const LAST_YEAR = 1_000_000;

export function ChangeTimeline({ changes: saved, year }: { changes: Change[]; year: number }): JSX.Element {
  const [changes, setChanges] = useLive(saved, (all, gesture) =>
    drag(gesture, { key: "climate_change", value: all.flat() }),
  );
  const last = changes.at(-1);
  const [{ endYear, spanC, maxFactor }, steadying] = useSteady({
    endYear: 100 * Math.ceil((1.15 * Math.max(year, last?.[0] ?? 0) + 1) / 100),
    spanC: 5 * Math.ceil(Math.max(1, ...changes.map(([, warmingC]) => Math.abs(warmingC) + 1)) / 5),
    maxFactor: Math.max(2, ...changes.map(([, , factor]) => Math.ceil(factor))),
  });
  const [time, warmth, rain] = [
    scale([0, endYear], ACROSS),
    scale([-spanC, spanC], [58, 8]),
    scale([0, maxFactor], [124, 74]),
  ];

  /** The years stay in order. */
  function change(index: number, [at, warmingC, factor]: Change): void {
    const [earliest, latest] = [(changes[index - 1]?.[0] ?? -1) + 1, (changes[index + 1]?.[0] ?? LAST_YEAR) - 1];
    setChanges(replaced(changes, index, [clamp(Math.round(at), earliest, latest), clamp(warmingC, -30, 30), factor]));
  }

  function line(y: Scale, part: 1 | 2): string {
    const places = changes.map((point): Pair => [time.place(point[0]), y.place(point[part])]);
    return points([[ACROSS[0], places[0]?.[1] ?? 0], ...places, [ACROSS[1], places.at(-1)?.[1] ?? 0]]);
  }

  const add = (): void =>
    setChanges(
      last
        ? [...changes, [last[0] + 100, last[1], last[2]]]
        : [
            [year, 0, 1],
            [year + 100, 2, 0.8],
          ],
    );
  return (
    <>
      {last ? (
        <svg
          className="graph"
          viewBox="0 0 320 142"
          role="group"
          aria-label="Warming and rain over the years"
          {...steadying}
        >
          <Levels y={warmth} ticks={[-spanC, 0, spanC]} across={ACROSS} name={(tick) => `${signed(tick)} °C`} />
          <Levels y={rain} ticks={[0, 1, maxFactor]} across={ACROSS} name={(tick) => `${100 * tick}%`} />
          {[0, endYear / 2, endYear].map((tick) => (
            <text key={tick} className="axis" x={time.place(tick)} y={138} textAnchor="middle">
              {tick}
            </text>
          ))}
          <line className="now" x1={time.place(year)} x2={time.place(year)} y1={4} y2={128} />
          <polyline points={line(warmth, 1)} stroke={WARM} />
          <polyline points={line(rain, 2)} stroke={WET} />
          {changes.map(([at, warmingC, factor], index) => (
            <g key={index}>
              <Handle
                id={`warming-${index}`}
                at={[time.place(at), warmth.place(warmingC)]}
                colour={WARM}
                label={`Warming in year ${at}`}
                reading={`Year ${at}: ${signed(warmingC)} °C`}
                move={([x, y]) => change(index, [time.value(x), roundTo(warmth.value(y), 0.1), factor])}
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
            min={-30}
            max={30}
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
        act={add}
      >
        {last ? "Add a point" : "Let it change"}
      </Button>
    </>
  );
}
