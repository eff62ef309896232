//! Small scenes, most of them for the papers' figures.

use glam::{DVec2, Vec3, Vec3Swizzles, vec2, vec3};

use super::kit::{filleted_union, implicit, level, rounded_intersection};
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

/// In metres.
pub fn bearing() -> Content {
    let distance = |point: Vec3| {
        let Vec3 { x, y, z } = (point * 1000.0).with_x(1000.0 * point.x.abs()).with_z(1000.0 * point.z.abs());
        let (from_shaft, from_bolt) =
            (vec2(x, y - 52.0).length(), (vec3(x, y, z).xz() - vec2(66.0, 0.0)).length());
        let plan = (vec2(x, z) - vec2(72.0, 15.0)).max(glam::Vec2::ZERO).length() - 14.0;
        let foot = rounded_intersection(plan, (y - 7.0).abs() - 7.0, 2.5);
        let housing = rounded_intersection(from_shaft - 36.0, z - 24.0, 3.0);
        let slope = (x - 46.0 + 0.36 * (y - 14.0)).max(8.0 - y).max(y - 55.0);
        let web = rounded_intersection(slope, z - 14.0, 3.0);
        let boss = rounded_intersection(from_bolt - 13.0, (y - 13.0).abs() - 8.0, 2.0);
        let cup = rounded_intersection(vec2(x, z).length() - 8.0, (y - 88.0).abs() - 10.0, 2.0);
        let body =
            [web, housing, boss, cup].into_iter().fold(foot, |body, part| filleted_union(body, part, 3.0));
        let holes =
            [from_shaft - 20.0, from_bolt - 6.5, rounded_intersection(from_shaft - 27.0, 17.5 - z, 1.8)];
        holes.into_iter().fold(body, |body, hole| rounded_intersection(body, -hole, 1.8)) / 1000.0
    };
    alone("bearing", implicit(distance, [vec3(-0.0903, -0.0031, -0.0327), vec3(0.09, 0.102, 0.033)], 0.001))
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
