//! How much foliage is drawn on a module. Every level of detail, and the light under the crowns, starts from this.

use ecotone_world::{Foliage, Module, Plant, Species};
use glam::{FloatExt, Vec3};

use super::billows::Billows;
use super::tree::SPIRE_APICAL_CONTROL;
use crate::morphology::Crown;

/// The leaf area on each metre of leafy module, for each unit of fullness and each metre of a spray's length.
const AREA_PER_FULLNESS: f32 = 0.6;
/// What each living tip adds, in square sprays, so that the smallest plant has leaves.
const TIP_SQUARE_SPRAYS: f32 = 0.22;
/// The leafy length of a module that sprouts all over, over its stem's.
const SPROUTING_LENGTH: f32 = 1.5;
/// A module in deep shade bears this share of the leaves of one in the sun.
const SHADE_DENSITY: f32 = 0.42;
/// A spray is at most this long, plus this share of the plant's height, so that a seedling has small ones.
const SEEDLING_SPRAY_M: f32 = 0.12;
const SPRAY_PER_HEIGHT: f32 = 0.45;
/// On a module it is at most this share of its full length, plus this multiple of the module's grown length.
const BUD_SPRAY_SHARE: f32 = 0.25;
const SPRAY_PER_MODULE: f32 = 0.9;
/// The middle of a module's leaves, along its stem.
pub const LEAF_CENTRE: f32 = 0.72;

/// The leaves of one module.
#[derive(Clone, Copy)]
pub struct Leafage {
    /// Twice the area that its sprays would hide if none hid another, as for leaves at random angles.
    pub area_m2: f32,
    /// The foliage's `spray_m`, less on a seedling or a new shoot, so that a crown's top stays pointed.
    pub spray_m: f32,
    /// About the length of the space that they fill.
    pub size_m: f32,
    /// The share of its shoots that bear them.
    pub leafy_share: f32,
    /// Their middle, from the plant's foot.
    pub centre_m: Vec3,
    pub billows: Billows,
}

impl Leafage {
    /// `None` for a bare module.
    #[inline]
    pub fn of(species: &Species, plant: &Plant, crown: &Crown, module: &Module) -> Option<Self> {
        let sprouting_share = sprouting_share(species, crown, module);
        if !plant.is_alive() || module.development == 0.0 || (module.leaf_area_m2 <= 0.0 && sprouting_share == 0.0) {
            return None;
        }
        let Foliage { spray_m, shape, fullness, .. } = species.appearance.foliage;
        let spray_m = spray_m
            .min(SEEDLING_SPRAY_M + SPRAY_PER_HEIGHT * plant.height_m)
            .min(BUD_SPRAY_SHARE * spray_m + SPRAY_PER_MODULE * module.length_m * module.development);
        let tips = module.tips.count_ones() as f32;
        let young_share = 1.0 - f32::from(module.mature_years) / species.physiology.leaf_years;
        let leafy_share = (tips / f32::from(module.terminal_count)).max(young_share);
        let grown_share = module.development / Module::FULL_DEVELOPMENT;
        let leafy_m = module.leaf_area_m2 / (species.physiology.leaf_density * module.length_m)
            + sprouting_share * (1.0 - leafy_share) * SPROUTING_LENGTH * module.grown_length_m();
        let area_m2 = sunlit_area_m2(species, crown, leafy_m, 1.0 + tips * grown_share.sqrt(), spray_m);
        let billows = Billows::new(species, plant, crown.patchiness_share);
        let centre_m = module.along_m(LEAF_CENTRE, species.form.order(module.order));
        let density = SHADE_DENSITY.lerp(1.0, module.light.sqrt()) * billows.density(centre_m);
        Some(Self {
            area_m2: if shape.is_rosette() || fullness == 0.0 { module.leaf_area_m2 } else { area_m2 * density },
            spray_m,
            size_m: module.grown_length_m() + spray_m * crown.spray_length_share,
            leafy_share: leafy_share.lerp(1.0, sprouting_share),
            centre_m,
            billows,
        })
    }
}

/// How thickly a module's old wood sprouts. A trunk does only as far as it bears shade, and a spire's not at all.
#[inline]
pub fn sprouting_share(species: &Species, crown: &Crown, module: &Module) -> f32 {
    let is_trunk = module.order == 0 && species.form.base.is_none();
    let on_trunk =
        species.shade_tolerance.powi(2) * f32::from(species.form.mature.apical_control <= SPIRE_APICAL_CONTROL);
    crown.sprouting_share * if is_trunk { on_trunk } else { 1.0 }
}

/// The leaf area in full sun, on some length of leafy module and its living tips.
#[inline]
pub fn sunlit_area_m2(species: &Species, crown: &Crown, leafy_m: f32, tips: f32, spray_m: f32) -> f32 {
    let along_m = AREA_PER_FULLNESS * species.appearance.foliage.fullness * leafy_m;
    crown.density_share * spray_m * (along_m + TIP_SQUARE_SPRAYS * tips * spray_m)
}

/// The length of a usual leafy module, since modules shrink outward.
pub fn usual_module_m(species: &Species) -> f32 {
    const SHRINKAGE: f32 = 0.7;
    SHRINKAGE * species.form.order(u8::MAX).module_m
}

/// The leaf area that is drawn on a plant with no branch graph.
pub fn row_area_m2(species: &Species, plant: &Plant, crown: &Crown) -> f32 {
    /// The density of a whole crown, over that of one wholly in the sun.
    const MEAN_DENSITY: f32 = 0.8;
    /// The living tips on each metre of leafy module, times the module's length.
    const TIPS: f32 = 3.0;
    let foliage = &species.appearance.foliage;
    if foliage.fullness == 0.0 || foliage.shape.is_rosette() {
        return plant.leaf_area_m2;
    }
    let module_m = usual_module_m(species);
    let leafy_m = plant.leaf_area_m2 / (species.physiology.leaf_density * module_m);
    let spray_m = foliage.spray_m.min(SEEDLING_SPRAY_M + SPRAY_PER_HEIGHT * plant.height_m);
    MEAN_DENSITY * sunlit_area_m2(species, crown, leafy_m, TIPS * leafy_m / module_m, spray_m)
}

/// The area that leaves hide when they are strewn within a silhouette, by Beer's law. `apart_m2` is what they would
/// hide if none hid another.
#[inline]
pub fn cover_m2(apart_m2: f32, silhouette_m2: f32) -> f32 {
    silhouette_m2 * (1.0 - (-apart_m2 / silhouette_m2).exp())
}
