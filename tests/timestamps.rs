//! A test program of its own, so that no other test takes the processor from a software driver meanwhile.

use veduta::{BenchOptions, Case};

#[test]
fn a_steady_default_frame_has_no_round_trip_and_its_passes_add_up() {
    let mut renderer = veduta::Renderer::new().unwrap();
    let mut options = BenchOptions::default();
    (options.warmup, options.frames) = (2, 15);
    // The last two cull what is hidden.
    for (scene, style, eye) in [
        ("temple", "blueprint", None),
        ("house", "watercolor", None),
        ("palace", "ink", None),
        ("town", "city", None),
        ("living-room", "ink", None),
        ("town", "city", Some([0.0, 3.0, 150.0])),
    ] {
        let mut case = Case::new(style, &veduta::Scene::load(scene).unwrap());
        case.shot.settings.set("style", style).unwrap().set("size", "640x400").unwrap();
        case.shot.viewpoint.eye = eye;
        let report = renderer.bench(&[case], &options).unwrap().cases.remove(0);
        assert_eq!(report.counters["round_trips"].number(), Some(0.0), "{scene} in {style}");
        let share = |frame: usize| {
            report.passes.iter().map(|pass| pass.ms.samples[frame]).sum::<f64>()
                / report.gpu_ms.samples[frame]
        };
        // Other programs take the processor between passes, which can only lower the share.
        let shares: Vec<f64> = (0..report.gpu_ms.samples.len()).map(share).collect();
        println!("{scene} in {style}: the passes are {shares:.3?} of gpu_ms");
        assert!(
            shares.iter().any(|&share| share >= 0.98) && shares.iter().all(|&share| share <= 1.0001),
            "{shares:?}"
        );
    }
}
