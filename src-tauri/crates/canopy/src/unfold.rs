//! Unfolding (im2col), which turns a 3 x 3 convolution into a matrix product. With channels last, it only copies whole
//! runs.

use candle_core::{CpuStorage, CustomOp1, CustomOp2, Layout, Result, Shape, Tensor, bail};

/// Lays each output pixel's nine inputs side by side, through a leaky rectifier, and then a 1 for the bias.
#[derive(Clone, Copy)]
pub struct Unfold {
    pub dilation: usize,
    pub stride: usize,
    /// The rectifier's slope under 0. At 1 there is none.
    pub leak: f32,
}

/// The gradient of [`Unfold`], from its input and its output's gradient.
struct Fold(Unfold);

impl Unfold {
    pub fn side(self, input: usize) -> usize {
        (input - 2 * self.dilation - 1) / self.stride + 1
    }

    /// For each output pixel of some pictures, where its nine inputs start.
    fn taps(
        self,
        (pictures, rows, columns, channels): (usize, usize, usize, usize),
    ) -> impl Iterator<Item = [usize; 9]> {
        let offsets: [usize; 9] = std::array::from_fn(|tap| (tap / 3 * columns + tap % 3) * self.dilation);
        let row_starts = (0..pictures).flat_map(move |picture| {
            (0..self.side(rows)).map(move |row| (picture * rows + row * self.stride) * columns)
        });
        let corners =
            row_starts.flat_map(move |start| (0..self.side(columns)).map(move |column| start + column * self.stride));
        corners.map(move |corner| offsets.map(|offset| (corner + offset) * channels))
    }
}

fn values<'a>(storage: &'a CpuStorage, layout: &Layout) -> Result<&'a [f32]> {
    let Some((start, end)) = layout.contiguous_offsets() else { bail!("a convolution's input must be contiguous") };
    Ok(&storage.as_slice()?[start..end])
}

impl CustomOp1 for Unfold {
    fn name(&self) -> &'static str {
        "unfold"
    }

    fn cpu_fwd(&self, storage: &CpuStorage, layout: &Layout) -> Result<(CpuStorage, Shape)> {
        let shape @ (pictures, rows, columns, channels) = layout.shape().dims4()?;
        let rectified: Vec<f32> = values(storage, layout)?.iter().map(|value| value.max(self.leak * value)).collect();
        let pixels = pictures * self.side(rows) * self.side(columns);
        let mut unfolded = Vec::with_capacity(pixels * (9 * channels + 1));
        self.taps(shape).for_each(|taps| {
            taps.into_iter().for_each(|tap| unfolded.extend_from_slice(&rectified[tap..tap + channels]));
            unfolded.push(1.0);
        });
        Ok((CpuStorage::F32(unfolded), (pixels, 9 * channels + 1).into()))
    }

    fn bwd(&self, input: &Tensor, _: &Tensor, gradient: &Tensor) -> Result<Option<Tensor>> {
        input.apply_op2_no_bwd(&gradient.contiguous()?, &Fold(*self)).map(Some)
    }
}

impl CustomOp2 for Fold {
    fn name(&self) -> &'static str {
        "fold"
    }

    fn cpu_fwd(
        &self,
        input: &CpuStorage,
        layout: &Layout,
        gradient: &CpuStorage,
        unfolded: &Layout,
    ) -> Result<(CpuStorage, Shape)> {
        let (shape @ (.., channels), input) = (layout.shape().dims4()?, values(input, layout)?);
        let mut sums = vec![0.0; input.len()];
        for (taps, pixel) in self.0.taps(shape).zip(values(gradient, unfolded)?.chunks_exact(9 * channels + 1)) {
            for (tap, parts) in taps.into_iter().zip(pixel.chunks_exact(channels)) {
                sums[tap..tap + channels].iter_mut().zip(parts).for_each(|(sum, part)| *sum += part);
            }
        }
        sums.iter_mut().zip(input).for_each(|(sum, &value)| *sum *= if value > 0.0 { 1.0 } else { self.0.leak });
        Ok((CpuStorage::F32(sums), layout.shape().clone()))
    }
}

#[cfg(test)]
mod tests {
    use candle_core::{Device, Var};

    use super::*;

    #[test]
    fn it_gives_the_values_and_the_gradient_of_candles_own_convolution() -> Result<()> {
        let wavy =
            |count: usize| Tensor::from_iter((0..count).map(|index| (index as f32 * 1.7 + 0.3).sin()), &Device::Cpu);
        let input = Var::from_tensor(&wavy(2 * 11 * 11 * 3)?.reshape((2, 11, 11, 3))?)?;
        let weights = wavy(28 * 4)?.reshape((28, 4))?;
        for (dilation, stride) in [(1, 1), (2, 1), (1, 2)] {
            let ours = input.apply_op1(Unfold { dilation, stride, leak: 0.2 })?.matmul(&weights)?;
            let kernel = weights.narrow(0, 0, 27)?.reshape((3, 3, 3, 4))?.permute((3, 2, 0, 1))?.contiguous()?;
            let rectified = input.maximum(&input.affine(0.2, 0.0)?)?.permute((0, 3, 1, 2))?.contiguous()?;
            let theirs =
                rectified.conv2d(&kernel, 0, stride, dilation, 1)?.permute((0, 2, 3, 1))?.reshape(ours.shape())?;
            let theirs = theirs.broadcast_add(&weights.get(27)?)?;
            let gradient = |output: &Tensor| {
                Ok::<_, candle_core::Error>(output.sqr()?.sum_all()?.backward()?.get(&input).unwrap().clone())
            };
            for (a, b) in [(gradient(&ours)?, gradient(&theirs)?), (ours, theirs)] {
                assert!((a - b)?.abs()?.max_all()?.to_scalar::<f32>()? < 1e-3);
            }
        }
        Ok(())
    }
}
