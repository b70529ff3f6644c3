import type { JSX } from "react";

import type { BarkPattern, Foliage, LeafShape, Species } from "../bindings";
import { Check, Section, SelectRow, TextRow } from "../controls/fields";
import { Slider } from "../controls/Slider";
import { AssetControls } from "./AssetControls";
import { changeDraft } from "./editing";
import { ImageControls } from "./ImageControls";
import { type Parameter, Parameters } from "./Parameters";

const SHAPES: Record<LeafShape, string> = {
  oval: "Oval",
  round: "Round",
  lobed: "Lobed, like an oak's",
  triangular: "Triangular",
  lance: "Long and narrow",
  palmate: "Palmate, like a maple's",
  pinnate: "Pinnate, like an ash's",
  needle_spray: "Short needles",
  needle_tuft: "Long needles",
  frond: "Palm fronds",
  fern: "Fern fronds",
  sword: "Stiff rosette",
  blades: "Grass blades",
};
const PATTERNS: Record<BarkPattern, string> = {
  smooth: "Smooth",
  furrowed: "Furrowed",
  plated: "Plated",
  scaly: "Scaly",
  papery: "Papery",
  ringed: "Ringed",
  ribbed: "Ribbed",
};
const FOLIAGE: Parameter<Foliage>[] = [
  ["fullness", "Fullness", "", 0, 100, 0.1, "Leafy twigs for each twig's length of shoot, or the leaves of a rosette"],
  ["droop", "Droop", "%", -1, 1, 0.01, "How far the twigs hang. Below zero they rise."],
  ["levelness", "Levelness", "%", 0, 1, 0.01, "How flat the twigs lie"],
];
const AUTUMN = "#d19a2e";

function optionsOf<Value extends string>(labels: Record<Value, string>): [Value, string][] {
  return Object.entries(labels) as [Value, string][];
}

export function LookControls({ species }: { species: Species }): JSX.Element {
  const { foliage, bark } = species.appearance;
  const setFoliage = (part: Partial<Foliage>): void =>
    changeDraft((draft) => Object.assign(draft.appearance.foliage, part));
  const setBark = (part: Partial<typeof bark>): void =>
    changeDraft((draft) => Object.assign(draft.appearance.bark, part));
  return (
    <>
      <Section title="Leaves">
        <SelectRow
          id="leaf-shape"
          label="Shape"
          hint="The shape of a leaf"
          options={optionsOf(SHAPES)}
          value={foliage.shape}
          change={(shape) => setFoliage({ shape })}
        />
        <TextRow
          id="leaf-colour"
          type="color"
          label="Colour"
          hint="In summer"
          value={foliage.colour}
          change={(colour) => setFoliage({ colour })}
        />
        <Check
          id="deciduous"
          label="Deciduous"
          hint="It sheds its leaves in the cold or the dry season"
          value={Boolean(foliage.autumn_colour)}
          change={(sheds) => setFoliage({ autumn_colour: sheds ? AUTUMN : undefined })}
        />
        {foliage.autumn_colour && (
          <TextRow
            type="color"
            label="Autumn colour"
            hint="Before the leaves fall"
            value={foliage.autumn_colour}
            change={(autumn_colour) => setFoliage({ autumn_colour })}
          />
        )}
        <Slider
          id="spray"
          label="Twig length"
          hint="The length of a leafy twig, or of a frond. The leaves scale with it."
          value={foliage.spray_m}
          min={0.05}
          max={8}
          step={0.01}
          unit="m"
          isCurved
          change={(spray_m) => setFoliage({ spray_m, leaf_m: (foliage.leaf_m * spray_m) / foliage.spray_m })}
        />
        <Slider
          id="leaf"
          label="Leaf length"
          hint="The length of one leaf or needle"
          value={100 * foliage.leaf_m}
          min={1.01 * foliage.spray_m}
          max={99 * foliage.spray_m}
          step={0.1}
          unit="cm"
          isCurved
          change={(leafCm) => setFoliage({ leaf_m: leafCm / 100 })}
        />
        <Parameters species={species} part={(draft) => draft.appearance.foliage} parameters={FOLIAGE} />
        <Check
          label="One rosette on the ground"
          hint="Like a fern or a tussock, with no stem"
          value={foliage.basal}
          change={(basal) => setFoliage({ basal })}
        />
        <ImageControls species={species} part="leaf" />
      </Section>
      <Section title="Bark">
        <SelectRow
          id="bark-pattern"
          label="Pattern"
          hint="The bark of old wood"
          options={optionsOf(PATTERNS)}
          value={bark.pattern}
          change={(pattern) => setBark({ pattern })}
        />
        <TextRow
          type="color"
          label="Old wood"
          hint="The colour of the trunk"
          value={bark.colour}
          change={(colour) => setBark({ colour })}
        />
        <TextRow
          type="color"
          label="Young wood"
          hint="The colour of thin branches"
          value={bark.young_colour}
          change={(young_colour) => setBark({ young_colour })}
        />
        <Parameters
          species={species}
          part={(draft) => draft.appearance.bark}
          parameters={[["young_diameter_m", "Young up to", "m", 0.001, 2, 0.001, "Thinner wood has the young colour"]]}
        />
        <ImageControls species={species} part="bark" />
      </Section>
      <AssetControls species={species} />
    </>
  );
}
