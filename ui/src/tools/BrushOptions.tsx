import { Download, PaintBucket, Trash2, Upload } from "lucide-react";
import { type JSX, useEffect, useState } from "react";

import * as backend from "../backend";
import type { Mask } from "../bindings";
import { Button, type Choice, Segmented } from "../controls/buttons";
import { Check, Row, Section, SelectRow } from "../controls/fields";
import { Slider } from "../controls/Slider";
import { figure } from "../format";
import { LiveUpdate } from "../populate/LiveUpdate";
import { SOILS } from "../site/soils";
import { attempt, edit, useStatus } from "../state/studio";
import { type BrushName, type Workspace, choose, useWorkspace, workspace } from "../state/workspace";
import { exportMask, importMask, maskName } from "./masks";
import { MAX_RADIUS_M, paintOf, toolNamed } from "./tools";

const FULL_SOWING_PER_M2 = 15;
const BLOCKING: Choice<number>[] = [
  [1, "Block", "Nothing grows there"],
  [0, "Unblock", "Frees the soil, and takes roads away"],
];
const DENSITIES: Choice<number>[] = [
  [0, "Empty", "No plants"],
  [0.15, "Sparse", "Groves and open ground"],
  [1, "Dense", "As many plants as can live there"],
];

function setPaintValue(name: keyof Workspace["values"]): (value: number) => void {
  return (value) => choose({ values: { ...workspace().values, [name]: value } });
}

export function BrushOptions({ name }: { name: BrushName }): JSX.Element {
  const choices = useWorkspace();
  const { radiusM, strengths, falloff, usesPressure } = choices;
  const [{ label, about }, paint] = [toolNamed(name), paintOf(choices)];
  return (
    <>
      <Section title={label}>
        <p>{about}</p>
        <ToolOptions name={name} choices={choices} />
        {(name === "density" || name === "share") && <LiveUpdate />}
      </Section>
      <Section title="Brush">
        <Slider
          id="radius"
          label="Radius"
          hint="The brush's size ([ and ])"
          value={radiusM}
          min={0.5}
          max={MAX_RADIUS_M}
          step={0.5}
          unit="m"
          isCurved
          change={(value) => choose({ radiusM: value })}
        />
        {name !== "erase" && name !== "soil-type" && (
          <>
            <Slider
              id="strength"
              label={name === "thin" ? "Share removed" : "Strength"}
              hint="How much one pass does"
              value={strengths[name]}
              min={0.01}
              max={1}
              step={0.01}
              unit="%"
              change={(value) => choose({ strengths: { ...strengths, [name]: value } })}
            />
            <Slider
              id="falloff"
              label="Falloff"
              hint="The share of the radius over which the brush fades"
              value={falloff}
              min={0}
              max={1}
              step={0.01}
              unit="%"
              change={(value) => choose({ falloff: value })}
            />
            <Check
              id="pressure"
              label="Pen pressure sets the strength"
              hint="A mouse always presses fully"
              value={usesPressure}
              change={(value) => choose({ usesPressure: value })}
            />
          </>
        )}
      </Section>
      {paint && <Fill mask={paint.mask} value={paint.value} />}
      {paint && <MaskFile mask={paint.mask} />}
    </>
  );
}

function ToolOptions({ name, choices }: { name: BrushName; choices: Workspace }): JSX.Element {
  const { values, species, onlySpecies } = choices;
  const all = useStatus().info.species.map(({ id, name }) => [id, name] as const);
  const speciesRow = (
    <SelectRow
      id="brush-species"
      label="Species"
      hint="One of the project's species"
      options={all}
      value={species}
      change={(id) => choose({ species: id })}
    />
  );
  switch (name) {
    case "blocked":
      return (
        <Row label="Paint" hint="Ctrl paints the opposite">
          <Segmented
            id="paint"
            label="What to paint"
            choices={BLOCKING}
            value={values.blocked}
            change={setPaintValue(name)}
          />
        </Row>
      );
    case "soil":
      return (
        <Slider
          id="quality"
          label="Quality"
          hint="From barren at 0% to good at 100%"
          value={values.soil}
          min={0}
          max={1}
          step={0.01}
          unit="%"
          change={setPaintValue(name)}
        />
      );
    case "soil-type":
      return (
        <SelectRow
          id="painted-soil"
          label="Soil"
          hint="Ctrl paints the project's own soil again"
          options={SOILS.map(({ code, label, about }) => [code, `${label}: ${about}`] as const)}
          value={values[name]}
          change={setPaintValue(name)}
        />
      );
    case "crop":
      return (
        <Slider
          id="sowing"
          label="Sowing"
          hint="Plants on a square metre. A thicker sowing yields more, but less for each plant."
          value={FULL_SOWING_PER_M2 * values.crop}
          min={1}
          max={FULL_SOWING_PER_M2}
          step={1}
          unit="/m²"
          change={(plants) => setPaintValue(name)(plants / FULL_SOWING_PER_M2)}
        />
      );
    case "density":
      return (
        <>
          <Row label="Paint" hint="Ctrl paints it dense again">
            <Segmented
              id="paint"
              label="What to paint"
              choices={DENSITIES}
              value={values.density}
              change={setPaintValue(name)}
            />
          </Row>
          <Slider
            id="density"
            label="Open to plants"
            hint="The share of the ground on which plants can stand. Crowns cover more."
            value={values.density}
            min={0}
            max={1}
            step={0.01}
            unit="%"
            change={setPaintValue(name)}
          />
        </>
      );
    case "share":
      return (
        <>
          {speciesRow}
          <Slider
            id="share"
            label="Share"
            hint="The share of the ground that is kept for it"
            value={values.share}
            min={0}
            max={1}
            step={0.01}
            unit="%"
            change={setPaintValue(name)}
          />
        </>
      );
    case "plant":
      return (
        <>
          {speciesRow}
          <Planting {...choices} />
        </>
      );
    default:
      return (
        <SelectRow<string | null>
          id="only-species"
          label="Species"
          hint="The plants that are removed"
          options={[[null, "All species"], ...all]}
          value={onlySpecies}
          change={(id) => choose({ onlySpecies: id })}
        />
      );
  }
}

function Planting({ species, plantSize, spacingM }: Workspace): JSX.Element {
  const { species_serial } = useStatus();
  useEffect(() => void attempt(backend.preparePlanting(species)), [species, species_serial]);
  return (
    <>
      <Slider
        id="plant-size"
        label="Size"
        hint="A share of the species' full height"
        value={plantSize}
        min={0}
        max={1}
        step={0.05}
        unit="%"
        format={(size) => (size === 0 ? "Seedling" : `${figure(100 * size)}% grown`)}
        change={(value) => choose({ plantSize: value })}
      />
      <Slider
        id="spacing"
        label="Spacing"
        hint="The least distance between two stems"
        value={spacingM}
        min={0.5}
        max={60}
        step={0.1}
        unit="m"
        isCurved
        change={(value) => choose({ spacingM: value })}
      />
    </>
  );
}

function Fill({ mask, value }: { mask: Mask; value: number }): JSX.Element {
  const { terrain } = useStatus().info;
  const [lowestM, highestM] = [Math.floor(terrain.min_m), Math.ceil(terrain.max_m + 0.01)];
  const [slope_deg, setSlope] = useState<backend.Pair>([30, 90]);
  const [chosenM, setElevation] = useState<backend.Pair>([-Infinity, Infinity]);
  const elevation_m: backend.Pair = [Math.max(chosenM[0], lowestM), Math.min(chosenM[1], highestM)];
  const [slopes, altitudes] = [
    { min: 0, max: 90, step: 1, unit: "°" },
    { min: lowestM, max: highestM, step: 1, unit: "m" },
  ];
  return (
    <Section title="Fill by slope and altitude" isOpen={false}>
      <Slider
        id="slope-from"
        label="Slope from"
        hint="The gentlest ground to fill"
        value={slope_deg[0]}
        {...slopes}
        change={(low) => setSlope([low, Math.max(low, slope_deg[1])])}
      />
      <Slider
        id="slope-to"
        label="Slope up to"
        hint="The steepest ground to fill"
        value={slope_deg[1]}
        {...slopes}
        change={(high) => setSlope([Math.min(high, slope_deg[0]), high])}
      />
      <Slider
        id="altitude-from"
        label="Altitude from"
        hint="The lowest ground to fill"
        value={elevation_m[0]}
        {...altitudes}
        change={(low) => setElevation([low, Math.max(low, elevation_m[1])])}
      />
      <Slider
        id="altitude-to"
        label="Altitude up to"
        hint="The highest ground to fill"
        value={elevation_m[1]}
        {...altitudes}
        change={(high) => setElevation([Math.min(high, elevation_m[0]), high])}
      />
      <Button
        id="fill"
        icon={PaintBucket}
        hint="Paints all such ground as the brush would"
        act={() => edit({ type: "fill", mask, value, slope_deg, elevation_m }, "Filling")}
      >
        Fill
      </Button>
    </Section>
  );
}

function MaskFile({ mask }: { mask: Mask }): JSX.Element {
  const isPainted = useStatus().masks.some((painted) => maskName(painted) === maskName(mask));
  return (
    <Section title="The whole mask">
      <div className="buttons">
        <Button
          id="import-mask"
          icon={Upload}
          hint="Replace it with an image: north up, stretched over the terrain, white for full"
          act={() => importMask(mask)}
        >
          Import…
        </Button>
        <Button
          id="export-mask"
          icon={Download}
          hint="Write it as a 16-bit PNG or a GeoTIFF"
          act={() => exportMask(mask)}
        >
          Export…
        </Button>
        <Button
          id="clear-mask"
          icon={Trash2}
          hint="Go back to unpainted ground"
          disabled={!isPainted}
          act={() => edit({ type: "replace_mask", mask, image: null })}
        >
          Clear
        </Button>
      </div>
    </Section>
  );
}
