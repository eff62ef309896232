//! Makes a scene in code. It is held to the same checks and limits as a file.

mod light;
mod material;
mod mesh;

use std::path::Path;
use std::sync::Arc;

use glam::{DAffine3, DMat4};
pub use light::LightSource;
pub use material::MaterialOptions;
pub use mesh::MeshSlices;

use super::totals::Totals;
use super::{check_reach, no_surfaces};
use crate::scene::Content;
use crate::scene::material::Material;
use crate::scene::mesh::{Dropped, Mesh};
use crate::scene::object::{Attribute, Building, Object};
use crate::{Error, Result, Scene, Viewpoint};

/// Gathers meshes, their instances, cameras and lights into a [`Scene`]. Y is up.
///
/// ```
/// use veduta::{MaterialOptions, MeshSlices, SceneBuilder};
///
/// let mut builder = SceneBuilder::new();
/// let red = builder.material("brick", &MaterialOptions::color([0.6, 0.1, 0.05]))?;
/// let corners = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [2.0, 3.0, 0.0]];
/// let gable = builder.mesh("gable", MeshSlices::new(&corners, &[[0, 1, 2]]).material(red))?;
/// builder.instance("north", gable)?.attribute("built", 1910.0)?;
/// builder.instance("south", gable)?.translate([0.0, 0.0, 8.0])?;
/// assert_eq!(builder.build()?.object_names().count(), 2);
/// # Ok::<(), veduta::Error>(())
/// ```
pub struct SceneBuilder {
    content: Content,
    meshes: Vec<Arc<Mesh>>,
}

/// A material of the [`SceneBuilder`] that returned it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MaterialId(u32);

/// A mesh of the [`SceneBuilder`] that returned it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MeshId(usize);

impl Default for SceneBuilder {
    fn default() -> Self {
        Self::new()
    }
}

impl SceneBuilder {
    /// An empty scene.
    pub fn new() -> Self {
        Self {
            content: Content { materials: vec![Material::default()], ..Content::default() },
            meshes: Vec::new(),
        }
    }

    /// Adds a material. The ink style chooses its maps by words in the name, such as `brick`.
    pub fn material(&mut self, name: &str, options: &MaterialOptions) -> Result<MaterialId> {
        let material = options.to_material(name).map_err(|cause| fault("material", name, cause))?;
        Ok(MaterialId(self.content.add_material(material)))
    }

    /// Adds a mesh, which is drawn where it has an [`instance`](Self::instance). Triangles without
    /// area are dropped with a warning.
    pub fn mesh(&mut self, name: &str, slices: MeshSlices) -> Result<MeshId> {
        let mut mesh =
            slices.to_mesh(self.content.materials.len()).map_err(|cause| fault("mesh", name, cause))?;
        let mut dropped = Dropped::default();
        mesh.drop_faulty(&mut dropped);
        self.content.warn_dropped(Path::new(&format!("mesh `{name}`")), dropped);
        self.meshes.push(Arc::new(mesh));
        Ok(MeshId(self.meshes.len() - 1))
    }

    /// Places a mesh as an object. Settings such as `blueprint.focus` select it by `name`.
    pub fn instance(&mut self, name: &str, mesh: MeshId) -> Result<InstanceBuilder<'_>> {
        let missing = || fault("object", name, missing("mesh", mesh.0, "scene", self.meshes.len()));
        let mesh = self.meshes.get(mesh.0).ok_or_else(missing)?.clone();
        Ok(InstanceBuilder(self.content.objects.push_mut(Object::new(name, mesh))))
    }

    /// Adds a camera. The first is the default, and without any the scene is framed.
    pub fn camera(&mut self, name: &str, viewpoint: Viewpoint) -> Result<&mut Self> {
        viewpoint.check().map_err(|cause| fault("camera", name, cause))?;
        self.content.cameras.push((name.into(), viewpoint));
        Ok(self)
    }

    /// Adds a light. A scene without any gets lights that suit its view.
    pub fn light(&mut self, light: LightSource) -> Result<&mut Self> {
        let light =
            light.checked().map_err(|cause| fault("light", &self.content.lights.len().to_string(), cause))?;
        self.content.lights.push(light);
        Ok(self)
    }

    /// The scene. It fails if there is no surface to draw, or more than the limits allow.
    pub fn build(mut self) -> Result<Scene> {
        let place = Path::new("the built scene");
        self.content
            .objects
            .retain(|object| !object.mesh.triangles.is_empty() || !object.mesh.lines.is_empty());
        let within_limits = Totals::default().add(&self.content).and_then(|()| check_reach(&self.content));
        within_limits.map_err(|cause| Error::input(place, cause))?;
        if self.content.triangle_count() == 0 {
            return Err(no_surfaces(place, &self.content));
        }
        Ok(Scene { content: Arc::new(self.content) })
    }
}

/// The object that [`SceneBuilder::instance`] has just added.
pub struct InstanceBuilder<'a>(&'a mut Object);

impl InstanceBuilder<'_> {
    /// Moves it, after any earlier transform.
    pub fn translate(self, offset: [f64; 3]) -> Result<Self> {
        self.transform(DMat4::from_translation(offset.into()).to_cols_array_2d())
    }

    /// Applies an affine matrix, given as its four columns, after any earlier transform.
    pub fn transform(self, columns: [[f64; 4]; 4]) -> Result<Self> {
        let matrix = DMat4::from_cols_array_2d(&columns);
        let checked = finite("the transform", &columns).and_then(|()| match () {
            () if matrix.row(3) != glam::DVec4::W => {
                Err("the transform's last row must be 0, 0, 0, 1".into())
            }
            () if matrix.determinant() == 0.0 => Err("a scale of 0 leaves nothing to draw".into()),
            () => Ok(()),
        });
        checked.map_err(|cause| fault("object", &self.0.name, cause))?;
        self.0.transform = DAffine3::from_mat4(matrix) * self.0.transform;
        Ok(self)
    }

    /// Attaches a number or a text, which `city.color_by` can show.
    pub fn attribute(self, key: &str, value: impl Into<Attribute>) -> Result<Self> {
        let value = value.into();
        if let Attribute::Number(number) = value {
            finite(&format!("`{key}`"), &[[number]]).map_err(|cause| fault("object", &self.0.name, cause))?;
        }
        self.0.attributes.retain(|(other, _)| **other != *key);
        self.0.attributes.push((key.into(), value));
        Ok(self)
    }

    /// Makes it one whole building of a city, whose mesh has the ground at y = 0. Its walls get
    /// windows, in this many rows if that is given.
    pub fn building(self, storeys: Option<u32>) -> Self {
        self.0.building = Some(Building { storeys: storeys.map(|count| count as f32), has_openings: false });
        self
    }
}

/// An error like a file's, with the item in place of the file's name.
fn fault(kind: &str, name: &str, cause: String) -> Error {
    Error::input(Path::new(&format!("{kind} `{name}`")), cause)
}

fn missing(item: &str, index: usize, owner: &str, count: usize) -> String {
    format!("{item} {index} does not exist; the {owner} has {count}")
}

/// Names the first of `items` that has a number which is not finite.
fn finite<T: Copy + Into<f64>, const N: usize>(what: &str, items: &[[T; N]]) -> Result<(), String> {
    let mut numbers = items.as_flattened().iter().map(|&number| number.into()).enumerate();
    match numbers.find(|(_, number): &(usize, f64)| !number.is_finite()) {
        Some((_, number)) if items.len() == 1 => Err(format!("{what}: `{number}` is not a finite number")),
        Some((place, number)) => Err(format!("{what} {}: `{number}` is not a finite number", place / N)),
        None => Ok(()),
    }
}
