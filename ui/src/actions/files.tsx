// New, open, save, import and quit, none of which discards work without asking.

import { getCurrentWindow } from "@tauri-apps/api/window";
import { save } from "@tauri-apps/plugin-dialog";

import * as backend from "../backend";
import type { Command, Edit, TerrainEdits, TerrainPreview } from "../bindings";
import { importClimate } from "../climate/ImportClimate";
import { question } from "../controls/question";
import { fileName } from "../format";
import { closeEditor } from "../species/editing";
import { importSpecies } from "../species/library";
import { ColumnsDialog } from "../start/ColumnsDialog";
import { ImportDialog } from "../start/ImportDialog";
import { RecoveryDialog } from "../start/RecoveryDialog";
import { likelyColumns } from "../start/terrainScale";
import { ask, useDialogs } from "../state/dialogs";
import { chooseFile } from "../state/fileDialogs";
import { asJob, attempt, edit, notify, reasonOf, run, status, useStudio } from "../state/studio";

const PROJECTS = { name: "Ecotone projects", extensions: ["ecotone"] };
const TERRAINS = {
  name: "Terrains (GeoTIFF, ESRI ASCII, SRTM, PNG, EXR, RAW)",
  extensions: ["tif", "tiff", "asc", "hgt", "png", "exr", "raw", "r16", "r32", "bin", "zip"],
};
const PLANT_LISTS = { name: "Plant lists (CSV)", extensions: ["csv"] };

export async function saveAs(): Promise<boolean> {
  const path = await save({
    title: "Save project",
    defaultPath: status().path ?? "Landscape.ecotone",
    filters: [PROJECTS],
  });
  return path !== null && (await run({ type: "save_as", path }, "Saving")) !== undefined;
}

export async function saveHere(): Promise<boolean> {
  return status().path ? (await run({ type: "save" }, "Saving")) !== undefined : saveAs();
}

async function mayDiscard(): Promise<boolean> {
  if (!(await closeEditor())) return false;
  // Once paused, nothing more can change while the artist decides.
  if (!(await run({ type: "pause" }))?.unsaved) return true;
  const { path } = status();
  const text = path ? `${fileName(path)} has changed since it was saved.` : "This landscape has not been saved.";
  const answer = await question("Save your work?", text, [
    ["save-first", "Save"],
    ["discard", "Discard"],
  ]);
  return answer === "save-first" ? saveHere() : answer === "discard";
}

/** Runs a command that replaces the document, once the present one is saved or discarded. */
export async function replaceDocument(command: Command, label: string): Promise<void> {
  if (await mayDiscard()) await run(command, label);
}

export async function openProject(known?: string): Promise<void> {
  const path = known ?? (await chooseFile("Open project", PROJECTS));
  if (path !== null) await replaceDocument({ type: "open", path }, "Opening");
}

export async function importTerrain(known?: string): Promise<void> {
  const path = known ?? (await chooseFile("Import terrain", TERRAINS));
  if (path === null) return;
  let edits: TerrainEdits = { feet: false, columns: null, crop_m: null, resample_m: null, smooth: false };
  const read = (): Promise<TerrainPreview | string | undefined> =>
    asJob("Reading the terrain", backend.previewTerrain(path, null, null, edits).catch(reasonOf));
  let outcome = await read();
  while (typeof outcome === "string" && likelyColumns(outcome) !== null) {
    const refusal = outcome;
    edits = { ...edits, columns: await ask<number | null>((answer) => <ColumnsDialog {...{ refusal, answer }} />) };
    outcome = edits.columns === null ? undefined : await read();
  }
  if (typeof outcome === "string") notify(outcome, true);
  const first = outcome;
  const chosen =
    typeof first === "object" &&
    (await ask<Edit | null>((answer) => <ImportDialog {...{ path, first, answer }} firstEdits={edits} />));
  if (chosen) await replaceDocument({ type: "edit", edit: chosen }, "Importing");
}

export async function importPlants(known?: string): Promise<void> {
  const list = known ?? (await chooseFile("Import plants", PLANT_LISTS));
  if (list !== null) await edit({ type: "plant", list }, "Planting");
}

export async function quit(): Promise<void> {
  if (!(await mayDiscard())) return;
  await run({ type: "close" });
  await getCurrentWindow().destroy();
}

/** Offers what a crash has left. With `isFromMenu`, it also says if there is nothing. */
export async function offerRecovery(isFromMenu: boolean): Promise<void> {
  const autosaves = (await attempt(backend.recoverable())) ?? [];
  if (autosaves.length === 0 && isFromMenu) notify("there is no unsaved work to recover");
  if (autosaves.length === 0) return;
  const id = await ask<string | null>((answer) => <RecoveryDialog autosaves={autosaves} answer={answer} />);
  if (id !== null) await replaceDocument({ type: "recover", id }, "Recovering");
}

async function openDropped(path: string): Promise<void> {
  if (/\.ecotone$/i.test(path)) return openProject(path);
  if (/\.csv$/i.test(path) && (await backend.isPlantList(path).catch(() => false))) return importPlants(path);
  if (/\.(epw|csv)$/i.test(path)) return importClimate(path);
  return /\.json$/i.test(path) ? importSpecies(path) : importTerrain(path);
}

export function watchWindow(): void {
  const acceptsDrop = (): boolean => useDialogs.getState().open.length === 0 && useStudio.getState().status !== null;
  void getCurrentWindow().onCloseRequested(async (event) => {
    event.preventDefault();
    if (!useDialogs.getState().open.some(() => document.getElementById("discard"))) await quit();
  });
  void getCurrentWindow().onDragDropEvent(({ payload }) => {
    document.body.classList.toggle("dropping", acceptsDrop() && (payload.type === "enter" || payload.type === "over"));
    if (payload.type === "drop" && payload.paths[0] && acceptsDrop()) void openDropped(payload.paths[0]);
  });
  void offerRecovery(false);
}
