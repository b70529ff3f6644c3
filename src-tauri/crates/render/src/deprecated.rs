//! Released names that have a better one now.

/// Plants as plain triangles and images. These now live in `ecotone_meshing`.
pub mod baking {
    pub use ecotone_meshing::baking::Mesh;
    pub use ecotone_meshing::geometry::Joint;
    use ecotone_meshing::{baking, colour, geometry};
    use ecotone_world::{Module, Plant, Species, World};
    use glam::Vec4;
    use image::{Rgba, RgbaImage};

    #[deprecated(note = "use `ecotone_meshing::baking::LEVELS`")]
    pub const LEVELS: u8 = baking::LEVELS;

    #[deprecated(note = "use `ecotone_meshing::baking::PARTS`")]
    pub const PARTS: [&str; 3] = baking::PARTS;

    #[deprecated(note = "use `ecotone_meshing::baking::model`")]
    pub fn model(world: &World, plant: &Plant, modules: &[Module], level: u8) -> [Mesh; 3] {
        baking::model(world, plant, modules, level)
    }

    #[deprecated(note = "use `ecotone_meshing::baking::textures`")]
    pub fn textures(world: &World, species: &Species) -> [RgbaImage; 3] {
        baking::textures(world, species)
    }

    #[deprecated(note = "use `ecotone_meshing::geometry::branch_graph`")]
    pub fn branch_graph(world: &World, plant: &Plant, modules: &[Module]) -> Vec<Joint> {
        geometry::branch_graph(world, plant, modules)
    }

    #[deprecated(note = "use `ecotone_meshing::colour::srgb`")]
    pub fn srgb(colour: Vec4) -> Rgba<u8> {
        colour::srgb(colour)
    }
}
