//! The site conditions of one patch, worked out once for each of its cells that a plant asks about.

use ecotone_world::habitat::SiteConditions;
use ecotone_world::shade::{CELL_M, Light, SIDE};
use ecotone_world::{PatchKey, Plant};
use glam::Vec3;

use crate::context::{GrowthModifiers, YearContext};
use crate::params::GrowthParams;

const CELLS: usize = SIDE * SIDE;
/// Shade cools a low plant more than a tall one. Three storeys stand for all heights in that: herbs, saplings and
/// trees. These are their typical heights, and the heights that part them.
const STOREYS_M: [f32; 3] = [0.4, 4.0, 18.0];
const STOREY_LIMITS_M: [f32; 2] = [1.8, 8.0];

/// What a cell offers any species.
#[derive(Clone, Copy)]
struct CellSite {
    /// Above the cool air in the shade.
    place: SiteConditions,
    wind_height_share: f32,
    water_sufficiency: f32,
}

pub struct SiteCache<'a> {
    context: &'a YearContext<'a>,
    key: PatchKey,
    ground_light: [f32; CELLS],
    cells: [Option<CellSite>; CELLS],
    /// By species, storey and cell, and NaN until it is known.
    suitabilities: Vec<f32>,
}

impl<'a> SiteCache<'a> {
    pub fn new(context: &'a YearContext<'a>, key: PatchKey, light: &Light) -> Self {
        Self {
            context,
            key,
            ground_light: light.ground(),
            cells: [None; CELLS],
            suitabilities: vec![f32::NAN; CELLS * STOREYS_M.len() * context.world.species.len()],
        }
    }

    /// A cell is read at the position of the first plant that asks about it.
    #[inline]
    fn factors(&mut self, species: u16, position_m: Vec3, height_m: f32) -> GrowthModifiers {
        let (habitat, point_m) = (&self.context.habitat, position_m.truncate());
        let cell = ((point_m - self.key.origin_m()) * (1.0 / CELL_M)).as_uvec2().min([SIDE as u32 - 1; 2].into());
        let cell = cell.y as usize * SIDE + cell.x as usize;
        let site = self.cells[cell].get_or_insert_with(|| CellSite {
            place: habitat.place(position_m, f32::INFINITY),
            wind_height_share: habitat.wind_height_share(point_m),
            water_sufficiency: habitat.water_sufficiency(point_m),
        });
        let storey = STOREY_LIMITS_M.iter().filter(|&&limit_m| height_m > limit_m).count();
        let suitability = &mut self.suitabilities[(usize::from(species) * STOREYS_M.len() + storey) * CELLS + cell];
        if suitability.is_nan() {
            let cooling_c = habitat.cooling_c(self.ground_light[cell], STOREYS_M[storey]);
            let place = SiteConditions { temperature_c: site.place.temperature_c - cooling_c, ..site.place };
            *suitability = habitat.fit_to(species, &place).suitability();
        }
        GrowthModifiers {
            suitability: *suitability,
            wind_height_share: site.wind_height_share,
            water_sufficiency: site.water_sufficiency,
        }
    }

    #[inline]
    pub fn seedling_suitability(&mut self, species: u16, position_m: Vec3) -> f32 {
        self.factors(species, position_m, 0.0).suitability
    }

    #[inline]
    pub fn params(&mut self, plant: &Plant) -> GrowthParams {
        self.context.params_on(plant, self.factors(plant.species, plant.position_m, plant.height_m))
    }
}
