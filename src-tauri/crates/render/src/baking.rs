//! Plants as plain triangles and pictures, for other programs. It needs no device.

use std::f32::consts::TAU;

use ecotone_world::noise::smoothstep;
use ecotone_world::{Module, Plant, Species, World};
use glam::{FloatExt, Vec2, Vec3, Vec4};
use image::{Rgba, RgbaImage};

use crate::daylight::Season;
use crate::geometry::{self, CardKind, CardShape, Ring};
pub use crate::geometry::{Joint, branch_graph};
use crate::looks::{leaf_shares, linear};
use crate::textures::foliage::{self, Sheet};
use crate::textures::{Image, bark};

/// From 0 for every twig, through 1 for boughs, to 2 for clumps of leaves.
pub const LEVELS: u8 = 3;
/// A model has a mesh for each of these, and a species a texture.
pub const PARTS: [&str; 3] = ["bark", "twigs", "leaves"];
/// The leaves' texture has a spray, a bough and a clump side by side, and room for a fourth.
const ATLAS_COLUMNS: u32 = 4;
/// As in `wood.wgsl`.
const BARK_M: f32 = 1.6;
const DARK_TWIG: Vec3 = Vec3::new(0.07, 0.055, 0.04);
/// Thinner wood is left to the leaves' texture, which has twigs of its own.
const MIN_RADIUS_M: f32 = 0.006;

/// Metres, with z up. Textures' coordinates run up the picture, and triangles anticlockwise.
#[derive(Debug, Clone, Default)]
pub struct Mesh {
    pub positions_m: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub uvs: Vec<Vec2>,
    pub triangles: Vec<[u32; 3]>,
}

impl Mesh {
    /// Joins pairs of vertices into a strip of quads.
    fn add_strip(&mut self, vertices: impl IntoIterator<Item = (Vec3, Vec3, Vec2)>) {
        let first = self.positions_m.len() as u32;
        for (position_m, normal, uv) in vertices {
            self.positions_m.push(position_m);
            self.normals.push(normal.normalize_or(Vec3::Z));
            self.uvs.push(uv);
        }
        let quads = (first..self.positions_m.len() as u32 - 2).step_by(2);
        self.triangles.extend(quads.flat_map(|own| [[own, own + 2, own + 1], [own + 1, own + 2, own + 3]]));
    }

    fn add_tube(&mut self, rings: [Ring; 2], along_m: f32, repeats: f32, sides: u32) {
        let ends_m = [along_m, along_m + rings[0].centre_m.distance(rings[1].centre_m)];
        self.add_strip((0..2 * (sides + 1)).map(|vertex| {
            let (end, turn) = (vertex as usize % 2, (vertex / 2) as f32 / sides as f32);
            let Ring { centre_m, radius_m, direction } = rings[end];
            let outward = glam::Quat::from_rotation_arc(Vec3::Z, direction) * Vec2::from_angle(TAU * turn).extend(0.0);
            (centre_m + radius_m * outward, outward, Vec2::new(turn * repeats, ends_m[end] / BARK_M))
        }));
    }

    fn add_card(&mut self, card: &CardShape) {
        let (column, [low, high]) = match card.kind as u8 {
            own if own >= CardKind::FrondBase as u8 => {
                (0, [0, 1].map(|end| f32::from(own - CardKind::FrondBase as u8 + end) / 4.0))
            }
            own => (own, [0.0, 1.0]),
        };
        let mut add = |base_m: Vec3, length_m: Vec3, half_width_m: Vec3| {
            // The front is the side that the normal is on, or else a renderer turns the normal round.
            let side = half_width_m.cross(length_m).dot(card.normal).signum();
            self.add_strip([(-side, 0.0), (-side, 1.0), (side, 0.0), (side, 1.0)].map(
                |(across, along): (f32, f32)| {
                    let uv = Vec2::new(
                        (f32::from(column) + 0.5 + 0.5 * across) / ATLAS_COLUMNS as f32,
                        low.lerp(high, along),
                    );
                    (base_m + along * length_m + across * half_width_m, card.normal, uv)
                },
            ));
        };
        if matches!(card.kind, CardKind::Clump) {
            // A mesh cannot turn to the viewer, so a clump is three cards that cross.
            let (side_m, across) = (card.length_m.z, Vec2::from_angle(TAU * card.chance).extend(0.0));
            for [up, right] in [[Vec3::Z, across], [Vec3::Z, across.cross(Vec3::Z)], [across, across.cross(Vec3::Z)]] {
                add(card.base_m - up * side_m / 2.0, up * side_m, right * side_m / 2.0);
            }
        } else {
            add(card.base_m, card.length_m, card.half_width_m);
        }
    }
}

/// A plant with its foot at the origin, in the order of [`PARTS`]. Its trunk goes on into the ground, to meet a slope.
pub fn model(world: &World, plant: &Plant, modules: &[Module], level: u8) -> [Mesh; 3] {
    let species = &world.species[usize::from(plant.species)];
    let records = geometry::lone(world, &Plant { position_m: Vec3::ZERO, ..*plant }, modules, level);
    let mut meshes: [Mesh; 3] = Default::default();
    let least_m = if plant.is_alive() { MIN_RADIUS_M.min(0.2 * plant.trunk_diameter_m) } else { 0.0 };
    for (rings, along_m, repeats) in records.tubes.iter().chain(&records.ribbons).map(|segment| segment.unpack()) {
        let radius_m = rings[0].radius_m;
        let sides = if level > 0 { 3.0 + 8.0 * radius_m } else { 3.0 + 40.0 * radius_m }.min(10.0) as u32;
        if radius_m >= least_m && rings[0].centre_m != rings[1].centre_m {
            meshes[usize::from(2.0 * radius_m < species.appearance.bark.young_diameter_m)]
                .add_tube(rings, along_m, repeats, sides);
        }
    }
    records.cards.iter().for_each(|card| meshes[2].add_card(&card.unpack()));
    meshes
}

/// In the order of [`PARTS`], as on the world's day of the year. They are sRGB, and the leaves' has their outline in alpha.
pub fn textures(world: &World, species: &Species) -> [RgbaImage; 3] {
    let (own_bark, own_foliage) = (&species.appearance.bark, &species.appearance.foliage);
    let pattern = bark::paint_one(own_bark.pattern);
    let wood = |colour: Vec3, relief: f32| {
        picture(&[&pattern], 1, |texel| {
            (colour * 1.0.lerp(2.3 * texel.x, relief))
                .lerp(Vec3::splat(0.027), smoothstep(0.45, 0.6, texel.z))
                .extend(1.0)
        })
    };
    let (leaf_share, autumn_share) =
        leaf_shares(own_foliage, &Season::new(&world.climate_now(), world.settings.moment.day_of_year));
    let (summer, autumn) =
        (linear(own_foliage.colour), linear(own_foliage.autumn_colour.unwrap_or(own_foliage.colour)));
    let twig = linear(own_bark.young_colour).lerp(DARK_TWIG, 0.65);
    let leaf = |texel: Vec4| {
        let cover = texel.w * (2.0 * leaf_share - texel.y).clamp(0.0, 1.0);
        let colour = summer.lerp(autumn, smoothstep(texel.y - 0.3, texel.y + 0.3, 1.6 * autumn_share - 0.3));
        // Empty texels have the leaves' colour too, so that filtering leaves no dark fringe.
        let albedo = if texel.z > cover { twig } else { colour * if texel.w > 0.0 { 2.0 * texel.x } else { 1.0 } };
        albedo.extend(cover + texel.z * (1.0 - cover))
    };
    let layers = foliage::paint(&Sheet::of(own_foliage));
    [
        wood(linear(own_bark.colour), 1.0),
        wood(linear(own_bark.young_colour), 0.4),
        picture(&layers.each_ref().map(|own| &own[0]), ATLAS_COLUMNS, leaf),
    ]
}

fn picture(images: &[&Image], columns: u32, shade: impl Fn(Vec4) -> Vec4) -> RgbaImage {
    let side = images[0].width as u32;
    RgbaImage::from_fn(columns * side, side, |x, y| {
        let own = images
            .get((x / side) as usize)
            .map_or(Vec4::ZERO, |image| image.texels[((side - 1 - y) * side + x % side) as usize]);
        srgb(shade(own))
    })
}

/// A linear colour and its opacity.
pub fn srgb(colour: Vec4) -> Rgba<u8> {
    let encoded =
        colour.truncate().map(|own| if own < 0.003_130_8 { 12.92 * own } else { 1.055 * own.powf(1.0 / 2.4) - 0.055 });
    Rgba(encoded.extend(colour.w).to_array().map(|own| (255.0 * own + 0.5) as u8))
}
