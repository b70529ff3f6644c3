//! How plants keep their distance, as disks (Gain et al. 2017), and moving sampled plants until they do so too.

use std::f32::consts::PI;

use ecotone_world::shade::CELL_M as SPOT_M;
use ecotone_world::{Plant, Random};
use glam::Vec2;

use super::floor::INSIDE_SPOT;

/// Pairs are counted by their distance over the sum of their radii, in bins of a quarter, up to where crowns are well
/// apart.
const BINS: usize = 6;
const MAX_RELATIVE_DISTANCE: f32 = 1.5;
/// The other places that each plant tries. The time that refining takes grows in proportion.
const SWEEPS: usize = 8;

/// A position, a radius and a species.
pub type Disk = (Vec2, f32, u16);

/// For pairs of two species and of one, by bin: how many there are, and how many there would be at random.
#[derive(Debug, Clone, Copy, Default)]
pub struct Spacing([[(f32, f32); BINS]; 2]);

#[inline]
fn bin(a: &Disk, b: &Disk) -> usize {
    (a.0.distance(b.0) / (a.1 + b.1) * (BINS as f32 / MAX_RELATIVE_DISTANCE)) as usize
}

impl Spacing {
    /// Of the disks in a square.
    pub fn of(disks: Vec<Disk>, side_m: f32) -> Self {
        let mut spacing = Self::default();
        for (index, a) in disks.iter().enumerate() {
            for b in &disks[..index] {
                // The exact chance that two random points of a square lie within a share of its side of each other.
                let within = |edge: usize| {
                    let share = ((a.1 + b.1) * MAX_RELATIVE_DISTANCE * edge as f32 / BINS as f32 / side_m).min(1.0);
                    share * share * (PI - share * (8.0 / 3.0 - share / 2.0))
                };
                let pair_bin = bin(a, b);
                for (edge, (found, expected)) in spacing.0[usize::from(a.2 == b.2)].iter_mut().enumerate() {
                    (*found, *expected) =
                        (*found + f32::from(edge == pair_bin), *expected + within(edge + 1) - within(edge));
                }
            }
        }
        spacing
    }

    /// The pair correlation: how much more common than at random each kind of pair is.
    pub fn correlation(&self) -> [[f32; BINS]; 2] {
        self.0.map(|bins| bins.map(|(found, expected)| (found + 1.0) / (expected + 1.0)))
    }

    /// Each plant tries other places in its own spot, and takes them by the Metropolis rule.
    pub(crate) fn refine(&self, plants: &mut [Plant], ground_m: impl Fn(Vec2) -> Option<f32>, random: &mut Random) {
        let correlation = self.correlation();
        let mut disks: Vec<Disk> =
            plants.iter().map(|plant| (plant.position_m.truncate(), plant.crown_radius_m, plant.species)).collect();
        let spot_m = |disk: &Disk| (disk.0 / SPOT_M).floor() * SPOT_M;
        let may_meet = |a: &Disk, b: &Disk| {
            (spot_m(a) - spot_m(b)).abs().max_element() < SPOT_M + MAX_RELATIVE_DISTANCE * (a.1 + b.1)
        };
        let neighbours: Vec<Vec<usize>> = (0..disks.len())
            .map(|index| {
                (0..disks.len()).filter(|&other| other != index && may_meet(&disks[index], &disks[other])).collect()
            })
            .collect();
        for index in (0..SWEEPS).flat_map(|_| 0..neighbours.len()) {
            let likelihood = |disk: &Disk| -> f32 {
                let of_pair = |other: &Disk| {
                    correlation[usize::from(disk.2 == other.2)].get(bin(disk, other)).copied().unwrap_or(1.0)
                };
                neighbours[index].iter().map(|&other| of_pair(&disks[other])).product()
            };
            let current = disks[index];
            let moved = (
                spot_m(&current) + INSIDE_SPOT * SPOT_M * Vec2::new(random.unit(), random.unit()),
                current.1,
                current.2,
            );
            if let Some(ground_m) =
                ground_m(moved.0).filter(|_| random.chance(likelihood(&moved) / likelihood(&current)))
            {
                (disks[index], plants[index].position_m) = (moved, moved.0.extend(ground_m));
            }
        }
    }
}

impl std::iter::Sum for Spacing {
    fn sum<All: Iterator<Item = Self>>(all: All) -> Self {
        all.fold(Self::default(), |mut total, spacing| {
            total
                .0
                .iter_mut()
                .flatten()
                .zip(spacing.0.iter().flatten())
                .for_each(|(sum, counts)| *sum = (sum.0 + counts.0, sum.1 + counts.1));
            total
        })
    }
}
