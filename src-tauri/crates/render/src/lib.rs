//! Draws a world into a texture. It knows neither the window nor the project file.
//!
//! Geometry writes surfaces, one pass lights them, and samples with sub-pixel offsets are averaged for as long as
//! nothing changes. A presenter then copies the picture where it is wanted.

mod bounds;
mod camera;
mod cascades;
mod clouds;
mod composer;
mod daylight;
mod deprecated;
mod frame;
mod framing;
mod land;
mod looks;
mod overlay;
mod pipelines;
mod renderer;
mod solid;
mod stage;
mod targets;
mod textures;
mod uniforms;
mod vantage;
mod vegetation;

pub use camera::Camera;
pub use composer::{Line, Split};
pub use deprecated::baking;
pub use frame::{Frame, Quality, Scene, Window};
pub use framing::View;
pub use overlay::{Drape, Measure, Overlay, Tint};
pub use renderer::Renderer;
