//! Gradient noise, for generated terrain and textures.

use std::cell::Cell;
use std::f32::consts::TAU;

use glam::{FloatExt, IVec2, Vec2};

use crate::{Purpose, Random};

/// A square of the lattice: its seed, its south-west corner and the period.
type Square = (u64, IVec2, IVec2);
type Slot = Cell<Option<(Square, [Vec2; 4])>>;

/// At a square's corners, row by row. Neighbouring samples share most squares, so each thread keeps the last few.
fn gradients(square @ (seed, first, period): Square) -> [Vec2; 4] {
    const SLOTS: usize = 61;
    thread_local! {
        static RECENT: [Slot; SLOTS] = const { [const { Cell::new(None) }; SLOTS] };
    }
    let gradient = |corner: IVec2| {
        let lattice = (first + corner).rem_euclid(period);
        Vec2::from_angle(TAU * Random::new(seed, lattice.x as u64, lattice.y as u32, Purpose::Terrain).unit())
    };
    RECENT.with(|recent| {
        let slot = &recent[seed.wrapping_add(7 * period.x as u32 as u64) as usize % SLOTS];
        match slot.get() {
            Some((known, gradients)) if known == square => gradients,
            _ => {
                let gradients = [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE].map(gradient);
                slot.set(Some((square, gradients)));
                gradients
            }
        }
    })
}

/// Smooth noise of about -1 to 1 with features one unit wide, which repeats every `period` units.
pub fn tiling(seed: u64, point: Vec2, period: IVec2) -> f32 {
    let floor = point.floor();
    let (offset, gradients) = (point - floor, gradients((seed, floor.as_ivec2(), period)));
    let corner = |x: usize, y: usize| gradients[2 * y + x].dot(offset - Vec2::new(x as f32, y as f32));
    let ease = offset * offset * offset * (offset * (offset * 6.0 - 15.0) + 10.0);
    let south = corner(0, 0).lerp(corner(1, 0), ease.x);
    let north = corner(0, 1).lerp(corner(1, 1), ease.x);
    1.5 * south.lerp(north, ease.y)
}

/// Octaves of [`tiling`] noise, each half as wide and half as strong as the last.
pub fn fractal_tiling(seed: u64, point: Vec2, period: IVec2, octaves: u32) -> f32 {
    (0..octaves)
        .map(|octave| {
            let scale = 1 << octave;
            tiling(seed.wrapping_add(u64::from(octave)), point * scale as f32, period * scale) / scale as f32
        })
        .sum::<f32>()
        * 0.7
}

/// [`fractal_tiling`] with a period too long to be seen.
pub fn fractal(seed: u64, point: Vec2, octaves: u32) -> f32 {
    fractal_tiling(seed, point, IVec2::splat(1 << 16), octaves)
}

/// Rises smoothly from 0 at `low` to 1 at `high`.
#[inline]
pub fn smoothstep(low: f32, high: f32, value: f32) -> f32 {
    let x = ((value - low) / (high - low)).clamp(0.0, 1.0);
    x * x * (3.0 - 2.0 * x)
}
