// The sky runs in short edits, one after another, so that it can be watched and its controls moved meanwhile.

import { create } from "zustand";

import { currentGesture } from "../state/live";
import { commandWatchers, run, status } from "../state/studio";

const TICK_MINUTES = 2;

/** The minutes at which the sky is to stop, or null while it is stopped. */
export const useRunning = create<{ untilMinutes: number | null }>(() => ({ untilMinutes: null }));

/** Counts the runs, so that an earlier one notices that it is over. */
let latest = 0;

export function stopSky(): void {
  latest++;
  useRunning.setState({ untilMinutes: null });
}

// Anything but a change of the controls or a save stops it, so that no tick lands on another state.
commandWatchers.add((command) => {
  const keepsRunning =
    "edit" in command
      ? ["run_weather", "set"].includes(command.edit.type)
      : ["save", "set_speed"].includes(command.type);
  if (!keepsRunning) stopSky();
});

/** Runs until the sky has an age, from the one that it has. */
export async function runSky(fromMinutes: number, untilMinutes: number): Promise<void> {
  const pausing = run({ type: "pause" });
  const thisRun = ++latest;
  useRunning.setState({ untilMinutes });
  await pausing;
  for (let minutes = fromMinutes; minutes < untilMinutes && thisRun === latest; minutes += TICK_MINUTES) {
    // The ticks between two presses of a button are one step of Undo.
    if (!(await run({ type: "drag", edit: { type: "run_weather", minutes: TICK_MINUTES }, gesture: currentGesture() })))
      break;
  }
  if (thisRun === latest) stopSky();
}

export function runOn(): Promise<void> {
  return runSky(status().info.clouds?.minutes ?? 0, Infinity);
}
