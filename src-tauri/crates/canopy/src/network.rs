//! The shapes of the generators and of their discriminators. They are small, since there is little to learn from.

use candle_core::{Device, Result, Tensor};
use ecotone_world::Random;

use crate::inputs::CHANNELS;
use crate::unfold::Unfold;

/// The cells about its output that a generator sees: the sum of its dilations.
pub const HALO: usize = 8;
/// The leaky rectifier's slope under 0, as in pix2pix.
const LEAK: f32 = 0.2;
/// First weights are drawn evenly within the root of this over a layer's inputs, so that a signal keeps about its size.
const INITIAL_GAIN: f32 = 4.0;

/// A stack of 3 x 3 convolutions without padding.
pub struct Architecture {
    inputs: usize,
    /// Each one's dilation, stride and channels out.
    layers: &'static [(usize, usize, usize)],
}

pub const GENERATOR: Architecture =
    Architecture { inputs: CHANNELS, layers: &[(1, 1, 16), (4, 1, 16), (2, 1, 16), (1, 1, 1)] };
/// It sees a result, the sketch or the footprint that it should fit, and two measures of the terrain.
pub const DISCRIMINATOR: Architecture =
    Architecture { inputs: 4, layers: &[(1, 2, 32), (1, 2, 48), (1, 1, 48), (1, 1, 1)] };

impl Architecture {
    /// The rows and columns of each layer's weights.
    pub fn sizes(&self) -> impl Iterator<Item = [usize; 2]> {
        let outputs = self.layers.iter().map(|&(.., channels)| channels);
        [self.inputs].into_iter().chain(outputs.clone()).zip(outputs).map(|(from, to)| [9 * from + 1, to])
    }

    pub fn untrained(&self, random: &mut Random) -> Result<Vec<Tensor>> {
        let layer = |[rows, columns]: [usize; 2]| {
            let weights = (0..rows * columns).map(|_| random.signed() * (INITIAL_GAIN / rows as f32).sqrt());
            Tensor::from_iter(weights, &Device::Cpu)?.reshape((rows, columns))
        };
        self.sizes().map(layer).collect()
    }

    /// Takes and gives pictures by rows, columns and channels.
    pub fn run(&self, weights: &[Tensor], input: &Tensor) -> Result<Tensor> {
        self.layers.iter().zip(weights).enumerate().try_fold(
            input.contiguous()?,
            |values, (depth, (&(dilation, stride, channels), weights))| {
                let (unfold, (pictures, rows, columns, _)) =
                    (Unfold { dilation, stride, leak: if depth == 0 { 1.0 } else { LEAK } }, values.dims4()?);
                values.apply_op1(unfold)?.matmul(weights)?.reshape((
                    pictures,
                    unfold.side(rows),
                    unfold.side(columns),
                    channels,
                ))
            },
        )
    }
}
