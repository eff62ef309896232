//! Watercolor, after Luft, Kobs, Zinser and Deussen, "Watercolor Illustrations of CAD Data".

mod reference;
mod settings;
mod washes;

use glam::Vec2;
use reference::Reference;
use settings::*;

use super::{Style, StyleInfo};
use crate::Result;
use crate::color::Color;
use crate::gpu::{Bind, Format, Frame, Image, Load};
use crate::passes::edges::{Edges, Runs};
use crate::passes::lines::{Lines, Pen};
use crate::passes::settings::LINES;
use crate::passes::strokes::{self, Hand, Strokes};
use crate::passes::trace::{self, Origins, Tracer};
use crate::render::dump::Content;
use crate::render::notes::Notes;
use crate::render::stage::Stage;

pub static STYLE: StyleInfo = StyleInfo {
    name: "watercolor",
    settings: settings::ALL,
    create: || Box::<Watercolor>::default(),
    paper: |_| Color::hex(0xfffefb),
    reach: |settings| trace::REACH + washes::reach(settings),
    elevation: 17.0,
    samples: 1,
    plotter: None,
    is_see_through: false,
    shows_textures: true,
};

#[derive(Default)]
struct Watercolor {
    reference: Option<Reference>,
    tracer: Tracer,
    edges: Option<Edges>,
    runs: Option<Runs>,
    strokes: Strokes,
}

impl Style for Watercolor {
    fn draw(&mut self, frame: &mut Frame, stage: &Stage, notes: &mut Notes) -> Result<Image> {
        // §4.1: the material map M, and what the ray tracer finds. Both outlast a change of style.
        let maps = Reference::of(&mut self.reference, frame, stage)?;
        let origins = Origins { depth: &maps.depth, faces: &maps.faces };
        let traced = self.tracer.trace(frame, stage, &origins, maps.has_ground, notes)?;
        frame
            .sample("surface_depth", &maps.depth)
            .sample("surface_faces", &maps.faces)
            .sample("surface_marks", &maps.marks)
            .sample("material", &maps.material)
            .sample("occlusion", traced.occlusion())
            .uniform("paint", &washes::describe(stage));
        notes.show_channels(frame, "material", Content::Color, &maps.material, 0..3)?;
        notes.show_channels(frame, "occlusion", Content::Amount, traced.occlusion(), 0..1)?;

        // §4.1: the lighting's tone and intensity, equations 1 and 2.
        let lighting = reference::light(frame, stage, &traced)?;
        notes.show_channels(frame, "tone", Content::Signed, &lighting, 0..3)?;
        notes.show_channels(frame, "intensity", Content::Amount, &lighting, 3..4)?;

        // §3 and §4.2: the detail, ambient and stroke layers.
        let noise = washes::noise(frame, stage)?;
        let layers = washes::layers(frame, stage, &lighting, &noise, notes)?;
        let strokes = self.sketch(frame, stage, &maps, notes)?;

        // §5: each layer becomes a wash of its own, and they mix on the paper.
        let washes = washes::paint(frame, stage, &layers, &noise, notes)?;
        washes::mix(frame, stage, &washes, &strokes, &noise, notes)
    }

    fn recast(&mut self) {
        (self.reference, self.runs) = (None, None);
    }
}

impl Watercolor {
    /// The stroke layer: cross-hatching where it is occluded, and sketchy contours.
    fn sketch(
        &mut self,
        frame: &mut Frame,
        stage: &Stage,
        maps: &Reference,
        notes: &mut Notes,
    ) -> Result<Image> {
        let settings = stage.settings;
        let layer = stage.image(frame, "stroke layer", Format::R8G8B8A8_UNORM)?;
        frame
            .fullscreen("watercolor/hatching", "styles/watercolor/hatching.frag")
            .color(&layer, Load::DontCare)
            .fill()?;

        if settings.get(&LINES) && settings.get(&CONTOURS) > 0.0 {
            let looseness = settings.get(&SKETCHINESS);
            let hand = Hand {
                opacity: settings.get(&CONTOURS),
                overshoot: stage.samples(3.0 * looseness),
                tilt: 0.022 * looseness,
                variation: looseness.min(1.0),
                doubt: 1.0,
                lengths: Vec2::new(0.0, stage.samples(5.0)),
            };
            self.strokes.bind(frame, settings.get(&STROKE), &hand, notes)?;
            let pen = Pen::new(stage, settings.get(&LINE_COLOR), settings.get(&LINE_WIDTH));
            let contours = Lines {
                pen: Pen {
                    seams: 0.2,
                    thinning: 1.5 * pen.thinning,
                    ..hand.holding(pen, stage.samples(1.0))
                },
                quads: ["styles/watercolor/contour.vert", strokes::FRAGMENT_SHADER],
                small: None,
                is_careful: true,
                depth: &maps.depth,
                marks: &maps.marks,
            };
            let geometry = &stage.model.geometry;
            let edges = Edges::cached(&mut self.edges, frame, &geometry.edges)?;
            let runs = self.runs.get_or_insert_with(|| Runs::of(geometry, &stage.troupe.own));
            let in_view = runs.kept(|bounds| stage.projection.frustum.touches(bounds));
            contours.draw(frame, stage, &[(edges, in_view)], &layer, notes)?;
        }
        notes.show_channels(frame, "stroke-layer", Content::Amount, &layer, 3..4)?;
        Ok(layer)
    }
}
