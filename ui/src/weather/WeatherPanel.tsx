import { CloudOff, Download, Pause, Play } from "lucide-react";
import { type JSX, useEffect } from "react";

import * as backend from "../backend";
import type { SkyInfo, SkyPreset } from "../bindings";
import { Button } from "../controls/buttons";
import { Section } from "../controls/fields";
import { count } from "../format";
import { SettingControls } from "../settings/SettingControls";
import { exportFile } from "../state/fileDialogs";
import { currentGesture, useQuery } from "../state/live";
import { drag, edit, useStatus } from "../state/studio";
import { Profiles } from "./Profiles";
import { runOn, runSky, stopSky, useRunning } from "./running";
import { Slices } from "./Slices";

function summary(clouds: SkyInfo | null): string {
  if (!clouds) return "Choose a sky, or run the air as it is set below.";
  const [baseM, topM] = clouds.cloud_m ?? [];
  const cloud =
    baseM === undefined || topM === undefined
      ? "no cloud"
      : `${count(100 * clouds.cover)}% cloud from ${count(baseM)} to ${count(topM)} m`;
  return `${count(clouds.minutes)} minutes: ${cloud}${clouds.is_raining ? ", with rain" : ""}`;
}

async function start({ id, minutes }: SkyPreset): Promise<void> {
  stopSky();
  if (await drag(currentGesture(), { key: "sky", value: id })) await runSky(0, minutes);
}

function interrupt(): Promise<void> {
  stopSky();
  return backend.cancel();
}

async function clear(): Promise<void> {
  stopSky();
  await edit({ type: "clear_sky" });
}

export function WeatherPanel(): JSX.Element {
  const { info } = useStatus();
  const skies = useQuery(null, backend.skies) ?? [];
  const { untilMinutes } = useRunning();
  useEffect(() => stopSky, []);
  return (
    <>
      <Section title="Sky">
        <div className="buttons wrapping">
          {skies.map((sky) => (
            <Button key={sky.id} id={`sky-${sky.id}`} hint={sky.description} act={() => start(sky)}>
              {sky.name}
            </Button>
          ))}
        </div>
        <p id="clouds">{summary(info.clouds)}</p>
        {untilMinutes !== null && (
          <progress
            aria-label="The clouds are forming"
            max={Number.isFinite(untilMinutes) ? untilMinutes : 1}
            value={Number.isFinite(untilMinutes) ? (info.clouds?.minutes ?? 0) : undefined}
          />
        )}
        <div className="buttons">
          <Button
            id="run-sky"
            icon={untilMinutes === null ? Play : Pause}
            hint="While the air runs, it answers to the controls"
            act={untilMinutes === null ? runOn : interrupt}
          >
            {untilMinutes === null ? "Run" : "Stop"}
          </Button>
          <Button id="clear-sky" icon={CloudOff} hint="Remove the clouds" disabled={!info.clouds} act={clear}>
            Clear
          </Button>
          <Button
            id="export-sky"
            icon={Download}
            hint="Write cloud and rain as an OpenVDB volume"
            disabled={!info.clouds}
            act={() =>
              exportFile("Export clouds", "clouds", { name: "OpenVDB", extensions: ["vdb"] }, (path) =>
                backend.exportTo(path, null),
              )
            }
          >
            Export…
          </Button>
        </div>
      </Section>
      <Section title="The incoming air">
        <SettingControls section="air" />
      </Section>
      <Section title="Advanced" isOpen={false}>
        <SettingControls section="air_aloft" />
      </Section>
      <Profiles />
      <Slices />
    </>
  );
}
