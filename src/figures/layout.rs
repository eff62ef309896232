//! Lays a figure's panels out on one page, each over its label.

use ab_glyph::{Font, FontRef, ScaleFont, point};
use image::{Rgba, RgbaImage, imageops};

const GAP: u32 = 16;
const TITLE: u32 = 44;
const LABEL: u32 = 34;

pub fn lay_out(title: &str, panels: &[(&str, &RgbaImage)], columns: usize) -> RgbaImage {
    let rows: Vec<_> = panels.chunks(columns).collect();
    let row_height = |row: &[(&str, &RgbaImage)]| {
        row.iter().map(|(_, picture)| picture.height()).fold(0, u32::max) + LABEL
    };
    let width = rows
        .iter()
        .map(|row| row.iter().map(|(_, picture)| picture.width() + GAP).sum::<u32>())
        .fold(0, u32::max)
        + GAP;
    let mut page = RgbaImage::from_pixel(
        width,
        TITLE + rows.iter().map(|row| row_height(row)).sum::<u32>() + GAP / 2,
        Rgba([255; 4]),
    );
    write(&mut page, title, [GAP, TITLE - 14], width - 2 * GAP, 23.0);
    let mut top = TITLE;
    for row in rows {
        let mut left = GAP;
        for (label, picture) in row {
            let frame =
                RgbaImage::from_pixel(picture.width() + 2, picture.height() + 2, Rgba([205, 205, 205, 255]));
            imageops::replace(&mut page, &frame, i64::from(left) - 1, i64::from(top) - 1);
            imageops::overlay(&mut page, *picture, left.into(), top.into());
            write(&mut page, label, [left, top + picture.height() + 21], picture.width(), 19.0);
            left += picture.width() + GAP;
        }
        top += row_height(row);
    }
    page
}

/// Writes one line from `start` on its baseline, smaller than `size` if it would not fit `width`.
fn write(page: &mut RgbaImage, text: &str, start: [u32; 2], width: u32, size: f32) {
    let font =
        FontRef::try_from_slice(epaint_default_fonts::UBUNTU_LIGHT).expect("the built-in font is whole");
    let natural: f32 = text.chars().map(|letter| font.as_scaled(size).h_advance(font.glyph_id(letter))).sum();
    let scaled = font.as_scaled(size * (width as f32 / natural).min(1.0));
    let mut pen = point(start[0] as f32, start[1] as f32);
    for letter in text.chars() {
        if let Some(outline) =
            font.outline_glyph(font.glyph_id(letter).with_scale_and_position(scaled.scale, pen))
        {
            let corner = outline.px_bounds().min;
            outline.draw(|x, y, coverage| {
                if let Some(pixel) = page.get_pixel_mut_checked(corner.x as u32 + x, corner.y as u32 + y) {
                    // The face is light, so its coverage is raised a little.
                    pixel.0[..3].iter_mut().for_each(|channel| {
                        *channel = (f32::from(*channel) * (1.0 - coverage.min(1.0).powf(0.7))) as u8
                    });
                }
            });
        }
        pen.x += scaled.h_advance(font.glyph_id(letter));
    }
}
