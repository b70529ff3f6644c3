// The twin of `kernels/column.rs`, with its constants and those of `physics.rs`, where their sources are given.

@group(0) @binding(1) var<storage, read_write> heats_k: array<f32>;
@group(0) @binding(2) var<storage, read_write> waters: array<f32>;
@group(0) @binding(3) var<storage, read_write> clouds: array<f32>;
@group(0) @binding(4) var<storage, read_write> rains: array<f32>;
@group(0) @binding(5) var<storage, read_write> buoyancies: array<f32>;
@group(0) @binding(6) var<storage, read> opens: array<f32>;
@group(0) @binding(7) var<storage, read_write> columns: array<Column>;
@group(0) @binding(8) var<storage, read> layers: array<Layer>;

const GRAVITY_M_PER_S2 = 9.80665;
const ZERO_C_K = 273.15;
const GAS_J_PER_KMOL_K = 8314.0;
const AIR_KG_PER_KMOL = 28.96;
const WATER_KG_PER_KMOL = 18.02;
const LATENT_J_PER_KG = 2.5e6;
// That of a gas whose molecules have two atoms is 7/2 of its gas constant.
const HEAT_CAPACITY_J_PER_KG_K = 3.5 * GAS_J_PER_KMOL_K / AIR_KG_PER_KMOL;
// The warming by condensation, and how much lighter vapour makes the air.
const LATENT_K = LATENT_J_PER_KG / HEAT_CAPACITY_J_PER_KG_K;
const VAPOUR_LIFT = AIR_KG_PER_KMOL / WATER_KG_PER_KMOL - 1.0;
// The Magnus formula for saturation, and a temperature that keeps it away from its pole.
const MAGNUS_SCALE_PA = 380.16;
const MAGNUS_FACTOR = 17.67;
const MAGNUS_OFFSET_C = 243.5;
const MAGNUS_MIN_K = 150.0;
// Kessler's scheme: cloud over the threshold turns into drops, drops sweep up cloud, and rain evaporates and falls.
const AUTOCONVERSION_THRESHOLD = 0.001;
const AUTOCONVERSION_PER_S = 0.001;
const ACCRETION_PER_S = 2.2;
const ACCRETION_EXPONENT = 0.875;
const EVAPORATION_PER_S = 0.05;
const FALL_M_PER_S = 7.0;
// Keeps the roots of the rain over 0.
const MIN_RAIN = 1e-20;

// The cloud after one Newton step, and the vapour that the air then lacks.
fn condense(dry_k: f32, water: f32, pressure_pa: f32, cloud: f32) -> vec2f {
    let celsius = max(dry_k + LATENT_K * cloud, MAGNUS_MIN_K) - ZERO_C_K;
    let inverse = 1.0 / (celsius + MAGNUS_OFFSET_C);
    let saturated = MAGNUS_SCALE_PA / pressure_pa * exp(MAGNUS_FACTOR * celsius * inverse);
    let stiffness = 1.0 + LATENT_K * saturated * MAGNUS_FACTOR * MAGNUS_OFFSET_C * inverse * inverse;
    let balanced = cloud + (water - cloud - saturated) / stiffness;
    return max(vec2f(balanced, -balanced), vec2f(0.0));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn step_columns(at: Invocation) {
    let foot = cell_in(uniforms.cells, at);
    if foot.z > 0 {
        return;
    }
    let column = columns[column_index(foot)];
    let step_s = uniforms.step_s;
    let staying_share = 1.0 / (1.0 + FALL_M_PER_S * step_s / uniforms.cell_m.z);
    var falling = step_s * uniforms.rain_per_s;
    for (var layer = uniforms.cells.z - 1; layer >= 0; layer--) {
        let i = index(vec3i(foot.xy, layer));
        let level = layers[layer];
        let open = opens[i];
        let relaxed_share = min(step_s * (column.renewal_per_s + level.sponge_per_s), 1.0);
        let ground_s = step_s * (open - opens[index(vec3i(foot.xy, layer - 1))]);
        var heat_k = heats_k[i] + (relaxed_share * (level.heat_k - heats_k[i]) + ground_s * column.heating_k_per_s);
        var water = waters[i] + (relaxed_share * (level.water - waters[i]) + ground_s * column.moistening_per_s);

        let dry_k = level.exner * heat_k;
        let guess = condense(dry_k, water, level.pressure_pa, clouds[i]).x;
        let balance = condense(dry_k, water, level.pressure_pa, guess);
        let drops = max(rains[i], MIN_RAIN);
        let forming_per_s = AUTOCONVERSION_PER_S * max(balance.x - AUTOCONVERSION_THRESHOLD, 0.0)
            + ACCRETION_PER_S * balance.x * pow(drops, ACCRETION_EXPONENT);
        let formed = min(step_s * forming_per_s, balance.x);
        let rain_gain = open * (formed - min(step_s * EVAPORATION_PER_S * balance.y * sqrt(drops), rains[i]));
        heat_k += LATENT_K / level.exner * rain_gain;
        water -= rain_gain;
        let cloud = open * (balance.x - formed);

        let rain_before_fall = rains[i] + rain_gain + falling;
        let rain = open * staying_share * rain_before_fall;
        falling = rain_before_fall - rain;

        let density_temperature_k = (level.exner * heat_k + LATENT_K * cloud)
            * (1.0 + VAPOUR_LIFT * (water - cloud) - (cloud + rain));
        buoyancies[i] = GRAVITY_M_PER_S2 * (density_temperature_k - level.density_temperature_k)
            / level.density_temperature_k;
        heats_k[i] = heat_k;
        waters[i] = water;
        clouds[i] = cloud;
        rains[i] = rain;
    }
    columns[column_index(foot)].fallen_mm += uniforms.density_kg_per_m3 * uniforms.cell_m.z * falling;
}
