import type { JSX } from "react";

import { IconButton } from "../controls/buttons";
import { useStudio } from "../state/studio";
import { useWorkspace } from "../state/workspace";
import { TOOLS, takeTool } from "./tools";

const STARTS_GROUP = ["blocked", "plant", "road"];

export function ToolStrip(): JSX.Element {
  const tool = useWorkspace((workspace) => workspace.tool);
  const isEditing = useWorkspace((workspace) => workspace.editor !== null);
  const isAway = useStudio(({ status }) => status === null || status.comparison !== null) || isEditing;
  return (
    <nav aria-label="Tools">
      {TOOLS.map(({ name, label, key, icon, about }) => (
        <IconButton
          key={name}
          id={`tool-${name}`}
          className={STARTS_GROUP.includes(name) ? "flat apart" : "flat"}
          icon={icon}
          label={label}
          hint={`${label} (${key})\n${about}`}
          pressed={name === tool && !isAway}
          disabled={isAway}
          act={() => takeTool(name)}
        />
      ))}
    </nav>
  );
}
