//! Occlusion culling on the device: a coarse copy of a depth buffer, and a compute pass that tests
//! bounding boxes against it and writes the arguments of indirect draws.

use std::ops::Range;

use glam::{UVec2, Vec4};

use crate::Result;
use crate::base::shader_constants::shader_constants;
use crate::draw::context::DrawContext;
use crate::draw::projection::Projection;
use crate::gpu::{Bind, Buffer, Draws, Format, Frame, Image, Inputs, Load, Rect, shader_struct};
use crate::scene::bounds::Bounds;

shader_constants!("passes/culling/coarse_depth.glsl" => BLOCK: u32);

/// How far behind a surface `visibility.glsl` may let a line show, in samples' widths.
const LINE_SLACK: f32 = 8.0;
/// The boxes in one dispatch, which then fit a pass's own array.
pub(crate) const MOST_BOXES: usize = 8192;

shader_struct! {
    /// `glsl/passes/culling/draw_command.glsl` explains the fields.
    pub struct DrawCommand {
        count: u32,
        instances: u32,
        first: u32,
        offsets: [u32; 2],
    }
}

impl DrawCommand {
    pub fn of(range: &Range<u32>) -> Self {
        Self { count: range.len() as u32, instances: 1, first: range.start, offsets: [0; 2] }
    }
}

shader_struct! {
    /// `glsl/passes/culling/cull.comp` explains the fields.
    struct ScreenBox {
        blocks: [u32; 4],
        depth: f32,
        first: u32,
        count: u32,
    }
}

shader_struct! {
    struct Chunk {
        first_command: u32,
    }
}

/// Which draws to leave out.
#[derive(Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Cull {
    /// Those that lie wholly behind the depth, and so far that their lines are hidden too.
    Behind,
    /// Those that lie wholly in front of it, or where it is empty.
    InFront,
}

/// The nearest and the farthest depth in each block of a depth buffer.
#[derive(Clone)]
pub struct CoarseDepth {
    ranges: Image,
    /// The depth of a sample that needs no more work.
    empty: f32,
}

impl CoarseDepth {
    /// Of `depth`, which is 0 outside `area`.
    pub fn of(frame: &mut Frame, pass: &'static str, depth: &Image, area: Rect) -> Result<Self> {
        Self::of_remaining(frame, pass, depth, area, 0.0, None)
    }

    /// Of `depth`, which is `empty` outside `area`, and wherever an `earlier` one was.
    pub fn of_remaining(
        frame: &mut Frame,
        pass: &'static str,
        depth: &Image,
        area: Rect,
        empty: f32,
        earlier: Option<&Self>,
    ) -> Result<Self> {
        let size = blocks(Rect { min: UVec2::ZERO, max: depth.size() }).max;
        let ranges = frame.image("coarse depth", Format::R32G32_SFLOAT, size)?;
        frame
            .fullscreen(pass, "passes/culling/coarse_depth.frag")
            .color(&ranges, Load::ClearTo(Vec4::splat(empty)))
            .sample("depth", depth)
            .inputs(&earlier.map(|earlier| earlier.inputs().define("HAS_EARLIER", true)).unwrap_or_default())
            .scissor(blocks(area))
            .fill()?;
        Ok(Self { ranges, empty })
    }

    /// What `passes/culling/coarse_depth.glsl` reads.
    pub fn inputs(&self) -> Inputs {
        Inputs::default().sample("coarse_depth", &self.ranges).constant("EMPTY_DEPTH", self.empty.to_bits())
    }

    /// Its rows of blocks.
    pub fn rows(&self) -> u32 {
        self.ranges.size().y
    }

    /// Culls the triangles of `draws`. `bounds` has the box around each of its ranges.
    pub fn cull(
        &self,
        frame: &mut Frame,
        pass: &'static str,
        context: &DrawContext,
        cull: Cull,
        mut draws: Draws,
        bounds: impl IntoIterator<Item = Bounds>,
    ) -> Result<Draws> {
        let ranges: Vec<_> = draws.calls.iter().map(|call| call.range.clone()).zip(bounds).collect();
        if ranges.len() != draws.calls.len() {
            return Err(crate::Error::Shader(format!("{pass} needs bounds for each range that it culls")));
        }
        if !draws.is_empty() {
            let commands = self.commands(frame, pass, context.projection, cull, &ranges)?;
            draws.culled = Some((commands.clone(), frame.read_after(&commands)?));
        }
        Ok(draws)
    }

    /// A `DrawCommand` for each range, without an instance if it is culled.
    pub(crate) fn commands(
        &self,
        frame: &mut Frame,
        pass: &'static str,
        projection: &Projection,
        cull: Cull,
        ranges: &[(Range<u32>, Bounds)],
    ) -> Result<Buffer> {
        let commands = frame.scratch("draw commands", ranges.len() * size_of::<DrawCommand>() / 4)?;
        if frame.is_warm_up() {
            frame.clear(pass, &commands)?;
        }
        for (number, ranges) in ranges.chunks(MOST_BOXES).enumerate() {
            let boxes: Vec<_> =
                ranges.iter().map(|(range, bounds)| on_screen(projection, cull, range, bounds)).collect();
            frame
                .compute(pass, "passes/culling/cull.comp")
                .inputs(&self.inputs())
                .array("boxes", &boxes)
                .storage("commands", &commands)
                .constant("CULLS_BEHIND", cull == Cull::Behind)
                .parameters(&Chunk { first_command: (number * MOST_BOXES) as u32 })
                .dispatch_groups(UVec2::new(boxes.len() as u32, 1))?;
        }
        Ok(commands)
    }
}

fn on_screen(projection: &Projection, cull: Cull, range: &Range<u32>, bounds: &Bounds) -> ScreenBox {
    let (rect, depth) = match cull {
        Cull::Behind => {
            let nearest = projection.nearest_depth(bounds);
            let with_slack = nearest + LINE_SLACK * projection.depth_per_footprint(nearest);
            (projection.rect_of(bounds, 3.0), with_slack.min(1f32.next_down()))
        }
        Cull::InFront => (projection.rect_of(bounds, 1.0), projection.farthest_depth(bounds).max(0.0)),
    };
    let Rect { min, max } = if rect.size().min_element() > 0 { blocks(rect) } else { Rect::default() };
    ScreenBox { blocks: [min.x, min.y, max.x, max.y], depth, first: range.start, count: range.len() as u32 }
}

fn blocks(rect: Rect) -> Rect {
    Rect { min: rect.min / BLOCK, max: rect.max.map(|side| side.div_ceil(BLOCK)) }
}
