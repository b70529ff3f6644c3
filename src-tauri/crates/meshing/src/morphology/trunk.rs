//! How a species' wood and rosettes are modelled.

use std::collections::HashMap;
use std::sync::LazyLock;

use ecotone_world::{BarkPattern, Colour, Invalid, Species, in_range};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use ts_rs::TS;

use super::rosette::Rosette;

/// By scientific name, the keys in which a species differs from [`Trunk::usual`].
static PRESETS: LazyLock<HashMap<String, Value>> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../../../../presets/trunks.json")).expect("the built-in trunks are JSON")
});

/// The texture of a stem's surface.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum BarkKind {
    /// Mottled, with eyes, as on a beech.
    Smooth,
    /// With pale lenticels, as on a hazel.
    Speckled,
    /// With black diamonds, as on an aspen.
    Diamond,
    /// With dark bands, as on a birch.
    Papery,
    /// In thin sheets, as on a madrone or the top of a pine.
    Peeling,
    /// In blocky ridges, as on an oak.
    Furrowed,
    /// In a net of ridges, as on an ash.
    Interlaced,
    /// In long ropes, as on a redwood.
    Fibrous,
    /// In flaking plates, as on a pine.
    Plated,
    /// In small scales, as on a spruce.
    Scaly,
    /// Clad in dead leaves, as on a Joshua tree.
    Thatched,
    /// With the scars of a palm's fronds.
    Ringed,
    /// With a bamboo's nodes.
    Culm,
    /// With a cactus's ribs and spines.
    Ribbed,
    /// Bare, dead wood.
    Weathered,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Trunk {
    /// The bark of grown wood.
    pub bark: BarkKind,
    /// The bark of young wood.
    pub young_bark: BarkKind,
    /// The bark at the foot of an old trunk.
    pub foot_bark: BarkKind,
    /// The colour of that bark.
    pub foot_colour: Colour,
    /// How far up it reaches, in trunk diameters.
    pub foot_bark_diameters: f32,
    /// The girth that the bark's texture covers on a trunk half a metre thick. It is coarser on a thicker one.
    pub bark_width_m: f32,
    /// The bark's mean albedo over its colour, which is that of its clean, outer surface.
    pub albedo_share: f32,
    /// How readily moss and lichen grow on it.
    pub epiphyte_share: f32,
    /// How far its section departs from a circle, as a share of the radius.
    pub lobing_share: f32,
    /// How far heavy wood strays from its course, in its own radii. It also bows the stem of a palm.
    pub crook_radii: f32,
    /// How much wider the foot is than the trunk, without its roots. It also thickens the stem of a rosette.
    pub swelling_share: f32,
    /// How far roots or buttresses reach from the trunk, in its radii.
    pub root_reach_radii: f32,
    /// How far up the trunk they start, in its radii.
    pub root_height_radii: f32,
    /// Their thickness: 1 for rounded roots, and less for planks.
    pub root_width_share: f32,
    /// Knots and stubs on the trunk below the crown.
    pub knots_per_m: f32,
    /// Dead limbs that stay on the trunk below the crown.
    pub dead_limbs_per_m: f32,
    /// The length of the longest of them.
    pub dead_limb_m: f32,
    /// The ribs round a cactus, to the nearest six. Other plants have none.
    pub ribs: u32,
    /// The arms that a tall cactus gains, besides the branches that it has grown.
    pub arms: u32,
    /// The length of a cactus's spines.
    pub spine_m: f32,
    /// The leaves of a palm, a fern, an agave or a tussock.
    pub rosette: Rosette,
}

impl Trunk {
    /// By the scientific name, or else by the species' appearance.
    ///
    /// An artist who gives a known species another pattern of bark, or another shape of leaf, gets the usual one.
    pub fn built_in(species: &Species) -> Self {
        let usual = Self::usual(species);
        let Some(preset) = PRESETS.get(&species.scientific_name) else { return usual };
        let mut record = serde_json::to_value(&usual).expect("a trunk is plain data");
        overlay(&mut record, preset);
        let known: Self = serde_json::from_value(record).expect("the built-in trunks have a trunk's keys");
        let appearance = &species.appearance;
        let rosette = if known.rosette.leaf.suits(appearance.foliage.shape) { &known.rosette } else { &usual.rosette };
        Self { rosette: rosette.clone(), ..if known.bark.suits(appearance.bark.pattern) { known } else { usual } }
    }

    /// From the species' appearance alone.
    fn usual(species: &Species) -> Self {
        let (bark, young_bark) = match species.appearance.bark.pattern {
            BarkPattern::Smooth => (BarkKind::Smooth, BarkKind::Speckled),
            BarkPattern::Furrowed => (BarkKind::Furrowed, BarkKind::Speckled),
            BarkPattern::Plated => (BarkKind::Plated, BarkKind::Scaly),
            BarkPattern::Scaly => (BarkKind::Scaly, BarkKind::Scaly),
            BarkPattern::Papery => (BarkKind::Papery, BarkKind::Speckled),
            BarkPattern::Ringed => (BarkKind::Ringed, BarkKind::Smooth),
            BarkPattern::Ribbed => (BarkKind::Ribbed, BarkKind::Ribbed),
        };
        // Palms and cacti lay down no yearly rings, and so have no lobes, knots or buttresses.
        let woody = f32::from(species.physiology.stem_diameter_m == 0.0);
        Self {
            bark,
            young_bark,
            foot_bark: bark,
            foot_colour: species.appearance.bark.colour,
            foot_bark_diameters: 0.0,
            bark_width_m: 0.55,
            albedo_share: 0.9,
            epiphyte_share: if bark == BarkKind::Ribbed { 0.0 } else { 0.6 },
            lobing_share: 0.02 + 0.05 * woody,
            crook_radii: 0.5 * woody,
            swelling_share: 0.2,
            root_reach_radii: 1.2 * woody,
            root_height_radii: 3.0,
            root_width_share: 1.0,
            knots_per_m: 0.6 * woody,
            dead_limbs_per_m: 0.25 * woody,
            dead_limb_m: 1.5,
            ribs: if bark == BarkKind::Ribbed { 18 } else { 0 },
            arms: 0,
            spine_m: 0.04,
            rosette: Rosette::usual(species.appearance.foliage.shape),
        }
    }

    pub fn check(&self) -> Result<(), Invalid> {
        in_range("foot_bark_diameters", self.foot_bark_diameters, 0.0..=20.0)?;
        in_range("bark_width_m", self.bark_width_m, 0.1..=3.0)?;
        in_range("albedo_share", self.albedo_share, 0.2..=2.0)?;
        in_range("epiphyte_share", self.epiphyte_share, 0.0..=2.0)?;
        in_range("lobing_share", self.lobing_share, 0.0..=0.3)?;
        in_range("crook_radii", self.crook_radii, 0.0..=1.0)?;
        in_range("swelling_share", self.swelling_share, 0.0..=2.0)?;
        in_range("root_reach_radii", self.root_reach_radii, 0.0..=8.0)?;
        in_range("root_height_radii", self.root_height_radii, 1.0..=12.0)?;
        in_range("root_width_share", self.root_width_share, 0.1..=1.5)?;
        in_range("knots_per_m", self.knots_per_m, 0.0..=5.0)?;
        in_range("dead_limbs_per_m", self.dead_limbs_per_m, 0.0..=15.0)?;
        in_range("dead_limb_m", self.dead_limb_m, 0.1..=5.0)?;
        in_range("ribs", self.ribs, 0..=30)?;
        in_range("arms", self.arms, 0..=8)?;
        in_range("spine_m", self.spine_m, 0.0..=0.15)?;
        self.rosette.check()
    }
}

impl BarkKind {
    /// Whether it is one of those that a pattern stands for.
    fn suits(self, pattern: BarkPattern) -> bool {
        use BarkKind::*;
        match pattern {
            BarkPattern::Smooth => matches!(self, Smooth | Speckled | Diamond | Peeling),
            BarkPattern::Furrowed => matches!(self, Furrowed | Interlaced | Fibrous),
            BarkPattern::Plated => self == Plated,
            BarkPattern::Scaly => matches!(self, Scaly | Thatched),
            BarkPattern::Papery => self == Papery,
            BarkPattern::Ringed => matches!(self, Ringed | Culm),
            BarkPattern::Ribbed => self == Ribbed,
        }
    }
}

fn overlay(record: &mut Value, changes: &Value) {
    match changes {
        Value::Object(keys) => keys.iter().for_each(|(key, change)| overlay(&mut record[key], change)),
        value => *record = value.clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_built_in_species_has_a_sound_entry_which_is_used() {
        for species in Species::built_in() {
            let trunk = Trunk::built_in(&species);
            trunk.check().unwrap();
            let record = serde_json::to_value(&trunk).unwrap();
            let mut with_preset = record.clone();
            overlay(&mut with_preset, &PRESETS[&species.scientific_name]);
            assert_eq!(serde_json::from_value::<Trunk>(with_preset).unwrap(), trunk, "{}", species.id);
        }
    }

    #[test]
    fn another_pattern_on_a_known_species_shows() {
        let mut birch = Species::built_in().into_iter().find(|species| species.id == "silver-birch").unwrap();
        assert_eq!(Trunk::built_in(&birch).foot_bark, BarkKind::Furrowed);
        birch.appearance.bark.pattern = BarkPattern::Plated;
        assert_eq!(Trunk::built_in(&birch).bark, BarkKind::Plated);
    }
}
