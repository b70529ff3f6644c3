//! The learned canopy against a lidar scan that it was not trained on, where `../shared/data` exists.

use std::path::Path;

use ecotone_canopy::{Scan, Style, Window, sketch};
use ecotone_formats::{TerrainScale, read_terrain};
use ecotone_world::noise::fractal;
use ecotone_world::{Raster, Terrain};
use glam::Vec2;

use crate::shared_data::shared;

const CLASSES: [f32; 3] = [sketch::EMPTY, sketch::SPARSE, sketch::DENSE];

pub fn read(folder: &Path, name: &str) -> Terrain {
    read_terrain(&folder.join(name), &TerrainScale::default()).unwrap().terrain
}

pub fn covers(heights_m: &Raster, sketch: &Raster) -> [f32; 3] {
    CLASSES.map(|class| {
        let cells = || {
            heights_m
                .values
                .iter()
                .zip(&sketch.values)
                .filter(|(height_m, sketched)| **sketched == class && !height_m.is_nan())
        };
        cells().filter(|(height_m, _)| **height_m > 0.0).count() as f32 / cells().count().max(1) as f32
    })
}

fn tops_m(heights_m: &Raster) -> Vec<f32> {
    heights_m.values.iter().copied().filter(|&height_m| height_m > 0.0).collect()
}

/// For each cell, log2 of the cells in its connected patch of canopy or of gap.
fn patch_sizes(heights_m: &Raster) -> Vec<f32> {
    let (columns, cells) = (heights_m.grid.columns, &heights_m.values);
    let (mut seen, mut sizes) = (vec![false; cells.len()], Vec::new());
    for first in 0..cells.len() {
        let mut patch = Vec::from_iter((!std::mem::replace(&mut seen[first], true)).then_some(first));
        let mut next = 0;
        while let Some(&cell) = patch.get(next) {
            let beside = [
                (cell % columns > 0).then(|| cell - 1),
                ((cell + 1) % columns > 0).then_some(cell + 1),
                cell.checked_sub(columns),
                Some(cell + columns),
            ];
            let alike = beside
                .into_iter()
                .flatten()
                .filter(|&other| cells.get(other).is_some_and(|&cell| (cell > 0.0) == (cells[first] > 0.0)));
            patch.extend(alike.filter(|&other| !std::mem::replace(&mut seen[other], true)));
            next += 1;
        }
        sizes.extend(vec![(patch.len() as f32).log2(); patch.len()]);
    }
    sizes
}

/// The earth mover's distance between two samples.
fn distance(mut a: Vec<f32>, mut b: Vec<f32>) -> f32 {
    a.sort_by(f32::total_cmp);
    b.sort_by(f32::total_cmp);
    (0..1_000).map(|part| (a[a.len() * part / 1_000] - b[b.len() * part / 1_000]).abs()).sum::<f32>() / 1_000.0
}

/// Fractal noise, cut off to each class's cover, with a second noise for the heights.
#[derive(Clone, Copy, Debug)]
struct Noise {
    wavelength_m: f32,
    octaves: u32,
    covers: [f32; 3],
    mean_m: f32,
    deviation_m: f32,
}

impl Noise {
    /// Its covers, heights and patch sizes are as near those of the scans as it can get.
    fn tuned(scans: &[Scan]) -> Self {
        let usual = |of: &dyn Fn(&Scan) -> f32| {
            scans.iter().map(|scan| scan.weight() * of(scan)).sum::<f32>() / scans.iter().map(Scan::weight).sum::<f32>()
        };
        let moment = |power: i32| {
            usual(&|scan| {
                tops_m(&scan.heights_m).iter().map(|top_m| f64::from(top_m.powi(power))).sum::<f64>() as f32
                    / tops_m(&scan.heights_m).len() as f32
            })
        };
        let covers = [0, 1, 2].map(|class| usual(&|scan| covers(&scan.heights_m, &scan.sketch)[class]));
        let (mean_m, deviation_m) = (moment(1), (moment(2) - moment(1).powi(2)).sqrt());
        let tries = [6.0, 12.0, 24.0, 48.0, 96.0]
            .into_iter()
            .flat_map(|wavelength_m| [1, 3].map(|octaves| Self { wavelength_m, octaves, covers, mean_m, deviation_m }));
        let error = |noise: Self| {
            (usual(&|scan| distance(patch_sizes(&noise.on(&scan.sketch, 0)), patch_sizes(&scan.heights_m))), noise)
        };
        tries.map(error).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1
    }

    fn on(self, sketch: &Raster, seed: u64) -> Raster {
        let [footprint, swell] = [seed, seed + 99].map(|seed| {
            Raster::from_fn(sketch.grid, |point_m| fractal(seed, (point_m + 0.37) / self.wavelength_m, self.octaves))
        });
        let mut sorted = footprint.values.clone();
        sorted.sort_by(f32::total_cmp);
        let limits = self.covers.map(|cover| sorted[(cover * (sorted.len() - 1) as f32) as usize]);
        let scale_m = self.deviation_m / swell.map(|value| value * value).mean().sqrt();
        Raster::from_fn(sketch.grid, |point_m| {
            let is_covered = footprint.nearest(point_m) < limits[(2.0 * sketch.nearest(point_m)) as usize];
            f32::from(is_covered) * (self.mean_m + scale_m * swell.nearest(point_m)).max(3.0)
        })
    }
}

#[test]
fn on_a_site_left_out_of_training_the_conifer_style_is_nearer_the_truth_than_tuned_noise() {
    let Some(folder) = shared("canopy") else { return };
    // Its southernmost kilometre holds the site that is left out.
    let mut north = read(&folder, "chm_only/soap2021_chm.tif").elevation_m().clone();
    north.values.drain(..1_000 * north.grid.columns);
    north.grid.rows -= 1_000;
    let canopies = [
        read(&folder, "abby_chm.tif").elevation_m().clone(),
        read(&folder, "laret_chm.tif").elevation_m().clone(),
        north,
    ];
    let noise = Noise::tuned(&canopies.map(|canopy_m| Scan::new(&canopy_m, None, false)));

    let (truth, style) =
        (Scan::new(read(&folder, "soap_chm.tif").elevation_m(), None, false), Style::built_in("conifer").unwrap());
    let generate = |terrain: &Terrain, seed| {
        style.heights_m(
            terrain,
            false,
            |point_m| truth.sketch.nearest(point_m),
            seed,
            Window::covering(Vec2::ZERO, terrain.size_m()),
        )
    };
    let [home, other] = ["soap_dem.tif", "abby_dem.tif"].map(|name| read(&folder, name));
    let errors = |made: &Raster| {
        [distance(tops_m(made), tops_m(&truth.heights_m)), distance(patch_sizes(made), patch_sizes(&truth.heights_m))]
    };
    let real_covers = covers(&truth.heights_m, &truth.sketch);
    println!("real covers {real_covers:.3?}, {noise:?}");
    for seed in 1..=3 {
        let (learned, elsewhere) = (generate(&home, seed), generate(&other, seed));
        let (made_covers, [ours, noises]) =
            (covers(&learned, &truth.sketch), [&learned, &noise.on(&truth.sketch, seed)].map(errors));
        let moved = learned.values.iter().zip(&elsewhere.values).filter(|(a, b)| (**a > 0.0) != (**b > 0.0)).count()
            as f32
            / learned.values.len() as f32;
        println!(
            "covers {made_covers:.3?}; heights and patches are off by {ours:.2?}, and the noise's by {noises:.2?}; {moved:.3} differs elsewhere"
        );
        assert!(made_covers[0] == 0.0 && (0..3).all(|class| (made_covers[class] - real_covers[class]).abs() < 0.1));
        assert!(ours[0] < noises[0] && ours[1] < noises[1]);
        assert!(moved > 0.05);
    }
}
