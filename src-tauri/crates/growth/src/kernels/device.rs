//! The kernels on the GPU.
//!
//! A year is one upload, one submission and one download: light, overlap, vigour and ageing hand their results to one
//! another on the device, in buffers that are kept from year to year. Patches go in batches that fit a binding.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::{Gpu, GpuError, Kernel, Storage, wgsl};
use ecotone_world::{Grid, Module, Patch, Raster};

use super::crowns::{Crowns, Leaves};
use crate::constants;
use crate::year::Traits;

/// The `@binding` numbers of the shaders.
mod binding {
    pub const JOB: u32 = 0;
    pub const MODULES: u32 = 1;
    pub const PLANTS: u32 = 2;
    pub const SKY: u32 = 3;
    pub const CROWDING: u32 = 4;
    pub const FLOWS: u32 = 5;
    pub const OWNERS: u32 = 6;
    pub const LEAVES: u32 = 7;
    pub const AREA_INDEX: u32 = 8;
    pub const LIGHT: u32 = 9;
    pub const LIGHT_BELOW: u32 = 10;
    pub const SPHERES: u32 = 11;
    pub const OTHERS: u32 = 12;
    pub const HEADS: u32 = 13;
    pub const LINKS: u32 = 14;
}
use binding::*;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Job {
    columns: u32,
    rows: u32,
    first: u32,
    count: u32,
    max_radius_m: f32,
    padding: [u32; 3],
}

/// As in `module.wgsl`: the exposure, the four sums and the vigour.
pub type Flow = [f32; 6];

/// The patches of one year, in the same order in each list.
pub struct Input<'a> {
    pub grid: Grid,
    pub patches: &'a [Arc<Patch>],
    pub crowns: &'a [Crowns],
    pub traits: &'a [Vec<Traits>],
}

pub struct Output {
    /// The aged modules of each patch.
    pub modules: Vec<Vec<Module>>,
    pub ground_light: Raster,
}

struct Kernels {
    open_sky: Kernel,
    deposit: Kernel,
    receive: Kernel,
    spread: Kernel,
    clear: Kernel,
    list: Kernel,
    add_overlap: Kernel,
    forgive_kin: Kernel,
    vigour: Kernel,
    ageing: Kernel,
}

pub struct Batch {
    patches: Range<usize>,
    pub module_count: usize,
    plant_count: usize,
    layer_starts: Vec<usize>,
    modules: Storage,
    plants: Storage,
    leaves: Storage,
    spheres: Storage,
    links: Storage,
    owners: Storage,
    pub sky: Storage,
    pub crowding: Storage,
    pub flows: Storage,
}

pub struct Device {
    pub gpu: Gpu,
    /// The most modules, or leaves, in a batch.
    pub batch_limit: usize,
    pub batches: Vec<Batch>,
    kernels: Kernels,
    area_index: Storage,
    light: [Storage; 2],
    heads: Storage,
}

impl Device {
    pub fn new(gpu: Gpu) -> Result<Self, GpuError> {
        let sources = [
            Kernel::PRELUDE,
            &constants::wgsl(),
            wgsl!("growth/module.wgsl"),
            wgsl!("growth/light.wgsl"),
            wgsl!("growth/overlap.wgsl"),
            wgsl!("growth/vigour.wgsl"),
            wgsl!("growth/ageing.wgsl"),
        ];
        let shader = gpu.shader("growth", &sources);
        let kernel = |name| Kernel::new(&gpu, &shader, name);
        let kernels = Kernels {
            open_sky: kernel("open_sky"),
            deposit: kernel("deposit"),
            receive: kernel("receive"),
            spread: kernel("spread"),
            clear: kernel("clear"),
            list: kernel("list"),
            add_overlap: kernel("add_overlap"),
            forgive_kin: kernel("forgive_kin"),
            vigour: kernel("vigour"),
            ageing: kernel("ageing"),
        };
        gpu.check()?;
        Ok(Self {
            batch_limit: gpu.max_binding_bytes() as usize / size_of::<Module>(),
            batches: Vec::new(),
            kernels,
            area_index: Storage::new(&gpu),
            light: [Storage::new(&gpu), Storage::new(&gpu)],
            heads: Storage::new(&gpu),
            gpu,
        })
    }

    pub fn run(&mut self, input: &Input) -> Result<Output, GpuError> {
        self.upload(input);
        self.gpu.check()?;
        let base = Job {
            columns: input.grid.columns as u32,
            rows: input.grid.rows as u32,
            max_radius_m: input.crowns.iter().fold(0.0, |most, patch| patch.max_radius_m.max(most)),
            ..Job::zeroed()
        };
        let mut encoder = self.gpu.encoder();
        let ground_light = self.light(&mut encoder, base);
        self.overlap(&mut encoder, base);
        self.metabolise(&mut encoder, base);
        self.gpu.queue.submit([encoder.finish()]);

        let mut modules = Vec::with_capacity(input.patches.len());
        for batch in &self.batches {
            let mut aged = batch.modules.read::<Module>(&self.gpu, batch.module_count)?.into_iter();
            let patches = &input.patches[batch.patches.clone()];
            modules.extend(patches.iter().map(|patch| aged.by_ref().take(patch.modules.len()).collect()));
        }
        let values = ground_light.read(&self.gpu, input.grid.cells())?;
        Ok(Output { modules, ground_light: Raster { grid: input.grid, values } })
    }

    fn upload(&mut self, input: &Input) {
        let gpu = &self.gpu;
        for plane in self.light.iter_mut().chain([&mut self.area_index, &mut self.heads]) {
            plane.reserve::<f32>(gpu, input.grid.cells());
        }
        let mut ranges: Vec<Range<usize>> = Vec::new();
        let mut filled = 0;
        for (index, (crowns, traits)) in input.crowns.iter().zip(input.traits).enumerate() {
            let size = crowns.leaf_count().max(traits.len());
            filled += size;
            match ranges.last_mut() {
                Some(range) if filled <= self.batch_limit => range.end = index + 1,
                _ => {
                    ranges.push(index..index + 1);
                    filled = size;
                }
            }
        }
        let layers = input.crowns.iter().map(Crowns::layers).max().unwrap_or(0);
        self.batches.resize_with(ranges.len(), || Batch::new(gpu));
        for (batch, patches) in self.batches.iter_mut().zip(ranges) {
            batch.upload(gpu, input, patches, layers);
        }
    }

    /// Runs a kernel on a range of items.
    fn dispatch(
        &self,
        pass: &mut wgpu::ComputePass,
        kernel: &Kernel,
        base: Job,
        items: Range<usize>,
        buffers: &[(u32, &Storage)],
    ) {
        if items.is_empty() {
            return;
        }
        let job = self.gpu.uniform(&Job { first: items.start as u32, count: items.len() as u32, ..base });
        let bound: Vec<_> =
            buffers.iter().map(|(binding, storage)| (*binding, storage.buffer())).chain([(JOB, &job)]).collect();
        kernel.dispatch(&self.gpu, pass, items.len(), &bound);
    }

    /// Returns the plane that will hold the light on the ground.
    fn light(&self, encoder: &mut wgpu::CommandEncoder, base: Job) -> &Storage {
        let pass = &mut encoder.begin_compute_pass(&Default::default());
        let Kernels { open_sky, deposit, receive, spread, clear, .. } = &self.kernels;
        let cells = 0..(base.columns * base.rows) as usize;
        let area_index = (AREA_INDEX, &self.area_index);
        let [mut light, mut below] = self.light.each_ref();
        self.dispatch(pass, open_sky, base, cells.clone(), &[(LIGHT, light)]);
        for layer in (0..self.batches.first().map_or(0, |batch| batch.layer_starts.len() - 1)).rev() {
            let leaves = |batch: &Batch| batch.layer_starts[layer]..batch.layer_starts[layer + 1];
            self.dispatch(pass, clear, base, cells.clone(), &[area_index]);
            for batch in &self.batches {
                self.dispatch(pass, deposit, base, leaves(batch), &[(LEAVES, &batch.leaves), area_index]);
            }
            for batch in &self.batches {
                let buffers = [(LEAVES, &batch.leaves), area_index, (LIGHT, light), (SKY, &batch.sky)];
                self.dispatch(pass, receive, base, leaves(batch), &buffers);
            }
            self.dispatch(pass, spread, base, cells.clone(), &[area_index, (LIGHT, light), (LIGHT_BELOW, below)]);
            std::mem::swap(&mut light, &mut below);
        }
        light
    }

    fn overlap(&self, encoder: &mut wgpu::CommandEncoder, base: Job) {
        for batch in &self.batches {
            encoder.clear_buffer(batch.crowding.buffer(), 0, None);
        }
        for listed in &self.batches {
            encoder.clear_buffer(self.heads.buffer(), 0, None);
            let pass = &mut encoder.begin_compute_pass(&Default::default());
            let [others, heads, links] = [(OTHERS, &listed.spheres), (HEADS, &self.heads), (LINKS, &listed.links)];
            self.dispatch(pass, &self.kernels.list, base, 0..listed.module_count, &[others, heads, links]);
            for batch in &self.batches {
                let buffers = [others, heads, links, (SPHERES, &batch.spheres), (CROWDING, &batch.crowding)];
                self.dispatch(pass, &self.kernels.add_overlap, base, 0..batch.module_count, &buffers);
            }
        }
        let pass = &mut encoder.begin_compute_pass(&Default::default());
        for batch in &self.batches {
            let Batch { modules, plants, spheres, crowding, .. } = batch;
            let buffers = [(MODULES, modules), (PLANTS, plants), (SPHERES, spheres), (CROWDING, crowding)];
            self.dispatch(pass, &self.kernels.forgive_kin, base, 0..batch.plant_count, &buffers);
        }
    }

    fn metabolise(&self, encoder: &mut wgpu::CommandEncoder, base: Job) {
        let pass = &mut encoder.begin_compute_pass(&Default::default());
        for batch in &self.batches {
            let Batch { modules, plants, sky, flows, owners, crowding, .. } = batch;
            let buffers = [
                (MODULES, modules),
                (PLANTS, plants),
                (SKY, sky),
                (FLOWS, flows),
                (OWNERS, owners),
                (CROWDING, crowding),
            ];
            self.dispatch(pass, &self.kernels.vigour, base, 0..batch.plant_count, &buffers);
            self.dispatch(pass, &self.kernels.ageing, base, 0..batch.module_count, &buffers[..5]);
        }
    }
}

impl Batch {
    fn new(gpu: &Gpu) -> Self {
        let storage = || Storage::new(gpu);
        Self {
            patches: 0..0,
            module_count: 0,
            plant_count: 0,
            layer_starts: Vec::new(),
            modules: storage(),
            plants: storage(),
            leaves: storage(),
            spheres: storage(),
            links: storage(),
            owners: storage(),
            sky: storage(),
            crowding: storage(),
            flows: storage(),
        }
    }

    /// Joins the patches' arrays, and shifts the indices in them to match.
    fn upload(&mut self, gpu: &Gpu, input: &Input, patches: Range<usize>, layers: usize) {
        let crowns = &input.crowns[patches.clone()];
        let mut offsets = Vec::with_capacity(crowns.len());
        self.module_count = 0;
        for patch in crowns {
            offsets.push(self.module_count as u32);
            self.module_count += patch.modules.len();
        }
        let mut plants = Vec::new();
        for (traits, offset) in input.traits[patches.clone()].iter().zip(&offsets) {
            plants.extend(traits.iter().map(|plant| Traits { first_module: plant.first_module + offset, ..*plant }));
        }
        let mut leaves = Vec::with_capacity(self.module_count);
        self.layer_starts = vec![0];
        for layer in 0..layers {
            for (patch, &offset) in crowns.iter().zip(&offsets) {
                // Saturation keeps `NO_MODULE` what it is.
                let shifted = |these: &Leaves| Leaves { owner: these.owner.saturating_add(offset), ..*these };
                leaves.extend(patch.layer(layer).iter().map(shifted));
            }
            self.layer_starts.push(leaves.len());
        }
        self.modules.write(gpu, input.patches[patches.clone()].iter().map(|patch| patch.modules.as_slice()));
        let spheres: Vec<_> = crowns.iter().map(Crowns::spheres).collect();
        self.spheres.write(gpu, spheres.iter().map(Vec::as_slice));
        self.plants.write(gpu, std::iter::once(plants.as_slice()));
        self.leaves.write(gpu, std::iter::once(leaves.as_slice()));
        for words in [&mut self.links, &mut self.owners, &mut self.sky, &mut self.crowding] {
            words.reserve::<u32>(gpu, self.module_count);
        }
        self.flows.reserve::<Flow>(gpu, self.module_count);
        self.plant_count = plants.len();
        self.patches = patches;
    }
}
