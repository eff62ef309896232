//! Drives the viewer's real window with key and mouse events, with validation on.
//!
//! It needs Xvfb, xdotool and ImageMagick's `import`, and fails without them.
#![cfg(target_os = "linux")]

mod desktop;

use std::fs;
use std::path::Path;

use desktop::{Desktop, veduta};
use image::RgbImage;
use tempfile::TempDir;
use veduta::Settings;

const SMALL: [&str; 3] = ["house.obj", "--size", "320x400"];

/// Named boxes, by their least and greatest corners.
fn write_model(folder: &Path, boxes: &[(&str, [f32; 3], [f32; 3])]) {
    let mut text = String::new();
    for (name, min, max) in boxes {
        text += &format!("o {name}\n");
        for corner in 0..8 {
            let [x, y, z] = [0, 1, 2].map(|axis| if corner >> axis & 1 == 0 { min[axis] } else { max[axis] });
            text += &format!("v {x} {y} {z}\n");
        }
        for face in [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]] {
            let [a, b, c, d] = face.map(|corner| corner - 8);
            text += &format!("f {a} {b} {c} {d}\n");
        }
    }
    fs::write(folder.join("house.obj"), text).unwrap();
}

const HOUSE: [(&str, [f32; 3], [f32; 3]); 3] = [
    ("hall", [0.0, 0.0, 0.0], [10.0, 7.0, 8.0]),
    ("tower", [7.0, 7.0, 0.0], [10.0, 12.0, 3.0]),
    ("safe", [2.0, 1.0, 2.0], [4.0, 3.0, 4.0]),
];

fn folder_with_house() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    write_model(folder.path(), &HOUSE);
    folder
}

fn open(path: &Path) -> RgbImage {
    image::open(path).unwrap().into_rgb8()
}

/// What `veduta render` makes of `arguments`.
fn render(folder: &Path, arguments: &[&str]) -> RgbImage {
    let output = veduta(folder).args(["render", "-o", "render.png"]).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    open(&folder.join("render.png"))
}

/// The share of pixels that differ. On its way to the window a pixel is decoded from sRGB and
/// encoded again, which Vulkan allows to be off by one.
fn difference(a: &RgbImage, b: &RgbImage) -> f64 {
    if a.dimensions() != b.dimensions() {
        return 1.0;
    }
    let differs = |(a, b): &(&image::Rgb<u8>, &image::Rgb<u8>)| (0..3).any(|i| a[i].abs_diff(b[i]) > 1);
    a.pixels().zip(b.pixels()).filter(differs).count() as f64 / f64::from(a.width() * a.height())
}

fn like(other: &RgbImage) -> impl Fn(&RgbImage) -> bool {
    move |picture| difference(picture, other) == 0.0
}

fn unlike(other: &RgbImage) -> impl Fn(&RgbImage) -> bool {
    move |picture| picture.dimensions() == other.dimensions() && difference(picture, other) > 0.01
}

fn part(picture: &RgbImage, x: u32, y: u32, width: u32, height: u32) -> RgbImage {
    image::imageops::crop_imm(picture, x, y, width, height).to_image()
}

/// The pixels in the colour of an error's text.
fn error_pixels(picture: &RgbImage) -> usize {
    picture
        .pixels()
        .filter(|pixel| pixel[0] > 180 && pixel[0] > pixel[1].saturating_add(60) && pixel[2] > 90)
        .count()
}

#[test]
fn a_saved_state_renders_as_the_window_shows_it_in_every_style() {
    let folder = folder_with_house();
    let folder = folder.path();
    let mut desktop = Desktop::start(folder, 1, &SMALL).focused();
    let start = desktop.picture("the first picture", "shaded", like(&render(folder, &SMALL)));
    desktop.drag(1, [160, 200], [260, 230]);
    let mut previous = desktop.picture("an orbit", "shaded", unlike(&start));

    let styles = Settings::declared().find(|info| info.key() == "style").unwrap().values();
    let styles: Vec<_> = styles.split(", ").zip(1..).collect();
    for &(style, key) in styles.iter().rev() {
        desktop.xdotool(&format!("key {key}"));
        previous = desktop.picture(style, style, unlike(&previous));
        let screenshot = open(&desktop.save("p", &format!("house-{style}-1.png")));
        let state = desktop.save("ctrl+s", &format!("house-{style}-1.toml"));
        let rendered = render(folder, &[state.to_str().unwrap()]);
        // A screenshot does not pass through the window, so nothing rounds it.
        let differing = screenshot.pixels().zip(rendered.pixels()).filter(|(a, b)| a != b).count();
        assert!(screenshot == rendered, "{style}: {differing} pixels differ");
        desktop.picture(&format!("{style} as rendered"), style, like(&rendered));
    }
    desktop.quit();
}

#[test]
fn the_camera_follows_mouse_and_keys_and_the_picture_follows_the_window() {
    let folder = folder_with_house();
    let folder = folder.path();
    let mut desktop = Desktop::start(folder, 1, &SMALL).focused();
    let start = desktop.picture("the start", "shaded", like(&render(folder, &SMALL)));

    // Also too narrow for any picture beside the panel, and too small for the panel.
    for step in 0..40 {
        let (width, height) = [(1, 1), (200, 90), (341, 500)]
            .get(step % 10)
            .copied()
            .unwrap_or((400 + 17 * step, 700 - 13 * step));
        desktop.xdotool(&format!("windowsize WINDOW {width} {height} sleep 0.03"));
    }
    desktop.xdotool(&format!("windowsize WINDOW {} 277", 413 + desktop.panel));
    desktop.picture("a resize", "shaded", like(&render(folder, &["house.obj", "--size", "413x277"])));
    desktop.xdotool("windowunmap --sync WINDOW");
    desktop.xdotool(&format!("windowsize WINDOW {} 400", 320 + desktop.panel));
    desktop.xdotool("windowmap --sync WINDOW windowfocus --sync WINDOW");
    desktop.picture("the window's return", "shaded", like(&start));

    desktop.drag(3, [160, 200], [200, 230]);
    let panned = desktop.picture("a pan", "shaded", unlike(&start));
    desktop.xdotool("click 5 click 5");
    desktop.picture("a zoom", "shaded", unlike(&panned));
    desktop.xdotool("key f");
    desktop.picture("frame all", "shaded", |picture| difference(picture, &start) < 0.001);
    desktop.xdotool("key v");
    let top = desktop.picture(
        "a plan",
        "shaded",
        like(&render(folder, &[&SMALL[..], &["--view", "top"]].concat())),
    );

    desktop.xdotool("mousemove 250 280 key g");
    let standing = desktop.picture("standing on the roof", "shaded", unlike(&top));
    desktop.xdotool("keydown a");
    desktop.wait("a walk", |desktop| {
        unlike(&standing)(&part(&desktop.screenshot()?, 0, 0, 320, 400)).then_some(())
    });
    desktop.xdotool("keyup a");
    let walked = desktop.picture("the walk's end", "shaded", unlike(&standing));
    desktop.xdotool("key question");
    desktop.picture("the keys", "shaded", unlike(&walked));
    desktop.quit();
}

#[test]
fn broken_shaders_and_models_are_shown_and_can_be_mended() {
    let folder = folder_with_house();
    let folder = folder.path();
    fs::create_dir_all(folder.join("glsl/passes")).unwrap();
    let write_shader = |text: &str| fs::write(folder.join("glsl/passes/resolve.frag"), text).unwrap();
    let original = include_str!("../glsl/passes/resolve.frag");
    let tinted = original.replace("pixel.rgb /=", "pixel.r = 0.0;\npixel.rgb /=");
    assert_ne!(tinted, original);
    let mut desktop = Desktop::start(folder, 1, &[&SMALL[..], &["--shaders", "glsl"]].concat()).focused();
    let start = desktop.picture("the built-in shader", "shaded", like(&render(folder, &SMALL)));
    assert_eq!(error_pixels(&start), 0);

    write_shader(&tinted);
    let is_tinted = |picture: &RgbImage| {
        part(picture, 0, 200, 320, 200).pixels().all(|pixel| pixel[0] == 0 && pixel[1] > 0)
    };
    let mut previous = desktop.picture("a changed shader", "shaded", is_tinted);
    let unbound = original.replace("layer", "nothing_binds_this");
    for (what, text) in
        [("a compile error", original.replace("vec4 sum", "vec4 oops sum")), ("a misfit", unbound)]
    {
        write_shader(&text);
        let shows_error = |picture: &RgbImage| error_pixels(picture) > 50 && is_tinted(picture);
        let with_error =
            desktop.picture(what, "shaded (error)", |picture| shows_error(picture) && *picture != previous);
        // The last good pipeline draws new pictures too.
        desktop.drag(1, [160, 300], [220, 300]);
        previous = desktop
            .picture(what, "shaded (error)", |picture| shows_error(picture) && unlike(&with_error)(picture));
    }
    write_shader(original);
    let mended = desktop
        .picture("a mended shader", "shaded", |picture| error_pixels(picture) == 0 && !is_tinted(picture));

    fs::write(folder.join("house.obj"), "v 0 0 0\nv 1 zero 0\nf 1 2 3\n").unwrap();
    let lower = |picture: &RgbImage| part(picture, 0, 200, 320, 200);
    desktop.picture("a broken model", "shaded (error)", |picture| {
        error_pixels(picture) > 50 && lower(picture) == lower(&mended)
    });
    write_model(folder, &HOUSE[..1]);
    desktop.picture("a reloaded model", "shaded", |picture| {
        error_pixels(picture) == 0 && unlike(&mended)(picture)
    });
    desktop.quit();
}

#[test]
fn the_inspector_the_split_and_the_panel_show_what_they_promise() {
    let folder = folder_with_house();
    let folder = folder.path();
    let mut desktop = Desktop::start(folder, 1, &SMALL).focused();
    let shaded = desktop.picture("side A", "shaded", like(&render(folder, &SMALL)));
    let below_labels = |picture: &RgbImage, x, width| part(picture, x, 100, width, 300);

    render(folder, &[&SMALL[..], &["--dump", "dump"]].concat());
    let depth = open(&folder.join("dump/shaded-depth.png"));
    desktop.xdotool("key comma comma");
    desktop.picture("the depth", "shaded", |picture| {
        like(&below_labels(&depth, 0, 320))(&below_labels(picture, 0, 320))
    });
    desktop.xdotool("key Escape key b key 2");
    let state = desktop.save("ctrl+s", "house-blueprint-1.toml");
    let blueprint = render(folder, &[state.to_str().unwrap()]);
    let is_split_at = |x: u32| {
        let sides = [(&shaded, 0, x - 12), (&blueprint, x + 12, 320 - x - 12)];
        move |picture: &RgbImage| {
            sides.iter().all(|&(side, x, width)| {
                like(&below_labels(side, x, width))(&below_labels(picture, x, width))
            })
        }
    };
    desktop.picture("a split", "blueprint", is_split_at(160));
    desktop.drag(1, [160, 300], [80, 300]);
    desktop.picture("a dragged split", "blueprint", is_split_at(80));
    desktop.xdotool("key x key b");
    desktop.picture("side A alone", "shaded", like(&shaded));

    // A click on the hall brings up its card, which has the focus button at its bottom right.
    desktop.click(160, 240);
    desktop.picture("an object's card", "shaded", unlike(&shaded));
    desktop.click(190, 373);
    desktop.picture("the focus", "blueprint", unlike(&blueprint));
    // The first tab has the search field, and the first match follows it.
    desktop.click(360, 113);
    desktop.click(500, 136);
    desktop.xdotool("type output.transparent");
    desktop.click(451, 183);
    let state = desktop.save("ctrl+s", "house-blueprint-2.toml");
    let shot = veduta::Scene::load(state).unwrap().shot();
    assert_eq!(shot.settings.text("blueprint.focus").unwrap(), "hall");
    assert_eq!(shot.settings.text("output.transparent").unwrap(), "true");
    desktop.quit();
}

#[test]
fn a_dense_screen_gets_a_higher_dpi() {
    let folder = folder_with_house();
    let arguments = [&SMALL[..], &["--style", "blueprint"]].concat();
    let mut desktop = Desktop::start(folder.path(), 2, &arguments).focused();
    let rendered = render(folder.path(), &[&arguments[..], &["--dpi", "192"]].concat());
    desktop.picture("192 dpi", "blueprint", like(&rendered));
    desktop.quit();
}

#[test]
fn wrong_options_end_it_like_any_other_command() {
    let folder = folder_with_house();
    for (arguments, code, cause) in [
        (&["missing.obj"][..], 1, "missing.obj"),
        (&["house.obj", "--camera", "attic"], 2, "unknown camera `attic`"),
        (&["house.obj", "--shaders", "nowhere"], 1, "nowhere"),
    ] {
        let (exit, message) = Desktop::start(folder.path(), 1, arguments).exit();
        assert!(exit == Some(code) && message.contains(cause), "{arguments:?}: {exit:?}, {message}");
    }
}

#[test]
fn an_outside_style_is_shown_and_its_shader_reloaded() {
    // `cargo test` has built the example, unless it was told to run only this file.
    let mut build = std::process::Command::new(env!("CARGO"));
    let built = build.args(["build", "--example", "own_style", "--message-format=json"]).output().unwrap();
    let last_program = String::from_utf8_lossy(&built.stdout).lines().rev().find_map(|line| {
        serde_json::from_str::<serde_json::Value>(line).ok()?["executable"].as_str().map(String::from)
    });
    let program = last_program.expect("the example builds");

    let folder = folder_with_house();
    let folder = folder.path();
    fs::create_dir_all(folder.join("glsl/styles/toon")).unwrap();
    let arguments = [&SMALL[..], &["--style", "toon", "--shaders", "glsl"]].concat();
    let mut desktop = Desktop::start_program(program.as_ref(), folder, 1, &arguments).focused();
    let green = |picture: &RgbImage| picture.pixels().filter(|pixel| pixel.0 == [0, 255, 0]).count();
    assert_eq!(green(&desktop.picture("the example's shader", "toon", |_| true)), 0);

    let shader = include_str!("../examples/own_style/glsl/styles/toon/bands.frag");
    let changed = shader.replace("base_color(0.0).rgb * banded(light)", "0.0, 1.0, 0.0");
    fs::write(folder.join("glsl/styles/toon/bands.frag"), changed).unwrap();
    desktop.picture("a changed shader", "toon", |picture| green(picture) > 1000);
}

#[test]
fn the_preset_has_a_switch() {
    let folder = folder_with_house();
    let (folder, arguments) = (folder.path(), [&SMALL[..], &["--style", "ink"]].concat());
    let mut desktop = Desktop::start(folder, 1, &arguments).focused();
    let default = desktop.picture("the default", "ink", like(&render(folder, &arguments)));
    desktop.xdotool("key k");
    let paper = render(folder, &[&arguments[..], &["--preset", "paper"]].concat());
    assert!(unlike(&default)(&paper));
    desktop.picture("the paper's algorithm", "ink", like(&paper));
    desktop.xdotool("key k");
    desktop.picture("the default again", "ink", like(&default));
}

#[test]
fn without_a_display_it_points_to_render() {
    let output = veduta(Path::new(".")).arg("view").output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1));
    assert!(message.contains("no display") && message.contains("veduta render"), "{message}");
    assert!(!message.contains(".rs"), "{message}");
}

#[test]
fn a_model_with_its_own_camera_stays_in_view_when_it_is_dragged() {
    use base64::Engine;
    let corners: [f32; 18] = [-9., 0., -9., 9., 0., -9., 0., 14., 0., -9., 0., 9., 9., 0., 9., 0., 14., 0.];
    let bytes =
        base64::engine::general_purpose::STANDARD.encode(corners.map(f32::to_le_bytes).as_flattened());
    let gltf = serde_json::json!({
        "asset": { "version": "2.0" },
        "scenes": [{ "nodes": [0, 1] }],
        "nodes": [{ "mesh": 0 }, { "camera": 0, "translation": [0, 6, 90] }],
        "cameras": [{ "type": "perspective", "perspective": { "yfov": 0.4, "znear": 0.1 } }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 } }] }],
        "accessors": [{ "bufferView": 0, "componentType": 5126, "count": 6, "type": "VEC3", "min": [-9, 0, -9], "max": [9, 14, 9] }],
        "bufferViews": [{ "buffer": 0, "byteLength": 72 }],
        "buffers": [{ "byteLength": 72, "uri": format!("data:application/octet-stream;base64,{bytes}") }],
    });
    let (folder, arguments) = (tempfile::tempdir().unwrap(), ["tent.gltf", "--size", "320x400"]);
    fs::write(folder.path().join("tent.gltf"), gltf.to_string()).unwrap();
    let mut desktop = Desktop::start(folder.path(), 1, &arguments).focused();
    let start = desktop.picture("the first picture", "shaded", like(&render(folder.path(), &arguments)));
    desktop.drag(1, [160, 200], [230, 210]);
    let dragged = desktop.picture("an orbit", "shaded", unlike(&start));
    let model =
        |picture: &RgbImage| picture.pixels().filter(|pixel| *pixel != picture.get_pixel(0, 0)).count();
    assert!(2 * model(&dragged) > model(&start), "{} of {} pixels", model(&dragged), model(&start));
    desktop.quit();
}
