//! Frame-coherent pen-and-ink, after Freudenberg, Masuch and Strothotte, "Walk-Through
//! Illustrations: Frame-Coherent Pen-and-Ink Style in a Game Engine".

mod filter;
mod hatching;
mod maps;
mod settings;

use filter::Filtering;
use hatching::Hatching;
use maps::Maps;
use settings::*;

use super::{Style, StyleInfo};
use crate::Result;
use crate::color::Color;
use crate::gpu::{Depth, Format, Frame, Image, Load};
use crate::passes::edges::{Edges, Runs};
use crate::passes::lines::{self, Lines, Pen};
use crate::passes::settings::LINES;
use crate::passes::shadow::{self, Shadows};
use crate::passes::surface::Surfaces;
use crate::render::dump::Content;
use crate::render::lighting::LightData;
use crate::render::notes::Notes;
use crate::render::selection::Cover;
use crate::render::stage::Stage;
use crate::vector::Plotter;

pub static STYLE: StyleInfo = StyleInfo {
    name: "ink",
    settings: settings::ALL,
    create: || Box::<Ink>::default(),
    paper: |_| Color::hex(0xfffefa),
    reach: |settings| lines::REACH + settings.get(&LINE_WIDTH) * settings.get(&SILHOUETTE),
    elevation: 18.0,
    samples: 4,
    plotter: Some(|settings, _| {
        Plotter::outlines(settings, settings.get(&COLOR), settings.get(&LINE_WIDTH), settings.get(&SEAMS))
    }),
    is_see_through: false,
    shows_textures: true,
};

#[derive(Default)]
struct Ink {
    shadows: Shadows,
    filtering: Filtering,
    hatching: Hatching,
    maps: Maps,
    edges: Option<Edges>,
    runs: Option<Runs>,
}

impl Style for Ink {
    fn draw(&mut self, frame: &mut Frame, stage: &Stage, notes: &mut Notes) -> Result<Image> {
        let shading = stage.settings.get(&SHADING);
        let lit = self.shadows.cast(frame, stage, shading != Shading::None, skylight(stage), notes)?;
        let filter = self.filtering.choose(frame, stage, notes)?;
        let ink = self.hatching.bind(frame, stage, &filter, notes)?;

        // A draughtsman outside draws a window as a dark pane; inside, glass must not block the view.
        let covers = if stage.plan.lighting.room.is_some() { Cover::SOLID } else { Cover::ALL };
        let surfaces = Surfaces::draw(frame, stage, covers)?;

        // §3.2 and §3.3: hatch maps, ink maps and shading. The depth is known, so each pixel is hatched once.
        let picture = stage.image(frame, "ink", Format::R8G8B8A8_SRGB)?;
        let mut load = Load::Clear;
        for group in self.maps.groups(frame, stage)? {
            let pass = frame
                .raster("ink/surfaces", &["common/surface.vert", "styles/ink/surface.frag"])
                .color(&picture, std::mem::replace(&mut load, Load::Keep))
                .depth(&surfaces.depth, Load::Keep, Depth::SAME);
            let pass = group.bind(filter.bind(lit.bind(pass), stage), stage, &filter, ink);
            pass.draw(&surfaces.draws(stage, &group.parts, covers))?;
        }
        let has_ground = stage.is_main() && shading == Shading::Hatch && stage.settings.get(&GROUND_SHADOW);
        if has_ground && lit.has_shadows {
            let pass = frame
                .fullscreen("ink/ground", "styles/ink/ground.frag")
                .color(&picture, Load::Keep)
                .depth(&surfaces.depth, Load::Keep, Depth::VISIBLE);
            filter.bind(lit.bind(pass), stage).scissor(shadow::ground_area(stage)).fill()?;
        }
        self.maps.show(stage, notes)?;
        notes.show(frame, "hatching", Content::Color, &picture)?;

        if stage.settings.get(&LINES) {
            self.outline(frame, stage, &surfaces, &picture, notes)?;
        }
        notes.show(frame, "ink-depth", Content::Depth, &surfaces.depth)?;
        notes.show(frame, "ink", Content::Color, &picture)?;
        Ok(picture)
    }

    fn recast(&mut self) {
        (self.shadows, self.runs) = Default::default();
        self.maps.regroup();
    }
}

impl Ink {
    /// §3.1: outlines.
    fn outline(
        &mut self,
        frame: &mut Frame,
        stage: &Stage,
        surfaces: &Surfaces,
        picture: &Image,
        notes: &mut Notes,
    ) -> Result<()> {
        let (settings, geometry) = (stage.settings, &stage.model.geometry);
        let pen = Pen::new(stage, settings.get(&COLOR), settings.get(&LINE_WIDTH));
        let lines = Lines {
            pen: Pen { seams: settings.get(&SEAMS), ..pen },
            quads: ["styles/ink/outline.vert", "styles/ink/outline.frag"],
            small: Some("styles/ink/outline.comp"),
            is_careful: false,
            depth: &surfaces.depth,
            marks: &surfaces.marks,
        };
        let edges = Edges::cached(&mut self.edges, frame, &geometry.edges)?;
        let runs = self.runs.get_or_insert_with(|| Runs::of(geometry, &stage.troupe.own));
        let shown = runs.kept(|bounds| {
            stage.projection.frustum.touches(bounds) && (pen.hidden > 0.0 || !surfaces.hide(stage, bounds))
        });
        lines.draw(frame, stage, &[(edges, shown)], picture, notes)
    }
}

/// A light from high above the viewer. Outdoors, what neither it nor the sun reaches is a recess.
fn skylight(stage: &Stage) -> Option<LightData> {
    let lighting = &stage.plan.lighting;
    let sun = lighting.key().filter(|light| light.is_directional())?;
    (stage.settings.get(&RECESSES) && stage.settings.get(&SHADING) == Shading::Hatch)
        .then(|| LightData { direction: (lighting.ahead - 1.3 * glam::Vec3::Y).normalize(), ..*sun })
}
