// The built-in, the personal and the project's species, and what moves between them.

import { create } from "zustand";

import * as backend from "../backend";
import type { LibraryEntry, Species } from "../bindings";
import { question } from "../controls/question";
import { count, plural } from "../format";
import { chooseFile, exportFile } from "../state/fileDialogs";
import { useQuery } from "../state/live";
import { asJob, attempt, edit, notify, set, status, useStudio } from "../state/studio";
import type { Collection } from "../state/workspace";

const LIBRARIES = { name: "Species libraries (JSON)", extensions: ["json"] };

const usePersonalSerial = create(() => 0);

export function useProjectSpecies(): LibraryEntry[] {
  return (
    useQuery(
      useStudio((studio) => studio.status?.species_serial),
      backend.projectSpecies,
    ) ?? []
  );
}

export function usePersonalSpecies(): LibraryEntry[] {
  return useQuery(usePersonalSerial(), backend.personalSpecies) ?? [];
}

async function changePersonal<Result>(change: Promise<Result>): Promise<Result | undefined> {
  const result = await attempt(change);
  usePersonalSerial.setState((serial) => serial + 1, true);
  return result;
}

/** An id for a new species, which no collection has yet. */
export async function freeId(name: string): Promise<string> {
  const collections = await Promise.all([
    backend.projectSpecies(),
    backend.builtInSpecies(),
    backend.personalSpecies().catch(() => []),
  ]);
  return backend.freeId(
    name,
    collections.flat().map((entry) => entry.species.id),
  );
}

/** Adds a species, or replaces the one with its id. Resolves with whether it is there now. */
export async function saveSpecies(collection: Collection, species: Species): Promise<boolean> {
  const done = await (collection === "project"
    ? edit({ type: "put_species", species: [species] })
    : changePersonal(backend.putPersonalSpecies([species])));
  return done !== undefined;
}

/** Asks first if the personal library has another species of that id. */
export async function keepInLibrary(species: Species): Promise<void> {
  const saved = (await attempt(backend.personalSpecies()))?.find((entry) => entry.species.id === species.id)?.species;
  const differs = saved && JSON.stringify(saved) !== JSON.stringify(species);
  const answer = differs
    ? await question(`Replace ${saved.name}?`, "Your library has another version of this species.", [
        ["replace", "Replace"],
        ["keep-both", "Keep both"],
      ])
    : "replace";
  if (answer === null) return;
  if (await saveSpecies("personal", answer === "replace" ? species : { ...species, id: await freeId(species.name) }))
    notify(`${species.name} is in your library`);
}

export async function remove(collection: Collection, { id, name }: Species): Promise<void> {
  if (collection === "personal") {
    const isSure = await question(`Delete ${name}?`, "This cannot be undone. Projects that use it keep their copies.", [
      ["confirm", "Delete"],
    ]);
    if (isSure) await changePersonal(backend.removePersonalSpecies(id));
    return;
  }
  const { species } = status().info;
  const plants = species.find((other) => other.id === id)?.plants ?? 0;
  if (species.length === 1) {
    notify("a project needs one species at least: add another before removing this one", true);
    return;
  }
  if (
    plants > 0 &&
    !(await question(`Remove ${name}?`, `This also removes its ${plural(plants, "plant")}. It can be undone.`, [
      ["confirm", "Remove"],
    ]))
  )
    return;
  await set({ key: "species", value: species.map((other) => other.id).filter((other) => other !== id) });
}

export async function importSpecies(known?: string): Promise<void> {
  const path = known ?? (await chooseFile("Import species", LIBRARIES));
  const added = path === null ? undefined : await changePersonal(asJob("Importing", backend.importSpecies(path)));
  if (added !== undefined)
    notify(
      added === 0 ? "your library has all of these species already" : `${count(added)} species added to your library`,
    );
}

export function exportSpecies(species: Species[]): Promise<void> {
  const name = species.length === 1 && species[0] ? species[0].id : "species";
  return exportFile("Export species", name, LIBRARIES, (path) => backend.exportSpecies(path, species));
}
