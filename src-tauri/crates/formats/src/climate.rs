//! A climate graph as a table of twelve months.

use std::path::Path;

use ecotone_world::{Invalid, refuse};

use crate::FormatError;
use crate::error::parse_file;
use crate::table::{Table, plain};

const TEMPERATURE: &[&str] = &["temperature_c", "temp_c"];

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct ClimateTable {
    pub temperature_c: [f32; 12],
    pub precipitation_mm: [f32; 12],
}

/// Reads the columns `temperature_c,precipitation_mm`, with one line for each month: from January, or as a column
/// `month` says.
pub fn read_climate(path: &Path) -> Result<ClimateTable, FormatError> {
    parse_file(path, parse)
}

fn parse(bytes: &[u8]) -> Result<ClimateTable, Invalid> {
    let table = Table::parse(bytes, [TEMPERATURE, &["precipitation_mm", "precip_mm", "rain_mm", "rainfall_mm"]])?;
    if table.rows.len() != 12 {
        refuse!("it has {} lines of values: give twelve, from January to December", table.rows.len());
    }
    let mut climate = ClimateTable::default();
    for (month, row) in months(bytes).unwrap_or((0..12).collect()).into_iter().zip(&table.rows) {
        climate.temperature_c[month] = table.number(row, 0)? as f32;
        climate.precipitation_mm[month] = table.number(row, 1)? as f32;
    }
    Ok(climate)
}

/// The month of each line, counted from 0, if a column `month` names all twelve by number or in English.
fn months(bytes: &[u8]) -> Option<Vec<usize>> {
    const NAMES: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    let month = |cell: &str| {
        cell.parse().map_or_else(
            |_| NAMES.iter().position(|name| plain(cell).starts_with(name)),
            |number: usize| number.checked_sub(1),
        )
    };
    let table = Table::parse(bytes, [&["month"], TEMPERATURE]).ok()?;
    let months: Vec<usize> = table.rows.iter().filter_map(|row| month(&row.cells[0])).collect();
    (months.len() == 12 && (0..12).all(|month| months.contains(&month))).then_some(months)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_year_from_july_is_put_in_order() {
        let lines: Vec<String> = (7..=12).chain(1..=6).map(|month| format!("{month},{month},0\n")).collect();
        let climate = parse(format!("month,temperature_c,precipitation_mm\n{}", lines.concat()).as_bytes()).unwrap();
        assert_eq!(climate.temperature_c, std::array::from_fn(|month| month as f32 + 1.0));
    }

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
