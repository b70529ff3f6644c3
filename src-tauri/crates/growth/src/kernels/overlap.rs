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
use super::foliage::{ModuleSphere, PatchFoliage, STRIP_M, strips_of};
use super::lanes::{Batches, LANES};
use super::spheres::{Sphere, SphereLanes, SphereList};
use crate::constants::SPHERE_VOLUME;

/// A strip is sorted by cells of this length, and within one the spheres are in no order. It is well under a sphere's
/// width, so that few are tried in vain.
const STRIP_CELL_M: f32 = 0.25;
/// Overlaps are summed in fixed point, as whole numbers of this, which come out the same in any order.
const OVERLAP_UNIT: f32 = 1.0 / 65_536.0;
/// Contacts are collected, and resolved so many at a time. That many still fit the processor's nearest cache.
const MAX_CONTACTS: usize = 512;
/// The most strips in one parallel task. They share its scratch list.
const STRIPS_PER_TASK: usize = 8;

/// All the leafy spheres over the light grid, sorted so that those near a place are quick to find.
pub struct SphereIndex {
    strips: Vec<Strip>,
    max_radius_m: f32,
}

struct Strip {
    cell_starts: Vec<u32>,
    spheres: SphereList,
}

/// Eq. 1 for each module, over the module's volume. It leaves out the module itself, its parent and its children.
pub struct Overlaps(Vec<AtomicU32>);

/// The index of a sphere in its strip, and a bit for each of the 32 from `first` on that touches it.
#[derive(Clone, Copy, Zeroable)]
struct Contacts {
    subject: u32,
    first: u32,
    touching: u32,
}

impl Overlaps {
    pub fn new(modules: usize) -> Self {
        Self((0..modules).into_par_iter().map(|_| AtomicU32::new(0)).collect())
    }

    /// Of some modules, padded to whole batches.
    pub fn of(&self, modules: std::ops::Range<usize>) -> Vec<f32> {
        let mut shares = vec![0.0; modules.len().next_multiple_of(LANES)];
        shares
            .iter_mut()
            .zip(&self.0[modules])
            .for_each(|(share, units)| *share = units.load(Relaxed) as f32 * OVERLAP_UNIT);
        shares
    }

    /// Adds the overlap of the first `count` pairs to both of their modules. The pairs are indices into `entries`.
    #[inline(always)]
    fn add_pairs<S: Simd>(&self, simd: S, entries: &[ModuleSphere], pairs: &[[u32; 2]; LANES], count: usize) {
        let sphere = |lane: usize, side: usize| entries[pairs[lane][side] as usize].sphere;
        let spheres =
            [SphereLanes::load(simd, |lane| sphere(lane, 0)), SphereLanes::load(simd, |lane| sphere(lane, 1))];
        let shared = spheres[0].lens_volume(&spheres[1]) * (1.0 / (SPHERE_VOLUME * OVERLAP_UNIT));
        for (side, SphereLanes { radius_m, .. }) in spheres.into_iter().enumerate() {
            let units: u32x16<S> = (shared / (radius_m * radius_m * radius_m) + 0.5).to_int();
            for (pair, &units) in pairs.iter().zip(units.iter()).take(count) {
                self.0[entries[pair[side] as usize].module as usize].fetch_add(units, Relaxed);
            }
        }
    }
}

impl SphereIndex {
    /// `overlaps` is filled on the way, while each strip is in the cache.
    pub fn new(width_m: f32, foliage: &[PatchFoliage], overlaps: Option<&Overlaps>) -> Self {
        let level = Level::new();
        let strip = |entries: &mut Vec<ModuleSphere>, index: usize| {
            let cell_starts = sort_west_to_east(width_m, foliage.iter().map(|patch| patch.strip(index)), entries);
            let strip = Strip {
                cell_starts,
                spheres: dispatch!(level, simd => SphereList::of(simd, entries, |entry| entry.sphere)),
            };
            if let Some(overlaps) = overlaps {
                dispatch!(level, simd => strip.add_overlaps(simd, index, entries, overlaps));
            }
            strip
        };
        let count = foliage.iter().map(PatchFoliage::strips_end).max().unwrap_or(0);
        Self {
            strips: (0..count).into_par_iter().with_max_len(STRIPS_PER_TASK).map_init(Vec::new, strip).collect(),
            max_radius_m: foliage.iter().fold(0.0, |most, patch| patch.max_radius_m.max(most)),
        }
    }

    /// Adds the spheres that touch a probe to `near`.
    #[inline(always)]
    pub fn gather_touching<S: Simd>(&self, simd: S, probe: &Sphere, near: &mut SphereList) {
        // A sphere that starts further south has been met in the strip before.
        let (reached, mut south_m) = (strips_of(probe), f32::NEG_INFINITY);
        for (index, strip) in self.strips.iter().enumerate().take(reached.end).skip(reached.start) {
            let (spheres, west_m) =
                (strip.spheres.columns(), probe.centre_m.x - probe.radius_m - 2.0 * self.max_radius_m);
            let end = strip.cell_starts[strip.cell_at(probe.centre_m.x + probe.radius_m) + 1] as usize;
            for first in (strip.cell_starts[strip.cell_at(west_m)] as usize..end).step_by(LANES) {
                let lanes = spheres.lanes(simd, first);
                near.append(
                    lanes,
                    lanes.touches(&SphereLanes::splat(simd, probe))
                        & (lanes.y_m - lanes.radius_m).simd_ge(f32x16::splat(simd, south_m)),
                );
            }
            south_m = (index + 1) as f32 * STRIP_M;
        }
    }
}

#[inline(always)]
fn cell_at(x_m: f32, cells: usize) -> usize {
    let cell = x_m * (1.0 / STRIP_CELL_M);
    truncate(if cell > 0.0 { cell } else { 0.0 }).min(cells - 1)
}

/// The whole part of a value from 0 to 2^22. A cast would spend as long again on saturating.
#[inline(always)]
fn truncate(value: f32) -> usize {
    // In double precision, adding 2^32 leaves 20 bits of fraction below the whole part.
    const TWO_TO_THE_32: f64 = (1_u64 << 32) as f64;
    ((f64::from(value) + TWO_TO_THE_32).to_bits() >> 20) as u32 as usize
}

/// Sorts a strip's spheres by the cells of their western edges, and returns each cell's start, and the end.
fn sort_west_to_east<'a>(
    width_m: f32,
    parts: impl Iterator<Item = &'a [ModuleSphere]>,
    sorted: &mut Vec<ModuleSphere>,
) -> Vec<u32> {
    let (parts, cells): (Vec<&[ModuleSphere]>, _) =
        (parts.filter(|part| !part.is_empty()).collect(), (width_m / STRIP_CELL_M) as usize + 1);
    let cell = |entry: &ModuleSphere| cell_at(entry.sphere.centre_m.x - entry.sphere.radius_m, cells);
    let mut counts = Counts::new(cells);
    parts.iter().for_each(|part| part.iter().for_each(|entry| counts.add(cell(entry))));
    let mut slots = counts.slots(sorted);
    parts.iter().for_each(|part| part.iter().for_each(|entry| slots.put(cell(entry), *entry)));
    slots.starts()
}

impl Strip {
    #[inline(always)]
    fn cell_at(&self, x_m: f32) -> usize {
        cell_at(x_m, self.cell_starts.len() - 1)
    }

    /// Tries each sphere of the strip against those that follow it, as far as its eastern edge.
    #[inline(always)]
    fn add_overlaps<S: Simd>(&self, simd: S, index: usize, entries: &[ModuleSphere], overlaps: &Overlaps) {
        let (spheres, mut contacts, mut count) = (self.spheres.columns(), [Contacts::zeroed(); MAX_CONTACTS], 0);
        for (subject, ModuleSphere { sphere, .. }) in entries.iter().enumerate() {
            let end = self.cell_starts[self.cell_at(sphere.centre_m.x + sphere.radius_m) + 1] as usize;
            // Two vectors are enough for most, and cost less than a mispredicted branch.
            let (mut first, sphere) = (subject + 1, &SphereLanes::splat(simd, sphere));
            loop {
                let near = spheres.lanes(simd, first).touches(sphere).to_bitmask();
                let touching = (near | spheres.lanes(simd, first + LANES).touches(sphere).to_bitmask() << LANES) as u32;
                contacts[count] = Contacts { subject: subject as u32, first: first as u32, touching };
                count += usize::from(touching != 0);
                if count == MAX_CONTACTS {
                    resolve_contacts(simd, &mut contacts, index, entries, overlaps);
                    count = 0;
                }
                first += 2 * LANES;
                if first >= end {
                    break;
                }
            }
        }
        resolve_contacts(simd, &mut contacts[..count], index, entries, overlaps);
    }
}

/// Adds the overlaps of the touching pairs that are not parent and child. A pair that lies in two strips is counted in
/// the one where the more northerly sphere starts.
///
/// Each round takes one pair from each [`Contacts`], so that no branch depends on how many each has.
#[inline(always)]
fn resolve_contacts<S: Simd>(
    simd: S,
    mut contacts: &mut [Contacts],
    strip: usize,
    entries: &[ModuleSphere],
    overlaps: &Overlaps,
) {
    let south_m = if strip == 0 { f32::NEG_INFINITY } else { strip as f32 * STRIP_M };
    let starts_here = |entry: &ModuleSphere| entry.sphere.centre_m.y - entry.sphere.radius_m >= south_m;
    let mut unrelated_pairs = [[0_u32; 2]; MAX_CONTACTS];
    while !contacts.is_empty() {
        let (mut unfinished, mut found) = (0, 0);
        for index in 0..contacts.len() {
            let Contacts { subject, first, touching } = contacts[index];
            contacts[unfinished] = Contacts { subject, first, touching: touching & (touching - 1) };
            unfinished += usize::from(touching & (touching - 1) != 0);
            let other = first + touching.trailing_zeros();
            unrelated_pairs[found] = [subject, other];
            let (a, b) = (&entries[subject as usize], &entries[other as usize]);
            found += usize::from((a.module != b.parent) & (b.module != a.parent) & (starts_here(a) | starts_here(b)));
        }
        for (first, pairs) in Batches::of(&unrelated_pairs[..found]).iter() {
            overlaps.add_pairs(simd, entries, pairs, found - first);
        }
        contacts = &mut contacts[..unfinished];
    }
}
