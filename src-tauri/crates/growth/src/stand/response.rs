//! What the module model does with a plant of a size and an income, learned from a trial of its species.

use std::sync::Arc;

use ecotone_world::habitat::{LEAF_UPKEEP, exposure};
use ecotone_world::{Plant, Species, World};
use glam::Vec4;

use super::table::{Cell, Table};
use super::trial::{self, Record};
use crate::memory::Memory;
use crate::year::Traits;

/// A stem's bark over its diameter x height. The rest of the bark goes with the leaves.
const STEM_BARK: f32 = 2.2;
/// How often a crown takes on the shape of its like while the species could grow to its height.
const RESHAPINGS: f32 = 3.0;
/// The further share of the way that it goes in a year if it has twice their leaves.
const SHEDDING: f32 = 0.1;
const MAX_RESHAPING: f32 = 0.6;
/// Only crowded plants grow past this size, so the shapes beyond it say nothing of size itself.
const FULL_SIZE: f32 = 0.85;

/// What a square metre of a plant's leaves earns and costs.
#[derive(Clone, Copy)]
pub struct Accounts {
    size: f32,
    income: f32,
    upkeep: f32,
}

/// A plant's year.
#[derive(Clone, Copy)]
pub struct Answer {
    /// What it earns over what it costs, as at a module plant's root.
    pub balance: f32,
    pub vigour: f32,
    pub rise_m: f32,
    /// The growth of its diameter's square.
    pub thickening_m2: f32,
    /// See [`shape_of`].
    pub shape: Vec4,
}

impl Answer {
    #[inline]
    pub fn apply(&self, plant: &mut Plant) {
        let (height_m, section_m2) =
            (plant.height_m + self.rise_m, plant.trunk_diameter_m.powi(2) + self.thickening_m2);
        [plant.crown_radius_m, plant.crown_base_m, plant.leaf_area_m2, plant.wood_m3] =
            (self.shape * height_m * Vec4::new(1.0, 1.0, height_m, section_m2)).to_array();
        (plant.height_m, plant.trunk_diameter_m, plant.vigour) = (height_m, section_m2.sqrt(), self.vigour);
    }
}

pub struct Response {
    /// By size alone: the true light over the coarse, and the branches' bark over the leaves' area.
    crown: Table,
    /// Height growth over the species' fastest, vigour, and thickening over the pipe model's.
    course: Table,
    /// A year's change of shape.
    drift: Table,
    /// By the share of the species' height, whatever the site allows.
    usual_shape: Table,
    height_m: f32,
}

impl Response {
    pub fn of(world: &World, index: u16) -> Arc<Self> {
        static KNOWN: Memory<Response> = Memory::new();
        KNOWN.recall(world, index, |species| Self::learn(species, &trial::watch(world, species)))
    }

    #[inline]
    pub fn accounts(&self, plant: &Plant, traits: &Traits, coarse_light: f32) -> Accounts {
        let size = size_of(plant, traits.max_path_m);
        let [gain, branch_bark, ..] = self.crown.at(Cell::at(size, 0.0)).to_array();
        let bark = (branch_bark + stem_bark_m2(plant) / plant.leaf_area_m2.max(1e-6)).max(0.0);
        Accounts { size, income: income(traits, gain * coarse_light), upkeep: LEAF_UPKEEP + traits.wood_upkeep * bark }
    }

    #[inline]
    pub fn to(&self, plant: &Plant, traits: &Traits, Accounts { size, income, upkeep }: Accounts) -> Answer {
        let cell = cell(size, income);
        let [pace, vigour, thickening, _] = self.course.at(cell).to_array();

        let (shape, usual) = (shape_of(plant), self.usual_shape.at(shape_cell(plant, self.height_m, income)));
        let reshaping = RESHAPINGS * traits.growth_m_per_year / traits.max_path_m
            + SHEDDING * (shape.z / usual.z.max(1e-3) - 1.0).max(0.0);
        let shape = (shape.lerp(usual, reshaping.min(MAX_RESHAPING)) + self.drift.at(cell)).max(0.5 * shape);
        Answer {
            balance: income / upkeep,
            vigour,
            rise_m: if plant.height_m < traits.max_path_m { pace.max(0.0) * traits.growth_m_per_year } else { 0.0 },
            thickening_m2: thickening * pipes_m2(plant, traits, income),
            shape: shape.with_y(shape.y.min(0.9)),
        }
    }

    fn learn(species: &Species, records: &[Record]) -> Self {
        let size = |record: &Record| size_of(&record.plant, record.traits.max_path_m);
        let crown = Table::of_means(records.iter().map(|record| {
            let gain = (record.true_light / record.coarse_light.max(1e-6)).max(1e-3).ln();
            let branch_bark_m2 = record.bark_m2 - stem_bark_m2(&record.plant);
            (Cell::at(size(record), 0.0), Vec4::new(gain, branch_bark_m2, record.plant.leaf_area_m2, 0.0))
        }))
        .map(|means| Vec4::new(means.x.exp(), means.y / means.z.max(1e-9), 0.0, 0.0));

        // By the income that the stand model would have reckoned, and not the true one, which shedding keeps up.
        let reckoned = || {
            records.iter().map(|record| {
                let income = income(&record.traits, crown.at(Cell::at(size(record), 0.0)).x * record.coarse_light);
                (record, income, cell(size(record), income))
            })
        };
        let course = Table::of_means(reckoned().map(|(Record { plant, grown, traits, .. }, income, cell)| {
            let section_m2 = grown.trunk_diameter_m.powi(2) - plant.trunk_diameter_m.powi(2);
            let thickening = (section_m2 / pipes_m2(plant, traits, income).max(1e-12)).clamp(0.0, 10.0);
            let pace = (grown.height_m - plant.height_m) / traits.growth_m_per_year;
            (cell, Vec4::new(pace, grown.vigour, thickening, 0.0))
        }));
        let drift = reckoned().map(|(record, _, cell)| (cell, shape_of(&record.grown) - shape_of(&record.plant)));
        let shapes = reckoned()
            .map(|(Record { plant, .. }, income, _)| (shape_cell(plant, species.height_m, income), shape_of(plant)));
        let (drift, usual_shape) = (Table::of_means(drift), Table::of_means(shapes));
        Self { crown, course, drift, usual_shape, height_m: species.height_m }
    }
}

/// Crown radius and base over height, leaf area over its square, and wood over that of a square post.
#[inline]
fn shape_of(plant: &Plant) -> Vec4 {
    let height_m = plant.height_m.max(0.01);
    let post_m3 = plant.trunk_diameter_m.max(1e-4).powi(2) * height_m;
    let sizes = Vec4::new(plant.crown_radius_m, plant.crown_base_m, plant.leaf_area_m2, plant.wood_m3);
    (sizes / Vec4::new(height_m, height_m, height_m * height_m, post_m3)).min(Vec4::splat(50.0))
}

/// From 0 to 1, and finest at both ends, where a plant's pace changes most.
#[inline]
fn size_of(plant: &Plant, full_m: f32) -> f32 {
    let share = (plant.height_m / full_m).min(1.0);
    0.65 * share.sqrt() + 0.35 * share * share * share
}

/// The rows are finest where plants starve, and start below that.
#[inline]
fn cell(size: f32, income: f32) -> Cell {
    Cell::at(size, 1.4 * income.sqrt() - 0.4)
}

#[inline]
fn shape_cell(plant: &Plant, species_height_m: f32, income: f32) -> Cell {
    cell(size_of(plant, species_height_m).min(FULL_SIZE), income)
}

#[inline]
fn income(traits: &Traits, light: f32) -> f32 {
    traits.condition * exposure(light.min(1.0), traits.shade_tolerance)
}

#[inline]
fn stem_bark_m2(plant: &Plant) -> f32 {
    STEM_BARK * plant.trunk_diameter_m * plant.height_m
}

/// A year's thickening by Eq. 10.
#[inline]
fn pipes_m2(plant: &Plant, traits: &Traits, income: f32) -> f32 {
    traits.pipe_m2_per_m2 * (income * plant.leaf_area_m2).min(traits.condition * traits.max_vigour_m2)
}
