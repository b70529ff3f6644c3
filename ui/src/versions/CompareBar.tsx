import { X } from "lucide-react";
import type { JSX } from "react";

import type { Comparing, ComparisonInfo } from "../bindings";
import { Button, type Choice, Segmented } from "../controls/buttons";
import { VERSIONS } from "../palette";
import { run } from "../state/studio";
import { choose, useWorkspace } from "../state/workspace";

const VIEWS: Choice<Comparing["view"]>[] = [
  ["side_by_side", "Side by side", "A on the left and B on the right, under one camera"],
  ["wipe", "Wipe", "Drag the line between A and B"],
  ["changes", "Changes", "Which plants are new, dead or grown in B"],
  ["map", "Height map", "How much higher or lower the canopy is in B"],
];

export function CompareBar({ comparison: { names } }: { comparison: ComparisonInfo }): JSX.Element {
  const comparing = useWorkspace((workspace) => workspace.comparing);
  const wipe = (share: number): void => choose({ comparing: { view: "wipe", share } });
  return (
    <>
      <Segmented
        id="compare"
        label="How to compare"
        choices={VIEWS}
        value={comparing.view}
        change={(view) => (view === "wipe" ? wipe(0.5) : choose({ comparing: { view } }))}
      />
      {comparing.view === "wipe" && (
        <input
          id="wipe"
          type="range"
          aria-label="Position of the wipe"
          title="Position of the wipe"
          min={0}
          max={1}
          step={0.01}
          value={comparing.share}
          onChange={(event) => wipe(event.target.valueAsNumber)}
        />
      )}
      <span className="spacer" />
      {names.map((name, side) => (
        <span key={side} className="caption">
          <b style={{ color: VERSIONS[side] }}>{side === 0 ? "A" : "B"}</b> {name ?? "Now"}
        </span>
      ))}
      <Button
        id="end-comparison"
        icon={X}
        hint="Go back to the present (Escape)"
        act={() => run({ type: "end_comparison" })}
      >
        Done
      </Button>
    </>
  );
}
