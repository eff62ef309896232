//! Puts the pictures into the window, whose top left corner they share.

use glam::{UVec2, Vec2, Vec3};

use super::state::ViewerState;
use super::ui::BACKDROP;
use crate::Result;
use crate::gpu::{Bind, Frame, Image, Load, Rect, Sampler, is_srgb, shader_struct};

shader_struct! {
    struct Placement {
        corner: Vec2,
        size: Vec2,
    }
}

pub fn draw(frame: &mut Frame, target: &Image, state: &ViewerState) -> Result<()> {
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

    let canvas = state.canvas.as_vec2();
    if let Some(shown) = &state.inspector.shown {
        let (corner, size) = shown.placement(canvas);
        let visible = Rect { min: corner.as_uvec2(), max: (corner + size).as_uvec2() };
        return show(&shown.preview, Sampler::NEAREST, (corner, size), visible);
    }
    let split = if state.panes.len() > 1 { (state.split * canvas.x).round() as u32 } else { state.canvas.x };
    for (pane, [left, right]) in state.panes.iter().zip([[0, split], [split, state.canvas.x]]) {
        // Without a picture the pass draws nothing, but still clears the window.
        let (image, right) =
            pane.renderer.picture.as_ref().map_or((&state.blank, left), |picture| (&picture.image, right));
        let sampler = if image.size() == state.canvas { Sampler::NEAREST } else { Sampler::LINEAR };
        let visible = Rect { min: UVec2::new(left, 0), max: UVec2::new(right, state.canvas.y) };
        show(image, sampler, (Vec2::ZERO, canvas), visible)?;
    }
    Ok(())
}
