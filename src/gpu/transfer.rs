//! Copies between the host and the device. Each goes through a staging buffer, because a GPU's
//! own memory need not be visible to the host, and each waits until it is done.

use ash::vk::{self, Format, ImageUsageFlags as Usage};
use bytemuck::Pod;
use glam::UVec2;
use gpu_allocator::MemoryLocation;

use super::barrier::Access;
use super::finish::Source;
use super::frame::{Frame, Uses};
use super::image::Description;
use super::pixels::texel_bytes;
use super::recorder::{Recorder, cmd};
use super::{Buffer, Image, Pixels, ShaderStruct, require};
use crate::Result;

/// The most bytes staged at a time.
const STAGING: usize = 16 << 20;

impl Frame {
    /// A buffer of vertices, indices or plain numbers.
    pub fn upload<T: Pod>(&mut self, name: &str, elements: &[T]) -> Result<Buffer> {
        let bytes: &[u8] = bytemuck::cast_slice(elements);
        let buffer = Buffer::new(&self.gpu.device, name, bytes.len() as u64, MemoryLocation::GpuOnly)?;
        self.upload_into(&buffer, bytes).map(|()| buffer)
    }

    pub(super) fn upload_into(&mut self, buffer: &Buffer, bytes: &[u8]) -> Result<()> {
        for (number, chunk) in bytes.chunks(STAGING).enumerate() {
            let staging = self.staging_buffer(chunk)?;
            let region = vk::BufferCopy {
                src_offset: 0,
                dst_offset: (number * STAGING) as u64,
                size: chunk.len() as u64,
            };
            let uses = Uses {
                buffers: vec![(staging.clone(), Access::COPY_FROM), (buffer.clone(), Access::COPY_TO)],
                ..Uses::default()
            };
            // SAFETY: the region lies within both buffers.
            self.transfer(&uses, |to| unsafe {
                cmd!(to, cmd_copy_buffer(staging.raw(), buffer.raw(), &[region]), "an upload")
            })?;
        }
        Ok(())
    }

    /// A storage buffer of structs, whose layout is checked against each shader that reads it.
    pub fn upload_structs<T: ShaderStruct>(&mut self, name: &str, elements: &[T]) -> Result<Buffer> {
        let placeholder = [T::zeroed()];
        Ok(Buffer {
            element: Some(T::LAYOUT),
            ..self.upload(name, if elements.is_empty() { &placeholder } else { elements })?
        })
    }

    /// A storage buffer of `words` 32-bit words, for shaders to fill.
    pub fn scratch(&mut self, name: &str, words: usize) -> Result<Buffer> {
        Buffer::new(&self.gpu.device, name, 4 * words as u64, MemoryLocation::GpuOnly)
    }

    /// All of a small buffer. It waits for the device.
    pub fn download_words(&mut self, buffer: &Buffer) -> Result<Vec<u32>> {
        let bytes = self.read_now(Source::Buffer(buffer.clone()), buffer.inner.size as usize)?;
        Ok(bytes.chunks_exact(4).map(bytemuck::pod_read_unaligned).collect())
    }

    /// A texture whose every mip level is given. A level holds its `layers` one after another.
    pub fn upload_texture(
        &mut self,
        name: &str,
        format: Format,
        size: UVec2,
        layers: Option<u32>,
        levels: &[Vec<u8>],
    ) -> Result<Image> {
        let most = size.max_element().max(1).ilog2() as usize + 1;
        require((1..=most).contains(&levels.len()), name, &format!("needs 1 to {most} levels"))?;
        require(layers != Some(0), name, "needs a layer")?;
        let usage = Usage::SAMPLED | Usage::TRANSFER_DST | Usage::TRANSFER_SRC;
        let image = Image::new(
            &self.gpu.device,
            name,
            Description { format, size, levels: levels.len() as u32, layers, usage },
        )?;
        let mut bytes = Vec::new();
        let mut regions = Vec::new();
        for (level, content) in (0..).zip(levels) {
            let (region, length) = region(&image, level, layers.unwrap_or(1))?;
            require(content.len() == length, name, &format!("needs {length} bytes in level {level}"))?;
            regions.push(region.buffer_offset(bytes.len() as u64));
            bytes.extend_from_slice(content);
            bytes.resize(bytes.len().next_multiple_of(16), 0);
        }
        let staging = self.staging_buffer(&bytes)?;
        let uses = Uses {
            images: vec![(image.clone(), Access::COPY_TO)],
            buffers: vec![(staging.clone(), Access::COPY_FROM)],
        };
        // SAFETY: each region is a whole level, whose bytes have been counted.
        self.transfer(&uses, |to| unsafe {
            let (raw, layout) = (*image.inner.raw, Access::COPY_TO.layout);
            cmd!(to, cmd_copy_buffer_to_image(staging.raw(), raw, layout, &regions), "an upload");
        })?;
        Ok(image)
    }

    /// An image's first level. It waits for the device.
    pub fn download(&mut self, image: &Image) -> Result<Pixels> {
        self.download_level(image, 0)
    }

    pub(crate) fn download_level(&mut self, image: &Image, level: u32) -> Result<Pixels> {
        let (region, length) = region(image, level, 1)?;
        let bytes = self.read_now(Source::Image(image.clone(), region), length)?;
        Pixels::new((image.size() >> level).max(UVec2::ONE), image.format(), bytes)
    }

    fn staging_buffer(&self, bytes: &[u8]) -> Result<Buffer> {
        let staging = Buffer::new(&self.gpu.device, "staging", bytes.len() as u64, MemoryLocation::CpuToGpu)?;
        staging.mapped(|memory| memory[..bytes.len()].copy_from_slice(bytes));
        Ok(staging)
    }

    pub(super) fn transfer(&mut self, uses: &Uses, record: impl FnOnce(&Recorder)) -> Result<()> {
        let recorder = self.recorder()?;
        self.synchronize(&recorder, uses);
        record(&recorder);
        self.flush()
    }
}

/// The copy of one whole level, and its length in bytes.
pub(super) fn region(image: &Image, level: u32, layers: u32) -> Result<(vk::BufferImageCopy, usize)> {
    let size = (image.size() >> level).max(UVec2::ONE);
    let subresource = vk::ImageSubresourceLayers::default()
        .aspect_mask(image.inner.range.aspect_mask)
        .mip_level(level)
        .layer_count(layers);

    let region = vk::BufferImageCopy::default().image_subresource(subresource).image_extent(vk::Extent3D {
        width: size.x,
        height: size.y,
        depth: 1,
    });
    Ok((region, size.x as usize * size.y as usize * layers as usize * texel_bytes(image.format())?))
}
