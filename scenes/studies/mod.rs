//! The small scenes that the papers' figures are repeated on.

use glam::{DVec2, Vec3};

use super::kit::level;
use crate::base::color::Color;
use crate::geometry::roof::{Finish, Heights, Plan, Ridge, Roof, Shape};
use crate::geometry::shapes::{circle, loft};
use crate::scene::Content;
use crate::scene::material::{Material, Role};
use crate::scene::mesh::{Mesh, Smoothing};
use crate::scene::object::Building;

fn alone(name: &str, mesh: Mesh) -> Content {
    let mut content = Content::default();
    content.add_material(Material::default());
    content.add_object(name, mesh);
    content
}

pub fn plane() -> Content {
    let corners =
        [(-60.0, 0.0), (60.0, 0.0), (60.0, -120.0), (-60.0, -120.0)].map(|(x, z)| Vec3::new(x, 0.0, z));
    let mut mesh = Mesh { positions: corners.into(), ..Mesh::default() };
    mesh.add_face(&[&[0, 1, 2, 3]], 0, Smoothing::Unsaid);
    alone("plane", mesh)
}

pub fn prism() -> Content {
    alone("prism", loft(&[0.0, 2.4].map(|y| level(circle(1.0, 8), y))))
}

pub fn roofs() -> Content {
    let mut content = Content::default();
    let [floor, wall, roof] =
        [(Role::Ground, 0x808080), (Role::Wall, 0xeee4cc), (Role::Roof, 0xb85c40)].map(|(role, color)| {
            content.add_material(Material { role: Some(role), ..Material::plain("", Color::hex(color)) })
        });
    let outline =
        [(0.0, 0.0), (15.0, 0.0), (15.0, 8.0), (8.0, 8.0), (8.0, 14.0), (0.0, 14.0)].map(DVec2::from);
    for (place, shape) in (0..).zip([Shape::Flat, Shape::Hip, Shape::Gable, Shape::Pyramid]) {
        let corners = outline.map(|corner| corner + DVec2::X * 24.0 * f64::from(place));
        let plan = Plan::new([corners.to_vec()]).expect("the outline has an area");
        let heights = Heights { base: 0.0, eaves: 6.4, top: if shape == Shape::Flat { 6.4 } else { 10.6 } };
        let mut mesh = Mesh::default();
        Roof::new(&plan, shape, Ridge::Along).build(heights, Finish { floor, wall, roof }, &mut mesh);
        content.add_object(shape.to_string(), mesh).building =
            Some(Building { storeys: Some(2.0), has_openings: false });
    }
    content
}
