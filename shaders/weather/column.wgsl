// The twin of `kernels/column.rs`, with its constants and those of `physics.rs`.

@group(0) @binding(1) var<storage, read_write> heats_k: array<f32>;
@group(0) @binding(2) var<storage, read_write> waters: array<f32>;
@group(0) @binding(3) var<storage, read_write> clouds: array<f32>;
@group(0) @binding(4) var<storage, read_write> rains: array<f32>;
@group(0) @binding(5) var<storage, read_write> buoyancies: array<f32>;
@group(0) @binding(6) var<storage, read> opens: array<f32>;
@group(0) @binding(7) var<storage, read_write> columns: array<Column>;
@group(0) @binding(8) var<storage, read> layers: array<Layer>;

const GRAVITY_M_PER_S2 = 9.80665;
const LATENT_K = 2.5e6 / (3.5 * 8314.0 / 28.96);
const VAPOUR_LIFT = 28.96 / 18.02 - 1.0;
const AUTOCONVERSION_CLOUD = 0.001;
const AUTOCONVERSION_PER_S = 0.001;
const ACCRETION_PER_S = 2.2;
const EVAPORATION_PER_S = 0.05;
const FALL_M_PER_S = 7.0;

// The cloud after one Newton step, and the vapour that the air then lacks.
fn condense(dry_k: f32, water: f32, pressure_pa: f32, cloud: f32) -> vec2f {
    let celsius = max(dry_k + LATENT_K * cloud, 150.0) - 273.15;
    let inverse = 1.0 / (celsius + 243.5);
    let saturated = 380.16 / pressure_pa * exp(17.67 * celsius * inverse);
    let balanced = cloud + (water - cloud - saturated) / (1.0 + LATENT_K * saturated * 17.67 * 243.5 * inverse * inverse);
    return max(vec2f(balanced, -balanced), vec2f(0.0));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn rain_down(at: Invocation) {
    let foot = cell_in(task.cells, at);
    if foot.z > 0 {
        return;
    }
    let column = columns[column_index(foot)];
    let step_s = task.step_s;
    let staying = 1.0 / (1.0 + FALL_M_PER_S * step_s / task.cell_m.z);
    var falling = step_s * task.rain_per_s;
    for (var layer = task.cells.z - 1; layer >= 0; layer--) {
        let i = index(vec3i(foot.xy, layer));
        let level = layers[layer];
        let open = opens[i];
        let renewed = min(step_s * (column.renewal_per_s + level.sponge_per_s), 1.0);
        let ground_s = step_s * (open - opens[index(vec3i(foot.xy, layer - 1))]);
        var heat_k = heats_k[i] + (renewed * (level.heat_k - heats_k[i]) + ground_s * column.heating_k_per_s);
        var water = waters[i] + (renewed * (level.water - waters[i]) + ground_s * column.moistening_per_s);

        let dry_k = level.exner * heat_k;
        let balance = condense(dry_k, water, level.pressure_pa, condense(dry_k, water, level.pressure_pa, clouds[i]).x);
        let drops = max(rains[i], 1e-20);
        let forming_per_s = AUTOCONVERSION_PER_S * max(balance.x - AUTOCONVERSION_CLOUD, 0.0) + ACCRETION_PER_S * balance.x * pow(drops, 0.875);
        let formed = min(step_s * forming_per_s, balance.x);
        let gained = open * (formed - min(step_s * EVAPORATION_PER_S * balance.y * sqrt(drops), rains[i]));
        heat_k += LATENT_K / level.exner * gained;
        water -= gained;
        let cloud = open * (balance.x - formed);

        let all = rains[i] + gained + falling;
        let rain = open * staying * all;
        falling = all - rain;

        let density_temperature_k = (level.exner * heat_k + LATENT_K * cloud) * (1.0 + VAPOUR_LIFT * (water - cloud) - (cloud + rain));
        buoyancies[i] = GRAVITY_M_PER_S2 * (density_temperature_k - level.density_temperature_k) / level.density_temperature_k;
        heats_k[i] = heat_k;
        waters[i] = water;
        clouds[i] = cloud;
        rains[i] = rain;
    }
    columns[column_index(foot)].fallen_mm += task.density_kg_per_m3 * task.cell_m.z * falling;
}
