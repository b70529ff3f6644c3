//! How turf, litter and moss share the ground. [`Cover::new`] is the twin of `cover_at` in `ground_cover.wgsl`.

use bytemuck::{Pod, Zeroable};
use ecotone_world::{FieldName, Grid, World, habitat};
use glam::{Vec2, Vec3, Vec4, Vec4Swizzles};

use super::ramp;
use crate::Season;
use crate::textures::Image;
use crate::textures::ground_materials::patch_noise_at;

/// The ground's linear albedos, in the range of field spectra. Each is padded to four parts, as shaders read it.
#[repr(C)]
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[non_exhaustive]
pub struct Palette {
    /// Bare, mineral soil.
    pub soil: Vec4,
    /// Well-fed grass.
    pub deep_green: Vec4,
    /// Hungry grass.
    pub yellow_green: Vec4,
    /// Dead grass.
    pub straw: Vec4,
    /// Feather moss.
    pub moss: Vec4,
}

const DESERT_SOIL: Vec3 = Vec3::new(0.33, 0.245, 0.165);
const LOAM: Vec3 = Vec3::new(0.115, 0.082, 0.052);
/// Iron reddens the soil where it is hot and rain leaches it.
const LATERITE: Vec3 = Vec3::new(0.24, 0.12, 0.06);
const HUMUS_MOISTURE: [f32; 2] = [0.15, 0.7];
const LATERITE_MOISTURE: [f32; 2] = [0.15, 0.4];
const LATERITE_YEAR_C: [f32; 2] = [18.0, 25.0];

const DEEP_GREEN: Vec3 = Vec3::new(0.045, 0.09, 0.018);
const YELLOW_GREEN: Vec3 = Vec3::new(0.125, 0.16, 0.028);
/// The grasses of hot climates are paler. In the cold, dwarf shrubs darken the sward, and keep it green on little rain.
const HOT_GRASS_TINT: Vec3 = Vec3::new(1.45, 1.3, 1.35);
const HEATH_TINT: Vec3 = Vec3::new(0.78, 0.8, 0.95);
pub(super) const HEATH_YEAR_C: [f32; 2] = [4.0, -1.0];

impl Palette {
    pub(super) fn new(season: &Season, year_c: f32) -> Self {
        let redness = ramp(LATERITE_MOISTURE, season.year_moisture) * ramp(LATERITE_YEAR_C, year_c);
        let soil = DESERT_SOIL.lerp(LOAM, ramp(HUMUS_MOISTURE, season.year_moisture)).lerp(LATERITE, 0.8 * redness);
        let tint =
            Vec3::ONE.lerp(HEATH_TINT, ramp(HEATH_YEAR_C, year_c)).lerp(HOT_GRASS_TINT, ramp(LATERITE_YEAR_C, year_c));
        Self {
            soil: soil.extend(0.0),
            deep_green: (DEEP_GREEN * tint).extend(0.0),
            yellow_green: (YELLOW_GREEN * tint).extend(0.0),
            straw: Vec4::new(0.27, 0.215, 0.1, 0.0),
            moss: Vec4::new(0.082, 0.108, 0.02, 0.0),
        }
    }
}

/// Over the whole terrain: how closed the turf is, how green, how well moss does, and how lush the site is.
#[non_exhaustive]
pub struct SwardMap {
    /// Stretched over the terrain.
    pub image: Image,
    /// What holds beyond it.
    pub mean: Vec4,
}

/// The map is made each year, so it is kept small. Noise supplies what is finer.
const MAX_SIDE: usize = 384;
/// Where the site has not been worked out, the map holds only what elevation does.
const BARE_SIDE: usize = 64;
/// Beyond the terrain, its edge gives way to its mean over this share of its side. As in `ground.wgsl`.
const BEYOND_SHARE: f32 = 0.08;
/// The climates over which turf closes, from desert and from polar barrens.
const TURF_MOISTURE: [f32; 2] = [0.08, 0.45];
const TURF_YEAR_C: [f32; 2] = [-19.0, -9.0];
/// The site's own grass limits it: a trace with no lushness, and no limit from about 0.56.
const TURF_BY_LUSHNESS: [f32; 2] = [0.1, 1.6];
/// The shares of its density and of its green that turf loses on the poorest soil.
const BARREN_THINNING: f32 = 0.5;
const BARREN_BROWNING: f32 = 0.75;
/// On a usual site grass starts to green at a season's moisture of 0.25, and is fully green at about 0.9.
const GREEN_BY_SEASON: f32 = 1.6;
const GREEN_BY_SITE: f32 = 0.75;
const GREEN_THRESHOLD: f32 = 0.4;
/// Grass greens from the thaw on.
const GREENING_C: [f32; 2] = [0.0, 11.0];
/// Moss needs a climate that seldom dries it. In the heat, litter rots and falls too fast for it.
const MOSS_MOISTURE: [f32; 2] = [0.4, 0.9];
const MOSS_YEAR_C: [f32; 2] = [26.0, 6.0];

impl SwardMap {
    pub(super) fn new(world: &World, season: &Season, year_c: f32) -> Self {
        let sward = world.field(FieldName::Sward).raster;
        let [columns, rows] = match (sward, world.field(FieldName::SoilQuality).raster) {
            (None, None) => [BARE_SIDE; 2],
            (Some(raster), None) => {
                [raster.grid.columns, raster.grid.rows].map(|cells| cells.clamp(BARE_SIDE, MAX_SIDE))
            }
            _ => [MAX_SIDE; 2],
        };
        let [moistness, bank, soil] =
            [FieldName::Moistness, FieldName::BankWetness, FieldName::SoilQuality].map(|name| world.field(name));
        let image = Image::from_fn(columns, rows, |uv| {
            let point_m = uv * world.terrain.size_m();
            let lapse_c = world.climate.lapse_c(world.terrain.surface_m(point_m));
            let lushness = sward.map_or(1.0, |sward| habitat::grass_lushness(sward.nearest(point_m)));
            let (bank, barrenness) = (bank.at(point_m), 1.0 - soil.at(point_m));
            let by_climate = ramp(TURF_MOISTURE, season.year_moisture + bank) * ramp(TURF_YEAR_C, year_c + lapse_c);
            let density = by_climate.min(TURF_BY_LUSHNESS[0] + TURF_BY_LUSHNESS[1] * lushness);
            let water = GREEN_BY_SEASON * season.moisture + GREEN_BY_SITE * (moistness.at(point_m) - 1.0) + bank;
            let heath = ramp(HEATH_YEAR_C, year_c + lapse_c) * by_climate;
            let greenness =
                (water - GREEN_THRESHOLD).clamp(heath, 1.0) * ramp(GREENING_C, season.temperature_c + lapse_c);
            let mossiness = ramp(MOSS_MOISTURE, season.year_moisture * moistness.at(point_m) + 0.5 * bank);
            let texel = Vec4::new(
                density - BARREN_THINNING * barrenness * barrenness,
                greenness * (1.0 - BARREN_BROWNING * barrenness),
                mossiness * ramp(MOSS_YEAR_C, year_c + lapse_c),
                lushness,
            );
            // A field has no data in a hole of the terrain.
            Vec4::select(texel.is_nan_mask(), Vec4::ZERO, texel).saturate()
        });
        Self { mean: image.texels.iter().sum::<Vec4>() / image.texels.len() as f32, image }
    }

    pub(super) fn at(&self, world: &World, point_m: Vec2) -> Vec4 {
        let outside = (point_m / world.terrain.size_m() - 0.5).abs().max_element() - 0.5;
        sample(&self.image, world, point_m).lerp(self.mean, (outside / BEYOND_SHARE).clamp(0.0, 1.0))
    }
}

/// An image that is stretched over the terrain, between its texels.
pub(super) fn sample(image: &Image, world: &World, point_m: Vec2) -> Vec4 {
    let Grid { columns, rows, cell_m, .. } =
        Grid::stretched(image.width, image.texels.len() / image.width, world.terrain.size_m());
    let point = (point_m / cell_m - 0.5).max(Vec2::ZERO);
    let at = |x: usize, y: usize| {
        image.texels[(point.y as usize + y).min(rows - 1) * columns + (point.x as usize + x).min(columns - 1)]
    };
    at(0, 0).lerp(at(1, 0), point.x.fract()).lerp(at(0, 1).lerp(at(1, 1), point.x.fract()), point.y.fract())
}

/// The sides of the patch noise at its three scales. Its widest features are a seventh of that.
const PATCH_TILES_M: Vec3 = Vec3::new(11.3, 97.0, 830.0);
/// Each scale pushes the next finer one about by this share of its tile, which hides the repeats.
const WARP: f32 = 0.035;
/// The light over which litter gives way, and the octaves by which the fine and the middle noise fray that border.
const OPEN_LIGHT: [f32; 2] = [0.07, 0.36];
const LIGHT_FRAYING: Vec2 = Vec2::new(0.45, 0.4);
/// Needles sour the soil, so under conifers grass needs more light. It loses this share of what there is.
const NEEDLE_SMOTHERING: f32 = 0.7;
/// Thin turf breaks into patches, and does not fade. The weights are of the fine, the middle and the broad noise.
const TURF_EDGES: [f32; 2] = [0.3, 0.66];
const TURF_FRAYING: Vec3 = Vec3::new(0.16, 0.11, 0.06);
/// Broad leaves smother moss, and needles do not. These are its hold under each.
const MOSS_HOLD: [f32; 2] = [0.24, 0.7];
const MOSS_EDGES: [f32; 2] = [0.35, 0.7];
const MOSS_FRAYING: Vec2 = Vec2::new(0.17, 0.12);
/// The weights of the noises in the sward's vigour and in its yellowness.
const VIGOUR_WEIGHTS: Vec3 = Vec3::new(0.8, 0.4, 0.3);
const YELLOW_WEIGHTS: Vec3 = Vec3::new(0.17, 0.2, 0.2);
/// Even the greenest grass has dead blades, and fewer where it is vigorous.
const MAX_GREEN: f32 = 0.9;
const GREEN_BY_VIGOUR: f32 = 0.05;
/// The vigour over which last year's thatch comes to show.
const THATCH_VIGOUR: [f32; 2] = [-0.4, -1.8];

/// Rushes and tall herbs take stands some tens of metres wide, which are darker and taller than grass. Elsewhere thin
/// soil browns it in swathes. Each has its noises' weights, its edges in their sum, and its effect.
const RANK_WEIGHTS: Vec3 = Vec3::new(0.4, 0.65, 0.65);
const RANK_EDGES: [f32; 2] = [0.45, 1.0];
const RANK_TINT: Vec3 = Vec3::new(0.58, 0.68, 0.75);
const PARCHED_EDGES: [f32; 2] = [-0.2, -1.5];
const PARCHED_BROWNING: f32 = 0.26;

/// What covers one point.
pub(super) struct Cover {
    pub turf: f32,
    pub litter: f32,
    pub moss: f32,
    /// The share of the turf that is flat, dead grass.
    pub thatch: f32,
    /// The share of it that is rushes and tall herbs.
    pub rank: f32,
    /// In standard deviations.
    pub vigour: f32,
    /// The share of the blades that are straw.
    pub withered: f32,
    pub green: Vec3,
}

impl Cover {
    pub fn new(palette: &Palette, point_m: Vec2, sward: Vec4, light: f32, needles: f32, wooded: f32) -> Self {
        let light = light * (1.0 - NEEDLE_SMOTHERING * needles * wooded);
        let broad = patch_noise_at(point_m / PATCH_TILES_M.z);
        let middle = patch_noise_at(point_m / PATCH_TILES_M.y + WARP * broad.zw());
        let fine = patch_noise_at(point_m / PATCH_TILES_M.x + WARP * middle.zw());
        let noise = |channel: usize| Vec3::new(fine[channel], middle[channel], broad[channel]);
        let open = ramp(OPEN_LIGHT, light * LIGHT_FRAYING.dot(noise(1).truncate()).exp2());
        let vigour = VIGOUR_WEIGHTS.dot(noise(0));
        let dampness = RANK_WEIGHTS.dot(noise(3));
        let (rank, parched) = (ramp(RANK_EDGES, dampness), ramp(PARCHED_EDGES, dampness));
        let green = palette.deep_green.lerp(palette.yellow_green, (0.5 + YELLOW_WEIGHTS.dot(noise(1))).clamp(0.0, 1.0));
        let hold = MOSS_HOLD[0] + (MOSS_HOLD[1] - MOSS_HOLD[0]) * needles;
        Self {
            turf: open * ramp(TURF_EDGES, sward.x + TURF_FRAYING.dot(noise(2))),
            litter: 1.0 - open,
            moss: ramp(MOSS_EDGES, sward.z * (hold + MOSS_FRAYING.dot(noise(3).truncate()))),
            thatch: ramp(THATCH_VIGOUR, vigour),
            rank,
            vigour,
            withered: (1.0 - sward.y * (MAX_GREEN - PARCHED_BROWNING * parched) - GREEN_BY_VIGOUR * vigour)
                .clamp(0.0, 1.0),
            green: green.xyz() * Vec3::ONE.lerp(RANK_TINT, rank),
        }
    }
}
