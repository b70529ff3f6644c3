//! Slopes that face the sun, and slopes that turn from it.

use ecotone_document::Error;
use ecotone_world::Region;
use glam::Vec2;

use super::chart::{Chart, Style};
use super::reading::{Outcome, Reading, Source};
use super::stands::{self, BUFFER_M};
use super::trial::Trial;

const SOURCE: Source =
    Source::own_range("Our own ranges: the sunny side leads where it is cold, and the shady side where it is dry");
const YEARS: u32 = 60;
const CENSUS_YEARS: u32 = 3;
/// From the ridge's crest to either foot.
const FLANK_M: f32 = 80.0;
/// About 29°.
const SLOPE: f32 = 0.55;
const SPACING_M: f32 = 3.0;

#[derive(Clone, Copy)]
struct Place {
    latitude_deg: f32,
    temperature_c: f32,
    rain_mm: f32,
}

const COLD: Place = Place { latitude_deg: 47.0, temperature_c: 1.0, rain_mm: 800.0 };
const DRY: Place = Place { temperature_c: 10.0, rain_mm: 420.0, ..COLD };
/// The control, where both sides get the same sun.
const COLD_AT_THE_EQUATOR: Place = Place { latitude_deg: 0.0, ..COLD };

/// Pines are planted on both sides of a ridge that runs from west to east.
pub fn aspect(trial: Trial) -> Result<Outcome, Error> {
    let size_m = Vec2::new(trial.full_or_quick(100.0, 50.0), 2.0 * FLANK_M);
    let flanks = [0.0, FLANK_M].map(|south_m| Region {
        origin_m: Vec2::new(0.0, south_m) + BUFFER_M,
        size_m: Vec2::new(size_m.x, FLANK_M) - 2.0 * BUFFER_M,
    });
    let (mut readings, mut charts) = (Vec::new(), Vec::new());
    for (quantity, title, place, range) in [
        ("south-over-north-cold", "Cold, at 47° north", COLD, [1.2, 20.0]),
        ("south-over-north-dry", "Warm and dry, at 47° north", DRY, [0.0, 0.83]),
        ("south-over-north-at-the-equator", "Cold, at the equator", COLD_AT_THE_EQUATOR, [0.83, 1.2]),
    ] {
        let mut world = trial.open_terrain(&["scots-pine"], size_m, |point_m| -SLOPE * (point_m.y - FLANK_M).abs())?;
        world.climate.latitude_deg = place.latitude_deg;
        world.climate.set_mean_temperature_c(place.temperature_c)?;
        world.climate.set_yearly_precipitation_mm(place.rain_mm)?;
        stands::plant_evenly(&mut world, SPACING_M);
        let mut censuses = Vec::new();
        stands::grow(&mut world, YEARS, CENSUS_YEARS, |world| {
            censuses.push((f64::from(world.year), flanks.map(|flank| stands::living_wood_m3_per_ha(world, flank))));
        })?;
        let mut chart = Chart::new(title, "year", "living wood (m³/ha)");
        for (flank, label) in ["facing south", "facing north"].into_iter().enumerate() {
            chart.add(label, Style::Line, censuses.iter().map(|(year, wood)| (*year, wood[flank])));
        }
        charts.push(chart);
        let south_over_north = censuses.last().map_or(f64::NAN, |(_, [south, north])| south / north);
        readings.push(Reading::new(quantity, south_over_north, range, SOURCE));
    }
    Ok(Outcome { readings, charts })
}
