import { type JSX, useState } from "react";

import * as backend from "../backend";
import { Check, NumberRow, SelectRow } from "../controls/fields";
import { ConfirmOrCancel, Modal } from "../controls/Modal";
import { ask } from "../state/dialogs";
import { writeFile } from "./writing";

const FORMATS = {
  display: { label: "PNG or JPEG, 8 bits", bits: 8, extensions: ["png", "jpg"] },
  deep: { label: "PNG, 16 bits", bits: 16, extensions: ["png"] },
  half: { label: "Linear EXR, 16 bits", bits: 16, extensions: ["exr"] },
  float: { label: "Linear EXR, 32 bits", bits: 32, extensions: ["exr"] },
};
type FormatName = keyof typeof FORMATS;

interface Plan {
  format: FormatName;
  hasPasses: boolean;
  width: number;
  height: number;
  samples: number;
  isLapse: boolean;
  years: number;
  frames: number;
}

/** The last choices, which the next picture starts from. */
let last: Plan = {
  format: "display",
  hasPasses: false,
  width: 1920,
  height: 1080,
  samples: 8,
  isLapse: false,
  years: 50,
  frames: 151,
};

export async function exportPicture(): Promise<void> {
  const plan = await ask<Plan | null>((answer) => <PictureDialog answer={answer} />);
  if (!plan) return;
  const { format, hasPasses, width, height, samples, isLapse, years, frames } = (last = plan);
  const { bits, extensions } = FORMATS[format];
  await writeFile(isLapse ? "frame" : "picture", { name: "Pictures", extensions }, (path) =>
    backend.exportPicture(path, [width, height], samples, bits, hasPasses, isLapse ? { years, frames } : null),
  );
}

function PictureDialog({ answer }: { answer: (plan: Plan | null) => void }): JSX.Element {
  const [plan, setPlan] = useState(last);
  const figure = (
    key: Exclude<keyof Plan, "format" | "hasPasses" | "isLapse">,
    label: string,
    hint: string,
    min: number,
    max: number,
    unit: string,
  ): JSX.Element => (
    <NumberRow
      id={`picture-${key}`}
      {...{ label, hint, min, max, unit }}
      step={1}
      value={plan[key]}
      change={(value) => setPlan((now) => ({ ...now, [key]: value }))}
    />
  );
  return (
    <Modal title="Export a picture" cancel={() => answer(null)}>
      <div className="stack">
        <p>From where the camera stands, in natural colours and at the finest quality.</p>
        {figure("width", "Width", "A large picture is drawn in parts", 16, 65_535, "px")}
        {figure("height", "Height", "A large picture is drawn in parts", 16, 65_535, "px")}
        {figure("samples", "Samples", "More give smoother leaves and clouds, and take longer", 1, 32, "")}
        <SelectRow
          id="picture-format"
          label="Format"
          hint="An EXR holds the light itself, for grading and compositing"
          options={Object.entries(FORMATS).map(([name, { label }]) => [name as FormatName, label] as const)}
          value={plan.format}
          change={(format) => setPlan({ ...plan, format })}
        />
        {FORMATS[plan.format].extensions.includes("exr") ? (
          <p>The file also holds depth, normals and species.</p>
        ) : (
          <Check
            id="passes"
            label="Depth, normals and species, beside it"
            hint="A PNG for each, and a key to the species' colours"
            value={plan.hasPasses}
            change={(hasPasses) => setPlan({ ...plan, hasPasses })}
          />
        )}
        <Check
          id="lapse"
          label="A time-lapse, as numbered frames"
          hint="A copy of the landscape grows. The project stays as it is."
          value={plan.isLapse}
          change={(isLapse) => setPlan({ ...plan, isLapse })}
        />
        {plan.isLapse && figure("years", "Grow for", "From the present year", 1, 10_000, "years")}
        {plan.isLapse &&
          figure("frames", "Frames", "With more than one a year, the plants grow smoothly", 2, 9_999, "")}
        <ConfirmOrCancel
          confirm={{ label: "Export…", hint: "Choose where to write it", act: () => answer(plan) }}
          cancel={{ label: "Cancel", hint: "Nothing is written", act: () => answer(null) }}
        />
      </div>
    </Modal>
  );
}
