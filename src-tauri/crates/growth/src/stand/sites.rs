//! What the ground of one patch offers, worked out once for each of its cells that a plant asks about.

use ecotone_world::habitat::Place;
use ecotone_world::shade::{CELL_M, Light, SIDE};
use ecotone_world::{PatchKey, Plant};
use glam::Vec3;

use crate::year::{Traits, Year};

/// The heights that stand for herbs, saplings and trees in the cool air of the shade, and those that part them.
const STOREYS_M: [f32; 3] = [0.4, 4.0, 18.0];
const CEILINGS_M: [f32; 2] = [1.8, 8.0];

pub struct Sites<'a> {
    year: &'a Year<'a>,
    key: PatchKey,
    ground_light: [f32; SIDE * SIDE],
    /// Above the cool air, with the stature that the wind allows, and the slaking.
    places: [Option<(Place, f32, f32)>; SIDE * SIDE],
    /// By species, storey and cell, and NaN until it is known.
    earnings: Vec<f32>,
}

impl<'a> Sites<'a> {
    pub fn new(year: &'a Year<'a>, key: PatchKey, light: &Light) -> Self {
        Self {
            year,
            key,
            ground_light: light.ground(),
            places: [None; SIDE * SIDE],
            earnings: vec![f32::NAN; SIDE * SIDE * STOREYS_M.len() * year.world.species.len()],
        }
    }

    /// The first plant of a cell speaks for all of it.
    #[inline]
    fn at(&mut self, species: u16, position_m: Vec3, height_m: f32) -> [f32; 3] {
        let (habitat, point_m) = (&self.year.habitat, position_m.truncate());
        let cell = ((point_m - self.key.origin_m()) * (1.0 / CELL_M)).as_uvec2().min([SIDE as u32 - 1; 2].into());
        let cell = cell.y as usize * SIDE + cell.x as usize;
        let (place, stature, slaking) = self.places[cell].get_or_insert_with(|| {
            (
                habitat.place(position_m, f32::INFINITY),
                habitat.wind_height_share(point_m),
                habitat.water_stress_factor(point_m),
            )
        });
        let storey = CEILINGS_M.iter().filter(|&&ceiling_m| height_m > ceiling_m).count();
        let earnings = &mut self.earnings[(usize::from(species) * STOREYS_M.len() + storey) * SIDE * SIDE + cell];
        if earnings.is_nan() {
            let temperature_c = place.temperature_c - habitat.cooling_c(self.ground_light[cell], STOREYS_M[storey]);
            *earnings = habitat.fit_to(species, &Place { temperature_c, ..*place }).suitability();
        }
        [*earnings, *stature, *slaking]
    }

    #[inline]
    pub fn earnings(&mut self, species: u16, position_m: Vec3) -> f32 {
        self.at(species, position_m, 0.0)[0]
    }

    #[inline]
    pub fn traits(&mut self, plant: &Plant) -> Traits {
        self.year.traits_at(plant, self.at(plant.species, plant.position_m, plant.height_m))
    }
}
