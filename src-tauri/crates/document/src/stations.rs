//! Climates from files and from pasted text.

use std::path::{Path, PathBuf};

use ecotone_formats::{FormatError, Station, choose_station, parse_stations, read_stations};
use ecotone_world::setting::Monthly;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Error, Setting, Warnings};

#[derive(Debug, Clone, PartialEq, Deserialize, TS)]
#[serde(tag = "type", content = "value", rename_all = "snake_case")]
pub enum ClimateSource {
    File(PathBuf),
    Text(String),
}

/// A station as the window offers it.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct StationInfo {
    pub label: String,
    pub latitude_deg: Option<f32>,
    /// Its temperatures and precipitations, or else what its record lacks.
    pub months: Option<[[f32; 12]; 2]>,
    pub fault: Option<String>,
    pub warnings: Warnings,
}

impl ClimateSource {
    pub fn stations(&self) -> Result<Vec<StationInfo>, Error> {
        let stations = match self {
            Self::File(path) => read_stations(path)?,
            Self::Text(text) => parse_stations("", text.as_bytes())?,
        };
        let info = |station: Station| StationInfo {
            label: station.label(),
            latitude_deg: station.latitude_deg,
            months: station.climate.as_ref().ok().map(|table| [table.temperature_c, table.precipitation_mm]),
            fault: station.climate.err().map(|fault| fault.0),
            warnings: station.warnings,
        };
        Ok(stations.into_iter().map(info).collect())
    }
}

/// A file's climate as settings, with the station's latitude if the file has it.
pub fn climate_settings(path: &Path, station: Option<&str>) -> Result<(Vec<Setting>, Option<f32>, Warnings), Error> {
    let in_file = |cause| FormatError::reading(path, cause);
    let Station { climate, latitude_deg, warnings, .. } =
        choose_station(read_stations(path)?, station).map_err(in_file)?;
    let table = climate.map_err(in_file)?;
    let settings = vec![
        Setting::TemperatureC(Monthly::Months(table.temperature_c)),
        Setting::PrecipitationMm(Monthly::Months(table.precipitation_mm)),
    ];
    Ok((settings, latitude_deg, warnings))
}
