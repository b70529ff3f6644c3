//! The far canopy: all the foliage in each cell of a lattice, as one card.
//!
//! The number of cards follows the canopy's surface over the cell's, and so the pixels and not the plants. A card hides
//! as much as the boughs in its cell would, so a stand keeps its density at every level.

use std::f32::consts::TAU;

use ecotone_world::{Module, Plant, Purpose, Random, Species, World};
use glam::{Mat3, Vec2, Vec3};
use rustc_hash::FxHashMap;

use super::boughs::module_cover_m2;
use super::leaf_area::{self, Leafage, cover_m2};
use super::tree::{SPIRE_APICAL_CONTROL, Tree, openness, relative_light};
use super::{Batch, Card, CardKind, Condition, PackedCard};
use crate::foliage::FoliageModels;
use crate::impostors::{Piece, Placement};
use crate::twigs::GOLDEN_ANGLE_RAD;

/// The lattice at the first far level: about the size of a bough.
const FINEST_CELL_M: f32 = 2.2;
/// Foliage with less of the sky's light than this is hidden from afar.
const MIN_LIGHT: f32 = 0.06;
/// The variance along one axis of a bough's leaves, over the area that it hides.
const BOUGH_VARIANCE: f32 = 0.25;
/// The silhouette of leaves that are strewn in an ellipsoid, over the product of two of their standard deviations.
const SILHOUETTE_PER_VARIANCE: f32 = 15.0;
/// Clumps that hide less than this share of a cell's face are thinned, and the rest enlarged to hide as much.
const MIN_COVER: f32 = 0.06;
/// A clump is at most this many times as tall as wide, or as wide as tall.
const MAX_ASPECT: f32 = 2.5;
/// Random variation, which keeps the lattice from showing.
const NORMAL_JITTER: f32 = 0.1;
const HUE_SPREAD: f32 = 0.06;

// A plant with no branch graph is drawn as points on its crown's outline.
/// Such a plant is left out under this light.
const MIN_OUTLINE_LIGHT: f32 = 0.3;
/// The points span this share of the crown's depth and radius. Their cards reach the rest of the way.
const OUTLINE_SHARE: f32 = 0.8;
/// Bounds the cost of one crown.
const MAX_OUTLINE_POINTS: f32 = 32.0;
/// What a crown's boughs hide, over what their leaves would if none hid another.
const BOUGH_COVER_SHARE: f32 = 0.65;
/// The light at the crown's top, and how much of it is lost toward the base.
const TOP_LIGHT: f32 = 0.85;
const LIGHT_LOSS: f32 = 0.6;

// The clump that is baked is a ball or a cone of boughs.
const BALL_BOUGHS: u32 = 9;
const CONE_BOUGHS: u32 = 20;
/// Above 1, so that a cone's small top boughs stand closer than its low ones.
const CONE_CROWDING: f32 = 1.15;
const BOUGH_SIZE: f32 = 0.62;
const BALL_RADIUS: f32 = 0.26;
/// The openness of its lowest bough.
const LOWEST_OPENNESS: f32 = 0.7;

/// Leaves that lie together on one plant.
struct Mass {
    local_m: Vec3,
    cover_m2: f32,
    /// Of its leaves, along each axis.
    variance_m2: Vec3,
    light: f32,
}

/// Sums, weighted by the area that is hidden.
#[derive(Default)]
struct Clump {
    cover_m2: f32,
    offset_m: Vec3,
    squares_m2: Vec3,
    normal: Vec3,
    openness: f32,
    sway: f32,
    /// The mass with the most light decides the look: its lit area, species, hue and fertility.
    brightest: (f32, u16, f32, f32),
}

pub fn add<'a>(
    world: &World,
    models: &FoliageModels,
    trees: impl Iterator<Item = Tree<'a>>,
    doublings: u8,
    batch: &mut Batch,
) {
    let cell_m = FINEST_CELL_M * f32::from(1_u16 << doublings);
    let mut clumps: FxHashMap<[i32; 3], Clump> = FxHashMap::default();
    let mut is_tinted = false;
    for tree in trees.filter(|tree| tree.species.appearance.foliage.fullness > 0.0 && tree.plant.is_alive()) {
        let model = models.of(tree.plant.species);
        is_tinted |= tree.tint.is_some();
        // Each tree has the lattice at a different height, so that no layers show across a slope.
        let shift_m = Vec3::Z * if doublings == 0 { tree.hue * cell_m / 2.0 } else { 0.0 };
        let mut gather = |Mass { local_m, cover_m2, variance_m2, light }: Mass| {
            let cell = ((tree.plant.position_m + local_m + shift_m) / cell_m).floor();
            let offset_m = tree.plant.position_m + local_m - cell * cell_m;
            let clump = clumps.entry(cell.as_ivec3().to_array()).or_default();
            clump.cover_m2 += cover_m2;
            clump.offset_m += cover_m2 * offset_m;
            clump.squares_m2 += cover_m2 * (offset_m * offset_m + variance_m2);
            clump.normal += cover_m2 * tree.outward(local_m);
            clump.openness += cover_m2 * openness(light);
            clump.sway += cover_m2 * tree.sway(local_m);
            if light * cover_m2 > clump.brightest.0 {
                clump.brightest = (light * cover_m2, tree.plant.species, tree.hue_in(light), tree.fertility(light));
            }
        };
        let is_seen =
            |module: &&Module| module.light > MIN_LIGHT && !tree.has_died_back(module, model.twig.crown.dead_share);
        for module in tree.modules.iter().filter(is_seen) {
            let Some(leafage) = Leafage::of(tree.species, tree.plant, &model.twig.crown, module) else { continue };
            let cover_m2 = if tree.has_sprays() {
                module_cover_m2(model, &leafage)
            } else {
                BOUGH_COVER_SHARE * leafage.area_m2 / 2.0
            };
            let local_m = leafage.centre_m;
            gather(Mass {
                local_m,
                cover_m2,
                variance_m2: Vec3::splat(BOUGH_VARIANCE * cover_m2),
                light: module.light,
            });
        }
        if tree.modules.is_empty() && tree.plant.leaf_area_m2 > 0.0 {
            let (light, area_m2) = (
                relative_light(world, tree.plant),
                leaf_area::row_area_m2(tree.species, tree.plant, &model.twig.crown),
            );
            outline(&tree, cell_m, area_m2, light).filter(|_| light > MIN_OUTLINE_LIGHT).for_each(gather);
        }
    }
    let mut clumps: Vec<_> = clumps.into_iter().filter(|(_, clump)| clump.brightest.0 > 0.0).collect();
    // From the top down, which is front to back for most views.
    clumps.sort_unstable_by_key(|([x, y, z], _)| (-z, *y, *x));
    let cards = clumps.iter().filter_map(|(cell, clump)| clump.card(models, *cell, cell_m, is_tinted));
    batch.cards.extend(cards.map(PackedCard::from));
}

impl Clump {
    fn card(&self, models: &FoliageModels, cell: [i32; 3], cell_m: f32, is_tinted: bool) -> Option<Card> {
        let mut random = Random::new(cell[0] as u64, cell[1] as u64, cell[2] as u32, Purpose::Drawing);
        let offset_m = self.offset_m / self.cover_m2;
        let variance_m2 = (self.squares_m2 / self.cover_m2 - offset_m * offset_m).max(Vec3::splat(1e-4));
        let [wide_m, tall_m] = [(variance_m2.x + variance_m2.y) / 2.0, variance_m2.z].map(f32::sqrt);
        let hidden_m2 = cover_m2(self.cover_m2, SILHOUETTE_PER_VARIANCE * wide_m * (wide_m + 2.0 * tall_m) / 3.0);
        let min_cover_m2 = MIN_COVER * cell_m * cell_m;
        if !random.chance(hidden_m2 / min_cover_m2) {
            return None;
        }
        let (_, species, hue, fertility) = self.brightest;
        let aspect = (tall_m / wide_m).clamp(1.0 / MAX_ASPECT, MAX_ASPECT);
        let unit_cover = models.of(species).cover(CardKind::Clump) * (1.0 + 2.0 * aspect) / 3.0;
        let width_m = (hidden_m2.max(min_cover_m2) / unit_cover).sqrt();
        Some(Card {
            kind: CardKind::Clump,
            condition: Condition::new(false, random.chance(fertility)),
            base_m: Vec3::from(cell.map(|index| index as f32)) * cell_m + offset_m,
            length_m: Vec3::Z * width_m * aspect,
            half_width_m: Vec2::from_angle(TAU * random.unit()).extend(0.0) * width_m / 2.0,
            normal: self.normal / self.cover_m2 + NORMAL_JITTER * random.in_cube(),
            species,
            hue: hue + f32::from(!is_tinted) * HUE_SPREAD * random.signed(),
            openness: self.openness / self.cover_m2,
            dither: random.unit(),
            sway: self.sway / self.cover_m2,
            earlier_size: 1.0,
        })
    }
}

/// The leaves of a plant with no branch graph, at about two points for each cell of its crown's outline.
fn outline(tree: &Tree, cell_m: f32, area_m2: f32, light: f32) -> impl Iterator<Item = Mass> {
    let Plant { height_m, crown_base_m, crown_radius_m, .. } = *tree.plant;
    let depth_m = OUTLINE_SHARE * (height_m - crown_base_m);
    let points =
        (4.0 * crown_radius_m * (depth_m + crown_radius_m) / (cell_m * cell_m)).clamp(1.0, MAX_OUTLINE_POINTS).floor();
    let (is_spire, turn_rad) = (tree.is_spire(), 3.0 * tree.hue);
    // Each point stands for its share of the crown's surface. A uniform ball's variance is a fifth of its radius squared.
    let variance_m2 =
        Vec3::new(crown_radius_m, crown_radius_m, depth_m / 2.0).powf(2.0) * OUTLINE_SHARE / (5.0 * points.sqrt());
    (0..points as u8).map(f32::from).map(move |point| {
        let down = (point + 0.5) / points;
        // A spire's leaves lie mostly low down, where it is wide.
        let (out, share) = if is_spire { (down, 2.0 * down) } else { (down.sqrt(), 1.0) };
        let out_m = if points == 1.0 { 0.0 } else { OUTLINE_SHARE * out * crown_radius_m };
        Mass {
            local_m: (Vec2::from_angle(turn_rad + GOLDEN_ANGLE_RAD * point) * out_m).extend(height_m - down * depth_m),
            cover_m2: BOUGH_COVER_SHARE * area_m2 / 2.0 * share / points,
            variance_m2: variance_m2 * Vec3::new(share, share, 1.0),
            light: light * (TOP_LIGHT - LIGHT_LOSS * down),
        }
    })
}

/// The boughs of a clump of unit size whose y is up: a cone if its species makes a spire, or else a ball. They point
/// outward, and lean as the last order of branches does.
pub fn usual_clump(species: &Species) -> Vec<Piece> {
    let mut random = Random::new(0, 0, 0, Purpose::Drawing);
    let is_cone = species.form.mature.apical_control > SPIRE_APICAL_CONTROL;
    let count = if is_cone { CONE_BOUGHS } else { BALL_BOUGHS };
    let lean = species.form.order(u8::MAX).angle_deg.to_radians().cos().min(0.5);
    let bough = |index: u32| {
        let down = (index as f32 + 0.5) / count as f32;
        let out = Vec2::from_angle(GOLDEN_ANGLE_RAD * index as f32);
        let (level, rise) = (Vec3::new(out.x, 0.0, out.y), 1.0 - 2.0 * down);
        let (origin, size) = if is_cone {
            // Its centre of area, a third of the way up, is at the origin.
            let down = down.powf(CONE_CROWDING);
            (level * BALL_RADIUS * down + Vec3::Y * (2.0 / 3.0 - down), BOUGH_SIZE * (0.2 + 0.8 * down))
        } else {
            (BALL_RADIUS * (level * (1.0 - rise * rise).sqrt() + Vec3::Y * rise), BOUGH_SIZE)
        };
        let along = (level + Vec3::Y * (lean + 0.3 * rise) + 0.3 * random.in_cube()).normalize();
        let across = along.cross(Vec3::Y).normalize();
        Piece {
            placement: Placement { origin, axes: Mat3::from_cols(across, along, across.cross(along)) * size },
            tone: 1.0,
            openness: LOWEST_OPENNESS + (1.0 - LOWEST_OPENNESS) * (1.0 + rise).min(1.0),
            is_fertile: true,
        }
    };
    (0..count).map(bough).collect()
}
