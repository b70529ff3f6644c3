import { type JSX, useState } from "react";

import * as backend from "../backend";
import {
  EXPORT_FORMATS,
  type Engine,
  type Export,
  type ExportChoice,
  type ExportFormat,
  type PlantLayer,
} from "../bindings";
import { Button, type Choice, Segmented } from "../controls/buttons";
import { Check, NumberRow, Row, SelectRow } from "../controls/fields";
import { ConfirmOrCancel, Modal } from "../controls/Modal";
import { ask } from "../state/dialogs";
import { useStatus } from "../state/studio";
import { EVERYTHING, writeFile } from "./writing";

/** Those that hold many plants. The others are exported from the panels of what they hold. */
const FORMATS = EXPORT_FORMATS.filter(({ takes }) => takes.includes("tiles"));
const ENGINES: Choice<Engine>[] = [
  ["unreal", "Unreal", "Centimetres, z up"],
  ["unity", "Unity", "Shares of the terrain, y up"],
  ["godot", "Godot", "Transforms for a MultiMesh"],
  ["houdini", "Houdini", "Points with orient and pscale"],
];
const LAYERS: Choice<PlantLayer | "all">[] = [
  ["all", "All", "Every plant"],
  ["canopy", "Canopy", "Trees that see the sky"],
  ["understorey", "Understorey", "All that is beneath them, or low"],
];
const DETAILS: Choice<number>[] = [
  [0, "Twigs", "For close views"],
  [1, "Boughs", "A tenth of the triangles"],
  [2, "Clumps", "For distant forest"],
];

interface Plan {
  format: ExportFormat;
  engine: Engine;
  inRegion: boolean;
  leftOut: string[];
  choices: Export;
}

/** The last choices, which the next export starts from. */
let last: Plan | undefined;

export async function exportLandscape(): Promise<void> {
  const [format] = FORMATS;
  if (!format) return;
  const first = last ?? { format, engine: "unreal", inRegion: false, leftOut: [], choices: EVERYTHING };
  const chosen = await ask<[Plan, Export] | null>((answer) => <ExportDialog first={first} answer={answer} />);
  if (!chosen) return;
  const [plan, choices] = chosen;
  last = plan;
  const { name, label, file_name, endings } = plan.format;
  // Unity reads only raw heightmaps.
  const extensions = endings.filter((ending) => name !== "maps" || (ending === "raw") === (plan.engine === "unity"));
  const figures = await writeFile(file_name, { name: label, extensions }, (path) =>
    backend.exportLandscape(path, choices),
  );
  if (figures) await ask<null>((answer) => <Figures text={figures} close={() => answer(null)} />);
}

interface DialogProps {
  first: Plan;
  answer: (chosen: [Plan, Export] | null) => void;
}

function ExportDialog({ first, answer }: DialogProps): JSX.Element {
  const { species, region } = useStatus().info;
  const [plan, setPlan] = useState(first);
  const { format, engine, inRegion, leftOut, choices } = plan;
  const choose = (change: Partial<Export>): void => setPlan({ ...plan, choices: { ...choices, ...change } });
  const takes = (choice: ExportChoice): boolean => format.needs === choice || format.takes.includes(choice);
  const kept = species.map(({ id }) => id).filter((id) => !leftOut.includes(id));
  const sides = engine === "unreal" ? [505, 1009, 2017, 4033, 8129] : [513, 1025, 2049, 4097];
  const size = sides.find((side) => side === choices.size) ?? null;
  const final: Export = {
    ...choices,
    region_m: inRegion ? region : null,
    species: kept,
    engine: takes("engine") ? engine : null,
    size: takes("size") ? size : null,
    skeletons: takes("skeletons"),
    locked_heroes: takes("heroes") && choices.locked_heroes,
    without_terrain: takes("no_terrain") && choices.without_terrain,
    lod: takes("level_of_detail") ? choices.lod : 0,
  };
  return (
    <Modal title="Export" className="populate" cancel={() => answer(null)}>
      <div className="stack">
        <SelectRow
          id="export-kind"
          label="What"
          hint="The kind of file"
          options={FORMATS.map((option) => [option, option.label] as const)}
          value={format}
          change={(next) => setPlan({ ...plan, format: next })}
        />
        <p>{format.help}</p>
        {takes("engine") && (
          <Row label="For" hint="The engine that is to read it">
            <Segmented
              id="engine"
              label="Engine"
              choices={ENGINES}
              value={engine}
              change={(next) => setPlan({ ...plan, engine: next })}
            />
          </Row>
        )}
        {takes("size") && (
          <SelectRow<number | null>
            id="map-size"
            label="Size"
            hint="The sizes that the engine takes"
            options={[[null, "As fine as the terrain"], ...sides.map((side) => [side, `${side} × ${side}`] as const)]}
            value={size}
            change={(next) => choose({ size: next })}
          />
        )}
        {takes("level_of_detail") && (
          <Row label="Detail" hint="Of the trees' meshes">
            <Segmented
              id="lod"
              label="Level of detail"
              choices={DETAILS}
              value={choices.lod}
              change={(lod) => choose({ lod })}
            />
          </Row>
        )}
        {takes("no_terrain") && (
          <Check
            id="with-terrain"
            label="With the terrain"
            hint="As a mesh with one texture"
            value={!choices.without_terrain}
            change={(next) => choose({ without_terrain: !next })}
          />
        )}
        {takes("heroes") && (
          <Check
            id="heroes"
            label="Locked plants keep their own geometry"
            hint="Lock your hero trees. All others are instances of a few prototypes."
            value={choices.locked_heroes}
            change={(next) => choose({ locked_heroes: next })}
          />
        )}
        <h3>Which plants</h3>
        <Row label="Layer" hint="The canopy, or what grows beneath it">
          <Segmented<PlantLayer | "all">
            id="layer"
            label="Layer"
            choices={LAYERS}
            value={choices.layer ?? "all"}
            change={(next) => choose({ layer: next === "all" ? null : next })}
          />
        </Row>
        <div className="targets">
          {species.map(({ id, name }) => (
            <div key={id} className="target">
              <Check
                id={`export-${id}`}
                label={name}
                hint={name}
                value={!leftOut.includes(id)}
                change={(next) =>
                  setPlan({ ...plan, leftOut: next ? leftOut.filter((other) => other !== id) : [...leftOut, id] })
                }
              />
            </div>
          ))}
        </div>
        {/* A table always has the dead, and maps never do. */}
        {format.name !== "table" && format.name !== "maps" && (
          <Check
            id="dead"
            label="Standing dead trees too"
            hint="They get bare prototypes of their own"
            value={choices.dead}
            change={(dead) => choose({ dead })}
          />
        )}
        <Check
          id="in-region"
          label="Only the detail region"
          hint="Move the region to choose another part"
          value={inRegion}
          change={(next) => setPlan({ ...plan, inRegion: next })}
        />
        <Check
          id="tiled"
          label="In tiles"
          hint="A file for each square, named by its column and row"
          value={choices.tile_m !== null}
          change={(next) => choose({ tile_m: next ? 250 : null })}
        />
        {choices.tile_m !== null && (
          <NumberRow
            id="tile"
            label="A tile's side"
            hint="Tiles start at the terrain's south-west corner"
            value={choices.tile_m}
            min={16}
            max={100_000}
            step={1}
            unit="m"
            change={(tile_m) => choose({ tile_m })}
          />
        )}
        <ConfirmOrCancel
          confirm={{
            label: "Export…",
            hint: "Choose where to write it",
            disabled: kept.length === 0,
            act: () => answer([plan, final]),
          }}
          cancel={{ label: "Cancel", hint: "Nothing is written", act: () => answer(null) }}
        />
      </div>
    </Modal>
  );
}

function Figures({ text, close }: { text: string; close: () => void }): JSX.Element {
  return (
    <Modal title="Type these into the engine" className="populate" cancel={close}>
      <p id="figures">{text}</p>
      <p>They are in a text file beside the maps too, and each tile has its own.</p>
      <div className="actions">
        <Button id="confirm" className="primary" hint="Close" act={close}>
          Done
        </Button>
      </div>
    </Modal>
  );
}
