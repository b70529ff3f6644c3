//! The picture that a species' twig is cut from: its leaf, and beside that its blossom and its fruit.

use ecotone_world::Colour;
use ecotone_world::noise::{fractal, smoothstep};
use glam::{Vec2, Vec3, Vec4};
use image::RgbaImage;

use super::blade::{Blade, Role};
use super::{leaves, organs};
use crate::colour::linear;
use crate::morphology::{Leaf, Twig};
use crate::textures::Image;

const SIDE: usize = 512;
const LEAF_COLUMNS: usize = 384;
const ORGAN_SIDE: usize = SIDE - LEAF_COLUMNS;
/// Empty texels about each part, so that filtering draws nothing in from the next.
const MARGIN: usize = 6;
/// The factor on the albedo at a vein, which is paler and yellower than the blade.
const VEIN_TINT: Vec3 = Vec3::new(1.8, 1.5, 1.15);
/// A blade is mottled by this much, in about this many patches along its length.
const MOTTLING: f32 = 0.3;
const MOTTLES: f32 = 4.0;
/// The finest veins make a net of about this many meshes along it, with this share of a side vein's strength.
const NET_MESHES: f32 = 26.0;
const NET_STRENGTH: f32 = 0.22;
/// The blade puckers between them, by up to this slope.
const PUCKER_SLOPE: f32 = 0.45;
/// Where the mottling passes these values the blade is scarred brown.
const SCAR_EDGES: [f32; 2] = [0.5, 0.62];
const SCAR_TINT: Vec3 = Vec3::new(1.5, 0.75, 0.7);

/// What a vertex of a twig, or a texel of a card, belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    Leaf = 0,
    Blossom = 1,
    Fruit = 2,
    Wood = 3,
}

/// Two pictures with the same layout.
#[non_exhaustive]
pub struct Sheet {
    /// Half a factor on the part's albedo, and its cover.
    pub colour: Image,
    /// Half the slopes across and along, about 0.5, and then how much of a vein is there.
    pub relief: Image,
    /// The mean colour of the artist's picture, if there is one.
    pub(crate) pictured_colour: Option<Vec3>,
    /// The corners of the leaf's picture about the foot of its stalk, and the area that it covers, in leaf lengths.
    pub(super) leaf_bounds: [Vec2; 2],
    pub(super) leaf_area: f32,
}

impl Sheet {
    /// `shoot_length` is that of a needled shoot, in needles.
    pub(super) fn new(twig: &Twig, shoot_length: f32, picture: Option<&RgbaImage>) -> Self {
        let filled = |texel: Vec4| Image::new(SIDE, vec![texel; SIDE * SIDE]);
        let mut sheet = Self {
            colour: filled(Vec3::splat(0.5).extend(0.0)),
            relief: filled(Vec4::new(0.5, 0.5, 0.0, 0.0)),
            pictured_colour: None,
            leaf_bounds: [Vec2::ZERO; 2],
            leaf_area: 0.0,
        };
        let blades = leaves::blades(&twig.leaf, shoot_length);
        let corners = blades.iter().flat_map(|blade| blade.bounds(&twig.leaf));
        let [low, high] = corners.fold([Vec2::ZERO; 2], |[low, high], corner| [low.min(corner), high.max(corner)]);
        let half_width = high.x.max(-low.x);
        sheet.leaf_bounds = [Vec2::new(-half_width, low.y), Vec2::new(half_width, high.y)];
        match picture {
            Some(picture) => sheet.copy_leaf(picture),
            None => sheet.paint_leaf(&twig.leaf, &blades),
        }
        let [low, high] = sheet.leaf_bounds;
        let cover: f32 = sheet.colour.texels.iter().map(|texel| texel.w).sum();
        sheet.leaf_area = cover * ((high - low) / Self::cell(Part::Leaf)[1]).element_product();
        for (part, organ) in [(Part::Blossom, &twig.blossom), (Part::Fruit, &twig.fruit)] {
            for (index, uv) in Self::texels(part).filter(|_| organ.count > 0.0) {
                let (tone, cover) = organs::pattern(organ.shape, uv);
                sheet.colour.texels[index] = Vec3::splat(tone / 2.0).extend(cover);
            }
        }
        sheet
    }

    /// Where a point of a part's own unit square lies on the sheet.
    pub(super) fn uv(part: Part, point: Vec2) -> Vec2 {
        let [corner, size] = Self::cell(part);
        (corner + point * size) / SIDE as f32
    }

    /// The index of the texel at a point of the sheet.
    #[inline]
    pub(crate) fn index(uv: Vec2) -> usize {
        let [x, y] = (uv * SIDE as f32).to_array().map(|texels| (texels as usize).min(SIDE - 1));
        y * SIDE + x
    }

    /// A part's first texel and its size.
    fn cell(part: Part) -> [Vec2; 2] {
        let [x, y, width, height] = match part {
            Part::Leaf | Part::Wood => [0, 0, LEAF_COLUMNS, SIDE],
            Part::Blossom => [LEAF_COLUMNS, 0, ORGAN_SIDE, ORGAN_SIDE],
            Part::Fruit => [LEAF_COLUMNS, 2 * ORGAN_SIDE, ORGAN_SIDE, ORGAN_SIDE],
        }
        .map(|texels| texels as f32);
        [Vec2::new(x, y) + MARGIN as f32, Vec2::new(width, height) - 2.0 * MARGIN as f32]
    }

    /// The index of each of a part's texels, and its place on the part's unit square.
    fn texels(part: Part) -> impl Iterator<Item = (usize, Vec2)> {
        Self::texels_within(part, [Vec2::ZERO, Vec2::ONE])
    }

    fn texels_within(part: Part, corners: [Vec2; 2]) -> impl Iterator<Item = (usize, Vec2)> {
        let [corner, size] = Self::cell(part);
        let [low, high] = corners.map(|point| corner + point.clamp(Vec2::ZERO, Vec2::ONE) * size);
        (low.y as usize..high.y.ceil() as usize).flat_map(move |y| {
            (low.x as usize..high.x.ceil() as usize)
                .map(move |x| (y * SIDE + x, (Vec2::new(x as f32, y as f32) + 0.5 - corner) / size))
        })
    }

    fn paint_leaf(&mut self, leaf: &Leaf, blades: &[Blade]) {
        let [low, high] = self.leaf_bounds;
        let texel = ((high - low) / Self::cell(Part::Leaf)[1]).max_element();
        // Where the lobes of a palmate leaf overlap, a point belongs to the nearest midrib.
        let mut nearest_midrib = vec![f32::MAX; SIDE * SIDE];
        for blade in blades {
            let corners = blade.bounds(leaf).map(|corner| (corner - low) / (high - low));
            for (index, uv) in Self::texels_within(Part::Leaf, corners) {
                let point = low + uv * (high - low);
                let Some(tissue) = blade.tissue(leaf, point, texel) else { continue };
                let cover = (tissue.inset / texel + 0.5).min(1.0);
                if cover <= 0.0 {
                    continue;
                }
                let under = self.colour.texels[index];
                let union = cover + under.w * (1.0 - cover);
                if blade.role == Role::Lobe && cover == 1.0 && tissue.off_midrib < nearest_midrib[index] {
                    nearest_midrib[index] = tissue.off_midrib;
                } else if nearest_midrib[index] < f32::MAX {
                    continue;
                }
                let is_broad = matches!(blade.role, Role::Lamina | Role::Lobe);
                let (skin, net, pucker) = if is_broad { skin(point) } else { (Vec3::ONE, 0.0, Vec2::ZERO) };
                let vein = tissue.vein.max(net);
                let tint = (blade.tone * skin).lerp(VEIN_TINT, vein);
                self.colour.texels[index] = under.truncate().lerp(tint / 2.0, cover / union).extend(union);
                let slope = (0.5 + 0.5 * (tissue.slope + pucker)).clamp(Vec2::ZERO, Vec2::ONE);
                self.relief.texels[index] = slope.extend(vein).extend(0.0);
            }
        }
    }

    /// The artist's picture takes the painted leaf's length, and keeps its own proportions.
    fn copy_leaf(&mut self, picture: &RgbaImage) {
        let size = Vec2::new(picture.width() as f32, picture.height() as f32);
        let length = self.leaf_bounds[1].y;
        let half_width = length * size.x / size.y / 2.0;
        self.leaf_bounds = [Vec2::new(-half_width, 0.0), Vec2::new(half_width, length)];
        let cell = Self::cell(Part::Leaf)[1].as_uvec2();
        let fitted = image::imageops::resize(picture, cell.x, cell.y, image::imageops::FilterType::Triangle);
        let pixels: Vec<Vec4> = (fitted.rows().rev().flatten())
            .map(|&image::Rgba([red, green, blue, alpha])| {
                linear(Colour([red, green, blue])).extend(f32::from(alpha) / 255.0)
            })
            .collect();
        let sum: Vec4 = pixels.iter().map(|pixel| (pixel.truncate() * pixel.w).extend(pixel.w)).sum();
        let mean = (sum.truncate() / sum.w.max(1.0)).max(Vec3::splat(1e-3));
        for ((index, _), pixel) in Self::texels(Part::Leaf).zip(pixels).filter(|(_, pixel)| pixel.w > 0.0) {
            self.colour.texels[index] = (pixel.truncate() / mean / 2.0).min(Vec3::ONE).extend(pixel.w);
        }
        self.pictured_colour = Some(mean);
    }
}

/// The fine detail of a broad blade: a factor on its albedo, its net of veins, and its slope.
fn skin(point: Vec2) -> (Vec3, f32, Vec2) {
    let (mottle, mesh) = (fractal(1, point * MOTTLES, 3), fractal(2, point * NET_MESHES, 1));
    let pucker = Vec2::new(fractal(3, point * NET_MESHES / 3.0, 1), mesh / 2.0);
    let scar = smoothstep(SCAR_EDGES[0], SCAR_EDGES[1], mottle + 0.3 * mesh);
    let net = NET_STRENGTH * (1.0 - 7.0 * mesh.abs()).max(0.0);
    (Vec3::splat(1.0 + MOTTLING * mottle).lerp(SCAR_TINT, scar), net, PUCKER_SLOPE * pucker)
}
