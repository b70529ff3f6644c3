//! The quick estimate of the whole terrain's fields, and how to tell that one still holds.

use std::sync::Arc;

use ecotone_world::process::Inputs;
use ecotone_world::{Climate, FieldName, Raster, World};

use crate::TerrainAnalysis;
use crate::cycle::{Cycle, Land, sun_warming_c};
use crate::process::SITE_ESTIMATE;

type Fields = Vec<(FieldName, Arc<Raster>)>;

pub struct Estimate {
    pub inputs: Inputs,
    /// One that is taken from a saved world may have none.
    pub analysis: Option<Arc<TerrainAnalysis>>,
    fields: Fields,
    /// A hash of the inputs and the fields. A world keeps it as `site_seal`.
    fingerprint: String,
}

impl Estimate {
    pub fn inputs_of(world: &World) -> Inputs {
        Inputs::of(&SITE_ESTIMATE, world, coarse_climate(world))
    }

    pub fn new(world: &World, analysis: Arc<TerrainAnalysis>) -> Self {
        let inputs = Self::inputs_of(world);
        let mut cycle = Cycle::spun_up(Land::new(world, &analysis, inputs.climate().clone(), false));
        let mut fields = cycle.summarise(&cycle.weather(0, false)).fields;
        fields.extend([
            (FieldName::Sunlight, Arc::clone(&analysis.sunlight)),
            (FieldName::SunWarming, Arc::new(analysis.sunlight.map(sun_warming_c))),
            (FieldName::WindShelter, Arc::new(analysis.shelter(inputs.climate().wind_from_deg))),
        ]);
        fields.sort_by_key(|(name, _)| SITE_ESTIMATE.written_fields().position(|written| written == *name));
        Self { fingerprint: fingerprint(&inputs, world, &fields), inputs, analysis: Some(analysis), fields }
    }

    /// The estimate in a world's fields, if neither it nor any of its inputs has changed since it was made.
    pub fn saved_in(world: &World, analysis: Option<Arc<TerrainAnalysis>>) -> Option<Self> {
        let (saved, inputs) = (world.site_seal.clone()?, Self::inputs_of(world));
        let field = |name| Some((name, Arc::clone(world.fields.get(&name)?)));
        let fields = SITE_ESTIMATE.written_fields().map(field).collect::<Option<Fields>>()?;
        (fingerprint(&inputs, world, &fields) == saved).then_some(Self { inputs, analysis, fields, fingerprint: saved })
    }

    pub fn write(&self, world: &mut World, has_fingerprint: bool) {
        world.fields.extend(self.fields.iter().cloned());
        world.site_seal = has_fingerprint.then(|| self.fingerprint.clone());
    }
}

fn fingerprint(inputs: &Inputs, world: &World, results: &Fields) -> String {
    inputs.fingerprint(world, env!("SOURCE_HASH"), results.iter().map(|(_, raster)| &**raster))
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
    use ecotone_world::{Grid, SoilType, Species, Terrain};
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
        assert!(world.fields.keys().copied().eq(SITE_ESTIMATE.written_fields()));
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
        assert!(!holds_after(|world| world.settings.site.soil = SoilType::Sand));
        assert!(!holds_after(|world| fill(world, FieldName::SoilType)));
        assert!(!holds_after(|world| fill(world, FieldName::Water)));
        assert!(!holds_after(|world| world.fields.clear()));
    }
}
