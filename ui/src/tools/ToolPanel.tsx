import type { JSX } from "react";

import { Section } from "../controls/fields";
import { useWorkspace } from "../state/workspace";
import { BrushOptions } from "./BrushOptions";
import { ObstacleOptions, RegionOptions, RoadOptions } from "./PlacementOptions";
import { PlantCard } from "./PlantCard";
import { isBrush, toolNamed } from "./tools";

const OPTIONS = { select: PlantCard, road: RoadOptions, region: RegionOptions, obstacle: ObstacleOptions };

export function ToolPanel(): JSX.Element {
  const tool = useWorkspace((workspace) => workspace.tool);
  if (isBrush(tool)) return <BrushOptions key={tool} name={tool} />;
  const [{ label, about }, Options] = [toolNamed(tool), OPTIONS[tool]];
  return (
    <Section key={tool} title={label}>
      <p>{about}</p>
      <Options />
    </Section>
  );
}
