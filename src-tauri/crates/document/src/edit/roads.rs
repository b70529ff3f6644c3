//! Roads: smooth tracks of blocked soil.

use ecotone_world::noise::smoothstep;
use ecotone_world::{Invalid, Mask, Segment, World, in_range};
use glam::Vec2;

use super::masks::{clear_blocked_soil, paint_grid, repaint};
use super::off_terrain;

pub fn lay(world: &mut World, points_m: &[[f32; 2]], width_m: f32) -> Result<(), Invalid> {
    in_range("the number of a road's points", points_m.len(), 2..=1_000)?;
    let grid = paint_grid(&world.terrain);
    if let Some(&point_m) = points_m.iter().find(|&&point_m| !grid.contains(point_m.into())) {
        return Err(off_terrain(world, point_m.into()));
    }
    // A track narrower than a cell would come out in pieces.
    let edge_m = grid.cell_m.max_element();
    let radius_m = (in_range("a road's width in metres", width_m, 0.5..=200.0)? / 2.0).max(0.75 * edge_m);
    for pair in smoothed(points_m).windows(2) {
        let segment = Segment::new(pair[0], pair[1]);
        let cover = |point_m| smoothstep(radius_m + edge_m, radius_m - edge_m, segment.nearest(point_m).0);
        let area = segment.area(radius_m + edge_m);
        for mask in [Mask::Road, Mask::Blocked] {
            repaint(world, &mask, area, |point_m, old| old.max(cover(point_m)));
        }
        clear_blocked_soil(world, area);
    }
    Ok(())
}

/// A Catmull-Rom curve through the points.
pub fn smoothed(points_m: &[[f32; 2]]) -> Vec<Vec2> {
    const STEPS: u8 = 16;
    let at = |index: usize| Vec2::from(points_m[index.min(points_m.len() - 1)]);
    let span = |index: usize| {
        let (from, to) = (at(index), at(index + 1));
        // No tangent is longer than its span, so that a short span beside a long one makes no loop.
        let [leaving, arriving] = [to - at(index.saturating_sub(1)), at(index + 2) - from]
            .map(|chord| (chord / 2.0).clamp_length_max(from.distance(to)) / 3.0);
        (0..STEPS).map(move |step| {
            let (t, [b, c]) = (f32::from(step) / f32::from(STEPS), [from + leaving, to - arriving]);
            let [ab, bc, cd] = [from.lerp(b, t), b.lerp(c, t), c.lerp(to, t)];
            ab.lerp(bc, t).lerp(bc.lerp(cd, t), t)
        })
    };
    (0..points_m.len().saturating_sub(1)).flat_map(span).chain(points_m.last().map(|&last| last.into())).collect()
}
