//! Fields on request, for the viewer and for export.

mod catalogue;
mod statistics;
mod viewer;

use std::sync::{Arc, Weak};

use ecotone_site::Site;
use ecotone_site::cycle::{StepWeather, WaterVariable, WaterYear};
use ecotone_site::sun::{Period, Sunshine};
pub use ecotone_world::FieldGroup as Group;
use ecotone_world::habitat::grass_lushness;
use ecotone_world::shade::Shade;
use ecotone_world::{
    Ecoclimate, Environment, FieldName, Raster, WaterCycle, World, calendar, in_range, limits, refuse,
};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

pub use self::catalogue::FieldInfo;
use self::catalogue::Origin;
pub use self::statistics::Statistics;
pub use self::viewer::{FieldView, Viewer};
use crate::{Error, canopy, schedule};

/// The height of the best grass (Kapp et al. 2020).
pub(crate) const MAX_GRASS_M: f32 = 0.6;

/// Months and days count from 1. A year is a mean, but for precipitation and yield, which are totals.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, TS)]
#[serde(tag = "span", content = "number", rename_all = "snake_case")]
pub enum When {
    Year,
    Month(usize),
    Day(usize),
}

/// A field's mean over the terrain through the year, with the precipitation: by month, or by day.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Curve {
    pub values: Vec<f32>,
    pub precipitation_mm: Vec<f32>,
}

/// Works fields out. It remembers the last world's water cycle and sun, so that other months come at once.
#[derive(Default)]
pub struct Fields {
    site: Site,
    /// The last world whose ecoclimate had fallen behind its settings, and that world brought up to date.
    resampled: Option<(Weak<World>, Arc<World>)>,
    record: Option<(Weak<World>, WaterYear)>,
    /// On the site's grid, with its latitude.
    sunshine: Option<(Arc<ecotone_site::TerrainAnalysis>, Sunshine)>,
}

impl Fields {
    /// As it is exported: on the terrain's grid, unless it has a finer one of its own.
    pub fn exact(&mut self, world: &Arc<World>, name: &str, when: When) -> Result<Arc<Raster>, Error> {
        let (field, ground) = (FieldInfo::named(world, name)?, world.terrain.elevation_m());
        if !field.is_seasonal && when != When::Year {
            refuse!("{name} is the same all year: leave the month and the day out");
        }
        limits::check_memory("the field", 12 * ground.grid.cells() as u64, "make the terrain smaller")?;
        if let Origin::SunHours | Origin::Radiation = field.origin {
            let period = when.month()?.map_or(Period::Year, Period::Month);
            let Sunshine { hours, radiation_mj_per_m2 } =
                self.site.sunshine(ground, world.climate.latitude_deg, &[period])?;
            return Ok(Arc::new(
                if field.origin == Origin::SunHours { hours } else { radiation_mj_per_m2 }.swap_remove(0),
            ));
        }
        let raster = self.quick(world, name, when)?;
        let is_coarse = matches!(
            field.origin,
            Origin::Cycle(_) | Origin::Estimated(_) | Origin::Grass | Origin::Litter | Origin::Vapour
        ) && raster.grid.cells() < ground.grid.cells();
        Ok(if is_coarse {
            Arc::new(Raster::from_fn(ground.grid, |point_m| raster.sample(point_m) + 0.0 * ground.nearest(point_m)))
        } else {
            raster
        })
    }

    /// On the grid on which it is modelled. A field that is the same all year takes any time.
    pub fn quick(&mut self, world: &Arc<World>, name: &str, when: When) -> Result<Arc<Raster>, Error> {
        let (field, month) = (FieldInfo::named(world, name)?, when.month()?);
        let world = &self.up_to_date(world, &field)?;
        let (climate, ground) = (world.climate_now(), world.terrain.elevation_m());
        let level = |value: f32| Arc::new(ground.map(|elevation_m| value + 0.0 * elevation_m));
        let by_cell = |months: &dyn Fn(usize) -> Raster, join: fn(f32, f32) -> f32| {
            let joined = |all: Raster, next: Raster| Raster {
                values: all.values.iter().zip(next.values).map(|(&a, b)| join(a, b)).collect(),
                ..all
            };
            (1..12).map(months).fold(months(0), joined)
        };
        let of_months = |months: &dyn Fn(usize) -> Raster| {
            month.map_or_else(|| by_cell(months, |a, b| a + b).map(|sum| sum / 12.0), months)
        };
        let ecoclimate = world.weather.ecoclimate.as_deref();
        let weather = match when {
            When::Day(day) if world.settings.site.water_cycle == WaterCycle::Daily => {
                Some(StepWeather::days(&climate, world.settings.seed, world.year)[day - 1])
            }
            _ => month.map(|month| StepWeather::months(&climate)[month]),
        };
        Ok(Arc::new(match field.origin {
            Origin::Elevation => ground.clone(),
            Origin::Slope => Raster::from_fn(ground.grid, |point_m| {
                world.terrain.normal(point_m, 0.0).z.min(1.0).acos().to_degrees() + 0.0 * ground.nearest(point_m)
            }),
            Origin::Temperature => {
                let graph_c = weather.map_or(climate.mean_temperature_c(), |day| day.temperature_c);
                let warming_c = ecoclimate.map(|maps| of_months(&|month| maps.warming_c[month].clone()));
                Raster::from_fn(ground.grid, |point_m| {
                    graph_c
                        + climate.lapse_c(ground.nearest(point_m))
                        + warming_c.as_ref().map_or(0.0, |map| map.sample(point_m))
                })
            }
            Origin::Precipitation => {
                let graph_mm = weather.map_or(climate.yearly_precipitation_mm(), |day| day.precipitation_mm);
                let Some(Ecoclimate { rain_shares, .. }) = ecoclimate else { return Ok(level(graph_mm)) };
                let rain_mm = match month {
                    Some(month) => rain_shares[month].map(|share| share * graph_mm),
                    None => by_cell(
                        &|month| rain_shares[month].map(|share| share * climate.precipitation_mm[month]),
                        |a, b| a + b,
                    ),
                };
                Raster::from_fn(ground.grid, |point_m| rain_mm.sample(point_m) + 0.0 * ground.nearest(point_m))
            }
            Origin::Vapour => ecotone_weather::vapour::map(world),
            Origin::CanopyHeight => canopy::height_m(world)?,
            Origin::Litter => Shade::of(&world.plants).ground(world.terrain.size_m()).map(|light| 1.0 - light),
            Origin::Grass => {
                let (litter, sward) = (self.quick(world, "litter", when)?, self.quick(world, "sward", when)?);
                let is_bare = |point_m| world.is_water(point_m) || world.field(FieldName::Road).at(point_m) >= 0.5;
                let lushness = |point_m| grass_lushness(sward.sample(point_m)) * f32::from(!is_bare(point_m));
                Raster::from_fn(litter.grid, |point_m| {
                    MAX_GRASS_M * lushness(point_m) * (1.0 - litter.nearest(point_m))
                })
            }
            Origin::SunHours | Origin::Radiation => {
                let months = self.sun_months(world, &field.origin)?;
                of_months(&|month| months[month].clone())
            }
            Origin::Cycle(variable) => match (when, self.record(world)?) {
                (When::Day(day), record) => record.day(variable, day - 1),
                (When::Year, record) if variable == WaterVariable::CoverBiomassGPerM2 => {
                    by_cell(&|month| record.month(variable, month).clone(), f32::max)
                }
                (_, record) => of_months(&|month| record.month(variable, month).clone()),
            },
            Origin::Estimated(name) => {
                let mut estimated = World::clone(world);
                estimated.settings.environment = Environment::Site;
                self.site.refresh(&mut estimated)?;
                return Ok(Arc::clone(&estimated.fields[&name]));
            }
            Origin::Held(held) => {
                // A populated forest has only the light that its crowns' sizes give.
                let fallback = world.fields.get(&FieldName::CanopyLight).filter(|_| held == FieldName::GroundLight);
                return match (world.fields.get(&held).or(fallback), schedule::writer_of(held)) {
                    (Some(raster), _) => Ok(Arc::clone(raster)),
                    (None, Some(writer)) if field.needs_growth && !writer.is_on(world) => refuse!(
                        "{name} is worked out as the plants grow, if {}: set that, and grow a year",
                        writer.condition()
                    ),
                    (None, _) if field.needs_growth => refuse!("{name} is worked out as the plants grow: grow a year"),
                    (None, _) => Ok(level(held.default_value())),
                };
            }
            Origin::Painted(mask) => {
                return Ok(world.mask(&mask).map_or_else(|| level(mask.default_value()), Arc::clone));
            }
        }))
    }

    /// None for a field that is the same all year.
    pub fn curve(&mut self, world: &Arc<World>, name: &str) -> Result<Option<Curve>, Error> {
        let (field, climate) = (FieldInfo::named(world, name)?, world.climate_now());
        let world = &self.up_to_date(world, &field)?;
        let values = match field.origin {
            Origin::Cycle(variable) => {
                let record = self.record(world)?;
                let precipitation_mm = record.steps.iter().map(|step| step.precipitation_mm).collect();
                return Ok(Some(Curve { values: record.curve(variable).to_vec(), precipitation_mm }));
            }
            Origin::SunHours | Origin::Radiation => {
                self.sun_months(world, &field.origin)?.iter().map(Raster::mean).collect()
            }
            Origin::Temperature => {
                let lapse_c = climate.lapse_c(world.terrain.elevation_m().mean());
                climate.temperature_c.map(|month_c| month_c + lapse_c).into()
            }
            Origin::Precipitation => {
                let share =
                    |month: usize| world.weather.ecoclimate.as_ref().map_or(1.0, |maps| maps.rain_shares[month].mean());
                (0..12).map(|month| share(month) * climate.precipitation_mm[month]).collect()
            }
            _ => return Ok(None),
        };
        Ok(Some(Curve { values, precipitation_mm: climate.precipitation_mm.into() }))
    }

    fn up_to_date(&mut self, world: &Arc<World>, field: &FieldInfo) -> Result<Arc<World>, Error> {
        if world.weather.ecoclimate.is_none()
            || !matches!(field.origin, Origin::Temperature | Origin::Precipitation | Origin::Cycle(_))
        {
            return Ok(Arc::clone(world));
        }
        if let Some((_, fresh)) = self.resampled.as_ref().filter(|(source, _)| source.as_ptr() == Arc::as_ptr(world)) {
            return Ok(Arc::clone(fresh));
        }
        let mut fresh = World::clone(world);
        crate::weather::refresh(&mut fresh)?;
        Ok(Arc::clone(&self.resampled.insert((Arc::downgrade(world), Arc::new(fresh))).1))
    }

    fn record(&mut self, world: &Arc<World>) -> Result<&WaterYear, Error> {
        let known = self.record.take().filter(|(source, _)| source.as_ptr() == Arc::as_ptr(world));
        let record = known.map_or_else(|| self.site.record(world), |(_, record)| Ok(record))?;
        Ok(&self.record.insert((Arc::downgrade(world), record)).1)
    }

    fn sun_months(&mut self, world: &World, origin: &Origin) -> Result<&[Raster], Error> {
        let analysis = self.site.terrain_analysis(world)?;
        let known = self.sunshine.take().filter(|(source, _)| Arc::ptr_eq(source, &analysis));
        let light = || self.site.sunshine(&analysis.elevation_m, world.climate.latitude_deg, &Period::MONTHS);
        let sunshine = known.map_or_else(light, |(_, sunshine)| Ok(sunshine))?;
        let (_, sunshine) = self.sunshine.insert((analysis, sunshine));
        Ok(if *origin == Origin::SunHours { &sunshine.hours } else { &sunshine.radiation_mj_per_m2 })
    }
}

impl When {
    /// From 0.
    fn month(self) -> Result<Option<usize>, Error> {
        Ok(match self {
            Self::Year => None,
            Self::Month(month) => Some(in_range("the month", month, 1..=12)? - 1),
            Self::Day(day) => Some(calendar::month_of(in_range("the day", day, 1..=365)? - 1)),
        })
    }
}
