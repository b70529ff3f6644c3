// What the left button does on the ground, for each tool.

import * as backend from "../backend";
import type { Pair } from "../backend";
import type { Placement, PlantChange, Spot } from "../bindings";
import { clamp, replaced } from "../numbers";
import { uniqueGesture } from "../state/live";
import { attempt, edit, run, set, status, useStudio } from "../state/studio";
import { type BrushName, choose, workspace } from "../state/workspace";
import { type Grip, asObstacle, boxAsRegion, carried, covers, gripsOf, regionAsBox, stretched } from "./rectangles";
import { isBrush, strokeTool } from "./tools";

/** Where the pointer is. */
export interface Touch {
  place: Pair;
  spot: Spot | null;
  /** A pen's, or else 1. */
  pressure: number;
  /** How near to a handle takes it, as a share of the viewport's height. */
  reach: number;
  isInverted: boolean;
}

/** A drag that a tool has taken. Each call is awaited before the next. */
export interface Hold {
  move: (touches: Touch[]) => unknown;
  release?: () => unknown;
}

const NEW_OBSTACLE_HEIGHT_M = 8;

function groundOf({ point_m: [x, y] }: Spot): Pair {
  return [x, y];
}

/** The nearest point of the terrain. */
function within(spot: Spot): Pair {
  const { width_m, depth_m } = status().info.terrain;
  return [clamp(spot.point_m[0], 0, width_m), clamp(spot.point_m[1], 0, depth_m)];
}

function nearest(pointsM: Pair[], { spot, reach }: Touch): number {
  if (!spot) return -1;
  const distancesM = pointsM.map(([x, y]) => Math.hypot(x - spot.point_m[0], y - spot.point_m[1]));
  return Math.min(...distancesM) < reach * spot.view_m ? distancesM.indexOf(Math.min(...distancesM)) : -1;
}

/** A hold that cares only for where the pointer has got to. */
function follow(to: (pointM: Pair) => void, release?: () => unknown): Hold {
  const move = (touches: Touch[]): void => {
    const spot = touches.at(-1)?.spot;
    if (spot) to(within(spot));
  };
  return { move, release };
}

/** Shows where a thing would go, and moves it only on release, so that it clears nothing on its way. */
function carry(grip: Grip, fit: (box: Placement) => Placement, drop: (box: Placement) => Promise<unknown>): Hold {
  return follow(
    (toM) => choose({ moved: fit(grip.drag(toM)) }),
    async () => {
      const { moved } = workspace();
      if (moved) await drop(moved);
      choose({ moved: null });
    },
  );
}

async function stroke(name: BrushName, first: Touch): Promise<Hold> {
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
  async function move(touches: Touch[]): Promise<void> {
    const fresh = touches.flatMap(({ spot, pressure }): [number, number, number][] =>
      spot ? [[...groundOf(spot), choices.usesPressure ? pressure : 1]] : [],
    );
    const points = last ? [last, ...fresh] : fresh;
    last = fresh.at(-1);
    if (last && !isRefused)
      isRefused = !(await run({ type: "drag", edit: { type: "stroke", tool, brush, points }, gesture }));
  }
  await move([first]);
  return { move };
}

function holdPlant(touch: Touch): Hold | null {
  const { plant } = workspace();
  const footM: Pair | null = plant && [plant.position_m[0], plant.position_m[1]];
  if (!footM || nearest([footM], touch) < 0) return null;
  const grip = carried({ centre_m: footM, size_m: [0, 0, 0], heading_deg: 0 }, footM);
  return carry(
    grip,
    (box) => box,
    (box) => changePlant({ type: "move", to_m: box.centre_m }),
  );
}

function holdRoad(touch: Touch): Hold | null {
  let index = nearest(workspace().roadM, touch);
  if (index < 0) {
    if (!touch.spot?.on_terrain) return null;
    index = workspace().roadM.length;
    choose({ roadM: [...workspace().roadM, within(touch.spot)] });
  }
  return follow((toM) => choose({ roadM: replaced(workspace().roadM, index, toM) }));
}

function holdRegion(touch: Touch): Hold | null {
  const { region, terrain } = status().info;
  const grips = gripsOf(regionAsBox(region), false);
  const grip =
    grips[
      nearest(
        grips.map(({ atM }) => atM),
        touch,
      )
    ];
  return grip
    ? carry(
        grip,
        (box) => regionAsBox(boxAsRegion(box, terrain)),
        (box) => set({ key: "region", value: boxAsRegion(box, terrain) }),
      )
    : null;
}

function holdObstacle(touch: Touch): Hold | null {
  const [{ obstacles }, { obstacle }] = [status(), workspace()];
  if (!touch.spot) return null;
  const atM = groundOf(touch.spot);
  const chosen = obstacles[obstacle ?? -1];
  const grips = chosen ? gripsOf(chosen, true) : [];
  const grip =
    grips[
      nearest(
        grips.map((own) => own.atM),
        touch,
      )
    ];
  const index = grip && obstacle !== null ? obstacle : obstacles.findIndex((box) => covers(box, atM));
  const box = obstacles[index];
  choose({ obstacle: box ? index : null });
  if (box) return carry(grip ?? carried(box, atM), asObstacle, (to) => edit({ type: "change_obstacle", index, to }));
  if (!touch.spot.on_terrain) return null;
  const drawn: Grip = {
    atM,
    drag: (toM) => stretched({ centre_m: atM, size_m: [0, 0, NEW_OBSTACLE_HEIGHT_M], heading_deg: 0 }, atM, toM),
  };
  return carry(drawn, asObstacle, addObstacle);
}

function holdComparison(touch: Touch): Hold | null {
  const { comparing, transectM } = workspace();
  if (comparing.view === "wipe" && Math.abs(touch.place[0] - comparing.share) < touch.reach / 2) {
    return {
      move: (touches) =>
        choose({ comparing: { view: "wipe", share: clamp(touches.at(-1)?.place[0] ?? comparing.share, 0, 1) } }),
    };
  }
  const end = nearest(transectM, touch);
  return end < 0 ? null : follow((toM) => choose({ transectM: replaced(workspace().transectM, end, toM) }));
}

/** Without a hold, the drag turns the camera. */
export function press(touch: Touch): Hold | null | Promise<Hold> {
  const { tool, editor } = workspace();
  if (editor || !useStudio.getState().status) return null;
  if (status().comparison) return holdComparison(touch);
  if (isBrush(tool)) return stroke(tool, touch);
  return { select: holdPlant, road: holdRoad, region: holdRegion, obstacle: holdObstacle }[tool](touch);
}

/** A press that nothing has held and that has not moved. */
export async function click(place: Pair): Promise<void> {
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
