import { expect, test, vi } from "vitest";

import * as backend from "../backend";
import type { Command } from "../bindings";
import { run } from "../state/studio";
import { runSky, useRunning } from "./running";

vi.mock("../backend");

/** Runs the sky for ten minutes, with another command during its second tick, and counts the ticks. */
async function ticksWith(interruption: Command): Promise<number> {
  let ticks = 0;
  vi.mocked(backend.command).mockImplementation((command) => {
    if (command.type === "drag" && ++ticks === 2) void run(interruption);
    return Promise.resolve({ warnings: [], unsaved: true, is_at_base: false });
  });
  await runSky(0, 10);
  expect(useRunning.getState().untilMinutes).toBeNull();
  return ticks;
}

test("the sky runs on through a save and a change of its controls", async () => {
  expect(await ticksWith({ type: "save" })).toBe(5);
  expect(await ticksWith({ type: "edit", edit: { type: "set", settings: [] } })).toBe(5);
});

test("no tick follows an undo", async () => {
  expect(await ticksWith({ type: "undo" })).toBe(2);
});
