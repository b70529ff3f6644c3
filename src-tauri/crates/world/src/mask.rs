//! The rasters that an artist paints, and what they allow.

use std::sync::Arc;

use glam::Vec2;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::noise::fractal;
use crate::{FieldName, Purpose, Random, Raster, World};

/// The width of the plots that a density under 1 opens or closes: a small grove, wider than its crowns overhang.
const PLOT_M: f32 = 16.0;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Mask {
    Blocked,
    Road,
    SoilQuality,
    Density,
    SoilType,
    Crop,
    /// The share of the ground that is kept for a species, by its id.
    Share {
        species: String,
    },
}

impl Mask {
    pub const FIELDS: [Self; 6] =
        [Self::Blocked, Self::Road, Self::SoilQuality, Self::Density, Self::SoilType, Self::Crop];

    /// The field that holds it, or else the species whose share it is.
    fn storage(&self) -> Result<FieldName, &String> {
        match self {
            Self::Blocked => Ok(FieldName::Blocked),
            Self::Road => Ok(FieldName::Road),
            Self::SoilQuality => Ok(FieldName::SoilQuality),
            Self::Density => Ok(FieldName::Density),
            Self::SoilType => Ok(FieldName::SoilType),
            Self::Crop => Ok(FieldName::Crop),
            Self::Share { species } => Err(species),
        }
    }

    /// As a field's name.
    pub fn name(&self) -> String {
        self.storage().map_or_else(|species| format!("share:{species}"), |field| field.as_str().to_owned())
    }

    /// The value where nothing has been painted.
    pub fn default_value(&self) -> f32 {
        self.storage().map_or(0.0, FieldName::default_value)
    }
}

impl World {
    /// Every mask that the world can have, painted or not.
    pub fn masks(&self) -> impl Iterator<Item = Mask> {
        Mask::FIELDS.into_iter().chain(self.species.iter().map(|species| Mask::Share { species: species.id.clone() }))
    }

    pub fn mask(&self, mask: &Mask) -> Option<&Arc<Raster>> {
        mask.storage().map_or_else(|species| self.shares.get(species), |field| self.fields.get(&field))
    }

    /// Puts a raster in a mask's place, or clears it, and returns the one that was there.
    pub fn replace_mask(&mut self, mask: &Mask, raster: Option<Arc<Raster>>) -> Option<Arc<Raster>> {
        match (mask.storage(), raster) {
            (Ok(field), Some(raster)) => self.fields.insert(field, raster),
            (Ok(field), None) => self.fields.remove(&field),
            (Err(species), Some(raster)) => self.shares.insert(species.clone(), raster),
            (Err(species), None) => self.shares.remove(species),
        }
    }

    /// Whether the soil is painted as blocked, or lies under water or an obstacle.
    #[inline]
    pub fn is_blocked(&self, point_m: Vec2) -> bool {
        self.is_blocked_by_artist(point_m) || self.is_water(point_m)
    }

    /// Whether the artist has blocked it, with paint or an obstacle.
    pub fn is_blocked_by_artist(&self, point_m: Vec2) -> bool {
        /// Keeps a trunk from growing into a wall.
        const WALL_MARGIN_M: f32 = 0.5;
        self.field(FieldName::Blocked).at(point_m) >= 0.5
            || self.obstacles.iter().any(|obstacle| obstacle.covers(point_m, WALL_MARGIN_M))
    }

    /// Whether crops and the painted density leave this spot to plants. The same spots stay closed from year to year.
    pub fn masks_allow_plant(&self, point_m: Vec2) -> bool {
        let (density, seed) = (self.field(FieldName::Density).at(point_m), self.settings.seed);
        let draw = || {
            let warp = Vec2::new(fractal(seed, point_m / PLOT_M, 1), fractal(!seed, point_m / PLOT_M, 1));
            let plot = (point_m / PLOT_M + warp).floor().as_ivec2();
            Random::new(seed, plot.x as u64, plot.y as u32, Purpose::Plot).unit()
        };
        (density >= 1.0 || (density > 0.0 && draw() < density)) && !self.is_crop(point_m)
    }

    /// The share of the ground at a point that is not kept for other species.
    pub fn share_left_to(&self, species_id: &str, point_m: Vec2) -> f32 {
        let (mut reserved, mut others) = (0.0, 0.0);
        for (id, share) in &self.shares {
            *if id == species_id { &mut reserved } else { &mut others } += share.nearest(point_m);
        }
        // Imported masks may add up to more than the whole.
        1.0 - others / f32::max(1.0, reserved + others)
    }
}
