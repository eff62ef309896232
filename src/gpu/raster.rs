//! Raster passes: attachments, tests and blending, then draws.

use ash::vk;
use glam::{UVec2, Vec4};

use super::barrier::Access;
use super::bindings::{Bind, Inputs, Resource};
use super::frame::{Frame, Mode, Uses};
use super::pipeline::{Key, Pipeline};
use super::queries::Query;
use super::recorder::cmd;
use super::state::{Blend, Depth, RasterState};
use super::{Call, Draws, Image, Rect, require};
use crate::Result;

/// What an attachment holds when its pass starts.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Load {
    /// Zero: transparent black, or the far distance.
    Clear,
    /// This colour.
    ClearTo(Vec4),
    /// What earlier passes left.
    Keep,
    /// Anything, because the pass writes every pixel that is read later.
    DontCare,
}

/// A raster pass that is being described.
#[must_use = "a pass is recorded by `draw` or `fill`"]
pub struct Raster<'a> {
    frame: &'a mut Frame,
    name: &'static str,
    shaders: Vec<&'static str>,
    bindings: Inputs,
    state: RasterState,
    colors: Vec<(Image, Load)>,
    depth: Option<(Image, Load, Access)>,
    scissors: Option<Vec<Rect>>,
    viewport: Option<[f32; 4]>,
    size: Option<UVec2>,
    query: Option<Query>,
    line_width: f32,
    /// The constant factor and the slope factor.
    depth_bias: [f32; 2],
}

impl Frame {
    /// Starts a pass with a vertex shader and, unless it writes depth alone, a fragment shader.
    pub fn raster(&mut self, name: &'static str, shaders: &[&'static str]) -> Raster<'_> {
        Raster {
            frame: self,
            name,
            shaders: shaders.into(),
            bindings: Inputs::default(),
            state: RasterState { topology: vk::PrimitiveTopology::TRIANGLE_LIST, ..RasterState::default() },
            colors: Vec::new(),
            depth: None,
            scissors: None,
            viewport: None,
            size: None,
            query: None,
            line_width: 1.0,
            depth_bias: [0.0; 2],
        }
    }

    /// Starts a pass that runs `fragment` for every pixel, at depth 0.
    pub fn fullscreen(&mut self, name: &'static str, fragment: &'static str) -> Raster<'_> {
        self.raster(name, &["common/fullscreen.vert", fragment])
    }
}

impl Bind for Raster<'_> {
    fn bindings(&mut self) -> &mut Inputs {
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

    /// The depth attachment, and its test.
    pub fn depth(mut self, image: &Image, load: Load, test: Depth) -> Self {
        let access = if test.write || load != Load::Keep { Access::DEPTH_WRITE } else { Access::DEPTH_READ };
        self.state.depth = Some((image.format(), test));
        self.depth = Some((image.clone(), load, access));
        self
    }

    /// Moves the faces away from the eye, as `glPolygonOffset` does: by `steps` of the depth's
    /// precision, and by their own change in depth over `samples` samples.
    pub fn depth_bias(mut self, steps: f32, samples: f32) -> Self {
        // Depth is reversed.
        (self.state.has_depth_bias, self.depth_bias) = (true, [-steps, -samples]);
        self
    }

    /// Draws each pair of vertices as a line, `width` samples wide up to [`Frame::widest_line`].
    pub fn lines(mut self, width: f32) -> Self {
        self.state.topology = vk::PrimitiveTopology::LINE_LIST;
        self.line_width = width.max(1.0).min(self.frame.widest_line());
        self
    }

    /// Draws each vertex as a point. The vertex shader must write `gl_PointSize`.
    pub fn points(mut self) -> Self {
        self.state.topology = vk::PrimitiveTopology::POINT_LIST;
        self
    }

    /// Limits the draws. Attachments are still cleared whole.
    pub fn scissor(self, rect: Rect) -> Self {
        self.scissors(&[rect])
    }

    /// Repeats the draws in each of `rects`.
    pub fn scissors(mut self, rects: &[Rect]) -> Self {
        self.scissors = Some(rects.into());
        self
    }

    /// The corner and the size of a viewport other than the attachments, which must lie within it.
    pub fn viewport(mut self, viewport: [f32; 4]) -> Self {
        self.viewport = Some(viewport);
        self
    }

    /// The size of a pass without attachments, which writes only to storage.
    pub fn size(mut self, size: UVec2) -> Self {
        self.size = Some(size);
        self
    }

    /// Records a full-screen pass.
    pub fn fill(self) -> Result<()> {
        self.draw(&Draws::vertices(3))
    }

    /// Records a full-screen pass inside an occlusion query, for [`Frame::count`].
    pub fn fill_counted(self) -> Result<Query> {
        self.draw_counted(&Draws::vertices(3))
    }

    /// Records the pass inside an occlusion query.
    pub fn draw_counted(mut self, draws: &Draws) -> Result<Query> {
        let query = self.frame.occlusion.next()?;
        self.query = Some(query);
        self.draw(draws).map(|()| query)
    }

    /// Records the pass.
    pub fn draw(mut self, draws: &Draws) -> Result<()> {
        let size = self.check()?;
        self.state.vertices = draws.vertices.as_ref().map(|&(_, layout)| layout);
        if draws.as_lines {
            self.state.topology = vk::PrimitiveTopology::LINE_LIST;
        }
        let key = Key {
            shaders: self.shaders.clone(),
            constants: self.bindings.constants.clone(),
            defines: self.bindings.defines.clone(),
            raster: Some(self.state.clone()),
        };
        let pipeline = self.frame.pipeline(self.name, &key)?;
        if self.frame.mode == Mode::Counting {
            let query = self.query.map_or_else(|| self.frame.occlusion.next(), Ok)?;
            self.frame.counted.push((self.name, *self.query.insert(query)));
        }

        let mut uses = Uses::default();
        uses.buffers.extend(draws.vertices.iter().map(|(buffer, _)| (buffer.clone(), Access::VERTICES)));
        uses.buffers.extend(draws.indices.iter().map(|buffer| (buffer.clone(), Access::INDICES)));
        uses.buffers.extend(draws.arguments.iter().map(|buffer| (buffer.clone(), Access::ARGUMENTS)));
        if let Some((commands, readback)) = &draws.culled {
            uses.buffers.push((commands.clone(), Access::ARGUMENTS));
            self.frame.culled.push(readback.clone());
        }
        let runs = self.runs(draws, &pipeline, &mut uses)?;
        // A warm-up draws one pixel and clears the rest, since later passes may use what they read as an index.
        let is_warm_up = self.frame.is_warm_up();
        let defined = |load| if is_warm_up && load == Load::DontCare { Load::Clear } else { load };
        let colors: Vec<_> = self
            .colors
            .iter()
            .map(|(image, load)| attachment(image, defined(*load), Access::COLOR, &mut uses))
            .collect();
        let depth =
            self.depth.as_ref().map(|(image, load, access)| attachment(image, *load, *access, &mut uses));

        let area = Rect { min: UVec2::ZERO, max: size };
        let drawn = Rect { max: if is_warm_up { UVec2::ONE } else { size }, ..area };
        let scissors = self.scissors.take().filter(|_| !is_warm_up).unwrap_or(vec![drawn]);
        let [x, y, width, height] = self.viewport.unwrap_or([0.0, 0.0, size.x as f32, size.y as f32]);
        let viewport = vk::Viewport { x, y, width, height, min_depth: 0.0, max_depth: 1.0 };
        let mut rendering =
            vk::RenderingInfo::default().render_area(area.to_vk()).layer_count(1).color_attachments(&colors);
        if let Some(depth) = &depth {
            rendering = rendering.depth_attachment(depth);
        }

        self.capture_attachments();
        // SAFETY: the buffer is recording. The pipeline was made for these attachments, the sets
        // for the pipeline, and the frame keeps all of them alive and synchronised.
        self.frame.pass(self.name, &uses, |to| unsafe {
            let (point, [constant, slope]) = (pipeline.bind_point, self.depth_bias);
            cmd!(to, cmd_begin_rendering(&rendering), "{}×{}", size.x, size.y);
            cmd!(to, cmd_bind_pipeline(point, *pipeline.raw), "{}", self.shaders.join(" + "));
            cmd!(to, cmd_set_viewport(0, &[viewport]), "{width}×{height} at {x}, {y}");
            cmd!(to, cmd_set_line_width(self.line_width), "{}", self.line_width);
            cmd!(to, cmd_set_depth_bias(constant, 0.0, slope), "constant {constant}, slope {slope}");
            if let Some((buffer, _)) = &draws.vertices {
                cmd!(to, cmd_bind_vertex_buffers(0, &[buffer.raw()], &[0]), "“{}”", buffer.inner.name);
            }
            if let Some(buffer) = &draws.indices {
                cmd!(
                    to,
                    cmd_bind_index_buffer(buffer.raw(), 0, vk::IndexType::UINT32),
                    "“{}”",
                    buffer.inner.name
                );
            }
            if let Some(Query { pool, index }) = self.query {
                cmd!(to, cmd_begin_query(pool, index, vk::QueryControlFlags::PRECISE), "occlusion, PRECISE");
            }
            for &Run { set, arguments, count } in &runs {
                cmd!(to, cmd_bind_descriptor_sets(point, *pipeline.layout, 0, &[set], &[]), "set 0");
                let (buffer, offset) =
                    draws.arguments.as_ref().map_or(arguments, |written| (written.raw(), 0));
                for scissor in scissors.iter().map(|scissor| scissor.within(area)) {
                    cmd!(to, cmd_set_scissor(0, &[scissor.to_vk()]), "{} to {}", scissor.min, scissor.max);
                    if draws.indices.is_some() {
                        cmd!(
                            to,
                            cmd_draw_indexed_indirect(buffer, offset, count, ARGUMENT_BYTES),
                            "drawCount {count}"
                        );
                    } else {
                        cmd!(
                            to,
                            cmd_draw_indirect(buffer, offset, count, ARGUMENT_BYTES),
                            "drawCount {count}"
                        );
                    }
                }
            }
            if let Some(Query { pool, index }) = self.query {
                cmd!(to, cmd_end_query(pool, index), "");
            }
            cmd!(to, cmd_end_rendering(), "");
        })
    }

    fn capture_attachments(&mut self) {
        let Some(capture) = &mut self.frame.capture else { return };
        let colors = (self.colors.iter().enumerate())
            .map(|(place, (image, load))| (format!("Colour attachment {place}"), image, *load));
        let depth = self.depth.iter().map(|(image, load, _)| ("Depth attachment".into(), image, *load));
        for (row, (heading, image, load)) in colors.chain(depth).enumerate() {
            capture.next.state.insert(row, [heading, super::describe::attachment(image, load)]);
            if load != Load::Keep {
                capture.discard(image);
            }
        }
    }

    /// Refuses what Vulkan leaves undefined, and returns the size of the attachments.
    fn check(&self) -> Result<UVec2> {
        let endings: Vec<_> = self.shaders.iter().filter_map(|name| name.rsplit('.').next()).collect();
        let has_stages = matches!(endings[..], ["vert"] | ["vert", "frag"]);
        require(has_stages, self.name, "needs a .vert shader, and at most a .frag shader after it")?;
        for &(format, blend) in &self.state.colors {
            let can_blend = || {
                self.frame
                    .gpu
                    .device
                    .format_features(format)
                    .contains(vk::FormatFeatureFlags::COLOR_ATTACHMENT_BLEND)
            };
            require(
                blend == Blend::REPLACE || can_blend(),
                self.name,
                "blends in a format that this device cannot blend",
            )?;
        }
        let depth = self.depth.iter().map(|(image, ..)| image);
        let mut sizes =
            self.colors.iter().map(|(image, _)| image).chain(depth).map(Image::size).chain(self.size);
        let size = sizes.next().unwrap_or_default();
        let has_size = size != UVec2::ZERO && sizes.all(|other| other == size);
        require(has_size, self.name, "needs attachments of one size, or a size of its own").map(|()| size)
    }

    /// Gathers the calls into runs that share a texture, and joins ranges that follow each other.
    fn runs(&mut self, draws: &Draws, pipeline: &Pipeline, uses: &mut Uses) -> Result<Vec<Run>> {
        let reads_texture = pipeline.interface.slots.iter().any(|slot| slot.name == "material_texture");
        let texture = |call: &Call| {
            call.texture
                .as_ref()
                .filter(|_| reads_texture)
                .map(|(image, sampler)| (*image.inner.raw, *sampler))
        };
        let (mut runs, mut offset) = (Vec::new(), 0);
        for calls in draws.calls.chunk_by(|a, b| texture(a) == texture(b)) {
            if let Some((image, sampler)) = &calls[0].texture {
                self.bindings.set("material_texture", Resource::Sampled(image.clone(), *sampler));
            }
            let set = self.frame.descriptor_set(self.name, pipeline, &self.bindings, uses)?;
            if let Some((commands, _)) = draws.culled.as_ref().filter(|_| !self.frame.is_warm_up()) {
                for calls in calls.chunks(MOST_DRAWS) {
                    runs.push(Run { set, arguments: (commands.raw(), offset), count: calls.len() as u32 });
                    offset += u64::from(ARGUMENT_BYTES) * calls.len() as u64;
                }
                continue;
            }
            let mut ranges = crate::base::ranges::joined(calls.iter().map(|call| call.range.clone()));
            if self.frame.is_warm_up() {
                ranges.truncate(1);
                ranges[0].end = ranges[0].end.min(ranges[0].start + 6);
            }
            if self.state.topology == vk::PrimitiveTopology::TRIANGLE_LIST {
                self.frame.triangles += ranges.iter().map(|range| range.len() as u64 / 3).sum::<u64>();
            }
            for ranges in ranges.chunks(MOST_DRAWS) {
                // The count, one instance and the start: indexed and plain commands begin alike.
                let arguments: Vec<[u32; 5]> =
                    ranges.iter().map(|range| [range.len() as u32, 1, range.start, 0, 0]).collect();
                let written =
                    self.frame.uniforms.write(&self.frame.gpu.device, bytemuck::cast_slice(&arguments))?;
                runs.push(Run {
                    set,
                    arguments: (written.buffer, written.offset),
                    count: ranges.len() as u32,
                });
            }
        }
        Ok(runs)
    }
}

/// One multi-draw command. However many pieces culling leaves, the CPU records one command for them.
struct Run {
    set: vk::DescriptorSet,
    arguments: (vk::Buffer, u64),
    count: u32,
}

const ARGUMENT_BYTES: u32 = size_of::<vk::DrawIndexedIndirectCommand>() as u32;
const MOST_DRAWS: usize = 8192;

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
