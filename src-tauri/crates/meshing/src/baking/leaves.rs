//! A plant's leaves as cards that cross, and their texture, coloured as `leaves.wgsl` colours them.
//!
//! A mesh cannot turn to the eye. But a flat card hides half its area on average, so two that cross hide as much as
//! one that turns.

use ecotone_world::Species;
use ecotone_world::noise::smoothstep;
use glam::{Vec2, Vec4};
use image::{RgbaImage, imageops};

use super::mesh::Mesh;
use crate::Season;
use crate::colour::srgb;
use crate::foliage::{FoliageModel, Palette};
use crate::geometry::{Card, CardKind, Condition};
use crate::impostors::{END_VIEW, Placement, SIDE, SIDE_VIEW, TOP_VIEW, Texel};
use crate::twigs::Part;

/// The texture's pictures, row by row from the bottom: each one's model and view, and whether it bears blossom and fruit.
const PICTURES: [(CardKind, usize, bool); 8] = [
    (CardKind::Spray, TOP_VIEW, false),
    (CardKind::Spray, SIDE_VIEW, false),
    (CardKind::Spray, TOP_VIEW, true),
    (CardKind::Bough, TOP_VIEW, false),
    (CardKind::Bough, SIDE_VIEW, false),
    (CardKind::Clump, TOP_VIEW, false),
    (CardKind::Clump, SIDE_VIEW, false),
    (CardKind::Clump, END_VIEW, false),
];
const COLUMNS: u32 = 4;
const PICTURE_SIDE: u32 = 256;
/// A clump has three cards, which are smaller by this so as to hide no more.
const CLUMP_SCALE: f32 = 0.9;
/// The weight of the way out of the crown in a card's normal, beside its plane's.
const OUTWARD_WEIGHT: f32 = 1.5;
/// Each leaf turns over this much on either side of its random number. The span is 1 and twice that, so all start
/// green and end turned.
const TURNING_HALF_WIDTH: f32 = 0.3;
const TURNING_SPAN: f32 = 1.6;

pub(super) fn add_card(mesh: &mut Mesh, model: &FoliageModel, card: &Card) {
    let Placement { origin, axes } = card.placement();
    let scale = if card.kind == CardKind::Clump { CLUMP_SCALE } else { 1.0 };
    let placement = Placement { origin, axes: axes * scale };
    for (index, (kind, view, is_fertile)) in (0..).zip(PICTURES) {
        let has_twin = kind == CardKind::Spray && view == TOP_VIEW;
        if kind != card.kind || (has_twin && is_fertile != (card.condition == Condition::Fertile)) {
            continue;
        }
        let [centre_m, right_m, up_m] = model.impostors[kind as usize].quad_of(view, &placement);
        // The front is the side that the normal is on, or else a renderer turns the normal round.
        let facing = right_m.cross(up_m).normalize_or_zero();
        let side = facing.dot(card.normal).signum();
        let cell = Vec2::new((index % COLUMNS) as f32, (index / COLUMNS) as f32);
        mesh.add_strip([(-side, -1.0), (-side, 1.0), (side, -1.0), (side, 1.0)].map(|(across, along)| {
            let uv = (cell + 0.5 + 0.5 * Vec2::new(across, along)) / Vec2::new(COLUMNS as f32, 2.0);
            (centre_m + across * right_m + along * up_m, side * facing + OUTWARD_WEIGHT * card.normal, uv)
        }));
    }
}

/// In sRGB, with the leaves' outline in alpha.
pub(super) fn atlas(species: &Species, season: &Season) -> RgbaImage {
    let (model, palette) = (FoliageModel::of(species), Palette::new(species, season));
    let mut atlas = RgbaImage::new(COLUMNS * PICTURE_SIDE, 2 * PICTURE_SIDE);
    for (index, (kind, view, is_fertile)) in (0..).zip(PICTURES) {
        let picture = RgbaImage::from_fn(SIDE as u32, SIDE as u32, |x, y| {
            let uv = Vec2::new(x as f32 + 0.5, SIDE as f32 - y as f32 - 0.5) / SIDE as f32;
            srgb(albedo(model.impostors[kind as usize].texel(view, uv), &palette, is_fertile))
        });
        let picture = imageops::resize(&picture, PICTURE_SIDE, PICTURE_SIDE, imageops::FilterType::Triangle);
        let [left, top] = [index % COLUMNS, 1 - index / COLUMNS].map(|cells| i64::from(cells * PICTURE_SIDE));
        imageops::replace(&mut atlas, &picture, left, top);
    }
    atlas
}

/// With the cover. Empty texels have the colour of what is on the plant, so that filtering leaves no fringe.
fn albedo(texel: Texel, palette: &Palette, is_fertile: bool) -> Vec4 {
    let leaf = |lot: f32| {
        let turning = TURNING_SPAN * palette.autumn_share - TURNING_HALF_WIDTH + lot - 1.0;
        palette.leaf.lerp(palette.autumn_leaf, smoothstep(-TURNING_HALF_WIDTH, TURNING_HALF_WIDTH, turning))
    };
    let shown = texel.body().and_then(|body| {
        // Strictly between 0 and 1, so that all leaves come and all go.
        let lot = (15.0 * body.id + 0.5) / 16.0;
        let organ = palette.organs[usize::from(body.part == Part::Fruit)];
        let is_organ = body.part != Part::Leaf && is_fertile && lot < organ.1;
        let albedo = if is_organ { organ.0 } else { leaf(lot) };
        (is_organ || (body.has_leaf && lot < palette.leaf_share)).then_some(albedo * body.tone)
    });
    let wood_cover = texel.covers().y;
    let bare = if wood_cover > 0.0 { palette.wood } else { palette.wood.lerp(leaf(0.5), palette.leaf_share) };
    shown.map_or(bare.extend(wood_cover), |albedo| albedo.extend(1.0))
}
