//! `preset=paper` runs each paper's algorithm, and nothing else.

use veduta::{Case, Counter, LoadOptions, Picture, Scene, SettingInfo, Settings};

use crate::support::*;

const STYLES: [&str; 4] = ["blueprint", "ink", "watercolor", "city"];

fn passes(picture: &Picture) -> String {
    picture.report().passes.iter().map(|pass| pass.name.as_str()).collect::<Vec<_>>().join(" ")
}

fn calls(picture: &Picture, name: &str) -> f64 {
    picture.report().passes.iter().find(|pass| pass.name == name).unwrap().calls.into()
}

#[test]
fn each_style_runs_the_papers_passes() {
    let mut fixture = Fixture::of("house", "preset=paper shadow.cache=false");
    let blueprint = fixture.draw("style=blueprint");
    assert_eq!(
        passes(&blueprint),
        "blueprint/peel blueprint/count blueprint/edges blueprint/clear blueprint/compose resolve"
    );
    // One geometry pass for each layer, and one that finds no more.
    let layers = counter(&blueprint, "blueprint.layers_used");
    assert_eq!(
        ["peel", "edges", "compose"].map(|pass| calls(&blueprint, &format!("blueprint/{pass}"))),
        [layers + 1.0, layers, layers]
    );

    let ink = fixture.draw("style=ink");
    let has_wide_lines = ink.report().counters["lines.primitives"] == Counter::Text("wide lines".into());
    assert!(
        has_wide_lines || !fixture.renderer.device().name.contains("llvmpipe"),
        "lavapipe has wide lines"
    );
    let points = if has_wide_lines { "lines/points " } else { "" };
    assert_eq!(passes(&ink), format!("ink/surfaces lines/reset lines/select lines/draw {points}resolve"));

    assert_eq!(
        passes(&fixture.draw("style=watercolor")),
        "watercolor/material trace/occlusion trace/shadows trace/filter watercolor/light watercolor/noise \
         watercolor/blur watercolor/layers watercolor/hatching lines/reset lines/select lines/draw \
         lines/compose watercolor/brush watercolor/washes watercolor/paper resolve"
    );
    assert_eq!(
        passes(&fixture.draw("style=city")),
        "city/shadows city/faces city/ground lines/reset lines/select lines/draw resolve"
    );
}

#[test]
fn the_depth_mask_is_drawn_in_each_pass() {
    let shells = (1..5).fold(Obj::default(), |obj, size| {
        obj.cuboid(&format!("shell {size}"), [-f64::from(size); 3], [f64::from(size); 3])
    });
    let picture = Fixture::obj(shells, "preset=paper style=blueprint blueprint.focus=*1").draw("");
    assert_eq!([calls(&picture, "blueprint/peel"), calls(&picture, "blueprint/mask-test")], [4.0; 2]);
}

/// What the papers need a value for and give none, and what only colours or inspects a picture.
const LEFT_OPEN: [&str; 8] = [
    "blueprint.line_width",
    "ink.angle",
    "watercolor.stroke",
    "city.show_edges",
    "city.color_by",
    "lines.hidden",
    "lines.smooth_limit",
    "shadow.enabled",
];

fn shapes_a_technique(info: &SettingInfo) -> bool {
    let group = info.key().split('.').next().unwrap();
    let is_import = ["city.lod", "city.levels", "city.level_height", "city.terrain_height"]
        .contains(&info.key())
        || ["city.crs", "city.swap_axes", "city.crop", "city.theme", "city.terrain_crs"]
            .contains(&info.key());
    (STYLES.contains(&group) || ["lines", "surface", "shadow", "light", "occlusion"].contains(&group))
        && !is_import
}

/// Such a setting either has a value in the paper, or belongs to code that the preset does not run.
#[test]
fn no_setting_beyond_the_paper_is_left_on() {
    let beyond = Settings::declared().filter(|info| !info.in_paper() && shapes_a_technique(info));
    let (turned_off, others): (Vec<_>, Vec<_>) =
        beyond.partition(|info| info.paper_text() != info.default_text());
    let unused: Vec<_> =
        others.iter().map(|info| info.key()).filter(|key| !LEFT_OPEN.contains(key)).collect();
    assert_eq!(unused, ["shadow.cache", "shadow.size", "blueprint.fragments", "ink.glass"]);
    for info in turned_off {
        let is_factor =
            ["hidden", "hidden_width", "silhouette", "seams"].iter().any(|end| info.key().ends_with(end));
        let is_choice = info.paper_text().parse::<f64>().is_err() && info.paper_text() != "true";
        let neutral = if info.key() == "ink.darkness" {
            "0.714"
        } else if is_factor {
            "1"
        } else {
            "0"
        };
        assert!(is_choice || info.paper_text() == neutral, "{} is {}", info.key(), info.paper_text());
    }

    let mut fixture = Fixture::of("house", "preset=paper");
    for style in STYLES {
        let [usual, changed] =
            ["", "shadow.cache=false shadow.size=64 blueprint.fragments=32768 ink.glass=1"]
                .map(|settings| fixture.draw(&format!("style={style} {settings}")));
        assert_eq!(agreement(&usual, &changed, 0), 1.0, "{style}");
    }
    // Nor does one of the four scenes turn anything back on.
    for name in ["temple", "palace", "living-room", "town"] {
        let mut settings = Scene::load(name).unwrap().shot().settings;
        let paper = Settings::default().set("preset", "paper").unwrap().clone();
        settings.merge(&paper);
        for info in Settings::declared().filter(|info| shapes_a_technique(info)) {
            assert_eq!(settings.text(info.key()), paper.text(info.key()), "{name}: {}", info.key());
        }
    }
}

#[test]
fn a_given_value_outranks_the_preset_in_any_order() {
    for pairs in [[("preset", "paper"), ("ink.wobble", "1")], [("ink.wobble", "1"), ("preset", "paper")]] {
        let mut settings = Settings::default();
        pairs.iter().for_each(|(key, value)| _ = settings.set(key, value).unwrap());
        assert_eq!(["ink.wobble", "ink.shading"].map(|key| settings.text(key).unwrap()), ["1", "blend"]);
    }
}

#[test]
fn the_preset_works_in_scene_files_flags_and_sweeps() {
    let folder = tempfile::TempDir::new().unwrap();
    let scene = "version = 1\n[[models]]\npath = 'house'\n[settings]\npreset = 'paper'\nstyle = 'blueprint'\nsize = '48x32'";
    std::fs::write(folder.path().join("paper.toml"), scene).unwrap();
    let printed = |arguments| exits(0, &mut veduta(folder.path(), arguments));
    assert!(printed("render paper.toml").contains("blueprint/peel"));
    assert!(printed("render paper.toml --preset default").contains("blueprint/capture"));
    assert!(printed("settings ink.wobble --preset paper").contains("ink.wobble = 0"));
    assert!(printed("info paper.toml --preset paper").contains("triangles"));
    let both = printed("bench paper.toml --frames 1 --warmup 0 --sweep preset=default,paper");
    assert!(both.contains("blueprint/peel") && both.contains("blueprint/capture"));
    assert!(
        exits(2, &mut veduta(folder.path(), "render prism --preset papr")).contains("nearest is `paper`")
    );
}

#[test]
fn the_standard_suite_times_the_papers_algorithms_under_the_preset() {
    let sweep = [("preset".to_string(), vec!["default".to_string(), "paper".to_string()])];
    let cases = Case::suite(&LoadOptions::default(), &sweep).unwrap();
    let describe =
        |case: &Case| format!("{}: {}", case.label, case.shot.settings.text("blueprint.strategy").unwrap());
    let blueprints: Vec<_> =
        cases.iter().map(describe).filter(|case| case.starts_with("blueprint")).collect();
    assert_eq!(
        blueprints,
        [
            "blueprint preset=default: single-pass",
            "blueprint preset=paper: peel",
            "blueprint by peeling preset=default: peel"
        ]
    );

    let mut paper = Settings::default();
    paper.set("preset", "paper").unwrap();
    for case in cases.iter().filter(|case| case.label.ends_with("preset=paper")) {
        for info in Settings::declared().filter(|info| shapes_a_technique(info)) {
            let key = info.key();
            assert_eq!(case.shot.settings.text(key), paper.text(key), "{}: {key}", case.label);
        }
    }
}

#[test]
fn tiles_join_under_the_preset() {
    let mut fixture = Fixture::of("house", "preset=paper size=320x240");
    for style in STYLES {
        let [whole, tiled] =
            ["", "output.tile=112"].map(|tile| fixture.draw(&format!("style={style} {tile}")));
        assert!(
            counter(&tiled, "tiles") > 1.0 && agreement(&whole, &tiled, 2) >= 0.999,
            "{style}: {}",
            agreement(&whole, &tiled, 2)
        );
    }
}

#[test]
fn an_edge_is_as_intense_as_its_normals_differ() {
    for degrees in [20f64, 45.0, 70.0] {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let fold = Obj::default()
            .face(&[[-1.0, -1.0, 0.0], [0.0, -1.0, 0.0], [0.0, 1.0, 0.0], [-1.0, 1.0, 0.0]])
            .face(&[[0.0, -1.0, 0.0], [cos, -1.0, -sin], [cos, 1.0, -sin], [0.0, 1.0, 0.0]]);
        let mut fixture =
            Fixture::obj(fold, "preset=paper style=blueprint output.samples=1 lines.crease_angle=5");
        let row = fixture.plan([0.0, 0.0, 9.0], [0.0; 3], 3.0).dump("")("edges-00").row(75);
        // Normals and intensities have 8 bits.
        assert!(
            (f64::from(most(&row[96..104])) - (1.0 - cos)).abs() <= 3.0 / 255.0,
            "{degrees}: {:?}",
            &row[96..104]
        );
    }
}

#[test]
fn the_depth_test_hides_lines_and_keeps_visible_ones_whole() {
    let boxes = Obj::default().cuboid("near", [-2.0, -2.0, 0.0], [2.0, 2.0, 1.0]).cuboid(
        "far",
        [-1.0, -1.0, -3.0],
        [4.0, 1.0, -2.0],
    );
    let plain =
        "preset=paper ink.map=none ink.shading=none ink.color=black ink.line_width=3 output.background=white";
    let mut fixture = Fixture::obj(boxes, &format!("style=ink {plain}"));
    fixture.plan([0.0, 0.0, 20.0], [0.0; 3], 7.5);
    let ink = Grid::ink(&fixture.draw(""));
    // The middle row crosses both sides of the near box, and one of the far. Each is 4 pixels wide.
    assert!((ink.row(75).iter().sum::<f32>() - 12.0).abs() <= 0.5, "{}", ink.row(75).iter().sum::<f32>());
    assert_eq!(most(&ink.region(64..136, 39..111)), 0.0);
    // The outside of a corner lies on neither line, and within the point's radius.
    assert!(ink.at(59, 34) > 0.99);
}
