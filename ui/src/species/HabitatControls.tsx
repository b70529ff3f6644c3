import { type JSX, useState } from "react";

import type { ClimateRange, Species } from "../bindings";
import { adaptation, climateAt, edgeOf, placeOf } from "../climate/biomes";
import { RangeOutline, Whittaker } from "../climate/Whittaker";
import { Button } from "../controls/buttons";
import { Section, SelectRow } from "../controls/fields";
import { Handle } from "../controls/graph";
import { count, figure } from "../format";
import { ACCENT, WARM, WET } from "../palette";
import { useStatus } from "../state/studio";
import { changeDraft } from "./editing";
import { INDICATORS, type IndicatorValues, applyIndicators } from "./ellenberg";
import { type Parameter, Parameters } from "./Parameters";
import { DEFAULT_SITE, centredOn, rainWidthTo, temperatureWidthTo } from "./traits";

const CLIMATE: Parameter<ClimateRange>[] = [
  ["temperature_c", "Temperature", "°C", -16, 32, 0.1, "The yearly mean temperature that suits it best"],
  ["temperature_width_c", "Tolerance", "°C", 0.5, 30, 0.1, "This far from the ideal it is 61% suited"],
  ["precipitation_mm", "Rainfall", "mm", 10, 4600, 10, "The yearly rain that suits it best"],
  [
    "precipitation_width_mm",
    "Tolerance",
    "mm",
    10,
    5000,
    10,
    "How far the rainfall may be from the ideal. Drought is the harder limit.",
  ],
];

export function HabitatControls({ species }: { species: Species }): JSX.Element {
  const { mean_temperature_c: hereC, yearly_precipitation_mm: hereMm } = useStatus().info.climate;
  const range = species.climate;
  const change = (part: Partial<ClimateRange>): void => changeDraft((draft) => Object.assign(draft.climate, part));
  const [hereX, hereY] = placeOf(hereC, hereMm);

  return (
    <>
      <Section title="Climate">
        <Whittaker>
          <RangeOutline range={range} colour={ACCENT} opacity={1} isFilled />
          <path className="arrow" d={`M${hereX - 4} ${hereY - 4}l8 8m0 -8l-8 8`} />
          <Handle
            id="range-warmth"
            at={edgeOf(range, range.temperature_c > 20 ? Math.PI : 0)}
            colour={WARM}
            label="Its tolerance of heat and cold"
            reading={`± ${figure(range.temperature_width_c)} °C`}
            move={(to) => change({ temperature_width_c: temperatureWidthTo(range, climateAt(to)[0]) })}
          />
          <Handle
            id="range-rain"
            at={edgeOf(range, -Math.PI / 2)}
            colour={WET}
            label="Its tolerance of drought and rain"
            reading={`± ${count(range.precipitation_width_mm)} mm`}
            move={(to) => change({ precipitation_width_mm: rainWidthTo(range, climateAt(to)[1]) })}
          />
          <Handle
            id="range-middle"
            at={placeOf(range.temperature_c, range.precipitation_mm)}
            radius={5}
            colour={ACCENT}
            label="Its ideal climate"
            reading={`${range.temperature_c.toFixed(1)} °C, ${count(range.precipitation_mm)} mm`}
            move={(to) => change(centredOn(range, ...climateAt(to)))}
          />
        </Whittaker>
        <p>
          It thrives within the ellipse. The project, at the cross, suits it to{" "}
          {count(100 * adaptation(range, hereC, hereMm))}%.
        </p>
        <Parameters species={species} part={(draft) => draft.climate} parameters={CLIMATE} />
      </Section>
      <Section title="Site">
        <Parameters
          species={{ ...species, site: { ...DEFAULT_SITE, ...species.site } }}
          part={(draft) => (draft.site ??= { ...DEFAULT_SITE })}
          parameters={[
            ["soil_demand", "Needs good soil", "%", 0, 1, 0.01, "How much it suffers where the soil is painted poor"],
            [
              "wet_tolerance",
              "Wet tolerance",
              "%",
              0,
              1,
              0.01,
              "How well it lives on the waterlogged bank of a stream or a lake",
            ],
          ]}
        />
      </Section>
      <Section title="Ellenberg values" isOpen={false}>
        <Ellenberg />
      </Section>
    </>
  );
}

function Ellenberg(): JSX.Element {
  const [values, setValues] = useState<IndicatorValues>({});
  return (
    <>
      <p>Floras list these indicator values for most European plants.</p>
      {INDICATORS.map(({ letter, label, hint, steps }) => (
        <SelectRow<number | undefined>
          key={letter}
          id={`ellenberg-${letter}`}
          label={`${letter}: ${label}`}
          hint={hint}
          options={[
            [undefined, "Leave as it is"],
            ...steps.map((text, index) => [index + 1, text ? `${index + 1}: ${text}` : String(index + 1)] as const),
          ]}
          value={values[letter]}
          change={(value) => setValues({ ...values, [letter]: value })}
        />
      ))}
      <Button
        id="fill-in"
        hint="Sets the shade tolerance, the climate and the site from them"
        disabled={!Object.values(values).some(Boolean)}
        act={() => changeDraft((draft) => applyIndicators(draft, values))}
      >
        Fill in the preferences
      </Button>
    </>
  );
}
