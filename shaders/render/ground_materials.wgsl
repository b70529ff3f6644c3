// The layers of the ground's materials, as in meshing's `ground_materials`. Each has its relief in the next layer.

const SOIL_LAYER = 0u;
const GRAVEL_LAYER = 2u;
const THATCH_LAYER = 4u;
const TURF_LAYER = 6u;
const LEAVES_LAYER = 8u;
const LOBED_LEAVES_LAYER = 10u;
const NEEDLES_LAYER = 12u;
const MOSS_LAYER = 14u;
const TUSSOCKS_LAYER = 16u;
const SCRUB_LAYER = 18u;
const STONE_LAYER = 20u;
const DEADWOOD_LAYER = 22u;

const GROUND_TEXELS = 512.0;
const GROUND_COLOUR_RANGE = 4.0;
const GROUND_TILE_M = 1.6;
const TUSSOCKS_TILE_M = 37.0;
const SCRUB_TILE_M = 290.0;
