import { type JSX, useEffect, useEffectEvent, useRef, useState } from "react";
import uPlot from "uplot";

import { figure } from "../format";

interface Line {
  label: string;
  colour: string;
  values: (number | null)[];
  isFilled?: boolean;
}

interface Props {
  id: string;
  /** What an x is, such as "Year 12". */
  nameX: (x: number) => string;
  xs: number[];
  lines: Line[];
  unit: string;
}

const AXIS: uPlot.Axis = {
  stroke: "#939ba2",
  font: "10px Inter, sans-serif",
  grid: { stroke: "#ffffff10", width: 1 },
  ticks: { show: false },
  gap: 3,
  values: (_, ticks) =>
    ticks.map((tick) => tick.toLocaleString("en", { notation: tick < 1e4 ? "standard" : "compact" })),
};

/** Lines, and a legend with their values under the pointer, or else at the end. */
export function Chart({ id, nameX, xs, lines, unit }: Props): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);
  const [pointed, setPointed] = useState<number | null>(null);
  const styles = lines.map((line) => line.colour).join();

  const create = useEffectEvent((element: HTMLElement) => {
    const options: uPlot.Options = {
      width: element.clientWidth,
      height: element.clientHeight,
      padding: [8, 12, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false, y: false }, points: { size: 5 } },
      scales: { x: { time: false }, y: { range: (_, __, high) => [0, 1.05 * high || 1] } },
      axes: [
        { ...AXIS, size: 18, incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 2e3, 5e3, 1e4, 1e5] },
        { ...AXIS, size: 42, space: 20 },
      ],
      series: [
        {},
        ...lines.map(({ colour, isFilled }) => ({
          stroke: colour,
          fill: isFilled ? `${colour}50` : undefined,
          width: 1.5,
          points: { show: false },
        })),
      ],
      hooks: { setCursor: [(chart) => setPointed(chart.cursor.idx ?? null)] },
    };
    return new uPlot(options, [xs, ...lines.map((line) => line.values)], element);
  });

  useEffect(() => {
    const element = box.current;
    if (!element) return;
    const chart = (plot.current = create(element));
    const resizes = new ResizeObserver(() =>
      chart.setSize({ width: element.clientWidth, height: element.clientHeight }),
    );
    resizes.observe(element);
    return () => {
      resizes.disconnect();
      chart.destroy();
    };
  }, [styles]);
  useEffect(() => plot.current?.setData([xs, ...lines.map((line) => line.values)]), [xs, lines]);

  const index = Math.min(pointed ?? Infinity, xs.length - 1);
  return (
    <div id={id} className="chart">
      <div className="plot" ref={box} />
      <ul className="chart-legend" tabIndex={0} aria-label={nameX(xs[index] ?? 0)}>
        <li className="quiet">
          <span>{nameX(xs[index] ?? 0)}</span>
          {unit}
        </li>
        {lines.map(({ label, colour, values }, key) => (
          <li key={key}>
            <i className="swatch" style={{ background: colour }} />
            <span title={label}>{label}</span>
            {typeof values[index] === "number" ? figure(values[index]) : "–"}
          </li>
        ))}
      </ul>
    </div>
  );
}
