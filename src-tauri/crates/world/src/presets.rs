//! The data files under `presets/`, built into the binaries.

pub fn prototypes() -> &'static str {
    include_str!("../../../../presets/prototypes.json")
}

pub fn species() -> &'static str {
    include_str!("../../../../presets/species.json")
}

pub fn sonoma() -> &'static str {
    include_str!("../../../../presets/sonoma.json")
}

pub fn landscapes() -> &'static str {
    include_str!("../../../../presets/landscapes.json")
}

pub fn skies() -> &'static str {
    include_str!("../../../../presets/skies.json")
}
