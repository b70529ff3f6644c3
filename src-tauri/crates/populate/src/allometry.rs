//! Each species' allometry, as the module model has grown it.

use bytemuck::Zeroable;
use ecotone_world::{Plant, Species, Specimens};

/// A new plant is at most this share of its lifespan old, so that a populated forest does not die as it starts to grow.
const MAX_AGE_SHARE: f32 = 0.55;
/// The shape of a species that has no specimen with leaves, at a height of 1 m: a narrow crown with one layer of
/// leaves.
const FALLBACK_CROWN_RADIUS_M: f32 = 0.3;
const FALLBACK_LEAF_AREA_M2: f32 = 0.3;

/// The crown, trunk and leaf area that go with a height. It holds each species' specimens, from the smallest up.
pub struct Allometry(Vec<Vec<Plant>>);

impl Allometry {
    pub fn new(species: &[Species], specimens: &Specimens) -> Self {
        let of_species = |(index, species): (usize, &Species)| {
            let row = |plant: Plant| {
                let age_years = plant.age_years.min((MAX_AGE_SHARE * species.lifespan_years) as u16);
                Plant { species: index as u16, age_years, debt: 0.0, first_module: 0, module_count: 0, ..plant }
            };
            let grown = specimens.by_species.get(index).into_iter().flatten().map(|specimen| row(specimen.plant));
            let mut rows: Vec<Plant> = grown.filter(|plant| plant.leaf_area_m2 > 0.0).collect();
            rows.sort_by(|a, b| a.height_m.total_cmp(&b.height_m));
            if rows.is_empty() {
                vec![row(Plant {
                    height_m: 1.0,
                    crown_radius_m: FALLBACK_CROWN_RADIUS_M,
                    leaf_area_m2: FALLBACK_LEAF_AREA_M2,
                    ..Plant::zeroed()
                })]
            } else {
                rows
            }
        };
        Self(species.iter().enumerate().map(of_species).collect())
    }

    /// A row for the plant table, with no id and no place yet: the next taller specimen, scaled to the height.
    #[inline]
    pub fn row(&self, species: u16, height_m: f32) -> Plant {
        let by_height = &self.0[usize::from(species)];
        by_height[by_height.partition_point(|specimen| specimen.height_m < height_m).min(by_height.len() - 1)]
            .scaled_to(height_m)
    }
}
