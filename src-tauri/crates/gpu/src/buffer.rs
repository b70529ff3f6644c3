//! Moving data to and from the device.

use bytemuck::Pod;
use wgpu::BufferUsages;

use crate::{Gpu, GpuError};

/// A storage buffer that stays on the device, and is replaced only when it must grow.
#[derive(Debug)]
pub struct Storage {
    buffer: wgpu::Buffer,
}

impl Storage {
    /// Room for one record of any kind, since a binding cannot be empty.
    const MIN_BYTES: u64 = 256;

    pub fn new(gpu: &Gpu) -> Self {
        Self::with_bytes(gpu, Self::MIN_BYTES)
    }

    pub fn of<T: Pod>(gpu: &Gpu, records: &[T]) -> Self {
        let mut storage = Self::with_bytes(gpu, (size_of_val(records) as u64).max(Self::MIN_BYTES));
        storage.write(gpu, std::iter::once(records));
        storage
    }

    fn with_bytes(gpu: &Gpu, bytes: u64) -> Self {
        Self { buffer: gpu.buffer(bytes, BufferUsages::STORAGE | BufferUsages::COPY_SRC) }
    }

    pub fn buffer(&self) -> &wgpu::Buffer {
        &self.buffer
    }

    /// Makes room for `count` records. The contents are lost if it grows.
    pub fn reserve<T>(&mut self, gpu: &Gpu, count: usize) {
        let bytes = (count * size_of::<T>()) as u64;
        if bytes > self.buffer.size() {
            // Half as much again, so that a table which grows each year seldom needs a new buffer.
            let capacity = (bytes + bytes / 2).min(gpu.max_binding_bytes()).max(bytes);
            *self = Self::with_bytes(gpu, capacity / wgpu::COPY_BUFFER_ALIGNMENT * wgpu::COPY_BUFFER_ALIGNMENT);
        }
    }

    /// Uploads the slices end to end.
    pub fn write<'a, T: Pod>(&mut self, gpu: &Gpu, slices: impl Iterator<Item = &'a [T]> + Clone) {
        let _span = tracing::debug_span!("gpu upload").entered();
        self.reserve::<T>(gpu, slices.clone().map(<[T]>::len).sum());
        let mut offset = 0;
        for slice in slices.filter(|slice| !slice.is_empty()) {
            gpu.queue.write_buffer(&self.buffer, offset, bytemuck::cast_slice(slice));
            offset += size_of_val(slice) as u64;
        }
    }

    /// Downloads the first `count` records, once all submitted work is done.
    pub fn read<T: Pod>(&self, gpu: &Gpu, count: usize) -> Result<Vec<T>, GpuError> {
        let bytes = (count * size_of::<T>()) as u64;
        gpu.read(bytes, |encoder, staging| encoder.copy_buffer_to_buffer(&self.buffer, 0, staging, 0, bytes))
    }
}

impl Gpu {
    /// A zeroed buffer that can be written to.
    pub fn buffer(&self, bytes: u64, usage: BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: bytes,
            usage: usage | BufferUsages::COPY_DST,
            mapped_at_creation: false,
        })
    }

    pub fn buffer_of<T: Pod>(&self, records: &[T], usage: BufferUsages) -> wgpu::Buffer {
        let buffer = self.buffer(size_of_val(records) as u64, usage);
        self.queue.write_buffer(&buffer, 0, bytemuck::cast_slice(records));
        buffer
    }

    pub fn uniform<T: Pod>(&self, value: &T) -> wgpu::Buffer {
        self.buffer_of(std::slice::from_ref(value), BufferUsages::UNIFORM)
    }

    /// Downloads a texture of four bytes a pixel, row by row from the top.
    pub fn read_texture(&self, texture: &wgpu::Texture) -> Result<Vec<u8>, GpuError> {
        let row_bytes = texture.width() * 4;
        let padded_bytes = row_bytes.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let padded: Vec<u8> = self.read(u64::from(padded_bytes) * u64::from(texture.height()), |encoder, buffer| {
            let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(padded_bytes), ..Default::default() };
            encoder.copy_texture_to_buffer(
                texture.as_image_copy(),
                wgpu::TexelCopyBufferInfo { buffer, layout },
                texture.size(),
            );
        })?;
        let rows: Vec<&[u8]> = padded.chunks(padded_bytes as usize).map(|row| &row[..row_bytes as usize]).collect();
        Ok(rows.concat())
    }

    fn read<T: Pod>(
        &self,
        bytes: u64,
        copy: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer),
    ) -> Result<Vec<T>, GpuError> {
        if bytes == 0 {
            return Ok(Vec::new());
        }
        let _span = tracing::debug_span!("gpu download").entered();
        let staging = self.buffer(bytes, BufferUsages::MAP_READ);
        let mut encoder = self.encoder();
        copy(&mut encoder, &staging);
        self.queue.submit([encoder.finish()]);
        self.check()?;
        let (sender, mapped) = std::sync::mpsc::channel();
        staging.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
        self.wait()?;
        let failed = |error: &dyn std::error::Error| GpuError::Failed(error.to_string());
        // Another thread's poll may be the one that runs the callback, so `wait` alone does not prove it ran.
        mapped.recv().map_err(|error| failed(&error))?.map_err(|error| failed(&error))?;
        let view = staging.get_mapped_range(..).map_err(|error| failed(&error))?;
        Ok(bytemuck::pod_collect_to_vec(&view))
    }
}
