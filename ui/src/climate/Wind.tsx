import type { JSX } from "react";

import type { ClimateInfo } from "../bindings";
import { Handle } from "../controls/graph";
import { WHITE } from "../palette";
import { SettingControls } from "../settings/SettingControls";
import { useLive } from "../state/live";
import { drag } from "../state/studio";

const [X, Y, RADIUS] = [160, 44, 28];
const POINTS = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];

export function Wind({ climate }: { climate: ClimateInfo }): JSX.Element {
  const send = (value: number, gesture: number): unknown => drag(gesture, { key: "wind_from_deg", value });
  const [fromDeg, turn] = useLive(climate.wind_from_deg, send);
  const at = (bearingDeg: number, radius: number): [number, number] => [
    X + radius * Math.sin((bearingDeg * Math.PI) / 180),
    Y - radius * Math.cos((bearingDeg * Math.PI) / 180),
  ];
  return (
    <>
      <svg className="graph" viewBox="0 0 320 88" role="group" aria-label="The wind's direction">
        <circle className="dial" cx={X} cy={Y} r={RADIUS} />
        {["N", "E", "S", "W"].map((name, index) => (
          <text
            key={name}
            className="axis"
            x={at(90 * index, RADIUS + 11)[0]}
            y={at(90 * index, RADIUS + 11)[1] + 3}
            textAnchor="middle"
          >
            {name}
          </text>
        ))}
        <path
          className="arrow"
          d={`M${X} ${Y - RADIUS}V${Y + 20}m-6 -8l6 8l6 -8`}
          transform={`rotate(${fromDeg} ${X} ${Y})`}
        />
        <Handle
          id="wind-handle"
          at={at(fromDeg, RADIUS)}
          colour={WHITE}
          label="Where the wind comes from"
          reading={`From the ${POINTS[Math.round(fromDeg / 45) % 8] ?? ""}`}
          move={([x, y]) => turn(Math.round((Math.atan2(x - X, Y - y) * 180) / Math.PI + 360) % 360)}
        />
      </svg>
      <SettingControls section="wind" />
    </>
  );
}
