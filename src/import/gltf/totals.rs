//! Counts what a scene will expand to, from the JSON alone.
//!
//! Instancing and shared children let a few lines stand for billions of objects. Counting each
//! node once finds that, and any cycle, before a buffer is read.

use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked::Valid;
use gltf::json::{Accessor, Index};

use super::schema::{Node, Root};
use super::{get, size};
use crate::base::limits;

/// What a node stands for, with all below it.
#[derive(Clone, Copy, Default)]
struct Count {
    nodes: usize,
    triangles: usize,
    name_bytes: usize,
    lights: usize,
    levels: usize,
}

impl Count {
    fn add(&mut self, other: Self) -> Result<(), String> {
        self.nodes = self.nodes.saturating_add(other.nodes);
        self.triangles = self.triangles.saturating_add(other.triangles);
        self.name_bytes = self.name_bytes.saturating_add(other.name_bytes);
        self.lights += other.lights;
        self.levels = self.levels.max(other.levels);
        limits::check("nodes and instances", self.nodes, limits::OBJECTS)?;
        limits::check("triangles", self.triangles, limits::TRIANGLES)?;
        limits::check("bytes of names", self.name_bytes, limits::NAME_BYTES)?;
        limits::check("lights", self.lights, limits::LIGHTS)
    }
}

#[derive(Clone, Copy)]
enum State {
    Unseen,
    Open,
    Counted(Count),
}

struct Totals<'a> {
    root: &'a Root,
    states: Vec<State>,
    /// The triangles of each mesh.
    triangles: Vec<usize>,
}

/// After this, every node below `tops` exists, and a walk over them ends within the limits.
pub fn check(root: &Root, tops: &[Index<Node>]) -> Result<(), String> {
    let of_mesh = |mesh: &gltf::json::Mesh| {
        mesh.primitives.iter().map(|primitive| triangles(root, primitive)).fold(0, usize::saturating_add)
    };
    let triangles = root.meshes.iter().map(of_mesh).collect();
    Totals { root, states: vec![State::Unseen; root.nodes.len()], triangles }.sum(tops, 1).map(drop)
}

impl Totals<'_> {
    fn sum(&mut self, nodes: &[Index<Node>], level: usize) -> Result<Count, String> {
        let mut sum = Count::default();
        for &node in nodes {
            let count = self.count(node, level)?;
            limits::check("levels of nodes", level - 1 + count.levels, limits::NODE_DEPTH)?;
            sum.add(count)?;
        }
        Ok(sum)
    }

    fn count(&mut self, index: Index<Node>, level: usize) -> Result<Count, String> {
        let node = get(&self.root.nodes, index, "node")?;
        match std::mem::replace(&mut self.states[index.value()], State::Open) {
            State::Open => Err(format!("node {index} is its own ancestor")),
            State::Counted(count) => Ok(count),
            State::Unseen => {
                limits::check("levels of nodes", level, limits::NODE_DEPTH)?;
                self.expand(node, level)
            }
        }
        .inspect(|&count| self.states[index.value()] = State::Counted(count))
    }

    fn expand(&mut self, node: &Node, level: usize) -> Result<Count, String> {
        let mut count = self.sum(&node.children, level + 1)?;
        let instances = node.instancing().into_iter().flatten().map(|index| length(self.root, index));
        let instances = instances.fold(1, usize::max);
        let each = node.mesh.and_then(|mesh| self.triangles.get(mesh.value())).copied().unwrap_or(0);
        let of_mesh = node.mesh.and_then(|mesh| self.root.meshes.get(mesh.value())?.name.as_ref());
        let name = node.name.iter().chain(of_mesh).map(String::len).max().unwrap_or(0);
        count.add(Count {
            nodes: instances,
            triangles: each.saturating_mul(instances),
            name_bytes: name.saturating_mul(instances),
            lights: node.light().is_some().into(),
            levels: count.levels + 1,
        })?;
        Ok(count)
    }
}

/// The elements that an accessor promises. A missing one is reported when it is read.
fn length(root: &Root, accessor: Index<Accessor>) -> usize {
    root.accessors.get(accessor.value()).map_or(0, |accessor| size(accessor.count.0))
}

/// A line costs about as much as a triangle, and counts as one.
pub fn triangles(root: &Root, primitive: &Primitive) -> usize {
    let positions = primitive.attributes.get(&Valid(Semantic::Positions)).copied();
    let corners = primitive.indices.or(positions).map_or(0, |accessor| length(root, accessor));
    match primitive.mode {
        Valid(Mode::Points) => 0,
        Valid(Mode::Triangles) => corners / 3,
        Valid(Mode::Lines) => corners / 2,
        _ => corners,
    }
}
