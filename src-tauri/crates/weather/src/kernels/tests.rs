use ecotone_gpu::Gpu;
use ecotone_world::{Purpose, Random, WeatherSettings};
use glam::{Vec2, Vec3};

use super::*;
use crate::{Forcing, Ground, Lattice, Solver, Sounding};

/// A steep cone up to half the box's height.
fn mountain([columns, rows, layers]: [usize; 3], cell_m: Vec3) -> Ground {
    let mut ground = Ground::level(Lattice { columns, rows, layers }, cell_m);
    for (cell, solid) in ground.solid_cells.iter_mut().enumerate() {
        let place = Vec2::new((cell % columns) as f32 / columns as f32, (cell / columns) as f32 / rows as f32);
        *solid = ((0.5 - 1.6 * place.distance(Vec2::splat(0.5))) * layers as f32) as usize;
    }
    ground.vapour.fill(1.0);
    ground
}

fn summer() -> Forcing {
    Forcing {
        wind_m_per_s: Vec2::new(3.0, 1.0),
        renewal: 1.0,
        heat_w_per_m2: 300.0,
        vapour_w_per_m2: 400.0,
        ..Forcing::default()
    }
}

fn divergence(air: &Air, domain: &Domain) -> f32 {
    let mut source = domain.lattice.zeros();
    momentum::convergence(domain, 1.0, &air.wind_m_per_s, &mut source);
    source.iter().map(|value| value * value).sum::<f32>().sqrt()
}

fn fastest_m_per_s(air: &Air) -> f32 {
    air.wind_m_per_s.iter().flatten().fold(0.0, |most, value| value.abs().max(most))
}

#[test]
fn projection_cuts_divergence_a_thousandfold_on_any_grid() {
    for (cells, cell_m) in
        [([32, 32, 20], [50.0; 3]), ([25, 19, 16], [400.0, 400.0, 40.0]), ([100, 100, 30], [60.0; 3])]
    {
        let domain = Domain::new(&mountain(cells, cell_m.into()), &Sounding::new(Default::default(), 0.0), &summer());
        let mut air = Air::background(&domain);
        let before = divergence(&air, &domain);
        let mut stepper = Stepper::new(&mut air, &domain);
        let mut cuts = vec![before / divergence(&air, &domain)];
        for step in 0..40 {
            let step_s = stepper.predict(&mut air, 1e4);
            let before = divergence(&air, &domain);
            stepper.project(&mut air, step_s, CYCLES_PER_STEP);
            cuts.extend((step % 10 == 9).then(|| before / divergence(&air, &domain)));
        }
        println!("{cells:?}: {cuts:?}");
        assert!(cuts.iter().all(|&cut| cut > 1_000.0));
    }
}

#[test]
fn a_closed_box_keeps_its_water_through_a_storm() {
    let settings = WeatherSettings {
        humidity: 0.8,
        mixed_layer_m: 500.0,
        humidity_aloft: 0.9,
        inversion_m: 4_000.0,
        ..Default::default()
    };
    let ground = mountain([24, 24, 24], Vec3::splat(200.0));
    let domain =
        Domain::new(&ground, &Sounding::new(settings, 0.0), &Forcing { heat_w_per_m2: 500.0, ..Forcing::default() });
    let lattice = ground.lattice;
    let fallen_mm =
        |air: &Air| air.fallen_mm.chunks(lattice.line()).flat_map(|line| &line[2..2 + lattice.columns]).sum::<f32>();
    let total_mm = |air: &Air| {
        let [open, water, rain] = [&domain.open, &air.water, &air.rain].map(|volume| lattice.packed(volume));
        let held: f64 = (0..open.len()).map(|cell| f64::from(open[cell] * (water[cell] + rain[cell]))).sum();
        held as f32 * domain.density_kg_per_m3 * ground.cell_m.z + fallen_mm(air)
    };
    let mut air = Air::background(&domain);
    let before_mm = total_mm(&air);
    Solver::on_cpu().advance(&mut air, &domain, 7_200.0).unwrap();
    println!("{} fell, {} was lost", fallen_mm(&air) / before_mm, 1.0 - total_mm(&air) / before_mm);
    assert!(fallen_mm(&air) > 0.02 * before_mm);
    assert!((total_mm(&air) / before_mm - 1.0).abs() < 1e-4);
}

#[test]
fn still_air_over_a_mountain_stays_still() {
    let stratus = WeatherSettings { humidity: 0.85, mixed_layer_m: 600.0, inversion_m: 600.0, ..Default::default() };
    for settings in [WeatherSettings::default(), stratus] {
        let domain = Domain::new(
            &mountain([24, 24, 24], Vec3::new(150.0, 150.0, 100.0)),
            &Sounding::new(settings, 0.0),
            &Forcing::default(),
        );
        let mut air = Air::background(&domain);
        Solver::on_cpu().advance(&mut air, &domain, 3_600.0).unwrap();
        assert!(fastest_m_per_s(&air) < 0.01, "{}", fastest_m_per_s(&air));
    }
}

#[test]
fn thermals_turn_to_cloud_where_a_lifted_parcel_does() {
    for (air_temperature_c, humidity, base_m) in [(25.0, 0.5, 1_408.0), (20.0, 0.8, 450.0), (30.0, 0.3, 2_455.0)] {
        let settings = WeatherSettings {
            air_temperature_c,
            humidity,
            mixed_layer_m: 0.9 * base_m,
            inversion_m: 1.6 * base_m,
            ..Default::default()
        };
        let (sounding, cell_m) = (Sounding::new(settings, 0.0), base_m / 15.0);
        assert!((sounding.cloud_base_m().unwrap() - base_m).abs() < 0.5 * cell_m, "{:?}", sounding.cloud_base_m());
        let lattice = Lattice { columns: 24, rows: 24, layers: 30 };
        let day = Forcing { heat_w_per_m2: 0.1 * base_m, ..Forcing::default() };
        let domain = Domain::new(&Ground::level(lattice, Vec3::new(2.0, 2.0, 1.0) * cell_m), &sounding, &day);
        let mut air = Air::background(&domain);
        let lowest = (0..60).find_map(|_| {
            Solver::on_cpu().advance(&mut air, &domain, 60.0).unwrap();
            lattice.packed(&air.cloud).chunks(24 * 24).position(|layer| layer.iter().any(|&cloud| cloud > 0.0))
        });
        let found_m = lowest.unwrap() as f32 * cell_m;
        assert!((found_m - base_m).abs() <= 1.5 * cell_m, "{found_m} for {base_m}");
    }
}

#[test]
fn two_thousand_steps_at_the_extremes_of_every_control_stay_finite() {
    for trial in 0..16 {
        // Two trials are the corners, and the rest mix the ends at random.
        let mut random = Random::new(trial, 0, 0, Purpose::Weather);
        let mut end = |low: f32, high: f32| if trial == 1 || (trial > 1 && random.chance(0.5)) { high } else { low };
        let settings = WeatherSettings {
            air_temperature_c: end(-30.0, 45.0),
            humidity: end(0.0, 1.0),
            mixed_layer_m: end(0.0, 4_000.0),
            humidity_aloft: end(0.0, 1.0),
            air_lapse_c_per_km: end(0.0, 9.5),
            inversion_m: end(0.0, 12_000.0),
            ground_heat_w_per_m2: end(-100.0, 600.0),
            air_wind_m_per_s: end(0.0, 30.0),
            weather_cells: 16,
            weather_scale: 1.0,
        };
        let layer_m = (1.3 * settings.inversion_m).max(200.0) / 12.0;
        let ground = mountain([16, 16, 12], Vec3::new(1.0, 1.0, 0.0) * layer_m * end(2.0, 50.0) + Vec3::Z * layer_m);
        let domain = Domain::new(
            &ground,
            &Sounding::new(settings, end(0.0, 6_000.0)),
            &crate::sky::forcing(&settings, 250.0, trial),
        );
        let mut air = Air::background(&domain);
        let mut stepper = Stepper::new(&mut air, &domain);
        let run_s: f32 = (0..2_000).map(|_| stepper.step(&mut air, 1e4)).sum();
        println!("{run_s} s, {} m/s", fastest_m_per_s(&air));
        assert!(air.volumes().into_iter().flatten().all(|value| value.is_finite()), "{settings:?}");
        assert!(fastest_m_per_s(&air) < 300.0 && run_s > 100.0, "{settings:?}");
    }
}

#[test]
fn the_gpu_gives_the_weather_of_the_cpu() {
    let settings = WeatherSettings { humidity: 0.9, mixed_layer_m: 1_200.0, ..Default::default() };
    let ground = mountain([21, 18, 16], Vec3::new(200.0, 200.0, 150.0));
    let domain = Domain::new(&ground, &Sounding::new(settings, 0.0), &Forcing { rain_mm_per_h: 1.0, ..summer() });
    let [cpu, gpu] = [Solver::on_cpu(), Solver::on_gpu(Gpu::open().unwrap()).unwrap()].map(|solver| {
        let mut air = Air::background(&domain);
        solver.advance(&mut air, &domain, 400.0).unwrap();
        air
    });
    let pairs = cpu.volumes().into_iter().zip(gpu.volumes()).chain([(&cpu.fallen_mm, &gpu.fallen_mm)]);
    for (index, (cpu, gpu)) in pairs.enumerate() {
        let most = cpu.iter().fold(0.0, |most, value| value.abs().max(most));
        let error = cpu.iter().zip(gpu).fold(0.0, |error, (a, b)| (a - b).abs().max(error));
        assert!(most > 0.0 && error < most.min(5.0) / 100.0, "volume {index}: {error} of {most}");
    }
}
