//! Small shaded maps, north up. They need no graphics adapter.

use ecotone_formats::jpeg;
use ecotone_world::noise::smoothstep;
use ecotone_world::{FieldName, Grid, Plant, Region, Terrain, World};
use glam::{Vec2, Vec3};
use image::{Rgb, RgbImage, imageops};

const THUMBNAIL_PX: f32 = 112.0;
/// The light comes from the north-west, as on any map.
const LIGHT: Vec3 = Vec3::new(-0.5, 0.5, 0.707);
const HOLE: Vec3 = Vec3::new(19.0, 21.0, 23.0);

/// The detail region with its crowns and roads, as a JPEG.
pub fn thumbnail(world: &World) -> Vec<u8> {
    const MEADOW: Vec3 = Vec3::new(150.0, 162.0, 104.0);
    const DESERT: Vec3 = Vec3::new(196.0, 168.0, 124.0);
    const ROAD: Vec3 = Vec3::new(226.0, 208.0, 172.0);
    let grid = grid_over(world.settings.region, 2.0 * THUMBNAIL_PX);
    let grass = DESERT.lerp(MEADOW, smoothstep(8.0, 28.0, world.climate_now().aridity_index()));
    let mut colours =
        shaded(&world.terrain, grid, |point_m| grass.lerp(ROAD, world.field(FieldName::Road).at(point_m)));

    let seen =
        |plant: &&Plant| plant.crown_radius_m > 0.3 * grid.cell_m.x && grid.contains(plant.position_m.truncate());
    let mut plants: Vec<&Plant> = world.plants.living().filter(seen).collect();
    plants.sort_by(|a, b| a.height_m.total_cmp(&b.height_m));
    for plant in plants {
        let leaves = Vec3::from(world.species[usize::from(plant.species)].appearance.foliage.colour.0.map(f32::from));
        let (foot_m, radius_m) = (plant.position_m.truncate(), plant.crown_radius_m);
        for (column, row) in grid.cells_within(foot_m - radius_m, foot_m + radius_m) {
            let offset = (grid.centre_m(column, row) - foot_m) / radius_m;
            if offset.length_squared() < 1.0 {
                let normal = offset.extend((1.0 - offset.length_squared()).sqrt());
                colours[row * grid.columns + column] = leaves * (0.5 + 0.75 * normal.dot(LIGHT).max(0.0));
            }
        }
    }
    let picture = picture(grid, &colours);
    jpeg(&imageops::thumbnail(&picture, picture.width().div_ceil(2), picture.height().div_ceil(2)).into())
}

/// The whole terrain, coloured by elevation, as a JPEG.
pub fn relief(terrain: &Terrain, side_px: f32) -> Vec<u8> {
    const TINTS: [Vec3; 3] =
        [Vec3::new(104.0, 146.0, 96.0), Vec3::new(196.0, 180.0, 128.0), Vec3::new(240.0, 236.0, 228.0)];
    let grid = grid_over(Region { origin_m: Vec2::ZERO, size_m: terrain.size_m() }, side_px);
    let tint = |point_m| {
        let rise = 2.0 * (terrain.surface_m(point_m) - terrain.min_m()) / (terrain.max_m() - terrain.min_m()).max(0.01);
        TINTS[0].lerp(TINTS[1], rise.min(1.0)).lerp(TINTS[2], (rise - 1.0).max(0.0))
    };
    jpeg(&picture(grid, &shaded(terrain, grid, tint)).into())
}

fn grid_over(area: Region, side_px: f32) -> Grid {
    let count = (area.size_m / area.size_m.max_element() * side_px).round().max(Vec2::ONE);
    Grid { origin_m: area.origin_m, ..Grid::stretched(count.x as usize, count.y as usize, area.size_m) }
}

fn shaded(terrain: &Terrain, grid: Grid, colour: impl Fn(Vec2) -> Vec3) -> Vec<Vec3> {
    let centres_m = (0..grid.cells()).map(|cell| grid.centre_of(cell));
    let lit = |point_m| colour(point_m) * (0.35 + 0.8 * terrain.normal(point_m, grid.cell_m.x).dot(LIGHT).max(0.0));
    centres_m.map(|point_m| terrain.ground_m(point_m).map_or(HOLE, |_| lit(point_m))).collect()
}

fn picture(grid: Grid, colours: &[Vec3]) -> RgbImage {
    RgbImage::from_fn(grid.columns as u32, grid.rows as u32, |x, y| {
        Rgb(colours[(grid.rows - 1 - y as usize) * grid.columns + x as usize].to_array().map(|channel| channel as u8))
    })
}
