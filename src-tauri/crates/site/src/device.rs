//! The site's kernels on the GPU.

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::{Gpu, GpuError, Kernel, Storage, wgsl};
use ecotone_world::Raster;
use glam::Vec2;

use crate::root_zone::{FlowCoefficients, Rates, RootZoneWater};
use crate::sun::{self, Period, SunPath, Sunshine};

/// Cells are lit this many at a time, so that no submission runs long enough for a driver to give up on it.
const CELLS_PER_BATCH: usize = 1 << 17;
/// What stands for a hole, since a shader need not keep NaN. `sun.wgsl` takes any height under `LOWEST_M` for one.
const HOLE_M: f32 = -1e30;

/// Each kernel has the name of its twin on the CPU.
pub struct Device {
    gpu: Gpu,
    sunshine: Kernel,
    infiltrate: Kernel,
    flow_along_rows: Kernel,
    flow_along_columns: Kernel,
    seep: Kernel,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Batch {
    cell_m: Vec2,
    columns: u32,
    rows: u32,
    first_cell: u32,
    cells: u32,
    distances: u32,
    positions: u32,
    planes: u32,
    relief_m: f32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct RootZone {
    columns: u32,
    rows: u32,
    days: f32,
}

impl Device {
    pub fn new(gpu: Gpu) -> Result<Self, GpuError> {
        let sun = gpu.shader("sun", &[Kernel::PRELUDE, wgsl!("site/sun.wgsl")]);
        let water = gpu.shader("water", &[Kernel::PRELUDE, wgsl!("site/water.wgsl")]);
        let [infiltrate, flow_along_rows, flow_along_columns, seep] =
            ["infiltrate", "flow_along_rows", "flow_along_columns", "seep"].map(|name| Kernel::new(&gpu, &water, name));
        let device = Self {
            sunshine: Kernel::new(&gpu, &sun, "sunshine"),
            infiltrate,
            flow_along_rows,
            flow_along_columns,
            seep,
            gpu,
        };
        device.gpu.check().map(|()| device)
    }

    /// Whether one binding can hold a terrain.
    pub fn holds(&self, elevation_m: &Raster) -> bool {
        size_of_val(&elevation_m.values[..]) as u64 <= self.gpu.max_binding_bytes()
    }

    fn upload<T: Pod>(&self, records: &[T]) -> Storage {
        Storage::of(&self.gpu, records)
    }

    pub fn sunshine(&self, elevation_m: &Raster, latitude_deg: f32, periods: &[Period]) -> Result<Sunshine, GpuError> {
        let _span = tracing::debug_span!("sun and horizons").entered();
        let (gpu, grid, path) = (&self.gpu, elevation_m.grid, SunPath::new(latitude_deg, periods));
        let distances_m = sun::distances(grid);
        let heights =
            self.upload(&elevation_m.map(|height_m| if height_m.is_nan() { HOLE_M } else { height_m }).values);
        let (directions, distances, positions) =
            (self.upload(&path.directions), self.upload(&distances_m), self.upload(&path.positions));
        let relief_m = sun::Horizons::new(elevation_m).relief_m;
        let (mut planes, mut out) = (vec![Vec::new(); 2 * periods.len()], Storage::new(gpu));
        for first_cell in (0..grid.cells()).step_by(CELLS_PER_BATCH) {
            let cells = CELLS_PER_BATCH.min(grid.cells() - first_cell);
            let batch = gpu.uniform(&Batch {
                cell_m: grid.cell_m,
                columns: grid.columns as u32,
                rows: grid.rows as u32,
                first_cell: first_cell as u32,
                cells: cells as u32,
                distances: distances_m.len() as u32,
                positions: path.positions.len() as u32,
                planes: planes.len() as u32,
                relief_m,
            });
            out.reserve::<f32>(gpu, cells * planes.len());
            let buffers =
                [&batch, heights.buffer(), directions.buffer(), distances.buffer(), positions.buffer(), out.buffer()];
            let mut encoder = gpu.encoder();
            self.sunshine.dispatch(
                gpu,
                &mut encoder.begin_compute_pass(&Default::default()),
                cells,
                &(0..).zip(buffers).collect::<Vec<_>>(),
            );
            gpu.queue.submit([encoder.finish()]);
            let values: Vec<f32> = out.read(gpu, cells * planes.len())?;
            planes.iter_mut().zip(values.chunks(cells)).for_each(|(plane, part)| plane.extend_from_slice(part));
        }
        Ok(Sunshine::new(elevation_m, &path, planes))
    }

    /// The water stays on the device through all the steps.
    pub fn advance(
        &self,
        water: &RootZoneWater,
        coefficients: &FlowCoefficients,
        rates: &[Rates],
        steps: u32,
    ) -> Result<RootZoneWater, GpuError> {
        let _span = tracing::debug_span!("root zone water").entered();
        let (gpu, grid) = (&self.gpu, coefficients.grid);
        let zone = gpu.uniform(&RootZone {
            columns: grid.columns as u32,
            rows: grid.rows as u32,
            days: coefficients.step_days,
        });
        let [surface, mut soil, mut seeped, soaking] =
            [&water.surface_mm, &water.soil_mm, &water.soil_mm, &water.soaking_mm].map(|values| self.upload(values));
        let [along_rows, along_columns] =
            [&coefficients.along_rows, &coefficients.along_columns].map(|factors| self.upload(factors));
        let (rates, seepage) = (self.upload(rates), self.upload(&coefficients.seepage));
        let mut encoder = gpu.encoder();
        let mut pass = encoder.begin_compute_pass(&Default::default());
        for _ in 0..steps {
            let (zone, surface, now) = ((0, &zone), (1, surface.buffer()), (2, soil.buffer()));
            self.infiltrate.dispatch(
                gpu,
                &mut pass,
                grid.cells(),
                &[zone, surface, now, (3, soaking.buffer()), (4, rates.buffer())],
            );
            self.flow_along_rows.dispatch(gpu, &mut pass, grid.rows, &[zone, surface, (5, along_rows.buffer())]);
            self.flow_along_columns.dispatch(
                gpu,
                &mut pass,
                grid.columns,
                &[zone, surface, (5, along_columns.buffer())],
            );
            self.seep.dispatch(gpu, &mut pass, grid.cells(), &[zone, now, (6, seepage.buffer()), (7, seeped.buffer())]);
            std::mem::swap(&mut soil, &mut seeped);
        }
        drop(pass);
        gpu.queue.submit([encoder.finish()]);
        let read = |storage: &Storage| storage.read(gpu, grid.cells());
        Ok(RootZoneWater { surface_mm: read(&surface)?, soil_mm: read(&soil)?, soaking_mm: read(&soaking)? })
    }
}
