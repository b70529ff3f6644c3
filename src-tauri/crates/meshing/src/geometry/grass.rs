//! Tufts of grass near the eye, wherever the ground has the light, the soil and the climate for them.

use std::f32::consts::TAU;

use ecotone_world::noise::{fractal, smoothstep};
use ecotone_world::{FieldName, PATCH_M, PatchKey, Purpose, Random, World, habitat};
use glam::{Vec2, Vec3};

use super::{Batch, Card, CardKind};
use crate::season::Season;

/// The spots that are tried. Where all take a tuft, the ground is hidden from a walker.
const SPOTS_PER_M2: f32 = 16.0;
/// Even a desert has a tuft here and there.
const MIN_DENSITY: f32 = 0.004;

// Each pair is the values between which tufts go from none to all. Most follow the colours of `ground_cover.wgsl`, so
// that no tuft stands on rock, in water or in snow.
const YEAR_MOISTURE: [f32; 2] = [0.14, 0.45];
const LUSHNESS: [f32; 2] = [0.1, 0.6];
const LIGHT: [f32; 2] = [0.02, 0.4];
const NORMAL_Z: [f32; 2] = [0.68, 0.78];
const THAW_C: [f32; 2] = [-0.5, 1.5];
/// Between these they go from all to none.
const SHORE_WETNESS: [f32; 2] = [0.25, 0.4];

/// Meadow grass reaches about the knee, and a crop the chest.
const TUFT_HEIGHT_M: f32 = 0.36;
const CROP_HEIGHT_M: f32 = 1.5;
/// Crops stand in rows from south to north, and come up with the day's warmth, as in `ground_cover.wgsl`.
const CROP_ROW_M: f32 = 0.8;
const CROP_GROWTH_C: [f32; 2] = [2.0, 18.0];
/// Wild grass is taller and shorter in patches of about this size, by up to this share.
const PATCHINESS_M: f32 = 3.0;
const PATCHINESS: f32 = 0.9;
/// The yearly means between which tundra's short grass gives way to a meadow's.
const STUNTING_YEAR_C: [f32; 2] = [-6.0, 6.0];
/// The share of its height that a tuft has at worst, and the share that it can gain: by warmth, and by soil or
/// lushness.
const HEIGHT_BY_WARMTH: [f32; 2] = [0.35, 0.65];
const HEIGHT_BY_SITE: [f32; 2] = [0.4, 0.6];
/// Random variation, so that no two tufts are alike.
const HEIGHT_RANGE: [f32; 2] = [0.6, 1.3];
const LEAN: f32 = 0.35;
const NORMAL_JITTER: f32 = 0.3;
/// A tuft's half width is this and this share of its height.
const MIN_HALF_WIDTH_M: f32 = 0.12;
const HALF_WIDTH_PER_HEIGHT: f32 = 0.5;
/// Its base is sunk, so that no gap shows on uneven ground.
const SUNK_M: f32 = 0.02;
/// As much as the top of a sapling.
const SWAY: f32 = 0.3;

/// From 0 to 1, by the leaves that the ground cover reaches. It is 1 where the site has not been worked out.
pub fn grass_lushness(world: &World, point_m: Vec2) -> f32 {
    world.field(FieldName::Sward).raster.map_or(1.0, |sward| habitat::grass_lushness(sward.nearest(point_m)))
}

/// The tufts and crop plants of one patch. Their species is one past the world's last.
pub fn grass(world: &World, key: PatchKey) -> Batch {
    let _span = tracing::debug_span!("mesh grass").entered();
    let (season, year_c) = (Season::of(world), world.climate_now().mean_temperature_c());
    let spots = 0..(SPOTS_PER_M2 * PATCH_M * PATCH_M) as u32;
    let cards = spots.filter_map(|spot| tuft(world, &season, year_c, key, spot)).map(Into::into).collect();
    Batch { cards, ..Batch::default() }
}

#[inline]
fn tuft(world: &World, season: &Season, year_c: f32, key: PatchKey, spot: u32) -> Option<Card> {
    let mut random = Random::new(0, key.subject(), spot, Purpose::Drawing);
    let mut point_m = key.origin_m() + PATCH_M * Vec2::new(random.unit(), random.unit());
    let (is_crop, lushness) = (world.is_crop(point_m), grass_lushness(world, point_m));
    let density = if is_crop {
        point_m.x = CROP_ROW_M * (point_m.x / CROP_ROW_M).round();
        lushness * world.field(FieldName::Crop).at(point_m).sqrt()
    } else {
        (MIN_DENSITY + ramp(YEAR_MOISTURE, season.year_moisture)).min(MIN_DENSITY + ramp(LUSHNESS, lushness)).min(1.0)
    };
    let field = |name| world.field(name).at(point_m);
    let threshold = random.unit() + field(FieldName::Road) + ramp(SHORE_WETNESS, field(FieldName::Water));
    let light = world.light_on_ground(point_m);
    let ground_m = world.terrain.ground_m(point_m).filter(|_| threshold < density * ramp(LIGHT, light))?;
    let normal = world.terrain.normal(point_m, 1.0);
    let lapse_c = world.climate.lapse_c(ground_m);
    let day_c = season.temperature_c + lapse_c;
    if random.unit() > ramp(NORMAL_Z, normal.z) * ramp(THAW_C, day_c) {
        return None;
    }

    let full_height_m = if is_crop {
        CROP_HEIGHT_M * ramp(CROP_GROWTH_C, day_c)
    } else {
        let patchiness = 1.0 + PATCHINESS * fractal(7, point_m / PATCHINESS_M, 2);
        TUFT_HEIGHT_M * patchiness * (1.0 + field(FieldName::BankWetness))
    };
    let factor = |[least, gain]: [f32; 2], share: f32| least + gain * share;
    let height_m = full_height_m
        * factor(HEIGHT_BY_WARMTH, ramp(STUNTING_YEAR_C, year_c + lapse_c))
        * factor(HEIGHT_BY_SITE, field(FieldName::SoilQuality))
        * factor(HEIGHT_BY_SITE, lushness)
        * random.between(HEIGHT_RANGE[0], HEIGHT_RANGE[1]);
    let across = Vec2::from_angle(TAU * random.unit()).extend(0.0).reject_from_normalized(normal);
    Some(Card {
        kind: CardKind::Tuft,
        base_m: point_m.extend(ground_m - SUNK_M),
        length_m: (Vec3::Z + LEAN * random.in_cube().with_z(0.0)) * height_m,
        half_width_m: across * (MIN_HALF_WIDTH_M + HALF_WIDTH_PER_HEIGHT * height_m).min(CROP_ROW_M / 2.0),
        normal: normal + NORMAL_JITTER * random.in_cube(),
        species: world.species.len() as u16,
        hue: random.signed(),
        openness: 1.0,
        dither: random.unit(),
        sway: SWAY,
        earlier_size: 1.0,
    })
}

#[inline]
fn ramp([low, high]: [f32; 2], value: f32) -> f32 {
    smoothstep(low, high, value)
}
