//! What is fixed for the length of one step, and what each plant makes of it.

use bytemuck::{Pod, Zeroable};
use ecotone_world::habitat::{Habitat, height_share};
use ecotone_world::{Plant, Prototype, Purpose, Random, Species, World};

use crate::rearing::{self, Goals};

/// The share of its lifespan over which an old plant's vigour runs out.
const SENESCENCE_SHARE: f32 = 0.35;

pub struct Year<'a> {
    pub world: &'a World,
    pub habitat: Habitat<'a>,
    /// While trees are reared, none dies.
    pub goals: Option<&'a Goals>,
    prototype_reaches: Vec<f32>,
    /// By species.
    tropisms: Vec<Tropisms>,
}

/// A species' tropism by order, where it is quicker to reach than in its form.
pub struct Tropisms([f32; 256]);

impl Tropisms {
    #[inline(always)]
    pub fn of(&self, order: u8) -> f32 {
        self.0[usize::from(order)]
    }
}

/// What the kernels need to know of a plant. The layout is shared with `module.wgsl`.
#[repr(C)]
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
pub struct Traits {
    pub first_module: u32,
    pub module_count: u32,
    /// 0 for a plant that is dead or locked.
    pub alive: u32,
    /// Scales what leaves earn: 1 for a plant in its prime and in its ideal climate.
    pub condition: f32,
    pub apical_control: f32,
    pub shade_tolerance: f32,
    pub max_vigour_m2: f32,
    pub wood_upkeep: f32,
    /// The growth of a diameter's square for each square metre of lit leaf above it.
    pub pipe_m2_per_m2: f32,
    pub leaf_density: f32,
    pub leaf_years: f32,
    pub growth_m_per_year: f32,
    /// The weighted path from the root at which growth ends.
    pub max_path_m: f32,
}

impl Traits {
    pub fn module_range(&self) -> std::ops::Range<usize> {
        self.first_module as usize..(self.first_module + self.module_count) as usize
    }
}

impl<'a> Year<'a> {
    pub fn new(world: &'a World) -> Self {
        let reach = |prototype: &Prototype| {
            prototype.nodes.iter().map(|node| node.position.truncate().length()).fold(0.0, f32::max)
        };
        Self {
            world,
            habitat: Habitat::new(world),
            goals: None,
            prototype_reaches: world.prototypes.iter().map(reach).collect(),
            tropisms: world
                .species
                .iter()
                .map(|own| Tropisms(std::array::from_fn(|order| own.form.order(order as u8).tropism)))
                .collect(),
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
    pub fn prototype_reach(&self, index: u8) -> f32 {
        self.prototype_reaches[usize::from(index)]
    }

    /// This year's random numbers for a subject.
    #[inline]
    pub fn random(&self, subject: u64, purpose: Purpose) -> Random {
        Random::new(self.world.settings.seed, subject, self.world.year, purpose)
    }

    /// A plant's own stature, about 1, and how much of its prime old age has left it.
    #[inline(always)]
    pub fn constitution(&self, plant: &Plant) -> (f32, f32) {
        let mut genes = Random::new(self.world.settings.seed, plant.id, 0, Purpose::Lifespan);
        let lifespan_years = self.species(plant).lifespan_years * genes.between(0.8, 1.2);
        let years_too_old = (f32::from(plant.age_years) - lifespan_years).max(0.0);
        (genes.between(0.92, 1.08), (1.0 - years_too_old / (SENESCENCE_SHARE * lifespan_years)).max(0.0))
    }

    pub fn traits(&self, plant: &Plant) -> Traits {
        let (habitat, foot_m) = (&self.habitat, plant.position_m.truncate());
        let earnings = habitat.fit(plant.species, plant.position_m, plant.height_m).suitability();
        self.traits_at(plant, [earnings, habitat.wind_height_share(foot_m), habitat.water_stress_factor(foot_m)])
    }

    /// For a site's earnings, the stature that its wind allows, and its slaking.
    #[inline(always)]
    pub fn traits_at(&self, plant: &Plant, [site, shelter, slaking]: [f32; 3]) -> Traits {
        let species = self.species(plant);
        let physiology = &species.physiology;
        let (stature, prime) = self.constitution(plant);

        let traits = Traits {
            first_module: plant.first_module,
            module_count: u32::from(plant.module_count),
            alive: u32::from(plant.is_alive() && !plant.is_locked()),
            condition: site * prime * slaking,
            apical_control: species.form.habit(plant.is_mature()).apical_control,
            shade_tolerance: species.shade_tolerance,
            max_vigour_m2: physiology.max_vigour_m2,
            wood_upkeep: physiology.wood_upkeep,
            pipe_m2_per_m2: physiology.pipe_cm2_per_m2 * 1e-4 * 4.0 / std::f32::consts::PI,
            leaf_density: physiology.leaf_density,
            leaf_years: physiology.leaf_years,
            growth_m_per_year: species.growth_m_per_year * stature,
            max_path_m: 1.03 * species.height_m * stature * height_share(site) * shelter,
        };
        self.goal(plant).map_or(traits, |goal| rearing::hurried(traits, goal))
    }

    #[inline]
    fn goal(&self, plant: &Plant) -> Option<&Plant> {
        self.goals?.get(&plant.id)
    }

    /// F_eff of thesis 2.6.3: a weak plant flowers later.
    #[inline]
    pub fn is_of_flowering_age(&self, plant: &Plant) -> bool {
        let age_years = self
            .goal(plant)
            .map_or(plant.age_years.into(), |goal| 0.8 * f32::from(goal.age_years) * plant.height_m / goal.height_m);
        age_years * plant.vigour >= self.species(plant).seeding.flowering_age_years
    }
}
