//! Released names that have a better one now.

use std::io;

use ecotone_meshing::baking::Mesh;
use ecotone_world::{Plant, World};

use crate::selection::{Chosen, ProgressCounter, Selection};
use crate::variants::{Instance, Variants};

#[deprecated(note = "use `Variants`")]
pub type Kinds = Variants;

#[deprecated(note = "use `ProgressCounter`")]
pub type Meter<'a> = ProgressCounter<'a>;

impl Variants {
    #[deprecated(note = "use `instance`")]
    pub fn stance(&self, world: &World, plant: &Plant, own_asset: impl Fn(&str) -> bool) -> Instance {
        self.instance(world, plant, own_asset)
    }

    #[deprecated(note = "use `hero_model`")]
    pub fn own_model(&self, world: &World, hero: Chosen, level: u8) -> [Mesh; 3] {
        self.hero_model(world, hero, level)
    }
}

impl Selection<'_> {
    #[deprecated(note = "use `extract_heroes`")]
    pub fn single_out(&mut self, is_hero: impl Fn(&Plant) -> bool) {
        self.extract_heroes(is_hero);
    }

    #[deprecated(note = "use `check_cancelled`")]
    pub fn proceed(&self) -> io::Result<()> {
        self.check_cancelled()
    }
}
