//! What is drawn: meshes, objects, materials, cameras and lights. Nothing here knows Vulkan.

pub(crate) mod animation;
pub(crate) mod bounds;
pub(crate) mod camera;
pub(crate) mod glob;
pub(crate) mod light;
pub(crate) mod material;
pub(crate) mod mesh;
pub(crate) mod object;
pub(crate) mod palette;
mod shot;

use std::path::PathBuf;
use std::sync::Arc;

use glam::DAffine3;

use animation::Animation;
pub use camera::{View, Viewpoint};
use light::Light;
use material::Material;
use mesh::Mesh;
use object::Object;
pub use shot::Shot;

/// Models with their cameras, lights and settings. Cloning it is cheap.
#[derive(Clone)]
pub struct Scene {
    pub(crate) content: Arc<Content>,
}

impl Scene {
    /// How the scene's files ask to be drawn. Change it, and hand it to the renderer.
    pub fn shot(&self) -> Shot {
        self.content.shot.clone()
    }

    /// What was wrong with the files, short of an error.
    pub fn warnings(&self) -> &[String] {
        &self.content.warnings
    }

    /// The names that [`Viewpoint::camera`] can take.
    pub fn camera_names(&self) -> impl Iterator<Item = &str> {
        self.content.cameras.iter().map(|(name, _)| name.as_str())
    }

    /// The name of each object.
    pub fn object_names(&self) -> impl Iterator<Item = &str> {
        self.content.objects.iter().map(|object| object.name.as_str())
    }
}

/// What an importer makes of a file.
#[derive(Clone, Default)]
pub(crate) struct Content {
    pub objects: Vec<Object>,
    pub materials: Vec<Material>,
    /// The first is used unless another is asked for.
    pub cameras: Vec<(String, Viewpoint)>,
    pub lights: Vec<Light>,
    pub shot: Shot,
    pub animation: Option<Animation>,
    pub warnings: Vec<String>,
    /// Every file that was read.
    pub sources: Vec<PathBuf>,
    /// The name and the height of each storey that a building model has, from the lowest.
    pub storeys: Vec<(String, f64)>,
    /// What a file's format says outright, and so need not be guessed from its shape and size.
    pub is_building: bool,
    pub is_in_metres: bool,
}

impl Content {
    pub fn add_material(&mut self, material: Material) -> u32 {
        self.materials.push(material);
        self.materials.len() as u32 - 1
    }

    pub fn add_object(&mut self, name: impl Into<String>, mesh: Mesh) -> &mut Object {
        self.objects.push_mut(Object::new(name, Arc::new(mesh)))
    }

    pub fn triangle_count(&self) -> usize {
        self.objects.iter().map(|object| object.mesh.triangles.len()).sum()
    }

    pub fn transform(&mut self, transform: DAffine3) {
        for object in &mut self.objects {
            object.transform = transform * object.transform;
        }
        for (_, camera) in &mut self.cameras {
            camera.transform(transform);
        }
        for light in &mut self.lights {
            light.transform(transform);
        }
    }

    /// Adds all of `other`. Its settings win over the earlier ones.
    pub fn append(&mut self, mut other: Self) {
        for object in &mut other.objects {
            object.first_material += self.materials.len() as u32;
        }
        self.objects.append(&mut other.objects);
        self.materials.append(&mut other.materials);
        self.cameras.append(&mut other.cameras);
        self.lights.append(&mut other.lights);
        // A file that is placed twice has the same faults twice.
        other.warnings.retain(|warning| !self.warnings.contains(warning));
        self.warnings.append(&mut other.warnings);
        self.sources.append(&mut other.sources);
        self.storeys.append(&mut other.storeys);
        self.is_building |= other.is_building;
        self.is_in_metres |= other.is_in_metres;
        self.animation = other.animation.or(self.animation.take());
        self.shot.settings.merge(&other.shot.settings);
        self.shot.rules.append(&mut other.shot.rules);
    }
}
