//! Each species' allometry, as the module model has grown it.

use bytemuck::Zeroable;
use ecotone_world::{Plant, Species, Specimens};

/// A new plant has most of its life before it.
const MAX_AGE_SHARE: f32 = 0.55;

/// By species, rows from the smallest to the tallest.
pub struct Allometry(Vec<Vec<Plant>>);

impl Allometry {
    pub fn new(species: &[Species], specimens: &Specimens) -> Self {
        let rungs = |(index, own): (usize, &Species)| {
            let row = |plant: Plant| {
                let age_years = plant.age_years.min((MAX_AGE_SHARE * own.lifespan_years) as u16);
                Plant { species: index as u16, age_years, debt: 0.0, first_module: 0, module_count: 0, ..plant }
            };
            let grown = specimens.by_species.get(index).into_iter().flatten().map(|specimen| row(specimen.plant));
            let mut rows: Vec<Plant> = grown.filter(|plant| plant.leaf_area_m2 > 0.0).collect();
            rows.sort_by(|a, b| a.height_m.total_cmp(&b.height_m));
            if rows.is_empty() {
                vec![row(Plant { height_m: 1.0, crown_radius_m: 0.3, leaf_area_m2: 0.3, ..Plant::zeroed() })]
            } else {
                rows
            }
        };
        Self(species.iter().enumerate().map(rungs).collect())
    }

    /// With no id and no place yet.
    #[inline]
    pub fn row(&self, species: u16, height_m: f32) -> Plant {
        let rungs = &self.0[usize::from(species)];
        rungs[rungs.partition_point(|rung| rung.height_m < height_m).min(rungs.len() - 1)].scaled_to(height_m)
    }
}
