import type { JSX } from "react";

import type { Environment, WaterCycle } from "../bindings";
import { type Choice, Segmented } from "../controls/buttons";
import { Check, Row, Section, SelectRow } from "../controls/fields";
import { set, useStatus } from "../state/studio";
import { FieldViewer } from "./FieldViewer";
import { SOILS } from "./soils";

const ENVIRONMENTS: Choice<Environment>[] = [
  ["climate", "Climate", "The climate graph and the altitude alone"],
  ["site", "Site", "Also sun, wind, water and soil, with streams and lakes"],
  [
    "ecoclimate",
    "Ecoclimate",
    "Also the weather: rain to windward, a warm lee, and the rain that the plants' own vapour makes",
  ],
];
const CYCLES: Choice<WaterCycle>[] = [
  ["quick", "Quick", "Estimated from the months' means"],
  ["daily", "Daily", "Run through the days of each year, under that year's plants. Growing is much slower."],
];

export function SitePanel(): JSX.Element {
  const { environment, soil, water_cycle, microclimate } = useStatus().info;
  return (
    <>
      <Section title="Ground and water">
        <Row label="Plants answer to" hint="What decides where each species can live">
          <Segmented
            id="environment"
            label="What plants answer to"
            choices={ENVIRONMENTS}
            value={environment}
            change={(value) => set({ key: "environment", value })}
          />
        </Row>
        <SelectRow
          id="soil"
          label="Soil"
          hint="Wherever no other type is painted"
          options={SOILS.map(({ type, label, about }) => [type, `${label}: ${about}`] as const)}
          value={soil}
          change={(value) => set({ key: "soil", value })}
        />
        <Row label="Water cycle" hint="How streams, lakes and soil water are worked out">
          <Segmented
            id="water-cycle"
            label="Water cycle"
            choices={CYCLES}
            value={water_cycle}
            change={(value) => set({ key: "water_cycle", value })}
          />
        </Row>
        <Check
          id="microclimate"
          label="Plants change their site"
          hint="They open the soil to the rain, and cool and moisten the air in their shade"
          value={microclimate}
          change={(value) => set({ key: "microclimate", value })}
        />
      </Section>
      <FieldViewer />
    </>
  );
}
