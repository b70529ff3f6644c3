//! Compute kernels that run once for each of a number of items.

use crate::Gpu;

/// As in `kernel.wgsl`. It is a whole number of warps (32) and of wavefronts (64).
const WORKGROUP_SIZE: u32 = 64;

/// One entry point of a shader that includes [`Kernel::PRELUDE`].
#[derive(Debug)]
pub struct Kernel {
    pipeline: wgpu::ComputePipeline,
}

impl Kernel {
    /// Defines `WORKGROUP_SIZE` and `Invocation`, from which `item` finds the item's index.
    pub const PRELUDE: &str = crate::wgsl!("kernel.wgsl");

    pub fn new(gpu: &Gpu, module: &wgpu::ShaderModule, entry_point: &str) -> Self {
        let _span = tracing::debug_span!("compile kernel", entry_point).entered();
        let pipeline = gpu.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some(entry_point),
            layout: None,
            module,
            entry_point: Some(entry_point),
            compilation_options: Default::default(),
            cache: None,
        });
        Self { pipeline }
    }

    /// Runs at least `items` invocations, in as many rows of workgroups as the device's limit asks for.
    pub fn dispatch(&self, gpu: &Gpu, pass: &mut wgpu::ComputePass, items: usize, buffers: &[(u32, &wgpu::Buffer)]) {
        let groups = (items as u32).div_ceil(WORKGROUP_SIZE);
        if groups == 0 {
            return;
        }
        let rows = groups.div_ceil(gpu.device.limits().max_compute_workgroups_per_dimension);
        let resources = buffers.iter().map(|(binding, buffer)| (*binding, buffer.as_entire_binding()));
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &gpu.bind(&self.pipeline.get_bind_group_layout(0), resources), &[]);
        pass.dispatch_workgroups(groups.div_ceil(rows), rows, 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Storage;

    #[test]
    fn work_past_one_row_of_workgroups_reaches_every_item_once() {
        let gpu = Gpu::open().unwrap();
        let source = "
            @group(0) @binding(0) var<storage, read_write> values: array<u32>;
            @compute @workgroup_size(WORKGROUP_SIZE) fn count(at: Invocation) {
                let i = item(at);
                if i < 4200000u { values[i] += i; }
            }";
        let kernel = Kernel::new(&gpu, &gpu.shader("test", &[Kernel::PRELUDE, source]), "count");
        let mut values = Storage::new(&gpu);
        values.reserve::<u32>(&gpu, 4_200_000);
        let mut encoder = gpu.encoder();
        kernel.dispatch(&gpu, &mut encoder.begin_compute_pass(&Default::default()), 4_200_000, &[(0, values.buffer())]);
        gpu.queue.submit([encoder.finish()]);
        assert!(values.read::<u32>(&gpu, 4_200_000).unwrap().into_iter().eq(0..4_200_000));
    }

    #[test]
    fn a_broken_shader_is_an_error_and_no_panic() {
        let gpu = Gpu::open().unwrap();
        gpu.shader("broken", &["fn ("]);
        assert!(gpu.check().is_err());
    }
}
