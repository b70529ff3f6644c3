//! Plant lists as CSV.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::io;
use std::path::Path;

use ecotone_world::{Invalid, Plant, Species, World, limits, refuse};

use crate::error::parse_file;
use crate::table::{Table, plain};
use crate::{FormatError, text, write_file};

const COLUMNS: [&str; 11] = [
    "id",
    "species",
    "x_m",
    "y_m",
    "z_m",
    "height_m",
    "crown_radius_m",
    "trunk_diameter_m",
    "age_years",
    "layer",
    "alive",
];

#[derive(Debug, Clone, PartialEq)]
pub struct ListedPlant {
    pub line: u64,
    /// An index into the species that the list was read for.
    pub species: u16,
    pub position_m: [f32; 2],
}

/// Reads the columns `species,x_m,y_m`. A species goes by its id, its name or its scientific name.
pub fn read_plant_list(path: &Path, species: &[Species]) -> Result<Vec<ListedPlant>, FormatError> {
    parse_file(path, |bytes| parse(bytes, species))
}

fn parse(bytes: &[u8], species: &[Species]) -> Result<Vec<ListedPlant>, Invalid> {
    let table = Table::parse(bytes, [&["species"], &["x_m", "x"], &["y_m", "y"]])?;
    match table.rows.len() {
        0 => refuse!("it lists no plants: add a line of species,x_m,y_m for each"),
        1..=limits::MAX_PLANTS => {}
        rows => refuse!("{rows} plants is past the limit of {}: list fewer", limits::MAX_PLANTS),
    }
    let names: Vec<[String; 3]> =
        species.iter().map(|one| [&one.id, &one.name, &one.scientific_name].map(|name| plain(name))).collect();
    let mut plants = Vec::with_capacity(table.rows.len());
    for row in &table.rows {
        let (name, loose) = (&row.cells[0], plain(&row.cells[0]));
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
    let ids: Vec<Cow<str>> = world.species.iter().map(|species| inert(&species.id)).collect();
    write_file(path, |out| {
        let mut csv = csv::Writer::from_writer(out);
        csv.write_record(COLUMNS)?;
        let mut cell = String::new();
        for plant in world.plants.iter() {
            let mut write = |value: std::fmt::Arguments| {
                cell.clear();
                cell.write_fmt(value).map_err(io::Error::other)?;
                io::Result::Ok(csv.write_field(&cell)?)
            };
            write(format_args!("{}", plant.id))?;
            write(format_args!("{}", ids[usize::from(plant.species)]))?;
            for length_m in plant.position_m.to_array().into_iter().chain([plant.height_m, plant.crown_radius_m]) {
                write(format_args!("{length_m:.3}"))?;
            }
            write(format_args!("{:.4}", plant.trunk_diameter_m))?;
            write(format_args!("{}", plant.age_years))?;
            csv.write_record([
                if in_canopy(plant) { "canopy" } else { "understorey" },
                if plant.is_alive() { "1" } else { "0" },
            ])?;
        }
        csv.flush()
    })
}

/// Text that a spreadsheet will not run as a formula.
fn inert(text: &str) -> Cow<'_, str> {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { format!("'{text}").into() } else { text.into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Vec<(String, [f32; 2])>, String> {
        let species = Species::built_in();
        let plants = parse(text.as_bytes(), &species).map_err(|error| error.0)?;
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

    #[test]
    fn a_formula_is_written_as_text() {
        assert_eq!(inert("=cmd()"), "'=cmd()");
        assert_eq!(inert("scots-pine"), "scots-pine");
    }
}
