import { type JSX, useState } from "react";

import type { ComparisonInfo, Mask, SpeciesInfo } from "../bindings";
import { type Choice, Segmented } from "../controls/buttons";
import { NumberBox, Row, Section } from "../controls/fields";
import { count, figure, signed } from "../format";
import { replaced, sum } from "../numbers";
import { FATES } from "../palette";
import { choose, useWorkspace } from "../state/workspace";
import { maskLabel } from "../tools/masks";

type Measure = keyof Pick<SpeciesInfo, "plants" | "mean_height_m" | "max_height_m" | "wood_m3">;

const MEASURES: Choice<Measure>[] = [
  ["plants", "Plants", "Living plants"],
  ["mean_height_m", "Height", "The mean height, in metres"],
  ["max_height_m", "Tallest", "The height of the tallest, in metres"],
  ["wood_m3", "Wood", "In cubic metres"],
];
/** A setting's label and unit. */
const SETTINGS: Record<string, [string, string]> = {
  temperature_c: ["Temperature", "°C"],
  precipitation_mm: ["Rainfall", "mm"],
  climate_change: ["Change over the years", ""],
  latitude_deg: ["Latitude", "°"],
  reference_elevation_m: ["Graph holds at", "m"],
  lapse_c_per_km: ["Cooling uphill", "°C/km"],
  wind_m_per_s: ["Wind speed", "m/s"],
  wind_from_deg: ["Wind from", "°"],
  environment: ["Plants answer to", ""],
  soil: ["Soil", ""],
  water_cycle: ["Water cycle", ""],
  microclimate: ["Plants change their site", ""],
  stand_model: ["Plants live outside the region", ""],
  style: ["Canopy style", ""],
  density: ["Populated density", ""],
  target_share: ["Shares of the canopy", ""],
  live_update: ["Populate as I paint", ""],
  species: ["Species", ""],
  region: ["Detail region", ""],
  seed: ["Random seed", ""],
  seed_rain_per_ha: ["Seed rain", "/ha"],
  rain_weight: ["Seed rain by species", ""],
  reproduction: ["Plants seed themselves", ""],
  day_of_year: ["Day of the year", ""],
  hour: ["Time of day", "h"],
  air_temperature_c: ["Sky's temperature", "°C"],
  humidity: ["Sky's humidity", ""],
  mixed_layer_m: ["Air stirred up to", "m"],
  humidity_aloft: ["Humidity aloft", ""],
  air_lapse_c_per_km: ["Cooling aloft", "°C/km"],
  inversion_m: ["Inversion", "m"],
  ground_heat_w_per_m2: ["Ground's heat", "W/m²"],
  air_wind_m_per_s: ["Sky's wind", "m/s"],
  weather_cells: ["Sky's cells a side", ""],
  weather_scale: ["Weather's scale", "×"],
  snapshot_every_years: ["Snapshots every", "years"],
};

/** A setting's value in a few characters, or null if it has no such form. */
function brief(key: string, value: unknown): string | null {
  const months = Array.isArray(value) ? (value as number[]) : [];
  if (key === "temperature_c") return (sum(months) / 12).toFixed(1);
  if (key === "precipitation_mm") return count(sum(months));
  if (key === "species") return count(months.length);
  if (typeof value === "boolean") return value ? "on" : "off";
  return typeof value === "number" ? value.toLocaleString("en") : typeof value === "string" ? value : null;
}

export function Differences({ comparison }: { comparison: ComparisonInfo }): JSX.Element {
  const { diff } = comparison;
  const fates = [
    ["New in B", diff.new, FATES.new],
    ["Dead in B", diff.dead, FATES.dead],
    ["Taller in B", diff.grown, FATES.grown],
  ] as const;
  return (
    <>
      <Section title="Plants">
        <div id="fates" className="tallies">
          {fates.map(([label, plants, colour]) => (
            <span key={label} className="two-lines">
              <strong style={{ color: colour }}>{count(plants)}</strong>
              <span className="quiet">{label}</span>
            </span>
          ))}
        </div>
        <BySpecies comparison={comparison} />
      </Section>
      <Section title="What differs">
        <Settings comparison={comparison} />
      </Section>
      <Section title="Transect" isOpen={false}>
        <TransectEnds terrain={comparison.infos[1].terrain} />
      </Section>
    </>
  );
}

function BySpecies({ comparison: { infos } }: { comparison: ComparisonInfo }): JSX.Element {
  const [measure, setMeasure] = useState<Measure>("plants");
  const names = new Map(infos.flatMap((info) => info.species.map(({ id, name }) => [id, name] as const)));
  const valueOf = (side: 0 | 1, id: string): number => infos[side].species.find((own) => own.id === id)?.[measure] ?? 0;
  return (
    <>
      <Segmented id="measure" label="Measure" choices={MEASURES} value={measure} change={setMeasure} />
      <table id="by-species">
        <thead>
          <tr>
            <td>{{ plants: "", mean_height_m: "m", max_height_m: "m", wood_m3: "m³" }[measure]}</td>
            <th>A</th>
            <th>B</th>
            <th>Change</th>
          </tr>
        </thead>
        <tbody>
          {[...names].map(([id, name]) => (
            <tr key={id}>
              <th title={name}>{name}</th>
              <td>{figure(valueOf(0, id))}</td>
              <td>{figure(valueOf(1, id))}</td>
              <td>{signed(valueOf(1, id) - valueOf(0, id))}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}

function Settings({ comparison: { diff, infos } }: { comparison: ComparisonInfo }): JSX.Element {
  const info = { ...infos[1], species: [...infos[1].species, ...infos[0].species] };
  const settings = Object.entries(diff.settings).map(([key, pair]): [string, string] => {
    const [[label, unit], [before, after]] = [
      SETTINGS[key] ?? [key.replaceAll("_", " "), ""],
      pair.map((value) => brief(key, value)),
    ];
    return [label, before === after ? "differs" : `${before ?? ""} → ${after ?? ""} ${unit}`];
  });
  const masks = [
    ...diff.fields.map((kind) => ({ kind }) as Mask),
    ...diff.shares.map((species): Mask => ({ kind: "share", species })),
  ];
  const rows: [string, string][] = [
    ...(diff.year[0] === diff.year[1] ? [] : [["Year", `${diff.year[0]} → ${diff.year[1]}`] as [string, string]]),
    ...settings,
    ...masks.map((mask): [string, string] => [maskLabel(mask, { info }), "painted"]),
    ...diff.edited_species.map((id): [string, string] => [
      info.species.find((own) => own.id === id)?.name ?? id,
      "edited",
    ]),
    ...(diff.sky ? [["Clouds", "differ"] as [string, string]] : []),
    ...(diff.obstacles ? [["Obstacles", "differ"] as [string, string]] : []),
  ];
  if (rows.length === 0) return <p>They have the same year, settings, masks and species.</p>;
  return (
    <dl id="settings-diff">
      {rows.flatMap(([label, change], index) => [
        <dt key={2 * index}>{label}</dt>,
        <dd key={2 * index + 1}>{change}</dd>,
      ])}
    </dl>
  );
}

function TransectEnds({ terrain }: { terrain: ComparisonInfo["infos"][0]["terrain"] }): JSX.Element {
  const endsM = useWorkspace((workspace) => workspace.transectM);
  return (
    <>
      {endsM.map(([x, y], end) => (
        <Row
          key={end}
          label={end === 0 ? "From" : "To"}
          hint="An end of the line that the chart follows. It can be dragged too."
        >
          <NumberBox
            label="East"
            hint="From the western edge"
            value={x}
            min={0}
            max={terrain.width_m}
            step={1}
            unit="m E"
            change={(east) => choose({ transectM: replaced(endsM, end, [east, y]) })}
          />
          <NumberBox
            label="North"
            hint="From the southern edge"
            value={y}
            min={0}
            max={terrain.depth_m}
            step={1}
            unit="m N"
            change={(north) => choose({ transectM: replaced(endsM, end, [x, north]) })}
          />
        </Row>
      ))}
    </>
  );
}
