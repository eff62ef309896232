//! Which surface gets which ink map (§3.2.2).

use std::collections::HashMap;

use glam::{UVec2, Vec2};
use veduta::Result;
use veduta::style::geometry::Part;
use veduta::style::texture::{MipPreview, Mips, PreviewCell};
use veduta::style::{Bind, Cache, DrawContext, Format, Frame, FrameLog, Image, Inputs, Selection, Source};

use super::filter::Filters;
use super::hatching::{InkData, supersampling_bias};
use super::ink_map;
use super::settings::*;

/// The parts that share a map, and are drawn in one pass.
pub struct Group {
    pub parts: Selection,
    source: Source,
    /// The ink map and the size of its tile in metres, unless the parts are blank or only hatched.
    map: Option<(Image, Vec2)>,
}

impl Group {
    /// What `ink_map.glsl` reads.
    pub fn inputs(&self, context: &DrawContext, filters: &Filters, ink: InkData) -> Inputs {
        let inputs = Inputs::default().constant("IS_HATCHED", self.source.0 == "hatch");
        let Some((image, metres)) = &self.map else {
            return inputs.uniform("ink", &InkData { tile: tile(context, Vec2::ONE), ..ink });
        };
        let pixels = context.settings.get(&STROKE_WIDTH) * context.page.pixels_per_point();
        let map_bias = pixels / stroke_texels(context) * supersampling_bias(context);
        inputs
            .define("HAS_INK_MAP", true)
            .sample_with("ink_map", image, filters.ink_map.sampler)
            .constant("MAP_LOOKUP", filters.ink_map.method)
            .uniform("ink", &InkData { tile: tile(context, *metres), map_bias, ..ink })
    }
}

/// The size of a tile on its surface, in scene units.
fn tile(context: &DrawContext, metres: Vec2) -> Vec2 {
    metres * context.metre() * context.settings.get(&MAP_SCALE)
}

/// A stroke's width in the map. Wider ones are sharper, but need a larger map.
fn stroke_texels(context: &DrawContext) -> f32 {
    (context.samples(context.settings.get(&STROKE_WIDTH)) * 4.0).round().clamp(3.0, 10.0) / 4.0
}

/// Where a map's smaller levels come from, and the width of its strokes in texels.
type Levels = (Mips, f32);

#[derive(Default)]
pub struct Maps {
    /// By the setting `ink.map`, and the version of the objects.
    groups: Cache<(Levels, Option<Source>, u64), Vec<Group>>,
    /// The maps outlast a change of the groups, since drawing their levels takes long.
    loaded: Cache<Levels, HashMap<Source, (Image, Vec2)>>,
}

impl Maps {
    pub fn groups(&mut self, frame: &mut Frame, context: &DrawContext) -> Result<&[Group]> {
        let levels = (context.settings.get(&MIPS), stroke_texels(context));
        let loaded = self.loaded.get(levels, || Ok(HashMap::new()))?;
        let groups =
            self.groups.get((levels, context.settings.get(&MAP), context.objects_version), || {
                let (sources, source_of) = assign(context);
                let group = |(number, source): (usize, Source)| {
                    if !matches!(source.0.as_str(), "none" | "hatch") && !loaded.contains_key(&source) {
                        loaded.insert(source.clone(), upload(frame, &source, levels)?);
                    }
                    let parts = Selection::of_parts(
                        context.geometry,
                        |object| context.own.contains[object],
                        |part| source_of[part as usize] == number,
                    );
                    Ok(Group { parts, map: loaded.get(&source).cloned(), source })
                };
                sources.into_iter().enumerate().map(group).collect()
            })?;
        Ok(groups)
    }

    /// Offers the levels of each ink map in use, at one pixel to a texel.
    pub fn dump(&mut self, frame: &mut Frame, context: &DrawContext, log: &mut FrameLog) -> Result<()> {
        let groups = self.groups(frame, context)?.iter().filter(|group| group.map.is_some());
        let mut sources: Vec<&Source> = groups.map(|group| &group.source).collect();
        sources.sort_by_key(|source| &source.0);
        sources.into_iter().enumerate().try_for_each(|(number, source)| {
            log.dump_texture(&format!("ink-map-{number}"), || {
                let chain =
                    ink_map::load(source, stroke_texels(context), 1024, context.settings.get(&MIPS))?.chain;
                let cells =
                    (0..chain.levels.len().min(5)).map(|level| PreviewCell { level, ..PreviewCell::at(1.0) });
                Ok(MipPreview::of(&chain, UVec2::splat(224), cells))
            })
        })
    }
}

fn upload(frame: &mut Frame, source: &Source, (mips, stroke_texels): Levels) -> Result<(Image, Vec2)> {
    let longest_side = if stroke_texels > 2.0 { 4096 } else { 2048 };
    let ink_map::InkMap { chain, metres } = ink_map::load(source, stroke_texels, longest_side, mips)?;
    Ok((frame.upload_texture(&source.0, Format::R8_UNORM, chain.size, None, &chain.levels)?, metres))
}

/// The maps in use, and each part's place in that list.
fn assign(context: &DrawContext) -> (Vec<Source>, Vec<usize>) {
    let geometry = context.geometry;
    let shared = context.settings.get(&MAP);
    let by_material: Vec<_> =
        geometry.materials.iter().map(|material| ink_map::suggested_by(&material.name)).collect();
    let mut sources = vec![Source("hatch".into())];
    let mut place_of = |part: &Part| {
        let object = part.object as usize;
        let is_cut = part.material as usize == by_material.len() - 1;
        let suggested = || {
            by_material[part.material as usize]
                .clone()
                .or_else(|| ink_map::suggested_by(&context.objects[object].name))
        };
        let source = context.looks[object].ink_map.clone().or(shared.clone()).or_else(suggested);
        let Some(source) = source.filter(|_| context.own.contains[object] && !is_cut) else { return 0 };
        sources.iter().position(|known| *known == source).unwrap_or_else(|| {
            sources.push(source);
            sources.len() - 1
        })
    };
    let places = geometry.parts.iter().map(&mut place_of).collect();
    (sources, places)
}
