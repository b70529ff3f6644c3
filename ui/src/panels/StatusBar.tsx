import type { JSX } from "react";

import { count } from "../format";
import type { Studio } from "../useStudio";

export function StatusBar({ studio: { status, display, busy }, walking }: { studio: Studio; walking: boolean }): JSX.Element {
  const doing = status ? busy : "Starting";
  const help = walking ? "Drag to look · W A S D to walk · Shift to run" : "Drag to orbit · Right-drag to pan · Wheel to zoom";
  return (
    <div className="status">
      <span role="status" className={doing ? "busy" : undefined}>
        {doing ? `${doing}…` : help}
      </span>
      {status && (
        <span>
          <output id="plants">{count(status.info.plants)}</output> plants · {count(status.info.modules)} modules
          {status.step_s > 0 && ` · ${count(1000 * status.step_s)} ms a year (${status.backend})`}
        </span>
      )}
      <span id="display" title={display}>
        {display}
      </span>
    </div>
  );
}
