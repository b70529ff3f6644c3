import { type JSX, useState } from "react";

import * as backend from "../backend";
import { Check, NumberRow } from "../controls/fields";
import { ConfirmOrCancel, Modal } from "../controls/Modal";
import { ask } from "../state/dialogs";
import { writeFile } from "./writing";

interface Plan {
  width: number;
  height: number;
  samples: number;
  isLapse: boolean;
  years: number;
  frames: number;
}

/** The last choices, which the next picture starts from. */
let last: Plan = { width: 1920, height: 1080, samples: 8, isLapse: false, years: 50, frames: 151 };

export async function exportPicture(): Promise<void> {
  const plan = await ask<Plan | null>((answer) => <PictureDialog answer={answer} />);
  if (!plan) return;
  const { width, height, samples, isLapse, years, frames } = (last = plan);
  await writeFile(isLapse ? "frame" : "picture", { name: "Pictures", extensions: ["png", "jpg"] }, (path) =>
    backend.exportPicture(path, [width, height], samples, isLapse ? { years, frames } : null),
  );
}

function PictureDialog({ answer }: { answer: (plan: Plan | null) => void }): JSX.Element {
  const [plan, setPlan] = useState(last);
  const figure = (
    key: Exclude<keyof Plan, "isLapse">,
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
