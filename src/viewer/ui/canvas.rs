//! The mouse and the held keys, over the picture.

use egui::{Key, PointerButton, Pos2, Rect, Response, Sense, Ui};
use glam::{DVec2, DVec3, Vec2, Vec3};

use crate::geometry::Geometry;
use crate::render::projection::Projection;
use crate::render::stage;
use crate::viewer::desk::Desk;
use crate::viewer::navigation::EYE_HEIGHT;

const ORBIT_DEGREES_PER_POINT: f64 = 0.35;
const LOOK_DEGREES_PER_POINT: f64 = 0.2;
/// In metres a second.
const WALKING_SPEED: f64 = 3.0;

pub fn show(ui: &mut Ui, area: Rect, desk: &mut Desk, held: &[Key]) {
    let canvas = (Vec2::new(area.width(), area.height()) * ui.pixels_per_point()).round().as_uvec2();
    if std::mem::replace(&mut desk.canvas, canvas) != canvas {
        desk.navigator.reframe();
    }
    let response = ui.allocate_rect(area, Sense::CLICK | Sense::DRAG);
    drag(ui, &response, desk);
    scroll(ui, &response, desk);
    if let Some(position) = response.interact_pointer_pos().filter(|_| response.clicked()) {
        let hit = pick(desk, place_of(ui, desk, position));
        match hit {
            Some((_, point)) if response.double_clicked() => desk.navigator.centre_on(point),
            _ => desk.selected = hit.map(|(name, _)| name),
        }
    }
    walk_by_keys(ui, desk, held);
}

fn drag(ui: &Ui, response: &Response, desk: &mut Desk) {
    let delta = response.drag_delta();
    if delta == egui::Vec2::ZERO {
        return;
    }
    let (delta, navigator) = (DVec2::new(delta.x.into(), delta.y.into()), &mut desk.navigator);
    if response.dragged_by(PointerButton::Primary) && !ui.input(|input| input.modifiers.shift) {
        let degrees = if navigator.is_walking { LOOK_DEGREES_PER_POINT } else { ORBIT_DEGREES_PER_POINT };
        navigator.turn(delta * DVec2::new(degrees, -degrees));
    } else {
        navigator.pan(delta / f64::from(response.rect.height()));
    }
}

fn scroll(ui: &Ui, response: &Response, desk: &mut Desk) {
    let factor =
        f64::from(ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 300.0).exp()));
    let Some(position) = response.hover_pos().filter(|_| factor != 1.0) else { return };
    if desk.navigator.is_walking {
        walk(desk, 5.0 * factor.ln() * DVec3::Z);
    } else if let Some(size) = geometry(desk).map(|geometry| geometry.bounds.diagonal()) {
        let place = (position - response.rect.center()) / response.rect.height();
        desk.navigator.zoom(factor, DVec2::new(place.x.into(), place.y.into()), size.into());
    }
}

fn walk_by_keys(ui: &Ui, desk: &mut Desk, held: &[Key]) {
    let axis = |(more, less)| f64::from(held.contains(&more)) - f64::from(held.contains(&less));
    let direction = DVec3::from([(Key::D, Key::A), (Key::E, Key::Q), (Key::W, Key::S)].map(axis));
    // After a slow frame a step is cut short, so that it does not carry the walker through the room.
    let (seconds, is_running) = ui.input(|input| (input.stable_dt.min(0.25), input.modifiers.shift));
    let Some(direction) = direction.try_normalize() else { return };
    // From high above, a walking pace would look like standing still.
    let height = geometry(desk).zip(desk.navigator.camera).map_or(0.0, |(geometry, camera)| {
        f64::from(geometry.to_local(camera.eye).y - geometry.bounds.min.y) / metre(desk, geometry)
    });
    let speed = WALKING_SPEED.max(0.5 * (height - EYE_HEIGHT)) * if is_running { 4.0 } else { 1.0 };
    walk(desk, direction * speed * f64::from(seconds));
    ui.ctx().request_repaint();
}

fn walk(desk: &mut Desk, metres: DVec3) {
    if let Some(geometry) = desk.side().easel.painter().map(|painter| painter.model.geometry.clone()) {
        let metre = metre(desk, &geometry);
        desk.navigator.walk(metres, &geometry, metre);
    }
}

/// Steps onto what is under the cursor, or else in the middle of the picture.
pub fn start_walk(ui: &Ui, desk: &mut Desk) {
    let cursor = ui.input(|input| input.pointer.hover_pos()).map(|position| place_of(ui, desk, position));
    let places = cursor.into_iter().filter(|place| place.max_element() < 1.0).chain([Vec2::splat(0.5)]);
    let hit = places.filter_map(|place| pick(desk, place)).next();
    let (Some((_, point)), Some(geometry), Some(camera)) = (hit, geometry(desk), desk.navigator.camera)
    else {
        return desk.tell("Point at the spot to stand on, and press G");
    };
    // The point may be on a wall, so the ground is looked for a little in front of it.
    let metre = metre(desk, geometry);
    let before = point + 0.5 * metre * (camera.eye - point).normalize_or_zero();
    let below = geometry.cast(geometry.to_local(before), Vec3::NEG_Y);
    desk.navigator.stand_on(below.map_or(point, |hit| before - f64::from(hit.distance) * DVec3::Y), metre);
}

fn geometry(desk: &Desk) -> Option<&Geometry> {
    Some(&desk.side().easel.painter()?.model.geometry)
}

fn metre(desk: &Desk, geometry: &Geometry) -> f64 {
    stage::metre(geometry, &desk.settings(desk.side())).into()
}

/// How the present camera maps onto the picture.
pub fn projection(desk: &Desk) -> Option<Projection> {
    let page = desk.side().easel.picture.as_ref()?.plan.page;
    Some(Projection::new(&desk.navigator.camera?, geometry(desk)?, &page, &page.whole()))
}

/// From (0, 0) at the picture's top left to (1, 1).
fn place_of(ui: &Ui, desk: &Desk, position: Pos2) -> Vec2 {
    Vec2::new(position.x, position.y) * ui.pixels_per_point() / desk.canvas.as_vec2()
}

/// The name of the object at a place in the picture, and the point on it.
fn pick(desk: &Desk, place: Vec2) -> Option<(String, DVec3)> {
    let model = &desk.side().easel.painter()?.model;
    let (start, direction) = projection(desk)?.ray(place);
    let hit = model.geometry.cast(start, direction)?;
    let name = model.scene.content.objects[hit.object as usize].name.clone();
    Some((name, model.geometry.to_user(start + hit.distance * direction)))
}
