// The species editor's draft, and its preview in the viewport.

import * as backend from "../backend";
import type { Species } from "../bindings";
import { question } from "../controls/question";
import { clamp } from "../numbers";
import { newestOnly } from "../state/live";
import { reasonOf } from "../state/studio";
import { type Editor, type Shelf, choose, workspace } from "../state/workspace";
import { freeId, shelve } from "./library";

export const DEFAULT_SITE: Required<Species>["site"] = { soil_demand: 0.5, wet_tolerance: 0.4 };

const enqueue = newestOnly();

function setEditor(editor: Editor | null): void {
  choose({ editor });
  enqueue(async () => {
    const asked = workspace().editor;
    const outcome = await backend
      .previewSpecies(asked?.draft ?? null, asked?.inStand ?? false, asked?.ageYears ?? 0)
      .catch(reasonOf);
    const now = workspace().editor;
    if (now)
      choose({
        editor: typeof outcome === "string" ? { ...now, fault: outcome } : { ...now, measures: outcome, fault: null },
      });
  });
}

export function changeEditor(change: Partial<Editor>): void {
  const { editor } = workspace();
  if (editor) setEditor({ ...editor, ...change });
}

/** `change` is given a copy of the draft to write to. */
export function changeDraft(change: (species: Species) => unknown): void {
  const draft = structuredClone(workspace().editor?.draft);
  if (!draft) return;
  change(draft);
  changeEditor({ draft });
}

export function openEditor(shelf: Shelf, species: Species, isNew = false): void {
  const ageYears = Math.round(
    clamp((2 * species.height_m) / species.growth_m_per_year, 1, 0.7 * species.lifespan_years),
  );
  setEditor({ shelf, original: species, draft: species, isNew, inStand: false, ageYears, measures: null, fault: null });
}

export function duplicate(shelf: Shelf, species: Species): void {
  openEditor(shelf, { ...species, name: `${species.name} copy` }, true);
}

export async function applyDraft(): Promise<boolean> {
  const { editor } = workspace();
  if (!editor) return true;
  const { draft, isNew, shelf } = editor;
  const isShelved = await shelve(shelf, isNew ? { ...draft, id: await freeId(draft.name) } : draft);
  if (isShelved) setEditor(null);
  return isShelved;
}

/** Asks about a changed draft, and resolves with whether the editor has closed. */
export async function closeEditor(): Promise<boolean> {
  const { editor } = workspace();
  if (!editor) return true;
  if (JSON.stringify(editor.draft) !== JSON.stringify(editor.original)) {
    const answer = await question(`Keep the changes to ${editor.draft.name}?`, "They have not been applied.", [
      ["apply-first", "Apply"],
      ["discard", "Discard"],
    ]);
    if (answer !== "discard") return answer !== null && applyDraft();
  }
  setEditor(null);
  return true;
}

/** Makes a species larger or smaller as a whole, so that it keeps its shape and matures at the same age. */
export function resize(species: Species, heightM: number): void {
  const factor = heightM / species.height_m;
  const { physiology, form } = species;
  species.height_m = heightM;
  species.growth_m_per_year = clamp(species.growth_m_per_year * factor, 0.001, 5);
  physiology.max_vigour_m2 = clamp(physiology.max_vigour_m2 * factor ** 2, 0.001, 10_000);
  physiology.stem_diameter_m = clamp(physiology.stem_diameter_m * factor, 0, 2);
  for (const order of form.orders) order.module_m = clamp(order.module_m * factor, 0.02, 12);
}
