// The species editor's draft, and its preview in the viewport.

import * as backend from "../backend";
import type { Species } from "../bindings";
import { question } from "../controls/question";
import { newestOnly } from "../state/live";
import { reasonOf } from "../state/studio";
import { type Editor, type Collection, choose, workspace } from "../state/workspace";
import { freeId, saveSpecies } from "./library";
import { previewAge } from "./traits";

const enqueue = newestOnly();

function setEditor(editor: Editor | null): void {
  choose({ editor });
  enqueue(async () => {
    const asked = workspace().editor;
    const outcome = await backend
      .previewSpecies(asked?.draft ?? null, asked?.inStand ?? false, asked?.ageYears ?? 0, asked?.closeUp ?? null)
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

export function openEditor(collection: Collection, species: Species, isNew = false): void {
  const ageYears = previewAge(species);
  setEditor({
    collection,
    original: species,
    draft: species,
    isNew,
    inStand: false,
    ageYears,
    closeUp: null,
    measures: null,
    fault: null,
  });
}

export function duplicate(collection: Collection, species: Species): void {
  openEditor(collection, { ...species, name: `${species.name} copy` }, true);
}

export async function applyDraft(): Promise<boolean> {
  const { editor } = workspace();
  if (!editor) return true;
  const { draft, isNew, collection } = editor;
  const isSaved = await saveSpecies(collection, isNew ? { ...draft, id: await freeId(draft.name) } : draft);
  if (isSaved) setEditor(null);
  return isSaved;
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
