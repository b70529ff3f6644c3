//! Draws a world into a texture. It knows neither the window nor the project file.
//!
//! The shading is deferred. Each call of [`Renderer::draw`] is one sample, of these passes:
//!
//! 1. Cascaded shadow maps, unless they still hold.
//! 2. The G-buffer: the land, the floor and the plants that `ecotone_meshing` builds.
//! 3. Clouds, fog and rain, by ray marching.
//! 4. Lighting, from the sun and from a volume of leaf area. It also colours the ground.
//! 5. Water and air, and then exposure and the tone curve.
//!
//! Samples have sub-pixel offsets, and are averaged for as long as nothing changes. [`Renderer::present`] or
//! [`Renderer::read`] then takes the picture. Any adapter will do, even one in software.
//!
//! ```
//! use std::sync::Arc;
//!
//! use ecotone_gpu::Gpu;
//! use ecotone_render::{Camera, Frame, Quality, Renderer, Scene};
//! use ecotone_world::{Species, World, landform::Landform};
//! use glam::{UVec2, Vec2, Vec3};
//!
//! let world = World::new(Landform::Flat.generate(1, 100.0, 10.0)?, Species::built_in()[..1].to_vec(), 1);
//! let middle_m = Vec2::splat(50.0).extend(world.terrain.median_m());
//! let camera = Camera::looking(middle_m + Vec3::new(0.0, -20.0, 2.0), middle_m, 0.8);
//! let scene = Scene { world: Arc::new(world), specimens: Arc::default() };
//!
//! let mut renderer = Renderer::new(Gpu::open()?)?;
//! renderer.draw(&scene, &Frame::still(camera, UVec2::new(48, 32), Quality::DRAFT))?;
//! let picture = renderer.read()?;
//! let (sky, grass) = (picture.get_pixel(24, 10), picture.get_pixel(24, 31));
//! assert!(sky[2] > sky[0] && grass[1] > grass[2]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bindings;
mod blades;
mod bounds;
mod camera;
mod cascades;
mod compositor;
mod deprecated;
mod exposure;
mod floor;
mod foliage;
mod frame;
mod framing;
mod ground;
mod ground_view;
mod land;
mod light_volume;
mod lighting;
mod lod;
mod mesh;
mod overlay;
mod passes;
mod pipelines;
mod records;
mod renderer;
mod shadow_maps;
mod sky;
mod stage;
mod targets;
mod textures;
mod uniforms;
mod vegetation;
mod wood;

pub use camera::Camera;
pub use compositor::{Line, Split};
pub use deprecated::baking;
pub use frame::{Frame, Quality, Scene, Window};
pub use framing::View;
pub use overlay::{Drape, Measure, Overlay, Tint};
pub use passes::Passes;
pub use renderer::Renderer;
