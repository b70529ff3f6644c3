//! `READER` names the reader that gets each input. A refusal is fine, and a panic, a hang or a large allocation is not.

#![no_main]

use std::sync::LazyLock;

use ecotone_formats::{TerrainEdits, TerrainScale, parse_plant_list, parse_species, parse_stations, parse_terrain};
use ecotone_world::Species;

static READER: LazyLock<String> = LazyLock::new(|| std::env::var("READER").expect("READER names a reader"));
static SPECIES: LazyLock<Vec<Species>> = LazyLock::new(|| Species::built_in().into_iter().take(3).collect());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let terrain = |name, columns| {
        let edits = TerrainEdits { columns, ..TerrainEdits::default() };
        parse_terrain(name, bytes, None, &TerrainScale::default(), &edits).is_ok()
    };
    std::hint::black_box(match READER.as_str() {
        "grid" => terrain("a.asc", None),
        "headerless" => terrain("N46E008.hgt", None) | terrain("a.raw", None) | terrain("a.r16", Some(3)),
        "climate" => parse_stations("", bytes).is_ok(),
        "plants" => parse_plant_list(bytes, &SPECIES).is_ok(),
        "species" => parse_species(bytes).is_ok(),
        other => panic!("there is no reader {other}"),
    });
});
