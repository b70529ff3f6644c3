// The options of the tools that place things with handles, and the same places as figures.

import { Plus, Trash2 } from "lucide-react";
import type { JSX } from "react";

import type { Placement } from "../bindings";
import { Button } from "../controls/buttons";
import { NumberRow, SelectRow } from "../controls/fields";
import { Slider } from "../controls/Slider";
import { replaced } from "../numbers";
import { edit, set, useStatus } from "../state/studio";
import { choose, useWorkspace } from "../state/workspace";
import { addObstacle, deleteSelection, layRoad } from "./behaviours";
import { OBSTACLE_SIDE_M, REGION_SIDE_M, boxAsRegion, regionAsBox } from "./rectangles";

export function RoadOptions(): JSX.Element {
  const { roadM, roadWidthM } = useWorkspace();
  return (
    <>
      <Slider
        id="road-width"
        label="Width"
        hint="Of the bare ground. Crowns may still close over it."
        value={roadWidthM}
        min={1}
        max={60}
        step={0.5}
        unit="m"
        isCurved
        change={(value) => choose({ roadWidthM: value })}
      />
      <div className="buttons">
        <Button
          id="lay-road"
          className="primary"
          hint="Lay it through the points (Enter)"
          disabled={roadM.length < 2}
          act={layRoad}
        >
          Lay the road
        </Button>
        <Button hint="Forget the points (Escape)" disabled={roadM.length === 0} act={() => choose({ roadM: [] })}>
          Start again
        </Button>
      </div>
      <p>To take a road away, unblock its soil.</p>
    </>
  );
}

interface RectangleProps {
  id: string;
  box: Placement;
  maxSideM: number;
  change: (box: Placement) => unknown;
}

function Rectangle({ id, box, maxSideM, change }: RectangleProps): JSX.Element {
  const { terrain } = useStatus().info;
  const metres = { step: 0.1, unit: "m" };
  return (
    <>
      <NumberRow
        id={`${id}-east`}
        label="Middle, east"
        hint="From the terrain's western edge"
        value={box.centre_m[0]}
        min={0}
        max={terrain.width_m}
        {...metres}
        change={(x) => change({ ...box, centre_m: [x, box.centre_m[1]] })}
      />
      <NumberRow
        id={`${id}-north`}
        label="Middle, north"
        hint="From the terrain's southern edge"
        value={box.centre_m[1]}
        min={0}
        max={terrain.depth_m}
        {...metres}
        change={(y) => change({ ...box, centre_m: [box.centre_m[0], y] })}
      />
      {["Width", "Depth"].map((label, axis) => (
        <NumberRow
          key={label}
          id={`${id}-${label.toLowerCase()}`}
          label={label}
          hint={axis === 0 ? "From west to east, unless it is turned" : "From south to north, unless it is turned"}
          value={box.size_m[axis] ?? 0}
          min={0.5}
          max={maxSideM}
          {...metres}
          change={(side) => change({ ...box, size_m: replaced(box.size_m, axis, side) })}
        />
      ))}
    </>
  );
}

export function RegionOptions(): JSX.Element {
  const { region, terrain } = useStatus().info;
  const moved = useWorkspace((workspace) => workspace.moved);
  return (
    <Rectangle
      id="region"
      box={moved ?? regionAsBox(region)}
      maxSideM={REGION_SIDE_M[1]}
      change={(box) => set({ key: "region", value: boxAsRegion(box, terrain) })}
    />
  );
}

export function ObstacleOptions(): JSX.Element {
  const { obstacles, info } = useStatus();
  const { obstacle: index, moved } = useWorkspace();
  const box = moved ?? obstacles[index ?? -1];
  const change = (to: Placement): unknown => index !== null && edit({ type: "change_obstacle", index, to });
  return (
    <>
      {obstacles.length > 0 && (
        <SelectRow<number | null>
          id="obstacle"
          label="Obstacle"
          hint="The one to change"
          options={[[null, "None chosen"], ...obstacles.map((_, at) => [at, `Box ${at + 1}`] as const)]}
          value={index}
          change={(obstacle) => choose({ obstacle })}
        />
      )}
      {box && (
        <>
          <Rectangle id="obstacle" box={box} maxSideM={OBSTACLE_SIDE_M[1]} change={change} />
          <NumberRow
            id="obstacle-height"
            label="Height"
            hint="Above the ground at its middle"
            value={box.size_m[2]}
            min={0.1}
            max={300}
            step={0.1}
            unit="m"
            change={(height) => change({ ...box, size_m: replaced(box.size_m, 2, height) })}
          />
          <NumberRow
            id="obstacle-heading"
            label="Turn"
            hint="Clockwise from north"
            value={box.heading_deg}
            min={-360}
            max={360}
            step={1}
            unit="°"
            change={(heading_deg) => change({ ...box, heading_deg })}
          />
        </>
      )}
      <div className="buttons">
        <Button
          id="add-obstacle"
          icon={Plus}
          hint="Stand a box in the middle of the detail region"
          act={() => addObstacle({ ...regionAsBox(info.region), size_m: [14, 9, 8] })}
        >
          Add a box
        </Button>
        <Button
          id="delete-obstacle"
          icon={Trash2}
          hint="Remove the chosen box (Delete)"
          disabled={index === null}
          act={deleteSelection}
        >
          Delete
        </Button>
      </div>
    </>
  );
}
