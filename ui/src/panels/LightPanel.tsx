import type { JSX } from "react";

import * as backend from "../backend";
import type { Info } from "../bindings";
import { Slider } from "../controls/Slider";
import { date, time } from "../format";
import type { Studio } from "../useStudio";

export function LightPanel({ info, set }: { info: Info; set: Studio["set"] }): JSX.Element {
  return (
    <section>
      <h2>Light and season</h2>
      <Slider
        id="day"
        label="Date"
        hint="Sets the sun's path, the leaves and the snow. It does not affect growth."
        value={info.day_of_year}
        min={1}
        max={365}
        step={1}
        format={date}
        change={(value) => set({ key: "day_of_year", value })}
      />
      <Slider
        id="hour"
        label="Time of day"
        hint="Solar time: the sun is highest at 12:00"
        value={info.hour}
        min={0}
        max={24}
        step={0.25}
        format={time}
        change={(value) => set({ key: "hour", value })}
      />
      <label className="check" title="Keeps the picture moving, so that it is not refined">
        <input type="checkbox" onChange={(event) => backend.gesture({ type: "sway", on: event.target.checked })} />
        Sway in the wind
      </label>
    </section>
  );
}
