//! Puts the pictures into the window, whose top left corner they share.

use glam::{UVec2, Vec2, Vec3};

use super::desk::Desk;
use super::ui::BACKDROP;
use crate::Result;
use crate::gpu::{Bind, Frame, Image, Load, Rect, Sampler, is_srgb, shader_struct};

shader_struct! {
    struct Placement {
        corner: Vec2,
        size: Vec2,
    }
}

pub fn draw(frame: &mut Frame, target: &Image, desk: &Desk) -> Result<()> {
    let encodes = is_srgb(target.format());
    let backdrop = if encodes { BACKDROP.linear() } else { Vec3::from(BACKDROP.0.map(f32::from)) / 255.0 };
    let mut load = Load::ClearTo(backdrop.extend(1.0));
    let mut show = |image: &Image, sampler, (corner, size): (Vec2, Vec2), visible: Rect| {
        frame
            .fullscreen("viewer/show", "viewer/show.frag")
            .color(target, std::mem::replace(&mut load, Load::Keep))
            .sample_with("picture", image, sampler)
            .constant("TARGET_ENCODES", encodes)
            .parameters(&Placement { corner, size })
            .scissor(visible)
            .fill()
    };

    let canvas = desk.canvas.as_vec2();
    if let Some(shown) = &desk.inspector.shown {
        let (corner, size) = shown.placement(canvas);
        let visible = Rect { min: corner.as_uvec2(), max: (corner + size).as_uvec2() };
        return show(&shown.preview, Sampler::NEAREST, (corner, size), visible);
    }
    let split = if desk.sides.len() > 1 { (desk.split * canvas.x).round() as u32 } else { desk.canvas.x };
    for (side, [left, right]) in desk.sides.iter().zip([[0, split], [split, desk.canvas.x]]) {
        // Without a picture the pass draws nothing, but still clears the window.
        let (image, right) =
            side.easel.picture.as_ref().map_or((&desk.blank, left), |picture| (&picture.image, right));
        let sampler = if image.size() == desk.canvas { Sampler::NEAREST } else { Sampler::LINEAR };
        let visible = Rect { min: UVec2::new(left, 0), max: UVec2::new(right, desk.canvas.y) };
        show(image, sampler, (Vec2::ZERO, canvas), visible)?;
    }
    Ok(())
}
