//! Walls with doors and windows. Each is one solid, so that no seam is drawn across it.

use glam::{Vec2, vec2};

use super::{Place, Span, around, crosswise, panel, rectangle, spaced};
use crate::scene::mesh::Mesh;

/// An outline in (distance along the wall, height), from the lower left over the top to the
/// lower right. One that starts at the wall's foot is a doorway.
pub type Opening = Vec<Vec2>;

pub fn square_headed(centre: f32, width: f32, height: Span) -> Opening {
    rectangle(around(centre, width), height)
}

/// `height` reaches from the sill to the crown.
pub fn round_headed(centre: f32, width: f32, height: Span) -> Opening {
    let [left, right] = around(centre, width);
    let head = arc(vec2(centre, height[1] - width / 2.0), width / 2.0, [180.0, 0.0], 12);
    [vec2(left, height[0])].into_iter().chain(head).chain([vec2(right, height[0])]).collect()
}

pub fn arc(centre: Vec2, radius: f32, degrees: Span, segments: usize) -> impl Iterator<Item = Vec2> {
    spaced(degrees, segments + 1).map(move |angle| centre + radius * Vec2::from_angle(angle.to_radians()))
}

/// A part of the ring around an arch.
pub fn arch_band(centre: Vec2, radii: Span, [from, to]: Span, z: Span) -> Mesh {
    let segments = ((to - from).abs() / 15.0).ceil() as usize;
    let outline =
        arc(centre, radii[0], [from, to], segments).chain(arc(centre, radii[1], [to, from], segments));
    panel(&[outline.collect()], z)
}

/// A wall from west to east.
pub fn wall(x: Span, y: Span, z: Span, openings: &[Opening]) -> Mesh {
    let (mut doorways, windows): (Vec<_>, Vec<_>) =
        openings.iter().cloned().partition(|opening| opening[0].y <= y[0]);
    doorways.sort_by(|a, b| a[0].x.total_cmp(&b[0].x));
    let mut outline = vec![vec2(x[1], y[0]), vec2(x[1], y[1]), vec2(x[0], y[1]), vec2(x[0], y[0])];
    outline.extend(doorways.into_iter().flatten().map(|point| point.with_y(point.y.max(y[0]))));
    panel(&[vec![outline], windows].concat(), z)
}

/// A wall from north to south.
pub fn side_wall(x: Span, y: Span, z: Span, openings: &[Opening]) -> Mesh {
    crosswise(wall(z, y, x, openings))
}

/// Placed by x in the north and south walls, and by z in the others.
#[derive(Default)]
pub struct Openings {
    pub north: Vec<Opening>,
    pub south: Vec<Opening>,
    pub east: Vec<Opening>,
    pub west: Vec<Opening>,
}

/// Four walls, by their outer faces.
pub fn enclosure(x: Span, y: Span, z: Span, thickness: f32, openings: &Openings) -> Mesh {
    let side = |span, openings| mitred(span, y, thickness, thickness, openings);
    let mut walls = side(x, &openings.south).at(0.0, 0.0, z[1]);
    walls.append(side(x, &openings.north).scaled(1.0, 1.0, -1.0).at(0.0, 0.0, z[0]));
    walls.append(crosswise(side(z, &openings.east).at(0.0, 0.0, x[1])));
    walls.append(crosswise(side(z, &openings.west).scaled(1.0, 1.0, -1.0).at(0.0, 0.0, x[0])));
    walls
}

/// A round wall of sixteen facets, counted from the south. Each has its openings around 0.
pub fn drum(radius: f32, y: Span, thickness: f32, openings: impl Fn(usize) -> Vec<Opening>) -> Mesh {
    const FACETS: usize = 16;
    let angle = 360.0 / FACETS as f32;
    let slant = (angle / 2.0).to_radians().tan();
    let mut walls = Mesh::default();
    for facet in 0..FACETS {
        let side =
            mitred(around(0.0, 2.0 * radius * slant), y, thickness, thickness * slant, &openings(facet));
        walls.append(side.at(0.0, 0.0, radius).turned(angle * facet as f32));
    }
    walls
}

/// A wall behind z = 0 whose inner face is shorter by `mitre` at each end. The ends are left
/// open, so that it welds to its neighbours.
fn mitred(x: Span, y: Span, thickness: f32, mitre: f32, openings: &[Opening]) -> Mesh {
    let mut mesh = wall(x, y, [0.0, -thickness], openings);
    for (end, inwards) in [(x[0], mitre), (x[1], -mitre)] {
        let is_at_end = |&corner: &u32| mesh.positions[corner as usize].x == end;
        mesh.triangles.retain(|triangle| !triangle.corners.iter().all(is_at_end));
        let inner = mesh.positions.iter_mut().filter(|position| position.x == end && position.z < 0.0);
        inner.for_each(|position| position.x += inwards);
    }
    mesh
}
