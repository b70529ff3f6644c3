//! The far canopy: all the lit foliage in each cell of a lattice, as one card.
//!
//! The number of cards follows the canopy's surface over the cell's, and so the pixels and not the plants. A card is
//! as large as the leaves in its cell would cover, so a stand keeps its density at every level.

use ecotone_world::{Plant, Purpose, Random, World};
use glam::{Vec2, Vec3};
use rustc_hash::FxHashMap;

use super::boughs;
use super::records::{Batch, Card, CardKind};
use super::tree::{Tree, light_on, openness};

const FINEST_CELL_M: f32 = 2.2;
/// Foliage with less of the sky's light than this is hidden from afar.
const MIN_LIGHT: f32 = 0.1;
/// The share of its card that the clump's texture covers.
const TEXTURE_COVER: f32 = 0.68;

/// Sums, weighted by leaf area.
#[derive(Default)]
struct Clump {
    area_m2: f32,
    offset_m: Vec3,
    normal: Vec3,
    openness: f32,
    sway: f32,
    /// The module with the most light decides the colour.
    brightest: (f32, u16, f32, Option<f32>),
}

pub fn add<'a>(world: &World, trees: impl Iterator<Item = Tree<'a>>, doublings: u8, batch: &mut Batch) {
    let cell_m = FINEST_CELL_M * f32::from(1_u16 << doublings);
    let mut clumps: FxHashMap<[i32; 3], Clump> = FxHashMap::default();
    for tree in trees {
        boughs::add_wood(&tree, 0.1 * cell_m, batch);
        if tree.species.appearance.foliage.fullness == 0.0 {
            continue;
        }
        // Each tree has the lattice at a height of its own, so that no layers show across a slope.
        let shift_m = Vec3::Z * if doublings == 0 { tree.hue * cell_m / 2.0 } else { 0.0 };
        let mut gather = |local_m: Vec3, area_m2: f32, light: f32| {
            let cell = ((tree.plant.position_m + local_m + shift_m) / cell_m).floor();
            let clump = clumps.entry(cell.as_ivec3().to_array()).or_default();
            clump.area_m2 += area_m2;
            clump.offset_m += area_m2 * (tree.plant.position_m + local_m - cell * cell_m);
            clump.normal += area_m2 * tree.outward(local_m);
            clump.openness += area_m2 * openness(light);
            clump.sway += area_m2 * tree.sway(local_m);
            if light * area_m2 > clump.brightest.0 {
                clump.brightest = (light * area_m2, tree.plant.species, tree.hue, tree.tint);
            }
        };
        for module in tree.modules.iter().filter(|module| module.leaf_area_m2 > 0.0 && module.light > MIN_LIGHT) {
            // Leaves are drawn a spray's length beyond the shoots, which counts for most on the smallest modules.
            let area_m2 = module.leaf_area_m2 + 0.6 * tree.spray_m().powi(2);
            gather(module.along_m(0.7, tree.species.form.order(module.order)), area_m2, module.light);
        }
        if tree.modules.is_empty() && tree.plant.leaf_area_m2 > 0.0 {
            let light = light_on(world, tree.plant);
            crown_points(&tree, cell_m)
                .filter(|_| light > 3.0 * MIN_LIGHT)
                .for_each(|(local_m, area_m2, lit)| gather(local_m, area_m2, light * lit));
        }
    }
    let mut clumps: Vec<_> = clumps.into_iter().collect();
    // From the top down, which is front to back for most views.
    clumps.sort_unstable_by_key(|([x, y, z], _)| (-z, *y, *x));
    let silhouette_m2 = 1.25 * cell_m * cell_m;
    for (cell, clump) in clumps {
        let mut random = Random::new(cell[0] as u64, cell[1] as u64, cell[2] as u32, Purpose::Drawing);
        let cover_m2 = silhouette_m2 * (1.0 - (-0.8 * clump.area_m2 / silhouette_m2).exp());
        // The least clumps are thinned, and the rest of them enlarged to cover as much.
        let least_m2 = 0.12 * silhouette_m2;
        if !random.chance(cover_m2 / least_m2) {
            continue;
        }
        let side_m = (cover_m2.max(least_m2) / TEXTURE_COVER).sqrt();
        let (_, species, hue, tint) = clump.brightest;
        let card = Card {
            kind: CardKind::Clump,
            base_m: Vec3::from(cell.map(|index| index as f32)) * cell_m + clump.offset_m / clump.area_m2,
            length_m: Vec3::Z * side_m,
            half_width_m: Vec3::X * side_m / 2.0,
            normal: clump.normal / clump.area_m2 + 0.25 * (random.in_cube() + Vec3::Z),
            species,
            hue: tint.unwrap_or(0.6 * hue + 0.2 * random.signed()),
            openness: 0.9 * clump.openness / clump.area_m2,
            chance: random.unit(),
            sway: clump.sway / clump.area_m2,
            earlier_size: 1.0,
        };
        batch.cards.push(card.into());
    }
}

/// The leaves of a row, at about two points for each cell of its crown's outline: where, how many, and their light.
fn crown_points(tree: &Tree, cell_m: f32) -> impl Iterator<Item = (Vec3, f32, f32)> {
    const GOLDEN_ANGLE_RAD: f32 = 2.4;
    let Plant { height_m, crown_base_m, crown_radius_m, leaf_area_m2, .. } = *tree.plant;
    let depth_m = 0.8 * (height_m - crown_base_m);
    let points = (4.0 * crown_radius_m * (depth_m + crown_radius_m) / (cell_m * cell_m)).clamp(1.0, 32.0) as u8;
    // A strong leader makes a cone, and a weak one a dome.
    let (is_cone, turn_rad) = (tree.species.form.mature.apical_control > 0.8, 3.0 * tree.hue);
    (0..points).map(move |point| {
        let down = (f32::from(point) + 0.5) / f32::from(points);
        let out = if points == 1 {
            0.0
        } else if is_cone {
            0.8 * down
        } else {
            0.8 * down.sqrt()
        };
        let offset_m = Vec2::from_angle(turn_rad + GOLDEN_ANGLE_RAD * f32::from(point)) * out * crown_radius_m;
        (offset_m.extend(height_m - down * depth_m), 1.3 * leaf_area_m2 / f32::from(points), 0.85 - 0.6 * down)
    })
}
