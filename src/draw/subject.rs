//! Finds what a picture is of: the objects that are framed, and not the ground around them.

use crate::geometry::Geometry;
use crate::scene::Content;
use crate::scene::bounds::Bounds;

/// Marks the objects to frame: all but flat ground that reaches far beyond the rest.
pub fn subject(geometry: &Geometry) -> Vec<bool> {
    let span = |bounds: Bounds| bounds.size().with_y(0.0).length();
    let is_ground =
        |bounds: Bounds| bounds.size().y < 0.02 * span(bounds) && span(bounds) > 0.8 * span(geometry.bounds);
    let rest = Bounds::around(
        geometry.objects.iter().map(|object| object.bounds).filter(|&bounds| !is_ground(bounds)),
    );
    let is_too_wide =
        |bounds: Bounds| !rest.is_empty() && is_ground(bounds) && span(bounds) > 1.6 * rest.diagonal();
    geometry.objects.iter().map(|object| !is_too_wide(object.bounds)).collect()
}

/// Narrows the subject of a city to its buildings. If those are so scattered that each would be
/// a speck, it is the neighbourhood with the most built volume, and there is a warning.
pub fn framed(content: &Content, geometry: &Geometry, is_subject: &[bool]) -> (Vec<bool>, Option<String>) {
    const NEIGHBOURHOOD: f32 = 14.0;
    let is_building = |object: usize| {
        content.objects[object].building.is_some() && !geometry.objects[object].bounds.is_empty()
    };
    let buildings: Vec<Bounds> = (0..is_subject.len())
        .filter(|&object| is_building(object))
        .map(|object| geometry.objects[object].bounds)
        .collect();
    if buildings.is_empty() {
        return (is_subject.into(), None);
    }
    let area = |bounds: &Bounds| bounds.size().x * bounds.size().z;
    let built: f32 = buildings.iter().map(area).sum();
    let mut region = Bounds::around(buildings.iter().copied());
    let is_scattered = built < 2e-3 * area(&region);
    if is_scattered {
        let radius = NEIGHBOURHOOD * (built / buildings.len() as f32).sqrt();
        let near = |middle: &Bounds| {
            let middle = middle.centre();
            buildings.iter().filter(move |other| other.centre().distance(middle) < radius)
        };
        let worth =
            |middle: &&Bounds| near(middle).map(|other| other.size().element_product().cbrt()).sum::<f32>();
        let best = buildings
            .iter()
            .step_by(buildings.len().div_ceil(256))
            .max_by(|a, b| worth(a).total_cmp(&worth(b)));
        region = Bounds::around(near(best.unwrap_or(&region)).copied());
    }
    let framed: Vec<bool> = (0..is_subject.len())
        .map(|object| {
            is_building(object) && region.distance_to(geometry.objects[object].bounds.centre()) == 0.0
        })
        .collect();
    let shown = framed.iter().filter(|&&is_framed| is_framed).count();
    let warning = format!(
        "the buildings are far apart, so {shown} of {} are framed; --view top shows all, and --eye and --target others",
        buildings.len()
    );
    (framed, is_scattered.then_some(warning))
}
