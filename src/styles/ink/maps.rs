//! Which surface gets which ink map (§3.2.2).

use std::collections::HashMap;

use glam::{UVec2, Vec2};

use super::filter::Choice;
use super::hatching::{InkData, supersampling_bias};
use super::settings::*;
use crate::Result;
use crate::gpu::{Bind, Format, Frame, Image, Raster};
use crate::render::notes::Notes;
use crate::render::selection::Selection;
use crate::render::stage::Stage;
use crate::settings::Source;
use crate::texture::ink_map;
use crate::texture::reduce::Mips;
use crate::texture::sheet::{Cell, Sheet};

/// What covers a surface. `glsl/styles/ink/surface.frag` has the same numbers.
#[derive(Clone, Copy)]
enum Surface {
    Blank,
    Hatched,
    Drawn,
}

/// The parts that share a map, and are drawn in one pass.
pub struct Group {
    pub parts: Selection,
    surface: Surface,
    image: Image,
    metres: Vec2,
}

impl Group {
    pub fn bind<'a>(&self, pass: Raster<'a>, stage: &Stage, filter: &Choice, ink: InkData) -> Raster<'a> {
        let pixels = stage.settings.get(&STROKE_WIDTH) * stage.plan.page.pixels_per_point();
        let ink = InkData {
            tile: self.metres * stage.metre() * stage.settings.get(&MAP_SCALE),
            map_bias: pixels / stroke_texels(stage) * supersampling_bias(stage),
            ..ink
        };
        pass.sample_with("ink_map", &self.image, filter.map)
            .constant("SURFACE", self.surface as u32)
            .uniform("ink", &ink)
    }
}

/// A stroke's width in the map. Wider ones are sharper, but need a larger map.
fn stroke_texels(stage: &Stage) -> f32 {
    (stage.samples(stage.settings.get(&STROKE_WIDTH)) * 4.0).round().clamp(3.0, 10.0) / 4.0
}

#[derive(Default)]
pub struct Maps {
    /// The settings that the groups were made with.
    made_with: Option<(Option<Source>, Mips, f32)>,
    groups: Vec<Group>,
    loaded: HashMap<Source, (Image, Vec2)>,
}

impl Maps {
    pub fn regroup(&mut self) {
        self.groups.clear();
    }

    pub fn groups(&mut self, frame: &mut Frame, stage: &Stage) -> Result<&[Group]> {
        let wanted = (stage.settings.get(&MAP), stage.settings.get(&MIPS), stroke_texels(stage));
        if self.made_with.as_ref() != Some(&wanted) {
            *self = Self { made_with: Some(wanted), ..Self::default() };
        }
        if self.groups.is_empty() {
            let (sources, source_of) = assign(stage);
            let group = |(number, source): (usize, &Source)| {
                let own = &stage.troupe.own;
                let parts = Selection::of_parts(
                    &stage.model.geometry,
                    |object| own.contains[object],
                    |part| source_of[part as usize] == number,
                );
                let surface = match source.0.as_str() {
                    "none" => Surface::Blank,
                    "hatch" => Surface::Hatched,
                    _ => Surface::Drawn,
                };
                let (image, metres) = self.load(frame, stage, source, surface)?;
                Ok(Group { parts, surface, image, metres })
            };
            self.groups = sources.iter().enumerate().map(group).collect::<Result<_>>()?;
        }
        Ok(&self.groups)
    }

    /// Offers the levels of each ink map in use, at one pixel to a texel.
    pub fn show(&self, stage: &Stage, notes: &mut Notes) -> Result<()> {
        let mut sources: Vec<&Source> =
            self.loaded.keys().filter(|source| !matches!(source.0.as_str(), "none" | "hatch")).collect();
        sources.sort_by_key(|source| &source.0);
        sources.into_iter().enumerate().try_for_each(|(number, source)| {
            notes.show_texture(&format!("ink-map-{number}"), || {
                let chain =
                    ink_map::load(source, stroke_texels(stage), 1024, stage.settings.get(&MIPS))?.chain;
                Ok(Sheet::of(
                    &chain,
                    UVec2::splat(224),
                    (0..chain.levels.len().min(5)).map(|level| Cell { level, ..Cell::at(1.0) }),
                ))
            })
        })
    }

    fn load(
        &mut self,
        frame: &mut Frame,
        stage: &Stage,
        source: &Source,
        surface: Surface,
    ) -> Result<(Image, Vec2)> {
        if !self.loaded.contains_key(source) {
            let texels = stroke_texels(stage);
            let ink_map::InkMap { chain, metres } = match surface {
                Surface::Drawn => ink_map::load(
                    source,
                    texels,
                    if texels > 2.0 { 4096 } else { 2048 },
                    stage.settings.get(&MIPS),
                )?,
                Surface::Blank | Surface::Hatched => ink_map::InkMap::blank(),
            };
            let image = frame.upload_texture(&source.0, Format::R8_UNORM, chain.size, None, &chain.levels)?;
            self.loaded.insert(source.clone(), (image, metres));
        }
        Ok(self.loaded[source].clone())
    }
}

/// The maps in use, and each part's place in that list.
fn assign(stage: &Stage) -> (Vec<Source>, Vec<usize>) {
    let geometry = &stage.model.geometry;
    let shared = stage.settings.get(&MAP);
    let by_material: Vec<_> =
        geometry.materials.iter().map(|material| ink_map::suggested_by(&material.name)).collect();
    let mut sources = vec![Source("hatch".into())];
    let mut place_of = |part: &crate::geometry::Part| {
        let object = part.object as usize;
        let is_cut = part.material as usize == by_material.len() - 1;
        let suggested = || {
            by_material[part.material as usize]
                .clone()
                .or_else(|| ink_map::suggested_by(&stage.model.scene.content.objects[object].name))
        };
        let source = stage.cast.looks[object].ink_map.clone().or(shared.clone()).or_else(suggested);
        let Some(source) = source.filter(|_| stage.troupe.own.contains[object] && !is_cut) else { return 0 };
        sources.iter().position(|known| *known == source).unwrap_or_else(|| {
            sources.push(source);
            sources.len() - 1
        })
    };
    let places = geometry.parts.iter().map(&mut place_of).collect();
    (sources, places)
}
