// The calls of `src-tauri/src/commands`. Each rejects with a `Refusal`.

import { Channel, invoke } from "@tauri-apps/api/core";

import type * as Rust from "./bindings";

export type Pair = [number, number];

export interface Refusal {
  message: string;
  cancelled: boolean;
}

/** With the value of every setting, by its key. */
export type Status = Rust.Status & { settings: Record<string, unknown> };

interface Listeners {
  status: (status: Status) => void;
  display: (display: string) => void;
  warning: (warning: string) => void;
}

// The document

export function connect({ status, display, warning }: Listeners): Promise<void> {
  return invoke("connect", {
    status: new Channel(status),
    display: new Channel(display),
    warning: new Channel(warning),
  });
}

export const command = (command: Rust.Command): Promise<Rust.Done> => invoke("command", { command });
export const shareDone = (): Promise<number | null> => invoke("share_done");
export const cancel = (): Promise<void> => invoke("cancel");
export const snapshotThumbnail = (name: string): Promise<ArrayBuffer> => invoke("snapshot_thumbnail", { name });
export const charts = (): Promise<Rust.Charts> => invoke("charts");
export const plant = (id: number): Promise<Rust.PlantInfo | null> => invoke("plant", { id });
export const transect = (endsM: [Pair, Pair]): Promise<Rust.Transect | null> => invoke("transect", { endsM });

// Files

export const presets = (): Promise<Rust.PresetInfo[]> => invoke("presets");
export const recent = (): Promise<string[]> => invoke("recent");
export const recoverable = (): Promise<Rust.Recoverable[]> => invoke("recoverable");
export const discardRecoverable = (id: string): Promise<null> => invoke("discard_recoverable", { id });
export const exportTo = (path: string, field: string | null, when: Rust.When = { span: "year" }): Promise<null> =>
  invoke("export", { path, field, when });

export function previewTerrain(
  path: string,
  cellM: number | null,
  heightM: Pair | null,
  edits: Rust.TerrainEdits,
): Promise<Rust.TerrainPreview> {
  return invoke("preview_terrain", { path, cellM, heightM, edits });
}

export const isPlantList = (path: string): Promise<boolean> => invoke("is_plant_list", { path });
export const stations = (source: Rust.ClimateSource): Promise<Rust.StationInfo[]> => invoke("stations", { source });
export const exportLandscape = (path: string, choices: Rust.Export): Promise<string | null> =>
  invoke("export_landscape", { path, choices });
export const exportPicture = (
  path: string,
  sizePx: Pair,
  samples: number,
  bits: number,
  hasPasses: boolean,
  lapse: Rust.TimeLapse | null,
): Promise<null> => invoke("export_picture", { path, sizePx, samples, bits, hasPasses, lapse });
export const exportShareDone = (): Promise<number | null> => invoke("export_share_done");
export const cancelExport = (): Promise<void> => invoke("cancel_export");

// Fields

export const fields = (): Promise<Rust.FieldInfo[]> => invoke("fields");
export const showFields = (names: string[], when: Rust.When): Promise<Rust.FieldView[]> =>
  invoke("show_fields", { names, when });
export const probe = (pointM: Pair): Promise<(number | null)[]> => invoke("probe", { pointM });

// Weather

export const skies = (): Promise<Rust.SkyPreset[]> => invoke("skies");
export const airProfile = (): Promise<Rust.Profile> => invoke("air_profile");
export const airSlice = (cut: Rust.Cut, across: number): Promise<Rust.Slice | null> =>
  invoke("air_slice", { cut, across });

// Species

export const builtInSpecies = (): Promise<Rust.LibraryEntry[]> => invoke("built_in_species");
export const projectSpecies = (): Promise<Rust.LibraryEntry[]> => invoke("project_species");
export const personalSpecies = (): Promise<Rust.LibraryEntry[]> => invoke("personal_species");
export const prototypes = (): Promise<Rust.Prototype[]> => invoke("prototypes");
export const putPersonalSpecies = (species: Rust.Species[]): Promise<null> =>
  invoke("put_personal_species", { species });
export const removePersonalSpecies = (id: string): Promise<null> => invoke("remove_personal_species", { id });
export const importSpecies = (path: string): Promise<number> => invoke("import_species", { path });
export const exportSpecies = (path: string, species: Rust.Species[]): Promise<null> =>
  invoke("export_species", { path, species });
export const freeId = (name: string, taken: string[]): Promise<string> => invoke("free_id", { name, taken });
export const speciesThumbnail = (species: Rust.Species): Promise<ArrayBuffer> =>
  invoke("species_thumbnail", { species });
export const morphology = (species: Rust.Species): Promise<Rust.Morphology> => invoke("morphology", { species });
/** In the page, a record's images are short handles. This resolves with a new one, and any warnings. */
export const importImage = (part: Rust.ImagePart, path: string): Promise<[string, string[]]> =>
  invoke("import_image", { part, path });
export const speciesImage = (handle: string): Promise<ArrayBuffer> => invoke("species_image", { handle });
export const preparePlanting = (id: string): Promise<null> => invoke("prepare_planting", { id });

export function previewSpecies(
  species: Rust.Species | null,
  inStand: boolean,
  ageYears: number,
  closeUp: Rust.CloseUp | null,
): Promise<Rust.Measures> {
  return invoke("preview_species", { species, inStand, ageYears, closeUp });
}

// Help

export const about = (): Promise<Rust.About> => invoke("about");
export const readLog = (): Promise<string> => invoke("read_log");

// The viewport. Places are shares of it, from its top left.

export const gesture = (gesture: Rust.Gesture): void => void invoke("gesture", { gesture });
export const layout = (layout: Rust.Layout): void => void invoke("layout", { layout });
export const display = (display: Rust.Display): Promise<void> => invoke("display", { display });
export const horizon = (isShown: boolean): void => void invoke("horizon", { isShown });
export const guides = (guides: Rust.Guide[]): Promise<void> => invoke("guides", { guides });
export const locate = (places: Pair[]): Promise<(Rust.Spot | null)[]> => invoke("locate", { places });
export const pick = (place: Pair): Promise<number | null> => invoke("pick", { place });

/** Waits for the canvas presenter's next frame. It is null once there will be no more. */
export async function nextFrame(): Promise<ImageData | null> {
  const bytes = await invoke<ArrayBuffer>("next_frame").catch(() => null);
  if (!bytes) return null;
  const header = new DataView(bytes);
  return new ImageData(new Uint8ClampedArray(bytes, 8), header.getUint32(0, true), header.getUint32(4, true));
}
