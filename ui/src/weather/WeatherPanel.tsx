import { CloudOff, Download, Pause, Play } from "lucide-react";
import { type JSX, useEffect } from "react";

import * as backend from "../backend";
import type { SkyInfo, SkyPreset, WeatherSettings } from "../bindings";
import { Button } from "../controls/buttons";
import { Section } from "../controls/fields";
import { Slider, type SliderProps } from "../controls/Slider";
import { count } from "../format";
import { exportFile } from "../state/fileDialogs";
import { currentGesture, useQuery } from "../state/live";
import { drag, edit, useStatus } from "../state/studio";
import { Profiles } from "./Profiles";
import { runOn, runSky, stopSky, useRunning } from "./running";
import { Slices } from "./Slices";

type Control = [keyof WeatherSettings, Omit<SliderProps, "value" | "change">];

const AIR: Control[] = [
  [
    "humidity",
    {
      label: "Humidity",
      hint: "At the ground. Damper air has a lower cloud base.",
      min: 0,
      max: 1,
      step: 0.005,
      unit: "%",
    },
  ],
  [
    "air_temperature_c",
    { label: "Temperature", hint: "At the terrain's lowest point", min: -30, max: 45, step: 0.5, unit: "°C" },
  ],
  [
    "ground_heat_w_per_m2",
    {
      label: "Ground's heat",
      hint: "Sunlit ground sends up thermals. At night it is negative, and chills the air into fog.",
      min: -100,
      max: 600,
      step: 5,
      unit: "W/m²",
    },
  ],
  [
    "air_wind_m_per_s",
    {
      label: "Wind",
      hint: "It blows from the direction that the Climate panel gives",
      min: 0,
      max: 30,
      step: 0.1,
      unit: "m/s",
      isCurved: true,
    },
  ],
  [
    "inversion_m",
    {
      label: "Inversion",
      hint: "The height of the warm layer at which clouds stop rising. A large change starts the sky anew.",
      min: 0,
      max: 12000,
      step: 10,
      unit: "m",
      isCurved: true,
    },
  ],
];
const ALOFT: Control[] = [
  [
    "mixed_layer_m",
    {
      label: "Stirred up to",
      hint: "Air that is stirred past the cloud base makes a sheet of cloud",
      min: 0,
      max: 4000,
      step: 10,
      unit: "m",
    },
  ],
  [
    "humidity_aloft",
    {
      label: "Humidity aloft",
      hint: "Between there and the inversion. Dry air wears clouds away.",
      min: 0,
      max: 1,
      step: 0.01,
      unit: "%",
    },
  ],
  [
    "air_lapse_c_per_km",
    {
      label: "Cooling aloft",
      hint: "The faster the air cools with height, the more clouds tower",
      min: 0,
      max: 9.5,
      step: 0.1,
      unit: "°C/km",
    },
  ],
  [
    "weather_scale",
    {
      label: "Scale",
      hint: "The air takes the terrain to be this many times as large. Clouds are then small and low, and a hill has a mountain's rain shadow.",
      min: 1,
      max: 20,
      step: 0.5,
      unit: "×",
    },
  ],
  [
    "weather_cells",
    {
      label: "Cells a side",
      hint: "More give finer clouds, and take much longer. A change starts the sky anew.",
      min: 16,
      max: 192,
      step: 8,
      unit: "",
    },
  ],
];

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
  const sliders = (controls: Control[]): JSX.Element[] =>
    controls.map(([key, props]) => (
      <Slider
        key={key}
        id={key.replaceAll("_", "-")}
        {...props}
        value={info[key]}
        change={(value, gesture) => drag(gesture, { key, value })}
      />
    ));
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
      <Section title="The incoming air">{sliders(AIR)}</Section>
      <Section title="Advanced" isOpen={false}>
        {sliders(ALOFT)}
      </Section>
      <Profiles />
      <Slices />
    </>
  );
}
