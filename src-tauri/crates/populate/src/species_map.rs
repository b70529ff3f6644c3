//! Which species holds the canopy at each place (Eq. 1), with the weights that meet the target shares.

use ecotone_world::habitat::Habitat;
use ecotone_world::noise::{fractal, smoothstep};
use ecotone_world::{Purpose, Random, Raster, World};
use glam::Vec2;
use rayon::prelude::*;

use crate::{MIN_CANOPY_SPECIES_M, MIN_SUITABILITY};

/// Species stand in groves of about this width, with others strewn among them.
const GROVE_M: f32 = 60.0;
const GROVE_STRENGTH: f32 = 0.7;
const MINGLING: f32 = 0.22;
/// The weights are fitted on about this many places of the canopy.
const SAMPLES: usize = 20_000;

pub struct SpeciesMap<'a> {
    world: &'a World,
    pub(crate) habitat: Habitat<'a>,
    candidates: Vec<Candidate<'a>>,
}

struct Candidate<'a> {
    species: u16,
    /// The logarithm of alpha.
    weight: f32,
    painted: Option<&'a Raster>,
}

impl<'a> SpeciesMap<'a> {
    /// `weights` are those that [`Self::fit`] has returned, or none for the site alone to decide.
    pub fn new(world: &'a World, weights: &[f32]) -> Self {
        let candidate = |(species, own): (u16, &ecotone_world::Species)| {
            let (weight, painted) = (
                weights.get(usize::from(species)).copied().unwrap_or(0.0),
                world.shares.get(&own.id).map(|share| &**share),
            );
            // A shrub joins the canopy only where the artist asks for it.
            let is_asked = world.settings.populate.target_share.contains_key(&own.id);
            let weight = if own.height_m >= MIN_CANOPY_SPECIES_M || is_asked { weight } else { f32::NEG_INFINITY };
            (weight.is_finite() || painted.is_some()).then_some(Candidate { species, weight, painted })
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
        let places: Vec<_> = (0..100 * SAMPLES as u64).filter_map(covered).take(SAMPLES).collect();
        let merits = places.into_par_iter().filter_map(|(point_m, height_m)| {
            Some(map.merits(point_m, height_m)?.map(|(merit, _)| merit).collect::<Vec<_>>())
        });
        let merits: Vec<Vec<f32>> = merits.filter(|own| own.iter().any(|merit| merit.is_finite())).collect();

        if merits.is_empty() {
            return weights;
        }
        // A species' share only rises with its own weight, so each in turn is set to the quantile that gives its target.
        let mut own: Vec<f32> = map.candidates.iter().map(|candidate| candidate.weight).collect();
        for (index, share) in (0..12)
            .flat_map(|_| map.candidates.iter().map(target).enumerate())
            .filter_map(|(index, share)| Some((index, share?)))
        {
            let best_other = |merits: &[f32]| {
                (0..own.len())
                    .filter(|&other| other != index)
                    .map(|other| merits[other] + own[other])
                    .fold(-1e3, f32::max)
            };
            let mut needed: Vec<f32> = merits.iter().map(|merits| best_other(merits) - merits[index]).collect();
            let rank = (share * needed.len() as f32) as usize;
            own[index] = match rank {
                0 => f32::NEG_INFINITY,
                _ => needed.select_nth_unstable_by(rank - 1, f32::total_cmp).1.clamp(-30.0, 30.0) + 1e-4,
            };
        }
        map.candidates.iter().zip(own).for_each(|(candidate, weight)| weights[usize::from(candidate.species)] = weight);
        weights
    }

    /// For each candidate, the logarithm of its vigour with its luck, or minus infinity if it cannot live there, and
    /// what it earns.
    fn merits(&self, point_m: Vec2, height_m: Option<f32>) -> Option<impl Iterator<Item = (f32, f32)>> {
        let place = self.habitat.place(point_m.extend(self.world.terrain.ground_m(point_m)?), 20.0);
        let (seed, mut random) = (self.world.settings.seed, self.random(point_m, 0));
        Some(self.candidates.iter().map(move |&Candidate { species, .. }| {
            let (fit, luck) = (self.habitat.fit_to(species, &place), random.unit());
            if fit.suitability() < MIN_SUITABILITY {
                return (f32::NEG_INFINITY, 0.0);
            }
            let reach = height_m
                .map_or(1.0, |height_m| (self.world.species[usize::from(species)].height_m / height_m).min(1.0));
            let grove = fractal(seed ^ u64::from(species) << 20, point_m / GROVE_M + 0.37 * f32::from(species), 1);
            (
                (fit.limiting_factor() * reach.powi(4)).ln() + GROVE_STRENGTH * grove
                    - MINGLING * (-(luck + 1e-7).ln()).max(1e-7).ln(),
                fit.suitability(),
            )
        }))
    }

    fn random(&self, point_m: Vec2, step: u32) -> Random {
        Random::new(self.world.settings.seed, (point_m.x as u64) << 32 | point_m.y as u64, step, Purpose::Species)
    }

    /// The species and what it earns there, unless none can live there.
    pub fn at(&self, point_m: Vec2, height_m: Option<f32>) -> Option<(u16, f32)> {
        let mut random = self.random(point_m, 1);
        let (mut lot, mut best) = (random.unit(), None);
        for (candidate, (merit, earnings)) in
            self.candidates.iter().zip(self.merits(point_m, height_m)?).filter(|(_, (merit, _))| merit.is_finite())
        {
            let share = candidate.painted.map_or(0.0, |share| share.nearest(point_m));
            if (0.0..share).contains(&lot) {
                return Some((candidate.species, earnings));
            }
            lot -= share;
            // It has had its painted share, and takes more only where no other can live.
            let merit = merit + candidate.weight - 100.0 * f32::from(random.chance(smoothstep(0.0, 0.08, share)));
            best = best
                .filter(|&(most, _)| most >= merit)
                .or(merit.is_finite().then_some((merit, (candidate.species, earnings))));
        }
        best.map(|(_, chosen)| chosen)
    }

    /// Whether any tree can live at a place.
    pub(crate) fn has_trees(&self, place: &ecotone_world::habitat::Place) -> bool {
        self.candidates.iter().any(|own| {
            own.weight.is_finite() && self.habitat.fit_to(own.species, place).suitability() >= MIN_SUITABILITY
        })
    }
}
