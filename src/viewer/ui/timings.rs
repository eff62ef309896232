//! What the passes cost: a stacked bar for each recent frame, and a table of the last.

use egui::{Align, Color32, Layout, Rect, RichText, Sense, Ui, vec2};

use crate::viewer::async_renderer::{AsyncRenderer, Cost, HISTORY};
use crate::viewer::state::ViewerState;

/// The room that [`foot`] takes, with the line above it.
pub const FOOT_HEIGHT: f32 = 122.0;
const CHART_HEIGHT: f32 = 48.0;

/// Gives each pass a colour that it keeps.
#[derive(Default)]
pub struct Palette(Vec<&'static str>);

impl Palette {
    fn color(&mut self, pass: &'static str) -> Color32 {
        let index = self.0.iter().position(|known| *known == pass).unwrap_or_else(|| {
            self.0.push(pass);
            self.0.len() - 1
        });
        // Steps of the golden ratio keep any run of hues far apart. Those that come close again
        // after five or eight steps differ in shade.
        let (s, v) = [(0.62, 0.95), (0.38, 0.92), (0.72, 0.74)][index % 3];
        egui::ecolor::HsvaGamma { h: (0.58 + 0.618 * index as f32).fract(), s, v, a: 1.0 }.into()
    }
}

pub fn milliseconds(ms: f64) -> String {
    let decimals = if ms < 10.0 { 2 } else { usize::from(ms < 100.0) };
    format!("{ms:.decimals$} ms")
}

pub fn foot(ui: &mut Ui, state: &ViewerState, palette: &mut Palette) {
    let (renderer, device) = (&state.pane().renderer, state.gpu.info());
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.horizontal(|ui| {
        if let Some((cost, picture)) = renderer.costs.back().zip(renderer.picture.as_ref()) {
            let size = picture.plan.page.size;
            ui.strong(milliseconds(cost.ms));
            ui.weak(format!("{} × {}{}", size.x, size.y, if cost.is_draft { ", draft" } else { "" }));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.weak(if state.is_busy() { "drawing…" } else { "" })
        });
    });
    chart(ui, renderer, palette);
    ui.add(egui::Label::new(RichText::new(&device.name).small()).truncate())
        .on_hover_text(device.to_string());
    let kind = if device.is_software() {
        "A driver on the CPU: these are not a GPU's times.".into()
    } else {
        format!("{} GPU, {}", device.kind, device.driver)
    };
    ui.add(egui::Label::new(RichText::new(kind).small().weak()).truncate());
}

/// The newest frame is on the right, and drafts are dimmed.
fn chart(ui: &mut Ui, renderer: &AsyncRenderer, palette: &mut Palette) {
    let (area, response) = ui.allocate_exact_size(vec2(ui.available_width(), CHART_HEIGHT), Sense::hover());
    ui.painter().rect_filled(area, 3, ui.visuals().extreme_bg_color);
    let (area, highest) = (area.shrink(2.0), renderer.costs.iter().map(|cost| cost.ms).fold(1e-3, f64::max));
    let width = area.width() / renderer.costs.len().max(HISTORY / 4) as f32;
    for (age, cost) in renderer.costs.iter().rev().enumerate() {
        let right = area.right() - age as f32 * width;
        let mut bottom = area.bottom();
        for &(pass, ms) in &cost.passes {
            let top = bottom - (ms / highest) as f32 * area.height();
            let color = palette.color(pass).gamma_multiply(if cost.is_draft { 0.6 } else { 1.0 });
            ui.painter().rect_filled(
                Rect::from_x_y_ranges(right - width + 1.0..=right, top..=bottom),
                0,
                color,
            );
            bottom = top;
        }
    }
    let age = response.hover_pos().map(|position| ((area.right() - position.x) / width) as usize);
    if let Some(cost) = age.and_then(|age| renderer.costs.iter().rev().nth(age)) {
        response.on_hover_ui_at_pointer(|ui| {
            ui.set_width(260.0);
            passes(ui, cost, palette);
        });
    }
}

pub fn table(ui: &mut Ui, renderer: &AsyncRenderer, palette: &mut Palette) {
    ui.spacing_mut().item_spacing.y = 1.0;
    if let Some(cost) = renderer.costs.back() {
        passes(ui, cost, palette);
    }
    ui.separator();
    for (name, value) in &renderer.counters {
        line(ui, Color32::TRANSPARENT, name, &value.to_string());
    }
}

fn passes(ui: &mut Ui, cost: &Cost, palette: &mut Palette) {
    for &(pass, ms) in &cost.passes {
        line(
            ui,
            palette.color(pass),
            pass,
            &format!("{} {:3.0}%", milliseconds(ms), 100.0 * ms / cost.ms.max(1e-9)),
        );
    }
    let total = if cost.is_draft { "all passes of a draft" } else { "all passes" };
    line(ui, Color32::TRANSPARENT, total, &format!("{} 100%", milliseconds(cost.ms)));
}

fn line(ui: &mut Ui, color: Color32, name: &str, value: &str) {
    ui.horizontal(|ui| {
        let (swatch, _) = ui.allocate_exact_size(vec2(9.0, 9.0), Sense::hover());
        ui.painter().rect_filled(swatch, 2, color);
        ui.label(name);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.add(egui::Label::new(RichText::new(value).monospace()).truncate())
        });
    });
}
