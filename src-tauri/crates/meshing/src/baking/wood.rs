//! Wood and rosettes as triangles, and their textures as pictures.

use std::f32::consts::TAU;
use std::sync::Arc;

use ecotone_world::{Species, World};
use glam::{Quat, Vec2, Vec3, Vec4};
use image::RgbaImage;

use super::mesh::Mesh;
use crate::colour::{linear, srgb};
use crate::geometry::{self, BLADE_GRIDS, Batch, LeafOptics, PackedSegment, Panel, grid_triangles};
use crate::morphology::Morphology;
use crate::textures::bark::{self, ALBEDO_RANGE};
use crate::textures::blades::{self, Outline};
use crate::{Season, images};

/// A ribbon becomes a tube, which gains sides with its radius.
const MIN_SIDES: f32 = 3.0;
const MAX_SIDES: f32 = 8.0;
const SIDES_PER_M: f32 = 12.0;
/// The picture of a species' blades has each of its outlines twice, side by side: fresh, then dry.
const STATES: usize = 2;

/// Wood that is thinner than `min_radius_m` is left out.
pub fn add_wood(batch: &Batch, min_radius_m: f32, bark: &mut Mesh, twigs: &mut Mesh) {
    for panel in &batch.panels {
        let vertices = panel.vertices.iter().map(|vertex| (vertex.position_m, vertex.normal(), vertex.uv));
        if panel.is_young() { &mut *twigs } else { &mut *bark }.add_grid(vertices, Panel::triangles());
    }
    for segment in batch.ribbons.iter().filter(|segment| !segment.is_core()) {
        if segment.rings()[0].radius_m >= min_radius_m {
            add_tube(segment, if segment.is_young() { twigs } else { bark });
        }
    }
}

fn add_tube(segment: &PackedSegment, mesh: &mut Mesh) {
    let (rings, last_uvs) = (segment.rings(), segment.last_uvs());
    let sides = (MIN_SIDES + SIDES_PER_M * rings[0].radius_m).min(MAX_SIDES) as u32;
    let vertices = rings.into_iter().zip(last_uvs).flat_map(|(ring, last_uv)| {
        let tilt = Quat::from_rotation_arc(Vec3::Z, ring.direction);
        (0..=sides).map(move |side| {
            let turn = side as f32 / sides as f32;
            let outward = tilt * Vec2::from_angle(TAU * turn).extend(0.0);
            (ring.centre_m + ring.radius_m * outward, outward, last_uv * Vec2::new(turn, 1.0))
        })
    });
    mesh.add_grid(vertices, grid_triangles(sides + 1, 2));
}

/// Whether a species' leaves are blades, and not cards.
pub fn has_blades(species: &Species) -> bool {
    let foliage = &species.appearance.foliage;
    foliage.shape.is_rosette() || (foliage.fullness == 0.0 && Morphology::of(species).trunk.ribs > 0)
}

/// With coordinates in [`blade_picture`].
pub fn add_blades(batch: &Batch, species: &Species, leaves: &mut Mesh) {
    let outlines = geometry::blade_outlines(species, &Morphology::of(species).trunk);
    for (blades, [columns, rows]) in batch.blades.iter().zip(BLADE_GRIDS) {
        for blade in blades.iter().map(|blade| blade.unpack()) {
            let place = outlines.iter().position(|&outline| outline == blade.outline).unwrap_or(0);
            let column = (STATES * place + usize::from(blade.dryness > 0.5)) as f32;
            let vertices = (0..columns * rows).map(|vertex| {
                let uv = Vec2::new(
                    (vertex % columns) as f32 / (columns - 1) as f32,
                    (vertex / columns) as f32 / (rows - 1) as f32,
                );
                let (position_m, normal) = blade.surface(uv);
                (position_m, normal, uv.with_x((column + uv.x) / (STATES * outlines.len()) as f32))
            });
            leaves.add_grid(vertices, grid_triangles(columns, rows));
        }
    }
}

/// Of grown bark and of young bark, with the shade of their furrows.
pub fn bark_pictures(species: &Species) -> [RgbaImage; 2] {
    let [young, grown, ..] = geometry::bark_stages(species, &Morphology::of(species).trunk);
    let own = images::bark(species).map(|picture| bark::from_picture(&picture));
    let own = own.map(|(texture, albedo)| (Arc::new(texture), albedo));
    [grown, young].map(|stage| {
        let (texture, albedo) = own.clone().unwrap_or_else(|| (bark::painted(stage.kind), stage.albedo));
        let [colour, relief] = [&texture.colour[0], &texture.relief[0]];
        picture(colour.width() as usize, colour.height() as usize, |x, y| {
            let [colour, relief] =
                [colour, relief].map(|image| Vec4::from(image[(x as u32, y as u32)].0.map(f32::from)) / 255.0);
            (albedo * ALBEDO_RANGE * colour.truncate() * relief.z.sqrt()).extend(1.0)
        })
    })
}

pub fn blade_picture(world: &World, species: &Species) -> RgbaImage {
    let trunk = Morphology::of(species).trunk;
    let outlines = geometry::blade_outlines(species, &trunk);
    let painted: Vec<_> = outlines.iter().map(|&outline| blades::paint(outline)).collect();
    let (leaf, width) = (LeafOptics::new(species, &Season::of(world)).albedo, painted[0].width);
    let [dead, fruit] = [trunk.rosette.dead_colour, trunk.rosette.fruit_colour].map(linear);
    picture(STATES * width * painted.len(), painted[0].texels.len() / width, |x, y| {
        let (place, state) = (x / width / STATES, x / width % STATES);
        let texel = painted[place].texels[y * width + x % width];
        let is_fruit = matches!(outlines[place], Outline::Plumes | Outline::Spikes | Outline::Cotton);
        (leaf.lerp(if is_fruit { fruit } else { dead }, texel.y.max(state as f32)) * 2.0 * texel.x).extend(texel.w)
    })
}

/// From linear colours, with y running up.
fn picture(width: usize, height: usize, colour: impl Fn(usize, usize) -> Vec4 + Send + Sync) -> RgbaImage {
    RgbaImage::from_par_fn(width as u32, height as u32, |x, y| srgb(colour(x as usize, height - 1 - y as usize)))
}
