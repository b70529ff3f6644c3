// What the left button does on the ground, for each tool.

import * as backend from "../backend";
import type { Pair } from "../backend";
import type { Placement, PlantChange, Spot } from "../bindings";
import { clamp, replaced } from "../numbers";
import { uniqueGesture } from "../state/live";
import { attempt, edit, run, set, status, useStudio } from "../state/studio";
import { type BrushName, choose, workspace } from "../state/workspace";
import {
  type Handle,
  boxAsRegion,
  covers,
  handlesOf,
  moveHandle,
  regionAsBox,
  roundedObstacle,
  spanning,
} from "./rectangles";
import { isBrush, strokeTool } from "./tools";

/** Where the pointer is. */
export interface Pointer {
  place: Pair;
  spot: Spot | null;
  /** A pen's, or else 1. */
  pressure: number;
  /** How near the pointer must be to grab a handle, as a share of the viewport's height. */
  grabRadius: number;
  isInverted: boolean;
}

/** A drag that a tool has taken. Each call is awaited before the next. */
export interface ToolDrag {
  move: (pointers: Pointer[]) => unknown;
  release?: () => unknown;
}

const NEW_OBSTACLE_HEIGHT_M = 8;

function groundOf({ point_m: [x, y] }: Spot): Pair {
  return [x, y];
}

function nearestOnTerrain(spot: Spot): Pair {
  const { width_m, depth_m } = status().info.terrain;
  return [clamp(spot.point_m[0], 0, width_m), clamp(spot.point_m[1], 0, depth_m)];
}

/** The index of the nearest point that is close enough to the pointer to be grabbed, or -1. */
function grabbedIndex(pointsM: Pair[], { spot, grabRadius }: Pointer): number {
  if (!spot) return -1;
  const distancesM = pointsM.map(([x, y]) => Math.hypot(x - spot.point_m[0], y - spot.point_m[1]));
  return Math.min(...distancesM) < grabRadius * spot.view_m ? distancesM.indexOf(Math.min(...distancesM)) : -1;
}

function grabbedHandle(handles: Handle[], pointer: Pointer): Handle | undefined {
  const pointsM = handles.map(({ atM }) => atM);
  return handles[grabbedIndex(pointsM, pointer)];
}

/** A drag that cares only for where the pointer has got to. */
function dragPoint(to: (pointM: Pair) => void, release?: () => unknown): ToolDrag {
  const move = (pointers: Pointer[]): void => {
    const spot = pointers.at(-1)?.spot;
    if (spot) to(nearestOnTerrain(spot));
  };
  return { move, release };
}

/** Shows where a thing would go, and moves it only on release, so that it clears nothing on its way. */
function dragWithPreview(
  handle: Handle,
  fit: (box: Placement) => Placement,
  drop: (box: Placement) => Promise<unknown>,
): ToolDrag {
  return dragPoint(
    (toM) => choose({ moved: fit(handle.drag(toM)) }),
    async () => {
      const { moved } = workspace();
      if (moved) await drop(moved);
      choose({ moved: null });
    },
  );
}

async function stroke(name: BrushName, first: Pointer): Promise<ToolDrag> {
  const choices = workspace();
  const [gesture, tool] = [uniqueGesture(), strokeTool(choices, first.isInverted)];
  const brush = {
    radius_m: choices.radiusM,
    strength: choices.strengths[name],
    falloff: choices.falloff,
    seed: Math.floor(Math.random() * 2 ** 32),
  };
  let last: [number, number, number] | undefined;
  let isRefused = false;
  async function move(pointers: Pointer[]): Promise<void> {
    const added = pointers.flatMap(({ spot, pressure }): [number, number, number][] =>
      spot ? [[...groundOf(spot), choices.usesPressure ? pressure : 1]] : [],
    );
    const points = last ? [last, ...added] : added;
    last = added.at(-1);
    if (last && !isRefused)
      isRefused = !(await run({ type: "drag", edit: { type: "stroke", tool, brush, points }, gesture }));
  }
  await move([first]);
  return { move };
}

function dragPlant(pointer: Pointer): ToolDrag | null {
  const { plant } = workspace();
  const footM: Pair | null = plant && [plant.position_m[0], plant.position_m[1]];
  if (!footM || grabbedIndex([footM], pointer) < 0) return null;
  const handle = moveHandle({ centre_m: footM, size_m: [0, 0, 0], heading_deg: 0 }, footM);
  return dragWithPreview(
    handle,
    (box) => box,
    (box) => changePlant({ type: "move", to_m: box.centre_m }),
  );
}

function dragRoad(pointer: Pointer): ToolDrag | null {
  let index = grabbedIndex(workspace().roadM, pointer);
  if (index < 0) {
    if (!pointer.spot?.on_terrain) return null;
    index = workspace().roadM.length;
    choose({ roadM: [...workspace().roadM, nearestOnTerrain(pointer.spot)] });
  }
  return dragPoint((toM) => choose({ roadM: replaced(workspace().roadM, index, toM) }));
}

function dragRegion(pointer: Pointer): ToolDrag | null {
  const { region, terrain } = status().info;
  const handle = grabbedHandle(handlesOf(regionAsBox(region), false), pointer);
  return handle
    ? dragWithPreview(
        handle,
        (box) => regionAsBox(boxAsRegion(box, terrain)),
        (box) => set({ key: "region", value: boxAsRegion(box, terrain) }),
      )
    : null;
}

function dragObstacle(pointer: Pointer): ToolDrag | null {
  const [{ obstacles }, { obstacle }] = [status(), workspace()];
  if (!pointer.spot) return null;
  const atM = groundOf(pointer.spot);
  const chosen = obstacles[obstacle ?? -1];
  const handle = grabbedHandle(chosen ? handlesOf(chosen, true) : [], pointer);
  const index = handle && obstacle !== null ? obstacle : obstacles.findIndex((box) => covers(box, atM));
  const box = obstacles[index];
  choose({ obstacle: box ? index : null });
  if (box)
    return dragWithPreview(handle ?? moveHandle(box, atM), roundedObstacle, (to) =>
      edit({ type: "change_obstacle", index, to }),
    );
  if (!pointer.spot.on_terrain) return null;
  const farCorner: Handle = {
    atM,
    drag: (toM) => spanning({ centre_m: atM, size_m: [0, 0, NEW_OBSTACLE_HEIGHT_M], heading_deg: 0 }, atM, toM),
  };
  return dragWithPreview(farCorner, roundedObstacle, addObstacle);
}

function dragComparison(pointer: Pointer): ToolDrag | null {
  const { comparing, transectM } = workspace();
  if (comparing.view === "wipe" && Math.abs(pointer.place[0] - comparing.share) < pointer.grabRadius / 2) {
    return {
      move: (pointers) =>
        choose({ comparing: { view: "wipe", share: clamp(pointers.at(-1)?.place[0] ?? comparing.share, 0, 1) } }),
    };
  }
  const end = grabbedIndex(transectM, pointer);
  return end < 0 ? null : dragPoint((toM) => choose({ transectM: replaced(workspace().transectM, end, toM) }));
}

/** With null the tool has no use for the drag, which then turns the camera. */
export function startToolDrag(pointer: Pointer): ToolDrag | null | Promise<ToolDrag> {
  const { tool, editor } = workspace();
  if (editor || !useStudio.getState().status) return null;
  if (status().comparison) return dragComparison(pointer);
  if (isBrush(tool)) return stroke(tool, pointer);
  return { select: dragPlant, road: dragRoad, region: dragRegion, obstacle: dragObstacle }[tool](pointer);
}

/** For a click: a press that no tool has taken, and that has not moved. */
export async function pickPlant(place: Pair): Promise<void> {
  const { tool, editor } = workspace();
  if (tool !== "select" || editor || status().comparison) return;
  const id = await attempt(backend.pick(place));
  const plant = typeof id === "number" ? await attempt(backend.plant(id)) : null;
  choose(plant ? { plant, tab: "tool" } : { plant: null });
}

export async function changePlant(change: PlantChange): Promise<void> {
  const { plant } = workspace();
  if (plant) await edit({ type: "change_plant", id: plant.id, change });
}

export async function addObstacle(box: Placement): Promise<void> {
  const index = status().obstacles.length;
  if (await edit({ type: "add_obstacle", ...box })) choose({ obstacle: index });
}

/** Resolves with whether there was a road to lay. */
export async function layRoad(): Promise<boolean> {
  const { tool, roadM, roadWidthM } = workspace();
  if (tool !== "road" || roadM.length < 2) return false;
  if (await edit({ type: "road", points_m: roadM, width_m: roadWidthM }, "Laying the road")) choose({ roadM: [] });
  return true;
}

export async function deleteSelection(): Promise<void> {
  const { tool, roadM, obstacle } = workspace();
  if (status().comparison) return;
  if (tool === "select") await changePlant({ type: "remove" });
  if (tool === "road") choose({ roadM: roadM.slice(0, -1) });
  if (tool === "obstacle" && obstacle !== null && (await edit({ type: "change_obstacle", index: obstacle, to: null })))
    choose({ obstacle: null });
}

/** Backs out of the innermost thing that is going on. */
export function escape(): void {
  const [job, { roadM, plant, obstacle, editor }] = [useStudio.getState().jobs[0], workspace()];
  if (job) job.cancel();
  else if (status().goal) void run({ type: "pause" });
  else if (editor) return;
  else if (status().comparison) void run({ type: "end_comparison" });
  else if (roadM.length > 0 || plant || obstacle !== null) choose({ roadM: [], plant: null, obstacle: null });
  else choose({ tool: "select" });
}
