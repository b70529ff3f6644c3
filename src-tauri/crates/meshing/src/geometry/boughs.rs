//! The leaves of a plant at middle distance: a card for each leafy module, which hides as much as its sprays would.

use std::f32::consts::FRAC_PI_2;

use ecotone_world::{Foliage, Module, Purpose, Random, Species};
use glam::{FloatExt, Mat3, Quat, Vec2, Vec3};

use super::clothing::{Shoot, clothe};
use super::leaf_area::{self, LEAF_CENTRE, Leafage, cover_m2};
use super::sprays::{BILLOW_NORMAL_WEIGHT, FERTILE_SHARE};
use super::tree::{Tree, openness};
use super::{Batch, Card, CardKind, Condition, PackedCard};
use crate::foliage::FoliageModel;
use crate::impostors::{Piece, Placement, Stick};
use crate::morphology::Crown;
use crate::twigs::{GOLDEN_ANGLE_RAD, openness_among};

/// Lower plants are lost in the grass, unless they have half their species' height.
const MIN_HEIGHT_M: f32 = 0.3;
/// The sprays of neighbouring modules overlap more than their boughs would, and most where they gather into billows.
/// A bough is this share of its module's cover, less this much at full massing. Both are fitted to lone trees.
const UNSHARED_COVER: [f32; 2] = [0.92, 0.1];
const HUE_SPREAD: f32 = 0.15;
/// The share of a module's silhouette that a single living shoot fills.
const LONE_SHOOT_SILHOUETTE: f32 = 0.2;
/// Each is rolled at random by up to this, less its levelness.
const ROLL: f32 = 0.7;

// The bough that is baked is a module like the prototypes': a stem, with side shoots along it.
const SIDE_SHOOTS: u32 = 5;
const SIDE_SHOOT_LENGTH: f32 = 0.4;
const SIDE_SHOOT_RAD: f32 = 0.9;
/// Its leafy length over its stem's. That is on the thin side, so that a fuller one has a ragged outline too.
const LEAFY_LENGTH: f32 = 0.9;
/// The least and the greatest angle from the vertical at which it is clothed, and so how its sprays hang.
const LEAN_DEG: [f32; 2] = [55.0, 100.0];
/// The radius of its wood, over its length.
const SLENDERNESS: f32 = 0.003;
/// Bounds the time that it takes to bake.
const MAX_SPRAYS: f32 = 80.0;
/// Each of its sprays differs in tone by up to this, as they do in hue from near by.
const TONE_SPREAD: f32 = 0.16;

pub fn add(tree: &Tree, model: &FoliageModel, batch: &mut Batch) {
    if tree.plant.height_m >= MIN_HEIGHT_M.min(0.5 * tree.species.height_m) {
        batch.cards.extend(tree.modules.iter().filter_map(|module| bough(tree, model, module)).map(PackedCard::from));
    }
}

/// The area that a module's sprays hide, on average over all directions.
#[inline]
pub fn module_cover_m2(model: &FoliageModel, leafage: &Leafage) -> f32 {
    let filled_share = LONE_SHOOT_SILHOUETTE.lerp(1.0, leafage.leafy_share);
    cover_m2(leafage.area_m2 / 2.0, model.bough_silhouette * filled_share * leafage.size_m * leafage.size_m)
}

fn bough(tree: &Tree, model: &FoliageModel, module: &Module) -> Option<Card> {
    let (foliage, order) = (&tree.species.appearance.foliage, tree.species.form.order(module.order));
    let mut random = tree.random(module, u32::MAX);
    let leafage = Leafage::of(tree.species, tree.plant, &model.twig.crown, module)?;
    let unshared = UNSHARED_COVER[0] - UNSHARED_COVER[1] * model.twig.crown.massing_share;
    let size_m = (unshared * module_cover_m2(model, &leafage) / model.cover(CardKind::Bough)).sqrt();
    let stem = (module.along_m(1.0, order) - module.base_m).normalize_or(Vec3::Z);
    // The more of its sprays hang, the nearer it must lean as it was baked, or they would hang aslant.
    let is_spire_top = tree.is_spire() && module.order == 0 && tree.species.form.base.is_none();
    let plumb_share = if is_spire_top { 0.0 } else { model.twig.crown.hanging_share };
    let (sin, cos) = lean_rad(tree.species).sin_cos();
    let along = stem.lerp((stem.truncate().normalize_or(Vec2::X) * sin).extend(cos), plumb_share).normalize_or(stem);
    let sprouting_share = leaf_area::sprouting_share(tree.species, &model.twig.crown, module);
    let mut centre_m =
        living_centre_m(tree, module).unwrap_or(leafage.centre_m).lerp(leafage.centre_m, sprouting_share);
    // The top of a spire is slender, and no bough overtops its plant.
    let slenderness = if is_spire_top { (leafage.size_m / size_m).clamp(1.0, 1.6) } else { 1.0 };
    centre_m.z = centre_m.z.min(tree.plant.height_m - size_m * slenderness * (0.2 + 0.25 * along.z.abs()));
    let facing =
        Vec3::Z + random.in_cube() * ROLL * (1.0 - plumb_share) * (1.05 - foliage.levelness.max(order.flatten));
    Some(Card {
        kind: CardKind::Bough,
        condition: Condition::new(
            tree.has_died_back(module, model.twig.crown.dead_share),
            random.chance(tree.fertility(module.light)),
        ),
        base_m: tree.plant.position_m + centre_m,
        length_m: along * size_m * slenderness,
        half_width_m: along.cross(facing).normalize_or(along.any_orthonormal_vector()) * size_m
            / slenderness.sqrt()
            / 2.0,
        normal: tree.outward(centre_m) + BILLOW_NORMAL_WEIGHT * leafage.billows.outward(centre_m),
        species: tree.plant.species,
        hue: tree.card_hue(module.light, HUE_SPREAD, &mut random),
        openness: openness(module.light),
        dither: random.unit(),
        sway: tree.sway(centre_m),
        earlier_size: (module.earlier_development() / module.development).sqrt(),
    })
}

/// The middle of an old module's leaves, which are only where its tips still live.
fn living_centre_m(tree: &Tree, module: &Module) -> Option<Vec3> {
    let (order, prototype) = (tree.species.form.order(module.order), &tree.prototypes[usize::from(module.prototype)]);
    if module.tips == 0 || f32::from(module.mature_years) < tree.species.physiology.leaf_years {
        return None;
    }
    let tips = prototype.terminals.iter().enumerate().filter(|(bit, _)| module.tips >> bit & 1 == 1);
    let sum_m: Vec3 = tips.map(|(_, tip)| module.node_m(&prototype.nodes[usize::from(tip.node)], order)).sum();
    Some(sum_m / module.tips.count_ones() as f32)
}

/// The angle from the vertical at which a species' bough is baked.
fn lean_rad(species: &Species) -> f32 {
    species.form.order(u8::MAX).angle_deg.clamp(LEAN_DEG[0], LEAN_DEG[1]).to_radians()
}

/// A full-grown module, clothed as from near by. It is centred on its leaves, lies along y, and is of unit size.
pub struct UsualBough {
    pub sprays: Vec<Piece>,
    pub sticks: Vec<Stick>,
    /// What its sprays would hide if none hid another.
    cover_apart: f32,
}

impl UsualBough {
    /// `spray_cover` is what a spray of unit length hides.
    pub fn new(species: &Species, foliage: &Foliage, crown: &Crown, spray_cover: f32) -> Self {
        let (order, module_m) = (species.form.order(u8::MAX), leaf_area::usual_module_m(species));
        let spray_m = foliage.spray_m * crown.spray_length_share;
        let lean = Quat::from_rotation_x(FRAC_PI_2 - lean_rad(species));
        let shoot = |index: u32, start: Vec3, end: Vec3, is_tip: bool| Shoot {
            points_m: [start, start.midpoint(end), end].map(|point| lean * point * module_m),
            is_tip,
            is_trunk: false,
            density: 1.0,
            sweep: lean * Vec3::Y,
            earlier_share: 1.0,
            random: Random::new(0, 0, index, Purpose::Drawing),
        };
        let mut shoots = Vec::new();
        for index in 0..=SIDE_SHOOTS {
            let [start, fork] = [index, index + 1].map(|node| Vec3::Y * node as f32 / (SIDE_SHOOTS + 1) as f32);
            shoots.push(shoot(2 * index, start, fork, index == SIDE_SHOOTS));
            let out = Vec2::from_angle(GOLDEN_ANGLE_RAD * index as f32) * SIDE_SHOOT_RAD.sin() * order.spread;
            let reach = Vec3::new(out.x, SIDE_SHOOT_RAD.cos(), out.y * (1.0 - order.flatten)) * SIDE_SHOOT_LENGTH;
            shoots.extend((index < SIDE_SHOOTS).then(|| shoot(2 * index + 1, fork, fork + reach, true)));
        }
        let area_m2 =
            leaf_area::sunlit_area_m2(species, crown, LEAFY_LENGTH * module_m, SIDE_SHOOTS as f32, foliage.spray_m);
        let count = (area_m2 / (2.0 * spray_cover * spray_m * spray_m)).min(MAX_SPRAYS);

        let (to_bough, size_m) = (lean.inverse(), module_m + spray_m);
        let local = |point_m: Vec3| (to_bough * point_m - Vec3::Y * LEAF_CENTRE * module_m) / size_m;
        let mut sprays = Vec::new();
        clothe(foliage, crown, &shoots, count, spray_m, |mut spray| {
            let (length, across) = (to_bough * spray.length_m / size_m, to_bough * spray.across);
            let mirror = spray.random.signed().signum();
            let axes = Mat3::from_cols(mirror * across * length.length(), length, across.cross(length));
            sprays.push(Piece {
                placement: Placement { origin: local(spray.base_m), axes },
                tone: 1.0 + TONE_SPREAD * spray.random.signed(),
                openness: 1.0,
                is_fertile: spray.random.chance(FERTILE_SHARE),
            });
        });
        let mass = |Piece { placement: Placement { origin, axes }, .. }: &Piece| {
            (*origin + axes.y_axis / 2.0, spray_cover * axes.y_axis.length_squared())
        };
        let masses: Vec<(Vec3, f32)> = sprays.iter().map(mass).collect();
        for (spray, (centre, _)) in sprays.iter_mut().zip(&masses) {
            spray.openness = openness_among(*centre, to_bough * Vec3::Z, masses.iter().copied());
        }
        let radius = SLENDERNESS * module_m / size_m;
        let stick = |shoot: &Shoot| Stick { ends: [shoot.points_m[0], shoot.points_m[2]].map(local), radius };
        Self { sprays, sticks: shoots.iter().map(stick).collect(), cover_apart: masses.iter().map(|mass| mass.1).sum() }
    }

    /// The silhouette for which Beer's law gives the cover that was baked.
    pub fn silhouette(&self, cover: f32) -> f32 {
        /// Sprays that hardly overlap say little about it, and it is never more than this.
        const MAX_SILHOUETTE: f32 = 2.0;
        const HALVINGS: u32 = 20;
        let halve = |[low, high]: [f32; 2], _| {
            let middle = (low + high) / 2.0;
            if cover_m2(self.cover_apart, middle) < cover { [middle, high] } else { [low, middle] }
        };
        (0..HALVINGS).fold([0.0, MAX_SILHOUETTE], halve)[1]
    }
}
