//! The choice of back end.

use ecotone_gpu::{Gpu, GpuError};

use crate::device::Device;
use crate::{Air, Domain, Stepper};

/// Runs the air on the CPU or a GPU. It holds only pipelines: a result depends on its arguments alone.
#[derive(Default)]
pub struct Solver {
    device: Option<Device>,
}

impl Solver {
    pub fn on_cpu() -> Self {
        Self::default()
    }

    pub fn on_gpu(gpu: Gpu) -> Result<Self, GpuError> {
        Ok(Self { device: Some(Device::new(gpu)?) })
    }

    /// Runs the air for some time. Only a GPU can fail.
    pub fn advance(&self, air: &mut Air, domain: &Domain, seconds: f32) -> Result<(), GpuError> {
        if let Some(device) = &self.device {
            return device.advance(air, domain, seconds);
        }
        let (mut stepper, mut left_s) = (Stepper::new(air, domain), seconds);
        while left_s > 0.0 {
            left_s -= stepper.step(air, left_s);
        }
        Ok(())
    }
}
