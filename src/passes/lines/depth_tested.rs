//! Lines that the depth test hides, drawn straight into the picture: the wide lines and points of
//! Freudenberg et al. (§3.1.3), and the billboards of Döllner and Walther (§5).

use super::selection::{QUAD_VERTICES, Runs};
use super::{EdgeSet, LineStyle, LineTarget, Lines, Pen};
use crate::Result;
use crate::draw::context::DrawContext;
use crate::draw::counter::Counter;
use crate::draw::log::FrameLog;
use crate::gpu::{Bind, Blend, Depth, Frame, Inputs, Load};

#[derive(Clone, Copy, PartialEq)]
enum Primitive {
    Lines,
    Points,
    Quads,
}

impl Lines {
    /// Draws some ranges of each set of edges into the picture, where they pass the test against the
    /// depth. The shaders are compiled with `IS_DEPTH_TESTED`, and write premultiplied colour.
    pub fn draw_depth_tested(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        style: &LineStyle,
        target: LineTarget,
        sets: &[EdgeSet],
        log: &mut FrameLog,
    ) -> Result<()> {
        let pen = Pen { small: 0.0, ..style.pen };
        let inputs = Inputs::default()
            .define("IS_DEPTH_TESTED", true)
            .uniform("pen", &pen)
            .constant("HAS_THINNING", pen.thinning > 0.0);
        let wide_lines = style.wide_line_shaders.filter(|_| pen.width <= frame.widest_line());
        let (shaders, vertices, passes): (_, _, &[_]) = match wide_lines {
            // Lines of one sample meet without a gap.
            Some(shaders) if pen.width <= 1.0 => (shaders, 2, &[("lines/draw", Primitive::Lines)]),
            Some(shaders) => {
                (shaders, 2, &[("lines/draw", Primitive::Lines), ("lines/points", Primitive::Points)])
            }
            None => (style.quad_shaders, QUAD_VERTICES, &[("lines/draw", Primitive::Quads)]),
        };
        let primitives = if wide_lines.is_some() { "wide lines" } else { "quads" };
        log.set_counter("lines.primitives", Counter::Text(primitives.into()));

        let runs = Runs::of(frame, context, sets, target.occluders.filter(|_| pen.hidden == 0.0))?;
        let chunks = self.selector.select(frame, &runs, &inputs, vertices, log)?;
        let tests = (pen.hidden > 0.0).then_some(Depth::COVERED).into_iter().chain([Depth::VISIBLE]);
        for (test, chunk) in tests.flat_map(|test| chunks.iter().map(move |chunk| (test, chunk))) {
            for &(name, primitive) in passes {
                let pass = frame
                    .raster(name, &shaders)
                    .blend(target.picture, Load::Keep, Blend::OVER)
                    .depth(target.depth, Load::Keep, test)
                    .viewport(context.projection.data.guard_band)
                    .inputs(&inputs)
                    .inputs(&style.inputs)
                    .inputs(&chunk.inputs)
                    .define("IS_POINT", primitive == Primitive::Points)
                    .constant("IS_HIDDEN", test == Depth::COVERED);
                let pass = match primitive {
                    Primitive::Lines => pass.lines(pen.width),
                    Primitive::Points => pass.points(),
                    Primitive::Quads => pass,
                };
                pass.draw(&chunk.draws)?;
            }
        }
        Ok(())
    }
}
