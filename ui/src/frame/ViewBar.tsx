import type { JSX } from "react";

import { VIEWS, frame } from "../actions/menus";
import { Segmented } from "../controls/buttons";
import { Select } from "../controls/fields";
import { useViewer } from "../site/viewer";
import { FramingBar } from "../species/PreviewBar";
import { useStatus } from "../state/studio";
import { type ColouringName, choose, useWorkspace } from "../state/workspace";
import { maskLabel, maskName } from "../tools/masks";
import { type Legend, displayWithLegend } from "../viewport/display";

const COLOURINGS: [ColouringName, string][] = [
  ["natural", "Natural colours"],
  ["species", "Colour by species"],
  ["age", "Colour by age"],
  ["vigour", "Colour by vigour"],
];

export function ViewBar(): JSX.Element {
  const status = useStatus();
  const [choices, viewer] = [useWorkspace(), useViewer()];
  const { editor, isWalking, colouring, shownMask } = choices;
  if (editor) return <FramingBar editor={editor} />;
  const masks = status.masks
    .filter((mask) => mask.kind !== "road")
    .map((mask): [string, string] => [maskName(mask), maskLabel(mask, status)]);
  return (
    <>
      <Segmented id="view" label="View" choices={VIEWS} value={isWalking ? "ground" : null} change={frame} />
      <span className="spacer" />
      <LegendView legend={displayWithLegend(status, choices, viewer).legend} />
      <Select
        id="colouring"
        label="Colouring"
        hint="How the plants are coloured"
        options={COLOURINGS}
        value={colouring}
        change={(chosen) => choose({ colouring: chosen })}
      />
      <Select
        id="shown-mask"
        label="Mask"
        hint="The mask that is drawn over the landscape"
        options={[["tool", "The tool's mask"], ["none", "No mask"], ...masks]}
        value={shownMask}
        change={(chosen) => choose({ shownMask: chosen })}
      />
    </>
  );
}

function LegendView({ legend }: { legend: Legend | null }): JSX.Element | null {
  if (!legend) return null;
  return (
    <span id="legend" className="legend">
      {"keys" in legend ? (
        legend.keys.map(([label, colour]) => (
          <span key={label}>
            <i className="swatch" style={{ background: colour }} />
            {label}
          </span>
        ))
      ) : (
        <>
          {legend.ends[0]}
          <i className="ramp" style={{ background: `linear-gradient(90deg, ${legend.colours.join()})` }} />
          {legend.ends[1]}
        </>
      )}
    </span>
  );
}
