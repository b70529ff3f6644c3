import { Plus, X } from "lucide-react";
import type { JSX } from "react";

import type { Asset, Species } from "../bindings";
import { Button, IconButton } from "../controls/buttons";
import { NumberBox, Section } from "../controls/fields";
import { replaced } from "../numbers";
import { changeDraft } from "./editing";

export function AssetControls({ species }: { species: Species }): JSX.Element {
  const assets = species.assets ?? [];
  const setAssets = (all: Asset[]): void => changeDraft((draft) => (draft.assets = all));
  return (
    <Section title="Your own meshes">
      <p>Exports name these in place of the grown trees. Each plant takes the nearest in height, scaled to fit.</p>
      {assets.map((asset, index) => (
        <div key={index} className="row">
          <input
            id={`asset-${index}`}
            type="text"
            aria-label="The asset's path"
            title="As your engine knows it"
            spellCheck={false}
            value={asset.path}
            onChange={(event) => setAssets(replaced(assets, index, { ...asset, path: event.target.value }))}
          />
          <NumberBox
            label="Its height"
            hint="The mesh's height at a scale of 1"
            value={asset.height_m}
            min={0.01}
            max={200}
            step={0.1}
            unit="m"
            change={(height_m) => setAssets(replaced(assets, index, { ...asset, height_m }))}
          />
          <IconButton icon={X} label="Remove it" act={() => setAssets(assets.filter((other) => other !== asset))} />
        </div>
      ))}
      <Button
        id="add-asset"
        icon={Plus}
        hint="Add one for each size that you have"
        act={() =>
          setAssets([
            ...assets,
            {
              path: `/Game/Trees/${species.id}`,
              height_m: Math.max(0.1, Math.round((10 * species.height_m) / (assets.length + 1)) / 10),
            },
          ])
        }
      >
        Add a mesh
      </Button>
    </Section>
  );
}
