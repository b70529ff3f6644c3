import type { JSX } from "react";

import { Button } from "../controls/buttons";
import { count, reading } from "../format";
import { useViewer } from "../site/viewer";
import { type Job, run, useStudio } from "../state/studio";
import { useWorkspace } from "../state/workspace";
import { toolNamed } from "../tools/tools";

export function StatusBar(): JSX.Element {
  const { status, display, jobs } = useStudio();
  const goal = status?.goal;
  const growing = goal && {
    label: `Growing to year ${goal[1]}`,
    shareDone: (status.info.year - goal[0]) / (goal[1] - goal[0]),
    cancel: () => void run({ type: "pause" }),
  };
  const job = jobs[0] ?? growing;
  const pace = status && status.step_s > 0 ? `${count(1000 * status.step_s)} ms a year (${status.backend})` : "";
  return (
    <footer>
      {job ? (
        <Progress job={job} />
      ) : status ? (
        <PointerHint isComparing={status.comparison !== null} />
      ) : (
        <span className="busy">Starting…</span>
      )}
      <FieldValues />
      <Position />
      {status && (
        <span title={`${count(status.info.modules)} branch modules. ${pace}`}>
          <output id="plants">{count(status.info.plants)}</output> plants
        </span>
      )}
      <span id="display" title={display}>
        {display}
      </span>
    </footer>
  );
}

function Progress({ job: { label, shareDone, cancel } }: { job: Job }): JSX.Element {
  return (
    <span id="job" className="busy" role="status">
      {label}…
      <progress value={shareDone ?? undefined} />
      <Button id="cancel-job" hint="Stop this (Escape)" act={cancel}>
        Cancel
      </Button>
    </span>
  );
}

function PointerHint({ isComparing }: { isComparing: boolean }): JSX.Element {
  const help = useWorkspace(({ isWalking, editor, tool }) => {
    if (editor) return "Drag to orbit · Wheel to zoom";
    if (isWalking) return "Drag to look · W A S D to walk · Shift to run";
    return isComparing ? "Drag to orbit · Drag an end of the transect to move it" : toolNamed(tool).help;
  });
  return <span>{help}</span>;
}

function FieldValues(): JSX.Element | null {
  const { layers, values } = useViewer();
  const texts = layers.flatMap(({ field }, index) =>
    typeof values[index] === "number" ? [`${field.label}: ${reading(values[index])} ${field.unit}`] : [],
  );
  return texts.length > 0 ? <output id="field-values">{texts.join(" · ")}</output> : null;
}

function Position(): JSX.Element | null {
  const hover = useWorkspace((workspace) => workspace.hover);
  if (!hover?.on_terrain) return null;
  const [x, y, z] = hover.point_m;
  return (
    <span id="position">
      {x.toFixed(0)} m E, {y.toFixed(0)} m N, {z.toFixed(0)} m high
    </span>
  );
}
