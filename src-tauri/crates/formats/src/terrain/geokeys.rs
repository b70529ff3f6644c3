//! The GeoKey directory: a header of four numbers, then four for each key.

pub const MODEL_TYPE: u16 = 1024;
pub const RASTER_TYPE: u16 = 1025;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const PROJECTED_SYSTEM: u16 = 3072;
pub const LINEAR_UNITS: u16 = 3076;
pub const VERTICAL_UNITS: u16 = 4099;
const VERTICAL_KEYS: std::ops::RangeInclusive<u16> = 4096..=4099;

pub const GEOGRAPHIC: u16 = 2;
pub const PIXEL_IS_AREA: u16 = 1;
pub const PIXEL_IS_POINT: u16 = 2;
const METRE: u16 = 9001;
pub const FOOT: u16 = 9002;
pub const US_FOOT: u16 = 9003;
const KILOMETRE: u16 = 9036;
const EPSG_WGS_84: u16 = 4326;
const EPSG_WEB_MERCATOR: u16 = 3857;

pub const FOOT_M: f64 = 0.3048;
const US_FOOT_M: f64 = 1200.0 / 3937.0;

/// The directory of a grid in WGS 84 degrees.
pub const WGS_84: [u16; 16] =
    [1, 1, 0, 3, MODEL_TYPE, 0, 1, GEOGRAPHIC, RASTER_TYPE, 0, 1, PIXEL_IS_AREA, GEOGRAPHIC_SYSTEM, 0, 1, EPSG_WGS_84];

fn entries(directory: &[u16]) -> impl Iterator<Item = [u16; 4]> {
    directory.as_chunks().0.iter().skip(1).copied()
}

/// Adds a key that holds one number, unless the directory has it.
pub fn add(directory: &mut Vec<u16>, key: u16, value: u16) {
    let mut all: Vec<[u16; 4]> = entries(directory).collect();
    all.extend(all.iter().all(|entry| entry[0] != key).then_some([key, 0, 1, value]));
    all.sort_unstable();
    *directory = [&[1, 1, 0, all.len() as u16], all.as_flattened()].concat();
}

/// The kind of foot that the name or the description of a coordinate system gives, if any.
pub fn foot_in(text: &str) -> Option<u16> {
    let text = text.to_lowercase();
    let has = |words: &[&str]| words.iter().any(|word| text.contains(word));
    has(&["ftus", "foot_us", "survey foot"]).then_some(US_FOOT).or(has(&["(ft)", "\"foot", "feet"]).then_some(FOOT))
}

/// The value of a key that holds one number.
pub fn value(directory: &[u16], key: u16) -> Option<u16> {
    entries(directory).find(|&[id, location, ..]| id == key && location == 0).map(|entry| entry[3])
}

/// Why a grid's cells may not be the metres that they are taken for.
pub fn unit_warning(directory: &[u16]) -> Option<String> {
    let cause = match (value(directory, PROJECTED_SYSTEM)?, value(directory, LINEAR_UNITS)) {
        (EPSG_WEB_MERCATOR, _) => "it is in Web Mercator, whose metres are too short away from the equator".to_owned(),
        // The systems in feet are all among these.
        (code @ 2_200..=9_999, None) => {
            format!("it names no unit, but only EPSG:{code}, which was taken to be in metres")
        }
        _ => return None,
    };
    Some(format!("{cause}: give the cell size to change that"))
}

/// The length in metres of the unit that a key names, if it names one.
pub fn unit_m(directory: &[u16], key: u16) -> Option<f64> {
    match value(directory, key)? {
        METRE => Some(1.0),
        FOOT => Some(FOOT_M),
        US_FOOT => Some(US_FOOT_M),
        KILOMETRE => Some(1000.0),
        _ => None,
    }
}

/// The same coordinate system for one of our rasters, whose cells are areas and whose values are no longer in feet.
pub fn for_export(directory: &[u16]) -> Vec<u16> {
    let mut kept: Vec<[u16; 4]> =
        entries(directory).filter(|[id, ..]| *id != RASTER_TYPE && !VERTICAL_KEYS.contains(id)).collect();
    kept.push([RASTER_TYPE, 0, 1, PIXEL_IS_AREA]);
    kept.sort_unstable();
    [&[1, 1, 0, kept.len() as u16], kept.as_flattened()].concat()
}
