//! What is written over the picture: errors, notices, the split, and the inspected value.

use std::time::Duration;

use egui::{Align2, Color32, CursorIcon, Rect, RichText, Sense, Stroke, Ui, pos2, vec2};
use glam::Vec2;

use super::{ACCENT, ERROR_COLOR, PANEL, card, timings};
use crate::render::settings::STYLE;
use crate::viewer::state::ViewerState;

/// The most lines shown of one error. A compiler's later messages mostly follow from its first.
const ERROR_LINES: usize = 8;

pub fn show(ui: &mut Ui, area: Rect, state: &mut ViewerState) {
    if state.inspector.shown.is_some() {
        inspected(ui, area, state);
    } else if state.panes.len() > 1 {
        split(ui, area, state);
    }
    let mut problems: Vec<_> = state.problems().collect();
    problems.dedup();
    if !problems.is_empty() {
        card(ui, "problems", area, Align2::CENTER_TOP, |ui| {
            for line in problems.iter().flat_map(|problem| problem.lines().take(ERROR_LINES)) {
                ui.add(egui::Label::new(RichText::new(line).monospace().color(ERROR_COLOR)).wrap());
            }
            ui.weak("The last version that worked is shown.");
        });
    }
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        card(ui, "drop", area, Align2::CENTER_CENTER, |ui| _ = ui.heading("Drop to open"));
    } else if state.is_loading() {
        card(ui, "loading", area, Align2::RIGHT_BOTTOM, |ui| {
            _ = ui.add(egui::Label::new("Loading…").extend())
        });
    }
    if let Some((notice, since)) = &state.notice {
        // A long message gets the time to be read.
        let lifetime = Duration::from_millis(2000 + 50 * notice.len() as u64);
        if let Some(left) = lifetime.checked_sub(since.elapsed()) {
            card(ui, "notice", area, Align2::CENTER_BOTTOM, |ui| _ = ui.add(egui::Label::new(notice).wrap()));
            ui.ctx().request_repaint_after(left);
        }
    }
}

fn inspected(ui: &Ui, area: Rect, state: &ViewerState) {
    let Some(shown) = &state.inspector.shown else { return };
    let cursor = ui.input(|input| input.pointer.hover_pos()).filter(|&position| area.contains(position));
    let pixel = cursor.map(|position| Vec2::new(position.x, position.y) * ui.pixels_per_point());
    card(ui, "inspected", area, Align2::LEFT_TOP, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        let size = shown.array.size;
        ui.label(RichText::new(&shown.name).color(ACCENT));
        ui.small(format!("{} × {}, {:?}, {:?}", size.x, size.y, shown.format, shown.kind));
        if let Some((texel, values)) = pixel.and_then(|pixel| shown.value_at(pixel, state.canvas.as_vec2())) {
            let values: Vec<_> = values.iter().map(|value| format!("{value:.5}")).collect();
            ui.monospace(format!("({}, {}) = {}", texel.x, texel.y, values.join("  ")));
        }
    });
}

fn split(ui: &mut Ui, area: Rect, state: &mut ViewerState) {
    let x_of = |split: f32| area.left() + split * area.width();
    let grip = Rect::from_center_size(pos2(x_of(state.split), area.center().y), vec2(18.0, area.height()));
    let response =
        ui.interact(grip, ui.id().with("split"), Sense::DRAG).on_hover_cursor(CursorIcon::ResizeHorizontal);
    if let Some(position) = response.interact_pointer_pos() {
        state.split = ((position.x - area.left()) / area.width()).clamp(0.0, 1.0);
    }
    // Light on dark, so that it shows on any paper.
    let (x, painter) = (x_of(state.split), ui.painter());
    painter.vline(x, area.y_range(), Stroke::new(3.0, PANEL));
    painter.vline(x, area.y_range(), Stroke::new(1.0, Color32::WHITE));
    painter.circle(pos2(x, area.center().y), 8.0, PANEL, Stroke::new(1.5, Color32::WHITE));

    for (index, (letter, anchor)) in
        [("A", Align2::LEFT_TOP), ("B", Align2::RIGHT_TOP)].into_iter().enumerate()
    {
        let pane = &state.panes[index];
        let full = pane.renderer.costs.iter().rfind(|cost| !cost.is_draft);
        let cost = full.map(|cost| format!(" · {}", timings::milliseconds(cost.ms))).unwrap_or_default();
        let text = format!("{letter} · {}{cost}", state.settings(pane).get(&STYLE));
        card(ui, letter, area, anchor, |ui| {
            let button =
                egui::Button::selectable(state.edited == index, text).wrap_mode(egui::TextWrapMode::Extend);
            if ui
                .add(button)
                .on_hover_text("The last full picture's time. Click to edit this pane (X).")
                .clicked()
            {
                state.edit_pane(index);
            }
        });
    }
}
