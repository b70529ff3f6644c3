import { Upload } from "lucide-react";
import type { JSX } from "react";

import places from "../../../presets/places.json";
import type { ClimateInfo } from "../bindings";
import { Button } from "../controls/buttons";
import { Section, SelectRow } from "../controls/fields";
import { Handle } from "../controls/graph";
import { Slider } from "../controls/Slider";
import { count } from "../format";
import { roundTo } from "../numbers";
import { WHITE, speciesColour } from "../palette";
import { SettingControls } from "../settings/SettingControls";
import { useProjectSpecies } from "../species/library";
import { useLive } from "../state/live";
import { drag, set, useStatus } from "../state/studio";
import { THRIVES, adaptation, biomeAt, climateAt, placeOf } from "./biomes";
import { ChangeTimeline } from "./ChangeTimeline";
import { ClimateGraph } from "./ClimateGraph";
import { importClimate } from "./ImportClimate";
import { RangeOutline, Whittaker } from "./Whittaker";
import { Wind } from "./Wind";

type Months = ClimateInfo["temperature_c"];
type Place = (typeof places)[number];

export function ClimatePanel(): JSX.Element {
  const { climate, year, terrain } = useStatus().info;
  const isHere = (place: Place): boolean =>
    place.temperature_c.every(
      (monthC, month) =>
        monthC === climate.temperature_c[month] && place.precipitation_mm[month] === climate.precipitation_mm[month],
    );
  const moveTo = (place: Place | undefined): unknown =>
    place &&
    set(
      { key: "temperature_c", value: place.temperature_c as Months },
      { key: "precipitation_mm", value: place.precipitation_mm as Months },
      { key: "latitude_deg", value: place.latitude_deg },
    );
  return (
    <>
      <Section title="The year">
        <SelectRow<Place | undefined>
          id="place"
          label="Place"
          hint="Takes the monthly means and the latitude of a weather station"
          options={[[undefined, "Choose a place…"], ...places.map((place) => [place, place.name] as const)]}
          value={places.find(isHere)}
          change={moveTo}
        />
        <Button
          id="import-climate"
          icon={Upload}
          hint="From a web page, a spreadsheet, or a weather station's file"
          act={() => importClimate()}
        >
          Paste or import…
        </Button>
        <ClimateGraph climate={climate} />
        <Slider
          id="temperature"
          label="Temperature"
          hint="The yearly mean. It shifts all months alike."
          value={climate.mean_temperature_c}
          min={-15}
          max={32}
          step={0.1}
          unit="°C"
          change={(value, gesture) => drag(gesture, { key: "temperature_c", value })}
        />
        <Slider
          id="rainfall"
          label="Rainfall"
          hint="Rain and snow over the whole year. It scales all months alike."
          value={climate.yearly_precipitation_mm}
          min={10}
          max={4500}
          step={10}
          unit="mm"
          change={(value, gesture) => drag(gesture, { key: "precipitation_mm", value })}
        />
      </Section>
      <Section title="Biome">
        <Biome climate={climate} />
      </Section>
      <Section title="Change over the years">
        <ChangeTimeline changes={climate.climate_change} year={year} />
      </Section>
      <Section title="Wind">
        <Wind climate={climate} />
      </Section>
      <Section title="Latitude and altitude">
        <SettingControls section="location" />
        <p>
          The terrain runs from {count(terrain.min_m)} to {count(terrain.max_m)} m.
        </p>
      </Section>
    </>
  );
}

function Biome({ climate }: { climate: ClimateInfo }): JSX.Element {
  const entries = useProjectSpecies();
  const [[meanC, totalMm], move] = useLive<[number, number]>(
    [climate.mean_temperature_c, climate.yearly_precipitation_mm],
    ([newC, newMm], gesture) =>
      drag(
        gesture,
        { key: "temperature_c", value: roundTo(newC, 0.1) },
        { key: "precipitation_mm", value: Math.round(newMm) },
      ),
  );
  const suited = entries.map(({ species }, index) => ({
    species,
    colour: speciesColour(index),
    fit: adaptation(species.climate, meanC, totalMm),
  }));
  const thriving = suited.filter(({ fit }) => fit >= THRIVES).sort((a, b) => b.fit - a.fit);
  return (
    <>
      <Whittaker>
        {suited.map(({ species, colour, fit }) => (
          <RangeOutline
            key={species.id}
            range={species.climate}
            colour={colour}
            opacity={fit >= THRIVES ? 0.95 : 0.3}
          />
        ))}
        <Handle
          id="climate-point"
          at={placeOf(meanC, totalMm)}
          radius={5}
          colour={WHITE}
          label="The project's climate"
          reading={`${meanC.toFixed(1)} °C, ${count(totalMm)} mm`}
          move={(to) => move(climateAt(to))}
        />
      </Whittaker>
      <p id="thriving">
        <strong>{biomeAt(meanC, totalMm) ?? "Outside the usual biomes"}. </strong>
        {thriving.length === 0
          ? "None of the project's species would thrive. The library can show those that would."
          : "These would thrive:"}
      </p>
      <div className="chips">
        {thriving.map(({ species, colour, fit }) => (
          <span key={species.id} title={`The climate suits it to ${count(100 * fit)}%`}>
            <i className="swatch" style={{ background: colour }} />
            {species.name}
          </span>
        ))}
      </div>
    </>
  );
}
