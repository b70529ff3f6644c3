//! A climate graph as a table of twelve months.

use std::path::Path;

use ecotone_world::{Invalid, refuse};

use crate::FormatError;
use crate::error::parse_file;
use crate::table::Table;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct ClimateTable {
    pub temperature_c: [f32; 12],
    pub precipitation_mm: [f32; 12],
}

/// Reads the columns `temperature_c,precipitation_mm`, with one line for each month from January.
pub fn read_climate(path: &Path) -> Result<ClimateTable, FormatError> {
    parse_file(path, parse)
}

fn parse(bytes: &[u8]) -> Result<ClimateTable, Invalid> {
    let table = Table::parse(
        bytes,
        [&["temperature_c", "temp_c"], &["precipitation_mm", "precip_mm", "rain_mm", "rainfall_mm"]],
    )?;
    if table.rows.len() != 12 {
        refuse!("it has {} lines of values: give twelve, from January to December", table.rows.len());
    }
    let mut climate = ClimateTable::default();
    for (month, row) in table.rows.iter().enumerate() {
        climate.temperature_c[month] = table.number(row, 0)? as f32;
        climate.precipitation_mm[month] = table.number(row, 1)? as f32;
    }
    Ok(climate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pasted_table_needs_twelve_months() {
        let table =
            |months: usize| format!("Month\tTemperature (°C)\tRain (mm)\n{}", "Jan\t\u{2212}1,5\t60\n".repeat(months));
        assert_eq!(
            parse(table(12).as_bytes()),
            Ok(ClimateTable { temperature_c: [-1.5; 12], precipitation_mm: [60.0; 12] })
        );
        assert!(parse(table(11).as_bytes()).unwrap_err().0.contains("11 lines"));
    }
}
