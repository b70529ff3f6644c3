//! The land as it is drawn: the terrain with relief finer than its cells, its waters, and made-up land to the horizon.
//!
//! | Item | Gives |
//! |---|---|
//! | [`Land`] | The ground's elevation anywhere, and a [`Sheet`] of it for any square |
//! | [`Waters`] | The level and the shores of streams and lakes |
//! | [`Woods`] | What grows on the made-up land: copies of the terrain's own stands |
//! | [`shading`] | The land's shadows and sky occlusion on itself |
//! | [`textures`] | Rock, shingle, ripples, and woods seen from afar |
//!
//! None of it is stored, and no model reads it.

mod horizon;
mod noise;
mod relief;
mod rim;
pub mod shading;
mod sheet;
#[cfg(test)]
mod tests;
pub mod textures;
mod waters;
mod woods;

use std::sync::{Arc, Mutex, PoisonError, Weak};

use ecotone_world::noise::smoothstep;
use ecotone_world::{FieldName, Purpose, Random, Raster, Terrain, World};
use glam::{FloatExt, Vec2};

pub use self::horizon::HORIZON_M;
use self::horizon::Horizon;
pub use self::sheet::{Mesh, QUADS, Sheet, Square, Vertex};
pub use self::waters::Waters;
pub use self::woods::{Canopy, Crown, Woods};

/// The finest grid that the land is drawn on. No relief is too small for it.
pub const FINEST_CELL_M: f32 = 0.25;

/// The shape of the ground. A clone is cheap, and shares its maps.
#[derive(Debug, Clone)]
pub struct Land {
    terrain: Arc<Terrain>,
    seed: u32,
    road: Option<Arc<Raster>>,
    waters: Option<Arc<Waters>>,
    horizon: Option<Arc<Horizon>>,
}

/// What a project keeps of its land, and what that was made from.
struct Kept {
    terrain: Weak<Terrain>,
    seed: u32,
    horizon: Option<Arc<Horizon>>,
    water_fields: [Option<Arc<Raster>>; 2],
    waters: Option<Arc<Waters>>,
}

impl Kept {
    /// Takes what still holds from `known`, which is of the same terrain and seed.
    fn new(world: &World, seed: u32, water_fields: [Option<&Arc<Raster>>; 2], known: Option<&Self>) -> Self {
        let has_same_water = |kept: &&Self| {
            kept.water_fields.iter().zip(water_fields).all(|fields| match fields {
                (Some(old), Some(new)) => old.is_identical_to(new),
                (old, new) => old.is_none() && new.is_none(),
            })
        };
        let waters =
            || Waters::new(seed, &world.terrain, water_fields[0]?, water_fields[1].map(Arc::as_ref)).map(Arc::new);
        Self {
            terrain: Arc::downgrade(&world.terrain),
            seed,
            horizon: known
                .map_or_else(|| Horizon::new(&world.terrain, seed).map(Arc::new), |kept| kept.horizon.clone()),
            water_fields: water_fields.map(|field| field.cloned()),
            waters: known.filter(has_same_water).map_or_else(waters, |kept| kept.waters.clone()),
        }
    }
}

/// The elevation of the ground as it is drawn. For many points, keep a [`Land`].
pub fn surface_m(world: &World, point_m: Vec2) -> f32 {
    Land::of(world).surface_m(point_m)
}

impl Land {
    /// It is worked out once for each terrain, and again when its streams change.
    pub fn of(world: &World) -> Self {
        let slot = world.cache().slot::<Mutex<Option<Arc<Kept>>>>();
        // The lock is not held over the work, whose threads may come here too.
        let lock = || slot.lock().unwrap_or_else(PoisonError::into_inner);
        let seed = Random::new(world.settings.seed, 0, 0, Purpose::Terrain).bits() as u32;
        let water_fields = [FieldName::Water, FieldName::LakeLevel].map(|name| world.fields.get(&name));
        let known =
            lock().clone().filter(|kept| kept.terrain.as_ptr() == Arc::as_ptr(&world.terrain) && kept.seed == seed);
        let is_current = |kept: &Arc<Kept>| {
            kept.water_fields
                .iter()
                .zip(water_fields)
                .all(|(old, new)| old.as_ref().map(Arc::as_ptr) == new.map(Arc::as_ptr))
        };
        let kept = known.clone().filter(is_current).unwrap_or_else(|| {
            let kept = Arc::new(Kept::new(world, seed, water_fields, known.as_deref()));
            Arc::clone(lock().insert(kept))
        });
        Self {
            terrain: Arc::clone(&world.terrain),
            seed,
            road: world.fields.get(&FieldName::Road).cloned(),
            waters: kept.waters.clone(),
            horizon: kept.horizon.clone(),
        }
    }

    /// The terrain alone, as a block with cut sides.
    pub fn without_horizon(self) -> Self {
        Self { horizon: None, ..self }
    }

    pub fn has_horizon(&self) -> bool {
        self.horizon.is_some()
    }

    pub fn terrain(&self) -> &Terrain {
        &self.terrain
    }

    pub fn waters(&self) -> Option<&Arc<Waters>> {
        self.waters.as_ref()
    }

    /// Whether both have the same large forms, and so the same [`shading`].
    pub fn has_landform_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.terrain, &other.terrain)
            && (self.seed, self.has_horizon()) == (other.seed, other.has_horizon())
    }

    /// Whether both have the same surface.
    pub fn has_surface_of(&self, other: &Self) -> bool {
        self.has_landform_of(other)
            && self.waters.as_ref().map(Arc::as_ptr) == other.waters.as_ref().map(Arc::as_ptr)
            && self.road.as_ref().map(Arc::as_ptr) == other.road.as_ref().map(Arc::as_ptr)
    }

    /// The elevation of the ground as it is drawn from close by. Under water it is the bed's.
    pub fn surface_m(&self, point_m: Vec2) -> f32 {
        let (landform_m, slope) = if self.is_made_up(point_m) {
            (self.landform_m(point_m, FINEST_CELL_M), Vec2::ZERO)
        } else {
            (self.terrain.surface_m(point_m), self.terrain_slope(point_m, 0.0))
        };
        self.detailed_m(point_m, landform_m, relief::cragginess(self.seed, point_m, slope.length()), FINEST_CELL_M)
    }

    /// The elevation of the water's surface, where there is water over the ground.
    pub fn water_m(&self, point_m: Vec2) -> Option<f32> {
        let waters = self.waters.as_ref().filter(|waters| waters.shore_m.sample(point_m) > 0.0)?;
        Some(waters.level_m.sample(point_m)).filter(|&level_m| level_m > self.surface_m(point_m))
    }

    fn outside_m(&self, point_m: Vec2) -> f32 {
        rim::outside_m(self.terrain.size_m(), point_m)
    }

    fn is_made_up(&self, point_m: Vec2) -> bool {
        self.has_horizon() && self.outside_m(point_m) > 0.0
    }

    /// The terrain or the made-up land, with no finer relief. It is NaN in a hole.
    fn landform_m(&self, point_m: Vec2, cell_m: f32) -> f32 {
        match &self.horizon {
            Some(horizon) if self.is_made_up(point_m) => horizon.height_m(point_m, cell_m),
            _ => self.terrain.elevation_m().sample(point_m),
        }
    }

    /// The rise for each metre east and north.
    fn terrain_slope(&self, point_m: Vec2, span_m: f32) -> Vec2 {
        // Further out, one of the two heights would be taken from past the edge, where the terrain is level.
        let inset_m =
            (1.5 * self.terrain.elevation_m().grid.cell_m).max(Vec2::splat(span_m)).min(self.terrain.size_m() / 2.0);
        let normal = self.terrain.normal(point_m.clamp(inset_m, self.terrain.size_m() - inset_m), span_m);
        -normal.truncate() / normal.z
    }

    /// Adds the relief that a grid of `cell_m` can hold to the landform's elevation.
    fn detailed_m(&self, point_m: Vec2, landform_m: f32, cragginess: f32, cell_m: f32) -> f32 {
        /// A stream's bed shoals over this distance past the terrain's edge.
        const SHOAL_M: f32 = 12.0;
        let mut rise_m = relief::hummocks_m(self.seed, point_m, cell_m);
        if cragginess > 0.0 {
            rise_m += cragginess * relief::crags_m(self.seed, point_m, landform_m, cell_m);
        }
        let ground_m = landform_m + rise_m * self.road.as_ref().map_or(1.0, |road| 1.0 - road.sample(point_m));
        let share = smoothstep(SHOAL_M, 0.0, self.outside_m(point_m));
        let waters = self.waters.as_ref().filter(|_| share > 0.0);
        waters.map_or(ground_m, |waters| ground_m.lerp(waters.carved_m(self.seed, point_m, ground_m), share))
    }
}
