//! What grows on the made-up land.
//!
//! Each of its patches copies a stand of the terrain's own from a like altitude, so that species, sizes and spacing are
//! the terrain's. Only where the woods lie is made up.

mod trees;

use std::f32::consts::PI;

use ecotone_world::noise::smoothstep;
use ecotone_world::{LeafShape, PATCH_M, Patch, PatchKey, Plant, Species, World};
use glam::{FloatExt, IVec2, Vec2, Vec3};

pub use self::trees::Crown;
use super::Land;
use super::noise::{fractal, hash, pair, smooth};
use super::rim::{Rim, Stretch, outside_m};
use crate::Season;
use crate::foliage::Palette;

/// The most stands that are copied, and the tallest plants that are kept of each.
const MAX_STANDS: usize = 256;
const MAX_PLANTS: usize = 64;
/// A terrain with fewer plants is a specimen's plot, and has no woods round it.
const MIN_PLANTS: usize = 30;
/// Smaller plants cannot be told from the grass at a distance.
const MIN_HEIGHT_M: f32 = 0.6;
/// A stand is a wood if it has this share of the bulk of the terrain's fuller stands, those at this quantile.
const WOODED_BULK: f32 = 0.3;
const FULL_QUANTILE: f32 = 0.8;
/// The terrain's woods and openings run on for about this far past its edge.
const RIM_REACH_M: f32 = 320.0;
const RIM_SAMPLES: usize = 256;
/// The widths of glades, and of the districts that have more of them or fewer.
const GLADE_M: f32 = 380.0;
const DISTRICT_M: f32 = 2_900.0;
/// Trees end where the warmest month is colder than this (Köppen), and thin out over this rise below.
const TREE_LINE_C: f32 = 10.0;
const THINNING_M: f32 = 220.0;
/// They end too on slopes of 50 degrees.
const CLIFF_SLOPE: f32 = 1.2;

/// The plants that show from above in one patch, tallest first, placed from its corner.
#[derive(Debug)]
struct Stand {
    elevation_m: f32,
    bulk_m: f32,
    plants: Vec<Plant>,
}

/// The woods as a whole, for where single trees cannot be told apart.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Canopy {
    pub albedo: Vec3,
    pub height_m: f32,
    /// A crown's width, or for a narrow one the side of a square as large as its outline.
    pub crown_width_m: f32,
    /// A crown's height over its true width.
    pub slenderness: f32,
    /// The share of the ground that crowns cover, in the woods and between them.
    pub cover: f32,
    pub open_cover: f32,
}

#[derive(Debug)]
pub struct Woods {
    seed: u32,
    size_m: Vec2,
    /// The stands of the woods and of the open ground between them, each from the lowest to the highest.
    wooded: Vec<Stand>,
    open: Vec<Stand>,
    rim: Rim,
    tree_line_m: f32,
    /// Each species' albedo in this season, and whether its crown is a spire.
    looks: Vec<(Vec3, bool)>,
    canopy: Canopy,
}

/// The height of the crowns' volume if it were spread over the ground, which tells a wood from scrub.
fn bulk_m<'a>(plants: impl Iterator<Item = &'a Plant>, area_m2: f32) -> f32 {
    plants.map(|plant| crown_area_m2(plant) * plant.height_m).sum::<f32>() / area_m2
}

fn crown_area_m2(plant: &Plant) -> f32 {
    PI * plant.crown_radius_m * plant.crown_radius_m
}

fn is_seen(plant: &&Plant) -> bool {
    plant.is_alive() && plant.height_m >= MIN_HEIGHT_M
}

impl Stand {
    fn new(world: &World, key: PatchKey, patch: Option<&Patch>) -> Self {
        let mut plants: Vec<Plant> = patch.iter().flat_map(|patch| &patch.plants).filter(is_seen).copied().collect();
        plants.sort_by(|a, b| b.height_m.total_cmp(&a.height_m));
        plants.truncate(MAX_PLANTS);
        plants.iter_mut().for_each(|plant| plant.position_m -= key.origin_m().extend(0.0));
        let elevation_m = world.terrain.surface_m(key.origin_m() + PATCH_M / 2.0);
        Self { elevation_m, bulk_m: bulk_m(plants.iter(), PATCH_M * PATCH_M), plants }
    }

    /// The share of the ground under crowns, which avoid one another somewhat.
    fn cover(stands: &[Self]) -> f32 {
        let area_m2: f32 = stands.iter().flat_map(|stand| &stand.plants).map(crown_area_m2).sum();
        1.0 - (-1.3 * area_m2 / (stands.len().max(1) as f32 * PATCH_M * PATCH_M)).exp()
    }
}

fn look(species: &Species, season: &Season) -> (Vec3, bool) {
    /// The shares of a crown's outline that are its leaves' undersides, and its twigs.
    const UNDERSIDES: f32 = 0.25;
    const TWIGS: f32 = 0.15;
    let Palette { leaf, underside, autumn_leaf, wood, leaf_share, autumn_share, .. } = Palette::new(species, season);
    let is_spire = matches!(species.appearance.foliage.shape, LeafShape::NeedleSpray);
    (wood.lerp(leaf.lerp(underside, UNDERSIDES).lerp(autumn_leaf, autumn_share), (1.0 - TWIGS) * leaf_share), is_spire)
}

impl Woods {
    /// There are none without a horizon, or round a terrain that has hardly a plant.
    pub fn of(world: &World, land: &Land) -> Option<Self> {
        let _span = tracing::debug_span!("survey woods").entered();
        let size_m = world.terrain.size_m();
        let patches = (size_m / PATCH_M).as_uvec2();
        let count = patches.element_product() as usize;
        if !land.has_horizon() || count == 0 {
            return None;
        }
        let stand = |sample: usize| {
            let index = if count <= MAX_STANDS {
                sample
            } else {
                hash(land.seed, IVec2::splat(sample as i32)) as usize % count
            };
            let key =
                PatchKey { row: (index / patches.x as usize) as u16, column: (index % patches.x as usize) as u16 };
            Stand::new(world, key, world.plants.patches.get(&key).map(|patch| &**patch))
        };
        let mut stands: Vec<Stand> = (0..count.min(MAX_STANDS)).map(stand).collect();
        if stands.iter().map(|stand| stand.plants.len()).sum::<usize>() < MIN_PLANTS {
            return None;
        }
        stands.sort_by(|a, b| a.bulk_m.total_cmp(&b.bulk_m));
        let wooded_from_m = WOODED_BULK * stands[(FULL_QUANTILE * stands.len() as f32) as usize].bulk_m + f32::EPSILON;
        stands.sort_by(|a, b| a.elevation_m.total_cmp(&b.elevation_m));
        let (wooded, open): (Vec<_>, Vec<_>) = stands.into_iter().partition(|stand| stand.bulk_m > wooded_from_m);

        let rim = Rim::new(size_m, RIM_SAMPLES, |edge_m, inward| {
            let (radius_m, centre_m) = (PATCH_M / 2.0, edge_m + inward * PATCH_M / 2.0);
            let near = world.plants.around(centre_m, radius_m).filter(is_seen);
            let near = near.filter(|plant| plant.position_m.truncate().distance(centre_m) < radius_m);
            (bulk_m(near, PI * radius_m * radius_m) / wooded_from_m - 1.0).min(1.0)
        });
        let climate = world.climate_now();
        let warmest_c = climate.temperature_c.into_iter().fold(f32::MIN, f32::max);
        let cold_m =
            climate.reference_elevation_m + 1_000.0 * (warmest_c - TREE_LINE_C) / climate.lapse_c_per_km.max(0.1);
        // Whatever the rule says, the terrain shows that its own plants can grow as high as they do.
        let tree_line_m = cold_m.max(wooded.last()?.elevation_m + THINNING_M / 2.0);
        let season = Season::of(world);
        let looks: Vec<_> = world.species.iter().map(|species| look(species, &season)).collect();

        let plants = || wooded.iter().flat_map(|stand| &stand.plants);
        // Tall crowns hide short ones.
        let weight = |plant: &Plant| crown_area_m2(plant) * plant.height_m;
        let total: f32 = plants().map(weight).sum();
        let mean = |value: fn(&Plant) -> f32| plants().map(|plant| weight(plant) * value(plant)).sum::<f32>() / total;
        let canopy = Canopy {
            albedo: plants().map(|plant| weight(plant) * looks[usize::from(plant.species)].0).sum::<Vec3>() / total,
            height_m: mean(|plant| plant.height_m),
            crown_width_m: mean(|plant| {
                (2.0 * plant.crown_radius_m).max((plant.crown_radius_m * plant.height_m).sqrt())
            }),
            slenderness: mean(|plant| plant.height_m) / mean(|plant| 2.0 * plant.crown_radius_m),
            cover: Stand::cover(&wooded),
            open_cover: Stand::cover(&open),
        };
        Some(Self { seed: land.seed, size_m, wooded, open, rim, tree_line_m, looks, canopy })
    }

    pub fn canopy(&self) -> Canopy {
        self.canopy
    }

    /// From -1 in the open, through 0 at a wood's edge, to 1 inside it.
    pub(super) fn woodedness(&self, position_m: Vec3, slope: f32) -> f32 {
        /// Turns the log odds of being wooded into a level of the noise.
        const NOISE_PER_LOG_ODDS: f32 = 0.3;
        /// Openings lie on gentle ground: how much a slope over the usual one favours trees.
        const BY_SLOPE: (f32, f32) = (0.9, 0.25);
        let point_m = position_m.truncate();
        let odds = (self.wooded.len() as f32 + 0.5) / (self.open.len() as f32 + 0.5);
        let glades = fractal(self.seed ^ 0x61ad, point_m / GLADE_M, 3);
        let mut wooded = NOISE_PER_LOG_ODDS * odds.ln()
            + glades
            + 0.6 * smooth(self.seed ^ 0xd157, point_m / DISTRICT_M)
            + BY_SLOPE.0 * (slope.min(0.7) - BY_SLOPE.1);
        let own_share = smoothstep(0.0, RIM_REACH_M, outside_m(self.size_m, point_m));
        if own_share < 1.0 {
            wooded = self.rim.mean(Stretch::facing(self.seed, self.size_m, point_m)).lerp(wooded, own_share);
        }
        let limit = ((self.tree_line_m - position_m.z) / THINNING_M).min(3.0 * (CLIFF_SLOPE - slope));
        wooded.min(limit + 0.5 * glades).clamp(-1.0, 1.0)
    }

    /// How far a closed canopy stands over the ground. It is uneven, so that a skyline is.
    pub(super) fn lift_m(&self, position_m: Vec3, woodedness: f32) -> f32 {
        let unevenness = pair(hash(self.seed, position_m.truncate().as_ivec2())).x;
        self.canopy.height_m
            * self.canopy.cover.powi(2)
            * smoothstep(-0.1, 0.2, woodedness)
            * (0.55 + 0.45 * unevenness)
    }
}
