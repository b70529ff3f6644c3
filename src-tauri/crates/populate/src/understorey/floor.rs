//! What the canopy and the site leave to the understorey, in spots of 4 m.

use ecotone_world::habitat::SiteConditions;
use ecotone_world::noise::smoothstep;
use ecotone_world::shade::{CELL_M, SIDE, Shade};
use ecotone_world::{Density, PATCH_M, PatchKey, Plant, PlantTable, Purpose, Random, World};
use glam::Vec2;

use crate::SpeciesMap;
use crate::sketch::Sketch;

/// The seed bank is full within the first of these crown radii of a tree, and at its least from the second on. The
/// paper has 4 and 12.
const SEED_RADII: [f32; 2] = [3.0, 8.0];
/// What seeds from afar give to any spot.
pub const MIN_SEED_BANK: f32 = 0.03;
/// In woodland, grass keeps the seeds out more and more between these shares of the light, so sparse woodland stays
/// open.
const GRASSY_LIGHT: [f32; 2] = [0.5, 0.9];
/// A gap starts at this share of the nearest crown's radius.
const GAP_FROM_RADII: f32 = 0.5;
/// Nothing in a gap is taller, so that the understorey adds nothing to a canopy that is measured from 2 m up.
pub const GAP_HEIGHT_M: f32 = 1.9;
/// A smaller plant is no part of the canopy, and no source of seeds.
const MIN_SOURCE_M: f32 = 3.0;
/// A narrower crown seeds as far as one of this radius.
const MIN_SOURCE_RADIUS_M: f32 = 1.0;
/// Woodland has its whole understorey from this level of the sketch up, which is just under sparse.
const FULL_UNDERSTOREY_SKETCH: f32 = 0.4;
/// A site is judged for a plant of this height, which stands in the cool air of the shade.
pub const PLANT_HEIGHT_M: f32 = 0.5;
/// Points are drawn within this share of a spot's side, so that rounding does not put one into the next spot.
pub const INSIDE_SPOT: f32 = 0.999;

/// The forest floor under some canopy trees.
pub struct Floor<'a> {
    pub(crate) world: &'a World,
    pub(crate) map: SpeciesMap<'a>,
    pub(crate) sketch: Sketch<'a>,
    canopy: &'a PlantTable,
    shade: Shade,
}

/// One microsite of the floor.
#[derive(Debug, Clone, Copy)]
pub struct Spot {
    pub place: SiteConditions,
    /// The share of the sky's light that the canopy lets through.
    pub light: f32,
    /// The seed bank from 0 to 1, and its sub-biome. That is 0 for the seeds of all species.
    pub seeds: f32,
    pub sub_biome: u8,
    /// The share of it that the painted density and the rock leave to plants.
    pub room: f32,
    /// A gap in the canopy stays a gap: nothing in it is taller than this.
    pub most_m: f32,
}

impl<'a> Floor<'a> {
    pub fn new(world: &'a World, density: Density, canopy: &'a PlantTable) -> Self {
        Self {
            world,
            map: SpeciesMap::new(world, &[]),
            sketch: Sketch::new(world, density),
            canopy,
            shade: Shade::of(canopy),
        }
    }

    /// The south-west corner of one of a patch's spots.
    pub fn corner_m(key: PatchKey, spot: usize) -> Vec2 {
        key.origin_m() + CELL_M * Vec2::new((spot % SIDE) as f32, (spot / SIDE) as f32)
    }

    /// Row by row, with none where nothing can grow.
    pub fn spots(&self, key: PatchKey) -> [Option<Spot>; SIDE * SIDE] {
        let centres_m: [Vec2; SIDE * SIDE] = std::array::from_fn(|spot| Self::corner_m(key, spot) + CELL_M / 2.0);
        let painted = centres_m.map(|centre_m| self.sketch.painted(centre_m));
        if painted == [0.0; SIDE * SIDE] {
            return [None; SIDE * SIDE];
        }
        let (light, sources) = (self.shade.light(key).ground(), self.sources(key, &centres_m));
        std::array::from_fn(|spot| {
            let (centre_m, (radii, tree)) = (centres_m[spot], sources[spot]);
            let on_terrain_m = centre_m.min(self.world.terrain.size_m());
            let place =
                self.map.habitat.place(centre_m.extend(self.world.terrain.ground_m(on_terrain_m)?), PLANT_HEIGHT_M);
            let is_woodland = !self.sketch.is_open_land() && (radii < SEED_RADII[0] || self.map.has_trees(&place));
            let sub_biomes = tree.map_or(&[][..], |tree| &self.world.species[usize::from(tree.species)].sub_biomes);
            let draw = Random::new(
                self.world.settings.seed,
                tree.map_or(0, |tree| tree.position_m.x.to_bits().into()),
                0,
                Purpose::Understorey,
            )
            .bits();
            Some(Spot {
                place,
                light: light[spot],
                seeds: if is_woodland {
                    (smoothstep(SEED_RADII[1], SEED_RADII[0], radii)
                        * smoothstep(GRASSY_LIGHT[1], GRASSY_LIGHT[0], light[spot]))
                    .max(MIN_SEED_BANK)
                } else {
                    1.0
                },
                sub_biome: sub_biomes.get(draw as usize % sub_biomes.len().max(1)).copied().unwrap_or(0),
                most_m: if is_woodland && radii > GAP_FROM_RADII { GAP_HEIGHT_M } else { f32::INFINITY },
                room: self.map.habitat.soil_share(centre_m)
                    * if is_woodland {
                        smoothstep(0.0, FULL_UNDERSTOREY_SKETCH, painted[spot])
                    } else {
                        painted[spot].powi(2)
                    },
            })
        })
    }

    /// The nearest tree to each point, and how many of its crown radii it is away.
    fn sources(&self, key: PatchKey, points_m: &[Vec2; SIDE * SIDE]) -> [(f32, Option<&Plant>); SIDE * SIDE] {
        let middle_m = key.origin_m() + PATCH_M / 2.0;
        let trees: Vec<&Plant> = self
            .canopy
            .around(middle_m, PATCH_M)
            .filter(|plant| plant.is_alive() && plant.height_m >= MIN_SOURCE_M)
            .collect();
        let (mut nearest, mut which) = ([f32::INFINITY; SIDE * SIDE], [u32::MAX; SIDE * SIDE]);
        let (xs_m, ys_m) = (points_m.map(|point_m| point_m.x), points_m.map(|point_m| point_m.y));
        for (index, tree) in (0..).zip(&trees) {
            let scale = 1.0 / tree.crown_radius_m.max(MIN_SOURCE_RADIUS_M).powi(2);
            for spot in 0..SIDE * SIDE {
                let squared =
                    ((xs_m[spot] - tree.position_m.x).powi(2) + (ys_m[spot] - tree.position_m.y).powi(2)) * scale;
                which[spot] = if squared < nearest[spot] { index } else { which[spot] };
                nearest[spot] = if squared < nearest[spot] { squared } else { nearest[spot] };
            }
        }
        std::array::from_fn(|spot| (nearest[spot].sqrt(), trees.get(which[spot] as usize).copied()))
    }
}
