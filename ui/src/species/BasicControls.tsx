import type { JSX } from "react";

import type { Seeding, Species } from "../bindings";
import { Section, TextRow } from "../controls/fields";
import { Slider } from "../controls/Slider";
import { changeDraft } from "./editing";
import { type Parameter, Parameters } from "./Parameters";
import { resize, widen } from "./traits";

const LIFE: Parameter<Species>[] = [
  [
    "shade_tolerance",
    "Shade tolerance",
    "%",
    0,
    0.98,
    0.01,
    "A pioneer has little, and needs open ground. A tolerant species waits under the canopy.",
  ],
  ["growth_m_per_year", "Growth", "m/yr", 0.001, 3, 0.001, "How much a young shoot grows in a year, in full light"],
  ["lifespan_years", "Lifespan", "years", 2, 3000, 1, "The age at which it starts to decline"],
];
const SEEDING: Parameter<Seeding>[] = [
  [
    "flowering_age_years",
    "Flowers from",
    "years",
    1,
    200,
    1,
    "When a vigorous plant first bears seed, and takes its mature shape",
  ],
  ["seeds_per_year", "Seedlings", "/yr", 0, 30, 0.01, "The viable seeds of a well-grown plant"],
  ["radius_m", "Seeds travel", "m", 0.1, 200, 0.1, "The typical distance at which they land"],
];

export function BasicControls({ species }: { species: Species }): JSX.Element {
  return (
    <>
      <Section title="Name">
        <TextRow
          id="name"
          label="Name"
          hint="As the panels show it"
          value={species.name}
          change={(name) => changeDraft((draft) => (draft.name = name))}
        />
        <TextRow
          id="scientific-name"
          label="Scientific name"
          hint="It can be searched for"
          value={species.scientific_name}
          change={(name) => changeDraft((draft) => (draft.scientific_name = name))}
        />
      </Section>
      <Section title="Shape">
        <Slider
          id="height"
          label="Height"
          hint="What an old plant reaches in its ideal climate. Its branches and its growth scale with it."
          value={species.height_m}
          min={0.1}
          max={100}
          step={0.1}
          unit="m"
          isCurved
          change={(heightM) => changeDraft((draft) => resize(draft, heightM))}
        />
        <Slider
          id="crown-width"
          label="Crown width"
          hint="How far the branches reach. The width in metres is shown under the preview."
          value={species.form.mature.crown_width}
          min={0.2}
          max={5}
          step={0.01}
          unit="%"
          change={(width) => changeDraft((draft) => widen(draft, width))}
        />
        <Parameters
          species={species}
          part={(draft) => draft.form}
          parameters={[
            [
              "clear_share",
              "Bare trunk",
              "%",
              0,
              0.95,
              0.01,
              "The share of its height up to which a mature plant drops its branches",
            ],
          ]}
        />
      </Section>
      <Section title="Life">
        <Parameters species={species} part={(draft) => draft} parameters={LIFE} />
      </Section>
      <Section title="Seeds">
        <Parameters species={species} part={(draft) => draft.seeding} parameters={SEEDING} />
      </Section>
    </>
  );
}
