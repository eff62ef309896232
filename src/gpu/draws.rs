//! What a raster pass draws, and where.

use std::ops::Range;

use ash::vk;
use glam::UVec2;

use super::{Buffer, Finished, Image, Readback, Sampler, VertexLayout};

/// The pixels from `min` up to, but without, `max`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// The top left pixel.
    pub min: UVec2,
    /// Just past the bottom right pixel.
    pub max: UVec2,
}

impl Rect {
    /// Its width and height.
    pub fn size(self) -> UVec2 {
        self.max.saturating_sub(self.min)
    }

    /// Its part inside `other`.
    pub fn within(self, other: Self) -> Self {
        Self { min: self.min.clamp(other.min, other.max), max: self.max.clamp(other.min, other.max) }
    }

    /// The rectangle around both.
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub(super) fn to_vk(self) -> vk::Rect2D {
        let (offset, size) = (vk::Offset2D { x: self.min.x as i32, y: self.min.y as i32 }, self.size());
        vk::Rect2D { offset, extent: vk::Extent2D { width: size.x, height: size.y } }
    }
}

/// Geometry to draw. Without buffers, the vertex shader works from `gl_VertexIndex`.
#[derive(Clone, Default)]
pub struct Draws {
    pub(crate) vertices: Option<(Buffer, VertexLayout)>,
    pub(crate) indices: Option<Buffer>,
    /// Pairs of vertices are lines, in place of triples that are triangles.
    pub(crate) as_lines: bool,
    pub(crate) calls: Vec<Call>,
    /// A `VkDrawIndirectCommand` that an earlier pass wrote. It replaces the calls' ranges.
    pub(crate) arguments: Option<Buffer>,
    /// A `VkDrawIndexedIndirectCommand` for each call, which has no instance if the device has culled it.
    pub(crate) culled: Option<(Buffer, Readback)>,
}

#[derive(Clone)]
pub struct Call {
    /// Of indices, or of vertices if there are none.
    pub range: Range<u32>,
    /// Bound as `material_texture`.
    pub texture: Option<(Image, Sampler)>,
}

impl Draws {
    /// `count` vertices without a buffer.
    pub fn vertices(count: u32) -> Self {
        Self { calls: vec![Call { range: 0..count, texture: None }], ..Self::default() }
    }

    /// What the `VkDrawIndirectCommand` at the start of `arguments` says, without a vertex buffer.
    pub fn indirect(arguments: &Buffer) -> Self {
        Self { arguments: Some(arguments.clone()), ..Self::vertices(0) }
    }

    /// Whether it draws nothing.
    pub fn is_empty(&self) -> bool {
        self.calls.is_empty()
    }

    /// For each range, whether the device drew it in a frame that has finished.
    pub fn were_drawn(&self, frame: &Finished) -> Vec<bool> {
        let Some((_, commands)) = &self.culled else { return vec![true; self.calls.len()] };
        frame.words(commands).as_chunks::<5>().0.iter().map(|&[_, instances, ..]| instances > 0).collect()
    }

    /// In the opposite order, as blending from back to front needs. Reordering undoes any culling on the device.
    pub fn reversed(mut self) -> Self {
        self.calls.reverse();
        self.culled = None;
        self
    }

    /// In the order of the index buffer, which joins the most ranges.
    pub fn in_buffer_order(mut self) -> Self {
        self.calls.sort_by_key(|call| call.range.start);
        self.culled = None;
        self
    }
}
