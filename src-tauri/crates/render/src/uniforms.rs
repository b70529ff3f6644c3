//! The uniform blocks of `view.wgsl` and `scene.wgsl`.

use bytemuck::{Pod, Zeroable};
use ecotone_meshing::Season;
use ecotone_world::World;
use glam::{Mat4, Vec2, Vec3, Vec4};

use crate::bounds::Viewpoint;
use crate::camera::NEAR_M;
use crate::cascades::{Cascade, MAX_CASCADES};
use crate::exposure::Metering;
use crate::lod::LodLimits;
use crate::overlay::false_albedo;
use crate::stage::Stage;
use crate::{Drape, Frame, Overlay, Tint, Window};

/// How far the top of a tall tree sways for each metre a second of wind.
const SWAY_M_PER_M_PER_S: f32 = 0.09;
/// As in `scene.wgsl`.
const DRAPE_STOPS: usize = 13;
/// The fractions of its multiples fill the unit interval evenly.
const GOLDEN_RATIO: f32 = 0.618_034;
/// A stronger wind sways plants no further, or their crowns would shear apart.
const MAX_SWAY_WIND_M_PER_S: f32 = 15.0;
/// The first sample's shadow filter lies about diagonally, across the texels.
const FIRST_FILTER_ANGLE_RAD: f32 = 0.8;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct ViewUniforms {
    view_projection: Mat4,
    eye_m: Vec3,
    pixel_rad: f32,
    forward: Vec3,
    growth: f32,
    wind: Vec2,
    time_s: f32,
    log2_near_pixel_m: f32,
    log2_mid_pixel_m: f32,
    log2_twig_pixel_m: f32,
    dither_shift: f32,
    is_tinted: u32,
    tint: [Vec4; 5],
}

impl ViewUniforms {
    pub fn new(
        world: &World,
        overlay: &Overlay,
        frame: &Frame,
        viewpoint: &Viewpoint,
        limits: &LodLimits,
        sample: u32,
    ) -> Self {
        let ramp = if let Some(Tint::Ramp(_, ramp)) = overlay.tint { Some(ramp) } else { None };
        let (east, north) = world.climate.wind_from_deg.to_radians().sin_cos();
        Self {
            view_projection: viewpoint.view_projection,
            eye_m: viewpoint.eye_m,
            pixel_rad: viewpoint.pixel_rad,
            forward: viewpoint.forward,
            growth: frame.growth,
            wind: -Vec2::new(east, north) * world.climate.wind_m_per_s.min(MAX_SWAY_WIND_M_PER_S) * SWAY_M_PER_M_PER_S,
            time_s: frame.wind_time_s,
            log2_near_pixel_m: limits.near_m.log2(),
            log2_mid_pixel_m: limits.mid_m.log2(),
            log2_twig_pixel_m: limits.twig_m.max(f32::MIN_POSITIVE).log2(),
            dither_shift: (GOLDEN_RATIO * sample as f32).fract(),
            is_tinted: ramp.is_some().into(),
            tint: ramp.map_or([Vec4::ZERO; 5], |ramp| ramp.map(|colour| false_albedo(colour).extend(1.0))),
        }
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct LightingUniforms {
    cascades: [Mat4; MAX_CASCADES],
    cascade_sizes: [Vec4; MAX_CASCADES],
    cascade_count: u32,
    sample: f32,
    exposure: f32,
    light_share: f32,
    forward: Vec3,
    near_m: f32,
    right: Vec3,
    pixel_rad: f32,
    up: Vec3,
    filter_angle_rad: f32,
    eye_m: Vec3,
    time_s: f32,
    sun: Vec3,
    day_c: f32,
    sunlight: Vec3,
    year_c: f32,
    skylight: Vec3,
    lapse_c_per_m: f32,
    terrain_scale: Vec2,
    year_moisture: f32,
    season_moisture: f32,
    drapes: [DrapeRamp; 2],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct DrapeRamp {
    rect: Vec4,
    stops: [Vec4; DRAPE_STOPS],
}

impl DrapeRamp {
    fn new(drape: &Drape, rect: Vec4) -> Self {
        let last = drape.ramp.len() - 1;
        let colour_at = |index: usize| drape.ramp[index.min(last)];
        let stop = |index: usize| {
            let at = (index * last) as f32 / (DRAPE_STOPS - 1) as f32;
            let [from, to] = [0, 1]
                .map(|next| colour_at(at as usize + next))
                .map(|(colour, opacity)| false_albedo(colour).extend(opacity));
            from.lerp(to, at.fract())
        };
        Self { rect, stops: std::array::from_fn(stop) }
    }
}

impl LightingUniforms {
    pub fn new(
        stage: &Stage,
        frame: &Frame,
        window: Window,
        viewpoint: &Viewpoint,
        (cascades, map_texels): (&[Cascade], u32),
        sample: u32,
        Metering { exposure, light_share }: Metering,
    ) -> Self {
        let world: &World = &stage.scene.world;
        let ramp =
            |index: usize| Some(DrapeRamp::new(stage.overlay.drapes[index].as_ref()?, stage.drapes[index].rect()));
        let daylight = &stage.sky.daylight;
        let (climate, camera) = (&world.climate_now(), &frame.camera);
        let season = Season::new(climate, world.settings.moment.day_of_year);
        let half_extent = camera.half_extent(window.whole_px.x as f32 / window.whole_px.y as f32);
        let (middle, share) = window.middle_and_share(frame.size_px);
        let (right, up) = (camera.right() * half_extent.x, camera.up() * half_extent.y);
        let to_texture = Mat4::from_translation(Vec3::new(0.5, 0.5, 0.0)) * Mat4::from_scale(Vec3::new(0.5, -0.5, 1.0));
        let from_eye = |Cascade { sun, .. }: &Cascade| {
            to_texture * sun.view_projection * Mat4::from_translation(viewpoint.eye_m - sun.eye_m)
        };
        let size = |cascade: &Cascade| {
            let share = cascade.texels as f32 / map_texels as f32;
            Vec4::new(cascade.sun.pixel_m, share, cascade.depth_m, 0.0)
        };
        Self {
            cascades: std::array::from_fn(|i| cascades.get(i).map_or(Mat4::ZERO, from_eye)),
            cascade_sizes: std::array::from_fn(|i| cascades.get(i).map_or(Vec4::ONE, size)),
            sample: sample as f32,
            exposure,
            light_share,
            cascade_count: cascades.len() as u32,
            forward: camera.forward() + middle.x * right + middle.y * up,
            near_m: NEAR_M,
            right: share.x * right,
            pixel_rad: viewpoint.pixel_rad,
            up: share.y * up,
            filter_angle_rad: FIRST_FILTER_ANGLE_RAD + std::f32::consts::TAU * GOLDEN_RATIO * sample as f32,
            eye_m: viewpoint.eye_m,
            time_s: frame.wind_time_s,
            sun: daylight.sun,
            sunlight: daylight.sunlight,
            skylight: daylight.skylight,
            day_c: season.temperature_c + climate.lapse_c(0.0),
            year_c: climate.mean_temperature_c() + climate.lapse_c(0.0),
            lapse_c_per_m: climate.lapse_c_per_km / 1000.0,
            terrain_scale: world.terrain.size_m().recip(),
            year_moisture: season.year_moisture,
            season_moisture: season.moisture,
            drapes: std::array::from_fn(|index| ramp(index).unwrap_or(DrapeRamp::zeroed())),
        }
    }
}
