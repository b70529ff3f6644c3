import { BookmarkPlus, Copy, Download, Library, Pencil, Trash2 } from "lucide-react";
import type { JSX } from "react";

import { STRUGGLES } from "../climate/biomes";
import { Button, IconButton } from "../controls/buttons";
import { Slider } from "../controls/Slider";
import { count, figure, plural } from "../format";
import { speciesColour } from "../palette";
import { drag, useStatus } from "../state/studio";
import { choose, useWorkspace } from "../state/workspace";
import { duplicate, openEditor } from "./editing";
import { exportSpecies, keepInLibrary, remove, useProjectSpecies } from "./library";
import { openLibrary } from "./LibraryDialog";
import { Thumbnail } from "./Thumbnail";

export function SpeciesPanel(): JSX.Element {
  const { info } = useStatus();
  const entries = useProjectSpecies();
  const chosen = useWorkspace((workspace) => workspace.species);
  return (
    <>
      <div className="buttons padded">
        <Button id="library" icon={Library} hint="Browse the built-in species and your own (Ctrl+L)" act={openLibrary}>
          Add from the library…
        </Button>
        <IconButton
          id="export-species"
          className=""
          icon={Download}
          label="Export the project's species as JSON"
          act={() => exportSpecies(entries.map((entry) => entry.species))}
        />
      </div>
      <ul id="species" className="list">
        {info.species.map((summary, index) => {
          const entry = entries.find(({ species }) => species.id === summary.id);
          const isChosen = summary.id === chosen;
          return (
            <li key={summary.id} className={isChosen ? "chosen" : undefined}>
              <button
                id={`species-${summary.id}`}
                className="item"
                aria-expanded={isChosen}
                title={summary.scientific_name}
                onClick={() => choose({ species: summary.id })}
                onDoubleClick={() => entry && openEditor("project", entry.species)}
              >
                {entry ? <Thumbnail entry={entry} /> : <span className="portrait" />}
                <span className="two-lines">
                  <span>
                    <i className="swatch" style={{ background: speciesColour(index) }} />
                    {summary.name}
                  </span>
                  <span className="quiet">
                    {summary.plants > 0
                      ? `${plural(summary.plants, "plant")}, up to ${figure(summary.max_height_m)} m`
                      : "No plants"}
                  </span>
                </span>
                <span
                  className={`two-lines end ${summary.adaptation < STRUGGLES ? "warning" : ""}`}
                  title="How well the climate suits it"
                >
                  <span>{count(100 * summary.adaptation)}%</span>
                  <span className="quiet">suited</span>
                </span>
              </button>
              {isChosen && entry && (
                <div className="stack">
                  <Slider
                    id="rain-weight"
                    label="Seed rain"
                    hint="Scales the seeds of this species that arrive from outside"
                    value={summary.rain_weight}
                    min={0}
                    max={20}
                    step={0.1}
                    unit="×"
                    isCurved
                    change={(weight, gesture) => drag(gesture, { key: "rain_weight", value: [summary.id, weight] })}
                  />
                  <div className="buttons">
                    <Button
                      id="edit-species"
                      icon={Pencil}
                      hint="Change it, with a preview. Its plants stay."
                      act={() => openEditor("project", entry.species)}
                    >
                      Edit
                    </Button>
                    <Button
                      id="duplicate-species"
                      icon={Copy}
                      hint="Make a new species from it"
                      act={() => duplicate("project", entry.species)}
                    >
                      Duplicate
                    </Button>
                    <IconButton
                      id="keep-species"
                      className=""
                      icon={BookmarkPlus}
                      label="Keep it in your library, for other projects"
                      act={() => keepInLibrary(entry.species)}
                    />
                    <IconButton
                      id="remove-species"
                      className=""
                      icon={Trash2}
                      label="Remove it from the project"
                      act={() => remove("project", entry.species)}
                    />
                  </div>
                </div>
              )}
            </li>
          );
        })}
      </ul>
    </>
  );
}
