// Generated from the Rust types by the `bindings` test. Do not edit.

export type Appearance = { foliage: Foliage, bark: Bark, };

export type Asset = { 
/**
 * As the engine knows it. Ecotone never opens it.
 */
path: string, 
/**
 * At a scale of 1.
 */
height_m: number, };

export type Backend = "auto" | "cpu" | "gpu";

export type Bark = { pattern: BarkPattern, colour: Colour, 
/**
 * The colour of wood thinner than `young_diameter_m`, such as a pine's orange upper trunk.
 */
young_colour: Colour, young_diameter_m: number, };

export type BarkPattern = "smooth" | "furrowed" | "plated" | "scaly" | "papery" | "ringed" | "ribbed";

export type BranchOrder = { 
/**
 * The length of a module near the root. Modules shrink outward.
 */
module_m: number, 
/**
 * The angle from the vertical that branches seek (alpha).
 */
angle_deg: number, 
/**
 * How far toward that angle each new module turns, from 0 to 1.
 */
pull: number, 
/**
 * How far a module's tip bends up, or down if negative, in module lengths (g_1).
 */
tropism: number, 
/**
 * How crooked the axes are.
 */
wander: number, 
/**
 * How much a metre of this order counts toward the species' height. Higher values give narrower crowns.
 */
resistance: number, 
/**
 * The share of side shoots that become branches of the next order.
 */
branching: number, 
/**
 * Scales the habit's determinacy.
 */
determinacy: number, 
/**
 * Scales the prototype across its stem.
 */
spread: number, 
/**
 * Presses the side shoots into a level spray, from 0 to 1.
 */
flatten: number, 
/**
 * A prototype to use in place of the morphospace's.
 */
prototype: string | null, };

export type Brush = { radius_m: number, 
/**
 * How much one pass does, from 0 to 1. The pen's pressure scales it.
 */
strength: number, 
/**
 * The share of the radius over which it fades.
 */
falloff: number, 
/**
 * The same for all pieces of one stroke, so that thinning takes its share only once.
 */
seed: number, };

export type Charts = { years: Array<number>, 
/**
 * In the order of the species.
 */
series: Array<Series>, };

export type ClimateInfo = { temperature_c: [number, number, number, number, number, number, number, number, number, number, number, number], precipitation_mm: [number, number, number, number, number, number, number, number, number, number, number, number], mean_temperature_c: number, yearly_precipitation_mm: number, 
/**
 * Year, warming and factor on precipitation.
 */
climate_change: Array<[number, number, number]>, latitude_deg: number, reference_elevation_m: number, lapse_c_per_km: number, wind_m_per_s: number, wind_from_deg: number, };

export type ClimateRange = { temperature_c: number, temperature_width_c: number, precipitation_mm: number, precipitation_width_mm: number, };

export type ClimateSource = { "type": "file", "value": string } | { "type": "text", "value": string };

export type Colour = string;

export type Colouring = { "by": "species", colours: Array<Colour>, } | { "by": "age", max_years: number, ramp: [Colour, Colour, Colour, Colour, Colour], } | { "by": "vigour", ramp: [Colour, Colour, Colour, Colour, Colour], };

export type Command = { "type": "new", preset: string, } | { "type": "open", path: string, } | { "type": "recover", id: string, } | { "type": "save" } | { "type": "save_as", path: string, } | { "type": "close" } | { "type": "edit", edit: Edit, } | { "type": "drag", edit: Edit, gesture: number, } | { "type": "undo" } | { "type": "redo" } | { "type": "play" } | { "type": "pause" } | { "type": "step" } | { "type": "grow", years: number, } | { "type": "set_speed", years_per_s: number, } | { "type": "snapshot", name: string, note: string, } | { "type": "relabel", name: string, new_name: string, note: string, } | { "type": "restore", name: string, } | { "type": "delete_snapshot", name: string, } | { "type": "compare", before: string | null, after: string | null, } | { "type": "end_comparison" };

export type Comparing = { "view": "side_by_side" } | { "view": "wipe", share: number, } | { "view": "changes" } | { "view": "map" };

export type ComparisonInfo = { 
/**
 * A snapshot's, or none for the present.
 */
names: [string | null, string | null], infos: [Info, Info], diff: Diff, 
/**
 * The largest change of the canopy's height, up or down.
 */
max_height_change_m: number, };

export type Curve = { values: Array<number>, precipitation_mm: Array<number>, };

export type Cut = "west_to_east" | "south_to_north";

export type Density = "sparse" | "dense";

export type Diff = { 
/**
 * Each pair is before and after.
 */
year: [number, number], plants: [number, number], 
/**
 * Alive only after, only before, and in both but taller after.
 */
new: number, dead: number, grown: number, 
/**
 * Living plants by species id.
 */
species: { [key in string]: [number, number] }, 
/**
 * The settings that differ.
 */
settings: { [key in string]: [JsonValue, JsonValue] }, 
/**
 * The terrain and the masks that differ.
 */
fields: Array<string>, 
/**
 * The ids of the species whose painted shares differ, and of those whose records do.
 */
shares: Array<string>, edited_species: Array<string>, 
/**
 * Whether the obstacles differ, and whether the clouds do.
 */
obstacles: boolean, sky: boolean, };

export type Display = { colouring: Colouring | null, 
/**
 * At most two are shown, the second over the first.
 */
drapes: Array<DrapeChoice>, comparing: Comparing, hides_plants: boolean, };

export type Disturbance = "clear_cut" | "windthrow" | "kill";

export type Done = { warnings: Array<string>, 
/**
 * As of this command, with all earlier ones done. A status may still be on its way.
 */
unsaved: boolean, is_at_base: boolean, };

export type DrapeChoice = { source: Source, range: [number, number], 
/**
 * Evenly spaced colours, each with its opacity.
 */
ramp: Array<[Colour, number]>, };

export type Edit = { "type": "set", settings: Array<Setting>, } | { "type": "paint", layer: Layer, image: string, } | { "type": "plant", list: string, } | { "type": "add_obstacle", centre_m: [number, number], size_m: [number, number, number], heading_deg: number, } | { "type": "clear_obstacles" } | { "type": "disturb", kind: Disturbance, area_m: [number, number, number, number] | null, share: number, } | { "type": "import_terrain", path: string, cell_m: number | null, height_m: [number, number] | null, } | { "type": "import_edited_terrain", path: string, cell_m: number | null, height_m: [number, number] | null, edits: TerrainEdits, } | { "type": "stroke", tool: Tool, brush: Brush, points: Array<[number, number, number]>, } | { "type": "road", points_m: Array<[number, number]>, width_m: number, } | { "type": "fill", mask: Mask, value: number, slope_deg: [number, number], elevation_m: [number, number], } | { "type": "replace_mask", mask: Mask, image: string | null, } | { "type": "change_plant", id: number, change: PlantChange, } | { "type": "change_obstacle", index: number, to: Placement | null, } | { "type": "put_species", species: Array<Species>, } | { "type": "populate" } & Populate | { "type": "run_weather", minutes: number, } | { "type": "clear_sky" };

export type Engine = "unreal" | "unity" | "godot" | "houdini";

export type Environment = "climate" | "site" | "ecoclimate";

export type Export = { 
/**
 * X, Y, width and depth.
 */
region_m: [number, number, number, number] | null, layer: PlantLayer | null, 
/**
 * Their ids, or none for all.
 */
species: Array<string>, 
/**
 * Whether scenes and point lists have the standing dead too.
 */
dead: boolean, 
/**
 * The side of the squares that each get a file.
 */
tile_m: number | null, 
/**
 * The number of the only one to write. A project that holds one tile writes that one.
 */
tile?: number, 
/**
 * Makes a `.csv` its point list, and a `.png`, `.r16` or `.raw` its heightmap with the weight maps.
 */
engine: Engine | null, 
/**
 * Of the maps, in pixels.
 */
size: number | null, 
/**
 * Makes a `.csv` the branch skeletons.
 */
skeletons: boolean, 
/**
 * The plants that have their own geometry in a scene: by id, and all that are locked.
 */
heroes: number[], locked_heroes: boolean, 
/**
 * Makes a `.glb` or an `.obj` this plant alone.
 */
plant: number | null, 
/**
 * The level of detail in USD and OBJ, from 0 for the finest to 2.
 */
lod: number, without_terrain: boolean, };

export type FieldInfo = { name: string, label: string, unit: string, about: string, group: Group, 
/**
 * Whether it changes over the year.
 */
is_seasonal: boolean, 
/**
 * Whether it is known only in the `site` environment, once a year has grown.
 */
needs_growth: boolean, };

export type FieldView = { name: string, 
/**
 * None if no cell has data.
 */
statistics: Statistics | null, curve: Curve | null, cell_m: number, };

export type Foliage = { shape: LeafShape, colour: Colour, 
/**
 * Given for a species that sheds its leaves in the cold or the dry season.
 */
autumn_colour?: Colour | null, leaf_m: number, spray_m: number, 
/**
 * Sprays for each spray length of leafy shoot, or leaves in a rosette.
 */
fullness: number, 
/**
 * How far sprays hang, from 0 to 1, or rise, to -1.
 */
droop: number, 
/**
 * How level their blades lie, from 0 for any angle to 1.
 */
levelness: number, 
/**
 * The plant is one rosette on the ground, and shows no stem.
 */
basal: boolean, };

export type Form = { young: Habit, 
/**
 * The habit after flowering.
 */
mature: Habit, 
/**
 * The prototype of the first module, such as a clump of stems.
 */
base?: string | null, 
/**
 * The share of its height up to which a mature plant drops its branches, however well lit they are.
 */
clear_share: number, 
/**
 * The trunk, its branches, theirs, and so on. The last order bears only twigs.
 */
orders: Array<BranchOrder>, };

export type Gesture = { "type": "orbit", drag: [number, number], } | { "type": "pan", drag: [number, number], } | { "type": "zoom", factor: number, } | { "type": "look", drag: [number, number], } | { "type": "walk", step_m: [number, number], } | { "type": "frame", view: NamedView, } | { "type": "sway", on: boolean, };

export type Group = "terrain" | "sun" | "water" | "plants" | "masks";

export type Guide = { shape: Shape, colour: Colour, 
/**
 * In device pixels.
 */
width_px: number, };

export type Habit = { apical_control: number, determinacy: number, 
/**
 * Divides the resistance of every order but the trunk.
 */
crown_width: number, };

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
region: [number, number, number, number], environment: Environment, stand_model: boolean, 
/**
 * Once the weather has run.
 */
clouds: SkyInfo | null, seed: number, seed_rain_per_ha: number, reproduction: boolean, orientation_search: boolean, day_of_year: number, hour: number, 
/**
 * 0 if there are no automatic snapshots.
 */
snapshot_every_years: number, 
/**
 * Wherever no other is painted.
 */
soil: SoilType, water_cycle: WaterCycle, 
/**
 * Whether plants open the soil to the rain, and cool and moisten the air in their shade.
 */
microclimate: boolean, 
/**
 * A built-in style's name, or a trained one's path.
 */
style: string, 
/**
 * The most, whatever is painted.
 */
density: Density, 
/**
 * Of the canopy, by species id. The others share the rest as the site has it.
 */
target_share: { [key in string]: number }, 
/**
 * Whether a stroke of density or of a species' share populates its surroundings.
 */
live_update: boolean, 
/**
 * The one tile whose plants the project holds, if it was populated so.
 */
tile?: Tile, 
/**
 * At the ground. Humidities are shares of saturation.
 */
air_temperature_c: number, humidity: number, 
/**
 * Up to here the air is stirred: it has the ground's water, and cools as a rising parcel does.
 */
mixed_layer_m: number, 
/**
 * From there to the inversion, above which the air is dry and grows warmer.
 */
humidity_aloft: number, air_lapse_c_per_km: number, inversion_m: number, 
/**
 * What the ground gives to the air. It is negative at night.
 */
ground_heat_w_per_m2: number, 
/**
 * It blows from the climate's direction.
 */
air_wind_m_per_s: number, 
/**
 * Along each side of the sky.
 */
weather_cells: number, 
/**
 * The air takes the terrain to be this many times as large, so that a game's small mountain has a real one's weather.
 */
weather_scale: number, };

export type JsonValue = number | string | boolean | Array<JsonValue> | { [key in string]: JsonValue } | null;

export type Layer = "blocked" | "density";

export type Layout = { viewport: Rectangle, 
/**
 * The dialogs and notices that lie over it.
 */
overlays: Array<Rectangle>, };

export type LeafShape = "oval" | "round" | "lobed" | "triangular" | "lance" | "palmate" | "pinnate" | "needle_spray" | "needle_tuft" | "frond" | "fern" | "sword" | "blades";

export type LibraryEntry = { species: Species, 
/**
 * The built-in species that looks the same, and whose picture serves.
 */
looks_like: string | null, };

export type Limit = "shade" | "cold" | "heat" | "drought" | "wetness" | "soil" | "old_age" | "full_height" | "outside_region";

export type Mask = { "kind": "blocked" } | { "kind": "road" } | { "kind": "soil_quality" } | { "kind": "density" } | { "kind": "soil_type" } | { "kind": "crop" } | { "kind": "share", species: string, };

export type Measures = { plants: number, height_m: number, crown_width_m: number, trunk_diameter_m: number, modules: number, };

export type Monthly = number | [number, number, number, number, number, number, number, number, number, number, number, number];

export type NamedView = "overview" | "top" | "terrain" | "ground" | "sky";

export type Node = { 
/**
 * An earlier node, or `None` for a segment that starts at the module's base.
 */
parent: number | null, position: [number, number, number], 
/**
 * The module's development at which this segment is fully grown. It starts when its parent is (Eq. 9).
 */
reached: number, };

export type Physiology = { 
/**
 * The most vigour a plant can use, as fully lit leaf area (v_rootmax).
 */
max_vigour_m2: number, 
/**
 * A leafy module's leaf area over its length squared.
 */
leaf_density: number, 
/**
 * How long a mature module keeps leaves on the shoots that bear other modules.
 */
leaf_years: number, 
/**
 * The cross-section that a square metre of fully lit leaf adds to the wood beneath it in a year (phi).
 */
pipe_cm2_per_m2: number, 
/**
 * The fully lit leaf area that a square metre of bark costs.
 */
wood_upkeep: number, 
/**
 * The diameter with which the stems of a palm or a cactus start. Those of other plants start as twigs.
 */
stem_diameter_m: number, };

export type Placement = { centre_m: [number, number], 
/**
 * Width, depth and height.
 */
size_m: [number, number, number], 
/**
 * Its turn clockwise from north.
 */
heading_deg: number, };

export type PlantChange = { "type": "remove" } | { "type": "move", to_m: [number, number], } | { "type": "lock", locked: boolean, };

export type PlantInfo = { id: number, species: string, position_m: [number, number, number], age_years: number, height_m: number, crown_radius_m: number, trunk_diameter_m: number, vigour: number, alive: boolean, locked: boolean, 
/**
 * How far each need is met, from 0 to 1, named by what it is short of.
 */
needs: Array<[Limit, number]>, limit: Limit | null, };

export type PlantLayer = "canopy" | "understorey";

export type Populate = { density: Density | null, 
/**
 * A raster of heights above the ground, in the networks' place.
 */
canopy: string | null, 
/**
 * Whether the understorey is moved until its spacing is the simulation's too.
 */
refine: boolean, backend: Backend, 
/**
 * The only one to populate. It gets the plants that the whole would give it, and the project keeps no others.
 */
tile?: Tile, };

export type PresetInfo = { id: string, name: string, description: string, };

export type Profile = { height_m: Array<number>, temperature_c: [Array<number>, Array<number>], density_kg_per_m3: [Array<number>, Array<number>], buoyancy_m_per_s2: Array<number>, vapour_g_per_kg: [Array<number>, Array<number>], humidity_percent: [Array<number>, Array<number>], 
/**
 * Where the parcel saturates.
 */
cloud_base_m: number | null, };

export type Prototype = { id: string, 
/**
 * Apical control and determinacy. Without them the prototype is used only where a species names it.
 */
morphospace: [number, number] | null, nodes: Array<Node>, terminals: Array<Terminal>, };

export type Recoverable = { id: string, 
/**
 * The project that it belongs to, if it was ever saved.
 */
project: string | null, year: number, saved_unix_s: number, base: string | null, 
/**
 * Of the project's file, to notice a later save.
 */
revision: Array<number>, };

export type Rectangle = { x: number, y: number, width: number, height: number, };

export type Seeding = { 
/**
 * When a plant in full vigour flowers (F_age). Weaker ones take longer.
 */
flowering_age_years: number, 
/**
 * Viable seeds of a well-grown plant.
 */
seeds_per_year: number, 
/**
 * The standard deviation of the distance, along each axis, at which they land.
 */
radius_m: number, 
/**
 * Its weight in the seed rain from beyond the region.
 */
rain_weight: number, };

export type Series = { species: string, plants: Array<number | null>, biomass_t: Array<number | null>, mean_age_years: Array<number | null>, mean_height_m: Array<number | null>, };

export type Setting = { "key": "temperature_c", "value": Monthly } | { "key": "precipitation_mm", "value": Monthly } | { "key": "climate_change", "value": Array<number> } | { "key": "latitude_deg", "value": number } | { "key": "reference_elevation_m", "value": number } | { "key": "lapse_c_per_km", "value": number } | { "key": "wind_m_per_s", "value": number } | { "key": "wind_from_deg", "value": number } | { "key": "environment", "value": Environment } | { "key": "soil", "value": SoilType } | { "key": "water_cycle", "value": WaterCycle } | { "key": "microclimate", "value": boolean } | { "key": "stand_model", "value": boolean } | { "key": "style", "value": string } | { "key": "density", "value": Density } | { "key": "target_share", "value": [string, number | null] } | { "key": "live_update", "value": boolean } | { "key": "species", "value": Array<string> } | { "key": "region", "value": [number, number, number, number] } | { "key": "seed", "value": number } | { "key": "seed_rain_per_ha", "value": number } | { "key": "rain_weight", "value": [string, number] } | { "key": "asset", "value": [string, number, string] } | { "key": "reproduction", "value": boolean } | { "key": "orientation_search", "value": boolean } | { "key": "day_of_year", "value": number } | { "key": "hour", "value": number } | { "key": "snapshot_every_years", "value": number } | { "key": "sky", "value": string } | { "key": "air_temperature_c", "value": number } | { "key": "humidity", "value": number } | { "key": "mixed_layer_m", "value": number } | { "key": "humidity_aloft", "value": number } | { "key": "air_lapse_c_per_km", "value": number } | { "key": "inversion_m", "value": number } | { "key": "ground_heat_w_per_m2", "value": number } | { "key": "air_wind_m_per_s", "value": number } | { "key": "weather_cells", "value": number } | { "key": "weather_scale", "value": number };

export type Shape = { "type": "dot", point_m: [number, number], } | { "type": "circle", centre_m: [number, number], radius_m: number, lift_m: number | null, } | { "type": "post", point_m: [number, number], height_m: number, } | { "type": "lines", points_m: Array<[number, number]>, } | { "type": "road", points_m: Array<[number, number]>, width_m: number, };

export type SitePreferences = { 
/**
 * From 0, for a plant of sand and peat, to 1 for one that needs rich soil.
 */
soil_demand: number, 
/**
 * From 0, for a plant that waterlogged soil kills, to 1 for one of river banks.
 */
wet_tolerance: number, };

export type SkyInfo = { minutes: number, 
/**
 * The share of the ground under cloud.
 */
cover: number, 
/**
 * The base and the top, if there is any cloud.
 */
cloud_m: [number, number] | null, is_raining: boolean, };

export type SkyPreset = { id: string, name: string, description: string, 
/**
 * How long its clouds take to form.
 */
minutes: number, air: WeatherSettings, };

export type Slice = { columns: number, size_m: [number, number], 
/**
 * None in the ground.
 */
cells: Array<SliceCell | null>, };

export type SliceCell = { 
/**
 * Along the cut, and up.
 */
wind_m_per_s: [number, number], speed_m_per_s: number, 
/**
 * Against the incoming air at the same height.
 */
warming_c: number, humidity_percent: number, is_cloud: boolean, };

export type SnapshotInfo = { name: string, parent: string | null, note: string, automatic: boolean, year: number, plants: number, saved_unix_s: number, 
/**
 * What it takes in the file that no other snapshot shares.
 */
own_bytes: number, };

export type Socket = "axis" | "fork" | "lateral";

export type SoilType = "loam" | "sand" | "clay" | "crusted" | "stony";

export type Source = { "type": "mask", mask: Mask, } | { "type": "height_change" } | { "type": "field", slot: number, };

export type Species = { id: string, name: string, scientific_name: string, 
/**
 * What an old plant reaches in its ideal climate.
 */
height_m: number, 
/**
 * The age at which senescence begins (p_max).
 */
lifespan_years: number, 
/**
 * A young leader's growth in full light (g_p).
 */
growth_m_per_year: number, 
/**
 * From 0, for a pioneer, toward 1 (s_tol).
 */
shade_tolerance: number, climate: ClimateRange, site?: SitePreferences, 
/**
 * The sub-biomes in whose understorey Populate puts it, from 1. With none, it is in all.
 */
sub_biomes?: Array<number>, seeding: Seeding, form: Form, physiology: Physiology, appearance: Appearance, 
/**
 * The artist's own meshes, which exports name in place of the grown ones. A plant takes the nearest in height.
 */
assets?: Array<Asset>, };

export type SpeciesInfo = { id: string, name: string, scientific_name: string, 
/**
 * Of its leaves, as `#rrggbb`.
 */
colour: string, 
/**
 * How well this year's climate suits it at the reference elevation, from 0 to 1.
 */
adaptation: number, rain_weight: number, plants: number, modules: number, mean_height_m: number, max_height_m: number, wood_m3: number, };

export type Spot = { point_m: [number, number, number], 
/**
 * What the viewport's height spans at that distance.
 */
view_m: number, 
/**
 * Whether the pointer is on the terrain. If not, the point is on a level plane beside it.
 */
on_terrain: boolean, };

export type StationInfo = { label: string, latitude_deg: number | null, 
/**
 * Its temperatures and precipitations, or else what its record lacks.
 */
months: [[number, number, number, number, number, number, number, number, number, number, number, number], [number, number, number, number, number, number, number, number, number, number, number, number]] | null, fault: string | null, warnings: Array<string>, };

export type Statistics = { min: number, max: number, mean: number, median: number, deviation: number, 
/**
 * All but the outer hundredth on each side lie in it, unless that would leave it empty.
 */
range: [number, number], 
/**
 * The share of the cells in each even part of that range. The end ones hold those beyond it too.
 */
histogram: Array<number>, };

export type Status = { path: string | null, unsaved: boolean, playing: boolean, years_per_s: number, 
/**
 * The first and last year of a `Grow`.
 */
goal: [number, number] | null, backend: string, 
/**
 * How long the last year took.
 */
step_s: number, info: Info, 
/**
 * These change whenever another document is opened, the world changes, and its species' records do.
 */
document_serial: number, world_serial: number, species_serial: number, undo: string | null, redo: string | null, 
/**
 * Those that have been painted.
 */
masks: Array<Mask>, obstacles: Array<Placement>, 
/**
 * Oldest first.
 */
snapshots: Array<SnapshotInfo>, 
/**
 * The snapshot that the world has come from, and whether it is unchanged since.
 */
base: string | null, is_at_base: boolean, file_bytes: number, comparison: ComparisonInfo | null, };

export type Terminal = { node: number, socket: Socket, };

export type TerrainEdits = { 
/**
 * The file's heights are feet, whatever it says.
 */
feet: boolean, 
/**
 * Of a RAW file that is not square.
 */
columns: number | null, 
/**
 * X, Y, width and depth of the part that is kept. It grows to whole cells.
 */
crop_m: [number, number, number, number] | null, 
/**
 * Square cells of about this size.
 */
resample_m: number | null, 
/**
 * Smooths the terraces of coarse heights away.
 */
smooth: boolean, };

export type TerrainInfo = { columns: number, rows: number, width_m: number, depth_m: number, min_m: number, max_m: number, };

export type TerrainPreview = { terrain: TerrainInfo, warnings: Array<string>, 
/**
 * Where its lowest and highest cell lie in a height range that is given for it, from 0 to 1.
 */
span: [number, number], jpeg: Array<number>, };

export type Tile = { side_m: number, 
/**
 * From 0, row by row from the south-west.
 */
number: number, };

export type TimeLapse = { years: number, 
/**
 * The first is the present, and the last is the last year. With more than one a year, plants grow smoothly between.
 */
frames: number, };

export type Tool = { "type": "paint", mask: Mask, value: number, } | { "type": "plant", species: string, size: number, spacing_m: number, } | { "type": "erase", species: string | null, } | { "type": "thin", species: string | null, };

export type Transect = { distance_m: Array<number>, ground_m: Array<number>, 
/**
 * The canopy's height above the ground, before and after.
 */
canopy_m: [Array<number>, Array<number>], };

export type WaterCycle = "quick" | "daily";

export type WeatherSettings = { 
/**
 * At the ground. Humidities are shares of saturation.
 */
air_temperature_c: number, humidity: number, 
/**
 * Up to here the air is stirred: it has the ground's water, and cools as a rising parcel does.
 */
mixed_layer_m: number, 
/**
 * From there to the inversion, above which the air is dry and grows warmer.
 */
humidity_aloft: number, air_lapse_c_per_km: number, inversion_m: number, 
/**
 * What the ground gives to the air. It is negative at night.
 */
ground_heat_w_per_m2: number, 
/**
 * It blows from the climate's direction.
 */
air_wind_m_per_s: number, 
/**
 * Along each side of the sky.
 */
weather_cells: number, 
/**
 * The air takes the terrain to be this many times as large, so that a game's small mountain has a real one's weather.
 */
weather_scale: number, };

export type When = { "span": "year" } | { "span": "month", "number": number } | { "span": "day", "number": number };
