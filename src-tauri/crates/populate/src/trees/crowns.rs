//! The canopy from above: which crown is seen in each square metre, and how much of each is seen.
//!
//! `stamp` and `tally` have twins of the same names in `shaders/populate/crowns.wgsl`.

use std::sync::{Mutex, PoisonError};

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::{Gpu, GpuError, Kernel, Storage, wgsl};
use glam::{UVec2, Vec2};

/// A crown is a paraboloid, which falls by this share of the tree's height from its top to its rim. Ours: it decides
/// which of two crowns is seen where they overlap.
const RIM_DROP_SHARE: f32 = 0.45;
/// A pixel holds a height in its upper 16 bits, and its crown's number from 1 in the lower. So the greatest is on top.
const INDEX_BITS: u32 = 16;
const INDEX_MASK: u32 = (1 << INDEX_BITS) - 1;
const HEIGHT_STEPS_PER_M: f32 = 256.0;
const MAX_HEIGHT_M: f32 = 255.0;
pub const MAX_CROWNS: usize = INDEX_MASK as usize;

/// In pixels of 1 m from the picture's corner.
#[repr(C)]
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
pub struct Crown {
    pub centre: Vec2,
    pub radius: f32,
    pub height_m: f32,
}

/// A crown's pixels, those of them that are seen and lie on the footprint, and the sums of their columns and rows.
#[repr(C)]
#[derive(Debug, Clone, Copy, Default, PartialEq, Pod, Zeroable)]
pub struct Tally {
    pub all: u32,
    pub seen: u32,
    pub sum: UVec2,
}

/// The highest crown in each pixel, and what is seen of each crown.
#[derive(Debug, PartialEq)]
pub struct TopView {
    pub pixels: Vec<u32>,
    pub tallies: Vec<Tally>,
}

pub fn height_m(pixel: u32) -> f32 {
    (pixel >> INDEX_BITS) as f32 / HEIGHT_STEPS_PER_M
}

impl Crown {
    /// Visits each of its pixels, with its share of the way to the rim, squared.
    #[inline]
    fn for_each_pixel(&self, size: UVec2, mut visit: impl FnMut(UVec2, f32)) {
        let (first, last) =
            ((self.centre - self.radius).as_uvec2(), (self.centre + self.radius).as_uvec2().min(size - 1));
        let scale = 1.0 / (self.radius * self.radius);
        for row in first.y..last.y + 1 {
            for column in first.x..last.x + 1 {
                let share = (UVec2::new(column, row).as_vec2() + 0.5).distance_squared(self.centre) * scale;
                if share <= 1.0 {
                    visit(UVec2::new(column, row), share);
                }
            }
        }
    }

    pub fn stamp(&self, index: usize, size: UVec2, pixels: &mut [u32]) {
        self.for_each_pixel(size, |at, share| {
            let pixel = &mut pixels[(at.y * size.x + at.x) as usize];
            let height = (HEIGHT_STEPS_PER_M * self.height_m.min(MAX_HEIGHT_M) * (1.0 - RIM_DROP_SHARE * share)) as u32;
            *pixel = (*pixel).max(height << INDEX_BITS | (index as u32 + 1));
        });
    }

    fn tally(&self, index: usize, size: UVec2, pixels: &[u32], canopy_m: &[f32]) -> Tally {
        let mut tally = Tally::default();
        self.for_each_pixel(size, |at, _| {
            let pixel = (at.y * size.x + at.x) as usize;
            let is_seen = u32::from((pixels[pixel] & INDEX_MASK == index as u32 + 1) & (canopy_m[pixel] > 0.0));
            tally = Tally { all: tally.all + 1, seen: tally.seen + is_seen, sum: tally.sum + at * is_seen };
        });
        tally
    }
}

/// Draws crowns from above. By default it does so on the CPU.
#[derive(Default)]
pub struct CrownRasteriser(Option<Mutex<(Gpu, [Kernel; 2])>>);

impl CrownRasteriser {
    pub fn on_gpu(gpu: Gpu) -> Result<Self, GpuError> {
        let shader = gpu.shader("crowns", &[Kernel::PRELUDE, wgsl!("populate/crowns.wgsl")]);
        let kernels = ["stamp", "tally"].map(|name| Kernel::new(&gpu, &shader, name));
        gpu.check().map(|()| Self(Some(Mutex::new((gpu, kernels)))))
    }

    pub fn view_from_above(&self, crowns: &[Crown], size: UVec2, canopy_m: &[f32]) -> Result<TopView, GpuError> {
        let _span = tracing::debug_span!("crowns from above").entered();
        let Some(device) = self.0.as_ref().filter(|_| !crowns.is_empty()) else {
            let mut pixels = vec![0; canopy_m.len()];
            crowns.iter().enumerate().for_each(|(index, crown)| crown.stamp(index, size, &mut pixels));
            let tallies =
                crowns.iter().enumerate().map(|(index, crown)| crown.tally(index, size, &pixels, canopy_m)).collect();
            return Ok(TopView { pixels, tallies });
        };
        let (gpu, [stamp, tally]) = &*device.lock().unwrap_or_else(PoisonError::into_inner);
        let [mut crown_buffer, mut pixels, mut canopy, mut tallies] = [(); 4].map(|()| Storage::new(gpu));
        crown_buffer.write(gpu, std::iter::once(crowns));
        canopy.write(gpu, std::iter::once(canopy_m));
        pixels.reserve::<u32>(gpu, canopy_m.len());
        tallies.reserve::<Tally>(gpu, crowns.len());
        let picture = gpu.uniform(&[size.x, size.y, crowns.len() as u32, 0]);
        let buffers: Vec<_> =
            (0..).zip([&picture, crown_buffer.buffer(), pixels.buffer(), canopy.buffer(), tallies.buffer()]).collect();
        let mut encoder = gpu.encoder();
        let mut pass = encoder.begin_compute_pass(&Default::default());
        stamp.dispatch(gpu, &mut pass, crowns.len(), &buffers[..3]);
        tally.dispatch(gpu, &mut pass, crowns.len(), &buffers);
        drop(pass);
        gpu.queue.submit([encoder.finish()]);
        Ok(TopView { pixels: pixels.read(gpu, canopy_m.len())?, tallies: tallies.read(gpu, crowns.len())? })
    }
}

#[cfg(test)]
mod tests {
    use ecotone_world::{Purpose, Random};

    use super::*;

    #[test]
    fn a_tall_crown_hides_half_of_a_low_one_at_its_rim() {
        let crowns = [
            Crown { centre: Vec2::splat(60.0), radius: 50.0, height_m: 40.0 },
            Crown { centre: Vec2::new(110.0, 60.0), radius: 5.0, height_m: 8.0 },
        ];
        let TopView { tallies, pixels } =
            CrownRasteriser::default().view_from_above(&crowns, UVec2::splat(120), &[1.0; 120 * 120]).unwrap();
        assert_eq!((tallies[0].seen, 2 * tallies[1].seen), (tallies[0].all, tallies[1].all));
        assert!(tallies[1].sum.x / tallies[1].seen >= 111 && (height_m(pixels[60 * 120 + 60]) - 40.0).abs() < 0.02);
    }

    #[test]
    fn the_gpu_sees_what_the_cpu_sees() {
        let crown = |index| {
            let mut random = Random::new(1, index, 0, Purpose::Planting);
            Crown {
                centre: Vec2::new(90.0 * random.unit(), 70.0 * random.unit()),
                radius: random.between(1.0, 7.0),
                height_m: random.between(3.0, 60.0),
            }
        };
        let (crowns, canopy_m): (Vec<Crown>, Vec<f32>) =
            ((0..300).map(crown).collect(), (0..90 * 70).map(|pixel| (pixel % 7) as f32).collect());
        let [cpu, gpu] = [CrownRasteriser::default(), CrownRasteriser::on_gpu(Gpu::open().unwrap()).unwrap()]
            .map(|rasteriser| rasteriser.view_from_above(&crowns, UVec2::new(90, 70), &canopy_m).unwrap());
        assert!(cpu.pixels.iter().zip(&gpu.pixels).filter(|(a, b)| a != b).count() < 10);
        assert!(cpu.tallies.iter().zip(&gpu.tallies).filter(|(a, b)| a != b).count() < 4);
    }
}
