//! The outlines and markings of flowers, catkins, berries, cones and pods. They are drawings in code, set by eye.

use std::f32::consts::PI;

use ecotone_world::noise::smoothstep;
use glam::Vec2;

use super::GOLDEN_ANGLE_RAD;
use crate::morphology::OrganShape;

const PETALS: f32 = 5.0;
const FLORETS: u32 = 46;
const FLORET_RADIUS: f32 = 0.055;

/// The radii of a solid organ at even steps from its stalk, over its greatest. A flat one has none.
pub fn radii(shape: OrganShape) -> Option<[f32; 5]> {
    match shape {
        OrganShape::Flower | OrganShape::Cluster => None,
        OrganShape::Catkin | OrganShape::Pod => Some([0.2, 0.9, 1.0, 0.9, 0.3]),
        OrganShape::Berry => Some([0.2, 0.87, 1.0, 0.87, 0.1]),
        OrganShape::Cone => Some([0.4, 1.0, 0.95, 0.7, 0.12]),
    }
}

/// The tone and the cover at a point of the unit square, with the stalk at y = 0. A solid's x goes round it.
pub fn pattern(shape: OrganShape, uv: Vec2) -> (f32, f32) {
    let offset = uv - 0.5;
    let scales = |around: f32, along: f32| {
        let row = uv.y * along;
        let across = (uv.x * around + 0.5 * row.floor()).fract() - 0.5;
        // Each is dark where it comes out from under the last.
        0.45 + 1.1 * (row.fract() + 2.0 * across * across).fract()
    };
    match shape {
        OrganShape::Flower => {
            let edge = 0.3 + 0.19 * (PETALS / 2.0 * offset.to_angle()).cos().abs().sqrt();
            (0.5 + 0.55 * smoothstep(0.05, 0.2, offset.length()), f32::from(offset.length() < edge))
        }
        OrganShape::Cluster => {
            let floret = |index: u32| {
                let out = 0.43 * ((index as f32 + 0.5) / FLORETS as f32).sqrt();
                let distance = offset.distance(Vec2::from_angle(GOLDEN_ANGLE_RAD * index as f32) * out) / FLORET_RADIUS;
                (distance < 1.0).then_some((1.2 - 0.5 * distance * distance, 1.0))
            };
            (0..FLORETS).find_map(floret).unwrap_or((1.0, 0.0))
        }
        OrganShape::Catkin => (scales(4.0, 18.0), 1.0),
        OrganShape::Cone => (scales(6.0, 10.0), 1.0),
        OrganShape::Berry => (0.7 + 0.35 * smoothstep(0.2, 0.35, uv.y), 1.0),
        OrganShape::Pod => (0.9 + 0.2 * (7.0 * PI * uv.y).sin().abs(), 1.0),
    }
}
