//! The twigs of the built-in species, from `presets/twigs.json`.

use std::sync::LazyLock;

use ecotone_world::{LeafShape, Species};
use serde::Deserialize;

use super::{Morphology, Organ, Twig};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    scientific_name: String,
    /// The twig suits a species only while its foliage has this shape.
    shape: LeafShape,
    twig: Twig,
}

static LIBRARY: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../../../../presets/twigs.json")).expect("the built-in twigs are valid")
});

impl Twig {
    /// The species' own if it has a sound one, or else the built-in one.
    pub fn of(species: &Species) -> Self {
        Morphology::own(species).ok().flatten().map_or_else(|| Self::built_in(species), |own| own.twig)
    }

    /// By the scientific name, or else the genus. Failing both, it is the first with the species' shape of leaf, less
    /// its blossom and fruit.
    pub fn built_in(species: &Species) -> Self {
        let (name, shape) = (species.scientific_name.as_str(), species.appearance.foliage.shape);
        let alike = || LIBRARY.iter().filter(|entry| entry.shape == shape);
        let related = alike()
            .find(|entry| entry.scientific_name == name)
            .or_else(|| alike().find(|entry| entry.scientific_name.split(' ').next() == name.split(' ').next()));
        let barren = |entry: &Entry| Self { blossom: Organ::default(), fruit: Organ::default(), ..entry.twig };
        related.map(|entry| entry.twig).or_else(|| alike().next().map(barren)).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_built_in_species_with_sprays_has_a_sound_twig_of_its_own() {
        for species in Species::built_in() {
            let foliage = &species.appearance.foliage;
            let is_own =
                |entry: &Entry| entry.scientific_name == species.scientific_name && entry.shape == foliage.shape;
            assert!(
                foliage.fullness == 0.0 || foliage.shape.is_rosette() || LIBRARY.iter().any(is_own),
                "{}",
                species.id
            );
            Twig::built_in(&species).check().unwrap();
        }
    }

    #[test]
    fn an_unknown_species_takes_after_its_genus_or_else_its_shape_of_leaf() {
        let mut spruce = Species::built_in().remove(0);
        let known = Twig::built_in(&spruce);
        spruce.scientific_name = "Picea sitchensis".into();
        assert_eq!(Twig::built_in(&spruce), known);
        spruce.appearance.foliage.shape = LeafShape::Lobed;
        let lobed = Twig::built_in(&spruce);
        assert!(lobed.leaf.lobe_depth_share > 0.0 && lobed.fruit.count == 0.0);
    }
}
