//! All that happens within a column: the boundaries' heat and water, Kessler's scheme, falling rain and buoyancy.

use fearless_simd::dispatch;
use rayon::prelude::*;

use crate::lattice::{HERE, along};
use crate::physics::*;
use crate::{Air, Domain};

/// Kessler's rates, as weather models have them. Cloud over the threshold turns into drops, and drops sweep up cloud in
/// proportion to the rain to the power of 0.875.
const AUTOCONVERSION_THRESHOLD: f32 = 0.001;
const AUTOCONVERSION_PER_S: f32 = 0.001;
const ACCRETION_PER_S: f32 = 2.2;
/// Rain evaporates at this times the saturation deficit and the root of the rain: a simple form of Kessler's rate.
const EVAPORATION_PER_S: f32 = 0.05;
/// One speed for all rain: that of a drop of about 2 mm.
const FALL_M_PER_S: f32 = 7.0;
/// Keeps the roots of the rain over 0.
const MIN_RAIN: f32 = 1e-20;

pub fn step_columns(domain: &Domain, step_s: f32, air: &mut Air, buoyancy_m_per_s2: &mut [f32]) {
    let _span = tracing::debug_span!("microphysics").entered();
    let (lattice, level) = (domain.lattice, fearless_simd::Level::new());
    let [heat_k, water, cloud, rain, buoyancy] =
        [&mut air.heat_k[..], &mut air.water, &mut air.cloud, &mut air.rain, buoyancy_m_per_s2]
            .map(|volume| volume.par_chunks_mut(lattice.slab()));
    let rows = (heat_k, water, cloud, rain, buoyancy, air.fallen_mm.par_chunks_mut(lattice.line())).into_par_iter();
    rows.enumerate().with_min_len(lattice.rows_per_task()).for_each(
        |(row, (heat_k, water, cloud, rain, buoyancy, fallen_mm))| {
            let mut bodies = [heat_k, water, cloud, rain, buoyancy].map(|slab| &mut slab[lattice.body()]);
            let mut falling = vec![step_s * domain.rain_per_s; lattice.line()];
            for layer in (0..lattice.layers).rev() {
                let [heat_k, water, cloud, rain, buoyancy] =
                    bodies.each_mut().map(|body| &mut body[layer * lattice.line()..][..lattice.line()]);
                let line = Line { domain, step_s, row, layer };
                dispatch!(level, _simd => {
                    line.apply_boundaries(heat_k, water);
                    line.microphysics(heat_k, water, cloud, rain, buoyancy, &mut falling);
                });
            }
            let cell_kg_per_m2 = domain.density_kg_per_m3 * domain.cell_m.z;
            fallen_mm.iter_mut().zip(falling).for_each(|(total_mm, fallen)| *total_mm += cell_kg_per_m2 * fallen);
        },
    );
}

#[derive(Clone, Copy)]
struct Line<'a> {
    domain: &'a Domain,
    step_s: f32,
    row: usize,
    layer: usize,
}

impl Line<'_> {
    /// Whether the cells some layers above are air.
    #[inline(always)]
    fn open(&self, up: isize) -> &[f32] {
        let lattice = self.domain.lattice;
        &lattice.shifted(&self.domain.open, self.row, if up == 0 { HERE } else { along(2, up) })
            [self.layer * lattice.line()..]
    }

    /// The ground's heat and vapour, and the relaxation to the background at the sides and the lid.
    #[inline(always)]
    fn apply_boundaries(&self, heat_k: &mut [f32], water: &mut [f32]) {
        let Self { domain, step_s, row, layer } = *self;
        let (n, level, sponge_per_s) = (heat_k.len(), domain.levels[layer], domain.sponge_per_s[layer]);
        let (open, below, water) = (&self.open(0)[..n], &self.open(-1)[..n], &mut water[..n]);
        let heating = &domain.heating_k_per_s[row * n..][..n];
        let moistening = &domain.moistening_per_s[row * n..][..n];
        let renewal = &domain.renewal_per_s[row * n..][..n];
        for i in 0..n {
            let (relaxed_share, ground_s) =
                (smaller(step_s * (renewal[i] + sponge_per_s), 1.0), step_s * (open[i] - below[i]));
            heat_k[i] += relaxed_share * (level.heat_k - heat_k[i]) + ground_s * heating[i];
            water[i] += relaxed_share * (level.water - water[i]) + ground_s * moistening[i];
        }
    }

    /// `falling` is what drops out of the cells above, and then out of these. The ground lets it through, to be
    /// counted.
    #[inline(always)]
    fn microphysics(
        &self,
        heat_k: &mut [f32],
        water: &mut [f32],
        cloud: &mut [f32],
        rain: &mut [f32],
        buoyancy: &mut [f32],
        falling: &mut [f32],
    ) {
        let (n, step_s, level) = (heat_k.len(), self.step_s, self.domain.levels[self.layer]);
        let (water, cloud, rain, buoyancy) = (&mut water[..n], &mut cloud[..n], &mut rain[..n], &mut buoyancy[..n]);
        let (open, falling) = (&self.open(0)[..n], &mut falling[..n]);
        let staying_share = 1.0 / (1.0 + FALL_M_PER_S * step_s / self.domain.cell_m.z);
        let (latent_k, lift) = (LATENT_K / level.exner, GRAVITY_M_PER_S2 / level.density_temperature_k);
        for i in 0..n {
            let dry_k = level.exner * heat_k[i];
            let (guess, _) = condense(dry_k, water[i], level.pressure_pa, cloud[i]);
            let (condensed, lacking) = condense(dry_k, water[i], level.pressure_pa, guess);

            // Fluxes along three axes at once can overdraw a cell's rain. The vapour makes that good.
            let drops = larger(rain[i], MIN_RAIN);
            let root = drops.sqrt();
            let forming_per_s = AUTOCONVERSION_PER_S * larger(condensed - AUTOCONVERSION_THRESHOLD, 0.0)
                + ACCRETION_PER_S * condensed * drops / root.sqrt().sqrt();
            let formed = smaller(step_s * forming_per_s, condensed);
            let evaporated = smaller(step_s * EVAPORATION_PER_S * lacking * root, rain[i]);
            let rain_gain = open[i] * (formed - evaporated);
            heat_k[i] += latent_k * rain_gain;
            water[i] -= rain_gain;
            cloud[i] = open[i] * (condensed - formed);

            // Implicitly, so that a step may be longer than a drop takes to cross a cell.
            let rain_before_fall = rain[i] + rain_gain + falling[i];
            rain[i] = open[i] * staying_share * rain_before_fall;
            falling[i] = rain_before_fall - rain[i];

            let temperature_k = level.exner * heat_k[i] + LATENT_K * cloud[i];
            buoyancy[i] = lift
                * (density_temperature_k(temperature_k, water[i] - cloud[i], cloud[i] + rain[i])
                    - level.density_temperature_k);
        }
    }
}
