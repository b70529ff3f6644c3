//! The fields that the studio has draped on the terrain.

use std::sync::{Arc, Mutex, PoisonError};

use ecotone_world::{Raster, World};
use glam::Vec2;
use serde::Serialize;
use ts_rs::TS;

use super::{Curve, Fields, Statistics, When};
use crate::Error;

#[derive(Default)]
pub struct Viewer {
    fields: Mutex<Fields>,
    /// Apart, so that reading a value never waits for a field.
    shown: Mutex<Vec<Arc<Raster>>>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct FieldView {
    pub name: String,
    /// None if no cell has data.
    pub statistics: Option<Statistics>,
    pub curve: Option<Curve>,
    pub cell_m: f32,
}

impl Viewer {
    pub fn show(&self, world: &Arc<World>, names: Vec<String>, when: When) -> Result<Vec<FieldView>, Error> {
        let mut fields = self.fields.lock().unwrap_or_else(PoisonError::into_inner);
        if names.is_empty() {
            // A year of the water cycle can take hundreds of megabytes.
            *fields = Fields::default();
        }
        let view = |name: String| {
            let (raster, curve) = (fields.quick(world, &name, when)?, fields.curve(world, &name)?);
            Ok((
                FieldView {
                    name,
                    statistics: Statistics::of(&raster),
                    curve,
                    cell_m: raster.grid.cell_m.max_element(),
                },
                raster,
            ))
        };
        let (views, rasters) = names.into_iter().map(view).collect::<Result<_, Error>>()?;
        *self.shown.lock().unwrap_or_else(PoisonError::into_inner) = rasters;
        Ok(views)
    }

    pub fn shown(&self) -> Vec<Arc<Raster>> {
        self.shown.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Each shown field's value at a point.
    pub fn probe(&self, point_m: Vec2) -> Vec<Option<f32>> {
        let value = |raster: &Arc<Raster>| {
            Some(raster.nearest(point_m)).filter(|value| !value.is_nan() && raster.grid.contains(point_m))
        };
        self.shown().iter().map(value).collect()
    }
}
