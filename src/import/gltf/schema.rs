//! The top of a glTF document, and its nodes.
//!
//! The `gltf` crate's own types refuse an empty scene, which is valid. They also round transforms
//! to single precision, which moves the parts of a geo-referenced model by up to half a metre.

use glam::{DAffine3, DMat4, DQuat, DVec3};
use gltf::json::extensions::scene::khr_lights_punctual::Light;
use gltf::json::{self, Index};
use serde::Deserialize;
use serde_json::{Map, Value};

/// What has to be known before the rest can be trusted to have the expected form.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase", expecting = "a glTF document")]
pub struct Preamble {
    pub asset: json::Asset,
    #[serde(default)]
    pub extensions_required: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Root {
    pub scene: Option<Index<Scene>>,
    pub scenes: Vec<Scene>,
    pub nodes: Vec<Node>,
    pub meshes: Vec<json::Mesh>,
    pub skins: Vec<Skin>,
    pub cameras: Vec<json::Camera>,
    pub accessors: Vec<json::Accessor>,
    pub buffer_views: Vec<json::buffer::View>,
    pub buffers: Vec<json::Buffer>,
    pub materials: Vec<json::Material>,
    pub textures: Vec<json::Texture>,
    pub images: Vec<json::Image>,
    pub samplers: Vec<json::texture::Sampler>,
    extensions: json::extensions::Root,
}

impl Root {
    pub fn lights(&self) -> &[Light] {
        self.extensions.khr_lights_punctual.as_ref().map_or(&[], |extension| &extension.lights)
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Scene {
    pub name: String,
    pub nodes: Vec<Index<Node>>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Node {
    pub name: Option<String>,
    pub children: Vec<Index<Node>>,
    pub mesh: Option<Index<json::Mesh>>,
    pub weights: Option<Vec<f32>>,
    pub skin: Option<Index<Skin>>,
    pub camera: Option<Index<json::Camera>>,
    extensions: Map<String, Value>,
    matrix: Option<[f64; 16]>,
    translation: Option<[f64; 3]>,
    rotation: Option<[f64; 4]>,
    scale: Option<[f64; 3]>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Skin {
    pub joints: Vec<Index<Node>>,
    pub inverse_bind_matrices: Option<Index<json::Accessor>>,
}

impl Node {
    pub fn transform(&self) -> DAffine3 {
        match self.matrix {
            Some(matrix) => DAffine3::from_mat4(DMat4::from_cols_array(&matrix)),
            None => compose(self.scale, self.rotation, self.translation),
        }
    }

    pub fn light(&self) -> Option<Index<Light>> {
        index_at(self.extensions.get("KHR_lights_punctual")?, "/light")
    }

    pub fn is_hidden(&self) -> bool {
        self.extensions.get("KHR_node_visibility").is_some_and(|extension| extension["visible"] == false)
    }

    /// The accessors of the instances' scales, rotations and translations.
    pub fn instancing(&self) -> [Option<Index<json::Accessor>>; 3] {
        ["/SCALE", "/ROTATION", "/TRANSLATION"]
            .map(|name| index_at(&self.extensions.get("EXT_mesh_gpu_instancing")?["attributes"], name))
    }
}

pub fn compose(
    scale: Option<[f64; 3]>,
    rotation: Option<[f64; 4]>,
    translation: Option<[f64; 3]>,
) -> DAffine3 {
    // Exporters write four zeros for a rotation that they never set.
    let rotation = rotation.and_then(|rotation| glam::DVec4::from(rotation).try_normalize());
    DAffine3::from_scale_rotation_translation(
        scale.map_or(DVec3::ONE, DVec3::from),
        rotation.map_or(DQuat::IDENTITY, DQuat::from_vec4),
        translation.map_or(DVec3::ZERO, DVec3::from),
    )
}

/// The index that an extension's JSON holds at `pointer`.
pub fn index_at<T>(json: &Value, pointer: &str) -> Option<Index<T>> {
    Some(Index::new(json.pointer(pointer)?.as_u64()?.try_into().unwrap_or(u32::MAX)))
}
