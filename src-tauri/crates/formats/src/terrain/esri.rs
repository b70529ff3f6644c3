//! ESRI ASCII grids.

use std::collections::HashMap;

use ecotone_world::{Georeference, Invalid, limits, refuse};

use super::cells::Cells;
use super::geokeys;
use crate::text;

const KEYS: [&str; 10] =
    ["ncols", "nrows", "xllcorner", "xllcenter", "yllcorner", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];
/// A grid with smaller cells, whose corner lies on the globe, is in degrees. The format has no way to say so.
const MAX_CELL_DEG: f64 = 0.01;

pub fn parse(bytes: &[u8], projection: Option<&str>) -> Result<Cells, Invalid> {
    let text = text::decode(bytes);
    let mut lines = (1..)
        .zip(text.lines())
        .filter(|(_, line)| !line.trim().is_empty() && !line.trim_start().starts_with('#'))
        .peekable();
    let mut header: HashMap<&str, f64> = HashMap::new();
    while let Some((number, line)) = lines.peek() {
        let (name, value) = line.trim().split_once(char::is_whitespace).unwrap_or_default();
        let Some(key) = KEYS.into_iter().find(|key| key.eq_ignore_ascii_case(name)) else { break };
        let Some(value) = text::number(value.trim()) else {
            refuse!("line {number}: {key} is {}: write a number there", text::quoted(value.trim()));
        };
        header.insert(key, value);
        lines.next();
    }
    if header.is_empty() {
        refuse!(
            "it is not a GeoTIFF, an ESRI ASCII grid, a PNG or an EXR, and not named .hgt, .raw, .r16 or .r32: export the terrain as one of these"
        );
    }
    let get = |keys: &[&str]| {
        let value = keys.iter().find_map(|key| header.get(key)).copied();
        value
            .filter(|value| value.is_finite())
            .ok_or_else(|| Invalid(format!("its header lacks {}: add that line", keys[0])))
    };
    let (columns, rows) = (get(&["ncols"])?, get(&["nrows"])?);
    if [columns, rows].iter().any(|count| count.fract() != 0.0 || *count < 1.0) {
        refuse!("its header gives {columns} x {rows} cells: ncols and nrows must be whole numbers from 1");
    }
    limits::check_raster(columns as u64, rows as u64)?;
    let cell = [get(&["cellsize", "dx"])?, get(&["cellsize", "dy"])?];
    let corner =
        |corner, centre, cell: f64| get(&[corner]).or_else(|_| get(&[centre]).map(|at| at - cell / 2.0)).unwrap_or(0.0);
    let south_west = [corner("xllcorner", "xllcenter", cell[0]), corner("yllcorner", "yllcenter", cell[1])];
    let no_data = header.get("nodata_value").map(|&value| value as f32);

    let count = columns as usize * rows as usize;
    let mut values = Vec::with_capacity(count.min(text.len() / 2));
    for (number, line) in lines {
        for word in line.split_whitespace() {
            let Some(height) = text::number(word).map(|height| height as f32) else {
                refuse!("line {number}: {} is no height: write a number, or the no-data value", text::quoted(word));
            };
            values.push(if Some(height) == no_data { f32::NAN } else { height });
        }
    }
    if values.len() != count {
        let mend = if values.len() < count {
            "it is cut short, so copy or export it again"
        } else {
            "correct ncols and nrows"
        };
        refuse!("its header promises {columns} x {rows} = {count} heights and it holds {}: {mend}", values.len());
    }

    let projection = projection.map(str::to_uppercase).filter(|wkt| wkt.contains("GEOG") || wkt.contains("PROJ"));
    let is_small =
        (0.0..MAX_CELL_DEG).contains(&cell[0]) && south_west[0].abs() <= 360.0 && south_west[1].abs() <= 90.0;
    let in_degrees = projection.as_ref().map_or(is_small, |wkt| !wkt.contains("PROJC") && wkt.contains("GEOG"));
    let warnings = (in_degrees && projection.is_none()).then(|| {
        "the cell size looks like degrees, and was converted to metres: give the cell size to change that".to_owned()
    });
    let mut keys = if in_degrees { geokeys::WGS_84.to_vec() } else { Vec::new() };
    if let Some(foot) = projection.as_deref().and_then(geokeys::foot_in).filter(|_| !in_degrees) {
        geokeys::add(&mut keys, geokeys::LINEAR_UNITS, foot);
    }
    let place = Georeference { south_west, size: [cell[0] * columns, cell[1] * rows], keys, ..Georeference::default() };
    Ok(Cells {
        columns: columns as usize,
        values,
        place: Some(place),
        warnings: warnings.into_iter().collect(),
        ..Cells::default()
    })
}
