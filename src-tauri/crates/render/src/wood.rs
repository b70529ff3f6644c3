//! Draws the plants' trunks and branches, and their rosettes.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::{Gpu, wgsl};
use ecotone_meshing::geometry::{BarkStage, Panel, bark_stages};
use ecotone_meshing::images;
use ecotone_meshing::morphology::trunk::BarkKind;
use ecotone_meshing::morphology::{Morphology, Trunk};
use ecotone_meshing::textures::bark::{self, BarkTexture};
use ecotone_world::{Extension, Species, World};
use glam::Vec3;
use rayon::prelude::*;
use wgpu::TextureViewDimension::{D2, D2Array};

use crate::bindings::{Bindings, Resource};
use crate::blades::Blades;
use crate::pipelines::{GeometryPipeline, GeometryRecipe, PassKind, Shared, geometry_shader};
use crate::records::Shape;
use crate::vegetation::Visible;
use crate::{Overlay, textures};

/// How far bark is pushed round a stem to hide its repeats, in the texture's widths.
const DRIFT: f32 = 0.45;
/// A layer's number must fit a byte, so later species keep their painted bark.
const MAX_PICTURES: usize = 64;

/// As in `wood.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Material {
    stages: [[u8; 4]; 4],
    drift: f32,
    roughness: f32,
    padding: [u32; 2],
}

pub struct Wood {
    species: Arc<[Species]>,
    trunks: Vec<Trunk>,
    barks: Barks,
    weathering: wgpu::TextureView,
    materials: Bindings,
    panels: (GeometryPipeline, Shape),
    ribbons: (GeometryPipeline, Shape),
    blades: Blades,
}

impl Wood {
    pub fn new(gpu: &Gpu, shared: &Shared, world: &World) -> Self {
        let trunks = trunks(&world.species);
        let barks = Barks::new(gpu, sources(&world.species, &trunks), &world.species);
        let weathering = textures::upload(gpu, &[bark::weathering().mip_chain()], D2);
        let materials = barks.materials(gpu, &world.species, &trunks, &weathering);
        let ribbons = GeometryRecipe {
            shader: &geometry_shader(gpu, "wood", &[wgsl!("render/wood.wgsl")]),
            layouts: &[&shared.view_layout, &shared.records_layout, &materials.layout],
            buffers: &[],
            vertex: "ribbon_vertex",
            fragment: "wood_fragment",
            shadow_fragment: None,
            cull_mode: None,
        };
        let panels = GeometryRecipe { vertex: "panel_vertex", cull_mode: Some(wgpu::Face::Back), ..ribbons };
        let corners: Vec<u32> = Panel::triangles().flatten().collect();
        Self {
            panels: (GeometryPipeline::new(gpu, panels), Shape::new(gpu, &corners)),
            ribbons: (GeometryPipeline::new(gpu, ribbons), Shape::strip(gpu, 1)),
            blades: Blades::new(gpu, shared, world, &trunks),
            species: Arc::clone(&world.species),
            trunks,
            barks,
            weathering,
            materials,
        }
    }

    /// Follows a change of the scene or of its overlay.
    pub fn update(&mut self, gpu: &Gpu, world: &World, overlay: &Overlay) {
        if self.species != world.species {
            (self.species, self.trunks) = (Arc::clone(&world.species), trunks(&world.species));
            let sources = sources(&self.species, &self.trunks);
            if !sources.iter().all(|source| self.barks.sources.contains(source)) {
                self.barks = Barks::new(gpu, sources, &self.species);
            }
            self.materials = self.barks.materials(gpu, &self.species, &self.trunks, &self.weathering);
        }
        self.blades.update(gpu, world, &self.trunks, overlay.tint.as_ref());
    }

    /// Panels come first, and hide the ribbons within them.
    pub fn draw(&self, _gpu: &Gpu, pass: &mut wgpu::RenderPass, kind: PassKind, visible: &Visible) {
        for ((pipeline, shape), runs) in [(&self.panels, &visible.panels), (&self.ribbons, &visible.ribbons)] {
            pass.set_pipeline(pipeline.of(kind));
            pass.set_bind_group(2, &self.materials.group, &[]);
            shape.draw(pass, runs);
        }
        self.blades.draw(pass, kind, visible);
    }
}

fn trunks(species: &[Species]) -> Vec<Trunk> {
    species.iter().map(|species| Morphology::of(species).trunk).collect()
}

/// What a layer of the bark's textures is made from.
#[derive(Clone, PartialEq)]
enum Source {
    Painted(BarkKind),
    /// A species' record of its pictures.
    Picture(String),
}

impl Source {
    fn picture_of(species: &Species) -> Option<Self> {
        species.extension(Extension::Images).map(|record| Self::Picture(record.to_owned()))
    }
}

/// Each once. Plants with no stem need none.
fn sources(species: &[Species], trunks: &[Trunk]) -> Vec<Source> {
    let woody = || species.iter().zip(trunks).filter(|(species, _)| !species.appearance.foliage.basal);
    let painted =
        woody().flat_map(|(species, trunk)| bark_stages(species, trunk)).map(|stage| Source::Painted(stage.kind));
    let pictured = woody().filter(|(species, _)| images::bark(species).is_some());
    let mut sources = vec![Source::Painted(BarkKind::Weathered)];
    for source in painted.chain(pictured.filter_map(|(species, _)| Source::picture_of(species)).take(MAX_PICTURES)) {
        if !sources.contains(&source) {
            sources.push(source);
        }
    }
    sources
}

struct Barks {
    sources: Vec<Source>,
    /// For each that is a picture, its mean.
    albedos: Vec<Option<Vec3>>,
    colours: wgpu::TextureView,
    reliefs: wgpu::TextureView,
}

impl Barks {
    fn new(gpu: &Gpu, sources: Vec<Source>, species: &[Species]) -> Self {
        let _span = tracing::debug_span!("upload bark").entered();
        let texture = |source: &Source| match source {
            Source::Painted(kind) => (bark::painted(*kind), None),
            Source::Picture(_) => {
                let owner = species.iter().find(|species| Source::picture_of(species).as_ref() == Some(source));
                let picture = owner.and_then(images::bark).expect("a source is only made for a picture");
                let (texture, albedo) = bark::from_picture(&picture);
                (Arc::new(texture), Some(albedo))
            }
        };
        let (barks, albedos): (Vec<Arc<BarkTexture>>, Vec<_>) = sources.par_iter().map(texture).unzip();
        let (colours, reliefs): (Vec<_>, Vec<_>) =
            barks.iter().map(|bark| (&bark.colour[..], &bark.relief[..])).unzip();
        let [colours, reliefs] = [colours, reliefs].map(|layers| textures::upload_bytes(gpu, &layers, D2Array));
        Self { sources, albedos, colours, reliefs }
    }

    fn materials(&self, gpu: &Gpu, species: &[Species], trunks: &[Trunk], weathering: &wgpu::TextureView) -> Bindings {
        let layer_of = |source: Source| self.sources.iter().position(|known| *known == source);
        let pack = |layer: usize, albedo: Vec3| {
            (255.0 * albedo.map(f32::sqrt) + 0.5).extend(layer as f32).to_array().map(|part| part as u8)
        };
        let material = |(species, trunk): (&Species, &Trunk)| {
            let painted = |stage: BarkStage| pack(layer_of(Source::Painted(stage.kind)).unwrap_or(0), stage.albedo);
            let mut stages = bark_stages(species, trunk).map(painted);
            if let Some(layer) = Source::picture_of(species).and_then(layer_of) {
                stages[..3].fill(pack(layer, self.albedos[layer].unwrap_or_default()));
            }
            let roughness = match trunk.bark {
                BarkKind::Culm => 0.4,
                BarkKind::Ribbed | BarkKind::Speckled | BarkKind::Smooth | BarkKind::Papery => 0.7,
                _ => 0.95,
            };
            Material { stages, drift: if trunk.ribs > 0 { 0.0 } else { DRIFT }, roughness, padding: [0; 2] }
        };
        // A buffer may not be empty.
        let materials: Vec<_> = species.iter().zip(trunks).map(material).chain([Material::zeroed()]).collect();
        let buffer = gpu.buffer_of(&materials, wgpu::BufferUsages::STORAGE);
        let [colours, reliefs] = [&self.colours, &self.reliefs].map(Resource::Layers);
        Bindings::new(gpu, &[Resource::Storage(&buffer), colours, reliefs, Resource::Texture(weathering)])
    }
}
