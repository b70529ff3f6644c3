// The system's dialogs for choosing a file.

import { type DialogFilter, open, save } from "@tauri-apps/plugin-dialog";

import * as backend from "../backend";
import { fileName, safeName } from "../format";
import { asJob, notify } from "./studio";

export function chooseFile(title: string, { name, extensions }: DialogFilter): Promise<string | null> {
  const inBothCases = extensions.flatMap((ending) => [ending, ending.toUpperCase()]);
  return open({
    title,
    filters: [
      { name, extensions: inBothCases },
      { name: "All files", extensions: ["*"] },
    ],
  });
}

/** Suggests `name` with the filter's first extension. */
export function chooseDestination(title: string, name: string, filter: DialogFilter): Promise<string | null> {
  return save({ title, defaultPath: `${safeName(name)}.${filter.extensions[0] ?? ""}`, filters: [filter] });
}

/** Asks where to write, and does so as a job. */
export async function exportFile(
  title: string,
  name: string,
  filter: DialogFilter,
  write: (path: string) => Promise<null>,
): Promise<void> {
  const path = await chooseDestination(title, name, filter);
  if (path !== null && (await asJob("Exporting", write(path), backend.cancelExport, backend.exportShareDone)) === null)
    notify(`${fileName(path)} is written`);
}
