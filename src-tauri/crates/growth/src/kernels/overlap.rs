//! How much of a module's sphere its neighbours fill (Eq. 1).
//!
//! The ground is cut into strips, and each sphere is listed in all that it touches, from west to east by its western
//! edge. A sphere then need only be tried against the few that follow it, and each pair is met once.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use bytemuck::Zeroable;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, u32x16};
use rayon::prelude::*;

use super::bins::Counts;
use super::crowns::{Crowns, Listed, STRIP_M, strips_of};
use super::lanes::{Batches, LANES};
use super::spheres::{Lanes, Sphere, Spheres};
use super::whole_part;

/// Within a cell of a strip the spheres are in no order.
const CELL_M: f32 = 0.25;
/// Shares are summed as whole numbers of this, which come out the same in any order.
const SHARE_UNIT: f32 = 1.0 / 65_536.0;
/// Touching pairs are dealt with once so many vectors have some.
const MAX_TOUCHES: usize = 512;

/// All the leafy spheres over the light grid.
pub struct Foliage {
    strips: Vec<Strip>,
    max_radius_m: f32,
}

struct Strip {
    cell_starts: Vec<u32>,
    spheres: Spheres,
}

/// Eq. 1 for each module, which leaves out the module itself, its parent and its children.
pub struct Crowding(Vec<AtomicU32>);

/// A sphere of a strip, and a bit for each from `first` on that touches it.
#[derive(Clone, Copy, Zeroable)]
struct Touch {
    own: u32,
    first: u32,
    bits: u32,
}

impl Crowding {
    pub fn new(modules: usize) -> Self {
        Self((0..modules).into_par_iter().map(|_| AtomicU32::new(0)).collect())
    }

    /// It reaches to the end of their last batch.
    pub fn of(&self, modules: std::ops::Range<usize>) -> Vec<f32> {
        let mut shares = vec![0.0; modules.len().next_multiple_of(LANES)];
        shares
            .iter_mut()
            .zip(&self.0[modules])
            .for_each(|(share, units)| *share = units.load(Relaxed) as f32 * SHARE_UNIT);
        shares
    }

    /// Of the first `count` pairs of places in a list.
    #[inline(always)]
    fn add<S: Simd>(&self, simd: S, listed: &[Listed], pairs: &[[u32; 2]; LANES], count: usize) {
        let sphere = |lane: usize, side: usize| listed[pairs[lane][side] as usize].sphere;
        let spheres = [Lanes::load(simd, |lane| sphere(lane, 0)), Lanes::load(simd, |lane| sphere(lane, 1))];
        let shared = spheres[0].lens(&spheres[1]) * (1.0 / (16.0 * SHARE_UNIT));
        for (side, Lanes { radius_m, .. }) in spheres.into_iter().enumerate() {
            let units: u32x16<S> = (shared / (radius_m * radius_m * radius_m) + 0.5).to_int();
            for (pair, &units) in pairs.iter().zip(units.iter()).take(count) {
                self.0[listed[pair[side] as usize].module as usize].fetch_add(units, Relaxed);
            }
        }
    }
}

impl Foliage {
    /// `crowding` is filled on the way, while each strip is in the cache.
    pub fn new(width_m: f32, crowns: &[Crowns], crowding: Option<&Crowding>) -> Self {
        let level = Level::new();
        let strip = |listed: &mut Vec<Listed>, index: usize| {
            let cell_starts = sort(width_m, crowns.iter().map(|patch| patch.strip(index)), listed);
            let strip =
                Strip { cell_starts, spheres: dispatch!(level, simd => Spheres::of(simd, listed, |own| own.sphere)) };
            if let Some(crowding) = crowding {
                dispatch!(level, simd => strip.crowd(simd, index, listed, crowding));
            }
            strip
        };
        let count = crowns.iter().map(Crowns::strips_end).max().unwrap_or(0);
        Self {
            strips: (0..count).into_par_iter().with_max_len(8).map_init(Vec::new, strip).collect(),
            max_radius_m: crowns.iter().fold(0.0, |most, patch| patch.max_radius_m.max(most)),
        }
    }

    /// Adds the spheres that touch a ball to `near`.
    #[inline(always)]
    pub fn gather<S: Simd>(&self, simd: S, ball: &Sphere, near: &mut Spheres) {
        // Those that start further south have been met in the last strip.
        let (reached, mut south_m) = (strips_of(ball), f32::NEG_INFINITY);
        for (index, strip) in self.strips.iter().enumerate().take(reached.end).skip(reached.start) {
            let (spheres, west_m) =
                (strip.spheres.columns(), ball.centre_m.x - ball.radius_m - 2.0 * self.max_radius_m);
            let end = strip.cell_starts[strip.cell_at(ball.centre_m.x + ball.radius_m) + 1] as usize;
            for first in (strip.cell_starts[strip.cell_at(west_m)] as usize..end).step_by(LANES) {
                let lanes = spheres.lanes(simd, first);
                near.append(
                    lanes,
                    lanes.touch(&Lanes::splat(simd, ball))
                        & (lanes.y_m - lanes.radius_m).simd_ge(f32x16::splat(simd, south_m)),
                );
            }
            south_m = (index + 1) as f32 * STRIP_M;
        }
    }
}

#[inline(always)]
fn cell_at(x_m: f32, cells: usize) -> usize {
    let cell = x_m * (1.0 / CELL_M);
    whole_part(if cell > 0.0 { cell } else { 0.0 }).min(cells - 1)
}

/// Sorts a strip's spheres by the cells of their western edges, and returns each cell's start, and the end.
fn sort<'a>(width_m: f32, parts: impl Iterator<Item = &'a [Listed]>, sorted: &mut Vec<Listed>) -> Vec<u32> {
    let (parts, cells): (Vec<&[Listed]>, _) =
        (parts.filter(|part| !part.is_empty()).collect(), (width_m / CELL_M) as usize + 1);
    let cell = |own: &Listed| cell_at(own.sphere.centre_m.x - own.sphere.radius_m, cells);
    let mut counts = Counts::new(cells);
    parts.iter().for_each(|part| part.iter().for_each(|own| counts.add(cell(own))));
    let mut slots = counts.slots(sorted);
    parts.iter().for_each(|part| part.iter().for_each(|own| slots.put(cell(own), *own)));
    slots.starts()
}

impl Strip {
    #[inline(always)]
    fn cell_at(&self, x_m: f32) -> usize {
        cell_at(x_m, self.cell_starts.len() - 1)
    }

    #[inline(always)]
    fn crowd<S: Simd>(&self, simd: S, index: usize, listed: &[Listed], crowding: &Crowding) {
        let (spheres, mut touches, mut count) = (self.spheres.columns(), [Touch::zeroed(); MAX_TOUCHES], 0);
        for (own, Listed { sphere, .. }) in listed.iter().enumerate() {
            let end = self.cell_starts[self.cell_at(sphere.centre_m.x + sphere.radius_m) + 1] as usize;
            // Two vectors are enough for most, and cost less than a mispredicted branch.
            let (mut first, sphere) = (own + 1, &Lanes::splat(simd, sphere));
            loop {
                let near = spheres.lanes(simd, first).touch(sphere).to_bitmask();
                let bits = (near | spheres.lanes(simd, first + LANES).touch(sphere).to_bitmask() << LANES) as u32;
                touches[count] = Touch { own: own as u32, first: first as u32, bits };
                count += usize::from(bits != 0);
                if count == MAX_TOUCHES {
                    settle(simd, &mut touches, index, listed, crowding);
                    count = 0;
                }
                first += 2 * LANES;
                if first >= end {
                    break;
                }
            }
        }
        settle(simd, &mut touches[..count], index, listed, crowding);
    }
}

/// Takes one pair from each touch in a round, so that no branch depends on how many each has.
#[inline(always)]
fn settle<S: Simd>(simd: S, mut touches: &mut [Touch], strip: usize, listed: &[Listed], crowding: &Crowding) {
    let south_m = if strip == 0 { f32::NEG_INFINITY } else { strip as f32 * STRIP_M };
    let starts_here = |own: &Listed| own.sphere.centre_m.y - own.sphere.radius_m >= south_m;
    let mut strangers = [[0_u32; 2]; MAX_TOUCHES];
    while !touches.is_empty() {
        let (mut left, mut found) = (0, 0);
        for index in 0..touches.len() {
            let Touch { own, first, bits } = touches[index];
            touches[left] = Touch { own, first, bits: bits & (bits - 1) };
            left += usize::from(bits & (bits - 1) != 0);
            let other = first + bits.trailing_zeros();
            strangers[found] = [own, other];
            let (a, b) = (&listed[own as usize], &listed[other as usize]);
            found += usize::from((a.module != b.parent) & (b.module != a.parent) & (starts_here(a) | starts_here(b)));
        }
        for (first, pairs) in Batches::of(&strangers[..found]).iter() {
            crowding.add(simd, listed, pairs, found - first);
        }
        touches = &mut touches[..left];
    }
}
