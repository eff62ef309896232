//! Scales the bodies and the roofs of buildings separately, as panoramic maps do (§2 of Döllner
//! and Walther, "Real-Time Expressive Rendering of City Models").
//!
//! Only heights change, so walls stay upright. Each connected roof is scaled about its own eaves,
//! so its slopes stay planar. Vertices at one point move together, so a solid stays closed.

use std::sync::Arc;

use glam::Vec3;
use rayon::prelude::*;

use super::adjacency::Partition;
use super::settings::{BODY_SCALE, ROOF_SCALE};
use super::weld::weld;
use crate::Settings;
use crate::scene::Content;
use crate::scene::bounds::Bounds;
use crate::scene::material::{Material, Role};
use crate::scene::mesh::Mesh;
use crate::scene::object::Object;

/// How far a chimney or a stepped gable may stand out from the roof that carries it, in metres.
const STANDING_OUT: Vec3 = Vec3::new(0.6, 2.5, 0.6);

/// The objects and materials of `content` in their new proportions, unless nothing changes.
pub fn rescale(content: &Content, settings: &Settings) -> Option<Content> {
    let (body, roof) = (settings.get(&BODY_SCALE), settings.get(&ROOF_SCALE));
    let rescaled = |object: &Object| {
        let mut object = object.clone();
        if object.building.is_some() {
            let materials = &content.materials[object.first_material as usize..];
            scale(Arc::make_mut(&mut object.mesh), materials, body, roof);
        }
        object
    };
    (body != 1.0 || roof != 1.0).then(|| Content {
        objects: content.objects.par_iter().map(rescaled).collect(),
        materials: content.materials.clone(),
        ..Content::default()
    })
}

/// A building's mesh has the ground at y = 0.
fn scale(mesh: &mut Mesh, materials: &[Material], body: f32, roof: f32) {
    let point_of = weld(&mesh.positions).point_of;
    let mut connected = Partition::new(point_of.len());
    let mut roofs = vec![Bounds::EMPTY; point_of.len()];
    let covering =
        || mesh.triangles.iter().filter(|t| materials[t.material as usize].role == Some(Role::Roof));
    for [a, b, c] in covering().map(|triangle| triangle.corners.map(|corner| point_of[corner as usize])) {
        connected.join(a, b, false);
        connected.join(a, c, false);
    }
    for triangle in covering() {
        let whole = &mut roofs[connected.find(point_of[triangle.corners[0] as usize]).0 as usize];
        *whole = whole.union(Bounds::of(mesh.corners(triangle)));
    }

    // Dormers and chimneys keep their place on the roof that carries them.
    let pitched: Vec<Bounds> = roofs.iter().copied().filter(|roof| roof.size().y > 0.5).collect();
    let eaves_of = |own: &Bounds| {
        let carries = |other: &&Bounds| {
            own.min.cmpge(other.min - STANDING_OUT.with_y(0.0)).all()
                && own.max.cmple(other.max + STANDING_OUT).all()
        };
        pitched.iter().filter(carries).map(|other| other.min.y).fold(own.min.y, f32::min)
    };
    let eaves: Vec<_> = roofs.iter().map(|own| (!own.is_empty()).then(|| eaves_of(own))).collect();
    // What lies below the ground is a foundation, which must still reach down a slope.
    for (position, &point) in mesh.positions.iter_mut().zip(&point_of).filter(|(at, _)| at.y > 0.0) {
        let eaves = eaves[connected.find(point).0 as usize].unwrap_or(position.y);
        position.y = body * eaves + roof * (position.y - eaves);
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;
    use crate::geometry::roof::{Finish, Heights, Plan, Ridge, Roof, Shape};
    use crate::scene::palette;

    #[test]
    fn each_roof_keeps_its_own_eaves_and_carries_its_chimney() {
        let mut mesh = Mesh::default();
        for (x, side, shape, base, eaves, top) in [
            (0.0, 8.0, Shape::Gable, 0.0, 6.0, 10.0),
            (3.0, 1.0, Shape::Flat, 6.0, 11.0, 11.0),
            (9.0, 4.0, Shape::Pyramid, 0.0, 20.0, 28.0),
        ] {
            let square = [[0.0, 0.0], [side, 0.0], [side, side], [0.0, side]].map(|[u, v]| dvec2(x + u, v));
            let plan = Plan::new([square.to_vec()]).unwrap();
            Roof::new(&plan, shape, Ridge::Along).build(
                Heights { base, eaves, top },
                Finish::BY_ROLE,
                &mut mesh,
            );
        }
        scale(&mut mesh, &palette::materials(), 2.0, 0.5);
        let mut heights: Vec<_> = mesh.positions.iter().map(|p| (p.y * 10.0).round() as i32).collect();
        heights.sort_unstable();
        heights.dedup();
        assert_eq!(heights, [0, 120, 140, 145, 400, 440]);
    }
}
