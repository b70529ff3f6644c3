//! Which species holds the canopy at each place (Kapp et al., Eq. 1), with the weights that meet the target shares.

use ecotone_world::habitat::Habitat;
use ecotone_world::noise::{fractal, smoothstep};
use ecotone_world::{Purpose, Random, Raster, World};
use glam::Vec2;
use rayon::prelude::*;

use crate::{MIN_CANOPY_SPECIES_M, MIN_SUITABILITY};

/// The paper takes the most vigorous species, which gives pure stands. So two chances are added to the logarithm of its
/// vigour: smooth noise, which makes groves of about this width, and Gumbel noise, which strews other species among
/// them. Their strengths are ours, chosen for the look of a mixed forest.
const GROVE_M: f32 = 60.0;
const GROVE_STRENGTH: f32 = 0.7;
const GUMBEL_SCALE: f32 = 0.22;
/// Shifts each species' noise by a part of a grove, so that their lattices do not line up.
const GROVE_OFFSET: f32 = 0.37;
/// Keeps the Gumbel noise's two logarithms finite.
const GUMBEL_EPSILON: f32 = 1e-7;
/// A site is judged for a tree of this height, which stands above the cool air of the shade.
const TREE_HEIGHT_M: f32 = 20.0;
/// A species too short for a measured height loses vigour by this power of its share of it: to a sixteenth at half.
const SHORTFALL_EXPONENT: i32 = 4;
/// From this painted share up, a species that has had its share takes no more. Below, that fades, so a brush has no
/// rim.
const FULLY_PAINTED_SHARE: f32 = 0.08;
/// What its score then loses. That is more than any weight, but finite, so it still stands where no other can live.
const PAINTED_PENALTY: f32 = 100.0;

/// The weights are fitted on about this many places of the canopy, which gives a share to within half a point.
const SAMPLES: usize = 20_000;
/// The points tried for each, which is enough for a canopy that covers 1% of the terrain.
const TRIES_PER_SAMPLE: u64 = 100;
/// Each weight moves the others' shares, so all are fitted this many times over.
const FITTING_ROUNDS: usize = 12;
/// A weight of this size outweighs any difference in score, so a target that the site forbids ends there.
const MAX_WEIGHT: f32 = 30.0;
/// The score to beat where no other species can live. It is lower than any, but finite.
const NO_RIVAL_SCORE: f32 = -1e3;
/// Lets a species win the very place that sets its weight.
const TIE_BREAK: f32 = 1e-4;

/// Chooses a species for each canopy tree.
pub struct SpeciesMap<'a> {
    world: &'a World,
    pub(crate) habitat: Habitat<'a>,
    candidates: Vec<Candidate<'a>>,
}

struct Candidate<'a> {
    species: u16,
    /// The logarithm of the paper's alpha.
    weight: f32,
    /// The share that the artist has painted for it.
    painted: Option<&'a Raster>,
}

impl<'a> SpeciesMap<'a> {
    /// `weights` are those that [`Self::fit`] has returned, or none for the site alone to decide.
    pub fn new(world: &'a World, weights: &[f32]) -> Self {
        let candidate = |(index, species): (u16, &ecotone_world::Species)| {
            let weight = weights.get(usize::from(index)).copied().unwrap_or(0.0);
            let painted = world.shares.get(&species.id).map(|share| &**share);
            // A shrub joins the canopy only where the artist asks for it.
            let is_asked = world.settings.populate.target_share.contains_key(&species.id);
            let weight = if species.height_m >= MIN_CANOPY_SPECIES_M || is_asked { weight } else { f32::NEG_INFINITY };
            (weight.is_finite() || painted.is_some()).then_some(Candidate { species: index, weight, painted })
        };
        Self {
            world,
            habitat: Habitat::of_bare_ground(world),
            candidates: (0..).zip(world.species.iter()).filter_map(candidate).collect(),
        }
    }

    /// The weight of each species that brings it to its target share of a canopy, as far as the site allows.
    ///
    /// `canopy` gives the cover at a point from 0 to 1, and the height if that is known.
    pub fn fit(world: &World, canopy: impl Fn(Vec2) -> (f32, Option<f32>) + Sync) -> Vec<f32> {
        let _span = tracing::debug_span!("species map").entered();
        let (map, mut weights) = (SpeciesMap::new(world, &[]), vec![0.0; world.species.len()]);
        let target = |candidate: &Candidate| {
            world.settings.populate.target_share.get(&world.species[usize::from(candidate.species)].id).copied()
        };
        if map.candidates.iter().all(|candidate| target(candidate).is_none()) {
            return weights;
        }
        let covered = |index: u64| {
            let mut random = Random::new(0, index, 0, Purpose::Species);
            let point_m = Vec2::new(random.unit(), random.unit()) * world.terrain.size_m();
            let (cover, height_m) = canopy(point_m);
            (random.chance(cover) && !world.is_blocked(point_m)).then_some((point_m, height_m))
        };
        let places: Vec<_> = (0..TRIES_PER_SAMPLE * SAMPLES as u64).filter_map(covered).take(SAMPLES).collect();
        let scores = places.into_par_iter().filter_map(|(point_m, height_m)| {
            Some(map.scores(point_m, height_m)?.map(|(score, _)| score).collect::<Vec<_>>())
        });
        let scores: Vec<Vec<f32>> = scores.filter(|scores| scores.iter().any(|score| score.is_finite())).collect();

        if scores.is_empty() {
            return weights;
        }
        // A species' share only rises with its own weight, so each in turn is set to the quantile that gives its
        // target.
        let mut fitted: Vec<f32> = map.candidates.iter().map(|candidate| candidate.weight).collect();
        for (index, share) in (0..FITTING_ROUNDS)
            .flat_map(|_| map.candidates.iter().map(target).enumerate())
            .filter_map(|(index, share)| Some((index, share?)))
        {
            let best_other = |scores: &[f32]| {
                (0..fitted.len())
                    .filter(|&other| other != index)
                    .map(|other| scores[other] + fitted[other])
                    .fold(NO_RIVAL_SCORE, f32::max)
            };
            let mut needed: Vec<f32> = scores.iter().map(|scores| best_other(scores) - scores[index]).collect();
            let rank = (share * needed.len() as f32) as usize;
            fitted[index] = match rank {
                0 => f32::NEG_INFINITY,
                _ => {
                    needed.select_nth_unstable_by(rank - 1, f32::total_cmp).1.clamp(-MAX_WEIGHT, MAX_WEIGHT) + TIE_BREAK
                }
            };
        }
        map.candidates
            .iter()
            .zip(fitted)
            .for_each(|(candidate, weight)| weights[usize::from(candidate.species)] = weight);
        weights
    }

    /// Each candidate's score and suitability. A score is the logarithm of its vigour with noise added, or minus
    /// infinity if it cannot live there.
    fn scores(&self, point_m: Vec2, height_m: Option<f32>) -> Option<impl Iterator<Item = (f32, f32)>> {
        let place = self.habitat.place(point_m.extend(self.world.terrain.ground_m(point_m)?), TREE_HEIGHT_M);
        let (seed, mut random) = (self.world.settings.seed, self.random(point_m, 0));
        Some(self.candidates.iter().map(move |&Candidate { species, .. }| {
            let (fit, draw) = (self.habitat.fit_to(species, &place), random.unit());
            if fit.suitability() < MIN_SUITABILITY {
                return (f32::NEG_INFINITY, 0.0);
            }
            let height_reached = height_m
                .map_or(1.0, |height_m| (self.world.species[usize::from(species)].height_m / height_m).min(1.0));
            let grove =
                fractal(seed ^ u64::from(species) << 20, point_m / GROVE_M + GROVE_OFFSET * f32::from(species), 1);
            (
                (fit.limiting_factor() * height_reached.powi(SHORTFALL_EXPONENT)).ln() + GROVE_STRENGTH * grove
                    - GUMBEL_SCALE * (-(draw + GUMBEL_EPSILON).ln()).max(GUMBEL_EPSILON).ln(),
                fit.suitability(),
            )
        }))
    }

    fn random(&self, point_m: Vec2, step: u32) -> Random {
        Random::new(self.world.settings.seed, (point_m.x as u64) << 32 | point_m.y as u64, step, Purpose::Species)
    }

    /// The species and its suitability there, unless none can live there.
    pub fn at(&self, point_m: Vec2, height_m: Option<f32>) -> Option<(u16, f32)> {
        let mut random = self.random(point_m, 1);
        let (mut draw, mut best) = (random.unit(), None);
        for (candidate, (score, suitability)) in
            self.candidates.iter().zip(self.scores(point_m, height_m)?).filter(|(_, (score, _))| score.is_finite())
        {
            let share = candidate.painted.map_or(0.0, |share| share.nearest(point_m));
            if (0.0..share).contains(&draw) {
                return Some((candidate.species, suitability));
            }
            draw -= share;
            // It has had its painted share, and takes more only where no other can live.
            let score = score + candidate.weight
                - PAINTED_PENALTY * f32::from(random.chance(smoothstep(0.0, FULLY_PAINTED_SHARE, share)));
            best = best
                .filter(|&(best_score, _)| best_score >= score)
                .or(score.is_finite().then_some((score, (candidate.species, suitability))));
        }
        best.map(|(_, chosen)| chosen)
    }

    /// Whether any tree can live at a place.
    pub(crate) fn has_trees(&self, place: &ecotone_world::habitat::SiteConditions) -> bool {
        self.candidates.iter().any(|candidate| {
            candidate.weight.is_finite()
                && self.habitat.fit_to(candidate.species, place).suitability() >= MIN_SUITABILITY
        })
    }
}
