//! What the module model does with a plant of a size and an income, measured on a plot of its species.

use std::sync::Arc;

use ecotone_world::habitat::{LEAF_UPKEEP, exposure};
use ecotone_world::shade::{Light, Shade};
use ecotone_world::{Environment, FieldName, PatchKey, Plant, Raster, Species, World};
use glam::{Vec2, Vec4};

use crate::memory::Memory;
use crate::year::{Traits, Year};
use crate::{Growth, plot_for};

const SIZES: usize = 12;
const INCOMES: usize = 9;
/// A plant reads the light at this share of its height.
const READING_HEIGHT: f32 = 0.8;
/// An entry with fewer plant-years than this leans on its neighbours.
const AMPLE_YEARS: f32 = 6.0;

/// Means over the plants of like size and income.
#[derive(Clone, Copy, Default)]
pub struct Answer {
    /// Height growth over the species' fastest, the risk of death, vigour, and new cross-section over leaf area.
    pub course: Vec4,
    /// Crown radius and base over height, leaf area over its square, and wood over that of a square post.
    pub shape: Vec4,
}

impl Answer {
    #[inline]
    fn plus(self, other: Self, weight: f32) -> Self {
        Self { course: self.course + weight * other.course, shape: self.shape + weight * other.shape }
    }
}

pub struct Response([Answer; SIZES * INCOMES]);

#[inline]
pub fn shape_of(plant: &Plant) -> Vec4 {
    let height_m = plant.height_m.max(0.01);
    let post_m3 = plant.trunk_diameter_m.max(1e-4).powi(2) * height_m;
    Vec4::new(plant.crown_radius_m, plant.crown_base_m, plant.leaf_area_m2, plant.wood_m3)
        / Vec4::new(height_m, height_m, height_m * height_m, post_m3)
}

#[inline]
pub fn income(plant: &Plant, traits: &Traits, light: &Light) -> f32 {
    traits.condition
        * exposure(light.at(plant.position_m.truncate(), READING_HEIGHT * plant.height_m), traits.shade_tolerance)
}

/// The four entries about a plant, with their weights.
#[inline]
fn entries(plant: &Plant, traits: &Traits, income: f32) -> [(usize, f32); 4] {
    let last = Vec2::new(SIZES as f32, INCOMES as f32) - 1.001;
    let place = Vec2::new((plant.height_m / traits.max_path_m).sqrt(), income).min(Vec2::ONE) * last;
    let (cell, Vec2 { x, y }) = (place.as_uvec2(), place - place.as_uvec2().as_vec2());
    let first = cell.y as usize * SIZES + cell.x as usize;
    [
        (first, (1.0 - x) * (1.0 - y)),
        (first + 1, x * (1.0 - y)),
        (first + SIZES, (1.0 - x) * y),
        (first + SIZES + 1, x * y),
    ]
}

impl Response {
    pub fn of(world: &World, index: u16) -> Arc<Self> {
        static KNOWN: Memory<Response> = Memory::new();
        KNOWN.recall(world, index, |species| Self::measure(world, species))
    }

    #[inline]
    pub fn to(&self, plant: &Plant, traits: &Traits, income: f32) -> Answer {
        let mut answer = entries(plant, traits, income)
            .into_iter()
            .fold(Answer::default(), |sum, (entry, weight)| sum.plus(self.0[entry], weight));
        // Too few plants of the plot come to this for their fate to be measured.
        answer.course.y = answer.course.y.max(0.5 - 0.5 * income / LEAF_UPKEEP);
        answer
    }

    /// Lets the species seed itself on a plot whose soil gets poorer toward the east, and watches every plant.
    fn measure(world: &World, species: &Species) -> Self {
        let side_m = (2.0 * species.height_m).clamp(12.0, 64.0);
        let mut plot = World { prototypes: Arc::clone(&world.prototypes), ..plot_for(species, side_m, 0) };
        let own = &mut Arc::make_mut(&mut plot.species)[0];
        own.site.soil_demand = 1.0;
        (plot.settings.environment, plot.settings.reproduction) = (Environment::Climate, true);
        plot.settings.seed_rain_per_ha = 12.0 * 10_000.0 / (side_m * side_m);

        let soil =
            Raster::from_fn(plot.terrain.elevation_m().grid, |point_m| (1.5 - 1.3 * point_m.x / side_m).min(1.0));
        plot.fields.insert(FieldName::SoilQuality, Arc::new(soil));

        // For each entry, sums over all plants and over those that live on.
        let mut sums = [(Answer::default(), Vec2::ZERO); SIZES * INCOMES];
        let mut growth = Growth::on_cpu();
        for _ in 0..(2.2 * species.height_m / species.growth_m_per_year).clamp(40.0, 130.0) as u32 {
            let before = plot.clone();
            growth.step(&mut plot).expect("the CPU back end does not fail");
            plot.year += 1;
            let (year, shade) = (Year::new(&before), Shade::of(&before.plants));
            before.plants.patches.keys().for_each(|&key| tally(&year, key, &shade.light(key), &plot, &mut sums));
        }
        Self(std::array::from_fn(|entry| {
            let (mut answer, mut years) = sums[entry];
            let nearness = |other: usize| {
                (-2.0 * (other % SIZES).abs_diff(entry % SIZES) as f32
                    - 1.5 * (other / SIZES).abs_diff(entry / SIZES) as f32)
                    .exp()
            };
            let capped = |other: usize| nearness(other) * (10.0 * AMPLE_YEARS / sums[other].1.x.max(1e-6)).min(1.0);
            let lent: f32 = (0..sums.len()).map(|other| capped(other) * sums[other].1.y).sum();
            for (other, &(theirs, their_years)) in sums.iter().enumerate() {
                let weight = AMPLE_YEARS * capped(other) / lent.max(1e-30);
                (answer, years) = (answer.plus(theirs, weight), years + weight * their_years);
            }
            Answer::default().plus(answer, 1.0 / years.y.max(1e-6)).with_risk(1.0 - years.y / years.x.max(1e-6))
        }))
    }
}

impl Answer {
    fn with_risk(self, risk: f32) -> Self {
        Self { course: self.course.with_y(risk), ..self }
    }
}

fn tally(year: &Year, key: PatchKey, light: &Light, after: &World, sums: &mut [(Answer, Vec2)]) {
    // A year keeps the plants in their order.
    let mut later = after.plants.patches[&key].plants.iter().peekable();
    for plant in &year.world.plants.patches[&key].plants {
        let survivor = later.next_if(|next| next.id == plant.id).filter(|next| next.is_alive());
        if !plant.is_alive() {
            continue;
        }
        let traits = year.traits(plant);
        let answer = survivor.map_or_else(Answer::default, |next| {
            let section_m2 = (next.trunk_diameter_m.powi(2) - plant.trunk_diameter_m.powi(2)).max(0.0);
            let pace = (next.height_m - plant.height_m) / traits.growth_m_per_year;
            Answer {
                course: Vec4::new(pace, 0.0, next.vigour, section_m2 / plant.leaf_area_m2.max(0.01)),
                shape: shape_of(plant).min(Vec4::splat(50.0)),
            }
        });
        for (entry, weight) in entries(plant, &traits, income(plant, &traits, light)) {
            sums[entry] = (
                sums[entry].0.plus(answer, weight),
                sums[entry].1 + weight * Vec2::new(1.0, survivor.is_some().into()),
            );
        }
    }
}
