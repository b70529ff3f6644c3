use std::io::Cursor;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn parse(bytes: &[u8], scale: &TerrainScale) -> Result<ImportedTerrain, Invalid> {
    parse_terrain("", bytes, None, scale, &TerrainEdits::default())
}

/// Asymmetric, with a hole. The highest cell is in the north-east.
const GRID: &str =
    "ncols 3\nnrows 2\nxllcorner 500000\nyllcorner 5200000\ncellsize 10\nNODATA_value -1\n4 5 9.5\n1 -1 3\n";

fn read(bytes: impl AsRef<[u8]>) -> Result<ImportedTerrain, Invalid> {
    parse(bytes.as_ref(), &TerrainScale::default())
}

fn heights(imported: &ImportedTerrain) -> String {
    format!("{:?}", imported.terrain.elevation_m().values)
}

fn geotiff() -> Vec<u8> {
    let terrain = read(GRID).unwrap().terrain;
    let file = tempfile::NamedTempFile::new().unwrap();
    crate::write_geotiff(file.path(), terrain.elevation_m(), &terrain).unwrap();
    std::fs::read(file.path()).unwrap()
}

fn png() -> Vec<u8> {
    let image = image::ImageBuffer::from_fn(4, 4, |x, y| image::Luma([if (x, y) == (3, 0) { u16::MAX } else { 0 }]));
    let mut bytes = Cursor::new(Vec::new());
    image.write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

#[test]
fn an_ascii_grid_comes_in_with_its_south_row_first() {
    let imported = read(GRID).unwrap();
    assert_eq!(heights(&imported), "[1.0, NaN, 3.0, 4.0, 5.0, 9.5]");
    assert_eq!(imported.terrain.size_m().to_array(), [30.0, 20.0]);
    assert!(imported.warnings.is_empty());
    let saved_otherwise = GRID.to_uppercase().replace('\n', "\r\n\r\n").replace(' ', "\t").replace('.', ",");
    assert_eq!(heights(&read(saved_otherwise).unwrap()), heights(&imported));
}

#[test]
fn a_geotiff_keeps_heights_holes_and_place() {
    let (before, after) = (read(GRID).unwrap(), read(geotiff()).unwrap());
    assert_eq!(heights(&after), heights(&before));
    let place = after.terrain.georeference().unwrap();
    assert_eq!((place.south_west, place.size), ([500_000.0, 5_200_000.0], [30.0, 20.0]));
}

#[test]
fn a_grid_in_degrees_is_narrower_than_deep_away_from_the_equator() {
    let imported = read("ncols 2\nnrows 2\nxllcorner 10\nyllcorner 59.999\ncellsize 0.001\n1 2\n3 4").unwrap();
    let cell_m = imported.terrain.elevation_m().grid.cell_m;
    // At 60 degrees a degree of longitude is 55,800 m and one of latitude 111,412 m.
    assert!((cell_m.x - 55.800).abs() < 0.01 && (cell_m.y - 111.412).abs() < 0.01);
    assert_eq!(imported.latitude_deg, Some(60.0));
}

#[test]
fn an_image_takes_the_given_scale_or_warns() {
    assert_eq!(read(png()).unwrap().warnings.len(), 2);
    let scale = TerrainScale { width_m: Some(100.0), height_m: Some([200.0, 300.0]), ..TerrainScale::default() };
    let imported = parse(&png(), &scale).unwrap();
    assert!(imported.warnings.is_empty());
    assert_eq!(imported.terrain.ground_m([99.0, 99.0].into()), Some(300.0));
    assert_eq!(imported.terrain.ground_m([99.0, 1.0].into()), Some(200.0));
}

#[test]
fn faults_are_named() {
    let fault = |text: &str| read(text).unwrap_err().0;
    assert!(fault(&GRID[..GRID.len() - 3]).contains("cut short"));
    assert!(fault(&GRID.replace("nrows 2", "nrows 1000000000")).contains("past the limit"));
    assert!(fault(&GRID.replace("9.5", "high")).starts_with("line 7"));
    assert!(fault(&GRID.replace("cellsize 10", "cellsize -10")).contains("cell size"));
    assert!(fault(&GRID.replace("cellsize 10\n", "")).contains("lacks cellsize"));
    assert!(fault("Dear diary").contains("not a GeoTIFF"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn damage_gives_an_error_or_a_sound_terrain(kind in 0..3_usize, at in 0.0..1.0_f64, byte: u8, cut: bool) {
        let mut bytes = [GRID.into(), geotiff(), png()][kind].clone();
        let at = (at * bytes.len() as f64) as usize;
        if cut { bytes.truncate(at) } else { bytes[at] = byte }
        match read(bytes) {
            Ok(imported) => prop_assert!(imported.terrain.median_m().is_finite()),
            Err(error) => prop_assert!(error.0.contains(':')),
        }
    }
}

/// From 0 to 1, highest in the north-east, row by row from the north.
fn hill(columns: usize, rows: usize) -> impl Iterator<Item = f32> {
    (0..columns * rows).map(move |cell| {
        0.1 + 0.5 * ((cell % columns) as f32 / columns as f32).powi(2)
            + 0.3 * (1.0 - (cell / columns) as f32 / rows as f32)
    })
}

fn edited(name: &str, bytes: &[u8], edits: TerrainEdits) -> Result<ImportedTerrain, Invalid> {
    let height_m = (!name.ends_with("hgt") && !name.ends_with("asc")).then_some([0.0, 100.0]);
    parse_terrain(name, bytes, None, &TerrainScale { height_m, ..TerrainScale::default() }, &edits)
}

#[test]
fn raw_reads_alike_in_every_coding_and_lists_the_sizes_that_fit() {
    let codings: [fn(f32) -> Vec<u8>; 5] = [
        |grey| ((grey * 65_535.0) as u16).to_le_bytes().into(),
        |grey| ((grey * 65_535.0) as u16).to_be_bytes().into(),
        |grey| grey.to_le_bytes().into(),
        |grey| grey.to_be_bytes().into(),
        |grey| vec![(grey * 255.0).round() as u8],
    ];
    for (index, coding) in codings.into_iter().enumerate() {
        for (rows, columns) in [(64, None), (40, Some(64))] {
            let bytes: Vec<u8> = hill(64, rows).flat_map(coding).collect();
            let terrain = edited("a.raw", &bytes, TerrainEdits { columns, ..Default::default() }).unwrap().terrain;
            let north_first = terrain.elevation_m().values.chunks(64).rev().flatten();
            assert_eq!(terrain.elevation_m().grid.rows, rows, "{index}");
            assert!(
                north_first.zip(hill(64, rows)).all(|(height_m, wanted)| (height_m - 100.0 * wanted).abs() < 0.21),
                "{index}"
            );
        }
    }
    let oblong: Vec<u8> = hill(64, 40).flat_map(codings[0]).collect();
    assert!(edited("a.r16", &oblong, Default::default()).unwrap_err().0.contains("64 x 40"));
}

#[test]
fn an_srtm_tile_takes_its_place_from_its_name() {
    let bytes: Vec<u8> = hill(121, 121)
        .map(|grey| if grey < 0.104 { -32_768 } else { (1_000.0 * grey) as i16 })
        .flat_map(i16::to_be_bytes)
        .collect();
    let ImportedTerrain { terrain, latitude_deg, .. } = edited("S60W070.hgt", &bytes, Default::default()).unwrap();
    assert_eq!((latitude_deg, terrain.georeference().unwrap().south_west[0]), (Some(-59.5), -70.0 - 1.0 / 240.0));
    assert!((terrain.size_m().x / terrain.size_m().y - 0.508).abs() < 0.005);
    assert!(terrain.elevation_m().values[0].is_nan() && terrain.elevation_m().values.last() == Some(&terrain.max_m()));
}

#[test]
fn a_crop_and_a_resampling_keep_the_place_and_feet_become_metres() {
    let terrain = |edits| edited("a.asc", GRID.as_bytes(), edits).unwrap().terrain;
    let cropped = terrain(TerrainEdits { crop_m: Some([12.0, 10.0, 99.0, 10.0]), feet: true, ..Default::default() });
    assert_eq!(cropped.elevation_m().values, [5.0 * 0.3048, 9.5 * 0.3048]);
    assert_eq!(
        cropped.georeference().map(|place| (place.south_west, place.size)),
        Some(([500_010.0, 5_200_010.0], [20.0, 10.0]))
    );
    let finer = terrain(TerrainEdits { resample_m: Some(5.0), ..Default::default() });
    assert_eq!(
        (finer.elevation_m().grid.cells(), finer.max_m(), finer.georeference().unwrap().size),
        (24, 9.5, [30.0, 20.0])
    );
}

#[test]
fn smoothing_takes_the_terraces_out_of_eight_bits() {
    let bytes: Vec<u8> = hill(128, 128).map(|grey| (20.0 * grey).round() as u8).collect();
    let [rough, smooth] =
        [false, true].map(|smooth| edited("a.r8", &bytes, TerrainEdits { smooth, ..Default::default() }).unwrap());
    let steepest_m = |imported: &ImportedTerrain| {
        imported.terrain.elevation_m().values[64 * 128..][..128]
            .windows(2)
            .fold(0.0, |most, pair| (pair[1] - pair[0]).abs().max(most))
    };
    assert!(steepest_m(&smooth) < steepest_m(&rough) / 3.0);
    assert!(rough.warnings.concat().contains("terraces") && !smooth.warnings.concat().contains("terraces"));
}

#[test]
fn a_projection_beside_a_grid_tells_its_feet() {
    let projection = r#"PROJCS["Kentucky",GEOGCS["NAD83",UNIT["Degree",0.017]],UNIT["Foot_US",0.3048006]]"#;
    let terrain = parse_terrain("a.asc", GRID.as_bytes(), Some(projection), &Default::default(), &Default::default())
        .unwrap()
        .terrain;
    assert!((terrain.size_m().x - 9.144).abs() < 1e-3);
}
