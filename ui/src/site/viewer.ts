// The fields that are draped on the terrain, kept up to date with the document and the pointer.

import { create } from "zustand";

import * as backend from "../backend";
import type { Pair } from "../backend";
import type { DrapeChoice, FieldInfo, FieldView, When } from "../bindings";
import { COLOUR_MAPS, type ColourMap } from "../palette";
import { newestOnly } from "../state/live";
import { asJob, useStudio } from "../state/studio";
import { useWorkspace, workspace } from "../state/workspace";

export interface Layer {
  field: FieldInfo;
  colours: ColourMap;
  opacity: number;
  /** The values at the ends of the colours. Without it they follow the field. */
  range: Pair | null;
}

export interface Viewer {
  /** At most two, the second over the first. */
  layers: Layer[];
  when: When;
  hidesPlants: boolean;
  /** What Rust has draped, and its values under the pointer. */
  views: FieldView[];
  values: (number | null)[];
}

export const useViewer = create<Viewer>(() => ({
  layers: [],
  when: { span: "year" },
  hidesPlants: true,
  views: [],
  values: [],
}));

const DEFAULT_COLOURS: Record<FieldInfo["group"], ColourMap> = {
  terrain: "Spectrum",
  sun: "Heat",
  water: "Water",
  plants: "Growth",
  masks: "Grey",
};

/** Puts a field in a layer, or takes that layer and the one above it away. */
export function showField(index: number, field: FieldInfo | undefined): void {
  const { layers } = useViewer.getState();
  const upper: Layer[] = field
    ? [
        { field, colours: DEFAULT_COLOURS[field.group], opacity: index === 0 ? 1 : 0.5, range: null },
        ...layers.slice(index + 1),
      ]
    : [];
  useViewer.setState({ layers: [...layers.slice(0, index), ...upper] });
}

export function changeLayer(index: number, change: Partial<Layer>): void {
  useViewer.setState(({ layers }) => ({
    layers: layers.map((layer, at) => (at === index ? { ...layer, ...change } : layer)),
  }));
}

/** A layer's view, once that of its present field has come. */
export function viewOf({ layers, views }: Viewer, index: number): FieldView | undefined {
  return views[index]?.name === layers[index]?.field.name ? views[index] : undefined;
}

export function rangeOf(viewer: Viewer, index: number): Pair | undefined {
  const statistics = viewOf(viewer, index)?.statistics;
  return statistics ? (viewer.layers[index]?.range ?? statistics.range) : undefined;
}

export function fieldDrapes(viewer: Viewer): DrapeChoice[] {
  return viewer.layers.flatMap(({ colours, opacity }, slot): DrapeChoice[] => {
    const range = rangeOf(viewer, slot);
    return range
      ? [{ source: { type: "field", slot }, range, ramp: COLOUR_MAPS[colours].map((colour) => [colour, opacity]) }]
      : [];
  });
}

export function syncFields(): void {
  const [enqueueShow, enqueueProbe] = [newestOnly(), newestOnly()];
  let asked = "[]";

  async function probe(): Promise<void> {
    const { hover } = workspace();
    useViewer.setState({ values: hover?.on_terrain ? await backend.probe([hover.point_m[0], hover.point_m[1]]) : [] });
  }

  async function show(): Promise<void> {
    const { layers, when } = useViewer.getState();
    const work = backend.showFields(
      layers.map(({ field }) => field.name),
      when,
    );
    // During play the status bar shows the growth, so this is no job of its own.
    const views = await (useStudio.getState().status?.playing
      ? work.catch(() => undefined)
      : asJob("Calculating the field", work));
    useViewer.setState(views ? { views } : { views: [], layers: [] });
    await probe();
  }

  function sync(): void {
    const { layers, when } = useViewer.getState();
    const wanted = JSON.stringify(
      layers.map(({ field }) => [field.name, field.is_seasonal && when, useStudio.getState().status?.world_serial]),
    );
    if (wanted !== asked) enqueueShow(show);
    asked = wanted;
  }

  useViewer.subscribe(sync);
  useStudio.subscribe(({ status }, { status: earlier }) =>
    status?.document_serial === earlier?.document_serial ? sync() : showField(0, undefined),
  );
  useWorkspace.subscribe(({ hover }, earlier) => {
    if (hover !== earlier.hover && useViewer.getState().layers.length > 0) enqueueProbe(probe);
  });
}
