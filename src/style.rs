//! Everything that a style is written with. The built-in styles use nothing else.
//!
//! Implement [`Style`], describe it in a [`StyleInfo`], and hand that to
//! [`register_style`](crate::register_style). `docs/tutorial.md` builds one from `cargo new`.
//!
//! | To | Use |
//! |---|---|
//! | Record a pass | [`Frame::raster`], [`Frame::fullscreen`], [`Frame::compute`], and [`Bind`] for its inputs |
//! | Get images and buffers | [`DrawContext::image`], [`Frame::upload_texture`], [`Frame::upload`] |
//! | Keep them between frames | [`Cache`] |
//! | Share data with GLSL | [`shader_struct!`], [`shader_constants!`] |
//! | Declare settings | [`settings!`], [`choice!`] |
//! | Report counters and dumps | [`FrameLog`] |
//! | Reuse depth, lines, shadows or occlusion | [`passes`] |
//!
//! Shaders get `#version 460` and scalar block layout put before them, and can include any file in
//! Veduta's `glsl/common` and `glsl/passes`. Bindings 0 to 3 are taken by `common`. As with Vulkan
//! itself, a shader that reads out of bounds is a fault that only validation may find.

pub use ash::vk;
pub use glam;

pub use crate::base::color::Color;
#[doc(inline)]
pub use crate::base::shader_constants::shader_constants;
pub use crate::draw::cache::Cache;
pub use crate::draw::context::DrawContext;
pub use crate::draw::dump::DumpKind;
pub use crate::draw::lighting::Lighting;
pub use crate::draw::log::FrameLog;
pub use crate::draw::page::Page;
pub use crate::draw::projection::{Frustum, Projection, ViewData};
pub use crate::draw::selection::{Batch, Opacity, Selection};
pub use crate::draw::settings::TRANSPARENT;
pub use crate::draw::style::{Style, StyleInfo, SvgStyle};
#[doc(inline)]
pub use crate::gpu::shader_struct;
pub use crate::gpu::{
    Bind, Blend, Buffer, Compute, Depth, Draws, Finished, Format, Frame, Image, Inputs, Load, Pixels, Query,
    Raster, Readback, Rect, Sampler, ShaderStruct,
};
pub use crate::scene::glob::Glob;
pub use crate::settings::{Setting, Source, extra, paper};
#[doc(inline)]
pub use crate::settings::{choice, settings};

/// The passes that several styles share.
pub mod passes {
    pub use crate::geometry::settings::CREASE_ANGLE;
    pub use crate::passes::blur::{BLUR_SPAN, blur};
    pub use crate::passes::coarse_depth::{CoarseDepth, Cull};
    pub use crate::passes::lines::{EdgeSet, LineStyle, LineTarget, Lines, Pen, Visibility};
    pub use crate::passes::settings::{CRESTS, LINES};
    pub use crate::passes::shadow::{Lights, Shadows, shadow_area};
    pub use crate::passes::strokes::{StrokeShape, Strokes};
    pub use crate::passes::surface::{Surfaces, has_cutouts};
    pub use crate::passes::trace::{RayOrigins, Traced, Tracer};
}

/// The scene's geometry, for a style that works on it or adds to it.
pub mod geometry {
    pub use crate::base::ranges::joined;
    pub use crate::draw::edges::{EdgeRange, EdgeRuns, GpuEdges};
    pub use crate::draw::model::GpuMesh;
    pub use crate::geometry::bvh::Bvh;
    pub use crate::geometry::edges::Edge;
    pub use crate::geometry::form::FormLines;
    pub use crate::geometry::{Geometry, Hit, Part, Partition, Placed, Vertex};
    pub use crate::scene::bounds::Bounds;
    pub use crate::scene::material::{Material, Role};
    pub use crate::scene::object::{Building, Look, Object};
}

/// Textures whose mip levels are made on the host, and what it takes to draw or read them.
pub mod texture {
    pub use crate::base::color::to_byte;
    pub use crate::base::files::read_text;
    pub use crate::base::random::{Random, tiled_noise};
    pub use crate::texture::photo::read_ink;
    pub use crate::texture::preview::{MipPreview, PreviewCell};
    pub use crate::texture::reduce::Mips;
    pub use crate::texture::{MipChain, level_sizes};
}

pub use crate::base::error::unknown;
