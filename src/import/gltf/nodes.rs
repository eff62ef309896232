//! Walks glTF's node hierarchy, and places its meshes, cameras and lights.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use glam::{DAffine3, DMat3};
use gltf::json::mesh::Mode;
use gltf::json::validation::Checked;
use gltf::json::{self, Index};

use super::accessor::Elements;
use super::data::Data;
use super::material::Mapping;
use super::schema::{Node, compose};
use super::skin::Pose;
use super::{cameras_and_lights, get, mesh};
use crate::scene::Content;
use crate::scene::mesh::{Dropped, Mesh};
use crate::scene::object::Object;

/// A skinned mesh comes with its place in the scene.
type PlacedMesh = (Arc<Mesh>, Option<DAffine3>);

struct Walk<'a> {
    path: &'a Path,
    data: &'a Data<'a>,
    mappings: &'a [Mapping],
    content: &'a mut Content,
    /// By the mesh's number, and the node's if that has morph weights or a skin of its own.
    meshes: HashMap<(usize, Option<usize>), PlacedMesh>,
    parents: Vec<Option<usize>>,
    dropped: Dropped,
    /// The names of the nodes above the current one.
    groups: Vec<Arc<str>>,
}

/// `tops` has passed the totals' check, so the walk checks no limit.
pub fn place(
    path: &Path,
    data: &Data,
    tops: &[Index<Node>],
    mappings: &[Mapping],
    content: &mut Content,
) -> Result<(), String> {
    let (meshes, dropped, groups) = Default::default();
    let mut parents = vec![None; data.root.nodes.len()];
    for (number, node) in data.root.nodes.iter().enumerate() {
        node.children.iter().for_each(|child| {
            parents.get_mut(child.value()).into_iter().for_each(|parent| *parent = Some(number))
        });
    }
    let mut walk = Walk { path, data, mappings, content, meshes, parents, dropped, groups };
    tops.iter().try_for_each(|&top| walk.visit(top, DAffine3::IDENTITY))?;
    let dropped = walk.dropped;
    content.warn_dropped(path, dropped);
    crate::import::lights::balance(&mut content.lights);
    Ok(())
}

impl Walk<'_> {
    fn visit(&mut self, index: Index<Node>, parent: DAffine3) -> Result<(), String> {
        let node = get(&self.data.root.nodes, index, "node")?;
        let transform = parent * node.transform();
        // A scale of zero is how animations hide a part until its turn.
        if node.is_hidden() || transform.matrix3 == DMat3::ZERO {
            return Ok(());
        }
        self.place(node, index, transform).map_err(|cause| format!("node {index}: {cause}"))?;

        let named = self.groups.len();
        self.groups.extend(node.name.as_deref().map(Arc::from));
        node.children.iter().try_for_each(|&child| self.visit(child, transform))?;
        self.groups.truncate(named);
        Ok(())
    }

    fn place(&mut self, node: &Node, index: Index<Node>, transform: DAffine3) -> Result<(), String> {
        let root = self.data.root;
        if !transform.is_finite() {
            return Err("its transform is not finite".into());
        }
        if let Some(mesh) = node.mesh {
            self.place_mesh(node, index, mesh, transform)?;
        }
        if let Some(camera) = node.camera {
            let camera = get(&root.cameras, camera, "camera")?;
            let name = name_of(node, &camera.name).unwrap_or_else(|| format!("camera-{index}"));
            let viewpoint = cameras_and_lights::viewpoint(camera, transform);
            match viewpoint.check() {
                Ok(()) => self.content.cameras.push((name, viewpoint)),
                Err(cause) => self.content.warn(self.path, format!("camera `{name}` is left out: {cause}")),
            }
        }
        if let Some(light) = node.light() {
            match cameras_and_lights::light(get(root.lights(), light, "light")?, transform) {
                Ok(light) => self.content.lights.push(light),
                Err(cause) => self.content.warn(self.path, format!("light {light} is left out: {cause}")),
            }
        }
        Ok(())
    }

    fn place_mesh(
        &mut self,
        node: &Node,
        index: Index<Node>,
        mesh: Index<json::Mesh>,
        transform: DAffine3,
    ) -> Result<(), String> {
        let source = get(&self.data.root.meshes, mesh, "mesh")?;
        let key = (mesh.value(), (node.weights.is_some() || node.skin.is_some()).then_some(index.value()));
        if !self.meshes.contains_key(&key) {
            let weights = node.weights.as_deref().or(source.weights.as_deref()).unwrap_or_default();
            let pose = node.skin.map(|skin| Pose::of(self.data, skin, &self.parents)).transpose()?;
            let mut left_out = Vec::new();
            let mut read =
                mesh::read(self.data, source, (weights, pose.as_ref()), self.mappings, &mut left_out)
                    .map_err(|cause| format!("mesh {mesh}: {cause}"))?;
            read.drop_faulty(&mut self.dropped);
            left_out.iter().for_each(|cause| self.content.warn(self.path, format!("mesh {mesh}: {cause}")));
            self.meshes
                .insert(key, (Arc::new(read), pose.map(|pose| DAffine3::from_translation(pose.origin))));
            if source.primitives.iter().any(|primitive| primitive.mode == Checked::Valid(Mode::Points)) {
                self.content.warn(self.path, "points are not drawn");
            }
        }
        let (mesh, skinned) = self.meshes[&key].clone();
        let transform = skinned.unwrap_or(transform);
        let name = name_of(node, &source.name).unwrap_or_else(|| format!("node-{index}"));
        let object = Object { groups: self.groups.clone(), ..Object::new(name, mesh) };
        let instances = instances(self.data, node)?.into_iter();
        self.content
            .objects
            .extend(instances.map(|own| Object { transform: transform * own, ..object.clone() }));
        Ok(())
    }
}

/// The node's name, or else that of what it holds.
fn name_of(node: &Node, held: &Option<String>) -> Option<String> {
    [&node.name, held].into_iter().flatten().find(|name| !name.is_empty()).cloned()
}

/// The transforms of `EXT_mesh_gpu_instancing`, or the identity alone.
fn instances(data: &Data, node: &Node) -> Result<Vec<DAffine3>, String> {
    fn at<const N: usize>(elements: &Option<Elements>, i: usize) -> Option<[f64; N]> {
        elements.as_ref().filter(|elements| i < elements.count).map(|elements| elements.get(i))
    }
    let open =
        |accessor: Option<_>, width| accessor.map(|index| Elements::open(data, index, &[width])).transpose();
    let [scales, turns, shifts] = node.instancing();
    let [scales, turns, shifts] = [open(scales, 3)?, open(turns, 4)?, open(shifts, 3)?];
    let count = [&scales, &turns, &shifts].into_iter().flatten().map(|elements| elements.count).max();
    let instance = |i| match compose(at(&scales, i), at(&turns, i), at(&shifts, i)) {
        transform if transform.is_finite() => Ok(transform),
        _ => Err(format!("instance {i}: its transform is not finite")),
    };
    (0..count.unwrap_or(1)).map(instance).collect()
}
