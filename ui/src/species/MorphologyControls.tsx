import { RotateCcw } from "lucide-react";
import type { JSX } from "react";

import * as backend from "../backend";
import type { Morphology, Species } from "../bindings";
import { Button } from "../controls/buttons";
import { Check, Section, SelectRow, TextRow } from "../controls/fields";
import { Slider } from "../controls/Slider";
import { useQuery } from "../state/live";
import { changeDraft } from "./editing";
import { type ChoiceControl, type NumberControl, type PlainControl, completed } from "./morphology";
import { isCurvedTrack } from "./Parameters";

type Control = NumberControl | ChoiceControl | PlainControl;

/** Some values of one part, under a title. */
export interface Group {
  title: string;
  /** Its controls' ids start with this. */
  id: string;
  part: (morphology: Morphology) => Record<string, unknown>;
  controls: Record<string, Control>;
}

interface Props {
  species: Species;
  groups: Group[];
}

/** The controls of the foliage or of the trunk. The first change gives the draft a morphology of its own. */
export function MorphologyControls({ species, groups }: Props): JSX.Element | null {
  const { scientific_name, appearance, physiology, morphology: own } = species;
  const known = useQuery(JSON.stringify([scientific_name, appearance, physiology, own === undefined]), () =>
    Promise.all([backend.morphology(species), backend.morphology({ ...species, morphology: undefined })]),
  );
  if (!known) return null;
  const [whole, builtIn] = known;
  const shown = own ? completed(own, whole) : builtIn;
  const places = groups.flatMap(({ part, controls }) => Object.keys(controls).map((key) => ({ part, key })));
  const change = (write: (morphology: Morphology) => unknown): void =>
    changeDraft((draft) => {
      const morphology = structuredClone(draft.morphology ? completed(draft.morphology, whole) : builtIn);
      write(morphology);
      draft.morphology = JSON.stringify(morphology) === JSON.stringify(builtIn) ? undefined : morphology;
    });
  return (
    <>
      {groups.map(({ title, id, part, controls }, index) => (
        <Section key={id} title={title} isOpen={index === 0}>
          {Object.entries(controls).map(([key, control]) => (
            <ValueControl
              key={key}
              id={`${id}-${key}`}
              control={control}
              value={part(shown)[key]}
              change={(value) => change((morphology) => Object.assign(part(morphology), { [key]: value }))}
            />
          ))}
        </Section>
      ))}
      <div className="buttons padded">
        <Button
          id="reset-morphology"
          icon={RotateCcw}
          hint="Those for its scientific name, or else for its leaf shape and its bark pattern"
          disabled={places.every(({ part, key }) => part(shown)[key] === part(builtIn)[key])}
          act={() =>
            change((morphology) => places.map(({ part, key }) => (part(morphology)[key] = part(builtIn)[key])))
          }
        >
          Back to the built-in values
        </Button>
      </div>
    </>
  );
}

interface ValueProps {
  id: string;
  control: Control;
  value: unknown;
  change: (value: unknown) => void;
}

function ValueControl({ id, control, value, change }: ValueProps): JSX.Element {
  if (Array.isArray(control)) {
    const [label, unit, min, max, step, hint] = control;
    const isCurved = isCurvedTrack(min, max, step);
    return <Slider {...{ id, label, unit, min, max, step, hint, isCurved, change }} value={Number(value)} />;
  }
  const common = { id, label: control.label, hint: control.hint, change };
  if ("options" in control) return <SelectRow {...common} options={Object.entries(control.options)} value={value} />;
  if (typeof value === "boolean") return <Check {...common} value={value} />;
  return <TextRow {...common} type="color" value={String(value)} />;
}
