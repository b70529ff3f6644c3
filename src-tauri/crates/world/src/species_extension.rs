//! The keys that a species' record has gained since [`Species`] was released.
//!
//! Released programs build a `Species` field by field, so it can gain none. In JSON a newer key stands beside the
//! others. In memory it rides in `assets`, where a program that knows nothing of it still copies and saves it.

use serde::{Deserialize, Serialize, Serializer};
use serde_json::Value;
use ts_rs::TS;

use crate::{Appearance, Asset, ClimateRange, Form, Invalid, Physiology, Seeding, SitePreferences, Species, refuse};

/// A part of a species' record that has no field.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extension {
    /// How its twigs and its trunk are modelled, where that differs from what its scientific name gives.
    Morphology,
    /// The artist's own pictures of a leaf and of the bark.
    Images,
}

impl Extension {
    const ALL: [Self; 2] = [Self::Morphology, Self::Images];

    /// What its entry's path begins with. No mesh's path may hold a control character.
    fn prefix(self) -> &'static str {
        match self {
            Self::Morphology => "\u{1}morphology:",
            Self::Images => "\u{1}images:",
        }
    }

    fn json_in(self, assets: &[Asset]) -> Option<&str> {
        assets.iter().find_map(|asset| asset.path.strip_prefix(self.prefix()))
    }

    fn entry(self, value: &Value) -> Asset {
        Asset { path: format!("{}{value}", self.prefix()), height_m: 0.0 }
    }
}

fn is_mesh(asset: &&Asset) -> bool {
    !Extension::ALL.iter().any(|extension| asset.path.starts_with(extension.prefix()))
}

impl Species {
    /// The entries of `assets` that name the artist's meshes.
    pub fn meshes(&self) -> impl Iterator<Item = &Asset> + Clone {
        self.assets.iter().filter(is_mesh)
    }

    /// The JSON under an extension's key, if the record has it.
    pub fn extension(&self, extension: Extension) -> Option<&str> {
        extension.json_in(&self.assets)
    }

    /// Replaces or removes what stands under an extension's key.
    pub fn set_extension(&mut self, extension: Extension, value: Option<&Value>) {
        self.assets.retain(|asset| !asset.path.starts_with(extension.prefix()));
        self.assets.extend(value.map(|value| extension.entry(value)));
        // The order in which a record is read, so that equal records compare equal.
        self.assets.sort_by_key(|asset| Extension::ALL.iter().position(|known| asset.path.starts_with(known.prefix())));
    }
}

/// The keys that a species' `assets` stands for in JSON.
#[derive(Serialize, TS)]
#[non_exhaustive]
pub struct SpeciesKeys {
    /// The artist's own meshes, which exports name in place of the grown ones. A plant takes the nearest in height.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    assets: Vec<Asset>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[ts(optional, type = "Morphology")]
    morphology: Option<Value>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[ts(optional, type = "SpeciesImages")]
    images: Option<Value>,
}

pub(crate) fn serialize<S: Serializer>(assets: &[Asset], serializer: S) -> Result<S::Ok, S::Error> {
    let value = |extension: Extension| {
        extension.json_in(assets).map(serde_json::from_str).transpose().map_err(serde::ser::Error::custom)
    };
    let assets = assets.iter().filter(is_mesh).cloned().collect();
    SpeciesKeys { assets, morphology: value(Extension::Morphology)?, images: value(Extension::Images)? }
        .serialize(serializer)
}

/// A species as it is read. It lists every key, since a flattened struct could not name a misspelt one.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Record {
    id: String,
    name: String,
    scientific_name: String,
    height_m: f32,
    lifespan_years: f32,
    growth_m_per_year: f32,
    shade_tolerance: f32,
    climate: ClimateRange,
    #[serde(default)]
    site: SitePreferences,
    #[serde(default)]
    sub_biomes: Vec<u8>,
    seeding: Seeding,
    form: Form,
    physiology: Physiology,
    appearance: Appearance,
    #[serde(default)]
    assets: Vec<Asset>,
    morphology: Option<Value>,
    images: Option<Value>,
}

impl TryFrom<Record> for Species {
    type Error = Invalid;

    fn try_from(record: Record) -> Result<Self, Invalid> {
        if !record.assets.iter().all(|asset| is_mesh(&asset)) {
            refuse!("an asset's path holds a control character");
        }
        let values = Extension::ALL.into_iter().zip([record.morphology, record.images]);
        let entries = values.filter_map(|(extension, value)| Some(extension.entry(&value?)));
        Ok(Self {
            id: record.id,
            name: record.name,
            scientific_name: record.scientific_name,
            height_m: record.height_m,
            lifespan_years: record.lifespan_years,
            growth_m_per_year: record.growth_m_per_year,
            shade_tolerance: record.shade_tolerance,
            climate: record.climate,
            site: record.site,
            sub_biomes: record.sub_biomes,
            seeding: record.seeding,
            form: record.form,
            physiology: record.physiology,
            appearance: record.appearance,
            assets: record.assets.into_iter().chain(entries).collect(),
        })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn an_extension_is_a_plain_key_in_json_and_no_mesh_in_memory() {
        let mut species = Species::built_in().remove(0);
        species.set_extension(Extension::Images, Some(&json!({ "leaf": "a" })));
        species.assets.push(Asset { path: "/Game/Spruce".into(), height_m: 20.0 });
        species.set_extension(Extension::Morphology, Some(&json!({ "twig": {} })));
        species.check(&crate::Prototype::built_in()).unwrap();
        assert_eq!(species.meshes().count(), 1);

        let record = serde_json::to_value(&species).unwrap();
        assert_eq!(record["assets"], json!([{ "path": "/Game/Spruce", "height_m": 20.0 }]));
        assert_eq!((&record["morphology"], &record["images"]), (&json!({ "twig": {} }), &json!({ "leaf": "a" })));
        assert_eq!(serde_json::from_value::<Species>(record).unwrap(), species);
    }
}
