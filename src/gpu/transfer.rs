//! Copies between the host and the device. Each goes through a staging buffer, because a GPU's
//! own memory need not be visible to the host, and each waits until it is done.

use std::ops::Range;

use ash::vk::{self, Format, ImageUsageFlags as Usage};
use bytemuck::Pod;
use glam::UVec2;
use gpu_allocator::MemoryLocation;

use super::barrier::Access;
use super::frame::{Frame, Uses};
use super::image::Description;
use super::{Buffer, Image, ShaderStruct};
use crate::Result;

/// The most bytes staged at a time.
const STAGING: usize = 16 << 20;

/// An image's content on the host, row by row from the top.
pub struct Pixels {
    pub size: UVec2,
    pub format: Format,
    pub bytes: Vec<u8>,
    /// The channels that are of interest.
    selected: Range<usize>,
}

#[derive(Clone, Copy)]
enum Channel {
    Unorm8,
    Srgb8,
    Unorm16,
    Half,
    Float,
    Uint,
}

/// The number and kind of a format's channels.
fn channels(format: Format) -> (usize, Channel) {
    match format {
        Format::R8_UNORM => (1, Channel::Unorm8),
        Format::R8G8_UNORM => (2, Channel::Unorm8),
        Format::R8G8B8A8_UNORM => (4, Channel::Unorm8),
        Format::R8G8B8A8_SRGB => (4, Channel::Srgb8),
        Format::D16_UNORM => (1, Channel::Unorm16),
        Format::R16_SFLOAT => (1, Channel::Half),
        Format::R16G16_SFLOAT => (2, Channel::Half),
        Format::R16G16B16A16_SFLOAT => (4, Channel::Half),
        Format::R32_SFLOAT | Format::D32_SFLOAT => (1, Channel::Float),
        Format::R32G32_SFLOAT => (2, Channel::Float),
        Format::R32G32B32A32_SFLOAT => (4, Channel::Float),
        Format::R32G32B32A32_UINT => (4, Channel::Uint),
        Format::R32_UINT => (1, Channel::Uint),
        other => unreachable!("no pass uses {other:?}"),
    }
}

impl Channel {
    fn size(self) -> usize {
        match self {
            Self::Unorm8 | Self::Srgb8 => 1,
            Self::Unorm16 | Self::Half => 2,
            Self::Float | Self::Uint => 4,
        }
    }
}

impl Pixels {
    /// One byte a pixel.
    pub fn grey(size: UVec2, bytes: Vec<u8>) -> Self {
        Self { size, format: Format::R8_UNORM, bytes, selected: 0..1 }
    }

    pub fn select(self, wanted: Range<usize>) -> Self {
        Self { selected: wanted.start..wanted.end.min(channels(self.format).0), ..self }
    }

    pub fn channels(&self) -> usize {
        self.selected.len()
    }

    /// One channel of one pixel, as a shader would read it.
    pub fn value(&self, pixel: UVec2, channel: usize) -> f32 {
        let ((count, kind), channel) = (channels(self.format), self.selected.start + channel);
        let start =
            ((pixel.y as usize * self.size.x as usize + pixel.x as usize) * count + channel) * kind.size();
        let bytes = &self.bytes[start..start + kind.size()];
        match kind {
            Channel::Srgb8 if channel < 3 => crate::color::decode(f32::from(bytes[0]) / 255.0),
            Channel::Unorm8 | Channel::Srgb8 => f32::from(bytes[0]) / 255.0,
            Channel::Unorm16 => f32::from(bytemuck::pod_read_unaligned::<u16>(bytes)) / 65_535.0,
            Channel::Half => half::f16::from_bits(bytemuck::pod_read_unaligned(bytes)).to_f32(),
            Channel::Float => bytemuck::pod_read_unaligned(bytes),
            Channel::Uint => bytemuck::pod_read_unaligned::<u32>(bytes) as f32,
        }
    }
}

impl Frame {
    /// A buffer of vertices, indices or plain numbers.
    pub fn upload<T: Pod>(&mut self, name: &str, elements: &[T]) -> Result<Buffer> {
        let bytes: &[u8] = bytemuck::cast_slice(elements);
        let buffer = Buffer::new(&self.gpu.device, name, bytes.len() as u64, MemoryLocation::GpuOnly)?;
        for (number, chunk) in bytes.chunks(STAGING).enumerate() {
            let staging = self.stage(chunk)?;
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
            self.transfer(&uses, |device, commands| unsafe {
                device.cmd_copy_buffer(commands, staging.raw(), buffer.raw(), &[region])
            })?;
        }
        Ok(buffer)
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

    /// All of a small buffer.
    pub fn download_words(&mut self, buffer: &Buffer) -> Result<Vec<u32>> {
        let uses = Uses { buffers: vec![(buffer.clone(), Access::COPY_FROM)], ..Uses::default() };
        let region = vk::BufferCopy::default().size(buffer.inner.size);
        // SAFETY: both buffers have the size of the region.
        let bytes = self.read_back(region.size as usize, uses, |device, commands, staging| unsafe {
            device.cmd_copy_buffer(commands, buffer.raw(), staging, &[region]);
        })?;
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
        let usage = Usage::SAMPLED | Usage::TRANSFER_DST | Usage::TRANSFER_SRC;
        let image = Image::new(
            &self.gpu.device,
            name,
            Description { format, size, levels: levels.len() as u32, layers, usage },
        )?;
        let mut bytes = Vec::new();
        let mut regions = Vec::new();
        for (level, content) in (0..).zip(levels) {
            let (region, length) = region(&image, level, layers.unwrap_or(1));
            assert_eq!(content.len(), length, "level {level} of {name} has the wrong size");
            regions.push(region.buffer_offset(bytes.len() as u64));
            bytes.extend_from_slice(content);
            bytes.resize(bytes.len().next_multiple_of(16), 0);
        }
        let staging = self.stage(&bytes)?;
        let uses = Uses {
            images: vec![(image.clone(), Access::COPY_TO)],
            buffers: vec![(staging.clone(), Access::COPY_FROM)],
        };
        // SAFETY: each region is a whole level, and the assertion has checked its bytes.
        self.transfer(&uses, |device, commands| unsafe {
            device.cmd_copy_buffer_to_image(
                commands,
                staging.raw(),
                *image.inner.raw,
                Access::COPY_TO.layout,
                &regions,
            );
        })?;
        Ok(image)
    }

    pub fn download(&mut self, image: &Image) -> Result<Pixels> {
        self.download_level(image, 0)
    }

    pub fn download_level(&mut self, image: &Image, level: u32) -> Result<Pixels> {
        let (region, length) = region(image, level, 1);
        let uses = Uses { images: vec![(image.clone(), Access::COPY_FROM)], ..Uses::default() };
        // SAFETY: the staging buffer has the size of the region.
        let bytes = self.read_back(length, uses, |device, commands, staging| unsafe {
            device.cmd_copy_image_to_buffer(
                commands,
                *image.inner.raw,
                Access::COPY_FROM.layout,
                staging,
                &[region],
            );
        })?;
        Ok(Pixels {
            size: (image.size() >> level).max(UVec2::ONE),
            format: image.format(),
            bytes,
            selected: 0..channels(image.format()).0,
        })
    }

    fn read_back(
        &mut self,
        length: usize,
        mut uses: Uses,
        copy: impl FnOnce(&ash::Device, vk::CommandBuffer, vk::Buffer),
    ) -> Result<Vec<u8>> {
        let staging = Buffer::new(&self.gpu.device, "read-back", length as u64, MemoryLocation::GpuToCpu)?;
        uses.buffers.push((staging.clone(), Access::COPY_TO));
        let commands = self.commands.recording()?;
        self.synchronize(commands, &uses);
        copy(&self.gpu.device.raw, commands, staging.raw());
        // A fence alone does not make the copy visible to the host.
        self.transfer(
            &Uses { buffers: vec![(staging.clone(), Access::HOST_READ)], ..Uses::default() },
            |_, _| (),
        )?;
        Ok(staging.mapped(|bytes| bytes[..length].into()))
    }

    fn stage(&self, bytes: &[u8]) -> Result<Buffer> {
        let staging = Buffer::new(&self.gpu.device, "staging", bytes.len() as u64, MemoryLocation::CpuToGpu)?;
        staging.mapped(|memory| memory[..bytes.len()].copy_from_slice(bytes));
        Ok(staging)
    }

    fn transfer(&mut self, uses: &Uses, record: impl FnOnce(&ash::Device, vk::CommandBuffer)) -> Result<()> {
        let commands = self.commands.recording()?;
        self.synchronize(commands, uses);
        record(&self.gpu.device.raw, commands);
        self.flush()
    }
}

/// The copy of one whole level, and its length in bytes.
fn region(image: &Image, level: u32, layers: u32) -> (vk::BufferImageCopy, usize) {
    let size = (image.size() >> level).max(UVec2::ONE);
    let subresource = vk::ImageSubresourceLayers::default()
        .aspect_mask(image.inner.range.aspect_mask)
        .mip_level(level)
        .layer_count(layers);
    let (count, kind) = channels(image.format());
    let region = vk::BufferImageCopy::default().image_subresource(subresource).image_extent(vk::Extent3D {
        width: size.x,
        height: size.y,
        depth: 1,
    });
    (region, size.x as usize * size.y as usize * layers as usize * count * kind.size())
}
