//! Plant variants: a few plants that stand for all, by species, size and crown shape.

use std::collections::BTreeMap;

use ecotone_meshing::baking::{self, Mesh};
use ecotone_world::{Module, Plant, Specimens, World};
use glam::Vec3;
use rayon::prelude::*;

use crate::selection::Chosen;
use crate::{Selection, names};

/// Each size is this many times as tall as the last, down from the species' own height.
const SIZE_STEP: f32 = 1.8;
const SIZES: u8 = 6;
/// Smaller sizes have one shape.
const SHAPED_SIZES: u8 = 2;
/// The most by which an instance is made wider or narrower than its variant.
const MAX_WIDENING: f32 = 1.4;
/// In the choice of a class's model, a wrong height counts twice as much as a wrong width. A plant with branches of its
/// own is preferred to one that borrows a specimen's, and a vigorous one to a thin one.
const HEIGHT_WEIGHT: f32 = 2.0;
const NO_GRAPH_PENALTY: f32 = 0.5;
const LOW_VIGOUR_PENALTY: f32 = 0.3;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Class {
    species: u16,
    is_dead: bool,
    /// From 0 for the tallest, or else which of the artist's assets it takes.
    size: u8,
    is_wide: bool,
}

/// One model, which many plants are instances of.
pub struct Variant {
    /// Safe in any file and format.
    pub name: String,
    /// The plant that it is a model of.
    pub plant: Plant,
    modules: Vec<Module>,
    /// The artist's own mesh for it, and that one's height.
    pub asset: Option<(String, f32)>,
}

/// The variants of an export, and which of them each plant takes.
pub struct Variants {
    /// In the order of their species.
    pub all: Vec<Variant>,
    /// For each of the world's species, a name that is safe in any file and format.
    pub species_names: Vec<String>,
    classes: Vec<Class>,
    /// By species: the mean relative width of its tall plants, which parts the narrow from the wide.
    mean_widths: Vec<f32>,
    specimens: Specimens,
}

/// The variant that stands for a plant, with its rotation and scale.
pub struct Instance {
    /// An index into [`Variants::all`].
    pub kind: usize,
    /// Anticlockwise from above.
    pub yaw_rad: f32,
    pub width_scale: f32,
    pub height_scale: f32,
}

impl Instance {
    /// With z up.
    pub fn scale(&self) -> Vec3 {
        Vec3::new(self.width_scale, self.width_scale, self.height_scale)
    }
}

/// The crown's radius over the height.
fn relative_width(plant: &Plant) -> f32 {
    plant.crown_radius_m.max(1e-3) / plant.height_m.max(1e-3)
}

/// The greater of two heights over the lesser.
fn height_ratio(plant: &Plant, height_m: f32) -> f32 {
    (plant.height_m / height_m).max(height_m / plant.height_m)
}

/// The mean height and relative width by some key. It sums in whole numbers, which come out the same in any order.
fn means<K: Ord + Send + Copy>(
    selection: &Selection,
    entry: impl Fn(&Plant) -> Option<K> + Sync,
) -> BTreeMap<K, [f32; 2]> {
    const UNIT: f32 = 4_096.0;
    let add = |mut sums: BTreeMap<K, [i64; 3]>, (key, terms): (K, [i64; 3])| {
        sums.entry(key).or_default().iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
        sums
    };
    let entries = selection.plants().filter_map(|(plant, _)| {
        Some((entry(plant)?, [1, (UNIT * plant.height_m) as i64, (UNIT * relative_width(plant)) as i64]))
    });
    let sums = entries.fold(BTreeMap::new, add).reduce(BTreeMap::new, |a, b| b.into_iter().fold(a, add));
    sums.into_iter()
        .map(|(key, [count, sums @ ..])| (key, sums.map(|sum| (sum as f32 / count as f32 / UNIT).max(1e-3))))
        .collect()
}

impl Variants {
    /// Each class gets its most usual plant. `specimens` is asked for the graphs of the species whose plants have none.
    pub fn choose(selection: &Selection, specimens: impl FnOnce(&[bool]) -> Specimens) -> Self {
        let _span = tracing::debug_span!("choose variants").entered();
        let world = selection.world;
        let mut mean_widths = vec![0.0; world.species.len()];
        for (species, [_, mean]) in
            means(selection, |plant| (size(world, plant) < SHAPED_SIZES).then_some(plant.species))
        {
            mean_widths[usize::from(species)] = mean;
        }
        let class_means = means(selection, |plant| Some(class(world, &mean_widths, plant)));
        let distance_from_mean = |class: &Class, (plant, modules): Chosen| {
            let [height_m, mean] = class_means[class];
            let distance =
                HEIGHT_WEIGHT * (plant.height_m / height_m - 1.0).abs() + (relative_width(plant) / mean - 1.0).abs();
            (
                (distance
                    + NO_GRAPH_PENALTY * f32::from(modules.is_empty())
                    + LOW_VIGOUR_PENALTY * (1.0 - plant.vigour.min(1.0)))
                .to_bits(),
                plant.id,
            )
        };
        let keep = |mut best: BTreeMap<Class, (_, _)>, (class, candidate): (Class, ((u32, u64), _))| {
            best.entry(class)
                .and_modify(|known: &mut ((u32, u64), Chosen)| {
                    *known = if candidate.0 < known.0 { candidate } else { *known }
                })
                .or_insert(candidate);
            best
        };
        let scored = selection
            .plants()
            .map(|chosen| (class(world, &mean_widths, chosen.0), chosen))
            .map(|(class, chosen)| (class, (distance_from_mean(&class, chosen), chosen)));
        let best = scored.fold(BTreeMap::new, keep).reduce(BTreeMap::new, |a, b| b.into_iter().fold(a, keep));

        let mut wanted = vec![false; world.species.len()];
        for (plant, modules) in best.values().map(|(_, chosen)| chosen).chain(&selection.heroes) {
            wanted[usize::from(plant.species)] |= modules.is_empty();
        }
        let models = best.into_iter().map(|(class, (_, (plant, modules)))| (class, (*plant, modules)));
        Self::new(world, mean_widths, models.collect(), specimens(&wanted))
    }

    /// Every class of some species, from their specimens. No plant has a say, so tiles that go out apart agree on them.
    pub fn catalogue(world: &World, has_dead: bool, specimens: Specimens) -> Self {
        /// The narrow and the wide variant differ from the mean by this factor.
        const WIDENING: f32 = 1.2;
        let _span = tracing::debug_span!("catalogue variants").entered();
        let (mut mean_widths, mut models) = (vec![0.0; world.species.len()], BTreeMap::new());
        for ((index, species), grown) in (0..).zip(world.species.iter()).zip(&specimens.by_species) {
            let row = |height_m: f32| {
                let rows = grown.iter().map(|specimen| specimen.plant);
                let nearest = rows.min_by(|a, b| height_ratio(a, height_m).total_cmp(&height_ratio(b, height_m)))?;
                Some(Plant { species: index, ..nearest.scaled_to(height_m) })
            };
            mean_widths[usize::from(index)] =
                row(species.height_m / SIZE_STEP).map_or(0.0, |class_means| relative_width(&class_means));
            let sizes_m = (0..SIZES).map(|size| species.height_m / SIZE_STEP.powf(f32::from(size) + 0.5));
            for row in species.meshes().map(|asset| asset.height_m).chain(sizes_m).filter_map(row) {
                let radius_m = mean_widths[usize::from(index)] * row.height_m;
                let shapes = [row, row.widened_to(radius_m / WIDENING), row.widened_to(radius_m * WIDENING)];
                for plant in shapes.into_iter().chain(has_dead.then_some(Plant { dead_years: 1, ..row })) {
                    models.entry(class(world, &mean_widths, &plant)).or_insert((plant, &[][..]));
                }
            }
        }
        Self::new(world, mean_widths, models, specimens)
    }

    fn new(
        world: &World,
        mean_widths: Vec<f32>,
        models: BTreeMap<Class, (Plant, &[Module])>,
        specimens: Specimens,
    ) -> Self {
        let species_names = names::of_species(&world.species);
        let variant = |(class, &(plant, modules)): (&Class, &(Plant, &[Module]))| {
            let asset = world.species[usize::from(class.species)]
                .meshes()
                .nth(usize::from(class.size))
                .filter(|_| !class.is_dead);
            let suffix = if class.is_dead { "_dead" } else { ["", "_wide"][usize::from(class.is_wide)] };
            Variant {
                name: format!("{}_size{}{suffix}", species_names[usize::from(class.species)], class.size + 1),
                plant,
                modules: if modules.is_empty() { specimens.modules_for(&plant) } else { modules.to_vec() },
                asset: asset.map(|asset| (asset.path.clone(), asset.height_m)),
            }
        };
        let all = models.iter().map(variant).collect();
        Self { all, classes: models.into_keys().collect(), species_names, mean_widths, specimens }
    }

    /// Of a plant that the variants were chosen for. With `uses_asset`, the scale is for the artist's mesh where there
    /// is one.
    #[inline]
    pub fn instance(&self, world: &World, plant: &Plant, uses_asset: impl Fn(&str) -> bool) -> Instance {
        let index = self.classes.binary_search(&class(world, &self.mean_widths, plant)).unwrap_or(0);
        let Variant { plant: model, asset, .. } = &self.all[index];
        let (height_m, widening) = match asset {
            Some((path, height_m)) if uses_asset(path) => (*height_m, 1.0),
            _ => (
                model.height_m,
                (relative_width(plant) / relative_width(model)).clamp(1.0 / MAX_WIDENING, MAX_WIDENING),
            ),
        };
        let height_scale = plant.height_m.max(1e-3) / height_m.max(1e-3);
        Instance { kind: index, yaw_rad: plant.yaw_rad(), width_scale: widening * height_scale, height_scale }
    }

    /// A hero's meshes.
    pub fn hero_model(&self, world: &World, (plant, modules): Chosen, level: u8) -> [Mesh; 3] {
        let borrowed = if modules.is_empty() { self.specimens.modules_for(plant) } else { Vec::new() };
        baking::model(world, plant, if modules.is_empty() { &borrowed } else { modules }, level)
    }

    /// Its species and its id, safe in any file and format.
    pub fn hero_name(&self, plant: &Plant) -> String {
        format!("{}_{}", self.species_names[usize::from(plant.species)], plant.id)
    }
}

impl Variant {
    pub fn model(&self, world: &World, level: u8) -> [Mesh; 3] {
        baking::model(world, &self.plant, &self.modules, level)
    }
}

#[inline]
fn size(world: &World, plant: &Plant) -> u8 {
    let mut least_m = world.species[usize::from(plant.species)].height_m;
    let is_smaller = |_: &u8| {
        least_m /= SIZE_STEP;
        plant.height_m < least_m
    };
    (1..SIZES).take_while(is_smaller).count() as u8
}

#[inline]
fn class(world: &World, mean_widths: &[f32], plant: &Plant) -> Class {
    let (species, is_dead) = (plant.species, !plant.is_alive());
    let assets = (0..).zip(world.species[usize::from(species)].meshes()).filter(|_| !is_dead);
    match assets.min_by(|(_, a), (_, b)| height_ratio(plant, a.height_m).total_cmp(&height_ratio(plant, b.height_m))) {
        Some((size, _)) => Class { species, is_dead, size, is_wide: false },
        None => {
            let size = size(world, plant);
            Class {
                species,
                is_dead,
                size,
                is_wide: size < SHAPED_SIZES && !is_dead && relative_width(plant) > mean_widths[usize::from(species)],
            }
        }
    }
}
