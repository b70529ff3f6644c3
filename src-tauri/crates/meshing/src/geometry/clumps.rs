//! The far canopy: all the lit foliage in each cell of a lattice, as one card.
//!
//! The number of cards follows the canopy's surface over the cell's, and so the pixels and not the plants. A card is
//! as large as the leaves in its cell would cover, so a stand keeps its density at every level.

use ecotone_world::{Plant, Purpose, Random, World};
use glam::{Vec2, Vec3};
use rustc_hash::FxHashMap;

use super::tree::{MEAN_SPRAY_OPENNESS, Tree, card_hue, openness, relative_light};
use super::{Batch, Card, CardKind};

/// The lattice at the first far level: about the size of a bough.
const FINEST_CELL_M: f32 = 2.2;
/// Foliage with less of the sky's light than this is hidden from afar.
const MIN_LIGHT: f32 = 0.1;
/// The share of its card that the clump's texture covers.
const TEXTURE_COVER: f32 = 0.68;
/// Leaves are drawn a spray's length beyond the shoots, which counts for most on the smallest modules. This is the
/// leaf area that it adds, in square sprays.
const OVERHANG_SQUARE_SPRAYS: f32 = 0.6;
/// The middle of a module's leaves, along its stem.
const LEAF_CENTRE: f32 = 0.7;
// A clump covers its cell's silhouette by Beer's law. These two are chosen so that a stand is as dense as in sprays.
/// A cell's silhouette, over one of its faces.
const SILHOUETTE_FACES: f32 = 1.25;
const EXTINCTION: f32 = 0.8;
/// Clumps that cover less than this share of it are thinned, and the rest of them enlarged to cover as much.
const MIN_COVER: f32 = 0.12;
/// Random variation, which keeps the lattice from showing.
const NORMAL_JITTER: f32 = 0.25;
const HUE_SPREAD: f32 = 0.2;

// A plant with no branch graph is drawn as points on its crown's outline.
/// Such a plant is left out under this light, at which most of its points would be under [`MIN_LIGHT`].
const MIN_OUTLINE_LIGHT: f32 = 3.0 * MIN_LIGHT;
/// The points span this share of the crown's depth and radius. Their cards reach the rest of the way.
const OUTLINE_SHARE: f32 = 0.8;
/// Bounds the cost of one crown.
const MAX_OUTLINE_POINTS: f32 = 32.0;
/// A leader with more apical control than this makes a cone, and a weaker one a dome.
const CONE_APICAL_CONTROL: f32 = 0.8;
/// Stands in for [`OVERHANG_SQUARE_SPRAYS`], as a factor on the leaf area.
const OUTLINE_AREA_GAIN: f32 = 1.3;
/// The light at the crown's top, and how much of it is lost toward the base.
const TOP_LIGHT: f32 = 0.85;
const LIGHT_LOSS: f32 = 0.6;

/// Sums, weighted by leaf area.
#[derive(Default)]
struct Clump {
    area_m2: f32,
    offset_m: Vec3,
    normal: Vec3,
    openness: f32,
    sway: f32,
    /// The module with the most light decides the colour: its lit area, species, hue and tint.
    brightest: (f32, u16, f32, Option<f32>),
}

pub fn add<'a>(world: &World, trees: impl Iterator<Item = Tree<'a>>, doublings: u8, batch: &mut Batch) {
    let cell_m = FINEST_CELL_M * f32::from(1_u16 << doublings);
    let mut clumps: FxHashMap<[i32; 3], Clump> = FxHashMap::default();
    for tree in trees {
        if tree.species.appearance.foliage.fullness == 0.0 {
            continue;
        }
        // Each tree has the lattice at a different height, so that no layers show across a slope.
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
            let area_m2 = module.leaf_area_m2 + OVERHANG_SQUARE_SPRAYS * tree.spray_m().powi(2);
            gather(module.along_m(LEAF_CENTRE, tree.species.form.order(module.order)), area_m2, module.light);
        }
        if tree.modules.is_empty() && tree.plant.leaf_area_m2 > 0.0 {
            let light = relative_light(world, tree.plant);
            crown_points(&tree, cell_m)
                .filter(|_| light > MIN_OUTLINE_LIGHT)
                .for_each(|(local_m, area_m2, lit)| gather(local_m, area_m2, light * lit));
        }
    }
    let mut clumps: Vec<_> = clumps.into_iter().collect();
    // From the top down, which is front to back for most views.
    clumps.sort_unstable_by_key(|([x, y, z], _)| (-z, *y, *x));
    let silhouette_m2 = SILHOUETTE_FACES * cell_m * cell_m;
    for (cell, clump) in clumps {
        let mut random = Random::new(cell[0] as u64, cell[1] as u64, cell[2] as u32, Purpose::Drawing);
        let cover_m2 = silhouette_m2 * (1.0 - (-EXTINCTION * clump.area_m2 / silhouette_m2).exp());
        let min_cover_m2 = MIN_COVER * silhouette_m2;
        if !random.chance(cover_m2 / min_cover_m2) {
            continue;
        }
        let side_m = (cover_m2.max(min_cover_m2) / TEXTURE_COVER).sqrt();
        let (_, species, hue, tint) = clump.brightest;
        let card = Card {
            kind: CardKind::Clump,
            base_m: Vec3::from(cell.map(|index| index as f32)) * cell_m + clump.offset_m / clump.area_m2,
            length_m: Vec3::Z * side_m,
            half_width_m: Vec3::X * side_m / 2.0,
            normal: clump.normal / clump.area_m2 + NORMAL_JITTER * (random.in_cube() + Vec3::Z),
            species,
            hue: card_hue(hue, tint, HUE_SPREAD, &mut random),
            openness: MEAN_SPRAY_OPENNESS * clump.openness / clump.area_m2,
            dither: random.unit(),
            sway: clump.sway / clump.area_m2,
            earlier_size: 1.0,
        };
        batch.cards.push(card.into());
    }
}

/// The leaves of a plant with no branch graph, at about two points for each cell of its crown's outline: where, their
/// area, and their light.
fn crown_points(tree: &Tree, cell_m: f32) -> impl Iterator<Item = (Vec3, f32, f32)> {
    const GOLDEN_ANGLE_RAD: f32 = 2.4;
    let Plant { height_m, crown_base_m, crown_radius_m, leaf_area_m2, .. } = *tree.plant;
    let depth_m = OUTLINE_SHARE * (height_m - crown_base_m);
    let points =
        (4.0 * crown_radius_m * (depth_m + crown_radius_m) / (cell_m * cell_m)).clamp(1.0, MAX_OUTLINE_POINTS) as u8;
    let (is_cone, turn_rad) = (tree.species.form.mature.apical_control > CONE_APICAL_CONTROL, 3.0 * tree.hue);
    (0..points).map(move |point| {
        let down = (f32::from(point) + 0.5) / f32::from(points);
        let out = if points == 1 {
            0.0
        } else if is_cone {
            OUTLINE_SHARE * down
        } else {
            OUTLINE_SHARE * down.sqrt()
        };
        let offset_m = Vec2::from_angle(turn_rad + GOLDEN_ANGLE_RAD * f32::from(point)) * out * crown_radius_m;
        (
            offset_m.extend(height_m - down * depth_m),
            OUTLINE_AREA_GAIN * leaf_area_m2 / f32::from(points),
            TOP_LIGHT - LIGHT_LOSS * down,
        )
    })
}
