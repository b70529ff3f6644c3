//! Months and dates, as services write them and as spreadsheets rewrite them.

use crate::table::normalised;

pub const NAMES: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
/// How the months begin in English, German, French, Spanish, Italian, Portuguese and Dutch.
const STARTS: [&[&str]; 12] = [
    &["jan", "jän", "ene", "gen"],
    &["feb", "fév", "fev"],
    &["mar", "mär", "mrz", "maa", "mrt"],
    &["apr", "avr", "abr"],
    &["may", "mai", "mag", "mei"],
    &["jun", "juin", "giu"],
    &["jul", "juil", "lug"],
    &["aug", "aoû", "aou", "ago"],
    &["sep", "set"],
    &["oct", "okt", "ott", "out"],
    &["nov"],
    &["dec", "dez", "déc", "dic"],
];

/// Spreadsheets count days from 30 December 1899, and this is their number for 1 January 1970.
const UNIX_EPOCH_IN_SPREADSHEETS: i64 = 25_569;
const UNIX_EPOCH_JULIAN_DAY: i64 = 2_440_588;
const SECONDS_PER_DAY: i64 = 86_400;
/// Ten digits from here on are YYYYMMDDHH, from the year 1850. Below it they are seconds since 1970.
const FIRST_PACKED_HOUR: u64 = 1_850_000_000;
/// A longer word, such as "Marienberger", only begins as a month does.
const MAX_MONTH_NAME_BYTES: usize = 10;

/// The month counts from 0. What a cell does not give is 0.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Date {
    pub year: u32,
    pub month: usize,
    pub day: u32,
}

/// Which of two small numbers in a date is the month.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    DayFirst,
    MonthFirst,
}

pub fn month_named(text: &str) -> Option<usize> {
    let word = text.split(|c: char| !c.is_alphabetic()).find(|word| word.chars().count() >= 3)?;
    STARTS
        .iter()
        .position(|starts| starts.iter().any(|start| normalised(word).starts_with(start)))
        .filter(|_| word.len() <= MAX_MONTH_NAME_BYTES)
}

/// The numbers before any time of day, each with its count of digits.
fn numbers(cell: &str) -> Vec<(u64, usize)> {
    let date = cell.find(':').map_or(cell, |colon| cell[..colon].trim_end_matches(|c: char| c.is_ascii_digit()));
    date.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| Some((digits.parse().ok()?, digits.len()))).collect()
}

/// Of cells such as 03/04/2020, or None if nothing in them tells.
pub fn order<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Order> {
    let (mut largest, mut is_dotted) = ([0, 0], true);
    for cell in cells.filter(|cell| month_named(cell).is_none()) {
        if let [(first, 1 | 2), (second, 1 | 2), _, ..] = numbers(cell)[..] {
            (largest, is_dotted) = ([largest[0].max(first), largest[1].max(second)], is_dotted && cell.contains('.'));
        }
    }
    match largest {
        [(13..), _] => Some(Order::DayFirst),
        // A monthly record is dated on the first.
        [_, (13..)] | [_, 0 | 1] => Some(Order::MonthFirst),
        [1, _] => Some(Order::DayFirst),
        _ => is_dotted.then_some(Order::DayFirst),
    }
}

pub fn parse(cell: &str, order: Order) -> Option<Date> {
    let (year, month, day) = match (month_named(cell).map(|month| month as u64 + 1), &numbers(cell)[..]) {
        (Some(month), []) => (0, month, 0),
        (Some(month), &[(year, _)]) => (year, month, 0),
        (Some(month), &[(year, 4), (day, _), ..] | &[(day, _), (year, _), ..]) => (year, month, day),
        (None, &[(month, 1 | 2)]) => (0, month, 0),
        (None, &[(packed, 6)]) => (packed / 100, packed % 100, 0),
        (None, &[(days, 5)]) => from_unix_days(days as i64 - UNIX_EPOCH_IN_SPREADSHEETS)?,
        (None, &[(seconds, 9 | 10)]) if seconds < FIRST_PACKED_HOUR => {
            from_unix_days(seconds as i64 / SECONDS_PER_DAY)?
        }
        (None, &[(packed, digits @ (8 | 10 | 12))]) => {
            let packed = packed / 10_u64.pow(digits as u32 - 8);
            (packed / 10_000, packed / 100 % 100, packed % 100)
        }
        (None, &[(year, 4), (month, _)] | &[(month, _), (year, 4)]) => (year, month, 0),
        (None, &[(month, _), (day, _)]) => (0, month, day),
        (None, &[(year, 4), (month, _), (day, _), ..]) => (year, month, day),
        (None, &[(day, _), (month, _), (year, _), ..]) if order == Order::DayFirst => (year, month, day),
        (None, &[(month, _), (day, _), (year, _), ..]) => (year, month, day),
        _ => return None,
    };
    ((1..=12).contains(&month) && day <= 31 && year < 10_000).then(|| Date {
        year: year as u32,
        month: month as usize - 1,
        day: day as u32,
    })
}

/// The year, month and day, some days after the start of 1970.
fn from_unix_days(days: i64) -> Option<(u64, u64, u64)> {
    let date = time::Date::from_julian_day(i32::try_from(days + UNIX_EPOCH_JULIAN_DAY).ok()?).ok()?;
    Some((date.year().try_into().ok()?, u8::from(date.month()).into(), date.day().into()))
}
