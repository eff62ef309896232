//! The mouse and the held keys, over the picture.

use egui::{Key, PointerButton, Pos2, Rect, Response, Sense, Ui};
use glam::{DVec2, DVec3, Vec2, Vec3};

use crate::draw::context;
use crate::draw::projection::Projection;
use crate::geometry::Geometry;
use crate::viewer::navigation::EYE_HEIGHT;
use crate::viewer::state::ViewerState;

const ORBIT_DEGREES_PER_POINT: f64 = 0.35;
const LOOK_DEGREES_PER_POINT: f64 = 0.2;
/// In metres a second.
const WALKING_SPEED: f64 = 3.0;

pub fn show(ui: &mut Ui, area: Rect, state: &mut ViewerState, held: &[Key]) {
    let canvas = (Vec2::new(area.width(), area.height()) * ui.pixels_per_point()).round().as_uvec2();
    if std::mem::replace(&mut state.canvas, canvas) != canvas {
        state.navigator.reframe();
    }
    let response = ui.allocate_rect(area, Sense::CLICK | Sense::DRAG);
    drag(ui, &response, state);
    scroll(ui, &response, state);
    if let Some(position) = response.interact_pointer_pos().filter(|_| response.clicked()) {
        let hit = pick(state, place_of(ui, state, position));
        match hit {
            Some((_, point)) if response.double_clicked() => state.navigator.centre_on(point),
            _ => state.selected = hit.map(|(name, _)| name),
        }
    }
    walk_by_keys(ui, state, held);
}

fn drag(ui: &Ui, response: &Response, state: &mut ViewerState) {
    let delta = response.drag_delta();
    if delta == egui::Vec2::ZERO {
        return;
    }
    let (delta, navigator) = (DVec2::new(delta.x.into(), delta.y.into()), &mut state.navigator);
    if response.dragged_by(PointerButton::Primary) && !ui.input(|input| input.modifiers.shift) {
        let degrees = if navigator.is_walking { LOOK_DEGREES_PER_POINT } else { ORBIT_DEGREES_PER_POINT };
        navigator.turn(delta * DVec2::new(degrees, -degrees));
    } else {
        navigator.pan(delta / f64::from(response.rect.height()));
    }
}

fn scroll(ui: &Ui, response: &Response, state: &mut ViewerState) {
    let factor =
        f64::from(ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 300.0).exp()));
    let Some(position) = response.hover_pos().filter(|_| factor != 1.0) else { return };
    if state.navigator.is_walking {
        walk(state, 5.0 * factor.ln() * DVec3::Z);
    } else if let Some(size) = geometry(state).map(|geometry| geometry.bounds.diagonal()) {
        let place = (position - response.rect.center()) / response.rect.height();
        state.navigator.zoom(factor, DVec2::new(place.x.into(), place.y.into()), size.into());
    }
}

fn walk_by_keys(ui: &Ui, state: &mut ViewerState, held: &[Key]) {
    let axis = |(more, less)| f64::from(held.contains(&more)) - f64::from(held.contains(&less));
    let direction = DVec3::from([(Key::D, Key::A), (Key::E, Key::Q), (Key::W, Key::S)].map(axis));
    // After a slow frame a step is cut short, so that it does not carry the walker through the room.
    let (seconds, is_running) = ui.input(|input| (input.stable_dt.min(0.25), input.modifiers.shift));
    let Some(direction) = direction.try_normalize() else { return };
    // From high above, a walking speed would look like standing still.
    let height = geometry(state).zip(state.navigator.camera).map_or(0.0, |(geometry, camera)| {
        f64::from(geometry.to_local(camera.eye).y - geometry.bounds.min.y) / metre(state, geometry)
    });
    let speed = WALKING_SPEED.max(0.5 * (height - EYE_HEIGHT)) * if is_running { 4.0 } else { 1.0 };
    walk(state, direction * speed * f64::from(seconds));
    ui.ctx().request_repaint();
}

fn walk(state: &mut ViewerState, metres: DVec3) {
    if let Some(geometry) = state.pane().renderer.scene().map(|renderer| renderer.model.geometry.clone()) {
        let metre = metre(state, &geometry);
        state.navigator.walk(metres, &geometry, metre);
    }
}

/// Steps onto what is under the cursor, or else in the middle of the picture.
pub fn start_walk(ui: &Ui, state: &mut ViewerState) {
    let cursor = ui.input(|input| input.pointer.hover_pos()).map(|position| place_of(ui, state, position));
    let places = cursor.into_iter().filter(|place| place.max_element() < 1.0).chain([Vec2::splat(0.5)]);
    let hit = places.filter_map(|place| pick(state, place)).next();
    let (Some((_, point)), Some(geometry), Some(camera)) = (hit, geometry(state), state.navigator.camera)
    else {
        return state.notify("Point at the spot to stand on, and press G");
    };
    // The point may be on a wall, so the ground is looked for a little in front of it.
    let metre = metre(state, geometry);
    let before = point + 0.5 * metre * (camera.eye - point).normalize_or_zero();
    let below = geometry.cast_ray(geometry.to_local(before), Vec3::NEG_Y);
    state.navigator.stand_on(below.map_or(point, |hit| before - f64::from(hit.distance) * DVec3::Y), metre);
}

fn geometry(state: &ViewerState) -> Option<&Geometry> {
    Some(&state.pane().renderer.scene()?.model.geometry)
}

fn metre(state: &ViewerState, geometry: &Geometry) -> f64 {
    context::metre(geometry, &state.settings(state.pane())).into()
}

/// How the present camera maps onto the picture.
pub fn projection(state: &ViewerState) -> Option<Projection> {
    let page = state.pane().renderer.picture.as_ref()?.plan.page;
    Some(Projection::new(&state.navigator.camera?, geometry(state)?, &page, &page.whole()))
}

/// From (0, 0) at the picture's top left to (1, 1).
fn place_of(ui: &Ui, state: &ViewerState, position: Pos2) -> Vec2 {
    Vec2::new(position.x, position.y) * ui.pixels_per_point() / state.canvas.as_vec2()
}

/// The name of the object at a place in the picture, and the point on it.
fn pick(state: &ViewerState, place: Vec2) -> Option<(String, DVec3)> {
    let model = &state.pane().renderer.scene()?.model;
    let (start, direction) = projection(state)?.ray(place);
    let hit = model.geometry.cast_ray(start, direction)?;
    let name = model.scene.content.objects[hit.object as usize].name.clone();
    Some((name, model.geometry.to_user(start + hit.distance * direction)))
}
