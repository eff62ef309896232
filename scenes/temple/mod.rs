//! An Egyptian temple.

use glam::Vec3;

use crate::geometry::shapes::cuboid;
use crate::scene::Content;

pub fn build() -> Content {
    let mut content = Content::default();
    content.add_material(Default::default());
    content.add_object("block", cuboid(Vec3::ZERO, Vec3::ONE));
    content
}
