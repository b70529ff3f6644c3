//! What a rosette bears besides its leaves: nuts, tassels, seed heads, and a palm's crownshaft.

use std::f32::consts::{PI, TAU};

use ecotone_world::Random;
use glam::{Vec2, Vec3};

use super::{Blade, BladeGrid, Crown, GOLDEN_ANGLE_RAD};
use crate::colour::linear;
use crate::geometry::wood::Skin;
use crate::geometry::{Batch, Ring};
use crate::morphology::rosette::RosetteFruit;
use crate::textures::blades::Outline;

/// A plant bears fruit from this share of its species' height.
const FRUITING_HEIGHT_SHARE: f32 = 0.35;
/// A nut's radius over its length, and the nuts in a bunch.
const NUT_RADIUS: f32 = 0.42;
const BUNCH: u32 = 4;
const TASSEL_STRANDS: u32 = 24;
/// A crownshaft's rows: the share of its length, and its radius over the stem's.
const CROWNSHAFT: [[f32; 2]; 4] = [[-0.03, 1.0], [0.1, 1.4], [0.6, 1.15], [1.0, 0.7]];
/// It is duller than the fronds.
const CROWNSHAFT_TINT: Vec3 = Vec3::new(1.2, 0.7, 1.3);

pub fn outline(fruit: RosetteFruit) -> Outline {
    match fruit {
        RosetteFruit::Nuts | RosetteFruit::Tassels => Outline::Strap,
        RosetteFruit::Plumes => Outline::Plumes,
        RosetteFruit::Spikes => Outline::Spikes,
        RosetteFruit::Cotton => Outline::Cotton,
    }
}

/// Returns how far it lifts the fronds.
pub fn add_crownshaft(crown: &Crown, batch: &mut Batch) -> Vec3 {
    let foliage = &crown.timber.tree.species.appearance.foliage;
    let length_m = crown.form.crownshaft_m * (crown.leaf_m / foliage.spray_m).min(1.0);
    if length_m > 0.0 {
        let profile = CROWNSHAFT.map(|[share, radius]| [share * length_m, radius * crown.stem.radius_m]);
        let base = Ring { radius_m: 3.0 * crown.stem.radius_m, ..crown.stem };
        Skin::add_turned(crown.timber, base, &profile, CROWNSHAFT_TINT * linear(foliage.colour), batch);
    }
    crown.stem.direction * length_m
}

pub fn add(crown: &Crown, random: &mut Random, batch: &mut Batch) {
    let (tree, form) = (crown.timber.tree, crown.form);
    if tree.plant.height_m < FRUITING_HEIGHT_SHARE * tree.species.height_m {
        return;
    }
    let (length_m, albedo) = (form.fruit_length_share * crown.leaf_m, linear(form.fruit_colour));
    let first_rad = TAU * random.unit();
    let outward = |place: u32| Vec2::from_angle(first_rad + GOLDEN_ANGLE_RAD * place as f32).extend(0.0);
    for index in 0..form.fruit_count {
        match form.fruit {
            RosetteFruit::Nuts => {
                let outward = (outward(index / BUNCH) + 0.7 * random.in_cube().with_z(0.0)).normalize_or(Vec3::X);
                let down_m = 2.0 * crown.stem.radius_m + length_m * random.between(0.8, 2.4);
                let centre_m =
                    crown.stem.centre_m + outward * (crown.stem.radius_m + 0.4 * length_m) - Vec3::Z * down_m;
                let direction = (outward * random.between(0.2, 0.9) - Vec3::Z).normalize();
                let profile: [[f32; 2]; 7] = std::array::from_fn(|row| {
                    let (sin, cos) = (PI * (0.01 + 0.98 * row as f32 / 6.0)).sin_cos();
                    [length_m * (0.5 - 0.5 * cos), NUT_RADIUS * length_m * sin]
                });
                let ripeness = Vec3::ONE.lerp(Vec3::new(1.3, 0.75, 0.8), random.unit().powi(2));
                let stalk = Ring { centre_m, radius_m: NUT_RADIUS * length_m, direction };
                Skin::add_turned(crown.timber, stalk, &profile, albedo * ripeness, batch);
            }
            RosetteFruit::Tassels if crown.is_near => {
                for _ in 0..TASSEL_STRANDS {
                    let reach_m = (outward(index) + 0.5 * random.in_cube()) * length_m * random.between(0.3, 0.8);
                    let curve_m = [Vec3::ZERO, 0.6 * reach_m, reach_m, reach_m - Vec3::Z * 0.7 * length_m];
                    let strand = Blade {
                        half_width_m: outward(index).cross(Vec3::Z) * 0.02 * length_m,
                        dryness: 1.0,
                        dry_albedo: albedo,
                        ..Blade::new(tree, Outline::Strap, curve_m.map(|point_m| crown.stem.centre_m + point_m))
                    };
                    strand.add(BladeGrid::Strip, batch);
                }
            }
            RosetteFruit::Tassels => {}
            _ if crown.is_near || index.is_multiple_of(3) => {
                // Seed heads stand among the young leaves, and are taller.
                let leaf = crown.leaf(random.between(0.02, 0.45), 1.0, outward(index).truncate(), random);
                let (base_m, scale) = (leaf.blade.curve_m[0], length_m / leaf.length_m);
                let upright_m = |third: usize| Vec3::Z * leaf.length_m * third as f32 / 3.0;
                let stalks = Blade {
                    outline: outline(form.fruit),
                    curve_m: std::array::from_fn(|third| {
                        base_m + scale * (leaf.blade.curve_m[third] - base_m).lerp(upright_m(third), 0.3)
                    }),
                    half_width_m: leaf.blade.half_width_m.normalize_or_zero() * length_m
                        / if crown.is_near { 8.0 } else { 3.5 },
                    fold: 0.0,
                    dry_albedo: albedo,
                    ..leaf.blade
                };
                stalks.add(if crown.is_near { BladeGrid::Strip } else { BladeGrid::Sliver }, batch);
            }
            _ => {}
        }
    }
}
