//! A world's sky, run on from where it stands.

use ecotone_gpu::GpuError;
use ecotone_world::{Purpose, Random, Sky, WeatherSettings, World};

#[allow(deprecated)]
pub use crate::deprecated::day;
use crate::domain::blowing_from;
use crate::{Air, Domain, Forcing, Ground, Lattice, Level, Solver, Sounding, vapour};

/// The box is this many times as high as the inversion and as the relief, and then some, so that clouds that overshoot
/// stay under its sponge layer.
const HEIGHT_OVER_INVERSION: f32 = 1.35;
const HEIGHT_OVER_RELIEF: f32 = 1.4;
const HEADROOM_M: f32 = 150.0;
/// It is at least this many times as wide as high, so that a cloud has room for the air that sinks about it.
const WIDTH_OVER_HEIGHT: f32 = 2.4;
/// It has five layers for every eight cells of its side, and enough for a cloud's base and top in the coarsest sky.
const LAYERS_PER_8_CELLS: usize = 5;
const MIN_LAYERS: usize = 12;
/// A sky runs on in its box while the height that it needs is this share of the box's, so that a small edit keeps it.
const REUSED_HEIGHT_SHARES: std::ops::Range<f32> = 0.6..1.15;
/// Most of a cloud that leaves on one side comes back on the other, so that the sky is full from edge to edge.
const BOUNDARY_RELAXATION: f32 = 0.25;
/// Wet ground's latent heat over its sensible heat by day, which is a Bowen ratio of a third, and over its chill by
/// night, which feeds fog.
const LATENT_BY_DAY: f32 = 3.0;
const LATENT_BY_NIGHT: f32 = 0.5;
/// New air is perturbed by this much for each watt of heating, so that thermals need not wait for rounding errors.
const PERTURBATION_K_M2_PER_W: f32 = 3e-4;

/// What a sky's settings give to its box.
pub fn forcing(settings: &WeatherSettings, wind_from_deg: f32, seed: u64) -> Forcing {
    Forcing {
        wind_m_per_s: settings.air_wind_m_per_s * blowing_from(wind_from_deg),
        renewal: BOUNDARY_RELAXATION,
        heat_w_per_m2: settings.ground_heat_w_per_m2,
        vapour_w_per_m2: (LATENT_BY_DAY * settings.ground_heat_w_per_m2)
            .max(-LATENT_BY_NIGHT * settings.ground_heat_w_per_m2),
        rain_mm_per_h: 0.0,
        seed,
    }
}

/// A sky's background, by layer.
pub fn levels(sky: &Sky) -> Vec<Level> {
    let (sounding, layer_m) = (Sounding::new(sky.settings, sky.origin_m.z), sky.settings.weather_scale * sky.cell_m.z);
    (0..sky.cells[2]).map(|layer| sounding.at((layer as f32 + 0.5) * layer_m)).collect()
}

/// The world's sky some minutes on. Where the settings have changed, its clouds are laid over the new background,
/// unless they need another box. It then starts anew.
pub fn advance(world: &World, solver: &Solver, minutes: f32) -> Result<Sky, GpuError> {
    let _span = tracing::debug_span!("sky").entered();
    let (settings, terrain, wind_from_deg) = (world.settings.weather, &*world.terrain, world.climate.wind_from_deg);
    let (scale, side) = (settings.weather_scale, settings.weather_cells as usize);
    let lattice = Lattice { columns: side, rows: side, layers: (LAYERS_PER_8_CELLS * side / 8).max(MIN_LAYERS) };
    let height_m = (HEIGHT_OVER_INVERSION * settings.inversion_m)
        .max(HEIGHT_OVER_RELIEF * scale * (terrain.max_m() - terrain.min_m()))
        + HEADROOM_M;
    let cells = [lattice.columns, lattice.rows, lattice.layers];
    let fits = |sky: &&Sky| {
        sky.cells == cells
            && sky.settings.weather_scale == scale
            && REUSED_HEIGHT_SHARES.contains(&(height_m / (scale * sky.size_m().z)))
    };
    let earlier = world.weather.sky.as_deref().filter(fits);
    let height_m = earlier.map_or(height_m, |sky| scale * sky.size_m().z);
    let width_m = Ground::least_width_m(terrain, scale).max(WIDTH_OVER_HEIGHT * height_m);
    let (ground, grid) = Ground::around(terrain, &vapour::map(world), scale, lattice, [width_m, height_m]);
    let forcing = forcing(&settings, wind_from_deg, world.settings.seed);
    let domain = Domain::new(&ground, &Sounding::new(settings, ground.floor_elevation_m), &forcing);

    let mut air = earlier.map_or_else(|| perturbed(&domain, &forcing), |sky| carried_over(sky, &domain));
    solver.advance(&mut air, &domain, 60.0 * minutes)?;
    let [east, north, up, heat_k, water, cloud, rain] = air.volumes().map(|volume| lattice.packed(volume));
    Ok(Sky {
        minutes: minutes + earlier.map_or(0.0, |sky| sky.minutes),
        settings,
        wind_from_deg,
        origin_m: grid.origin_m.extend(ground.floor_elevation_m),
        cell_m: grid.cell_m.extend(ground.cell_m.z / scale),
        cells,
        wind_m_per_s: [east, north, up],
        heat_k,
        water,
        cloud,
        rain,
        ground_cells: ground.solid_cells.iter().map(|&count| count as f32).collect(),
    })
}

fn perturbed(domain: &Domain, forcing: &Forcing) -> Air {
    let (lattice, perturbation_k) = (domain.lattice, PERTURBATION_K_M2_PER_W * forcing.heat_w_per_m2.max(0.0));
    let heat_k = lattice.volume(|column, row, layer| {
        let mut random = Random::new(forcing.seed, lattice.index(column, row, layer) as u64, 0, Purpose::Sky);
        domain.levels[layer].heat_k + perturbation_k * random.signed()
    });
    Air { heat_k, ..Air::background(domain) }
}

fn carried_over(sky: &Sky, domain: &Domain) -> Air {
    let (lattice, old, new) = (domain.lattice, levels(sky), &domain.levels);
    let changed = |volume: &[f32], change: &(dyn Fn(f32, usize) -> f32 + Sync)| {
        lattice.volume(|column, row, layer| change(volume[sky.index(column, row, layer)], layer))
    };
    let more_wind = domain.wind_m_per_s - forcing(&sky.settings, sky.wind_from_deg, 0).wind_m_per_s.extend(0.0);
    let mut air = Air {
        wind_m_per_s: std::array::from_fn(|axis| changed(&sky.wind_m_per_s[axis], &|value, _| value + more_wind[axis])),
        heat_k: changed(&sky.heat_k, &|value, layer| value + (new[layer].heat_k - old[layer].heat_k)),
        water: changed(&sky.water, &|value, layer| (value + (new[layer].water - old[layer].water)).max(0.0)),
        cloud: changed(&sky.cloud, &|value, _| value),
        rain: changed(&sky.rain, &|value, _| value),
        fallen_mm: lattice.map(|_, _| 0.0),
    };
    air.fit_to(domain);
    air
}
