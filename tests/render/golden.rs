//! Golden pictures. `VEDUTA_BLESS=1` writes them anew; look at them before you commit.

use image::{Rgba, RgbaImage};

use crate::support::*;

/// The pixels of either picture that the other has nothing like within one pixel. So a line may
/// shift with the rasteriser, but may not go missing, however thin it is.
fn unmatched(a: &RgbaImage, b: &RgbaImage) -> usize {
    let one_way = |from: &RgbaImage, to: &RgbaImage| {
        let is_lost = |&(x, y, pixel): &(u32, u32, &Rgba<u8>)| {
            let around = (0..9).filter_map(|i| {
                to.get_pixel_checked((x + i % 3).wrapping_sub(1), (y + i / 3).wrapping_sub(1))
            });
            (0..3).any(|c| {
                around.clone().all(|other| i32::from(other[c]) - i32::from(pixel[c]) > 24)
                    || around.clone().all(|other| i32::from(pixel[c]) - i32::from(other[c]) > 24)
            })
        };
        from.enumerate_pixels().filter(is_lost).count()
    };
    one_way(a, b) + one_way(b, a)
}

const ALLOWED: usize = 12;

#[test]
fn each_style_draws_its_golden_picture() {
    let mut fixture = Fixture::of("house", "size=256x192 ink.filter=trilinear");
    for style in ["shaded", "blueprint", "ink", "watercolor", "city"] {
        let path = format!("{}/tests/render/golden/{style}.png", env!("CARGO_MANIFEST_DIR"));
        let drawn =
            RgbaImage::from_raw(256, 192, fixture.draw(&format!("style={style}")).rgba().into()).unwrap();
        if std::env::var_os("VEDUTA_BLESS").is_some() {
            drawn.save(&path).unwrap();
        }
        let golden = image::open(&path).unwrap().into_rgba8();
        assert!(unmatched(&drawn, &golden) <= ALLOWED, "{style}: {} pixels", unmatched(&drawn, &golden));
    }
}

#[test]
fn the_comparison_notices_a_lost_hairline_and_forgives_a_shifted_one() {
    let line_at = |row| {
        RgbaImage::from_fn(64, 64, |x, y| {
            Rgba([if y == row && (20..36).contains(&x) { 210 } else { 255 }; 4])
        })
    };
    assert!(unmatched(&line_at(30), &line_at(99)) > ALLOWED);
    assert_eq!(unmatched(&line_at(30), &line_at(31)), 0);
}
