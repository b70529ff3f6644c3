//! The kernels on the GPU.
//!
//! A year is one upload, one submission and one download: light, overlap, vigour and ageing hand their results to one
//! another on the device, in buffers that are kept from year to year. Patches go in batches that fit a binding.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::{Gpu, GpuError, Kernel, Storage, wgsl};
use ecotone_world::{Grid, Module, Patch, Raster};
use tracing::debug_span;

use super::foliage::{LeafPoint, PatchFoliage};
use super::vigour::Flow;
use crate::constants;
use crate::params::GrowthParams;

/// The `@binding` numbers of the shaders.
mod binding {
    pub const JOB: u32 = 0;
    pub const MODULES: u32 = 1;
    pub const PLANTS: u32 = 2;
    pub const SKY_LIGHT: u32 = 3;
    pub const OVERLAPS: u32 = 4;
    pub const FLOWS: u32 = 5;
    pub const PLANT_INDICES: u32 = 6;
    pub const LEAF_POINTS: u32 = 7;
    pub const AREA_INDEX: u32 = 8;
    pub const LIGHT: u32 = 9;
    pub const LIGHT_BELOW: u32 = 10;
    pub const SPHERES: u32 = 11;
    pub const LISTED_SPHERES: u32 = 12;
    pub const LIST_HEADS: u32 = 13;
    pub const LIST_LINKS: u32 = 14;
}
use binding::*;

/// The uniform of one dispatch, as in `module.wgsl`.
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

/// The patches of one year, in the same order in each list.
pub struct GpuInput<'a> {
    pub grid: Grid,
    pub patches: &'a [Arc<Patch>],
    pub foliage: &'a [PatchFoliage],
    pub params: &'a [Vec<GrowthParams>],
}

pub struct GpuOutput {
    /// The aged modules of each patch.
    pub modules: Vec<Vec<Module>>,
    pub ground_light: Raster,
}

struct Pipelines {
    fill_sky_light: Kernel,
    deposit_leaves: Kernel,
    receive_light: Kernel,
    propagate_light: Kernel,
    clear_area_index: Kernel,
    list_spheres: Kernel,
    add_overlaps: Kernel,
    subtract_related_overlaps: Kernel,
    distribute_vigour: Kernel,
    age_modules: Kernel,
}

/// The buffers of a run of patches that fits one binding.
pub struct Batch {
    patches: Range<usize>,
    pub module_count: usize,
    plant_count: usize,
    layer_starts: Vec<usize>,
    modules: Storage,
    plants: Storage,
    leaf_points: Storage,
    spheres: Storage,
    list_links: Storage,
    plant_indices: Storage,
    pub sky_light: Storage,
    pub overlaps: Storage,
    pub flows: Storage,
}

pub struct GpuKernels {
    pub gpu: Gpu,
    /// The most modules, or leaf points, in a batch.
    pub batch_limit: usize,
    pub batches: Vec<Batch>,
    pipelines: Pipelines,
    leaf_area_index: Storage,
    light: [Storage; 2],
    list_heads: Storage,
}

impl GpuKernels {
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
        let pipelines = Pipelines {
            fill_sky_light: kernel("fill_sky_light"),
            deposit_leaves: kernel("deposit_leaves"),
            receive_light: kernel("receive_light"),
            propagate_light: kernel("propagate_light"),
            clear_area_index: kernel("clear_area_index"),
            list_spheres: kernel("list_spheres"),
            add_overlaps: kernel("add_overlaps"),
            subtract_related_overlaps: kernel("subtract_related_overlaps"),
            distribute_vigour: kernel("distribute_vigour"),
            age_modules: kernel("age_modules"),
        };
        gpu.check()?;
        Ok(Self {
            batch_limit: gpu.max_binding_bytes() as usize / size_of::<Module>(),
            batches: Vec::new(),
            pipelines,
            leaf_area_index: Storage::new(&gpu),
            light: [Storage::new(&gpu), Storage::new(&gpu)],
            list_heads: Storage::new(&gpu),
            gpu,
        })
    }

    pub fn run(&mut self, input: &GpuInput) -> Result<GpuOutput, GpuError> {
        self.upload(input);
        self.gpu.check()?;

        let span = debug_span!("gpu dispatch").entered();
        let job = Job {
            columns: input.grid.columns as u32,
            rows: input.grid.rows as u32,
            max_radius_m: input.foliage.iter().fold(0.0, |most, patch| patch.max_radius_m.max(most)),
            ..Job::zeroed()
        };
        let mut encoder = self.gpu.encoder();
        let ground_light = self.encode_light(&mut encoder, job);
        self.encode_overlap(&mut encoder, job);
        self.encode_vigour_and_ageing(&mut encoder, job);
        self.gpu.queue.submit([encoder.finish()]);
        span.exit();

        // The first read waits for the kernels, so their time shows here.
        let _span = debug_span!("gpu kernels and download").entered();
        let mut modules = Vec::with_capacity(input.patches.len());
        for batch in &self.batches {
            let mut aged = batch.modules.read::<Module>(&self.gpu, batch.module_count)?.into_iter();
            let patches = &input.patches[batch.patches.clone()];
            modules.extend(patches.iter().map(|patch| aged.by_ref().take(patch.modules.len()).collect()));
        }
        let values = ground_light.read(&self.gpu, input.grid.cells())?;
        Ok(GpuOutput { modules, ground_light: Raster { grid: input.grid, values } })
    }

    fn upload(&mut self, input: &GpuInput) {
        let _span = debug_span!("gpu upload").entered();
        let gpu = &self.gpu;
        for plane in self.light.iter_mut().chain([&mut self.leaf_area_index, &mut self.list_heads]) {
            plane.reserve::<f32>(gpu, input.grid.cells());
        }
        let mut ranges: Vec<Range<usize>> = Vec::new();
        let mut filled = 0;
        for (index, (foliage, params)) in input.foliage.iter().zip(input.params).enumerate() {
            let size = foliage.point_count().max(params.len());
            filled += size;
            match ranges.last_mut() {
                Some(range) if filled <= self.batch_limit => range.end = index + 1,
                _ => {
                    ranges.push(index..index + 1);
                    filled = size;
                }
            }
        }
        let layers = input.foliage.iter().map(PatchFoliage::layer_count).max().unwrap_or(0);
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
        job: Job,
        items: Range<usize>,
        buffers: &[(u32, &Storage)],
    ) {
        if items.is_empty() {
            return;
        }
        let uniform = self.gpu.uniform(&Job { first: items.start as u32, count: items.len() as u32, ..job });
        let bound: Vec<_> =
            buffers.iter().map(|(binding, storage)| (*binding, storage.buffer())).chain([(JOB, &uniform)]).collect();
        kernel.dispatch(&self.gpu, pass, items.len(), &bound);
    }

    /// Returns the plane that will hold the light on the ground.
    fn encode_light(&self, encoder: &mut wgpu::CommandEncoder, job: Job) -> &Storage {
        let pass = &mut encoder.begin_compute_pass(&Default::default());
        let Pipelines { fill_sky_light, deposit_leaves, receive_light, propagate_light, clear_area_index, .. } =
            &self.pipelines;
        let cells = 0..(job.columns * job.rows) as usize;
        let leaf_area_index = (AREA_INDEX, &self.leaf_area_index);
        let [mut light, mut below] = self.light.each_ref();
        self.dispatch(pass, fill_sky_light, job, cells.clone(), &[(LIGHT, light)]);
        for layer in (0..self.batches.first().map_or(0, |batch| batch.layer_starts.len() - 1)).rev() {
            let leaf_points = |batch: &Batch| batch.layer_starts[layer]..batch.layer_starts[layer + 1];
            self.dispatch(pass, clear_area_index, job, cells.clone(), &[leaf_area_index]);
            for batch in &self.batches {
                self.dispatch(
                    pass,
                    deposit_leaves,
                    job,
                    leaf_points(batch),
                    &[(LEAF_POINTS, &batch.leaf_points), leaf_area_index],
                );
            }
            for batch in &self.batches {
                let buffers =
                    [(LEAF_POINTS, &batch.leaf_points), leaf_area_index, (LIGHT, light), (SKY_LIGHT, &batch.sky_light)];
                self.dispatch(pass, receive_light, job, leaf_points(batch), &buffers);
            }
            self.dispatch(
                pass,
                propagate_light,
                job,
                cells.clone(),
                &[leaf_area_index, (LIGHT, light), (LIGHT_BELOW, below)],
            );
            std::mem::swap(&mut light, &mut below);
        }
        light
    }

    /// Lists each batch's spheres in turn, and tries those of every batch against them.
    fn encode_overlap(&self, encoder: &mut wgpu::CommandEncoder, job: Job) {
        for batch in &self.batches {
            encoder.clear_buffer(batch.overlaps.buffer(), 0, None);
        }
        for listed in &self.batches {
            encoder.clear_buffer(self.list_heads.buffer(), 0, None);
            let pass = &mut encoder.begin_compute_pass(&Default::default());
            let [listed_spheres, list_heads, list_links] =
                [(LISTED_SPHERES, &listed.spheres), (LIST_HEADS, &self.list_heads), (LIST_LINKS, &listed.list_links)];
            self.dispatch(
                pass,
                &self.pipelines.list_spheres,
                job,
                0..listed.module_count,
                &[listed_spheres, list_heads, list_links],
            );
            for batch in &self.batches {
                let buffers =
                    [listed_spheres, list_heads, list_links, (SPHERES, &batch.spheres), (OVERLAPS, &batch.overlaps)];
                self.dispatch(pass, &self.pipelines.add_overlaps, job, 0..batch.module_count, &buffers);
            }
        }
        let pass = &mut encoder.begin_compute_pass(&Default::default());
        for batch in &self.batches {
            let Batch { modules, plants, spheres, overlaps, .. } = batch;
            let buffers = [(MODULES, modules), (PLANTS, plants), (SPHERES, spheres), (OVERLAPS, overlaps)];
            self.dispatch(pass, &self.pipelines.subtract_related_overlaps, job, 0..batch.plant_count, &buffers);
        }
    }

    fn encode_vigour_and_ageing(&self, encoder: &mut wgpu::CommandEncoder, job: Job) {
        let pass = &mut encoder.begin_compute_pass(&Default::default());
        for batch in &self.batches {
            let Batch { modules, plants, sky_light, flows, plant_indices, overlaps, .. } = batch;
            let buffers = [
                (MODULES, modules),
                (PLANTS, plants),
                (SKY_LIGHT, sky_light),
                (FLOWS, flows),
                (PLANT_INDICES, plant_indices),
                (OVERLAPS, overlaps),
            ];
            self.dispatch(pass, &self.pipelines.distribute_vigour, job, 0..batch.plant_count, &buffers);
            // Ageing does not read the overlaps, and a kernel takes only the bindings that it uses.
            let [buffers @ .., _overlaps] = buffers;
            self.dispatch(pass, &self.pipelines.age_modules, job, 0..batch.module_count, &buffers);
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
            leaf_points: storage(),
            spheres: storage(),
            list_links: storage(),
            plant_indices: storage(),
            sky_light: storage(),
            overlaps: storage(),
            flows: storage(),
        }
    }

    /// Joins the patches' arrays, and shifts the indices in them to match.
    fn upload(&mut self, gpu: &Gpu, input: &GpuInput, patches: Range<usize>, layers: usize) {
        let foliage = &input.foliage[patches.clone()];
        let mut offsets = Vec::with_capacity(foliage.len());
        self.module_count = 0;
        for patch in foliage {
            offsets.push(self.module_count as u32);
            self.module_count += patch.modules.len();
        }
        let mut plants = Vec::new();
        for (params, offset) in input.params[patches.clone()].iter().zip(&offsets) {
            plants.extend(
                params.iter().map(|plant| GrowthParams { first_module: plant.first_module + offset, ..*plant }),
            );
        }
        let mut leaf_points = Vec::with_capacity(self.module_count);
        self.layer_starts = vec![0];
        for layer in 0..layers {
            for (patch, &offset) in foliage.iter().zip(&offsets) {
                // Saturation keeps `NO_MODULE` what it is.
                let shifted =
                    |point: &LeafPoint| LeafPoint { module_index: point.module_index.saturating_add(offset), ..*point };
                leaf_points.extend(patch.layer(layer).iter().map(shifted));
            }
            self.layer_starts.push(leaf_points.len());
        }
        self.modules.write(gpu, input.patches[patches.clone()].iter().map(|patch| patch.modules.as_slice()));
        let spheres: Vec<_> = foliage.iter().map(PatchFoliage::spheres).collect();
        self.spheres.write(gpu, spheres.iter().map(Vec::as_slice));
        self.plants.write(gpu, std::iter::once(plants.as_slice()));
        self.leaf_points.write(gpu, std::iter::once(leaf_points.as_slice()));
        for words in [&mut self.list_links, &mut self.plant_indices, &mut self.sky_light, &mut self.overlaps] {
            words.reserve::<u32>(gpu, self.module_count);
        }
        self.flows.reserve::<Flow>(gpu, self.module_count);
        self.plant_count = plants.len();
        self.patches = patches;
    }
}
