//! The plants about the eye as a haze of leaves, on a grid that follows the ground.

use ecotone_meshing::geometry::{LeafOptics, leaf_masses};
use ecotone_world::{Plant, World};
use glam::{UVec3, Vec2, Vec3, Vec4};
use rayon::prelude::*;

/// Leaves at all angles show half their area to any direction. Crowded on twigs, they also hide each other, and this
/// is the share that is left: the clumping index of a broadleaf wood.
const PROJECTION: f32 = 0.5;
const CLUMPING: f32 = 0.75;
/// What passes through a leaf over what it reflects, by colour. As in `lighting.wgsl`.
const TRANSMISSION_TINT: Vec3 = Vec3::new(1.1, 1.15, 0.45);
const BARK_ALBEDO: Vec3 = Vec3::new(0.14, 0.115, 0.09);
/// A crown that lies outside the grid reaches into it by this much at most.
const OVERHANG_M: f32 = 12.0;

/// Where a grid's cells lie. Its layers count up from the ground.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Placement {
    pub origin_m: Vec2,
    pub cell_m: Vec3,
    pub cells: UVec3,
}

impl Placement {
    pub fn size_m(&self) -> Vec3 {
        self.cell_m * self.cells.as_vec3()
    }

    pub fn columns(&self) -> usize {
        (self.cells.x * self.cells.y) as usize
    }

    pub fn count(&self) -> usize {
        self.cells.element_product() as usize
    }

    /// Of a cell's middle: east, north, and the height above the ground.
    pub fn centre_m(&self, cell: usize) -> Vec3 {
        let (row, columns) = (self.cells.x as usize, self.columns());
        let place = Vec3::new((cell % row) as f32, (cell % columns / row) as f32, (cell / columns) as f32);
        self.origin_m.extend(0.0) + (place + 0.5) * self.cell_m
    }

    /// The cell that holds such a point.
    #[inline]
    pub fn cell_at(&self, point_m: Vec3) -> Option<usize> {
        let place = (point_m - self.origin_m.extend(0.0)) / self.cell_m;
        let is_inside = place.cmpge(Vec3::ZERO).all() && place.cmplt(self.cells.as_vec3()).all();
        is_inside.then(|| self.index(place.as_uvec3()))
    }

    #[inline]
    fn index(&self, place: UVec3) -> usize {
        ((place.z * self.cells.y + place.y) * self.cells.x + place.x) as usize
    }

    /// The eight cells about such a point, each with its weight. Past the grid they are the nearest.
    #[inline]
    pub fn around(&self, point_m: Vec3) -> [(usize, f32); 8] {
        let last = self.cells - 1;
        let place = ((point_m - self.origin_m.extend(0.0)) / self.cell_m - 0.5).clamp(Vec3::ZERO, last.as_vec3());
        let (first, part) = (place.as_uvec3(), place.fract());
        std::array::from_fn(|corner| {
            let step = UVec3::new(corner as u32 & 1, corner as u32 >> 1 & 1, corner as u32 >> 2);
            (self.index((first + step).min(last)), (1.0 - (step.as_vec3() - part).abs()).element_product())
        })
    }
}

pub struct LeafGrid {
    pub placement: Placement,
    /// The ground's elevation in each column.
    pub ground_m: Vec<f32>,
    /// By cell: the share of the light that it stops which it scatters, by colour, and then its extinction per metre.
    pub cells: Vec<Vec4>,
}

impl LeafGrid {
    /// `optics` is by species. Without `uses_branches`, crowns are taken from their outlines, which is quicker.
    pub fn new(world: &World, optics: &[LeafOptics], placement: Placement, uses_branches: bool) -> Self {
        let _span = tracing::debug_span!("gather leaves").entered();
        let (min_m, cell_m) = (placement.origin_m, placement.cell_m);
        let max_m = min_m + placement.size_m().truncate();
        let ground_m: Vec<f32> = (0..placement.columns())
            .map(|column| world.terrain.surface_m(placement.centre_m(column).truncate()))
            .collect();
        // What is lower than half a cell shades nothing that the grid could show.
        let counts = |plant: &&Plant| {
            let foot_m = plant.position_m.truncate();
            plant.height_m > 0.5 * cell_m.z
                && !plant.is_fallen()
                && foot_m.distance(foot_m.clamp(min_m, max_m)) < plant.crown_radius_m.min(OVERHANG_M) + cell_m.x
        };
        let reach_m = ecotone_world::PATCH_M + OVERHANG_M;
        let is_near = |origin_m: Vec2| origin_m.cmpgt(min_m - reach_m).all() && origin_m.cmplt(max_m + reach_m).all();
        let patches: Vec<_> = world.plants.patches.iter().filter(|(key, _)| is_near(key.origin_m())).collect();
        // Each is a place, and a stopping area with the part of it that scatters.
        let obstacles = patches.par_iter().map(|(_, patch)| {
            let mut found: Vec<(Vec3, Vec4)> = Vec::new();
            for plant in patch.plants.iter().filter(counts) {
                let (species, leaves) =
                    (&world.species[usize::from(plant.species)], optics[usize::from(plant.species)]);
                let scattered = (leaves.albedo * (1.0 + leaves.translucency * TRANSMISSION_TINT)).min(Vec3::ONE);
                let per_m2 = scattered.extend(1.0) * PROJECTION * CLUMPING * leaves.cover;
                let modules = if uses_branches { patch.modules_of(plant) } else { &[] };
                leaf_masses(species, plant, modules, cell_m.x.max(cell_m.z), |mass| {
                    let height_m = mass.centre_m.z - world.terrain.surface_m(mass.centre_m.truncate());
                    found.push((mass.centre_m.with_z(height_m), per_m2 * mass.area_m2));
                });
                // The trunk, as a cone.
                for height_m in (0..(plant.height_m / cell_m.z) as u32).map(|layer| (layer as f32 + 0.5) * cell_m.z) {
                    let area_m2 = plant.trunk_diameter_m * (1.0 - height_m / plant.height_m) * cell_m.z;
                    found.push((plant.position_m.with_z(height_m), BARK_ALBEDO.extend(1.0) * area_m2));
                }
            }
            found
        });
        let mut cells = vec![Vec4::ZERO; placement.count()];
        for (point_m, area_m2) in obstacles.collect::<Vec<_>>().into_iter().flatten() {
            if point_m.truncate().cmpge(min_m).all() && point_m.truncate().cmple(max_m).all() {
                placement.around(point_m).into_iter().for_each(|(cell, weight)| cells[cell] += weight * area_m2);
            }
        }
        for cell in cells.iter_mut().filter(|cell| cell.w > 0.0) {
            *cell = (cell.truncate() / cell.w).extend(cell.w / cell_m.element_product());
        }
        Self { placement, ground_m, cells }
    }

    /// The optical depth along a ray from a point in the world, until it leaves the grid or has gone `length_m`.
    pub fn optical_depth(&self, from_m: Vec3, direction: Vec3, length_m: f32) -> f32 {
        /// Nothing that the eye could see passes this.
        const OPAQUE: f32 = 9.0;
        let step_m = (direction / self.placement.cell_m).length().recip();
        let mut depth = 0.0;
        for step in 0..(length_m / step_m) as u32 {
            let at_m = from_m + direction * step_m * (step as f32 + 0.5);
            let Some(column) = self.placement.cell_at(at_m.with_z(0.0)) else { break };
            let height_m = at_m.z - self.ground_m[column];
            // The ground within a column may lie this much lower than its middle.
            if height_m < -self.placement.cell_m.x {
                return OPAQUE;
            }
            let layer = (height_m / self.placement.cell_m.z) as usize;
            match self.cells.get(layer * self.placement.columns() + column) {
                Some(cell) => depth += cell.w * step_m,
                None if direction.z > 0.0 => break,
                None => {}
            }
            if depth > OPAQUE {
                break;
            }
        }
        depth
    }
}
