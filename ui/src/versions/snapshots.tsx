// Taking, naming, restoring and deleting snapshots.

import type { SnapshotInfo } from "../bindings";
import { question } from "../controls/question";
import { bytes, unusedName } from "../format";
import { ask } from "../state/dialogs";
import { run, status } from "../state/studio";
import { choose } from "../state/workspace";
import { type Label, LabelDialog } from "./LabelDialog";

function askForLabel(title: string, verb: string, first: Label, renamed?: string): Promise<Label | null> {
  const taken = status()
    .snapshots.map(({ name }) => name)
    .filter((name) => name !== renamed);
  const name = unusedName(first.name, taken);
  return ask((answer) => <LabelDialog {...{ title, verb, taken, answer }} first={{ ...first, name }} />);
}

/** Resolves with whether one was taken. */
export async function takeSnapshot(): Promise<boolean> {
  await run({ type: "pause" });
  const label = await askForLabel("Take a snapshot", "Take", { name: `Year ${status().info.year}`, note: "" });
  const isTaken = label !== null && (await run({ type: "snapshot", ...label }, "Taking the snapshot")) !== undefined;
  if (isTaken) choose({ tab: "versions" });
  return isTaken;
}

export async function relabel({ name, note }: SnapshotInfo): Promise<void> {
  const label = await askForLabel("Name and note", "Change", { name, note }, name);
  if (label) await run({ type: "relabel", name, new_name: label.name, note: label.note }, "Renaming");
}

/** Offers to keep a present that is in no snapshot, since Undo does not reach back for ever. */
export async function restore({ name }: SnapshotInfo): Promise<boolean> {
  const done = await run({ type: "pause" });
  if (!done?.is_at_base) {
    const answer = await question(
      "Take a snapshot first?",
      "The landscape has changed since the last snapshot. Undo can bring it back, but only until you close the project.",
      [
        ["keep-first", "Take a snapshot"],
        ["discard", "Restore without one"],
      ],
    );
    if (answer === null || (answer === "keep-first" && !(await takeSnapshot()))) return false;
  }
  return (await run({ type: "restore", name }, "Restoring")) !== undefined;
}

export async function branch(snapshot: SnapshotInfo): Promise<void> {
  const label = await askForLabel(`Branch from ${snapshot.name}`, "Branch", { name: "New branch", note: "" });
  if (label && (await restore(snapshot))) await run({ type: "snapshot", ...label }, "Branching");
}

export async function remove({ name, own_bytes }: SnapshotInfo): Promise<void> {
  const isSure = await question(
    `Delete ${name}?`,
    `This frees up to ${bytes(own_bytes)}, and cannot be undone. Later snapshots stay whole.`,
    [["confirm", "Delete"]],
  );
  if (isSure) await run({ type: "delete_snapshot", name }, "Deleting");
}

/** Each side is a snapshot's name, or null for the present. */
export function compare(before: string | null, after: string | null): Promise<unknown> {
  return run({ type: "compare", before, after }, "Comparing");
}
