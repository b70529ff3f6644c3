//! A climate graph from a table of twelve months, or from a weather station's record.

mod dates;
mod epw;
mod labels;
mod series;
mod sheet;
mod station;
mod tables;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;
use std::path::Path;

use ecotone_world::{Invalid, refuse};

pub use self::station::{ClimateTable, Station};
use crate::read::{file_name, parse_file};
use crate::table::normalised;
use crate::{FormatError, archive, text};

/// Wider than any month on Earth, so that only a wrong unit or column falls outside.
const PLAUSIBLE_MEAN_C: RangeInclusive<f32> = -80.0..=60.0;
const PLAUSIBLE_MONTH_MM: RangeInclusive<f32> = 0.0..=12_000.0;

/// Reads a file that has one station.
pub fn read_climate(path: &Path) -> Result<ClimateTable, FormatError> {
    parse_file(path, |bytes| choose_station(parse_stations(&file_name(path), bytes)?, None)?.climate)
}

pub fn read_stations(path: &Path) -> Result<Vec<Station>, FormatError> {
    parse_file(path, |bytes| parse_stations(&file_name(path), bytes))
}

/// There is at least one. Pasted text needs no name.
pub fn parse_stations(name: &str, bytes: &[u8]) -> Result<Vec<Station>, Invalid> {
    let _span = tracing::debug_span!("parse climate").entered();
    let is_data = |name: &str| {
        [".txt", ".csv", ".tsv", ".epw"].iter().any(|ending| name.ends_with(ending)) && !name.starts_with("metadaten")
    };
    let (_, bytes) = archive::unpacked(name, bytes, is_data)?;
    let text = text::decode(&bytes);
    let mut stations =
        if text.trim_start_matches(['"', ' ', '\n']).starts_with("LOCATION") && text.contains("DATA PERIODS") {
            vec![epw::parse(&text)?]
        } else {
            tables::parse(&text)?
        };
    for station in &mut stations {
        station.climate = station.climate.clone().and_then(checked);
        station.latitude_deg.take_if(|latitude_deg| !(-90.0..=90.0).contains(latitude_deg));
    }
    Ok(stations)
}

/// The station with an id or a name, or with a part of a name that no other has. With one station, none need be named.
pub fn choose_station(mut stations: Vec<Station>, wanted: Option<&str>) -> Result<Station, Invalid> {
    const MAX_LISTED: usize = 12;
    if let Some(wanted) = wanted {
        let loose = normalised(wanted);
        let is_exact = |station: &Station| {
            station.label() == wanted
                || [&station.id, &station.name]
                    .iter()
                    .any(|text| normalised(text).trim_start_matches('0') == loose.trim_start_matches('0'))
        };
        let has_exact = stations.iter().any(is_exact);
        stations
            .retain(|station| if has_exact { is_exact(station) } else { normalised(&station.name).contains(&loose) });
    }
    match stations.len() {
        0 => refuse!(
            "it has no station {}: give an id or a name, or none to have them listed",
            text::quoted(wanted.unwrap_or_default())
        ),
        1 => Ok(stations.remove(0)),
        count => {
            let labels: Vec<String> = stations.iter().take(MAX_LISTED).map(Station::label).collect();
            let (matching, more) = (
                if wanted.is_some() { " of that name" } else { "" },
                if count > MAX_LISTED { ", and more" } else { "" },
            );
            refuse!(
                "it has {count} stations{matching}: choose one by its id or name with --station, from {}{more}",
                labels.join(", ")
            )
        }
    }
}

fn checked(climate: ClimateTable) -> Result<ClimateTable, Invalid> {
    for (month, (mean_c, total_mm)) in
        dates::NAMES.iter().zip(climate.temperature_c.into_iter().zip(climate.precipitation_mm))
    {
        if !PLAUSIBLE_MEAN_C.contains(&mean_c) {
            refuse!(
                "{month} comes to {mean_c:.0} °C, which no place has: if it is Fahrenheit, write °F in the temperature's label"
            );
        }
        if !PLAUSIBLE_MONTH_MM.contains(&total_mm) {
            refuse!("{month} comes to {total_mm:.0} mm, which no place has: check the precipitation and its unit");
        }
    }
    Ok(climate)
}
