//! What is shown over a scene that is no part of it: false colours on the plants, and fields draped on everything.

use std::sync::Arc;

use ecotone_meshing::colour::linear;
use ecotone_world::{Colour, Plant, Raster};
use glam::Vec3;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Overlay {
    pub tint: Option<Tint>,
    /// The second lies over the first.
    pub drapes: [Option<Drape>; 2],
}

/// False colours for the leaves.
#[derive(Debug, Clone, PartialEq)]
pub enum Tint {
    /// A colour for each of the world's species.
    Species(Vec<Colour>),
    /// Evenly spaced colours for a measure from 0 to 1.
    Ramp(Measure, [Colour; 5]),
}

/// What a ramp of false colours shows of each plant.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Measure {
    Age { max_years: f32 },
    Vigour,
}

/// A raster in false colours, laid over the ground and the plants from above.
#[derive(Debug, Clone)]
pub struct Drape {
    pub raster: Arc<Raster>,
    /// The values at the two ends of the ramp.
    pub range: [f32; 2],
    /// Evenly spaced colours, each with its opacity. There are at least two.
    pub ramp: Vec<(Colour, f32)>,
}

impl PartialEq for Drape {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.raster, &other.raster) && self.range == other.range && self.ramp == other.ramp
    }
}

impl Overlay {
    pub(crate) fn shows_weather(&self) -> bool {
        self.tint.is_none() && self.drapes.iter().all(Option::is_none)
    }

    pub(crate) fn measure(&self) -> Option<Measure> {
        match self.tint {
            Some(Tint::Ramp(measure, _)) => Some(measure),
            _ => None,
        }
    }
}

impl Measure {
    pub(crate) fn of(self, plant: &Plant) -> f32 {
        match self {
            Self::Age { max_years } => f32::from(plant.age_years) / max_years,
            Self::Vigour => plant.vigour,
        }
    }
}

/// The albedo that looks like a colour in daylight.
pub(crate) fn false_albedo(colour: Colour) -> Vec3 {
    0.5 * linear(colour)
}
