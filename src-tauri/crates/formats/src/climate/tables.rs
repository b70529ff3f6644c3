//! Delimited text, with its months down the rows or across them.

use std::collections::HashMap;

use ecotone_world::{Invalid, refuse};

use super::dates::{self, Date, Order};
use super::labels::{self, Quantity, Unit};
use super::series::{Reading, summarise};
use super::sheet::{self, Sheet, Value, split_number};
use super::station::Station;
use crate::table::{DELIMITERS, DecimalMarks, MAX_PREAMBLE_LINES, normalised};
use crate::text;

const DATES: &[&str] = &[
    "date",
    "time",
    "messdatum",
    "messdatumbeginn",
    "datum",
    "datetime",
    "timestamp",
    "month",
    "monat",
    "mois",
    "mes",
    "mese",
];
const IDS: &[&str] = &["station", "stationsid", "stationid", "locationid", "wmoid"];
const NAMES: &[&str] = &["name", "stationname", "stationsname", "city", "location"];
const LATITUDES: &[&str] = &["latitude", "lat"];

type Row = (u64, Vec<String>);

pub fn parse(text: &str) -> Result<Vec<Station>, Invalid> {
    // A table that is copied from Wikipedia breaks the line before each value in the other unit.
    let text = text.replace("\n(", " (");
    let mut lacking = None;
    for delimiter in DELIMITERS {
        let start = Sheet::new(&text, delimiter, MAX_PREAMBLE_LINES).rows;
        let all_rows = || Sheet::new(&text, delimiter, usize::MAX).rows;
        for (index, (_, header)) in start.iter().enumerate() {
            let columns = Columns::of(header.iter().map(String::as_str));
            if let Some(months) = month_columns(header) {
                return station_on_each_row(header, months, &all_rows()[index + 1..]);
            } else if columns.lacking().is_none() {
                return parse_rows(&all_rows(), index, &columns);
            } else if header.len() > 1 && start.get(index + 1).is_some_and(|(_, next)| next.len() > 1) && columns.any()
            {
                lacking = columns.lacking();
            }
        }
        if let Some(transposed) = transposed(&start)? {
            let columns = Columns::of(transposed[0].1.iter().map(String::as_str));
            match columns.lacking() {
                None => return parse_rows(&transposed, 0, &columns),
                Some(what) if columns.any() => lacking = Some(what),
                Some(_) => {}
            }
        }
    }
    let cause =
        lacking.map_or("has no header with a temperature and a precipitation".into(), |what| format!("lacks {what}"));
    refuse!(
        "it {cause}: give a station's file, or twelve months down or across, with the labels temperature_c,precipitation_mm"
    )
}

/// The best column for each of [`Self::QUANTITIES`].
struct Columns([Option<usize>; 4]);

impl Columns {
    const QUANTITIES: [Quantity; 4] = [Quantity::Mean, Quantity::High, Quantity::Low, Quantity::Precipitation];

    fn of<'a>(labels: impl Iterator<Item = &'a str>) -> Self {
        let known: Vec<_> =
            labels.map(labels::quantity).enumerate().filter_map(|(index, found)| Some((index, found?))).collect();
        let best = |wanted| {
            known
                .iter()
                .filter(|(_, (quantity, _))| *quantity == wanted)
                .min_by_key(|(_, (_, rank))| *rank)
                .map(|(index, _)| *index)
        };
        Self(Self::QUANTITIES.map(best))
    }

    fn any(&self) -> bool {
        self.0.iter().any(Option::is_some)
    }

    fn lacking(&self) -> Option<&'static str> {
        match self.0 {
            [Some(_), .., Some(_)] | [_, Some(_), Some(_), Some(_)] => None,
            [.., Some(_)] => Some("the mean temperature"),
            _ => Some("the precipitation"),
        }
    }
}

fn find(header: &[String], names: &[&str]) -> Option<usize> {
    names
        .iter()
        .find_map(|name| header.iter().position(|label| normalised(label.split('(').next().unwrap_or(label)) == *name))
}

fn cell(row: &[String], column: Option<usize>) -> &str {
    column.and_then(|column| row.get(column)).map_or("", String::as_str)
}

/// A table whose months run across, with them down. None if no row has a label and twelve values.
fn transposed(rows: &[Row]) -> Result<Option<Vec<Row>>, Invalid> {
    let is_label = |text: &String| labels::quantity(text).is_some();
    let labelled = |(line, row): &Row| Some((*line, row.iter().position(is_label).filter(|_| row.len() > 12)?));
    let Some((first, (line, label_at))) = rows.iter().find_map(|row| Some((&row.1, labelled(row)?))) else {
        return Ok(None);
    };
    let has_label = |row: &[String]| row.get(label_at).is_some_and(is_label);
    let named = |(_, row): &Row| {
        let months: Vec<(usize, usize)> = row
            .iter()
            .enumerate()
            .filter_map(|(at, text)| Some((at, dates::parse(text, Order::DayFirst)?.month)))
            .collect();
        // A header may lack the empty cell over the labels.
        (months.len() == 12 && !has_label(row)).then(|| {
            months.iter().map(|&(at, month)| (at + usize::from(months[0].0 == 0 && label_at == 0), month)).collect()
        })
    };
    let months: Vec<(usize, usize)> = match rows.iter().find_map(named) {
        Some(months) => months,
        None if label_at == 0 && first.iter().filter(|text| !text.is_empty()).count() <= 14 => {
            (1..=12).zip(0..).collect()
        }
        None if label_at > 0 => return Ok(None),
        None => refuse!("line {line} has more than twelve values: put a line with the months' names above it"),
    };
    let labelled = || rows.iter().filter(|(_, row)| has_label(row));
    let month_row = |month: String, at: usize| {
        (line, [month].into_iter().chain(labelled().map(|(_, row)| cell(row, Some(at)).to_owned())).collect())
    };
    Ok(Some(
        [month_row("month".into(), label_at)]
            .into_iter()
            .chain(months.iter().map(|&(at, month)| month_row((month + 1).to_string(), at)))
            .collect(),
    ))
}

/// The columns `t01_c` to `t12_c` and `p01_mm` to `p12_mm`, or the like.
fn month_columns(header: &[String]) -> Option<[[usize; 12]; 2]> {
    let column = |wanted: Quantity, month: usize| {
        header.iter().position(|label| {
            let (name, rest) = label.split_at(label.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
            let number = rest.split(|c: char| !c.is_ascii_digit()).next().and_then(|digits| digits.parse().ok());
            number == Some(month + 1) && labels::quantity(name).is_some_and(|(quantity, _)| quantity == wanted)
        })
    };
    let all = |wanted| (0..12).map(|month| column(wanted, month)).collect::<Option<Vec<_>>>()?.try_into().ok();
    Some([all(Quantity::Mean)?, all(Quantity::Precipitation)?])
}

fn station_on_each_row(
    header: &[String],
    [means, totals]: [[usize; 12]; 2],
    rows: &[Row],
) -> Result<Vec<Station>, Invalid> {
    let facts = [IDS, NAMES, LATITUDES].map(|names| find(header, names));
    let month_row = |(line, row): &Row, month: String, at: usize| {
        let cells =
            facts.into_iter().chain([means[at], totals[at]].map(Some)).map(|column| cell(row, column).to_owned());
        (*line, cells.chain([month]).collect())
    };
    let labels =
        ["station", "name", "latitude", &header[means[0]], &header[totals[0]], "month"].map(str::to_owned).to_vec();
    let months = rows
        .iter()
        .filter(|(_, row)| row != header)
        .flat_map(|row| (0..12).map(move |at| month_row(row, (at + 1).to_string(), at)));
    parse_rows(
        &[(0, labels)].into_iter().chain(months).collect::<Vec<_>>(),
        0,
        &Columns([Some(3), None, None, Some(4)]),
    )
}

/// A row for each hour, day or month, under a header.
fn parse_rows(rows: &[Row], header_at: usize, columns: &Columns) -> Result<Vec<Station>, Invalid> {
    let mut header = rows[header_at].1.clone();
    let used = || columns.0.into_iter().filter(Option::is_some);
    let has_value = |row: &[String]| used().any(|column| !split_number(cell(row, column)).0.is_empty());
    let mut body: Vec<&Row> = rows[header_at + 1..].iter().filter(|(_, row)| row.len() > 1 && *row != header).collect();
    if let Some((_, units)) = body
        .first()
        .filter(|(_, row)| !has_value(row) && row.iter().all(|text| dates::parse(text, Order::DayFirst).is_none()))
    {
        header.iter_mut().zip(units).for_each(|(label, unit)| *label += &format!(" ({unit})"));
        body.remove(0);
    }
    if let Some((line, _)) = body.iter().find(|(_, row)| row.iter().skip(header.len()).any(|text| !text.is_empty())) {
        refuse!(
            "line {line} has more cells than the header: quote the cells that hold a comma, or write decimal points"
        );
    }
    let marks =
        DecimalMarks::of(body.iter().flat_map(|(_, row)| used().map(|column| split_number(cell(row, column)).0)));
    let [id, name, latitude] = [IDS, NAMES, LATITUDES].map(|names| find(&header, names));
    // Open-Meteo gives the place in a small table above.
    let above =
        rows[..header_at].windows(2).find_map(|pair| text::number(cell(&pair[1].1, find(&pair[0].1, LATITUDES))));

    let (mut places, mut groups): (HashMap<&str, usize>, Vec<Vec<&Row>>) = Default::default();
    for entry in
        body.iter().filter(|(_, row)| has_value(row) || !cell(row, id.or(name)).is_empty() || id.or(name).is_none())
    {
        let place = *places
            .entry(cell(&entry.1, id.filter(|_| !cell(&entry.1, id).is_empty()).or(name)))
            .or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(entry);
    }
    // One line, such as a total, is no station.
    groups.retain(|rows| rows.len() > 1);
    if groups.is_empty() {
        refuse!("it has no more than one line of values: give twelve, from January to December");
    }
    let station = |rows: Vec<&Row>| {
        let (first, mut warnings) = (&rows[0].1, Vec::new());
        let readings = Table { header: &header, rows: &rows, columns, marks }.readings(&mut warnings);
        Station {
            id: cell(first, id).to_owned(),
            name: cell(first, name).to_owned(),
            latitude_deg: text::number(cell(first, latitude))
                .or(above.filter(|_| places.len() == 1))
                .map(|degrees| degrees as f32),
            climate: readings.and_then(|readings| summarise(&readings)),
            warnings,
        }
    };
    Ok(groups.into_iter().map(station).collect())
}

/// One station's rows.
struct Table<'a> {
    header: &'a [String],
    rows: &'a [&'a Row],
    columns: &'a Columns,
    marks: DecimalMarks,
}

impl Table<'_> {
    fn readings(&self, warnings: &mut Vec<String>) -> Result<Vec<Reading>, Invalid> {
        let mut values = Vec::new();
        for ((line, row), date) in self.rows.iter().copied().zip(self.dates()?) {
            let Some(date) = date else { continue };
            let mut measured = [None; 4];
            for index in 0..4 {
                // The high and the low matter only where the mean is missing.
                if measured[0].is_some() && index < 3 {
                    continue;
                }
                measured[index] =
                    sheet::value(cell(row, self.columns.0[index]), Columns::QUANTITIES[index], self.marks, *line)?;
            }
            values.push((date, measured));
        }
        let unnamed = self
            .noaa_units(values.iter().filter_map(|(_, measured)| Some(measured[3]?.0)), warnings)
            .unwrap_or([Unit::METRIC; 2]);
        let units: [Unit; 4] = std::array::from_fn(|index| {
            Unit::named(cell(self.header, self.columns.0[index]), Columns::QUANTITIES[index])
                .unwrap_or(unnamed[index / 3])
        });
        let reading = |(date, measured): (Date, [Option<Value>; 4])| {
            let [mean, high, low, precipitation_mm] =
                std::array::from_fn(|i| measured[i].map(|(value, unit)| unit.unwrap_or(units[i]).convert(value)));
            Reading {
                date,
                temperature_c: mean.or(high.zip(low).map(|(high, low)| high.midpoint(low))),
                precipitation_mm,
            }
        };
        Ok(values.into_iter().map(reading).collect())
    }

    /// NOAA uses one name for several units, which only the precipitation's decimals tell apart.
    fn noaa_units(
        &self,
        precipitation: impl Iterator<Item = f64> + Clone,
        warnings: &mut Vec<String>,
    ) -> Option<[Unit; 2]> {
        let label = normalised(cell(self.header, self.columns.0[3]));
        let is_noaa = find(self.header, &["station"]).is_some() && find(self.header, &["wspd", "tsun"]).is_none();
        let are_whole =
            |parts: f64| precipitation.clone().all(|value| ((parts * value).round() - parts * value).abs() < 1e-6);
        let (units, unit_names) = match (are_whole(1.0), are_whole(10.0)) {
            _ if !(label.ends_with("prcpnormal") || label == "prcp" && is_noaa) => return None,
            (true, _) if label == "prcp" => ([Unit::METRIC.in_parts(10.0); 2], "tenths of °C and of mm"),
            (true, _) => {
                ([Unit::FAHRENHEIT.in_parts(10.0), Unit::INCH.in_parts(100.0)], "tenths of °F and hundredths of inches")
            }
            (_, true) => return None,
            _ => ([Unit::FAHRENHEIT, Unit::INCH], "°F and inches"),
        };
        warnings.push(format!("the file names no units, and by its decimals it was read as {unit_names}"));
        Some(units)
    }

    /// None for a row such as the year's total.
    fn dates(&self) -> Result<Vec<Option<Date>>, Invalid> {
        let cells = |column| self.rows.iter().map(move |(_, row)| cell(row, column));
        let has_dates = |column: &usize| {
            2 * cells(Some(*column)).filter(|text| dates::month_named(text).is_some()).count() > self.rows.len()
        };
        let column = find(self.header, DATES).or(Some(0).filter(has_dates));
        let Some(order) = dates::order(cells(column)) else {
            refuse!("its dates may give the day or the month first: write them as 2020-12-31");
        };
        let [year, day] = [["year", "jahr"], ["day", "tag"]].map(|names| find(self.header, &names));
        let date = |(_, row): &&Row| {
            let (date, part) = (dates::parse(cell(row, column), order)?, |at| cell(row, at).parse().ok());
            Some(Date {
                year: part(year).unwrap_or(date.year),
                day: part(day).filter(|&day| day <= 31).unwrap_or(date.day),
                ..date
            })
        };
        let dates: Vec<Option<Date>> = self.rows.iter().map(date).collect();
        let known = dates.iter().flatten().count();
        let is_year = (0..12).all(|month| dates.iter().flatten().any(|date| date.month == month));
        let has_value =
            |(_, row): &Row| self.columns.0.iter().any(|column| !split_number(cell(row, *column)).0.is_empty());
        let valued = self.rows.iter().filter(|row| has_value(row)).count();
        if !is_year && valued == 12 && (known < 12 || dates.windows(2).all(|pair| pair[0] == pair[1])) {
            let mut months = (0..12).map(|month| Date { month, ..Date::default() });
            return Ok(self.rows.iter().map(|row| has_value(row).then(|| months.next()).flatten()).collect());
        } else if known == 0 {
            refuse!("it has {valued} lines of values and no dates: give twelve, from January to December");
        }
        let is_dated = |row: &Row| cell(&row.1, column).contains(|c: char| c.is_ascii_digit());
        if let Some(((line, row), _)) = self
            .rows
            .iter()
            .zip(&dates)
            .find(|(row, date)| date.is_none() && has_value(row) && is_dated(row) && known > 12)
        {
            refuse!("line {line}: {} is no date: write it as 2020-12-31", text::quoted(cell(row, column)));
        }
        Ok(dates)
    }
}
