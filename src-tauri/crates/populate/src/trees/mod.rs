//! Canopy trees that fit a picture of the canopy's heights (Algorithm 1).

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

const ROUNDS: u32 = 6;
/// A tree is starved if less of its crown is seen, or fewer square metres. One under a peak needs less.
const MIN_SEEN: f32 = 0.3;
const MIN_SEEN_M2: u32 = 4;
const MIN_SEEN_OF_PEAK: f32 = 0.1;
/// The share of the way to the middle of what is seen of it that a tree moves in a round.
const PULL: f32 = 0.25;
const CANDIDATES: usize = 5;
/// A tree may stand in another's crown, if the canopy is this much higher there than that crown.
const EMERGENCE_M: f32 = 12.0;

/// Makes the row of a tree at a point and for a height, if one can stand there.
pub type Grower<'a> = &'a dyn Fn(Vec2, f32) -> Option<Plant>;

struct Tree {
    row: Plant,
    crown: Crown,
    /// It stands under a peak of the canopy, and stays there.
    is_fixed: bool,
}

/// How closely the trees keep to the picture.
#[derive(Clone, Copy)]
pub struct Fidelity {
    /// How far a peak may lie from where the picture has it, and a crown reach past the last pixel that shows it.
    looseness_m: f32,
    overhang_m: f32,
    /// From 0 for crowns as wide as the usual tree's, to 1 for their own species'.
    individuality: f32,
}

impl Fidelity {
    pub const MEASURED: Self = Self { looseness_m: 0.0, overhang_m: 0.9, individuality: 0.1 };
    pub const LEARNED: Self = Self { looseness_m: 1.4, overhang_m: 0.4, individuality: 0.8 };
}

/// The canopy's heights in cells of 1 m, with 0 off the footprint.
pub struct Placement<'a> {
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

    pub fn run(&self, surveyor: &CrownRasteriser) -> Result<Vec<Plant>, GpuError> {
        let on_peak = |(at, height_m): (Vec2, f32)| {
            self.tree(at + self.fidelity.looseness_m * self.random(at, 0).in_cube().truncate(), height_m, true)
        };
        let mut trees: Vec<Tree> = self.peaks().into_iter().filter_map(on_peak).take(MAX_CROWNS).collect();
        for round in 1..=ROUNDS {
            let crowns: Vec<Crown> = trees.iter().map(|tree| tree.crown).collect();
            let TopView { mut pixels, tallies } =
                surveyor.view_from_above(&crowns, self.size(), &self.canopy_m.values)?;
            let mut tallies = tallies.into_iter();
            trees.retain_mut(|tree| {
                let tally = tallies.next().unwrap_or_default();
                if !tree.is_fixed && tally.seen > 0 && round < ROUNDS {
                    let to = tree.crown.centre.lerp(tally.sum.as_vec2() / tally.seen as f32 + 0.5, PULL);
                    tree.crown.centre = if self.height_m(to) > 0.0 { to } else { tree.crown.centre };
                }
                let (least_share, least_m2) =
                    if tree.is_fixed { (MIN_SEEN_OF_PEAK, 1) } else { (MIN_SEEN, MIN_SEEN_M2) };
                tally.seen >= least_m2 && tally.seen as f32 >= least_share * tally.all as f32
            });
            if round < ROUNDS {
                self.seed_around(&mut trees, &mut pixels, round);
                self.seed_expanses(&mut trees, &mut pixels, round);
            }
        }
        let origin_m = self.canopy_m.grid.origin_m;
        Ok(trees
            .into_iter()
            .map(|tree| Plant { position_m: (origin_m + tree.crown.centre).extend(0.0), ..tree.row })
            .collect())
    }

    fn seed_around(&self, trees: &mut Vec<Tree>, pixels: &mut [u32], round: u32) {
        let (size, step) = (self.size(), Vec2::from_angle(TAU / CANDIDATES as f32));
        for index in 0..trees.len() {
            let Crown { centre, radius, .. } = trees[index].crown;
            let mut random = self.random(centre, round);
            let first = Vec2::from_angle(TAU * random.unit());
            for way in std::iter::successors(Some(first), |way| Some(step.rotate(*way))).take(CANDIDATES) {
                let at = centre + way * (radius + 0.5) * random.between(0.9, 1.6);
                if at.min_element() < 0.0 || at.cmpge(size.as_vec2()).any() || trees.len() == MAX_CROWNS {
                    continue;
                }
                let pixel = at.y as usize * size.x as usize + at.x as usize;
                let (height_m, held) = (self.canopy_m.values[pixel], pixels[pixel]);
                let is_free = height_m > 0.0 && (held == 0 || height_m > crowns::height_m(held) + EMERGENCE_M);
                if let Some(tree) = is_free.then(|| self.tree(at, height_m, false)).flatten() {
                    tree.crown.stamp(trees.len(), size, pixels);
                    trees.push(tree);
                }
            }
        }
    }

    /// A smooth canopy has wide stretches with no peak, which the trees would take many rounds to spread over.
    fn seed_expanses(&self, trees: &mut Vec<Tree>, pixels: &mut [u32], round: u32) {
        const STRIDE: u32 = 6;
        let (size, origin) = (self.size(), self.canopy_m.grid.origin_m.as_ivec2());
        let first = (-origin).rem_euclid(glam::IVec2::splat(STRIDE as i32)).as_uvec2() + STRIDE / 2;
        for row in (first.y..size.y.saturating_sub(STRIDE)).step_by(STRIDE as usize) {
            for corner in (first.x..size.x.saturating_sub(STRIDE))
                .step_by(STRIDE as usize)
                .map(|column| UVec2::new(column, row).as_vec2())
            {
                let at = corner + 2.9 * self.random(corner, round).in_cube().truncate().abs();
                let is_free = |way: Vec2| {
                    let pixel = (at + 3.0 * way).as_uvec2().dot(UVec2::new(1, size.x)) as usize;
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
    fn tree(&self, at: Vec2, height_m: f32, is_fixed: bool) -> Option<Tree> {
        const WAYS: [Vec2; 8] = {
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
        let usual_m = 1.3 + 0.11 * height_m;
        let widest_m = usual_m
            * (row.crown_radius_m / usual_m).powf(self.fidelity.individuality).clamp(0.55, 2.0)
            * if is_fixed { 1.35 } else { 1.15 };
        let reach_m = |way: &Vec2| {
            let is_crown = |step: &f32| self.height_m(at + *way * *step) > 0.4 * height_m;
            (1..widest_m as u8 + 1)
                .map(f32::from)
                .take_while(is_crown)
                .last()
                .map_or(0.7, |step| step + self.fidelity.overhang_m)
                .min(widest_m)
        };
        let radius = (WAYS.iter().map(reach_m).sum::<f32>() / WAYS.len() as f32).max(0.55 * widest_m);
        Some(Tree { row: row.widened_to(radius), crown: Crown { centre: at, radius, height_m }, is_fixed })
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
                .for_each(|(own, (behind, ahead))| *own += 0.15 * (behind + ahead - 2.0 * *own));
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
            0.5 * (ahead - behind) / (2.0 * smooth_m[pixel] - behind - ahead).max(1e-3)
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
