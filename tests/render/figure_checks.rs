//! Each kind of check notices a broken technique. That all of them hold otherwise is CI's
//! `veduta figures --check`.

use std::fs;

use serde_json::Value;
use tempfile::TempDir;

use crate::support::*;

enum Fault {
    /// `KEY=VALUE`, for every panel.
    Setting(&'static str),
    /// A file under `glsl`, some of its text, and what replaces that.
    Shader(&'static str, &'static str, &'static str),
}
use Fault::{Setting, Shader};

const EQUATIONS: &str = "styles/watercolor/equations.glsl";

/// A figure, what is broken in it, and the measures that must fail for it.
const FAULTS: &[(&str, Fault, &[&str])] = &[
    ("ink-8", Setting("ink.mips=averaged"), &["contrast"]),
    ("ink-8", Setting("ink.filter=bilinear"), &["step"]),
    ("ink-10", Setting("ink.mips=minimum"), &["mean"]),
    ("ink-4", Setting("ink.filter=trilinear"), &["moire"]),
    ("ink-2", Setting("lines.show=all"), &["edges-drawn", "line-count"]),
    (
        "ink-1",
        Shader("styles/ink/wide_line.frag", "color = ", "gl_FragDepth = 0.9 * gl_FragCoord.z;\ncolor = "),
        &["missing-outlines"],
    ),
    (
        "blueprint-3",
        Shader(
            "styles/blueprint/tolerance.glsl",
            "return depth < previous &&",
            "return depth < previous - 0.01 &&",
        ),
        &["missed-surfaces"],
    ),
    (
        "blueprint-3",
        Shader("styles/blueprint/sprite.frag", "* share *", "* 0.5 * share *"),
        &["mixing-error"],
    ),
    ("blueprint-2", Setting("blueprint.layers=1"), &["uncovered"]),
    ("blueprint-2", Setting("blueprint.focus_fraction=0.95"), &["uncovered-before"]),
    (
        "watercolor-2",
        Shader(EQUATIONS, "light - intensity_of(light)", "light * vec3(1.0, 1.0, 0.9) - intensity_of(light)"),
        &["largest"],
    ),
    ("watercolor-3", Shader(EQUATIONS, "material * (1.0 + tone)", "material + tone"), &["color-error"]),
    ("watercolor-4", Setting("watercolor.easing=true"), &["detail-error", "ambient-error"]),
    ("watercolor-4", Shader(EQUATIONS, "return 1.0 - openness;", "return 1.0;"), &["open-hatching"]),
    (
        "watercolor-7",
        Shader("common/view.glsl", "vec4(position - view.eye, 1.0)", "vec4(position.zyx - view.eye, 1.0)"),
        &["coverage-error"],
    ),
    ("city-7", Setting("city.tones=2"), &["colors"]),
    (
        "city-5",
        Shader(
            "passes/lines/billboard.glsl",
            "+ 0.5) * vec2",
            "+ 0.5) * (view.forward.x > 0.0 ? 0.25 : 1.0) * vec2",
        ),
        &["stroke-width"],
    ),
    ("city-6", Setting("city.stroke_length=0"), &["overshoot"]),
    (
        "city-8",
        Shader("styles/city/cast_shadow.glsl", "city.sun * max(way, 0.0)", "city.sun * max(0.8 * way, 0.0)"),
        &["shadow-height"],
    ),
];

/// The measures of the checks that fail, with the exit code held to whether any does.
fn failing(id: &str, zoom: f64, fault: &Fault) -> Vec<String> {
    let folder = TempDir::new().unwrap();
    let flag = match fault {
        Setting(setting) => format!("--set {setting}"),
        Shader(file, old, new) => {
            let text = fs::read_to_string(format!("{}/glsl/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
            assert!(text.contains(old), "{file} has no `{old}`");
            let copy = folder.path().join("glsl").join(file);
            fs::create_dir_all(copy.parent().unwrap()).unwrap();
            fs::write(copy, text.replace(old, new)).unwrap();
            "--shaders glsl".into()
        }
    };
    let printed = exits(1, &mut veduta(folder.path(), &format!("figures {id} --check --zoom {zoom} {flag}")));
    let report: Value =
        serde_json::from_slice(&fs::read(folder.path().join("figures/figures.json")).unwrap()).unwrap();
    let page = fs::read_to_string(folder.path().join("figures/index.html")).unwrap();
    assert!(printed.contains(&format!("{id}: ")) && page.contains("<b>Fails.</b>"), "{printed}");
    let checks = report["figures"][0]["checks"].as_array().unwrap().iter();
    let failed = checks.filter(|check| check["holds"] == false && check["value"].is_number());
    failed.map(|check| check["measure"].as_str().unwrap().into()).collect()
}

fn each_fault_is_noticed(paper: &str, zoom: f64) {
    for (id, fault, measures) in FAULTS.iter().filter(|(id, ..)| id.starts_with(paper)) {
        let failed = failing(id, zoom, fault);
        for measure in *measures {
            assert!(
                failed.iter().any(|method| method.split(' ').any(|word| word == *measure)),
                "{id}: {failed:?}"
            );
        }
    }
}

#[test]
fn a_broken_blueprint_is_noticed() {
    each_fault_is_noticed("blueprint", 0.2);
}

#[test]
fn broken_ink_is_noticed() {
    each_fault_is_noticed("ink", 0.5);
}

#[test]
fn a_broken_watercolor_is_noticed() {
    each_fault_is_noticed("watercolor", 0.2);
}

#[test]
fn a_broken_city_is_noticed() {
    each_fault_is_noticed("city", 0.5);
}

#[test]
fn every_figure_has_the_preset_and_a_check_and_every_measure_a_fault() {
    for id in veduta::Figure::ids() {
        let recipe: toml::Table = veduta::Figure::load(id).unwrap().recipe().parse().unwrap();
        assert_eq!(recipe["set"]["preset"].as_str(), Some("paper"), "{id}");
        for check in recipe["checks"].as_array().unwrap() {
            let measure = check["measure"].as_str().unwrap();
            assert!(FAULTS.iter().any(|(.., measures)| measures.contains(&measure)), "{id}: {measure}");
        }
    }
}

#[test]
fn checks_are_written_as_text_and_a_faulty_one_is_named() {
    let folder = TempDir::new().unwrap();
    let run = |code, check: &str| {
        let head = "version = 1\ntitle = 't'\ninput = 'prism'\nset.size = '32x32'\n[[panels]]\nlabel = 'p'\n[[checks]]";
        fs::write(
            folder.path().join("mine.toml"),
            format!("{head}\nclaim = '<i>'\n{}", check.replace("; ", "\n")),
        )
        .unwrap();
        exits(code, &mut veduta(folder.path(), "figures mine.toml"))
    };
    // Without --check, a check that fails is named, and is no error.
    assert!(run(0, "measure = 'mean'; object = 'nothing'; at_most = 1").contains("nothing to measure"));
    assert!(!fs::read_to_string(folder.path().join("figures/index.html")).unwrap().contains("<i> ("));
    for (check, cause) in [
        ("measure = 'maen'; at_most = 1", "nearest is `mean`"),
        ("measure = 'mean'", "either `at_least` or `at_most`"),
        ("measure = 'mean'; at_most = 1; panels = [2]", "mine.toml:11"),
        ("measure = 'mean'; at_most = 1; dump = 'inc'", "nearest is `ink`"),
    ] {
        let message = run(1, check);
        assert!(message.contains(cause), "{message}");
    }
}
