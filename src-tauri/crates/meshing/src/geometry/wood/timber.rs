//! One plant's wood: which bark it has where, and what the weather and death have done to it.

use std::f32::consts::TAU;

use ecotone_world::noise::smoothstep;
use ecotone_world::{LeafShape, Purpose, Random, Species, Terrain};
use glam::{FloatExt, Vec2, Vec3};

use super::records::Ring;
use crate::colour::linear;
use crate::geometry::tree::Tree;
use crate::morphology::Trunk;
use crate::morphology::trunk::BarkKind;
use crate::textures::bark::RIBS;

/// Young bark turns into old over these multiples of the species' `young_diameter_m`.
const AGEING_DIAMETERS: [f32; 2] = [0.5, 1.15];
/// The thinnest twigs are dark on any tree, and have all their bark's colour from this radius.
const DARK_TWIG: Vec3 = Vec3::new(0.07, 0.055, 0.04);
const PALE_RADIUS_M: f32 = 0.03;
/// Dead wood that the sun has bleached.
const BARE_ALBEDO: Vec3 = Vec3::new(0.28, 0.26, 0.235);
/// A cactus is paler than its skin by the share that its spines cover, which grows with their length.
pub const SPINE_ALBEDO: Vec3 = Vec3::new(0.42, 0.36, 0.26);
const SPINE_COVER_PER_M: f32 = 5.0;
/// The most by which a broadleaf's limbs are drawn thicker, and what a rosette's stem gains of its foot's swelling.
const LIMB_HEFT: f32 = 0.45;
const MANTLE_PER_SWELLING: f32 = 0.35;
/// How far trees differ: in brightness, and from grey-green to red-brown.
const TONE_SPREAD: f32 = 0.27;
const WARMTH_SPREAD: Vec3 = Vec3::new(0.08, 0.0, -0.1);
/// Splashed soil and damp darken a trunk to this at the ground, and fade by a factor e over this height.
const SPLASH_TINT: Vec3 = Vec3::new(0.58, 0.56, 0.48);
const SPLASH_M: f32 = 0.5;
/// Moss climbs this high in a dry and in a wet climate, before it thins by a factor e.
const MOSS_HEIGHTS_M: [f32; 2] = [0.3, 1.6];
/// The bark's texture widens with this power of the diameter, so that old bark has deeper, coarser furrows.
const COARSENING: f32 = 0.35;
const USUAL_RADIUS_M: f32 = 0.25;
/// A trunk of that radius loses its bark in this many years, and takes this many to rot. Thinner ones are quicker.
const PEELING_YEARS: f32 = 8.0;
const ROTTING_YEARS: f32 = 22.0;
const ROTTEN_TINT: Vec3 = Vec3::new(0.34, 0.25, 0.17);

/// One of the surfaces that a species' wood shows.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct BarkStage {
    pub kind: BarkKind,
    /// The mean.
    pub albedo: Vec3,
}

/// Young bark, grown bark, the bark at the foot, and dead wood that has none.
pub fn bark_stages(species: &Species, trunk: &Trunk) -> [BarkStage; 4] {
    let bark = &species.appearance.bark;
    let spiny = if trunk.ribs > 0 { (SPINE_COVER_PER_M * trunk.spine_m).min(0.5) } else { 0.0 };
    let albedo = |colour| (trunk.albedo_share * linear(colour)).lerp(SPINE_ALBEDO, spiny);
    [
        (trunk.young_bark, albedo(bark.young_colour)),
        (trunk.bark, albedo(bark.colour)),
        (trunk.foot_bark, linear(trunk.foot_colour)),
        (BarkKind::Weathered, BARE_ALBEDO),
    ]
    .map(|(kind, albedo)| BarkStage { kind, albedo })
}

/// The state of the wood's surface at a point.
#[derive(Debug, Clone, Copy)]
pub struct Coat {
    /// A factor on the albedo.
    pub tint: Vec3,
    /// From 0 to 2, among the first three of [`bark_stages`].
    pub stage: f32,
    /// The shares that are under moss, under lichen, and without bark.
    pub moss: f32,
    pub lichen: f32,
    pub bare: f32,
    pub sway: f32,
}

/// How the bark's texture lies on a stem.
#[derive(Debug, Clone, Copy)]
pub struct Mapping {
    /// How often it goes round.
    pub repeats: u16,
    /// A whole number of 1/32 m, as a segment holds it.
    pub length_m: f32,
    /// Its v at the root, which differs from tree to tree.
    pub shift: f32,
}

impl Mapping {
    pub fn v(&self, along_m: f32) -> f32 {
        self.shift + along_m / self.length_m
    }
}

pub struct Timber<'a> {
    pub tree: &'a Tree<'a>,
    pub trunk: &'a Trunk,
    /// The trunk's, at its base.
    pub radius_m: f32,
    /// From 0 for sound wood to 1 for a log that has all but crumbled.
    pub rot: f32,
    terrain: Option<&'a Terrain>,
    dampness: f32,
    /// How far moss and lichen have taken to this tree, and the side that they favour.
    mossiness: f32,
    shady_side: Vec3,
    tint: Vec3,
    twig_tint: Vec3,
    young_albedo: Vec3,
    bare: f32,
    /// The share of a cactus's skin that has turned to cork above its foot.
    scarring: f32,
    shift: f32,
}

impl<'a> Timber<'a> {
    pub fn new(
        tree: &'a Tree<'a>,
        trunk: &'a Trunk,
        terrain: Option<&'a Terrain>,
        dampness: f32,
        latitude_deg: f32,
    ) -> Self {
        let mut random = Random::new(0, tree.plant.id, 3, Purpose::Drawing);
        let radius_m = (tree.modules[0].diameter_m / 2.0).max(1e-4);
        let years = f32::from(tree.plant.dead_years) * (USUAL_RADIUS_M / radius_m).sqrt();
        let rot = if tree.plant.is_fallen() { (years / ROTTING_YEARS).min(1.0) } else { 0.0 };
        let spread = if trunk.ribs > 0 { 0.7 * TONE_SPREAD } else { TONE_SPREAD };
        let tone = (1.0 + spread * random.signed()) * (1.0 + WARMTH_SPREAD * random.signed());
        let young_albedo =
            (trunk.albedo_share * linear(tree.species.appearance.bark.young_colour)).max(Vec3::splat(1e-3));
        let poleward = Vec2::Y * latitude_deg.signum();
        Self {
            tree,
            trunk,
            radius_m,
            rot,
            terrain,
            dampness,
            mossiness: trunk.epiphyte_share * random.between(0.45, 1.45),
            shady_side: Vec2::from_angle(0.8 * random.signed()).rotate(poleward).extend(0.0),
            tint: tone * Vec3::ONE.lerp(ROTTEN_TINT, rot.sqrt() * dampness.sqrt().min(1.0)),
            twig_tint: DARK_TWIG / young_albedo,
            young_albedo,
            bare: (years / PEELING_YEARS * random.between(0.5, 1.5)).min(1.0),
            scarring: 0.3 * random.unit() * (tree.plant.height_m / tree.species.height_m).min(1.0),
            shift: 8.0 * random.between(1.0, 2.0),
        }
    }

    /// A stream of numbers for one part of this plant, which is the same every year.
    pub fn random(&self, part: u32) -> Random {
        Random::new(self.tree.plant.id, u64::MAX, part, Purpose::Drawing)
    }

    /// The height of the ground under a point. Both are relative to the plant's foot.
    pub fn ground_m(&self, local_m: Vec3) -> f32 {
        let foot_m = self.tree.plant.position_m;
        self.terrain.map_or(0.0, |terrain| terrain.surface_m((foot_m + local_m).truncate()) - foot_m.z)
    }

    /// A grown ring as it is drawn. The pipe model counts only sapwood, and so leaves a broadleaf's limbs too slight,
    /// and knows nothing of the leaf bases and roots that clothe a palm or a tree fern.
    pub fn clothed(&self, ring: Ring) -> Ring {
        let (shape, share) = (self.tree.species.appearance.foliage.shape, (ring.radius_m / self.radius_m).min(1.0));
        let gain = match shape {
            LeafShape::NeedleSpray | LeafShape::NeedleTuft => 0.0,
            _ if shape.is_rosette() => MANTLE_PER_SWELLING * self.trunk.swelling_share,
            _ if self.is_cactus() => 0.0,
            _ => LIMB_HEFT * smoothstep(0.02, 0.14, share) * (1.0 - share) * (self.radius_m / USUAL_RADIUS_M).min(1.0),
        };
        Ring { radius_m: ring.radius_m * (1.0 + gain), ..ring }
    }

    pub fn is_cactus(&self) -> bool {
        self.trunk.ribs > 0
    }

    /// For a stem that starts at a radius.
    pub fn mapping(&self, radius_m: f32) -> Mapping {
        let width_m = self.trunk.bark_width_m * (radius_m / USUAL_RADIUS_M).max(0.1).powf(COARSENING);
        let repeats = if self.is_cactus() { self.trunk.ribs as f32 / RIBS as f32 } else { TAU * radius_m / width_m };
        let length_m = ((2.0 * width_m * 32.0).round() / 32.0).clamp(0.125, 7.5);
        Mapping { repeats: (repeats + 0.5).clamp(1.0, 63.0) as u16, length_m, shift: self.shift }
    }

    /// The mean all round a ring.
    pub fn coat(&self, ring: &Ring) -> Coat {
        let (plant, diameter_m) = (self.tree.plant, 2.0 * ring.radius_m);
        let youth = diameter_m / self.tree.species.appearance.bark.young_diameter_m;
        let mut coat = Coat {
            tint: self.tint * self.twig_tint.lerp(Vec3::ONE, (0.2 + ring.radius_m / PALE_RADIUS_M).min(1.0)),
            stage: smoothstep(AGEING_DIAMETERS[0], AGEING_DIAMETERS[1], youth),
            moss: 0.0,
            lichen: 0.0,
            bare: self.bare,
            sway: if plant.is_alive() { self.tree.sway(ring.centre_m) } else { 0.0 },
        };
        // Twigs are many, and too young for moss.
        if ring.radius_m < PALE_RADIUS_M / 2.0 {
            return coat;
        }
        let height_m = if plant.is_fallen() { SPLASH_M } else { ring.centre_m.z.max(0.0) };
        let age = smoothstep(0.01, 0.16, ring.radius_m);
        let foot_m = self.trunk.foot_bark_diameters
            * diameter_m
            * if self.is_cactus() { 0.4 + 4.0 * self.scarring } else { age };
        if foot_m > 0.0 {
            let foot = (1.0 - ring.centre_m.length() / (2.0 * foot_m)).max(0.0).powi(2);
            coat.stage =
                if self.is_cactus() { (1.0 + self.scarring + 1.3 * foot).min(2.0) } else { coat.stage * (1.0 + foot) };
        }
        if self.is_cactus() && !plant.is_alive() {
            coat.stage = 2.0;
        }
        coat.tint *= Vec3::ONE.lerp(SPLASH_TINT, (-height_m / SPLASH_M).exp());
        let climb = (-height_m / MOSS_HEIGHTS_M[0].lerp(MOSS_HEIGHTS_M[1], self.dampness)).exp();
        let damp = self.dampness.sqrt();
        coat.moss = if plant.is_fallen() {
            damp * (0.1 + 0.6 * self.rot)
        } else {
            self.mossiness * age * damp * (1.1 * climb + 0.04 + 0.22 * self.dampness)
        };
        coat.lichen = (0.45 * self.mossiness * age * damp * (1.0 - climb)).min(0.45);
        coat
    }

    /// Moss gathers on the shady side and on what faces up, where water lingers, and lichen on the other.
    pub fn facing(&self, coat: Coat, normal: Vec3) -> Coat {
        let shade = normal.dot(self.shady_side);
        Coat {
            moss: coat.moss * (1.0 + 0.65 * shade + 0.9 * normal.z).max(0.0),
            lichen: coat.lichen * (1.0 - 0.5 * shade),
            ..coat
        }
    }

    /// For a part that is no wood, such as a nut. It has the texture of young bark.
    pub fn painted(&self, albedo: Vec3, at_m: Vec3) -> Coat {
        let sway = self.tree.sway(at_m);
        Coat { tint: albedo / self.young_albedo, stage: 0.0, moss: 0.0, lichen: 0.0, bare: 0.0, sway }
    }
}
