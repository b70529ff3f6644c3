//! Opening a device, and noticing when it fails.

use std::sync::{Arc, OnceLock};

#[derive(Debug, Clone, thiserror::Error)]
pub enum GpuError {
    #[error("no graphics adapter was found: install a Vulkan driver (mesa-vulkan-drivers works without a GPU)")]
    NoAdapter,
    #[error("the graphics device failed ({0}): try a smaller region or picture, or update the driver")]
    Failed(String),
}

/// A device with its queue. Clones share it.
#[derive(Debug, Clone)]
pub struct Gpu {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// The first error. wgpu would panic on it otherwise.
    fault: Arc<OnceLock<String>>,
}

impl Gpu {
    /// Opens the fastest adapter, with all that its limits allow and no optional features.
    pub fn open() -> Result<Self, GpuError> {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        Self::open_on(instance, false, |limits| limits)
    }

    /// A new device in place of one that has failed: on the fastest adapter, or on a software one.
    pub fn reopen(&self, in_software: bool) -> Result<Self, GpuError> {
        Self::open_on(self.instance.clone(), in_software, |limits| limits)
    }

    /// Another device, which refuses a buffer past a size as one that is short of memory does.
    pub fn capped(&self, max_buffer_size: u64) -> Result<Self, GpuError> {
        Self::open_on(self.instance.clone(), false, |limits| wgpu::Limits { max_buffer_size, ..limits })
    }

    fn open_on(
        instance: wgpu::Instance,
        force_fallback_adapter: bool,
        adjust_limits: impl FnOnce(wgpu::Limits) -> wgpu::Limits,
    ) -> Result<Self, GpuError> {
        let _span = tracing::debug_span!("open gpu").entered();
        let options = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::HighPerformance,
            force_fallback_adapter,
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&options)).map_err(|error| {
            tracing::info!("no graphics adapter: {error}");
            GpuError::NoAdapter
        })?;
        let descriptor =
            wgpu::DeviceDescriptor { required_limits: adjust_limits(adapter.limits()), ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))
            .map_err(|error| GpuError::Failed(error.to_string()))?;

        let info = adapter.get_info();
        tracing::info!(
            "graphics device: {} ({:?}, {}, driver {} {})",
            info.name,
            info.device_type,
            info.backend,
            info.driver,
            info.driver_info
        );

        let fault = Arc::new(OnceLock::new());
        let on_error = Arc::clone(&fault);
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            record_fault(&on_error, error.to_string().split_whitespace().collect::<Vec<_>>().join(" "));
        }));
        let on_loss = Arc::clone(&fault);
        device.set_device_lost_callback(move |reason, message| {
            let cause = format!("it was lost: {message}").trim_end_matches([':', ' ']).to_owned();
            match reason {
                // Closing a device on purpose is not worth a line in the log.
                wgpu::DeviceLostReason::Destroyed => drop(on_loss.set(cause)),
                wgpu::DeviceLostReason::Unknown => record_fault(&on_loss, cause),
            }
        });
        Ok(Self { instance, adapter, device, queue, fault })
    }

    /// False for a driver that runs on the CPU, whose times say nothing of a GPU's.
    pub fn is_hardware(&self) -> bool {
        self.adapter.get_info().device_type != wgpu::DeviceType::Cpu
    }

    pub fn name(&self) -> String {
        let name = self.adapter.get_info().name;
        if self.is_hardware() { name } else { format!("{name}, software") }
    }

    /// Fails if anything asked of the device so far has failed.
    pub fn check(&self) -> Result<(), GpuError> {
        self.fault.get().map_or(Ok(()), |fault| Err(GpuError::Failed(fault.clone())))
    }

    /// Waits for all submitted work.
    pub fn wait(&self) -> Result<(), GpuError> {
        self.check()?;
        let _span = tracing::debug_span!("gpu wait").entered();
        self.device.poll(wgpu::PollType::wait_indefinitely()).map_err(|error| GpuError::Failed(error.to_string()))?;
        self.check()
    }

    /// Compiles WGSL sources, joined in order, as one module.
    pub fn shader(&self, label: &str, sources: &[&str]) -> wgpu::ShaderModule {
        let _span = tracing::debug_span!("compile shader", label).entered();
        let scope = self.device.push_error_scope(wgpu::ErrorFilter::Validation);
        let source = wgpu::ShaderSource::Wgsl(sources.join("\n").into());
        let module = self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(label), source });
        if let Some(error) = pollster::block_on(scope.pop()) {
            // The error itself does not say what is wrong, or where.
            let messages = pollster::block_on(module.get_compilation_info()).messages;
            record_fault(
                &self.fault,
                messages.into_iter().next().map_or_else(|| error.to_string(), |first| first.message),
            );
        }
        module
    }

    pub fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&Default::default())
    }

    /// The most bytes that one storage binding can hold.
    pub fn max_binding_bytes(&self) -> u64 {
        let limits = self.device.limits();
        limits.max_storage_buffer_binding_size.min(limits.max_buffer_size)
    }

    /// Binds resources by their `@binding` numbers.
    pub fn bind<'a>(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: impl IntoIterator<Item = (u32, wgpu::BindingResource<'a>)>,
    ) -> wgpu::BindGroup {
        let entries: Vec<_> =
            resources.into_iter().map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    }
}

/// Keeps and logs the first error only, since the later ones follow from it.
fn record_fault(fault: &OnceLock<String>, cause: String) {
    fault.get_or_init(|| {
        tracing::warn!("the graphics device failed: {cause}");
        cause
    });
}
