use std::f32::consts::PI;

use ecotone_site::drainage::{Drainage, Lakes};
use ecotone_world::Raster;
use glam::Vec2;

use crate::{ground, rough};

/// A terrain of cells of a square metre, on which a millimetre is a litre.
struct Pouring {
    drainage: Drainage,
    lakes: Lakes,
    flow: Raster,
}

impl Pouring {
    fn new(terrain: &Raster) -> Self {
        let drainage = Drainage::new(terrain);
        Self { lakes: Lakes::empty(&drainage), drainage, flow: terrain.clone() }
    }

    /// Returns the cubic metres that leave the terrain.
    fn pour(&mut self, at_m: [f32; 2], volume_m3: f32) -> f32 {
        let spring = self.cell(at_m);
        let pass = |cell, run_on| run_on + if cell == spring { 1_000.0 * volume_m3 } else { 0.0 };
        self.drainage.route(&mut self.lakes, &mut self.flow.values, pass) as f32 / 1_000.0
    }

    fn cell(&self, at_m: [f32; 2]) -> usize {
        at_m[1] as usize * self.flow.grid.columns + at_m[0] as usize
    }

    fn level_m(&self, at_m: [f32; 2]) -> Option<f32> {
        self.lakes
            .submerged(&self.drainage)
            .iter()
            .find(|under| under.cell == self.cell(at_m))
            .map(|under| under.level_m)
    }
}

/// The paraboloid z = r² / 100, which holds 50 pi h².
fn bowl_m(point_m: Vec2, centre_m: [f32; 2]) -> f32 {
    point_m.distance_squared(centre_m.into()) / 100.0
}

fn holds_m3(level_m: f32) -> f32 {
    50.0 * PI * level_m * level_m
}

#[test]
fn a_bowl_fills_to_the_level_of_its_volume_and_spills_at_its_lowest_rim() {
    const CENTRE: [f32; 2] = [50.5, 50.5];
    // A notch to the east is cut down to 6 m, and one to the north to 7 m.
    let mut bowl = Pouring::new(&ground(101, 1.0, |point_m| match (point_m.x, point_m.y) {
        (x, 50.5) if x > 50.0 => bowl_m(point_m, CENTRE).min(6.0),
        (50.5, y) if y > 50.0 => bowl_m(point_m, CENTRE).min(7.0),
        _ => bowl_m(point_m, CENTRE),
    }));
    for (from_m, to_m) in [(0.0, 1.0), (1.0, 2.5), (2.5, 5.9)] {
        assert_eq!(bowl.pour([20.0, 30.0], holds_m3(to_m) - holds_m3(from_m)), 0.0);
        assert!((bowl.level_m(CENTRE).unwrap() - to_m).abs() < 0.005, "{:?} for {to_m}", bowl.level_m(CENTRE));
    }
    let spilt_m3 = bowl.pour([20.0, 30.0], holds_m3(6.0) - holds_m3(5.9) + 500.0);
    assert!((spilt_m3 - 500.0).abs() < 5.0 && (bowl.level_m(CENTRE).unwrap() - 6.0).abs() < 1e-4, "{spilt_m3}");
    assert!((bowl.flow.at(100, 50) / 1_000.0 - spilt_m3).abs() < 0.01 && bowl.flow.at(50, 100) == 0.0);
}

#[test]
fn a_full_lake_spills_into_its_neighbour_and_the_two_then_rise_and_sink_as_one() {
    const CENTRES: [[f32; 2]; 2] = [[40.5, 50.5], [60.5, 50.5]];
    let mut twins =
        Pouring::new(&ground(101, 1.0, |point_m| bowl_m(point_m, CENTRES[0]).min(bowl_m(point_m, CENTRES[1]))));
    let levels_m = |twins: &Pouring| {
        CENTRES.map(|centre_m| twins.level_m(centre_m).map(|level_m| (level_m * 20.0).round() / 20.0))
    };
    twins.pour(CENTRES[0], holds_m3(0.5));
    assert_eq!(levels_m(&twins), [Some(0.5), None]);
    twins.pour(CENTRES[0], holds_m3(1.0));
    assert_eq!(levels_m(&twins), [Some(1.0), Some(0.5)]);
    twins.pour(CENTRES[0], 1_000.0);
    let [west_m, east_m] = levels_m(&twins);
    assert!(west_m == east_m && west_m > Some(1.5));

    let submerged = twins.lakes.submerged(&twins.drainage);
    let each_mm = (twins.lakes.total_mm() as f32 - 2_000.0 * holds_m3(0.6)) / submerged.len() as f32;
    twins.lakes.draw(&twins.drainage, &submerged, |_| each_mm);
    assert_eq!(levels_m(&twins), [Some(0.6); 2]);
}

#[test]
fn runoff_is_shared_by_slope() {
    let mut plane = Pouring::new(&ground(9, 1.0, |point_m| -0.3 * point_m.x - 0.1 * point_m.y));
    plane.pour([4.0, 4.0], 1.0);
    // The slopes to the east, north-east, north and south-east.
    let slopes = [0.3, 0.4 / 2.0_f32.sqrt(), 0.1, 0.2 / 2.0_f32.sqrt()];
    assert!((plane.flow.at(4, 5) - 1_000.0 * slopes[2] / slopes.iter().sum::<f32>()).abs() < 3.0);
}

#[test]
fn on_any_ground_all_rain_is_in_a_lake_or_has_left() {
    for seed in 0..24 {
        let mut terrain = rough(40, 1.0, seed);
        // Terraces have flats and rims of equal height.
        terrain.values.iter_mut().filter(|_| seed % 2 == 0).for_each(|height_m| *height_m = height_m.round());
        terrain.values[seed as usize * 50..][..seed as usize % 3].fill(f32::NAN);
        let land = terrain.values.iter().filter(|height_m| !height_m.is_nan()).count() as f64;
        let Pouring { drainage, mut lakes, mut flow } = Pouring::new(&terrain);
        let left_mm: f64 =
            (0..8).map(|_| drainage.route(&mut lakes, &mut flow.values, |_, run_on| run_on + 25.0)).sum();
        assert!(((left_mm + lakes.total_mm()) / (200.0 * land) - 1.0).abs() < 1e-5, "seed {seed}");
        let standing_mm: f64 = lakes.submerged(&drainage).iter().map(|under| 1_000.0 * f64::from(under.depth_m)).sum();
        assert!((standing_mm - lakes.total_mm()).abs() <= 1e-3 * standing_mm, "seed {seed}");
    }
}
