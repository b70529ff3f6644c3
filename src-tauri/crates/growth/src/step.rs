//! One year of growth, on either back end.

use std::sync::Arc;

use ecotone_gpu::{Gpu, GpuError};
use ecotone_world::{FieldName, Module, PATCH_M, Patch, PatchKey, PlantTable, Raster, Terrain, World};
use rayon::prelude::*;

use crate::kernels::crowns::Crowns;
use crate::kernels::device::{Device, Input, Output};
use crate::kernels::light::{self, LightGrid, Lighting};
use crate::kernels::metabolise;
use crate::kernels::overlap::Neighbourhood;
use crate::life::Life;
use crate::life::seeding;
use crate::rearing::Goals;
use crate::year::{Traits, Year};

/// How far past a patch's own foliage its new modules look for neighbours.
const SPROUT_REACH_M: f32 = 1.5;

/// Steps worlds. It holds only caches and device buffers: the result depends on the world alone.
#[derive(Default)]
pub struct Growth {
    device: Option<Device>,
    light_grid: Option<(Arc<Terrain>, LightGrid)>,
}

impl Growth {
    pub fn on_cpu() -> Self {
        Self::default()
    }

    pub fn on_gpu(gpu: Gpu) -> Result<Self, GpuError> {
        Ok(Self { device: Some(Device::new(gpu)?), light_grid: None })
    }

    /// The device that runs the kernels, if it is not the CPU.
    pub fn gpu(&self) -> Option<&Gpu> {
        self.device.as_ref().map(|device| &device.gpu)
    }

    /// Grows the plants of the detail region by a year. The caller advances `world.year`.
    ///
    /// Only a GPU can fail, and the world is then unchanged.
    pub fn step(&mut self, world: &mut World) -> Result<(), GpuError> {
        self.step_toward(world, None)
    }

    pub(crate) fn step_toward(&mut self, world: &mut World, goals: Option<&Goals>) -> Result<(), GpuError> {
        self.light_grid.take_if(|(terrain, cached)| {
            !Arc::ptr_eq(terrain, &world.terrain) || *cached.grid() != LightGrid::layout(world)
        });
        let (_, grid) = self.light_grid.get_or_insert_with(|| (Arc::clone(&world.terrain), LightGrid::new(world)));
        let setting = World { plants: PlantTable::default(), ..world.clone() };
        let mut year = Year::new(&setting);
        year.goals = goals;
        let mut stand = Stand::new(&year, grid, &world.plants);
        let metabolism = match &mut self.device {
            Some(device) => stand.metabolise_on_gpu(device)?,
            None => Metabolism::Pending(light::sweep(grid.grid(), &stand.crowns)),
        };
        // Nothing can fail from here on. Unless another world shares it, a patch is then freed as soon as it is grown.
        world.plants.patches.retain(|key, _| stand.keys.binary_search(key).is_err());
        let (grown, ground_light) = stand.grow(metabolism);
        let patches = stand.seed(grown, &ground_light);
        let keys = stand.keys;

        let kept = keys.into_iter().zip(patches).filter(|(_, patch)| patch.births > 0);
        world.plants.patches.extend(kept.map(|(key, patch)| (key, Arc::new(patch))));
        world.fields.insert(FieldName::GroundLight, Arc::new(ground_light));
        Ok(())
    }
}

/// The share of the sky's light that reaches the ground of the detail region, under the plants as they stand.
pub fn ground_light(world: &World) -> Raster {
    let (year, grid) = (Year::new(world), LightGrid::new(world));
    light::sweep(grid.grid(), &Stand::new(&year, &grid, &world.plants).crowns).ground
}

/// The volume that the leafy modules of the detail region share (Eq. 1), over all their volume.
pub fn mean_overlap(world: &World) -> f32 {
    let (year, grid) = (Year::new(world), LightGrid::new(world));
    let stand = Stand::new(&year, &grid, &world.plants);
    let crowding = (0..stand.keys.len()).flat_map(|index| stand.crowding(index));
    let spheres = stand.crowns.iter().flat_map(|crowns| &crowns.spheres);
    let (shared, all) = crowding.zip(spheres).fold((0.0, 0.0), |(shared, all), (share, sphere)| {
        let volume = f64::from(sphere.radius_m).powi(3);
        (shared + f64::from(share) * volume, all + volume)
    });
    // Each lens was counted from both of its spheres.
    (shared / 2.0 / all) as f32
}

/// Every patch under the light grid, row by row, with its foliage.
pub(crate) struct Stand<'a> {
    year: &'a Year<'a>,
    grid: &'a LightGrid,
    pub keys: Vec<PatchKey>,
    pub patches: Vec<Arc<Patch>>,
    pub crowns: Vec<Crowns>,
    max_radius_m: f32,
    /// The furthest that any foliage leans out of its patch.
    max_lean_m: f32,
}

/// How far the kernels have come when the patches start to grow.
enum Metabolism {
    /// On the CPU only the light is known, and each patch runs the other kernels while it is in the cache.
    Pending(Lighting),
    Done(Output),
}

impl<'a> Stand<'a> {
    pub fn new(year: &'a Year<'a>, grid: &'a LightGrid, plants: &PlantTable) -> Self {
        let origin_m = grid.grid().origin_m;
        let keys: Vec<PatchKey> = PatchKey::covering(origin_m, origin_m + grid.grid().size_m()).collect();
        let patches: Vec<Arc<Patch>> =
            keys.iter().map(|key| plants.patches.get(key).cloned().unwrap_or_default()).collect();
        let crowns: Vec<Crowns> =
            patches.par_iter().zip(&keys).map(|(patch, &key)| Crowns::new(year, grid, key, patch)).collect();
        let (mut max_radius_m, mut max_lean_m) = (0.0_f32, 0.0_f32);
        for (key, crowns) in keys.iter().zip(&crowns) {
            let corner_m = key.origin_m() - origin_m;
            max_lean_m = max_lean_m.max((corner_m - crowns.min_m).max(crowns.max_m - corner_m - PATCH_M).max_element());
            max_radius_m = max_radius_m.max(crowns.max_radius_m);
        }
        Self { year, grid, keys, patches, crowns, max_radius_m, max_lean_m }
    }

    pub fn traits(&self, index: usize) -> Vec<Traits> {
        self.patches[index].plants.iter().map(|plant| self.year.traits(plant)).collect()
    }

    fn neighbourhood(&self, index: usize) -> Neighbourhood {
        let own = &self.crowns[index];
        if own.spheres.is_empty() {
            return Neighbourhood::new(Default::default(), Default::default(), std::iter::empty());
        }
        let reach_m = own.max_radius_m + self.max_radius_m + SPROUT_REACH_M;
        let (min_m, max_m) = (own.min_m - reach_m, own.max_m + reach_m);
        let origin_m = self.grid.grid().origin_m;
        let near = PatchKey::covering(origin_m + min_m - self.max_lean_m, origin_m + max_m + self.max_lean_m);
        Neighbourhood::new(min_m, max_m, near.filter_map(|key| Some(&self.crowns[self.keys.binary_search(&key).ok()?])))
    }

    /// The overlap of each module of a patch.
    pub fn crowding(&self, index: usize) -> Vec<f32> {
        self.neighbourhood(index).crowding(&self.patches[index], &self.crowns[index].spheres)
    }

    fn metabolise_on_gpu(&self, device: &mut Device) -> Result<Metabolism, GpuError> {
        let traits: Vec<Vec<Traits>> = (0..self.keys.len()).into_par_iter().map(|index| self.traits(index)).collect();
        device
            .run(&Input { grid: *self.grid.grid(), patches: &self.patches, crowns: &self.crowns, traits: &traits })
            .map(Metabolism::Done)
    }

    /// Takes the patches, and returns next year's with the light on the ground.
    fn grow(&mut self, metabolism: Metabolism) -> (Vec<Patch>, Raster) {
        let patches = std::mem::take(&mut self.patches).into_par_iter().enumerate().with_max_len(1);
        match metabolism {
            Metabolism::Pending(Lighting { sky, ground }) => {
                let grow = |((index, patch), sky): ((usize, Arc<Patch>), Vec<f32>)| {
                    let (mut patch, neighbourhood) = (Arc::unwrap_or_clone(patch), self.neighbourhood(index));
                    let crowding = neighbourhood.crowding(&patch, &self.crowns[index].spheres);
                    let (mut life, mut flows) = (Life::new(self.year, &neighbourhood, &patch), Vec::new());
                    for plant in &patch.plants {
                        let (traits, range) = (self.year.traits(plant), plant.module_range());
                        let modules = &mut patch.modules[range.clone()];
                        metabolise(&traits, modules, &sky[range.clone()], &crowding[range], &mut flows);
                        life.live(plant, &traits, modules, self.grid.local_m(plant.position_m));
                    }
                    life.next
                };
                (patches.zip(sky).map(grow).collect(), ground)
            }
            Metabolism::Done(Output { modules, ground_light }) => {
                let grow = |((index, patch), aged): ((usize, Arc<Patch>), Vec<Module>)| {
                    let neighbourhood = self.neighbourhood(index);
                    let mut life = Life::new(self.year, &neighbourhood, &patch);
                    for plant in &patch.plants {
                        life.live(
                            plant,
                            &self.year.traits(plant),
                            &aged[plant.module_range()],
                            self.grid.local_m(plant.position_m),
                        );
                    }
                    life.next
                };
                (patches.zip(modules).map(grow).collect(), ground_light)
            }
        }
    }

    fn seed(&self, mut patches: Vec<Patch>, ground_light: &Raster) -> Vec<Patch> {
        let cast: Vec<_> = patches
            .par_iter()
            .zip(&self.keys)
            .map(|(patch, &key)| seeding::scatter(self.year, key, patch, ground_light))
            .collect();
        let mut landed = vec![Vec::new(); patches.len()];
        for seed in cast.into_iter().flatten() {
            if let Ok(index) = self.keys.binary_search(&PatchKey::at(seed.1.truncate())) {
                landed[index].push(seed);
            }
        }
        patches.par_iter_mut().zip(&self.keys).zip(landed).for_each(|((patch, &key), seeds)| {
            seeding::germinate(self.year, key, patch, &seeds);
        });
        patches
    }
}
