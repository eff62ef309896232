//! A control for every setting, generated from its declaration.

use egui::{Align, Layout, RichText, SliderClamping, Ui, vec2};

use super::ACCENT;
use crate::base::color::Color;
use crate::render::registry;
use crate::render::settings::STYLE;
use crate::settings::{Kind, Preset, Value};
use crate::viewer::state::ViewerState;
use crate::{SettingInfo, Settings};

const LABEL_WIDTH: f32 = 104.0;
const NUMBER_WIDTH: f32 = 52.0;
const RESET_WIDTH: f32 = 16.0;

pub fn show(ui: &mut Ui, state: &mut ViewerState, filter: &mut String) {
    ui.add(egui::TextEdit::singleline(filter).hint_text("Find a setting").desired_width(f32::INFINITY));
    let (settings, wanted) = (state.settings(state.pane()), filter.trim().to_lowercase());
    let is_found =
        |info: &&SettingInfo| info.key.contains(&wanted) || info.meaning().to_lowercase().contains(&wanted);
    let found: Vec<_> = Settings::declared().filter(is_found).collect();

    // The style in use comes first, and the other styles last.
    let style = settings.get(&STYLE).name;
    let mut groups = Vec::new();
    for group in found.iter().map(|info| split_key(info).0) {
        groups.extend((!groups.contains(&group)).then_some(group));
    }
    groups.sort_by_key(|&group| {
        (group != style, registry::styles().into_iter().any(|other| other.name == group))
    });
    for (place, group) in groups.into_iter().enumerate() {
        let header = egui::CollapsingHeader::new(RichText::new(group).strong()).id_salt((
            group,
            style,
            wanted.is_empty(),
        ));
        header.default_open(place == 0 || !wanted.is_empty()).show_unindented(ui, |ui| {
            for info in found.iter().filter(|info| split_key(info).0 == group) {
                match ui.push_id(info.key, |ui| row(ui, info, &settings)).inner {
                    Some(Edit::Set(text)) => state.set(info.key, &text),
                    Some(Edit::Reset) => state.reset(info),
                    None => {}
                }
            }
        });
    }
}

/// The group, and the name within it.
fn split_key(info: &SettingInfo) -> (&'static str, &'static str) {
    info.key.split_once('.').unwrap_or(("picture", info.key))
}

#[derive(Debug, PartialEq)]
enum Edit {
    /// To this value, as `--set` would take it.
    Set(String),
    /// To the preset's value.
    Reset,
}

fn row(ui: &mut Ui, info: &SettingInfo, settings: &Settings) -> Option<Edit> {
    let value = &settings.value(info);
    let is_default = *value == info.value_under(settings.preset());
    let height = ui.spacing().interact_size.y;
    let cell = |ui: &mut Ui, width: f32, contents: &mut dyn FnMut(&mut Ui)| {
        ui.allocate_ui_with_layout(vec2(width, height), Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_width(width);
            contents(ui);
        });
    };
    let mut changed = None;
    ui.horizontal(|ui| {
        cell(ui, LABEL_WIDTH, &mut |ui| {
            let name = RichText::new(split_key(info).1.replace('_', " "));
            let label = egui::Label::new(if is_default { name } else { name.color(ACCENT) });
            ui.add(label.truncate().show_tooltip_when_elided(false)).on_hover_ui(|ui| explain(ui, info));
        });
        let width = ui.available_width() - RESET_WIDTH - 2.0 * ui.spacing().item_spacing.x;
        cell(ui, width, &mut |ui| changed = control(ui, info, value).map(Edit::Set));
        let reset = ui.add_visible(!is_default, egui::Button::new("⟲").frame(false));
        if reset.on_hover_text("Back to the preset's value").clicked() {
            changed = Some(Edit::Reset);
        }
    });
    changed
}

fn explain(ui: &mut Ui, info: &SettingInfo) {
    ui.label(RichText::new(info.key).monospace().color(ACCENT));
    ui.label(info.meaning());
    let default = Some(info.default_text()).filter(|text| !text.is_empty()).unwrap_or("none");
    ui.weak(format!("Takes: {}\nDefault: {default}", info.values()));
    if let Some((value, why)) = info.departure {
        ui.weak(format!("In the paper: {value}. {why}"));
    } else if info.in_paper() {
        ui.weak("The style's paper describes this.");
    }
}

fn control(ui: &mut Ui, info: &SettingInfo, value: &Value) -> Option<String> {
    match (info.kind, value) {
        (Kind::Choice(names), _) => choice(ui, info, value, names(), ui.available_width()),
        (Kind::Bool, _) if info.allows_auto => {
            choice(ui, info, value, vec!["true", "false"], ui.available_width())
        }
        (Kind::Text { .. }, _) => text(ui, value),
        (Kind::Source { names, .. }, _) => choice(ui, info, value, names(), 0.0).or(text(ui, value)),
        (_, Value::Auto) => {
            let button = ui.add(egui::Button::new("auto").min_size(vec2(ui.available_width(), 0.0)));
            button.on_hover_text("Click to set a value").clicked().then(|| first_value(info))
        }
        (_, &Value::Bool(mut flag)) => ui.checkbox(&mut flag, "").changed().then(|| flag.to_string()),
        (_, &Value::Number(number)) => slider(ui, info, number),
        (_, &Value::Color(Color(mut bytes))) => {
            let is_picked = ui.color_edit_button_srgb(&mut bytes).changed();
            is_picked.then(|| Color(bytes).to_string()).or(text(ui, value))
        }
        (_, Value::Text(_)) => text(ui, value),
    }
}

/// Where a setting starts from when it leaves `auto`.
fn first_value(info: &SettingInfo) -> String {
    match (info.kind, info.range) {
        (Kind::Color, _) => "grey".into(),
        (_, Some((least, most))) => {
            let middle = if least > 0.0 && most > 100.0 * least {
                (least * most).sqrt()
            } else {
                (least + most) / 2.0
            };
            if most - least > 4.0 || matches!(info.kind, Kind::Whole) {
                middle.round().clamp(least, most)
            } else {
                middle
            }
            .to_string()
        }
        _ => "0".into(),
    }
}

/// With a `width` of zero it is a bare arrow, beside a field that shows the value.
fn choice(ui: &mut Ui, info: &SettingInfo, value: &Value, names: Vec<&str>, width: f32) -> Option<String> {
    let (current, mut chosen) = (value.to_string(), None);
    let shown = if width > 0.0 { current.as_str() } else { "" };
    egui::ComboBox::from_id_salt("choice").width(width).selected_text(shown).show_ui(ui, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        for name in info.allows_auto.then_some("auto").into_iter().chain(names) {
            if ui.selectable_label(name == current, name).clicked() {
                chosen = Some(name.into());
            }
        }
    });
    chosen
}

/// Half-typed text is seldom a valid value, so it counts only when the field is left.
fn text(ui: &mut Ui, value: &Value) -> Option<String> {
    let (id, current) = (ui.id().with("typed"), value.to_string());
    let mut typed = ui.data_mut(|data| data.remove_temp::<String>(id)).unwrap_or_else(|| current.clone());
    let response = ui.add(egui::TextEdit::singleline(&mut typed).desired_width(f32::INFINITY));
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, typed.clone()));
    }
    let is_cancelled = ui.input(|input| input.key_pressed(egui::Key::Escape));
    (response.lost_focus() && !is_cancelled && typed != current).then_some(typed)
}

fn slider(ui: &mut Ui, info: &SettingInfo, mut number: f64) -> Option<String> {
    let (before, is_whole) = (number, matches!(info.kind, Kind::Whole));
    let mut is_changed = false;
    let mut speed = (0.01 * number.abs()).max(if is_whole { 0.1 } else { 1e-4 });
    if let Some((least, most)) = info.range {
        // Over a range of many magnitudes, a linear slider could not reach the useful values.
        let usual = info.value_under(Preset::Default).number().filter(|&usual| usual > 0.0).unwrap_or(least);
        let is_wide =
            least >= 0.0 && (most >= 50.0 * least && least > 0.0 || most >= 50.0 * usual && usual > 0.0);
        ui.spacing_mut().slider_width = ui.available_width() - NUMBER_WIDTH - ui.spacing().item_spacing.x;
        let slider = egui::Slider::new(&mut number, least..=most).clamping(SliderClamping::Edits);
        is_changed |=
            ui.add(slider.logarithmic(is_wide).smallest_positive(usual / 100.0).show_value(false)).changed();
    } else {
        speed = speed.max(0.05);
    }
    let size = vec2(ui.available_width(), ui.spacing().interact_size.y);
    let field = egui::DragValue::new(&mut number).speed(speed).update_while_editing(false);
    ui.spacing_mut().button_padding.x = 2.0;
    is_changed |= ui.add_sized(size, field.custom_formatter(|number, _| short(number))).changed();
    let (least, most) = info.range.unwrap_or((f64::MIN, f64::MAX));
    let number = if is_whole { number.round() } else { number }.clamp(least, most);
    (is_changed && number != before).then(|| number.to_string())
}

/// Four significant digits at least, without trailing zeros.
fn short(number: f64) -> String {
    if number.abs() >= 1000.0 {
        return number.round().to_string();
    }
    format!("{number:.3e}").parse::<f64>().unwrap_or(number).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_number_and_colour_can_leave_auto() {
        let needs_start = |info: &&SettingInfo| matches!(info.kind, Kind::Whole | Kind::Real | Kind::Color);
        for info in Settings::declared().filter(|info| info.allows_auto).filter(needs_start) {
            assert!(info.parse(&first_value(info)).is_ok(), "{}", info.key);
        }
    }

    #[test]
    fn showing_a_control_leaves_its_value_alone() {
        let mut output = crate::viewer::ui::context().run_ui(egui::RawInput::default(), |ui| {
            for info in Settings::declared() {
                assert_eq!(
                    ui.push_id(info.key, |ui| row(ui, info, &Settings::default())).inner,
                    None,
                    "{}",
                    info.key
                );
            }
        });
        output.textures_delta.clear();
    }
}
