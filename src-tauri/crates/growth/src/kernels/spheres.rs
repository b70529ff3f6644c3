//! The spheres that bound modules' foliage, and the volumes that they share.

use bytemuck::{Pod, Zeroable};
use ecotone_world::Module;
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16};
use glam::Vec3;

use super::lanes::{self, LANES};
use super::module_words::{PLACEMENT, ROTATION, SIZE};
use crate::constants::{MIN_DISTANCE_M, SPHERE_VOLUME};

/// The room after the last sphere, which lets two vectors be read from anywhere.
const PADDING: usize = 2 * LANES;

/// A module's bounding volume, with x and y from the light grid's corner.
#[repr(C)]
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
pub struct Sphere {
    pub centre_m: Vec3,
    pub radius_m: f32,
}

impl Sphere {
    /// How far along its stem a module's foliage is centred: past the middle, since its side shoots slant forward.
    pub const CENTRE_SHARE: f32 = 0.6;
    /// The radius over the stem's length. The sphere then ends just short of the tip, and takes in the dense middle of
    /// the side shoots.
    pub const RADIUS_SHARE: f32 = 0.36;
    /// Gives a module that has just opened a volume to divide by.
    const MIN_RADIUS_M: f32 = 0.05;

    /// The centres and radii of some modules, as [`Module::along_m`] has their stems.
    #[inline(always)]
    pub fn of_batch<S: Simd>(
        simd: S,
        batch: &[Module; LANES],
        foot_m: [f32x16<S>; 3],
        tropism: f32x16<S>,
    ) -> [f32x16<S>; 4] {
        let ([base_m @ .., length_m], [x, y, z, w]) =
            (lanes::load_group(simd, batch, PLACEMENT), lanes::load_group(simd, batch, ROTATION));
        let grown = lanes::load_group(simd, batch, SIZE)[0].min(1.0);
        let along = grown * Self::CENTRE_SHARE;
        // The stem's direction from the quaternion, as in `Module::axis`.
        let rise = (1.0 - (x * x + y * y) * 2.0) * along + tropism * along * along;
        [
            foot_m[0] + (base_m[0] + (x * z + w * y) * 2.0 * along * length_m),
            foot_m[1] + (base_m[1] + (y * z - w * x) * 2.0 * along * length_m),
            foot_m[2] + (base_m[2] + rise * length_m),
            (length_m * grown * Self::RADIUS_SHARE).max(Self::MIN_RADIUS_M),
        ]
    }
}

/// Spheres as one array each for x, y, z and the radius.
#[derive(Default)]
pub struct SphereList {
    columns: [Vec<f32>; 4],
    count: usize,
}

/// The arrays of a [`SphereList`], at a length that the compiler knows to be the same, so that one check of the bounds
/// does for all.
#[derive(Clone, Copy)]
pub struct Columns<'a>([&'a [f32]; 4]);

/// Sixteen spheres, one in each lane.
#[derive(Clone, Copy)]
pub struct SphereLanes<S: Simd> {
    x_m: f32x16<S>,
    pub y_m: f32x16<S>,
    z_m: f32x16<S>,
    pub radius_m: f32x16<S>,
}

impl SphereList {
    /// The spheres of some items. The padding after them is NaN, which touches nothing.
    #[inline(always)]
    pub fn of<S: Simd, T: Copy>(simd: S, items: &[T], sphere: impl Fn(&T) -> Sphere) -> Self {
        let mut columns = [(); 4].map(|()| Vec::with_capacity(items.len() + PADDING));
        for (_, batch) in lanes::Batches::of(items).iter() {
            let words = lanes::transpose(simd, |lane| bytemuck::cast(sphere(&batch[lane])));
            columns.iter_mut().zip(words).for_each(|(column, values)| column.extend(*values));
        }
        for column in &mut columns {
            column.truncate(items.len());
            column.extend([f32::NAN; PADDING]);
        }
        Self { columns, count: items.len() }
    }

    pub fn clear(&mut self) {
        self.count = 0;
    }

    #[inline(always)]
    fn make_room(&mut self) {
        if self.columns[0].len() < self.count + PADDING {
            self.columns.iter_mut().for_each(|column| column.resize(2 * (self.count + PADDING), 0.0));
        }
    }

    #[inline(always)]
    pub fn push(&mut self, sphere: Sphere) {
        self.make_room();
        for (column, value) in self.columns.iter_mut().zip(bytemuck::cast::<_, [f32; 4]>(sphere)) {
            column[self.count] = value;
        }
        self.count += 1;
    }

    #[inline(always)]
    pub fn append<S: Simd>(&mut self, lanes: SphereLanes<S>, chosen: mask32x16<S>) {
        self.make_room();
        let count = self.count;
        for (column, values) in self.columns.iter_mut().zip([lanes.x_m, lanes.y_m, lanes.z_m, lanes.radius_m]) {
            values.compress(chosen).store_slice(&mut column[count..count + LANES]);
        }
        self.count = count + chosen.to_bitmask().count_ones() as usize;
    }

    #[inline(always)]
    pub fn columns(&self) -> Columns<'_> {
        let [x_m, y_m, z_m, radius_m] = &self.columns;
        Columns([x_m, &y_m[..x_m.len()], &z_m[..x_m.len()], &radius_m[..x_m.len()]])
    }

    /// The volume that each of some spheres shares with those of the list, over its volume (Eq. 1).
    #[inline(always)]
    pub fn overlaps<S: Simd, const N: usize>(&self, simd: S, spheres: [Sphere; N]) -> [f32; N] {
        let (lane, zero) = (f32x16::from_fn(simd, |lane| lane as f32), f32x16::splat(simd, 0.0));
        let mut totals = [zero; N];
        for first in (0..self.count).step_by(LANES) {
            let (lanes, is_in_list) = (self.columns().lanes(simd, first), lane.simd_lt((self.count - first) as f32));
            for (total, sphere) in totals.iter_mut().zip(&spheres) {
                *total += is_in_list.select(lanes.lens_volume(&SphereLanes::splat(simd, sphere)), zero);
            }
        }
        let mut shares = [0.0; N];
        for ((share, total), sphere) in shares.iter_mut().zip(totals).zip(spheres) {
            *share = total.reduce_sum() / (SPHERE_VOLUME * sphere.radius_m.powi(3));
        }
        shares
    }
}

impl Columns<'_> {
    #[inline(always)]
    pub fn lanes<S: Simd>(self, simd: S, first: usize) -> SphereLanes<S> {
        let [x_m, y_m, z_m, radius_m] = self.0;
        SphereLanes {
            x_m: f32x16::from_slice(simd, &x_m[first..first + LANES]),
            y_m: f32x16::from_slice(simd, &y_m[first..first + LANES]),
            z_m: f32x16::from_slice(simd, &z_m[first..first + LANES]),
            radius_m: f32x16::from_slice(simd, &radius_m[first..first + LANES]),
        }
    }
}

impl<S: Simd> SphereLanes<S> {
    #[inline(always)]
    pub fn load(simd: S, sphere: impl Fn(usize) -> Sphere) -> Self {
        let [x_m, y_m, z_m, radius_m] = lanes::transpose(simd, |lane| bytemuck::cast(sphere(lane)));
        Self { x_m, y_m, z_m, radius_m }
    }

    #[inline(always)]
    pub fn splat(simd: S, &Sphere { centre_m, radius_m }: &Sphere) -> Self {
        let [x_m, y_m, z_m] =
            [f32x16::splat(simd, centre_m.x), f32x16::splat(simd, centre_m.y), f32x16::splat(simd, centre_m.z)];
        Self { x_m, y_m, z_m, radius_m: f32x16::splat(simd, radius_m) }
    }

    #[inline(always)]
    pub fn distance_squared(&self, other: &Self) -> f32x16<S> {
        let (x_m, y_m, z_m) = (self.x_m - other.x_m, self.y_m - other.y_m, self.z_m - other.z_m);
        x_m * x_m + y_m * y_m + z_m * z_m
    }

    #[inline(always)]
    pub fn touches(&self, other: &Self) -> mask32x16<S> {
        let reach_m = self.radius_m + other.radius_m;
        self.distance_squared(other).simd_lt(reach_m * reach_m)
    }

    /// The volume of the lens that the spheres of each lane share, in units of pi / 12. A whole sphere is 16 r^3.
    ///
    /// It is written in how far the smaller sphere sticks out of the larger. Clamping that makes the one formula hold
    /// for spheres apart and for one inside the other, with no cancellation between large terms.
    #[inline(always)]
    pub fn lens_volume(&self, other: &Self) -> f32x16<S> {
        let (smaller_diameter_m, radius_difference_m) =
            (self.radius_m.min(other.radius_m) * 2.0, (self.radius_m - other.radius_m).abs());
        let protrusion_m =
            (self.distance_squared(other).sqrt() - radius_difference_m).max(MIN_DISTANCE_M).min(smaller_diameter_m);
        let depth_m = smaller_diameter_m - protrusion_m;
        depth_m
            * depth_m
            * (smaller_diameter_m * 2.0
                + protrusion_m * (protrusion_m + radius_difference_m * 4.0) / (protrusion_m + radius_difference_m))
    }
}
