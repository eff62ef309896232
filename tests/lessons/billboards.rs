//! Lesson 5. At 72 dpi, a point is a pixel.

use crate::support::{Fixture, Grid, Obj};

/// A pillar whose front upright edge, from y = -1 to 1, runs down the middle of the picture.
fn pillar(settings: &str) -> Fixture {
    let model = Obj::default().cuboid("pillar", [-2.0, -1.0, -2.0], [0.0, 1.0, 0.0]);
    crate::fixture(model, &format!("style=strokes size=200x200 dpi=72 strokes.width=6 {settings}"))
}

/// The ink across the middle of that edge's stroke, in pixels.
fn width(fixture: &mut Fixture, settings: &str) -> f32 {
    Grid::ink(&fixture.draw(settings)).row(100)[92..108].iter().sum()
}

#[test]
fn exercise_5_1_a_stroke_has_one_width_at_any_distance() {
    let mut fixture = pillar("");
    for distance in [3.0, 9.0] {
        let width = width(fixture.look([distance, 0.0, distance], [0.0; 3], 40.0), "");
        assert!((width - 6.0).abs() <= 0.5, "{width} at {distance}");
    }
}

#[test]
fn exercise_5_2_the_overshoot_is_added_at_both_ends() {
    let mut fixture = pillar("strokes.overshoot=20");
    let ink = Grid::ink(&fixture.plan([5.0, 0.0, 5.0], [0.0; 3], 4.0).draw(""));
    // The edge is 100 pixels long. The stroke's tip is thinner than a pixel, and may be lost.
    let length = ink.column(100).iter().filter(|&&ink| ink > 0.05).count();
    assert!((138..=140).contains(&length), "{length}");
}

#[test]
fn exercise_5_3_without_a_lift_the_walls_cut_a_stroke_in_an_inner_corner_only() {
    let mut fixture = pillar("");
    assert!(width(fixture.plan([5.0, 0.0, 5.0], [0.0; 3], 4.0), "strokes.lift=0") > 5.5);
    let wall = |x: f64, z: f64| [[0.0, -1.0, 0.0], [x, -1.0, z], [x, 1.0, z], [0.0, 1.0, 0.0]];
    let mut other = wall(0.0, 2.0);
    other.reverse();
    fixture.load_another(Obj::default().face(&wall(2.0, 0.0)).face(&other), "");
    // The walls leave at 45 degrees, so half a width of lift clears them.
    assert!(width(&mut fixture, "strokes.lift=0") < 0.5 && width(&mut fixture, "strokes.lift=0.5") > 5.5);
}
