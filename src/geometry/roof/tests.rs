use std::collections::HashMap;

use glam::dvec2;
use proptest::prelude::*;

use super::*;

const SHAPES: [Shape; 5] = [Shape::Flat, Shape::Hip, Shape::Gable, Shape::Pyramid, Shape::Dome];

fn plan(rings: &[&[[i32; 2]]]) -> Plan {
    Plan::new(rings.iter().map(|ring| ring.iter().map(|&[x, y]| dvec2(x.into(), y.into())).collect()))
        .unwrap()
}

/// Walls of 5 m under a roof of 3 m.
fn solid(roof: &Roof) -> Mesh {
    let mut mesh = Mesh::default();
    roof.build(Heights { base: 0.0, eaves: 5.0, top: 8.0 }, Finish { floor: 0, wall: 1, roof: 2 }, &mut mesh);
    mesh
}

fn volume(mesh: &Mesh) -> f64 {
    let corners = mesh.triangles.iter().map(|triangle| mesh.corners(triangle).map(|p| p.as_dvec3()));
    corners.map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

/// Whether every edge has exactly two triangles, which run along it in opposite directions.
fn is_closed(mesh: &Mesh) -> bool {
    let mut uses = HashMap::new();
    for edge in mesh.triangles.iter().flat_map(|t| crate::geometry::polygon::sides(&t.corners)) {
        *uses.entry(edge).or_insert(0) += 1;
    }
    uses.iter().all(|(&(a, b), &count)| count == 1 && uses.get(&(b, a)) == Some(&1))
}

fn check_every_shape(plan: &Plan) {
    for shape in SHAPES {
        let roof = Roof::new(plan, shape, Ridge::Along);
        assert!(roof.shape == shape || roof.shape == Shape::Hip, "{shape} became flat on {plan:?}");
        let mesh = solid(&roof);
        assert!(is_closed(&mesh), "{shape} is open on {plan:?}");
        let height = volume(&mesh) / plan.area();
        assert!((4.999..8.0).contains(&height), "{shape} is {height} high on average on {plan:?}");
    }
}

#[test]
fn roofs_on_a_rectangle_have_their_textbook_volumes() {
    let plan = plan(&[&[[0, 0], [0, 6], [5, 6], [10, 6], [10, 0], [0, 0]]]);
    for (shape, ridge, run, expected) in [
        (Shape::Flat, Ridge::Along, 0.0, 0.0),
        (Shape::Hip, Ridge::Along, 3.0, 72.0),
        (Shape::Gable, Ridge::Along, 3.0, 90.0),
        (Shape::Gable, Ridge::Across, 5.0, 90.0),
        (Shape::Gable, Ridge::Towards(DVec2::Y), 5.0, 90.0),
        (Shape::Pyramid, Ridge::Along, 3.0, 60.0),
    ] {
        let roof = Roof::new(&plan, shape, ridge);
        assert!((roof.run - run).abs() < 1e-3, "{shape} {ridge:?}");
        assert!((volume(&solid(&roof)) - 300.0 - expected).abs() < 0.01, "{shape} {ridge:?}");
    }
}

#[test]
fn wings_end_in_gables_and_courtyards_stay_open() {
    let gables = |plan: &Plan| {
        check_every_shape(plan);
        Roof::new(plan, Shape::Gable, Ridge::Along).gables.iter().filter(|nodes| !nodes.is_empty()).count()
    };
    assert_eq!(gables(&plan(&[&[[0, 0], [8, 0], [8, 8], [0, 8]]])), 2);
    assert_eq!(gables(&plan(&[&[[0, 0], [20, 0], [20, 6], [6, 6], [6, 20], [0, 20]]])), 2);
    assert_eq!(
        gables(&plan(&[&[[0, 0], [30, 0], [30, 6], [18, 6], [18, 20], [12, 20], [12, 6], [0, 6]]])),
        3
    );
    let yard = plan(&[&[[0, 0], [30, 0], [30, 30], [0, 30]], &[[8, 8], [22, 8], [22, 22], [8, 22]]]);
    assert_eq!(gables(&yard), 0);
    let hip = solid(&Roof::new(&yard, Shape::Hip, Ridge::Along));
    assert!((volume(&hip) - 704.0 * 6.5).abs() < 0.1);
}

#[test]
fn faulty_plans_are_flat_or_nothing() {
    let crossed = plan(&[&[[0, 0], [20, 0], [0, 8], [6, 8]]]);
    assert_eq!(Roof::new(&crossed, Shape::Hip, Ridge::Along).shape, Shape::Flat);
    assert!(Plan::new([vec![DVec2::ZERO, DVec2::X, 2.0 * DVec2::X, DVec2::ZERO]]).is_none());
    assert!(Plan::new([vec![]]).is_none());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, ..crate::base::random::seeded(4) })]

    #[test]
    fn roofs_are_closed_on_jagged_plans(radii in prop::collection::vec(8.0..30.0f64, 5..24), has_yard: bool) {
        let ring = |scale: f64| {
            let step = std::f64::consts::TAU / radii.len() as f64;
            (0..radii.len()).map(|i| scale * radii[i] * DVec2::from_angle(step * i as f64)).collect()
        };
        check_every_shape(&Plan::new([ring(1.0)].into_iter().chain(has_yard.then(|| ring(0.4)))).unwrap());
    }

    #[test]
    fn scribbles_get_some_roof(rings in prop::collection::vec(prop::collection::vec([0..9i32, 0..9i32], 3..12), 1..4)) {
        let ring = |ring: &Vec<[i32; 2]>| ring.iter().map(|&[x, y]| dvec2(x.into(), y.into())).collect();
        for (plan, shape) in Plan::new(rings.iter().map(ring)).iter().flat_map(|plan| SHAPES.map(|shape| (plan, shape))) {
            let roof = Roof::new(plan, shape, Ridge::Across);
            let mesh = solid(&roof);
            prop_assert!(mesh.positions.iter().all(|position| position.is_finite()));
            prop_assert!(roof.shape == Shape::Flat || is_closed(&mesh));
        }
    }

    /// Whole numbers make many events fall together.
    #[test]
    fn roofs_are_closed_on_right_angled_plans(
        columns in prop::collection::vec((1..5i32, 1..5i32, any::<bool>()), 1..8),
        angle in prop_oneof![Just(0.0), 0.0..1.5],
    ) {
        let at = |x: i32, y: i32| DVec2::from_angle(angle).rotate(2.0 * dvec2(x.into(), y.into()));
        let (mut south, mut north, mut yards) = (Vec::new(), Vec::new(), Vec::new());
        for (x, &(below, above, has_yard)) in (0i32..).step_by(3).zip(&columns) {
            south.extend([at(x, -below), at(x + 3, -below)]);
            north.extend([at(x, above + 1), at(x + 3, above + 1)]);
            yards.extend(has_yard.then(|| vec![at(x + 1, 0), at(x + 2, 0), at(x + 2, 1), at(x + 1, 1)]));
        }
        south.extend(north.iter().rev());
        check_every_shape(&Plan::new([south].into_iter().chain(yards)).unwrap());
    }
}
