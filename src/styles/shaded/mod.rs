//! Conventional texture and lighting: the baseline that the other styles are compared with.

use super::{Style, StyleInfo};
use crate::Result;
use crate::color::Color;
use crate::gpu::{Bind, Blend, Depth, Format, Frame, Image, Load, shader_struct};
use crate::passes::shadow::Shadows;
use crate::render::dump::Content;
use crate::render::notes::Notes;
use crate::render::selection::Cover;
use crate::render::stage::Stage;
use crate::settings::{extra, settings};

settings! {
    /// Scales all light.
    EXPOSURE: f32 = extra("shaded.exposure", "1").range(0.0, 16.0);
    /// Shows the materials' own colours, without any light.
    UNLIT: bool = extra("shaded.unlit", "false");
}

pub static STYLE: StyleInfo = StyleInfo {
    name: "shaded",
    settings: ALL,
    create: || Box::<Shaded>::default(),
    paper: |_| Color::hex(0xf2f3f5),
    reach: |_| 0.0,
    elevation: 24.0,
    samples: 4,
    plotter: None,
    is_see_through: false,
    shows_textures: true,
};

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
    fn draw(&mut self, frame: &mut Frame, stage: &Stage, notes: &mut Notes) -> Result<Image> {
        let is_lit = !stage.settings.get(&UNLIT);
        let lit = self.shadows.cast(frame, stage, is_lit, None, notes)?;
        let color = stage.image(frame, "shaded", Format::R8G8B8A8_SRGB)?;
        let (depth, depth_load) = stage.depth(frame)?;
        let mut loads = (Load::Clear, depth_load);

        // Only the shader for cut-outs discards, since that costs the others their early depth test.
        let groups: [(_, &[Cover], _, _); 3] = [
            ("shaded/opaque", &[Cover::Opaque], Blend::REPLACE, Depth::NEAREST),
            ("shaded/cutout", &[Cover::Cutout], Blend::REPLACE, Depth::NEAREST),
            ("shaded/blended", &[Cover::Translucent, Cover::Glass], Blend::OVER, Depth::VISIBLE),
        ];
        for (name, covers, blend, test) in groups {
            let mut draws = stage.draws(&stage.troupe.own, covers);
            if draws.calls.is_empty() && loads.0 == Load::Keep {
                continue;
            }
            if blend == Blend::OVER {
                draws.calls.reverse();
            }
            lit.bind(frame.raster(name, &["common/surface.vert", "styles/shaded/shade.frag"]))
                .blend(&color, loads.0, blend)
                .depth(&depth, loads.1, test)
                .constant("COVER", covers[0] as u32)
                .constant("IS_LIT", is_lit)
                .parameters(&Shading { exposure: stage.settings.get(&EXPOSURE) })
                .draw(&draws)?;
            loads = (Load::Keep, Load::Keep);
        }
        notes.show(frame, "shaded-depth", Content::Depth, &depth)?;
        notes.show(frame, "shaded", Content::Color, &color)?;
        Ok(color)
    }

    fn recast(&mut self) {
        self.shadows = Shadows::default();
    }
}
