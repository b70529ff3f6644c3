import { FolderOpen, X } from "lucide-react";
import { type JSX, useState } from "react";

import type { Density, Populate, SpeciesInfo } from "../bindings";
import { Button, type Choice, IconButton, Segmented } from "../controls/buttons";
import { Check, NumberBox, Row, SelectRow } from "../controls/fields";
import { ConfirmOrCancel, Modal } from "../controls/Modal";
import { fileName, plural } from "../format";
import { sum } from "../numbers";
import { ask } from "../state/dialogs";
import { chooseFile } from "../state/fileDialogs";
import { edit, run, set, useStatus } from "../state/studio";
import { LiveUpdate } from "./LiveUpdate";

const STYLES: [string, string][] = [
  ["conifer", "Conifer mountain"],
  ["broadleaf", "Broadleaf"],
  ["savanna", "Savanna"],
];
const DENSITIES: Choice<Density>[] = [
  ["sparse", "Sparse", "Groves and open ground, even where it is painted dense"],
  ["dense", "As painted", "Dense, but where the density brush has painted it sparse or empty"],
];

export async function populate(): Promise<void> {
  await run({ type: "pause" });
  const chosen = await ask<Populate | null>((answer) => <PopulateDialog answer={answer} />);
  if (chosen) await edit({ type: "populate", ...chosen }, "Populating");
}

function PopulateDialog({ answer }: { answer: (chosen: Populate | null) => void }): JSX.Element {
  const { style, density, species, plants } = useStatus().info;
  const [canopy, setCanopy] = useState<string | null>(null);
  const [refine, setRefine] = useState(false);
  const trained = STYLES.some(([name]) => name === style) ? [] : [[style, fileName(style)] as const];

  async function chooseStyle(name: string | null): Promise<void> {
    const value = name ?? (await chooseFile("Open a trained style", { name: "Canopy styles", extensions: ["style"] }));
    if (value !== null) await set({ key: "style", value });
  }

  async function chooseCanopy(): Promise<void> {
    setCanopy(
      (await chooseFile("Open canopy heights", {
        name: "Rasters (GeoTIFF, ESRI ASCII)",
        extensions: ["tif", "tiff", "asc"],
      })) ?? canopy,
    );
  }

  return (
    <Modal title="Populate" className="populate" cancel={() => answer(null)}>
      <div className="stack">
        <p>
          Makes a mature forest at once, by the painted density.
          {plants > 0 && ` It replaces the present ${plural(plants, "plant")}, except locked ones.`}
        </p>
        {canopy === null && (
          <>
            <SelectRow<string | null>
              id="style"
              label="Style"
              hint="The lidar from which the canopy's gaps and heights were learned"
              options={[...STYLES, ...trained, [null, "One that you have trained…"]]}
              value={style}
              change={chooseStyle}
            />
            <Row label="Density" hint="The highest density anywhere, whatever is painted">
              <Segmented
                id="most"
                label="Density"
                choices={DENSITIES}
                value={density}
                change={(value) => set({ key: "density", value })}
              />
            </Row>
          </>
        )}
        <Row label="Real canopy" hint="A raster of measured heights above the ground takes the style's place">
          <Button
            id="choose-canopy"
            icon={FolderOpen}
            hint="A GeoTIFF or an ESRI ASCII grid, in metres"
            act={chooseCanopy}
          >
            {canopy === null ? "Choose a raster…" : fileName(canopy)}
          </Button>
          {canopy !== null && <IconButton icon={X} label="Use the style again" act={() => setCanopy(null)} />}
        </Row>
        <h3>Shares of the canopy</h3>
        <p>Tick a species to give it a share. The site shares out the rest, and puts none where it cannot live.</p>
        <div className="targets">
          {species.map((one) => (
            <Target key={one.id} species={one} />
          ))}
        </div>
        <Check
          id="refine"
          label="Refine the understorey's spacing"
          hint="For close views. It takes several times as long."
          value={refine}
          change={setRefine}
        />
        <LiveUpdate />
        <ConfirmOrCancel
          confirm={{
            label: "Populate",
            hint: "It can be undone",
            act: () => answer({ canopy, refine, density: null, backend: "auto" }),
          }}
          cancel={{ label: "Close", hint: "The choices here are kept", act: () => answer(null) }}
        />
      </div>
    </Modal>
  );
}

function Target({ species: { id, name } }: { species: SpeciesInfo }): JSX.Element {
  const shares = useStatus().info.target_share;
  const share = shares[id];
  const free = Math.max(0, 1 - sum(Object.values(shares)) + (share ?? 0));
  const change = (value: number | null): unknown => set({ key: "target_share", value: [id, value] });
  return (
    <div className="target">
      <Check
        id={`target-${id}`}
        label={name}
        hint={name}
        value={share !== undefined}
        change={(isSet) => change(isSet ? Math.min(0.25, free) : null)}
      />
      {share !== undefined && (
        <NumberBox
          id={`target-${id}-value`}
          label={`The share of ${name}`}
          hint="Of the ground that the canopy covers"
          value={share}
          min={0}
          max={free}
          step={0.01}
          unit="%"
          change={change}
        />
      )}
    </div>
  );
}
