//! Each tuned kernel against a plain version, and each GPU kernel against its CPU twin, on a grown mixed stand.

use std::f64::consts::PI;
use std::sync::LazyLock;

use ecotone_gpu::Gpu;
use ecotone_world::landform::Landform;
use ecotone_world::{Module, Obstacle, Region, Species, World};
use fearless_simd::{Level, dispatch};
use glam::{Vec2, Vec3};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::crowns::Leaves;
use super::device::{Device, Flow, Input};
use super::lanes::LANES;
use super::light::{self, LightGrid, Lighting};
use super::spheres::{Sphere, Spheres};
use super::vigour::Flows;
use crate::constants::{APICAL_GAIN, CROWDING_WEIGHT, EXTINCTION, OWN_PRIORITY};
use crate::step::Stand;
use crate::year::{Traits, Year};
use crate::{Growth, fit_graphs_to_region};

/// On a slope, across patches and bands, with snags, an obstacle, and rows without graphs along one side.
static WORLD: LazyLock<World> = LazyLock::new(|| {
    let mut world = World::new(Landform::Valley.generate(3, 90.0, 1.0).unwrap(), Species::built_in(), 3);
    world.obstacles.push(Obstacle {
        foot_m: Vec3::new(30.0, 33.0, 425.0),
        size_m: Vec3::new(9.0, 6.0, 12.0),
        heading_deg: 20.0,
    });
    let mut growth = Growth::on_cpu();
    for _ in 0..45 {
        growth.step(&mut world).unwrap();
        world.year += 1;
    }
    world.settings.region = Region { origin_m: Vec2::ZERO, size_m: Vec2::new(70.0, 90.0) };
    fit_graphs_to_region(&mut world);
    assert!(world.plants.module_count() > 5_000 && world.plants.iter().any(|plant| !plant.is_alive()));
    world
});

fn with_stand(test: impl FnOnce(&Stand, &LightGrid)) {
    let (year, grid) = (Year::new(&WORLD), LightGrid::new(&WORLD));
    test(&Stand::new(&year, &grid, &WORLD.plants), &grid);
}

/// At each module of each patch.
fn skies(stand: &Stand, lighting: &Lighting) -> Vec<f32> {
    let patches = stand.crowns.iter().enumerate();
    patches.flat_map(|(index, crowns)| lighting.sky(index, crowns).into_iter().take(crowns.modules.len())).collect()
}

fn crowding(stand: &Stand) -> Vec<f32> {
    stand.crowding().1.of(0..stand.module_count())[..stand.module_count()].to_vec()
}

/// Runs a patch's vigour and ageing on a copy of it.
fn metabolised(traits: &[Traits], modules: &[Module], sky: &[f32], crowding: &[f32]) -> (Flows, Vec<Module>) {
    let [sky, crowding] = [sky, crowding].map(|values| [values, &[0.0; LANES]].concat());
    let mut aged = modules.to_vec();
    (super::metabolise(traits, &mut aged, &sky, &crowding), aged)
}

/// The tolerance is absolute under 1, and relative over it.
#[track_caller]
fn assert_close(
    what: &str,
    found: impl IntoIterator<Item = f32>,
    expected: impl IntoIterator<Item = f32>,
    tolerance: f32,
) {
    let (found, expected): (Vec<f32>, Vec<f32>) = (found.into_iter().collect(), expected.into_iter().collect());
    assert_eq!(found.len(), expected.len(), "{what}");
    assert!(expected.iter().any(|value| *value != expected[0]), "{what} is the same everywhere, which proves nothing");
    for (index, (found, expected)) in found.iter().zip(&expected).enumerate() {
        assert!(
            (found - expected).abs() <= tolerance * expected.abs().max(1.0),
            "{what}[{index}]: {found} against {expected}"
        );
    }
}

/// The textbook's three cases.
fn plain_lens_m3(a: &Sphere, b: &Sphere) -> f64 {
    let (r, s, d) =
        (f64::from(a.radius_m), f64::from(b.radius_m), a.centre_m.as_dvec3().distance(b.centre_m.as_dvec3()));
    if d >= r + s {
        0.0
    } else if d <= (r - s).abs() {
        4.0 / 3.0 * PI * r.min(s).powi(3)
    } else {
        PI * (r + s - d).powi(2) * (d * d + 2.0 * d * (r + s) - 3.0 * (r - s).powi(2)) / (12.0 * d)
    }
}

#[test]
fn overlap_matches_a_sum_over_all_pairs() {
    with_stand(|stand, _| {
        // Each sphere with its own and its parent's place in this list.
        let mut all: Vec<(Sphere, usize)> = Vec::new();
        for (patch, crowns) in stand.patches.iter().zip(&stand.crowns) {
            let spheres = crowns.spheres();
            for plant in &patch.plants {
                let root = all.len();
                let parents = patch.modules_of(plant).iter().map(|module| root + usize::from(module.parent));
                all.extend(spheres[plant.module_range()].iter().copied().zip(parents));
            }
        }
        let plain = all.iter().enumerate().map(|(index, (own, parent))| {
            let strangers = all
                .iter()
                .enumerate()
                .filter(|(other, (_, its_parent))| ![index, *parent].contains(other) && *its_parent != index);
            let shared_m3: f64 = strangers.map(|(_, (other, _))| plain_lens_m3(own, other)).sum();
            if own.radius_m > 0.0 { (shared_m3 / plain_lens_m3(own, own)) as f32 } else { 0.0 }
        });
        assert_close("overlap", crowding(stand), plain, 1e-3);
    });
}

#[test]
fn light_matches_a_sweep_of_whole_planes_in_double_precision() {
    with_stand(|stand, grid| {
        let (columns, rows) = (grid.grid().columns, grid.grid().rows);
        let corners = |these: &Leaves| {
            let (x, y) = (f64::from(these.cell.x), f64::from(these.cell.y));
            [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(right, up)| {
                let (column, row) = (x as usize + right, y as usize + up);
                (row * columns + column, (1.0 - (x - column as f64).abs()) * (1.0 - (y - row as f64).abs()))
            })
        };
        let mut light = vec![1.0_f64; columns * rows];
        let mut sky: Vec<Vec<f32>> = stand.crowns.iter().map(|patch| vec![f32::NAN; patch.modules.len()]).collect();
        for layer in (0..40).rev() {
            let mut area_index = vec![0.0; light.len()];
            for these in stand.crowns.iter().flat_map(|patch| patch.layer(layer)) {
                corners(these)
                    .iter()
                    .for_each(|(cell, weight)| area_index[*cell] += weight * f64::from(these.area_index));
            }
            for (patch, sky) in stand.crowns.iter().zip(&mut sky) {
                for these in patch.layer(layer).iter().filter(|these| these.owner != Leaves::NO_MODULE) {
                    let above: f64 = corners(these).iter().map(|(cell, weight)| weight * light[*cell]).sum();
                    let beside: f64 = corners(these)
                        .iter()
                        .map(|(cell, weight)| weight * (area_index[*cell] - weight * f64::from(these.area_index)))
                        .sum();
                    sky[these.owner as usize] = (above * (-f64::from(EXTINCTION) * beside / 2.0).exp()) as f32;
                }
            }
            let dimmed: Vec<f64> = light
                .iter()
                .zip(area_index)
                .map(|(light, index)| light * (-f64::from(EXTINCTION) * index).exp())
                .collect();
            for (row, column) in (1..rows - 1).flat_map(|row| (1..columns - 1).map(move |column| (row, column))) {
                light[row * columns + column] =
                    (0..9).map(|i| dimmed[(row + i / 3 - 1) * columns + column + i % 3 - 1]).sum::<f64>() / 9.0;
            }
        }
        let tuned = light::sweep(grid.grid(), &stand.crowns);
        assert!(tuned.ground.values.iter().all(|light| (0.0..=1.0).contains(light)), "a canopy never makes light");
        assert_close("sky", skies(stand, &tuned), sky.concat(), 1e-4);
        assert_close("ground light", tuned.ground.values, light.iter().map(|light| *light as f32), 1e-4);
    });
}

#[test]
fn vigour_matches_the_recursion_of_equation_2() {
    fn caught_m2(modules: &[Module], own_m2: &[f64], index: usize) -> f64 {
        own_m2[index] + children(modules, index).map(|child| caught_m2(modules, own_m2, child)).sum::<f64>()
    }
    fn children(modules: &[Module], index: usize) -> impl Iterator<Item = usize> {
        (1..modules.len()).filter(move |&child| usize::from(modules[child].parent) == index)
    }
    fn share_out(modules: &[Module], own_m2: &[f64], lambda: f64, index: usize, vigour_m2: f64, out: &mut [f32]) {
        out[index] = vigour_m2 as f32;
        let claim = |child: usize| {
            caught_m2(modules, own_m2, child) * if modules[child].is_lateral() { 1.0 - lambda } else { lambda }
        };
        let claims = f64::from(OWN_PRIORITY) * own_m2[index] + children(modules, index).map(claim).sum::<f64>();
        for child in children(modules, index) {
            share_out(modules, own_m2, lambda, child, vigour_m2 * claim(child) / claims.max(1e-30), out);
        }
    }
    let (year, mut tuned, mut plain) = (Year::new(&WORLD), Vec::new(), Vec::new());
    for patch in WORLD.plants.patches.values() {
        let traits: Vec<Traits> = patch.plants.iter().map(|plant| year.traits(plant)).collect();
        let sky: Vec<f32> = patch.modules.iter().map(|module| module.light).collect();
        let (flows, _) = metabolised(&traits, &patch.modules, &sky, &vec![0.5; sky.len()]);
        tuned.extend(&flows.vigours_m2[..sky.len()]);
    }
    for (plant, modules) in WORLD.plants.with_modules().filter(|(plant, _)| plant.module_count > 0) {
        let traits = year.traits(plant);
        let exposure = |module: &Module| {
            let lit = module.light * (-0.5 * CROWDING_WEIGHT).exp();
            lit / (lit + (1.0 - lit) * (1.0 - traits.shade_tolerance))
        };
        let own_m2: Vec<f64> = modules.iter().map(|module| f64::from(module.leaf_area_m2 * exposure(module))).collect();
        let root_m2 = f64::from(traits.condition) * caught_m2(modules, &own_m2, 0).min(traits.max_vigour_m2.into());
        let mut out = vec![0.0; modules.len()];
        share_out(modules, &own_m2, (0.5 + APICAL_GAIN * (traits.apical_control - 0.5)).into(), 0, root_m2, &mut out);
        plain.extend(out);
    }
    assert_close("vigour", tuned, plain, 1e-4);
}

#[test]
fn each_gpu_kernel_matches_its_cpu_twin_in_one_batch_and_in_several() {
    let mut device = Device::new(Gpu::open().unwrap()).unwrap();
    with_stand(|stand, grid| {
        let traits: Vec<Vec<Traits>> = stand.patches.iter().map(|patch| stand.traits(patch)).collect();
        let lighting = light::sweep(grid.grid(), &stand.crowns);
        let (sky, crowding) = (skies(stand, &lighting), crowding(stand));
        let (mut flows, mut aged) = (Vec::<Flow>::new(), Vec::new());
        for ((patch, traits), crowns) in stand.patches.iter().zip(&traits).zip(&stand.crowns) {
            let own = crowns.modules.clone();
            let (found, modules) = metabolised(traits, &patch.modules, &sky[own.clone()], &crowding[own]);
            flows.extend((0..modules.len()).map(|index| {
                let [caught_m2, leaf_m2, bark_m2, demand] = found.sums[index].into();
                [found.exposures[index], caught_m2, leaf_m2, bark_m2, demand, found.vigours_m2[index]]
            }));
            aged.extend(modules);
        }

        for (batch_limit, batches) in [(device.batch_limit, 1..2), (aged.len() / 3, 3..99)] {
            device.batch_limit = batch_limit;
            let output = device
                .run(&Input { grid: *grid.grid(), patches: &stand.patches, crowns: &stand.crowns, traits: &traits })
                .unwrap();
            assert!(batches.contains(&device.batches.len()));
            macro_rules! read {
                ($buffer:ident, $record:ty) => {
                    device
                        .batches
                        .iter()
                        .flat_map(|batch| batch.$buffer.read::<$record>(&device.gpu, batch.module_count).unwrap())
                };
            }
            assert_close("ground light", output.ground_light.values, lighting.ground.values.clone(), 1e-4);
            assert_close("sky", read!(sky, f32), sky.clone(), 1e-4);
            assert_close("overlap", read!(crowding, f32), crowding.clone(), 1e-3);
            assert_close("vigour", read!(flows, Flow).flatten(), flows.concat(), 1e-3);

            let on_gpu = output.modules.concat();
            let measures = |module: &Module| {
                [
                    module.development,
                    100.0 * module.diameter_m,
                    module.light,
                    module.vigour,
                    module.leaf_area_m2,
                    module.balance,
                ]
            };
            let counters = |module: &Module| {
                (module.tips, module.shaded_years, module.starved_years, module.mature_years, module.key)
            };
            // A value within the tolerance of a threshold may fall on its other side.
            let agreeing: Vec<_> =
                on_gpu.iter().zip(&aged).filter(|(gpu, cpu)| counters(gpu) == counters(cpu)).collect();
            assert!(agreeing.len() as f32 > 0.999 * aged.len() as f32);
            assert!(agreeing.iter().all(|(gpu, cpu)| gpu.growth.abs_diff(cpu.growth) <= 33));
            assert_close(
                "ageing",
                agreeing.iter().flat_map(|pair| measures(pair.0)),
                agreeing.iter().flat_map(|pair| measures(pair.1)),
                1e-3,
            );
        }
    });
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_branchless_lens_is_the_textbook_s(own_m in 0.05..3.0_f32, other_m in 0.05..3.0_f32, apart_m in 0.0..7.0_f32) {
        let (own, other) = (Sphere { centre_m: Vec3::ZERO, radius_m: own_m }, Sphere { centre_m: Vec3::X * apart_m, radius_m: other_m });
        let expected = plain_lens_m3(&own, &other) / plain_lens_m3(&own, &own);
        let mut others = Spheres::default();
        others.push(other);
        let [found] = dispatch!(Level::new(), simd => others.covered(simd, [own]));
        prop_assert!((f64::from(found) - expected).abs() < 1e-3);
    }

    #[test]
    fn transmittance_is_the_exponential(x in 0.0..40.0_f32) {
        prop_assert!((light::transmittance(x) - (-x).exp()).abs() < 1e-5);
    }
}
