//! A plant's wood, limb by limb: twigs as ribbons, and stout limbs joined into strands.

use super::deadwood::Decay;
use super::records::{PackedSegment, Ribbon};
use super::strand::Strand;
use super::timber::Timber;
use super::{cactus, tube};
use crate::geometry::Batch;
use crate::geometry::skeleton::{Limb, for_each_limb};
use crate::geometry::tree::openness;

/// Thinner limbs are only ribbons. The limit rises with height, since the eye is mostly near the ground.
const STOUT_RADIUS_M: f32 = 0.018;
const STOUT_RADIUS_PER_HEIGHT: f32 = 0.0025;
/// A twig is cut in two past the first bend, and in three past the second: about 11 and 30 degrees.
const BENDS: [f32; 2] = [0.02, 0.14];
/// Wood that is thinner than this share of its length hardly shows a bend.
const MIN_BENT_SLENDERNESS: f32 = 0.004;
/// A twig's end narrows to this, or it would look sawn off.
const TIP_TAPER: f32 = 0.3;

/// What became of a limb.
#[derive(Clone, Copy)]
enum Fate {
    Lost,
    Twig,
    /// The strand's index, and the radius at the limb's end.
    Stout(usize, f32),
}

/// Unless it `is_near`, the plant has only ribbons.
pub fn add(timber: &Timber, min_radius_m: f32, is_near: bool, batch: &mut Batch) {
    let decay = Decay::of(timber);
    let (mut fates, mut strands) = (Vec::new(), Vec::<Strand>::new());
    for_each_limb(timber.tree, |limb| {
        let bearer = limb.previous.map(|previous| fates[previous]);
        let (radius_m, height_m) = (limb.start.radius_m, limb.start.centre_m.z.max(0.0));
        let is_stout = radius_m > STOUT_RADIUS_M + STOUT_RADIUS_PER_HEIGHT * height_m
            || timber.tree.species.physiology.stem_diameter_m > 0.0;
        if matches!(bearer, Some(Fate::Lost)) || radius_m < min_radius_m || decay.has_taken(limb) {
            return fates.push(Fate::Lost);
        }
        let [start, end] = [limb.start, limb.end].map(|ring| decay.settled(timber, timber.clothed(ring)));
        let limb = &Limb { start, end, ..limb.clone() };
        fates.push(match bearer {
            Some(Fate::Stout(strand, _)) if limb.continues && is_stout => {
                strands[strand].push(limb);
                Fate::Stout(strand, limb.end.radius_m)
            }
            _ if is_stout => {
                let bearer_radius_m = if let Some(Fate::Stout(_, radius_m)) = bearer { radius_m } else { 0.0 };
                strands.push(Strand::new(limb, bearer_radius_m));
                Fate::Stout(strands.len() - 1, limb.end.radius_m)
            }
            _ => {
                if let Some(Fate::Stout(strand, _)) = bearer {
                    strands[strand].goes_on |= limb.continues;
                }
                add_twig(timber, limb, batch);
                Fate::Twig
            }
        });
    });
    for (index, strand) in strands.iter().enumerate() {
        if timber.is_cactus() {
            cactus::add(timber, strand, index, is_near, batch);
        } else {
            tube::add(timber, strand, is_near, batch);
        }
    }
}

fn add_twig(timber: &Timber, limb: &Limb, batch: &mut Batch) {
    let length_m = limb.start.centre_m.distance(limb.end.centre_m);
    let bend = 2.0 - limb.start.direction.dot(limb.end.direction) - limb.start.direction.dot(limb.heading());
    let shows_bend = limb.start.radius_m > MIN_BENT_SLENDERNESS * length_m;
    let pieces = 1 + usize::from(bend > BENDS[0]) + usize::from(bend > BENDS[1] && shows_bend);
    let mapping = timber.mapping(limb.start.radius_m);
    let mut start = (0.0, limb.start, timber.coat(&limb.start));
    if limb.previous.is_none() && !timber.tree.plant.is_fallen() {
        // It must meet a slope, and the ground's own relief.
        start.1.centre_m -= 0.1 * limb.start.direction;
    }
    for piece in 1..=pieces {
        let share = limb.grown * piece as f32 / pieces as f32;
        let mut ring = limb.ring(share);
        ring.radius_m *= if limb.is_tip && piece == pieces { TIP_TAPER } else { 1.0 };
        let end = (share, ring, timber.coat(&ring));
        let ribbon = Ribbon {
            coats: [start.2, end.2],
            mapping,
            along_m: limb.along_m + start.0 * length_m,
            openness: openness(limb.module.light),
            earlier_length: (limb.earlier - start.0) / (end.0 - start.0),
            pixel_radii: if limb.is_leafy { Ribbon::AMONG_LEAVES } else { Ribbon::BARE },
        };
        batch.ribbons.push(PackedSegment::new(timber, [start.1, end.1], ribbon));
        start = end;
    }
}
