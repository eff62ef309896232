//! Timings, reports and the benchmark's forms.

use serde_json::Value;
use tempfile::TempDir;
use veduta::{BenchOptions, Benchmark, Case};

use crate::support::*;

fn options(frames: u32) -> BenchOptions {
    let mut options = BenchOptions::default();
    (options.frames, options.warmup) = (frames, 1);
    options
}

fn case(fixture: &Fixture, label: &str, settings: &str) -> Case {
    let mut case = Case::new(label, &fixture.scene);
    case.shot = fixture.with(settings);
    case
}

#[test]
fn pass_times_add_up_to_the_wall_time_of_a_heavy_frame() {
    let mut fixture = Fixture::of("temple", "size=640x400 blueprint.layers=8");
    // The validation layer's own work would be most of the recording.
    fixture.renderer = veduta::Renderer::new().unwrap();
    for strategy in ["peel", "single-pass"] {
        let mut shares = [(); 5].map(|()| {
            let picture = fixture.draw(&format!("blueprint.strategy={strategy}"));
            let report = picture.report();
            report.passes.iter().map(|pass| pass.ms.median).sum::<f64>() / report.frame_ms.median
        });
        println!("{strategy}: the passes are {shares:.3?} of the frame");
        // A busy machine stalls the odd frame between its passes.
        shares.sort_by(f64::total_cmp);
        let [_, _, median, _, largest] = shares;
        assert!(median >= 0.9 && largest <= 1.01, "{strategy}: {shares:?}");
    }
}

/// Isolating barriers could hide a missing one, so this is what checks each style's own.
#[test]
fn every_style_runs_free_without_a_validation_message() {
    let mut fixture = Fixture::of("house", "size=96x64");
    let variants = [
        "style=shaded",
        "style=blueprint blueprint.focus=gable",
        "style=blueprint blueprint.focus=gable blueprint.strategy=peel",
        "style=blueprint blueprint.strategy=peel",
        "style=blueprint blueprint.strategy=dual",
        "style=ink hybrid.blend=0.5",
        "style=watercolor",
        "style=city city.shadow=soft",
    ];
    let mut options = options(2);
    (options.isolate_passes, options.adds_throughput) = (false, true);
    let cases = variants.map(|settings| case(&fixture, settings, settings));
    let benchmark = fixture.renderer.bench(&cases, &options).unwrap_or_else(|error| panic!("{error}"));
    assert!(
        benchmark
            .cases
            .iter()
            .all(|case| case.frame_ms.samples.len() == 2 && case.flags.contains(&"validation".into()))
    );
    fixture.renderer.close().unwrap();
}

#[test]
fn the_moving_camera_defeats_caches_and_fragments_are_counted_exactly() {
    let mut fixture = Fixture::of("plane", "size=64x48 style=watercolor");
    let cases = [case(&fixture, "", "")];
    let mut still = options(2);
    still.move_camera = false;
    let [moving, still] =
        [options(2), still].map(|options| fixture.renderer.bench(&cases, &options).unwrap().cases.remove(0));
    let traces = |report: &veduta::Report| report.passes.iter().any(|pass| pass.name == "trace/occlusion");
    assert!(traces(&moving) && !traces(&still));
    assert_eq!(moving.passes.iter().find(|pass| pass.name == "resolve").unwrap().fragments, Some(64 * 48));
}

#[test]
fn a_sweep_is_written_in_every_form() {
    let folder = TempDir::new().unwrap();
    let reports = "--report a.json --report a.csv --report a.html --trace a.trace";
    let table = exits(
        0,
        &mut veduta(
            folder.path(),
            &format!(
                "bench prism --frames 6 --warmup 1 --sweep size=32x32,64x64 --sweep style=shaded,blueprint {reports}"
            ),
        ),
    );
    let read = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(table.contains("size=64x64 style=blueprint"));

    let json: Value = serde_json::from_str(&read("a.json")).unwrap();
    let last = &json["cases"][3];
    assert_eq!(
        (&last["size"][0], &last["settings"]["style"], &last["method"]["timing"]),
        (&64.into(), &"blueprint".into(), &"isolated".into())
    );
    let ms = &last["passes"][0]["ms"];
    assert!(
        ms["samples"].as_array().unwrap().len() == 6
            && ms["p5"].as_f64() <= ms["median"].as_f64()
            && ms["median"].as_f64() <= ms["ci95"][1].as_f64()
    );
    assert_eq!(
        last["flags"].as_array().unwrap().contains(&"software-device".into()),
        last["device"]["type"] == "cpu"
    );
    assert_eq!(last["batch_ms"]["samples"].as_array().unwrap().len(), 6);
    for key in ["vendor_id", "device_id", "driver_version", "timestamp_period"] {
        assert!(last["device"][key].is_number(), "{key}");
    }
    assert_eq!(read("a.csv").matches(",\"frame\",").count(), 4);
    let html = read("a.html");
    assert!(html.matches("<img").count() == 4 && html.contains("million pixels") && !html.contains("http"));

    // The cases take turns: each has drawn its first frame before any draws its second.
    let trace: Value = serde_json::from_str(&read("a.trace")).unwrap();
    let frames = trace["traceEvents"].as_array().unwrap().iter().filter(|event| event["name"] == "frame");
    let mut starts: Vec<(u64, u64)> =
        frames.map(|event| (event["ts"].as_f64().unwrap() as u64, event["tid"].as_u64().unwrap())).collect();
    starts.sort_unstable();
    assert!(
        starts.len() == 24
            && starts.chunks(4).all(|round| (1..=4).all(|case| round.iter().any(|start| start.1 == case)))
    );
}

#[test]
fn a_label_stays_text_in_html_and_csv() {
    let mut fixture = Fixture::of("prism", "size=16x16");
    let cases = [case(&fixture, "=<script>\"a\",b", "")];
    let benchmark = fixture.renderer.bench(&cases, &options(1)).unwrap();
    assert!(!benchmark.to_html().contains("<script>"));
    assert!(benchmark.to_csv().contains("\n\"'=<script>\"\"a\"\",b\","));
}

const RELEASED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/render/released/report-1.json");

#[test]
fn a_stored_report_of_schema_1_opens_whole() {
    let stored: Value = serde_json::from_str(&std::fs::read_to_string(RELEASED).unwrap()).unwrap();
    assert_eq!(serde_json::from_str::<Value>(&Benchmark::read(RELEASED).unwrap().to_json()).unwrap(), stored);
}

#[test]
fn compare_gives_ratios_and_fails_on_a_regression() {
    let folder = TempDir::new().unwrap();
    let mut report: Value = serde_json::from_str(&std::fs::read_to_string(RELEASED).unwrap()).unwrap();
    for (name, factor) in [("a.json", 1.0), ("b.json", 1.5)] {
        report["frame_ms"]["samples"] = [9.8, 10.1, 10.0, 9.9, 10.2, 10.0].map(|ms| factor * ms).into();
        report["frame_ms"]["median"] = (10.0 * factor).into();
        std::fs::write(folder.path().join(name), report.to_string()).unwrap();
    }
    let table = exits(0, &mut veduta(folder.path(), "compare a.json b.json --fail-above 1.6"));
    assert!(table.lines().any(|line| line.starts_with("frame") && line.contains("1.500   1.4")), "{table}");
    assert!(
        exits(1, &mut veduta(folder.path(), "compare a.json b.json --fail-above 1.2"))
            .contains("as slow: frame")
    );
    exits(0, &mut veduta(folder.path(), "compare b.json a.json --fail-above 1.2"));
}

#[test]
fn each_wait_inside_a_frame_is_a_round_trip() {
    let mut fixture = Fixture::of("house", "size=96x64 preset=paper");
    let cases = ["style=blueprint", "style=ink", "style=watercolor", "style=city"]
        .map(|style| case(&fixture, style, style));
    let reports = fixture.renderer.bench(&cases, &options(2)).unwrap().cases;
    // Peeling waits for each layer's query, and for that of the empty one after them.
    let layers = reports[0].counters["blueprint.layers_used"].number().unwrap();
    let round_trips: Vec<f64> =
        reports.iter().map(|report| report.counters["round_trips"].number().unwrap()).collect();
    assert_eq!(round_trips, [layers + 1.0, 0.0, 0.0, 0.0]);
    for report in &reports {
        let passes: f64 = report.passes.iter().map(|pass| pass.ms.samples[0]).sum();
        assert!(
            passes <= report.gpu_ms.samples[0] + 1e-6,
            "{}: the passes lie within the frame",
            report.label
        );
    }
}

#[test]
fn a_batch_times_whole_frames_also_in_tiles() {
    let mut fixture = Fixture::of("house", "size=300x200 style=blueprint");
    let cases = ["", "output.tile=256"].map(|settings| case(&fixture, settings, settings));
    let mut options = options(7);
    options.in_flight = true;
    let benchmark = fixture.renderer.bench(&cases, &options).unwrap_or_else(|error| panic!("{error}"));
    for report in &benchmark.cases {
        assert!(report.passes.is_empty() && report.gpu_ms.median > 0.0);
        assert_eq!((report.frame_ms.samples.len(), &report.batch_ms), (7, &report.frame_ms));
    }
    assert!(benchmark.cases[1].counters["tiles"].number() > Some(1.0));
    assert!(
        benchmark.to_json().contains(r#""timing": "batch""#) && benchmark.to_html().contains("in flight")
    );
}

#[test]
fn without_counts_a_benchmark_stops_by_itself() {
    let folder = TempDir::new().unwrap();
    exits(0, &mut veduta(folder.path(), "bench prism --size 32x32 --time-limit 0 --report a.json"));
    let report: Value =
        serde_json::from_slice(&std::fs::read(folder.path().join("a.json")).unwrap()).unwrap();
    assert!(
        report["method"]["warmup"].as_u64() > Some(0)
            && report["method"]["reached_steady_state"].is_boolean()
    );
    assert!(report["frame_ms"]["ci95"].is_array(), "even past its limit it takes enough for an interval");
    exits(2, &mut veduta(folder.path(), "bench prism --time-limit=-1"));
}

#[test]
fn statistics_and_calibrated_times_are_there_where_the_device_has_them() {
    let mut fixture = Fixture::of("plane", "size=64x48 style=watercolor");
    let benchmark = fixture.renderer.bench(&[case(&fixture, "", "")], &options(1)).unwrap();
    let (report, trace) =
        (&benchmark.cases[0], serde_json::from_str::<Value>(&benchmark.to_trace()).unwrap());
    assert!(
        report.counters.contains_key("occlusion.tracer") && report.counters.contains_key("lines.primitives")
    );
    let resolve = report.passes.last().unwrap();
    let is_swiftshader = report.device.name.contains("SwiftShader");
    assert_eq!(resolve.statistics.get("input_vertices"), (!is_swiftshader).then_some(&3));

    let spans = trace["traceEvents"].as_array().unwrap().iter().filter(|event| event["ph"] == "X");
    let spans: Vec<_> = spans.map(|event| ["ts", "dur"].map(|key| event[key].as_f64().unwrap())).collect();
    let ([start, length], [first, _], [last, last_length]) = (spans[0], spans[1], spans[spans.len() - 1]);
    // The device cannot start before the host has recorded something.
    assert!(if is_swiftshader { first == start } else { first > start });
    assert!(last + last_length <= start + 1.05 * length + 1e4);
}
