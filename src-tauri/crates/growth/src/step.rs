//! One year of growth, on either back end.

use std::sync::Arc;

use ecotone_gpu::{Gpu, GpuError};
use ecotone_world::{FieldName, Module, Patch, PatchKey, PlantTable, Raster, Terrain, World};
use rayon::prelude::*;

use crate::kernels::crowns::Crowns;
use crate::kernels::device::{Device, Input, Output};
use crate::kernels::light::{self, LightGrid, Lighting};
use crate::kernels::metabolise;
use crate::kernels::overlap::{Crowding, Foliage};
use crate::life::Life;
use crate::life::seeding;
use crate::rearing::Goals;
use crate::year::{Traits, Year};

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
    let crowding = stand.crowding().1.of(0..stand.module_count());
    let spheres = stand.crowns.iter().flat_map(Crowns::spheres);
    let (shared, all) = crowding.into_iter().zip(spheres).fold((0.0, 0.0), |(shared, all), (share, sphere)| {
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
        let firsts = patches.iter().scan(0, |next, patch| Some(std::mem::replace(next, *next + patch.modules.len())));
        let numbered = patches.par_iter().zip(&keys).zip(firsts.collect::<Vec<_>>()).with_max_len(4);
        let crowns = numbered.map(|((patch, &key), first)| Crowns::new(year, grid, key, patch, first)).collect();
        Self { year, grid, keys, patches, crowns }
    }

    pub fn module_count(&self) -> usize {
        self.crowns.last().map_or(0, |patch| patch.modules.end)
    }

    pub fn traits(&self, patch: &Patch) -> Vec<Traits> {
        patch.plants.iter().map(|plant| self.year.traits(plant)).collect()
    }

    pub fn crowding(&self) -> (Foliage, Crowding) {
        let crowding = Crowding::new(self.module_count());
        (Foliage::new(self.grid.grid().size_m().x, &self.crowns, Some(&crowding)), crowding)
    }

    fn metabolise_on_gpu(&self, device: &mut Device) -> Result<Metabolism, GpuError> {
        let traits: Vec<Vec<Traits>> = self.patches.par_iter().map(|patch| self.traits(patch)).collect();
        device
            .run(&Input { grid: *self.grid.grid(), patches: &self.patches, crowns: &self.crowns, traits: &traits })
            .map(Metabolism::Done)
    }

    /// Takes the patches, and returns next year's with the light on the ground.
    fn grow(&mut self, metabolism: Metabolism) -> (Vec<Patch>, Raster) {
        let patches = std::mem::take(&mut self.patches).into_par_iter().with_max_len(1);
        match metabolism {
            Metabolism::Pending(lighting) => {
                let (foliage, crowding) = self.crowding();
                let grow = |(index, (patch, crowns)): (usize, (Arc<Patch>, &Crowns))| {
                    let (traits, mut patch) = (self.traits(&patch), Arc::unwrap_or_clone(patch));
                    let (sky, crowding) = (lighting.sky(index, crowns), crowding.of(crowns.modules.clone()));
                    metabolise(&traits, &mut patch.modules, &sky, &crowding);
                    self.live(&foliage, &patch, &traits, &patch.modules)
                };
                (patches.zip(&self.crowns).enumerate().map(grow).collect(), lighting.ground)
            }
            Metabolism::Done(Output { modules, ground_light }) => {
                let foliage = Foliage::new(self.grid.grid().size_m().x, &self.crowns, None);
                let grow =
                    |(patch, aged): (Arc<Patch>, Vec<Module>)| self.live(&foliage, &patch, &self.traits(&patch), &aged);
                (patches.zip(modules).map(grow).collect(), ground_light)
            }
        }
    }

    fn live(&self, foliage: &Foliage, patch: &Patch, traits: &[Traits], aged: &[Module]) -> Patch {
        let mut life = Life::new(self.year, foliage, patch);
        for (plant, traits) in patch.plants.iter().zip(traits) {
            life.live(plant, traits, &aged[plant.module_range()], self.grid.local_m(plant.position_m));
        }
        life.next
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
