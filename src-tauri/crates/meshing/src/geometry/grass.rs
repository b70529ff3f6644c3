//! Tufts of grass near the eye, wherever the ground has the light, the soil and the climate for them.

use std::f32::consts::TAU;

use ecotone_world::noise::{fractal, smoothstep};
use ecotone_world::{FieldName, PATCH_M, PatchKey, Purpose, Random, World, habitat};
use glam::{Vec2, Vec3};

use super::records::{Batch, Card, CardKind};
use crate::season::Season;

const TUFTS_PER_M2: f32 = 16.0;
const TUFT_HEIGHT_M: f32 = 0.36;

const CROP_HEIGHT_M: f32 = 1.5;
/// Crops stand in rows from south to north, as in `ground_cover.wgsl`.
const ROW_M: f32 = 0.8;

/// From 0 to 1, by the leaves that the ground cover reaches. It is 1 where the site has not been worked out.
pub fn sward_vigour(world: &World, point_m: Vec2) -> f32 {
    world.field(FieldName::Sward).raster.map_or(1.0, |sward| habitat::sward_vigour(sward.nearest(point_m)))
}

pub fn grass(world: &World, key: PatchKey) -> Batch {
    let season = Season::of(world);
    let mean_c = world.climate_now().mean_temperature_c();
    let sward = 0.004 + smoothstep(0.14, 0.45, season.year_moisture);
    let mut batch = Batch::default();
    for tuft in 0..(TUFTS_PER_M2 * PATCH_M * PATCH_M) as u32 {
        let mut random = Random::new(0, key.subject(), tuft, Purpose::Drawing);
        let mut point_m = key.origin_m() + PATCH_M * Vec2::new(random.unit(), random.unit());
        let (is_crop, vigour) = (world.is_crop(point_m), sward_vigour(world, point_m));
        let mut sward = sward.min(0.004 + smoothstep(0.1, 0.6, vigour));
        if is_crop {
            point_m.x = ROW_M * (point_m.x / ROW_M).round();
            sward = vigour * world.field(FieldName::Crop).at(point_m).sqrt();
        }
        let luck = random.unit()
            + world.field(FieldName::Road).at(point_m)
            + smoothstep(0.25, 0.4, world.field(FieldName::Water).at(point_m));
        let light = world.light_on_ground(point_m);
        let Some(ground_m) = world.terrain.ground_m(point_m).filter(|_| luck < sward * smoothstep(0.02, 0.4, light))
        else {
            continue;
        };
        let normal = world.terrain.normal(point_m, 1.0);
        let lapse_c = world.climate.lapse_c(ground_m);
        if random.unit() > smoothstep(0.68, 0.78, normal.z) * smoothstep(-0.5, 1.5, season.temperature_c + lapse_c) {
            continue;
        }
        let warmth = 0.35 + 0.65 * smoothstep(-6.0, 6.0, mean_c + lapse_c);
        let soil = 0.4 + 0.6 * world.field(FieldName::SoilQuality).at(point_m);
        let wild_m = TUFT_HEIGHT_M
            * (1.0 + 0.9 * fractal(7, point_m / 3.0, 2))
            * (1.0 + world.field(FieldName::BankWetness).at(point_m));
        let sown_m = CROP_HEIGHT_M * smoothstep(2.0, 18.0, season.temperature_c + lapse_c);
        let height_m =
            if is_crop { sown_m } else { wild_m } * warmth * soil * (0.4 + 0.6 * vigour) * random.between(0.6, 1.3);
        let across = Vec2::from_angle(TAU * random.unit()).extend(0.0).reject_from_normalized(normal);
        let card = Card {
            kind: CardKind::Tuft,
            base_m: point_m.extend(ground_m - 0.02),
            length_m: (Vec3::Z + 0.35 * random.in_cube().with_z(0.0)) * height_m,
            half_width_m: across * (0.12 + 0.5 * height_m).min(ROW_M / 2.0),
            normal: normal + 0.3 * random.in_cube(),
            species: world.species.len() as u16,
            hue: random.signed(),
            openness: 1.0,
            chance: random.unit(),
            sway: 0.3,
            earlier_size: 1.0,
        };
        batch.cards.push(card.into());
    }
    batch
}
