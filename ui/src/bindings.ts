// Generated from the Rust types by the `bindings` test. Do not edit.

export type About = { version: string, system: string, 
/**
 * What draws the viewport.
 */
device: string, log_path: string | null, };

export type Appearance = { foliage: Foliage, bark: Bark, };

export type Arrangement = "two_ranked" | "opposite" | "spiral";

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

export type BarkKind = "smooth" | "speckled" | "diamond" | "papery" | "peeling" | "furrowed" | "interlaced" | "fibrous" | "plated" | "scaly" | "thatched" | "ringed" | "culm" | "ribbed" | "weathered";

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

export type CloseUp = "twig" | "bark";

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

export type Control = { section: Section, widget: Widget, step: number, 
/**
 * The part of the range that the control covers, if not all of it.
 */
span: [number, number] | null, notation: Notation, };

export type Crown = { 
/**
 * A spray's length over the foliage's `spray_m`. Shorter ones come in greater number.
 */
spray_length_share: number, 
/**
 * Scales the leaf area that is drawn. It changes no growth.
 */
density_share: number, 
/**
 * From 0 for sprays all along the branches to 1 for separate masses at their ends.
 */
massing_share: number, 
/**
 * How unevenly boughs are leaved, which opens holes to the sky.
 */
patchiness_share: number, 
/**
 * The angle between a spray and its branch.
 */
splay_deg: number, 
/**
 * The share of sprays that hang straight down from their branch, as a spruce's do.
 */
hanging_share: number, 
/**
 * How thickly old branches sprout where they have shed their shoots. It clothes a shrub to the ground.
 */
sprouting_share: number, 
/**
 * The share of boughs in deep shade that are dead and brown. In the sun it is a third of that.
 */
dead_share: number, };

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

export type ExportChoice = "field" | "engine" | "skeletons" | "one_plant" | "filter" | "dead" | "tiles" | "size" | "heroes" | "level_of_detail" | "no_terrain";

export type ExportFormat = { name: string, label: string, help: string, 
/**
 * The name that the studio offers for the file.
 */
file_name: string, 
/**
 * The first is the usual one.
 */
endings: Array<string>, 
/**
 * The choice that asks for this format, among those with the same ending.
 */
needs: ExportChoice | null, 
/**
 * The further choices that it follows. Any other is refused.
 */
takes: Array<ExportChoice>, };

export type FieldInfo = { name: string, label: string, unit: string, about: string, group: Group, 
/**
 * Whether it changes over the year.
 */
is_seasonal: boolean, 
/**
 * Whether it is known only once its process has run in a year of growth.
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

export type ImagePart = "leaf" | "bark";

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
 *The soil wherever no other type is painted
 */
soil: SoilType, 
/**
 *How streams, lakes and soil water are worked out
 */
water_cycle: WaterCycle, 
/**
 *Whether plants open the soil to the rain, and cool and moisten the air in their shade
 */
microclimate: boolean, 
/**
 * A built-in style's name, or a trained one's path.
 */
style: string, 
/**
 *The most that Populate gives, whatever is painted
 */
density: Density, 
/**
 * Of the canopy, by species id. The others share the rest as the site has it.
 */
target_share: { [key in string]: number }, 
/**
 *A stroke of density or of a species' share replaces the plants under it and 16 m about it
 */
live_update: boolean, 
/**
 * The one tile whose plants the project holds, if it was populated so.
 */
tile?: Tile, 
/**
 *The temperature of the sky's air, at the terrain's lowest point
 */
air_temperature_c: number, 
/**
 *The air's relative humidity at the ground. Damper air has a lower cloud base.
 */
humidity: number, 
/**
 *The height up to which the air is stirred. Stirred past the cloud base, it makes a sheet of cloud.
 */
mixed_layer_m: number, 
/**
 *The humidity between the mixed layer and the inversion. Dry air wears clouds away.
 */
humidity_aloft: number, 
/**
 *The lapse rate above the mixed layer. The faster the air cools with height, the more clouds tower.
 */
air_lapse_c_per_km: number, 
/**
 *The height of the warm layer at which clouds stop rising. A large change starts the sky anew.
 */
inversion_m: number, 
/**
 *Sunlit ground sends up thermals. At night it is negative, and chills the air into fog.
 */
ground_heat_w_per_m2: number, 
/**
 *The speed of the sky's wind, which blows from the climate's direction
 */
air_wind_m_per_s: number, 
/**
 *The cells along each side of the sky. More give finer clouds, and take much longer. A change starts the sky anew.
 */
weather_cells: number, 
/**
 *The air takes the terrain to be this many times as large. Clouds are then small and low, and a hill has a mountain's rain shadow.
 */
weather_scale: number, };

export type JsonValue = number | string | boolean | Array<JsonValue> | { [key in string]: JsonValue } | null;

export type Layer = "blocked" | "density";

export type Layout = { viewport: Rectangle, 
/**
 * The dialogs and notices that lie over it.
 */
overlays: Array<Rectangle>, };

export type Leaf = { 
/**
 * How blades make up a leaf.
 */
kind: LeafKind, 
/**
 * Its length, over the foliage's `leaf_m`.
 */
length_share: number, 
/**
 * A blade's width over its length.
 */
width_share: number, 
/**
 * How far along a blade it is widest.
 */
widest_share: number, 
/**
 * From 0 for round tips and lobes to 1 for drawn-out points.
 */
point_share: number, 
/**
 * How far a heart-shaped base reaches back past the stalk, in blade lengths.
 */
heart_share: number, 
/**
 * The stalk's length over the leaf's.
 */
stalk_share: number, 
/**
 * The side veins on each side. A lobed blade has a lobe on each.
 */
vein_pairs: number, 
/**
 * How far the gaps between lobes cut toward the midrib.
 */
lobe_depth_share: number, 
/**
 * The teeth on each side.
 */
tooth_count: number, 
/**
 * Their depth over the blade's length.
 */
tooth_depth_share: number, 
/**
 * A leaf's lobes or leaflets, the leaves of a sprig or a tuft, or the needles on a needle's length of shoot.
 */
leaflet_count: number, 
/**
 * How far each half rises from the midrib.
 */
fold_deg: number, 
/**
 * How far the tip curls down.
 */
curl_deg: number, 
/**
 * From 0 for an underside like the upper side to 1 for one that is white with wax or hair.
 */
underside_pallor_share: number, 
/**
 * From 0.15 for a gloss to 1 for felt.
 */
roughness_share: number, 
/**
 * From 0 for a leathery leaf to 1 for a thin one that glows against the sun.
 */
translucency_share: number, };

export type LeafKind = "simple" | "palmate" | "digitate" | "pinnate" | "bipinnate" | "sprig" | "flat_needles" | "round_needles" | "tufted_needles" | "scales";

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

export type Morphology = { twig: Twig, trunk: Trunk, };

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

export type Notation = "number" | "date" | "time";

export type Organ = { 
/**
 * What it looks like.
 */
shape: OrganShape, 
/**
 * Its albedo.
 */
colour: Colour, 
/**
 * How many a spray bears.
 */
count: number, 
/**
 * The length of one, or of one cluster.
 */
length_m: number, 
/**
 * Its width over its length.
 */
width_share: number, 
/**
 * From 0 for one that stands upright to 1 for one that hangs.
 */
hang_share: number, 
/**
 * The day of the year on which it appears. Where January is summer, that is half a year later.
 */
start_day: number, 
/**
 * How long it stays.
 */
duration_days: number, };

export type OrganShape = "flower" | "cluster" | "catkin" | "berry" | "cone" | "pod";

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

export type Rosette = { 
/**
 * The kind of leaf.
 */
leaf: RosetteLeaf, 
/**
 * A leaf's width over its length.
 */
width_share: number, 
/**
 * How far its two halves hang from the midrib, up to 1, or rise, to -1.
 */
hang_share: number, 
/**
 * The dead leaves that stay on, for each living one.
 */
dead_share: number, 
/**
 * The colour of dead leaves.
 */
dead_colour: Colour, 
/**
 * The length of stem that dead leaves clothe, below the living ones.
 */
sleeve_m: number, 
/**
 * The length of the green sheath below a palm's fronds.
 */
crownshaft_m: number, 
/**
 * The kind of fruit.
 */
fruit: RosetteFruit, 
/**
 * The nuts, tassels or bunches of seed heads on a mature plant.
 */
fruit_count: number, 
/**
 * The length of a nut, a tassel or a seed head's stalk, over a leaf's.
 */
fruit_length_share: number, 
/**
 * The colour of the fruit.
 */
fruit_colour: Colour, };

export type RosetteFruit = "nuts" | "tassels" | "plumes" | "spikes" | "cotton";

export type RosetteLeaf = "feather" | "pinnate" | "bipinnate" | "fleshy" | "dagger" | "grass";

export type Section = "light" | "seeding" | "wind" | "location" | "site" | "air" | "air_aloft" | "brush";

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

export type Setting = { "key": "latitude_deg", "value": number } | { "key": "reference_elevation_m", "value": number } | { "key": "lapse_c_per_km", "value": number } | { "key": "wind_m_per_s", "value": number } | { "key": "wind_from_deg", "value": number } | { "key": "seed", "value": number } | { "key": "environment", "value": Environment } | { "key": "seed_rain_per_ha", "value": number } | { "key": "reproduction", "value": boolean } | { "key": "orientation_search", "value": boolean } | { "key": "stand_model", "value": boolean } | { "key": "day_of_year", "value": number } | { "key": "hour", "value": number } | { "key": "soil", "value": SoilType } | { "key": "water_cycle", "value": WaterCycle } | { "key": "microclimate", "value": boolean } | { "key": "density", "value": Density } | { "key": "live_update", "value": boolean } | { "key": "air_temperature_c", "value": number } | { "key": "humidity", "value": number } | { "key": "mixed_layer_m", "value": number } | { "key": "humidity_aloft", "value": number } | { "key": "air_lapse_c_per_km", "value": number } | { "key": "inversion_m", "value": number } | { "key": "ground_heat_w_per_m2", "value": number } | { "key": "air_wind_m_per_s", "value": number } | { "key": "weather_cells", "value": number } | { "key": "weather_scale", "value": number } | { "key": "temperature_c", "value": Monthly } | { "key": "precipitation_mm", "value": Monthly } | { "key": "climate_change", "value": Array<number> } | { "key": "species", "value": Array<string> } | { "key": "rain_weight", "value": [string, number] } | { "key": "asset", "value": [string, number, string] } | { "key": "region", "value": [number, number, number, number] } | { "key": "style", "value": string } | { "key": "target_share", "value": [string, number | null] } | { "key": "snapshot_every_years", "value": number } | { "key": "sky", "value": string };

export type SettingChoice = { name: string, label: string, help: string, };

export type SettingDeclaration = { 
/**
 * Its key.
 */
name: string, type: ValueType, 
/**
 * Empty if it has none. A `share` runs from 0 to 1, and the page shows it in percent.
 */
unit: string, 
/**
 * A value outside it is refused.
 */
range: [number, number] | null, choices: Array<SettingChoice>, 
/**
 * Null if each project has its own.
 */
default: JsonValue, label: string, help: string, 
/**
 * What Undo calls a change of it.
 */
undo: string, 
/**
 * None if the page has a control of another kind for it, or none at all.
 */
control: Control | null, };

export type Shape = { "type": "dot", point_m: [number, number], } | { "type": "circle", centre_m: [number, number], radius_m: number, lift_m: number | null, } | { "type": "post", point_m: [number, number], height_m: number, } | { "type": "lines", points_m: Array<[number, number]>, } | { "type": "road", points_m: Array<[number, number]>, width_m: number, };

export type Shoots = { 
/**
 * How leaves and side shoots stand on a shoot.
 */
arrangement: Arrangement, 
/**
 * The side shoots of a spray. Each has its own, at the same spacing.
 */
side_shoot_count: number, 
/**
 * The angle at which they leave it.
 */
angle_deg: number, 
/**
 * From 0 for shoots all round to 1 for a flat spray.
 */
flatness_share: number, 
/**
 * How far a shoot's tip hangs, or rises if negative, over its length.
 */
sag_share: number, 
/**
 * From 0 for leaves all along a shoot to 1 for a tuft at its end.
 */
tufting_share: number, 
/**
 * The area of a spray's broad leaves, over its length squared.
 */
leaf_area_share: number, 
/**
 * The angle between a leaf and its shoot.
 */
leaf_angle_deg: number, 
/**
 * From 0 for leaves that stand out stiffly to 1 for ones that dangle.
 */
leaf_hang_share: number, 
/**
 * From 0 for blades that all face the sky to 1 for any angle.
 */
leaf_scatter_share: number, };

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

export type Species = SpeciesKeys & { id: string, name: string, scientific_name: string, 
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
sub_biomes?: Array<number>, seeding: Seeding, form: Form, physiology: Physiology, appearance: Appearance, };

export type SpeciesImages = { leaf?: string, bark?: string, };

export type SpeciesInfo = { id: string, name: string, scientific_name: string, 
/**
 * Of its leaves, as `#rrggbb`.
 */
colour: string, 
/**
 * How well this year's climate suits it at the reference elevation, from 0 to 1.
 */
adaptation: number, rain_weight: number, plants: number, modules: number, mean_height_m: number, max_height_m: number, wood_m3: number, };

export type SpeciesKeys = { 
/**
 * The artist's own meshes, which exports name in place of the grown ones. A plant takes the nearest in height.
 */
assets?: Array<Asset>, morphology?: Morphology, images?: SpeciesImages, };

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
 * The first is the present, and the last is the last year. With more than one a year, plants grow smoothly
 * between.
 */
frames: number, };

export type Tool = { "type": "paint", mask: Mask, value: number, } | { "type": "plant", species: string, size: number, spacing_m: number, } | { "type": "erase", species: string | null, } | { "type": "thin", species: string | null, };

export type Transect = { distance_m: Array<number>, ground_m: Array<number>, 
/**
 * The canopy's height above the ground, before and after.
 */
canopy_m: [Array<number>, Array<number>], };

export type Trunk = { 
/**
 * The bark of grown wood.
 */
bark: BarkKind, 
/**
 * The bark of young wood.
 */
young_bark: BarkKind, 
/**
 * The bark at the foot of an old trunk.
 */
foot_bark: BarkKind, 
/**
 * The colour of that bark.
 */
foot_colour: Colour, 
/**
 * How far up it reaches, in trunk diameters.
 */
foot_bark_diameters: number, 
/**
 * The girth that the bark's texture covers on a trunk half a metre thick. It is coarser on a thicker one.
 */
bark_width_m: number, 
/**
 * The bark's mean albedo over its colour, which is that of its clean, outer surface.
 */
albedo_share: number, 
/**
 * How readily moss and lichen grow on it.
 */
epiphyte_share: number, 
/**
 * How far its section departs from a circle, as a share of the radius.
 */
lobing_share: number, 
/**
 * How far heavy wood strays from its course, in its own radii. It also bows the stem of a palm.
 */
crook_radii: number, 
/**
 * How much wider the foot is than the trunk, without its roots. It also thickens the stem of a rosette.
 */
swelling_share: number, 
/**
 * How far roots or buttresses reach from the trunk, in its radii.
 */
root_reach_radii: number, 
/**
 * How far up the trunk they start, in its radii.
 */
root_height_radii: number, 
/**
 * Their thickness: 1 for rounded roots, and less for planks.
 */
root_width_share: number, 
/**
 * Knots and stubs on the trunk below the crown.
 */
knots_per_m: number, 
/**
 * Dead limbs that stay on the trunk below the crown.
 */
dead_limbs_per_m: number, 
/**
 * The length of the longest of them.
 */
dead_limb_m: number, 
/**
 * The ribs round a cactus, to the nearest six. Other plants have none.
 */
ribs: number, 
/**
 * The arms that a tall cactus gains, besides the branches that it has grown.
 */
arms: number, 
/**
 * The length of a cactus's spines.
 */
spine_m: number, 
/**
 * The leaves of a palm, a fern, an agave or a tussock.
 */
rosette: Rosette, };

export type Twig = { 
/**
 * The shape and the surface of a leaf.
 */
leaf: Leaf, 
/**
 * How a spray branches, and holds its leaves.
 */
shoots: Shoots, 
/**
 * How sprays clothe the branches.
 */
crown: Crown, 
/**
 * Flowers or catkins.
 */
blossom: Organ, 
/**
 * Berries, pods or cones.
 */
fruit: Organ, };

export type ValueType = "number" | "integer" | "boolean" | "choice" | "text" | "list";

export type WaterCycle = "quick" | "daily";

export type WeatherSettings = { 
/**
 *The temperature of the sky's air, at the terrain's lowest point
 */
air_temperature_c: number, 
/**
 *The air's relative humidity at the ground. Damper air has a lower cloud base.
 */
humidity: number, 
/**
 *The height up to which the air is stirred. Stirred past the cloud base, it makes a sheet of cloud.
 */
mixed_layer_m: number, 
/**
 *The humidity between the mixed layer and the inversion. Dry air wears clouds away.
 */
humidity_aloft: number, 
/**
 *The lapse rate above the mixed layer. The faster the air cools with height, the more clouds tower.
 */
air_lapse_c_per_km: number, 
/**
 *The height of the warm layer at which clouds stop rising. A large change starts the sky anew.
 */
inversion_m: number, 
/**
 *Sunlit ground sends up thermals. At night it is negative, and chills the air into fog.
 */
ground_heat_w_per_m2: number, 
/**
 *The speed of the sky's wind, which blows from the climate's direction
 */
air_wind_m_per_s: number, 
/**
 *The cells along each side of the sky. More give finer clouds, and take much longer. A change starts the sky anew.
 */
weather_cells: number, 
/**
 *The air takes the terrain to be this many times as large. Clouds are then small and low, and a hill has a mountain's rain shadow.
 */
weather_scale: number, };

export type When = { "span": "year" } | { "span": "month", "number": number } | { "span": "day", "number": number };

export type Widget = "slider" | "curved_slider" | "number_box" | "checkbox" | "buttons" | "menu";

export const SETTINGS: SettingDeclaration[] = [
  {"name":"latitude_deg","type":"number","unit":"°","range":[-90.0,90.0],"choices":[],"default":47.0,"label":"Latitude","help":"Sets the sun's path and each slope's sun. It is negative in the south, and does not turn the seasons.","undo":"Climate","control":{"section":"location","widget":"slider","step":0.1,"span":null,"notation":"number"}},
  {"name":"reference_elevation_m","type":"number","unit":"m","range":[-30000.0,30000.0],"choices":[],"default":null,"label":"Graph holds at","help":"The altitude of the climate graph's temperatures. At first it is the terrain's median.","undo":"Climate","control":{"section":"location","widget":"number_box","step":1.0,"span":[-500.0,9000.0],"notation":"number"}},
  {"name":"lapse_c_per_km","type":"number","unit":"°C/km","range":[0.0,60.0],"choices":[],"default":6.5,"label":"Cooling uphill","help":"The lapse rate: how much colder it is a kilometre higher. Real air cools by about 6.5 °C.","undo":"Climate","control":{"section":"location","widget":"curved_slider","step":0.1,"span":null,"notation":"number"}},
  {"name":"wind_m_per_s","type":"number","unit":"m/s","range":[0.0,60.0],"choices":[],"default":3.0,"label":"Speed","help":"The wind's mean speed. It dries and stunts plants on crests, and sways them in the studio.","undo":"Climate","control":{"section":"wind","widget":"slider","step":0.1,"span":[0.0,25.0],"notation":"number"}},
  {"name":"wind_from_deg","type":"number","unit":"°","range":[0.0,360.0],"choices":[],"default":270.0,"label":"Comes from","help":"The wind's bearing, clockwise from north. It decides the lee, and storms throw trees away from it.","undo":"Climate","control":{"section":"wind","widget":"slider","step":1.0,"span":null,"notation":"number"}},
  {"name":"seed","type":"integer","unit":"","range":null,"choices":[],"default":null,"label":"Random seed","help":"Another number gives another forest from the same settings","undo":"Setting","control":{"section":"seeding","widget":"number_box","step":1.0,"span":null,"notation":"number"}},
  {"name":"environment","type":"choice","unit":"","range":null,"choices":[{"name":"climate","label":"Climate","help":"The climate graph and the altitude alone"},{"name":"site","label":"Site","help":"Also sun, wind, water and soil, with streams and lakes"},{"name":"ecoclimate","label":"Ecoclimate","help":"Also the weather: rain to windward, a warm lee, and the rain that the plants' own vapour makes"}],"default":"site","label":"Plants respond to","help":"What decides where each species can live","undo":"Setting","control":{"section":"site","widget":"buttons","step":1.0,"span":null,"notation":"number"}},
  {"name":"seed_rain_per_ha","type":"number","unit":"/ha","range":[0.0,10000.0],"choices":[],"default":2.0,"label":"Seed rain","help":"Seeds of each species that arrive from outside, on a hectare in a year, where its climate is ideal","undo":"Setting","control":{"section":"seeding","widget":"curved_slider","step":0.1,"span":[0.0,100.0],"notation":"number"}},
  {"name":"reproduction","type":"boolean","unit":"","range":null,"choices":[],"default":true,"label":"Plants seed themselves","help":"Without it, only the seed rain and the plant brush add plants","undo":"Setting","control":{"section":"seeding","widget":"checkbox","step":1.0,"span":null,"notation":"number"}},
  {"name":"orientation_search","type":"boolean","unit":"","range":null,"choices":[],"default":true,"label":"Orientation search","help":"Whether new branches turn away from their neighbours","undo":"Setting","control":null},
  {"name":"stand_model","type":"boolean","unit":"","range":null,"choices":[],"default":null,"label":"Plants live outside the detail region","help":"Whether plants outside the detail region grow, seed and die. Otherwise they stay as they are, which is quicker. At first it is on for a terrain of up to 50 km².","undo":"Setting","control":{"section":"seeding","widget":"checkbox","step":1.0,"span":null,"notation":"number"}},
  {"name":"day_of_year","type":"number","unit":"","range":[1.0,366.0],"choices":[],"default":200.0,"label":"Date","help":"The day of pictures, from 1 on 1 January. It sets the sun's path, the leaves and the snow, and does not affect growth.","undo":"Light","control":{"section":"light","widget":"slider","step":1.0,"span":[1.0,365.0],"notation":"date"}},
  {"name":"hour","type":"number","unit":"","range":[0.0,24.0],"choices":[],"default":15.5,"label":"Time of day","help":"The solar time of pictures: the sun is highest at 12:00","undo":"Light","control":{"section":"light","widget":"slider","step":0.25,"span":null,"notation":"time"}},
  {"name":"soil","type":"choice","unit":"","range":null,"choices":[{"name":"loam","label":"Loam","help":"Holds the rain"},{"name":"sand","label":"Sand","help":"Drains and dries"},{"name":"clay","label":"Clay","help":"Slow to soak"},{"name":"crusted","label":"Crust","help":"Sheds rain if bare"},{"name":"stony","label":"Stony","help":"Thin and dry"}],"default":"loam","label":"Soil","help":"The soil wherever no other type is painted","undo":"Setting","control":{"section":"site","widget":"menu","step":1.0,"span":null,"notation":"number"}},
  {"name":"water_cycle","type":"choice","unit":"","range":null,"choices":[{"name":"quick","label":"Quick","help":"Estimated from the months' means"},{"name":"daily","label":"Daily","help":"Run through the days of each year, under that year's plants. Growing is much slower."}],"default":"quick","label":"Water cycle","help":"How streams, lakes and soil water are worked out","undo":"Setting","control":{"section":"site","widget":"buttons","step":1.0,"span":null,"notation":"number"}},
  {"name":"microclimate","type":"boolean","unit":"","range":null,"choices":[],"default":true,"label":"Plants change their site","help":"Whether plants open the soil to the rain, and cool and moisten the air in their shade","undo":"Setting","control":{"section":"site","widget":"checkbox","step":1.0,"span":null,"notation":"number"}},
  {"name":"density","type":"choice","unit":"","range":null,"choices":[{"name":"sparse","label":"Sparse","help":"Open woodland"},{"name":"dense","label":"Dense","help":"Closed forest"}],"default":"dense","label":"Density","help":"The most that Populate gives, whatever is painted","undo":"Setting","control":null},
  {"name":"live_update","type":"boolean","unit":"","range":null,"choices":[],"default":false,"label":"Populate as I paint","help":"A stroke of density or of a species' share replaces the plants under it and 16 m about it","undo":"Setting","control":{"section":"brush","widget":"checkbox","step":1.0,"span":null,"notation":"number"}},
  {"name":"air_temperature_c","type":"number","unit":"°C","range":[-30.0,45.0],"choices":[],"default":25.0,"label":"Temperature","help":"The temperature of the sky's air, at the terrain's lowest point","undo":"Weather","control":{"section":"air","widget":"slider","step":0.5,"span":null,"notation":"number"}},
  {"name":"humidity","type":"number","unit":"share","range":[0.0,1.0],"choices":[],"default":0.48,"label":"Humidity","help":"The air's relative humidity at the ground. Damper air has a lower cloud base.","undo":"Weather","control":{"section":"air","widget":"slider","step":0.005,"span":null,"notation":"number"}},
  {"name":"mixed_layer_m","type":"number","unit":"m","range":[0.0,4000.0],"choices":[],"default":1350.0,"label":"Mixed layer","help":"The height up to which the air is stirred. Stirred past the cloud base, it makes a sheet of cloud.","undo":"Weather","control":{"section":"air_aloft","widget":"slider","step":10.0,"span":null,"notation":"number"}},
  {"name":"humidity_aloft","type":"number","unit":"share","range":[0.0,1.0],"choices":[],"default":0.7,"label":"Humidity aloft","help":"The humidity between the mixed layer and the inversion. Dry air wears clouds away.","undo":"Weather","control":{"section":"air_aloft","widget":"slider","step":0.01,"span":null,"notation":"number"}},
  {"name":"air_lapse_c_per_km","type":"number","unit":"°C/km","range":[0.0,9.5],"choices":[],"default":6.5,"label":"Cooling aloft","help":"The lapse rate above the mixed layer. The faster the air cools with height, the more clouds tower.","undo":"Weather","control":{"section":"air_aloft","widget":"slider","step":0.1,"span":null,"notation":"number"}},
  {"name":"inversion_m","type":"number","unit":"m","range":[0.0,12000.0],"choices":[],"default":2300.0,"label":"Inversion","help":"The height of the warm layer at which clouds stop rising. A large change starts the sky anew.","undo":"Weather","control":{"section":"air","widget":"curved_slider","step":10.0,"span":null,"notation":"number"}},
  {"name":"ground_heat_w_per_m2","type":"number","unit":"W/m²","range":[-100.0,600.0],"choices":[],"default":200.0,"label":"Ground's heat","help":"Sunlit ground sends up thermals. At night it is negative, and chills the air into fog.","undo":"Weather","control":{"section":"air","widget":"slider","step":5.0,"span":null,"notation":"number"}},
  {"name":"air_wind_m_per_s","type":"number","unit":"m/s","range":[0.0,30.0],"choices":[],"default":1.5,"label":"Wind","help":"The speed of the sky's wind, which blows from the climate's direction","undo":"Weather","control":{"section":"air","widget":"curved_slider","step":0.1,"span":null,"notation":"number"}},
  {"name":"weather_cells","type":"integer","unit":"","range":[16.0,192.0],"choices":[],"default":64,"label":"Cells a side","help":"The cells along each side of the sky. More give finer clouds, and take much longer. A change starts the sky anew.","undo":"Weather","control":{"section":"air_aloft","widget":"slider","step":8.0,"span":null,"notation":"number"}},
  {"name":"weather_scale","type":"number","unit":"×","range":[1.0,20.0],"choices":[],"default":1.0,"label":"Scale","help":"The air takes the terrain to be this many times as large. Clouds are then small and low, and a hill has a mountain's rain shadow.","undo":"Weather","control":{"section":"air_aloft","widget":"slider","step":0.5,"span":null,"notation":"number"}},
  {"name":"temperature_c","type":"list","unit":"°C","range":null,"choices":[],"default":null,"label":"Temperature","help":"The climate graph's temperatures. A yearly mean shifts all months alike.","undo":"Climate","control":null},
  {"name":"precipitation_mm","type":"list","unit":"mm","range":null,"choices":[],"default":null,"label":"Rainfall","help":"The climate graph's rain and snow. A yearly total scales all months alike.","undo":"Climate","control":null},
  {"name":"climate_change","type":"list","unit":"","range":null,"choices":[],"default":null,"label":"Climate change","help":"How the climate graph changes. It is interpolated between the years, and held beyond them.","undo":"Climate","control":null},
  {"name":"species","type":"list","unit":"","range":null,"choices":[],"default":null,"label":"Species","help":"The project's species. The plants of any that is left out are removed.","undo":"Species","control":null},
  {"name":"rain_weight","type":"list","unit":"","range":null,"choices":[],"default":null,"label":"Seed rain weight","help":"Scales one species' seed rain","undo":"Species","control":null},
  {"name":"asset","type":"list","unit":"","range":null,"choices":[],"default":null,"label":"Your own mesh","help":"Stands in for a species of about that height in point lists","undo":"Species","control":null},
  {"name":"region","type":"list","unit":"m","range":null,"choices":[],"default":null,"label":"Detail region","help":"Where plants grow branch by branch. At first it is the middle 500 x 500 m.","undo":"Detail region","control":null},
  {"name":"style","type":"text","unit":"","range":null,"choices":[],"default":"conifer","label":"Canopy style","help":"The learned pattern of crowns and gaps that Populate follows","undo":"Setting","control":null},
  {"name":"target_share","type":"list","unit":"","range":null,"choices":[],"default":null,"label":"Share of the canopy","help":"One species' share of a populated canopy. With auto, the site decides.","undo":"Setting","control":null},
  {"name":"snapshot_every_years","type":"integer","unit":"years","range":null,"choices":[],"default":0,"label":"Automatic snapshots","help":"The years between automatic snapshots","undo":"Setting","control":null},
  {"name":"sky","type":"text","unit":"","range":null,"choices":[],"default":null,"label":"Sky","help":"Clears the clouds, and gives the air the settings of a built-in sky. The cells and the scale stay.","undo":"Weather","control":null},
];

export const EXPORT_FORMATS: ExportFormat[] = [
  {"name":"usd","label":"Scene (USD)","help":"The terrain, textured trees and their instances, for Blender, Houdini and Unreal. It takes millions of plants.","file_name":"landscape","endings":["usda","usd"],"needs":null,"takes":["filter","dead","tiles","heroes","level_of_detail","no_terrain"]},
  {"name":"gltf","label":"Scene (glTF)","help":"One file, with three levels of detail. It suits small scenes and the web.","file_name":"landscape","endings":["glb"],"needs":null,"takes":["filter","dead","tiles","heroes","no_terrain"]},
  {"name":"points","label":"Point list for an engine","help":"In the engine's axes and units, with the meshes and any import script. A species names your own meshes under Look.","file_name":"points","endings":["csv"],"needs":"engine","takes":["filter","dead","tiles"]},
  {"name":"maps","label":"Heightmap and weight maps","help":"With a weight map for each species, and for grass, litter and wetness.","file_name":"heightmap","endings":["png","r16","raw"],"needs":null,"takes":["filter","dead","tiles","engine","size"]},
  {"name":"table","label":"Table of plants (CSV)","help":"Each plant's place, size and age, in metres.","file_name":"plants","endings":["csv"],"needs":null,"takes":["filter","dead","tiles","one_plant"]},
  {"name":"skeletons","label":"Branch skeletons (CSV)","help":"Each joint of the detail region's plants, with its parent and its diameter.","file_name":"skeletons","endings":["csv"],"needs":"skeletons","takes":["filter","dead","tiles","one_plant"]},
  {"name":"plant_gltf","label":"One plant (glTF)","help":"Its own branches and leaves, with three levels of detail.","file_name":"plant","endings":["glb"],"needs":"one_plant","takes":["filter","dead","no_terrain"]},
  {"name":"plant_obj","label":"One plant (OBJ)","help":"Its own branches and leaves, at one level of detail.","file_name":"plant","endings":["obj"],"needs":"one_plant","takes":["filter","dead","level_of_detail"]},
  {"name":"field","label":"Field (GeoTIFF)","help":"Any field or mask in its own unit, at the terrain's place on Earth.","file_name":"field","endings":["tif","tiff"],"needs":"field","takes":[]},
  {"name":"mask","label":"Mask (PNG)","help":"One painted mask, which can be painted elsewhere and brought back.","file_name":"mask","endings":["png"],"needs":"field","takes":[]},
  {"name":"species","label":"Species library (JSON)","help":"The project's species, for another project or another artist.","file_name":"species","endings":["json"],"needs":null,"takes":[]},
  {"name":"clouds","label":"Clouds (OpenVDB)","help":"The sky's cloud and rain as volumes.","file_name":"clouds","endings":["vdb"],"needs":null,"takes":[]},
];
