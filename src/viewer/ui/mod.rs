//! The panel beside the picture, and what lies over the picture.

mod canvas;
mod commands;
mod controls;
mod labels;
mod object;
mod panel;
mod timings;

use egui::{Color32, CornerRadius, FontId, Stroke, TextStyle, Ui, vec2};

use super::state::ViewerState;
use crate::base::color::Color;

/// In egui's points.
pub const PANEL_WIDTH: f32 = 340.0;

/// Where the window shows no picture.
pub const BACKDROP: Color = Color::hex(0x15171b);
const PANEL: Color32 = Color32::from_rgb(0x22, 0x25, 0x2b);
const ACCENT: Color32 = Color32::from_rgb(0xf2, 0xb1, 0x4c);
const ERROR_COLOR: Color32 = Color32::from_rgb(0xff, 0x8f, 0x80);

/// What the panels remember, and the pictures do not depend on.
#[derive(Default)]
pub struct Interface {
    tab: panel::Tab,
    /// Narrows down the settings.
    filter: String,
    /// The keys that are down, and were pressed neither in a text field nor as part of a shortcut.
    held: Vec<egui::Key>,
    is_panel_hidden: bool,
    shows_keys: bool,
    /// Draws frame after frame, to fill the history of timings.
    keeps_drawing: bool,
    palette: timings::Palette,
    pub wants_to_quit: bool,
}

impl Interface {
    pub fn panel_width(&self) -> f32 {
        if self.is_panel_hidden { 0.0 } else { PANEL_WIDTH }
    }

    pub fn show(&mut self, ui: &mut Ui, state: &mut ViewerState) {
        state.is_held = ui.input(|input| input.pointer.any_down());
        self.take_keys(ui, state);
        let dropped: Vec<_> =
            ui.input(|input| input.raw.dropped_files.iter().map(|file| file.path().into()).collect());
        if !dropped.is_empty() {
            state.open(dropped).unwrap_or_else(|error| state.notify(error));
        }
        let window = ui.max_rect();
        if !self.is_panel_hidden {
            egui::Panel::right("panel")
                .exact_size(PANEL_WIDTH)
                .resizable(false)
                .show_separator_line(false)
                .frame(egui::Frame::NONE.fill(PANEL).inner_margin(12))
                .show(ui, |ui| self.panel(ui, state));
        }
        egui::CentralPanel::no_frame().show(ui, |ui| {
            // What the panel holds can shift its edge by a pixel, which must not resize the picture.
            let area = window.with_max_x((window.max.x - self.panel_width()).max(window.min.x));
            canvas::show(ui, area, state, &self.held);
            labels::show(ui, area, state);
            object::show(ui, area, state);
        });
        self.list_keys(ui);
        if self.keeps_drawing && !state.is_busy() {
            state.panes.iter_mut().for_each(|pane| pane.draw_again());
        }
    }
}

pub fn context() -> egui::Context {
    let context = egui::Context::default();
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        // Each step of an animation is a frame, which a slow device has none to spare for.
        style.animation_time = 0.0;
        style.scroll_animation = egui::style::ScrollAnimation::none();
        style.interaction.selectable_labels = false;
        style.spacing.item_spacing = vec2(6.0, 5.0);
        style.spacing.button_padding = vec2(7.0, 2.0);
        style.spacing.scroll = egui::style::ScrollStyle::thin();
        style.spacing.tooltip_width = 320.0;
        style.text_styles.insert(TextStyle::Small, FontId::proportional(11.0));
        style.text_styles.insert(TextStyle::Monospace, FontId::monospace(11.5));

        let visuals = &mut style.visuals;
        visuals.text_cursor.blink = false;
        visuals.indent_has_left_vline = false;
        visuals.slider_trailing_fill = true;
        (visuals.panel_fill, visuals.window_fill) = (PANEL, PANEL);
        visuals.extreme_bg_color = Color32::from_rgb(BACKDROP.0[0], BACKDROP.0[1], BACKDROP.0[2]);
        visuals.selection.bg_fill = Color32::from_rgb(0x2f, 0x62, 0xa3);
        visuals.selection.stroke = Stroke::new(1.0, Color32::WHITE);
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.fg_stroke.color = Color32::from_gray(0xcc);
        widgets.inactive.fg_stroke.color = Color32::from_gray(0xdd);
        widgets.inactive.bg_fill = Color32::from_rgb(0x37, 0x3c, 0x46);
        widgets.inactive.weak_bg_fill = widgets.inactive.bg_fill;
        for state in [&mut widgets.inactive, &mut widgets.hovered, &mut widgets.active, &mut widgets.open] {
            state.corner_radius = CornerRadius::same(4);
        }
    });
    context
}

/// A box over the picture, at a corner or an edge of `area`.
fn card(ui: &Ui, name: &str, area: egui::Rect, anchor: egui::Align2, contents: impl FnOnce(&mut Ui)) {
    let inside = area.shrink(10.0);
    let frame = egui::Frame::NONE.fill(PANEL.gamma_multiply(0.94)).corner_radius(6).inner_margin(8);
    let id = egui::Id::new(name);
    let size_before = ui.memory(|memory| memory.area_rect(id)).map(|rect| rect.size());
    let card = egui::Area::new(id).pivot(anchor).fixed_pos(anchor.pos_in_rect(&inside)).fade_in(false);
    let shown = card.show(ui.ctx(), |ui| {
        ui.set_max_width(inside.width().max(100.0));
        frame.show(ui, contents)
    });
    // egui has placed it by its earlier size, and no further frame may be coming to put that right.
    if size_before.is_some_and(|size| (size - shown.response.rect.size()).length() > 1.0) {
        ui.ctx().request_repaint();
    }
}
