//! Files that are only their cells: SRTM tiles, and the RAW heightmaps of engines.

use ecotone_world::{Georeference, Invalid, limits, refuse};

use super::cells::Cells;
use super::geokeys;

const SRTM_VOID: i16 = -32_768;

/// Big-endian metres, from the north. The name, such as `N46E008`, gives the middle of the south-western cell.
pub fn parse_srtm(name: &str, bytes: &[u8]) -> Result<Cells, Invalid> {
    let (count, side) = (bytes.len() / 2, (bytes.len() / 2).isqrt());
    // Far from the equator a tile has half the columns.
    let [columns, rows] = if count == 1_801 * 3_601 { [1_801, 3_601] } else { [side; 2] };
    if 2 * columns * rows != bytes.len() || side < 2 {
        refuse!("its {} bytes are no whole tile of 1201 or 3601 cells a side: download it again", bytes.len());
    }
    limits::check_raster(columns as u64, rows as u64)?;
    let corner = name.as_bytes().windows(7).find_map(|code| {
        let degrees = |digits: &[u8]| {
            digits.iter().try_fold(0.0, |sum, digit| Some(10.0 * sum + f64::from(char::from(*digit).to_digit(10)?)))
        };
        let sign =
            |letter: u8, signs: &[u8; 2]| signs.iter().position(|sign| *sign == letter).map(|index| [1.0, -1.0][index]);
        Some([sign(code[3], b"ew")? * degrees(&code[4..])?, sign(code[0], b"ns")? * degrees(&code[1..3])?])
            .filter(|[_, north]| (-90.0..90.0).contains(north))
    });
    let cell_deg = [columns, rows].map(|count| 1.0 / (count - 1) as f64);
    let place = Georeference {
        south_west: [0, 1].map(|axis| corner.unwrap_or([0.0; 2])[axis] - cell_deg[axis] / 2.0),
        size: cell_deg.map(|degrees| 1.0 + degrees),
        keys: geokeys::WGS_84.to_vec(),
        ..Georeference::default()
    };
    let warning = corner
        .is_none()
        .then(|| "its name gives no place, so it was taken to lie on the equator: name it like N46E008.hgt".to_owned());
    let heights = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&pair| i16::from_be_bytes(pair))
        .map(|height_m| if height_m == SRTM_VOID { f32::NAN } else { height_m.into() });
    Ok(Cells {
        columns,
        values: heights.collect(),
        place: Some(place),
        warnings: warning.into_iter().collect(),
        ..Cells::default()
    })
}

/// A cell's bytes, and how they are read.
type Coding = (usize, fn(&[u8]) -> f32);

const CODINGS: [Coding; 5] = [
    (2, |bytes| f32::from(u16::from_le_bytes([bytes[0], bytes[1]])) / 65_535.0),
    (2, |bytes| f32::from(u16::from_be_bytes([bytes[0], bytes[1]])) / 65_535.0),
    (4, |bytes| f32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]])),
    (4, |bytes| f32::from_be_bytes([bytes[0], bytes[1], bytes[2], bytes[3]])),
    (1, |bytes| f32::from(bytes[0]) / 255.0),
];

/// Of the codings that fill a square, or rows of the given length, it takes the one that gives the smoothest ground.
pub fn parse_raw(name: &str, bytes: &[u8], columns: Option<usize>) -> Result<Cells, Invalid> {
    let named_size = [(".r16", 2), (".r32", 4), (".f32", 4), (".r8", 1)]
        .into_iter()
        .find(|(ending, _)| name.ends_with(ending))
        .map(|(_, size)| size);
    let fitted = |&(size, read): &Coding| {
        let count = bytes.len() / size;
        let side = columns.unwrap_or(count.isqrt());
        let fits = side > 1
            && bytes.len().is_multiple_of(size * side)
            && count / side > 1
            && (columns.is_some() || side * side == count);
        (fits && named_size.is_none_or(|named| named == size))
            .then(|| (roughness(bytes, (size, read), side), side, (size, read)))
    };
    let Some((_, columns, (size, read))) = CODINGS.iter().filter_map(fitted).min_by(|a, b| a.0.total_cmp(&b.0)) else {
        let count = bytes.len() / named_size.unwrap_or(2);
        let sides =
            (2..=count.isqrt()).rev().filter(|side| count.is_multiple_of(*side) && bytes.len().is_multiple_of(count));
        let sizes: Vec<String> = sides.take(4).map(|side| format!("{} x {side}", count / side)).collect();
        if sizes.is_empty() {
            refuse!(
                "its {} bytes fill no grid: it may have a header or be cut short, so export it again as plain RAW",
                bytes.len()
            );
        }
        refuse!(
            "its {} bytes fit {}, or those turned round: give the number of columns",
            bytes.len(),
            sizes.join(" or ")
        );
    };
    limits::check_raster(columns as u64, (bytes.len() / size / columns) as u64)?;
    let values = bytes.chunks_exact(size).map(read).collect();
    Ok(if size == 4 { Cells::of_floats(columns, values) } else { Cells::of_greys(columns, values, size == 1) })
}

/// How much neighbours differ, over how much cells far apart do. It is near 1 for noise.
fn roughness(bytes: &[u8], (size, read): Coding, columns: usize) -> f32 {
    const SAMPLES: usize = 20_000;
    /// Any height in metres or feet, or shade of grey. Floats in the wrong byte order are mostly huge or tiny.
    const PLAUSIBLE: std::ops::Range<f32> = 1e-7..4e4;
    let count = bytes.len() / size;
    let at = |cell: usize| read(&bytes[cell % count * size..]);
    let (mut near, mut far, mut implausible) = (0.0, f32::MIN_POSITIVE, 0.0);
    let cells = (0..count).step_by((count / SAMPLES) | 1);
    for cell in cells.clone() {
        let [here, east, south, distant] = [0, 1, columns, count / 3 + columns / 3].map(|step| at(cell + step));
        if [here, east, south, distant].iter().all(|value| *value == 0.0 || PLAUSIBLE.contains(&value.abs())) {
            (near, far) = (near + (here - east).abs().max((here - south).abs()), far + (here - distant).abs());
        } else {
            implausible += 1.0;
        }
    }
    near / far + implausible / cells.len() as f32
}
