//! One species by itself: the editor's preview, and pictures for the gallery and the library.

use std::sync::Arc;

use ecotone_formats::jpeg;
use ecotone_growth::{plant_seedlings, trial_plot};
use ecotone_render::{Camera, Renderer, Scene};
use ecotone_world::{Environment, Plant, Region, Species, Unwatched, World, refuse};
use glam::{Vec2, Vec3};
use serde::Serialize;
use ts_rs::TS;

pub use crate::close_up::CloseUp;
use crate::{Backend, Error, Scenery, Simulation, Still};

pub const THUMBNAIL_PX: [u32; 2] = [152, 192];
const FIELD_OF_VIEW_RAD: f32 = 0.42;
/// A portrait is taken from about a photographer's height.
const EYE_HEIGHT_M: f32 = 1.7;
/// In the late afternoon the sun stands to the camera's side, which models a crown.
const SIDE_LIGHT_HOUR: f32 = 16.2;
/// Wide enough to reach the horizon.
const PLAIN_M: f32 = 4_000.0;
/// A stand has this many plants along each side.
const STAND_SIDE: u8 = 6;
/// A preview keeps the world of at most this many years, evenly spaced.
const MAX_KEPT_YEARS: u32 = 60;

/// A species growing in its ideal climate, and its earlier years, so that the age can be changed at once.
#[derive(Default)]
pub struct Preview {
    subject: Option<(Species, bool)>,
    /// In order of year.
    years: Vec<Arc<World>>,
}

/// The tallest living plant of a preview.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, TS)]
pub struct Measures {
    pub plants: usize,
    pub height_m: f32,
    pub crown_width_m: f32,
    pub trunk_diameter_m: f32,
    pub modules: u16,
}

impl Preview {
    /// The scene at an age, and a camera that shows the species at its full size.
    pub fn show(
        &mut self,
        species: &Species,
        in_stand: bool,
        age_years: u32,
    ) -> Result<(Scene, Camera, Measures), Error> {
        crate::species::check(species)?;
        let age_years = age_years.min(species.lifespan_years as u32);
        // Growth reads neither the meshes nor the extensions, so a change to those keeps the years.
        let subject = Some((Species { assets: Vec::new(), ..species.clone() }, in_stand));
        if self.subject != subject {
            let mut world = plot(species, in_stand, hardy_seed(species));
            // The same ground spares the viewport from building it again.
            world.terrain = self.years.first().map_or(world.terrain, |earlier| Arc::clone(&earlier.terrain));
            *self = Self { subject, years: vec![Arc::new(world)] };
        }
        let stride = mature_years(species).div_ceil(MAX_KEPT_YEARS / 2);
        let mut world = World::clone(&self.years[((age_years / stride) as usize).min(self.years.len() - 1)]);
        let mut simulation = Simulation::new(Backend::Cpu)?;
        while world.year < age_years {
            simulation.step(&mut world)?;
            if world.year == stride * self.years.len() as u32 && self.years.len() <= MAX_KEPT_YEARS as usize {
                self.years.push(Arc::new(world.clone()));
            }
        }
        let tallest = world.plants.living().max_by(|a, b| a.height_m.total_cmp(&b.height_m));
        let measures = tallest.map_or_else(Measures::default, |plant| Measures {
            plants: world.plants.living().count(),
            height_m: plant.height_m,
            crown_width_m: 2.0 * plant.crown_radius_m,
            trunk_diameter_m: plant.trunk_diameter_m,
            modules: plant.module_count,
        });
        let leaves_m = species.appearance.foliage.spray_m;
        let frame_m =
            (species.height_m * if in_stand { 1.7 } else { 1.2 } + leaves_m).max(0.8 * measures.crown_width_m);
        let foot_m = Vec2::splat(PLAIN_M / 2.0).extend(world.terrain.min_m());
        let target_m = foot_m + Vec3::Z * 0.47 * (species.height_m + leaves_m);
        let eye_m = target_m + Vec3::new(-0.35, -0.93, 0.1) * frame_m / 2.0 / (FIELD_OF_VIEW_RAD / 2.0).tan();
        world.species = [species.clone()].into();
        let scene = Scenery::default().scene(&Arc::new(in_summer(world)));
        Ok((scene, Camera::looking(eye_m, target_m, FIELD_OF_VIEW_RAD), measures))
    }
}

/// A full-grown plant as a JPEG.
pub fn thumbnail(renderer: &mut Renderer, species: &Species) -> Result<Vec<u8>, Error> {
    crate::species::check(species)?;
    let [_, mature] = lone_plant(species)?;
    let still = Still::new(THUMBNAIL_PX[0], THUMBNAIL_PX[1], 4)?.mown();
    let camera = facing(mature.plants.iter().next().expect("a lone plant is alive"), species, false, still.aspect());
    Ok(jpeg(&still.take(renderer, &Scenery::default().scene(&Arc::new(mature)), camera, &Unwatched)?.into()))
}

fn mature_years(species: &Species) -> u32 {
    ((2.3 * species.height_m / species.growth_m_per_year).max(12.0).min(0.75 * species.lifespan_years) as u32).max(1)
}

fn plot(species: &Species, in_stand: bool, seed: u64) -> World {
    let mut world = trial_plot(species, PLAIN_M, seed);
    world.settings.region = Region::centred(world.terrain.size_m(), 2.0 * species.height_m + 4.0);
    world.settings.environment = Environment::Climate;
    let side = if in_stand { STAND_SIDE } else { 1 };
    let spot_m = |index: u8| {
        let place = Vec2::new((index % side).into(), (index / side).into()) - f32::from(side - 1) / 2.0;
        let stagger = Vec2::from_angle(2.4 * f32::from(index)) * 0.3 * f32::from(in_stand);
        (0, PLAIN_M / 2.0 + 0.2 * species.height_m * (place + stagger))
    };
    plant_seedlings(&mut world, (0..side * side).map(spot_m));
    world
}

/// A seed under which mere chance spares the first plant for the longest.
fn hardy_seed(species: &Species) -> u64 {
    let id = plot(species, false, 0).plants.iter().next().map_or(0, |plant| plant.id);
    (1..20).max_by_key(|&seed| ecotone_growth::years_before_background_death(species, id, seed)).unwrap_or(1)
}

fn in_summer(mut world: World) -> World {
    world.settings.moment.hour = SIDE_LIGHT_HOUR;
    world.climate.temperature_c = world.climate.temperature_c.map(|month_c| month_c.max(13.0));
    world.climate.precipitation_mm = world.climate.precipitation_mm.map(|month_mm| 1.15 * month_mm);
    world
}

/// The same plant at two fifths of its height and full grown, in summer. One that dies by chance is grown again.
pub fn lone_plant(species: &Species) -> Result<[World; 2], Error> {
    let years = mature_years(species);
    for seed in 1..20 {
        let mut world = plot(species, false, seed);
        let (mut simulation, mut young) = (Simulation::new(Backend::Cpu)?, world.clone());
        for _ in 0..years {
            simulation.step(&mut world)?;
            if world.plants.living().all(|plant| plant.height_m < 0.42 * species.height_m) {
                young = world.clone();
            }
        }
        if world.plants.living().count() == 1 {
            return Ok([young, world].map(in_summer));
        }
    }
    refuse!("{} does not live to {years} years even in its ideal climate: lower its upkeep", species.id)
}

pub fn facing(plant: &Plant, species: &Species, from_above: bool, aspect: f32) -> Camera {
    let foliage = &species.appearance.foliage;
    let leaves_m = if foliage.basal { 0.3 * plant.height_m } else { 0.8 * foliage.spray_m.min(plant.height_m) };
    let top_m = plant.height_m + leaves_m;
    let frame_m = (1.14 * top_m).max((2.6 * plant.crown_radius_m + leaves_m) / aspect);
    let distance_m = frame_m / 2.0 / (FIELD_OF_VIEW_RAD / 2.0).tan();
    let (eye_m, target_m) = if from_above {
        (Vec3::new(0.3, -0.62, 0.6) * distance_m + Vec3::Z * 0.5 * top_m, Vec3::Z * 0.55 * top_m)
    } else {
        (
            Vec3::new(-0.35, -0.94, 0.0) * distance_m
                + Vec3::Z * (0.06 * frame_m).max((0.3 * frame_m).min(EYE_HEIGHT_M)),
            Vec3::Z * 0.43 * frame_m,
        )
    };
    Camera::looking(plant.position_m + eye_m, plant.position_m + target_m, FIELD_OF_VIEW_RAD)
}
