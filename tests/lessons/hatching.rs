//! Lesson 3, on a floor seen from above. There the scale, and so the mip level, is known exactly.

use crate::lesson3::{SIDE, SPACING};
use crate::support::{Grid, Obj, crossings, mean, most};

const WIDTH: usize = 256;

/// The ink along a row of pixels, when a pixel covers 2^`level` texels of level 0.
fn row(level: f64, settings: &str) -> Vec<f32> {
    let mut fixture =
        crate::fixture(Obj::default().floor(1.0), &format!("style=hatching size={WIDTH}x{WIDTH}"));
    let texels_a_unit = 64.0 * SIDE as f64 / 8f64.sqrt();
    let pixel = level.exp2() / texels_a_unit;
    let viewpoint = &mut fixture.shot.viewpoint;
    (viewpoint.view, viewpoint.height) = (Some(veduta::View::Top), Some(pixel * WIDTH as f64));
    Grid::ink(&fixture.draw(settings)).row(WIDTH / 2)
}

#[test]
fn exercise_3_1_both_kinds_of_level_keep_the_tone_but_only_explicit_ones_the_lines() {
    let [explicit, averaged] =
        ["explicit", "averaged"].map(|mips| row(3.0, &format!("hatching.mips={mips}")));
    for ink in [&explicit, &averaged] {
        assert!((mean(ink) - 1.0 / SPACING as f32).abs() < 0.01, "{}", mean(ink));
    }
    // A line one texel wide puts at least half of its ink into one pixel.
    assert!(most(&explicit) >= 0.49 && most(&averaged) < 1.0 / SPACING as f32 + 0.01);
}

#[test]
fn exercise_3_2_a_bias_of_one_doubles_the_spacing() {
    for filter in ["nearest", "bilinear", "trilinear"] {
        let lines =
            |bias| crossings(&row(3.0, &format!("hatching.filter={filter} hatching.bias={bias}")), 0.4);
        assert!(
            lines(0).abs_diff(WIDTH / SPACING) <= 1 && lines(1).abs_diff(WIDTH / SPACING / 2) <= 1,
            "{filter}"
        );
    }
}

#[test]
fn exercise_3_3_between_two_levels_every_second_line_has_a_third_of_its_neighbours_ink() {
    let ink = row(3.5, "hatching.filter=trilinear");
    let mut lines: Vec<f32> =
        ink.split(|&ink| ink < 0.01).filter(|run| !run.is_empty()).map(|run| run.iter().sum()).collect();
    lines = lines[1..lines.len() - 1].into();
    let [even, odd] =
        [0, 1].map(|first| mean(&lines.iter().copied().skip(first).step_by(2).collect::<Vec<_>>()));
    // Vulkan lets the level's fraction f be off by a sixteenth. The ratio is (1 - f) / (1 + f).
    let ratio = even.min(odd) / even.max(odd);
    assert!((7.0 / 25.0..=9.0 / 23.0).contains(&ratio), "{ratio}");
}

#[test]
fn anisotropic_filtering_keeps_the_tone() {
    assert!((mean(&row(3.0, "hatching.filter=anisotropic")) - 1.0 / SPACING as f32).abs() < 0.01);
}
