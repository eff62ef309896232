//! Poses a skinned mesh by its joints, as they stand without any animation.

use glam::{DAffine3, DMat4, DVec3, Vec4};
use gltf::json::Index;

use super::accessor::Elements;
use super::data::Data;
use super::get;
use super::schema::Skin;
use crate::base::limits;
use crate::scene::mesh::Mesh;

/// For each joint, the way from the mesh to the scene, less `origin`. The mesh's own node has no say.
#[derive(Default)]
pub struct Pose {
    joints: Vec<DMat4>,
    pub origin: DVec3,
}

impl Pose {
    /// `parents` has that of each node.
    pub fn of(data: &Data, skin: Index<Skin>, parents: &[Option<usize>]) -> Result<Self, String> {
        let (nodes, skin) = (&data.root.nodes, get(&data.root.skins, skin, "skin")?);
        let unbind =
            skin.inverse_bind_matrices.map(|index| Elements::open(data, index, &[16])).transpose()?;
        let mut joints = Vec::new();
        for (number, &joint) in skin.joints.iter().enumerate() {
            get(nodes, joint, "joint")?;
            let chain =
                std::iter::successors(Some(joint.value()), |&node| parents[node]).take(limits::NODE_DEPTH);
            let placed = chain.fold(DAffine3::IDENTITY, |inner, node| nodes[node].transform() * inner);
            let own = unbind
                .as_ref()
                .filter(|matrices| number < matrices.count)
                .map(|matrices| matrices.get::<16>(number));
            joints.push(
                DMat4::from(placed) * own.map_or(DMat4::IDENTITY, |columns| DMat4::from_cols_array(&columns)),
            );
        }
        let origin = joints
            .first()
            .map(|joint| joint.w_axis.truncate())
            .filter(|origin| origin.is_finite())
            .unwrap_or_default();
        joints.iter_mut().for_each(|joint| joint.w_axis -= origin.extend(0.0));
        Ok(Self { joints, origin })
    }

    /// Each of `sets` has four joints and their weights for each vertex.
    pub fn apply(&self, mesh: &mut Mesh, sets: &[[Vec<Vec4>; 2]]) -> Result<(), String> {
        for (vertex, position) in mesh.positions.iter_mut().enumerate() {
            let influences = sets.iter().flat_map(|[joints, weights]| {
                joints[vertex].to_array().into_iter().zip(weights[vertex].to_array())
            });
            let (mut blend, mut total) = (DMat4::ZERO, 0.0);
            for (joint, weight) in influences.filter(|&(_, weight)| weight > 0.0) {
                let matrix = self.joints.get(joint as usize).ok_or_else(|| {
                    format!("joint {joint} does not exist; the skin has {}", self.joints.len())
                })?;
                (blend, total) = (blend + *matrix * f64::from(weight), total + f64::from(weight));
            }
            let blend = DAffine3::from_mat4(if total > 0.0 {
                blend / total
            } else {
                DMat4::from_translation(-self.origin)
            });
            *position = blend.transform_point3(position.as_dvec3()).as_vec3();
            if let Some(normal) = mesh.normals.get_mut(vertex) {
                *normal = (blend.matrix3.inverse_or_zero().transpose() * normal.as_dvec3())
                    .normalize_or_zero()
                    .as_vec3();
            }
        }
        Ok(())
    }
}
