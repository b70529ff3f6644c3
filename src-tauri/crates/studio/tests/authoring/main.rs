//! Authoring, through the same document and session as the window uses.

mod brushes;
mod devices;
mod files;
mod library;
mod populate;
mod session;
mod undo;
mod versions;

use std::sync::LazyLock;

use ecotone_studio::{Backend, Brush, Document, Edit, NewProject, Simulation, Tool};
use ecotone_world::{Mask, Plant, Unwatched, World};
use glam::Vec2;

const SIDE_M: f32 = 96.0;

fn valley(side_m: f32, seed: u64) -> World {
    let mut project = NewProject { seed: Some(seed), ..NewProject::default() };
    project.scale.width_m = Some(side_m);
    project.build().unwrap().0
}

fn small_valley() -> Document {
    Document::new(valley(40.0, 1))
}

/// With no masks and a thick seed rain.
fn bare_valley(seed: u64) -> Document {
    let mut world = valley(SIDE_M, seed);
    world.fields.clear();
    world.settings.seed_rain_per_ha = 4.0;
    Document::new(world)
}

fn forest() -> Document {
    static GROWN: LazyLock<World> = LazyLock::new(|| {
        let mut document = bare_valley(1);
        grow(&mut document, 25);
        World::clone(document.world())
    });
    Document::new(GROWN.clone())
}

fn grow(document: &mut Document, years: u32) {
    document.grow(&mut Simulation::new(Backend::Cpu).unwrap(), years, &Unwatched).unwrap();
}

fn hard(radius_m: f32) -> Brush {
    Brush { radius_m, strength: 1.0, falloff: 0.0, seed: 1 }
}

fn dab(tool: Tool, brush: Brush, [x, y]: [f32; 2]) -> Edit {
    Edit::Stroke { tool, brush, points: vec![[x, y, 1.0]] }
}

fn paint(mask: Mask, value: f32, at_m: [f32; 2], radius_m: f32) -> Edit {
    dab(Tool::Paint { mask, value }, hard(radius_m), at_m)
}

fn within(document: &Document, at_m: [f32; 2], radius_m: f32) -> Vec<Plant> {
    let near = |plant: &&Plant| plant.position_m.truncate().distance(Vec2::from(at_m)) < radius_m;
    document.world().plants.living().filter(near).copied().collect()
}

fn tallest(document: &Document) -> Plant {
    *document.world().plants.living().max_by(|a, b| a.height_m.total_cmp(&b.height_m)).unwrap()
}
