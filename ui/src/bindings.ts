// Generated from the Rust types by the `bindings` test. Do not edit.

export type ClimateInfo = { temperature_c: [number, number, number, number, number, number, number, number, number, number, number, number], precipitation_mm: [number, number, number, number, number, number, number, number, number, number, number, number], mean_temperature_c: number, yearly_precipitation_mm: number, 
/**
 * Year, warming and factor on precipitation.
 */
climate_change: Array<[number, number, number]>, latitude_deg: number, reference_elevation_m: number, lapse_c_per_km: number, wind_m_per_s: number, wind_from_deg: number, };

export type Command = { "type": "new", preset: string, } | { "type": "open", path: string, } | { "type": "save" } | { "type": "save_as", path: string, } | { "type": "edit", edit: Edit, } | { "type": "play" } | { "type": "pause" } | { "type": "step" } | { "type": "set_speed", years_per_s: number, };

export type Disturbance = "clear_cut" | "windthrow" | "kill";

export type Done = { warnings: Array<string>, 
/**
 * As of this command, with all earlier ones done. A status may still be on its way.
 */
unsaved: boolean, };

export type Edit = { "type": "set", settings: Array<Setting>, } | { "type": "paint", layer: Layer, image: string, } | { "type": "plant", list: string, } | { "type": "add_obstacle", centre_m: [number, number], size_m: [number, number, number], heading_deg: number, } | { "type": "clear_obstacles" } | { "type": "disturb", kind: Disturbance, area_m: [number, number, number, number] | null, share: number, } | { "type": "import_terrain", path: string, cell_m: number | null, height_m: [number, number] | null, };

export type Gesture = { "type": "orbit", drag: [number, number], } | { "type": "pan", drag: [number, number], } | { "type": "zoom", factor: number, } | { "type": "look", drag: [number, number], } | { "type": "walk", step_m: [number, number], } | { "type": "frame", view: NamedView, } | { "type": "sway", on: boolean, };

export type Info = { year: number, 
/**
 * Living ones.
 */
plants: number, 
/**
 * Those of living plants.
 */
modules: number, terrain: TerrainInfo, climate: ClimateInfo, species: Array<SpeciesInfo>, obstacles: number, 
/**
 * X, Y, width and depth.
 */
region: [number, number, number, number], environment: string, seed: number, seed_rain_per_ha: number, reproduction: boolean, orientation_search: boolean, day_of_year: number, hour: number, };

export type Layer = "blocked" | "density";

export type Layout = { viewport: Rectangle, 
/**
 * The dialogs and notices that lie over it.
 */
overlays: Array<Rectangle>, };

export type Monthly = number | [number, number, number, number, number, number, number, number, number, number, number, number];

export type NamedView = "overview" | "top" | "terrain" | "ground";

export type PresetInfo = { id: string, name: string, description: string, };

export type Rectangle = { x: number, y: number, width: number, height: number, };

export type Setting = { "key": "temperature_c", "value": Monthly } | { "key": "precipitation_mm", "value": Monthly } | { "key": "climate_change", "value": Array<number> } | { "key": "latitude_deg", "value": number } | { "key": "reference_elevation_m", "value": number } | { "key": "lapse_c_per_km", "value": number } | { "key": "wind_m_per_s", "value": number } | { "key": "wind_from_deg", "value": number } | { "key": "environment", "value": "climate" } | { "key": "species", "value": Array<string> } | { "key": "region", "value": [number, number, number, number] } | { "key": "seed", "value": number } | { "key": "seed_rain_per_ha", "value": number } | { "key": "rain_weight", "value": [string, number] } | { "key": "reproduction", "value": boolean } | { "key": "orientation_search", "value": boolean } | { "key": "day_of_year", "value": number } | { "key": "hour", "value": number };

export type SpeciesInfo = { id: string, name: string, scientific_name: string, 
/**
 * Of its leaves, as `#rrggbb`.
 */
colour: string, 
/**
 * How well this year's climate suits it at the reference elevation, from 0 to 1.
 */
adaptation: number, rain_weight: number, plants: number, modules: number, mean_height_m: number, max_height_m: number, wood_m3: number, };

export type Status = { path: string | null, unsaved: boolean, playing: boolean, years_per_s: number, backend: string, 
/**
 * How long the last year took.
 */
step_s: number, info: Info, };

export type TerrainInfo = { columns: number, rows: number, width_m: number, depth_m: number, min_m: number, max_m: number, };
