//! One blade, be it a leaf, a leaflet, a lobe or a needle: its outline, its veins and its relief.

use std::f32::consts::{PI, TAU};

use glam::{FloatExt, Vec2};

use crate::morphology::Leaf;

/// Side veins leave the midrib at about 55 degrees, and lobes and teeth lean forward with them.
const VEIN_SLANT: f32 = 0.7;
/// Half widths at their base, in blade lengths.
const MIDRIB_HALF_WIDTH: f32 = 0.011;
const VEIN_HALF_WIDTH: f32 = 0.005;
/// The steepest slope of the pleats between side veins, and of the blade's arch from midrib to margin.
const PLEAT_SLOPE: f32 = 0.28;
const ARCH_SLOPE: f32 = 0.3;

/// Lengths are in the species' leaf lengths.
#[derive(Debug, Clone, Copy)]
pub struct Blade {
    pub base: Vec2,
    /// From the base to the tip.
    pub reach: Vec2,
    pub half_width: f32,
    pub role: Role,
    /// A factor on the albedo.
    pub tone: f32,
    /// How it is tilted out of the picture's plane.
    pub slope: Vec2,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It has the species' outline and veins.
    Lamina,
    /// The same, and it merges with its neighbours into one palmate leaf.
    Lobe,
    /// A plain strap.
    Needle,
    Stalk,
}

/// A point of a blade.
pub struct Tissue {
    /// How far inside the outline it lies, or outside if negative.
    pub inset: f32,
    /// How far from the midrib.
    pub off_midrib: f32,
    /// From 0 between veins to 1 on one.
    pub vein: f32,
    pub slope: Vec2,
}

impl Blade {
    /// The corners of a box about it.
    pub fn bounds(&self, leaf: &Leaf) -> [Vec2; 2] {
        let across = self.reach.perp().normalize_or_zero() * self.half_width;
        let behind = if self.role == Role::Lamina { leaf.heart_share } else { 0.0 };
        let hull = [(-behind, 0.75), (leaf.widest_share * 0.5, 1.0), (0.4 + 0.6 * leaf.widest_share, 1.0), (1.0, 0.5)];
        let points = hull
            .into_iter()
            .flat_map(|(along, width)| [-width, width].map(|side| self.base + self.reach * along + across * side));
        points.fold([Vec2::MAX, Vec2::MIN], |[low, high], point| [low.min(point), high.max(point)])
    }

    /// `None` well outside it.
    #[inline]
    pub fn tissue(&self, leaf: &Leaf, point: Vec2, texel: f32) -> Option<Tissue> {
        let (length, offset) = (self.reach.length(), point - self.base);
        let axis = self.reach / length;
        let (along, across) = (offset.dot(axis) / length, offset.dot(axis.perp()));
        let off_midrib = across.abs();
        if off_midrib > self.half_width + texel || along > 1.0 {
            return None;
        }
        let out = (off_midrib / self.half_width).min(1.0);
        let arch = self.slope + axis.perp() * across.signum() * ARCH_SLOPE * out;
        if matches!(self.role, Role::Needle | Role::Stalk) {
            let taper =
                if self.role == Role::Needle { (5.0 * (1.0 - along)).min(1.0).sqrt() } else { 1.0 - 0.3 * along };
            let vein = f32::from(self.role == Role::Stalk);
            let inset = self.half_width * taper - off_midrib;
            return (along >= 0.0).then_some(Tissue { inset, off_midrib, vein, slope: arch });
        }
        // The two sides of a heart-shaped base reach back past the stalk.
        let along = along + leaf.heart_share * (2.2 * out).min(1.0).sqrt() * (1.0 - along);
        if along <= 0.0 {
            return None;
        }
        // Where the vein through this point leaves the midrib. The two sides' veins alternate.
        let root = along - VEIN_SLANT * off_midrib / length;
        let phase = root * (leaf.vein_pairs + 0.5) + 0.2 * across.signum();
        let off_vein = (phase.rem_euclid(1.0) - 0.5).abs();
        let lobe = (PI * off_vein).cos().max(0.0).powf(0.7).lerp(1.0 - 2.0 * off_vein, leaf.point_share);
        let half_width = self.half_width * profile(leaf, along) * (1.0 - leaf.lobe_depth_share * (1.0 - lobe));
        let notch = (1.0 - (root * leaf.tooth_count).rem_euclid(1.0)) * leaf.tooth_depth_share * length;
        let line = |distance: f32, half_width: f32| {
            ((half_width - distance) / texel + 0.5).clamp(0.0, (2.0 * half_width / texel).min(1.0))
        };
        let midrib = line(off_midrib, MIDRIB_HALF_WIDTH * (length * 2.0 * self.half_width).sqrt() * (1.1 - along));
        let side_vein = line(off_vein * length / (leaf.vein_pairs + 0.5), VEIN_HALF_WIDTH * length * (1.1 - 0.7 * out));
        Some(Tissue {
            inset: half_width - notch.min(0.5 * half_width) - off_midrib,
            off_midrib,
            vein: midrib.max(0.8 * side_vein),
            slope: arch + axis * PLEAT_SLOPE * (TAU * phase).sin() * (4.0 * out).min(1.0),
        })
    }
}

/// The width of the plain outline, over its greatest, from the base at 0 to the tip at 1.
fn profile(leaf: &Leaf, along: f32) -> f32 {
    let widest = leaf.widest_share;
    if along < widest {
        // A blade that is widest far out narrows to a wedge at its base.
        (1.0 - (1.0 - along / widest).powi(2)).powf(0.3 + widest)
    } else {
        let out = ((along - widest) / (1.0 - widest)).min(1.0);
        let drawn_out = (1.0 - out * out) * (1.0 - 0.6 * out * out);
        (1.0 - out * out).sqrt().lerp(drawn_out, leaf.point_share)
    }
}
