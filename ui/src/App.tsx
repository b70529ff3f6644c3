import { type JSX, useState } from "react";

import * as backend from "./backend";
import type { NamedView } from "./bindings";
import { ImportDialog } from "./dialogs/ImportDialog";
import { NewDialog } from "./dialogs/NewDialog";
import { UnsavedDialog } from "./dialogs/UnsavedDialog";
import { ClimatePanel } from "./panels/ClimatePanel";
import { FileBar } from "./panels/FileBar";
import { LightPanel } from "./panels/LightPanel";
import { Notices } from "./panels/Notices";
import { SpeciesPanel } from "./panels/SpeciesPanel";
import { StatusBar } from "./panels/StatusBar";
import { Transport } from "./panels/Transport";
import { ViewBar } from "./panels/ViewBar";
import { useFiles } from "./useFiles";
import { useShortcuts } from "./useShortcuts";
import { useStudio } from "./useStudio";
import { Viewport } from "./viewport/Viewport";

export function App(): JSX.Element {
  const studio = useStudio();
  const files = useFiles(studio);
  const [walking, setWalking] = useState(false);
  const { status, run } = studio;
  const { dialog } = files;

  function frame(view: NamedView): void {
    setWalking(view === "ground");
    backend.gesture({ type: "frame", view });
  }

  useShortcuts({
    " ": () => run({ type: status?.playing ? "pause" : "play" }),
    ".": () => run({ type: "step" }),
    "1": () => frame("overview"),
    "2": () => frame("top"),
    "3": () => frame("terrain"),
    "4": () => frame("ground"),
    "ctrl+n": files.chooseNew,
    "ctrl+o": files.chooseProject,
    "ctrl+i": files.chooseTerrain,
    "ctrl+s": files.save,
    "ctrl+shift+s": files.saveAs,
  });

  return (
    <div className="app">
      <FileBar files={files} status={status} />
      <Viewport walking={walking} />
      <aside>
        {status && (
          <>
            <ClimatePanel climate={status.info.climate} set={studio.set} />
            <LightPanel info={status.info} set={studio.set} />
            <SpeciesPanel species={status.info.species} />
          </>
        )}
      </aside>
      <footer>
        {status && <Transport status={status} run={run} />}
        <ViewBar walking={walking} frame={frame} />
      </footer>
      <StatusBar studio={studio} walking={walking} />
      <Notices notices={studio.notices} dismiss={studio.dismiss} />
      {dialog?.kind === "new" && <NewDialog files={files} />}
      {dialog?.kind === "import" && <ImportDialog path={dialog.path} files={files} />}
      {dialog?.kind === "unsaved" && <UnsavedDialog path={status?.path ?? null} answer={dialog.answer} />}
    </div>
  );
}
