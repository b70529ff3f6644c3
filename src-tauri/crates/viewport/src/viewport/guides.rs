//! Cursors, outlines and handles. They lie on the ground, and show through the plants.

use std::f32::consts::TAU;

use ecotone_document::edit::smoothed;
use ecotone_render::{Line, Split};
use ecotone_world::Colour;
use glam::{Vec2, Vec3, Vec4};
use serde::Deserialize;
use ts_rs::TS;

use super::sight::Lens;

/// The steps of a circle, and of each straight side, with which it follows the ground.
const STEPS: u16 = 64;

#[derive(Debug, Clone, PartialEq, Deserialize, TS)]
pub struct Guide {
    pub shape: Shape,
    pub colour: Colour,
    /// In device pixels.
    pub width_px: f32,
}

#[derive(Debug, Clone, PartialEq, Deserialize, TS)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Shape {
    Dot {
        point_m: [f32; 2],
    },
    /// Lifted above its centre, it is level.
    Circle {
        centre_m: [f32; 2],
        radius_m: f32,
        lift_m: Option<f32>,
    },
    Post {
        point_m: [f32; 2],
        height_m: f32,
    },
    Lines {
        points_m: Vec<[f32; 2]>,
    },
    /// The two edges of a road through the points.
    Road {
        points_m: Vec<[f32; 2]>,
        width_m: f32,
    },
}

impl Shape {
    fn curves(&self, ground: impl Fn(Vec2) -> Vec3) -> Vec<Vec<Vec3>> {
        let shares = || (0..=STEPS).map(|step| f32::from(step) / f32::from(STEPS));
        match *self {
            Self::Dot { point_m } => vec![vec![ground(point_m.into()); 2]],
            Self::Circle { centre_m, radius_m, lift_m } => {
                let middle_m = ground(centre_m.into());
                let rim_m = shares().map(|share| middle_m.truncate() + radius_m * Vec2::from_angle(TAU * share));
                vec![
                    rim_m
                        .map(|at_m| lift_m.map_or_else(|| ground(at_m), |lift_m| at_m.extend(middle_m.z + lift_m)))
                        .collect(),
                ]
            }
            Self::Post { point_m, height_m } => {
                vec![[0.0, height_m].map(|z| ground(point_m.into()) + Vec3::Z * z).into()]
            }
            Self::Lines { ref points_m } => {
                let side = |ends: &[[f32; 2]]| {
                    shares().map(|share| ground(Vec2::from(ends[0]).lerp(ends[1].into(), share))).collect()
                };
                points_m.windows(2).map(side).collect()
            }
            Self::Road { ref points_m, width_m } => {
                let middle_m = smoothed(points_m);
                let edge = |offset_m: f32| {
                    let beside = |(index, point_m): (usize, &Vec2)| {
                        let ahead = middle_m[(index + 1).min(middle_m.len() - 1)] - middle_m[index.saturating_sub(1)];
                        ground(point_m + ahead.normalize_or_zero().perp() * offset_m)
                    };
                    middle_m.iter().enumerate().map(beside).collect()
                };
                vec![edge(width_m / 2.0), edge(-width_m / 2.0)]
            }
        }
    }
}

/// The guides in each pane, and the line between two versions.
pub(super) fn lines(guides: &[Guide], lens: &Lens, split: Option<Split>, height_px: f32) -> Vec<Line> {
    let line = |from, to, Colour(channels): Colour, width_px: f32| Line {
        colour: Vec4::from((Vec3::from(channels.map(f32::from)) / 255.0, 1.0)),
        from,
        to,
        width: width_px / height_px,
        rim: 1.0 / height_px,
        padding: Vec2::ZERO,
    };
    let ground = |point_m: Vec2| point_m.extend(lens.world.terrain.surface_m(point_m));
    // Beside another pane a line must end at its own one's edge.
    let margin = if lens.panes > 1 { 0.0 } else { 4.0 };
    let place = |point_m| lens.camera.place_of(point_m, lens.aspect).filter(|at| (at.x - 0.5).abs() <= 0.5 + margin);
    let mut lines = Vec::new();
    for guide in guides {
        for curve in guide.shape.curves(ground) {
            for (from, to) in curve.windows(2).filter_map(|ends| place(ends[0]).zip(place(ends[1]))) {
                let in_pane = |at: Vec2, pane: u32| Vec2::new((at.x + pane as f32) / lens.panes as f32, at.y);
                lines.extend(
                    (0..lens.panes)
                        .map(|pane| line(in_pane(from, pane), in_pane(to, pane), guide.colour, guide.width_px)),
                );
            }
        }
    }
    let (white, fine_px) = (Colour([255; 3]), (height_px / 400.0).max(1.5));
    match split {
        Some(Split::SideBySide) => {
            lines.push(line(Vec2::new(0.5, 0.0), Vec2::new(0.5, 1.0), Colour([14, 15, 17]), fine_px))
        }
        Some(Split::Wipe(x)) => lines.extend([
            line(Vec2::new(x, 0.0), Vec2::new(x, 1.0), white, fine_px),
            line(Vec2::new(x, 0.47), Vec2::new(x, 0.53), white, 6.0 * fine_px),
        ]),
        None => {}
    }
    lines
}
