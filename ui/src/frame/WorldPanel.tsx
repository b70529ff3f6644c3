import { type JSX, useState } from "react";

import * as backend from "../backend";
import type { Disturbance } from "../bindings";
import { Button, type Choice } from "../controls/buttons";
import { Check, Section } from "../controls/fields";
import { Slider } from "../controls/Slider";
import { count } from "../format";
import { SettingControls } from "../settings/SettingControls";
import { edit, useStatus } from "../state/studio";
import { choose, useWorkspace } from "../state/workspace";

const DISTURBANCES: Choice<Disturbance>[] = [
  ["windthrow", "Storm", "Throw tall trees down with the wind"],
  ["kill", "Blight", "Leave plants standing dead"],
  ["clear_cut", "Felling", "Take plants away"],
];

export function WorldPanel(): JSX.Element {
  const { info } = useStatus();
  const sways = useWorkspace((workspace) => workspace.sways);
  const hasHorizon = useWorkspace((workspace) => workspace.hasHorizon);
  const [share, setShare] = useState(0.3);
  const { terrain } = info;

  function sway(on: boolean): void {
    choose({ sways: on });
    backend.gesture({ type: "sway", on });
  }

  function showHorizon(isShown: boolean): void {
    choose({ hasHorizon: isShown });
    backend.horizon(isShown);
  }

  return (
    <>
      <Section title="Light and season">
        <SettingControls section="light" />
        <Check
          id="sway"
          label="Sway in the wind"
          hint="Keeps the picture moving, so that it is not refined"
          value={sways}
          change={sway}
        />
        <Check
          id="horizon"
          label="Land out to the horizon"
          hint="Made-up land beyond the terrain's edge, in the viewport and in pictures"
          value={hasHorizon}
          change={showHorizon}
        />
      </Section>
      <Section title="Seeding">
        <SettingControls section="seeding" />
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
