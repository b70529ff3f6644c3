//! The uniform blocks of `scene.wgsl` and `daylight.wgsl`.

use bytemuck::{Pod, Zeroable};
use ecotone_meshing::Season;
use ecotone_world::{FieldName, World};
use glam::{Mat4, Vec2, Vec3, Vec4};

use crate::bounds::Viewpoint;
use crate::camera::NEAR_M;
use crate::cascades::MAX_CASCADES;
use crate::daylight::Daylight;
use crate::looks::false_albedo;
use crate::stage::Stage;
use crate::vegetation::Limits;
use crate::{Drape, Frame, Overlay, Tint, Window};

/// How far the top of a tall tree sways for each metre a second of wind.
const SWAY_M_PER_M_PER_S: f32 = 0.09;
const HAZE_PER_M: f32 = 1.0 / 20_000.0;
/// As in `daylight.wgsl`.
const DRAPE_STOPS: usize = 13;
/// Its multiples fill the unit interval evenly.
const GOLDEN_TURN: f32 = 0.618_034;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Viewer {
    view_projection: Mat4,
    eye_m: Vec3,
    pixel_rad: f32,
    forward: Vec3,
    growth: f32,
    wind: Vec2,
    time_s: f32,
    near_limit: f32,
    mid_limit: f32,
    grass_limit: f32,
    grain_shift: f32,
    is_tinted: u32,
    tint: [Vec4; 5],
}

impl Viewer {
    pub fn new(
        world: &World,
        overlay: &Overlay,
        frame: &Frame,
        viewpoint: &Viewpoint,
        limits: &Limits,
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
            wind: -Vec2::new(east, north) * world.climate.wind_m_per_s.min(15.0) * SWAY_M_PER_M_PER_S,
            time_s: frame.wind_time_s,
            near_limit: limits.near_m.log2(),
            mid_limit: limits.mid_m.log2(),
            grass_limit: limits.grass_m.log2(),
            grain_shift: (GOLDEN_TURN * sample as f32).fract(),
            is_tinted: ramp.is_some().into(),
            tint: ramp.map_or([Vec4::ZERO; 5], |ramp| ramp.map(|colour| false_albedo(colour).extend(1.0))),
        }
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Lighting {
    cascades: [Mat4; MAX_CASCADES],
    cascade_texels_m: [f32; MAX_CASCADES],
    cascade_count: u32,
    forward: Vec3,
    near_m: f32,
    right: Vec3,
    pixel_rad: f32,
    up: Vec3,
    turn_rad: f32,
    eye_m: Vec3,
    haze_per_m: f32,
    sun: Vec3,
    exposure: f32,
    sunlight: Vec3,
    day_c: f32,
    zenith: Vec3,
    year_c: f32,
    horizon: Vec3,
    lapse_c_per_m: f32,
    ground_light_frame: Vec4,
    terrain_scale: Vec2,
    year_moisture: f32,
    season_moisture: f32,
    road_frame: Vec4,
    soil_frame: Vec4,
    crop_frame: Vec4,
    water_frame: Vec4,
    canopy_light_frame: Vec4,
    drapes: [DrapeRamp; 2],
    overcast: f32,
    weather: u32,
    unused: [u32; 2],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct DrapeRamp {
    frame: Vec4,
    stops: [Vec4; DRAPE_STOPS],
}

impl DrapeRamp {
    fn new(drape: &Drape, frame: Vec4) -> Self {
        let last = drape.ramp.len() - 1;
        let own = |index: usize| drape.ramp[index.min(last)];
        let stop = |index: usize| {
            let at = (index * last) as f32 / (DRAPE_STOPS - 1) as f32;
            let [from, to] = [0, 1]
                .map(|next| own(at as usize + next))
                .map(|(colour, opacity)| false_albedo(colour).extend(opacity));
            from.lerp(to, at.fract())
        };
        Self { frame, stops: std::array::from_fn(stop) }
    }
}

impl Lighting {
    pub fn new(
        stage: &Stage,
        frame: &Frame,
        window: Window,
        viewpoint: &Viewpoint,
        cascades: &[Viewpoint],
        sample: u32,
    ) -> Self {
        let world: &World = &stage.scene.world;
        let ramp =
            |index: usize| Some(DrapeRamp::new(stage.overlay.drapes[index].as_ref()?, stage.drapes[index].frame()));
        let overcast = stage.clouds.as_ref().map_or(0.0, |clouds| clouds.overcast);
        let Daylight { sun, sunlight, zenith, horizon, exposure } = Daylight::new(world).under(overcast);
        let (climate, camera) = (&world.climate_now(), &frame.camera);
        let season = Season::new(climate, world.settings.moment.day_of_year);
        let half_extent = camera.half_extent(window.whole_px.x as f32 / window.whole_px.y as f32);
        let (middle, share) = window.middle_and_share(frame.size_px);
        let (right, up) = (camera.right() * half_extent.x, camera.up() * half_extent.y);
        let to_texture = Mat4::from_translation(Vec3::new(0.5, 0.5, 0.0)) * Mat4::from_scale(Vec3::new(0.5, -0.5, 1.0));
        let from_eye =
            |sun: &Viewpoint| to_texture * sun.view_projection * Mat4::from_translation(viewpoint.eye_m - sun.eye_m);
        let ground_light = world.field(FieldName::GroundLight).raster.map(|raster| raster.grid);
        // From far off, as in a map, the air is thinned so that the land stays legible.
        let haze_per_m = HAZE_PER_M.min(0.025 / camera.distance_m);
        Self {
            cascades: std::array::from_fn(|i| cascades.get(i).map_or(Mat4::ZERO, from_eye)),
            cascade_texels_m: std::array::from_fn(|i| cascades.get(i).map_or(1.0, |sun| sun.pixel_m)),
            cascade_count: cascades.len() as u32,
            forward: camera.forward() + middle.x * right + middle.y * up,
            near_m: NEAR_M,
            right: share.x * right,
            pixel_rad: viewpoint.pixel_rad,
            up: share.y * up,
            turn_rad: 0.8 + std::f32::consts::TAU * GOLDEN_TURN * sample as f32,
            eye_m: viewpoint.eye_m,
            haze_per_m,
            sun,
            exposure,
            sunlight,
            day_c: season.temperature_c + climate.lapse_c(0.0),
            zenith,
            year_c: climate.mean_temperature_c() + climate.lapse_c(0.0),
            horizon,
            lapse_c_per_m: climate.lapse_c_per_km / 1000.0,
            ground_light_frame: ground_light
                .map_or(Vec4::ZERO, |grid| Vec4::from((grid.origin_m, grid.size_m().recip()))),
            terrain_scale: world.terrain.size_m().recip(),
            year_moisture: season.year_moisture,
            season_moisture: season.moisture,
            road_frame: stage.road.frame(),
            soil_frame: stage.soil.frame(),
            crop_frame: stage.crop.frame(),
            water_frame: stage.water.frame(),
            canopy_light_frame: stage.canopy_light.frame(),
            overcast,
            weather: u32::from(world.weather.sky.is_some()) + u32::from(stage.clouds.is_some()),
            unused: [0; 2],
            drapes: std::array::from_fn(|index| ramp(index).unwrap_or(DrapeRamp::zeroed())),
        }
    }
}
