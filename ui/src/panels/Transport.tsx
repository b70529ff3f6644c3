import type { JSX } from "react";

import type { Status } from "../bindings";
import type { Studio } from "../useStudio";

const SPEEDS: [number, string][] = [
  [0.5, "Slow"],
  [2, "Normal"],
  [1000, "Fastest"],
];

export function Transport({ status, run }: { status: Status; run: Studio["run"] }): JSX.Element {
  const verb = status.playing ? "Pause" : "Play";
  return (
    <div className="transport">
      <button id="play" className="primary icon" aria-label={verb} title={`${verb} (Space)`} onClick={() => void run({ type: status.playing ? "pause" : "play" })}>
        <svg viewBox="0 0 12 12">
          <path d={status.playing ? "M2 1h3v10H2zM7 1h3v10H7z" : "M2.5 1l8.5 5-8.5 5z"} />
        </svg>
      </button>
      <button id="step" className="icon" aria-label="Step" title="Grow one year (.)" onClick={() => void run({ type: "step" })}>
        <svg viewBox="0 0 12 12">
          <path d="M1 1.5l7 4.5-7 4.5zM8.5 1.5h2v9h-2z" />
        </svg>
      </button>
      <span className="year">
        Year <output id="year">{status.info.year}</output>
      </span>
      <div className="group" role="group" aria-label="Speed">
        {SPEEDS.map(([years_per_s, label]) => (
          <button
            key={label}
            id={`speed-${label.toLowerCase()}`}
            aria-pressed={status.years_per_s === years_per_s}
            title={years_per_s < 1000 ? `${years_per_s} years a second` : "As fast as the machine can"}
            onClick={() => void run({ type: "set_speed", years_per_s })}
          >
            {label}
          </button>
        ))}
      </div>
    </div>
  );
}
