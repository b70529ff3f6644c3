// One export at a time, as a job that can be cancelled.

import type { DialogFilter } from "@tauri-apps/plugin-dialog";

import * as backend from "../backend";
import type { Export } from "../bindings";
import { fileName } from "../format";
import { chooseDestination } from "../state/fileDialogs";
import { asJob, notify } from "../state/studio";

export const EVERYTHING: Export = {
  region_m: null,
  layer: null,
  species: [],
  dead: false,
  tile_m: null,
  engine: null,
  size: null,
  skeletons: false,
  heroes: [],
  locked_heroes: false,
  plant: null,
  lod: 0,
  without_terrain: false,
};

let isWriting = false;

/** Asks where to write, and resolves with what the writer says, or with undefined if nothing was written. */
export async function writeFile<Result>(
  name: string,
  filter: DialogFilter,
  write: (path: string) => Promise<Result>,
): Promise<Result | undefined> {
  if (isWriting) {
    notify("an export is still running: wait for it, or cancel it");
    return undefined;
  }
  const path = await chooseDestination("Export", name, filter);
  if (path === null) return undefined;
  isWriting = true;
  const result = await asJob("Exporting", write(path), backend.cancelExport, backend.exportShareDone);
  isWriting = false;
  if (result !== undefined) notify(`${fileName(path)} is written`);
  return result;
}

export function exportPlant(id: number, name: string): Promise<unknown> {
  return writeFile(name, { name: "glTF or OBJ", extensions: ["glb", "obj"] }, (path) =>
    backend.exportLandscape(path, { ...EVERYTHING, plant: id }),
  );
}
