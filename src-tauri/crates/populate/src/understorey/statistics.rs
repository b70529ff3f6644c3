//! What the simulation comes to in each cluster of sites, sub-biomes and shade, and plants drawn from that.

use ecotone_world::habitat::{Habitat, SiteConditions};
use ecotone_world::shade::CELL_M as SPOT_M;
use ecotone_world::{Grid, PatchKey, Plant, Purpose, Random, World};
use glam::Vec2;
use rayon::prelude::*;

use super::floor::{Floor, INSIDE_SPOT, MIN_SEED_BANK, PLANT_HEIGHT_M, Spot};
use super::simulation::Simulation;
use super::spacing::Spacing;
use crate::{Allometry, MIN_SUITABILITY};

/// Each site costs a set of simulations, so there are at most this many.
const MAX_SITES: usize = 10;
/// They are found by k-means among so many places a side, with so many rounds after each new site.
const PLACES_SIDE: usize = 48;
const K_MEANS_ROUNDS: usize = 5;
/// Sites are added until this percentage of the places is this near one. The few strangest get no site of their own.
const COVERED_PERCENT: usize = 97;
const SITE_RADIUS: f32 = 0.9;
/// The units of that distance. Ours: each is a difference that changes which species do well.
const TEMPERATURE_UNIT_C: f32 = 1.5;
const SUPPLY_WEIGHT: f32 = 5.0;
const SUNLIGHT_WEIGHT: f32 = 3.0;
const BANK_WEIGHT: f32 = 2.0;
const SOIL_WEIGHT: f32 = 3.0;

/// The classes of light under a full seed bank. They are even in its root, since deep shade is where light matters
/// most.
const LIGHT_CLASSES: usize = 10;
/// The classes of a thinner bank: the bank at which each ends, and the bank and the light at which it is simulated.
const THIN_BANK_LIMITS: [f32; 3] = [0.1, 0.42, 0.8];
const THIN_BANKS: [f32; 3] = [MIN_SEED_BANK, 0.25, 0.6];
const THIN_BANK_LIGHTS: [f32; 3] = [0.92, 0.76, 0.66];
const CLASSES: usize = LIGHT_CLASSES + THIN_BANKS.len();
/// A plot's side in spots. It is small, since there can be hundreds of plots.
const PLOT_SIDE: usize = 3;
/// A plot runs for so many years, and settles in the first half of them.
const YEARS: u32 = 90;
/// It is counted this often in the second half, which makes up for its small size.
const COUNT_EVERY_YEARS: u32 = 5;
/// A drawn plant has from this share to all of the counted one's height, so that no two are alike.
const MIN_HEIGHT_SHARE: f32 = 0.85;

/// The understorey of one world, as simulated plots to draw plants from.
pub struct Statistics {
    sites: Vec<SiteConditions>,
    sub_biomes: Vec<u8>,
    /// By site, sub-biome and class.
    clusters: Vec<Cluster>,
    pub spacing: Spacing,
}

struct Cluster {
    per_m2: f32,
    /// The species, height and age of each plant that was counted.
    plants: Vec<(u16, f32, u16)>,
}

fn features(place: &SiteConditions) -> [f32; 5] {
    [
        place.temperature_c / TEMPERATURE_UNIT_C,
        SUPPLY_WEIGHT * place.supply,
        SUNLIGHT_WEIGHT * place.sunlight,
        BANK_WEIGHT * place.bank.powi(2),
        SOIL_WEIGHT * place.soil_quality,
    ]
}

/// The nearest site, and its squared distance.
fn nearest(sites: &[SiteConditions], place: &SiteConditions) -> (usize, f32) {
    let distance =
        |site: &SiteConditions| features(site).iter().zip(features(place)).map(|(a, b)| (a - b).powi(2)).sum::<f32>();
    sites.iter().map(distance).enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, f32::INFINITY))
}

/// The terrain's sites by k-means.
fn sites(world: &World) -> Vec<SiteConditions> {
    let (habitat, grid) =
        (Habitat::of_bare_ground(world), Grid::stretched(PLACES_SIDE, PLACES_SIDE, world.terrain.size_m()));
    let points_m = (0..grid.cells()).map(|cell| grid.centre_of(cell));
    let mut places: Vec<SiteConditions> = points_m
        .filter_map(|point_m| Some(habitat.place(point_m.extend(world.terrain.ground_m(point_m)?), PLANT_HEIGHT_M)))
        .collect();
    places.push(habitat.place(Vec2::ZERO.extend(world.climate.reference_elevation_m), PLANT_HEIGHT_M));
    let mut sites = vec![places[0]];
    loop {
        for _ in 0..K_MEANS_ROUNDS {
            let owners: Vec<usize> = places.iter().map(|place| nearest(&sites, place).0).collect();
            for (index, site) in sites.iter_mut().enumerate().filter(|(index, _)| owners.contains(index)) {
                let members =
                    || places.iter().zip(&owners).filter(|(_, owner)| **owner == index).map(|(place, _)| place);
                let mean = |of: fn(&SiteConditions) -> f32| members().map(of).sum::<f32>() / members().count() as f32;
                *site = SiteConditions {
                    temperature_c: mean(|place| place.temperature_c),
                    supply: mean(|place| place.supply),
                    sunlight: mean(|place| place.sunlight),
                    bank: mean(|place| place.bank),
                    soil_quality: mean(|place| place.soil_quality),
                };
            }
        }
        places.sort_by_cached_key(|place| nearest(&sites, place).1.to_bits());
        let far = places[places.len() * COVERED_PERCENT / 100];
        if sites.len() == MAX_SITES || nearest(&sites, &far).1 < SITE_RADIUS * SITE_RADIUS {
            return sites;
        }
        sites.push(far);
    }
}

fn class(spot: &Spot) -> usize {
    match THIN_BANK_LIMITS.iter().position(|&limit| spot.seeds < limit) {
        Some(bank) => LIGHT_CLASSES + bank,
        None => ((spot.light.sqrt() * LIGHT_CLASSES as f32) as usize).min(LIGHT_CLASSES - 1),
    }
}

impl Statistics {
    /// It depends on the species, the climate and the terrain, but on no plant and no painted density.
    pub fn of(world: &World, allometry: &Allometry) -> Self {
        let _span = tracing::debug_span!("understorey statistics").entered();
        let sites = sites(world);
        let mut sub_biomes: Vec<u8> =
            world.species.iter().flat_map(|species| species.sub_biomes.iter().copied()).chain([0]).collect();
        sub_biomes.sort_unstable();
        sub_biomes.dedup();
        let simulate = |cluster: usize| {
            let (place, sub_biome, class) = (
                sites[cluster / CLASSES / sub_biomes.len()],
                sub_biomes[cluster / CLASSES % sub_biomes.len()],
                cluster % CLASSES,
            );
            let spot = |index: usize| {
                let root =
                    (class as f32 + (index as f32 + 0.5) / (PLOT_SIDE * PLOT_SIDE) as f32) / LIGHT_CLASSES as f32;
                let (light, seeds) = if class < LIGHT_CLASSES {
                    (root * root, 1.0)
                } else {
                    (THIN_BANK_LIGHTS[class - LIGHT_CLASSES], THIN_BANKS[class - LIGHT_CLASSES])
                };
                Some(Spot { place, light, seeds, sub_biome, room: 1.0, most_m: f32::INFINITY })
            };
            let _span = tracing::debug_span!("understorey plot").entered();
            let mut plot = Simulation::new(
                world,
                allometry,
                Vec2::ZERO,
                (0..PLOT_SIDE * PLOT_SIDE).map(spot).collect(),
                cluster as u64,
            );
            let mut plants = Vec::new();
            for year in 1..=YEARS {
                plot.year();
                let is_counted = year > YEARS / 2 && year % COUNT_EVERY_YEARS == 0;
                plants.extend(
                    plot.herbs
                        .iter()
                        .filter(|_| is_counted)
                        .map(|plant| (plant.species, plant.height_m, plant.age_years)),
                );
            }
            let side_m = PLOT_SIDE as f32 * SPOT_M;
            let per_m2 = plants.len() as f32 / (YEARS / 2 / COUNT_EVERY_YEARS) as f32 / (side_m * side_m);
            let disks = plot.herbs.iter().map(|plant| (plant.position_m, plant.radius_m, plant.species)).collect();
            (Cluster { per_m2, plants }, Spacing::of(disks, side_m))
        };
        let (clusters, spacings): (_, Vec<Spacing>) =
            (0..sites.len() * sub_biomes.len() * CLASSES).into_par_iter().map(simulate).unzip();
        Self { sites, sub_biomes, clusters, spacing: spacings.into_iter().sum() }
    }

    pub(crate) fn usual_per_m2(&self) -> f32 {
        self.clusters.iter().map(|cluster| cluster.per_m2).sum::<f32>() / self.clusters.len() as f32
    }

    /// One patch's understorey, with no ids yet.
    pub fn sample(&self, floor: &Floor, key: PatchKey, allometry: &Allometry, refines: bool) -> Vec<Plant> {
        let _span = tracing::debug_span!("understorey patch").entered();
        let (world, mut plants) = (floor.world, Vec::new());
        let is_open = |point_m: Vec2| floor.sketch.is_open(world, point_m);
        for (index, spot) in floor.spots(key).into_iter().enumerate().filter_map(|(index, spot)| Some((index, spot?))) {
            let sub_biome = self.sub_biomes.binary_search(&spot.sub_biome).unwrap_or(0);
            let cluster = &self.clusters
                [(nearest(&self.sites, &spot.place).0 * self.sub_biomes.len() + sub_biome) * CLASSES + class(&spot)];
            let mut random = Random::new(world.settings.seed, key.subject(), index as u32, Purpose::Understorey);
            for _ in 0..random.count(cluster.per_m2 * spot.room * SPOT_M * SPOT_M).min(cluster.plants.len() as u32) {
                let point_m =
                    Floor::corner_m(key, index) + INSIDE_SPOT * SPOT_M * Vec2::new(random.unit(), random.unit());
                let (species, height_m, age_years) = cluster.plants[random.bits() as usize % cluster.plants.len()];
                let can_live = || floor.map.habitat.fit_to(species, &spot.place).suitability() >= MIN_SUITABILITY;
                if let Some(ground_m) = world
                    .terrain
                    .ground_m(point_m)
                    .filter(|_| PatchKey::at(point_m) == key && is_open(point_m) && can_live())
                {
                    plants.push(Plant {
                        position_m: point_m.extend(ground_m),
                        age_years,
                        ..allometry.row(species, height_m.min(spot.most_m) * random.between(MIN_HEIGHT_SHARE, 1.0))
                    });
                }
            }
        }
        if refines {
            let ground_m =
                |point_m| world.terrain.ground_m(point_m).filter(|_| PatchKey::at(point_m) == key && is_open(point_m));
            self.spacing.refine(
                &mut plants,
                ground_m,
                &mut Random::new(world.settings.seed, key.subject(), 0, Purpose::Refinement),
            );
        }
        plants
    }
}
