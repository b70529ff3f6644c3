//! Released names that have a better one now.

use ecotone_world::{WeatherSettings, World};

use crate::lattice::Offset;
use crate::{Domain, Forcing, Lattice, Level, ecoclimate, sky};

#[deprecated(note = "use `Domain`")]
pub type Surroundings = Domain;

#[deprecated(note = "use `Forcing`")]
pub type Day = Forcing;

#[deprecated(note = "use `forcing`")]
pub fn day(settings: &WeatherSettings, wind_from_deg: f32, seed: u64) -> Forcing {
    sky::forcing(settings, wind_from_deg, seed)
}

#[deprecated(note = "use `clear`")]
pub fn forget(world: &mut World) {
    ecoclimate::clear(world);
}

impl Level {
    #[deprecated(note = "use `with_heat_and_water`")]
    pub fn holding(&self, heat_k: f32, water: f32) -> Self {
        self.with_heat_and_water(heat_k, water)
    }
}

impl Lattice {
    #[deprecated(note = "use `shifted`")]
    pub fn beside<'a>(&self, volume: &'a [f32], row: usize, offset: Offset) -> &'a [f32] {
        self.shifted(volume, row, offset)
    }
}
