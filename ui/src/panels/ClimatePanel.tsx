import type { JSX } from "react";

import type { ClimateInfo } from "../bindings";
import { Slider } from "../controls/Slider";
import { count } from "../format";
import type { Studio } from "../useStudio";

export function ClimatePanel({ climate, set }: { climate: ClimateInfo; set: Studio["set"] }): JSX.Element {
  return (
    <section>
      <h2>Climate</h2>
      <Slider
        id="temperature"
        label="Temperature"
        hint={`The yearly mean at ${count(climate.reference_elevation_m)} m. It falls by ${climate.lapse_c_per_km} °C for each kilometre higher.`}
        value={climate.mean_temperature_c}
        min={-12}
        max={32}
        step={0.1}
        format={(value) => `${value.toFixed(1)} °C`}
        change={(value) => set({ key: "temperature_c", value })}
      />
      <Slider
        id="rainfall"
        label="Rainfall"
        hint="Rain and snow over the whole year"
        value={climate.yearly_precipitation_mm}
        min={10}
        max={4500}
        step={10}
        format={(value) => `${count(value)} mm`}
        change={(value) => set({ key: "precipitation_mm", value })}
      />
    </section>
  );
}
