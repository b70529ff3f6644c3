//! Still pictures of any size, and their files.

mod film;

use std::path::{Path, PathBuf};

use ecotone_formats::write_image;
use ecotone_render::{Camera, Frame, Quality, Renderer, Scene, Window};
use ecotone_world::{Progress, in_range, limits, refuse};
use glam::UVec2;
use image::{DynamicImage, ImageFormat, RgbImage, imageops};

use self::film::{Encoding, Film};
use crate::Error;

/// The most that a JPEG holds.
const MAX_SIDE_PX: u32 = 65_535;
/// A larger picture is drawn in parts.
const PART_PX: u32 = 2_048;

/// A picture at the finest quality.
#[derive(Debug, Clone, Copy)]
pub struct Still {
    size_px: UVec2,
    samples: u32,
    quality: Quality,
    growth: f32,
    bits: Option<u32>,
    has_passes: bool,
}

impl Still {
    pub fn new(width_px: u32, height_px: u32, samples: u32) -> Result<Self, Error> {
        let size_px = UVec2::new(
            in_range("the width", width_px, 16..=MAX_SIDE_PX)?,
            in_range("the height", height_px, 16..=MAX_SIDE_PX)?,
        );
        limits::check_memory("the picture", 6 * size_px.as_u64vec2().element_product(), "make it smaller")?;
        Ok(Self {
            size_px,
            samples: in_range("the number of samples", samples, 1..=32)?,
            quality: Quality::FINE,
            growth: 1.0,
            bits: None,
            has_passes: false,
        })
    }

    /// The same with the grass left out, which would hide a small plant.
    pub fn mown(self) -> Self {
        Self { quality: Quality { grass: false, ..self.quality }, ..self }
    }

    /// The same with every spray drawn however small the picture, which one plant alone can afford.
    pub fn of_one_plant(self) -> Self {
        const DETAIL: f32 = 6.0;
        Self { quality: Quality { detail: DETAIL, ..self.quality }, ..self }
    }

    /// The same with the plants a share of the way through their last year.
    pub fn partly_grown(self, growth: f32) -> Self {
        Self { growth, ..self }
    }

    /// The same with so many bits for each colour in its file, or else the fewest that the format has.
    pub fn with_bits(self, bits: Option<u32>) -> Self {
        Self { bits, ..self }
    }

    /// The same with depth, normals and species in files beside it, or without. An EXR always holds them.
    pub fn with_passes(self, has_passes: bool) -> Self {
        Self { has_passes, ..self }
    }

    pub fn aspect(&self) -> f32 {
        self.size_px.x as f32 / self.size_px.y as f32
    }

    /// Draws each part, and lets `keep` read it while the renderer holds it. It is told the part's top left corner.
    fn draw_parts(
        &self,
        renderer: &mut Renderer,
        scene: &Scene,
        camera: Camera,
        progress: &dyn Progress,
        keep: &mut dyn FnMut(&mut Renderer, UVec2) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let parts = (self.size_px + PART_PX - 1) / PART_PX;
        let (part_px, total) = ((self.size_px + parts - 1) / parts, parts.element_product() * self.samples);
        let frame = Frame { growth: self.growth, ..Frame::still(camera, part_px, self.quality) };
        for part in 0..parts.element_product() {
            let origin_px = UVec2::new(part % parts.x, part / parts.x) * part_px;
            renderer.set_window(Some(Window { origin_px, whole_px: self.size_px }));
            for sample in (1..=self.samples).take_while(|_| !progress.cancelled()) {
                renderer.draw(scene, &frame)?;
                renderer.gpu().wait()?;
                progress.report((part * self.samples + sample).into(), total.into());
            }
            let kept = if progress.cancelled() { Err(Error::Cancelled) } else { keep(renderer, origin_px) };
            renderer.set_window(None);
            kept?;
        }
        Ok(())
    }

    pub fn take(
        &self,
        renderer: &mut Renderer,
        scene: &Scene,
        camera: Camera,
        progress: &dyn Progress,
    ) -> Result<RgbImage, Error> {
        let mut picture = RgbImage::new(self.size_px.x, self.size_px.y);
        self.draw_parts(renderer, scene, camera, progress, &mut |renderer, origin_px| {
            let part = DynamicImage::from(renderer.read()?).into_rgb8();
            imageops::replace(&mut picture, &part, origin_px.x.into(), origin_px.y.into());
            Ok(())
        })?;
        Ok(picture)
    }

    /// Refuses a file name that [`Still::write`] would, before anything is drawn.
    pub fn check(&self, path: &Path) -> Result<(), Error> {
        self.encoding(path).map(drop)
    }

    fn encoding(&self, path: &Path) -> Result<Encoding, Error> {
        let encoding = Encoding::of(path, self.bits)?;
        if self.needs_film(encoding) {
            let bytes = Film::BYTES_PER_PX * self.size_px.as_u64vec2().element_product();
            limits::check_memory("the picture", bytes, "make it smaller, or take 8 bits and no passes")?;
        }
        Ok(encoding)
    }

    fn needs_film(&self, encoding: Encoding) -> bool {
        self.has_passes || !matches!(encoding, Encoding::Bytes(_))
    }

    /// Takes the picture, and writes it in the format that its file's name asks for.
    pub fn write(
        &self,
        path: &Path,
        renderer: &mut Renderer,
        scene: &Scene,
        camera: Camera,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        self.write_frame(Files { path, frame: None }, renderer, scene, camera, progress)
    }

    pub(crate) fn write_frame(
        &self,
        files: Files,
        renderer: &mut Renderer,
        scene: &Scene,
        camera: Camera,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let encoding = self.encoding(files.path)?;
        if !self.needs_film(encoding) {
            return Self::save(&self.take(renderer, scene, camera, progress)?, &files.picture());
        }
        let mut film = Film::new(self.size_px, encoding);
        self.draw_parts(renderer, scene, camera, progress, &mut |renderer, origin_px| {
            film.place(&renderer.read_passes()?, origin_px);
            Ok(())
        })?;
        Ok(film.write(files, self.has_passes, &scene.world.species)?)
    }

    /// The format in which [`Still::save`] writes a file of this name.
    pub fn format(path: &Path) -> Result<ImageFormat, Error> {
        match ImageFormat::from_path(path) {
            Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg)) => Ok(format),
            _ => refuse!("the ending of {} names no picture format: use .png or .jpg", path.display()),
        }
    }

    pub fn save(picture: &RgbImage, path: &Path) -> Result<(), Error> {
        Ok(write_image(path, &picture.clone().into(), Self::format(path)?)?)
    }
}

/// The names of one picture's files. A frame's number comes last in each, where compositors look for it.
#[derive(Clone, Copy)]
pub(crate) struct Files<'a> {
    pub path: &'a Path,
    pub frame: Option<u32>,
}

impl Files<'_> {
    fn picture(self) -> PathBuf {
        self.beside("", &self.path.extension().unwrap_or_default().to_string_lossy())
    }

    fn beside(self, suffix: &str, ending: &str) -> PathBuf {
        let number = self.frame.map(|frame| format!("_{frame:04}")).unwrap_or_default();
        ecotone_export::beside(self.path, &format!("{suffix}{number}.{ending}"))
    }
}
