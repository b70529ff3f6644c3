//! Plants as triangle meshes and sRGB images, for other programs.

mod images;
mod leaves;
mod mesh;
mod model;
mod wood;

pub use self::images::textures;
pub use self::mesh::Mesh;
pub use self::model::{LEVELS, PARTS, model};
