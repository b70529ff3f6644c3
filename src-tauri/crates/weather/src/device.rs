//! A step of the air on the GPU. The air stays there, and only the fastest wind comes back after each step.

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::{Gpu, GpuError, Kernel, Storage, wgsl};
use glam::Vec3;

use crate::kernels::multigrid::{Operator, SWEEPS};
use crate::kernels::{CYCLES_PER_STEP, FIRST_CYCLES};
use crate::{Air, Domain, Lattice};

/// What `face` is for a volume that lies in the cells.
const IN_CELLS: u32 = 3;

pub struct Device {
    gpu: Gpu,
    advect: Kernel,
    rain_down: Kernel,
    accelerate: Kernel,
    converge: Kernel,
    press: Kernel,
    fastest: Kernel,
    smooth_columns: Kernel,
    restrict_residual: Kernel,
    prolong: Kernel,
}

/// As in `lattice.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Task {
    cells: [u32; 3],
    face: u32,
    cell_m: Vec3,
    step_s: f32,
    wind_m_per_s: Vec3,
    /// A sweep's weight, or 1 to advect what is no mass.
    factor: f32,
    density_kg_per_m3: f32,
    rain_per_s: f32,
    drag_per_m: f32,
    unused: f32,
}

struct Stage {
    lattice: Lattice,
    /// The three weights and the inverse pivot of each cell.
    operator: Storage,
    pressure: Storage,
    source: Storage,
    scratch: Storage,
}

/// One call's buffers, and the commands that wait to be submitted.
struct Run<'a> {
    device: &'a Device,
    domain: &'a Domain,
    encoder: wgpu::CommandEncoder,
    /// In the order of [`Air::volumes`].
    volumes: [Storage; 7],
    scratch: [Storage; 3],
    buoyancy: Storage,
    open: Storage,
    /// By column: heating, moistening, renewal, and the fallen rain.
    columns: Storage,
    /// By layer: the background, and the sponge.
    layers: Storage,
    most: Storage,
    stages: Vec<Stage>,
}

impl Device {
    pub fn new(gpu: Gpu) -> Result<Self, GpuError> {
        let module = |label, source| gpu.shader(label, &[Kernel::PRELUDE, wgsl!("weather/lattice.wgsl"), source]);
        let momentum = module("momentum", wgsl!("weather/momentum.wgsl"));
        let multigrid = module("multigrid", wgsl!("weather/multigrid.wgsl"));
        let [accelerate, converge, press, fastest] =
            ["accelerate", "converge", "press", "fastest"].map(|name| Kernel::new(&gpu, &momentum, name));
        let [smooth_columns, restrict_residual, prolong] =
            ["smooth_columns", "restrict_residual", "prolong"].map(|name| Kernel::new(&gpu, &multigrid, name));
        let advect = Kernel::new(&gpu, &module("advection", wgsl!("weather/advection.wgsl")), "advect");
        let rain_down = Kernel::new(&gpu, &module("column", wgsl!("weather/column.wgsl")), "rain_down");
        gpu.check()?;
        Ok(Self {
            gpu,
            advect,
            rain_down,
            accelerate,
            converge,
            press,
            fastest,
            smooth_columns,
            restrict_residual,
            prolong,
        })
    }

    /// If it fails, the air is unchanged.
    pub fn advance(&self, air: &mut Air, domain: &Domain, seconds: f32) -> Result<(), GpuError> {
        let (mut run, mut left_s, lattice) = (Run::new(self, air, domain), seconds, domain.lattice);
        let mut cells_per_s = run.project(1.0, FIRST_CYCLES)?;
        run.encoder.clear_buffer(run.stages[0].pressure.buffer(), 0, None);
        while left_s > 0.0 {
            let step_s = domain.step_s(cells_per_s, left_s);
            run.push(step_s);
            cells_per_s = run.project(step_s, CYCLES_PER_STEP)?;
            left_s -= step_s;
        }
        let volumes: Result<Vec<Vec<f32>>, _> =
            run.volumes.iter().map(|own| own.read(&self.gpu, air.heat_k.len())).collect();
        let (volumes, columns) = (volumes?, run.columns.read::<[f32; 4]>(&self.gpu, air.fallen_mm.len())?);
        for (volume, values) in air.volumes_mut().into_iter().zip(volumes) {
            *volume = values;
            lattice.for_rows(volume, |_, _| ());
        }
        air.fallen_mm = lattice.map(|column, row| columns[row * lattice.line() + column + crate::lattice::SPARE][3]);
        Ok(())
    }
}

impl<'a> Run<'a> {
    fn new(device: &'a Device, air: &Air, domain: &'a Domain) -> Self {
        let gpu = &device.gpu;
        let zeros = |lattice: Lattice| Storage::of(gpu, &lattice.zeros());
        let interleaved = |parts: [&Vec<f32>; 4]| {
            Storage::of(gpu, &Vec::from_iter((0..parts[0].len()).map(|i| parts.map(|own| own[i]))))
        };
        let stage = |Operator { lattice, weights: [west, south, below], inverse_pivots }| {
            let [pressure, source, scratch] = [lattice; 3].map(zeros);
            Stage {
                lattice,
                operator: interleaved([&west, &south, &below, &inverse_pivots]),
                pressure,
                source,
                scratch,
            }
        };
        let Domain { heating_k_per_s, moistening_per_s, renewal_per_s, levels, sponge_per_s, .. } = domain;
        let layers = levels
            .iter()
            .zip(sponge_per_s)
            .flat_map(|(level, sponge)| bytemuck::cast::<_, [f32; 6]>(*level).into_iter().chain([*sponge]));
        Self {
            device,
            domain,
            encoder: gpu.encoder(),
            volumes: air.volumes().map(|volume| Storage::of(gpu, volume)),
            scratch: [domain.lattice; 3].map(zeros),
            buoyancy: zeros(domain.lattice),
            open: Storage::of(gpu, &domain.open),
            columns: interleaved([heating_k_per_s, moistening_per_s, renewal_per_s, &air.fallen_mm]),
            layers: Storage::of(gpu, &Vec::from_iter(layers)),
            most: Storage::new(gpu),
            stages: Operator::all(domain).into_iter().map(stage).collect(),
        }
    }

    fn task(&self, lattice: Lattice, step_s: f32) -> Task {
        let Domain { cell_m, wind_m_per_s, density_kg_per_m3, rain_per_s, drag_per_m, .. } = *self.domain;
        let cells = [lattice.columns, lattice.rows, lattice.layers].map(|count| count as u32);
        Task {
            cells,
            face: IN_CELLS,
            cell_m,
            step_s,
            wind_m_per_s,
            factor: 0.0,
            density_kg_per_m3,
            rain_per_s,
            drag_per_m,
            unused: 0.0,
        }
    }

    fn push(&mut self, step_s: f32) {
        let (device, lattice) = (self.device, self.domain.lattice);
        let task = self.task(lattice, step_s);
        let advections =
            [(3, IN_CELLS, 1.0), (4, IN_CELLS, 0.0), (6, IN_CELLS, 0.0), (0, 0, 1.0), (1, 1, 1.0), (2, 2, 1.0)];
        for (index, face, factor) in advections {
            let [east, north, up, ..] = &self.volumes;
            let buffers =
                [(1, east), (2, north), (3, up), (4, &self.volumes[index]), (5, &self.scratch[face as usize % 3])];
            device.run(&mut self.encoder, &device.advect, lattice.cells(), Task { face, factor, ..task }, &buffers);
            if face == IN_CELLS {
                std::mem::swap(&mut self.volumes[index], &mut self.scratch[0]);
            }
        }
        self.volumes[..3].swap_with_slice(&mut self.scratch);
        let [east, north, up, heat, water, cloud, rain] = &self.volumes;
        let fixed = [(5, &self.buoyancy), (6, &self.open), (7, &self.columns), (8, &self.layers)];
        let own = [(1, heat), (2, water), (3, cloud), (4, rain)];
        device.run(&mut self.encoder, &device.rain_down, lattice.columns * lattice.rows, task, &[own, fixed].concat());
        let own = [(1, east), (2, north), (3, up)];
        device.run(&mut self.encoder, &device.accelerate, lattice.cells(), task, &[&own[..], &fixed].concat());
    }

    /// Returns the most cells that air then crosses in a second.
    fn project(&mut self, step_s: f32, cycles: usize) -> Result<f32, GpuError> {
        let (device, lattice) = (self.device, self.domain.lattice);
        let task = self.task(lattice, step_s);
        let on_wind = |run: &mut Self, kernel: &Kernel, more: fn(&Self) -> Vec<(u32, &Storage)>| {
            let mut encoder = std::mem::replace(&mut run.encoder, device.gpu.encoder());
            let buffers: Vec<_> = (1..=3).zip(&run.volumes).chain(more(run)).collect();
            device.run(&mut encoder, kernel, lattice.cells(), task, &buffers);
            device.gpu.queue.submit([encoder.finish()]);
        };
        on_wind(self, &device.converge, |run| vec![(4, &run.stages[0].source)]);
        (0..cycles).for_each(|_| self.cycle(0));
        on_wind(self, &device.press, |run| vec![(4, &run.stages[0].pressure), (6, &run.open)]);
        self.encoder.clear_buffer(self.most.buffer(), 0, None);
        on_wind(self, &device.fastest, |run| vec![(9, &run.most)]);
        Ok(self.most.read(&device.gpu, 1)?[0])
    }

    fn cycle(&mut self, depth: usize) {
        if depth + 1 == self.stages.len() {
            return self.smooth(depth, &[1.0]);
        }
        let (device, task) = (self.device, self.task(self.stages[depth].lattice, 0.0));
        self.smooth(depth, &SWEEPS);
        let (own, next) = (&self.stages[depth], &self.stages[depth + 1]);
        let buffers = [(1, &own.operator), (2, &own.pressure), (3, &own.source), (4, &next.source)];
        device.run(&mut self.encoder, &device.restrict_residual, next.lattice.cells(), task, &buffers);
        self.encoder.clear_buffer(next.pressure.buffer(), 0, None);
        self.cycle(depth + 1);
        let (own, next) = (&self.stages[depth], &self.stages[depth + 1]);
        device.run(
            &mut self.encoder,
            &device.prolong,
            own.lattice.cells(),
            task,
            &[(2, &next.pressure), (4, &own.pressure)],
        );
        self.smooth(depth, &SWEEPS);
    }

    fn smooth(&mut self, depth: usize, weights: &[f32]) {
        let (device, task) = (self.device, self.task(self.stages[depth].lattice, 0.0));
        let Stage { lattice, operator, pressure, source, scratch } = &mut self.stages[depth];
        for &factor in weights {
            let buffers = [(1, &*operator), (2, pressure), (3, source), (4, scratch)];
            device.run(
                &mut self.encoder,
                &device.smooth_columns,
                lattice.columns * lattice.rows,
                Task { factor, ..task },
                &buffers,
            );
            std::mem::swap(pressure, scratch);
        }
    }
}

impl Device {
    fn run(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        kernel: &Kernel,
        items: usize,
        task: Task,
        storages: &[(u32, &Storage)],
    ) {
        let task = self.gpu.uniform(&task);
        let buffers: Vec<_> =
            storages.iter().map(|(binding, own)| (*binding, own.buffer())).chain([(0, &task)]).collect();
        kernel.dispatch(&self.gpu, &mut encoder.begin_compute_pass(&Default::default()), items, &buffers);
    }
}
