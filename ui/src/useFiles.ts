// New, open, save, import and quit, none of which discards work without asking.

import { getCurrentWindow } from "@tauri-apps/api/window";
import { open, save } from "@tauri-apps/plugin-dialog";
import { useEffect, useEffectEvent, useState } from "react";

import type { Command } from "./bindings";
import type { Studio } from "./useStudio";

export type Answer = "save" | "discard" | "cancel";

export type Dialog =
  | { kind: "new" }
  | { kind: "import"; path: string }
  | { kind: "unsaved"; answer: (answer: Answer) => void };

export interface Files {
  dialog: Dialog | null;
  closeDialog: () => void;
  chooseNew: () => void;
  chooseProject: () => Promise<void>;
  chooseTerrain: () => Promise<void>;
  save: () => Promise<boolean>;
  saveAs: () => Promise<boolean>;
  /** Runs a command that replaces the world, once the present one is saved or given up. */
  replace: (command: Command, busy: string) => Promise<void>;
}

const ALL_FILES = { name: "All files", extensions: ["*"] };
const PROJECTS = [{ name: "Ecotone projects", extensions: ["ecotone"] }, ALL_FILES];
const TERRAINS = [
  { name: "Terrains (GeoTIFF, ESRI ASCII, PNG)", extensions: ["tif", "tiff", "asc", "png", "TIF", "TIFF", "ASC", "PNG"] },
  ALL_FILES,
];

export function useFiles({ status, run }: Studio): Files {
  const [dialog, setDialog] = useState<Dialog | null>(null);

  async function saveAs(): Promise<boolean> {
    const path = await save({ title: "Save project", defaultPath: status?.path ?? "Landscape.ecotone", filters: PROJECTS });
    return path !== null && (await run({ type: "save_as", path }, "Saving")) !== null;
  }

  async function saveHere(): Promise<boolean> {
    return status?.path ? (await run({ type: "save" }, "Saving")) !== null : saveAs();
  }

  async function mayDiscard(): Promise<boolean> {
    // Once paused, nothing more can change while the artist decides.
    if (!(await run({ type: "pause" }))?.unsaved) return true;
    const answer = await new Promise<Answer>((resolve) => setDialog({ kind: "unsaved", answer: resolve }));
    setDialog(null);
    return answer === "save" ? saveHere() : answer === "discard";
  }

  async function replace(command: Command, busy: string): Promise<void> {
    setDialog(null);
    if (await mayDiscard()) await run(command, busy);
  }

  const mayQuit = useEffectEvent(mayDiscard);
  useEffect(() => {
    const listening = getCurrentWindow().onCloseRequested(async (event) => {
      if (!(await mayQuit())) event.preventDefault();
    });
    return () => void listening.then((stop) => stop());
  }, []);

  return {
    dialog,
    closeDialog: () => setDialog(null),
    chooseNew: () => setDialog({ kind: "new" }),
    async chooseProject() {
      const path = await open({ title: "Open project", filters: PROJECTS });
      if (path !== null) await replace({ type: "open", path }, "Opening");
    },
    async chooseTerrain() {
      const path = await open({ title: "Import terrain", filters: TERRAINS });
      if (path !== null) setDialog({ kind: "import", path });
    },
    save: saveHere,
    saveAs,
    replace,
  };
}
