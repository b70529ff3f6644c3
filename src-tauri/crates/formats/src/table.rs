//! Delimited tables whose columns are found by name.

use ecotone_world::{Invalid, refuse};

use crate::error::damaged;
use crate::text;

pub const DELIMITERS: [u8; 5] = [b',', b';', b'\t', b'|', b' '];
/// How far down the header is looked for, below titles and notes.
pub const MAX_PREAMBLE_LINES: usize = 50;

/// The cells of the wanted columns in one line.
pub struct Row<const N: usize> {
    pub line: u64,
    pub cells: [String; N],
}

pub struct Table<const N: usize> {
    names: [&'static str; N],
    pub rows: Vec<Row<N>>,
    marks: DecimalMarks,
}

/// Whether some cell of a table shows a comma to be its decimal mark, or a point.
#[derive(Debug, Clone, Copy)]
pub struct DecimalMarks {
    comma: bool,
    point: bool,
    /// Whether any has a point, even one that may group thousands.
    has_points: bool,
}

impl DecimalMarks {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        cells.filter(|cell| text::number(cell).is_some()).fold(
            Self { comma: false, point: false, has_points: false },
            |marks, cell| Self {
                comma: marks.comma || cell.rfind(',') > cell.rfind('.') && !text::could_be_thousands(cell),
                point: marks.point || cell.rfind('.') > cell.rfind(',') && !has_thousands_point(cell),
                has_points: marks.has_points || cell.contains('.'),
            },
        )
    }

    /// The finite number in a cell.
    pub fn number(self, cell: &str, name: &str, line: u64) -> Result<f64, Invalid> {
        let value = match (text::could_be_thousands(cell), self.comma, self.point || self.has_points && !self.comma) {
            _ if self.comma && !self.point && has_thousands_point(cell) => text::number(&cell.replace('.', "")),
            (false, ..) | (true, true, false) => text::number(cell),
            (true, false, true) => text::number(&cell.replace(',', "")),
            (true, ..) => refuse!(
                "line {line}: {name} is {cell}, and its comma may mark decimals or thousands: write it with a decimal point and no grouping"
            ),
        };
        match value.filter(|value| value.is_finite()) {
            Some(value) => Ok(value),
            None => refuse!("line {line}: {name} is {}: write a number there", text::quoted(cell)),
        }
    }
}

impl<const N: usize> Table<N> {
    /// Each wanted column is a list of the names that it may have, the proper one first. Case and punctuation are free.
    pub fn parse(bytes: &[u8], wanted: [&[&'static str]; N]) -> Result<Self, Invalid> {
        let text = text::decode(bytes);
        let names = wanted.map(|names| names[0]);
        let Some((skipped, delimiter, columns)) = find_header(&text, &wanted) else {
            refuse!("it has no header with the columns {}: save it as CSV with that line first", names.join(","));
        };
        let body = text.splitn(skipped + 2, '\n').nth(skipped + 1).unwrap_or("");
        let header_cells = reader(text.lines().nth(skipped).unwrap_or(""), delimiter)
            .records()
            .flatten()
            .map(|record| record.len())
            .sum();
        let mut rows = Vec::new();
        for record in reader(body, delimiter).records() {
            let record = record.map_err(damaged)?;
            let line = record.position().map_or(0, csv::Position::line) + skipped as u64 + 1;
            let cells: [String; N] =
                std::array::from_fn(|i| without_unit(record.get(columns[i]).unwrap_or(""), names[i]).to_owned());
            let is_note = record.get(0).is_some_and(|first| first.starts_with('#'));
            let repeats_header = cells.iter().zip(&wanted).all(|(cell, names)| is_named(cell, names));
            if is_note || repeats_header || cells.iter().all(String::is_empty) {
                continue;
            }
            if record.iter().skip(header_cells).any(|cell| !cell.trim().is_empty()) {
                refuse!(
                    "line {line} has more cells than the header: quote the cells that hold a {:?}",
                    char::from(delimiter)
                );
            }
            rows.push(Row { line, cells });
        }
        let marks = DecimalMarks::of(rows.iter().flat_map(|row| &row.cells).map(String::as_str));
        Ok(Self { names, rows, marks })
    }

    pub fn has_columns(bytes: &[u8], wanted: [&[&'static str]; N]) -> bool {
        find_header(&text::decode(bytes), &wanted).is_some()
    }

    /// The finite number in a cell.
    pub fn number(&self, row: &Row<N>, column: usize) -> Result<f64, Invalid> {
        self.marks.number(&row.cells[column], self.names[column], row.line)
    }
}

fn has_thousands_point(cell: &str) -> bool {
    !cell.contains(',') && text::could_be_thousands(&cell.replace('.', ","))
}

pub fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes())
}

/// The header's line, its delimiter, and the place of each wanted column.
fn find_header<const N: usize>(text: &str, wanted: &[&[&str]; N]) -> Option<(usize, u8, [usize; N])> {
    text.lines().take(MAX_PREAMBLE_LINES).enumerate().find_map(|(index, line)| {
        DELIMITERS.into_iter().find_map(|delimiter| {
            let header = reader(line, delimiter).records().next()?.ok()?;
            // The proper name wins over a looser one, wherever they stand.
            let place =
                |names: &&[&str]| names.iter().find_map(|name| header.iter().position(|cell| is_named(cell, &[name])));
            let columns: Option<Vec<usize>> = wanted.iter().map(place).collect();
            Some((index, delimiter, columns?.try_into().ok()?))
        })
    })
}

/// Drops the unit that a column's name ends in, as from `10 m` under `x_m`. A line of units is left empty.
fn without_unit<'a>(cell: &'a str, name: &str) -> &'a str {
    let is_unit = |rest: &str| name.rsplit_once('_').is_some_and(|(_, unit)| normalised(rest) == unit);
    let number = cell.trim_end_matches(|c: char| !c.is_ascii_digit());
    if is_unit(&cell[number.len()..]) { number } else { cell }.trim()
}

fn is_named(cell: &str, names: &[&str]) -> bool {
    names.iter().any(|name| normalised(cell) == normalised(name))
}

/// Text without case, spaces or punctuation.
pub fn normalised(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
