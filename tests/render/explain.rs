//! `veduta explain`: the page has what the frame recorded, and works in a browser.

use serde_json::json;
use tempfile::TempDir;
use veduta::Explanation;
use veduta::style::{
    Bind, Blend, Depth, DrawContext, Format, Frame, FrameLog, Image, Load, Opacity, Style, StyleInfo, paper,
    settings,
};

use crate::browser::Browser;
use crate::support::{Fixture, Obj, exits, names_in, veduta};

fn blocks() -> Obj {
    Obj::default().floor(3.0).cuboid("near", [-1.0, 0.0, 0.2], [0.5, 1.0, 1.0]).cuboid(
        "far",
        [-0.5, 0.0, -1.0],
        [1.0, 2.0, 0.0],
    )
}

fn explain(fixture: &mut Fixture, settings: &str) -> Explanation {
    let shot = fixture.with(&format!("occlusion.rays=2 shadow.rays=2 {settings}"));
    fixture.renderer.explain(&fixture.scene, &shot).unwrap_or_else(|error| panic!("{settings}: {error}"))
}

fn open(browser: &mut Browser, folder: &TempDir, html: &str) {
    let path = folder.path().join(format!("{}.html", names_in(folder.path()).len()));
    std::fs::write(&path, html).unwrap();
    browser.open(&path);
}

fn section<'a>(page: &'a Explanation, pass: &str) -> &'a str {
    let start = format!("data-pass=\"{pass}\"");
    page.html()
        .split(&start)
        .nth(1)
        .unwrap_or_else(|| panic!("no {pass}"))
        .split("</section>")
        .next()
        .unwrap()
}

#[test]
fn the_page_has_every_run_of_every_pass_of_the_report() {
    let (mut fixture, mut browser) = (Fixture::obj(blocks(), ""), Browser::start());
    let styles = ["blueprint", "ink", "watercolor", "city"];
    let presets = styles
        .iter()
        .flat_map(|style| ["default", "paper"].map(|preset| format!("style={style} preset={preset}")));
    let others =
        ["blueprint.strategy=dual", "blueprint.strategy=peel", "blueprint.focus=far", "output.tile=128"];
    let others = others.map(|setting| format!("style=blueprint {setting}"));
    for settings in presets.chain(others).chain(["style=ink hybrid.style=shaded hybrid.blend=0.5".into()]) {
        let page = explain(&mut fixture, &settings);
        open(&mut browser, &fixture.folder, page.html());
        let shown = browser.evaluate(
            "[...document.querySelectorAll('.pass')].map(pass => [pass.dataset.pass, pass.querySelectorAll('.runs > .step').length])",
        );
        let reported: Vec<_> =
            page.report().passes.iter().map(|pass| json!([pass.name, pass.calls])).collect();
        assert_eq!(shown, json!(reported), "{settings}");
        for pass in &page.report().passes {
            let section = section(&page, &pass.name);
            assert!(
                section.contains("vkCmdWriteTimestamp2") && !section.contains("starts with no comment"),
                "{}",
                pass.name
            );
            assert_eq!(
                section.contains("vkCmdBindPipeline"),
                section.contains("class=\"glsl\""),
                "{}",
                pass.name
            );
        }
        assert_eq!(browser.faults(), [""; 0], "{settings}");
    }
}

#[test]
fn sliders_step_through_layers_and_mip_levels_and_pictures_zoom_to_pixels() {
    let (mut fixture, mut browser) = (Fixture::obj(blocks(), "preset=paper"), Browser::start());
    let sliders = [
        ("style=blueprint", "[data-pass=\"blueprint/peel\"] .runs", "Run 2 of"),
        ("style=ink", "[data-pass=\"ink/surfaces\"] .levels:has(input)", "Level 1:"),
    ];
    for (settings, stepper, label) in sliders {
        let page = explain(&mut fixture, settings);
        open(&mut browser, &fixture.folder, page.html());
        browser.evaluate(&format!(
            "var stepper = document.querySelector('{stepper}'); stepper.querySelector('input').focus();
             var shown = () => [...stepper.querySelectorAll('.picture')].filter(picture => picture.checkVisibility());"
        ));
        let pictures = "shown().map(picture => picture.firstChild.href.baseVal)";
        let before = browser.evaluate(pictures);
        browser.press_right_arrow();
        assert!(before != json!([]) && browser.evaluate(pictures) != before, "{settings}");
        assert!(
            browser
                .evaluate("stepper.querySelector('output').textContent")
                .as_str()
                .unwrap()
                .starts_with(label)
        );
    }

    // Zoomed in, the whole of the middle pixel's square has that pixel's colour in a plain render.
    let zoomed = browser.evaluate(
        "(async () => {
            document.querySelector('.result .picture').dispatchEvent(new Event('click'));
            while (!dialog.open) await new Promise(done => setTimeout(done, 10));
            for (let i = 0; i < 10; i++) dialog.querySelector('[data-zoom=\"2\"]').click();
            const at = offset => [...canvas.getContext('2d').getImageData(
                zoom.x + 100 * zoom.scale + offset, zoom.y + 75 * zoom.scale + offset, 1, 1).data];
            return [zoom.scale, at(2), at(zoom.scale - 2)];
        })()",
    );
    let pixel = crate::support::pixel(&fixture.draw("style=ink"), 100, 75);
    assert_eq!(zoomed, json!([128, pixel, pixel]));
    browser.call("Page.printToPDF", json!({ "pageRanges": "1" }));
    assert_eq!(browser.faults(), [""; 0]);

    open(&mut browser, &fixture.folder, "<img src='missing.png'><script>fault()</script>");
    let faults = browser.faults().concat();
    assert!(faults.contains("requestWillBeSent") && faults.contains("exceptionThrown"), "{faults}");
}

settings! {
    /// Whether the pass tests as `Depth::COVERED`.
    INVERTS: bool = paper("stateful.inverts", "false");
    /// Whether the pass blends as `Blend::ADD`.
    ADDS: bool = paper("stateful.adds", "false");
}

static STATEFUL: StyleInfo = StyleInfo::new("stateful", || Box::new(Stateful)).settings(ALL).shaders(&[(
    "stateful.frag",
    "// §9.1: a <b>plain</b> fill.\nlayout(location = 0) out vec4 color;\nvoid main() { color = vec4(0.5); }",
)]);

struct Stateful;

impl Style for Stateful {
    fn draw(&mut self, frame: &mut Frame, context: &DrawContext, _: &mut FrameLog) -> veduta::Result<Image> {
        let (picture, (depth, load)) =
            (context.image(frame, "<picture>", Format::R8G8B8A8_SRGB)?, context.depth(frame)?);
        frame
            .raster("stateful/fill", &["common/position.vert", "stateful.frag"])
            .blend(
                &picture,
                Load::Clear,
                if context.settings.get(&ADDS) { Blend::ADD } else { Blend::REPLACE },
            )
            .depth(&depth, load, if context.settings.get(&INVERTS) { Depth::COVERED } else { Depth::NEAREST })
            .define("UNUSED", true)
            .draw(&context.draws(context.own, Opacity::ALL))?;
        Ok(picture)
    }
}

#[test]
fn the_page_follows_the_code_of_an_outside_style() {
    veduta::register_style(&STATEFUL).unwrap();
    let mut fixture = Fixture::obj(blocks(), "style=stateful");
    let mut state = |settings: &str| {
        let page = explain(&mut fixture, settings);
        let fill = section(&page, "stateful/fill");
        assert!(fill.contains("a &#60;b&#62;plain&#60;/b&#62; fill.<small>Section of the paper: §9.1"));
        assert!(
            section(&page, "resolve")
                .contains("<b>&#60;picture&#62;</b> Read after write: what stateful/fill wrote")
        );
        assert!(page.html().contains("stateful/fill → resolve: &#60;picture&#62;"));
        let value = |heading: &str| {
            fill.split(&format!("<th>{heading}</th><td>"))
                .nth(1)
                .unwrap()
                .split('<')
                .next()
                .unwrap()
                .to_owned()
        };
        ["Depth test", "Blending 0"].map(value)
    };
    assert_eq!(state(""), ["GREATER_OR_EQUAL, and writes depth", "off"]);
    assert_eq!(state("stateful.inverts=true"), ["LESS, and does not write depth", "off"]);
    assert_eq!(state("stateful.adds=true")[1], "ADD(source × ONE, destination × ONE)");
}

/// Reading an image for the page must not show in the barriers of the next pass.
#[test]
fn the_page_lists_a_frames_own_barriers_and_waits() {
    let mut fixture = Fixture::obj(blocks(), "style=blueprint");
    let paper = explain(&mut fixture, "preset=paper");
    assert!(!paper.html().contains("TRANSFER_SRC_OPTIMAL"));
    let round_trips = paper.report().counters["round_trips"].number().unwrap();
    assert!(round_trips > 0.0 && paper.html().matches("vkWaitForFences").count() as f64 == round_trips);
    assert!(!explain(&mut fixture, "").html().contains("vkWaitForFences"));
}

#[test]
fn names_from_a_model_stay_text() {
    let name = "</script><img/src=x/onerror=alert(1)>";
    let model =
        format!("mtllib m.mtl\no {name}\nusemtl {name}\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n");
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("m.obj"), model).unwrap();
    std::fs::write(folder.path().join("m.mtl"), format!("newmtl {name}\nmap_Kd <img>.png\n")).unwrap();
    image::RgbaImage::new(4, 4).save(folder.path().join("<img>.png")).unwrap();
    let page = explain(&mut Fixture::of(folder.path().join("m.obj"), "style=shaded"), "");
    assert!(page.html().contains("&#60;img") && !page.html().contains("<img"));
}

#[test]
fn the_command_writes_a_page_and_refuses_another_format() {
    let folder = TempDir::new().unwrap();
    assert!(exits(2, &mut veduta(folder.path(), "explain prism -o page.png")).contains("must end in .html"));
    assert!(exits(2, &mut veduta(folder.path(), "explain prism --size 9000x10")).contains("smaller size"));
    exits(
        0,
        &mut veduta(folder.path(), "explain prism --style shaded --size 64x48 --validate --report r.json"),
    );
    assert_eq!(names_in(folder.path()), ["prism-shaded.html", "r.json"]);
}

#[test]
#[ignore = "it draws at full size"]
fn the_largest_bundled_page_stays_under_20_mb() {
    let folder = TempDir::new().unwrap();
    exits(0, &mut veduta(folder.path(), "explain living-room -o page.html"));
    assert!(std::fs::metadata(folder.path().join("page.html")).unwrap().len() < 20_000_000);
}
