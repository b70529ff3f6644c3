import { type JSX, useState } from "react";

import * as backend from "../backend";
import type { Disturbance } from "../bindings";
import { Button, type Choice } from "../controls/buttons";
import { Check, NumberRow, Section } from "../controls/fields";
import { Slider } from "../controls/Slider";
import { count, date, time } from "../format";
import { drag, edit, set, useStatus } from "../state/studio";
import { choose, useWorkspace } from "../state/workspace";

const DISTURBANCES: Choice<Disturbance>[] = [
  ["windthrow", "Storm", "Throw tall trees down with the wind"],
  ["kill", "Blight", "Leave plants standing dead"],
  ["clear_cut", "Felling", "Take plants away"],
];

export function WorldPanel(): JSX.Element {
  const { info } = useStatus();
  const sways = useWorkspace((workspace) => workspace.sways);
  const [share, setShare] = useState(0.3);
  const { terrain } = info;

  function sway(on: boolean): void {
    choose({ sways: on });
    backend.gesture({ type: "sway", on });
  }

  return (
    <>
      <Section title="Light and season">
        <Slider
          id="day"
          label="Date"
          hint="Sets the sun's path, the leaves and the snow. It does not affect growth."
          value={info.day_of_year}
          min={1}
          max={365}
          step={1}
          unit=""
          format={date}
          change={(value, gesture) => drag(gesture, { key: "day_of_year", value })}
        />
        <Slider
          id="hour"
          label="Time of day"
          hint="Solar time: the sun is highest at 12:00"
          value={info.hour}
          min={0}
          max={24}
          step={0.25}
          unit=""
          format={time}
          change={(value, gesture) => drag(gesture, { key: "hour", value })}
        />
        <Check
          id="sway"
          label="Sway in the wind"
          hint="Keeps the picture moving, so that it is not refined"
          value={sways}
          change={sway}
        />
      </Section>
      <Section title="Seeding">
        <Slider
          id="seed-rain"
          label="Seed rain"
          hint="Seeds of each species that arrive from outside, on a hectare in a year"
          value={info.seed_rain_per_ha}
          min={0}
          max={100}
          step={0.1}
          unit="/ha"
          isCurved
          change={(value, gesture) => drag(gesture, { key: "seed_rain_per_ha", value })}
        />
        <Check
          id="reproduction"
          label="Plants seed themselves"
          hint="Without it, only the seed rain and the plant brush add plants"
          value={info.reproduction}
          change={(value) => set({ key: "reproduction", value })}
        />
        <Check
          id="stand-model"
          label="Plants live outside the detail region"
          hint="There they grow, seed and die without branches. Otherwise they stay as they are, which is quicker."
          value={info.stand_model}
          change={(value) => set({ key: "stand_model", value })}
        />
        <NumberRow
          id="seed"
          label="Random seed"
          hint="Another number gives another forest from the same settings"
          value={info.seed}
          min={0}
          max={Number.MAX_SAFE_INTEGER}
          step={1}
          unit=""
          change={(value) => set({ key: "seed", value })}
        />
      </Section>
      <Section title="Disturbance">
        <Slider
          id="struck"
          label="Share struck"
          hint="The share of the plants that a disturbance strikes"
          value={share}
          min={0}
          max={1}
          step={0.01}
          unit="%"
          change={setShare}
        />
        <div className="buttons">
          {DISTURBANCES.map(([kind, label, hint]) => (
            <Button key={kind} id={kind} hint={hint} act={() => edit({ type: "disturb", kind, area_m: null, share })}>
              {label}
            </Button>
          ))}
        </div>
      </Section>
      <Section title="Terrain">
        <dl id="terrain-facts">
          <dt>Size</dt>
          <dd>
            {count(terrain.width_m)} × {count(terrain.depth_m)} m
          </dd>
          <dt>Cells</dt>
          <dd>
            {count(terrain.columns)} × {count(terrain.rows)}
          </dd>
          <dt>Altitude</dt>
          <dd>
            {count(terrain.min_m)} to {count(terrain.max_m)} m
          </dd>
        </dl>
      </Section>
    </>
  );
}
