//! The understorey, month by month, under a canopy that stays as it is (Kapp et al., Algorithm 2).
//!
//! A value that is not said to be the paper's is ours, chosen to give its succession, self-thinning and equilibrium.

use ecotone_world::habitat::{EXTINCTION, Habitat, LEAF_UPKEEP, height_share, light_response};
use ecotone_world::noise::smoothstep;
use ecotone_world::shade::{CELL_M as SPOT_M, transmittance};
use ecotone_world::{Grid, Purpose, Random, Species, World};
use glam::Vec2;

use super::floor::Spot;
use crate::{Allometry, MIN_CANOPY_SPECIES_M, MIN_SUITABILITY};

/// Light and water are shared on cells of this size. The paper's are 0.2 m, which is six times the work.
const CELL_M: f32 = 0.5;
/// A crown's cells are those of the square within its circle, whose half side is this share of the radius.
const CROWN_SQUARE_SHARE: f32 = 0.7;
/// The share of its own leaves that shades a plant.
const SELF_SHADING_SHARE: f32 = 0.15;
/// Keeps the logarithm of the canopy's light finite.
const MIN_LIGHT: f32 = 1e-3;

/// The paper's: the worst vigour is minus this (a), and the carbon pool lasts three such months.
const MAX_STRESS: f32 = 0.2;
const POOL_CAPACITY: f32 = 3.0 * MAX_STRESS;
/// Vigour is 0 at the income at which the module model's leaves and twigs pay for themselves.
const UPKEEP_INCOME: f32 = 1.5 * LEAF_UPKEEP;
/// Vigour is 1 from this income up.
const FULL_VIGOUR_INCOME: f32 = 0.75;
/// The steepest growth of Eq. 3 is this many times its mean.
const PEAK_GROWTH_OVER_MEAN: f32 = 1.5;
/// Plants are dormant in a colder month.
const DORMANT_C: f32 = 3.0;
/// In the coldest climate they still grow in the months within this of the warmest.
const MIN_SEASON_RANGE_C: f32 = 2.0;

/// The soil carries water over, so a month's supply follows the rain of so many months.
const SOIL_MEMORY_MONTHS: usize = 4;
/// After months with no rain, the supply is this share of the year's.
const DRY_SUPPLY_SHARE: f32 = 0.8;
/// It gains this share for each mean month's rain.
const SEASONAL_SUPPLY_SHARE: f32 = 0.4;
/// Trees draw this share of their water from the understorey's soil, and the rest from below.
const CANOPY_WATER_SHARE: f32 = 0.5;
/// A plant has its full vigour with water for 1 over this of its leaves.
const VIGOUR_PER_WATERED_SHARE: f32 = 2.0;

/// The seeds that germinate on a square metre in a year, where the bank is full and all is ideal.
const SEEDS_PER_M2: f32 = 1.2;
/// The paper's beta: a species' weight in the seed bank falls by this power of its lifespan, as short lives seed
/// sooner.
const LIFESPAN_EXPONENT: f32 = 1.2;
/// A species that lives longer than a herb also establishes less often, by this power, or shrubs would fill the floor.
const HERB_LIFESPAN_YEARS: f32 = 6.0;
const ESTABLISHMENT_EXPONENT: f32 = 1.25;
/// A seedling's chance of establishing is this times its vigour.
const ESTABLISHMENT_PER_VIGOUR: f32 = 2.0;
/// Germination falls off once the leaves above use this share of the driest month's supply, and ends when they use all.
const GERMINATION_WATER_USE: f32 = 0.5;
/// It also falls in proportion where that supply is under this leaf area index, so that deserts are sparse.
const MOIST_LEAF_AREA_INDEX: f32 = 2.0;
/// A seedling starts at this share of its species' height, and at most at the height below.
const SEEDLING_HEIGHT_SHARE: f32 = 0.2;
const MAX_SEEDLING_HEIGHT_M: f32 = 0.12;
const SEEDLING_RADIUS_M: f32 = 0.05;
/// Where it starts on the curve of Eq. 3, whose slope at 0 would leave it standing still.
const SEEDLING_GROWTH_AGE: f32 = 0.03;
/// A seedling's leaf area index, and the least of any plant, since the water is divided by it.
const MIN_LEAF_AREA_INDEX: f32 = 0.05;

/// The share of a species that background mortality leaves at the end of its lifespan: P_s, which the paper has at
/// 0.01.
const BACKGROUND_SURVIVAL: f32 = 0.05;
/// Keeps a year's chance of survival over 0 for the shortest lives.
const MIN_LIFESPAN_YEARS: f32 = 4.0;
/// No plant lives more than this many lifespans.
const MAX_AGE_LIFESPANS: f32 = 1.35;
/// A tree that reaches this height is removed, as in the paper, since the canopy is given.
const MAX_SAPLING_M: f32 = 3.5;

/// A herb, a shrub or a sapling.
#[derive(Debug, Clone, Copy)]
pub struct UnderstoreyPlant {
    pub position_m: Vec2,
    pub species: u16,
    pub height_m: f32,
    pub radius_m: f32,
    pub age_years: u16,
    /// The age of an unhindered plant of its height, as a share of the time to full height.
    growth_age: f32,
    /// Its reserve, in months of full vigour. An overflow is growth, and a debt is a risk of death.
    carbon_pool: f32,
    suitability: f32,
    /// From the last sharing of light and water: its vigour by light, the leaves that get water before it, and its own.
    light_vigour: f32,
    taller_leaf_area_index: f32,
    leaf_area_index: f32,
}

/// One plot of understorey.
pub struct Simulation<'a> {
    species: &'a [Species],
    allometry: &'a Allometry,
    spots: Vec<Option<Spot>>,
    spot_grid: Grid,
    /// By spot and species.
    suitability: Vec<f32>,
    /// By month, the leaf area index that the soil can supply, or none while plants rest.
    water_supply: [Option<f32>; 12],
    grid: Grid,
    /// The understorey's own leaf area index.
    leaves: Vec<f32>,
    /// All living plants, with the shrubs and saplings.
    pub herbs: Vec<UnderstoreyPlant>,
    random: Random,
}

impl<'a> Simulation<'a> {
    /// A square of spots, row by row.
    pub fn new(world: &'a World, allometry: &'a Allometry, origin_m: Vec2, spots: Vec<Option<Spot>>, key: u64) -> Self {
        let (side, habitat, climate) = (spots.len().isqrt(), Habitat::of_bare_ground(world), world.climate_now());
        let suitability = |spot: &Option<Spot>, (index, species): (u16, &Species)| {
            let is_sown = |spot: &Spot| {
                spot.sub_biome == 0 || species.sub_biomes.is_empty() || species.sub_biomes.contains(&spot.sub_biome)
            };
            spot.filter(is_sown)
                .map(|spot| habitat.fit_to(index, &spot.place).suitability())
                .filter(|&suitability| suitability >= MIN_SUITABILITY)
                .unwrap_or(0.0)
        };
        let (mean_c, mean_mm) = (climate.mean_temperature_c(), climate.yearly_precipitation_mm().max(1.0) / 12.0);
        let place_c = spots.iter().flatten().next().map_or(mean_c, |spot| spot.place.temperature_c);
        let warmest_c = climate.temperature_c.into_iter().fold(f32::MIN, f32::max) + place_c - mean_c;
        let month = |month: usize| {
            let recent_mm: f32 =
                (0..SOIL_MEMORY_MONTHS).map(|back| climate.precipitation_mm[(month + 12 - back) % 12]).sum::<f32>()
                    / SOIL_MEMORY_MONTHS as f32;
            let is_growing =
                climate.temperature_c[month] + place_c - mean_c >= DORMANT_C.min(warmest_c - MIN_SEASON_RANGE_C);
            is_growing.then_some(
                habitat.watered_leaf_area_index * (DRY_SUPPLY_SHARE + SEASONAL_SUPPLY_SHARE * recent_mm / mean_mm),
            )
        };
        let [spot_grid, grid] = [SPOT_M, CELL_M].map(|cell_m| {
            let count = side * (SPOT_M / cell_m) as usize;
            Grid { origin_m, ..Grid::stretched(count, count, Vec2::splat(side as f32 * SPOT_M)) }
        });
        Self {
            species: &world.species,
            allometry,
            suitability: spots
                .iter()
                .flat_map(|spot| {
                    (0..).zip(world.species.iter()).map(|species| suitability(spot, species)).collect::<Vec<_>>()
                })
                .collect(),
            spots,
            spot_grid,
            water_supply: std::array::from_fn(month),
            leaves: vec![0.0; grid.cells()],
            grid,
            herbs: Vec::new(),
            random: Random::new(world.settings.seed, key, 0, Purpose::Understorey),
        }
    }

    /// Competition, germination, and then each month's growth and mortality.
    pub fn year(&mut self) {
        self.share_light_and_water();
        self.germinate();
        let growing_months: Vec<f32> = self.water_supply.into_iter().flatten().collect();
        let (random, all_species) = (&mut self.random, self.species);
        self.herbs.retain_mut(|plant| {
            let species = &all_species[usize::from(plant.species)];
            let (mut growth_years, mut survival) =
                (0.0, 1.0 + BACKGROUND_SURVIVAL.ln() / species.lifespan_years.max(MIN_LIFESPAN_YEARS));
            for supply in &growing_months {
                let watered = ((supply - plant.taller_leaf_area_index) / plant.leaf_area_index).clamp(0.0, 1.0);
                plant.carbon_pool += plant
                    .light_vigour
                    .min((1.0 + MAX_STRESS) * (VIGOUR_PER_WATERED_SHARE * watered).min(1.0) - MAX_STRESS);
                growth_years += (plant.carbon_pool - POOL_CAPACITY).max(0.0) / growing_months.len() as f32;
                plant.carbon_pool = plant.carbon_pool.min(POOL_CAPACITY);
                survival *= (1.0 + plant.carbon_pool).clamp(0.0, 1.0);
            }
            // Eq. 3.
            plant.growth_age += growth_years * species.growth_m_per_year / (PEAK_GROWTH_OVER_MEAN * species.height_m);
            plant.height_m = plant
                .height_m
                .max(species.height_m * height_share(plant.suitability) * smoothstep(0.0, 1.0, plant.growth_age));
            plant.age_years += 1;
            let is_outgrown = species.height_m >= MIN_CANOPY_SPECIES_M && plant.height_m > MAX_SAPLING_M;
            random.chance(survival)
                && !is_outgrown
                && f32::from(plant.age_years) < MAX_AGE_LIFESPANS * species.lifespan_years
        });
    }

    fn spot(&self, point_m: Vec2) -> usize {
        let (column, row) = self.spot_grid.cell_at(point_m);
        row * self.spot_grid.columns + column
    }

    /// The light under the canopy at a point, and the part of its leaf area index that draws on the understorey's
    /// water.
    fn canopy(&self, point_m: Vec2) -> (f32, f32) {
        let light = self.spots[self.spot(point_m)].map_or(1.0, |spot| spot.light).max(MIN_LIGHT);
        (light, -CANOPY_WATER_SHARE * light.ln() / EXTINCTION)
    }

    /// From the tallest down, each plant takes light and water in the cells under its crown.
    fn share_light_and_water(&mut self) {
        self.leaves.fill(0.0);
        let mut plants = std::mem::take(&mut self.herbs);
        plants.sort_by(|a, b| b.height_m.total_cmp(&a.height_m));
        for plant in &mut plants {
            let row = self.allometry.row(plant.species, plant.height_m);
            let ((west, south), (east, north)) = (
                self.grid.cell_at(plant.position_m - CROWN_SQUARE_SHARE * row.crown_radius_m),
                self.grid.cell_at(plant.position_m + CROWN_SQUARE_SHARE * row.crown_radius_m),
            );
            let cells = ((east + 1 - west) * (north + 1 - south)) as f32;
            let leaf_area_index = row.leaf_area_m2 / (cells * CELL_M * CELL_M).max(2.0 * row.crown_radius_m.powi(2));
            let mut above = 0.0;
            for line in south..=north {
                for cell in &mut self.leaves[line * self.grid.columns..][west..=east] {
                    above += std::mem::replace(cell, *cell + leaf_area_index) / cells;
                }
            }
            let (light, canopy_index) = self.canopy(plant.position_m);
            plant.light_vigour = vigour(
                &self.species[usize::from(plant.species)],
                plant.suitability,
                light * transmittance(EXTINCTION * (above + SELF_SHADING_SHARE * leaf_area_index)),
            );
            (plant.radius_m, plant.taller_leaf_area_index, plant.leaf_area_index) =
                (row.crown_radius_m, canopy_index + above, leaf_area_index.max(MIN_LEAF_AREA_INDEX));
        }
        self.herbs = plants;
    }

    /// Each seed's species is drawn by Eq. 4, and it lives as likely as that one is vigorous.
    fn germinate(&mut self) {
        let (count, size_m) = (self.species.len(), self.grid.size_m());
        let seed_bank_weights: Vec<f32> =
            self.species.iter().map(|species| species.lifespan_years.powf(-LIFESPAN_EXPONENT)).collect();
        let driest = self.water_supply.into_iter().flatten().fold(f32::INFINITY, f32::min);
        let mut weights = vec![0.0; count];
        for _ in 0..self.random.count(SEEDS_PER_M2 * size_m.element_product()) {
            let position_m = self.grid.origin_m + size_m * Vec2::new(self.random.unit(), self.random.unit());
            let (spot, (light, canopy_index), (column, row)) =
                (self.spot(position_m), self.canopy(position_m), self.grid.cell_at(position_m));
            let above = self.leaves[row * self.grid.columns + column];
            // What the roots about it leave.
            let watered = smoothstep(1.0, GERMINATION_WATER_USE, (canopy_index + above) / driest)
                * (driest / MOIST_LEAF_AREA_INDEX).min(1.0);
            if !self.random.chance(self.spots[spot].map_or(0.0, |spot| spot.seeds) * watered) {
                continue;
            }
            let (suitability, light) =
                (&self.suitability[spot * count..][..count], light * transmittance(EXTINCTION * above));
            let vigour_of = |index: usize| vigour(&self.species[index], suitability[index], light);
            let mut total = 0.0;
            for (index, weight) in weights.iter_mut().enumerate() {
                total += vigour_of(index).max(0.0) * seed_bank_weights[index];
                *weight = total;
            }
            let draw = total * self.random.unit();
            let index = weights.partition_point(|&sum| sum <= draw);
            if index < count
                && self.random.chance(
                    (ESTABLISHMENT_PER_VIGOUR * vigour_of(index)).min(1.0)
                        * (HERB_LIFESPAN_YEARS / self.species[index].lifespan_years)
                            .min(1.0)
                            .powf(ESTABLISHMENT_EXPONENT),
                )
            {
                self.herbs.push(UnderstoreyPlant {
                    position_m,
                    species: index as u16,
                    height_m: (SEEDLING_HEIGHT_SHARE * self.species[index].height_m).min(MAX_SEEDLING_HEIGHT_M),
                    radius_m: SEEDLING_RADIUS_M,
                    age_years: 0,
                    growth_age: SEEDLING_GROWTH_AGE,
                    carbon_pool: POOL_CAPACITY / 2.0,
                    suitability: suitability[index],
                    light_vigour: vigour_of(index),
                    taller_leaf_area_index: canopy_index + above,
                    leaf_area_index: MIN_LEAF_AREA_INDEX,
                });
            }
        }
    }
}

/// From minus `MAX_STRESS` to 1, by its income: its suitability times what its leaves make of the light.
#[inline]
fn vigour(species: &Species, suitability: f32, light: f32) -> f32 {
    ((suitability * light_response(light, species.shade_tolerance) - UPKEEP_INCOME)
        / (FULL_VIGOUR_INCOME - UPKEEP_INCOME))
        .clamp(-MAX_STRESS, 1.0)
}
