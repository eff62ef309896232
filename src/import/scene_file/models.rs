//! A scene file's geometry: `[[models]]` and `[[glyphs]]`.

use std::path::PathBuf;
use std::sync::Arc;

use glam::{DAffine3, DQuat, DVec3, EulerRot};

use super::included;
use super::table::{Field, Table};
use crate::base::color::Color;
use crate::base::error::unknown;
use crate::geometry::glyph;
use crate::import::totals::Totals;
use crate::import::{self, LoadOptions, source};
use crate::scene::Content;
use crate::scene::material::{Alpha, Material};

use crate::Result;
use crate::base::limits;
use crate::import::bundled;

const MODEL_KEYS: [&str; 2] = ["path", "generator"];
const GLYPH_KEYS: [&str; 6] = ["box", "arrow", "path", "width", "color", "opacity"];
const PLACEMENT: [&str; 5] = ["name", "up", "scale", "rotate", "translate"];

/// The red of the blueprint paper's glyphs.
const GLYPH_COLOR: Color = Color::hex(0xf0301e);

pub fn read(file: &Table, options: &LoadOptions, depth: usize) -> Result<Content> {
    // Everything is counted before anything is copied, because files that include each other many
    // times multiply.
    let mut totals = Totals::default();
    let mut entries = Vec::new();
    for field in [file.list("models")?, file.list("glyphs")?].concat() {
        let is_glyph = field.key == "glyphs";
        let own: &[&str] = if is_glyph { &GLYPH_KEYS } else { &MODEL_KEYS };
        let table = field.table(&[own, &PLACEMENT].concat())?;
        let original = if is_glyph { glyph(&table, options, depth)? } else { model(&table, options, depth)? };
        totals.add(&original).map_err(|cause| field.error(cause))?;
        entries.push((table, original, is_glyph));
    }

    let mut content = Content::default();
    for (table, original, is_glyph) in entries {
        let mut copy = Arc::unwrap_or_clone(original);
        if is_glyph {
            copy = paint_glyph(&table, copy)?;
        }
        place(&table, &mut copy)?;
        content.append(copy);
    }
    Ok(content)
}

fn model(table: &Table, options: &LoadOptions, depth: usize) -> Result<Arc<Content>> {
    match (table.get("generator"), table.get("path")) {
        (Some(generator), None) => {
            let name = generator.text()?;
            let Some(found) = bundled::GENERATORS.iter().find(|known| known.name == name) else {
                let names = bundled::GENERATORS.iter().map(|known| known.name);
                return Err(generator.error(unknown("generator", &name, names)));
            };
            // No path holds a zero byte, so this key is no file's.
            included::once(generator, format!("\0{name}").as_ref(), options, || Ok((found.build)()))
        }
        (Some(generator), Some(_)) => Err(generator.error("a model has a `path` or a `generator`, not both")),
        (None, _) => include(table, table.require("path")?, options, depth),
    }
}

/// Geometry that annotates a drawing.
fn glyph(table: &Table, options: &LoadOptions, depth: usize) -> Result<Arc<Content>> {
    let shape = match ["box", "arrow", "path"].map(|key| table.get(key)) {
        [None, None, Some(path)] => return include(table, path, options, depth),
        [Some(shape), None, None] | [None, Some(shape), None] => shape,
        _ => return Err(table.field.error("a glyph has exactly one of `box`, `arrow` and `path`")),
    };
    let points = shape.list()?.iter().map(Field::vector).collect::<Result<Vec<_>>>()?;
    let origin = points.first().copied().unwrap_or_default();
    let points: Vec<_> = points.iter().map(|point| (point - origin).as_vec3()).collect();
    let width = table.read("width", Field::positive)?.map(|width| width as f32);
    let mesh = if shape.key == "box" { glyph::cuboid(&points) } else { glyph::arrow(&points, width) };
    let mesh = mesh.map_err(|cause| shape.error(cause))?;
    if !mesh.positions.iter().all(|position| position.is_finite()) {
        return Err(shape.error("the glyph is too large or too small to draw"));
    }
    let mut content = Content::default();
    content.add_material(Material::plain("glyph", GLYPH_COLOR));
    content.add_object(shape.key, mesh).transform = DAffine3::from_translation(origin);
    Ok(Arc::new(content))
}

/// A glyph is shaded in one colour, whatever the drawing's style.
fn paint_glyph(table: &Table, mut content: Content) -> Result<Content> {
    let color = table.value("color")?;
    if let Some(opacity) =
        table.read("opacity", |field| field.within(0.0, 1.0))?.filter(|&opacity| opacity < 1.0)
    {
        for material in &mut content.materials {
            (material.color.w, material.alpha) = (opacity as f32, Alpha::Blend);
        }
    }
    for object in &mut content.objects {
        object.look.color = Some(color.unwrap_or(GLYPH_COLOR));
        object.look.style = Some("shaded");
        object.look.is_glyph = true;
        object.groups.push("glyph".into());
    }
    let Content { objects, materials, warnings, sources, .. } = content;
    Ok(Content { objects, materials, warnings, sources, ..Content::default() })
}

fn include(table: &Table, field: Field, options: &LoadOptions, depth: usize) -> Result<Arc<Content>> {
    if depth >= limits::SCENE_DEPTH {
        let cause = format!("scene files nest deeper than {}; does one include itself?", limits::SCENE_DEPTH);
        return Err(field.error(cause));
    }
    let reference = field.text()?;
    let path = match source::resolve(field.path, &reference) {
        Ok(path) if path.is_file() => path,
        _ if bundled::ALL.iter().any(|scene| scene.name == reference) => PathBuf::from(reference),
        found => found.map_err(|cause| field.error(cause))?,
    };
    // Flags override the scene file.
    let options = LoadOptions { up: options.up.or(table.value("up")?), ..options.clone() };
    included::once(field, &path, &options, || import::load(&path, &options, depth + 1))
}

/// Scales, then rotates about X, Y and Z, then translates.
fn place(table: &Table, content: &mut Content) -> Result<()> {
    let scale =
        |field: &Field| match if field.is_list() { field.vector()? } else { DVec3::splat(field.value()?) } {
            scale if scale.abs().min_element() > 0.0 => Ok(scale),
            _ => Err(field.error("a scale of 0 leaves nothing to draw")),
        };
    let [x, y, z] = table.read("rotate", Field::numbers)?.unwrap_or([0.0; 3]).map(f64::to_radians);
    content.transform(DAffine3::from_scale_rotation_translation(
        table.read("scale", scale)?.unwrap_or(DVec3::ONE),
        DQuat::from_euler(EulerRot::ZYX, z, y, x),
        table.read("translate", Field::vector)?.unwrap_or_default(),
    ));
    if let Some(name) = table.value::<String>("name")? {
        let name = Arc::<str>::from(name);
        content.objects.iter_mut().for_each(|object| object.groups.push(name.clone()));
    }
    Ok(())
}
