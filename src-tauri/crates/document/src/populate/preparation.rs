//! What Populate remembers from one edit or stroke to the next.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ecotone_canopy::Style;
use ecotone_populate::trees::CrownRasteriser;
use ecotone_populate::understorey::Statistics;
use ecotone_populate::{Allometry, Canopy, Populator};
use ecotone_world::{Density, FieldName, PopulateSettings, Unwatched, World};

use crate::{Error, styles};

/// Those that the statistics depend on, and that change with nothing else that is compared.
const FIELDS: [FieldName; 2] = [FieldName::SoilQuality, FieldName::BankWetness];

/// What takes a second or so to work out.
pub struct Preparation {
    /// The world that it is for, without its plants and its other fields.
    world: World,
    pub ladder: Allometry,
    pub statistics: Statistics,
}

/// A style with the species' weights, for some settings.
type Brushwork = (PopulateSettings, Arc<(Style, Vec<f32>)>);

fn last() -> MutexGuard<'static, Option<(Arc<Preparation>, Option<Brushwork>)>> {
    static LAST: Mutex<Option<(Arc<Preparation>, Option<Brushwork>)>> = Mutex::new(None);
    LAST.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Preparation {
    pub fn of(world: &World) -> Arc<Self> {
        let fields = |own: &World| FIELDS.map(|name| own.fields.get(&name).map(Arc::as_ptr));
        let is_exact = |known: &Arc<Self>| {
            known.world.climate_now() == world.climate_now()
                && known.world.weather.ecoclimate == world.weather.ecoclimate
                && fields(&known.world) == fields(world)
        };
        let preparation = Self::nearly_of(world).filter(is_exact).unwrap_or_else(|| {
            let ladder = Allometry::new(&world.species, &ecotone_growth::grow_specimens(world, |_| true));
            let mut bare = World { plants: Default::default(), shares: Default::default(), ..world.clone() };
            bare.fields.retain(|name, _| FIELDS.contains(name));
            Arc::new(Self { world: bare, statistics: Statistics::of(world, &ladder), ladder })
        });
        *last() = Some((Arc::clone(&preparation), None));
        preparation
    }

    /// The last one, if only the year or the painted soil has changed since. That will do for a stroke.
    pub fn nearly_of(world: &World) -> Option<Arc<Self>> {
        let setting = |own: &World| {
            (
                Arc::as_ptr(&own.terrain),
                own.settings.weather.weather_scale,
                own.settings.environment,
                own.settings.site,
                own.settings.seed,
            )
        };
        let known = last().as_ref().map(|(known, _)| Arc::clone(known));
        known.filter(|known| {
            setting(&known.world) == setting(world)
                && (&known.world.species, &known.world.climate) == (&world.species, &world.climate)
        })
    }

    pub(super) fn brushwork(self: &Arc<Self>, world: &World) -> Result<Arc<(Style, Vec<f32>)>, Error> {
        let settings = &world.settings.populate;
        if let Some((_, Some((_, known)))) =
            last().as_ref().filter(|(_, own)| own.as_ref().is_some_and(|own| own.0 == *settings))
        {
            return Ok(Arc::clone(known));
        }
        let style = styles::style(&settings.style)?;
        let weights =
            self.populator(Canopy::Learned(&style), settings.density, &CrownRasteriser::default()).fit_shares(world);
        let fresh = Arc::new((style, weights));
        *last() = Some((Arc::clone(self), Some((settings.clone(), Arc::clone(&fresh)))));
        Ok(fresh)
    }

    pub(super) fn populator<'a>(
        &'a self,
        canopy: Canopy<'a>,
        density: Density,
        surveyor: &'a CrownRasteriser,
    ) -> Populator<'a> {
        Populator {
            canopy,
            density,
            weights: &[],
            ladder: &self.ladder,
            statistics: &self.statistics,
            surveyor,
            refines: false,
            progress: &Unwatched,
        }
    }
}
