//! Lesson 6. The answers are counts and calls, since times differ from run to run.

use crate::support::Obj;

#[test]
fn exercise_6_1_and_3_only_the_wait_is_a_round_trip_and_a_stopwatch_encloses_the_frame() {
    crate::register_styles();
    let mut device = veduta::DeviceOptions::default();
    device.validate = true;
    let trials = crate::lesson6::trials(&device).unwrap();
    let trips: Vec<_> = trials
        .iter()
        .map(|trial| (trial.name, trial.report.counters["round_trips"].number().unwrap()))
        .collect();
    assert_eq!(trips, [("cold start", 0.0), ("isolated", 0.0), ("no barriers", 0.0), ("a wait", 1.0)]);
    // The stopwatch encloses the frame, whatever the speed.
    assert!(trials[0].wall_ms > trials[0].report.frame_ms.median);
}

#[test]
fn exercise_6_2_no_barrier_for_data_orders_the_light_pass_after_the_heavy_one() {
    let mut fixture = crate::fixture(Obj::default().floor(1.0), "style=timing");
    let page = fixture.renderer.explain(&fixture.scene, &fixture.shot).unwrap();
    let light =
        page.html().split("data-pass=\"timing/light\"").nth(1).unwrap().split("</section>").next().unwrap();
    assert!(!light.contains("timing/heavy"));
    assert_eq!(light.matches("For timing only").count(), 2);
}
