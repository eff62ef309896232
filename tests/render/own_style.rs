//! A style from outside the crate gets all that a built-in one has.

#[path = "../../examples/own_style/toon.rs"]
mod toon;

use std::collections::HashSet;

use veduta::style::{StyleInfo, extra, settings};
use veduta::{BenchOptions, Case, LoadOptions, Settings, register_style};

use crate::support::*;

fn toon_prism(settings: &str) -> Fixture {
    register_style(&toon::STYLE).unwrap();
    Fixture::of("prism", &format!("style=toon {settings}"))
}

#[test]
fn a_prism_shows_as_many_tones_as_there_are_bands() {
    let mut fixture = toon_prism("output.samples=1 lines.enabled=false");
    for bands in [2, 3] {
        let picture = fixture.draw(&format!("toon.bands={bands}"));
        assert_eq!(picture.rgba().chunks(4).collect::<HashSet<_>>().len(), bands + 1, "with the paper");
    }
    assert_eq!(fixture.dump("")("toon-bands").width, 200);
    assert!(Settings::declared().any(|info| info.key() == "toon.bands"));
}

#[test]
fn its_tiles_join_without_a_seam() {
    let mut fixture = toon_prism("toon.line_width=3");
    assert_eq!(agreement(&fixture.draw("output.tile=96"), &fixture.draw(""), 1), 1.0);
}

#[test]
fn a_scene_file_mixes_it_with_a_built_in_style() {
    register_style(&toon::STYLE).unwrap();
    let boxes = Obj::default().cuboid("a", [0.0; 3], [1.0; 3]).cuboid("b", [2.0, 0.0, 0.0], [3.0, 1.0, 1.0]);
    let mut fixture =
        Fixture::with_scene_file(boxes, "[[objects]]\nmatch = 'b'\nstyle = 'toon'", "style=ink");
    fixture.plan([1.5, 0.5, 9.0], [1.5, 0.5, 0.0], 3.0);
    let [mixed, toon] = ["", "style=toon"].map(|settings| fixture.draw(settings));
    assert_eq!(pixel(&mixed, 150, 75), pixel(&toon, 150, 75));
    assert_ne!(pixel(&mixed, 50, 75), pixel(&toon, 50, 75));
}

#[test]
fn its_settings_can_be_swept() {
    let mut fixture = toon_prism("");
    let mut load = LoadOptions::default();
    load.settings = fixture.shot.settings.clone();
    let cases =
        Case::sweep(&["prism"], &load, &[("toon.bands".into(), vec!["2".into(), "4".into()])]).unwrap();
    let mut options = BenchOptions::default();
    (options.frames, options.warmup) = (2, 0);
    let reports = fixture.renderer.bench(&cases, &options).unwrap().cases;
    assert_eq!(reports.len(), 2);
    assert!(reports.iter().all(|report| report.passes.iter().any(|pass| pass.name == "toon/bands")));
}

#[test]
fn a_style_that_would_clash_is_refused() {
    settings! {
        /// Has another style's prefix.
        FOREIGN: u32 = extra("ink.count", "1").range(0.0, 2.0);
        /// Has a default outside its range.
        MISFIT: u32 = extra("mine.count", "9").range(0.0, 2.0);
    }
    const fn named(name: &'static str) -> StyleInfo {
        StyleInfo::new(name, || panic!("a refused style is never made"))
    }
    static CLASHES: [(StyleInfo, &str); 5] = [
        (named("ink"), "its name is taken"),
        (named("My style"), "only the letters"),
        (named("mine").settings(ALL.split_at(1).0), "must start with `mine.`"),
        (named("mine").settings(ALL.split_at(1).1), "0 to 2"),
        (named("mine").shaders(&[("common/view.glsl", "")]), "`common/view.glsl` is taken"),
    ];
    for (style, cause) in &CLASHES {
        let message = register_style(style).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert!(Settings::default().set("style", "mine").is_err());
}
