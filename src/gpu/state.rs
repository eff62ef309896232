//! The fixed-function state that a raster pass chooses.

use ash::vk::{self, BlendFactor as Factor, BlendOp as Op};

/// How a fragment's colour meets the attachment's. Colours are premultiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Blend {
    /// The source factor, the operation and the destination factor.
    pub color: (Factor, Op, Factor),
    /// The same for alpha.
    pub alpha: (Factor, Op, Factor),
}

impl Blend {
    /// No blending.
    pub const REPLACE: Self = Self::all(Factor::ONE, Op::ADD, Factor::ZERO);
    /// The fragment goes over what is there.
    pub const OVER: Self = Self::all(Factor::ONE, Op::ADD, Factor::ONE_MINUS_SRC_ALPHA);
    /// The sum.
    pub const ADD: Self = Self::all(Factor::ONE, Op::ADD, Factor::ONE);
    /// The larger value in each channel.
    pub const MAX: Self = Self::all(Factor::ONE, Op::MAX, Factor::ONE);
    /// Each channel is a coverage of its own, laid over the one that is there.
    pub const SCREEN: Self = Self::all(Factor::ONE, Op::ADD, Factor::ONE_MINUS_SRC_COLOR);

    const fn all(source: Factor, op: Op, destination: Factor) -> Self {
        Self { color: (source, op, destination), alpha: (source, op, destination) }
    }

    pub(super) fn attachment_state(self) -> vk::PipelineColorBlendAttachmentState {
        vk::PipelineColorBlendAttachmentState::default()
            .blend_enable(self != Self::REPLACE)
            .src_color_blend_factor(self.color.0)
            .color_blend_op(self.color.1)
            .dst_color_blend_factor(self.color.2)
            .src_alpha_blend_factor(self.alpha.0)
            .alpha_blend_op(self.alpha.1)
            .dst_alpha_blend_factor(self.alpha.2)
            .color_write_mask(vk::ColorComponentFlags::RGBA)
    }
}

/// A depth test. Depth is reversed: 1 is nearest, and 0 is the empty distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Depth {
    /// How a fragment's depth must compare with the stored one.
    pub compare: vk::CompareOp,
    /// Whether a fragment that passes stores its depth.
    pub write: bool,
}

impl Depth {
    /// The ordinary test: the nearest fragment wins.
    pub const NEAREST: Self = Self { compare: vk::CompareOp::GREATER_OR_EQUAL, write: true };
    /// Passes what is at the stored depth or in front of it, and leaves the depth as it is.
    pub const VISIBLE: Self = Self { compare: vk::CompareOp::GREATER_OR_EQUAL, write: false };
    /// Passes only the surface that an earlier pass left in the depth buffer.
    pub const SAME: Self = Self { compare: vk::CompareOp::EQUAL, write: false };
    /// Passes what is behind the stored depth. For a full-screen pass, that is each covered pixel.
    pub const COVERED: Self = Self { compare: vk::CompareOp::LESS, write: false };
}

/// The attributes of a vertex buffer; each one's location is its place in the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VertexLayout {
    pub stride: usize,
    pub attributes: &'static [(vk::Format, usize)],
}

/// Everything that a graphics pipeline bakes in, besides its shaders.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct RasterState {
    pub colors: Vec<(vk::Format, Blend)>,
    pub depth: Option<(vk::Format, Depth)>,
    pub vertices: Option<VertexLayout>,
    pub topology: vk::PrimitiveTopology,
    pub has_depth_bias: bool,
}
