//! Puts one object together from solids, in a frame of its own.

use glam::{Affine3A, DAffine3, DQuat, DVec2, DVec3, Vec3, dvec2};

use super::Town;
use super::layout::{Polygon, bend, rectangle};
use crate::geometry::roof::plan::raise;
use crate::geometry::roof::{Finish, Heights, Plan, Ridge, Roof, Shape};
use crate::geometry::shapes::extrude;
use crate::scene::mesh::Mesh;
use crate::scene::object::{Attribute, Building, Object};

pub struct Site {
    place: DVec2,
    /// The direction of its own x on the ground.
    along: DVec2,
    pub finish: Finish,
    mesh: Mesh,
}

impl Site {
    /// At a point of the map, with its x along a direction of the map.
    pub fn new(point: DVec2, along: DVec2, finish: Finish) -> Self {
        let along = (bend(point + along.normalize()) - bend(point)).normalize();
        Self { place: bend(point), along, finish, mesh: Mesh::default() }
    }

    /// A polygon of the map in this site's frame.
    pub fn survey(&self, polygon: &[DVec2]) -> Polygon {
        polygon
            .iter()
            .map(|&corner| (self.along * dvec2(1.0, -1.0)).rotate(bend(corner) - self.place))
            .collect()
    }

    /// A body with a roof, from the heights of its base, eaves and top.
    pub fn body(&mut self, rings: &[Polygon], shape: Shape, ridge: Ridge, [base, eaves, top]: [f64; 3]) {
        if let Some(plan) = Plan::new(rings.iter().cloned()) {
            Roof::new(&plan, shape, ridge).build(Heights { base, eaves, top }, self.finish, &mut self.mesh);
        }
    }

    /// A rectangular body with the ridge along its longer side.
    pub fn wing(&mut self, x: [f64; 2], y: [f64; 2], shape: Shape, heights: [f64; 3]) {
        self.body(&[rectangle(x, y)], shape, Ridge::Along, heights);
    }

    /// A body on a regular polygon, with `width` between its opposite sides.
    pub fn tower(&mut self, centre: DVec2, width: f64, corners: u32, shape: Shape, heights: [f64; 3]) {
        let radius = width / 2.0 / (std::f64::consts::PI / f64::from(corners)).cos();
        let outline = super::layout::oval(DVec2::splat(radius), corners);
        self.body(&[outline.iter().map(|corner| centre + corner).collect()], shape, Ridge::Along, heights);
    }

    /// An upright slab. `outline` runs to the right and up from `foot`, seen from where `thickness` points.
    pub fn slab(&mut self, foot: DVec2, thickness: DVec2, outline: &[DVec2], finish: Finish) {
        let right = thickness.normalize().perp();
        let ring = outline.iter().map(|point| raise(foot + point.x * right, point.y)).collect();
        let mut slab = extrude(&[ring], raise(thickness, 0.0));
        for number in 0..slab.triangles.len() {
            let [a, b, c] = slab.corners(&slab.triangles[number]);
            let is_top = (b - a).cross(c - a).normalize().y > 0.3;
            slab.triangles[number].material = if is_top { finish.roof } else { finish.wall };
        }
        self.mesh.append(slab);
    }

    /// A window or a door with a pointed arch, on a wall that looks along `outwards`.
    pub fn arch(&mut self, foot: DVec2, outwards: DVec2, width: f64, [sill, top]: [f64; 2], material: u32) {
        let half = [(0.5, sill), (0.5, top - 0.7 * width), (0.33, top - 0.28 * width)];
        let right = half.map(|(x, y)| dvec2(x * width, y));
        let left = right.iter().rev().map(|point| dvec2(-point.x, point.y));
        self.panel(foot, outwards, right.into_iter().chain([dvec2(0.0, top)]).chain(left), material);
    }

    /// A clock face or a rose window.
    pub fn disc(&mut self, foot: DVec2, outwards: DVec2, width: f64, height: f64, material: u32) {
        let outline = super::layout::oval(DVec2::splat(width / 2.0), 12);
        self.panel(foot, outwards, outline.into_iter().map(|point| point + height * DVec2::Y), material);
    }

    fn panel(&mut self, foot: DVec2, outwards: DVec2, outline: impl Iterator<Item = DVec2>, material: u32) {
        let place = |point: DVec2| raise(foot + 0.08 * outwards + point.x * outwards.perp(), point.y);
        let ring: Vec<u32> = outline.map(|point| self.mesh.add_vertex(place(point))).collect();
        self.mesh.add_face(&[&ring], material, crate::scene::mesh::Smoothing::Flat);
    }

    /// A round body through pairs of height and width, which is shaded smoothly.
    pub fn turned(&mut self, centre: DVec2, profile: &[(f32, f32)], material: u32) {
        let ring = |&(height, width): &(f32, f32)| {
            crate::geometry::shapes::circle(width / 2.0, 12).map(|p| Vec3::new(p.x, height, p.y)).collect()
        };
        let mut solid = crate::geometry::shapes::loft(&profile.iter().map(ring).collect::<Vec<_>>());
        solid.triangles.iter_mut().for_each(|triangle| triangle.material = material);
        self.mesh.append(solid.transformed(Affine3A::from_translation(raise(centre, 0.0))));
    }

    pub fn add_to<'a>(self, town: &'a mut Town, name: &str) -> &'a mut Object {
        let object = town.content.add_object(name, self.mesh);
        let place = DVec3::new(self.place.x, 0.0, -self.place.y);
        object.transform =
            DAffine3::from_rotation_translation(DQuat::from_rotation_y(self.along.to_angle()), place);
        object
    }

    pub fn add_building<'a>(
        self,
        town: &'a mut Town,
        name: &str,
        usage: &str,
        year: f64,
        storeys: f64,
    ) -> &'a mut Object {
        let object = self.add_to(town, name);
        object.building = Some(Building { storeys: Some(storeys as f32), has_openings: false });
        object.attributes = vec![
            ("use".into(), Attribute::Text(usage.into())),
            ("year".into(), Attribute::Number(year.round())),
        ];
        object
    }

    pub fn add_landmark(self, town: &mut Town, name: &str, usage: &str, year: f64, storeys: f64) {
        self.add_building(town, name, usage, year, storeys).look.landmark = Some(true);
    }
}

/// The outline of a stepped gable in front of a roof.
pub fn crow_steps(width: f64, eaves: f64, top: f64, steps: u32) -> Polygon {
    let tread = width / f64::from(2 * steps + 1);
    let step = |step: f64| {
        let (x, y) = (
            width / 2.0 - step * tread,
            eaves + 0.35 + (top - eaves) * ((step + 1.0) * 2.0 * tread / width).min(1.08),
        );
        [dvec2(x, y), dvec2(x - tread, y)]
    };
    let mut right: Polygon =
        [dvec2(width / 2.0, eaves)].into_iter().chain((0..=steps).map(f64::from).flat_map(step)).collect();
    right.pop();
    right.iter().copied().chain(right.iter().rev().map(|point| dvec2(-point.x, point.y))).collect()
}
