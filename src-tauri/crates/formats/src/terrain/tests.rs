use std::io::Cursor;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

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
