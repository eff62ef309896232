//! Conventional texture and lighting: the baseline that the other styles are compared with.

use veduta::Result;
use veduta::style::passes::{Lights, Shadows};
use veduta::style::{
    Bind, Blend, Color, Depth, DrawContext, DumpKind, Format, Frame, FrameLog, Image, Load, Opacity, Style,
    StyleInfo, extra, settings, shader_struct,
};

settings! {
    /// Scales all light.
    EXPOSURE: f32 = extra("shaded.exposure", "1").range(0.0, 16.0);
    /// Shows the materials' own colours, without any light.
    UNLIT: bool = extra("shaded.unlit", "false");
}

pub static STYLE: StyleInfo = StyleInfo::new("shaded", || Box::<Shaded>::default())
    .settings(ALL)
    .paper(|_| Color::hex(0xf2f3f5))
    .elevation(24.0);

shader_struct! {
    struct Shading {
        exposure: f32,
    }
}

#[derive(Default)]
struct Shaded {
    shadows: Shadows,
}

impl Style for Shaded {
    fn draw(&mut self, frame: &mut Frame, context: &DrawContext, log: &mut FrameLog) -> Result<Image> {
        let is_lit = !context.settings.get(&UNLIT);
        let lights = if is_lit {
            self.shadows.draw(frame, context, None, log)?
        } else {
            Lights::without_shadows(context)
        };
        let color = context.image(frame, "shaded", Format::R8G8B8A8_SRGB)?;
        let (depth, depth_load) = context.depth(frame)?;
        let mut loads = (Load::Clear, depth_load);

        // Only the shader for cut-outs discards, since that costs the others their early depth test.
        let groups: [(_, &[Opacity], _, _); 3] = [
            ("shaded/opaque", &[Opacity::Opaque], Blend::REPLACE, Depth::NEAREST),
            ("shaded/cutout", &[Opacity::Cutout], Blend::REPLACE, Depth::NEAREST),
            ("shaded/blended", &[Opacity::Translucent, Opacity::Glass], Blend::OVER, Depth::VISIBLE),
        ];
        for (name, opacities, blend, test) in groups {
            let draws = context.draws(context.own, opacities);
            if draws.is_empty() && loads.0 == Load::Keep {
                continue;
            }
            let is_blended = blend == Blend::OVER;
            frame
                .raster(name, &["common/surface.vert", "styles/shaded/shade.frag"])
                .blend(&color, loads.0, blend)
                .depth(&depth, loads.1, test)
                .inputs(&lights.inputs)
                .constant("IS_CUTOUT", opacities == [Opacity::Cutout])
                .constant("IS_BLENDED", is_blended)
                .constant("IS_LIT", is_lit)
                .parameters(&Shading { exposure: context.settings.get(&EXPOSURE) })
                .draw(&if is_blended { draws.reversed() } else { draws })?;
            loads = (Load::Keep, Load::Keep);
        }
        log.dump(frame, "shaded-depth", DumpKind::Depth, &depth)?;
        log.dump(frame, "shaded", DumpKind::Color, &color)?;
        Ok(color)
    }
}
