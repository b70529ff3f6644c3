//! Brushes. They run on one thread, so that a stroke never waits behind the simulation's work.

use std::f32::consts::{PI, TAU};

use ecotone_world::noise::smoothstep;
use ecotone_world::{Invalid, Mask, Plant, Purpose, Random, Segment, World, in_range, limits, refuse};
use glam::{FloatExt, Vec2};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::masks;
use crate::Error;

/// One piece of a drag sets out no more plants than this.
const MAX_PLANTS_PER_SEGMENT: f32 = 200.0;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
pub struct Brush {
    pub radius_m: f32,
    /// How much one pass does, from 0 to 1. The pen's pressure scales it.
    pub strength: f32,
    /// The share of the radius over which it fades.
    pub falloff: f32,
    /// The same for all pieces of one stroke, so that thinning takes its share only once.
    pub seed: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Tool {
    Paint {
        mask: Mask,
        value: f32,
    },
    /// `size` is a share of the species' height, and 0 gives seedlings.
    Plant {
        species: String,
        size: f32,
        spacing_m: f32,
    },
    /// Takes every plant, or every one of a species, whatever the strength.
    Erase {
        species: Option<String>,
    },
    /// Takes the strength's share of them.
    Thin {
        species: Option<String>,
    },
}

/// Grows the specimens that the plant brush needs of a species. They are remembered.
pub fn prepare_planting(world: &World, id: &str) -> Result<(), Error> {
    let wanted = world.species_index(id)?;
    ecotone_growth::grow_specimens(world, |species| species == wanted);
    Ok(())
}

/// A brush on one segment.
struct Pass {
    brush: Brush,
    segment: Segment,
    pressures: [f32; 2],
    /// One over the number of such pieces that cover a point, so that the pointer's rate of events matters little.
    exposure: f32,
}

impl Brush {
    pub(super) fn draw(self, world: &mut World, tool: &Tool, points: &[[f32; 3]]) -> Result<(), Invalid> {
        in_range("the brush's radius in metres", self.radius_m, 0.05..=100_000.0)?;
        in_range("the brush's strength", self.strength, 0.0..=1.0)?;
        in_range("the brush's falloff", self.falloff, 0.0..=1.0)?;
        for &[x, y, pressure] in points {
            in_range("a stroke's place in metres", x.abs() + y.abs(), 0.0..=1e7)?;
            in_range("the pen's pressure", pressure, 0.0..=1.0)?;
        }
        let is_dab = points.len() == 1;
        for (segment, pressures) in Segment::of_stroke(points) {
            let length_m = segment.span_m.length();
            let exposure = if is_dab { 1.0 } else { length_m / (length_m + 2.0 * self.radius_m) };
            Pass { brush: self, segment, pressures, exposure }.apply(world, tool)?;
        }
        Ok(())
    }
}

impl Pass {
    /// What a whole pass does at a point, from 0 to 1.
    #[inline]
    fn weight(&self, point_m: Vec2) -> f32 {
        let (Brush { radius_m, strength, falloff, .. }, (distance_m, along)) =
            (self.brush, self.segment.nearest(point_m));
        let fade = smoothstep(radius_m, radius_m * (0.999 - falloff), distance_m);
        fade * strength * self.pressures[0].lerp(self.pressures[1], along)
    }

    fn apply(&self, world: &mut World, tool: &Tool) -> Result<(), Invalid> {
        match *tool {
            Tool::Paint { ref mask, value } => {
                // A full weight covers at once, and a part of one builds up with the exposure.
                let opacity = |point_m| {
                    let weight = self.weight(point_m);
                    weight * self.exposure / (weight * self.exposure + (1.0 - weight)).max(f32::MIN_POSITIVE)
                };
                masks::paint(world, mask, value, self.segment.area(self.brush.radius_m), opacity).map(drop)
            }
            Tool::Plant { ref species, size, spacing_m } => self.plant(world, species, size, spacing_m),
            Tool::Erase { ref species } => self.remove(world, species.as_deref(), |plant| {
                self.segment.nearest(plant.position_m.truncate()).0 <= self.brush.radius_m
            }),
            Tool::Thin { ref species } => self.remove(world, species.as_deref(), |plant| {
                let mut random = Random::new(self.brush.seed.into(), plant.id, 0, Purpose::Disturbance);
                random.chance(self.weight(plant.position_m.truncate()))
            }),
        }
    }

    fn remove(&self, world: &mut World, species: Option<&str>, is_hit: impl Fn(&Plant) -> bool) -> Result<(), Invalid> {
        let only = species.map(|id| world.species_index(id)).transpose()?;
        let [min_m, max_m] = self.segment.area(self.brush.radius_m);
        world.plants.retain_within(min_m, max_m, |plant| {
            plant.is_locked() || only.is_some_and(|only| plant.species != only) || !is_hit(plant)
        });
        Ok(())
    }

    fn plant(&self, world: &mut World, id: &str, size: f32, spacing_m: f32) -> Result<(), Invalid> {
        let (species, radius_m) = (world.species_index(id)?, self.brush.radius_m);
        let height_m = in_range("the plants' size", size, 0.0..=1.0)? * world.species[usize::from(species)].height_m;
        in_range("the spacing in metres", spacing_m, 0.2..=500.0)?;
        if world.plants.row_count() + MAX_PLANTS_PER_SEGMENT as usize > limits::MAX_PLANTS {
            refuse!("the project is at its limit of {} plants: erase some first", limits::MAX_PLANTS);
        }
        let Segment { from_m, span_m, .. } = self.segment;
        let is_dab = span_m == Vec2::ZERO;
        let swept_m2 = if is_dab { PI * radius_m * radius_m } else { 2.0 * radius_m.max(spacing_m) * span_m.length() };
        let place = u64::from(from_m.x.to_bits()) << 32 | u64::from(from_m.y.to_bits());
        let mut random = Random::new(self.brush.seed.into(), place, 0, Purpose::Planting);
        let tries = random.count((swept_m2 / (spacing_m * spacing_m)).min(MAX_PLANTS_PER_SEGMENT));

        // A click always tries its very spot, so that a small brush places single plants.
        let mut candidates_m = Vec::from_iter(is_dab.then_some(from_m));
        for _ in 0..tries {
            let offset_m = Vec2::from_angle(TAU * random.unit()) * radius_m * random.unit().sqrt();
            let point_m = from_m + span_m * random.unit() + offset_m;
            candidates_m.extend(random.chance(self.weight(point_m)).then_some(point_m));
        }
        let mut spots_m: Vec<Vec2> = Vec::new();
        for point_m in candidates_m {
            let crowds = |other: &Plant| {
                let distance_m = other.position_m.truncate().distance(point_m);
                other.is_alive() && distance_m < if other.height_m >= 0.5 * height_m { spacing_m } else { 0.2 }
            };
            let is_free = world.terrain.ground_m(point_m).is_some()
                && !world.is_blocked(point_m)
                && spots_m.iter().all(|spot_m| spot_m.distance(point_m) >= spacing_m)
                && !world.plants.around(point_m, spacing_m).any(crowds);
            spots_m.extend(is_free.then_some(point_m));
        }
        if size == 0.0 {
            ecotone_growth::plant_seedlings(world, spots_m.into_iter().map(|point_m| (species, point_m)));
        } else {
            let sized = spots_m.into_iter().map(|point_m| (point_m, height_m * random.between(0.85, 1.1)));
            ecotone_growth::transplant(world, species, sized);
        }
        Ok(())
    }
}
