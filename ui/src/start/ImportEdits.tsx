// What can be done to a terrain on its way in.

import type { JSX } from "react";

import type { TerrainEdits, TerrainInfo } from "../bindings";
import { Check, NumberBox, NumberRow, Row } from "../controls/fields";
import { replaced } from "../numbers";

interface Props {
  /** As the preview has it. */
  terrain: TerrainInfo;
  edits: TerrainEdits;
  change: (edits: TerrainEdits) => void;
}

const PAIRS = [
  ["From", "Metres east and north of the file's south-west corner", 0],
  ["Size", "The width and the depth that are kept", 2],
] as const;

export function ImportEdits({ terrain, edits, change }: Props): JSX.Element {
  const { crop_m, resample_m, smooth } = edits;
  const quarterM = [terrain.width_m, terrain.depth_m].map((sideM) => Math.round(sideM / 4)) as [number, number];
  return (
    <>
      <div className="buttons spread">
        <Check
          id="crop"
          label="Crop"
          hint="Keep a part. It keeps its place on Earth."
          value={crop_m !== null}
          change={(isOn) => change({ ...edits, crop_m: isOn ? [...quarterM, 2 * quarterM[0], 2 * quarterM[1]] : null })}
        />
        <Check
          id="resample"
          label="Resample"
          hint="Give it square cells of another size"
          value={resample_m !== null}
          change={(isOn) =>
            change({ ...edits, resample_m: isOn ? Math.ceil((2 * terrain.width_m) / terrain.columns) : null })
          }
        />
        <Check
          id="smooth"
          label="Smooth terraces"
          hint="For 8-bit images, and heights in whole metres"
          value={smooth}
          change={(isOn) => change({ ...edits, smooth: isOn })}
        />
      </div>
      {crop_m &&
        PAIRS.map(([label, hint, first]) => (
          <Row key={label} label={label} hint={hint}>
            {[first, first + 1].map((index) => (
              <NumberBox
                key={index}
                id={`crop-${index}`}
                label={label}
                hint={hint}
                value={crop_m[index] ?? 0}
                min={0}
                max={1e6}
                step={1}
                unit="m"
                change={(lengthM) => change({ ...edits, crop_m: replaced(crop_m, index, lengthM) })}
              />
            ))}
          </Row>
        ))}
      {resample_m !== null && (
        <NumberRow
          id="resample-cell"
          label="New cells"
          hint="The side of a cell after resampling"
          value={resample_m}
          min={0.01}
          max={10_000}
          step={0.1}
          unit="m"
          change={(cellM) => change({ ...edits, resample_m: cellM })}
        />
      )}
    </>
  );
}
