//! A trained pair of generators.

use std::collections::HashMap;

use candle_core::{Device, Result as Tensors, Tensor};
use ecotone_world::{Invalid, Raster, Terrain};
use glam::Vec2;

use crate::inputs::{CHANNELS, FOOTPRINT, SKETCH, SKETCH_AMPLITUDE, Window, centre_m, channels, relief};
use crate::network::{Architecture, GENERATOR, HALO};
use crate::{MIN_HEIGHT_M, sketch};

/// A height of 1 in a network, which is a usual tree's.
pub(crate) const UNIT_HEIGHT_M: f32 = 20.0;
/// No tree is as tall, so a greater height is a fault.
pub(crate) const MAX_HEIGHT_M: f32 = 150.0;
/// The cover is a half plus this times a tanh. It is over a half, so that a finite output can reach 0 and 1.
const COVER_AMPLITUDE: f64 = 0.55;
/// The footprint is where the cover is at least this, as it is in a scan.
const FOOTPRINT_COVER: f64 = 0.5;
/// The cover fades out over this lowest part of the sketch, whatever the network makes of it, so that empty stays
/// empty.
const FADE_SKETCH: f32 = sketch::SPARSE / 4.0;
/// No trained weight comes near this, and a file with a greater one could overflow a network.
const MAX_WEIGHT: f32 = 1e4;
const BUILT_IN: [(&str, &[u8]); 3] = [
    ("conifer", include_bytes!("../../../../presets/styles/conifer.style")),
    ("broadleaf", include_bytes!("../../../../presets/styles/broadleaf.style")),
    ("savanna", include_bytes!("../../../../presets/styles/savanna.style")),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stage {
    Footprint,
    Height,
}

impl Stage {
    pub const BOTH: [Self; 2] = [Self::Footprint, Self::Height];

    pub fn name(self) -> &'static str {
        ["footprint", "height"][self as usize]
    }

    /// The share of each cell that is covered, or its height in units, which is 0 off the footprint.
    pub fn generate(self, weights: &[Tensor], input: &Tensor) -> Tensors<Tensor> {
        let output = GENERATOR.run(weights, input)?;
        match self {
            Self::Footprint => output.tanh()?.affine(COVER_AMPLITUDE, 0.5)?.clamp(0.0, 1.0),
            Self::Height => {
                // Softplus, which is never under 0.
                let above_min = (output.exp()? + 1.0)?.log()?;
                above_min.affine(1.0, f64::from(MIN_HEIGHT_M / UNIT_HEIGHT_M))?
                    * without_halo(input, FOOTPRINT, 1)?.affine(0.5, 0.5)?
            }
        }
    }
}

/// Some channels of an input, without its halo.
pub(crate) fn without_halo(input: &Tensor, channel: usize, count: usize) -> Tensors<Tensor> {
    let (_, rows, columns, _) = input.dims4()?;
    input.narrow(1, HALO, rows - 2 * HALO)?.narrow(2, HALO, columns - 2 * HALO)?.narrow(3, channel, count)
}

/// A kind of forest, as the weights of its two generators.
///
/// The file is safetensors, with the weights `footprint.0` to `footprint.3` and `height.0` to `height.3`.
pub struct Style(pub(crate) [Vec<Tensor>; 2]);

impl Style {
    pub fn names() -> [&'static str; 3] {
        BUILT_IN.map(|(name, _)| name)
    }

    pub fn built_in(name: &str) -> Option<Self> {
        BUILT_IN
            .iter()
            .find(|(known, _)| *known == name)
            .map(|(_, bytes)| Self::from_bytes(bytes).expect("a built-in style is valid"))
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Invalid> {
        let file = candle_core::safetensors::load_buffer(bytes, &Device::Cpu).unwrap_or_default();
        let [footprint, height] = Stage::BOTH.map(|stage| read_layers(&file, stage.name(), &GENERATOR));
        let both = footprint
            .zip(height)
            .ok_or_else(|| Invalid("it is no canopy style: give a file that `ecotone train` has written".into()))?;
        Ok(Self(both.into()))
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        write_layers(Stage::BOTH.iter().map(|stage| stage.name().to_owned()).zip(&self.0))
    }

    /// The canopy's height in a window. It is 0 off the footprint, and wherever the sketch is empty.
    pub fn heights_m(
        &self,
        terrain: &Terrain,
        is_southern: bool,
        sketch: impl Fn(Vec2) -> f32,
        seed: u64,
        window: Window,
    ) -> Raster {
        let _span = tracing::debug_span!("canopy generators").entered();
        let wide = window.widened(2 * HALO);
        let of_cell = |cell| channels(sketch(centre_m(cell)), 0.0, relief(terrain, is_southern, cell), seed, cell);
        let input: Vec<[f32; CHANNELS]> = wide.cells().map(of_cell).collect();
        let values =
            self.run(input.into_flattened(), wide).expect("the weights' sizes were checked when they were read");
        Raster { grid: window.grid(), values }
    }

    fn run(&self, input: Vec<f32>, wide: Window) -> Tensors<Vec<f32>> {
        let input = Tensor::from_vec(input, (1, wide.size.y as usize, wide.size.x as usize, CHANNELS), &Device::Cpu)?;
        let (cover, painted) = (Stage::Footprint.generate(&self.0[0], &input)?, without_halo(&input, SKETCH, 1)?);
        // The sketch, taken back from its channel, over `FADE_SKETCH`.
        let fade = painted
            .affine(f64::from(0.5 / SKETCH_AMPLITUDE / FADE_SKETCH), f64::from(0.5 / FADE_SKETCH))?
            .clamp(0.0, 1.0)?;
        let footprint = (cover * fade)?.ge(FOOTPRINT_COVER)?.to_dtype(input.dtype())?.affine(2.0, -1.0)?;
        let rest = without_halo(&input, FOOTPRINT + 1, CHANNELS - FOOTPRINT - 1)?;
        let heights = Stage::Height.generate(&self.0[1], &Tensor::cat(&[painted, footprint, rest], 3)?)?;
        heights.affine(UNIT_HEIGHT_M.into(), 0.0)?.clamp(0.0, f64::from(MAX_HEIGHT_M))?.flatten_all()?.to_vec1()
    }
}

/// None if one is missing, of another size, or not finite.
pub(crate) fn read_layers(
    file: &HashMap<String, Tensor>,
    name: &str,
    architecture: &Architecture,
) -> Option<Vec<Tensor>> {
    let is_finite = |weights: &Tensor| {
        weights.to_vec2::<f32>().is_ok_and(|rows| rows.iter().flatten().all(|value| value.abs() < MAX_WEIGHT))
    };
    let layer = |(depth, size): (usize, [usize; 2])| {
        file.get(&format!("{name}.{depth}")).filter(|weights| weights.dims() == size && is_finite(weights)).cloned()
    };
    architecture.sizes().enumerate().map(layer).collect()
}

pub(crate) fn write_layers<'a>(stacks: impl Iterator<Item = (String, &'a Vec<Tensor>)>) -> Vec<u8> {
    let named = stacks.flat_map(|(name, layers)| {
        layers.iter().enumerate().map(move |(depth, layer)| (format!("{name}.{depth}"), layer))
    });
    safetensors::serialize(named, None).expect("tensors in memory can be written")
}
