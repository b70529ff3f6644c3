//! Canopy trees that fit a picture of the canopy's heights (Kapp et al., Algorithm 1).
//!
//! A value that is not said to be the paper's is ours, tuned on the lidar scans that `docs/populate.md` names.

pub(crate) mod crowns;

use std::f32::consts::TAU;

use ecotone_canopy::MIN_HEIGHT_M;
use ecotone_gpu::GpuError;
use ecotone_world::{Plant, Purpose, Random, Raster};
use glam::{UVec2, Vec2};

pub use self::crowns::CrownRasteriser;
use self::crowns::{Crown, MAX_CROWNS, TopView};
#[allow(deprecated)]
pub use crate::deprecated::Surveyor;

/// The paper's program runs 5 to 50 rounds. Few will do here, since wide gaps are seeded as well.
const ROUNDS: u32 = 6;
/// A tree is suppressed, and removed, if less of its crown is seen (the paper's share), or fewer square metres.
const MIN_SEEN_SHARE: f32 = 0.3;
const MIN_SEEN_M2: u32 = 4;
/// A peak is good evidence of a tree, so one under a peak needs less.
const MIN_SEEN_SHARE_AT_PEAK: f32 = 0.1;
/// The paper's: the share of the way to the centroid of what is seen of it that a tree moves in a round.
const CENTROID_PULL: f32 = 0.25;
/// The paper's: the new trees tried about each tree in a round.
const CANDIDATES: usize = 5;
/// They are tried at between these multiples of its radius, so that crowns touch or nearly do.
const CANDIDATE_RADII: [f32; 2] = [0.9, 1.6];
/// An emergent tree may stand in another's crown, if the canopy is this much higher there than that crown.
const EMERGENCE_M: f32 = 12.0;
/// Wide gaps are looked for on a lattice of this spacing, which is about a crown's width.
const GAP_LATTICE_M: u32 = 6;
/// A point is in a gap if there is no crown this far to each side of it.
const GAP_RADIUS_M: f32 = 3.0;
/// Each point is moved by up to this, so that no rows show. With the radius, it stays within the spacing.
const GAP_JITTER_M: f32 = 2.9;

/// The usual tree's crown radius is a line over its height.
const USUAL_RADIUS_M: f32 = 1.3;
const USUAL_RADIUS_PER_HEIGHT: f32 = 0.11;
/// A species' crown is between these multiples of the usual one.
const SPECIES_RADIUS_RANGE: [f32; 2] = [0.55, 2.0];
/// The most that the picture may widen a crown by, under a peak and elsewhere.
const MAX_WIDENING_AT_PEAK: f32 = 1.35;
const MAX_WIDENING: f32 = 1.15;
/// A crown keeps this share of its widest radius, however narrow the picture is there.
const MIN_RADIUS_SHARE: f32 = 0.55;
/// A crown ends where the canopy falls under this share of the tree's height.
const CROWN_EDGE_HEIGHT_SHARE: f32 = 0.4;
/// Where it does so at once, the crown reaches the corner of its own pixel.
const MIN_REACH_M: f32 = 0.7;
/// Before peaks are looked for, each pixel takes this share of each neighbour, so that one crown gives one peak.
const PEAK_SMOOTHING: f32 = 0.15;
/// Keeps the vertex of a flat peak finite.
const MIN_CURVATURE_M: f32 = 1e-3;

/// Makes the row of a tree at a point and for a height, if one can stand there.
pub type Grower<'a> = &'a dyn Fn(Vec2, f32) -> Option<Plant>;

struct Tree {
    row: Plant,
    crown: Crown,
    /// It stands under a peak of the canopy, and stays there.
    is_at_peak: bool,
}

/// How closely the trees keep to the picture.
#[derive(Clone, Copy)]
pub struct Fidelity {
    /// How far a peak may lie from where the picture has it, and a crown reach past the last pixel that shows it.
    jitter_m: f32,
    overhang_m: f32,
    /// From 0 for crowns as wide as the usual tree's, to 1 for their own species'.
    species_weight: f32,
}

impl Fidelity {
    /// A scan shows real crowns, so trees keep close to it.
    pub const MEASURED: Self = Self { jitter_m: 0.0, overhang_m: 0.9, species_weight: 0.1 };
    /// A learned canopy has cells of 4 m, so peaks are moved off its lattice, and the species give the crowns.
    pub const LEARNED: Self = Self { jitter_m: 1.4, overhang_m: 0.4, species_weight: 0.8 };
}

/// The fitting of trees to one picture.
pub struct Placement<'a> {
    /// The canopy's heights in cells of 1 m, with 0 off the footprint.
    pub canopy_m: &'a Raster,
    pub grow: Grower<'a>,
    pub seed: u64,
    pub fidelity: Fidelity,
}

impl Placement<'_> {
    fn size(&self) -> UVec2 {
        UVec2::new(self.canopy_m.grid.columns as u32, self.canopy_m.grid.rows as u32)
    }

    fn height_m(&self, at: Vec2) -> f32 {
        self.canopy_m.nearest(self.canopy_m.grid.origin_m + at)
    }

    /// Keyed by the place, so that a tile's halo comes out as its neighbour does.
    fn random(&self, at: Vec2, round: u32) -> Random {
        let point_m = self.canopy_m.grid.origin_m + at;
        Random::new(self.seed, (point_m.x as u64) << 32 | point_m.y as u64, round, Purpose::Planting)
    }

    /// The trees, which have yet to be set on the ground.
    pub fn run(&self, rasteriser: &CrownRasteriser) -> Result<Vec<Plant>, GpuError> {
        let _span = tracing::debug_span!("tree placement").entered();
        let on_peak = |(at, height_m): (Vec2, f32)| {
            self.tree(at + self.fidelity.jitter_m * self.random(at, 0).in_cube().truncate(), height_m, true)
        };
        let mut trees: Vec<Tree> = self.peaks().into_iter().filter_map(on_peak).take(MAX_CROWNS).collect();
        for round in 1..=ROUNDS {
            let crowns: Vec<Crown> = trees.iter().map(|tree| tree.crown).collect();
            let TopView { mut pixels, tallies } =
                rasteriser.view_from_above(&crowns, self.size(), &self.canopy_m.values)?;
            let mut tallies = tallies.into_iter();
            trees.retain_mut(|tree| {
                let tally = tallies.next().unwrap_or_default();
                if !tree.is_at_peak && tally.seen > 0 && round < ROUNDS {
                    let to = tree.crown.centre.lerp(tally.sum.as_vec2() / tally.seen as f32 + 0.5, CENTROID_PULL);
                    tree.crown.centre = if self.height_m(to) > 0.0 { to } else { tree.crown.centre };
                }
                let (min_share, min_m2) =
                    if tree.is_at_peak { (MIN_SEEN_SHARE_AT_PEAK, 1) } else { (MIN_SEEN_SHARE, MIN_SEEN_M2) };
                tally.seen >= min_m2 && tally.seen as f32 >= min_share * tally.all as f32
            });
            if round < ROUNDS {
                self.seed_around(&mut trees, &mut pixels, round);
                self.seed_wide_gaps(&mut trees, &mut pixels, round);
            }
        }
        let origin_m = self.canopy_m.grid.origin_m;
        Ok(trees
            .into_iter()
            .map(|tree| Plant { position_m: (origin_m + tree.crown.centre).extend(0.0), ..tree.row })
            .collect())
    }

    /// Tries new trees in a ring about each tree.
    fn seed_around(&self, trees: &mut Vec<Tree>, pixels: &mut [u32], round: u32) {
        let (size, step) = (self.size(), Vec2::from_angle(TAU / CANDIDATES as f32));
        for index in 0..trees.len() {
            let Crown { centre, radius, .. } = trees[index].crown;
            let mut random = self.random(centre, round);
            let first = Vec2::from_angle(TAU * random.unit());
            for direction in
                std::iter::successors(Some(first), |direction| Some(step.rotate(*direction))).take(CANDIDATES)
            {
                let at = centre + direction * (radius + 0.5) * random.between(CANDIDATE_RADII[0], CANDIDATE_RADII[1]);
                if at.min_element() < 0.0 || at.cmpge(size.as_vec2()).any() || trees.len() == MAX_CROWNS {
                    continue;
                }
                let pixel = at.y as usize * size.x as usize + at.x as usize;
                let (height_m, top_crown) = (self.canopy_m.values[pixel], pixels[pixel]);
                let is_free =
                    height_m > 0.0 && (top_crown == 0 || height_m > crowns::height_m(top_crown) + EMERGENCE_M);
                if let Some(tree) = is_free.then(|| self.tree(at, height_m, false)).flatten() {
                    tree.crown.stamp(trees.len(), size, pixels);
                    trees.push(tree);
                }
            }
        }
    }

    /// A smooth canopy has wide stretches with no peak, which the trees would take many rounds to spread over.
    fn seed_wide_gaps(&self, trees: &mut Vec<Tree>, pixels: &mut [u32], round: u32) {
        let (size, origin) = (self.size(), self.canopy_m.grid.origin_m.as_ivec2());
        let first = (-origin).rem_euclid(glam::IVec2::splat(GAP_LATTICE_M as i32)).as_uvec2() + GAP_LATTICE_M / 2;
        for row in (first.y..size.y.saturating_sub(GAP_LATTICE_M)).step_by(GAP_LATTICE_M as usize) {
            for corner in (first.x..size.x.saturating_sub(GAP_LATTICE_M))
                .step_by(GAP_LATTICE_M as usize)
                .map(|column| UVec2::new(column, row).as_vec2())
            {
                let at = corner + GAP_JITTER_M * self.random(corner, round).in_cube().truncate().abs();
                let is_free = |direction: Vec2| {
                    let pixel = (at + GAP_RADIUS_M * direction).as_uvec2().dot(UVec2::new(1, size.x)) as usize;
                    pixels[pixel] == 0 && self.canopy_m.values[pixel] > 0.0
                };
                let is_open = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].into_iter().all(is_free)
                    && trees.len() < MAX_CROWNS;
                if let Some(tree) = is_open.then(|| self.tree(at, self.height_m(at), false)).flatten() {
                    tree.crown.stamp(trees.len(), size, pixels);
                    trees.push(tree);
                }
            }
        }
    }

    /// Its crown is a compromise between its species' own and what the picture shows there.
    fn tree(&self, at: Vec2, height_m: f32, is_at_peak: bool) -> Option<Tree> {
        const DIRECTIONS: [Vec2; 8] = {
            const HALF: f32 = std::f32::consts::FRAC_1_SQRT_2;
            [
                Vec2::X,
                Vec2::Y,
                Vec2::NEG_X,
                Vec2::NEG_Y,
                Vec2::new(HALF, HALF),
                Vec2::new(-HALF, HALF),
                Vec2::new(HALF, -HALF),
                Vec2::new(-HALF, -HALF),
            ]
        };
        let row = (self.grow)(self.canopy_m.grid.origin_m + at, height_m)?;
        let usual_m = USUAL_RADIUS_M + USUAL_RADIUS_PER_HEIGHT * height_m;
        let widest_m = usual_m
            * (row.crown_radius_m / usual_m)
                .powf(self.fidelity.species_weight)
                .clamp(SPECIES_RADIUS_RANGE[0], SPECIES_RADIUS_RANGE[1])
            * if is_at_peak { MAX_WIDENING_AT_PEAK } else { MAX_WIDENING };
        let reach_m = |direction: &Vec2| {
            let is_crown = |step: &f32| self.height_m(at + *direction * *step) > CROWN_EDGE_HEIGHT_SHARE * height_m;
            (1..widest_m as u8 + 1)
                .map(f32::from)
                .take_while(is_crown)
                .last()
                .map_or(MIN_REACH_M, |step| step + self.fidelity.overhang_m)
                .min(widest_m)
        };
        let radius =
            (DIRECTIONS.iter().map(reach_m).sum::<f32>() / DIRECTIONS.len() as f32).max(MIN_RADIUS_SHARE * widest_m);
        Some(Tree { row: row.widened_to(radius), crown: Crown { centre: at, radius, height_m }, is_at_peak })
    }

    /// The local maxima of the smoothed canopy, with its own height there.
    fn peaks(&self) -> Vec<(Vec2, f32)> {
        let (columns, heights_m) = (self.canopy_m.grid.columns, &self.canopy_m.values);
        let smooth = |values: Vec<f32>, stride: usize| {
            let mut mixed = values.clone();
            let beside = values.iter().zip(values.get(2 * stride..).unwrap_or_default());
            mixed
                .iter_mut()
                .skip(stride)
                .zip(beside)
                .for_each(|(here_m, (behind, ahead))| *here_m += PEAK_SMOOTHING * (behind + ahead - 2.0 * *here_m));
            mixed
        };
        let smooth_m = smooth(smooth(heights_m.clone(), 1), columns);
        let around = |pixel: usize| {
            [1, columns - 1, columns, columns + 1].into_iter().flat_map(move |step| [pixel - step, pixel + step])
        };
        let is_peak = |&pixel: &usize| {
            let is_inner = (1..columns - 1).contains(&(pixel % columns));
            smooth_m[pixel] > MIN_HEIGHT_M
                && around(pixel).all(|other| (smooth_m[other], other) < (smooth_m[pixel], pixel))
                && is_inner
        };
        // The vertex of a parabola through three cells.
        let offset = |pixel: usize, step: usize| {
            let (behind, ahead) = (smooth_m[pixel - step], smooth_m[pixel + step]);
            0.5 * (ahead - behind) / (2.0 * smooth_m[pixel] - behind - ahead).max(MIN_CURVATURE_M)
        };
        let peak = |pixel: usize| {
            (
                Vec2::new(
                    (pixel % columns) as f32 + offset(pixel, 1),
                    (pixel / columns) as f32 + offset(pixel, columns),
                ) + 0.5,
                around(pixel).map(|other| heights_m[other]).fold(heights_m[pixel], f32::max),
            )
        };
        (columns + 1..heights_m.len().saturating_sub(columns + 1)).filter(is_peak).map(peak).collect()
    }
}
