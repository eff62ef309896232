//! An image's texels on the host.

use std::ops::Range;
use std::sync::LazyLock;

use ash::vk::Format;
use glam::UVec2;

use crate::{Error, Result};

/// An image's content on the host, row by row from the top.
pub struct Pixels {
    pub(crate) size: UVec2,
    pub(crate) format: Format,
    pub(crate) bytes: Vec<u8>,
    /// The number and the kind of a texel's channels.
    layout: (usize, Channel),
    /// The channels that are of interest.
    selected: Range<usize>,
}

static LINEAR_OF_SRGB: LazyLock<[f32; 256]> =
    LazyLock::new(|| std::array::from_fn(|byte| crate::base::color::decode(byte as f32 / 255.0)));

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
fn channels(format: Format) -> Result<(usize, Channel)> {
    Ok(match format {
        Format::R8_UNORM => (1, Channel::Unorm8),
        Format::R8G8_UNORM => (2, Channel::Unorm8),
        Format::R8G8B8A8_UNORM => (4, Channel::Unorm8),
        Format::R8G8B8A8_SRGB => (4, Channel::Srgb8),
        Format::R16_UNORM | Format::D16_UNORM => (1, Channel::Unorm16),
        Format::R16_SFLOAT => (1, Channel::Half),
        Format::R16G16_SFLOAT => (2, Channel::Half),
        Format::R16G16B16A16_SFLOAT => (4, Channel::Half),
        Format::R32_SFLOAT | Format::D32_SFLOAT => (1, Channel::Float),
        Format::R32G32_SFLOAT => (2, Channel::Float),
        Format::R32G32B32A32_SFLOAT => (4, Channel::Float),
        Format::R32G32B32A32_UINT => (4, Channel::Uint),
        Format::R32_UINT => (1, Channel::Uint),
        other => return Err(Error::Shader(format!("images in {other:?} cannot be uploaded or dumped"))),
    })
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

pub(super) fn texel_bytes(format: Format) -> Result<usize> {
    channels(format).map(|(count, kind)| count * kind.size())
}

impl Pixels {
    pub(crate) fn new(size: UVec2, format: Format, bytes: Vec<u8>) -> Result<Self> {
        let layout = channels(format)?;
        Ok(Self { size, format, bytes, layout, selected: 0..layout.0 })
    }

    /// One byte a pixel.
    pub(crate) fn grey(size: UVec2, bytes: Vec<u8>) -> Self {
        Self { size, format: Format::R8_UNORM, bytes, layout: (1, Channel::Unorm8), selected: 0..1 }
    }

    pub(crate) fn select(self, wanted: Range<usize>) -> Self {
        Self { selected: wanted.start.min(self.layout.0 - 1)..wanted.end.clamp(1, self.layout.0), ..self }
    }

    pub(crate) fn channels(&self) -> usize {
        self.selected.len()
    }

    /// One channel of one pixel, as a shader would read it.
    pub fn value(&self, pixel: UVec2, channel: usize) -> f32 {
        let ((count, kind), channel) = (self.layout, self.selected.start + channel);
        let start =
            ((pixel.y as usize * self.size.x as usize + pixel.x as usize) * count + channel) * kind.size();
        let bytes = &self.bytes[start..start + kind.size()];
        match kind {
            Channel::Srgb8 if channel < 3 => LINEAR_OF_SRGB[usize::from(bytes[0])],
            Channel::Unorm8 | Channel::Srgb8 => f32::from(bytes[0]) / 255.0,
            Channel::Unorm16 => f32::from(bytemuck::pod_read_unaligned::<u16>(bytes)) / 65_535.0,
            Channel::Half => half::f16::from_bits(bytemuck::pod_read_unaligned(bytes)).to_f32(),
            Channel::Float => bytemuck::pod_read_unaligned(bytes),
            Channel::Uint => bytemuck::pod_read_unaligned::<u32>(bytes) as f32,
        }
    }
}
