import { type JSX, useState } from "react";

import * as backend from "../backend";
import type { Engine, Export, PlantLayer } from "../bindings";
import { Button, type Choice, Segmented } from "../controls/buttons";
import { Check, NumberRow, Row, SelectRow } from "../controls/fields";
import { ConfirmOrCancel, Modal } from "../controls/Modal";
import { ask } from "../state/dialogs";
import { useStatus } from "../state/studio";
import { EVERYTHING, writeFile } from "./writing";

type Kind = "usd" | "gltf" | "points" | "maps" | "table" | "skeletons";

const KINDS: Record<Kind, { label: string; name: string; ending: string; about: string }> = {
  usd: {
    label: "Scene (USD)",
    name: "landscape",
    ending: "usda",
    about:
      "The terrain, textured trees and their instances, for Blender, Houdini and Unreal. It takes millions of plants.",
  },
  gltf: {
    label: "Scene (glTF)",
    name: "landscape",
    ending: "glb",
    about: "One file, with three levels of detail. It suits small scenes and the web.",
  },
  points: {
    label: "Point list for an engine",
    name: "points",
    ending: "csv",
    about:
      "In the engine's axes and units, with the meshes and any import script. A species names your own meshes under Leaves and bark.",
  },
  maps: {
    label: "Heightmap and weight maps",
    name: "heightmap",
    ending: "png",
    about: "With a weight map for each species, and for grass, litter and wetness.",
  },
  table: {
    label: "Table of plants (CSV)",
    name: "plants",
    ending: "csv",
    about: "Each plant's place, size and age, in metres.",
  },
  skeletons: {
    label: "Branch skeletons (CSV)",
    name: "skeletons",
    ending: "csv",
    about: "Each joint of the detail region's plants, with its parent and its diameter.",
  },
};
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
  kind: Kind;
  engine: Engine;
  inRegion: boolean;
  leftOut: string[];
  choices: Export;
}

/** The last choices, which the next export starts from. */
let last: Plan = { kind: "usd", engine: "unreal", inRegion: false, leftOut: [], choices: EVERYTHING };

export async function exportLandscape(): Promise<void> {
  const chosen = await ask<[Plan, Export] | null>((answer) => <ExportDialog answer={answer} />);
  if (!chosen) return;
  const [plan, choices] = chosen;
  last = plan;
  const { label, name, ending } = KINDS[plan.kind];
  const extensions = plan.kind !== "maps" ? [ending] : plan.engine === "unity" ? ["raw"] : ["png", "r16"];
  const figures = await writeFile(name, { name: label, extensions }, (path) => backend.exportLandscape(path, choices));
  if (figures) await ask<null>((answer) => <Figures text={figures} close={() => answer(null)} />);
}

function ExportDialog({ answer }: { answer: (chosen: [Plan, Export] | null) => void }): JSX.Element {
  const { species, region } = useStatus().info;
  const [plan, setPlan] = useState(last);
  const { kind, engine, inRegion, leftOut, choices } = plan;
  const choose = (change: Partial<Export>): void => setPlan({ ...plan, choices: { ...choices, ...change } });
  const [isScene, hasEngine] = [kind === "usd" || kind === "gltf", kind === "points" || kind === "maps"];
  const kept = species.map(({ id }) => id).filter((id) => !leftOut.includes(id));
  const sides = engine === "unreal" ? [505, 1009, 2017, 4033, 8129] : [513, 1025, 2049, 4097];
  const size = sides.find((side) => side === choices.size) ?? null;
  const final: Export = {
    ...choices,
    region_m: inRegion ? region : null,
    species: kept,
    engine: hasEngine ? engine : null,
    size: kind === "maps" ? size : null,
    skeletons: kind === "skeletons",
    locked_heroes: isScene && choices.locked_heroes,
    without_terrain: isScene && choices.without_terrain,
    lod: kind === "usd" ? choices.lod : 0,
  };
  return (
    <Modal title="Export" className="populate" cancel={() => answer(null)}>
      <div className="stack">
        <SelectRow
          id="export-kind"
          label="What"
          hint="The kind of file"
          options={(Object.keys(KINDS) as Kind[]).map((own) => [own, KINDS[own].label] as const)}
          value={kind}
          change={(own) => setPlan({ ...plan, kind: own })}
        />
        <p>{KINDS[kind].about}</p>
        {hasEngine && (
          <Row label="For" hint="The engine that is to read it">
            <Segmented
              id="engine"
              label="Engine"
              choices={ENGINES}
              value={engine}
              change={(own) => setPlan({ ...plan, engine: own })}
            />
          </Row>
        )}
        {kind === "maps" && (
          <SelectRow<number | null>
            id="map-size"
            label="Size"
            hint="The sizes that the engine takes"
            options={[[null, "As fine as the terrain"], ...sides.map((side) => [side, `${side} × ${side}`] as const)]}
            value={size}
            change={(own) => choose({ size: own })}
          />
        )}
        {kind === "usd" && (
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
        {isScene && (
          <Check
            id="with-terrain"
            label="With the terrain"
            hint="As a mesh with one texture"
            value={!choices.without_terrain}
            change={(own) => choose({ without_terrain: !own })}
          />
        )}
        {isScene && (
          <Check
            id="heroes"
            label="Locked plants keep their own geometry"
            hint="Lock your hero trees. All others are instances of a few prototypes."
            value={choices.locked_heroes}
            change={(own) => choose({ locked_heroes: own })}
          />
        )}
        <h3>Which plants</h3>
        <Row label="Layer" hint="The canopy, or what grows beneath it">
          <Segmented<PlantLayer | "all">
            id="layer"
            label="Layer"
            choices={LAYERS}
            value={choices.layer ?? "all"}
            change={(own) => choose({ layer: own === "all" ? null : own })}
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
                change={(own) =>
                  setPlan({ ...plan, leftOut: own ? leftOut.filter((other) => other !== id) : [...leftOut, id] })
                }
              />
            </div>
          ))}
        </div>
        {kind !== "table" && kind !== "maps" && (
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
          change={(own) => setPlan({ ...plan, inRegion: own })}
        />
        <Check
          id="tiled"
          label="In tiles"
          hint="A file for each square, named by its column and row"
          value={choices.tile_m !== null}
          change={(own) => choose({ tile_m: own ? 250 : null })}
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
