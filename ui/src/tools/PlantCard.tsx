import { Download, Lock, LockOpen, Trash2 } from "lucide-react";
import type { JSX } from "react";

import type { Limit, PlantInfo } from "../bindings";
import { Button } from "../controls/buttons";
import { NumberBox, Row } from "../controls/fields";
import { exportPlant } from "../export/writing";
import { count, figure, plural } from "../format";
import { useProjectSpecies } from "../species/library";
import { Thumbnail } from "../species/Thumbnail";
import { useStatus } from "../state/studio";
import { useWorkspace } from "../state/workspace";
import { changePlant } from "./behaviours";

/** The need, and what is said of a plant that is short of it. */
const LIMITS: Record<Limit, [string, string]> = {
  shade: ["Light", "Shade holds it back"],
  cold: ["Warmth", "It is too cold for it here"],
  heat: ["Warmth", "It is too warm for it here"],
  drought: ["Water", "It is too dry for it here"],
  wetness: ["Water", "It is too wet for it here"],
  soil: ["Soil", "Poor soil holds it back"],
  old_age: ["Youth", "It is declining with age"],
  full_height: ["", "It is as tall as it can grow here"],
  outside_region: ["", "It is outside the detail region, and does not grow"],
};

function verdictOf({ alive, locked, limit }: PlantInfo): string {
  if (!alive) return "It is dead";
  if (locked) return "It is locked, and neither grows nor dies";
  return limit ? LIMITS[limit][1] : "Nothing holds it back";
}

export function PlantCard(): JSX.Element | null {
  const { terrain } = useStatus().info;
  const plant = useWorkspace((workspace) => workspace.plant);
  const entry = useProjectSpecies().find(({ species }) => species.id === plant?.species);
  if (!plant || !entry) return null;
  const [x, y] = plant.position_m;
  return (
    <div id="plant" className="stack">
      <div className="identity">
        <Thumbnail entry={entry} />
        <div className="stack">
          <h3>{entry.species.name}</h3>
          <dl>
            <dt>Age</dt>
            <dd>{plural(plant.age_years, "year")}</dd>
            <dt>Height</dt>
            <dd>{figure(plant.height_m)} m</dd>
            <dt>Crown width</dt>
            <dd>{figure(2 * plant.crown_radius_m)} m</dd>
            <dt>Trunk</dt>
            <dd>{figure(100 * plant.trunk_diameter_m)} cm</dd>
            <dt>Vigour</dt>
            <dd>{count(100 * plant.vigour)}%</dd>
          </dl>
        </div>
      </div>
      <strong id="verdict">{verdictOf(plant)}</strong>
      {plant.alive &&
        plant.needs.map(([limit, met]) => (
          <Row key={limit} label={LIMITS[limit][0]} hint="How far this need is met">
            <progress
              className={limit === plant.limit ? "short" : undefined}
              value={met}
              aria-label={LIMITS[limit][0]}
            />
            <output className="number">{count(100 * met)}%</output>
          </Row>
        ))}
      <Row label="Place" hint="East and north of the terrain's south-west corner">
        <NumberBox
          id="plant-east"
          label="East"
          hint="From the terrain's western edge"
          value={x}
          min={0}
          max={terrain.width_m}
          step={0.1}
          unit="m E"
          change={(east) => changePlant({ type: "move", to_m: [east, y] })}
        />
        <NumberBox
          id="plant-north"
          label="North"
          hint="From the terrain's southern edge"
          value={y}
          min={0}
          max={terrain.depth_m}
          step={0.1}
          unit="m N"
          change={(north) => changePlant({ type: "move", to_m: [x, north] })}
        />
      </Row>
      <div className="buttons">
        <Button
          id="lock"
          icon={plant.locked ? LockOpen : Lock}
          hint="A locked plant neither grows nor dies. Only blocked soil removes it."
          act={() => changePlant({ type: "lock", locked: !plant.locked })}
        >
          {plant.locked ? "Unlock" : "Lock"}
        </Button>
        <Button id="delete-plant" icon={Trash2} hint="Remove it (Delete)" act={() => changePlant({ type: "remove" })}>
          Delete
        </Button>
        <Button
          id="export-plant"
          icon={Download}
          hint="Write this plant alone, as glTF or OBJ"
          act={() => exportPlant(plant.id, plant.species)}
        >
          Export…
        </Button>
      </div>
    </div>
  );
}
