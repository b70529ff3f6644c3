import { beforeEach, expect, test } from "vitest";

import type { Status } from "../bindings";
import { useStudio } from "./studio";
import { choose, followDocument, useWorkspace, workspace } from "./workspace";

/** Sends as much of a status as the workspace reads. */
function receive(document_serial: number, ids: string[], path: string | null = null): void {
  const info = { region: [100, 200, 500, 300], species: ids.map((id) => ({ id })) };
  useStudio.setState({ status: { document_serial, path, info, obstacles: [] } as unknown as Status });
}

followDocument();
beforeEach(() => {
  useStudio.setState(useStudio.getInitialState());
  useWorkspace.setState(useWorkspace.getInitialState());
});

test("the presets stay in view at a plain start, and give way once a landscape is chosen", () => {
  receive(1, ["oak"]);
  expect(workspace().tab).toBe("start");
  receive(2, ["oak"]);
  expect(workspace().tab).toBe("species");
});

test("a project that is opened at the start shows its species", () => {
  receive(1, ["oak"], "/wood.ecotone");
  expect(workspace().tab).toBe("species");
});

test("another document fits the brush and the transect to its region, and drops a half-drawn road", () => {
  receive(1, ["oak"]);
  choose({ radiusM: 3, roadM: [[1, 2]], tab: "climate" });
  receive(1, ["oak"]);
  expect(workspace()).toMatchObject({ radiusM: 3, roadM: [[1, 2]] });
  receive(2, ["oak"]);
  expect(workspace()).toMatchObject({
    radiusM: 20,
    roadM: [],
    tab: "climate",
    transectM: [
      [150, 350],
      [550, 350],
    ],
  });
});

test("a species or an obstacle that is gone is no longer chosen", () => {
  receive(1, ["oak", "ash"]);
  choose({ species: "ash", onlySpecies: "ash", obstacle: 0 });
  receive(1, ["oak"]);
  expect(workspace()).toMatchObject({ species: "oak", onlySpecies: null, obstacle: null });
});
