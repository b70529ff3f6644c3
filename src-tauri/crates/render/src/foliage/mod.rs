//! Draws the plants' leaves: as modelled twigs near the eye, and as cards that are baked from those beyond.

mod materials;
mod twigs;

use ecotone_gpu::{Gpu, wgsl};
use ecotone_meshing::Season;
use ecotone_world::World;

use self::materials::Materials;
use self::twigs::Twigs;
use crate::Overlay;
use crate::pipelines::{GeometryPipeline, GeometryRecipe, PassKind, Shared, geometry_shader};
use crate::records::Shape;
use crate::vegetation::Visible;

pub struct Foliage {
    materials: Materials,
    cards: GeometryPipeline,
    quad: Shape,
    twigs: Twigs,
}

impl Foliage {
    pub fn new(gpu: &Gpu, shared: &Shared, world: &World) -> Self {
        let materials = Materials::new(gpu, world, None);
        let recipe = GeometryRecipe {
            shader: &geometry_shader(gpu, "foliage", &[wgsl!("render/leaves.wgsl"), wgsl!("render/foliage.wgsl")]),
            layouts: &[&shared.view_layout, &shared.records_layout, &materials.bindings.layout],
            buffers: &[],
            vertex: "card_vertex",
            fragment: "card_fragment",
            shadow_fragment: Some("card_shadow"),
            cull_mode: None,
        };
        let cards = GeometryPipeline::new(gpu, recipe);
        Self { cards, materials, quad: Shape::strip(gpu, 1), twigs: Twigs::new(shared, &world.species) }
    }

    /// Follows a change of the scene or of its overlay.
    pub fn update(&mut self, gpu: &Gpu, world: &World, overlay: &Overlay) {
        if !self.materials.suits(world) {
            self.materials = Materials::new(gpu, world, Some(&self.materials));
        }
        self.materials.set_season(gpu, &world.species, &Season::of(world), overlay.tint.as_ref());
        self.twigs.update(&world.species);
    }

    pub fn draw(&self, gpu: &Gpu, pass: &mut wgpu::RenderPass, kind: PassKind, visible: &Visible) {
        pass.set_bind_group(2, &self.materials.bindings.group, &[]);
        self.twigs.draw(gpu, pass, &self.materials.bindings.layout, &visible.twigs);
        pass.set_pipeline(self.cards.of(kind));
        self.quad.draw(pass, &visible.cards);
    }
}
