//! Several styles in one picture.

use crate::support::*;

const STYLES: [&str; 4] = ["ink", "city", "watercolor", "blueprint"];

/// A bar that passes behind the left post and in front of the right one.
fn weave() -> Obj {
    Obj::default()
        .cuboid("post", [-5.0, -6.0, 2.0], [-2.0, 6.0, 3.0])
        .cuboid("post", [2.0, -6.0, -3.0], [5.0, 6.0, -2.0])
        .cuboid("bar", [-9.0, -2.0, 0.0], [9.0, 2.0, 1.0])
}

fn red_bar(rule: &str) -> String {
    format!("[[objects]]\nmatch = 'bar'\ncolor = 'red'\n{rule}")
}

fn woven(rule: &str, settings: &str) -> Fixture {
    let settings = format!("shaded.unlit=true output.background=white {settings}");
    let mut fixture = Fixture::with_scene_file(weave(), &red_bar(rule), &settings);
    fixture.plan([0.0, 0.0, 30.0], [0.0; 3], 15.0);
    fixture
}

#[test]
fn each_style_hides_and_is_hidden_by_a_shaded_object() {
    let mut fixture = woven("style = 'shaded'", "");
    for style in STYLES {
        let picture = fixture.draw(&format!("style={style}"));
        let is_red = |x, y| pixel(&picture, x, y)[0] > 235 && pixel(&picture, x, y)[1] < 70;
        assert!((115..155).all(|x| is_red(x, 75)), "{style} shows through the bar");
        assert_eq!(is_red(65, 75), style == "blueprint", "only a blueprint is seen through");
        assert!(!is_red(135, 30), "{style}");
    }
}

#[test]
fn certainty_is_the_weight_between_two_styles() {
    let mut fixture = woven("", "output.samples=4 watercolor.surroundings=false");
    for style in STYLES {
        let [guessed, half, known] = [0.0, 0.5, 1.0].map(|certainty| {
            fixture.load_another(weave(), &red_bar(&format!("certainty = {certainty}")));
            mean(&Grid::ink(&fixture.draw(&format!("style={style}"))).region(90..110, 65..85))
        });
        assert!(
            known == 1.0 && (half - (guessed + known) / 2.0).abs() < 0.02,
            "{style}: {guessed}, {half}, {known}"
        );
    }
}

#[test]
fn an_outline_is_whole_where_it_overhangs_another_style() {
    let settings =
        "style=ink ink.line_width=3 ink.silhouette=1 ink.color=black ink.map=none ink.shading=none";
    let picture = woven("style = 'shaded'", settings).draw("");
    let black = (40..60).filter(|&x| pixel(&picture, x, 75)[0] < 100).count();
    assert_eq!(black, 4);
}
