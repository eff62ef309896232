//! What release `bfa9521` offers stays. This file is only ever added to.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use serde_json::Value;
use tempfile::TempDir;
use veduta::{
    AtomicFile, BenchOptions, Benchmark, Case, Comparison, Counter, DeviceInfo, DeviceOptions, Error, Figure,
    Gallery, LoadOptions, PassReport, Picture, Renderer, Report, Result, Scene, SceneInfo, SettingInfo,
    Settings, Shot, Stats, Up, View, ViewOptions, Viewpoint, devices, view,
};

use crate::support::{exits, veduta};

/// Holds each type to the traits in brackets.
macro_rules! implements {
    ([$($traits:tt)*] $($kind:ty),*) => {{
        fn check<T: $($traits)*>() {}
        $(check::<$kind>();)*
    }};
}

#[test]
fn the_types_keep_their_traits_and_variants() {
    use std::fmt::{Debug, Display};
    implements!([Clone + Debug + Default + PartialEq + Send + Sync] DeviceInfo, Stats, Viewpoint, Shot, Settings);
    implements!([Clone + Debug + Default + Send + Sync] DeviceOptions, LoadOptions, BenchOptions, ViewOptions);
    implements!([Clone + Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned]
        DeviceInfo, Report, PassReport, Counter, Stats);
    implements!([Display + Send + Sync] DeviceInfo, Benchmark, Comparison, SceneInfo, Counter, Report);
    implements!([Clone + Send + Sync] Scene, Case);
    implements!([Clone + Debug + serde::Serialize] SceneInfo);
    implements!([Copy + Debug + PartialEq + std::str::FromStr] Up, View);
    implements!([Debug + Send + Sync] SettingInfo);
    implements!([Send + Sync] Picture, Figure, Gallery, AtomicFile);
    implements!([std::error::Error + Send + Sync + 'static] Error);

    let text = String::new;
    let errors = [
        Error::Request(text()),
        Error::Scene(text()),
        Error::Device(text()),
        Error::Shader(text()),
        Error::Validation(vec![text()]),
    ];
    for error in errors.into_iter().chain(Scene::load("missing.obj").err()) {
        match error {
            Error::Io { path, source, .. } => assert_eq!(
                (path, source.kind()),
                (PathBuf::from("missing.obj"), std::io::ErrorKind::NotFound)
            ),
            Error::Input { path, line, cause, .. } => {
                drop::<(PathBuf, Option<usize>, String)>((path, line, cause))
            }
            _ => {}
        }
    }
    let counters =
        [Counter::Count(2), Counter::Real(0.5), Counter::Counts(vec![1u64]), Counter::Text(text())];
    assert_eq!(counters.map(|counter| counter.number()), [Some(2.0), Some(0.5), None, None]);
    assert_eq!(Counter::from(0.5), Counter::Real(0.5));
    assert_eq!(["y", "z"].map(|text| text.parse::<Up>().unwrap()), [Up::Y, Up::Z]);
    let views = ["top", "front", "side", "iso"].map(|text| text.parse::<View>().unwrap());
    assert_eq!(views, [View::Top, View::Front, View::Side, View::Iso]);
}

#[test]
fn a_program_uses_every_function_and_field() -> Result<()> {
    let folder = TempDir::new().unwrap();
    let path = |name: &str| folder.path().join(name);

    let mut settings = Settings::default();
    settings.set("size", "32x24")?.set("style", "blueprint")?;
    let info: &'static SettingInfo = Settings::declared().find(|info| info.key() == "size").unwrap();
    let _: (&'static str, &'static str, bool, String) =
        (info.default_text(), info.meaning(), info.in_paper(), info.values());

    let mut load = LoadOptions::default();
    (load.up, load.settings) = (None::<Up>, settings.clone());
    assert!(Scene::bundled().any(|name: &'static str| name == "prism"));
    let scene: Scene = Scene::load_all(&["prism"], &load)?;
    let _: (&[String], Vec<&str>, Vec<&str>) =
        (scene.warnings(), scene.camera_names().collect(), scene.object_names().collect());
    let about: SceneInfo = scene.info(&settings)?;
    let triangles: Vec<[[f64; 3]; 3]> = scene.triangles(&settings)?;
    let _: ([usize; 2], [[f64; 3]; 2], String) =
        ([about.objects, about.buildings], about.bounds(), about.to_json());
    assert_eq!(about.triangles, triangles.len());

    let mut shot: Shot = scene.shot();
    shot.settings.merge(&settings);
    assert_eq!(shot.settings.text("size"), Some(String::from("32x24")));
    let Viewpoint {
        camera, view: side, eye, target, up, fov, ortho, height, azimuth, elevation, aspect, ..
    } = shot.viewpoint.clone();
    let _: (Option<String>, Option<View>, Option<bool>) = (camera, side, ortho);
    let _: ([Option<[f64; 3]>; 3], [Option<f64>; 5]) =
        ([eye, target, up], [fov, height, azimuth, elevation, aspect]);
    let walk = Scene::load("palace-walk")?;
    let (frames, _rate): (u32, f64) = walk.animation().unwrap();
    assert_ne!(walk.shot_at(&walk.shot(), frames / 2), walk.shot_at(&walk.shot(), 0));
    assert_ne!(shot.turned(1u32, 4u32), shot);

    let mut options = DeviceOptions::default();
    (options.device, options.validate, options.shaders) = (None::<String>, true, None::<PathBuf>);
    Renderer::new()?.close()?;
    let mut renderer = Renderer::with_options(&options)?;
    let device: DeviceInfo = renderer.device().clone();
    assert!(devices()?.contains(&device));
    let _: (bool, [String; 4], Vec<String>) =
        (device.is_software(), [device.name, device.kind, device.driver, device.vulkan], device.missing);
    renderer.on_progress(|done: usize, all: usize| assert!(done <= all));

    let picture: Picture = renderer.render(&scene, &shot)?;
    assert_eq!((picture.width(), picture.height(), picture.rgba().len()), (32u32, 24u32, 32 * 24 * 4));
    picture.save(path("saved.png"))?;
    let report: Report = renderer.render_png(&scene, &shot, AtomicFile::create(path("a.png"))?)?;
    assert!(renderer.is_rendered(&scene, &shot, path("a.png"))?);
    renderer.render_svg(&scene, &shot, AtomicFile::create(path("a.svg"))?)?;
    renderer.dump(&scene, &shot, path("dump"))?;

    let _: (String, &Report) = (report.to_json(), picture.report());
    let Report { label, flags, device, size, frame_ms, record_ms, passes, counters, warnings, .. } = report;
    let _: (String, [Vec<String>; 2], DeviceInfo, [u32; 2], Stats) =
        (label, [flags, warnings], device, size, record_ms);
    let PassReport { name, calls, ms, fragments, .. } = passes[0].clone();
    let _: (String, u32, Stats, Option<u64>, BTreeMap<String, Counter>) =
        (name, calls, ms, fragments, counters);
    let Stats { median, p5, p95, ci95, samples, .. } = frame_ms;
    let _: ([f64; 3], Option<[f64; 2]>, Vec<f64>) = ([median, p5, p95], ci95, samples);

    let mut case = Case::new("one", &scene);
    (case.label, case.scene, case.shot) = (String::from("prism"), scene.clone(), shot);
    let sweeps = [(String::from("style"), vec![String::from("shaded")])];
    assert_eq!(Case::sweep(&["prism"], &load, &sweeps)?.len(), 1);
    assert!(!Case::suite(&load, &sweeps)?.is_empty());
    let mut bench = BenchOptions::default();
    (bench.frames, bench.warmup, bench.isolate_passes, bench.move_camera) = (2u32, 0u32, true, false);
    let benchmark: Benchmark = renderer.bench(&[case], &bench)?;
    let _: ([String; 3], &Vec<Report>) =
        ([benchmark.to_csv(), benchmark.to_trace(), benchmark.to_html()], &benchmark.cases);
    AtomicFile::create(path("b.json"))?.finish_with(benchmark.to_json().as_bytes())?;
    let comparison: Comparison = benchmark.compare(&Benchmark::read(path("b.json"))?)?;
    let _: &[String] = comparison.warnings();
    assert_eq!(comparison.regressions(1.5), Vec::<String>::new());

    let ids: Vec<&'static str> = Figure::ids();
    let figure = Figure::load(ids[0])?;
    assert!(figure.id() == ids[0] && figure.recipe().contains("version"));
    let mut gallery = Gallery::default();
    gallery.add(&mut renderer, &figure, 0.1, path("figure.png"))?;
    let mut page = AtomicFile::create(path("index.html"))?;
    page.write_all(gallery.to_html().as_bytes()).unwrap();
    assert_eq!(page.path(), path("index.html"));
    page.finish()?;

    // One opens a window, and the other would stop the other tests' files from being written.
    let mut window = ViewOptions::default();
    (window.inputs, window.load) = (vec![PathBuf::from("prism")], load);
    (window.viewpoint, window.device) = (Viewpoint::default(), options);
    let _: (fn(ViewOptions) -> Result<()>, ViewOptions) = (view, window);
    let _: fn(fn()) = AtomicFile::abandon_all;
    renderer.close()
}

fn released() -> Value {
    serde_json::from_str(include_str!("released/names-bfa9521.json")).unwrap()
}

fn listed(list: &Value) -> impl Iterator<Item = &str> {
    list.as_str().unwrap().split_whitespace()
}

#[test]
fn the_flags_stay() {
    for (command, flags) in released()["flags"].as_object().unwrap() {
        let help = exits(0, &mut veduta(Path::new("."), &format!("{command} --help")));
        for flag in listed(flags) {
            assert!(help.split([' ', ',', '\n']).any(|word| word == flag), "{command} lost {flag}");
        }
    }
}

/// Each is listed with its default, and then the ends of its range or its choices.
#[test]
fn the_settings_keep_their_defaults_and_take_their_values() {
    for (key, values) in released()["settings"].as_object().unwrap() {
        let values: Vec<&str> = values.as_str().unwrap().split('|').collect();
        let info =
            Settings::declared().find(|info| info.key() == key).unwrap_or_else(|| panic!("lost {key}"));
        // The pool's size follows the device. It changes no picture.
        assert_eq!(
            info.default_text(),
            if key == "blueprint.fragments" { "auto" } else { values[0] },
            "{key}"
        );
        values.iter().for_each(|value| _ = Settings::default().set(key, value).unwrap());
    }
}

#[test]
fn reports_keep_their_keys_and_frames_their_passes_counters_and_dumps() {
    let folder = TempDir::new().unwrap();
    for (number, (command, names)) in released()["runs"].as_object().unwrap().iter().enumerate() {
        let dump = if names.get("dumps").is_some() { format!("--dump {number}") } else { String::new() };
        exits(0, &mut veduta(folder.path(), &format!("{command} --size 64x48 --report r.json {dump}")));
        let report: Value =
            serde_json::from_slice(&std::fs::read(folder.path().join("r.json")).unwrap()).unwrap();
        for key in listed(&names["keys"]) {
            assert!(report.pointer(key).is_some(), "{command} lost {key}");
        }
        for pass in names.get("passes").into_iter().flat_map(listed) {
            assert!(
                report["passes"].as_array().unwrap().iter().any(|now| now["name"] == pass),
                "{command} lost {pass}"
            );
        }
        for dump in names.get("dumps").into_iter().flat_map(listed) {
            assert!(folder.path().join(format!("{number}/{dump}.png")).exists(), "{command} lost {dump}");
        }
    }
}
