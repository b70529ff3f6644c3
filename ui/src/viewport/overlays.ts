// Keeps Rust's viewport in step with the page: its false colours, its guides, and the picked plant.

import * as backend from "../backend";
import { syncFields, useViewer } from "../site/viewer";
import { newestOnly } from "../state/live";
import { useStudio } from "../state/studio";
import { choose, useWorkspace, workspace } from "../state/workspace";
import { guidesOf } from "../tools/guides";
import { displayWithLegend } from "./display";

function sendingChanges<Value>(send: (value: Value) => Promise<void>): (value: Value) => void {
  const enqueue = newestOnly();
  let last = "";
  return (value) => {
    if (JSON.stringify(value) === last) return;
    last = JSON.stringify(value);
    enqueue(() => send(value));
  };
}

export function syncOverlays(): void {
  const [sendDisplay, sendGuides, refresh] = [
    sendingChanges(backend.display),
    sendingChanges(backend.guides),
    newestOnly(),
  ];
  function sync(): void {
    const { status } = useStudio.getState();
    if (!status) return;
    sendDisplay(displayWithLegend(status, workspace(), useViewer.getState()).display);
    sendGuides(guidesOf(status, workspace()));
  }
  async function refreshPlant(): Promise<void> {
    const id = workspace().plant?.id;
    const plant = id === undefined ? null : await backend.plant(id);
    if (id !== undefined && workspace().plant?.id === id) choose({ plant });
  }
  syncFields();
  useViewer.subscribe(sync);
  useWorkspace.subscribe(sync);
  useStudio.subscribe(({ status }, { status: earlier }) => {
    sync();
    if (status?.world_serial !== earlier?.world_serial) refresh(refreshPlant);
  });
}
