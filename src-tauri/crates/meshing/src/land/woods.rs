//! What grows on the made-up land.
//!
//! Each of its patches copies a stand of the terrain's own from a like altitude, so that species, sizes and spacing are
//! the terrain's. Only where the woods lie is made up.

use std::f32::consts::PI;

use bytemuck::{Pod, Zeroable};
use ecotone_world::noise::smoothstep;
use ecotone_world::{LeafShape, PATCH_M, Patch, PatchKey, Plant, Species, World};
use glam::{FloatExt, IVec2, Vec2, Vec3};
use half::f16;

use super::noise::{drift, fractal, hash, pair, smooth};
use super::rim::{Rim, Stretch, outside_m};
use super::{Land, Sheet};
use crate::Season;
use crate::colour::linear;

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
    pub crown_width_m: f32,
    /// The share of the ground that crowns cover, in the woods and between them.
    pub cover: f32,
    pub open_cover: f32,
}

/// A far tree, which is drawn as one card of [`super::textures::crowns`].
#[repr(C)]
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[non_exhaustive]
pub struct Crown {
    pub foot_m: Vec3,
    /// Its height and its radius in metres, as half floats.
    pub size_m: [u16; 2],
    /// The square root of its albedo, and its column in the texture.
    pub look: [u8; 4],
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
    /// Bare twigs, seen together.
    const TWIGS: Vec3 = Vec3::new(0.075, 0.06, 0.048);
    let foliage = &species.appearance.foliage;
    let (leaf_share, autumn_share) = season.leaf_shares(foliage);
    let leaf = linear(foliage.colour).lerp(linear(foliage.autumn_colour.unwrap_or(foliage.colour)), autumn_share);
    (TWIGS.lerp(leaf, leaf_share), foliage.shape == LeafShape::NeedleSpray)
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
            crown_width_m: mean(|plant| 2.0 * plant.crown_radius_m),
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

    /// The tallest `most` plants of a patch of the made-up land, whose `ground` gives elevation and slope.
    fn plants(&self, patch: IVec2, most: usize, ground: impl Fn(Vec2) -> (f32, f32)) -> impl Iterator<Item = Plant> {
        /// Plants stray from their patch's square by about this much, which hides the squares.
        const STRAY_M: f32 = 5.0;
        /// A stand is taken from within this share of the stands, by altitude.
        const ALTITUDE_SPREAD: f32 = 0.5;
        /// The width of a wood's ragged edge, in woodedness.
        const FRINGE: f32 = 0.2;
        let (origin_m, bits) = (patch.as_vec2() * PATCH_M, hash(self.seed, patch));
        let elevation_m = ground(origin_m + PATCH_M / 2.0).0;
        let choose = move |stands: &'_ [Stand]| {
            let rank =
                stands.partition_point(|stand| stand.elevation_m < elevation_m) as f32 / stands.len().max(1) as f32;
            let first = (rank - ALTITUDE_SPREAD / 2.0).clamp(0.0, 1.0 - ALTITUDE_SPREAD);
            ((first + ALTITUDE_SPREAD * pair(bits).x) * stands.len() as f32) as usize
        };
        let corners = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].map(|corner| {
            let (point_m, (elevation_m, slope)) = (origin_m + corner * PATCH_M, ground(origin_m + corner * PATCH_M));
            (STRAY_M * drift(self.seed, point_m / (1.7 * PATCH_M)))
                .extend(self.woodedness(point_m.extend(elevation_m), slope))
        });
        let copies = [(&self.wooded, true), (&self.open, false)].into_iter().flat_map(move |(stands, is_wood)| {
            let plants = stands.get(choose(stands)).map_or(&[][..], |stand| &stand.plants);
            plants.iter().take(most).map(move |plant| (plant, is_wood))
        });
        (1..).zip(copies).filter_map(move |(index, (plant, is_wood))| {
            // One of the eight ways to lay a square.
            let place = plant.position_m.truncate() / PATCH_M;
            let place = Vec2::select([bits & 1 << 16 != 0, bits & 1 << 17 != 0].into(), place, 1.0 - place);
            let place = if bits & 1 << 18 != 0 { Vec2::new(place.y, place.x) } else { place };
            let at = corners[0].lerp(corners[1], place.x).lerp(corners[2].lerp(corners[3], place.x), place.y);
            let (point_m, own_bits) = (origin_m + place * PATCH_M + at.truncate(), hash(bits, IVec2::splat(index)));
            if (at.z > FRINGE * (pair(own_bits).x - 0.5)) != is_wood || outside_m(self.size_m, point_m) == 0.0 {
                return None;
            }
            let position_m = point_m.extend(ground(point_m).0);
            // No plant of the terrain has an id so high.
            let id = 1 << 63 | u64::from(bits) << 31 ^ u64::from(own_bits);
            (position_m.z < self.tree_line_m + THINNING_M / 2.0).then_some(Plant {
                id,
                position_m,
                first_module: 0,
                module_count: 0,
                ..*plant
            })
        })
    }

    /// Rows for the made-up plants of a patch, by its column and row, which may be negative. None is on the terrain.
    pub fn surrounding_plants(&self, land: &Land, patch: IVec2) -> Vec<Plant> {
        let middle_m = (patch.as_vec2() + 0.5) * PATCH_M;
        if middle_m.cmpgt(Vec2::splat(PATCH_M)).all() && middle_m.cmplt(self.size_m - PATCH_M).all() {
            return Vec::new();
        }
        let rise_m = |axis: Vec2| {
            land.surface_m(middle_m + axis * PATCH_M / 2.0) - land.surface_m(middle_m - axis * PATCH_M / 2.0)
        };
        let slope = Vec2::new(rise_m(Vec2::X), rise_m(Vec2::Y)).length() / PATCH_M;
        self.plants(patch, MAX_PLANTS, |point_m| (land.surface_m(point_m), slope)).collect()
    }

    /// The tallest `most` trees of each patch whose middle is on a sheet, but for those patches that are `left_out`.
    pub fn crowns(&self, sheet: &Sheet, most: usize, left_out: impl Fn(IVec2) -> bool) -> Vec<Crown> {
        /// Trees differ in brightness by this share.
        const TONE_SPREAD: f32 = 0.45;
        let [first, end] =
            [0.0, sheet.square.side_m].map(|m| ((sheet.square.south_west_m + m) / PATCH_M - 0.5).ceil().as_ivec2());
        let patches = (first.y..end.y).flat_map(|row| (first.x..end.x).map(move |column| IVec2::new(column, row)));
        let crown = |plant: Plant| {
            let (albedo, is_spire) = self.looks[usize::from(plant.species)];
            let [tone, variant] = pair(plant.id as u32).to_array();
            let root = (albedo * (1.0 + TONE_SPREAD * (tone - 0.5))).map(|part| 255.0 * part.sqrt());
            Crown {
                foot_m: plant.position_m,
                size_m: [plant.height_m, plant.crown_radius_m].map(|size_m| f16::from_f32(size_m).to_bits()),
                look: [root.x as u8, root.y as u8, root.z as u8, if is_spire { 3 } else { (3.0 * variant) as u8 }],
            }
        };
        let plants = patches.filter(|&patch| !left_out(patch));
        plants.flat_map(|patch| self.plants(patch, most, |point_m| sheet.ground_at(point_m))).map(crown).collect()
    }
}
