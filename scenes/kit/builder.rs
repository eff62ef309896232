//! Gathers solids into named objects.

use glam::{Affine3A, Vec3, vec3};

use crate::base::color::Color;
use crate::scene::Content;
use crate::scene::material::Material;
use crate::scene::mesh::Mesh;

/// A plain material: its name, and its colour as `0xrrggbb`.
#[derive(Clone, Copy)]
pub struct Paint(pub &'static str, pub u32);

#[derive(Default)]
pub struct Builder {
    content: Content,
    objects: Vec<(String, Mesh)>,
    place: Affine3A,
}

impl Builder {
    /// Adds `solid` to the object called `name`, which its first solid creates.
    pub fn add(&mut self, name: &str, paint: Paint, solid: Mesh) {
        let material = self.material_number(paint);
        let mut solid = solid.transformed(self.place);
        solid.triangles.iter_mut().for_each(|triangle| triangle.material = material);
        match self.objects.iter_mut().find(|(known, _)| known == name) {
            Some((_, mesh)) => mesh.append(solid),
            None => self.objects.push((name.into(), solid)),
        }
    }

    pub fn add_all(&mut self, name: &str, paint: Paint, solids: impl IntoIterator<Item = Mesh>) {
        solids.into_iter().for_each(|solid| self.add(name, paint, solid));
    }

    /// Lets `model` work around its own origin.
    pub fn placed(&mut self, place: Affine3A, model: impl FnOnce(&mut Self)) {
        let outer = self.place;
        self.place = outer * place;
        model(self);
        self.place = outer;
    }

    /// Runs `model` as it is, and again with east and west exchanged.
    pub fn mirrored(&mut self, mut model: impl FnMut(&mut Self)) {
        model(self);
        self.placed(Affine3A::from_scale(vec3(-1.0, 1.0, 1.0)), model);
    }

    /// For what a colour cannot say, such as gloss.
    pub fn material(&mut self, paint: Paint) -> &mut Material {
        let number = self.material_number(paint);
        &mut self.content.materials[number as usize]
    }

    pub fn finish(mut self) -> Content {
        for (name, mesh) in self.objects {
            self.content.add_object(name, mesh);
        }
        self.content
    }

    fn material_number(&mut self, Paint(name, color): Paint) -> u32 {
        match self.content.materials.iter().position(|material| material.name == name) {
            Some(number) => number as u32,
            None => self.content.add_material(Material::plain(name, Color::hex(color))),
        }
    }
}

/// A place to stand. Things are modelled facing south, and a `turn` of 90 makes them face east.
pub fn stand(x: f32, y: f32, z: f32, turn: f32) -> Affine3A {
    Affine3A::from_translation(vec3(x, y, z)) * Affine3A::from_rotation_y(turn.to_radians())
}

/// Moves a solid, in steps that chain.
pub trait Place {
    fn at(self, x: f32, y: f32, z: f32) -> Self;
    /// About the vertical, from south towards east.
    fn turned(self, degrees: f32) -> Self;
    /// About x, with the top going north.
    fn leaned(self, degrees: f32) -> Self;
    fn scaled(self, x: f32, y: f32, z: f32) -> Self;
}

impl Place for Mesh {
    fn at(self, x: f32, y: f32, z: f32) -> Self {
        self.transformed(stand(x, y, z, 0.0))
    }

    fn turned(self, degrees: f32) -> Self {
        self.transformed(stand(0.0, 0.0, 0.0, degrees))
    }

    fn leaned(self, degrees: f32) -> Self {
        self.transformed(Affine3A::from_rotation_x(-degrees.to_radians()))
    }

    fn scaled(self, x: f32, y: f32, z: f32) -> Self {
        self.transformed(Affine3A::from_scale(Vec3::new(x, y, z)))
    }
}
