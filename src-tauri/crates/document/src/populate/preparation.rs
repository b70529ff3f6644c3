//! What Populate keeps from one edit or stroke to the next.

use std::sync::{Arc, Mutex, PoisonError};

use ecotone_canopy::Style;
use ecotone_populate::trees::CrownRasteriser;
use ecotone_populate::understorey::Statistics;
use ecotone_populate::{Allometry, Canopy, Populator};
use ecotone_world::FieldName::{AirWarming, BankWetness, RainShare, SoilQuality};
use ecotone_world::process::Data::{Climate, Field, Terrain};
use ecotone_world::process::{Inputs, Process};
use ecotone_world::{Density, PopulateSettings, Species, Unwatched, World};

use crate::{Error, styles};

/// The site's other fields are not named, since they change only with what is.
const PREPARATION: Process =
    Process::new("populate_preparation", "Measures each species, and simulates the understorey.")
        .reads(&[Terrain, Climate, Field(SoilQuality), Field(BankWetness), Field(RainShare), Field(AirWarming)])
        .settings(&["seed", "environment", "soil", "water_cycle", "microclimate", "weather_scale"]);

/// What takes a second or so to work out.
#[non_exhaustive]
pub struct Preparation {
    pub allometry: Allometry,
    pub statistics: Statistics,
    inputs: Inputs,
    species: Arc<[Species]>,
    /// The warming and the factor on precipitation of its year.
    climate_change: (f32, f32),
    /// For the settings of the last stroke.
    brush_style: Mutex<Option<(PopulateSettings, Arc<WeightedStyle>)>>,
}

/// A style, and the species' weights that give the target shares in it.
type WeightedStyle = (Style, Vec<f32>);

/// The project's last preparation.
#[derive(Default)]
struct Latest(Mutex<Option<Arc<Preparation>>>);

impl Preparation {
    pub fn of(world: &World) -> Arc<Self> {
        let (inputs, climate_change) = (inputs_of(world), world.climate.change_in(world.year));
        let is_exact = |known: &Arc<Self>| known.inputs == inputs && known.climate_change == climate_change;
        let preparation = Self::close_enough_for_stroke(world).filter(is_exact).unwrap_or_else(|| {
            let _span = tracing::info_span!(PREPARATION.name).entered();
            let allometry = Allometry::new(&world.species, &ecotone_growth::grow_specimens(world, |_| true));
            Arc::new(Self {
                statistics: Statistics::of(world, &allometry),
                allometry,
                inputs,
                species: Arc::clone(&world.species),
                climate_change,
                brush_style: Mutex::default(),
            })
        });
        // The masks may have changed since it was fitted.
        *preparation.brush_style.lock().unwrap_or_else(PoisonError::into_inner) = None;
        *world.cache().slot::<Latest>().0.lock().unwrap_or_else(PoisonError::into_inner) =
            Some(Arc::clone(&preparation));
        preparation
    }

    /// The last one, if only the year or the fields have changed since.
    pub(crate) fn close_enough_for_stroke(world: &World) -> Option<Arc<Self>> {
        let latest = world.cache().slot::<Latest>().0.lock().unwrap_or_else(PoisonError::into_inner).clone();
        latest.filter(|known| known.inputs.equal_but_for_fields(&inputs_of(world)) && known.species == world.species)
    }

    pub(super) fn brush_style(&self, world: &World) -> Result<Arc<WeightedStyle>, Error> {
        let (settings, kept) =
            (&world.settings.populate, || self.brush_style.lock().unwrap_or_else(PoisonError::into_inner));
        if let Some((_, known)) = kept().as_ref().filter(|(fitted_for, _)| fitted_for == settings) {
            return Ok(Arc::clone(known));
        }
        let style = styles::style(&settings.style)?;
        let weights =
            self.populator(Canopy::Learned(&style), settings.density, &CrownRasteriser::default()).fit_shares(world);
        Ok(Arc::clone(&kept().insert((settings.clone(), Arc::new((style, weights)))).1))
    }

    pub(super) fn populator<'a>(
        &'a self,
        canopy: Canopy<'a>,
        density: Density,
        rasteriser: &'a CrownRasteriser,
    ) -> Populator<'a> {
        Populator {
            canopy,
            density,
            weights: &[],
            ladder: &self.allometry,
            statistics: &self.statistics,
            surveyor: rasteriser,
            refines: false,
            progress: &Unwatched,
        }
    }
}

fn inputs_of(world: &World) -> Inputs {
    Inputs::of(&PREPARATION, world, world.climate.clone())
}
