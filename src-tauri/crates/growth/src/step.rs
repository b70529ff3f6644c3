//! One year of growth, on either back end.

use std::sync::Arc;

use ecotone_gpu::{Gpu, GpuError};
use ecotone_world::{FieldName, Module, PATCH_M, Patch, PatchKey, Raster, Terrain, World};
use rayon::prelude::*;

use crate::kernels::crowns::Crowns;
use crate::kernels::device::{Device, Input};
use crate::kernels::light::{self, LightGrid};
use crate::kernels::metabolise;
use crate::kernels::overlap::Neighbourhood;
use crate::life::Life;
use crate::life::seeding::{self, Seed};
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
        self.light_grid.take_if(|(terrain, cached)| {
            !Arc::ptr_eq(terrain, &world.terrain) || *cached.grid() != LightGrid::layout(world)
        });
        let (_, grid) = self.light_grid.get_or_insert_with(|| (Arc::clone(&world.terrain), LightGrid::new(world)));
        let year = Year::new(world);
        let stand = Stand::new(&year, grid);
        let (grown, ground_light) = match &mut self.device {
            Some(device) => stand.grow_on_gpu(device)?,
            None => stand.grow_on_cpu(),
        };
        let patches = stand.seed(grown, &ground_light);
        let keys = stand.keys;

        let kept = keys.into_iter().zip(patches).filter(|(_, patch)| patch.births > 0);
        world.plants.patches.extend(kept.map(|(key, patch)| (key, Arc::new(patch))));
        world.fields.insert(FieldName::GroundLight, Arc::new(ground_light));
        Ok(())
    }
}

/// The mean overlap (Eq. 1) of the leafy modules in the detail region, in module volumes.
pub fn mean_overlap(world: &World) -> f32 {
    let (year, grid) = (Year::new(world), LightGrid::new(world));
    let stand = Stand::new(&year, &grid);
    let crowding = (0..stand.keys.len()).flat_map(|index| stand.crowding(index));
    let spheres = stand.crowns.iter().flat_map(|crowns| &crowns.spheres);
    let leafy: Vec<f64> =
        crowding.zip(spheres).filter(|(_, sphere)| sphere.radius_m > 0.0).map(|(share, _)| share.into()).collect();
    (leafy.iter().sum::<f64>() / leafy.len().max(1) as f64) as f32
}

/// Every patch under the light grid, row by row, with its foliage.
pub(crate) struct Stand<'a> {
    year: &'a Year<'a>,
    grid: &'a LightGrid,
    pub keys: Vec<PatchKey>,
    pub patches: Vec<&'a Patch>,
    pub crowns: Vec<Crowns>,
    max_radius_m: f32,
    /// The furthest that any foliage leans out of its patch.
    max_lean_m: f32,
}

static NO_PLANTS: Patch = Patch { plants: Vec::new(), modules: Vec::new(), births: 0 };

impl<'a> Stand<'a> {
    pub fn new(year: &'a Year<'a>, grid: &'a LightGrid) -> Self {
        let origin_m = grid.grid().origin_m;
        let keys: Vec<PatchKey> = PatchKey::covering(origin_m, origin_m + grid.grid().size_m()).collect();
        let patches: Vec<&Patch> =
            keys.iter().map(|key| year.world.plants.patches.get(key).map_or(&NO_PLANTS, Arc::as_ref)).collect();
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
        let (patch, neighbourhood) = (self.patches[index], self.neighbourhood(index));
        let (mut all, mut crowding) = (Vec::new(), Vec::new());
        for plant in &patch.plants {
            neighbourhood.crowding(
                patch.modules_of(plant),
                &self.crowns[index].spheres[plant.module_range()],
                &mut crowding,
            );
            all.extend_from_slice(&crowding);
        }
        all
    }

    /// After the light, each plant goes through all the other passes while it is in the cache.
    fn grow_on_cpu(&self) -> (Vec<Patch>, Raster) {
        let lighting = light::sweep(self.grid.grid(), &self.crowns);
        let grow = |index: usize| {
            let (patch, neighbourhood) = (self.patches[index], self.neighbourhood(index));
            let mut life = Life::new(self.year, &neighbourhood, patch);
            let (mut aged, mut crowding, mut flows): (Vec<Module>, _, _) = Default::default();
            for plant in &patch.plants {
                let (traits, range) = (self.year.traits(plant), plant.module_range());
                aged.clear();
                aged.extend_from_slice(patch.modules_of(plant));
                neighbourhood.crowding(&aged, &self.crowns[index].spheres[range.clone()], &mut crowding);
                metabolise(&traits, &mut aged, &lighting.sky[index][range], &crowding, &mut flows);
                life.live(plant, &traits, &aged, self.grid.local_m(plant.position_m));
            }
            life.next
        };
        ((0..self.keys.len()).into_par_iter().with_max_len(1).map(grow).collect(), lighting.ground)
    }

    fn grow_on_gpu(&self, device: &mut Device) -> Result<(Vec<Patch>, Raster), GpuError> {
        let traits: Vec<Vec<Traits>> = (0..self.keys.len()).into_par_iter().map(|index| self.traits(index)).collect();
        let output = device.run(&Input {
            grid: *self.grid.grid(),
            patches: &self.patches,
            crowns: &self.crowns,
            traits: &traits,
        })?;
        let grow = |(index, aged): (usize, Vec<Module>)| {
            let (patch, neighbourhood) = (self.patches[index], self.neighbourhood(index));
            let mut life = Life::new(self.year, &neighbourhood, patch);
            for (plant, traits) in patch.plants.iter().zip(&traits[index]) {
                life.live(plant, traits, &aged[traits.module_range()], self.grid.local_m(plant.position_m));
            }
            life.next
        };
        Ok((output.modules.into_par_iter().enumerate().map(grow).collect(), output.ground_light))
    }

    fn seed(&self, mut patches: Vec<Patch>, ground_light: &Raster) -> Vec<Patch> {
        let cast: Vec<Vec<Seed>> = patches
            .par_iter()
            .zip(&self.keys)
            .map(|(patch, &key)| seeding::scatter(self.year, key, patch, ground_light))
            .collect();
        let mut landed = vec![Vec::new(); patches.len()];
        for seed in cast.into_iter().flatten() {
            if let Ok(index) = self.keys.binary_search(&PatchKey::at(seed.position_m.truncate())) {
                landed[index].push(seed);
            }
        }
        patches.par_iter_mut().zip(&self.keys).zip(landed).for_each(|((patch, &key), seeds)| {
            seeding::germinate(self.year, key, patch, &seeds);
        });
        patches
    }
}
