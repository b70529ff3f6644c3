//! A picture at full precision with its passes, gathered from its parts.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

use ecotone_formats::{ExrPicture, FormatError, write_file, write_image};
use ecotone_render::Passes;
use ecotone_world::{Colour, Invalid, Species, refuse};
use glam::{UVec2, Vec3};
use image::{DynamicImage, ImageBuffer, ImageFormat, Luma, Rgb};

use super::Files;

/// The depth of the sky in an EXR, as Cycles writes it. Infinity would break a compositor's arithmetic.
const SKY_DEPTH_M: f32 = 1e10;
/// A PNG's depth is logarithmic from black at the first to white at the second, and alike in every frame.
const PNG_DEPTHS_M: [f32; 2] = [0.1, 100_000.0];
/// 2^24 over the golden ratio. It is odd, so no two species get the same colour, and neighbours get far ones.
const COLOUR_STEP: u32 = 0x9e_3779;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Bytes(ImageFormat),
    Png16,
    ExrHalves,
    ExrFloats,
}

impl Encoding {
    pub fn of(path: &Path, bits: Option<u32>) -> Result<Self, Invalid> {
        Ok(match (ImageFormat::from_path(path), bits) {
            (Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg)), None | Some(8)) => Self::Bytes(format),
            (Ok(ImageFormat::Png), Some(16)) => Self::Png16,
            (Ok(ImageFormat::OpenExr), None | Some(16)) => Self::ExrHalves,
            (Ok(ImageFormat::OpenExr), Some(32)) => Self::ExrFloats,
            (Ok(ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::OpenExr), Some(bits)) => refuse!(
                "{} cannot have {bits} bits a colour: a JPEG has 8, a PNG 8 or 16, and an EXR 16 or 32",
                path.display()
            ),
            _ => refuse!("the ending of {} names no picture format: use .png, .jpg or .exr", path.display()),
        })
    }

    fn is_linear(self) -> bool {
        matches!(self, Self::ExrHalves | Self::ExrFloats)
    }
}

#[derive(Clone, Copy, Default)]
struct Pixel {
    /// Exposed light for an EXR, and otherwise as the display shows it.
    colour: Vec3,
    depth_m: f32,
    normal: Vec3,
    /// From 1 in the project's order, and 0 where there is no plant.
    species: u16,
}

pub struct Film {
    size_px: UVec2,
    encoding: Encoding,
    exposure: f32,
    /// Toward the sun, and its irradiance.
    sun: [Vec3; 2],
    pixels: Vec<Pixel>,
}

impl Film {
    /// Its own, and as much again for the channels of a file.
    pub const BYTES_PER_PX: u64 = 2 * size_of::<Pixel>() as u64;

    pub fn new(size_px: UVec2, encoding: Encoding) -> Self {
        let pixels = vec![Pixel::default(); size_px.x as usize * size_px.y as usize];
        Self { size_px, encoding, exposure: 1.0, sun: [Vec3::ZERO; 2], pixels }
    }

    /// The last part of a row or a column may reach past the picture.
    pub fn place(&mut self, part: &Passes, origin_px: UVec2) {
        (self.exposure, self.sun) = (part.exposure, [part.sun, part.sun_irradiance]);
        let rows = self.pixels.chunks_mut(self.size_px.x as usize).skip(origin_px.y as usize);
        for (row, first) in rows.zip((0..part.depth_m.len()).step_by(part.size_px.x as usize)) {
            for (pixel, at) in row[origin_px.x as usize..].iter_mut().zip(first..first + part.size_px.x as usize) {
                *pixel = Pixel {
                    colour: if self.encoding.is_linear() {
                        part.radiance[at] * part.exposure
                    } else {
                        part.display[at]
                    },
                    depth_m: part.depth_m[at].min(SKY_DEPTH_M),
                    normal: part.normals[at],
                    species: part.species[at].map_or(0, |index| index + 1),
                };
            }
        }
    }

    pub fn write(&self, files: Files, has_passes: bool, species: &[Species]) -> Result<(), FormatError> {
        match self.encoding {
            Encoding::ExrHalves | Encoding::ExrFloats => return self.exr(species).write(&files.picture()),
            Encoding::Png16 => write_image(&files.picture(), &self.rgb16(|pixel| pixel.colour), ImageFormat::Png)?,
            Encoding::Bytes(format) => {
                write_image(&files.picture(), &self.rgb16(|pixel| pixel.colour).into_rgb8().into(), format)?
            }
        }
        if has_passes { self.write_passes(files, species) } else { Ok(()) }
    }

    /// Nuke and Blender both take `R`, `G`, `B`, `A` and `Z` as their own, and a name before a dot as a layer.
    fn exr(&self, species: &[Species]) -> ExrPicture {
        let mut picture = ExrPicture::new(self.size_px.into());
        for (axis, (colour, normal)) in
            [("R", "normal.X"), ("G", "normal.Y"), ("B", "normal.Z")].into_iter().enumerate()
        {
            let light = self.pixels.iter().map(|pixel| pixel.colour[axis]);
            match self.encoding {
                Encoding::ExrFloats => picture.add_floats(colour, light),
                _ => picture.add_halves(colour, light),
            }
            picture.add_halves(normal, self.pixels.iter().map(|pixel| pixel.normal[axis]));
        }
        picture.add_halves("A", self.pixels.iter().map(|_| 1.0));
        picture.add_floats("Z", self.pixels.iter().map(|pixel| pixel.depth_m));
        picture.add_floats("species.X", self.pixels.iter().map(|pixel| pixel.species.into()));
        let numbers: BTreeMap<u16, &str> = (1..).zip(species.iter().map(|species| species.id.as_str())).collect();
        picture.add_text("ecotone/species", &serde_json::to_string(&numbers).expect("ids are plain text"));
        picture.add_number("ecotone/exposure", self.exposure);
        let [toward, irradiance] = self.sun.map(|vector| vector.to_array());
        picture.add_text("ecotone/sun", &serde_json::json!({ "toward": toward, "irradiance": irradiance }).to_string());
        picture
    }

    fn write_passes(&self, files: Files, species: &[Species]) -> Result<(), FormatError> {
        let write = |suffix, pass: DynamicImage| write_image(&files.beside(suffix, "png"), &pass, ImageFormat::Png);
        let ([near_m, far_m], UVec2 { x: width, y: height }) = (PNG_DEPTHS_M, self.size_px);
        let depth = |x, y| Luma([unorm16((self.at(x, y).depth_m / near_m).log(far_m / near_m))]);
        write("_depth", ImageBuffer::from_fn(width, height, depth).into())?;
        write("_normal", self.rgb16(|pixel| (pixel.normal + 1.0) / 2.0))?;
        write("_species", ImageBuffer::from_fn(width, height, |x, y| Rgb(key_colour(self.at(x, y).species).0)).into())?;
        let key: BTreeMap<&str, Colour> =
            species.iter().map(|species| species.id.as_str()).zip((1..).map(key_colour)).collect();
        write_file(&Files { frame: None, ..files }.beside("_species", "json"), |out| {
            serde_json::to_writer_pretty(&mut *out, &key)?;
            out.write_all(b"\n")
        })
    }

    fn at(&self, x: u32, y: u32) -> &Pixel {
        &self.pixels[y as usize * self.size_px.x as usize + x as usize]
    }

    fn rgb16(&self, shares: fn(&Pixel) -> Vec3) -> DynamicImage {
        let pixel = |x, y| Rgb(shares(self.at(x, y)).to_array().map(unorm16));
        ImageBuffer::from_fn(self.size_px.x, self.size_px.y, pixel).into()
    }
}

/// What lies beyond 0 and 1 stops there.
fn unorm16(share: f32) -> u16 {
    (share * f32::from(u16::MAX)).round() as u16
}

/// Black for 0.
fn key_colour(number: u16) -> Colour {
    let [_, red, green, blue] = u32::from(number).wrapping_mul(COLOUR_STEP).to_be_bytes();
    Colour([red, green, blue])
}
