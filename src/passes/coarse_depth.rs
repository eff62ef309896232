//! A coarse copy of a depth buffer on the host, for deciding what need not be drawn.

use glam::UVec2;

use crate::Result;
use crate::draw::projection::Projection;
use crate::gpu::{Bind, Format, Frame, Image, Load, Pixels, Rect};
use crate::scene::bounds::Bounds;

/// The samples along a side of one block.
const BLOCK: u32 = 16;

/// How far behind a surface `visibility.glsl` may let a line show, in samples' widths.
const LINE_SLACK: f32 = 8.0;

/// The depths in one block, and in the samples right of and below it.
#[non_exhaustive]
pub struct DepthRange {
    /// 0 if the block is empty.
    pub nearest: f32,
    /// 0 unless the block is covered throughout.
    pub farthest: f32,
}

/// The range of depths in each block of a depth buffer, on the host.
pub struct CoarseDepth(Pixels);

impl CoarseDepth {
    /// Reads `depth`, which is empty outside `area`. It waits for the GPU.
    pub fn of(frame: &mut Frame, pass: &'static str, depth: &Image, area: Option<Rect>) -> Result<Self> {
        let whole = blocks(Rect { min: UVec2::ZERO, max: depth.size() });
        let coarse = frame.image("coarse depth", Format::R32G32_SFLOAT, whole.max)?;
        frame
            .fullscreen(pass, "passes/coarse_depth.frag")
            .color(&coarse, Load::Clear)
            .sample("depth", depth)
            .constant("BLOCK", BLOCK)
            .scissor(area.map_or(whole, blocks))
            .fill()?;
        frame.download(&coarse).map(Self)
    }

    /// Of each block that `rect` touches.
    pub fn ranges(&self, rect: Rect) -> impl Iterator<Item = DepthRange> {
        let Rect { min, max } = blocks(rect);
        let range = |block| DepthRange { nearest: self.0.value(block, 0), farthest: self.0.value(block, 1) };
        (min.y..max.y).flat_map(move |y| (min.x..max.x).map(move |x| UVec2::new(x, y))).map(range)
    }

    /// Whether all within `bounds` lies behind the depth, and so far that its lines are hidden too.
    pub fn hides(&self, projection: &Projection, bounds: &Bounds) -> bool {
        let (rect, nearest) = (projection.rect_of(bounds, 3.0), projection.nearest_depth(bounds));
        let nearest = nearest + LINE_SLACK * projection.depth_per_footprint(nearest);
        // What is just outside the tile may still reach into it with a stroke.
        rect.size().min_element() > 0 && self.ranges(rect).all(|range| range.farthest > nearest)
    }

    /// For each row of blocks with any surface, the samples from the first such block to the last.
    pub fn covered_rows(&self) -> Vec<Rect> {
        let row = |y| {
            let covered =
                (0..self.0.size.x).map(|x| UVec2::new(x, y)).filter(|&block| self.0.value(block, 0) > 0.0);
            covered.map(|block| Rect { min: block * BLOCK, max: (block + 1) * BLOCK }).reduce(Rect::union)
        };
        (0..self.0.size.y).filter_map(row).collect()
    }
}

fn blocks(rect: Rect) -> Rect {
    Rect { min: rect.min / BLOCK, max: rect.max.map(|side| side.div_ceil(BLOCK)) }
}
