import type { JSX } from "react";

import type { Status } from "../bindings";
import { fileName } from "../format";
import type { Files } from "../useFiles";

export function FileBar({ files, status }: { files: Files; status: Status | null }): JSX.Element {
  const actions: [string, string, string, () => unknown][] = [
    ["new", "New…", "Start from a preset (Ctrl+N)", files.chooseNew],
    ["open", "Open…", "Open a project (Ctrl+O)", files.chooseProject],
    ["save", "Save", "Save the project (Ctrl+S)", files.save],
    ["save-as", "Save as…", "Save under another name (Ctrl+Shift+S)", files.saveAs],
    ["import", "Import terrain…", "GeoTIFF, ESRI ASCII or 16-bit PNG (Ctrl+I)", files.chooseTerrain],
  ];
  return (
    <header>
      <h1>Ecotone</h1>
      {actions.map(([id, label, hint, action]) => (
        <button key={id} id={id} className="flat" title={hint} disabled={!status} onClick={() => void action()}>
          {label}
        </button>
      ))}
      <span id="document" title={status?.path ?? undefined}>
        {status?.path ? fileName(status.path) : "Untitled"}
        {status?.unsaved && <em> · unsaved</em>}
      </span>
    </header>
  );
}
