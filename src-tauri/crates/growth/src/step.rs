//! One year of the module model, from the light to the seedlings.

use std::sync::Arc;

use ecotone_gpu::{Gpu, GpuError};
use ecotone_world::{FieldName, Module, Patch, PlantTable, Raster, Terrain, World};
use rayon::prelude::*;
use tracing::debug_span;

use crate::context::YearContext;
use crate::kernels::foliage::PatchFoliage;
use crate::kernels::gpu::{GpuInput, GpuKernels, GpuOutput};
use crate::kernels::light_grid::LightGrid;
use crate::kernels::{ageing_simd, light, vigour};
use crate::life::{self, seeding};
use crate::params::GrowthParams;
use crate::region_patches::RegionPatches;
use crate::regrowth_targets::Targets;

/// The module model. It holds only the light grid and the GPU's buffers: a year's result depends on the world alone.
#[derive(Default)]
pub struct Growth {
    gpu_kernels: Option<GpuKernels>,
    /// With the terrain that it was laid on.
    light_grid: Option<(Arc<Terrain>, LightGrid)>,
}

impl Growth {
    pub fn on_cpu() -> Self {
        Self::default()
    }

    pub fn on_gpu(gpu: Gpu) -> Result<Self, GpuError> {
        Ok(Self { gpu_kernels: Some(GpuKernels::new(gpu)?), light_grid: None })
    }

    /// The device that runs the kernels, if it is not the CPU.
    pub fn gpu(&self) -> Option<&Gpu> {
        self.gpu_kernels.as_ref().map(|kernels| &kernels.gpu)
    }

    /// Grows the plants of the detail region by a year, and writes `ground_light`. The caller advances `world.year`.
    ///
    /// Only a GPU can fail, and the world is then unchanged.
    pub fn step(&mut self, world: &mut World) -> Result<(), GpuError> {
        self.step_toward(world, None)
    }

    /// [`Self::step`], or with targets one step of regrowing their graphs.
    pub(crate) fn step_toward(&mut self, world: &mut World, targets: Option<&Targets>) -> Result<(), GpuError> {
        let setup = debug_span!("growth setup").entered();
        self.light_grid.take_if(|(terrain, light_grid)| {
            !Arc::ptr_eq(terrain, &world.terrain) || *light_grid.grid() != LightGrid::layout(world)
        });
        let (_, light_grid) =
            self.light_grid.get_or_insert_with(|| (Arc::clone(&world.terrain), LightGrid::new(world)));
        let world_without_plants = World { plants: PlantTable::default(), ..world.clone() };
        let mut context = YearContext::new(&world_without_plants);
        context.regrowth_targets = targets;
        setup.exit();

        let mut region = RegionPatches::new(&context, light_grid, &world.plants);
        let gpu_output = self
            .gpu_kernels
            .as_mut()
            .map(|kernels| run_gpu_kernels(kernels, &context, light_grid, &region))
            .transpose()?;
        // Nothing can fail from here on. The world lets go of its patches, so that they can be changed without a copy.
        world.plants.patches.retain(|key, _| region.keys.binary_search(key).is_err());
        let (mut patches, ground_light) = match gpu_output {
            Some(output) => grow_after_gpu(&context, light_grid, &mut region, output),
            None => grow_on_cpu(&context, light_grid, &mut region),
        };
        seeding::seed_region(&context, &region.keys, &mut patches, &ground_light);

        let _span = debug_span!("store patches").entered();
        let used = region.keys.into_iter().zip(patches).filter(|(_, patch)| patch.births > 0);
        world.plants.patches.extend(used.map(|(key, patch)| (key, Arc::new(patch))));
        world.fields.insert(FieldName::GroundLight, Arc::new(ground_light));
        // Freed here, so that the span counts the time.
        drop((region.foliage, world_without_plants));
        Ok(())
    }
}

/// Takes the region's patches, and returns next year's with the light on the ground.
///
/// Light and overlap need the whole region. Each patch then goes through all the other stages while it is in the
/// processor's cache.
fn grow_on_cpu(context: &YearContext, light_grid: &LightGrid, region: &mut RegionPatches) -> (Vec<Patch>, Raster) {
    let lighting = light::sweep(light_grid.grid(), &region.foliage);
    let (overlaps, spheres) = region.overlaps(light_grid);

    let _span = debug_span!("grow patches").entered();
    let grow = |(index, (patch, foliage)): (usize, (Arc<Patch>, &PatchFoliage))| {
        let gathering = debug_span!("patch inputs").entered();
        let (params, mut patch) = (params_of(context, &patch), Arc::unwrap_or_clone(patch));
        let (sky_light, overlaps) = (lighting.at_modules(index, foliage), overlaps.of(foliage.modules.clone()));
        gathering.exit();

        let flows = vigour::distribute_vigour(&params, &patch.modules, &sky_light, &overlaps);
        ageing_simd::age_modules(&params, &mut patch.modules, &flows, &sky_light);
        life::next_patch(context, light_grid, &spheres, patch, &params)
    };
    let patches = std::mem::take(&mut region.patches).into_par_iter().with_max_len(1);
    (patches.zip(&region.foliage).enumerate().map(grow).collect(), lighting.ground)
}

/// Light, overlap, vigour and ageing.
fn run_gpu_kernels(
    kernels: &mut GpuKernels,
    context: &YearContext,
    light_grid: &LightGrid,
    region: &RegionPatches,
) -> Result<GpuOutput, GpuError> {
    let params: Vec<Vec<GrowthParams>> =
        debug_span!("params").in_scope(|| region.patches.par_iter().map(|patch| params_of(context, patch)).collect());
    kernels.run(&GpuInput {
        grid: *light_grid.grid(),
        patches: &region.patches,
        foliage: &region.foliage,
        params: &params,
    })
}

/// As [`grow_on_cpu`], from the modules that the GPU has aged.
fn grow_after_gpu(
    context: &YearContext,
    light_grid: &LightGrid,
    region: &mut RegionPatches,
    output: GpuOutput,
) -> (Vec<Patch>, Raster) {
    let spheres = region.sphere_index(light_grid);

    let _span = debug_span!("grow patches").entered();
    let grow = |(patch, modules): (Arc<Patch>, Vec<Module>)| {
        let aged = Patch { plants: patch.plants.clone(), modules, births: patch.births };
        life::next_patch(context, light_grid, &spheres, aged, &params_of(context, &patch))
    };
    let patches = std::mem::take(&mut region.patches).into_par_iter().with_max_len(1);
    (patches.zip(output.modules).map(grow).collect(), output.ground_light)
}

fn params_of(context: &YearContext, patch: &Patch) -> Vec<GrowthParams> {
    patch.plants.iter().map(|plant| context.params(plant)).collect()
}
