//! The conditions at one point of the floor, as the rules of its items read them.

use ecotone_world::{FieldName, World};
use glam::{Vec2, Vec3};

use super::cover::{Cover, sample};
use super::litter::OLD_YEARS;
use super::{Floor, ramp};
use crate::Season;
use crate::land::Land;

/// Between these values, the ground goes from free to taken by a road or by water.
const ROAD: [f32; 2] = [0.15, 0.5];
const SHORE_WETNESS: [f32; 2] = [0.25, 0.4];
/// The normal's z over which rock gives way to soil, and the day's warmth over which snow does.
const SOIL_NORMAL_Z: [f32; 2] = [0.68, 0.78];
const THAW_C: [f32; 2] = [-0.5, 1.5];
/// The yearly means between which tundra's short growth gives way to a meadow's.
const STUNTING_YEAR_C: [f32; 2] = [-6.0, 6.0];
/// The share of its height that a plant keeps in the worst cold, and on the worst site.
const COLD_STATURE: f32 = 0.4;
const POOR_STATURE: f32 = 0.4;

pub(super) struct Spot {
    pub cover: Cover,
    pub season: Season,
    /// The share of the sky's.
    pub light: f32,
    pub litter_albedo: Vec3,
    /// Shares of the litter.
    pub needles: f32,
    pub lobed: f32,
    /// The crowns' cover within some metres, and their age.
    pub wooded: f32,
    pub stand_years: f32,
    /// The channels of the sward map.
    pub turf_density: f32,
    pub greenness: f32,
    pub mossiness: f32,
    pub lushness: f32,
    pub year_c: f32,
    pub day_c: f32,
    pub bank: f32,
    /// As the field: a half at the water's edge.
    pub water: f32,
    /// The sine of the slope.
    pub steepness: f32,
    /// How thickly a crop is sown.
    pub crop: f32,
    /// 0 on a road, and in water.
    pub free: f32,
    /// 0 on rock and under snow.
    pub rootable: f32,
    /// The height that plants reach here, as a share of that on the best site.
    pub stature: f32,
    /// Whether the site's own ground cover is known. A plot for trials has none, and is kept mown.
    pub is_wild: bool,
}

impl Spot {
    /// `None` where there is no ground.
    pub fn at(floor: &Floor, world: &World, land: &Land, point_m: Vec2) -> Option<Self> {
        let is_on_terrain = world.terrain.elevation_m().grid.contains(point_m);
        let (ground_m, normal) = if is_on_terrain {
            (world.terrain.ground_m(point_m)?, world.terrain.normal(point_m, 1.0))
        } else {
            let ground_m = land.has_horizon().then(|| land.surface_m(point_m))?;
            let fall_m = |step_m: Vec2| ground_m - land.surface_m(point_m + step_m);
            (ground_m, Vec3::new(fall_m(Vec2::X), fall_m(Vec2::Y), 1.0).normalize())
        };
        let lapse_c = world.climate.lapse_c(ground_m);
        let smooth = |name| {
            let field = world.field(name);
            let raster = field.raster.filter(|raster| raster.grid.contains(point_m));
            raster.map_or(name.default_value(), |raster| raster.sample(point_m)).max(0.0)
        };
        let sward = floor.sward.at(world, point_m);
        let [albedo, stand] = [&floor.litter.albedo, &floor.litter.stand].map(|image| sample(image, world, point_m));
        let (light, water) = (world.light_on_ground(point_m), smooth(FieldName::Water));
        let (year_c, day_c) = (floor.year_c + lapse_c, floor.season.temperature_c + lapse_c);
        let at_least = |least: f32, share: f32| least + (1.0 - least) * share;
        Some(Self {
            cover: Cover::new(&floor.palette, point_m, sward, light, albedo.w, stand.y),
            season: floor.season,
            light,
            litter_albedo: albedo.truncate().powf(2.0),
            needles: albedo.w,
            lobed: stand.x,
            wooded: stand.y * f32::from(is_on_terrain),
            stand_years: stand.z * OLD_YEARS,
            turf_density: sward.x,
            greenness: sward.y,
            mossiness: sward.z,
            lushness: sward.w,
            year_c,
            day_c,
            bank: smooth(FieldName::BankWetness),
            water,
            steepness: normal.truncate().length(),
            crop: if world.is_crop(point_m) { world.field(FieldName::Crop).at(point_m) } else { 0.0 },
            free: (1.0 - ramp(ROAD, smooth(FieldName::Road))) * (1.0 - ramp(SHORE_WETNESS, water)),
            rootable: ramp(SOIL_NORMAL_Z, normal.z) * ramp(THAW_C, day_c),
            stature: at_least(COLD_STATURE, ramp(STUNTING_YEAR_C, year_c))
                * at_least(POOR_STATURE, sward.w * smooth(FieldName::SoilQuality)),
            is_wild: world.fields.contains_key(&FieldName::Sward),
        })
    }
}
