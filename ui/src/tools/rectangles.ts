// The handles of a rectangle on the ground: the detail region, or an obstacle's floor.

import type { Pair } from "../backend";
import type { Info, Placement } from "../bindings";
import { clamp, roundTo } from "../numbers";

export interface Handle {
  atM: Pair;
  /** The rectangle once the handle has been dragged to a point. */
  drag: (toM: Pair) => Placement;
}

const CORNERS: Pair[] = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];
export const REGION_SIDE_M: Pair = [4, 4_000];
export const OBSTACLE_SIDE_M: Pair = [0.5, 300];

/** Clockwise. */
function rotated([x, y]: Pair, byDeg: number): Pair {
  const [sin, cos] = [Math.sin((byDeg * Math.PI) / 180), Math.cos((byDeg * Math.PI) / 180)];
  return [x * cos + y * sin, y * cos - x * sin];
}

function fromLocal({ centre_m, heading_deg }: Placement, offsetM: Pair): Pair {
  const [x, y] = rotated(offsetM, heading_deg);
  return [centre_m[0] + x, centre_m[1] + y];
}

function toLocal({ centre_m, heading_deg }: Placement, [x, y]: Pair): Pair {
  return rotated([x - centre_m[0], y - centre_m[1]], -heading_deg);
}

export function cornersOf(box: Placement): Pair[] {
  return CORNERS.map(([x, y]) => fromLocal(box, [(x * box.size_m[0]) / 2, (y * box.size_m[1]) / 2]));
}

export function covers(box: Placement, pointM: Pair): boolean {
  const [x, y] = toLocal(box, pointM);
  return Math.abs(x) <= box.size_m[0] / 2 && Math.abs(y) <= box.size_m[1] / 2;
}

/** Drags the whole rectangle by the point at which it was taken. */
export function moveHandle(box: Placement, fromM: Pair): Handle {
  return {
    atM: fromM,
    drag: ([x, y]) => ({ ...box, centre_m: [box.centre_m[0] + x - fromM[0], box.centre_m[1] + y - fromM[1]] }),
  };
}

/** The corner opposite to the dragged one stays. */
export function spanning(box: Placement, fixedM: Pair, toM: Pair): Placement {
  const [x, y] = toLocal({ ...box, centre_m: fixedM }, toM);
  return {
    ...box,
    centre_m: [(fixedM[0] + toM[0]) / 2, (fixedM[1] + toM[1]) / 2],
    size_m: [Math.abs(x), Math.abs(y), box.size_m[2]],
  };
}

export function handlesOf(box: Placement, canRotate: boolean): Handle[] {
  const corners = cornersOf(box);
  const handles = corners.map((atM, index): Handle => ({
    atM,
    drag: (toM) => spanning(box, corners[(index + 2) % 4] ?? atM, toM),
  }));
  const rotation: Handle = {
    atM: fromLocal(box, [0, box.size_m[1] / 2 + 0.5 * Math.max(box.size_m[0], box.size_m[1])]),
    drag: ([x, y]) => ({
      ...box,
      heading_deg: Math.round((Math.atan2(x - box.centre_m[0], y - box.centre_m[1]) * 180) / Math.PI),
    }),
  };
  return [...handles, moveHandle(box, box.centre_m), ...(canRotate ? [rotation] : [])];
}

export function regionAsBox([x, y, width, depth]: Info["region"]): Placement {
  return { centre_m: [x + width / 2, y + depth / 2], size_m: [width, depth, 0], heading_deg: 0 };
}

/** The nearest region that the terrain holds, in whole metres. */
export function boxAsRegion({ centre_m, size_m }: Placement, { width_m, depth_m }: Info["terrain"]): Info["region"] {
  const fit = (middleM: number, sideM: number, limitM: number): Pair => {
    const fittedM = clamp(Math.round(sideM), REGION_SIDE_M[0], Math.min(REGION_SIDE_M[1], limitM));
    return [clamp(Math.round(middleM - fittedM / 2), 0, limitM - fittedM), fittedM];
  };
  const [[x, width], [y, depth]] = [fit(centre_m[0], size_m[0], width_m), fit(centre_m[1], size_m[1], depth_m)];
  return [x, y, width, depth];
}

export function roundedObstacle({ centre_m, size_m, heading_deg }: Placement): Placement {
  const side = (sideM: number): number => clamp(roundTo(sideM, 0.1), ...OBSTACLE_SIDE_M);
  return {
    centre_m: [roundTo(centre_m[0], 0.1), roundTo(centre_m[1], 0.1)],
    size_m: [side(size_m[0]), side(size_m[1]), size_m[2]],
    heading_deg,
  };
}
