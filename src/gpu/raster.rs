//! Raster passes: attachments, tests and blending, then draws.

use std::ops::Range;

use ash::vk;
use glam::{UVec2, Vec4};

use super::barrier::Access;
use super::bindings::{Bind, Bindings, Resource};
use super::frame::{Frame, Uses};
use super::pipeline::Key;
use super::queries::Query;
use super::state::{Blend, Depth, RasterState, VertexLayout};
use super::{Buffer, Image, Sampler};
use crate::Result;

/// What an attachment holds when its pass starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Load {
    /// Zero: transparent black, or the far distance.
    Clear,
    ClearTo(Vec4),
    Keep,
    /// Anything, because the pass writes every pixel that is read later.
    DontCare,
}

/// The pixels from `min` up to, but without, `max`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub min: UVec2,
    pub max: UVec2,
}

impl Rect {
    pub fn size(self) -> UVec2 {
        self.max.saturating_sub(self.min)
    }

    fn to_vk(self) -> vk::Rect2D {
        let (offset, size) = (vk::Offset2D { x: self.min.x as i32, y: self.min.y as i32 }, self.size());
        vk::Rect2D { offset, extent: vk::Extent2D { width: size.x, height: size.y } }
    }
}

/// Geometry to draw. Without buffers, the vertex shader works from `gl_VertexIndex`.
#[derive(Clone, Default)]
pub struct Draws {
    pub vertices: Option<(Buffer, VertexLayout)>,
    pub indices: Option<Buffer>,
    /// Pairs of vertices are lines, in place of triples that are triangles.
    pub as_lines: bool,
    pub calls: Vec<Call>,
    /// A `VkDrawIndirectCommand` that an earlier pass wrote. It replaces the calls' ranges.
    pub arguments: Option<Buffer>,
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
}

#[must_use = "a pass is recorded by `draw` or `fill`"]
pub struct Raster<'a> {
    frame: &'a mut Frame,
    name: &'static str,
    shaders: Vec<&'static str>,
    bindings: Bindings,
    state: RasterState,
    colors: Vec<(Image, Load)>,
    depth: Option<(Image, Load, Access)>,
    scissor: Option<Rect>,
    query: Option<Query>,
}

impl Frame {
    /// Starts a pass with a vertex shader and, unless it writes depth alone, a fragment shader.
    pub fn raster(&mut self, name: &'static str, shaders: &[&'static str]) -> Raster<'_> {
        Raster {
            frame: self,
            name,
            shaders: shaders.into(),
            bindings: Bindings::default(),
            state: RasterState::default(),
            colors: Vec::new(),
            depth: None,
            scissor: None,
            query: None,
        }
    }

    /// Starts a pass that runs `fragment` for every pixel, at depth 0.
    pub fn fullscreen(&mut self, name: &'static str, fragment: &'static str) -> Raster<'_> {
        self.raster(name, &["common/fullscreen.vert", fragment])
    }
}

impl Bind for Raster<'_> {
    fn bindings(&mut self) -> &mut Bindings {
        &mut self.bindings
    }
}

impl Raster<'_> {
    /// The next colour attachment, whose pixels are replaced.
    pub fn color(self, image: &Image, load: Load) -> Self {
        self.blend(image, load, Blend::REPLACE)
    }

    /// The next colour attachment, into which fragments are blended.
    pub fn blend(mut self, image: &Image, load: Load, blend: Blend) -> Self {
        self.state.colors.push((image.format(), blend));
        self.colors.push((image.clone(), load));
        self
    }

    pub fn depth(mut self, image: &Image, load: Load, test: Depth) -> Self {
        let access = if test.write || load != Load::Keep { Access::DEPTH_WRITE } else { Access::DEPTH_READ };
        self.state.depth = Some((image.format(), test));
        self.depth = Some((image.clone(), load, access));
        self
    }

    pub fn cull(mut self, faces: vk::CullModeFlags) -> Self {
        self.state.cull = faces;
        self
    }

    /// Limits the draws. Attachments are still cleared whole.
    pub fn scissor(mut self, rect: Rect) -> Self {
        self.scissor = Some(rect);
        self
    }

    /// Records a full-screen pass.
    pub fn fill(self) -> Result<()> {
        self.draw(&Draws::vertices(3))
    }

    /// Records a full-screen pass inside an occlusion query, for [`Frame::count`].
    pub fn fill_counted(mut self) -> Result<Query> {
        let query = self.frame.occlusion.next()?;
        self.query = Some(query);
        self.fill().map(|()| query)
    }

    /// Records the pass.
    pub fn draw(mut self, draws: &Draws) -> Result<()> {
        self.state.vertices = draws.vertices.as_ref().map(|&(_, layout)| layout);
        self.state.topology = if draws.as_lines {
            vk::PrimitiveTopology::LINE_LIST
        } else {
            vk::PrimitiveTopology::TRIANGLE_LIST
        };
        let key = Key {
            shaders: self.shaders.clone(),
            constants: self.bindings.constants.clone(),
            raster: Some(self.state.clone()),
        };
        let pipeline = self.frame.pipeline(&key)?;

        let mut uses = Uses::default();
        uses.buffers.extend(draws.vertices.iter().map(|(buffer, _)| (buffer.clone(), Access::VERTICES)));
        uses.buffers.extend(draws.indices.iter().map(|buffer| (buffer.clone(), Access::INDICES)));
        uses.buffers.extend(draws.arguments.iter().map(|buffer| (buffer.clone(), Access::ARGUMENTS)));
        let calls = self.bind_calls(draws, &pipeline, &mut uses)?;
        let colors: Vec<_> = self
            .colors
            .iter()
            .map(|(image, load)| attachment(image, *load, Access::COLOR, &mut uses))
            .collect();
        let depth =
            self.depth.as_ref().map(|(image, load, access)| attachment(image, *load, *access, &mut uses));

        let first =
            self.colors.first().map(|(image, _)| image).or(self.depth.as_ref().map(|(image, ..)| image));
        let size = first.expect("a raster pass has an attachment").size();
        let area = Rect { min: UVec2::ZERO, max: if self.frame.is_rehearsal() { UVec2::ONE } else { size } };
        let scissor = self
            .scissor
            .filter(|_| !self.frame.is_rehearsal())
            .map_or(area, |rect| Rect { min: rect.min.min(size), max: rect.max.min(size) });
        let viewport = vk::Viewport::default().width(size.x as f32).height(size.y as f32).max_depth(1.0);
        let mut rendering =
            vk::RenderingInfo::default().render_area(area.to_vk()).layer_count(1).color_attachments(&colors);
        if let Some(depth) = &depth {
            rendering = rendering.depth_attachment(depth);
        }
        if !draws.as_lines {
            self.frame.triangles += calls.iter().map(|(range, _)| range.len() as u64 / 3).sum::<u64>();
        }

        // SAFETY: the buffer is recording. The pipeline was made for these attachments, the sets
        // for the pipeline, and the frame keeps all of them alive and synchronised.
        self.frame.pass(self.name, &uses, |device, commands| unsafe {
            device.cmd_begin_rendering(commands, &rendering);
            device.cmd_bind_pipeline(commands, pipeline.bind_point, *pipeline.raw);
            device.cmd_set_viewport(commands, 0, &[viewport]);
            device.cmd_set_scissor(commands, 0, &[scissor.to_vk()]);
            if let Some((buffer, _)) = &draws.vertices {
                device.cmd_bind_vertex_buffers(commands, 0, &[buffer.raw()], &[0]);
            }
            if let Some(buffer) = &draws.indices {
                device.cmd_bind_index_buffer(commands, buffer.raw(), 0, vk::IndexType::UINT32);
            }
            if let Some(query) = self.query {
                device.cmd_begin_query(commands, query.pool, query.index, vk::QueryControlFlags::PRECISE);
            }
            for (range, set) in &calls {
                if let Some(set) = set {
                    device.cmd_bind_descriptor_sets(
                        commands,
                        pipeline.bind_point,
                        *pipeline.layout,
                        0,
                        &[*set],
                        &[],
                    );
                }
                match (&draws.arguments, &draws.indices) {
                    (Some(arguments), _) => device.cmd_draw_indirect(commands, arguments.raw(), 0, 1, 0),
                    (None, Some(_)) => {
                        device.cmd_draw_indexed(commands, range.len() as u32, 1, range.start, 0, 0)
                    }
                    (None, None) => device.cmd_draw(commands, range.len() as u32, 1, range.start, 0),
                }
            }
            if let Some(query) = self.query {
                device.cmd_end_query(commands, query.pool, query.index);
            }
            device.cmd_end_rendering(commands);
        })
    }

    /// Each call's range, with a new descriptor set wherever the texture changes.
    fn bind_calls(
        &mut self,
        draws: &Draws,
        pipeline: &super::pipeline::Pipeline,
        uses: &mut Uses,
    ) -> Result<Vec<(Range<u32>, Option<vk::DescriptorSet>)>> {
        let reads_texture = pipeline.interface.slots.iter().any(|slot| slot.name == "material_texture");
        let mut bound = None;
        let mut calls: Vec<(Range<u32>, _)> = Vec::with_capacity(draws.calls.len());
        for call in &draws.calls {
            let texture = call.texture.as_ref().filter(|_| reads_texture);
            let identity = texture.map(|(image, sampler)| (*image.inner.raw, *sampler));
            let mut range = call.range.clone();
            if self.frame.is_rehearsal() {
                range.end = range.end.min(range.start + 6);
            }
            if bound.replace(identity) != Some(identity) {
                if let Some((image, sampler)) = texture {
                    self.bindings.set("material_texture", Resource::Sampled(image.clone(), *sampler));
                }
                calls.push((
                    range,
                    Some(self.frame.descriptor_set(self.name, pipeline, &self.bindings, uses)?),
                ));
            } else if let Some((last, _)) = calls.last_mut().filter(|(last, _)| last.end == range.start) {
                last.end = range.end;
            } else {
                calls.push((range, None));
            }
        }
        Ok(calls)
    }
}

fn attachment(
    image: &Image,
    load: Load,
    access: Access,
    uses: &mut Uses,
) -> vk::RenderingAttachmentInfo<'static> {
    uses.images.push((image.clone(), access));
    let (load_op, value) = match load {
        Load::Clear => (vk::AttachmentLoadOp::CLEAR, Vec4::ZERO),
        Load::ClearTo(value) => (vk::AttachmentLoadOp::CLEAR, value),
        Load::Keep => (vk::AttachmentLoadOp::LOAD, Vec4::ZERO),
        Load::DontCare => (vk::AttachmentLoadOp::DONT_CARE, Vec4::ZERO),
    };
    vk::RenderingAttachmentInfo::default()
        .image_view(*image.inner.view)
        .image_layout(access.layout)
        .load_op(load_op)
        // Storing counts as a write, even of a depth that has not changed.
        .store_op(if access == Access::DEPTH_READ {
            vk::AttachmentStoreOp::NONE
        } else {
            vk::AttachmentStoreOp::STORE
        })
        // In this union a depth shares its bytes with the red channel.
        .clear_value(vk::ClearValue { color: vk::ClearColorValue { float32: value.into() } })
}
