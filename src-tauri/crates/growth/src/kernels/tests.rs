//! Each tuned kernel against a plain version, and each GPU kernel against its CPU twin, on a grown mixed stand.

use std::f64::consts::PI;
use std::sync::LazyLock;

use bytemuck::Zeroable;
use ecotone_gpu::Gpu;
use ecotone_world::landform::Landform;
use ecotone_world::shade::transmittance;
use ecotone_world::{Module, Obstacle, Patch, Purpose, Random, Region, Socket, Species, World};
use fearless_simd::{Level, dispatch};
use glam::{Vec2, Vec3};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::ageing::age_module;
use super::ageing_simd::age_modules;
use super::foliage::LeafPoint;
use super::gpu::{GpuInput, GpuKernels};
use super::lanes::LANES;
use super::light::{self, Lighting};
use super::light_grid::LightGrid;
use super::spheres::{Sphere, SphereList};
use super::vigour::{Flow, distribute_vigour};
use crate::constants::{APICAL_GAIN, EXTINCTION, FULL_DEVELOPMENT, LEAF_PRIORITY, OVERLAP_WEIGHT, SHED_YEARS};
use crate::context::YearContext;
use crate::graphs::fit_graphs_to_region;
use crate::params::GrowthParams;
use crate::region_patches::RegionPatches;
use crate::step::Growth;

/// On a slope, across patches and bands, with snags, an obstacle, and plants without graphs along one side.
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

fn with_region(test: impl FnOnce(&RegionPatches, &LightGrid)) {
    let grid = LightGrid::new(&WORLD);
    test(&RegionPatches::new(&YearContext::new(&WORLD), &grid, &WORLD.plants), &grid);
}

fn params_of(patch: &Patch) -> Vec<GrowthParams> {
    let context = YearContext::new(&WORLD);
    patch.plants.iter().map(|plant| context.params(plant)).collect()
}

/// At each module of each patch.
fn sky_light(region: &RegionPatches, lighting: &Lighting) -> Vec<f32> {
    let patches = region.foliage.iter().enumerate();
    patches.flat_map(|(index, patch)| lighting.at_modules(index, patch).into_iter().take(patch.modules.len())).collect()
}

fn overlaps(region: &RegionPatches, grid: &LightGrid) -> Vec<f32> {
    region.overlaps(grid).0.of(0..region.module_count())[..region.module_count()].to_vec()
}

/// Runs the CPU's vigour and ageing on a copy of a patch's modules.
fn vigour_and_ageing(
    params: &[GrowthParams],
    modules: &[Module],
    sky_light: &[f32],
    overlaps: &[f32],
) -> (Vec<Flow>, Vec<Module>) {
    let [sky_light, overlaps] = [sky_light, overlaps].map(|values| [values, &[0.0; LANES]].concat());
    let (flows, mut aged) = (distribute_vigour(params, modules, &sky_light, &overlaps), modules.to_vec());
    age_modules(params, &mut aged, &flows, &sky_light);
    let flow = |index: usize| {
        let [lit_leaf_m2, leaf_m2, bark_m2, demand] = flows.sums[index].into();
        Flow {
            light_response: flows.light_responses[index],
            lit_leaf_m2,
            leaf_m2,
            bark_m2,
            demand,
            vigour_m2: flows.vigours_m2[index],
        }
    };
    ((0..modules.len()).map(flow).collect(), aged)
}

/// The real numbers that ageing writes, each of about unit size.
fn aged_values(module: &Module) -> [f32; 6] {
    [module.development, 100.0 * module.diameter_m, module.light, module.vigour, module.leaf_area_m2, module.balance]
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
    with_region(|region, grid| {
        // Each sphere with its parent's index in this list.
        let mut all: Vec<(Sphere, usize)> = Vec::new();
        for (patch, foliage) in region.patches.iter().zip(&region.foliage) {
            let spheres = foliage.spheres();
            for plant in &patch.plants {
                let root = all.len();
                let parents = patch.modules_of(plant).iter().map(|module| root + usize::from(module.parent));
                all.extend(spheres[plant.module_range()].iter().copied().zip(parents));
            }
        }
        let plain = all.iter().enumerate().map(|(index, (sphere, parent))| {
            let unrelated = all
                .iter()
                .enumerate()
                .filter(|(other, (_, its_parent))| ![index, *parent].contains(other) && *its_parent != index);
            let shared_m3: f64 = unrelated.map(|(_, (other, _))| plain_lens_m3(sphere, other)).sum();
            if sphere.radius_m > 0.0 { (shared_m3 / plain_lens_m3(sphere, sphere)) as f32 } else { 0.0 }
        });
        assert_close("overlap", overlaps(region, grid), plain, 1e-3);
    });
}

#[test]
fn light_matches_a_sweep_of_whole_planes_in_double_precision() {
    with_region(|region, grid| {
        let (columns, rows) = (grid.grid().columns, grid.grid().rows);
        let corners = |point: &LeafPoint| {
            let (x, y) = (f64::from(point.cell.x), f64::from(point.cell.y));
            [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(right, up)| {
                let (column, row) = (x as usize + right, y as usize + up);
                (row * columns + column, (1.0 - (x - column as f64).abs()) * (1.0 - (y - row as f64).abs()))
            })
        };
        let mut light = vec![1.0_f64; columns * rows];
        let mut sky: Vec<Vec<f32>> = region.foliage.iter().map(|patch| vec![f32::NAN; patch.modules.len()]).collect();
        for layer in (0..40).rev() {
            let mut leaf_area_index = vec![0.0; light.len()];
            for point in region.foliage.iter().flat_map(|patch| patch.layer(layer)) {
                corners(point)
                    .iter()
                    .for_each(|(cell, weight)| leaf_area_index[*cell] += weight * f64::from(point.leaf_area_index));
            }
            for (patch, sky) in region.foliage.iter().zip(&mut sky) {
                for point in patch.layer(layer).iter().filter(|point| point.module_index != LeafPoint::NO_MODULE) {
                    let above: f64 = corners(point).iter().map(|(cell, weight)| weight * light[*cell]).sum();
                    let beside: f64 = corners(point)
                        .iter()
                        .map(|(cell, weight)| {
                            weight * (leaf_area_index[*cell] - weight * f64::from(point.leaf_area_index))
                        })
                        .sum();
                    sky[point.module_index as usize] = (above * (-f64::from(EXTINCTION) * beside / 2.0).exp()) as f32;
                }
            }
            let dimmed: Vec<f64> = light
                .iter()
                .zip(leaf_area_index)
                .map(|(light, index)| light * (-f64::from(EXTINCTION) * index).exp())
                .collect();
            for (row, column) in (1..rows - 1).flat_map(|row| (1..columns - 1).map(move |column| (row, column))) {
                light[row * columns + column] =
                    (0..9).map(|i| dimmed[(row + i / 3 - 1) * columns + column + i % 3 - 1]).sum::<f64>() / 9.0;
            }
        }
        let tuned = light::sweep(grid.grid(), &region.foliage);
        assert!(tuned.ground.values.iter().all(|light| (0.0..=1.0).contains(light)), "a canopy never makes light");
        assert_close("sky", sky_light(region, &tuned), sky.concat(), 1e-4);
        assert_close("ground light", tuned.ground.values, light.iter().map(|light| *light as f32), 1e-4);
    });
}

#[test]
fn vigour_matches_the_recursion_of_equation_2() {
    fn lit_leaf_m2(modules: &[Module], module_lit_m2: &[f64], index: usize) -> f64 {
        module_lit_m2[index]
            + children(modules, index).map(|child| lit_leaf_m2(modules, module_lit_m2, child)).sum::<f64>()
    }
    fn children(modules: &[Module], index: usize) -> impl Iterator<Item = usize> {
        (1..modules.len()).filter(move |&child| usize::from(modules[child].parent) == index)
    }
    fn share_out(
        modules: &[Module],
        module_lit_m2: &[f64],
        lambda: f64,
        index: usize,
        vigour_m2: f64,
        out: &mut [f32],
    ) {
        out[index] = vigour_m2 as f32;
        let claim = |child: usize| {
            lit_leaf_m2(modules, module_lit_m2, child) * if modules[child].is_lateral() { 1.0 - lambda } else { lambda }
        };
        let claims = f64::from(LEAF_PRIORITY) * module_lit_m2[index] + children(modules, index).map(claim).sum::<f64>();
        for child in children(modules, index) {
            share_out(modules, module_lit_m2, lambda, child, vigour_m2 * claim(child) / claims.max(1e-30), out);
        }
    }
    let (context, mut tuned, mut plain) = (YearContext::new(&WORLD), Vec::new(), Vec::new());
    for patch in WORLD.plants.patches.values() {
        let params = params_of(patch);
        let sky: Vec<f32> = patch.modules.iter().map(|module| module.light).collect();
        let (flows, _) = vigour_and_ageing(&params, &patch.modules, &sky, &vec![0.5; sky.len()]);
        tuned.extend(flows.iter().map(|flow| flow.vigour_m2));
    }
    for (plant, modules) in WORLD.plants.with_modules().filter(|(plant, _)| plant.module_count > 0) {
        let params = context.params(plant);
        let light_response = |module: &Module| {
            let lit = module.light * (-0.5 * OVERLAP_WEIGHT).exp();
            lit / (lit + (1.0 - lit) * (1.0 - params.shade_tolerance))
        };
        let module_lit_m2: Vec<f64> =
            modules.iter().map(|module| f64::from(module.leaf_area_m2 * light_response(module))).collect();
        let root_m2 =
            f64::from(params.productivity) * lit_leaf_m2(modules, &module_lit_m2, 0).min(params.max_vigour_m2.into());
        let mut out = vec![0.0; modules.len()];
        share_out(
            modules,
            &module_lit_m2,
            (0.5 + APICAL_GAIN * (params.apical_control - 0.5)).into(),
            0,
            root_m2,
            &mut out,
        );
        plain.extend(out);
    }
    assert_close("vigour", tuned, plain, 1e-4);
}

/// A plant with random values, over ranges wide enough to take every branch of ageing.
fn random_plant(random: &mut Random, first_module: usize) -> (GrowthParams, Vec<Module>) {
    let module = |random: &mut Random, index: u64| {
        let terminal_count = 1 + (random.bits() % 16) as u8;
        let mut years = || [0, 1, 3, 4, 254, 255][random.bits() as usize % 6];
        let (shaded_years, starved_years, mature_years) = (years(), years(), years());
        Module {
            base_m: random.in_cube(),
            length_m: random.between(0.1, 4.0),
            development: random.between(0.04, 2.0).min(FULL_DEVELOPMENT),
            path_m: random.between(0.0, 5.0).powi(2),
            resistance: random.between(1.0, 4.0),
            diameter_m: random.between(0.002, 0.3),
            light: random.unit(),
            vigour: random.unit(),
            leaf_area_m2: random.between(-1.0, 5.0).max(0.0),
            balance: random.unit(),
            parent: (random.bits() % index.max(1)) as u16,
            tips: random.bits() as u16 >> (16 - terminal_count),
            socket: [Socket::Axis, Socket::Fork, Socket::Lateral][random.bits() as usize % 3] as u8,
            shaded_years,
            starved_years,
            mature_years,
            terminal_count,
            key: random.bits() as u16,
            growth: random.bits() as u16,
            ..Module::zeroed()
        }
    };
    let modules: Vec<Module> = (0..random.bits() % 40).map(|index| module(random, index)).collect();
    let params = GrowthParams {
        first_module: first_module as u32,
        module_count: modules.len() as u32,
        is_growing: random.chance(0.9).into(),
        productivity: random.unit(),
        apical_control: random.unit(),
        shade_tolerance: random.between(0.0, 0.98),
        max_vigour_m2: random.between(1.0, 60.0),
        wood_upkeep: random.between(0.0, 0.5),
        pipe_m2_per_m2: random.between(1e-5, 1e-3),
        leaf_density: random.between(0.1, 3.0),
        leaf_years: random.between(1.0, 10.0),
        growth_m_per_year: random.between(0.05, 1.5),
        max_path_m: random.between(5.0, 40.0),
    };
    (params, modules)
}

#[test]
fn vector_ageing_matches_the_scalar_form_on_random_plants() {
    let mut random = Random::new(1, 0, 0, Purpose::Branching);
    // Each module before, by the scalar form, and by the vector form.
    let mut all: Vec<[Module; 3]> = Vec::new();
    // Patches of many sizes, so that batches span plants and end at every length.
    for plant_count in 0..40 {
        let (mut params, mut modules) = (Vec::new(), Vec::new());
        for _ in 0..plant_count {
            let (plant, graph) = random_plant(&mut random, modules.len());
            params.push(plant);
            modules.extend(graph);
        }
        let [sky_light, overlaps] =
            [1.0, 3.0].map(|most| modules.iter().map(|_| random.between(0.0, most)).collect::<Vec<_>>());
        let (flows, vector) = vigour_and_ageing(&params, &modules, &sky_light, &overlaps);
        for (plant, index) in params.iter().flat_map(|plant| plant.module_range().map(move |index| (plant, index))) {
            let mut scalar = modules[index];
            age_module(&mut scalar, plant, &flows[index], &flows[plant.first_module as usize], sky_light[index]);
            all.push([modules[index], scalar, vector[index]]);
        }
    }

    let values = |form: usize| all.iter().flat_map(move |forms| aged_values(&forms[form]));
    assert_close("ageing", values(2), values(1), 1e-5);
    for [_, scalar, vector] in &all {
        assert!(scalar.growth.abs_diff(vector.growth) <= 1, "{scalar:?} against {vector:?}");
        // The counters, the tips, and all that ageing leaves alone are equal exactly.
        let Module { development, diameter_m, vigour, leaf_area_m2, balance, growth, .. } = *scalar;
        assert_eq!(Module { development, diameter_m, vigour, leaf_area_m2, balance, growth, ..*vector }, *scalar);
    }

    let is_common = |case: fn(&Module, &Module) -> bool| all.iter().filter(|[old, new, _]| case(old, new)).count() > 50;
    assert!(is_common(|old, new| *new == Module { light: new.light, ..*old }), "not growing");
    assert!(is_common(|old, new| new.development > old.development && new.development < FULL_DEVELOPMENT), "growing");
    assert!(
        is_common(|old, new| new.development == old.development && new.development < 1.0 && new.growth == 0),
        "at the limit"
    );
    assert!(is_common(|old, new| old.tips != 0 && new.tips == 0), "losing its shoots");
    assert!(
        is_common(|old, new| f32::from(old.starved_years) < SHED_YEARS && new.starved_years > old.starved_years),
        "starving"
    );
    assert!(is_common(|old, new| old.starved_years > 0 && new.starved_years == 0), "recovering");
}

#[test]
fn each_gpu_kernel_matches_its_cpu_twin_in_one_batch_and_in_several() {
    let mut device = GpuKernels::new(Gpu::open().unwrap()).unwrap();
    with_region(|region, grid| {
        let params: Vec<Vec<GrowthParams>> = region.patches.iter().map(|patch| params_of(patch)).collect();
        let lighting = light::sweep(grid.grid(), &region.foliage);
        let (sky, overlaps) = (sky_light(region, &lighting), overlaps(region, grid));
        let (mut flows, mut aged) = (Vec::<Flow>::new(), Vec::new());
        for ((patch, params), foliage) in region.patches.iter().zip(&params).zip(&region.foliage) {
            let range = foliage.modules.clone();
            let (found, modules) = vigour_and_ageing(params, &patch.modules, &sky[range.clone()], &overlaps[range]);
            flows.extend(found);
            aged.extend(modules);
        }

        for (batch_limit, batches) in [(device.batch_limit, 1..2), (aged.len() / 3, 3..99)] {
            device.batch_limit = batch_limit;
            let output = device
                .run(&GpuInput {
                    grid: *grid.grid(),
                    patches: &region.patches,
                    foliage: &region.foliage,
                    params: &params,
                })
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
            assert_close("sky", read!(sky_light, f32), sky.clone(), 1e-4);
            assert_close("overlap", read!(overlaps, f32), overlaps.clone(), 1e-3);
            assert_close("vigour", read!(flows, [f32; 6]).flatten(), bytemuck::cast_slice(&flows).to_vec(), 1e-3);

            let on_gpu = output.modules.concat();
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
                agreeing.iter().flat_map(|pair| aged_values(pair.0)),
                agreeing.iter().flat_map(|pair| aged_values(pair.1)),
                1e-3,
            );
        }
    });
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_branchless_lens_is_the_textbook_s(
        radius_m in 0.05..3.0_f32,
        other_radius_m in 0.05..3.0_f32,
        apart_m in 0.0..7.0_f32,
    ) {
        let sphere = Sphere { centre_m: Vec3::ZERO, radius_m };
        let other = Sphere { centre_m: Vec3::X * apart_m, radius_m: other_radius_m };
        let expected = plain_lens_m3(&sphere, &other) / plain_lens_m3(&sphere, &sphere);
        let mut others = SphereList::default();
        others.push(other);
        let [found] = dispatch!(Level::new(), simd => others.overlaps(simd, [sphere]));
        prop_assert!((f64::from(found) - expected).abs() < 1e-3);
    }

    #[test]
    fn transmittance_is_the_exponential(x in 0.0..40.0_f32) {
        prop_assert!((transmittance(x) - (-x).exp()).abs() < 1e-5);
    }
}
