// Parts of the small graphs whose points can be dragged.

import { type JSX, type KeyboardEvent, type PointerEvent, useState } from "react";

import type { Pair } from "../backend";
import { clamp } from "../numbers";
import type { Scale } from "./scale";

/** A value that is frozen while a pointer is down, such as an axis under a drag, and the events that tell it so. */
export function useFrozenDuringDrag<Value>(
  value: Value,
): [Value, { onPointerDown: () => void; onLostPointerCapture: () => void; onPointerUp: () => void }] {
  const [held, setHeld] = useState<Value | null>(null);
  const release = (): void => setHeld(null);
  return [held ?? value, { onPointerDown: () => setHeld(value), onLostPointerCapture: release, onPointerUp: release }];
}

/** Horizontal lines at values of `y`, with their figures at the left. */
export function GridLines({
  y,
  ticks,
  xRange: [left, right],
  name,
}: {
  y: Scale;
  ticks: number[];
  xRange: Pair;
  name: (tick: number) => string;
}): JSX.Element {
  return (
    <g className="axis">
      {ticks.map((tick) => (
        <g key={tick}>
          <line x1={left} x2={right} y1={y.place(tick)} y2={y.place(tick)} />
          <text x={left - 5} y={y.place(tick) + 3} textAnchor="end">
            {name(tick)}
          </text>
        </g>
      ))}
    </g>
  );
}

interface HandleProps {
  id?: string;
  at: Pair;
  colour: string;
  radius?: number;
  label: string;
  /** Shown beside it while it is in use. */
  reading: string;
  move: (to: Pair) => void;
}

const KEY_DIRECTIONS: Record<string, Pair> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const GRAPH_WIDTH = 320;

/** A point that the pointer or the arrow keys move. */
export function Handle({ id, at: [x, y], colour, radius = 4, label, reading, move }: HandleProps): JSX.Element {
  function onPointerMove(event: PointerEvent<SVGGElement>): void {
    const toScreen = event.currentTarget.getScreenCTM();
    if (!toScreen || !event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(toScreen.inverse());
    move([point.x, point.y]);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const [direction, step] = [KEY_DIRECTIONS[event.key], event.shiftKey ? 8 : 2];
    if (!direction) return;
    event.preventDefault();
    move([x + step * direction[0], y + step * direction[1]]);
  }

  return (
    <g
      className="handle"
      role="slider"
      tabIndex={0}
      aria-label={label}
      aria-valuetext={reading}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      {...{ onPointerMove, onKeyDown }}
    >
      <title>{label}</title>
      <circle id={id} className="hit-area" cx={x} cy={y} r={radius + 6} />
      <circle className="knob" cx={x} cy={y} r={radius} fill={colour} />
      <text x={clamp(x, 3 * reading.length, GRAPH_WIDTH - 3 * reading.length)} y={y - radius - 8} textAnchor="middle">
        {reading}
      </text>
    </g>
  );
}
