//! What stays fixed while a year is grown, and each plant's [`GrowthParams`] in it.

use std::f32::consts::PI;

use ecotone_world::habitat::{Habitat, height_share};
use ecotone_world::{Plant, Prototype, Purpose, Random, Species, World};

use crate::params::GrowthParams;
use crate::regrowth_targets::{self, Targets};

/// A plant's lifespan over its species' is drawn between these, so that a cohort does not grow old all in one year.
const MIN_LIFESPAN_FACTOR: f32 = 0.8;
const MAX_LIFESPAN_FACTOR: f32 = 1.2;
/// Likewise its growth rate and full height, so that an even-aged stand sorts itself into dominant and suppressed
/// trees.
const MIN_SIZE_FACTOR: f32 = 0.92;
const MAX_SIZE_FACTOR: f32 = 1.08;
/// Past its lifespan a plant's production falls linearly to nothing (thesis 2.5.1.1), over this share of the lifespan.
const SENESCENCE_SHARE: f32 = 0.35;
/// The limit of the path over the height to be reached. Growth slows toward that limit and never gets there, and no
/// trunk is quite straight, so it lies a little higher.
const PATH_HEADROOM: f32 = 1.03;
const M2_PER_CM2: f32 = 1e-4;

/// The world as a year finds it, with the look-ups that every stage needs.
pub struct YearContext<'a> {
    pub world: &'a World,
    pub habitat: Habitat<'a>,
    /// Set only while graphs are regrown. No plant dies then.
    pub regrowth_targets: Option<&'a Targets>,
    /// By prototype.
    prototype_radii: Vec<f32>,
    /// By species.
    tropisms: Vec<Tropisms>,
}

/// A species' tropism for every possible branch order, so that a kernel can look it up with no check.
pub struct Tropisms([f32; 256]);

impl Tropisms {
    fn new(species: &Species) -> Self {
        Self(std::array::from_fn(|order| species.form.order(order as u8).tropism))
    }

    #[inline(always)]
    pub fn of(&self, order: u8) -> f32 {
        self.0[usize::from(order)]
    }
}

/// What a site allows a species, each from 0 to 1. They are named after the [`Habitat`]'s methods.
#[derive(Clone, Copy)]
pub struct GrowthModifiers {
    pub suitability: f32,
    pub wind_height_share: f32,
    pub water_sufficiency: f32,
}

/// How one plant differs from its species.
pub struct Individual {
    /// About 1.
    pub size_factor: f32,
    /// 1 until senescence begins, and then falling to 0.
    pub senescence_factor: f32,
}

impl<'a> YearContext<'a> {
    pub fn new(world: &'a World) -> Self {
        let radius = |prototype: &Prototype| {
            prototype.nodes.iter().map(|node| node.position.truncate().length()).fold(0.0, f32::max)
        };
        Self {
            world,
            habitat: Habitat::new(world),
            regrowth_targets: None,
            prototype_radii: world.prototypes.iter().map(radius).collect(),
            tropisms: world.species.iter().map(Tropisms::new).collect(),
        }
    }

    #[inline]
    pub fn species(&self, plant: &Plant) -> &'a Species {
        &self.world.species[usize::from(plant.species)]
    }

    #[inline]
    pub fn tropisms(&self, plant: &Plant) -> &Tropisms {
        &self.tropisms[usize::from(plant.species)]
    }

    #[inline]
    pub fn prototype(&self, index: u8) -> &'a Prototype {
        &self.world.prototypes[usize::from(index)]
    }

    /// How far a prototype's shoots stand off its axis, in module lengths.
    #[inline]
    pub fn prototype_radius(&self, index: u8) -> f32 {
        self.prototype_radii[usize::from(index)]
    }

    /// This year's random numbers for a subject, such as a plant's id.
    #[inline]
    pub fn random(&self, subject: u64, purpose: Purpose) -> Random {
        Random::new(self.world.settings.seed, subject, self.world.year, purpose)
    }

    #[inline(always)]
    pub fn individual(&self, plant: &Plant) -> Individual {
        // Keyed without the year, so that a plant draws the same all its life.
        let mut random = Random::new(self.world.settings.seed, plant.id, 0, Purpose::Lifespan);
        let lifespan_years =
            self.species(plant).lifespan_years * random.between(MIN_LIFESPAN_FACTOR, MAX_LIFESPAN_FACTOR);
        let senescent_years = (f32::from(plant.age_years) - lifespan_years).max(0.0);
        Individual {
            size_factor: random.between(MIN_SIZE_FACTOR, MAX_SIZE_FACTOR),
            senescence_factor: (1.0 - senescent_years / (SENESCENCE_SHARE * lifespan_years)).max(0.0),
        }
    }

    pub fn params(&self, plant: &Plant) -> GrowthParams {
        let (habitat, foot_m) = (&self.habitat, plant.position_m.truncate());
        let site = GrowthModifiers {
            suitability: habitat.fit(plant.species, plant.position_m, plant.height_m).suitability(),
            wind_height_share: habitat.wind_height_share(foot_m),
            water_sufficiency: habitat.water_sufficiency(foot_m),
        };
        self.params_on(plant, site)
    }

    /// [`Self::params`] on a site that has been read already.
    #[inline(always)]
    pub fn params_on(&self, plant: &Plant, site: GrowthModifiers) -> GrowthParams {
        let species = self.species(plant);
        let physiology = &species.physiology;
        let Individual { size_factor, senescence_factor } = self.individual(plant);

        let params = GrowthParams {
            first_module: plant.first_module,
            module_count: u32::from(plant.module_count),
            is_growing: u32::from(plant.is_alive() && !plant.is_locked()),
            productivity: site.suitability * senescence_factor * site.water_sufficiency,
            apical_control: species.form.habit(plant.is_mature()).apical_control,
            shade_tolerance: species.shade_tolerance,
            max_vigour_m2: physiology.max_vigour_m2,
            wood_upkeep: physiology.wood_upkeep,
            // From a cross-section to the square of its diameter.
            pipe_m2_per_m2: physiology.pipe_cm2_per_m2 * M2_PER_CM2 * 4.0 / PI,
            leaf_density: physiology.leaf_density,
            leaf_years: physiology.leaf_years,
            growth_m_per_year: species.growth_m_per_year * size_factor,
            max_path_m: PATH_HEADROOM
                * species.height_m
                * size_factor
                * height_share(site.suitability)
                * site.wind_height_share,
        };
        self.regrowth_target(plant).map_or(params, |target| regrowth_targets::accelerated(params, target))
    }

    #[inline]
    fn regrowth_target(&self, plant: &Plant) -> Option<&Plant> {
        self.regrowth_targets?.get(&plant.id)
    }

    /// F_eff of thesis 2.6.3: a weak plant flowers later.
    #[inline]
    pub fn is_of_flowering_age(&self, plant: &Plant) -> bool {
        let age_years = self
            .regrowth_target(plant)
            .map_or(plant.age_years.into(), |target| regrowth_targets::apparent_age_years(plant, target));
        age_years * plant.vigour >= self.species(plant).seeding.flowering_age_years
    }
}
