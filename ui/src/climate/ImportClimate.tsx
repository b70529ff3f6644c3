// A climate from a station's file, or from a pasted table.

import { FolderOpen } from "lucide-react";
import { type JSX, useState } from "react";

import * as backend from "../backend";
import type { ClimateSource, Setting, StationInfo } from "../bindings";
import { Button } from "../controls/buttons";
import { Check, SelectRow, TextRow } from "../controls/fields";
import { ConfirmOrCancel, Modal } from "../controls/Modal";
import { MONTHS, count, fileName, sentence } from "../format";
import { sum } from "../numbers";
import { ask } from "../state/dialogs";
import { chooseFile } from "../state/fileDialogs";
import { useQuery } from "../state/live";
import { reasonOf, set } from "../state/studio";

const FILES = {
  name: "Tables and stations (NOAA, DWD, Open-Meteo, Meteostat, EPW)",
  extensions: ["csv", "txt", "tsv", "zip", "gz", "epw"],
};
const MAX_LISTED = 200;

export async function importClimate(path?: string): Promise<void> {
  const settings = await ask<Setting[] | null>((answer) => (
    <ClimateDialog
      first={path === undefined ? { type: "text", value: "" } : { type: "file", value: path }}
      answer={answer}
    />
  ));
  if (settings) await set(...settings);
}

function ClimateDialog({
  first,
  answer,
}: {
  first: ClimateSource;
  answer: (settings: Setting[] | null) => void;
}): JSX.Element {
  const [source, setSource] = useState(first);
  const [search, setSearch] = useState("");
  const [chosen, setChosen] = useState<StationInfo>();
  const [takesLatitude, setTakesLatitude] = useState(true);
  const outcome =
    useQuery<StationInfo[] | string>(source, () =>
      source.value.trim() ? backend.stations(source).catch(reasonOf) : Promise.resolve([]),
    ) ?? [];
  const stations = typeof outcome === "string" ? [] : outcome;
  const found = stations.filter(({ label }) => label.toLowerCase().includes(search.toLowerCase())).slice(0, MAX_LISTED);
  const station =
    stations.length === 1 ? stations[0] : found.length === 1 ? found[0] : found.find((listed) => listed === chosen);
  const fault = typeof outcome === "string" ? outcome : station?.fault;

  async function open(): Promise<void> {
    const value = await chooseFile("Import climate", FILES);
    if (value !== null) setSource({ type: "file", value });
  }

  function take(): void {
    if (!station?.months) return;
    const latitude: Setting[] =
      takesLatitude && station.latitude_deg !== null ? [{ key: "latitude_deg", value: station.latitude_deg }] : [];
    answer([
      { key: "temperature_c", value: station.months[0] },
      { key: "precipitation_mm", value: station.months[1] },
      ...latitude,
    ]);
  }

  return (
    <Modal title="Import a climate" className="import-climate" cancel={() => answer(null)}>
      <div className="stack">
        <textarea
          id="climate-text"
          aria-label="A pasted table"
          rows={5}
          spellCheck={false}
          placeholder="Paste twelve months of temperature and precipitation here, with their labels, from a web page or a spreadsheet"
          value={source.type === "text" ? source.value : ""}
          onChange={(event) => setSource({ type: "text", value: event.target.value })}
        />
        <Button id="climate-file" icon={FolderOpen} hint={FILES.name} act={open}>
          {source.type === "file" ? fileName(source.value) : "Or open a table or a station's file…"}
        </Button>
        {stations.length > MAX_LISTED && (
          <TextRow
            id="station-search"
            label="Search"
            hint={`Among ${count(stations.length)} stations`}
            value={search}
            change={setSearch}
          />
        )}
        {stations.length > 1 && (
          <SelectRow<StationInfo | undefined>
            id="station"
            label="Station"
            hint="The file has several"
            options={[
              [undefined, `Choose one of ${count(stations.length)}…`],
              ...found.map((listed) => [listed, listed.label] as const),
            ]}
            value={station}
            change={setChosen}
          />
        )}
        {station?.months && <Months months={station.months} />}
        {fault && <p className="error">{sentence(fault)}</p>}
        {station?.warnings.map((text) => (
          <p key={text} className="warning">
            {sentence(text)}
          </p>
        ))}
        {station?.months && station.latitude_deg !== null && (
          <Check
            id="take-latitude"
            label={`Take its latitude too, ${station.latitude_deg.toFixed(1)}°`}
            hint="It sets the sun's path"
            value={takesLatitude}
            change={setTakesLatitude}
          />
        )}
        <ConfirmOrCancel
          confirm={{ label: "Import", hint: "It can be undone", disabled: !station?.months, act: take }}
          cancel={{ label: "Cancel", hint: "The climate stays as it is", act: () => answer(null) }}
        />
      </div>
    </Modal>
  );
}

function Months({ months: [meansC, totalsMm] }: { months: [number[], number[]] }): JSX.Element {
  const row = (unit: string, cells: string[]): JSX.Element => (
    <tr>
      <th>{unit}</th>
      {cells.map((cell, index) => (
        <td key={index}>{cell}</td>
      ))}
    </tr>
  );
  return (
    <table id="months">
      <thead>{row("", [...MONTHS.map((month) => month.slice(0, 3)), "Year"])}</thead>
      <tbody>
        {row(
          "°C",
          [...meansC, sum(meansC) / 12].map((meanC) => meanC.toFixed(1)),
        )}
        {row("mm", [...totalsMm, sum(totalsMm)].map(count))}
      </tbody>
    </table>
  );
}
