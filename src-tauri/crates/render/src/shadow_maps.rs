//! The sun's shadow maps, each kept for as long as what it shows still holds.

use ecotone_gpu::Gpu;
use glam::UVec2;

use crate::cascades::{Cascade, MAX_CASCADES};
use crate::pipelines::{PassKind, Shared};
use crate::stage::Stage;
use crate::targets::{self, DEPTH_FORMAT};
use crate::{Frame, Quality};

/// Casters are drawn with this detail for their texels. The sun's disc blurs what more would add.
const DETAIL: f32 = 1.0;
/// A draft's may be this much coarser.
const DRAFT_DETAIL: f32 = 0.45;

pub struct ShadowMaps {
    pub all: wgpu::TextureView,
    layers: [wgpu::TextureView; MAX_CASCADES],
    /// What each holds: the sun's view, the detail, the growth and the wind's clock.
    contents: [Option<(Cascade, [f32; 3])>; MAX_CASCADES],
}

impl ShadowMaps {
    pub fn new(gpu: &Gpu, texels: u32) -> Self {
        let texture = targets::texture(gpu, UVec2::splat(texels), MAX_CASCADES as u32, DEPTH_FORMAT);
        let layer = |layer: usize| {
            texture.create_view(&wgpu::TextureViewDescriptor {
                dimension: Some(wgpu::TextureViewDimension::D2),
                base_array_layer: layer as u32,
                array_layer_count: Some(1),
                ..Default::default()
            })
        };
        let all = texture.create_view(&Default::default());
        Self { all, layers: std::array::from_fn(layer), contents: [None; MAX_CASCADES] }
    }

    /// Along a layer's side.
    pub fn texels(&self) -> u32 {
        self.all.texture().width()
    }

    /// For when the casters have changed.
    pub fn forget(&mut self) {
        self.contents = [None; MAX_CASCADES];
    }

    /// Draws the maps that do not hold their cascade yet.
    pub fn draw(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        shared: &Shared,
        stage: &mut Stage,
        frame: &Frame,
        cascades: &[Cascade],
    ) {
        let _span = tracing::debug_span!("shadow pass").entered();
        let needed = cascades.iter().map(|cascade| cascade.texels).max().unwrap_or(1);
        if needed > self.texels() {
            *self = Self::new(gpu, needed);
        }
        let detail = if frame.quality.detail < Quality::NORMAL.detail { DRAFT_DETAIL } else { DETAIL };
        for (layer, cascade) in cascades.iter().enumerate() {
            // Movement shows only in the nearest shadows.
            let moves = layer == 0 && cascades.len() > 1;
            let frame = if moves { *frame } else { Frame::still(frame.camera, frame.size_px, frame.quality) };
            let contents = Some((*cascade, [detail, frame.growth, frame.wind_time_s]));
            if std::mem::replace(&mut self.contents[layer], contents) == contents {
                continue;
            }
            let (plants, view) = stage.prepare_view(gpu, shared, &frame, &cascade.sun, detail, 0);
            let pass = &mut targets::begin(encoder, &[], Some((&self.layers[layer], 1.0)));
            pass.set_viewport(0.0, 0.0, cascade.texels as f32, cascade.texels as f32, 0.0, 1.0);
            pass.set_bind_group(0, &view, &[]);
            stage.draw(gpu, pass, PassKind::Shadows, &cascade.sun, &plants);
        }
    }
}
