//! A step of the air on the GPU. The air stays there, and only the fastest wind comes back after each step.

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::{Gpu, GpuError, Kernel, Storage, wgsl};
use glam::Vec3;

use crate::kernels::multigrid::{JACOBI_WEIGHTS, Operator};
use crate::kernels::{CYCLES_PER_STEP, FIRST_CYCLES};
use crate::{Air, Domain, Lattice};

/// What `face` is for a volume that lies in the cells.
const IN_CELLS: u32 = 3;
/// What `factor` is for advection that keeps a total, and for advection that keeps an even volume even.
const FLUX_FORM: f32 = 0.0;
const ADVECTIVE_FORM: f32 = 1.0;

pub struct Device {
    gpu: Gpu,
    advect: Kernel,
    step_columns: Kernel,
    apply_forces: Kernel,
    convergence: Kernel,
    apply_pressure: Kernel,
    max_crossing_rate: Kernel,
    smooth_columns: Kernel,
    restrict_residual: Kernel,
    prolong: Kernel,
}

/// What a kernel is told. The layout is shared with `lattice.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Uniforms {
    cells: [u32; 3],
    face: u32,
    cell_m: Vec3,
    step_s: f32,
    wind_m_per_s: Vec3,
    /// A Jacobi sweep's weight. For advection it is the form.
    factor: f32,
    density_kg_per_m3: f32,
    rain_per_s: f32,
    drag_per_m: f32,
    padding: f32,
}

/// One grid of the multigrid.
struct GridLevel {
    lattice: Lattice,
    /// The three weights and the inverse pivot of each cell.
    operator: Storage,
    pressure: Storage,
    source: Storage,
    scratch: Storage,
}

/// One call's buffers, and the commands that wait to be submitted.
struct DeviceAir<'a> {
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
    /// One number: the most cells that air crosses in a second.
    max_rate: Storage,
    grids: Vec<GridLevel>,
}

impl Device {
    pub fn new(gpu: Gpu) -> Result<Self, GpuError> {
        let module = |label, source| gpu.shader(label, &[Kernel::PRELUDE, wgsl!("weather/lattice.wgsl"), source]);
        let momentum = module("momentum", wgsl!("weather/momentum.wgsl"));
        let multigrid = module("multigrid", wgsl!("weather/multigrid.wgsl"));
        let [apply_forces, convergence, apply_pressure, max_crossing_rate] =
            ["apply_forces", "convergence", "apply_pressure", "max_crossing_rate"]
                .map(|name| Kernel::new(&gpu, &momentum, name));
        let [smooth_columns, restrict_residual, prolong] =
            ["smooth_columns", "restrict_residual", "prolong"].map(|name| Kernel::new(&gpu, &multigrid, name));
        let advect = Kernel::new(&gpu, &module("advection", wgsl!("weather/advection.wgsl")), "advect");
        let step_columns = Kernel::new(&gpu, &module("column", wgsl!("weather/column.wgsl")), "step_columns");
        gpu.check()?;
        Ok(Self {
            gpu,
            advect,
            step_columns,
            apply_forces,
            convergence,
            apply_pressure,
            max_crossing_rate,
            smooth_columns,
            restrict_residual,
            prolong,
        })
    }

    /// If it fails, the air is unchanged.
    pub fn advance(&self, air: &mut Air, domain: &Domain, seconds: f32) -> Result<(), GpuError> {
        let _span = tracing::debug_span!("air on the GPU").entered();
        let (mut state, mut left_s, lattice) = (DeviceAir::new(self, air, domain), seconds, domain.lattice);
        let mut cells_per_s = state.project(1.0, FIRST_CYCLES)?;
        state.encoder.clear_buffer(state.grids[0].pressure.buffer(), 0, None);
        while left_s > 0.0 {
            let step_s = domain.step_s(cells_per_s, left_s);
            state.predict(step_s);
            cells_per_s = state.project(step_s, CYCLES_PER_STEP)?;
            left_s -= step_s;
        }
        let volumes: Result<Vec<Vec<f32>>, _> =
            state.volumes.iter().map(|volume| volume.read(&self.gpu, air.heat_k.len())).collect();
        let (volumes, columns) = (volumes?, state.columns.read::<[f32; 4]>(&self.gpu, air.fallen_mm.len())?);
        for (volume, values) in air.volumes_mut().into_iter().zip(volumes) {
            *volume = values;
            lattice.for_rows(volume, |_, _| ());
        }
        air.fallen_mm =
            lattice.map(|column, row| columns[row * lattice.line() + column + crate::lattice::GHOST_CELLS][3]);
        Ok(())
    }
}

impl<'a> DeviceAir<'a> {
    fn new(device: &'a Device, air: &Air, domain: &'a Domain) -> Self {
        let gpu = &device.gpu;
        let zeros = |lattice: Lattice| Storage::of(gpu, &lattice.zeros());
        let interleaved = |parts: [&Vec<f32>; 4]| {
            Storage::of(gpu, &Vec::from_iter((0..parts[0].len()).map(|i| parts.map(|part| part[i]))))
        };
        let grid_level = |Operator { lattice, weights: [west, south, below], inverse_pivots }| {
            let [pressure, source, scratch] = [lattice; 3].map(zeros);
            GridLevel {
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
            max_rate: Storage::new(gpu),
            grids: Operator::all(domain).into_iter().map(grid_level).collect(),
        }
    }

    fn uniforms(&self, lattice: Lattice, step_s: f32) -> Uniforms {
        let Domain { cell_m, wind_m_per_s, density_kg_per_m3, rain_per_s, drag_per_m, .. } = *self.domain;
        let cells = [lattice.columns, lattice.rows, lattice.layers].map(|count| count as u32);
        Uniforms {
            cells,
            face: IN_CELLS,
            cell_m,
            step_s,
            wind_m_per_s,
            factor: 0.0,
            density_kg_per_m3,
            rain_per_s,
            drag_per_m,
            padding: 0.0,
        }
    }

    /// A step without its projection.
    fn predict(&mut self, step_s: f32) {
        let (device, lattice) = (self.device, self.domain.lattice);
        let uniforms = self.uniforms(lattice, step_s);
        // Heat, water, rain and the three winds: each one's place among the volumes, its face and its form.
        let advections = [
            (3, IN_CELLS, ADVECTIVE_FORM),
            (4, IN_CELLS, FLUX_FORM),
            (6, IN_CELLS, FLUX_FORM),
            (0, 0, ADVECTIVE_FORM),
            (1, 1, ADVECTIVE_FORM),
            (2, 2, ADVECTIVE_FORM),
        ];
        for (index, face, factor) in advections {
            let [east, north, up, ..] = &self.volumes;
            let buffers =
                [(1, east), (2, north), (3, up), (4, &self.volumes[index]), (5, &self.scratch[face as usize % 3])];
            device.dispatch(
                &mut self.encoder,
                &device.advect,
                lattice.cells(),
                Uniforms { face, factor, ..uniforms },
                &buffers,
            );
            if face == IN_CELLS {
                std::mem::swap(&mut self.volumes[index], &mut self.scratch[0]);
            }
        }
        self.volumes[..3].swap_with_slice(&mut self.scratch);
        let [east, north, up, heat, water, cloud, rain] = &self.volumes;
        let fixed = [(5, &self.buoyancy), (6, &self.open), (7, &self.columns), (8, &self.layers)];
        let scalars = [(1, heat), (2, water), (3, cloud), (4, rain)];
        device.dispatch(
            &mut self.encoder,
            &device.step_columns,
            lattice.columns * lattice.rows,
            uniforms,
            &[scalars, fixed].concat(),
        );
        let winds = [(1, east), (2, north), (3, up)];
        device.dispatch(
            &mut self.encoder,
            &device.apply_forces,
            lattice.cells(),
            uniforms,
            &[&winds[..], &fixed].concat(),
        );
    }

    /// Returns the most cells that air then crosses in a second.
    fn project(&mut self, step_s: f32, cycles: usize) -> Result<f32, GpuError> {
        let (device, lattice) = (self.device, self.domain.lattice);
        let uniforms = self.uniforms(lattice, step_s);
        let on_wind = |state: &mut Self, kernel: &Kernel, more: fn(&Self) -> Vec<(u32, &Storage)>| {
            let mut encoder = std::mem::replace(&mut state.encoder, device.gpu.encoder());
            let buffers: Vec<_> = (1..=3).zip(&state.volumes).chain(more(state)).collect();
            device.dispatch(&mut encoder, kernel, lattice.cells(), uniforms, &buffers);
            device.gpu.queue.submit([encoder.finish()]);
        };
        on_wind(self, &device.convergence, |state| vec![(4, &state.grids[0].source)]);
        (0..cycles).for_each(|_| self.v_cycle(0));
        on_wind(self, &device.apply_pressure, |state| vec![(4, &state.grids[0].pressure), (6, &state.open)]);
        self.encoder.clear_buffer(self.max_rate.buffer(), 0, None);
        on_wind(self, &device.max_crossing_rate, |state| vec![(9, &state.max_rate)]);
        Ok(self.max_rate.read(&device.gpu, 1)?[0])
    }

    fn v_cycle(&mut self, depth: usize) {
        if depth + 1 == self.grids.len() {
            return self.smooth(depth, &[1.0]);
        }
        let (device, uniforms) = (self.device, self.uniforms(self.grids[depth].lattice, 0.0));
        self.smooth(depth, &JACOBI_WEIGHTS);
        let (fine, coarse) = (&self.grids[depth], &self.grids[depth + 1]);
        let buffers = [(1, &fine.operator), (2, &fine.pressure), (3, &fine.source), (4, &coarse.source)];
        device.dispatch(&mut self.encoder, &device.restrict_residual, coarse.lattice.cells(), uniforms, &buffers);
        self.encoder.clear_buffer(coarse.pressure.buffer(), 0, None);
        self.v_cycle(depth + 1);
        let (fine, coarse) = (&self.grids[depth], &self.grids[depth + 1]);
        device.dispatch(
            &mut self.encoder,
            &device.prolong,
            fine.lattice.cells(),
            uniforms,
            &[(2, &coarse.pressure), (4, &fine.pressure)],
        );
        self.smooth(depth, &JACOBI_WEIGHTS);
    }

    fn smooth(&mut self, depth: usize, weights: &[f32]) {
        let (device, uniforms) = (self.device, self.uniforms(self.grids[depth].lattice, 0.0));
        let GridLevel { lattice, operator, pressure, source, scratch } = &mut self.grids[depth];
        for &factor in weights {
            let buffers = [(1, &*operator), (2, pressure), (3, source), (4, scratch)];
            device.dispatch(
                &mut self.encoder,
                &device.smooth_columns,
                lattice.columns * lattice.rows,
                Uniforms { factor, ..uniforms },
                &buffers,
            );
            std::mem::swap(pressure, scratch);
        }
    }
}

impl Device {
    fn dispatch(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        kernel: &Kernel,
        items: usize,
        uniforms: Uniforms,
        storages: &[(u32, &Storage)],
    ) {
        let uniforms = self.gpu.uniform(&uniforms);
        let buffers: Vec<_> =
            storages.iter().map(|(binding, storage)| (*binding, storage.buffer())).chain([(0, &uniforms)]).collect();
        kernel.dispatch(&self.gpu, &mut encoder.begin_compute_pass(&Default::default()), items, &buffers);
    }
}
