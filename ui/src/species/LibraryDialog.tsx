import { Check as CheckIcon, Copy, Download, Pencil, Plus, Trash2, Upload } from "lucide-react";
import { type JSX, useState } from "react";

import * as backend from "../backend";
import type { Species } from "../bindings";
import { STRUGGLES, adaptation } from "../climate/biomes";
import { Button, type Choice, Segmented } from "../controls/buttons";
import { Check, Select } from "../controls/fields";
import { Modal } from "../controls/Modal";
import { count, figure } from "../format";
import { ask } from "../state/dialogs";
import { useQuery } from "../state/live";
import { useStatus } from "../state/studio";
import { duplicate, openEditor } from "./editing";
import { KINDS, type Kind, type Listed, NO_FILTER, type Source, distinctSpecies, filtered, isCopyOf } from "./filter";
import {
  exportSpecies,
  freeId,
  importSpecies,
  remove,
  saveSpecies,
  usePersonalSpecies,
  useProjectSpecies,
} from "./library";
import { Thumbnail } from "./Thumbnail";

const SOURCES: Choice<Source>[] = [
  ["all", "All", "The built-in species and your own"],
  ["built-in", "Built in", "The species that come with Ecotone"],
  ["personal", "Mine", "Your own species, shared between projects"],
];
export function openLibrary(): Promise<null> {
  return ask((answer) => <LibraryDialog close={() => answer(null)} />);
}

function LibraryDialog({ close }: { close: () => void }): JSX.Element {
  const { climate } = useStatus().info;
  const [filter, setFilter] = useState(NO_FILTER);
  const [chosenKey, setChosenKey] = useState("");
  const personal = usePersonalSpecies().map((entry): Listed => ({ ...entry, source: "personal" }));
  const builtIn = (useQuery(null, backend.builtInSpecies) ?? []).map((entry): Listed => ({
    ...entry,
    source: "built-in",
  }));
  const inProject = useProjectSpecies().map((entry) => entry.species);

  const fitOf = (species: Species): number =>
    adaptation(species.climate, climate.mean_temperature_c, climate.yearly_precipitation_mm);
  const keyOf = ({ source, species }: Listed): string => `${source}-${species.id}`;
  const isUsed = (species: Species): boolean => inProject.some((other) => isCopyOf(other, species));
  const shown = filtered([...personal, ...builtIn], filter, fitOf);
  const chosen = shown.find((entry) => keyOf(entry) === chosenKey) ?? shown[0];

  async function add(species: Species): Promise<void> {
    if (isUsed(species)) return;
    await saveSpecies(
      "project",
      inProject.some((other) => other.id === species.id) ? { ...species, id: await freeId(species.name) } : species,
    );
  }

  return (
    <Modal title="Species library" className="library" cancel={close}>
      <div className="filters">
        <input
          id="search"
          type="text"
          placeholder="Search by name"
          aria-label="Search by name"
          title="Common or scientific name"
          spellCheck={false}
          value={filter.text}
          onChange={(event) => setFilter({ ...filter, text: event.target.value })}
        />
        <Segmented
          id="source"
          label="Source"
          choices={SOURCES}
          value={filter.source}
          change={(source) => setFilter({ ...filter, source })}
        />
        <Select<Kind | null>
          id="kind"
          label="Kind"
          hint="The kind of plant"
          options={[[null, "All kinds"], ...KINDS.map((kind) => [kind, kind] as const)]}
          value={filter.kind}
          change={(kind) => setFilter({ ...filter, kind })}
        />
        <Check
          id="thrives"
          label="Thrives in this climate"
          hint="Only the species that the project's climate suits to 50% or more"
          value={filter.thrives}
          change={(thrives) => setFilter({ ...filter, thrives })}
        />
      </div>
      <div className="body">
        <div id="shelf" className="cards">
          {shown.map((entry) => (
            <button
              key={keyOf(entry)}
              id={keyOf(entry)}
              className="card"
              aria-pressed={entry === chosen}
              title={entry.species.name}
              onClick={() => setChosenKey(keyOf(entry))}
              onDoubleClick={() => void add(entry.species)}
            >
              <Thumbnail entry={entry} />
              <span>{entry.species.name}</span>
              {isUsed(entry.species) && <CheckIcon className="badge" aria-label="In the project" />}
            </button>
          ))}
          {shown.length === 0 && (
            <p>
              {filter.source === "personal" && personal.length === 0
                ? "Your library is empty. Duplicate a species, or import a file."
                : "No species matches."}
            </p>
          )}
        </div>
        {chosen && (
          <Details
            entry={chosen}
            fit={fitOf(chosen.species)}
            isUsed={isUsed(chosen.species)}
            add={() => add(chosen.species)}
            close={close}
          />
        )}
      </div>
      <div className="actions">
        <Button
          id="import-species"
          icon={Upload}
          hint="Add the species of a JSON file to your library"
          act={importSpecies}
        >
          Import…
        </Button>
        <Button
          id="export-shown"
          icon={Download}
          hint="Write the species shown here to a JSON file"
          disabled={shown.length === 0}
          act={() => exportSpecies(distinctSpecies(shown))}
        >
          Export {shown.length} shown…
        </Button>
        <span className="spacer" />
        <button id="close" onClick={close}>
          Close
        </button>
      </div>
    </Modal>
  );
}

interface DetailsProps {
  entry: Listed;
  fit: number;
  isUsed: boolean;
  add: () => unknown;
  close: () => void;
}

function Details({ entry: { species, source }, fit, isUsed, add, close }: DetailsProps): JSX.Element {
  const thenClose = (act: typeof openEditor) => (): void => {
    act("personal", species);
    close();
  };
  return (
    <div className="stack details">
      <h3>{species.name}</h3>
      <p>
        <em>{species.scientific_name}</em>
      </p>
      <dl>
        <dt>Height</dt>
        <dd>{figure(species.height_m)} m</dd>
        <dt>Lifespan</dt>
        <dd>{count(species.lifespan_years)} years</dd>
        <dt>Shade tolerance</dt>
        <dd>{count(100 * species.shade_tolerance)}%</dd>
        <dt>Ideal climate</dt>
        <dd>
          {figure(species.climate.temperature_c)} °C, {count(species.climate.precipitation_mm)} mm
        </dd>
        <dt>Suited here</dt>
        <dd className={fit < STRUGGLES ? "warning" : undefined}>{count(100 * fit)}%</dd>
      </dl>
      <Button
        id="add-species"
        className="primary"
        icon={isUsed ? CheckIcon : Plus}
        hint="The project gets a copy"
        disabled={isUsed}
        act={add}
      >
        {isUsed ? "In the project" : "Add to the project"}
      </Button>
      <Button id="duplicate-personal" icon={Copy} hint="Make a species of your own from it" act={thenClose(duplicate)}>
        Duplicate
      </Button>
      {source === "personal" && (
        <div className="buttons">
          <Button
            id="edit-personal"
            icon={Pencil}
            hint="Change it in your library. Projects keep their copies."
            act={thenClose(openEditor)}
          >
            Edit
          </Button>
          <Button
            id="delete-personal"
            icon={Trash2}
            hint="Delete it from your library"
            act={() => remove("personal", species)}
          >
            Delete
          </Button>
        </div>
      )}
    </div>
  );
}
