import { type JSX, useState } from "react";

import * as backend from "../backend";
import type { Edit, TerrainEdits, TerrainPreview } from "../bindings";
import { type Choice, Segmented } from "../controls/buttons";
import { NumberBox, NumberRow, Row } from "../controls/fields";
import { Modal } from "../controls/Modal";
import { Picture } from "../controls/Picture";
import { count, fileName, sentence } from "../format";
import { useQuery } from "../state/live";
import { reasonOf } from "../state/studio";
import { ImportEdits } from "./ImportEdits";
import { overrides, scaleOf } from "./terrainScale";

interface Props {
  path: string;
  /** The file with nothing overruled. */
  first: TerrainPreview;
  firstEdits: TerrainEdits;
  answer: (edit: Edit | null) => void;
}

const FOOT_M = 0.3048;
const UNITS: Choice<number>[] = [
  [1, "Metres", "The figures here are metres"],
  [FOOT_M, "Feet", "The figures here are feet, and are converted"],
];

export function ImportDialog({ path, first, firstEdits, answer }: Props): JSX.Element {
  const [scale, setScale] = useState(scaleOf(first));
  const [edits, setEdits] = useState(firstEdits);
  const { cell, low, high, groundUnitM, heightUnitM } = scale;
  const { cell_m, height_m } = overrides(first, scale);

  const version = JSON.stringify([cell_m, height_m, edits]);
  const ask = (): Promise<TerrainPreview> =>
    cell_m === null && height_m === null && edits === firstEdits
      ? Promise.resolve(first)
      : backend.previewTerrain(path, cell_m, height_m, edits);
  const outcome = useQuery<TerrainPreview | string>(version, () => ask().catch(reasonOf)) ?? first;
  const { terrain, warnings, jpeg } = typeof outcome === "string" ? first : outcome;
  const [groundUnit, heightUnit] = [groundUnitM === 1 ? "m" : "ft", heightUnitM === 1 ? "m" : "ft"];
  const heights = { min: -100_000, max: 100_000, step: 0.1, unit: heightUnit };

  return (
    <Modal title={`Import ${fileName(path)}`} className="import" cancel={() => answer(null)}>
      <div className="body">
        <Picture
          className="relief"
          version={JSON.stringify([terrain, jpeg.length])}
          fetch={() => Promise.resolve(jpeg)}
        />
        <div className="stack">
          <Row label="Cell size" hint="The width of one cell of the file">
            <NumberBox
              id="import-cell"
              label="Cell size"
              hint="The width of one cell of the file"
              value={cell}
              min={0.01}
              max={30_000}
              step={0.01}
              unit={groundUnit}
              change={(cell) => setScale({ ...scale, cell })}
            />
            <Segmented
              id="ground"
              label="Unit of the cells"
              choices={UNITS}
              value={groundUnitM}
              change={(groundUnitM) => setScale({ ...scale, groundUnitM })}
            />
          </Row>
          <Row label="Highest point" hint="The altitude of the highest cell">
            <NumberBox
              id="import-high"
              label="Highest point"
              hint="The altitude of the highest cell"
              value={high}
              {...heights}
              change={(high) => setScale({ ...scale, high })}
            />
            <Segmented
              id="height"
              label="Unit of the heights"
              choices={UNITS}
              value={heightUnitM}
              change={(heightUnitM) => setScale({ ...scale, heightUnitM })}
            />
          </Row>
          <NumberRow
            id="import-low"
            label="Lowest point"
            hint="The altitude of the lowest cell"
            value={low}
            {...heights}
            change={(low) => setScale({ ...scale, low })}
          />
          <ImportEdits terrain={terrain} edits={edits} change={setEdits} />
          <dl id="import-facts">
            <dt>Size</dt>
            <dd>
              {count(terrain.width_m)} × {count(terrain.depth_m)} m, in {count(terrain.columns)} × {count(terrain.rows)}{" "}
              cells
            </dd>
            <dt>Elevation</dt>
            <dd>
              from {count(terrain.min_m)} to {count(terrain.max_m)} m
            </dd>
          </dl>
          {(typeof outcome === "string" ? [outcome] : warnings).map((text) => (
            <p key={text} className={typeof outcome === "string" ? "error" : "warning"}>
              {sentence(text)}
            </p>
          ))}
          <p>A new landscape starts on it, with the present climate and species.</p>
        </div>
      </div>
      <div className="actions">
        <button
          id="import-confirm"
          className="primary"
          disabled={typeof outcome === "string"}
          onClick={() => answer({ type: "import_edited_terrain", path, cell_m, height_m, edits })}
        >
          Import
        </button>
        <button onClick={() => answer(null)}>Cancel</button>
      </div>
    </Modal>
  );
}
