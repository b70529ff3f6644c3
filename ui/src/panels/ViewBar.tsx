import type { JSX } from "react";

import type { NamedView } from "../bindings";

const VIEWS: [NamedView, string, string][] = [
  ["overview", "Overview", "The detail region from above (1)"],
  ["top", "Top", "The detail region as a map (2)"],
  ["terrain", "Terrain", "The whole terrain (3)"],
  ["ground", "Walk", "Stand on the ground, and walk with W, A, S and D (4)"],
];

export function ViewBar({ walking, frame }: { walking: boolean; frame: (view: NamedView) => void }): JSX.Element {
  return (
    <div className="group" role="group" aria-label="View">
      {VIEWS.map(([view, label, hint]) => (
        <button key={view} id={`view-${view}`} title={hint} aria-pressed={view === "ground" ? walking : undefined} onClick={() => frame(view)}>
          {label}
        </button>
      ))}
    </div>
  );
}
