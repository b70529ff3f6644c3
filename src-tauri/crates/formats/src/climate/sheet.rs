//! Text as rows of cells, and the values in those.

use ecotone_world::{Invalid, refuse};

use super::labels::{Quantity, Unit};
use crate::table::{DecimalMarks, normalised, reader};
use crate::text;

/// What stands for a trace of rain in NOAA's normals.
const TRACE: f64 = -7_777.0;

/// Each row with its line. Cells are trimmed, and notes and empty rows left out.
pub struct Sheet {
    pub rows: Vec<(u64, Vec<String>)>,
}

impl Sheet {
    pub fn new(text: &str, delimiter: u8, max_rows: usize) -> Self {
        let rows: Vec<(u64, Vec<String>)> = if delimiter == b' ' {
            (1..).zip(text.lines().map(spaced_cells)).take(max_rows).collect()
        } else {
            let cells = |record: csv::StringRecord| {
                (
                    record.position().map_or(0, csv::Position::line),
                    record.iter().map(|cell| cell.trim().trim_matches('"').to_owned()).collect(),
                )
            };
            reader(text, delimiter).into_records().flatten().map(cells).take(max_rows).collect()
        };
        let is_kept =
            |(_, row): &(u64, Vec<String>)| row.iter().any(|cell| !cell.is_empty()) && !row[0].starts_with('#');
        Self { rows: rows.into_iter().filter(is_kept).collect() }
    }
}

/// Words, but a unit stays with what it follows, and a row's label of several words is one cell.
fn spaced_cells(line: &str) -> Vec<String> {
    let is_value = |word: &str| text::number(word).is_some();
    let has_values = line.split_whitespace().filter(|word| is_value(word)).count() >= 12;
    let (mut cells, mut in_label): (Vec<String>, _) = (Vec::new(), has_values);
    for word in line.split_whitespace() {
        in_label &= !is_value(word);
        match cells.last_mut() {
            Some(last) if in_label || word.starts_with(['(', '[', '°']) || word == "mm" => {
                *last += &format!(" {word}")
            }
            _ => cells.push(word.to_owned()),
        }
    }
    cells
}

/// The number in a cell such as `−1,5 °C (29.3)`, and what follows it.
pub fn split_number(cell: &str) -> (&str, &str) {
    let first = cell.split('(').next().unwrap_or(cell);
    let number = first.trim_end_matches(|c: char| !c.is_ascii_digit());
    let has_minus = !number.is_empty() && first[number.len()..].starts_with('-');
    first.split_at(number.len() + usize::from(has_minus))
}

/// A number as the file has it, and its unit if the cell names one.
pub type Value = (f64, Option<Unit>);

/// None if it is missing.
pub fn value(cell: &str, quantity: Quantity, marks: DecimalMarks, line: u64) -> Result<Option<Value>, Invalid> {
    let is_rain = quantity == Quantity::Precipitation;
    let name = if is_rain { "the precipitation" } else { "the temperature" };
    let (number, rest) = split_number(cell);
    // A spreadsheet's errors begin so.
    if cell.starts_with('#') {
        return Ok(None);
    } else if number.is_empty() {
        return match normalised(cell).as_str() {
            "t" | "tr" | "trace" if is_rain => Ok(Some((0.0, None))),
            "" | "nan" | "na" | "null" | "none" | "m" | "missing" => Ok(None),
            _ => refuse!("line {line}: {name} is {}: write a number there", text::quoted(cell)),
        };
    }
    Ok(match marks.number(number, name, line)? {
        TRACE if is_rain => Some((0.0, None)),
        // The marks that weather services write for a missing reading.
        value if value <= -999.0 || [999.9, 9_999.0, 9_999.9].contains(&value) => None,
        -99.0 | -99.9 | 99.99 => None,
        value => Some((value, Unit::named(rest, quantity))),
    })
}
