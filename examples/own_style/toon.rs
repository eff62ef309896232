//! Toon shading: flat bands of light, inside outlines.

use veduta::Result;
use veduta::style::passes::{LINES, LineStyle, LineTarget, Lines, Surfaces};
use veduta::style::{
    Bind, Color, Depth, DrawContext, DumpKind, Format, Frame, FrameLog, Image, Load, Opacity, Style,
    StyleInfo, extra, glam, settings, shader_struct,
};

settings! {
    /// The number of tones.
    BANDS: u32 = extra("toon.bands", "3").range(2.0, 16.0);
    /// The width of outlines.
    LINE_WIDTH: f32 = extra("toon.line_width", "0.8").range(0.1, 8.0).unit("pt");
}

/// What `register_style` takes.
pub static STYLE: StyleInfo = StyleInfo::new("toon", || Box::<Toon>::default())
    .settings(ALL)
    .shaders(&[("styles/toon/bands.frag", include_str!("glsl/styles/toon/bands.frag"))])
    .reach(|settings| Lines::REACH + settings.get(&LINE_WIDTH));

shader_struct! {
    struct Bands {
        sun: glam::Vec3,
        count: f32,
    }
}

/// What the style keeps between frames.
#[derive(Default)]
struct Toon {
    lines: Lines,
}

impl Style for Toon {
    fn draw(&mut self, frame: &mut Frame, context: &DrawContext, log: &mut FrameLog) -> Result<Image> {
        let settings = context.settings;
        // A depth pre-pass, which the outlines need too.
        let surfaces = Surfaces::draw(frame, context, Opacity::ALL)?;

        let picture = context.image(frame, "toon", Format::R8G8B8A8_SRGB)?;
        frame
            .raster("toon/bands", &["common/surface.vert", "styles/toon/bands.frag"])
            .color(&picture, Load::Clear)
            .depth(&surfaces.depth, Load::Keep, Depth::SAME)
            .parameters(&Bands { sun: context.lighting.sun, count: settings.get(&BANDS) as f32 })
            .draw(&context.draws(context.own, Opacity::ALL))?;
        log.dump(frame, "toon-bands", DumpKind::Color, &picture)?;

        if settings.get(&LINES) {
            let outlines = LineStyle::plain(context, Color::hex(0x202020), settings.get(&LINE_WIDTH));
            let target = LineTarget::new(&surfaces, &picture);
            self.lines.draw(frame, context, &outlines, target, log)?;
        }
        Ok(picture)
    }
}
