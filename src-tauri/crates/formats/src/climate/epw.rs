//! EnergyPlus weather files: eight lines of header, and then a line for each hour of a typical year.

use ecotone_world::{Invalid, refuse};

use super::dates::Date;
use super::series::{Reading, summarise};
use super::sheet::Sheet;
use super::station::Station;
use crate::text;

/// The column in the first line.
const LATITUDE: usize = 6;
/// A column of the hourly lines, and the value at or above which its reading is missing.
const DRY_BULB: (usize, f64) = (6, 99.9);
const RAIN_DEPTH: (usize, f64) = (33, 999.0);

pub fn parse(text: &str) -> Result<Station, Invalid> {
    let delimiter = text.bytes().find(|byte| b",;\t".contains(byte)).unwrap_or(b',');
    let sheet = Sheet::new(text, delimiter, usize::MAX);
    let number = |row: &[String], column: usize| {
        row.get(column).and_then(|cell| text::number(cell)).filter(|value| value.is_finite())
    };
    let mut readings = Vec::new();
    for (line, row) in sheet.rows.iter().filter(|(_, row)| number(row, 0).is_some()) {
        let (Some(month @ 1.0..=12.0), Some(day @ 1.0..=31.0)) = (number(row, 1), number(row, 2)) else {
            refuse!("line {line} has no month and day: download the file again");
        };
        let [temperature_c, precipitation_mm] =
            [DRY_BULB, RAIN_DEPTH].map(|(column, missing)| number(row, column).filter(|&value| value < missing));
        readings.push(Reading {
            date: Date { year: 0, month: month as usize - 1, day: day as u32 },
            temperature_c,
            precipitation_mm,
        });
    }
    let location = sheet.rows.first().map_or(&[][..], |(_, row)| row);
    let climate = summarise(&readings).and_then(|climate| {
        if climate.precipitation_mm == [0.0; 12] {
            refuse!("it lacks the precipitation, which is 0 in every hour: give a file that has it");
        }
        Ok(climate)
    });
    Ok(Station {
        id: String::new(),
        name: location.get(1).cloned().unwrap_or_default(),
        latitude_deg: number(location, LATITUDE).map(|degrees| degrees as f32),
        climate,
        warnings: Vec::new(),
    })
}
