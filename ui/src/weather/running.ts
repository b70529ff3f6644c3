// The sky runs in short edits, one after another, so that it can be watched and its controls moved meanwhile.

import { create } from "zustand";

import { currentGesture } from "../state/live";
import { run, status, useStudio } from "../state/studio";

const TICK_MINUTES = 2;

/** The minutes at which the sky is to stop, or null while it stands. */
export const useRunning = create<{ untilMinutes: number | null }>(() => ({ untilMinutes: null }));

/** Counts the runs, so that an earlier one notices that it is over. */
let latest = 0;

export function stopSky(): void {
  latest++;
  useRunning.setState({ untilMinutes: null });
}

/** Runs until the sky has an age, from the one that it has. Growth, Undo and another document stop it. */
export async function runSky(fromMinutes: number, untilMinutes: number): Promise<void> {
  const own = ++latest;
  useRunning.setState({ untilMinutes });
  await run({ type: "pause" });
  const unwatch = useStudio.subscribe(({ status: now }, { status: before }) => {
    const isOverruled = now && before && ((now.playing && !before.playing) || (now.redo !== null && before.redo === null) || now.document_serial !== before.document_serial);
    if (isOverruled && own === latest) stopSky();
  });
  for (let minutes = fromMinutes; minutes < untilMinutes && own === latest; minutes += TICK_MINUTES) {
    // It joins whatever the artist is doing, and so makes no steps of Undo of its own.
    if (!(await run({ type: "drag", edit: { type: "run_weather", minutes: TICK_MINUTES }, gesture: currentGesture() }))) break;
  }
  unwatch();
  if (own === latest) stopSky();
}

export function runOn(): Promise<void> {
  return runSky(status().info.clouds?.minutes ?? 0, Infinity);
}
