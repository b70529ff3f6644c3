import type { JSX } from "react";

import type { CloseUp } from "../bindings";
import { type Choice, Segmented } from "../controls/buttons";
import { Slider } from "../controls/Slider";
import { figure } from "../format";
import { type Editor, useWorkspace } from "../state/workspace";
import { changeEditor } from "./editing";

const SETTINGS: Choice<boolean>[] = [
  [false, "Alone", "One plant in the open"],
  [true, "In a stand", "Thirty-six plants that compete for light"],
];
const FRAMINGS: Choice<CloseUp | null>[] = [
  [null, "Whole", "The whole plant"],
  ["twig", "Twig", "An outer twig, from close by"],
  ["bark", "Bark", "The trunk at breast height, from close by"],
];
const MAX_AGE_YEARS = 400;

/** Above the preview. */
export function FramingBar({ editor: { draft, closeUp } }: { editor: Editor }): JSX.Element {
  return (
    <>
      <Segmented
        id="framing"
        label="Framing"
        choices={FRAMINGS}
        value={closeUp}
        change={(chosen) => changeEditor({ closeUp: chosen })}
      />
      <span className="caption">{draft.name}, in its ideal climate</span>
    </>
  );
}

export function PreviewBar(): JSX.Element | null {
  const editor = useWorkspace((workspace) => workspace.editor);
  if (!editor) return null;
  const { inStand, ageYears, measures, draft } = editor;
  const oldest = Math.min(Math.floor(draft.lifespan_years), MAX_AGE_YEARS);
  return (
    <>
      <Segmented
        id="preview"
        label="Preview"
        choices={SETTINGS}
        value={inStand}
        change={(chosen) => changeEditor({ inStand: chosen })}
      />
      <Slider
        id="age"
        label="Age"
        hint="The age of the preview"
        value={Math.min(ageYears, oldest)}
        min={1}
        max={oldest}
        step={1}
        unit="years"
        change={(age) => changeEditor({ ageYears: age })}
      />
      <span id="measures" className="caption" title="Of the tallest plant. The trunk is measured at breast height.">
        {measures?.plants === 0 && "It has died by this age"}
        {measures &&
          measures.plants > 0 &&
          `${figure(measures.height_m)} m tall · ${figure(measures.crown_width_m)} m wide · ${figure(100 * measures.trunk_diameter_m)} cm trunk`}
      </span>
    </>
  );
}
