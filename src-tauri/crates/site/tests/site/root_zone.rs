use ecotone_gpu::Gpu;
use ecotone_site::Site;
use ecotone_site::root_zone::{FlowCoefficients, HALF_UPTAKE_MM, Rates, RootZoneWater};
use ecotone_world::{Purpose, Random};

use crate::{greatest_difference, ground, rough};

const SIDE: usize = 64;

/// Our water under the biomass equation and the constants of Rietkerk et al. (2002), on level ground.
fn rietkerk_g_per_m2(rain_mm: f32) -> Vec<f32> {
    const STEP_DAYS: f32 = 0.5;
    let coefficients = FlowCoefficients::new(&ground(SIDE, 3.0, |_| 0.0), STEP_DAYS);
    let seeded = |cell| 0.1 + 50.0 * f32::from(Random::new(1, cell, 0, Purpose::Planting).chance(0.03));
    let mut biomass: Vec<f32> = (0..(SIDE * SIDE) as u64).map(seeded).collect();
    let rates = |biomass: &[f32]| -> Vec<Rates> {
        let of = |biomass: &f32| Rates {
            rain_mm,
            seepage_mm: 0.0,
            infiltration: 0.2 * (biomass + 1.0) / (biomass + 5.0),
            uptake_mm: 0.05 * biomass,
            loss: 0.2,
        };
        biomass.iter().map(of).collect()
    };
    let mut water = RootZoneWater::at_rest(&rates(&biomass), STEP_DAYS);
    for _ in 0..8_000 {
        water.advance(&coefficients, &rates(&biomass), 1);
        let next = |(cell, soil_mm): (usize, &f32)| {
            let (column, row) = (cell % SIDE, cell / SIDE);
            let around = [(column.max(1) - 1, row), (column + 1, row), (column, row.max(1) - 1), (column, row + 1)];
            let spread: f32 = around
                .iter()
                .map(|(x, y)| biomass[y.min(&(SIDE - 1)) * SIDE + x.min(&(SIDE - 1))] - biomass[cell])
                .sum();
            let gain = 10.0 * 0.05 * soil_mm / (soil_mm + HALF_UPTAKE_MM) - 0.25;
            (biomass[cell] + STEP_DAYS * (gain * biomass[cell] + 0.1 * spread / 9.0)).max(1e-12)
        };
        biomass = water.soil_mm.iter().enumerate().map(next).collect();
    }
    biomass
}

/// The patches above half the greatest biomass less the holes in them, and the share that they cover.
fn euler_number_and_cover(biomass: &[f32]) -> (i32, f32) {
    let most = biomass.iter().copied().fold(0.0, f32::max);
    let is_green = |cell: usize| biomass[cell] > most / 2.0;
    let corner = |cell: usize| match [0, 1, SIDE, SIDE + 1].iter().filter(|&step| is_green(cell + step)).count() {
        1 => 1,
        3 => -1,
        _ => 0,
    };
    let turns: i32 = (0..SIDE * (SIDE - 1)).filter(|cell| cell % SIDE < SIDE - 1).map(corner).sum();
    (turns / 4, (0..biomass.len()).filter(|&cell| is_green(cell)).count() as f32 / biomass.len() as f32)
}

#[test]
fn it_gives_rietkerks_spots_labyrinths_and_gaps() {
    let [spots, labyrinth, gaps] = [0.7, 1.05, 1.25].map(|rain_mm| euler_number_and_cover(&rietkerk_g_per_m2(rain_mm)));
    assert!(spots.0 > 10 && gaps.0 < -10 && labyrinth.0.abs() < 10, "{spots:?} {labyrinth:?} {gaps:?}");
    assert!(spots.1 < 0.3 && (0.3..0.6).contains(&labyrinth.1) && gaps.1 > 0.6, "{spots:?} {labyrinth:?} {gaps:?}");
}

#[test]
fn with_more_rain_it_gives_his_even_cover() {
    assert!(greatest_difference(&rietkerk_g_per_m2(1.5), &[40.0 * (1.5 - 1.0); SIDE * SIDE]) < 0.05);
}

fn mottled(cells: usize) -> Vec<Rates> {
    let of = |cell| {
        let mut random = Random::new(2, cell, 0, Purpose::Planting);
        Rates {
            rain_mm: 2.0,
            seepage_mm: random.unit(),
            infiltration: 0.02 + random.unit(),
            uptake_mm: 3.0 * random.unit(),
            loss: 0.1,
        }
    };
    (0..cells as u64).map(of).collect()
}

#[test]
fn in_a_bowl_all_the_rain_soaks_in_and_most_at_the_bottom() {
    let coefficients = FlowCoefficients::new(&ground(41, 2.0, |point_m| 0.2 * point_m.distance([41.0; 2].into())), 2.0);
    let rates = mottled(41 * 41);
    let mut water = RootZoneWater::at_rest(&rates, 2.0);
    water.advance(&coefficients, &rates, 200);
    assert!((water.soaking_mm.iter().sum::<f32>() / (41.0 * 41.0) - 2.0).abs() < 1e-3);
    assert!(water.surface_mm[20 * 41 + 20] > 10.0 * water.surface_mm[0]);
}

#[test]
fn the_gpu_moves_the_water_as_the_cpu_does() {
    let mut terrain = rough(70, 2.0, 3);
    // Not square, and with a level half where the water spreads.
    (terrain.grid.rows, _) = (45, terrain.values.truncate(45 * 70));
    terrain.values.iter_mut().for_each(|height_m| *height_m = height_m.max(0.0));
    let (coefficients, rates) = (FlowCoefficients::new(&terrain, 2.0), mottled(45 * 70));
    let [on_cpu, on_gpu] = [Site::on_cpu(), Site::on_gpu(Gpu::open().unwrap()).unwrap()].map(|site| {
        let mut water = RootZoneWater::at_rest(&rates, 2.0);
        site.advance(&mut water, &coefficients, &rates, 11).unwrap();
        [water.surface_mm, water.soil_mm, water.soaking_mm].concat()
    });
    assert!(greatest_difference(&on_cpu, &on_gpu) < 2e-3, "{}", greatest_difference(&on_cpu, &on_gpu));
}
