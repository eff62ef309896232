//! A scene file's `[cameras]`, `[[lights]]` and `[[objects]]`.

use glam::{DVec2, Vec3};

use super::table::Field;
use crate::Result;
use crate::base::color::Color;
use crate::scene::glob::Glob;
use crate::scene::light::{Light, LightKind};
use crate::scene::object::{Look, Rule};
use crate::scene::{Content, Viewpoint};
use crate::settings::{Catalog, Source};

pub fn camera(field: &Field) -> Result<Viewpoint> {
    let keys = ["eye", "target", "up", "fov", "ortho", "height", "view", "azimuth", "elevation", "aspect"];
    let table = field.table(&keys)?;
    let viewpoint = Viewpoint {
        is_direction_only: false,
        camera: None,
        view: table.value("view")?,
        eye: table.read("eye", Field::numbers)?,
        target: table.read("target", Field::numbers)?,
        up: table.read("up", Field::numbers)?,
        fov: table.value("fov")?,
        ortho: table.value("ortho")?.or(table.get("height").map(|_| true)),
        height: table.value("height")?,
        azimuth: table.value("azimuth")?,
        elevation: table.value("elevation")?,
        aspect: table.value("aspect")?,
    };
    viewpoint.check().map_err(|cause| field.error(cause))?;
    Ok(viewpoint)
}

pub fn light(field: &Field) -> Result<Light> {
    let all = ["type", "color", "intensity", "direction", "position", "target", "reach", "angle", "size"];
    let kind = field.table(&all)?.require("type")?.value()?;
    let needed: &[&str] = match kind {
        LightKind::Ambient => &[],
        LightKind::Directional => &["direction"],
        LightKind::Point => &["position", "reach"],
        LightKind::Spot => &["position", "reach", "direction", "target", "angle"],
        LightKind::Area => &["position", "reach", "direction", "target", "size"],
    };
    let used = [&all[..3], needed].concat();
    if let Some(unused) = field.entries()?.iter().find(|entry| !used.contains(&entry.key)) {
        return Err(unused.error(format!("a light of type {kind} has no `{}`", unused.key)));
    }
    let table = field.table(&used)?;
    let color = table.value("color")?.map_or(Vec3::ONE, Color::linear);
    let intensity = table.read("intensity", |field| field.within(0.0, 1000.0))?.unwrap_or(1.0);
    let mut light = Light::new(kind, color * intensity as f32);
    if needed.contains(&"position") {
        light.position = table.require("position")?.vector()?;
        light.reach = table.read("reach", Field::positive)?;
    }
    if needed.contains(&"direction") {
        let towards_target = table.read("target", Field::vector)?.map(|target| target - light.position);
        let direction = towards_target.map_or_else(|| table.require("direction")?.vector(), Ok)?;
        light.direction = direction.try_normalize().ok_or_else(|| field.error("the light points nowhere"))?;
    }
    if let Some(angle) = table.read("angle", |field| field.within(1.0, 179.0))? {
        let outer = angle.to_radians() as f32 / 2.0;
        light.cone = [0.7 * outer, outer];
    }
    if kind == LightKind::Area {
        light.size = DVec2::from(table.require("size")?.numbers()?).abs();
    }
    Ok(light)
}

/// Adds a rule to the shot. Hidden objects are removed at once, so they cost and frame nothing.
pub fn rule(field: &Field, catalog: &Catalog, content: &mut Content) -> Result<()> {
    let table = field.table(&[
        "match",
        "visible",
        "color",
        "style",
        "blend_style",
        "blend",
        "certainty",
        "landmark",
        "importance",
        "ink_map",
        "lighten",
    ])?;
    let share = |key| Ok(table.read(key, |field| field.within(0.0, 1.0))?.map(|share| share as f32));
    let style = |field: &Field| {
        let text = field.text()?;
        catalog
            .find("style")
            .and_then(|styles| styles.choice(&text))
            .map_err(|cause| field.error(format!("{}: {cause}", field.key)))
    };
    let glob: Glob = table.require("match")?.value()?;
    let look = Look {
        color: table.value("color")?,
        style: table.read("style", style)?,
        blend_style: table.read("blend_style", style)?,
        blend: share("blend")?,
        certainty: share("certainty")?,
        landmark: table.value("landmark")?,
        importance: share("importance")?,
        ink_map: table.read("ink_map", |field| Ok(Source(field.file_or_name()?)))?,
        lighten: share("lighten")?,
        ..Look::default()
    };
    if !content.objects.iter().any(|object| glob.selects(object)) {
        content.warnings.push(field.error(format!("`{}` matches no object", glob.text())).to_string());
    }
    if table.value("visible")? == Some(false) {
        content.objects.retain(|object| !glob.selects(object));
    } else {
        content.shot.rules.push(Rule { glob, look });
    }
    Ok(())
}
