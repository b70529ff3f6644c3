//! The patches in and about the detail region, laid out for the kernels.

use std::sync::Arc;

use ecotone_world::{Patch, PatchKey, PlantTable, Raster, World};
use rayon::prelude::*;
use tracing::debug_span;

use crate::context::YearContext;
use crate::kernels::foliage::PatchFoliage;
use crate::kernels::light;
use crate::kernels::light_grid::LightGrid;
use crate::kernels::overlap::{Overlaps, SphereIndex};

/// The most patches in one parallel task. Few, since one may hold a forest and the next a meadow.
const PATCHES_PER_TASK: usize = 4;

/// Every patch under the light grid, row by row, in the same order in each list.
pub struct RegionPatches {
    pub keys: Vec<PatchKey>,
    pub patches: Vec<Arc<Patch>>,
    pub foliage: Vec<PatchFoliage>,
}

impl RegionPatches {
    pub fn new(context: &YearContext, light_grid: &LightGrid, plants: &PlantTable) -> Self {
        let _span = debug_span!("foliage").entered();
        let grid = light_grid.grid();
        let keys: Vec<PatchKey> = PatchKey::covering(grid.origin_m, grid.origin_m + grid.size_m()).collect();
        let patches: Vec<Arc<Patch>> =
            keys.iter().map(|key| plants.patches.get(key).cloned().unwrap_or_default()).collect();
        // Modules are numbered on through all the patches.
        let first_modules: Vec<usize> =
            patches.iter().scan(0, |next, patch| Some(std::mem::replace(next, *next + patch.modules.len()))).collect();
        let foliage = (&patches, &keys, first_modules)
            .into_par_iter()
            .with_max_len(PATCHES_PER_TASK)
            .map(|(patch, &key, first_module)| PatchFoliage::new(context, light_grid, key, patch, first_module))
            .collect();
        Self { keys, patches, foliage }
    }

    pub fn module_count(&self) -> usize {
        self.foliage.last().map_or(0, |patch| patch.modules.end)
    }

    /// Runs the overlap kernel, which sorts the spheres into an index on its way.
    pub fn overlaps(&self, light_grid: &LightGrid) -> (Overlaps, SphereIndex) {
        let _span = debug_span!("overlap").entered();
        let overlaps = Overlaps::new(self.module_count());
        let spheres = SphereIndex::new(light_grid.grid().size_m().x, &self.foliage, Some(&overlaps));
        (overlaps, spheres)
    }

    /// The index alone, for when the GPU has summed the overlaps.
    pub fn sphere_index(&self, light_grid: &LightGrid) -> SphereIndex {
        let _span = debug_span!("sphere index").entered();
        SphereIndex::new(light_grid.grid().size_m().x, &self.foliage, None)
    }
}

/// The share of the sky's light that reaches the ground of the detail region, under the plants as they stand.
pub fn ground_light(world: &World) -> Raster {
    let light_grid = LightGrid::new(world);
    let region = RegionPatches::new(&YearContext::new(world), &light_grid, &world.plants);
    light::sweep(light_grid.grid(), &region.foliage).ground
}

/// The volume that the leafy modules of the detail region share (Eq. 1), over all their volume.
pub fn mean_overlap(world: &World) -> f32 {
    let light_grid = LightGrid::new(world);
    let region = RegionPatches::new(&YearContext::new(world), &light_grid, &world.plants);
    let overlaps = region.overlaps(&light_grid).0.of(0..region.module_count());
    let spheres = region.foliage.iter().flat_map(PatchFoliage::spheres);
    let (shared, all) = overlaps.into_iter().zip(spheres).fold((0.0, 0.0), |(shared, all), (overlap, sphere)| {
        let volume = f64::from(sphere.radius_m).powi(3);
        (shared + f64::from(overlap) * volume, all + volume)
    });
    // Each lens was counted from both of its spheres.
    (shared / 2.0 / all) as f32
}
