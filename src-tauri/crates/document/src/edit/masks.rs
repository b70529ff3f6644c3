//! Painting into masks, and removing the plants that a mask no longer allows.

use std::path::Path;
use std::sync::Arc;

use ecotone_formats::read_mask;
use ecotone_world::noise::smoothstep;
use ecotone_world::{Grid, Invalid, Mask, Plant, Raster, Terrain, World, in_range, refuse};
use glam::{FloatExt, Vec2};

use super::counted;
use super::spares::Spares;
use crate::{Error, Warnings};

/// The south-west and north-east corners of a rectangle.
pub type Area = [Vec2; 2];

/// The grid on which an artist paints: cells of half a metre, as far as the mask stays quick to copy.
pub fn paint_grid(terrain: &Terrain) -> Grid {
    let (size_m, side_m) = (terrain.size_m(), terrain.size_m().max_element());
    let most = if side_m > 4_100.0 { 4_097.0 } else { 2_049.0 };
    let count = (size_m / side_m * (2.0 * side_m).clamp(256.0, most)).round().max(Vec2::ONE);
    Grid::stretched(count.x as usize, count.y as usize, size_m)
}

/// Sets each cell of an area to what `value` makes of its centre and its old value.
pub fn repaint(world: &mut World, mask: &Mask, [min_m, max_m]: Area, value: impl Fn(Vec2, f32) -> f32) {
    let fine = paint_grid(&world.terrain);
    let Raster { grid, mut values } = match world.replace_mask(mask, None) {
        Some(painted) if painted.grid.cells() >= fine.cells() => world.cache().slot::<Spares>().unshared(painted),
        Some(coarse) => {
            let centres_m =
                (0..fine.rows).flat_map(|row| (0..fine.columns).map(move |column| fine.centre_m(column, row)));
            Raster { grid: fine, values: centres_m.map(|point_m| coarse.nearest(point_m)).collect() }
        }
        None => Raster::filled(fine, mask.default_value()),
    };
    let ((west, south), (east, north)) = (grid.cell_at(min_m), grid.cell_at(max_m));
    for row in south..=north {
        for (column, cell) in (west..).zip(&mut values[row * grid.columns..][west..=east]) {
            *cell = value(grid.centre_m(column, row), *cell);
        }
    }
    world.replace_mask(mask, Some(Arc::new(Raster { grid, values })));
}

/// Moves a mask toward `value` as far as `opacity` says at each point, and returns how many plants that removed.
pub fn paint(
    world: &mut World,
    mask: &Mask,
    value: f32,
    area: Area,
    opacity: impl Fn(Vec2) -> f32,
) -> Result<usize, Invalid> {
    check(world, mask)?;
    in_range("the painted value", value, 0.0..=1.0)?;
    if world.mask(mask).is_none() && value == mask.default_value() {
        return Ok(0);
    }
    let before = matches!(mask, Mask::Density | Mask::Crop).then(|| world.clone());
    // Types of soil do not mix.
    let opacity = |point_m| if *mask == Mask::SoilType { opacity(point_m).round() } else { opacity(point_m) };
    repaint(world, mask, area, |point_m, old| old.lerp(value, opacity(point_m)).clamp(0.0, 1.0));
    Ok(match mask {
        Mask::Blocked => {
            keep_road_blocked(world, area);
            clear_blocked_soil(world, area)
        }
        Mask::Share { .. } => {
            make_room(world, mask, area);
            0
        }
        _ => before.map_or(0, |before| {
            let stays = |world: &World, plant: &Plant| {
                let foot_m = plant.position_m.truncate();
                plant.is_locked() || world.masks_allow_plant(foot_m) || !before.masks_allow_plant(foot_m)
            };
            remove_unless(world, area, stays)
        }),
    })
}

fn check(world: &World, mask: &Mask) -> Result<(), Invalid> {
    match mask {
        Mask::Share { species } => world.species_index(species).map(drop),
        Mask::Road => refuse!("roads are laid with the road tool: paint blocked soil instead"),
        _ => Ok(()),
    }
}

/// Soil that is unblocked is no road any more.
fn keep_road_blocked(world: &mut World, area: Area) {
    if let Some(blocked) = world.mask(&Mask::Road).and(world.mask(&Mask::Blocked)).cloned() {
        repaint(world, &Mask::Road, area, |point_m, road| road.min(blocked.nearest(point_m)));
    }
}

/// No other species keeps more of the ground than this one leaves.
fn make_room(world: &mut World, painted: &Mask, area: Area) {
    let Some(share) = world.mask(painted).cloned() else { return };
    let others: Vec<Mask> = world.shares.keys().map(|id| Mask::Share { species: id.clone() }).collect();
    for other in others.iter().filter(|other| *other != painted) {
        repaint(world, other, area, |point_m, old| old.min(1.0 - share.nearest(point_m)));
    }
}

pub fn clear_blocked_soil(world: &mut World, area: Area) -> usize {
    remove_unless(world, area, |world, plant| !world.is_blocked_by_artist(plant.position_m.truncate()))
}

fn remove_unless(world: &mut World, [min_m, max_m]: Area, stays: impl Fn(&World, &Plant) -> bool) -> usize {
    // A cell that was painted can reach past the area.
    let margin_m = paint_grid(&world.terrain).cell_m;
    let mut plants = std::mem::take(&mut world.plants);
    let removed = plants.retain_within(min_m - margin_m, max_m + margin_m, |plant| stays(world, plant));
    world.plants = plants;
    removed
}

pub fn replace(world: &mut World, mask: &Mask, image: Option<&Path>) -> Result<Warnings, Error> {
    check(world, mask)?;
    let raster = image.map(|image| read_mask(image, &world.terrain)).transpose()?;
    world.replace_mask(mask, raster.map(Arc::new));
    let all = [Vec2::ZERO, world.terrain.size_m()];
    match (mask, image) {
        (Mask::Blocked, None) => drop(world.replace_mask(&Mask::Road, None)),
        (Mask::Crop, Some(_)) => {
            let ploughed = remove_unless(world, all, |world, plant| {
                plant.is_locked() || !world.is_crop(plant.position_m.truncate())
            });
            return Ok(counted(ploughed, "removed for the crop").collect());
        }
        (Mask::Blocked, Some(_)) => keep_road_blocked(world, all),
        _ => {}
    }
    Ok(counted(clear_blocked_soil(world, all), "removed from blocked soil").collect())
}

pub fn fill(
    world: &mut World,
    mask: &Mask,
    value: f32,
    slope_deg: [f32; 2],
    elevation_m: [f32; 2],
) -> Result<Warnings, Error> {
    const SLOPE_EDGE_DEG: f32 = 1.0;
    if !(slope_deg[0] <= slope_deg[1] && elevation_m[0] <= elevation_m[1]) {
        refuse!("a range to fill does not rise: give its lower end first");
    }
    let terrain = Arc::clone(&world.terrain);
    let elevation_edge_m = 0.002 * (terrain.max_m() - terrain.min_m()) + 0.01;
    // The soft edge lies outside the range.
    let within = |value: f32, [low, high]: [f32; 2], edge: f32| smoothstep(edge, 0.0, (low - value).max(value - high));
    let chosen = Raster::from_fn(paint_grid(&terrain), |point_m| {
        within(terrain.normal(point_m, 1.0).z.min(1.0).acos().to_degrees(), slope_deg, SLOPE_EDGE_DEG)
            * within(terrain.surface_m(point_m), elevation_m, elevation_edge_m)
    });
    if chosen.values.iter().all(|&share| share == 0.0) {
        refuse!("no ground has that slope at that altitude: widen one of the ranges");
    }
    let removed = paint(world, mask, value, [Vec2::ZERO, terrain.size_m()], |point_m| chosen.nearest(point_m))?;
    Ok(counted(removed, "removed by the fill").collect())
}
