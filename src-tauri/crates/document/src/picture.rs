//! Worlds made ready to draw, and still pictures of them.

use std::path::Path;
use std::sync::Arc;

use ecotone_formats::write_image;
use ecotone_render::{Camera, Frame, Quality, Renderer, Scene, Window};
use ecotone_site::Site;
use ecotone_world::shade::Shade;
use ecotone_world::{FieldName, Progress, Species, Specimens, World, in_range, limits, refuse};
use glam::UVec2;
use image::{DynamicImage, RgbImage, imageops};

use crate::Error;
use crate::tally::{Tally, Totals};

/// Keeps the stand-ins of the plants outside the detail region from one scene to the next.
#[derive(Default)]
pub struct Scenery {
    /// The species for which they were grown, and which of those needed them.
    species: Arc<[Species]>,
    wanted: Vec<bool>,
    specimens: Arc<Specimens>,
}

impl Scenery {
    /// For one picture of a world that may have been edited since it grew.
    pub fn fresh_scene(world: &World) -> Scene {
        Self::default().scene(&refreshed(world, &mut Site::on_cpu()))
    }

    pub fn scene(&mut self, world: &Arc<World>) -> Scene {
        self.scene_with_totals(world, &Tally::default().totals(world))
    }

    pub fn scene_with_totals(&mut self, world: &Arc<World>, totals: &[Totals]) -> Scene {
        let wanted: Vec<bool> = totals.iter().map(|total| total.needs_stand_ins).collect();
        if self.species != world.species || self.wanted != wanted {
            let specimens = ecotone_growth::grow_specimens(world, |species| wanted[usize::from(species)]);
            *self = Self { species: Arc::clone(&world.species), wanted, specimens: Arc::new(specimens) };
        }
        Scene { world: Arc::clone(world), specimens: Arc::clone(&self.specimens) }
    }
}

/// A world with the light on its ground, and its streams, lakes and grass, as its plants and settings now make them.
pub fn refreshed(world: &World, site: &mut Site) -> Arc<World> {
    let mut fresh = world.clone();
    fresh.fields.insert(FieldName::GroundLight, Arc::new(ecotone_growth::ground_light(world)));
    if world.has_stand() || world.fields.contains_key(&FieldName::CanopyLight) {
        fresh.fields.insert(FieldName::CanopyLight, Arc::new(Shade::of(&world.plants).ground(world.terrain.size_m())));
    }
    // Only a GPU can fail, and the fields then stay as they are.
    site.refresh(&mut fresh).ok();
    Arc::new(fresh)
}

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
        })
    }

    /// The same with the grass left out, which would hide a small plant.
    pub fn mown(self) -> Self {
        Self { quality: Quality { grass: false, ..self.quality }, ..self }
    }

    /// The same with the plants a share of the way through their last year.
    pub fn partly_grown(self, growth: f32) -> Self {
        Self { growth, ..self }
    }

    pub fn aspect(&self) -> f32 {
        self.size_px.x as f32 / self.size_px.y as f32
    }

    pub fn take(
        &self,
        renderer: &mut Renderer,
        scene: &Scene,
        camera: Camera,
        progress: &dyn Progress,
    ) -> Result<RgbImage, Error> {
        let (parts, mut picture) =
            ((self.size_px + PART_PX - 1) / PART_PX, RgbImage::new(self.size_px.x, self.size_px.y));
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
            renderer.set_window(None);
            if progress.cancelled() {
                return Err(Error::Cancelled);
            }
            imageops::replace(
                &mut picture,
                &DynamicImage::from(renderer.read()?).into_rgb8(),
                origin_px.x.into(),
                origin_px.y.into(),
            );
        }
        Ok(picture)
    }

    /// The format that a picture's file name asks for.
    pub fn format(path: &Path) -> Result<image::ImageFormat, Error> {
        match image::ImageFormat::from_path(path) {
            Ok(format @ (image::ImageFormat::Png | image::ImageFormat::Jpeg)) => Ok(format),
            _ => refuse!("the ending of {} names no picture format: use .png or .jpg", path.display()),
        }
    }

    pub fn save(picture: &RgbImage, path: &Path) -> Result<(), Error> {
        Ok(write_image(path, &picture.clone().into(), Self::format(path)?)?)
    }
}
