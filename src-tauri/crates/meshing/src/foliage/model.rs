//! Bakes a species' spray, bough and clump, and keeps them for the process.

use std::cell::OnceCell;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use ecotone_world::{Colour, Extension, Foliage, Form, LeafShape, Species};
use glam::Vec3;
use image::RgbaImage;

use crate::geometry::{CardKind, UsualBough, usual_clump};
use crate::images;
use crate::impostors::{Impostor, SIDE};
use crate::morphology::Twig;
use crate::twigs::{self, Sheet, TwigMesh};

/// Enough for the whole library. Each takes about 4 MB.
const KEPT_MODELS: usize = 96;
/// From afar any rosette is a clump of straps, of this width over their length and this length over a spray's.
const STRAP_WIDTH_SHARE: f32 = 0.14;
const STRAP_LENGTH_SHARE: f32 = 0.4;

/// The cards of one species.
#[non_exhaustive]
pub struct FoliageModel {
    /// In the order of [`CardKind`].
    pub impostors: [Impostor; 3],
    pub(crate) twig: Twig,
    /// The mean colour of the artist's leaf.
    pub(crate) pictured_colour: Option<Vec3>,
    /// The silhouette within which a bough's sprays are strewn, over its size squared.
    pub(crate) bough_silhouette: f32,
    covers: [f32; 3],
}

/// All that a model depends on.
#[derive(PartialEq)]
struct Key {
    twig: Twig,
    foliage: Foliage,
    form: Form,
    images: Option<String>,
}

type Slot = Arc<OnceLock<Arc<FoliageModel>>>;

impl FoliageModel {
    /// It is baked on first use, which takes about a tenth of a second.
    pub fn of(species: &Species) -> Arc<Self> {
        /// The last to be used is last.
        static KEPT: Mutex<Vec<(Key, Slot)>> = Mutex::new(Vec::new());
        let (twig, foliage) = recipe(species);
        let images = species.extension(Extension::Images).map(str::to_owned);
        let key = Key { twig, foliage, form: species.form.clone(), images };
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = kept.iter().position(|(known, _)| *known == key).map_or_else(Slot::default, |at| kept.remove(at).1);
        if kept.len() == KEPT_MODELS {
            kept.remove(0);
        }
        kept.push((key, Arc::clone(&slot)));
        drop(kept);
        // Baking must use no thread pool: its thread could take up a job that waits for this very slot.
        Arc::clone(slot.get_or_init(|| Arc::new(Self::bake(species))))
    }

    /// The twig that the cards show, and the pictures that it is cut from. They are made anew each time.
    pub fn twig_of(species: &Species) -> (TwigMesh, Sheet) {
        let _span = tracing::debug_span!("model twig").entered();
        let (twig, foliage) = recipe(species);
        let picture: Option<RgbaImage> = images::leaf(species);
        twigs::model(&twig, &foliage, picture.as_ref())
    }

    fn bake(species: &Species) -> Self {
        let _span = tracing::debug_span!("bake foliage").entered();
        let ((twig, foliage), (mesh, sheet)) = (recipe(species), Self::twig_of(species));
        let spray = Impostor::of_twig(&mesh, &sheet);
        let usual = UsualBough::new(species, &foliage, &twig.crown, spray.mean_cover());
        let bough = spray.gathered(SIDE, &usual.sprays, &usual.sticks);
        let clump = bough.gathered(SIDE / 2, &usual_clump(species), &[]);
        let impostors = [spray, bough, clump];
        let covers = impostors.each_ref().map(Impostor::mean_cover);
        let bough_silhouette = usual.silhouette(covers[CardKind::Bough as usize]);
        Self { impostors, twig, pictured_colour: sheet.pictured_colour, bough_silhouette, covers }
    }

    /// The area that a card of unit size hides, on average over all directions.
    #[inline]
    pub(crate) fn cover(&self, kind: CardKind) -> f32 {
        self.covers[kind as usize]
    }
}

/// The twig and the foliage to model. The foliage has no colours, so that a change to those bakes nothing.
fn recipe(species: &Species) -> (Twig, Foliage) {
    let mut twig = Twig::of(species);
    let mut foliage = Foliage { colour: Colour([0; 3]), autumn_colour: None, ..species.appearance.foliage.clone() };
    if foliage.shape.is_rosette() {
        twig.leaf.width_share = STRAP_WIDTH_SHARE;
        foliage = Foliage { shape: LeafShape::Lance, leaf_m: STRAP_LENGTH_SHARE * foliage.spray_m, ..foliage };
    }
    (twig, foliage)
}

/// The models of a world's species, each looked up once.
pub(crate) struct FoliageModels<'a> {
    species: &'a [Species],
    models: Vec<OnceCell<Arc<FoliageModel>>>,
}

impl<'a> FoliageModels<'a> {
    pub fn new(species: &'a [Species]) -> Self {
        Self { species, models: vec![OnceCell::new(); species.len()] }
    }

    #[inline]
    pub fn of(&self, species: u16) -> &FoliageModel {
        self.models[usize::from(species)].get_or_init(|| FoliageModel::of(&self.species[usize::from(species)]))
    }
}
