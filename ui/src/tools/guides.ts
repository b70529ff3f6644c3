// What each tool draws on the ground.

import type { Pair } from "../backend";
import type { Guide, Placement, Shape, Status } from "../bindings";
import { ACCENT, WARM, WHITE } from "../palette";
import type { Workspace } from "../state/workspace";
import { cornersOf, handlesOf, regionAsBox } from "./rectangles";
import { isBrush } from "./tools";

function line(shape: Shape, colour = WHITE, width = 1.5): Guide {
  return { shape, colour, width_px: width * devicePixelRatio };
}

function handle(point_m: Pair, colour = WHITE): Guide {
  return line({ type: "dot", point_m }, colour, 11);
}

function outline(box: Placement, colour: string): Guide {
  const corners = cornersOf(box);
  return line({ type: "lines", points_m: [...corners, ...corners.slice(0, 1)] }, colour, 2);
}

function brush({ hover, radiusM, falloff, tool }: Workspace): Guide[] {
  if (!hover) return [];
  const centre_m: Pair = [hover.point_m[0], hover.point_m[1]];
  const circle = (radius_m: number): Shape => ({ type: "circle", centre_m, radius_m, lift_m: null });
  const fullStrength =
    tool === "erase" || tool === "soil-type" || falloff === 0 ? [] : [line(circle(radiusM * (1 - falloff)), ACCENT, 1)];
  return [line(circle(radiusM), WHITE, 2), ...fullStrength, line({ type: "dot", point_m: centre_m }, WHITE, 4)];
}

function plant({ plant, moved }: Workspace): Guide[] {
  if (!plant) return [];
  const [footM, colour] = [
    moved?.centre_m ?? ([plant.position_m[0], plant.position_m[1]] as Pair),
    plant.locked ? WARM : WHITE,
  ];
  return [
    line({ type: "post", point_m: footM, height_m: plant.height_m }, colour),
    line(
      { type: "circle", centre_m: footM, radius_m: Math.max(plant.crown_radius_m, 0.3), lift_m: 0.65 * plant.height_m },
      colour,
      2,
    ),
    handle(footM, colour),
  ];
}

function road({ roadM, roadWidthM, hover }: Workspace): Guide[] {
  const lastM = roadM.at(-1);
  const next =
    lastM && hover?.on_terrain
      ? [line({ type: "lines", points_m: [lastM, [hover.point_m[0], hover.point_m[1]]] }, ACCENT, 1)]
      : [];
  return [
    line({ type: "road", points_m: roadM, width_m: roadWidthM }),
    ...next,
    ...roadM.map((pointM) => handle(pointM)),
  ];
}

function outlineWithHandles(box: Placement, canRotate: boolean): Guide[] {
  return [
    outline(box, ACCENT),
    ...handlesOf(box, canRotate).map(({ atM }, index) => handle(atM, index > 4 ? WARM : WHITE)),
  ];
}

export function guidesOf(status: Status, choices: Workspace): Guide[] {
  const { tool, moved, obstacle, transectM } = choices;
  if (status.comparison)
    return [line({ type: "lines", points_m: transectM }), ...transectM.map((endM) => handle(endM))];
  if (isBrush(tool)) return brush(choices);
  if (tool === "select") return plant(choices);
  if (tool === "road") return road(choices);
  if (tool === "region") return outlineWithHandles(moved ?? regionAsBox(status.info.region), false);
  const chosen = moved ?? status.obstacles[obstacle ?? -1];
  return [...status.obstacles.map((box) => outline(box, WHITE)), ...(chosen ? outlineWithHandles(chosen, true) : [])];
}
