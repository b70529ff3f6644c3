//! The leaves of palms, ferns, agaves, yuccas and tussocks: a spiral about the end of each stem.

mod blade;
mod fruit;
mod leaves;
mod sleeve;

use std::f32::consts::TAU;

use ecotone_world::Random;
use glam::{FloatExt, Quat, Vec2, Vec3};

pub(super) use self::blade::BladeGrid;
pub use self::blade::{BLADE_GRIDS, Blade, PackedBlade};
use super::skeleton::for_each_limb;
use super::tree::openness;
use super::wood::Timber;
use super::{Batch, Ring};
use crate::colour::linear;
use crate::morphology::Trunk;
use crate::morphology::rosette::{Rosette, RosetteLeaf};
use crate::textures::blades::Outline;

const GOLDEN_ANGLE_RAD: f32 = 2.399_963;
/// The leaves of a rosette on the ground grow with the plant, up to this multiple of the species' usual.
const MAX_BASAL_SIZE: f32 = 1.15;
/// A leaf on a stem is at most this long, plus this multiple of the plant's height, so that a young palm has small ones.
const SEEDLING_LEAF_M: f32 = 0.4;
const LEAF_PER_HEIGHT: f32 = 1.2;
/// A palm's frond with its stalk, over the species' length of leaf.
const FROND_WITH_STALK: f32 = 1.22;
/// The angles from the axis: of the youngest leaf, and what the oldest adds at full levelness. On the ground a rosette
/// opens nearly to the level, and on a stem past it.
const YOUNGEST_RAD: f32 = 0.1;
const BASAL_OPENING_RAD: f32 = 1.25;
const CROWN_OPENING_RAD: f32 = 2.05;
/// Dead leaves lie on the ground, or hang down the stem.
const BASAL_DEAD_RAD: [f32; 2] = [1.05, 1.4];
const CROWN_DEAD_RAD: [f32; 2] = [2.45, 3.0];
/// A leaf's hue is partly its plant's and partly random, and yellows with age past that of the usual one.
const PLANT_HUE_SHARE: f32 = 0.5;
const HUE_SPREAD: f32 = 0.25;
const HUE_BY_AGE: f32 = 0.7;
const USUAL_AGE: f32 = 0.5;
/// How far a rosette leans from its stem, about each axis.
const TILT: f32 = 0.16;
/// Even a rosette on the ground stirs.
const MIN_SWAY: f32 = 0.1;

/// The outlines that a species' blades may have: its leaves' first.
pub fn blade_outlines(species: &ecotone_world::Species, trunk: &Trunk) -> Vec<Outline> {
    let leaves = [leaves::outline(trunk.rosette.leaf), Outline::Strap, fruit::outline(trunk.rosette.fruit)];
    let mut outlines = if species.appearance.foliage.shape.is_rosette() { leaves.to_vec() } else { Vec::new() };
    outlines.extend((trunk.ribs > 0).then_some(Outline::Spines));
    outlines
}

/// One rosette.
struct Crown<'a> {
    timber: &'a Timber<'a>,
    form: &'a Rosette,
    /// The end of its stem, or the middle of its tuft.
    stem: Ring,
    leaf_m: f32,
    openness: f32,
    is_near: bool,
}

/// One leaf's place in the spiral.
struct Leaf {
    /// With its curve, its colour and its width.
    blade: Blade,
    length_m: f32,
    /// From 0 for the youngest to 1 for the oldest that lives.
    age: f32,
}

/// Unless it `is_near`, a rosette has fewer and plainer leaves.
pub fn add(timber: &Timber, is_near: bool, batch: &mut Batch) {
    let (tree, form) = (timber.tree, &timber.trunk.rosette);
    let (foliage, plant) = (&tree.species.appearance.foliage, tree.plant);
    if foliage.basal {
        let leaf_m = foliage.spray_m * (plant.height_m / tree.species.height_m).min(MAX_BASAL_SIZE);
        let radius_m = leaf_m * if form.leaf == RosetteLeaf::Grass { 0.1 } else { 0.03 };
        let stem = Ring { centre_m: Vec3::ZERO, radius_m, direction: Vec3::Z };
        let crown = Crown { timber, form, stem, leaf_m, openness: openness(tree.modules[0].light), is_near };
        return crown.add(timber.random(5), batch);
    }
    let leaf_m = foliage.spray_m.min(SEEDLING_LEAF_M + LEAF_PER_HEIGHT * plant.height_m);
    let leaf_m = leaf_m * if form.leaf == RosetteLeaf::Feather { FROND_WITH_STALK } else { 1.0 };
    let mut crowns = 0;
    for_each_limb(tree, |limb| {
        if is_near {
            sleeve::add(timber, limb, leaf_m, batch);
        }
        if limb.is_tip && limb.module.leaf_area_m2 > 0.0 {
            // A single stem keeps its fronds from one module to the next.
            let random = if crowns == 0 { timber.random(5) } else { limb.random.clone() };
            let (stem, openness) = (timber.clothed(limb.ring(limb.grown)), openness(limb.module.light));
            Crown { timber, form, stem, leaf_m, openness, is_near }.add(random, batch);
            crowns += 1;
        }
    });
}

impl Crown<'_> {
    fn is_basal(&self) -> bool {
        self.timber.tree.species.appearance.foliage.basal
    }

    fn add(mut self, mut random: Random, batch: &mut Batch) {
        let foliage = &self.timber.tree.species.appearance.foliage;
        // No two rosettes are alike in size, in tilt, or in how far they open.
        self.leaf_m *= random.between(0.85, 1.15);
        self.stem.direction = (self.stem.direction + TILT * random.in_cube()).normalize();
        let (opening, fullness) = (random.between(0.8, 1.12), random.between(0.8, 1.15));
        fruit::add(&self, &mut random.clone(), batch);
        self.stem.centre_m += fruit::add_crownshaft(&self, batch);
        // Each of a share of the leaves is wider, to cover as much as all.
        let (multiple, far_share) = leaves::numbers(self.form.leaf, self.is_basal());
        let share = if self.is_near { 1.0 } else { far_share };
        let living = (foliage.fullness * fullness * multiple * share).ceil();
        let first_rad = TAU * random.unit();
        for rank in 0..(living * (1.0 + self.form.dead_share)) as u32 {
            let age = (rank as f32 + random.unit()) / living;
            let turn = Vec2::from_angle(first_rad + GOLDEN_ANGLE_RAD * rank as f32 + 0.2 * random.signed());
            let mut leaf = self.leaf(age, opening, turn, &mut random);
            leaf.blade.half_width_m /= share.powf(0.75);
            leaves::add(&self, leaf, &mut random.clone(), batch);
        }
    }

    /// A leaf that leaves the stem at an angle by its age, and bows under its weight. It is dead past an age of 1.
    fn leaf(&self, age: f32, opening: f32, turn: Vec2, random: &mut Random) -> Leaf {
        let (tree, is_basal, is_dead) = (self.timber.tree, self.is_basal(), age > 1.0);
        let foliage = &tree.species.appearance.foliage;
        let tilt = Quat::from_rotation_arc(Vec3::Z, self.stem.direction);
        let outward = tilt * turn.extend(0.0);
        let angle_rad = if is_dead {
            let [least, most] = if is_basal { BASAL_DEAD_RAD } else { CROWN_DEAD_RAD };
            random.between(least, most)
        } else {
            let widest_rad = foliage.levelness * if is_basal { BASAL_OPENING_RAD } else { CROWN_OPENING_RAD };
            YOUNGEST_RAD + opening * widest_rad * age.powf(0.8) + 0.08 * random.signed()
        };
        let length_m = self.leaf_m
            * random.between(0.85, 1.15)
            * if is_dead { random.between(0.55, 0.9) } else { (0.72 + 1.2 * age).min(1.0) };
        // Older leaves stand lower on the stem, and further out in a tuft.
        let down_m = if self.form.leaf == RosetteLeaf::Dagger { 4.5 } else { 2.0 } * self.stem.radius_m * age.min(1.2);
        let base_m = self.stem.centre_m + outward * self.stem.radius_m * age.min(1.0).sqrt()
            - self.stem.direction * if is_basal { 0.02 } else { down_m };

        let mut heading = outward * angle_rad.sin() + self.stem.direction * angle_rad.cos();
        let across = Quat::from_axis_angle(heading, 0.6 * random.signed()) * heading.cross(self.stem.direction);
        let sag = foliage.droop
            * random.between(0.7, 1.3)
            * if is_dead {
                1.3
            } else if is_basal {
                0.5 + 0.5 * age
            } else {
                0.8 + 0.4 * age
            };
        let mut curve_m = [base_m; 4];
        for third in 1..4 {
            curve_m[third] = curve_m[third - 1] + heading * length_m * (1.0 + 0.12 * sag) / 3.0;
            let pull = sag * (0.25 + 0.55 * third as f32);
            heading = (heading + pull * (0.55 * heading.z.max(0.0) * outward - Vec3::Z)).normalize_or(heading);
        }
        if is_basal {
            // It rests on the ground, and does not go into it.
            let floor_m = self.timber.ground_m(curve_m[3]) + 0.04 * length_m;
            curve_m[3].z = curve_m[3].z.max(floor_m);
            curve_m[2].z = curve_m[2].z.max(floor_m);
        }

        let hue = PLANT_HUE_SHARE * tree.hue + HUE_BY_AGE * (age - USUAL_AGE) + HUE_SPREAD * random.signed();
        let width = self.form.width_share * if is_dead { random.between(0.2, 0.55) } else { 1.0 };
        let blade = Blade {
            half_width_m: across.normalize_or(Vec3::X) * width * length_m / 2.0,
            fold: -if is_dead { 1.3 } else { self.form.hang_share },
            dryness: if is_dead { 1.0 } else { 0.6 * age.powi(12) * random.unit() },
            // Dead leaves grey as they age.
            dry_albedo: linear(self.form.dead_colour).lerp(Vec3::splat(0.13), (age - 0.85).clamp(0.0, 0.7))
                * random.between(0.7, 1.2),
            hue: tree.tint.unwrap_or(hue),
            openness: self.openness,
            base_light: 0.55.lerp(0.3, age.min(1.0)),
            dither: random.unit(),
            sway: tree.sway(self.stem.centre_m).max(MIN_SWAY),
            ..Blade::new(tree, leaves::outline(self.form.leaf), curve_m)
        };
        Leaf { blade, length_m, age }
    }
}
