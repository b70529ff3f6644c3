import { Download } from "lucide-react";
import type { JSX } from "react";

import * as backend from "../backend";
import type { FieldInfo, When } from "../bindings";
import { withSpan } from "../calendar";
import { Button, type Choice, Segmented } from "../controls/buttons";
import { Check, Row, Section, SelectRow } from "../controls/fields";
import { Slider } from "../controls/Slider";
import { MONTHS, date, reading } from "../format";
import { COLOUR_MAPS, type ColourMap } from "../palette";
import { exportFile } from "../state/fileDialogs";
import { useQuery } from "../state/live";
import { useStatus } from "../state/studio";
import { Histogram, YearCurve } from "./graphs";
import { type Layer, changeLayer, rangeOf, showField, useViewer, viewOf } from "./viewer";

const GROUPS: Record<FieldInfo["group"], string> = {
  terrain: "Terrain",
  sun: "Sun",
  water: "Water",
  plants: "Plants",
  masks: "Mask",
};
const SPANS: Choice<When["span"]>[] = [
  ["year", "Year", "The year's mean, or its total of rain"],
  ["month", "Month", "One month"],
  ["day", "Day", "One day of the daily water cycle. Other fields give that day's month."],
];
const COLOUR_OPTIONS = (Object.keys(COLOUR_MAPS) as ColourMap[]).map((name) => [name, name] as const);

export function FieldViewer(): JSX.Element {
  const { species_serial, masks, info } = useStatus();
  const { layers, hidesPlants } = useViewer();
  const all = useQuery(`${species_serial} ${JSON.stringify(masks)}`, backend.fields) ?? [];
  const known = all.filter((field) => !field.needs_growth || (info.environment !== "climate" && info.year > 0));
  return (
    <>
      <Section title="Field viewer">
        <FieldChoice index={0} fields={known} />
        {layers.some(({ field }) => field.is_seasonal) && <Time />}
        {layers[0] ? (
          <LayerView index={0} layer={layers[0]} />
        ) : (
          <p>Drape the sun, the water or any other field on the terrain.</p>
        )}
        {layers[0] && (
          <Check
            id="hide-plants"
            label="Hide the plants"
            hint="Shows the field on the bare ground"
            value={hidesPlants}
            change={(value) => useViewer.setState({ hidesPlants: value })}
          />
        )}
      </Section>
      {layers[0] && (
        <Section title="A second field over it">
          <FieldChoice index={1} fields={known} />
          {layers[1] && <LayerView index={1} layer={layers[1]} />}
        </Section>
      )}
    </>
  );
}

function FieldChoice({ index, fields }: { index: number; fields: FieldInfo[] }): JSX.Element {
  const chosen = useViewer(({ layers }) => layers[index]?.field);
  const options = fields.map(({ name, label, group }) => [name, `${GROUPS[group]} · ${label}`] as const);
  return (
    <SelectRow<string | undefined>
      id={`field-${index}`}
      label="Field"
      hint={chosen?.about ?? "What is draped on the terrain"}
      options={[[undefined, "None"], ...options]}
      value={chosen?.name}
      change={(name) =>
        showField(
          index,
          fields.find((field) => field.name === name),
        )
      }
    />
  );
}

function Time(): JSX.Element {
  const when = useViewer((viewer) => viewer.when);
  const show = (chosen: When): void => useViewer.setState({ when: chosen });
  return (
    <>
      <Row label="Time" hint="The part of the year that is shown">
        <Segmented
          id="span"
          label="The part of the year"
          choices={SPANS}
          value={when.span}
          change={(span) => show(withSpan(when, span))}
        />
      </Row>
      {when.span === "month" && (
        <Slider
          id="field-month"
          label="Month"
          hint="The month that is shown"
          value={when.number}
          min={1}
          max={12}
          step={1}
          unit=""
          format={(month) => MONTHS[month - 1] ?? ""}
          change={(month) => show({ span: "month", number: month })}
        />
      )}
      {when.span === "day" && (
        <Slider
          id="field-day"
          label="Day"
          hint="The day that is shown"
          value={when.number}
          min={1}
          max={365}
          step={1}
          unit=""
          format={date}
          change={(day) => show({ span: "day", number: day })}
        />
      )}
    </>
  );
}

function LayerView({ index, layer }: { index: number; layer: Layer }): JSX.Element {
  const viewer = useViewer();
  const [{ field, colours, opacity }, view, range, value] = [
    layer,
    viewOf(viewer, index),
    rangeOf(viewer, index),
    viewer.values[index],
  ];
  const when: When = field.is_seasonal ? viewer.when : { span: "year" };
  const name = when.span === "year" ? field.name : `${field.name}-${when.span}-${when.number}`;
  const figures =
    view?.statistics &&
    ([
      ["Minimum", view.statistics.min],
      ["Median", view.statistics.median],
      ["Mean", view.statistics.mean],
      ["Std. dev.", view.statistics.deviation],
      ["Maximum", view.statistics.max],
    ] as const);
  return (
    <>
      <p>
        {field.about}
        {view && `. Cells of ${reading(view.cell_m)} m.`}
      </p>
      {view?.statistics && range && (
        <Histogram
          statistics={view.statistics}
          {...{ range, value }}
          colours={COLOUR_MAPS[colours]}
          unit={field.unit}
        />
      )}
      {figures && (
        <div id={`statistics-${index}`} className="tallies figures">
          {figures.map(([label, statistic]) => (
            <span key={label} className="two-lines">
              <strong>{reading(statistic)}</strong>
              <span className="quiet">{label}</span>
            </span>
          ))}
        </div>
      )}
      {view?.curve && <YearCurve curve={view.curve} unit={field.unit} when={when} />}
      <SelectRow
        id={`colours-${index}`}
        label="Colours"
        hint="The colour ramp, from low values to high"
        options={COLOUR_OPTIONS}
        value={colours}
        change={(chosen) => changeLayer(index, { colours: chosen })}
      />
      <Slider
        id={`opacity-${index}`}
        label={index === 0 ? "Opacity" : "Blend"}
        hint="How much it hides what is beneath"
        value={opacity}
        min={0}
        max={1}
        step={0.01}
        unit="%"
        change={(opacity) => changeLayer(index, { opacity: opacity })}
      />
      <div className="buttons spread">
        <Check
          id={`keep-scale-${index}`}
          label="Keep this scale"
          hint="The colours keep their values, so that months and years can be compared"
          value={layer.range !== null}
          change={(isKept) => changeLayer(index, { range: isKept ? (range ?? null) : null })}
        />
        <Button
          id={`export-field-${index}`}
          icon={Download}
          hint="Write it as a GeoTIFF"
          act={() =>
            exportFile("Export field", name, { name: "GeoTIFF", extensions: ["tif"] }, (path) =>
              backend.exportTo(path, field.name, when),
            )
          }
        >
          Export…
        </Button>
      </div>
    </>
  );
}
