//! The ground and what grows on it. It is made of flat layers, each just above the one below.

use glam::{DAffine3, DQuat, DVec2, DVec3, dvec2};

use super::Town;
use super::landmarks::CHURCH;
use super::layout::{self, LAND, LONG_STREET, Layout, RIVER, RIVER_WIDTH, WALL, WINDMILL, bend, inset, oval};
use crate::geometry::polygon::contains;
use crate::geometry::roof::Plan;
use crate::geometry::roof::plan::{clip, extent, raise};
use crate::scene::material::Role;
use crate::scene::mesh::{Mesh, Smoothing, Triangle};
use crate::scene::object::Object;

/// The height of one layer above the next, in metres.
const LAYER: f64 = 0.03;

pub fn lay_out(town: &mut Town, layout: &Layout) {
    let land = oval(LAND, 72);
    let band = |land: &[DVec2], across: DVec2, at: f64, width: f64| {
        clip(&clip(land, (at - width / 2.0) * across, across), (at + width / 2.0) * across, -across)
    };
    cover(town, "meadow", &land, 0, Role::Ground as u32);
    cover(town, "streets", &streets(), 1, Role::Road as u32);
    cover(town, "river", &band(&land, DVec2::Y, RIVER, RIVER_WIDTH), 2, Role::Water as u32);
    cover(town, "churchyard", &layout.churchyard, 2, Role::Green as u32);
    cover(town, "park", &layout.park, 2, Role::Green as u32);
    grove(town, &inset(&layout.park, 3.0), 10.0, |_| true);
    let is_clear =
        |point: DVec2| ((point - CHURCH).abs() - dvec2(42.0, 20.0)).max_element() > 0.0 && point.y > 52.0;
    grove(town, &inset(&layout.churchyard, 2.0), 8.0, is_clear);
    for x in (-15..=15).map(|step| 13.5 * f64::from(step)) {
        if layout::BRIDGES.iter().all(|bridge| (x - bridge).abs() > 9.0) {
            plant(town, dvec2(x, RIVER - RIVER_WIDTH / 2.0 - 2.5), 7.5);
        }
    }
    fields(town);
}

/// The paving within the wall, with a road from each gate to the edge of the land.
fn streets() -> layout::Polygon {
    let on_oval = |half_axes: DVec2, aside: DVec2, outwards: DVec2| {
        aside + outwards * half_axes * (1.0 - (aside / half_axes).length_squared()).sqrt()
    };
    let mut outline = oval(WALL, 48);
    outline.retain(|corner| corner.x.abs() > 8.0 && (corner.y - LONG_STREET).abs() > 8.0);
    for outwards in [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y] {
        let axis = LONG_STREET * DVec2::Y * outwards.x.abs();
        let [right, left] = [-3.5, 3.5].map(|side| axis + side * outwards.perp());
        let road = [(WALL, right), (LAND, right), (LAND, left), (WALL, left)];
        let road = road.map(|(half_axes, aside)| on_oval(half_axes, aside, outwards));
        let after = outline.iter().position(|corner| {
            corner.dot(road[0]) > 0.0 && road[0].perp_dot(*corner) > 0.0 && corner.distance(road[0]) < 45.0
        });
        let after = after.unwrap_or_default();
        outline.splice(after..after, road);
    }
    outline
}

/// Fields, orchards and copses in the ring between the wall and the edge of the land.
fn fields(town: &mut Town) {
    const PLOTS: u32 = 44;
    let is_free = |point: DVec2| {
        point.x.abs() > 6.0
            && (point.y - LONG_STREET).abs() > 6.0
            && (point.y - RIVER).abs() > RIVER_WIDTH / 2.0 + 3.0
            && point.distance(WINDMILL) > 17.0
    };
    for plot in 0..PLOTS {
        let ray = |share: f64| {
            DVec2::from_angle(std::f64::consts::TAU * (f64::from(plot) + share) / f64::from(PLOTS))
        };
        let (inner, outer) = (WALL + town.random.between(11.0, 16.0), LAND - town.random.between(4.0, 9.0));
        let outline = [inner * ray(0.04), outer * ray(0.04), outer * ray(0.96), inner * ray(0.96)];
        let is_whole = outline.iter().all(|&corner| is_free(corner))
            && [LONG_STREET, RIVER]
                .iter()
                .all(|&y| outline.iter().all(|corner| (corner.y > y) == (outline[0].y > y)));
        if is_whole && town.random.chance(0.8) {
            let strips = town.random.pick(&[1, 2, 3]);
            for strip in 0..strips {
                let [from, to] = [0.03, 0.97].map(|share| (f64::from(strip) + share) / f64::from(strips));
                let [a, b, c, d] = outline;
                let crop = town.random.pick(&town.crops);
                cover(
                    town,
                    "field",
                    &[a.lerp(b, from), a.lerp(b, to), d.lerp(c, to), d.lerp(c, from)],
                    1,
                    crop,
                );
            }
        } else {
            grove(town, &outline, 12.0, is_free);
        }
    }
}

/// Lays a polygon of the map on the ground.
pub fn cover(town: &mut Town, name: &str, polygon: &[DVec2], layer: u32, material: u32) {
    let Some(plan) = Plan::new([layout::bend_outline(polygon)]) else { return };
    let triangle = |corners| Triangle { corners, material, smoothing: Smoothing::Unsaid };
    let mesh = Mesh {
        positions: plan.corners.iter().map(|&corner| raise(corner, LAYER * f64::from(layer))).collect(),
        triangles: plan.triangles().into_iter().map(triangle).collect(),
        ..Mesh::default()
    };
    town.content.add_object(name, mesh);
}

/// Plants trees about `spacing` apart, wherever a polygon of the map `is_free`.
pub fn grove(town: &mut Town, polygon: &[DVec2], spacing: f64, is_free: impl Fn(DVec2) -> bool) {
    let [min, max] = extent(polygon.iter().copied());
    let cells = ((max - min) / spacing).ceil().as_uvec2();
    for cell in (0..cells.x * cells.y).map(|i| dvec2((i % cells.x).into(), (i / cells.x).into())) {
        let point = min + spacing * (cell + 0.5 + 0.35 * town.random.offset());
        if contains(polygon, point) && is_free(point) {
            let height = town.random.between(8.0, 13.0);
            plant(town, point, height);
        }
    }
}

fn plant(town: &mut Town, point: DVec2, height: f64) {
    let mut tree = Object::new("tree", town.trees[usize::from(town.random.chance(0.4))].clone());
    let girth = height * town.random.between(0.85, 1.15);
    tree.transform = DAffine3::from_scale_rotation_translation(
        DVec3::new(girth, height, girth),
        DQuat::from_rotation_y(town.random.between(0.0, 6.0)),
        raise(bend(point), 0.0).as_dvec3(),
    );
    town.content.objects.push(tree);
}
