//! What a column's or a row's label says that it holds, and in which unit.

use crate::table::normalised;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    Mean,
    High,
    Low,
    Precipitation,
}

/// The codes of NOAA, DWD, Meteostat and Open-Meteo, and Ecotone's names, the best first.
const CODES: [(Quantity, &[&str]); 4] = [
    (
        Quantity::Mean,
        &[
            "temperaturec",
            "mlytavgnormal",
            "dlytavgnormal",
            "tavg",
            "mott",
            "tmk",
            "temperature2mmean",
            "temperature2m",
            "tmean",
            "t2m",
            "tg",
            "t",
        ],
    ),
    (Quantity::High, &["mlytmaxnormal", "dlytmaxnormal", "tmax", "motx", "txk", "temperature2mmax", "tx"]),
    (Quantity::Low, &["mlytminnormal", "dlytminnormal", "tmin", "motn", "tnk", "temperature2mmin", "tn"]),
    (
        Quantity::Precipitation,
        &[
            "precipitationmm",
            "mlyprcpnormal",
            "dlyprcpnormal",
            "prcp",
            "morr",
            "rsk",
            "precipitationsum",
            "precipitation",
            "ppt",
            "rr",
            "p",
        ],
    ),
];
/// The beginnings of words.
const TEMPERATURE: &[&str] = &["temp", "lufttemp", "mitteltemp", "tagesmittel"];
const PRECIPITATION: &[&str] = &["precip", "précip", "niederschlag", "neerslag"];
const RAIN: &[&str] = &["rain", "regen", "pluie", "lluvia", "pioggia"];
const HIGH: &[&str] = &["max", "máx", "high", "höchst"];
const LOW: &[&str] = &["min", "mín", "low", "tiefst"];
/// Words of labels that mention heat or water but are no air temperature and no precipitation.
const OTHER: &[&str] = &[
    "record",
    "rekord",
    "extreme",
    "absolut",
    "dew",
    "apparent",
    "feels",
    "soil",
    "sea",
    "water",
    "wasser",
    "snow",
    "days",
    "tage",
    "regentage",
    "rainy",
    "jours",
    "días",
    "hours",
    "probab",
    "chance",
    "flag",
    "attributes",
    "years",
    "source",
    "quality",
    "anomal",
    "wet",
];

/// A label in words ranks after every code, whose rank is its place in [`CODES`].
const RANK_OF_WORDS: usize = 100;
/// "Precipitation" includes snow, so it ranks before "rain".
const RANK_OF_ALL_PRECIPITATION: usize = 50;
/// More words than this are a title or a note.
const MAX_LABEL_WORDS: usize = 8;
/// A label this short, such as "Average high", is a temperature without saying so.
const MAX_TERSE_WORDS: usize = 3;

fn words(label: &str) -> Vec<String> {
    label
        .to_lowercase()
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

/// With a rank: of two labels for one quantity, the lower is the better.
pub fn quantity(label: &str) -> Option<(Quantity, usize)> {
    let names = [normalised(label), normalised(label.split(['(', '[']).next().unwrap_or(label))];
    let coded = |(quantity, codes): &(Quantity, &[&str])| {
        Some((*quantity, codes.iter().position(|code| names.iter().any(|name| name == code))?))
    };
    if let Some(known) = CODES.iter().find_map(coded) {
        return Some(known);
    }
    let words = words(label);
    let has = |starts: &[&str]| words.iter().any(|word| starts.iter().any(|start| word.starts_with(start)));
    let is_temperature = has(TEMPERATURE) || label.contains(['°', '℃', '℉']);
    // "Mean daily maximum" is the usual afternoon, and "Mean maximum" the month's hottest.
    let rank = RANK_OF_WORDS - usize::from(has(&["daily", "average", "avg", "mittl", "moy"]));
    match (has(HIGH), has(LOW)) {
        _ if has(OTHER) && !has(&["tagesmittel"]) || words.len() > MAX_LABEL_WORDS => None,
        (false, false) if has(PRECIPITATION) => Some((Quantity::Precipitation, RANK_OF_ALL_PRECIPITATION)),
        (false, false) if has(RAIN) => Some((Quantity::Precipitation, RANK_OF_WORDS)),
        (true, false)
            if is_temperature
                || words.len() <= MAX_TERSE_WORDS && !has(PRECIPITATION) && !has(RAIN) && has(&["high", "maximum"]) =>
        {
            Some((Quantity::High, rank))
        }
        (false, true)
            if is_temperature || words.len() <= MAX_TERSE_WORDS && !has(&["cloud"]) && has(&["low", "minimum"]) =>
        {
            Some((Quantity::Low, rank))
        }
        (false, false)
            if has(TEMPERATURE) || is_temperature && has(&["mean", "av", "mittel", "tagesmittel", "moy", "media"]) =>
        {
            Some((Quantity::Mean, rank))
        }
        _ => None,
    }
}

/// A factor, and what is then added, to give °C or mm.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Unit(pub f64, pub f64);

impl Unit {
    pub const METRIC: Self = Self(1.0, 0.0);
    pub const FAHRENHEIT: Self = Self(1.0 / 1.8, -32.0 / 1.8);
    pub const INCH: Self = Self(25.4, 0.0);

    /// The first that a label or a cell names, as in `Daily mean °C (°F)`.
    pub fn named(text: &str, quantity: Quantity) -> Option<Self> {
        let text = text.to_lowercase().replace('℉', " f").replace('℃', " c").replace('º', " ").replace('"', " inch");
        let text = text.replace(" in mm", " mm").replace(" in cm", " cm").replace(|c: char| c.is_ascii_digit(), " ");
        words(&text).iter().find_map(|word| match (quantity == Quantity::Precipitation, word.as_str()) {
            (false, "c" | "celsius" | "degc") | (true, "mm" | "millimetres" | "millimeters") => Some(Self::METRIC),
            (false, "f" | "fahrenheit" | "degf") => Some(Self::FAHRENHEIT),
            (false, "k" | "kelvin") => Some(Self(1.0, -273.15)),
            (true, "in" | "inch" | "inches") => Some(Self::INCH),
            (true, "cm") => Some(Self(10.0, 0.0)),
            _ => None,
        })
    }

    /// For values that count parts of it, such as tenths.
    pub fn in_parts(self, parts: f64) -> Self {
        Self(self.0 / parts, self.1)
    }

    pub fn convert(self, value: f64) -> f64 {
        self.0 * value + self.1
    }
}
