//! The made-up land's trees one by one: as stand-ins in a belt round the terrain, and as far crowns beyond that.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use ecotone_world::{PATCH_M, Patch, PatchKey, Plant, Specimen, Specimens, World};
use glam::{FloatExt, IVec2, Vec2, Vec3};
use half::f16;
use rayon::prelude::*;

use super::{MAX_PLANTS, Stand, THINNING_M, Woods};
use crate::land::noise::{drift, hash, pair};
use crate::land::rim::outside_m;
use crate::land::textures::CROWN_COLUMNS;
use crate::land::{Land, Sheet};

/// Stand-ins give way to far crowns between these distances from the terrain, tree by tree. As in `horizon.wgsl`.
const BELT_M: [f32; 2] = [45.0, 110.0];
/// A terrain with a longer side has no belt. It would be slow to make, and is seldom seen from close by.
const MAX_BELTED_SIDE_M: f32 = 4_000.0;
/// A patch's key cannot be negative, so the belt's are moved by this many columns and rows, clear of the terrain's.
const BELT_KEY_SHIFT: IVec2 = IVec2::new(16, 1_040);
/// The most plants of a species that lend their graphs to the belt.
const MAX_LENDERS: usize = 12;

/// A far tree, which is drawn as one card of [`crate::land::textures::crowns`].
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

impl Woods {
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

    fn is_in_belt(&self, plant: &Plant) -> bool {
        let reach_m = BELT_M[0].lerp(BELT_M[1], pair(hash(plant.id as u32, IVec2::ONE)).x);
        self.size_m.max_element() <= MAX_BELTED_SIDE_M && outside_m(self.size_m, plant.position_m.truncate()) < reach_m
    }

    /// Rows for the stand-ins of a patch, by its column and row, which may be negative. None is on the terrain.
    pub fn surrounding_plants(&self, land: &Land, patch: IVec2) -> Vec<Plant> {
        let middle_m = (patch.as_vec2() + 0.5) * PATCH_M;
        if middle_m.cmpgt(Vec2::splat(PATCH_M)).all() && middle_m.cmplt(self.size_m - PATCH_M).all() {
            return Vec::new();
        }
        let rise_m = |step_m: Vec2| land.surface_m(middle_m + step_m) - land.surface_m(middle_m - step_m);
        let slope = Vec2::from([Vec2::X, Vec2::Y].map(|axis| rise_m(axis * PATCH_M / 2.0))).length() / PATCH_M;
        let plants = self.plants(patch, MAX_PLANTS, |point_m| (land.surface_m(point_m), slope));
        plants.filter(|plant| self.is_in_belt(plant)).collect()
    }

    /// A world that is only for drawing: it also has the belt's patches, under keys that are not their places. Those
    /// that have not changed are shared with an `earlier` one.
    pub fn with_belt(&self, world: &World, land: &Land, earlier: Option<&World>) -> World {
        let _span = tracing::debug_span!("plant belt").entered();
        let mut planted = world.clone();
        if self.size_m.max_element() > MAX_BELTED_SIDE_M {
            return planted;
        }
        let [first, last] =
            [Vec2::splat(-BELT_M[1]), self.size_m + BELT_M[1]].map(|m| (m / PATCH_M).floor().as_ivec2());
        let places =
            (first.y..=last.y).into_par_iter().flat_map_iter(|y| (first.x..=last.x).map(move |x| IVec2::new(x, y)));
        planted.plants.patches.par_extend(places.filter_map(|place| {
            let shifted = (place + BELT_KEY_SHIFT).as_u16vec2();
            let key = PatchKey { row: shifted.y, column: shifted.x };
            let patch = Patch { plants: self.surrounding_plants(land, place), ..Patch::default() };
            match earlier.and_then(|earlier| earlier.plants.patches.get(&key)) {
                Some(known) if **known == patch => Some((key, Arc::clone(known))),
                // A patch that has emptied stays, since the renderer starts afresh when one goes.
                None if patch.plants.is_empty() => None,
                _ => Some((key, Arc::new(patch))),
            }
        }));
        planted
    }

    /// The belt's plants have no graphs. A species that has no specimens to lend theirs gets some of its grown plants.
    pub fn lenders(world: &World, specimens: &Specimens) -> Specimens {
        let mut lenders = specimens.clone();
        lenders.by_species.resize(world.species.len(), Vec::new());
        let mut grown = vec![Vec::new(); world.species.len()];
        for (plant, modules) in
            world.plants.with_modules().filter(|(plant, modules)| plant.is_alive() && !modules.is_empty())
        {
            grown[usize::from(plant.species)].push((plant, modules));
        }
        for (lenders, mut grown) in lenders.by_species.iter_mut().zip(grown).filter(|(lenders, _)| lenders.is_empty()) {
            grown.sort_unstable_by(|a, b| b.0.height_m.total_cmp(&a.0.height_m).then(a.0.id.cmp(&b.0.id)));
            // Most are seedlings, and the belt has only the tall, so ranks are taken ever further apart.
            let ranks = (0..MAX_LENDERS.min(grown.len()))
                .map(|step| (grown.len() as f32).powf(step as f32 / MAX_LENDERS as f32) as usize - 1);
            let chosen = ranks.map(|rank| grown[rank]);
            lenders.extend(chosen.map(|(plant, modules)| Specimen { plant: *plant, modules: modules.to_vec() }));
        }
        lenders
    }

    /// The tallest `most` trees of each patch whose middle is on a sheet, but for those of the belt.
    pub fn crowns(&self, sheet: &Sheet, most: usize) -> Vec<Crown> {
        /// Trees differ in brightness by this share.
        const TONE_SPREAD: f32 = 0.45;
        let [first, end] =
            [0.0, sheet.square.side_m].map(|m| ((sheet.square.south_west_m + m) / PATCH_M - 0.5).ceil().as_ivec2());
        let patches = (first.y..end.y).flat_map(|row| (first.x..end.x).map(move |column| IVec2::new(column, row)));
        let crown = |plant: Plant| {
            let (albedo, is_spire) = self.looks[usize::from(plant.species)];
            let [tone, variant] = pair(plant.id as u32).to_array();
            let root = (albedo * (1.0 + TONE_SPREAD * (tone - 0.5))).map(|part| 255.0 * part.sqrt());
            // The spire is the last picture, after the broad crowns.
            let domes = CROWN_COLUMNS as u8 - 1;
            Crown {
                foot_m: plant.position_m,
                size_m: [plant.height_m, plant.crown_radius_m].map(|size_m| f16::from_f32(size_m).to_bits()),
                look: [
                    root.x as u8,
                    root.y as u8,
                    root.z as u8,
                    if is_spire { domes } else { (f32::from(domes) * variant) as u8 },
                ],
            }
        };
        let plants = patches.flat_map(|patch| self.plants(patch, most, |point_m| sheet.ground_at(point_m)));
        plants.filter(|plant| !self.is_in_belt(plant)).map(crown).collect()
    }
}
