//! The species record, which serves every model.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Appearance, Invalid, Prototype, in_range, refuse};

const MAX_NAME_CHARS: usize = 200;
/// The share of its production that barren soil costs the least demanding species, and what the most demanding loses
/// besides. Chosen so that painted soil tells on every species, but by itself rules none out.
const BARREN_SOIL_LOSS: f32 = 0.35;
const BARREN_SOIL_LOSS_PER_DEMAND: f32 = 0.6;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(try_from = "crate::species_extension::Record")]
pub struct Species {
    pub id: String,
    pub name: String,
    pub scientific_name: String,
    /// What an old plant reaches in its ideal climate.
    pub height_m: f32,
    /// The age at which senescence begins (p_max).
    pub lifespan_years: f32,
    /// A young leader's growth in full light (g_p).
    pub growth_m_per_year: f32,
    /// From 0, for a pioneer, toward 1 (s_tol).
    pub shade_tolerance: f32,
    pub climate: ClimateRange,
    #[serde(default, skip_serializing_if = "SitePreferences::is_default")]
    pub site: SitePreferences,
    /// The sub-biomes in whose understorey Populate puts it, from 1. With none, it is in all.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sub_biomes: Vec<u8>,
    pub seeding: Seeding,
    pub form: Form,
    pub physiology: Physiology,
    pub appearance: Appearance,
    /// The artist's own meshes, which exports name in place of the grown ones. A plant takes the nearest in height.
    ///
    /// It also carries the record's [`Extension`](crate::Extension)s, which [`Species::meshes`] leaves out.
    #[serde(flatten, serialize_with = "crate::species_extension::serialize")]
    #[ts(skip)]
    pub assets: Vec<Asset>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
pub struct Asset {
    /// As the engine knows it. Ecotone never opens it.
    pub path: String,
    /// At a scale of 1.
    pub height_m: f32,
}

/// A Gaussian over yearly mean temperature and the logarithm of yearly precipitation, so that drought is the harder
/// limit. The widths are standard deviations at the optimum.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
pub struct ClimateRange {
    pub temperature_c: f32,
    pub temperature_width_c: f32,
    pub precipitation_mm: f32,
    pub precipitation_width_mm: f32,
}

/// What a species asks of the ground.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, deny_unknown_fields)]
pub struct SitePreferences {
    /// From 0, for a plant of sand and peat, to 1 for one that needs rich soil.
    pub soil_demand: f32,
    /// From 0, for a plant that waterlogged soil kills, to 1 for one of river banks.
    pub wet_tolerance: f32,
}

impl Default for SitePreferences {
    fn default() -> Self {
        Self { soil_demand: 0.5, wet_tolerance: 0.4 }
    }
}

impl SitePreferences {
    fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// The share of the species' production that soil of a quality from 0 to 1 allows.
    #[inline]
    pub fn soil_adaptation(&self, quality: f32) -> f32 {
        1.0 - (1.0 - quality) * (BARREN_SOIL_LOSS + BARREN_SOIL_LOSS_PER_DEMAND * self.soil_demand)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
pub struct Seeding {
    /// When a plant in full vigour flowers (F_age). Weaker ones take longer.
    pub flowering_age_years: f32,
    /// Viable seeds of a well-grown plant.
    pub seeds_per_year: f32,
    /// The standard deviation of the distance, along each axis, at which they land.
    pub radius_m: f32,
    /// Its weight in the seed rain from beyond the region.
    pub rain_weight: f32,
}

/// A point in the morphospace, and how wide the crown grows there.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
pub struct Habit {
    pub apical_control: f32,
    pub determinacy: f32,
    /// Divides the resistance of every order but the trunk.
    pub crown_width: f32,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
pub struct Form {
    pub young: Habit,
    /// The habit after flowering.
    pub mature: Habit,
    /// The prototype of the first module, such as a clump of stems.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub base: Option<String>,
    /// The share of its height up to which a mature plant drops its branches, however well lit they are.
    #[serde(default)]
    pub clear_share: f32,
    /// The trunk, its branches, theirs, and so on. The last order bears only twigs.
    pub orders: Vec<BranchOrder>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, deny_unknown_fields)]
pub struct BranchOrder {
    /// The length of a module near the root. Modules shrink outward.
    pub module_m: f32,
    /// The angle from the vertical that branches seek (alpha).
    pub angle_deg: f32,
    /// How far toward that angle each new module turns, from 0 to 1.
    pub pull: f32,
    /// How far a module's tip bends up, or down if negative, in module lengths (g_1).
    pub tropism: f32,
    /// How crooked the axes are.
    pub wander: f32,
    /// How much a metre of this order counts toward the species' height. Higher values give narrower crowns.
    pub resistance: f32,
    /// The share of side shoots that become branches of the next order.
    pub branching: f32,
    /// Scales the habit's determinacy.
    pub determinacy: f32,
    /// Scales the prototype across its stem.
    pub spread: f32,
    /// Presses the side shoots into a level spray, from 0 to 1.
    pub flatten: f32,
    /// A prototype to use in place of the morphospace's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub prototype: Option<String>,
}

impl Default for BranchOrder {
    fn default() -> Self {
        Self {
            module_m: 2.0,
            angle_deg: 0.0,
            pull: 0.5,
            tropism: 0.0,
            wander: 0.1,
            resistance: 1.0,
            branching: 1.0,
            determinacy: 1.0,
            spread: 1.0,
            flatten: 0.0,
            prototype: None,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
pub struct Physiology {
    /// The most vigour a plant can use, as fully lit leaf area (v_rootmax).
    pub max_vigour_m2: f32,
    /// A leafy module's leaf area over its length squared.
    pub leaf_density: f32,
    /// How long a mature module keeps leaves on the shoots that bear other modules.
    pub leaf_years: f32,
    /// The cross-section that a square metre of fully lit leaf adds to the wood beneath it in a year (phi).
    pub pipe_cm2_per_m2: f32,
    /// The fully lit leaf area that a square metre of bark costs.
    pub wood_upkeep: f32,
    /// The diameter with which the stems of a palm or a cactus start. Those of other plants start as twigs.
    #[serde(default)]
    pub stem_diameter_m: f32,
}

impl ClimateRange {
    /// From 0 to 1 (Eq. 13).
    #[inline]
    pub fn adaptation(&self, temperature_c: f32, precipitation_mm: f32) -> f32 {
        self.warmth_adaptation(temperature_c) * self.rain_adaptation(precipitation_mm)
    }

    #[inline]
    pub fn warmth_adaptation(&self, temperature_c: f32) -> f32 {
        (-0.5 * ((temperature_c - self.temperature_c) / self.temperature_width_c).powi(2)).exp()
    }

    #[inline]
    pub fn rain_adaptation(&self, precipitation_mm: f32) -> f32 {
        let widths =
            (precipitation_mm / self.precipitation_mm).ln() * self.precipitation_mm / self.precipitation_width_mm;
        (-0.5 * widths * widths).exp()
    }
}

impl Form {
    #[inline]
    pub fn habit(&self, mature: bool) -> Habit {
        if mature { self.mature } else { self.young }
    }

    /// The last order stands in for any that an edit of the species has removed.
    #[inline]
    pub fn order(&self, order: u8) -> &BranchOrder {
        &self.orders[usize::from(order).min(self.orders.len() - 1)]
    }

    fn check(&self, prototypes: &[Prototype]) -> Result<(), Invalid> {
        for habit in [self.young, self.mature] {
            in_range("apical_control", habit.apical_control, 0.0..=1.0)?;
            in_range("determinacy", habit.determinacy, 0.0..=1.0)?;
            in_range("crown_width", habit.crown_width, 0.2..=5.0)?;
        }
        in_range("clear_share", self.clear_share, 0.0..=0.95)?;
        in_range("the number of orders", self.orders.len(), 1..=5)?;
        for order in &self.orders {
            in_range("module_m", order.module_m, 0.02..=12.0)?;
            in_range("angle_deg", order.angle_deg, 0.0..=180.0)?;
            in_range("pull", order.pull, 0.0..=1.0)?;
            in_range("tropism", order.tropism, -1.0..=1.0)?;
            in_range("wander", order.wander, 0.0..=1.0)?;
            in_range("resistance", order.resistance, 0.5..=30.0)?;
            in_range("branching", order.branching, 0.0..=1.0)?;
            in_range("an order's determinacy", order.determinacy, 0.0..=3.0)?;
            in_range("spread", order.spread, 0.0..=3.0)?;
            in_range("flatten", order.flatten, 0.0..=1.0)?;
        }
        for id in self.orders.iter().filter_map(|order| order.prototype.as_ref()).chain(&self.base) {
            if !prototypes.iter().any(|prototype| prototype.id == *id) {
                let known: Vec<&str> = prototypes.iter().map(|prototype| prototype.id.as_str()).collect();
                refuse!("there is no prototype {id:?}: use one of {}", known.join(", "));
            }
        }
        Ok(())
    }
}

impl Species {
    pub fn built_in() -> Vec<Self> {
        let read = |text| serde_json::from_str::<Vec<Self>>(text).expect("the built-in species are valid");
        [crate::presets::species(), crate::presets::sonoma()].map(read).concat()
    }

    pub fn check(&self, prototypes: &[Prototype]) -> Result<(), Invalid> {
        self.check_values(prototypes).map_err(|cause| Invalid(format!("species {:?}: {cause}", self.id)))
    }

    /// Text as an id: lower-case letters and digits, joined by hyphens. It is safe in a list, a table or a file's name.
    pub fn id_from(text: &str) -> String {
        let text: String = text.to_lowercase().chars().take(MAX_NAME_CHARS / 2).collect();
        let words: Vec<&str> = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        if words.is_empty() { "species".to_owned() } else { words.join("-") }
    }

    fn check_values(&self, prototypes: &[Prototype]) -> Result<(), Invalid> {
        if self.name.trim().is_empty() {
            refuse!("it has no name: give it one");
        }
        for name in [&self.id, &self.name, &self.scientific_name] {
            in_range("the length of a name", name.chars().count(), 0..=MAX_NAME_CHARS)?;
        }
        in_range("the number of assets", self.meshes().count(), 0..=32)?;
        for Asset { path, height_m } in self.meshes() {
            in_range("an asset's height_m", *height_m, 0.01..=200.0)?;
            if path.trim().is_empty() || path.len() > 1_000 || path.contains(char::is_control) {
                refuse!(
                    "an asset's path is empty, or no single line of up to 1000 letters: mend it, or remove the asset"
                );
            }
        }
        let Self { climate, seeding, physiology, .. } = self;
        in_range("height_m", self.height_m, 0.05..=120.0)?;
        in_range("lifespan_years", self.lifespan_years, 1.0..=5_000.0)?;
        in_range("growth_m_per_year", self.growth_m_per_year, 0.001..=5.0)?;
        in_range("shade_tolerance", self.shade_tolerance, 0.0..=0.98)?;
        in_range("temperature_c", climate.temperature_c, -30.0..=40.0)?;
        in_range("temperature_width_c", climate.temperature_width_c, 0.1..=100.0)?;
        in_range("precipitation_mm", climate.precipitation_mm, 1.0..=12_000.0)?;
        in_range("precipitation_width_mm", climate.precipitation_width_mm, 1.0..=100_000.0)?;
        in_range("soil_demand", self.site.soil_demand, 0.0..=1.0)?;
        in_range("wet_tolerance", self.site.wet_tolerance, 0.0..=1.0)?;
        self.sub_biomes.iter().try_for_each(|&sub_biome| in_range("a sub-biome", sub_biome, 1..=8).map(drop))?;
        in_range("flowering_age_years", seeding.flowering_age_years, 1.0..=1_000.0)?;
        in_range("seeds_per_year", seeding.seeds_per_year, 0.0..=100.0)?;
        in_range("radius_m", seeding.radius_m, 0.01..=200.0)?;
        in_range("rain_weight", seeding.rain_weight, 0.0..=100.0)?;
        in_range("max_vigour_m2", physiology.max_vigour_m2, 0.001..=10_000.0)?;
        in_range("leaf_density", physiology.leaf_density, 0.01..=50.0)?;
        in_range("leaf_years", physiology.leaf_years, 1.0..=250.0)?;
        in_range("pipe_cm2_per_m2", physiology.pipe_cm2_per_m2, 0.001..=50.0)?;
        in_range("wood_upkeep", physiology.wood_upkeep, 0.0..=20.0)?;
        in_range("stem_diameter_m", physiology.stem_diameter_m, 0.0..=2.0)?;
        self.form.check(prototypes)?;
        self.appearance.check()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_library_is_valid() {
        let prototypes = Prototype::built_in();
        Species::built_in().iter().for_each(|species| species.check(&prototypes).unwrap());
    }

    #[test]
    fn adaptation_is_one_at_the_optimum_and_falls_as_a_gaussian() {
        let range = ClimateRange {
            temperature_c: 8.0,
            temperature_width_c: 4.0,
            precipitation_mm: 900.0,
            precipitation_width_mm: 300.0,
        };
        assert_eq!(range.adaptation(8.0, 900.0), 1.0);
        assert!((range.adaptation(12.0, 900.0 * (-1.0_f32 / 3.0).exp()) - (-1.0_f32).exp()).abs() < 1e-6);
    }
}
