//! Plant lists as CSV.

use std::io::Write;
use std::path::Path;

use ecotone_world::{Invalid, Plant, Species, World, limits, refuse};

use crate::figures::{csv_cell, put_fixed, put_whole};
use crate::read::parse_file;
use crate::table::{Table, normalised};
use crate::{FormatError, text, write_file};

pub const PLANT_COLUMNS: &str = "id,species,x_m,y_m,z_m,height_m,crown_radius_m,trunk_diameter_m,age_years,layer,alive";

#[derive(Debug, Clone, PartialEq)]
pub struct ListedPlant {
    pub line: u64,
    /// An index into the species that the list was read for.
    pub species: u16,
    pub position_m: [f32; 2],
}

/// Reads the columns `species,x_m,y_m`. A species goes by its id, its name or its scientific name.
pub fn read_plant_list(path: &Path, species: &[Species]) -> Result<Vec<ListedPlant>, FormatError> {
    parse_file(path, |bytes| parse_plant_list(bytes, species))
}

/// Whether a file has a column of species, and so is meant as a plant list, however faulty.
pub fn is_plant_list(path: &Path) -> Result<bool, FormatError> {
    parse_file(path, |bytes| Ok(Table::has_columns(bytes, [&["species"]])))
}

pub fn parse_plant_list(bytes: &[u8], species: &[Species]) -> Result<Vec<ListedPlant>, Invalid> {
    let _span = tracing::debug_span!("parse plant list").entered();
    let table = Table::parse(bytes, [&["species"], &["x_m", "x"], &["y_m", "y"]])?;
    match table.rows.len() {
        0 => refuse!("it lists no plants: add a line of species,x_m,y_m for each"),
        1..=limits::MAX_PLANTS => {}
        rows => refuse!("{rows} plants is past the limit of {}: list fewer", limits::MAX_PLANTS),
    }
    let names: Vec<[String; 3]> =
        species.iter().map(|one| [&one.id, &one.name, &one.scientific_name].map(|name| normalised(name))).collect();
    let mut plants = Vec::with_capacity(table.rows.len());
    for row in &table.rows {
        let (name, loose) = (&row.cells[0], normalised(&row.cells[0]));
        let exact = species.iter().position(|one| one.id == *name);
        let Some(index) = exact.or_else(|| names.iter().position(|names| !loose.is_empty() && names.contains(&loose)))
        else {
            let ids: Vec<&str> = species.iter().map(|one| one.id.as_str()).collect();
            refuse!(
                "line {}: the project has no species {}: use one of {}",
                row.line,
                text::quoted(name),
                ids.join(", ")
            );
        };
        let position_m = [table.number(row, 1)? as f32, table.number(row, 2)? as f32];
        plants.push(ListedPlant { line: row.line, species: index as u16, position_m });
    }
    Ok(plants)
}

/// Writes every plant, living or dead.
pub fn write_plant_list(path: &Path, world: &World, in_canopy: impl Fn(&Plant) -> bool) -> Result<(), FormatError> {
    write_file(path, |out| {
        writeln!(out, "{PLANT_COLUMNS}")?;
        world.plants.iter().try_for_each(|plant| {
            let mut row = Vec::new();
            put_plant_row(&mut row, plant, &csv_cell(&world.species[usize::from(plant.species)].id), in_canopy(plant));
            out.write_all(&row)
        })
    })
}

/// Appends a line of [`PLANT_COLUMNS`]. `species` is a cell already.
pub fn put_plant_row(text: &mut Vec<u8>, plant: &Plant, species: &str, in_canopy: bool) {
    put_whole(text, plant.id);
    text.push(b',');
    text.extend_from_slice(species.as_bytes());
    let [x, y, z] = plant.position_m.to_array();
    for (length_m, decimals) in
        [(x, 3), (y, 3), (z, 3), (plant.height_m, 3), (plant.crown_radius_m, 3), (plant.trunk_diameter_m, 4)]
    {
        text.push(b',');
        put_fixed(text, length_m, decimals);
    }
    text.push(b',');
    put_whole(text, plant.age_years.into());
    text.extend_from_slice(if in_canopy { b",canopy," } else { b",understorey," });
    text.extend_from_slice(if plant.is_alive() { b"1\n" } else { b"0\n" });
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Vec<(String, [f32; 2])>, String> {
        let species = Species::built_in();
        let plants = parse_plant_list(text.as_bytes(), &species).map_err(|error| error.0)?;
        Ok(plants.iter().map(|plant| (species[usize::from(plant.species)].id.clone(), plant.position_m)).collect())
    }

    #[test]
    fn a_spreadsheet_s_list_reads_as_a_clean_one() {
        let clean = read("species,x_m,y_m\nscots-pine,1.5,1200\nsilver-birch,3,4\n").unwrap();
        assert_eq!(clean[0], ("scots-pine".into(), [1.5, 1200.0]));
        let saved = "\u{feff}sep=;\r\nMy grove;;\r\n\r\nY (m);Species;X (m);note\r\n1200;Scots pine;1,5;\"a;b\"\r\n;;;\r\n4;Betula pendula; 3\r\n";
        assert_eq!(read(saved).unwrap(), clean);
        assert_eq!(read("species,x,y\n,[m],m\nscots-pine,1.5 m,1200m\nsilver-birch,3,4").unwrap(), clean);
        assert_eq!(read("species,x,y\nscots-pine,1.5,\"1,200\"\nsilver-birch,3,4").unwrap(), clean);
    }

    #[test]
    fn a_fault_is_named_with_its_line() {
        let fault = |row: &str| read(&format!("species,x_m,y_m\nscots-pine,1,2\n{row}\n")).unwrap_err();
        assert!(fault("triffid,1,2").starts_with("line 3: the project has no species \"triffid\""));
        assert!(fault("scots-pine,NaN,2").starts_with("line 3: x_m is \"NaN\""));
        assert!(fault("scots-pine,1").starts_with("line 3: y_m is \"\""));
        assert!(fault("scots-pine,1,5,2,5").starts_with("line 3 has more cells"));
        assert!(fault("scots-pine,\"1,200\",2").contains("decimals or thousands"));
    }
}
