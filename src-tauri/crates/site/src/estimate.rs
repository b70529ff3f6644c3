//! The quick estimate of the whole terrain's fields, and how to tell that one still holds.

use std::sync::Arc;

use bytemuck::cast_slice;
use ecotone_world::{Climate, FieldName, Raster, SiteSettings, Terrain, World};

use crate::TerrainAnalysis;
use crate::cycle::{Cycle, Land, sun_warming_c};

/// Raise it with any change to the estimate's results, so that saved ones are worked out again.
const MODEL_VERSION: u32 = 1;
const RESULTS: [FieldName; 8] = [
    FieldName::Sunlight,
    FieldName::SunWarming,
    FieldName::WindShelter,
    FieldName::Water,
    FieldName::LakeLevel,
    FieldName::BankWetness,
    FieldName::Sward,
    FieldName::Moistness,
];

type Fields = Vec<(FieldName, Arc<Raster>)>;

pub struct Estimate {
    pub inputs: Inputs,
    /// One that is taken from a saved world may have none.
    pub analysis: Option<Arc<TerrainAnalysis>>,
    fields: Fields,
    /// A hash of the inputs and the fields. A world keeps it as `site_seal`.
    fingerprint: String,
}

/// All that an estimate depends on.
pub struct Inputs {
    terrain: Arc<Terrain>,
    climate: Climate,
    settings: SiteSettings,
    /// The two masks, and the weather's rain, which is new whenever its months are.
    masks: [Option<Arc<Raster>>; 3],
}

impl Estimate {
    pub fn new(world: &World, analysis: Arc<TerrainAnalysis>) -> Self {
        let inputs = Inputs::of(world);
        let mut cycle = Cycle::spun_up(Land::new(world, &analysis, inputs.climate.clone(), false));
        let mut fields = cycle.summarise(&cycle.weather(0, false)).fields;
        fields.extend([
            (FieldName::Sunlight, Arc::clone(&analysis.sunlight)),
            (FieldName::SunWarming, Arc::new(analysis.sunlight.map(sun_warming_c))),
            (FieldName::WindShelter, Arc::new(analysis.shelter(inputs.climate.wind_from_deg))),
        ]);
        fields.sort_by_key(|(name, _)| RESULTS.iter().position(|result| result == name));
        Self { fingerprint: inputs.fingerprint(world, &fields), inputs, analysis: Some(analysis), fields }
    }

    /// The estimate that is saved in a world's fields, if neither it nor anything that it depends on has changed since it was made.
    pub fn saved_in(world: &World, analysis: Option<Arc<TerrainAnalysis>>) -> Option<Self> {
        let (fingerprint, inputs) = (world.site_seal.clone()?, Inputs::of(world));
        let saved = |name| Some((name, Arc::clone(world.fields.get(&name)?)));
        let fields = RESULTS.into_iter().map(saved).collect::<Option<Fields>>()?;
        (inputs.fingerprint(world, &fields) == fingerprint).then_some(Self { inputs, analysis, fields, fingerprint })
    }

    pub fn write(&self, world: &mut World, has_fingerprint: bool) {
        world.fields.extend(self.fields.iter().cloned());
        world.site_seal = has_fingerprint.then(|| self.fingerprint.clone());
    }
}

impl Inputs {
    pub fn of(world: &World) -> Self {
        Self {
            terrain: Arc::clone(&world.terrain),
            climate: coarse_climate(world),
            settings: world.settings.site,
            masks: [FieldName::SoilType, FieldName::Crop, FieldName::RainShare]
                .map(|name| world.fields.get(&name).cloned()),
        }
    }

    /// A hash of these inputs and of the results. Equality compares addresses, so only this can be saved.
    fn fingerprint(&self, world: &World, results: &Fields) -> String {
        let months = world
            .weather
            .ecoclimate
            .iter()
            .flat_map(|ecoclimate| ecoclimate.rain_shares.iter().chain(&ecoclimate.warming_c));
        let present = months.chain([self.terrain.elevation_m()]).chain(results.iter().map(|(_, raster)| &**raster));
        let rasters: Vec<Option<&Raster>> = self.masks.iter().map(Option::as_deref).chain(present.map(Some)).collect();
        let grids: Vec<_> = rasters.iter().map(|raster| raster.map(|raster| raster.grid)).collect();
        let mut hasher = blake3::Hasher::new();
        serde_json::to_writer(&mut hasher, &(MODEL_VERSION, &self.climate, self.settings, grids))
            .expect("a hasher accepts any JSON");
        for raster in rasters.into_iter().flatten() {
            hasher.update(cast_slice(&raster.values));
        }
        hasher.finalize().to_hex()[..32].to_owned()
    }
}

impl PartialEq for Inputs {
    fn eq(&self, other: &Self) -> bool {
        let masks = |inputs: &Self| inputs.masks.each_ref().map(|mask| mask.as_ref().map(Arc::as_ptr));
        Arc::ptr_eq(&self.terrain, &other.terrain)
            && (&self.climate, self.settings, masks(self)) == (&other.climate, other.settings, masks(other))
    }
}

/// The present climate, with its change over the years in steps, so that the estimate is not run again every year.
fn coarse_climate(world: &World) -> Climate {
    // Steps of 1 °C and of about a tenth of the rain are small beside the width of a species' range.
    const STEP_C: f32 = 1.0;
    const STEP_FACTOR: f32 = 0.1;
    let (warming_c, factor) = world.climate.change_in(world.year);
    world
        .climate
        .changed((warming_c / STEP_C).round() * STEP_C, ((factor.ln() / STEP_FACTOR).round() * STEP_FACTOR).exp())
}

#[cfg(test)]
mod tests {
    use ecotone_world::{Grid, Species};
    use glam::Vec2;

    use super::*;
    use crate::Site;

    fn ramp(slope: f32) -> Terrain {
        Terrain::new(Raster::from_fn(Grid::stretched(32, 32, Vec2::splat(64.0)), |point_m| slope * point_m.y), None)
            .unwrap()
    }

    #[test]
    fn a_saved_estimate_counts_until_its_inputs_or_its_fields_change() {
        let mut world = World::new(ramp(0.2), Species::built_in(), 1);
        Site::on_cpu().estimate(&mut world).unwrap();
        assert!(world.fields.len() == RESULTS.len() && RESULTS.iter().all(|name| world.fields.contains_key(name)));
        let holds_after = |change: fn(&mut World)| {
            let mut changed = world.clone();
            change(&mut changed);
            Estimate::saved_in(&changed, None).is_some()
        };
        fn fill(world: &mut World, name: FieldName) {
            world.fields.insert(name, Arc::new(world.fields[&FieldName::Water].map(|_| 1.0)));
        }
        assert!(holds_after(|world| (world.terrain, world.year) = (Arc::new(ramp(0.2)), 9)));
        assert!(holds_after(|world| fill(world, FieldName::Blocked)));
        assert!(!holds_after(|world| world.terrain = Arc::new(ramp(0.3))));
        assert!(!holds_after(|world| world.climate.precipitation_mm[5] += 1.0));
        assert!(!holds_after(|world| world.climate.latitude_deg = -20.0));
        assert!(!holds_after(|world| world.settings.site.microclimate ^= true));
        assert!(!holds_after(|world| fill(world, FieldName::SoilType)));
        assert!(!holds_after(|world| fill(world, FieldName::Water)));
        assert!(!holds_after(|world| world.fields.clear()));
    }
}
