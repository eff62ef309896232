//! The shapes that annotate a drawing (Nienhaus and Döllner, §5).

use glam::Vec3;

use super::shapes;
use crate::scene::mesh::Mesh;

pub fn cuboid(corners: &[Vec3]) -> Result<Mesh, String> {
    match *corners {
        [a, b] if (a - b).abs().min_element() > 0.0 => Ok(shapes::cuboid(a, b)),
        _ => Err("a box is two opposite corners that differ in x, y and z".into()),
    }
}

/// A round arrow along `path`, which reads from every side. Its tip is the last point.
pub fn arrow(path: &[Vec3], width: Option<f32>) -> Result<Mesh, String> {
    let mut path = path.to_vec();
    path.dedup();
    let &[.., before, tip] = path.as_slice() else {
        return Err("an arrow needs two different points".into());
    };
    let length: f32 = path.array_windows().map(|[a, b]| a.distance(*b)).sum();
    let radius = width.unwrap_or(length / 30.0) / 2.0;
    let neck = tip.move_towards(before, (7.0 * radius).min(0.9 * tip.distance(before)));
    let shaft = path[..path.len() - 1].iter().map(|&point| (point, radius));
    Ok(shapes::tube(&shaft.chain([(neck, radius), (neck, 2.6 * radius), (tip, 0.0)]).collect::<Vec<_>>(), 24))
}
