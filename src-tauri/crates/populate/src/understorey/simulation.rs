//! The understorey, month by month, under a canopy that stays as it is (Algorithm 2).

use ecotone_world::habitat::{EXTINCTION, Habitat, LEAF_UPKEEP, exposure, height_share};
use ecotone_world::noise::smoothstep;
use ecotone_world::shade::{CELL_M as SPOT_M, transmittance};
use ecotone_world::{Grid, Purpose, Random, Species, World};
use glam::Vec2;

use super::Spot;
use crate::{Allometry, MIN_CANOPY_SPECIES_M, MIN_SUITABILITY};

const CELL_M: f32 = 0.5;
/// The worst vigour is minus this (a), and the carbon pool lasts three such months.
const STRESS: f32 = 0.2;
const POOL: f32 = 3.0 * STRESS;
/// The seeds that germinate on a square metre in a year, where the bank is full and all is ideal.
const SEEDS_PER_M2: f32 = 1.2;
/// How much a short life counts in the seed bank (beta).
const BREVITY: f32 = 1.2;
/// A species that lives longer than this is the rarer in the bank for it.
const HERB_YEARS: f32 = 6.0;
/// The share of a species that chance spares for its whole lifespan (P_s).
const SPARED: f32 = 0.05;
/// A tree that reaches this height leaves the understorey.
const MAX_SAPLING_M: f32 = 3.5;
const DORMANT_C: f32 = 3.0;

/// Any plant of the understorey.
#[derive(Debug, Clone, Copy)]
pub struct UnderstoreyPlant {
    pub position_m: Vec2,
    pub species: u16,
    pub height_m: f32,
    pub radius_m: f32,
    pub age_years: u16,
    /// The age of an unhindered plant of its height, as a share of the time to full height.
    progress: f32,
    pool: f32,
    earnings: f32,
    /// From the last sharing out: its vigour by light, the leaf area index that drinks before it, and its own.
    lit: f32,
    drinking_first: f32,
    own_index: f32,
}

pub struct Simulation<'a> {
    species: &'a [Species],
    allometry: &'a Allometry,
    spots: Vec<Option<Spot>>,
    spot_grid: Grid,
    /// By spot and species.
    earnings: Vec<f32>,
    /// By month, the leaf area index that the soil can supply, or none while plants rest.
    months: [Option<f32>; 12],
    grid: Grid,
    /// The understorey's own leaf area index.
    leaves: Vec<f32>,
    pub herbs: Vec<UnderstoreyPlant>,
    random: Random,
}

impl<'a> Simulation<'a> {
    /// A square of spots, row by row.
    pub fn new(world: &'a World, allometry: &'a Allometry, origin_m: Vec2, spots: Vec<Option<Spot>>, key: u64) -> Self {
        let (side, habitat, climate) = (spots.len().isqrt(), Habitat::of_bare_ground(world), world.climate_now());
        let earnings = |spot: &Option<Spot>, (index, own): (u16, &Species)| {
            let is_sown = |spot: &Spot| {
                spot.sub_biome == 0 || own.sub_biomes.is_empty() || own.sub_biomes.contains(&spot.sub_biome)
            };
            spot.filter(is_sown)
                .map(|spot| habitat.fit_to(index, &spot.place).suitability())
                .filter(|&own| own >= MIN_SUITABILITY)
                .unwrap_or(0.0)
        };
        let (mean_c, mean_mm) = (climate.mean_temperature_c(), climate.yearly_precipitation_mm().max(1.0) / 12.0);
        let place_c = spots.iter().flatten().next().map_or(mean_c, |spot| spot.place.temperature_c);
        let warmest_c = climate.temperature_c.into_iter().fold(f32::MIN, f32::max) + place_c - mean_c;
        let month = |month: usize| {
            // The soil carries water over from the months before.
            let recent_mm: f32 =
                (0..4).map(|back| climate.precipitation_mm[(month + 12 - back) % 12]).sum::<f32>() / 4.0;
            let is_awake = climate.temperature_c[month] + place_c - mean_c >= DORMANT_C.min(warmest_c - 2.0);
            is_awake.then_some(habitat.watered_leaf_area_index * (0.8 + 0.4 * recent_mm / mean_mm))
        };
        let [spot_grid, grid] = [SPOT_M, CELL_M].map(|cell_m| {
            let count = side * (SPOT_M / cell_m) as usize;
            Grid { origin_m, ..Grid::stretched(count, count, Vec2::splat(side as f32 * SPOT_M)) }
        });
        Self {
            species: &world.species,
            allometry,
            earnings: spots
                .iter()
                .flat_map(|spot| (0..).zip(world.species.iter()).map(|own| earnings(spot, own)).collect::<Vec<_>>())
                .collect(),
            spots,
            spot_grid,
            months: std::array::from_fn(month),
            leaves: vec![0.0; grid.cells()],
            grid,
            herbs: Vec::new(),
            random: Random::new(world.settings.seed, key, 0, Purpose::Understorey),
        }
    }

    pub fn year(&mut self) {
        self.share_out();
        self.germinate();
        let awake: Vec<f32> = self.months.into_iter().flatten().collect();
        let (random, species) = (&mut self.random, self.species);
        self.herbs.retain_mut(|herb| {
            let own = &species[usize::from(herb.species)];
            let (mut growth_years, mut spared) = (0.0, 1.0 + SPARED.ln() / own.lifespan_years.max(4.0));
            for supply in &awake {
                let watered = ((supply - herb.drinking_first) / herb.own_index).clamp(0.0, 1.0);
                herb.pool += herb.lit.min((1.0 + STRESS) * (2.0 * watered).min(1.0) - STRESS);
                growth_years += (herb.pool - POOL).max(0.0) / awake.len() as f32;
                herb.pool = herb.pool.min(POOL);
                spared *= (1.0 + herb.pool).clamp(0.0, 1.0);
            }
            // Eq. 3. Its steepest growth is 1.5 times the mean.
            herb.progress += growth_years * own.growth_m_per_year / (1.5 * own.height_m);
            herb.height_m =
                herb.height_m.max(own.height_m * height_share(herb.earnings) * smoothstep(0.0, 1.0, herb.progress));
            herb.age_years += 1;
            let is_outgrown = own.height_m >= MIN_CANOPY_SPECIES_M && herb.height_m > MAX_SAPLING_M;
            random.chance(spared) && !is_outgrown && f32::from(herb.age_years) < 1.35 * own.lifespan_years
        });
    }

    fn spot(&self, point_m: Vec2) -> usize {
        let (column, row) = self.spot_grid.cell_at(point_m);
        row * self.spot_grid.columns + column
    }

    /// The canopy's light and leaf area index at a point.
    fn canopy(&self, point_m: Vec2) -> (f32, f32) {
        let light = self.spots[self.spot(point_m)].map_or(1.0, |spot| spot.light).max(1e-3);
        // Trees draw half their water from below the understorey's roots.
        (light, -0.5 * light.ln() / EXTINCTION)
    }

    /// From the tallest down, each plant takes light and water in the cells under its crown.
    fn share_out(&mut self) {
        self.leaves.fill(0.0);
        let mut herbs = std::mem::take(&mut self.herbs);
        herbs.sort_by(|a, b| b.height_m.total_cmp(&a.height_m));
        for herb in &mut herbs {
            let row = self.allometry.row(herb.species, herb.height_m);
            let ((west, south), (east, north)) = (
                self.grid.cell_at(herb.position_m - 0.7 * row.crown_radius_m),
                self.grid.cell_at(herb.position_m + 0.7 * row.crown_radius_m),
            );
            let cells = ((east + 1 - west) * (north + 1 - south)) as f32;
            let own_index = row.leaf_area_m2 / (cells * CELL_M * CELL_M).max(2.0 * row.crown_radius_m.powi(2));
            let mut above = 0.0;
            for line in south..=north {
                for cell in &mut self.leaves[line * self.grid.columns..][west..=east] {
                    above += std::mem::replace(cell, *cell + own_index) / cells;
                }
            }
            let (light, canopy_index) = self.canopy(herb.position_m);
            herb.lit = vigour(
                &self.species[usize::from(herb.species)],
                herb.earnings,
                light * transmittance(EXTINCTION * (above + 0.15 * own_index)),
            );
            (herb.radius_m, herb.drinking_first, herb.own_index) =
                (row.crown_radius_m, canopy_index + above, own_index.max(0.05));
        }
        self.herbs = herbs;
    }

    /// Each seed's species is drawn by Eq. 4, and it lives as likely as that one is vigorous.
    fn germinate(&mut self) {
        let (count, size_m) = (self.species.len(), self.grid.size_m());
        let brevities: Vec<f32> = self.species.iter().map(|own| own.lifespan_years.powf(-BREVITY)).collect();
        let driest = self.months.into_iter().flatten().fold(f32::INFINITY, f32::min);
        let mut weights = vec![0.0; count];
        for _ in 0..self.random.count(SEEDS_PER_M2 * size_m.element_product()) {
            let position_m = self.grid.origin_m + size_m * Vec2::new(self.random.unit(), self.random.unit());
            let (spot, (light, canopy_index), (column, row)) =
                (self.spot(position_m), self.canopy(position_m), self.grid.cell_at(position_m));
            let above = self.leaves[row * self.grid.columns + column];
            // What the roots about it leave.
            let watered = smoothstep(1.0, 0.5, (canopy_index + above) / driest) * (driest / 2.0).min(1.0);
            if !self.random.chance(self.spots[spot].map_or(0.0, |spot| spot.seeds) * watered) {
                continue;
            }
            let (earnings, light) =
                (&self.earnings[spot * count..][..count], light * transmittance(EXTINCTION * above));
            let vigour_of = |index: usize| vigour(&self.species[index], earnings[index], light);
            let mut total = 0.0;
            for (index, weight) in weights.iter_mut().enumerate() {
                total += vigour_of(index).max(0.0) * brevities[index];
                *weight = total;
            }
            let lot = total * self.random.unit();
            let index = weights.partition_point(|&sum| sum <= lot);
            if index < count
                && self.random.chance(
                    (2.0 * vigour_of(index)).min(1.0)
                        * (HERB_YEARS / self.species[index].lifespan_years).min(1.0).powf(1.25),
                )
            {
                self.herbs.push(UnderstoreyPlant {
                    position_m,
                    species: index as u16,
                    height_m: (0.2 * self.species[index].height_m).min(0.12),
                    radius_m: 0.05,
                    age_years: 0,
                    progress: 0.03,
                    pool: POOL / 2.0,
                    earnings: earnings[index],
                    lit: vigour_of(index),
                    drinking_first: canopy_index + above,
                    own_index: 0.05,
                });
            }
        }
    }
}

/// From minus `STRESS` to 1. It is 0 where the module model's leaves and twigs just pay for themselves.
#[inline]
fn vigour(species: &Species, earnings: f32, light: f32) -> f32 {
    const UPKEEP: f32 = 1.5 * LEAF_UPKEEP;
    ((earnings * exposure(light, species.shade_tolerance) - UPKEEP) / (0.75 - UPKEEP)).clamp(-STRESS, 1.0)
}
